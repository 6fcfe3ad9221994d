#include "driver.h"

#include "gsl_adq/base/numeric.h"
#include "gsl_adq/base/threads.h"
#include "gsl_adq/geometry/cut/cutter.h"
#include <string.h>

/* The default caps.  An element has its own, so that a hopeless one cannot
   starve the rest; the run's grows with the mesh.  */
static constexpr size_t DEFAULT_ELEMENT_EVALS = 100000000;
static constexpr size_t DEFAULT_RUN_EVALS = 1000000000;
static constexpr size_t DEFAULT_RUN_EVALS_PER_ELEMENT = 100000;

/* From here on gsl_adq_cross mostly does better than hp.  */
static constexpr size_t MANY_DIMENSIONS = 6;

/* The paper's orders.  */
enum
{
  DEFAULT_LOW_ORDER = 5,
  DEFAULT_HIGH_ORDER = 8
};

adq_settings
adq_default_settings (size_t limit)
{
  return (adq_settings){ .method = gsl_adq_hp,
                         .limit = limit,
                         .low_order = DEFAULT_LOW_ORDER,
                         .high_order = DEFAULT_HIGH_ORDER,
                         .threads = 1,
                         .shortcuts = ADQ_ALL_SHORTCUTS,
                         .resolution = ADQ_DEFAULT_RESOLUTION,
                         .scope = GSL_ADQ_WHOLE_DOMAIN };
}

adq_verdict
adq_verdict_of (const adq_job *job, adq_ending ending)
{
  if (job->settings.method == gsl_adq_hp && job->dim >= MANY_DIMENSIONS
      && (ending == ADQ_CELL_LIMIT || ending == ADQ_EVALUATION_CAP))
    return (adq_verdict){
      GSL_EMAXITER, ending == ADQ_CELL_LIMIT
                        ? "an element needs more cells than limit allows; in "
                          "so many dimensions try gsl_adq_cross"
                        : "the cap on evaluations was reached; in so many "
                          "dimensions try gsl_adq_cross"
    };
  switch (ending)
    {
    case ADQ_CONVERGED:
      return (adq_verdict){ GSL_SUCCESS, nullptr };
    case ADQ_ROUND_OFF:
      return (adq_verdict){ GSL_EROUND,
                            "round-off error prevents the tolerance from "
                            "being met (an integral near zero needs epsabs)" };
    case ADQ_CELL_TOO_SMALL:
      return (adq_verdict){
        GSL_ESING,
        "a cell is too small to split: the integrand is too singular there"
      };
    case ADQ_SINGULAR_LEVEL_SET:
      return (adq_verdict){ GSL_ESING, ADQ_SINGULAR_REASON };
    case ADQ_CELL_LIMIT:
      return (adq_verdict){ GSL_EMAXITER,
                            "an element needs more cells than limit allows" };
    case ADQ_TOO_MANY_PIECES:
      return (adq_verdict){
        GSL_EMAXITER, "the level sets cut an element into more pieces than "
                      "limit allows: they are too fine for it, or have a kink "
                      "or a vanishing gradient along a line"
      };
    case ADQ_TOO_MANY_PEAKS:
      return (adq_verdict){ GSL_EMAXITER,
                            "gsl_adq_cross follows narrow peaks at no more "
                            "than 8 known points of an element" };
    case ADQ_OUT_OF_REACH:
      return (adq_verdict){ GSL_EMAXITER,
                            "the integrand's rank is not low, and the "
                            "tolerance is far beyond the cap on evaluations" };
    case ADQ_EVALUATION_CAP:
      return (adq_verdict){ GSL_EMAXITER,
                            "the cap on evaluations was reached" };
    case ADQ_DIVERGENT:
      return (adq_verdict){ GSL_EDIVERGE, "the integral seems to diverge" };
    case ADQ_NOT_FINITE:
      return (adq_verdict){ GSL_EBADFUNC,
                            "the integrand is NaN or infinite on more than "
                            "isolated points, or its integral overflows" };
    case ADQ_STOPPED:
      return adq_halt_verdict (&job->sampler.halt);
    default:
      return (adq_verdict){ GSL_ENOMEM, "out of memory while integrating" };
    }
}

static void
release_method (adq_driver *driver)
{
  const gsl_adq_type *method = driver->state_owner;
  adq_buffer *buffers[ADQ_MOST_BUFFERS + 1];
  if (method == nullptr)
    return;
  method->list_buffers (driver->method_state.data, buffers);
  adq_release_all (buffers);
  if (method->release != nullptr)
    method->release (driver->method_state.data);
  driver->state_owner = nullptr;
}

void
adq_driver_init (adq_driver *driver, adq_settings settings)
{
  adq_job *job = &driver->job;
  memset (driver, 0, offsetof (adq_driver, arena));
  driver->arena.used = 0;
  driver->settings = settings;
  adq_lend (&driver->arena,
            (adq_buffer *[]){
                &driver->method_state, &driver->box.entries.buffer,
                &driver->box.rows.buffer, &job->leaves.domain.entries.buffer,
                &job->leaves.domain.rows.buffer, &job->leaves.patches.buffer,
                &job->leaves.fronts.buffer, &job->leaves.cells.buffer,
                &job->leaves.starts.buffer, &job->values, &job->errors,
                &job->endings, &job->cell_results.buffer, nullptr });
}

void
adq_driver_release (adq_driver *driver)
{
  adq_job *job = &driver->job;
  release_method (driver);
  adq_release (&driver->method_state);
  adq_release (&driver->sharing);
  adq_domain_release (&driver->box);
  adq_leaves_release (&job->leaves);
  adq_release (&job->sampler.lanes);
  adq_release (&job->values);
  adq_release (&job->errors);
  adq_release (&job->endings);
  adq_release (&job->message.buffer);
  adq_release (&job->cell_results.buffer);
}

