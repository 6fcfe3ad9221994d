/* Fronts that are slanted or curved, with no hint of where they are.  */

#include "family_parts.h"
#include <complex.h>

/* The planes of ridge(), turned any way by mirroring axes.  */
static double
across_plane (const double x[], const problem *p)
{
  double sum = 0;
  for (size_t k = 0; k < p->dim; k++)
    sum += p->a[k] * ((p->other[k] < 0.5 ? x[k] : 1 - x[k]) - p->c[k]);
  return sum;
}

static double
slanted (problem *p, gsl_rng *rng, ridge_kind kind, double s)
{
  for (size_t k = 0; k < p->dim; k++)
    p->a[k] = gsl_ran_flat (rng, 0.05, 1);
  return ridge (p, kind, s);
}

/* Each front stands on this, whose integral is 1.  */
static double
bulk (const double x[], const problem *p)
{
  return exp (x[0] - x[p->dim - 1]) / (2 * cosh (1) - 2);
}

static double
positive_power (double y, double s)
{
  return y <= 0 ? 0 : s == 0 ? 1 : s == 1 ? y : pow (y, s);
}

static double
plane_power (const double x[], const problem *p)
{
  return bulk (x, p) + 4 * positive_power (across_plane (x, p), p->s);
}

static double
draw_plane_jump (problem *p, gsl_rng *rng)
{
  return 1 + 4 * slanted (p, rng, RIDGE_POWER, 0);
}

static double
draw_plane_kink (problem *p, gsl_rng *rng)
{
  return 1 + 4 * slanted (p, rng, RIDGE_POWER, 1);
}

static double
draw_plane_pole (problem *p, gsl_rng *rng)
{
  return 1 + 4 * slanted (p, rng, RIDGE_POWER, gsl_ran_flat (rng, -0.5, -0.1));
}

static double
thin_step (const double x[], const problem *p)
{
  return bulk (x, p) + erfc (-across_plane (x, p) / p->s) / 2;
}

static double
draw_thin_step (problem *p, gsl_rng *rng)
{
  return 1 + slanted (p, rng, RIDGE_ERF, log_flat (rng, 1e-6, 1e-2));
}

/* A ball that a face may cut.  */
static double
cut_ball (problem *p, gsl_rng *rng, double s)
{
  p->s = s;
  p->t = gsl_ran_flat (rng, 0.15, 0.45);
  for (size_t k = 0; k < p->dim; k++)
    p->c[k] = gsl_ran_flat (rng, k == 0 ? 0.05 : p->t, 1 - p->t);
  return exact_ball (s, p->t, p->c[0], p->dim);
}

static double
ball_power (const double x[], const problem *p)
{
  return positive_power (1 - r2 (x, p) / (p->t * p->t), p->s);
}

static double
ball_on_bulk (const double x[], const problem *p)
{
  return 0.1 * bulk (x, p) + ball_power (x, p);
}

static double
draw_ball_jump (problem *p, gsl_rng *rng)
{
  return cut_ball (p, rng, 0);
}

static double
draw_ball_kink (problem *p, gsl_rng *rng)
{
  return 0.1 + cut_ball (p, rng, 1);
}

static double
draw_dome (problem *p, gsl_rng *rng)
{
  return cut_ball (p, rng, 0.5);
}

static double
two_balls (const double x[], const problem *p)
{
  return ball_power (x, p)
         + 0.5 * (square_from (x, p->other, p->dim) < 0.25 * 0.25);
}

static double
draw_two_balls (problem *p, gsl_rng *rng)
{
  for (size_t k = 0; k < p->dim; k++)
    p->other[k] = gsl_ran_flat (rng, 0.25, 0.75);
  return cut_ball (p, rng, 0) + 0.5 * exact_ball (0, 0.25, 1, p->dim);
}

/* The corner of a box, sheared so that no side is perpendicular to an
   axis.  */
static double
simplex (const double x[], const problem *p)
{
  double sum = 0;
  for (size_t k = 0; k < p->dim; k++)
    {
      const size_t next = (k + 1) % p->dim;
      const double y = x[k] - p->c[k] - p->a[k] * (x[next] - p->c[next]);
      if (y < 0)
        return 0;
      sum += y;
    }
  return sum < p->t;
}

static double
draw_simplex (problem *p, gsl_rng *rng)
{
  double shear = 1;
  p->t = gsl_ran_flat (rng, 0.4, 0.6);
  for (size_t k = 0; k < p->dim; k++)
    {
      p->c[k] = gsl_ran_flat (rng, 0.05, 0.3);
      shear *= p->a[k] = gsl_ran_flat (rng, 0.05, 0.35);
    }
  return pow (p->t, (double)p->dim) / tgamma ((double)p->dim + 1)
         / (1 - shear);
}

