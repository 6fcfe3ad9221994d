/* Runs that cannot succeed say why, and still leave a result and a rule.  */

#include "tests/support/support.h"

enum
{
  STOP = 4242
};

static double
sine (double x, void *params)
{
  (void)params;
  return sin (x);
}
static double
sinc (double x, void *params)
{
  (void)params;
  return sin (x) / x;
}
static double
reciprocal (double x, void *params)
{
  return 1 / fabs (x - *(const double *)params);
}
static double
bad_above_half (double x, void *params)
{
  return x > 0.5 ? *(const double *)params : x;
}

static double
counted (double x, void *params)
{
  ++*(size_t *)params;
  return x;
}

static void
limits (size_t method)
{
  const double exact = peak_integral (&paper_peaks[1], 3, ZEROS, ONES);
  gsl_adq_workspace *w = workspace_for (method, 9);
  peak cusp = { 1, 3, { 0.3, 0.4, 0.6 } };
  const gsl_monte_function f[]
      = { { cusp_value, 3, &cusp }, paper_functions[1] };
  double y[2], error[2];
  tap_status (gsl_adq_run_box (f, 2, ZEROS, ONES, 0, 1e-12, w, y, error),
              GSL_EMAXITER, "limit", "%s: the limit on cells",
              method_name (method));
  tap_ok (w->size <= 9 && w->size > 1, "is kept");
  tap_near (y[1], exact, 0.1 * exact, "with a usable result");
  tap_near (covered_volume (w), 1, 1e-13, "and a whole rule");
  tap_status (gsl_adq_element_result (w, 0, y, error), GSL_EMAXITER, nullptr,
              "the element has the status too");

  w->limit = ROOMY_LIMIT;
  gsl_adq_set_max_evals (w, 30000);
  tap_status (gsl_adq_run_box (f, 2, ZEROS, ONES, 0, 1e-12, w, y, error),
              GSL_EMAXITER, "evaluations", "%s: the cap on evaluations",
              method_name (method));
  tap_ok (w->neval <= 30000 && w->neval > 15000,
          "is kept, and mostly used (%zu)", w->neval);
  tap_near (y[1], exact, 0.1 * exact, "with a usable result");
  tap_near (covered_volume (w), 1, 1e-13, "and a whole rule");
  gsl_adq_workspace_free (w);
}

static void
hard_functions (size_t method)
{
  gsl_adq_workspace *w = workspace_for (method, 1000);
  double y, error, bad[] = { NAN, INFINITY }, pole = 1.0 / 3;
  gsl_function f = { sine, nullptr };
  tap_status (gsl_adq_run (&f, 1, 0, 2 * M_PI, 0, 1e-9, w, &y, &error),
              GSL_EROUND, "round-off", "%s: a zero integral",
              method_name (method));
  tap_ok (fabs (y) < 1e-14 && w->neval < 200, "is about 0, promptly");
  tap_status (gsl_adq_run (&f, 1, 0, 2 * M_PI, 1e-12, 1e-9, w, &y, &error),
              GSL_SUCCESS, nullptr, "and succeeds with epsabs");

  f.function = sinc;
  tap_status (gsl_adq_run (&f, 1, -1, 1, 0, 1e-9, w, &y, &error), GSL_SUCCESS,
              nullptr, "NaN at one point");
  tap_near (y, 1.8921661407343662, 2e-9, "is stepped round");

  for (size_t i = 0; i < COUNT (bad); i++)
    {
      f = (gsl_function){ bad_above_half, &bad[i] };
      tap_status (gsl_adq_run (&f, 1, 0, 1, 1, 1, w, &y, &error), GSL_EBADFUNC,
                  "NaN or infinite", "%g on a region", bad[i]);
      tap_ok (w->neval < 200, "is seen promptly");
    }

  f = (gsl_function){ reciprocal, &pole };
  const int status = gsl_adq_run (&f, 1, 0, 1, 0, 1e-9, w, &y, &error);
  tap_ok (status != GSL_SUCCESS && tap_take_errors () == 1,
          "a pole is no success");

  size_t calls = 0;
  f = (gsl_function){ counted, &calls };
  tap_ok (gsl_adq_run (&f, 1, 2, 2, 0, 1e-9, w, &y, &error) == GSL_SUCCESS
              && y == 0 && error == 0 && calls == 0,
          "no width gives 0 with no call");
  gsl_adq_workspace_free (w);
}

