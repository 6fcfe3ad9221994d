/* Bad input gets its code and a reason that names the cause, once.  */

#include "tests/support/support.h"

static double
one (double x, void *params)
{
  (void)x;
  (void)params;
  return 1;
}

static int
ones (const gsl_adq_batch *in, double values[], void *params)
{
  (void)params;
  for (size_t i = 0; i < in->n; i++)
    values[i] = 1;
  return 0;
}

static double
reenter (double x, void *params)
{
  const gsl_function inner = { one, nullptr };
  double result = 0;
  gsl_adq_run (&inner, 1, 0, x, 0, 1e-9, params, &result, nullptr);
  return result;
}

#define REFUSED(call, words)                                                  \
  tap_status ((call), GSL_EINVAL, (words), "%s", #call)
#define NO_OBJECT(call, words)                                                \
  tap_status ((call) == nullptr ? GSL_EINVAL : 0, GSL_EINVAL, (words), "%s",  \
              #call)

static void
settings (gsl_adq_workspace *w)
{
  NO_OBJECT (gsl_adq_workspace_alloc (0), "limit");
  REFUSED (gsl_adq_set_method (w, nullptr), "method");
  REFUSED (gsl_adq_set_method (nullptr, gsl_adq_octree), "workspace");
  REFUSED (gsl_adq_set_orders (w, 0, 8), "orders");
  REFUSED (gsl_adq_set_orders (w, 8, 8), "orders");
  REFUSED (gsl_adq_set_orders (w, 5, GSL_ADQ_MAX_ORDER + 1), "orders");
  REFUSED (gsl_adq_set_threads (w, (size_t)-1), "threads");
  REFUSED (gsl_adq_set_max_evals (nullptr, 1), "workspace");
  REFUSED (gsl_adq_set_progress (nullptr, nullptr, nullptr), "workspace");
  gsl_adq_workspace_free (nullptr);
  gsl_adq_domain_free (nullptr);
  gsl_adq_rule_free (nullptr);
}

static void
domains (void)
{
  const double not_a_number[6] = { 0, NAN }, infinite[6] = { 0, INFINITY };
  const double lowest[2] = { -1e308, 0 }, highest[2] = { 1e308, 1 },
               vast[6] = { 0, 0, 1e200, 0, 0, 1e200 };
  NO_OBJECT (gsl_adq_domain_alloc (0), "dimension");
  NO_OBJECT (gsl_adq_domain_alloc (GSL_ADQ_MAX_DIM + 1), "dimension");
  gsl_adq_domain *D = gsl_adq_domain_alloc (2);
  REFUSED (gsl_adq_domain_add_box (D, ZEROS, not_a_number), "NaN");
  REFUSED (gsl_adq_domain_add_box (D, nullptr, ONES), "NULL");
  REFUSED (gsl_adq_domain_add_box (D, lowest, highest), "overflows");
  REFUSED (gsl_adq_domain_add_parallelepiped (D, infinite), "infinite");
  REFUSED (gsl_adq_domain_add_parallelepiped (D, vast), "overflows");
  REFUSED (gsl_adq_domain_add_simplex (D, not_a_number), "NaN");
  REFUSED (gsl_adq_domain_add_point (D, infinite), "infinite");
  tap_ok (gsl_adq_domain_size (D) == 0, "refused elements are not kept");
  NO_OBJECT (gsl_adq_rule_alloc_tensor (D, 3), "empty");
  gsl_adq_domain_add_box (D, ZEROS, ONES);
  NO_OBJECT (gsl_adq_rule_alloc_tensor (D, 0), "order");
  gsl_adq_domain_clear (D);
  tap_ok (gsl_adq_domain_size (D) == 0, "a domain can be cleared");
  gsl_adq_domain_add_box (D, ZEROS, infinite);
  NO_OBJECT (gsl_adq_rule_alloc_tensor (D, 3), "infinite");
  gsl_adq_domain_free (D);
  D = unit_cube (GSL_ADQ_MAX_DIM);
  NO_OBJECT (gsl_adq_rule_alloc_tensor (D, GSL_ADQ_MAX_ORDER),
             "GSL_ADQ_MAX_RULE_SIZE");
  gsl_adq_domain_free (D);
}

static void
runs (gsl_adq_workspace *w)
{
  const gsl_function f = { one, nullptr }, missing = { nullptr, nullptr };
  const gsl_monte_function mixed[]
      = { paper_functions[0], { peak_value, 2, paper_peaks } },
      huge = { peak_value, 11, nullptr };
  const gsl_adq_batch_function batch
      = { ones, 2, 1, nullptr },
      crowd = { ones, 2, GSL_ADQ_MAX_FUNCTIONS + 1, nullptr };
  gsl_adq_domain *square = unit_cube (2), *empty = gsl_adq_domain_alloc (2);
  double y[2];
  NO_OBJECT (gsl_adq_rule_alloc (w), "no finished run");
  REFUSED (gsl_adq_run (&f, 0, 0, 1, 0, 1e-6, w, y, nullptr), "zero");
  REFUSED (gsl_adq_run (&missing, 1, 0, 1, 0, 1e-6, w, y, nullptr), "NULL");
  REFUSED (gsl_adq_run (&f, 1, 0, NAN, 0, 1e-6, w, y, nullptr), "NaN");
  REFUSED (gsl_adq_run (&f, 1, 0, 1, 0, 1e-6, nullptr, y, nullptr),
           "workspace");
  REFUSED (gsl_adq_run (&f, 1, 0, 1, 0, 1e-6, w, nullptr, nullptr), "results");
  REFUSED (gsl_adq_run_box (mixed, 2, ZEROS, ONES, 0, 1e-6, w, y, nullptr),
           "dimension");
  REFUSED (gsl_adq_run_box (&huge, 1, ZEROS, ONES, 0, 1e-6, w, y, nullptr),
           "dimension");
  REFUSED (gsl_adq_run_domain (mixed, 1, square, 0, 1e-6, w, y, nullptr),
           "dimension");
  REFUSED (gsl_adq_run_batch (&batch, empty, 0, 1e-6, w, y, nullptr), "empty");
  REFUSED (gsl_adq_run_batch (&batch, nullptr, 0, 1e-6, w, y, nullptr),
           "domain");
  REFUSED (gsl_adq_run_batch (&crowd, square, 0, 1e-6, w, y, nullptr),
           "GSL_ADQ_MAX_FUNCTIONS");

  static const struct
  {
    double epsabs, epsrel;
    const char *words;
  } bad[] = { { NAN, 1, "NaN" },         { 1, NAN, "NaN" },
              { -1, 1, "negative" },     { 1, -1, "negative" },
              { 0, 0, "cannot be met" }, { 0, 1e-15, "cannot be met" } };
  for (size_t i = 0; i < COUNT (bad); i++)
    tap_status (
        gsl_adq_run (&f, 1, 0, 1, bad[i].epsabs, bad[i].epsrel, w, y, nullptr),
        GSL_EBADTOL, bad[i].words, "tolerances %g and %g", bad[i].epsabs,
        bad[i].epsrel);

  tap_status (gsl_adq_run_batch (&batch, square, 0, 1e-6, w, y, nullptr),
              GSL_SUCCESS, nullptr, "the workspace still works");
  REFUSED (gsl_adq_element_result (w, 1, y, nullptr), "element");
  NO_OBJECT (gsl_adq_rule_alloc_element (w, 1), "element");
  gsl_adq_rule *r = gsl_adq_rule_alloc (w);
  REFUSED (gsl_adq_rule_apply (r, paper_functions, 1, y), "dimension");
  REFUSED (gsl_adq_rule_apply_batch (nullptr, &batch, y), "NULL");
  gsl_adq_rule_free (r);
  gsl_adq_domain_free (square);
  gsl_adq_domain_free (empty);
}

static void
nesting (size_t method)
{
  gsl_adq_workspace *outer = workspace_for (method, 10),
                    *inner = workspace_for (method, 10);
  gsl_function f = { reenter, inner };
  double y;
  tap_status (gsl_adq_run (&f, 1, 0, 1, 0, 1e-9, outer, &y, nullptr),
              GSL_SUCCESS, nullptr, "an integrand may use another workspace");
  tap_near (y, 0.5, 1e-14, "and the double integral is right");
  f.params = outer;
  gsl_adq_run (&f, 1, 0, 1, 0, 1e-9, outer, &y, nullptr);
  tap_ok ((size_t)tap_take_errors () == outer->neval,
          "each use of its own is refused");
  gsl_adq_workspace_free (outer);
  gsl_adq_workspace_free (inner);
}

static void
octree_only (void)
{
  gsl_adq_workspace *w = workspace_for (0, 10);
  const gsl_function f = { one, nullptr };
  const gsl_monte_function ten = { peak_value, 10, paper_peaks };
  double y;
  REFUSED (gsl_adq_run (&f, 1, 0, GSL_POSINF, 0, 1e-6, w, &y, nullptr),
           "infinite");
  gsl_adq_set_orders (w, 5, 100);
  REFUSED (gsl_adq_run_box (&ten, 1, ZEROS, ONES, 0, 1e-6, w, &y, nullptr),
           "high order");
  gsl_adq_workspace_free (w);
}

static void
volumes_out_of_range (void)
{
  gsl_adq_domain *D = gsl_adq_domain_alloc (3);
  for (int power = -110; power <= 110; power += 220)
    {
      const double edge = pow (10, power), far[] = { edge, edge, edge },
                   corners[] = { 0, 0, 0, edge, 0, 0, 0, edge, 0, 0, 0, edge };
      tap_status (gsl_adq_domain_add_box (D, ZEROS, far), GSL_EINVAL, "volume",
                  "a box of edge %g is refused", edge);
      tap_status (gsl_adq_domain_add_simplex (D, corners), GSL_EINVAL,
                  "volume", "and so is such a simplex");
    }
  const double flat[]
      = { 0, 0, 0, 1e-110, 0, 0, 0, 1e-110, 0, 1e-110, 1e-110, 0 };
  tap_status (gsl_adq_domain_add_simplex (D, flat), GSL_SUCCESS, nullptr,
              "but not a flat one");
  gsl_adq_domain_free (D);
}

static void
quiet (void)
{
  tap_ok (gsl_adq_set_quiet (7) == 0, "a thread is not quiet at first");
  tap_status (gsl_adq_domain_alloc (0) == nullptr, true, nullptr,
              "a quiet thread's error skips the handler");
  tap_ok (strstr (gsl_adq_last_reason (), "dimension") != nullptr,
          "and its reason is kept");
  tap_status (gsl_adq_set_degree (nullptr, 1), GSL_EINVAL, nullptr,
              "codes are still returned");
  tap_ok (gsl_adq_set_quiet (0) == 1, "the setting before is returned");
  tap_status (gsl_adq_set_degree (nullptr, 1), GSL_EINVAL, "NULL",
              "the handler is called again afterwards");
}

int
main (void)
{
  tap_start ();
  quiet ();
  domains ();
  octree_only ();
  for (size_t method = 0; method < METHODS; method++)
    {
      gsl_adq_workspace *w = workspace_for (method, 100);
      settings (w);
      runs (w);
      nesting (method);
      gsl_adq_workspace_free (w);
    }
  volumes_out_of_range ();
  return tap_done ();
}
