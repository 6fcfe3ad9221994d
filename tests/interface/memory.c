/* The linker sends the library's allocations here, to be counted or failed.
   Leaks are left to AddressSanitizer.  */

#include "tests/support/support.h"

static size_t allocations, bytes, failing;

/* NOLINTBEGIN(bugprone-reserved-identifier): the linker's names.  */
void *__real_malloc (size_t size);
void *__wrap_malloc (size_t size);
void *__real_realloc (void *old, size_t size);
void *__real_calloc (size_t count, size_t size);
void *__wrap_realloc (void *old, size_t size);
void *__wrap_calloc (size_t count, size_t size);

void *
__wrap_malloc (size_t size)
{
  bytes += size;
  return ++allocations == failing ? nullptr : __real_malloc (size);
}

void *
__wrap_realloc (void *old, size_t size)
{
  bytes += size;
  return ++allocations == failing ? nullptr : __real_realloc (old, size);
}

void *
__wrap_calloc (size_t count, size_t size)
{
  bytes += count * size;
  return ++allocations == failing ? nullptr : __real_calloc (count, size);
}
/* NOLINTEND(bugprone-reserved-identifier) */

static int
got (const void *object)
{
  return object == nullptr ? GSL_ENOMEM : GSL_SUCCESS;
}

static int
linear (const gsl_adq_batch *in, double values[], void *params)
{
  (void)params;
  memcpy (values, in->x, in->n * sizeof *values);
  return 0;
}

static int
use_rules (const gsl_adq_workspace *w, const gsl_adq_domain *D,
           const gsl_monte_function f[])
{
  double y[2];
  gsl_adq_rule *r = gsl_adq_rule_alloc (w);
  int status = r == nullptr ? GSL_ENOMEM : gsl_adq_rule_apply (r, f, 2, y);
  if (status == GSL_SUCCESS)
    status = gsl_adq_rule_compress (
        r, &(gsl_adq_batch_function){ linear, 2, 1, nullptr }, 1);
  FILE *stream = tmpfile ();
  if (stream == nullptr)
    abort ();
  if (status == GSL_SUCCESS)
    {
      gsl_adq_rule_fwrite (stream, r);
      rewind (stream);
      gsl_adq_rule_free (r);
      r = gsl_adq_rule_fread (stream);
      status = got (r);
    }
  fclose (stream);
  gsl_adq_rule_free (r);
  if (status != GSL_SUCCESS)
    return status;
  r = gsl_adq_rule_alloc_tensor (D, 49);
  status = got (r);
  gsl_adq_rule_free (r);
  return status;
}

/* The kink makes hp start an element afresh.  */
static double
kinked_cusp (double x[], size_t dim, void *params)
{
  return cusp_value (x, dim, params) + (x[0] < 1 ? fabs (x[1] - 0.75) : 0);
}

static int
under_a_curve (size_t k, const double x[], double *lower, double *upper,
               void *params)
{
  (void)params;
  *lower = 0;
  *upper = k == 0 ? 1 : 1 + x[0] * x[0];
  return 0;
}

static int
curved_story (gsl_adq_workspace *w, gsl_adq_domain *D,
              const gsl_monte_function f[], gsl_adq_part part)
{
  double y[2];
  int status = part == GSL_ADQ_ON
                   ? GSL_SUCCESS
                   : gsl_adq_domain_add_region (
                         D, &(gsl_adq_limits){ under_a_curve, nullptr });
  if (status == GSL_SUCCESS)
    status = gsl_adq_domain_add_level_set (
        D, &(gsl_monte_function){ cusp_value, 2, f->params }, 0.1, part);
  if (status == GSL_SUCCESS)
    status = gsl_adq_run_domain (f, 2, D, 1e-4, 0, w, y, nullptr);
  return status == GSL_SUCCESS ? use_rules (w, D, f) : status;
}

static double
diamond (double x[], size_t, void *)
{
  return fabs (x[0] - 0.4) + fabs (x[1] - 0.45);
}

static int
is_in_one (const unsigned char below[], void *)
{
  return below[0] != below[1];
}

