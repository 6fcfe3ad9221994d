/* A cell's tensor grid, laid out in chunks.  The first axis varies fastest. */

#ifndef ADQ_GRID_H
#define ADQ_GRID_H

#include "gsl_adq/geometry/chart.h"
#include "gsl_adq/geometry/span.h"
#include "kernels.h"

/* Coordinates and values of a chunk this size stay in the first-level cache.
 */
enum
{
  ADQ_CHUNK_POINTS = 512
};

/* A chunk is all of the axes below CUT_AXIS, up to RUN nodes of that axis, and
   one node of each axis above it.  */
typedef struct
{
  const adq_chart *chart;
  adq_axis axis[GSL_ADQ_MAX_DIM];
  size_t points, chunks;
  size_t cut_axis, run, runs, slab;
  double scale; /* the constant factor of every weight */
  bool uniform; /* no weight has a factor that depends on the point */
} adq_grid;

typedef struct
{
  size_t first, points;
  size_t start[GSL_ADQ_MAX_DIM], count[GSL_ADQ_MAX_DIM]; /* nodes by axis */
} adq_chunk;

/* Sets the rest of a grid whose chart and axes are set.  */
void adq_grid_divide (adq_grid *grid, size_t chunk_points);

void adq_grid_chunk (const adq_grid *grid, size_t index, adq_chunk *chunk);

/* Writes the chunk's physical points, any normals, and, unless the grid is
   uniform, the factor that each weight gets.  */
void adq_grid_lay (const adq_grid *grid, const adq_chunk *chunk,
                   const adq_kernels *kernels, adq_mapped points);

/* The same with whole WEIGHTS, for a chunk of up to ADQ_CHUNK_POINTS that is
 * not to be sampled.  */
void adq_grid_lay_weighted (const adq_grid *grid, const adq_chunk *chunk,
                            double x[], double normal[], double weights[]);

/* The chart coordinates of the grid's point INDEX.  */
void adq_grid_point (const adq_grid *grid, size_t index, double u[]);

/* Multiplies X, the first M values of a product grid, out over one more axis.
 */
void adq_multiply_out (double x[], size_t m, const double factors[], size_t n);

#endif
