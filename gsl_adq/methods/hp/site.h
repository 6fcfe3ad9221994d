/* One thread's means of sampling one cell.  */

#ifndef HP_SITE_H
#define HP_SITE_H

#include "cell.h"

/* The most points that one call samples along a line.  */
enum
{
  HP_ALONG = 112
};

/* A thread's memory, kept from cell to cell.  */
typedef struct
{
  adq_buffer along; /* masks, and points and values along a line */
  adq_buffer grid, work, probes, prober;
} hp_scratch;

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
  double *places;                 /* [k * HP_ALONG + i], then a row of ones */
  double *values;                 /* [j * HP_ALONG + i] */
  unsigned char *mask, *only_one; /* free for use; and all zeros */
} hp_site;

/* False if there is no memory.  */
bool hp_site_open (hp_site *site, const hp_mesh *mesh, const hp_cell *cell,
                   hp_scratch *scratch, adq_worker worker, size_t allowance);

void hp_scratch_release (hp_scratch *scratch);

/* Room for COUNT doubles in one of the site's buffers, or NULL.  */
double *hp_room (hp_site *site, adq_buffer *buffer, size_t count);

/* The calls below return false or NULL if the allowance is spent or the run
   has stopped.  */

bool hp_spend (hp_site *site, size_t points);

/* Points on the line through THROUGH along AXIS.  */
typedef struct
{
  const double *through;
  size_t axis, count;
  const double *x;
  const double *stretch; /* may be NULL */
} hp_along;

/* Samples the functions in MASK into site->values.  */
bool hp_sample_along (hp_site *site, const hp_along *along,
                      const unsigned char mask[]);

/* Samples function J alone, and returns its values.  */
double *hp_sample_one (hp_site *site, const hp_along *along, size_t j);

/* Function J at one point, or NaN.  It leaves site->values as they are.  */
double hp_sample_point (hp_site *site, const double u[], size_t j);

/* Whether function J, which is not finite at U, is so around U too.  */
bool hp_fault_has_extent (hp_site *site, const double u[], size_t j);

/* The physical image of a unit step on each axis, near U: its length, and
   its direction unless DIRECTIONS is NULL.  */
void hp_edges (const adq_chart *chart, const adq_span span[], const double u[],
               double length[], adq_matrix *directions);

/* The rounding, as a length on AXIS, of points close to one end of the span.
 */
double hp_end_rounding (const hp_site *site, size_t axis, const adq_span *span,
                        adq_side side);

/* What turns a mean over the cell into its integral.  */
double hp_cell_scale (const hp_site *site);

/* The point a fraction S along each of the cell's spans.  */
void hp_inner_point (const hp_site *site, double s, double u[]);

#endif
