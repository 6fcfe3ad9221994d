#include "samples.h"

double
hp_own_tolerance (const hp_samples *p, size_t j)
{
  const adq_job *job = p->ev->mesh->job;
  const size_t sharers
      = job->settings.scope == GSL_ADQ_WHOLE_DOMAIN ? job->all_elements : 1;
  return adq_max (job->epsabs * p->cell->refine.share / (double)sharers,
                  job->epsrel * fabs (hp_sampled_estimate (p, j)->value));
}

double
hp_wanted_error (const hp_samples *p, size_t j)
{
  const hp_level wanted = hp_sampled_estimate (p, j)->given.wanted;
  return wanted != 0 ? hp_value_of (wanted) : hp_own_tolerance (p, j);
}
