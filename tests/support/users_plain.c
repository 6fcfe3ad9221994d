/* Shapes on a box that are smooth, or singular only at its faces.  */

#include "tests/support/users_shapes.h"
#include <gsl/gsl_sf_gamma.h>

/* A row of the data has a number for each axis, and then two more.  */
enum
{
  WEIGHT = USER_MAX_DIM,
  WIDTH,
  ROW
};

static double
polynomial_value (const user_function *f, const double u[])
{
  double sum = 0;
  for (size_t i = 0; i < f->count; i++)
    {
      const double *row = f->data + i * ROW;
      double term = row[WEIGHT];
      for (size_t k = 0; k < f->dim; k++)
        term *= gsl_pow_int (u[k], (int)row[k]);
      sum += term;
    }
  return sum;
}

static double
polynomial_draw (user_function *f, gsl_rng *rng)
{
  const size_t degree = user_integer (rng, 1, 7);
  f->count = user_integer (rng, 2, 8);
  double sum = 0;
  for (size_t i = 0; i < f->count; i++)
    {
      double *row = f->data + i * ROW;
      double term = row[WEIGHT] = gsl_ran_flat (rng, 0.1, 2);
      for (size_t k = 0; k < f->dim; k++)
        {
          row[k] = (double)user_integer (rng, 0, degree);
          term *= pow (f->side[k], row[k] + 1) / (row[k] + 1);
        }
      sum += term;
    }
  return sum;
}

const user_shape user_polynomial
    = { polynomial_draw, polynomial_value, USER_BOX, USER_SMOOTH, 4 };

static double
plane_wave_value (const user_function *f, const double u[])
{
  return gsl_pow_2 (cos (f->level + user_dot (f->slope, u, f->dim)));
}

static double
plane_wave_draw (user_function *f, gsl_rng *rng)
{
  f->level = gsl_ran_flat (rng, 0, M_PI);
  for (size_t k = 0; k < f->dim; k++)
    f->slope[k] = user_log_uniform (rng, 1, 30 / (double)f->dim) / f->side[k];
  return (user_box_volume (f) + user_wave_integral (f, 2, 2 * f->level)) / 2;
}

const user_shape user_plane_wave
    = { plane_wave_draw, plane_wave_value, USER_BOX, USER_SMOOTH, 4 };

static double
mixture_value (const user_function *f, const double u[])
{
  double sum = 0;
  for (size_t i = 0; i < f->count; i++)
    {
      const double *row = f->data + i * ROW;
      sum += row[WEIGHT]
             * exp (-user_squared_distance (u, row, f->dim)
                    / (row[WIDTH] * row[WIDTH]));
    }
  return sum;
}

static double
mixture_draw (user_function *f, gsl_rng *rng)
{
  f->count = user_integer (rng, 1, 5);
  double sum = 0;
  for (size_t i = 0; i < f->count; i++)
    {
      double *row = f->data + i * ROW;
      user_draw_point (f, rng, 0.05, row);
      const double width = row[WIDTH] = user_log_uniform (rng, 0.1, 0.6);
      double term = row[WEIGHT] = gsl_ran_flat (rng, 0.2, 1);
      for (size_t k = 0; k < f->dim; k++)
        term *= M_SQRTPI * width / 2
                * (erf ((f->side[k] - row[k]) / width) + erf (row[k] / width));
      sum += term;
    }
  return sum;
}

const user_shape user_mixture
    = { mixture_draw, mixture_value, USER_BOX, USER_SMOOTH, 4 };

/* Logistic regression, with coefficients u - centre.  Each row is one case's
   covariates, negated if its outcome was 0.  */
static double
likelihood_value (const user_function *f, const double u[])
{
  double product = 1;
  for (size_t i = 0; i < f->count; i++)
    {
      const double *row = f->data + i * ROW;
      product /= 1 + exp (row[WEIGHT] - user_dot (row, u, f->dim));
    }
  return product;
}

static double
likelihood_draw (user_function *f, gsl_rng *rng)
{
  const double lo[USER_MAX_DIM] = { 0 };
  f->count = user_integer (rng, 8, 30);
  user_draw_point (f, rng, 0.3, f->centre);
  for (size_t i = 0; i < f->count; i++)
    {
      double *row = f->data + i * ROW;
      for (size_t k = 0; k < f->dim; k++)
        row[k] = gsl_ran_gaussian (rng, 3);
      row[WEIGHT] = user_dot (row, f->centre, f->dim);
    }
  return user_quadrature (likelihood_value, f, f->dim, lo, f->side);
}

const user_shape user_likelihood
    = { likelihood_draw, likelihood_value, USER_BOX, USER_SMOOTH, 3 };

