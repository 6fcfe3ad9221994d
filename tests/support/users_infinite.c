/* Shapes on an orthant or on all of space.  */

#include "tests/support/users_shapes.h"
#include <gsl/gsl_cdf.h>

static void
draw_each (const user_function *f, gsl_rng *rng, double lo, double hi,
           double numbers[])
{
  for (size_t k = 0; k < f->dim; k++)
    numbers[k] = gsl_ran_flat (rng, lo, hi);
}

/* The mean of the last of several exponential waiting times.  */
static double
last_arrival_value (const user_function *f, const double u[])
{
  double last = 0;
  for (size_t k = 0; k < f->dim; k++)
    last = fmax (last, u[k]);
  return last * exp (-user_dot (f->slope, u, f->dim));
}

/* By inclusion and exclusion, from the means of the first of each subset.  */
static double
last_arrival_draw (user_function *f, gsl_rng *rng)
{
  const double spread = gsl_ran_bernoulli (rng, 0.5) ? 0.6 : 0;
  draw_each (f, rng, 1 - spread, 1 + spread, f->slope);
  double sum = 0;
  for (size_t subset = 1; subset < (size_t)1 << f->dim; subset++)
    {
      double rate = 0, sign = -1;
      for (size_t k = 0; k < f->dim; k++)
        if (subset >> k & 1)
          {
            rate += f->slope[k];
            sign = -sign;
          }
      sum += sign / rate;
    }
  for (size_t k = 0; k < f->dim; k++)
    sum /= f->slope[k];
  return sum;
}

const user_shape user_last_arrival
    = { last_arrival_draw, last_arrival_value, USER_ORTHANT, USER_BROKEN, 3 };

static double
gamma_value (const user_function *f, const double u[])
{
  double product = exp (-user_dot (f->slope, u, f->dim));
  for (size_t k = 0; k < f->dim; k++)
    product *= pow (u[k], f->phase[k]);
  return product;
}

static double
gamma_draw (user_function *f, gsl_rng *rng)
{
  draw_each (f, rng, 0.5, 2, f->slope);
  draw_each (f, rng, 0.1, 4, f->phase);
  double integral = 1;
  for (size_t k = 0; k < f->dim; k++)
    integral *= tgamma (f->phase[k] + 1) / pow (f->slope[k], f->phase[k] + 1);
  return integral;
}

const user_shape user_gamma
    = { gamma_draw, gamma_value, USER_ORTHANT, USER_SINGULAR, 4 };

/* The occupation of a Bose gas in a trap, at the fugacity f->level.  */
static double
bose_value (const user_function *f, const double u[])
{
  return 1 / (exp (user_dot (f->slope, u, f->dim)) / f->level - 1);
}

/* The polylogarithm of order d.  */
static double
bose_draw (user_function *f, gsl_rng *rng)
{
  enum
  {
    TERMS = 400
  };
  draw_each (f, rng, 0.5, 2, f->slope);
  f->level = gsl_ran_flat (rng, 0.1, 0.9);
  double sum = 0;
  for (int n = TERMS; n > 0; n--)
    sum += pow (f->level, n) / pow (n, (double)f->dim);
  for (size_t k = 0; k < f->dim; k++)
    sum /= f->slope[k];
  return sum;
}

const user_shape user_bose
    = { bose_draw, bose_value, USER_ORTHANT, USER_SMOOTH, 4 };

static double
normal_density (const double u[], size_t dim)
{
  return exp (-(user_dot (u, u, dim) + (double)dim * (M_LN2 + M_LNPI)) / 2);
}

/* Far out a payoff overflows, and the density is 0.  */
static double
weighted (double payoff, const double u[], size_t dim)
{
  const double density = normal_density (u, dim);
  return density > 0 ? payoff * density : 0;
}

/* Black and Scholes: the mean of max (SPOT e^(SIGMA z) - STRIKE, 0).  */
static double
call_price (double spot, double sigma, double strike)
{
  const double forward = spot * exp (sigma * sigma / 2);
  if (strike <= 0)
    return forward - strike;
  const double d = log (spot / strike) / sigma;
  return forward * gsl_cdf_ugaussian_P (d + sigma)
         - strike * gsl_cdf_ugaussian_P (d);
}

/* The strikes of a set rise.  Returns the volatility of the product.  */
static double
draw_option (user_function *f, gsl_rng *rng)
{
  draw_each (f, rng, 0.1, 0.4, f->slope);
  f->level = gsl_ran_flat (rng, 0.7, 1.1) + 0.04 * (double)f->index;
  return sqrt (user_dot (f->slope, f->slope, f->dim));
}

static double
call_value (const user_function *f, const double u[])
{
  return weighted (fmax (exp (user_dot (f->slope, u, f->dim)) - f->level, 0),
                   u, f->dim);
}

static double
call_draw (user_function *f, gsl_rng *rng)
{
  const double sigma = draw_option (f, rng);
  return call_price (1, sigma, f->level);
}

const user_shape user_call
    = { call_draw, call_value, USER_ALL_SPACE, USER_BROKEN, 4 };

static double
digital_value (const user_function *f, const double u[])
{
  return weighted (exp (user_dot (f->slope, u, f->dim)) > f->level, u, f->dim);
}

static double
digital_draw (user_function *f, gsl_rng *rng)
{
  const double sigma = draw_option (f, rng);
  return gsl_cdf_ugaussian_Q (log (f->level) / sigma);
}

const user_shape user_digital
    = { digital_draw, digital_value, USER_ALL_SPACE, USER_BROKEN, 3 };

