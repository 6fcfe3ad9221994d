/* Cases on which hp has been wrong, has crashed or has ended badly.  */

#include "tests/support/support.h"

/* The status, or GSL_FAILURE for a success that is wrong, or has a wrong rule.
 */
static int
outcome (gsl_adq_workspace *w, const gsl_monte_function *f,
         const gsl_adq_domain *D, double epsrel, double exact)
{
  double y[2] = { NAN, NAN };
  const int status
      = gsl_adq_run_domain (f, 1, D, 0, epsrel, w, &y[0], nullptr);
  if (tap_take_errors () != (status != GSL_SUCCESS))
    return GSL_FAILURE;
  if (status == GSL_SUCCESS)
    {
      gsl_adq_rule *r = gsl_adq_rule_alloc (w);
      gsl_adq_rule_apply (r, f, 1, &y[1]);
      gsl_adq_rule_free (r);
    }
  const double miss = worse (fabs (y[0] / exact - 1), fabs (y[1] / exact - 1));
  if (status != GSL_SUCCESS || !(miss <= epsrel))
    printf (
        "# status %d, off by %.2g and %.2g, after %zu points in %zu cells\n",
        status, y[0] / exact - 1, y[1] / exact - 1, w->neval, w->size);
  return status != GSL_SUCCESS || miss <= epsrel ? status : GSL_FAILURE;
}

typedef struct
{
  double slope[2], through[2], width, centre[2], epsrel, exact;
  size_t kind;
} weak_point;

static double
weak_point_value (double x[], size_t dim, void *params)
{
  const weak_point *p = params;
  const double r = distance (x, p->centre, dim),
               u = (p->slope[0] * (x[0] - p->through[0])
                    + p->slope[1] * (x[1] - p->through[1]))
                   / p->width;
  const double values[] = { exp (-u * u) + 0.004 * (1 - log (r)),
                            1 + tanh (u) + 0.0005 * (1 - log (r)),
                            exp (-u * u) + 0.084 * exp (-14 * r),
                            1.5 + cos (u) + 0.0024 * (2 + cos (11 * r) / r),
                            exp (-u * u) + 0.14 * pow (r, 1.1) };
  return values[p->kind];
}

static void
weak_points (gsl_adq_workspace *w)
{
  /* clang-format off */
  weak_point rows[] = {
    { { 0.62, 0.97 }, { 0.35, 0.18 }, 0.096, { 0.45, 0.52 }, 1e-9, 0.119020915072303, 0 },
    { { 0.91, -0.52 }, { 0.89, 0.54 }, 0.19, { 0.44, 0.44 }, 1e-9, 0.361182369446282, 1 },
    { { 0.53, -0.67 }, { 0.41, 0.87 }, 0.081, { -0.035, 0.52 }, 1e-9, 0.124022711881837, 2 },
    { { 0.51, 0.41 }, { 0.072, 0.87 }, 0.049, { 0.002, 0.098 }, 1e-6, 1.51226996043477, 3 },
    { { 0.96, 0.98 }, { 0.064, 0.44 }, 0.18, { 0.35, 0.45 }, 1e-6, 0.219319312187831, 4 }
  };
  /* clang-format on */
  gsl_adq_domain *D = unit_cube (2);
  for (weak_point *p = rows; p < rows + COUNT (rows); p++)
    tap_ok (outcome (w, &(gsl_monte_function){ weak_point_value, 2, p }, D,
                     p->epsrel, p->exact)
                == GSL_SUCCESS,
            "weak point %zu under a smooth part", p->kind);
  gsl_adq_domain_free (D);
}

enum
{
  MOST_NEEDLES = 170
};

typedef struct
{
  size_t count;
  peak needle[MOST_NEEDLES];
} needles;

static double
needles_value (double x[], size_t dim, void *params)
{
  needles *n = params;
  double sum = 1;
  for (size_t i = 0; i < n->count; i++)
    if (fabs (x[0] - n->needle[i].centre[0]) < 0.01)
      sum += peak_value (x, dim, &n->needle[i]);
  return sum;
}

