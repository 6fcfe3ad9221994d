#include "entry.h"

#include <string.h>

/* Holds floating-point exceptions.  Forgets the last run, so that a refused
   one leaves nothing stale.  */
static adq_verdict
begin (gsl_adq_workspace *w, const void *result)
{
  adq_hold_exceptions ();
  if (w == nullptr)
    return adq_invalid ("the workspace is NULL");
  adq_driver *driver = w->state;
  if (adq_is_under_way (&driver->running))
    return adq_invalid (
        "the workspace is in use; an integrand needs one of its own");
  driver->has_results = false;
  driver->settings.limit = w->limit;
  w->size = w->neval = 0;
  if (w->limit == 0)
    return adq_invalid ("the limit on cells must be at least 1");
  return result == nullptr ? adq_invalid ("the array of results is NULL")
                           : ADQ_FINE;
}

static void
publish_counts (gsl_adq_workspace *w)
{
  const adq_driver *driver = w->state;
  w->size = driver->has_results ? driver->job.leaves.cells.count : 0;
  w->neval = adq_sampler_neval (&driver->job.sampler);
}

static adq_verdict
run (const gsl_adq_batch_function *f, const gsl_adq_domain *D, double epsabs,
     double epsrel, gsl_adq_workspace *w, double result[], double abserr[])
{
  adq_driver *driver = w->state;
  adq_verdict verdict
      = adq_check_run (&driver->settings, f, D, epsabs, epsrel);
  if (verdict.code != GSL_SUCCESS)
    return verdict;
  if (adq_domain_size (D) == 0)
    return adq_invalid ("the domain is empty");
  verdict = adq_driver_run (driver, f, D, epsabs, epsrel, result, abserr);
  publish_counts (w);
  return verdict;
}

static adq_verdict
run_on_box (const gsl_adq_batch_function *f, const double xl[],
            const double xu[], double epsabs, double epsrel,
            gsl_adq_workspace *w, double result[], double abserr[])
{
  gsl_adq_domain *box = &((adq_driver *)w->state)->box;
  const adq_verdict verdict = adq_set_box (box, f->dim, xl, xu);
  return verdict.code != GSL_SUCCESS
             ? verdict
             : run (f, box, epsabs, epsrel, w, result, abserr);
}

int
gsl_adq_run (const gsl_function f[], size_t nf, double a, double b,
             double epsabs, double epsrel, gsl_adq_workspace *w,
             double result[], double abserr[])
{
  adq_adapter adapter;
  adq_verdict verdict = begin (w, result);
  if (verdict.code == GSL_SUCCESS)
    verdict = adq_adapt_line (&adapter, f, nf);
  if (verdict.code == GSL_SUCCESS)
    verdict = run_on_box (&adapter.batch, &a, &b, epsabs, epsrel, w, result,
                          abserr);
  return ADQ_REPORT (verdict);
}

int
gsl_adq_run_box (const gsl_monte_function f[], size_t nf, const double xl[],
                 const double xu[], double epsabs, double epsrel,
                 gsl_adq_workspace *w, double result[], double abserr[])
{
  adq_adapter adapter;
  adq_verdict verdict = begin (w, result);
  if (verdict.code == GSL_SUCCESS)
    verdict = adq_adapt_monte (&adapter, f, nf);
  if (verdict.code == GSL_SUCCESS)
    verdict = run_on_box (&adapter.batch, xl, xu, epsabs, epsrel, w, result,
                          abserr);
  return ADQ_REPORT (verdict);
}

int
gsl_adq_run_domain (const gsl_monte_function f[], size_t nf,
                    const gsl_adq_domain *D, double epsabs, double epsrel,
                    gsl_adq_workspace *w, double result[], double abserr[])
{
  adq_adapter adapter;
  adq_verdict verdict = begin (w, result);
  if (verdict.code == GSL_SUCCESS)
    verdict = adq_adapt_monte (&adapter, f, nf);
  if (verdict.code == GSL_SUCCESS)
    verdict = run (&adapter.batch, D, epsabs, epsrel, w, result, abserr);
  return ADQ_REPORT (verdict);
}

int
gsl_adq_run_batch (const gsl_adq_batch_function *f, const gsl_adq_domain *D,
                   double epsabs, double epsrel, gsl_adq_workspace *w,
                   double result[], double abserr[])
{
  adq_verdict verdict = begin (w, result);
  if (verdict.code == GSL_SUCCESS)
    verdict = run (f, D, epsabs, epsrel, w, result, abserr);
  return ADQ_REPORT (verdict);
}