/* A tight-binding band whose zone is the box, from the level, over the
   temperature or broadening f->power.  */
static double
band_energy (const user_function *f, const double u[])
{
  double energy = -f->level;
  for (size_t k = 0; k < f->dim; k++)
    energy += f->slope[k] * cos (2 * M_PI * u[k] / f->side[k]);
  return energy / f->power;
}

/* The midpoint rule converges as exp (-2 n a) on half a period, if the poles
   are a from the real axis.  They are POLE f->power from it in energy.  */
static double
draw_band (user_function *f, gsl_rng *rng, double pole)
{
  const double reach = user_log_uniform (rng, f->dim == 2 ? 0.04 : 0.2, 1);
  f->power = reach / pole;
  f->level = gsl_ran_flat (rng, -1, 1);
  for (size_t k = 0; k < f->dim; k++)
    f->slope[k] = gsl_ran_flat (rng, 0.6, 1);
  const size_t n = 4 + (size_t)(15 / reach), layers = f->dim == 2 ? 1 : n;
  const double step = 0.5 / (double)n;
  double sum = 0;
  for (size_t k = 0; k < layers; k++)
    for (size_t j = 0; j < n; j++)
      for (size_t i = 0; i < n; i++)
        {
          const double u[] = { f->side[0] * step * ((double)i + 0.5),
                               f->side[1] * step * ((double)j + 0.5),
                               f->side[2] * step * ((double)k + 0.5) };
          sum += f->shape->value (f, u);
        }
  return user_box_volume (f) * sum / (double)(layers * n * n);
}

static double
fermi_value (const user_function *f, const double u[])
{
  return 1 / (1 + exp (band_energy (f, u)));
}

static double
fermi_draw (user_function *f, gsl_rng *rng)
{
  return draw_band (f, rng, M_PI);
}

const user_shape user_fermi
    = { fermi_draw, fermi_value, USER_BOX, USER_SMOOTH, 3 };

static double
spectral_value (const user_function *f, const double u[])
{
  return 1 / (1 + gsl_pow_2 (band_energy (f, u)));
}

static double
spectral_draw (user_function *f, gsl_rng *rng)
{
  return draw_band (f, rng, 1);
}

const user_shape user_spectral
    = { spectral_draw, spectral_value, USER_BOX, USER_SMOOTH, 3 };

/* A product of t^slope (1 - t)^phase.  */
static double
beta_value (const user_function *f, const double u[])
{
  double product = 1;
  for (size_t k = 0; k < f->dim; k++)
    {
      const double t = u[k] / f->side[k];
      product *= pow (t, f->slope[k]) * pow (fmax (1 - t, 0), f->phase[k]);
    }
  return product;
}

/* The first axis is infinite at 0.  Other ends may have a root.  */
static double
beta_draw (user_function *f, gsl_rng *rng)
{
  double integral = user_box_volume (f);
  for (size_t k = 0; k < f->dim; k++)
    {
      f->slope[k] = k == 0 ? gsl_ran_flat (rng, -0.7, -0.1)
                           : (double)user_integer (rng, 0, 5) / 2 - 0.5;
      f->phase[k] = (double)user_integer (rng, 0, 2) / 2;
      integral *= gsl_sf_beta (f->slope[k] + 1, f->phase[k] + 1);
    }
  return integral;
}

const user_shape user_beta
    = { beta_draw, beta_value, USER_BOX_AT_ORIGIN, USER_SINGULAR, 4 };

static double
log_end_value (const user_function *f, const double u[])
{
  double exponent = 0;
  for (size_t k = 0; k < f->dim; k++)
    exponent += f->slope[k] * u[k];
  return -log (u[f->axis] / f->side[f->axis]) * exp (exponent);
}

/* On its own axis, -log (t) e^(a t) integrates to the sum of
   a^(n - 1) / (n n!).  */
static double
log_end_draw (user_function *f, gsl_rng *rng)
{
  enum
  {
    TERMS = 30
  };
  f->axis = user_integer (rng, 0, f->dim - 1);
  double integral = user_box_volume (f);
  for (size_t k = 0; k < f->dim; k++)
    {
      const double a = gsl_ran_flat (rng, -3, 3);
      f->slope[k] = a / f->side[k];
      double series = 0;
      for (int n = 1; n <= TERMS; n++)
        series += pow (a, n - 1) / (n * tgamma (n + 1));
      integral *= k == f->axis ? series : expm1 (a) / a;
    }
  return integral;
}

const user_shape user_log_end
    = { log_end_draw, log_end_value, USER_BOX_AT_ORIGIN, USER_SINGULAR, 4 };
