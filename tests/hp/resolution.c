/* A ball of the stated size is never missed, and a fine mesh pays nothing.  An
 * argument gives the number of random cases, for a longer search.  */

#include "gsl_adq/geometry/domain.h"
#include "gsl_adq/geometry/lattice.h"
#include "tests/support/support.h"
#include <string.h>

enum
{
  CASES = 200
};

typedef struct
{
  double centre[3], radius, background, wave;
  double edge[3]; /* of the box, in which the ball is stretched */
  bool is_seen;
} ball;

static double
ball_on_background (double x[], size_t dim, void *params)
{
  ball *b = params;
  double u[3] = { 0 };
  for (size_t k = 0; k < dim; k++)
    u[k] = x[k] / b->edge[k];
  const bool inside = distance (u, b->centre, dim) < b->radius;
  b->is_seen |= inside;
  return inside + b->background + b->wave * cos (2 * M_PI * u[0]);
}

static double
ball_volume (size_t dim, double radius)
{
  return pow (M_SQRTPI * radius, (double)dim) / tgamma (1 + (double)dim / 2);
}

static ball
draw_ball (size_t dim, double fraction)
{
  ball b = { .radius = pow (fraction / ball_volume (dim, 1), 1 / (double)dim),
             .edge = { 1, 1, 1 } };
  for (size_t k = 0; k < dim; k++)
    b.centre[k] = uniform (b.radius, 1 - b.radius);
  return b;
}

static bool
is_right (gsl_adq_workspace *w, ball *b, const gsl_adq_domain *D,
          double epsrel)
{
  const size_t dim = D->dim;
  double y, exact = b->background + ball_volume (dim, b->radius);
  for (size_t k = 0; k < dim; k++)
    exact *= b->edge[k];
  const int status = gsl_adq_run_domain (
      &(gsl_monte_function){ ball_on_background, dim, b }, 1, D, 0, epsrel, w,
      &y, nullptr);
  const bool right = status == GSL_SUCCESS && fabs (y / exact - 1) <= epsrel;
  if (!right || !b->is_seen)
    printf (
        "# radius %g in %zu-D on %g, at %g: status %d, off by %g, seen %d\n",
        b->radius, dim, b->background, epsrel, status, y / exact - 1,
        b->is_seen);
  return right && b->is_seen;
}

/* By brute force, with no integrand.  */
static void
lattices_cover (size_t cases)
{
  adq_list points = { 0 };
  size_t holes = 0;
  for (size_t i = 0; i < cases; i++)
    {
      const size_t dim = 1 + i % 3;
      const double radius
          = draw_ball (dim, pow (10, uniform (-3, -0.5))).radius,
          inset = i % 2 == 0 ? radius : 0;
      adq_list_reset (&points, dim * sizeof (double));
      holes += !adq_covering_lattice (dim, radius, inset, &points);
      for (size_t trial = 0; trial < 100; trial++)
        {
          double centre[3], nearest = INFINITY;
          for (size_t k = 0; k < dim; k++)
            centre[k] = fmin (
                1 - inset, fmax (inset, uniform (inset - 0.1, 1.1 - inset)));
          for (size_t p = 0; p < points.count; p++)
            nearest = GSL_MIN (
                nearest, distance (centre, adq_list_at (&points, p), dim));
          holes += !(nearest < radius);
        }
    }
  adq_release (&points.buffer);
  tap_ok (holes == 0, "%zu balls fit between the points of a lattice", holes);
}

static void
balls_of_the_stated_size (gsl_adq_workspace *w, size_t cases)
{
  size_t right = 0;
  for (size_t i = 0; i < cases; i++)
    {
      const size_t dim = 1 + i % 3;
      const double fraction = i % 2 == 0 ? 0.01 : pow (10, uniform (-3.3, -1));
      ball b = draw_ball (dim, fraction);
      b.background = i % 5 == 0 ? 0 : pow (10, uniform (-1, 1));
      b.wave = i % 7 < 3 ? b.background / 2 : 0;
      gsl_adq_domain *D
          = i % 4 == 1 ? cube_mesh (dim, 2) : gsl_adq_domain_alloc (dim);
      for (size_t k = 0; i % 4 != 1 && k < dim; k++)
        b.edge[k] = pow (10, uniform (-1, 1));
      if (i % 4 != 1)
        gsl_adq_domain_add_box (D, ZEROS, b.edge);
      if (i % 11 == 0)
        gsl_adq_domain_add_point (D, (const double[]){ 0.03, 0.05, 0.07 });
      gsl_adq_set_resolution (w, fraction);
      right += is_right (w, &b, D, pow (10, uniform (dim == 3 ? -5 : -8, -1)));
      gsl_adq_domain_free (D);
    }
  gsl_adq_set_resolution (w, 0.01);
  tap_ok (right == cases, "%zu of %zu balls of the stated size are right",
          right, cases);
}

