/* Limits that depend on the earlier coordinates.  */

#include "tests/support/support.h"

typedef struct
{
  const char *name;
  size_t dim;
  void (*limits) (size_t k, const double x[], double *lower, double *upper);
  double (*f) (double x[], size_t dim, void *params);
  double exact;
} problem;

static void
ball (size_t k, const double x[], double *lower, double *upper)
{
  double rest = 1;
  for (size_t i = 0; i < k; i++)
    rest -= x[i] * x[i];
  *lower = -(*upper = sqrt (rest));
}

static void
ordered (size_t k, const double x[], double *lower, double *upper)
{
  *lower = 0;
  *upper = k == 0 ? 1 : x[k - 1];
}

static void
ordered_tail (size_t k, const double x[], double *lower, double *upper)
{
  *lower = k == 0 ? 0 : x[k - 1];
  *upper = INFINITY;
}

static void
below_diagonal (size_t k, const double x[], double *lower, double *upper)
{
  *lower = -INFINITY;
  *upper = k == 0 ? INFINITY : x[0];
}

static void
bow_tie (size_t k, const double x[], double *lower, double *upper)
{
  *lower = k == 0 ? -1 : 0;
  *upper = k == 0 ? 2 : x[0];
}

static void
backwards (size_t k, const double x[], double *lower, double *upper)
{
  *lower = k == 0 ? 1 : INFINITY;
  *upper = k == 0 ? 0 : x[0];
}

static void
partly_infinite (size_t k, const double x[], double *lower, double *upper)
{
  *lower = 0;
  *upper = k == 0 || x[0] < 0.6 ? 1 : INFINITY;
}

static void
partly_empty (size_t k, const double x[], double *lower, double *upper)
{
  *lower = k == 0 ? -1 : 0;
  *upper = k == 0 ? 1 : fmax (0, x[0] - 0.3);
}

static void
hyperbola (size_t k, const double x[], double *lower, double *upper)
{
  *lower = 0;
  *upper = k == 0 ? 1 : 1 / sqrt (x[0]);
}

static void
too_wide (size_t k, const double x[], double *lower, double *upper)
{
  ball (k, x, lower, upper);
  *upper = k == 0 ? 1.1 : *upper;
}

static double
one (double x[], size_t dim, void *params)
{
  (void)x, (void)dim, (void)params;
  return 1;
}

static double
decay (double x[], size_t dim, void *params)
{
  (void)params;
  return exp (-x[dim - 1]);
}

static double
gaussian (double x[], size_t dim, void *params)
{
  (void)params;
  return exp (-gsl_pow_2 (distance (x, ZEROS, dim)));
}

static double
inverse_root (double x[], size_t dim, void *params)
{
  (void)params;
  return 1 / sqrt (1 - gsl_pow_2 (distance (x, ZEROS, dim)));
}

static double
abel (double x[], size_t dim, void *params)
{
  (void)dim, (void)params;
  return 1 / sqrt (x[0] - x[1]);
}

static double
pole (double x[], size_t dim, void *params)
{
  return 1 / distance (x, params, dim);
}

static double
second_coordinate (double x[], size_t dim, void *params)
{
  (void)dim, (void)params;
  return x[1];
}

static int
ask (size_t k, const double x[], double *lower, double *upper, void *params)
{
  ((const problem *)params)->limits (k, x, lower, upper);
  return 0;
}

static gsl_adq_domain *
region_of (const problem *p)
{
  gsl_adq_domain *D = gsl_adq_domain_alloc (p->dim);
  gsl_adq_domain_add_region (D, &(gsl_adq_limits){ ask, (void *)p });
  return D;
}

/* Frees D.  */
static void
check (const problem *p, gsl_adq_domain *D, void *params, gsl_adq_workspace *w)
{
  const gsl_monte_function f = { p->f, p->dim, params };
  /* 1 - r^2 has lost its last digits where it matters most.  */
  const double epsrel = p->dim > 3             ? 1e-6
                        : p->f == inverse_root ? 1e-8
                                               : 1e-10;
  double y[2] = { NAN, NAN };
  const int status = gsl_adq_run_domain (&f, 1, D, 0, epsrel, w, y, nullptr);
  gsl_adq_domain_free (D);
  gsl_adq_rule *r = gsl_adq_rule_alloc (w);
  gsl_adq_rule_apply (r, &f, 1, y + 1);
  const double miss
      = worse (fabs (y[0] / p->exact - 1), fabs (y[1] / p->exact - 1));
  tap_ok (status == GSL_SUCCESS && miss <= epsrel,
          "%s: status %d, off by %.1g, in %zu samples", p->name, status, miss,
          w->neval);
  gsl_adq_rule_free (r);
}

static const problem BALL = { "a ball", 3, ball, one, 4 * M_PI / 3 };

typedef struct
{
  size_t axis, calls;
  double x[3];
  gsl_integration_workspace *w[3];
} nest;

static double
nested_ball (double t, void *params)
{
  nest *n = params;
  double lower, upper, y = 1, error;
  if (n->axis > 0)
    n->x[n->axis - 1] = t;
  n->calls += n->axis == 3;
  if (n->axis == 3)
    return y;
  ball (n->axis, n->x, &lower, &upper);
  gsl_integration_workspace *w = n->w[n->axis++];
  gsl_integration_qags (&(gsl_function){ nested_ball, n }, lower, upper, 0,
                        1e-10, 1000, w, &y, &error);
  n->axis--;
  return y;
}