static adq_verdict
begin_in_team (const gsl_adq_batch_function *f, const gsl_adq_domain *D,
               double epsabs, double epsrel, gsl_adq_workspace *w,
               const void *output)
{
  const adq_verdict verdict = begin (w, output);
  return verdict.code != GSL_SUCCESS
             ? verdict
             : adq_check_run (&((const adq_driver *)w->state)->settings, f, D,
                              epsabs, epsrel);
}

static const adq_verdict NO_TEAM
    = { GSL_EINVAL, "the team or its reduction is NULL" };

/* OUTPUT is what the caller must have given.  */
static adq_verdict
share_out (const gsl_adq_batch_function *f, const gsl_adq_domain *D,
           double epsabs, double epsrel, gsl_adq_workspace *w,
           const gsl_adq_team *team, int process, int processes,
           const void *output, int owner[], const unsigned char **owned)
{
  if (team == nullptr || team->reduce == nullptr)
    return NO_TEAM;
  const adq_sharing sharing
      = { f, D, epsabs, epsrel, team, (size_t)process, (size_t)processes };
  const adq_verdict checks
      = process < 0 || process >= processes
            ? adq_invalid ("the process is not one of the team")
            : begin_in_team (f, D, epsabs, epsrel, w, output);
  return adq_share_out (w == nullptr ? nullptr : w->state, checks, &sharing,
                        owner, owned);
}

static adq_verdict
run_team (const gsl_adq_batch_function *f, const gsl_adq_domain *D,
          double epsabs, double epsrel, gsl_adq_workspace *w,
          const gsl_adq_team *team, double result[], double abserr[])
{
  if (team == nullptr || team->reduce == nullptr)
    return NO_TEAM;
  const adq_verdict checks = begin_in_team (f, D, epsabs, epsrel, w, result);
  if (checks.code != GSL_SUCCESS)
    return adq_team_agree (team, checks, nullptr);
  adq_driver *driver = w->state;
  const adq_verdict verdict = adq_team_run (
      driver, &driver->settings, f, D, team, epsabs, epsrel, result, abserr);
  publish_counts (w);
  return verdict;
}

int
gsl_adq_share_out (const gsl_adq_batch_function *f, const gsl_adq_domain *D,
                   double epsabs, double epsrel, gsl_adq_workspace *w,
                   const gsl_adq_team *team, int process, int processes,
                   int owner[])
{
  const unsigned char *owned;
  return ADQ_REPORT (share_out (f, D, epsabs, epsrel, w, team, process,
                                processes, owner, owner, &owned));
}

int
gsl_adq_run_team (const gsl_adq_batch_function *f, const gsl_adq_domain *D,
                  double epsabs, double epsrel, gsl_adq_workspace *w,
                  const gsl_adq_team *team, double result[], double abserr[])
{
  return ADQ_REPORT (run_team (f, D, epsabs, epsrel, w, team, result, abserr));
}

int
gsl_adq_run_shared (const gsl_adq_batch_function *f, const gsl_adq_domain *D,
                    double epsabs, double epsrel, gsl_adq_workspace *w,
                    const gsl_adq_team *team, int process, int processes,
                    int owner[], double result[], double abserr[])
{
  const unsigned char *owned = nullptr;
  const adq_verdict verdict
      = share_out (f, D, epsabs, epsrel, w, team, process, processes, result,
                   owner, &owned);
  if (verdict.code != GSL_SUCCESS)
    return ADQ_REPORT (verdict);
  const gsl_adq_team dealt = { team->reduce, team->params, owned };
  return ADQ_REPORT (
      run_team (f, D, epsabs, epsrel, w, &dealt, result, abserr));
}

int
gsl_adq_element_result (const gsl_adq_workspace *w, size_t element,
                        double result[], double abserr[])
{
  adq_verdict verdict = adq_check_finished (w);
  if (verdict.code == GSL_SUCCESS)
    verdict = adq_check_element (w, element);
  if (verdict.code != GSL_SUCCESS)
    return ADQ_REPORT (verdict);
  const adq_job *job = &((const adq_driver *)w->state)->job;
  if (result != nullptr)
    memcpy (result, adq_job_values (job, element), job->nf * sizeof *result);
  if (abserr != nullptr)
    memcpy (abserr, adq_job_errors (job, element), job->nf * sizeof *abserr);
  return adq_verdict_of (job, adq_job_ending (job, element)).code;
}