/* A nodal level set and a kinked one, as a solid.  */
static int
solid_story (gsl_adq_workspace *w, gsl_adq_domain *D,
             const gsl_monte_function f[], gsl_adq_part part)
{
  double y[2];
  gsl_adq_domain_clear (D);
  int status = gsl_adq_domain_add_box (D, ZEROS, ONES);
  if (status == GSL_SUCCESS)
    status = gsl_adq_domain_add_level_set_nodal (D, (double[]){ -1, 1, -2, 0 },
                                                 0, GSL_ADQ_ACROSS);
  if (status == GSL_SUCCESS)
    status = gsl_adq_domain_add_level_set (
        D, &(gsl_monte_function){ diamond, 2, nullptr }, 0.35, GSL_ADQ_ACROSS);
  if (status == GSL_SUCCESS)
    status = gsl_adq_domain_set_solid (
        D, &(gsl_adq_solid){ is_in_one, nullptr }, part);
  if (status == GSL_SUCCESS)
    status = gsl_adq_run_domain (f, 2, D, 1e-4, 0, w, y, nullptr);
  if (status != GSL_SUCCESS)
    return status;
  gsl_adq_rule *r = gsl_adq_rule_alloc_side (w, 0, GSL_ADQ_BELOW);
  status = got (r);
  gsl_adq_rule_free (r);
  return status;
}

/* Uses every call that allocates.  *REUSABLE is cleared if a run that had no
   memory spoils the next.  */
static int
whole_story (size_t method, bool *reusable)
{
  peak cusp = { 1, 5, { 0.3, 0.4 } };
  const gsl_monte_function f[]
      = { { kinked_cusp, 2, &cusp }, { peak_value, 2, &paper_peaks[1] } };
  const double point[] = { 0.7, 0.2 }, skewed[] = { 1, 0, 2, 0.5, 1, 1 };
  double y[2];
  gsl_adq_workspace *w = workspace_for (method, 1000);
  gsl_adq_domain *D = w == nullptr ? nullptr : gsl_adq_domain_alloc (2);
  int status
      = D == nullptr ? GSL_ENOMEM : gsl_adq_domain_add_box (D, ZEROS, ONES);
  if (status == GSL_SUCCESS)
    status = gsl_adq_domain_add_parallelepiped (D, skewed);
  if (status == GSL_SUCCESS)
    status = gsl_adq_domain_add_point (D, point);
  if (status == GSL_SUCCESS)
    {
      status = gsl_adq_run_domain (f, 2, D, 0, 1e-9, w, y, nullptr);
      if (status == GSL_ENOMEM
          && (gsl_adq_run_box (f + 1, 1, ZEROS, ONES, 0, 1e-9, w, y, nullptr)
                  != GSL_SUCCESS
              || fabs (y[0] - peak_integral (&paper_peaks[1], 2, ZEROS, ONES))
                     > 1e-7))
        *reusable = false;
    }
  if (status == GSL_SUCCESS)
    status = use_rules (w, D, f);
  if (status == GSL_SUCCESS && strcmp (method_name (method), "hp") == 0)
    {
      status = curved_story (w, D, f, GSL_ADQ_ON);
      gsl_adq_domain_clear (D);
      if (status == GSL_SUCCESS)
        status = curved_story (w, D, f, GSL_ADQ_ABOVE);
      if (status == GSL_SUCCESS)
        status = solid_story (w, D, f, GSL_ADQ_BELOW);
      if (status == GSL_SUCCESS)
        status = solid_story (w, D, f, GSL_ADQ_ON);
    }
  gsl_adq_domain_free (D);
  gsl_adq_workspace_free (w);
  return status;
}

static void
each_allocation_fails (size_t method)
{
  bool reusable = true;
  allocations = failing = 0;
  tap_status (whole_story (method, &reusable), GSL_SUCCESS, nullptr,
              "%s: with memory all is well", method_name (method));
  const size_t total = allocations;
  size_t reported = 0;
  for (failing = 1; failing <= total; failing++)
    {
      allocations = 0;
      const int status = whole_story (method, &reusable);
      reported += tap_take_errors () == 1 && status == GSL_ENOMEM;
    }
  failing = 0;
  tap_ok (total > 20 && reported == total,
          "%zu of %zu failed allocations are reported once", reported, total);
  tap_ok (reusable, "and leave the workspace fit for use");
}

