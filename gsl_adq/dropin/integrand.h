/* A stand-in's integrand, in the variable in which GSL integrates it.  */

#ifndef DROPIN_INTEGRAND_H
#define DROPIN_INTEGRAND_H

#include <gsl/gsl_math.h>
#include <stddef.h>

/* An infinite range becomes 0 < t <= 1, at a distance (1 - t) / t from the
   origin.  */
typedef enum
{
  DROPIN_UNMAPPED,
  DROPIN_UPWARD,
  DROPIN_DOWNWARD,
  DROPIN_FOLDED /* upward from 0, and f (-x) is added to f (x) */
} dropin_map;

typedef struct
{
  const gsl_function *f;
  dropin_map map;
  double origin;
  bool drops_faults; /* a value that is not finite counts as zero */
  size_t calls;
  double reach[2]; /* beyond these it is taken for zero, and not called */
} dropin_integrand;

/* An initializer.  */
#define DROPIN_INTEGRAND_OF(function)                                         \
  {                                                                           \
    .f = (function), .reach = { -INFINITY, INFINITY }                         \
  }

/* The values at N points of the caller's own variable.  */
void dropin_evaluate (dropin_integrand *f, size_t n, const double x[],
                      double y[]);

/* The values, times the map's Jacobian, at N points of GSL's variable.  N is
   at most DROPIN_MOST_NODES.  */
void dropin_sample (dropin_integrand *f, size_t n, const double t[],
                    double y[]);

/* The caller's variable at T.  */
static inline double
dropin_unmap (const dropin_integrand *f, double t)
{
  return f->map == DROPIN_UNMAPPED
             ? t
             : f->origin
                   + (f->map == DROPIN_DOWNWARD ? -1 : 1) * ((1 - t) / t);
}

/* Takes the integrand for zero from T on to END, both in GSL's variable.  */
void dropin_fence_off (dropin_integrand *f, double t, double end);

static inline double
dropin_sample_at (dropin_integrand *f, double t)
{
  double y;
  dropin_sample (f, 1, &t, &y);
  return y;
}

#endif