static int
run_needles (size_t dim, size_t count, size_t limit, size_t cap)
{
  static needles n;
  gsl_adq_domain *D = unit_cube (dim);
  gsl_adq_workspace *w = gsl_adq_workspace_alloc (limit);
  n.count = count;
  for (size_t i = 0; i < count; i++)
    {
      n.needle[i] = (peak){ pow (4e6 / M_PI, (double)dim / 2) / (double)count,
                            4e6,
                            { 0 } };
      for (size_t k = 0; k < dim; k++)
        n.needle[i].centre[k] = uniform (0.01, 0.99);
      gsl_adq_domain_add_point (D, n.needle[i].centre);
    }
  gsl_adq_set_max_evals (w, cap);
  const int status = outcome (
      w, &(gsl_monte_function){ needles_value, dim, &n }, D, 1e-3, 2);
  gsl_adq_workspace_free (w);
  gsl_adq_domain_free (D);
  return status;
}

static void
known_points_are_kept (void)
{
  tap_ok (run_needles (3, MOST_NEEDLES, 1000, 0) == GSL_EMAXITER
              && run_needles (3, 20, 100, 0) == GSL_EMAXITER
              && run_needles (3, 20, 1000, 20000) == GSL_EMAXITER
              && run_needles (1, 20, 10, 0) == GSL_EMAXITER,
          "known points that the limits leave no room for are an error");
  size_t right = 0;
  for (size_t dim = 1; dim <= 3; dim++)
    for (size_t trial = 0; trial < 3; trial++)
      right += run_needles (dim, dim == 3 ? 60 : MOST_NEEDLES, ROOMY_LIMIT, 0)
               == GSL_SUCCESS;
  tap_ok (right == 9, "and with room, all their needles are found (%zu of 9)",
          right);
}

/* The search of a cube that shows only zeros cuts it in the middle.  */
static void
needles_on_a_cut (gsl_adq_workspace *w)
{
  gsl_adq_domain *D = unit_cube (3);
  size_t right = 0;
  for (size_t trial = 0; trial < 60; trial++)
    {
      peak p = { 1,
                 uniform (3e4, 1e5),
                 { uniform (0.15, 0.85), uniform (0.498, 0.502),
                   uniform (0.15, 0.85) } };
      right += outcome (w, &(gsl_monte_function){ peak_value, 3, &p }, D, 1e-6,
                        peak_integral (&p, 3, ZEROS, ONES))
               == GSL_SUCCESS;
    }
  tap_ok (right == 60, "needles that straddle a cut: %zu of 60", right);
  gsl_adq_domain_free (D);
}

static double
one_plus_peak (double x[], size_t dim, void *params)
{
  return 1 + peak_value (x, dim, params);
}

/* On the shortest rays from the point, its tail reaches past the cut.  */
static void
tails_beyond_a_cut (gsl_adq_workspace *w)
{
  const double skewed[2][12]
      = { { -1, -1, 2, 0, -1, 2 },
          { -1, -1, -1, 2, 0, -1, -1, 2, 0, 0, -1, 2 } };
  size_t right = 0;
  for (size_t trial = 0; trial < 60; trial++)
    {
      const size_t dim = 2 + trial % 2;
      const double sharpness = pow (10, uniform (5, 9));
      peak p
          = { pow (sharpness, (double)dim / 2),
              sharpness,
              { uniform (0.1, 0.6), uniform (0.1, 0.6), uniform (0.1, 0.8) } };
      gsl_adq_domain *D = gsl_adq_domain_alloc (dim);
      gsl_adq_domain_add_parallelepiped (D, skewed[dim - 2]);
      gsl_adq_domain_add_point (D, p.centre);
      right
          += outcome (w, &(gsl_monte_function){ one_plus_peak, dim, &p }, D,
                      1e-8, (dim == 3 ? 28 : 9) + pow (M_PI, (double)dim / 2))
             == GSL_SUCCESS;
      gsl_adq_domain_free (D);
    }
  tap_ok (right == 60, "needles at a known point, on a background: %zu of 60",
          right);
}

