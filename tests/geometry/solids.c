/* Sets that are nodal, noisy or kinked: seeded ones, and particular ones that
   are easily lost or given up on.  */

#include "tests/support/solids.h"
#include "tests/support/balls.h"

#include <gsl/gsl_sf_legendre.h>

enum
{
  SEEDS = 60,
  BALLS = 50,
  TORUS_GRID = 32,
  TORUS_STRIDE = 23, /* one in so many cut cells is checked */
  TORUS_DEGREE = 6,
  TERMS = TORUS_DEGREE + 1,
  MOMENTS = TERMS * TERMS * TERMS
};

static constexpr double TOLERANCE = 1e-6;
static constexpr double TORUS_TOLERANCE = 1e-9;
static constexpr double REACH = 1.1;

static double
one (double x[], size_t dim, void *params)
{
  (void)x, (void)dim, (void)params;
  return 1;
}

static void
check_case (solid_case c, gsl_adq_workspace *w, const char *name)
{
  const solid_outcome o = solid_run (&c, w);
  if (tap_ok (solid_is_right (&o), "%s", name))
    return;
  printf ("# ");
  solid_describe (&c, stdout);
  printf (": status %d, misses %.2g and %.2g\n", o.status, o.miss[0],
          o.miss[1]);
}

static void
seeded_sets (gsl_adq_workspace *w)
{
  for (unsigned long seed = 0; seed < SEEDS; seed++)
    {
      char name[32];
      snprintf (name, sizeof name, "seed %lu", seed);
      check_case (solid_draw (seed), w, name);
    }
}

static void
lost_planes (gsl_adq_workspace *w)
{
  solid_case c = { .kind = FACE_LINEAR,
                   .cuts = 4,
                   .is_surface = true,
                   .normal = { 1 },
                   .level = 0.5,
                   .epsrel = TOLERANCE };
  for (c.dim = 2; c.dim <= 3; c.dim++)
    {
      c.grid = GRID_OF_BOXES;
      c.offset[0] = 2.219e-15;
      check_case (c, w, "a plane just off the faces of boxes");
      c.grid = GRID_OF_SIMPLICES;
      c.offset[0] = 2.374e-14;
      check_case (c, w, "a plane just off the faces of simplices");
    }
  c.dim = 2;
  c.cuts = 8;
  c.offset[0] = 1e-14;
  c.kind = NOISY_NODAL;
  check_case (c, w, "a noisy line, as nodal values");
  c.kind = NOISY_BATCH;
  check_case (c, w, "a noisy line, as a callback");
}

static void
kinked_shapes (gsl_adq_workspace *w)
{
  solid_case c = { .kind = ALIGNED_BOX,
                   .dim = 2,
                   .cuts = 8,
                   .grid = GRID_OF_SIMPLICES,
                   .is_surface = true,
                   .axis = NO_AXIS,
                   .centre = { 0.5, 0.5, 0.5 },
                   .turn = { { 1 }, { 0, 1 }, { 0, 0, 1 } },
                   .half = { 0.25, 0.25 },
                   .epsrel = TOLERANCE };
  check_case (c, w, "a square's outline along the edges of triangles");
  c.kind = DRILLED_BOX;
  c.dim = 3;
  c.grid = GRID_OF_BOXES;
  c.is_surface = false;
  c.half[0] = c.half[1] = c.half[2] = 0.3;
  c.radius[0] = 0.17;
  check_case (c, w, "a box less a cylinder, as one phi");
  c.kind = THIN_SHELL;
  c.cuts = 6;
  c.radius[0] = 0.35;
  c.radius[1] = 0.005;
  check_case (c, w, "a thin shell, as one phi");
}

/* The worse of the result's and the rule's relative errors; NaN unless the
   run succeeds.  Frees D.  */
static double
error_of (gsl_adq_domain *D, size_t dim, double exact, double epsrel,
          gsl_adq_workspace *w)
{
  double y;
  const int status
      = gsl_adq_run_domain (&(gsl_monte_function){ one, dim, nullptr }, 1, D,
                            0, epsrel, w, &y, nullptr);
  gsl_adq_domain_free (D);
  if (status == GSL_SUCCESS)
    return worse (fabs (y / exact - 1), fabs (covered_volume (w) / exact - 1));
  printf ("# %s\n", tap_last_reason ());
  return NAN;
}

