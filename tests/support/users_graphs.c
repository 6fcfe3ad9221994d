/* Jumps and kinks along wavy graphs.  The integral across the graph is known,
   and what is left is smooth.  */

#include "tests/support/users_shapes.h"

/* The graph's height along f->axis, which stays inside the box.  */
static double
height (const user_function *f, const double u[])
{
  double sum = 0;
  for (size_t k = 0; k < f->dim; k++)
    if (k != f->axis)
      sum += sin (f->slope[k] * u[k] + f->phase[k]);
  return f->centre[f->axis] + f->level * sum;
}

static double
draw_graph (user_function *f, gsl_rng *rng,
            double (*across) (const user_function *, const double[]))
{
  const double lo[USER_MAX_DIM] = { 0 }, others = (double)(f->dim - 1);
  double hi[USER_MAX_DIM] = { 0 };
  f->axis = user_integer (rng, 0, f->dim - 1);
  user_draw_point (f, rng, 0.35, f->centre);
  f->level = f->side[f->axis] * gsl_ran_flat (rng, 0.05, 0.33) / others;
  f->power = gsl_ran_flat (rng, 0.3, 2);
  for (size_t k = 0; k < f->dim; k++)
    {
      f->slope[k] = user_log_uniform (rng, 2, 25 / others) / f->side[k];
      f->phase[k] = gsl_ran_flat (rng, 0, 2 * M_PI);
      hi[k] = k == f->axis ? 0 : f->side[k];
    }
  return user_quadrature (across, f, f->dim, lo, hi);
}

static double
under_graph_value (const user_function *f, const double u[])
{
  return u[f->axis] < height (f, u);
}

static double
under_graph_draw (user_function *f, gsl_rng *rng)
{
  return draw_graph (f, rng, height);
}

const user_shape user_under_graph
    = { under_graph_draw, under_graph_value, USER_BOX, USER_BROKEN, 4 };

static double
abs_gap_value (const user_function *f, const double u[])
{
  return fabs (u[f->axis] - height (f, u));
}

static double
abs_gap_across (const user_function *f, const double u[])
{
  const double h = height (f, u);
  return (h * h + gsl_pow_2 (f->side[f->axis] - h)) / 2;
}

static double
abs_gap_draw (user_function *f, gsl_rng *rng)
{
  return draw_graph (f, rng, abs_gap_across);
}

const user_shape user_abs_gap
    = { abs_gap_draw, abs_gap_value, USER_BOX, USER_BROKEN, 4 };

static double
max_of_two_value (const user_function *f, const double u[])
{
  return fmax (exp (f->power * u[f->axis]), exp (f->power * height (f, u)));
}

static double
max_of_two_across (const user_function *f, const double u[])
{
  const double h = height (f, u), low = exp (f->power * h);
  return h * low + (exp (f->power * f->side[f->axis]) - low) / f->power;
}

static double
max_of_two_draw (user_function *f, gsl_rng *rng)
{
  return draw_graph (f, rng, max_of_two_across);
}

const user_shape user_max_of_two
    = { max_of_two_draw, max_of_two_value, USER_BOX, USER_BROKEN, 4 };

static double
min_of_two_value (const user_function *f, const double u[])
{
  return fmin (gsl_pow_2 (u[f->axis]), u[f->axis] * height (f, u));
}

static double
min_of_two_across (const user_function *f, const double u[])
{
  const double h = height (f, u);
  return h * gsl_pow_2 (f->side[f->axis]) / 2 - gsl_pow_3 (h) / 6;
}

static double
min_of_two_draw (user_function *f, gsl_rng *rng)
{
  return draw_graph (f, rng, min_of_two_across);
}

const user_shape user_min_of_two
    = { min_of_two_draw, min_of_two_value, USER_BOX, USER_BROKEN, 3 };

static double
rectified_wave_value (const user_function *f, const double u[])
{
  return fabs (sin (f->level + user_dot (f->slope, u, f->dim)));
}

/* |sin t| = 2 / pi - (4 / pi) sum cos (2 m t) / (4 m^2 - 1).  The integrals of
   the terms fall as m^(-2 - d).  */
static double
rectified_wave_draw (user_function *f, gsl_rng *rng)
{
  enum
  {
    TERMS = 10000
  };
  f->level = gsl_ran_flat (rng, 0, M_PI);
  for (size_t k = 0; k < f->dim; k++)
    f->slope[k] = gsl_ran_flat (rng, 1, 16 / (double)f->dim) / f->side[k];
  double sum = 0;
  for (size_t m = TERMS; m > 0; m--)
    {
      const double n = 2 * (double)m;
      sum += user_wave_integral (f, n, n * f->level) / (n * n - 1);
    }
  return (2 * user_box_volume (f) - 4 * sum) / M_PI;
}

const user_shape user_rectified_wave
    = { rectified_wave_draw, rectified_wave_value, USER_BOX, USER_BROKEN, 3 };