/* What the first N assets add to the basket's mean.  */
static double
basket_share (const user_function *f, const double u[], size_t n)
{
  double sum = 0;
  for (size_t k = 0; k < n; k++)
    sum += exp (f->slope[k] * u[k]);
  return sum / (double)f->dim;
}

static double
basket_value (const user_function *f, const double u[])
{
  return weighted (fmax (basket_share (f, u, f->dim) - f->level, 0), u,
                   f->dim);
}

/* Given the others, it is a call on the last asset.  */
static double
basket_given_others (const user_function *f, const double u[])
{
  const size_t last = f->dim - 1;
  return normal_density (u, last)
         * call_price (1 / (double)f->dim, f->slope[last],
                       f->level - basket_share (f, u, last));
}

static double
basket_draw (user_function *f, gsl_rng *rng)
{
  static const double lo[] = { -10, -10 }, hi[] = { 10, 10 };
  draw_option (f, rng);
  return user_quadrature (basket_given_others, f, f->dim - 1, lo, hi);
}

const user_shape user_basket
    = { basket_draw, basket_value, USER_ALL_SPACE, USER_BROKEN, 3 };

/* A nucleus is a place, a decay rate and a height.  */
enum
{
  RATE = USER_MAX_DIM,
  HEIGHT,
  NUCLEUS
};

static double
slater_value (const user_function *f, const double u[])
{
  double sum = 0;
  for (size_t i = 0; i < f->count; i++)
    {
      const double *nucleus = f->data + i * NUCLEUS;
      sum += nucleus[HEIGHT]
             * exp (-nucleus[RATE]
                    * sqrt (user_squared_distance (u, nucleus, f->dim)));
    }
  return sum;
}

/* Each nucleus holds one electron.  */
static double
slater_draw (user_function *f, gsl_rng *rng)
{
  const double d = (double)f->dim;
  f->count = user_integer (rng, 1, 3);
  for (size_t i = 0; i < f->count; i++)
    {
      double *nucleus = f->data + i * NUCLEUS;
      draw_each (f, rng, -1.2, 1.2, nucleus);
      nucleus[RATE] = user_log_uniform (rng, 1.5, 6);
      nucleus[HEIGHT] = pow (nucleus[RATE], d)
                        / (tgamma (d + 1) * user_ball_volume (f->dim, 2));
    }
  return (double)f->count;
}

const user_shape user_slater
    = { slater_draw, slater_value, USER_ALL_SPACE, USER_SINGULAR, 3 };

/* A correlated Gaussian times u[axis]^count.  */
static double
moment_value (const user_function *f, const double u[])
{
  return gsl_pow_int (u[f->axis], (int)f->count)
         * exp (-user_quadric (f, u) / 2);
}

/* A set has the mass, then the means, then the second moments and so on.  The
   mean is positive, so that none is near 0.  */
static double
moment_draw (user_function *f, gsl_rng *rng)
{
  const double volume = user_draw_frame (f, rng, 0.5, 1.5);
  draw_each (f, rng, 0.5, 1.5, f->centre);
  f->axis = f->index % f->dim;
  f->count = (f->index + f->dim - 1) / f->dim;
  double variance = 0;
  for (size_t i = 0; i < f->dim; i++)
    variance += gsl_pow_2 (f->frame[i][f->axis]
                           / user_dot (f->frame[i], f->frame[i], f->dim));
  /* m_(n + 1) = mean m_n + n variance m_(n - 1).  */
  double before = 0, moment = 1;
  for (size_t n = 0; n < f->count; n++)
    {
      const double next
          = f->centre[f->axis] * moment + (double)n * variance * before;
      before = moment;
      moment = next;
    }
  return moment * volume * pow (2 * M_PI, (double)f->dim / 2);
}

const user_shape user_moment
    = { moment_draw, moment_value, USER_ALL_SPACE, USER_SMOOTH, 4 };

static double
student_value (const user_function *f, const double u[])
{
  return pow (1 + user_quadric (f, u) / f->power,
              -(f->power + (double)f->dim) / 2);
}

static double
student_draw (user_function *f, gsl_rng *rng)
{
  const double volume = user_draw_frame (f, rng, 0.5, 1.5),
               half = (double)f->dim / 2;
  draw_each (f, rng, -1, 1, f->centre);
  f->power = (double)user_integer (rng, 3, 10);
  return volume * pow (f->power * M_PI, half) * tgamma (f->power / 2)
         / tgamma (f->power / 2 + half);
}

const user_shape user_student
    = { student_draw, student_value, USER_ALL_SPACE, USER_SMOOTH, 3 };

/* A Gaussian under a shear, which keeps its mass.  */
static double
banana_value (const user_function *f, const double u[])
{
  double v[USER_MAX_DIM] = { 0 };
  for (size_t k = 0; k < f->dim; k++)
    v[k] = f->slope[k] * (k == 1 ? u[1] - f->level * u[0] * u[0] : u[k]);
  return normal_density (v, f->dim);
}

static double
banana_draw (user_function *f, gsl_rng *rng)
{
  draw_each (f, rng, 0.8, 2.5, f->slope);
  f->level = gsl_ran_flat (rng, 0.1, 0.8);
  double mass = 1;
  for (size_t k = 0; k < f->dim; k++)
    mass /= f->slope[k];
  return mass;
}

const user_shape user_banana
    = { banana_draw, banana_value, USER_ALL_SPACE, USER_SMOOTH, 3 };