static void
smaller_balls_among_zeros (gsl_adq_workspace *w, size_t cases)
{
  size_t right = 0;
  gsl_adq_domain *D = unit_cube (3);
  for (size_t i = 0; i < cases; i++)
    {
      ball b = draw_ball (3, ball_volume (3, i % 2 == 0 ? 0.1 : 0.04));
      right += is_right (w, &b, D, 1e-3);
    }
  tap_ok (right == cases, "%zu of %zu smaller balls among zeros are right",
          right, cases);
  tap_ok (is_right (
              w,
              &(ball){ { 0.73, 0.43, 0.27 }, 0.15, 1, 0, { 1, 1, 1 }, false },
              D, 1e-8),
          "a ball between both grids");
  gsl_adq_domain_free (D);
}

static double
strip (double x[], size_t dim, void *params)
{
  const double *p = params;
  (void)dim;
  return 0.1 + (fabs (x[0] + p[0] * x[1] - p[1]) < 0.05);
}

static void
strips (gsl_adq_workspace *w, size_t cases)
{
  size_t right = 0;
  for (size_t i = 0; i < cases; i++)
    {
      double y, p[] = { i == 0 ? 0.00595 : uniform (-0.1, 0.1),
                        i == 0 ? 0.435 : uniform (-0.8, 0.8) };
      right += gsl_adq_run_box (&(gsl_monte_function){ strip, 2, p }, 1,
                                (const double[]){ -1, -1 }, ONES, 0, 1e-5, w,
                                &y, nullptr)
                   == GSL_SUCCESS
               && fabs (y / 0.6 - 1) <= 1e-5;
    }
  tap_ok (right == cases, "%zu of %zu strips along an axis are right", right,
          cases);
}

static size_t
samples_at (gsl_adq_workspace *w, const gsl_adq_domain *D, double fraction)
{
  peak wide = { 1, 0.1, { 0 } };
  double y;
  gsl_adq_set_resolution (w, fraction);
  return gsl_adq_run_domain (
             &(gsl_monte_function){ peak_value, D->dim, &wide }, 1, D, 0, 1e-6,
             w, &y, nullptr)
                 == GSL_SUCCESS
             ? w->neval
             : 0;
}

static void
prices (gsl_adq_workspace *w)
{
  for (grid_kind kind = 0; kind < GRID_KINDS; kind++)
    {
      gsl_adq_domain *D
          = grid_of (kind, 3, kind == GRID_OF_SIMPLICES ? 6 : 10, 0, 1);
      const size_t without = samples_at (w, D, 0);
      tap_ok (without > 0 && samples_at (w, D, 0.01) == without,
              "a mesh of a thousand elements pays nothing");
      gsl_adq_domain_free (D);
    }
  for (size_t dim = 1; dim <= 3; dim++)
    {
      gsl_adq_domain *D = unit_cube (dim);
      const size_t without = samples_at (w, D, 0),
                   price = samples_at (w, D, 1e-3) - without;
      tap_ok (price > 500 && price < 1700,
              "a thousandth costs %zu samples in %zu-D", price, dim);
      gsl_adq_domain_free (D);
    }
}

/* Its many small elements must not hide that one holds nearly all.  */
static void
graded_mesh (gsl_adq_workspace *w, size_t cases)
{
  gsl_adq_domain *D = gsl_adq_domain_alloc (2);
  size_t right = 0;
  for (size_t i = 0; i < 200; i++)
    {
      const double lo = i == 0 ? 0 : 1 - 1e-4 * (double)(200 - i),
                   hi = 1 - 1e-4 * (double)(199 - i);
      gsl_adq_domain_add_multilinear (
          D, (const double[]){ lo, 0, hi, 0, lo, 1, hi, 1 });
    }
  for (size_t i = 0; i < cases; i++)
    {
      ball b = draw_ball (2, 0.0104);
      b.background = 1;
      b.centre[0] = uniform (0.1, 0.9);
      right += is_right (w, &b, D, 1e-4);
    }
  tap_ok (right == cases, "%zu of %zu balls on a graded mesh are right", right,
          cases);
  gsl_adq_domain_free (D);
}

