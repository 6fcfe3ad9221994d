/* Calls on independent lognormal assets S_k = exp (a_k z_k + b_k), at the
   strike `level'.  */

#include "rare.h"
#include "support.h"
#include <gsl/gsl_cdf.h>
#include <gsl/gsl_randist.h>

static void
draw_assets (rare_problem *p, gsl_rng *rng)
{
  for (size_t k = 0; k < p->dim; k++)
    {
      p->a[k] = gsl_ran_flat (rng, 0.15, 0.4);
      p->b[k] = gsl_ran_flat (rng, -0.1, 0.1);
    }
}

/* Black's formula for one asset.  */
static double
black (double a, double b, double strike)
{
  const double mean = exp (b + a * a / 2);
  if (strike <= 0)
    return mean - strike;
  const double d = (log (strike) - b) / a;
  return mean * gsl_cdf_ugaussian_Q (d - a) - strike * gsl_cdf_ugaussian_Q (d);
}

static double
best_of (const double z[], const rare_problem *p)
{
  double best = -INFINITY;
  for (size_t k = 0; k < p->dim; k++)
    best = worse (best, p->a[k] * z[k] + p->b[k]);
  return worse (exp (best) - p->level, 0);
}

/* The price is the integral of P (max S > e^t) e^t, from the strike on.  */
static double
best_exceeds (double t, void *params)
{
  const rare_problem *p = params;
  double log_none = 0;
  for (size_t k = 0; k < p->dim; k++)
    log_none += log1p (-gsl_cdf_gaussian_Q (t - p->b[k], p->a[k]));
  return -expm1 (log_none) * exp (t);
}

/* The strike is so many DEVIATIONS out for the likeliest asset.  */
static double
price_best_of (rare_problem *p, gsl_rng *rng, double deviations)
{
  double t = -INFINITY;
  draw_assets (p, rng);
  for (size_t k = 0; k < p->dim; k++)
    t = worse (t, p->a[k] * deviations + p->b[k]);
  p->level = exp (t);
  return rare_integral (best_exceeds, p, t, t + 5);
}

static double
draw_best_of_in (rare_problem *p, gsl_rng *rng)
{
  return price_best_of (p, rng, gsl_ran_flat (rng, -1, 1));
}

static double
draw_best_of_out (rare_problem *p, gsl_rng *rng)
{
  return price_best_of (p, rng, gsl_ran_flat (rng, 3, 5));
}

static double
basket (const double z[], const rare_problem *p)
{
  double sum = 0;
  for (size_t k = 0; k < p->dim; k++)
    sum += exp (p->a[k] * z[k] + p->b[k]);
  return worse (sum - p->level, 0);
}

/* The densities of all assets but one are convolved by the trapezoidal rule,
   which is spectrally accurate, since each is flat at zero.  */
static double
price_basket (rare_problem *p, gsl_rng *rng, double deviations)
{
  enum
  {
    STEPS = 1600
  };
  const double h = 0.025;
  double sum[STEPS] = { 1 }, own[STEPS], mean = 0, variance = 0, price = 0;
  draw_assets (p, rng);
  for (size_t k = 0; k < p->dim; k++)
    {
      const double forward = black (p->a[k], p->b[k], 0);
      mean += forward;
      variance += forward * forward * expm1 (p->a[k] * p->a[k]);
    }
  p->level = mean + deviations * sqrt (variance);
  for (size_t k = 1; k < p->dim; k++)
    {
      for (size_t i = 0; i < STEPS; i++)
        own[i] = h * gsl_ran_lognormal_pdf (h * (double)i, p->b[k], p->a[k]);
      for (size_t i = STEPS; i-- > 0;)
        {
          double total = 0;
          for (size_t j = 0; j < i; j++)
            total += sum[j] * own[i - j];
          sum[i] = total;
        }
    }
  for (size_t i = 0; i < STEPS; i++)
    price += sum[i] * black (p->a[0], p->b[0], p->level - h * (double)i);
  return price;
}

static double
draw_basket_in (rare_problem *p, gsl_rng *rng)
{
  return price_basket (p, rng, gsl_ran_flat (rng, -2, 0.5));
}

static double
draw_basket_out (rare_problem *p, gsl_rng *rng)
{
  return price_basket (p, rng, gsl_ran_flat (rng, 3, 7));
}

/* On the geometric mean of one asset's path, whose steps are the S_k.  */
static double
asian (const double z[], const rare_problem *p)
{
  double path = 0, sum = 0;
  for (size_t k = 0; k < p->dim; k++)
    sum += path += p->a[k] * z[k] + p->b[k];
  return worse (exp (sum / (double)p->dim) - p->level, 0);
}

static double
draw_asian (rare_problem *p, gsl_rng *rng)
{
  double a = 0, b = 0;
  draw_assets (p, rng);
  for (size_t k = 0; k < p->dim; k++)
    {
      const double weight = 1 - (double)k / (double)p->dim;
      a = hypot (a, weight * p->a[k]);
      b += weight * p->b[k];
    }
  p->level = exp (b + a * gsl_ran_flat (rng, 0, 5));
  return black (a, b, p->level);
}

const rare_family rare_options[RARE_OPTIONS] = {
  { "best-of, in", RARE_NORMALS_CUBE, 4, best_of, draw_best_of_in },
  { "best-of, out", RARE_NORMALS_CUBE, 4, best_of, draw_best_of_out },
  { "best-of, out", RARE_NORMALS_SPACE, 4, best_of, draw_best_of_out },
  { "basket, in", RARE_NORMALS_CUBE, 4, basket, draw_basket_in },
  { "basket, out", RARE_NORMALS_CUBE, 3, basket, draw_basket_out },
  { "basket, out", RARE_NORMALS_SPACE, 3, basket, draw_basket_out },
  { "Asian", RARE_NORMALS_CUBE, 3, asian, draw_asian },
};
