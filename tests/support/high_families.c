/* Families for five to ten dimensions.  */

#include "family_parts.h"
#include <gsl/gsl_cdf.h>

static double
integral_over (double (*f) (double, void *), problem *p, double lo, double hi)
{
  gsl_integration_glfixed_table *table
      = gsl_integration_glfixed_table_alloc (32);
  double sum = 0;
  for (int i = 0; i < 40; i++)
    sum += gsl_integration_glfixed (&(gsl_function){ f, p },
                                    lo + (hi - lo) * i / 40,
                                    lo + (hi - lo) * (i + 1) / 40, table);
  gsl_integration_glfixed_table_free (table);
  return sum;
}

static double
smooth_ridge (const double x[], const problem *p)
{
  return 1 / (1 + gsl_pow_2 (along (x, p)));
}

/* 1 / (1 + y^2) is the integral of exp (-t) cos (t y).  */
static double
damped_wave (double t, void *params)
{
  const problem *p = params;
  double phase = 0, size = exp (-t);
  for (size_t k = 0; k < p->dim; k++)
    {
      phase += t * p->a[k] * (0.5 - p->c[k]);
      size *= sin (t * p->a[k] / 2) / (t * p->a[k] / 2);
    }
  return size * cos (phase);
}

static double
draw_smooth_ridge (problem *p, gsl_rng *rng)
{
  set_mean (p, gsl_ran_flat (rng, 0.3, 0.6));
  return integral_over (damped_wave, p, 0, 40);
}

static double
radial_bell (const double x[], const problem *p)
{
  return 1 / (p->s * p->s + r2 (x, p));
}

static double
draw_radial_bell (problem *p, gsl_rng *rng)
{
  return radial (p, RADIAL_LORENTZIAN, gsl_ran_flat (rng, 0.3, 1));
}

/* Normals of unit variance, with loadings a on one common factor, in a box
   that is s wide.  */
static double
normal_density (const double x[], const problem *p)
{
  double squares = 0, common = 0, precision = 1, variance = 1;
  for (size_t k = 0; k < p->dim; k++)
    {
      const double y = p->s * (x[k] - p->c[k]), own = 1 - p->a[k] * p->a[k];
      squares += y * y / own;
      common += p->a[k] * y / own;
      precision += p->a[k] * p->a[k] / own;
      variance *= 2 * M_PI * own / (p->s * p->s);
    }
  return exp ((common * common / precision - squares) / 2)
         / sqrt (variance * precision);
}

static double
given_the_factor (double t, void *params)
{
  const problem *p = params;
  double product = gsl_ran_ugaussian_pdf (t);
  for (size_t k = 0; k < p->dim; k++)
    {
      const double own = sqrt (1 - p->a[k] * p->a[k]),
                   lo = -p->s * p->c[k] - p->a[k] * t;
      product *= gsl_cdf_gaussian_P (lo + p->s, own)
                 - gsl_cdf_gaussian_P (lo, own);
    }
  return product;
}

static double
draw_normal_density (problem *p, gsl_rng *rng)
{
  p->s = gsl_ran_flat (rng, 2, 4);
  for (size_t k = 0; k < p->dim; k++)
    p->a[k] *= 0.8;
  return integral_over (given_the_factor, p, -9, 9);
}

static double
in_ball (const double x[], const problem *p)
{
  return r2 (x, p) < p->t * p->t;
}

static double
draw_in_ball (problem *p, gsl_rng *rng)
{
  p->t = gsl_ran_flat (rng, 0.4, 0.5);
  for (size_t k = 0; k < p->dim; k++)
    p->c[k] = gsl_ran_flat (rng, p->t, 1 - p->t);
  return ball_volume (p->dim) * gsl_pow_uint (p->t, (unsigned)p->dim);
}

static double
draw_narrow_peak (problem *p, gsl_rng *rng)
{
  return radial (p, RADIAL_GAUSSIAN, log_flat (rng, 100, 3000));
}

static double
two_peaks (const double x[], const problem *p)
{
  return radial_peak (x, p) + exp (-p->s * square_from (x, p->other, p->dim));
}

static double
draw_two_peaks (problem *p, gsl_rng *rng)
{
  const double first = radial (p, RADIAL_GAUSSIAN, log_flat (rng, 20, 500));
  return first + exact_radial (RADIAL_GAUSSIAN, p->s, p->dim, ONES, p->other);
}

static double
singular_faces (const double x[], const problem *p)
{
  return pow (x[0], p->s) * pow (1 - x[p->dim - 1], p->t) - log (x[1]) * x[2];
}

static double
draw_singular_faces (problem *p, gsl_rng *rng)
{
  p->s = gsl_ran_flat (rng, -0.6, 1);
  p->t = gsl_ran_flat (rng, -0.3, 1);
  return 1 / ((p->s + 1) * (p->t + 1)) + 0.5;
}

static const family OWN[] = {
  { "narrow peak", radial_peak, draw_narrow_peak, false },
  { "two peaks", two_peaks, draw_two_peaks, false },
  { "singular faces", singular_faces, draw_singular_faces, false },
  { "ridge", smooth_ridge, draw_smooth_ridge, false },
  { "radial bell", radial_bell, draw_radial_bell, false },
  { "normals", normal_density, draw_normal_density, false },
  { "ball", in_ball, draw_in_ball, false },
};

const high_family high_families[HIGH_FAMILIES] = {
  { &main_families[6], true, 1e-8 },
  { &main_families[7], true, 1e-8 },
  { &main_families[9], true, 1e-8 },
  { &main_families[10], true, 1e-8 },
  { &main_families[11], true, 1e-8 },
  { &OWN[0], true, 1e-8 },
  { &OWN[1], true, 1e-8 },
  { &OWN[2], true, 1e-8 },
  { &main_families[8], false, 1e-8 },
  { &OWN[3], false, 1e-8 },
  { &OWN[4], false, 1e-8 },
  { &OWN[5], false, 1e-8 },
  { &main_families[1], false, 1e-4 },
  { &main_families[2], false, 1e-4 },
  { &main_families[3], false, 1e-4 },
  { &OWN[6], false, 1e-2 },
};