static double
planck (double x[], size_t dim, void *params)
{
  (void)dim;
  return pow (x[0], -5)
         / (x[0] < 2e10 ? exp (*(const double *)params / x[0]) - 1
                        : *(const double *)params / x[0]);
}

static void
vast_ranges (gsl_adq_workspace *w)
{
  for (int decade = 0; decade <= 30; decade += 10)
    for (int known = 0; known < 2; known++)
      {
        double scale = 2.5e-6;
        gsl_adq_domain *D = gsl_adq_domain_alloc (1);
        gsl_adq_domain_add_box (D, ZEROS,
                                (const double[]){ 2 * pow (10, decade) });
        if (known)
          gsl_adq_domain_add_point (D, (const double[]){ 5e-7 });
        const int status
            = outcome (w, &(gsl_monte_function){ planck, 1, &scale }, D, 1e-8,
                       gsl_pow_4 (M_PI / scale) / 15);
        tap_ok (status == GSL_SUCCESS, "Planck's law out to 2e%d, %s its peak",
                decade, known ? "given" : "not given");
        gsl_adq_domain_free (D);
      }
}

static double
bell (double x[], size_t dim, void *params)
{
  (void)dim;
  return 1 + exp (-gsl_pow_2 (x[0] - *(const double *)params)) * 1e20;
}

static void
needle_on_a_vast_range (gsl_adq_workspace *w)
{
  double centre = 3;
  gsl_adq_domain *D = gsl_adq_domain_alloc (1);
  gsl_adq_domain_add_box (D, (const double[]){ -1e20 },
                          (const double[]){ 1e20 });
  gsl_adq_domain_add_point (D, &centre);
  tap_ok (outcome (w, &(gsl_monte_function){ bell, 1, &centre }, D, 1e-8,
                   1e20 * (2 + M_SQRTPI))
              == GSL_SUCCESS,
          "a known needle 1e-20 of the range wide");
  gsl_adq_domain_free (D);
}

static double
long_ridge (double x[], size_t dim, void *params)
{
  const double *p = params,
               along = cos (p[0]) * (x[0] - p[2]) + sin (p[0]) * (x[1] - p[3]),
               across
               = cos (p[0]) * (x[1] - p[3]) - sin (p[0]) * (x[0] - p[2]);
  (void)dim;
  return exp (-gsl_pow_2 (along / p[1]) / 2 - gsl_pow_2 (across / 5e-4) / 2);
}

static void
ridges_on_the_plane (gsl_adq_workspace *w)
{
  size_t wrong = 0, right = 0;
  for (size_t trial = 0; trial < 12; trial++)
    {
      double p[] = { uniform (0, M_PI), uniform (0.02, 1), uniform (-2, 2),
                     uniform (-2, 2) };
      gsl_adq_domain *D = gsl_adq_domain_alloc (2);
      gsl_adq_domain_add_box (D, (const double[]){ -INFINITY, -INFINITY },
                              (const double[]){ INFINITY, INFINITY });
      gsl_adq_domain_add_point (D, p + 2);
      const int status = outcome (w, &(gsl_monte_function){ long_ridge, 2, p },
                                  D, 1e-10, 2 * M_PI * p[1] * 5e-4);
      wrong += status == GSL_FAILURE;
      right += status == GSL_SUCCESS;
      gsl_adq_domain_free (D);
    }
  tap_ok (wrong == 0 && right >= 10,
          "long slanted ridges on the whole plane: %zu wrong, %zu right",
          wrong, right);
}