static void
refusals (gsl_adq_workspace *w)
{
  static const double bad[] = { -0.1, 1.5, NAN, INFINITY };
  peak wide = { 1, 0.1, { 0 } };
  const gsl_monte_function f = { peak_value, 3, &wide };
  double y;
  for (size_t i = 0; i < COUNT (bad); i++)
    tap_status (gsl_adq_set_resolution (w, bad[i]), GSL_EINVAL, "fraction",
                "a resolution of %g", bad[i]);
  tap_status (gsl_adq_set_resolution (nullptr, 0.1), GSL_EINVAL, "workspace",
              "no workspace");
  gsl_adq_set_resolution (w, 1e-6);
  gsl_adq_set_max_evals (w, 100000);
  tap_status (gsl_adq_run_box (&f, 1, ZEROS, ONES, 0, 1e-3, w, &y, nullptr),
              GSL_EMAXITER, "cap", "a resolution that the cap cannot pay for");
  tap_ok (w->neval <= 100000, "and the cap is kept");
  gsl_adq_set_resolution (w, 1e-300);
  gsl_adq_set_max_evals (w, SIZE_MAX);
  tap_ok (gsl_adq_run_box (&f, 1, ZEROS, ONES, 0, 1e-3, w, &y, nullptr)
                  != GSL_SUCCESS
              && tap_take_errors () == 1 && w->neval < 100000,
          "one that nothing could pay for is refused at once");
}

typedef struct
{
  ball ball;
  double height, frequency[3];
} faint_ball;

static double
ball_on_waves (double x[], size_t dim, void *params)
{
  const faint_ball *f = params;
  double waves = 1;
  for (size_t k = 0; k < dim; k++)
    waves *= 1 + cos (f->frequency[k] * x[k]) / 2;
  return waves
         + f->height * (distance (x, f->ball.centre, dim) < f->ball.radius);
}

/* A grid that integrates the waves is too coarse to interpolate them.  A run
   that has noticed the ball may reach the cap.  */
static void
balls_on_waves (size_t cases)
{
  gsl_adq_workspace *w = gsl_adq_workspace_alloc (ROOMY_LIMIT);
  size_t missed = 0;
  gsl_adq_set_max_evals (w, 8000);
  for (size_t i = 0; i < cases; i++)
    {
      const size_t dim = 2 + i % 2;
      faint_ball f
          = { draw_ball (dim, 0.01), pow (10, uniform (-2, 0)), { 0 } };
      const double mass = 0.01 * f.height;
      double y, waves = 1;
      for (size_t k = 0; k < dim; k++)
        {
          f.frequency[k] = uniform (1, 15);
          waves *= 1 + sin (f.frequency[k]) / (2 * f.frequency[k]);
        }
      const int status = gsl_adq_run_box (
          &(gsl_monte_function){ ball_on_waves, dim, &f }, 1, ZEROS, ONES, 0,
          mass * pow (10, uniform (-3, -0.7)), w, &y, nullptr);
      missed += status == GSL_SUCCESS ? !(fabs (y - waves - mass) < mass / 2)
                                      : status != GSL_EMAXITER;
    }
  tap_take_errors ();
  tap_ok (missed == 0, "%zu of %zu faint balls on waves are missed", missed,
          cases);
  gsl_adq_workspace_free (w);
}

int
main (int argc, char *argv[])
{
  const size_t cases = argc > 1 ? strtoul (argv[1], nullptr, 10) : CASES;
  tap_start ();
  gsl_adq_workspace *w = gsl_adq_workspace_alloc (ROOMY_LIMIT);
  gsl_adq_set_max_evals (w, 20000000);
  lattices_cover (cases);
  balls_of_the_stated_size (w, cases);
  balls_on_waves (5 * cases);
  smaller_balls_among_zeros (w, cases / 2);
  strips (w, cases / 2);
  graded_mesh (w, cases / 4);
  prices (w);
  refusals (w);
  gsl_adq_workspace_free (w);
  return tap_done ();
}
