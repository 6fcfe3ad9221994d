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

static double
rounding_of (const hp_samples *p)
{
  double rounding = DBL_EPSILON;
  for (size_t k = 0; k < p->grid.dim; k++)
    rounding += p->ev->resolution[k];
  return HP_MISS_ROUNDINGS * rounding;
}

/* One of order n is off by up to n times its roughness at the ends.  */
double
hp_usual_miss (const hp_samples *p, size_t j, adq_set axes, double size)
{
  double miss = 0;
  for (size_t k = 0; k < p->grid.dim; k++)
    if (adq_has (axes, k))
      miss += (double)p->grid.view[k].n
              * p->roughness[j * p->grid.dim + k].roughest;
  return miss
         + rounding_of (p)
               * (size
                  + hp_sampled_estimate (p, j)->magnitude
                        / fabs (p->grid.grid.scale));
}
