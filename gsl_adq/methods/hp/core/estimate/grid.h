/* A cell's samples at Gauss nodes, and sums over them.  */

#ifndef HP_GRID_H
#define HP_GRID_H

#include "gsl_adq/methods/hp/core/mesh/evaluator.h"

typedef struct
{
  adq_grid grid;
  adq_axis_store store[GSL_ADQ_MAX_DIM];
  const adq_kernels *kernels;
  size_t dim;
  adq_view view[GSL_ADQ_MAX_DIM];         /* of the samples, along each axis */
  const double *weights[GSL_ADQ_MAX_DIM]; /* of the lines along each axis */
  double *spare[3];                       /* each half as long as the grid */
} hp_grid;

/* Sets up a grid on SPANS, which are the cell's but for their orders.  Samples
   it for ev->mask, and returns the values. NULL if the evaluator fails.  */
double *hp_grid_sample (hp_evaluator *ev, const adq_span spans[],
                        hp_grid *grid);

/* Sets the weights of a sampled grid's lines.  */
void hp_weigh_lines (hp_grid *grid);

/* The sum of VALUES times the product of one vector for each axis.  */
double hp_grid_sum (const hp_grid *grid, const double values[],
                    const double *const vectors[], bool magnitudes);

/* That sum with the grid's own weights.  */
double hp_grid_mean (const hp_grid *grid, const double values[],
                     bool magnitudes);

/* hp_grid_sum for two vectors on each axis, in all 2^dim ways.  */
void hp_grid_corners (const hp_grid *grid, const double values[],
                      const double *vectors[][2], double corners[]);

/* The index of the first sample of a line along AXIS.  */
static inline size_t
hp_line_start (const hp_grid *grid, size_t axis, size_t line)
{
  const adq_view view = grid->view[axis];
  return line / view.inner * view.inner * view.n + line % view.inner;
}

/* Keeps the top third of the spectrum along the middle axis of an array.  */
void hp_high_pass (const adq_kernels *kernels, adq_view view,
                   const double in[], double out[]);

#endif
