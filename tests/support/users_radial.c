/* Functions g of r = |frame (u - centre)| that reach the faces of the box.
   If G (r) is the integral of g (s) s^(d - 1) from 0 to r, then g is the
   divergence of (u - centre) G (r) / r^d, whose flux is smooth.  Each function
   named "mean" below is G (r) / r^d, in two or three dimensions.  */

#include "tests/support/users_shapes.h"
#include <string.h>

static double
radius (const user_function *f, const double u[])
{
  return sqrt (user_quadric (f, u));
}

static double
flux (const user_function *f,
      double (*mean) (const user_function *, const double[]))
{
  double sum = 0;
  for (size_t face = 0; face < 2 * f->dim; face++)
    {
      const size_t k = face / 2;
      double lo[USER_MAX_DIM] = { 0 }, hi[USER_MAX_DIM];
      memcpy (hi, f->side, sizeof hi);
      lo[k] = hi[k] = face % 2 == 0 ? 0 : f->side[k];
      sum += fabs (lo[k] - f->centre[k])
             * user_quadrature (mean, f, f->dim, lo, hi);
    }
  return sum;
}

/* Makes r the distance from a point, in units of WIDTH.  */
static void
draw_round (user_function *f, gsl_rng *rng, double width)
{
  user_draw_point (f, rng, 0.1, f->centre);
  for (size_t k = 0; k < f->dim; k++)
    f->frame[k][k] = 1 / width;
}

/* A rotated peak, up to four times as long as it is wide.  */
static void
draw_peak (user_function *f, gsl_rng *rng, double narrowest)
{
  const double width = user_log_uniform (rng, narrowest, 0.2);
  user_draw_frame (f, rng, width, 4 * width);
  user_draw_point (f, rng, 0.1, f->centre);
}

static double
gaussian_value (const user_function *f, const double u[])
{
  return exp (-user_quadric (f, u));
}

static double
gaussian_mean (const user_function *f, const double u[])
{
  const double r = radius (f, u);
  return f->dim == 2
             ? -expm1 (-r * r) / (2 * r * r)
             : (M_SQRTPI * erf (r) / 4 - r * exp (-r * r) / 2) / gsl_pow_3 (r);
}

static double
gaussian_draw (user_function *f, gsl_rng *rng)
{
  draw_peak (f, rng, 0.03);
  return flux (f, gaussian_mean);
}

const user_shape user_gaussian
    = { gaussian_draw, gaussian_value, USER_BOX, USER_SMOOTH, 3 };

static double
lorentzian_value (const user_function *f, const double u[])
{
  return 1 / (1 + user_quadric (f, u));
}

static double
lorentzian_mean (const user_function *f, const double u[])
{
  const double r = radius (f, u);
  return f->dim == 2 ? log1p (r * r) / (2 * r * r)
                     : (r - atan (r)) / gsl_pow_3 (r);
}

static double
lorentzian_draw (user_function *f, gsl_rng *rng)
{
  draw_peak (f, rng, 0.005);
  return flux (f, lorentzian_mean);
}

const user_shape user_lorentzian
    = { lorentzian_draw, lorentzian_value, USER_BOX, USER_SMOOTH, 3 };

/* The fringes of an intensity, which is never negative.  */
static double
radial_wave_value (const user_function *f, const double u[])
{
  return 1 + cos (radius (f, u));
}

static double
radial_wave_mean (const user_function *f, const double u[])
{
  const double r = radius (f, u);
  return f->dim == 2
             ? 0.5 + (cos (r) + r * sin (r) - 1) / (r * r)
             : 1.0 / 3
                   + (2 * r * cos (r) + (r * r - 2) * sin (r)) / gsl_pow_3 (r);
}

static double
radial_wave_draw (user_function *f, gsl_rng *rng)
{
  draw_round (f, rng, 1 / user_log_uniform (rng, 4, f->dim == 2 ? 50 : 20));
  return flux (f, radial_wave_mean);
}

const user_shape user_radial_wave
    = { radial_wave_draw, radial_wave_value, USER_ROUND_BOX, USER_SMOOTH, 3 };

static double
cusp_value (const user_function *f, const double u[])
{
  return exp (-radius (f, u));
}

static double
cusp_mean (const user_function *f, const double u[])
{
  const double r = radius (f, u);
  return f->dim == 2 ? (1 - (1 + r) * exp (-r)) / (r * r)
                     : (2 - (2 + r * (2 + r)) * exp (-r)) / gsl_pow_3 (r);
}

static double
cusp_draw (user_function *f, gsl_rng *rng)
{
  draw_round (f, rng, user_log_uniform (rng, 0.04, 0.5));
  return flux (f, cusp_mean);
}

const user_shape user_cusp
    = { cusp_draw, cusp_value, USER_ROUND_BOX, USER_SINGULAR, 3 };

static double
coulomb_value (const user_function *f, const double u[])
{
  return 1 / radius (f, u);
}

static double
coulomb_draw (user_function *f, gsl_rng *rng)
{
  draw_round (f, rng, 1);
  return flux (f, coulomb_value) / (double)(f->dim - 1);
}

const user_shape user_coulomb
    = { coulomb_draw, coulomb_value, USER_ROUND_BOX, USER_SINGULAR, 3 };

static double
logarithm_value (const user_function *f, const double u[])
{
  return -log (radius (f, u));
}

/* The unit is longer than the box's diagonal, so nothing cancels.  */
static double
logarithm_draw (user_function *f, gsl_rng *rng)
{
  draw_round (f, rng, 4);
  return (flux (f, logarithm_value) + user_box_volume (f)) / (double)f->dim;
}

const user_shape user_logarithm
    = { logarithm_draw, logarithm_value, USER_ROUND_BOX, USER_SINGULAR, 3 };