static double
pole (double x, void *params)
{
  (void)params;
  return 0.1 * pow (1 - x, -0.9);
}

/* It needs more intervals than fit on the stack, and then hp.  */
static void
stand_in_without_memory (void)
{
  gsl_integration_workspace *w = gsl_integration_workspace_alloc (100);
  size_t total = 0, honest = 0;
  for (failing = 0; failing <= total; failing++)
    {
      double y, abserr;
      allocations = 0;
      const int status = gsl_adq_qag (&(gsl_function){ pole, nullptr }, 0, 1,
                                      0, 1e-6, 100, 1, w, &y, &abserr);
      total = failing == 0 ? allocations : total;
      honest
          += tap_take_errors () == (status != GSL_SUCCESS)
             && (status == GSL_SUCCESS ? fabs (y - 1) <= 1e-6 : failing > 0);
    }
  failing = 0;
  tap_ok (total > 2 && honest == total + 1,
          "a stand-in is right or fails, whichever of %zu allocations does",
          total);
  gsl_integration_workspace_free (w);
}

static void
cross_without_memory (void)
{
  size_t total = 0, honest = 0;
  for (failing = 0; failing <= total; failing++)
    {
      gsl_adq_workspace *w = gsl_adq_workspace_alloc (100);
      double y[2];
      if (w == nullptr)
        abort ();
      gsl_adq_set_method (w, gsl_adq_cross);
      allocations = 0;
      const int status = gsl_adq_run_box (paper_functions, 2, ZEROS, ONES, 0,
                                          1e-6, w, y, nullptr);
      total = failing == 0 ? allocations : total;
      honest += status == (failing == 0 ? GSL_SUCCESS : GSL_ENOMEM)
                && tap_take_errors () == (failing > 0);
      allocations = SIZE_MAX / 2;
      gsl_adq_workspace_free (w);
    }
  failing = 0;
  tap_ok (total > 8 && honest == total + 1,
          "cross reports each of %zu failed allocations", total);
}

static void
footprint (size_t method)
{
  double y[2];
  size_t used[2];
  for (size_t i = 0; i < 2; i++)
    {
      bytes = 0;
      gsl_adq_workspace *w
          = workspace_for (method, i == 0 ? 1000 : (size_t)-1);
      gsl_adq_run_box (paper_functions, 2, ZEROS, ONES, 1e-8, 0, w, y,
                       nullptr);
      used[i] = bytes;
      allocations = 0;
      gsl_adq_run_box (paper_functions, 2, ZEROS, ONES, 1e-8, 0, w, y,
                       nullptr);
      tap_ok (allocations == 0, "%s: a repeated run allocates nothing",
              method_name (method));
      gsl_adq_workspace_free (w);
    }
  tap_ok (used[0] == used[1],
          "memory does not depend on the limit (%zu bytes)", used[0]);

  const gsl_adq_batch_function f = { linear, 8, 1, nullptr };
  gsl_adq_domain *D = unit_cube (8);
  gsl_adq_workspace *w = workspace_for (method, ROOMY_LIMIT);
  bytes = 0;
  const int status = gsl_adq_run_batch (&f, D, 0, 1e-9, w, y, nullptr);
  tap_ok (status == GSL_SUCCESS && fabs (y[0] - 0.5) < 1e-12
              && bytes < 10000000,
          "%zu points in 8 dimensions take %zu bytes", w->neval, bytes);
  gsl_adq_workspace_free (w);
  gsl_adq_domain_free (D);
}

int
main (void)
{
  tap_start ();
  for (size_t method = 0; method < METHODS; method++)
    {
      each_allocation_fails (method);
      footprint (method);
    }
  stand_in_without_memory ();
  cross_without_memory ();
  return tap_done ();
}