static gsl_adq_domain *
cut_by (gsl_adq_domain *D, gsl_monte_function phi, gsl_adq_part part)
{
  gsl_adq_domain_add_level_set (D, &phi, 0, part);
  return D;
}

static const ball HALVED = { { -0.0185, -0.001, 0.0077 }, 0.5795 };

static double
halving_plane (double x[], size_t dim, void *params)
{
  (void)dim, (void)params;
  return -(x[2] - HALVED.centre[2]) - (x[0] - HALVED.centre[0]) / 2;
}

static double
half_ball (double x[], size_t dim, void *params)
{
  return fmax (ball_phi (x, dim, params), halving_plane (x, dim, nullptr));
}

static void
half_balls (gsl_adq_workspace *w)
{
  constexpr double epsrel = 1e-5;
  const double exact = 2 * M_PI * gsl_pow_3 (HALVED.radius) / 3;
  for (size_t is_one = 0; is_one < 2; is_one++)
    {
      gsl_adq_domain *D
          = cut_by (grid_of (GRID_OF_BOXES, 3, 1, -REACH, REACH),
                    (gsl_monte_function){ is_one ? half_ball : ball_phi, 3,
                                          (void *)&HALVED },
                    GSL_ADQ_BELOW);
      if (!is_one)
        cut_by (D, (gsl_monte_function){ halving_plane, 3, nullptr },
                GSL_ADQ_BELOW);
      tap_near (error_of (D, 3, exact, epsrel, w), 0, epsrel,
                "half a ball in one box, as %s", is_one ? "one phi" : "two");
    }
}

static double
nearest_ball (double x[], size_t dim, void *params)
{
  balls *b = params;
  double least = INFINITY;
  for (size_t i = 0; i < b->count; i++)
    least = fmin (least, ball_phi (x, dim, &b->at[i]));
  return least;
}

static void
many_balls (gsl_adq_workspace *w)
{
  constexpr double loose = 1e-3;
  balls b = balls_draw (BALLS, 0);
  const double exact = balls_measure (&b, false);
  gsl_adq_domain *D = cube_mesh (3, 8);
  balls_cut (&b, D, GSL_ADQ_BELOW);
  tap_near (error_of (D, 3, exact, TOLERANCE, w), 0, TOLERANCE,
            "a union of balls, as a solid");
  D = cut_by (cube_mesh (3, 8), (gsl_monte_function){ nearest_ball, 3, &b },
              GSL_ADQ_BELOW);
  tap_near (error_of (D, 3, exact, loose, w), 0, loose,
            "a union of balls, as one phi");
}

static double
deltoid (double x[], size_t dim, void *params)
{
  const double square = x[0] * x[0] + x[1] * x[1];
  (void)dim, (void)params;
  return square * square + 18 * square
         - 8 * x[0] * (x[0] * x[0] - 3 * x[1] * x[1]) - 27;
}

static gsl_adq_domain *
deltoid_grid (gsl_adq_part part)
{
  return cut_by (grid_of (GRID_OF_BOXES, 2, 8, -3.1, 3.3),
                 (gsl_monte_function){ deltoid, 2, nullptr }, part);
}

/* Rounding in phi hides about 1e-5 of the length at each cusp, so that run may
   fall short if its error says so.  */
static void
cusps (gsl_adq_workspace *w)
{
  constexpr double length = 16;
  tap_near (error_of (deltoid_grid (GSL_ADQ_BELOW), 2, 2 * M_PI, TOLERANCE, w),
            0, TOLERANCE, "the deltoid's area");
  tap_ok (w->size < 1000, "takes few cells, on either side of its ridges");
  gsl_adq_domain *D = deltoid_grid (GSL_ADQ_ON);
  double y, error;
  const int status
      = gsl_adq_run_domain (&(gsl_monte_function){ one, 2, nullptr }, 1, D, 0,
                            TOLERANCE, w, &y, &error);
  tap_near (y, length, 1e-5 * length, "its length, as far as doubles show it");
  tap_near (y, length, status == GSL_SUCCESS ? TOLERANCE * length : error,
            "with an honest error");
  gsl_adq_domain_free (D);
}

static double
torus (double x[], size_t dim, void *params)
{
  (void)dim, (void)params;
  return gsl_pow_2 (distance (x, ZEROS, 2) - 0.7) + x[2] * x[2] - 0.09;
}

/* The Legendre moments of a rule for the torus's part of the box from LO to
   HI, which is given as CUTS^3 elements.  Returns the run's status.  */
