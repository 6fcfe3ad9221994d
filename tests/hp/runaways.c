/* Integrands on which a search or a chain of charts could run away.  Each must
   be right within a cap on its samples.  */

#include "tests/support/support.h"
#include "tests/support/users.h"
#include <gsl/gsl_integration.h>

static void
expect (const char *name, const gsl_monte_function f[], size_t nf,
        gsl_adq_domain *D, double epsrel, const double exact[], size_t most)
{
  gsl_adq_workspace *w = gsl_adq_workspace_alloc (10000);
  double y[USER_MAX_FUNCTIONS], miss = 0;
  gsl_adq_set_max_evals (w, most);
  const int status = gsl_adq_run_domain (f, nf, D, 0, epsrel, w, y, nullptr);
  for (size_t j = 0; j < nf; j++)
    miss = worse (miss, fabs (y[j] / exact[j] - 1) / epsrel);
  tap_ok (status == GSL_SUCCESS && miss <= 1,
          "%s: within %.2g of the tolerance, in %zu samples", name, miss,
          w->neval);
  gsl_adq_workspace_free (w);
  gsl_adq_domain_free (D);
}

static void
expect_one (const char *name, gsl_monte_function f, gsl_adq_domain *D,
            double epsrel, double exact, size_t most)
{
  expect (name, &f, 1, D, epsrel, &exact, most);
}

static gsl_adq_domain *
box_of (size_t dim, const double lower[], const double upper[])
{
  gsl_adq_domain *D = gsl_adq_domain_alloc (dim);
  gsl_adq_domain_add_box (D, lower, upper);
  return D;
}

static double
user_value (double x[], size_t dim, void *params)
{
  double value;
  (void)dim;
  user_problem_values (params, x, &value);
  return value;
}

/* Frees P.  */
static void
expect_problem (user_problem *p, double epsrel, size_t most)
{
  user_problem *member[USER_MAX_FUNCTIONS] = { nullptr };
  gsl_monte_function f[USER_MAX_FUNCTIONS];
  for (size_t j = 0; j < p->nf; j++)
    {
      member[j] = user_problem_member (p, j);
      f[j] = (gsl_monte_function){ user_value, p->dim, member[j] };
    }
  expect (p->name, f, p->nf, box_of (p->dim, p->lower, p->upper), epsrel,
          p->exact, most);
  for (size_t j = 0; j < p->nf; j++)
    free (member[j]);
  free (p);
}

/* The first problem of that kind with these sizes.  */
static void
expect_kind (const char *kind, size_t dim, size_t nf, double epsrel,
             size_t most)
{
  user_problem *p = nullptr;
  for (unsigned long seed = 0; p == nullptr || p->dim != dim || p->nf != nf;
       seed++)
    {
      free (p);
      p = user_problem_make (seed, user_kind_named (kind));
    }
  expect_problem (p, epsrel, most);
}

/* Its rows have the determinant 47.952.  */
static double
octahedron (double x[], size_t dim, void *params)
{
  static const double A[3][3]
      = { { 3.6, 0.9, -0.6 }, { 0, 3.7, 1.1 }, { 0, 0, 3.6 } },
      CENTRE[3] = { 0.48, 0.53, 0.51 },
      TURN[3][3] = { { 2, -1, 2 }, { 2, 2, -1 }, { -1, 2, 2 } };
  double sum = 0;
  (void)dim, (void)params;
  for (size_t row = 0; row < 3; row++)
    {
      double product = 0;
      for (size_t a = 0; a < 3; a++)
        for (size_t k = 0; k < 3; k++)
          product += A[row][a] * TURN[a][k] / 3 * (x[k] - CENTRE[k]);
      sum += fabs (product);
    }
  return sum < 1;
}

static double
disc (double x[], size_t dim, void *params)
{
  (void)dim, (void)params;
  return hypot (x[0] - 0.5, x[1] - 0.5) < 0.4;
}

/* The fainter jump is in pieces whose samples are dear to place.  */
static double
two_discs (double x[], size_t dim, void *params)
{
  (void)dim, (void)params;
  return (hypot (x[0] - 0.2634, x[1] - 0.6398) < 0.238)
         + 1e-3 * (hypot (x[0] - 0.5134, x[1] - 0.4035) < 0.328);
}

static double
later_of_two (double x[], size_t dim, void *params)
{
  (void)dim, (void)params;
  return fmax (x[0], x[1]) * exp (-x[0] - x[1]);
}

