/* A run that several processes share.  They agree on the arguments, work, and
   agree on the outcome.  Whatever goes wrong on one, it still sends each of
   those messages, so none of the others is left waiting.  */

#include "driver.h"

#include "gsl_adq/base/numeric.h"
#include <string.h>

/* Both ends of the range of what must be the same everywhere.  */
enum
{
  AGREED = 8
};

adq_verdict
adq_team_agree (const gsl_adq_team *team, adq_verdict own, const adq_job *job)
{
  double message[2 * AGREED + 1] = { own.code };
  if (own.code == GSL_SUCCESS && job != nullptr)
    {
      const double agreed[AGREED]
          = { (double)job->domain->dim,
              (double)job->nf,
              job->epsabs,
              job->epsrel,
              job->settings.scope,
              (job->settings.method == gsl_adq_hp)
                  + 2 * (job->settings.method == gsl_adq_octree),
              team->owned != nullptr,
              team->owned != nullptr ? (double)adq_domain_size (job->domain)
                                     : 0 };
      for (size_t i = 0; i < AGREED; i++)
        {
          message[1 + i] = agreed[i];
          message[1 + AGREED + i] = -agreed[i];
        }
    }
  if (!adq_team_reduce (team, message, 2 * AGREED + 1, GSL_ADQ_MAX))
    return ADQ_BROKEN_TEAM;
  if (message[0] != GSL_SUCCESS)
    return message[0] == own.code
               ? own
               : (adq_verdict){
                   (int)message[0],
                   "another process has bad arguments or no memory"
                 };
  for (size_t i = 1; i <= AGREED; i++)
    if (message[i] != -message[AGREED + i])
      return adq_invalid ("the processes differ in their functions, "
                          "tolerances, method, scope or shared domain");
  return ADQ_FINE;
}

/* The message of the rounds also carries the last sums.  */
static bool
make_room (adq_job *job)
{
  const gsl_adq_type *method = job->settings.method;
  const size_t length
      = method->message_length == nullptr ? 0 : method->message_length (job);
  const size_t endings
      = job->team->owned == nullptr ? 0 : adq_domain_size (job->domain);
  adq_list_reset (&job->message, sizeof (double));
  job->message.count = length + 1;
  return adq_reserve_zeroed (
      &job->message.buffer,
      adq_larger (adq_larger (length + 1, 2 * job->nf), endings),
      sizeof (double));
}

/* Gives every process the results of all the elements of a shared domain.  */
static bool
share_elements (adq_job *job)
{
  const size_t elements = adq_domain_size (job->domain);
  double *endings = job->message.buffer.data;
  for (size_t e = 0; e < elements; e++)
    endings[e] = adq_job_ending (job, e);
  if (!adq_team_reduce (job->team, job->values.data, elements * job->nf,
                        GSL_ADQ_SUM)
      || !adq_team_reduce (job->team, job->errors.data, elements * job->nf,
                           GSL_ADQ_SUM)
      || !adq_team_reduce (job->team, endings, elements, GSL_ADQ_MAX))
    return false;
  for (size_t e = 0; e < elements; e++)
    adq_job_end (job, e, (adq_ending)endings[e]);
  return true;
}

static adq_verdict
finish (adq_driver *driver, double result[], double abserr[])
{
  adq_job *job = &driver->job;
  double *sums = job->message.buffer.data;
  adq_driver_work (driver);
  /* One that ran out of memory owes the others a last round.  */
  if (job->in_rounds)
    adq_job_exchange (job);
  const adq_ending own = adq_sum_elements (job, sums, sums + job->nf);
  const int stopped = adq_sampler_stopped (&job->sampler);
  double outcome[] = { own, stopped, -(double)stopped };
  if (!adq_team_reduce (job->team, sums, 2 * job->nf, GSL_ADQ_SUM)
      || !adq_team_reduce (job->team, outcome, 3, GSL_ADQ_MAX))
    return ADQ_BROKEN_TEAM;
  memcpy (result, sums, job->nf * sizeof *result);
  if (abserr != nullptr)
    memcpy (abserr, sums + job->nf, job->nf * sizeof *abserr);
  adq_ending ending = (adq_ending)outcome[0];
  if (ending < ADQ_CELL_LIMIT
      && adq_first_not_finite (result, job->nf) < job->nf)
    ending = ADQ_NOT_FINITE;
  /* A process that was stopped only by another's failure reports that.  */
  const int code = (int)(outcome[1] > 0 ? outcome[1] : -outcome[2]);
  if (code != stopped)
    job->sampler.halt.reason = nullptr;
  atomic_store (&job->sampler.halt.code,
                code != 0 || ending < ADQ_STOPPED ? code
                : ending == ADQ_NO_MEMORY         ? GSL_ENOMEM
                                                  : GSL_EFAILED);
  if (ending == ADQ_STOPPED && code == 0)
    return ADQ_BROKEN_TEAM;
  if (job->team->owned != nullptr && ending != ADQ_NO_MEMORY
      && !share_elements (job))
    return ADQ_BROKEN_TEAM;
  return adq_verdict_of (job, ending);
}

adq_verdict
adq_team_run (adq_driver *driver, const adq_settings *settings,
              const gsl_adq_batch_function *f, const gsl_adq_domain *D,
              const gsl_adq_team *team, double epsabs, double epsrel,
              double result[], double abserr[])
{
  adq_job *job = &driver->job;
  adq_driver_prepare (driver, settings, f, D, team, epsabs, epsrel);
  const adq_verdict checks = job->out_of_memory || !make_room (job)
                                 ? adq_verdict_of (job, ADQ_NO_MEMORY)
                                 : ADQ_FINE;
  const adq_verdict verdict = adq_team_agree (team, checks, job);
  if (verdict.code != GSL_SUCCESS)
    return verdict;
  double elements = (double)adq_domain_size (D);
  if (team->owned == nullptr
      && !(adq_team_reduce (team, &elements, 1, GSL_ADQ_SUM)
           && adq_team_reduce (team, &job->all_volume, 1, GSL_ADQ_SUM)))
    return ADQ_BROKEN_TEAM;
  if (elements == 0)
    return adq_invalid ("the domain is empty on every process");
  job->all_elements = (size_t)elements;
  job->in_rounds = job->message.count > 1;
  return finish (driver, result, abserr);
}