static double
log_kernel (double x[], size_t dim, void *weighted)
{
  double value = log (fabs (x[0] - x[1]));
  for (size_t k = 0; k < dim && weighted != nullptr; k++)
    value *= (2 * x[k] * x[k] - 1) / (M_PI * sqrt (1 - x[k] * x[k]));
  return value;
}

static void
log_kernels (void)
{
  static const double below[] = { -1, -1, 1, -1, 1, 1 },
                      above[] = { -1, -1, -1, 1, 1, 1 };
  gsl_adq_workspace *w = gsl_adq_workspace_alloc (1000);
  gsl_adq_domain *D = gsl_adq_domain_alloc (2), *square = unit_cube (2);
  gsl_adq_domain_add_simplex (D, below);
  gsl_adq_domain_add_simplex (D, above);
  gsl_adq_set_max_evals (w, 3000000);
  tap_ok (
      outcome (w, &(gsl_monte_function){ log_kernel, 2, D }, D, 1e-12, -0.25)
          != GSL_FAILURE,
      "a weighted logarithm on two triangles is right or fails");
  const gsl_monte_function plain = { log_kernel, 2, nullptr };
  tap_ok (outcome (w, &plain, square, 1e-3, -1.5) == GSL_SUCCESS,
          "ln |x - y| to three digits");
  double y;
  w->limit = 8;
  /* Two pieces would do, if their nodes could crowd towards the diagonal.  */
  gsl_adq_set_shortcuts (w, GSL_ADQ_FIND_POINTS | GSL_ADQ_FOLLOW_FRONTS);
  const int status
      = gsl_adq_run_domain (&plain, 1, square, 0, 1e-10, w, &y, nullptr);
  tap_ok (tap_take_errors () == 1 && status == GSL_EMAXITER
              && fabs (y + 1.5) < 1e-3,
          "and a fair value where the cells are too few (%d, %g)", status,
          y + 1.5);
  w->limit = 1000;
  gsl_adq_set_shortcuts (w, GSL_ADQ_FIND_POINTS | GSL_ADQ_FIND_BREAKS
                                | GSL_ADQ_FOLLOW_FRONTS);
  tap_ok (outcome (w, &plain, square, 1e-10, -1.5) == GSL_SUCCESS,
          "and to ten digits");
  gsl_adq_domain_free (D);
  gsl_adq_domain_free (square);
  gsl_adq_workspace_free (w);
}

static int
corner_peak (const gsl_adq_batch *in, double values[], void *params)
{
  const size_t dim = *(const size_t *)params;
  for (size_t i = 0; i < in->n; i++)
    {
      double sum = 1;
      for (size_t k = 0; k < dim; k++)
        sum += 0.185 * in->x[k * in->n + i];
      values[i] = 1 / gsl_pow_uint (sum, (unsigned)dim + 1);
    }
  return 0;
}

static int
note_gap (const gsl_adq_progress *progress, void *params)
{
  size_t *latest_and_gap = params;
  latest_and_gap[1]
      = GSL_MAX (latest_and_gap[1], progress->neval - latest_and_gap[0]);
  latest_and_gap[0] = progress->neval;
  return 0;
}

static void
in_ten_dimensions (void)
{
  size_t dim = 10, gaps[2] = { 0, 0 };
  const gsl_adq_batch_function f = { corner_peak, dim, 1, &dim };
  gsl_adq_domain *D = unit_cube (dim);
  gsl_adq_workspace *w = gsl_adq_workspace_alloc (1000);
  double exact = 1, y, abserr;
  for (size_t k = 1; k <= dim; k++)
    exact /= 1 + 0.185 * (double)k;
  gsl_adq_set_max_evals (w, 20000000);
  for (int digits = 7; digits <= 11; digits += 2)
    {
      gsl_adq_run_batch (&f, D, 0, pow (10, -digits), w, &y, &abserr);
      tap_ok (fabs (y / exact - 1) < 1e-5 && fabs (y - exact) <= abserr,
              "%d digits in 10 dimensions: the cap leaves an error of %.1e",
              digits, y / exact - 1);
    }
  gsl_adq_domain_add_point (D,
                            (const double[]){ 0, 0, 0, 0, 0, 0, 0, 0, 0, 0 });
  gsl_adq_set_max_evals (w, 30000000);
  gsl_adq_set_progress (w, note_gap, gaps);
  gsl_adq_run_batch (&f, D, 0, 1e-3, w, &y, nullptr);
  tap_ok (w->neval > 1000000 && gaps[1] < 8000000,
          "progress is reported every %zu of %zu points", gaps[1], w->neval);
  tap_take_errors ();
  gsl_adq_workspace_free (w);
  gsl_adq_domain_free (D);
}

