/* One thread's means of sampling one cell.  */

#ifndef HP_EVALUATOR_H
#define HP_EVALUATOR_H

#include "cell.h"
#include "gsl_adq/line/function.h"

/* The most points that one call samples along a line.  */
enum
{
  HP_ALONG = 112
};

/* A thread's memory, kept from cell to cell.  */
typedef struct
{
  adq_buffer along; /* masks, and points and values along a line */
  adq_buffer grid, work, extras, frame, extremes;
  adq_list notes; /* witnesses that are yet to be kept */
} hp_scratch;

typedef struct hp_extremes hp_extremes;

typedef struct
{
  const hp_mesh *mesh;
  const hp_cell *cell;
  hp_scratch *scratch;
  adq_worker worker;
  adq_chart chart;
  /* The rounding of a point, as a fraction of each span.  */
  double resolution[GSL_ADQ_MAX_DIM];

  size_t allowance; /* points that may still be sampled */
  bool no_memory;
  hp_extremes *extremes;          /* see hp_watch; or NULL */
  double *places;                 /* [k * HP_ALONG + i], then a row of ones */
  double *values;                 /* [j * HP_ALONG + i] */
  unsigned char *mask, *only_one; /* free for use; and all zeros */
} hp_evaluator;

/* False if there is no memory.  */
bool hp_evaluator_open (hp_evaluator *ev, const hp_mesh *mesh,
                        const hp_cell *cell, hp_scratch *scratch,
                        adq_worker worker, size_t allowance);

void hp_scratch_release (hp_scratch *scratch);

/* Room for COUNT doubles in one of the evaluator's buffers, or NULL.  */
double *hp_room (hp_evaluator *ev, adq_buffer *buffer, size_t count);

/* The calls below return false or NULL if the allowance is spent or the run
   has stopped.  */

bool hp_spend (hp_evaluator *ev, size_t points);

/* Sets ev->places to N points of a sequence that fills the cell evenly, from
 * the FIRST on.  An infinite span is filled out to REACH times its scale; or
 * as its nodes are spread, if that is 0.  */
void hp_spread_places (hp_evaluator *ev, size_t first, size_t n, double reach);

/* These sample the functions in MASK into ev->values: at the first N of
 * ev->places, or along a line. */
bool hp_sample_places (hp_evaluator *ev, size_t n, const unsigned char mask[]);
bool hp_sample_along (hp_evaluator *ev, const adq_along *along,
                      const unsigned char mask[]);

/* Samples function J alone, and returns its values.  */
double *hp_sample_one (hp_evaluator *ev, const adq_along *along, size_t j);

/* Function J as a finder sees it.  */
adq_function hp_function_of (hp_evaluator *ev, size_t j);

/* See adq_rounding_at.  */
double hp_end_rounding (const hp_evaluator *ev, size_t axis,
                        const adq_span *span, adq_side side);

/* Function J at one point, or NaN.  It leaves ev->values as they are.  */
double hp_sample_point (hp_evaluator *ev, const double u[], size_t j);

/* The physical image of a unit step on each axis, near U: its length, and
   its direction unless DIRECTIONS is NULL.  */
void hp_edges (const adq_chart *chart, const adq_span span[], const double u[],
               double length[], adq_matrix *directions);

/* What turns a mean over the cell into its integral.  */
double hp_cell_scale (const hp_evaluator *ev);

/* The point a fraction S along each of the cell's spans.  */
void hp_inner_point (const hp_evaluator *ev, double s, double u[]);

#endif
