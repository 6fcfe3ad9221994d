/* The smooth level sets that are timed, and the integrand 1.  */

#ifndef CURVED_H
#define CURVED_H

#include "tests/support/support.h"

static constexpr double CENTRE[] = { 0.013, 0.027, 0.031 };

static inline double
ellipsoid (double x[], size_t dim, void *params)
{
  double sum = -1;
  (void)params;
  for (size_t k = 0; k < GSL_MIN (dim, 3); k++)
    sum += gsl_pow_2 ((double)(k + 1) * (x[k] - CENTRE[k]));
  return sum;
}

static inline double
torus (double x[], size_t dim, void *params)
{
  (void)dim, (void)params;
  return gsl_pow_2 (distance (x, CENTRE, 2) - 0.7)
         + gsl_pow_2 (x[2] - CENTRE[2]) - 0.09;
}

static inline double
gyroid (double x[], size_t dim, void *params)
{
  (void)dim, (void)params;
  return cos (x[0]) * sin (x[1]) + cos (x[1]) * sin (x[2])
         + cos (x[2]) * sin (x[0]) - 0.3;
}

static inline int
one (const gsl_adq_batch *in, double values[], void *params)
{
  (void)params;
  for (size_t i = 0; i < in->n; i++)
    values[i] = 1;
  return 0;
}

#endif