/* In four dimensions hp follows only planes and quadrics.  */
static double
wavy_kink (double x[], size_t dim, void *params)
{
  (void)dim, (void)params;
  return fabs (x[0] + 0.7 * sin (2 * x[1] + x[3]) + 0.4 * x[2] - 0.9);
}

static void
at_the_limit (void)
{
  size_t most = 0, enough = 0;
  int status = GSL_EMAXITER;
  for (size_t limit = 10; status == GSL_EMAXITER && limit < 5000; limit *= 2)
    {
      gsl_adq_workspace *w = gsl_adq_workspace_alloc (limit);
      double y;
      status = gsl_adq_run_box (&(gsl_monte_function){ wavy_kink, 4, nullptr },
                                1, ZEROS, ONES, 0, 5e-5, w, &y, nullptr);
      most = GSL_MAX (most, enough);
      enough = w->neval;
      gsl_adq_workspace_free (w);
    }
  tap_take_errors ();
  tap_ok (status == GSL_SUCCESS && most > 0 && most <= enough,
          "failing at the limit takes %zu points, and succeeding %zu", most,
          enough);
}

static double
unity (double x[], size_t dim, void *params)
{
  (void)x, (void)dim, (void)params;
  return 1;
}

static void
rule_at_limit_one (void)
{
  gsl_adq_workspace *w = gsl_adq_workspace_alloc (1);
  gsl_adq_domain *D = unit_cube (1);
  gsl_adq_rule *plain = gsl_adq_rule_alloc_tensor (D, 10);
  bool avoids = true;
  double y;
  for (size_t i = 0; i < 10; i++)
    gsl_adq_domain_add_point (D, gsl_adq_rule_nodes (plain) + i);
  gsl_adq_domain_add_point (D, (const double[]){ 0.5 });
  gsl_adq_run_domain (&(gsl_monte_function){ unity, 1, nullptr }, 1, D, 0,
                      1e-6, w, &y, nullptr);
  gsl_adq_rule *r = gsl_adq_rule_alloc (w);
  for (size_t i = 0; i < gsl_adq_rule_size (r); i++)
    for (size_t p = 0; p <= 10; p++)
      avoids &= gsl_adq_rule_nodes (r)[i]
                != (p < 10 ? gsl_adq_rule_nodes (plain)[p] : 0.5);
  tap_ok (tap_take_errors () == 1 && avoids
              && fabs (weight_sum (r) - 1) < 1e-14,
          "a rule at limit 1 has no node on a known point");
  gsl_adq_rule_free (r);
  gsl_adq_rule_free (plain);
  gsl_adq_domain_free (D);
  gsl_adq_workspace_free (w);
}

int
main (void)
{
  tap_start ();
  gsl_adq_workspace *w = gsl_adq_workspace_alloc (ROOMY_LIMIT);
  weak_points (w);
  known_points_are_kept ();
  needles_on_a_cut (w);
  tails_beyond_a_cut (w);
  vast_ranges (w);
  needle_on_a_vast_range (w);
  ridges_on_the_plane (w);
  log_kernels ();
  in_ten_dimensions ();
  at_the_limit ();
  rule_at_limit_one ();
  gsl_adq_workspace_free (w);
  return tap_done ();
}
