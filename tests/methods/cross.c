/* gsl_adq_cross.  */

#include "tests/support/exact.h"
#include "tests/support/families.h"
#include "tests/support/support.h"

static void
families (gsl_adq_workspace *w)
{
  for (const high_family *f = high_families; f < high_families + HIGH_FAMILIES;
       f++)
    {
      double worst = 0, y;
      for (size_t dim = 6; dim <= (f->epsrel < 1e-3 ? 10 : 6); dim += 4)
        {
          problem p = draw_problem (f->family, dim, 7);
          gsl_adq_domain *D = unit_cube (dim);
          const int status = gsl_adq_run_batch (
              &(gsl_adq_batch_function){ problem_batch, dim, 1, &p }, D, 0,
              f->epsrel, w, &y, nullptr);
          worst = worse (worst, status == GSL_SUCCESS && w->neval < 300000
                                    ? fabs (y / p.exact - 1) / f->epsrel
                                    : INFINITY);
          gsl_adq_domain_free (D);
        }
      tap_ok (worst <= 1, "%s: %.2g of the tolerance", f->family->name, worst);
    }
}

static double
sum_of (const double x[], size_t dim)
{
  double sum = 0;
  for (size_t k = 0; k < dim; k++)
    sum += x[k];
  return sum;
}

static double
decay (double x[], size_t dim, void *params)
{
  (void)params;
  return exp (-sum_of (x, dim));
}

static double
power_of_sum (double x[], size_t dim, void *params)
{
  return pow (1 + sum_of (x, dim), *(const double *)params);
}

static double
squared_sum (double x[], size_t dim, void *params)
{
  (void)params;
  return gsl_pow_2 (sum_of (x, dim));
}

static double
chained_normals (double x[], size_t dim, void *params)
{
  double sum = x[0] * x[0];
  (void)params;
  for (size_t k = 1; k < dim; k++)
    sum += gsl_pow_2 (x[k] - 0.4 * x[k - 1]);
  return exp (-sum);
}

/* Only the first axis and the last are coupled.  */
static double
far_coupling (double x[], size_t dim, void *params)
{
  (void)params;
  return cos (5 * (x[0] - x[dim - 1]));
}

static double
one_plus_peak (double x[], size_t dim, void *params)
{
  return 1 + peak_value (x, dim, params);
}

static double
face_power (double x[], size_t dim, void *params)
{
  return pow (x[dim / 2], *(const double *)params);
}

static double
odd (double x[], size_t dim, void *params)
{
  (void)params;
  return sum_of (x, dim) - 0.499 * (double)dim;
}

static double
half_defined (double x[], size_t dim, void *params)
{
  (void)params;
  return sqrt (x[dim - 1] - 0.1);
}

static int
ordered (size_t k, const double x[], double *lower, double *upper,
         void *params)
{
  (void)params;
  *lower = 0;
  *upper = k == 0 ? 1 : x[k - 1];
  return 0;
}

/* Frees D.  */
static void
check (const char *name, gsl_monte_function f, gsl_adq_domain *D,
       double epsrel, double exact, gsl_adq_workspace *w)
{
  double y, error;
  const int status = gsl_adq_run_domain (&f, 1, D, 0, epsrel, w, &y, &error);
  tap_ok (status == GSL_SUCCESS && error <= epsrel * fabs (y)
              && fabs (y - exact) <= epsrel * fabs (exact),
          "%s: status %d, off by %.1g, in %zu samples", name, status,
          fabs (y / exact - 1), w->neval);
  gsl_adq_domain_free (D);
}

static gsl_adq_domain *
cube_from (size_t dim, double lo, double hi)
{
  double xl[GSL_ADQ_MAX_DIM], xu[GSL_ADQ_MAX_DIM];
  for (size_t k = 0; k < dim; k++)
    {
      xl[k] = lo;
      xu[k] = hi;
    }
  gsl_adq_domain *D = gsl_adq_domain_alloc (dim);
  gsl_adq_domain_add_box (D, xl, xu);
  return D;
}