/* Above a height that waves along each other axis.  */
static double
wavy (const double x[], const problem *p)
{
  double height = 0.2;
  for (size_t k = 1; k < p->dim; k++)
    height *= cos (p->a[k] * (x[k] - p->c[k]));
  return x[0] > p->t + height;
}

static double
draw_wavy (problem *p, gsl_rng *rng)
{
  double mean = 0.2;
  p->t = gsl_ran_flat (rng, 0.3, 0.7);
  for (size_t k = 1; k < p->dim; k++)
    {
      p->a[k] = gsl_ran_flat (rng, 2, 20 / (double)p->dim);
      mean *= (sin (p->a[k] * (1 - p->c[k])) + sin (p->a[k] * p->c[k]))
              / p->a[k];
    }
  return 1 - p->t - mean;
}

/* The unit ball of the 4-norm.  */
static double
rounded_box (const double x[], const problem *p)
{
  double sum = 0;
  for (size_t k = 0; k < p->dim; k++)
    sum += gsl_pow_4 ((x[k] - p->c[k]) / p->t);
  return sum < 1;
}

static double
draw_rounded_box (problem *p, gsl_rng *rng)
{
  place_ball (p, rng);
  return pow (2 * p->t * tgamma (1.25), (double)p->dim)
         / tgamma (1 + (double)p->dim / 4);
}

/* In the first two axes.  */
static double
flower (const double x[], const problem *p)
{
  const double angle = atan2 (x[1] - p->c[1], x[0] - p->c[0]);
  return square_from (x, p->c, 2)
         < gsl_pow_2 (p->t * (1 + 0.2 * cos (5 * angle + p->s)));
}

static double
draw_flower (problem *p, gsl_rng *rng)
{
  place_ball (p, rng);
  p->s = gsl_ran_flat (rng, 0, 2 * M_PI);
  return M_PI * p->t * p->t * (1 + 0.2 * 0.2 / 2);
}

const family front_families[FRONT_FAMILIES] = {
  { "plane jump", plane_power, draw_plane_jump, false },
  { "plane kink", plane_power, draw_plane_kink, false },
  { "ball jump", ball_power, draw_ball_jump, false },
  { "ball kink", ball_on_bulk, draw_ball_kink, false },
  { "dome", ball_power, draw_dome, false },
  { "plane pole", plane_power, draw_plane_pole, false },
  { "thin step", thin_step, draw_thin_step, false },
  { "two balls", two_balls, draw_two_balls, false },
  { "simplex", simplex, draw_simplex, false },
  { "wavy", wavy, draw_wavy, false },
  { "rounded box", rounded_box, draw_rounded_box, false },
  { "flower", flower, draw_flower, false },
};

static double
log_distance (const double x[], const problem *p)
{
  (void)p;
  return log (fabs (x[0] - x[1]));
}

static double
draw_log_distance (problem *p, gsl_rng *rng)
{
  (void)p, (void)rng;
  return -1.5;
}

static double
root_ratio (const double x[], const problem *p)
{
  (void)p;
  return x[1] > x[0] ? sqrt (x[0] / (x[1] - x[0])) : 0;
}

static double
draw_root_ratio (problem *p, gsl_rng *rng)
{
  (void)p, (void)rng;
  return M_PI_4;
}

const family diagonal_families[2] = {
  { "ln |x - y|", log_distance, draw_log_distance, false },
  { "sqrt (x / (y - x))", root_ratio, draw_root_ratio, false },
};

static double
green (const double x[], const problem *p)
{
  double gap = 0.5;
  for (size_t k = 0; k < p->dim; k++)
    gap -= cos (M_PI * x[k]);
  return -p->s / (gap * gap + p->s * p->s);
}

static double green_mean (problem *p);

/* The mean over one axis is known, and QUADPACK does the others.  */
static double
green_over (double angle, void *params)
{
  const problem *p = params;
  problem inner = *p;
  inner.t -= cos (angle);
  if (--inner.dim > 1)
    return green_mean (&inner);
  const double complex z = inner.t + I * p->s;
  return cimag (1 / (csqrt (z - 1) * csqrt (z + 1)));
}

static double
green_mean (problem *p)
{
  double integral, error;
  gsl_integration_workspace *w = gsl_integration_workspace_alloc (1000);
  gsl_integration_qag (&(gsl_function){ green_over, p }, 0, M_PI, 1e-12, 0,
                       1000, GSL_INTEG_GAUSS41, w, &integral, &error);
  gsl_integration_workspace_free (w);
  return integral / M_PI;
}

problem
green_problem (size_t dim, double eta)
{
  static const family lattice = { "Green", green, nullptr, false };
  problem p = { .family = &lattice, .dim = dim, .s = eta, .t = 0.5 };
  p.exact = green_mean (&p);
  return p;
}
