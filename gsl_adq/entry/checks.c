#include "entry.h"

#include "gsl_adq/base/callback.h"
#include "gsl_adq/base/numeric.h"

/* GSL's own bound on a purely relative tolerance.  */
static constexpr double SMALLEST_EPSREL = 50 * GSL_DBL_EPSILON;

/* A first cell is sampled whatever the cap, so its size needs a limit.  The
   default orders stay below it in ten dimensions.  */
static constexpr double LARGEST_FIRST_CELL = 2e9;

static adq_verdict
check_count (const void *f, size_t nf)
{
  if (nf == 0)
    return adq_invalid ("the number of functions is zero");
  if (nf > GSL_ADQ_MAX_FUNCTIONS)
    return adq_invalid (
        "the number of functions exceeds GSL_ADQ_MAX_FUNCTIONS");
  return f == nullptr ? adq_invalid ("the integrand is NULL") : ADQ_FINE;
}

static int
call_line_functions (const gsl_adq_batch *in, double values[], void *params)
{
  const adq_adapter *adapter = params;
  for (size_t j = 0; j < adapter->batch.nf; j++)
    if (in->active[j])
      for (size_t i = 0; i < in->n; i++)
        values[j * in->n + i] = GSL_FN_EVAL (&adapter->line[j], in->x[i]);
  return 0;
}

static int
call_monte_functions (const gsl_adq_batch *in, double values[], void *params)
{
  const adq_adapter *adapter = params;
  for (size_t j = 0; j < adapter->batch.nf; j++)
    if (in->active[j])
      adq_call_each (&adapter->monte[j], in, values + j * in->n);
  return 0;
}

adq_verdict
adq_adapt_line (adq_adapter *adapter, const gsl_function f[], size_t nf)
{
  const adq_verdict verdict = check_count (f, nf);
  if (verdict.code != GSL_SUCCESS)
    return verdict;
  for (size_t j = 0; j < nf; j++)
    if (f[j].function == nullptr)
      return adq_invalid ("an integrand's function pointer is NULL");
  *adapter
      = (adq_adapter){ f, nullptr, { call_line_functions, 1, nf, adapter } };
  return ADQ_FINE;
}

adq_verdict
adq_adapt_monte (adq_adapter *adapter, const gsl_monte_function f[], size_t nf)
{
  const adq_verdict verdict = check_count (f, nf);
  if (verdict.code != GSL_SUCCESS)
    return verdict;
  for (size_t j = 0; j < nf; j++)
    {
      if (f[j].f == nullptr)
        return adq_invalid ("an integrand's function pointer is NULL");
      if (f[j].dim != f[0].dim)
        return adq_invalid ("the functions differ in dimension");
    }
  *adapter = (adq_adapter){ nullptr,
                            f,
                            { call_monte_functions, f[0].dim, nf, adapter } };
  return ADQ_FINE;
}

adq_verdict
adq_check_batch (const gsl_adq_batch_function *f, size_t dim)
{
  if (f == nullptr || f->f == nullptr)
    return adq_invalid ("the integrand is NULL");
  if (f->dim != dim)
    return adq_invalid ("the integrand's dimension differs from the domain's");
  return check_count (f, f->nf);
}

adq_verdict
adq_check_tolerances (double epsabs, double epsrel)
{
  if (isnan (epsabs) || isnan (epsrel))
    return (adq_verdict){ GSL_EBADTOL, "a tolerance is NaN" };
  if (epsabs < 0 || epsrel < 0)
    return (adq_verdict){ GSL_EBADTOL, "a tolerance is negative" };
  if (epsabs == 0 && epsrel < SMALLEST_EPSREL)
    return (adq_verdict){ GSL_EBADTOL,
                          "tolerance cannot be met: epsabs is zero and epsrel "
                          "is below 50 machine epsilons" };
  return ADQ_FINE;
}

adq_verdict
adq_check_run (const adq_settings *settings, const gsl_adq_batch_function *f,
               const gsl_adq_domain *D, double epsabs, double epsrel)
{
  if (D == nullptr)
    return adq_invalid ("the domain is NULL");
  const adq_verdict verdict = adq_check_batch (f, D->dim);
  if (verdict.code != GSL_SUCCESS)
    return verdict;
  if (settings->method == gsl_adq_cross && D->level_sets.count > 0)
    return adq_invalid ("gsl_adq_cross does not take level sets");
  if (settings->method == gsl_adq_octree)
    {
      if (adq_domain_is_trimmed (D) || D->limits.count > 0)
        return adq_invalid ("gsl_adq_octree does not take regions, nor level "
                            "sets that leave a part out");
      if (adq_domain_is_infinite (D))
        return adq_invalid ("gsl_adq_octree does not take infinite limits");
      if ((double)adq_count_power (settings->high_order, D->dim)
          > LARGEST_FIRST_CELL)
        return adq_invalid ("the high order gives a cell more than 2e9 points "
                            "in this dimension");
    }
  return adq_check_tolerances (epsabs, epsrel);
}

adq_verdict
adq_check_finished (const gsl_adq_workspace *w)
{
  if (w == nullptr)
    return adq_invalid ("the workspace is NULL");
  return ((const adq_driver *)w->state)->has_results
             ? ADQ_FINE
             : adq_invalid ("the workspace holds no finished run");
}

adq_verdict
adq_check_element (const gsl_adq_workspace *w, size_t element)
{
  const adq_leaves *leaves = &((const adq_driver *)w->state)->job.leaves;
  return element < adq_domain_size (&leaves->domain)
             ? ADQ_FINE
             : adq_invalid ("the last run had no element of that number");
}