static void
beside_nested_qags (gsl_adq_workspace *w)
{
  nest n = { 0 };
  for (size_t k = 0; k < 3; k++)
    n.w[k] = gsl_integration_workspace_alloc (1000);
  const double y = nested_ball (0, &n);
  check (&BALL, region_of (&BALL), nullptr, w);
  tap_ok (fabs (y / BALL.exact - 1) < 1e-10 && 10 * w->neval <= n.calls,
          "that is at most a tenth of nested qags's %zu", n.calls);
  for (size_t k = 0; k < 3; k++)
    gsl_integration_workspace_free (n.w[k]);
}

static void
known_points (gsl_adq_workspace *w)
{
  static const double AT[][3] = { { 0.6, 0.8 }, { -1, 0 }, { 0, 0 } };
  const problem poles[]
      = { { "1/r from the rim", 2, ball, pole, 4 },
          { "1/r from the tip", 2, ball, pole, 4 },
          { "1/r from the centre", 3, ball, pole, 2 * M_PI } };
  for (size_t i = 0; i < COUNT (poles); i++)
    {
      gsl_adq_domain *D = region_of (&poles[i]);
      gsl_adq_domain_add_point (D, AT[i]);
      check (&poles[i], D, (void *)AT[i], w);
    }
}

static void
with_a_level_set (gsl_adq_workspace *w)
{
  const problem cap
      = { "a disc above a line", 2, ball, one, M_PI / 3 - M_SQRT3 / 4 };
  gsl_adq_domain *D = region_of (&cap);
  gsl_adq_domain_add_level_set (
      D, &(gsl_monte_function){ second_coordinate, 2, nullptr }, 0.5,
      GSL_ADQ_ABOVE);
  check (&cap, D, nullptr, w);
}

static int
refuse (size_t k, const double x[], double *lower, double *upper, void *params)
{
  ordered (k, x, lower, upper);
  return k == 1 && x[0] > *(const double *)params ? 77 : 0;
}

static int
run_on (gsl_adq_domain *D, gsl_adq_workspace *w)
{
  double y;
  const int status = gsl_adq_run_domain (
      &(gsl_monte_function){ one, 2, nullptr }, 1, D, 0, 1e-8, w, &y, nullptr);
  gsl_adq_domain_free (D);
  return status;
}

static void
refusals (gsl_adq_workspace *w)
{
  const problem wide = { "", 2, too_wide, one, 0 },
                tail = { "", 2, ordered_tail, one, 0 },
                disc = { "", 2, ball, one, 0 };
  const gsl_monte_function phi = { second_coordinate, 2, nullptr };
  gsl_adq_domain *D = gsl_adq_domain_alloc (2);
  tap_status (
      gsl_adq_domain_add_region (D, &(gsl_adq_limits){ nullptr, nullptr }),
      GSL_EINVAL, "NULL", "limits with no function");
  gsl_adq_domain_add_region (
      D, &(gsl_adq_limits){ refuse, &(double){ 0.99999 } });
  tap_status (run_on (D, w), 77, nullptr, "the limits stop the run");
  tap_status (run_on (region_of (&wide), w), GSL_EBADFUNC,
              "limit of the region is NaN", "a limit that is NaN");
  gsl_adq_domain_add_level_set (D = region_of (&tail), &phi, 1, GSL_ADQ_BELOW);
  tap_status (run_on (D, w), GSL_EINVAL, "infinite",
              "a level set in an infinite region");
  gsl_adq_domain_add_level_set (D = region_of (&disc), &phi, 0, GSL_ADQ_ON);
  tap_status (run_on (D, w), GSL_EINVAL, "region", "a surface in a region");
  gsl_adq_set_method (w, gsl_adq_octree);
  tap_status (run_on (region_of (&disc), w), GSL_EINVAL, "octree", "octree");
}

int
main (void)
{
  const problem problems[] = {
    { "an interval", 1, ball, decay, M_E - 1 / M_E },
    { "a disc", 2, ball, gaussian, M_PI * (1 - 1 / M_E) },
    { "a singular rim", 2, ball, inverse_root, 2 * M_PI },
    { "a ball in 4 dimensions", 4, ball, one, M_PI * M_PI / 2 },
    { "a simplex in 5", 5, ordered, one, 1.0 / 120 },
    { "Abel's kernel", 2, ordered, abel, 4.0 / 3 },
    { "nested tails", 3, ordered_tail, decay, 1 },
    { "half a plane", 2, below_diagonal, gaussian, M_PI / 2 },
    { "limits that cross", 2, bow_tie, one, 1.5 },
    { "two reversed axes", 2, backwards, decay, 1 - 1 / M_E },
    { "a limit that is infinite in part", 2, partly_infinite, decay,
      1 - 0.6 / M_E },
    { "columns of no height", 2, partly_empty, one, 0.245 },
    { "a limit that grows without bound", 2, hyperbola, one, 2 },
  };
  tap_start ();
  gsl_adq_workspace *w = gsl_adq_workspace_alloc (1000);
  for (size_t i = 0; i < COUNT (problems); i++)
    check (&problems[i], region_of (&problems[i]), nullptr, w);
  beside_nested_qags (w);
  known_points (w);
  with_a_level_set (w);
  refusals (w);
  gsl_adq_workspace_free (w);
  return tap_done ();
}
