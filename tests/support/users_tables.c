/* Look-ups in tables on regular grids, and a B-spline.  */

#include "tests/support/users_shapes.h"

/* The entries on each axis that a look-up reads.  A table has f->count entries
   on each axis, and so count - taps + 1 cells.  */
enum
{
  NEAREST = 1,
  LINEAR = 2,
  CUBIC = 4
};

/* The cubic is Catmull and Rom's.  */
static void
tap_weights (size_t taps, double t, double w[CUBIC])
{
  if (taps == NEAREST)
    w[0] = 1;
  else if (taps == LINEAR)
    {
      w[0] = 1 - t;
      w[1] = t;
    }
  else
    {
      w[0] = t * ((2 - t) * t - 1) / 2;
      w[1] = (t * t * (3 * t - 5) + 2) / 2;
      w[2] = t * ((4 - 3 * t) * t + 1) / 2;
      w[3] = t * t * (t - 1) / 2;
    }
}

static inline double
look_up (const user_function *f, const double u[], size_t taps)
{
  const double cells = (double)(f->count - taps + 1);
  double w[USER_MAX_DIM][CUBIC] = { { 0 } };
  size_t first[USER_MAX_DIM] = { 0 }, terms = 1;
  for (size_t k = 0; k < f->dim; k++)
    {
      const double at = cells * u[k] / f->side[k];
      first[k] = (size_t)fmin (fmax (at, 0), cells - 1);
      tap_weights (taps, at - (double)first[k], w[k]);
      terms *= taps;
    }
  double sum = 0;
  for (size_t term = 0; term < terms; term++)
    {
      double weight = 1;
      size_t entry = 0;
      for (size_t k = 0, rest = term; k < f->dim; k++, rest /= taps)
        {
          weight *= w[k][rest % taps];
          entry = entry * f->count + first[k] + rest % taps;
        }
      sum += weight * f->data[entry];
    }
  return sum;
}

/* The integral, in cells, of the weight of entry I on an axis.  */
static double
entry_weight (size_t i, size_t taps, size_t cells)
{
  double sum = 0;
  for (size_t tap = 0; tap < taps && tap <= i; tap++)
    if (i - tap < cells)
      sum += taps != CUBIC          ? 1 / (double)taps
             : tap == 1 || tap == 2 ? 13.0 / 24
                                    : -1.0 / 24;
  return sum;
}

/* The entries are a smooth field, with the noise of a measurement in half of
   the tables.  */
static double
draw_table (user_function *f, gsl_rng *rng, size_t taps)
{
  /* The most that the data hold, by dimension.  */
  static const size_t most[USER_MAX_DIM + 1] = { 0, 0, 32, 12, 6 };
  f->count = user_integer (rng, taps + 2, most[f->dim]);
  const size_t cells = f->count - taps + 1;
  const double noise
      = gsl_ran_bernoulli (rng, 0.5) ? user_log_uniform (rng, 0.01, 0.5) : 0;
  size_t entries = 1;
  for (size_t k = 0; k < f->dim; k++)
    {
      f->slope[k] = gsl_ran_flat (rng, 1, 6) / (double)f->count;
      f->phase[k] = gsl_ran_flat (rng, 0, 2 * M_PI);
      entries *= f->count;
    }
  double sum = 0;
  for (size_t entry = 0; entry < entries; entry++)
    {
      double field = 1, weight = 1;
      for (size_t k = 0, rest = entry; k < f->dim; k++, rest /= f->count)
        {
          const size_t i = rest % f->count;
          field *= sin (f->slope[k] * (double)i + f->phase[k]);
          weight *= entry_weight (i, taps, cells) / (double)cells;
        }
      f->data[entry] = exp (field + noise * gsl_ran_flat (rng, -1, 1));
      sum += weight * f->data[entry];
    }
  return sum * user_box_volume (f);
}

static double
histogram_value (const user_function *f, const double u[])
{
  return look_up (f, u, NEAREST);
}

static double
histogram_draw (user_function *f, gsl_rng *rng)
{
  return draw_table (f, rng, NEAREST);
}

const user_shape user_histogram
    = { histogram_draw, histogram_value, USER_BOX, USER_BROKEN, 3 };

static double
linear_table_value (const user_function *f, const double u[])
{
  return look_up (f, u, LINEAR);
}

static double
linear_table_draw (user_function *f, gsl_rng *rng)
{
  return draw_table (f, rng, LINEAR);
}

const user_shape user_linear_table
    = { linear_table_draw, linear_table_value, USER_BOX, USER_BROKEN, 4 };

static double
cubic_table_value (const user_function *f, const double u[])
{
  return look_up (f, u, CUBIC);
}

static double
cubic_table_draw (user_function *f, gsl_rng *rng)
{
  return draw_table (f, rng, CUBIC);
}

const user_shape user_cubic_table
    = { cubic_table_draw, cubic_table_value, USER_BOX, USER_BROKEN, 2 };

/* A product of cubic B-splines, each of unit integral in its knots' spacing.
 */
static double
tensor_spline_value (const user_function *f, const double u[])
{
  double product = 1;
  for (size_t k = 0; k < f->dim; k++)
    {
      const double t = fabs (u[k] - f->centre[k]) * f->slope[k];
      product
          *= (gsl_pow_3 (fmax (2 - t, 0)) - 4 * gsl_pow_3 (fmax (1 - t, 0)))
             / 6;
    }
  return product;
}

static double
tensor_spline_draw (user_function *f, gsl_rng *rng)
{
  double integral = 1;
  user_draw_point (f, rng, 0.4, f->centre);
  for (size_t k = 0; k < f->dim; k++)
    {
      const double spacing = f->side[k] * gsl_ran_flat (rng, 0.1, 0.2);
      f->slope[k] = 1 / spacing;
      integral *= spacing;
    }
  return integral;
}

const user_shape user_tensor_spline
    = { tensor_spline_draw, tensor_spline_value, USER_BOX, USER_BROKEN, 4 };
