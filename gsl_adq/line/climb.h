/* Finds the top of a peak from its faintest trace.

   Newton's method is applied to log |f|, with differences for derivatives.
   That is a parabola for a normal density, however narrow or correlated, so
   one step leads from 1e-300 to the summit.  */

#ifndef ADQ_CLIMB_H
#define ADQ_CLIMB_H

#include "gsl_adq/base/small_matrix.h"

enum
{
  /* The most points in one call.  */
  ADQ_CLIMB_POINTS = GSL_ADQ_MAX_DIM * (GSL_ADQ_MAX_DIM - 1)
};

/* A function on an open box, which may be infinite.  */
typedef struct
{
  size_t dim;
  const double *lo, *hi;
  /* At the points x[k * n + i]; false if there can be no more.  */
  bool (*sample) (void *context, size_t n, const double x[], double values[]);
  void *context;
} adq_objective;

typedef struct
{
  double x[GSL_ADQ_MAX_DIM], value;
  /* Deviations, were the peak a normal density: on the line along each axis,
   * and of the marginal.  */
  double width[GSL_ADQ_MAX_DIM], spread[GSL_ADQ_MAX_DIM];
} adq_summit;

/* On entry TOP has a point at which f is not zero, its value, and guesses at
   the widths.  It is left with the largest |f| that was found.  Returns
   whether that is a summit.  */
bool adq_climb (const adq_objective *f, adq_summit *top);

#endif