static double
must_be_inside (double x, void *params)
{
  const double *ends = params;
  return x > ends[0] && x < ends[1] ? 1 : NAN;
}

static void
thin_intervals (size_t method)
{
  gsl_adq_workspace *w = workspace_for (method, 1000);
  bool inside = true;
  for (int ulps = 2; ulps < 100000; ulps *= 3)
    {
      double ends[] = { 1, 1 + ulps * GSL_DBL_EPSILON }, y;
      const gsl_function f = { must_be_inside, ends };
      inside
          = inside
            && gsl_adq_run (&f, 1, ends[0], ends[1], 0, 1e-9, w, &y, nullptr)
                   == GSL_SUCCESS
            && fabs (y / (ends[1] - ends[0]) - 1) < 1e-14;
    }
  tap_ok (inside, "%s: samples lie inside an interval a few doubles wide",
          method_name (method));
  gsl_adq_workspace_free (w);
}

/* A peak in element 1, NaN in element 2; stops when *PARAMS calls are spent.
 */
static int
mixed_elements (const gsl_adq_batch *in, double values[], void *params)
{
  for (size_t i = 0; i < in->n; i++)
    values[i]
        = in->element == 2 ? NAN : exp (-1e4 * gsl_pow_2 (in->x[i] - 0.4));
  return --*(int *)params == 0 ? STOP : 0;
}

typedef struct
{
  size_t calls, stop_at, neval;
  bool sane;
} watcher;

static int
watch (const gsl_adq_progress *progress, void *params)
{
  watcher *seen = params;
  seen->sane = seen->sane && progress->neval >= seen->neval
               && progress->cells > 0 && progress->elements == 1
               && progress->elements_done <= 1 && progress->error_ratio >= 0;
  seen->neval = progress->neval;
  return ++seen->calls == seen->stop_at ? STOP : 0;
}

static void
callbacks (size_t method)
{
  gsl_adq_workspace *w = workspace_for (method, 1000);
  gsl_adq_domain *D = cube_mesh (1, 4);
  int calls = -1;
  const gsl_adq_batch_function f = { mixed_elements, 1, 1, &calls };
  double y[2];
  tap_status (gsl_adq_run_batch (&f, D, 1e-12, 0, w, y, nullptr), GSL_EBADFUNC,
              "NaN", "%s: one bad element", method_name (method));
  tap_status (gsl_adq_element_result (w, 2, y, nullptr), GSL_EBADFUNC, nullptr,
              "is named");
  tap_status (gsl_adq_element_result (w, 1, y, nullptr), GSL_SUCCESS, nullptr,
              "and spoils no other");
  tap_near (y[0], M_SQRTPI / 100, 1e-11, "whose result is right");

  bool clean = true;
  for (int stop = 1, total = -1 - calls; stop <= total; stop++)
    {
      calls = stop;
      clean = clean
              && gsl_adq_run_batch (&f, D, 1e-12, 0, w, y, nullptr) == STOP
              && calls == 0 && fabs (covered_volume (w) - 1) < 1e-13;
    }
  tap_ok (clean && tap_take_errors () == 0,
          "any batch can stop the run, quietly, and leave a whole rule");

  watcher seen = { .sane = true };
  gsl_adq_set_progress (w, watch, &seen);
  gsl_adq_run_box (paper_functions, 2, ZEROS, ONES, 1e-8, 0, w, y, nullptr);
  tap_ok (seen.sane && seen.calls > 2 && seen.neval == w->neval,
          "progress is reported to the end");
  seen = (watcher){ .stop_at = 2 };
  tap_status (gsl_adq_run_box (paper_functions, 2, ZEROS, ONES, 1e-8, 0, w, y,
                               nullptr),
              STOP, nullptr, "and can stop the run");
  tap_ok (seen.calls == 2 && seen.neval == w->neval && y[1] > 0,
          "at once, with a result");
  gsl_adq_domain_free (D);
  gsl_adq_workspace_free (w);
}

int
main (void)
{
  tap_start ();
  for (size_t method = 0; method < METHODS; method++)
    {
      limits (method);
      hard_functions (method);
      thin_intervals (method);
      callbacks (method);
    }
  return tap_done ();
}
