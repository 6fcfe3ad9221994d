#include "job.h"

#include "gsl_adq/base/exceptions.h"
#include "gsl_adq/base/numeric.h"

/* A fault that ends within this fraction of a cell counts as a single point.
   It leaves room for formulas such as x^2 / (1 - cos x), which fail up to 1e-8
   from one.  */
static constexpr double FAULT_RADIUS = 1e-6;

/* In a tiny cell that is no step at all, so it is at least so many roundings.
 */
enum
{
  FAULT_ROUNDINGS = 4
};

/* An element that a stopped run never reached gets the smallest rule that
   still gives the volume of any shape.  */
enum
{
  UNSAMPLED_ORDER = 5
};

void
adq_job_end (adq_job *job, size_t element, adq_ending ending)
{
  if (ending > adq_job_ending (job, element))
    ((unsigned char *)job->endings.data)[element] = (unsigned char)ending;
}

void
adq_job_element (const adq_job *job, size_t index, adq_element *element)
{
  adq_domain_element (job->domain, index, element);
  element->empty |= job->team != nullptr && job->team->owned != nullptr
                    && !job->team->owned[index];
}

bool
adq_team_reduce (const gsl_adq_team *team, double values[], size_t n,
                 gsl_adq_reduction how)
{
  adq_restore_environment ();
  const int status = team->reduce (values, n, how, team->params);
  adq_hold_exceptions ();
  return status == 0;
}

void
adq_job_exchange (adq_job *job)
{
  double *halted = adq_list_at (&job->message, job->message.count - 1);
  *halted = adq_job_halted (job);
  job->abandoned = !adq_team_reduce (job->team, job->message.buffer.data,
                                     job->message.count, GSL_ADQ_SUM)
                   || *halted > 0;
  job->in_rounds = !job->abandoned;
}

void
adq_job_skip_element (adq_job *job)
{
  const size_t element = adq_leaves_elements_done (&job->leaves);
  adq_element shape;
  adq_job_element (job, element, &shape);
  for (size_t j = 0; j < job->nf; j++)
    {
      adq_job_values (job, element)[j] = 0;
      adq_job_errors (job, element)[j] = shape.empty ? 0 : INFINITY;
    }
  if (shape.empty)
    {
      adq_leaves_next_element (&job->leaves);
      return;
    }
  adq_job_end (job, element, ADQ_STOPPED);
  /* The whole of it would be the wrong set, or need the limits again.  */
  if (job->domain->level_sets.count > 0 || job->domain->limits.count > 0)
    adq_leaves_next_element (&job->leaves);
  else
    adq_job_got (job, adq_leaves_add_whole (&job->leaves, UNSAMPLED_ORDER,
                                            ADQ_NO_RECORD));
}

size_t
adq_job_affordable (const adq_job *job, size_t spent)
{
  return adq_smaller (job->evals_left, job->element_evals - spent);
}

bool
adq_job_spend (adq_job *job, size_t *spent, size_t points)
{
  if (points > adq_job_affordable (job, *spent))
    return false;
  job->evals_left -= points;
  *spent += points;
  return true;
}

void
adq_job_refund (adq_job *job, size_t *spent, size_t points)
{
  job->evals_left += points;
  *spent -= points;
}

void
adq_job_report (adq_job *job, size_t cells, double error_ratio)
{
  if (job->settings.report == nullptr || adq_job_halted (job))
    return;
  const gsl_adq_progress progress
      = { adq_sampler_neval (&job->sampler), job->leaves.cells.count + cells,
          adq_leaves_elements_done (&job->leaves),
          adq_domain_size (job->domain), error_ratio };
  adq_restore_environment ();
  const int status
      = job->settings.report (&progress, job->settings.report_params);
  adq_hold_exceptions ();
  adq_halt_for (&job->sampler.halt, (adq_verdict){ status, nullptr });
}

void
adq_step_off_fault (const adq_span span[], size_t dim, const double u[],
                    double beside[])
{
  for (size_t k = 0; k < dim; k++)
    {
      /* Steps that differ by axis lead off diagonals too.  */
      const double s = adq_span_fraction (&span[k], u[k]),
                   step = FAULT_RADIUS * sqrt ((double)k + 1);
      double stretch;
      beside[k] = adq_span_point (&span[k], ADQ_LOW,
                                  s < 0.5 ? s + step : s - step, &stretch);
      const double least = (double)(FAULT_ROUNDINGS * (k + 1))
                           * GSL_DBL_EPSILON * fabs (u[k]);
      if (fabs (beside[k] - u[k]) < least)
        beside[k] = u[k] + (s < 0.5 ? least : -least);
    }
}