static void
domains (gsl_adq_workspace *w)
{
  double rows[8 * 7] = { 0 };
  for (size_t k = 0; k < 7; k++)
    rows[7 * (k + 1) + k] = 1;
  check ("an interval", (gsl_monte_function){ decay, 1, nullptr },
         unit_cube (1), 1e-12, 1 - 1 / M_E, w);
  check ("seven reversed axes", (gsl_monte_function){ decay, 7, nullptr },
         cube_from (7, 1, 0), 1e-10, -gsl_pow_7 (1 - 1 / M_E), w);
  check ("an orthant", (gsl_monte_function){ decay, 10, nullptr },
         cube_from (10, 0, INFINITY), 1e-8, 1, w);
  check ("a power's tail",
         (gsl_monte_function){ power_of_sum, 6, &(double){ -10 } },
         cube_from (6, 0, INFINITY), 1e-4, 6.0 / 362880, w);
  check ("chained normals on all space",
         (gsl_monte_function){ chained_normals, 8, nullptr },
         cube_from (8, -INFINITY, INFINITY), 1e-6, gsl_pow_4 (M_PI), w);
  check ("a far coupling", (gsl_monte_function){ far_coupling, 10, nullptr },
         unit_cube (10), 1e-9, 2 * (1 - cos (5)) / 25, w);
  gsl_adq_domain *D = gsl_adq_domain_alloc (7);
  gsl_adq_domain_add_simplex (D, rows);
  check ("a simplex", (gsl_monte_function){ squared_sum, 7, nullptr }, D, 1e-9,
         1.0 / 720 / 9, w);
  gsl_adq_domain_add_parallelepiped (D = gsl_adq_domain_alloc (7), rows);
  check ("a parallelepiped", (gsl_monte_function){ squared_sum, 7, nullptr },
         D, 1e-9, 12.25 + 7.0 / 12, w);
  gsl_adq_domain_add_region (D = gsl_adq_domain_alloc (6),
                             &(gsl_adq_limits){ ordered, nullptr });
  check ("a region", (gsl_monte_function){ squared_sum, 6, nullptr }, D, 1e-8,
         9.5 / 720, w);
  check ("multilinear elements", (gsl_monte_function){ decay, 3, nullptr },
         grid_of (GRID_OF_MULTILINEAR, 3, 2, 0, 1), 1e-8,
         gsl_pow_3 (1 - 1 / M_E), w);
  check ("elements that cancel", (gsl_monte_function){ odd, 5, nullptr },
         cube_mesh (5, 2), 1e-8, 0.005, w);
}

static void
needles (gsl_adq_workspace *w)
{
  peak p = { 1e20, 1e5, { 0.3, 0.4, 0.8, 0.1, 0.5, 0.7, 0.2, 0.6 } };
  gsl_adq_domain *D = unit_cube (8);
  gsl_adq_domain_add_point (D, p.centre);
  check ("a needle at a known point, on a background",
         (gsl_monte_function){ one_plus_peak, 8, &p }, D, 1e-7,
         1 + gsl_pow_4 (M_PI), w);
  p.sharpness = 1e4;
  check ("one that nearly always underflows",
         (gsl_monte_function){ peak_value, 8, &p }, unit_cube (8), 1e-7,
         1e4 * gsl_pow_4 (M_PI), w);
  p.height = 0;
  check ("nothing", (gsl_monte_function){ peak_value, 8, &p }, unit_cube (8),
         1e-7, 0, w);
  tap_ok (w->neval > 100000, "is searched for before it is reported");
}

static int
stop_at_once (const gsl_adq_progress *progress, void *params)
{
  *(size_t *)params = progress->neval;
  return 9;
}

