/* Formulas that both lists of families are made from.  */

#ifndef FAMILY_PARTS_H
#define FAMILY_PARTS_H

#include "exact.h"
#include "families.h"
#include "support.h"
#include <gsl/gsl_randist.h>

static inline double
square_from (const double x[], const double c[], size_t dim)
{
  double sum = 0;
  for (size_t k = 0; k < dim; k++)
    sum += (x[k] - c[k]) * (x[k] - c[k]);
  return sum;
}

static inline double
r2 (const double x[], const problem *p)
{
  return square_from (x, p->c, p->dim);
}

static inline double
scaled_r2 (const double x[], const problem *p)
{
  double sum = 0;
  for (size_t k = 0; k < p->dim; k++)
    sum += gsl_pow_2 (p->a[k] * (x[k] - p->c[k]));
  return sum;
}

static inline double
along (const double x[], const problem *p)
{
  double sum = 0;
  for (size_t k = 0; k < p->dim; k++)
    sum += p->a[k] * (x[k] - p->c[k]);
  return sum;
}

static inline void
set_mean (problem *p, double mean)
{
  double sum = 0;
  for (size_t k = 0; k < p->dim; k++)
    sum += p->a[k];
  for (size_t k = 0; k < p->dim; k++)
    p->a[k] *= mean * (double)p->dim / sum;
}

static inline double
log_flat (gsl_rng *rng, double lo, double hi)
{
  return exp (gsl_ran_flat (rng, log (lo), log (hi)));
}

static inline double
radial (problem *p, radial_kind kind, double s)
{
  p->s = s;
  return exact_radial (kind, s, p->dim, ONES, p->c);
}

static inline double
ridge (problem *p, ridge_kind kind, double s)
{
  const double length = sqrt (square_from (p->a, ZEROS, p->dim));
  for (size_t k = 0; k < p->dim; k++)
    p->a[k] /= length;
  p->s = s;
  return exact_ridge (kind, s, p->dim, p->a, p->c);
}

static inline void
place_ball (problem *p, gsl_rng *rng)
{
  p->t = gsl_ran_flat (rng, 0.2, 0.3);
  for (size_t k = 0; k < p->dim; k++)
    p->c[k] = gsl_ran_flat (rng, 0.4, 0.6);
}

static inline double
wave_integral (problem *p, double mean)
{
  double phase = 0, size = 1;
  set_mean (p, mean);
  for (size_t k = 0; k < p->dim; k++)
    {
      phase += p->a[k] * (0.5 - p->c[k]);
      size *= sin (p->a[k] / 2) / (p->a[k] / 2);
    }
  return 2 + size * cos (phase);
}

static inline double
radial_peak (const double x[], const problem *p)
{
  return exp (-p->s * r2 (x, p));
}

static inline double
coulomb (const double x[], const problem *p)
{
  return 1 / sqrt (r2 (x, p));
}

static inline double
wave (const double x[], const problem *p)
{
  return 2 + cos (along (x, p));
}

static inline double
plane (const double x[], const problem *p)
{
  return smooth_step (along (x, p), p->s);
}

static inline double
cone (const double x[], const problem *p)
{
  return 1 - sqrt (r2 (x, p));
}

static inline double
cusp (const double x[], const problem *p)
{
  return exp (-p->s * sqrt (r2 (x, p)));
}

static inline double
draw_cusp (problem *p, gsl_rng *rng)
{
  return radial (p, RADIAL_EXPONENTIAL, gsl_ran_flat (rng, 5, 20));
}

static inline double
draw_cone (problem *p, gsl_rng *rng)
{
  (void)rng;
  return 1 - radial (p, RADIAL_POWER, 1);
}

static inline double
kink (const double x[], const problem *p)
{
  double sum = 0;
  for (size_t k = 0; k < p->dim; k++)
    sum += p->a[k] * fabs (x[k] - p->c[k]);
  return exp (-sum);
}

static inline double
draw_kink (problem *p, gsl_rng *rng)
{
  (void)rng;
  double product = 1;
  set_mean (p, 4);
  for (size_t k = 0; k < p->dim; k++)
    product *= (2 - exp (-p->a[k] * p->c[k]) - exp (-p->a[k] * (1 - p->c[k])))
               / p->a[k];
  return product;
}

#endif
