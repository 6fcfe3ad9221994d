#include "integrand.h"

#include "gsl_adq/base/exceptions.h"
#include "kronrod.h"

static void
call (dropin_integrand *f, size_t n, const double x[], double y[])
{
  const gsl_function own = *f->f;
  f->calls += n;
  adq_restore_environment ();
  for (size_t i = 0; i < n; i++)
    y[i] = GSL_FN_EVAL (&own, x[i]);
  adq_hold_exceptions ();
}

static double
value_at (dropin_integrand *f, double x)
{
  double both[2] = { 0, 0 };
  if (x >= f->reach[0] && x <= f->reach[1])
    call (f, f->map == DROPIN_FOLDED ? 2 : 1, (const double[]){ x, -x }, both);
  return both[0] + both[1];
}

void
dropin_fence_off (dropin_integrand *f, double t, double end)
{
  const double x = dropin_unmap (f, t);
  if (dropin_unmap (f, end) < x)
    f->reach[0] = x;
  else
    f->reach[1] = x;
}

void
dropin_evaluate (dropin_integrand *f, size_t n, const double x[], double y[])
{
  if (f->map != DROPIN_FOLDED && isinf (f->reach[0]) && isinf (f->reach[1]))
    call (f, n, x, y);
  else
    for (size_t i = 0; i < n; i++)
      y[i] = value_at (f, x[i]);
  for (size_t i = 0; f->drops_faults && i < n; i++)
    if (!isfinite (y[i]))
      y[i] = 0;
}

void
dropin_sample (dropin_integrand *f, size_t n, const double t[], double y[])
{
  if (f->map == DROPIN_UNMAPPED)
    {
      dropin_evaluate (f, n, t, y);
      return;
    }
  double x[DROPIN_MOST_NODES] = { 0 };
  for (size_t i = 0; i < n; i++)
    x[i] = dropin_unmap (f, t[i]);
  dropin_evaluate (f, n, x, y);
  for (size_t i = 0; i < n; i++)
    y[i] = y[i] / t[i] / t[i];
}