static void
sets_and_threads (gsl_adq_workspace *w)
{
  peak cusp = { 1, 5, { 0.3, 0.4, 0.8, 0.1, 0.5, 0.7 } };
  const gsl_monte_function f[]
      = { { cusp_value, 6, &cusp }, { decay, 6, nullptr } };
  double y[2][4];
  size_t seen = 0;
  for (size_t i = 0; i < 2; i++)
    {
      gsl_adq_set_threads (w, 3 - 2 * i);
      gsl_adq_run_box (f, 2, ZEROS, ONES, 0, 1e-5, w, y[i], y[i] + 2);
    }
  const double exact
      = exact_radial (RADIAL_EXPONENTIAL, 5, 6, ONES, cusp.centre);
  tap_ok (fabs (y[0][0] / exact - 1) <= 1e-5
              && fabs (y[0][1] / gsl_pow_6 (1 - 1 / M_E) - 1) <= 1e-5,
          "a set of functions");
  tap_ok (same_bits (y[0], y[1], 4), "threads change no bit");
  tap_status (gsl_adq_rule_alloc (w) == nullptr ? GSL_EINVAL : 0, GSL_EINVAL,
              "no rule", "there is no rule");
  gsl_adq_set_max_evals (w, 20000);
  tap_status (gsl_adq_run_box (f, 1, ZEROS, ONES, 0, 1e-11, w, y[0], y[1]),
              GSL_EMAXITER, "cap", "the cap");
  tap_ok (w->neval <= 20000 && fabs (y[0][0] - exact) <= y[1][0]
              && y[1][0] < 0.1 * exact,
          "is kept, with a usable result");
  gsl_adq_set_method (w, gsl_adq_hp);
  tap_status (gsl_adq_run_box (f, 1, ZEROS, ONES, 0, 1e-11, w, y[0], nullptr),
              GSL_EMAXITER, "gsl_adq_cross", "hp names this method");
  gsl_adq_set_method (w, gsl_adq_cross);
  gsl_adq_set_max_evals (w, 0);
  gsl_adq_set_progress (w, stop_at_once, &seen);
  tap_status (gsl_adq_run_box (f, 2, ZEROS, ONES, 0, 1e-5, w, y[0], nullptr),
              9, nullptr, "progress stops the run");
  tap_ok (seen == w->neval && seen > 0, "at once");
  gsl_adq_set_progress (w, nullptr, nullptr);
}

static void
failures (gsl_adq_workspace *w)
{
  double y;
  tap_status (
      gsl_adq_run_box (&(gsl_monte_function){ half_defined, 6, nullptr }, 1,
                       ZEROS, ONES, 0, 1e-4, w, &y, nullptr),
      GSL_EBADFUNC, "NaN", "NaN on a slab");
  tap_status (
      gsl_adq_run_box (&(gsl_monte_function){ face_power, 6, &(double){ -1 } },
                       1, ZEROS, ONES, 0, 1e-2, w, &y, nullptr),
      GSL_EDIVERGE, "diverge", "1/x");
  tap_status (gsl_adq_run_box (
                  &(gsl_monte_function){ face_power, 6, &(double){ -0.95 } },
                  1, ZEROS, ONES, 0, 1e-6, w, &y, nullptr),
              GSL_ESING, "singular", "a face too singular to follow");
  tap_status (gsl_adq_run_box (&(gsl_monte_function){ odd, 6, nullptr }, 1,
                               ZEROS, ONES, 0, 2e-14, w, &y, nullptr),
              GSL_EROUND, "round-off", "a tolerance below round-off");
  gsl_adq_domain *D = unit_cube (2);
  const gsl_monte_function f = { decay, 2, nullptr };
  gsl_adq_domain_add_level_set (D, &f, 0.5, GSL_ADQ_BELOW);
  tap_status (gsl_adq_run_domain (&f, 1, D, 0, 1e-4, w, &y, nullptr),
              GSL_EINVAL, "level sets", "a level set");
  gsl_adq_domain_free (D);
}

int
main (void)
{
  tap_start ();
  gsl_adq_workspace *w = gsl_adq_workspace_alloc (1000);
  gsl_adq_set_method (w, gsl_adq_cross);
  families (w);
  domains (w);
  needles (w);
  sets_and_threads (w);
  failures (w);
  gsl_adq_workspace_free (w);
  return tap_done ();
}