static int
torus_moments (const double lo[3], const double hi[3], size_t cuts,
               gsl_adq_part part, double epsrel, gsl_adq_workspace *w,
               double sums[MOMENTS])
{
  gsl_adq_domain *D = gsl_adq_domain_alloc (3);
  for (size_t e = 0; e < cuts * cuts * cuts; e++)
    {
      double v[3 * MOST_CORNERS];
      grid_element (GRID_OF_BOXES, 3, cuts, e, v);
      for (size_t i = 0; i < COUNT (v); i++)
        v[i] = (1 - v[i]) * lo[i % 3] + v[i] * hi[i % 3];
      gsl_adq_domain_add_box (D, v, v + COUNT (v) - 3);
    }
  cut_by (D, (gsl_monte_function){ torus, 3, nullptr }, part);
  double y;
  const int status
      = gsl_adq_run_domain (&(gsl_monte_function){ one, 3, nullptr }, 1, D, 0,
                            epsrel, w, &y, nullptr);
  gsl_adq_rule *r = gsl_adq_rule_alloc (w);
  for (size_t i = 0; i < gsl_adq_rule_size (r); i++)
    {
      double p[3][TERMS], *sum = sums;
      for (size_t k = 0; k < 3; k++)
        gsl_sf_legendre_Pl_array (
            TORUS_DEGREE,
            fmax (-1, fmin (1, 2 * (gsl_adq_rule_nodes (r)[3 * i + k] - lo[k])
                                       / (hi[k] - lo[k])
                                   - 1)),
            p[k]);
      for (size_t a = 0; a < TERMS; a++)
        for (size_t b = 0; b < TERMS; b++)
          {
            const double factor
                = gsl_adq_rule_weights (r)[i] * p[0][a] * p[1][b];
            for (size_t c = 0; c < TERMS; c++)
              *sum++ += factor * p[2][c];
          }
    }
  gsl_adq_rule_free (r);
  gsl_adq_domain_free (D);
  return status;
}

/* Against the eighths of each cell, at a tolerance 30 times finer.  */
static void
high_degree (gsl_adq_part part, size_t first, gsl_adq_workspace *w)
{
  double worst = 0;
  size_t cut_cells = first;
  for (size_t e = 0; e < (size_t)TORUS_GRID * TORUS_GRID * TORUS_GRID; e++)
    {
      double v[3 * MOST_CORNERS], *hi = v + COUNT (v) - 3;
      size_t below = 0;
      grid_element (GRID_OF_BOXES, 3, TORUS_GRID, e, v);
      for (size_t i = 0; i < COUNT (v); i++)
        v[i] = REACH * (2 * v[i] - 1);
      for (size_t i = 0; i < MOST_CORNERS; i++)
        below += torus (v + 3 * i, 3, nullptr) < 0;
      if (below % MOST_CORNERS == 0 || cut_cells++ % TORUS_STRIDE != 0)
        continue;
      double got[MOMENTS] = {}, wanted[MOMENTS] = {};
      if (torus_moments (v, hi, 1, part, TORUS_TOLERANCE, w, got)
              != GSL_SUCCESS
          || torus_moments (v, hi, 2, part, TORUS_TOLERANCE / 30, w, wanted)
                 != GSL_SUCCESS)
        worst = INFINITY;
      for (size_t i = 0; i < MOMENTS; i++)
        worst = worse (worst, fabs (got[i] - wanted[i]) / wanted[0]);
    }
  tap_near (worst, 0, TORUS_TOLERANCE, "moments of degree 6 %s a torus",
            part == GSL_ADQ_ON ? "on" : "in");
}

int
main (void)
{
  tap_start ();
  gsl_adq_workspace *w = gsl_adq_workspace_alloc (SOLID_LIMIT);
  seeded_sets (w);
  w->limit = ROOMY_LIMIT;
  gsl_adq_set_degree (w, TORUS_DEGREE);
  high_degree (GSL_ADQ_BELOW, 0, w);
  high_degree (GSL_ADQ_ON, TORUS_STRIDE / 2, w);
  gsl_adq_set_degree (w, 2);
  half_balls (w);
  gsl_adq_set_scope (w, GSL_ADQ_EACH_ELEMENT);
  lost_planes (w);
  cusps (w);
  kinked_shapes (w);
  many_balls (w);
  gsl_adq_workspace_free (w);
  return tap_done ();
}