/* Oxygen has eight electrons, and each hydrogen one.  */
static double
water (double x[], size_t dim, void *params)
{
  const double (*nucleus)[3] = params;
  double density = 0;
  for (size_t i = 0; i < 3; i++)
    {
      const double zeta = i == 0 ? 2.2 : 1;
      density += (i == 0 ? 8 : 1) * gsl_pow_3 (zeta) / M_PI
                 * exp (-2 * zeta * distance (x, nucleus[i], dim));
    }
  return density;
}

static void
expect_water (const double shift[3])
{
  double nucleus[3][3]
      = { { 0, 0, 0 }, { 1.43, 1.11, 0 }, { -1.43, 1.11, 0 } };
  gsl_adq_domain *D = box_of (3, (double[]){ -INFINITY, -INFINITY, -INFINITY },
                              (double[]){ INFINITY, INFINITY, INFINITY });
  for (size_t i = 0; i < 3; i++)
    {
      for (size_t k = 0; k < 3; k++)
        nucleus[i][k] += shift[k];
      gsl_adq_domain_add_point (D, nucleus[i]);
    }
  expect_one (shift[0] == 0 ? "water" : "water far from the origin",
              (gsl_monte_function){ water, 3, nucleus }, D, 1e-6, 10, 500000);
}

/* A radial function g has the integral of G (r) / r^2 times x . n round the
   square, where G' = r g.  */
static double
over_square (double (*primitive) (double), const double centre[2])
{
  gsl_integration_glfixed_table *table
      = gsl_integration_glfixed_table_alloc (512);
  double sum = 0;
  for (size_t side = 0; side < 4; side++)
    for (size_t i = 0; i < table->n; i++)
      {
        const double height
            = side % 2 ? 1 - centre[side / 2] : centre[side / 2];
        double t, weight;
        gsl_integration_glfixed_point (0, 1, i, &t, &weight, table);
        const double r = hypot (height, t - centre[1 - side / 2]);
        sum += weight * primitive (r) * height / (r * r);
      }
  gsl_integration_glfixed_table_free (table);
  return sum;
}

static double
bump_primitive (double r)
{
  return 0.4 * (hypot (r, 0.033) - 0.033);
}

static double
wave_primitive (double r)
{
  return sin (23 * r) / 23;
}

/* PARAMS is the two centres, and then the pole's strength.  */
static double
bump_and_pole (double x[], size_t dim, void *params)
{
  const double *c = params, r = distance (x, c + 2, dim);
  return 0.4 / hypot (distance (x, c, dim), 0.033) + c[4] * cos (23 * r) / r;
}

static void
expect_bumps_and_poles (void)
{
  for (size_t trial = 0; trial < 12; trial++)
    {
      double c[5];
      for (size_t k = 0; k < 4; k++)
        c[k] = uniform (0.1, 0.9);
      c[4] = pow (10, uniform (-4, -1));
      expect_one ("a bump and a weak pole",
                  (gsl_monte_function){ bump_and_pole, 2, c }, unit_cube (2),
                  1e-9,
                  over_square (bump_primitive, c)
                      + c[4] * over_square (wave_primitive, c + 2),
                  150000);
    }
}

int
main (void)
{
  tap_start ();

  expect_kind ("nearest-squared", 2, 1, 1e-4, 30000);
  expect_kind ("triangle-set", 2, 10, 1e-3, 300000);
  /* The first step along its first front turns a corner.  */
  expect_problem (user_problem_make (395, user_kind_named ("triangle-set")),
                  1e-5, 100000);
  expect_kind ("linear-table", 3, 1, 1e-3, 100000);
  /* Their knots must be found a line at a time.  */
  expect_problem (user_problem_make (1074, user_kind_named ("cubic-table")),
                  1e-8, 200000);
  expect_problem (user_problem_make (52, user_kind_named ("tensor-spline")),
                  1e-4, 600000);
  expect_one ("two discs that overlap",
              (gsl_monte_function){ two_discs, 2, nullptr }, unit_cube (2),
              1e-5, M_PI * (0.238 * 0.238 + 1e-3 * 0.328 * 0.328), 60000);
  expect_one ("an octahedron", (gsl_monte_function){ octahedron, 3, nullptr },
              unit_cube (3), 1e-4, 4 / (3 * 47.952), 100000);
  expect_one ("a disc on a mesh", (gsl_monte_function){ disc, 2, nullptr },
              cube_mesh (2, 100), 1e-6, 0.16 * M_PI, 5000000);
  expect_one ("max (x, y) on a quadrant",
              (gsl_monte_function){ later_of_two, 2, nullptr },
              box_of (2, ZEROS, (double[]){ INFINITY, INFINITY }), 1e-5, 1.5,
              100000);
  expect_water (ZEROS);
  expect_water ((double[]){ 30, 20, -25 });
  expect_bumps_and_poles ();
  return tap_done ();
}