static bool
prepare_method (adq_driver *driver)
{
  const gsl_adq_type *method = driver->job.settings.method;
  if (driver->state_owner == method)
    return true;
  release_method (driver);
  if (!adq_reserve (&driver->method_state, 1, method->state_size))
    return false;
  memset (driver->method_state.data, 0, method->state_size);
  adq_buffer *buffers[ADQ_MOST_BUFFERS + 1];
  method->list_buffers (driver->method_state.data, buffers);
  adq_lend (&driver->arena, buffers);
  driver->state_owner = method;
  return true;
}

static void
set_budgets (adq_job *job)
{
  size_t elements = adq_domain_size (job->domain);
  for (size_t e = 0; job->team != nullptr && job->team->owned != nullptr
                     && e < adq_domain_size (job->domain);
       e++)
    elements -= !job->team->owned[e];
  size_t cap = job->settings.max_evals;
  job->element_evals = SIZE_MAX;
  if (cap == 0)
    {
      cap = adq_count_add (
          DEFAULT_RUN_EVALS,
          adq_count_times (elements, DEFAULT_RUN_EVALS_PER_ELEMENT));
      job->element_evals = DEFAULT_ELEMENT_EVALS;
    }
  job->evals_left
      = cap
        - adq_smaller (
            cap, adq_count_times (elements,
                                  job->settings.method->first_cost (job)));
}

static bool
prepare_job (adq_job *job, const gsl_adq_batch_function *f)
{
  const size_t elements = adq_domain_size (job->domain);
  job->all_elements = elements;
  job->leaves.starts.count = 0;
  adq_list_reset (&job->cell_results, 2 * sizeof (double));
  job->dim = adq_domain_cell_dim (job->domain);
  job->nf = f->nf;
  if (!adq_sampler_start (&job->sampler, f,
                          adq_usable_threads (job->settings.threads),
                          job->domain)
      || !adq_leaves_start (&job->leaves, job->domain)
      || !adq_reserve (&job->values, elements, f->nf * sizeof (double))
      || !adq_reserve (&job->errors, elements, f->nf * sizeof (double))
      || !adq_reserve (&job->endings, elements, 1))
    return false;
  memset (job->endings.data, ADQ_CONVERGED, elements);
  job->domain = &job->leaves.domain;
  job->all_volume
      = job->settings.resolution > 0 && (elements > 1 || job->team != nullptr)
            ? adq_domain_volume (job->domain)
            : 0;
  set_budgets (job);
  return true;
}

adq_ending
adq_sum_elements (const adq_job *job, double result[], double abserr[])
{
  const size_t done = job->leaves.starts.count == 0
                          ? 0
                          : adq_leaves_elements_done (&job->leaves);
  adq_ending worst
      = adq_sampler_stopped (&job->sampler) != 0 ? ADQ_STOPPED : ADQ_CONVERGED;
  for (size_t e = 0; e < done; e++)
    if (adq_job_ending (job, e) > worst)
      worst = adq_job_ending (job, e);
  for (size_t j = 0; j < job->nf; j++)
    {
      adq_sum value = { 0, 0 };
      double error = job->out_of_memory ? INFINITY : 0;
      for (size_t e = 0; e < done; e++)
        {
          adq_sum_add (&value, adq_job_values (job, e)[j]);
          error += adq_job_errors (job, e)[j];
        }
      result[j] = adq_sum_value (value);
      if (abserr != nullptr)
        abserr[j] = error;
      if (!isfinite (result[j]) && worst < ADQ_CELL_LIMIT)
        worst = ADQ_NOT_FINITE;
    }
  return job->out_of_memory ? ADQ_NO_MEMORY : worst;
}

void
adq_driver_prepare (adq_driver *driver, const adq_settings *settings,
                    const gsl_adq_batch_function *f, const gsl_adq_domain *D,
                    const gsl_adq_team *team, double epsabs, double epsrel)
{
  adq_job *job = &driver->job;
  job->settings = *settings;
  job->domain = D;
  job->team = team;
  job->epsabs = epsabs;
  job->epsrel = epsrel;
  job->in_rounds = job->abandoned = driver->has_results = false;
  job->out_of_memory = !prepare_job (job, f) || !prepare_method (driver);
}

static void
work (void *params)
{
  adq_driver *driver = params;
  adq_job *job = &driver->job;
  size_t done = 0;
  if (!job->out_of_memory)
    {
      adq_domain_frame_regions (&job->leaves.domain, &job->sampler.halt);
      adq_halt_for (&job->sampler.halt, adq_check_level_sets (job->domain));
    }
  /* A process with no elements still takes part in the rounds.  */
  while ((done < adq_domain_size (job->domain) || job->in_rounds)
         && !job->out_of_memory)
    {
      if (adq_job_halted (job))
        adq_job_skip_element (job);
      else
        job->settings.method->advance (driver->method_state.data, job);
      done = adq_leaves_elements_done (&job->leaves);
    }
}

void
adq_driver_work (adq_driver *driver)
{
  adq_activate (&driver->running, work, driver);
  driver->has_results = !driver->job.out_of_memory;
}

adq_verdict
adq_driver_run (adq_driver *driver, const gsl_adq_batch_function *f,
                const gsl_adq_domain *D, double epsabs, double epsrel,
                double result[], double abserr[])
{
  adq_driver_prepare (driver, &driver->settings, f, D, nullptr, epsabs,
                      epsrel);
  adq_driver_work (driver);
  return adq_verdict_of (&driver->job,
                         adq_sum_elements (&driver->job, result, abserr));
}
