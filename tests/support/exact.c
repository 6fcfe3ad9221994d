#include "exact.h"

#include <gsl/gsl_integration.h>
#include <gsl/gsl_math.h>
#include <gsl/gsl_sf_gamma.h>

double
gaussian_moment (double t, double b, double power)
{
  const double order = (power + 1) / 2, z = t * b * b;
  if (z < 1e-20)
    return pow (b, power + 1) / (power + 1);
  const double part = z > 100      ? 1
                      : power == 0 ? erf (sqrt (z))
                                   : gsl_sf_gamma_inc_P (order, z);
  return copysign (tgamma (order) * part / (2 * pow (t, order)), b);
}

typedef struct
{
  size_t dim;
  const double *a, *c;
} oval;

static double
gaussian (double t, bool squared, const void *context)
{
  const oval *o = context;
  const double *a = o->a, *c = o->c;
  double plain = 1, weighted = 0;
  for (size_t k = 0; k < o->dim; k++)
    {
      const double lo = -a[k] * c[k], hi = a[k] * (1 - c[k]);
      const double factor
          = (gaussian_moment (t, hi, 0) - gaussian_moment (t, lo, 0)) / a[k];
      if (squared)
        weighted
            = weighted * factor
              + plain
                    * (gaussian_moment (t, hi, 2) - gaussian_moment (t, lo, 2))
                    / a[k];
      plain *= factor;
    }
  return squared ? weighted : plain;
}

/* Each kind is a mixture of Gaussians.  This is its density in log t.  */
static double
mixture (radial_kind kind, double s, double t, gaussian_transform *transform,
         const void *context)
{
  const bool squared = kind == RADIAL_POWER && s > -0.5;
  const double g = transform (t, squared, context),
               order = (squared ? 2 - s : -s) / 2;
  if (kind == RADIAL_EXPONENTIAL)
    return g * s / (2 * sqrt (M_PI * t)) * exp (-s * s / (4 * t));
  if (kind == RADIAL_POWER)
    return g * pow (t, order) / tgamma (order);
  return kind == RADIAL_LORENTZIAN
             ? g * t * exp (-t * s * s)
             : (exp (-t) * transform (0, false, context) - g) / 2;
}

double
exact_mixture (radial_kind kind, double s, gaussian_transform *transform,
               const void *context)
{
  if (kind == RADIAL_GAUSSIAN)
    return transform (s, false, context);
  /* The trapezoid rule is exact to rounding at this step.  */
  const double step = 0.125;
  const int first = kind == RADIAL_POWER ? -2400 : -320;
  long double sum = 0;
  for (int i = first; i <= 2400; i++)
    sum += mixture (kind, s, exp (i * step), transform, context);
  return (double)(sum * step);
}

double
exact_radial (radial_kind kind, double s, size_t dim, const double a[],
              const double c[])
{
  return exact_mixture (kind, s, gaussian, &(oval){ dim, a, c });
}

double
smooth_step (double phi, double eps)
{
  const double u = phi / eps, v = u * u;
  if (v >= 1)
    return u > 0;
  return (128 + u * (315 + v * (-420 + v * (378 + v * (-180 + 35 * v)))))
         / 256;
}

/* The integral of (y + SIGN z)^dim times the slope of the step at z, to END.
 */
static long double
against_slope (ridge_kind kind, double s, size_t dim, long double y,
               double sign, double end)
{
  const double reach = kind == RIDGE_ERF ? 7 * s : s;
  gsl_integration_glfixed_table *table
      = gsl_integration_glfixed_table_alloc (96);
  long double sum = 0;
  for (size_t i = 0; end > -reach && i < table->n; i++)
    {
      double z, weight;
      gsl_integration_glfixed_point (-reach, fmin (end, reach), i, &z, &weight,
                                     table);
      const long double v = (long double)z * z / s / s;
      sum += weight / s * powl (y + sign * z, dim)
             * (kind == RIDGE_ERF ? expl (-v) / M_SQRTPI
                                  : 315 * powl (1 - v, 4) / 256);
    }
  gsl_integration_glfixed_table_free (table);
  return sum;
}

/* The dim-fold antiderivative, summed over the vertices with signs.  */
double
exact_ridge (ridge_kind kind, double s, size_t dim, const double a[],
             const double c[])
{
  long double sum = 0;
  for (size_t vertex = 0; vertex < (size_t)1 << dim; vertex++)
    {
      long double y = 0, factor = 1;
      for (size_t k = 0; k < dim; k++)
        {
          const int upper = (int)(vertex >> k & 1);
          y += a[k] * (upper - (long double)c[k]);
          factor /= (upper ? a[k] : -a[k])
                    * ((kind == RIDGE_POWER ? s : 0) + (long double)k + 1);
        }
      if (kind != RIDGE_POWER)
        sum += factor * against_slope (kind, s, dim, y, -1, (double)y);
      else if (y > 0)
        sum += factor * powl (y, s + (long double)dim);
    }
  return (double)sum;
}

double
ball_volume (size_t dim)
{
  return pow (M_PI, (double)dim / 2) / tgamma ((double)dim / 2 + 1);
}

/* Its slices make a beta distribution.  */
double
exact_ball (double s, double radius, double gap, size_t dim)
{
  const double half = (double)dim / 2, shape = s + half + 0.5;
  return pow (M_PI * radius * radius, half) * tgamma (1 + s)
         / tgamma (1 + s + half)
         * (gap >= radius
                ? 1
                : gsl_sf_beta_inc (shape, shape, (1 + gap / radius) / 2));
}

double
exact_shell (double radius, double eps, size_t dim)
{
  return ball_volume (dim)
         * (double)against_slope (RIDGE_SMOOTH_STEP, eps, dim, radius, 1, eps);
}
