#include "entry.h"

#include <stdlib.h>

static const char NO_WORKSPACE[] = "the workspace is NULL";

gsl_adq_workspace *
gsl_adq_workspace_alloc (size_t limit)
{
  if (limit == 0)
    ADQ_ERROR_NULL ("the limit on cells must be at least 1", GSL_EINVAL);
  struct
  {
    gsl_adq_workspace w;
    adq_driver driver;
  } *both = malloc (sizeof *both);
  if (both == nullptr)
    ADQ_ERROR_NULL ("out of memory for the workspace", GSL_ENOMEM);
  both->w = (gsl_adq_workspace){ limit, 0, 0, &both->driver };
  adq_driver_init (&both->driver, adq_default_settings (limit));
  return &both->w;
}

void
gsl_adq_workspace_free (gsl_adq_workspace *w)
{
  if (w != nullptr)
    adq_driver_release (w->state);
  free (w);
}

static adq_settings *
settings_of (gsl_adq_workspace *w)
{
  return &((adq_driver *)w->state)->settings;
}

int
gsl_adq_set_method (gsl_adq_workspace *w, const gsl_adq_type *T)
{
  if (w == nullptr)
    ADQ_ERROR (NO_WORKSPACE, GSL_EINVAL);
  if (T == nullptr)
    ADQ_ERROR ("the method is NULL", GSL_EINVAL);
  settings_of (w)->method = T;
  return GSL_SUCCESS;
}

int
gsl_adq_set_orders (gsl_adq_workspace *w, size_t low, size_t high)
{
  if (w == nullptr)
    ADQ_ERROR (NO_WORKSPACE, GSL_EINVAL);
  if (low == 0 || low >= high || high > GSL_ADQ_MAX_ORDER)
    ADQ_ERROR ("orders must satisfy 1 <= low < high <= GSL_ADQ_MAX_ORDER",
               GSL_EINVAL);
  settings_of (w)->low_order = low;
  settings_of (w)->high_order = high;
  return GSL_SUCCESS;
}

int
gsl_adq_set_threads (gsl_adq_workspace *w, size_t n)
{
  if (w == nullptr)
    ADQ_ERROR (NO_WORKSPACE, GSL_EINVAL);
  if (n > GSL_ADQ_MAX_THREADS)
    ADQ_ERROR ("the number of threads exceeds GSL_ADQ_MAX_THREADS",
               GSL_EINVAL);
  settings_of (w)->threads = n;
  return GSL_SUCCESS;
}

int
gsl_adq_set_max_evals (gsl_adq_workspace *w, size_t n)
{
  if (w == nullptr)
    ADQ_ERROR (NO_WORKSPACE, GSL_EINVAL);
  settings_of (w)->max_evals = n;
  return GSL_SUCCESS;
}

int
gsl_adq_set_scope (gsl_adq_workspace *w, gsl_adq_scope scope)
{
  if (w == nullptr)
    ADQ_ERROR (NO_WORKSPACE, GSL_EINVAL);
  if (scope != GSL_ADQ_WHOLE_DOMAIN && scope != GSL_ADQ_EACH_ELEMENT)
    ADQ_ERROR ("the scope is not a gsl_adq_scope", GSL_EINVAL);
  settings_of (w)->scope = scope;
  return GSL_SUCCESS;
}

int
gsl_adq_set_degree (gsl_adq_workspace *w, size_t degree)
{
  if (w == nullptr)
    ADQ_ERROR (NO_WORKSPACE, GSL_EINVAL);
  if (degree > GSL_ADQ_MAX_DEGREE)
    ADQ_ERROR ("the degree exceeds GSL_ADQ_MAX_DEGREE", GSL_EINVAL);
  settings_of (w)->degree = degree;
  return GSL_SUCCESS;
}

int
gsl_adq_set_shortcuts (gsl_adq_workspace *w, unsigned shortcuts)
{
  if (w == nullptr)
    ADQ_ERROR (NO_WORKSPACE, GSL_EINVAL);
  if ((shortcuts & ~(unsigned)ADQ_ALL_SHORTCUTS) != 0)
    ADQ_ERROR ("the shortcuts have a bit that is no gsl_adq_shortcut",
               GSL_EINVAL);
  settings_of (w)->shortcuts = shortcuts;
  return GSL_SUCCESS;
}

int
gsl_adq_set_resolution (gsl_adq_workspace *w, double fraction)
{
  if (w == nullptr)
    ADQ_ERROR (NO_WORKSPACE, GSL_EINVAL);
  if (!(fraction >= 0 && fraction <= 1))
    ADQ_ERROR ("the resolution must be a fraction from 0 to 1", GSL_EINVAL);
  settings_of (w)->resolution = fraction;
  return GSL_SUCCESS;
}

int
gsl_adq_set_trace (gsl_adq_workspace *w, FILE *stream)
{
  if (w == nullptr)
    ADQ_ERROR (NO_WORKSPACE, GSL_EINVAL);
  settings_of (w)->trace = stream;
  return GSL_SUCCESS;
}

int
gsl_adq_set_progress (gsl_adq_workspace *w,
                      int (*report) (const gsl_adq_progress *, void *),
                      void *params)
{
  if (w == nullptr)
    ADQ_ERROR (NO_WORKSPACE, GSL_EINVAL);
  settings_of (w)->report = report;
  settings_of (w)->report_params = params;
  return GSL_SUCCESS;
}
