#include "tasks.h"

#include "gsl_adq/base/threads.h"
#include "gsl_adq/methods/hp/core/mesh/progress.h"
#include "gsl_adq/methods/hp/core/mesh/witness.h"
#include "trials.h"

enum
{
  /* With this many cells for each, threads always take whole cells.  */
  CELLS_PER_THREAD = 16
};

/* The work of a task beside its samples.  */
static constexpr double TASK_WORK = 100;

typedef struct
{
  hp *h;
  const hp_task *task;
  hp_allowance *allowance;
  size_t first, count;
  bool fan_out;
} stretch;

/* Whether the cells are done sooner one at a time, by all threads together,
   than by a thread each.  */
static bool
should_fan_out (const stretch *s)
{
  const size_t threads = s->h->mesh.job->sampler.threads;
  size_t total = 0, largest = 0, together = 0;
  if (threads == 1 || s->count >= CELLS_PER_THREAD * threads)
    return false;
  for (size_t i = s->first; i < s->first + s->count; i++)
    {
      const size_t cost = s->allowance[i].allowance;
      total += cost;
      largest = adq_larger (largest, cost);
      together += cost / adq_smaller (threads, 2 + cost / ADQ_CHUNK_POINTS);
    }
  return s->count == 1 || together < total / threads + largest / 2;
}

static hp_scratch *
scratch_of (hp *h, size_t thread)
{
  return thread == 0 ? &h->own_scratch
                     : (hp_scratch *)h->other_scratch.data + thread - 1;
}

static void
run_one (void *context, size_t offset, size_t thread)
{
  const stretch *s = context;
  hp *h = s->h;
  const size_t index = s->first + offset;
  hp_cell *cell = s->task->cell (h, index);
  hp_scratch *scratch = scratch_of (h, thread);
  const size_t first_note = scratch->notes.count;
  const adq_worker worker = { &h->mesh.job->sampler, thread, s->fan_out };
  hp_evaluator ev;
  if (hp_evaluator_open (&ev, &h->mesh, cell, scratch, worker,
                         s->allowance[index].allowance))
    s->task->work (h, index, &ev, cell);
  s->allowance[index] = (hp_allowance){
    ev.allowance, ev.no_memory, s->allowance[index].allowance - ev.allowance,
    thread,       first_note,   scratch->notes.count - first_note
  };
}

/* Takes as many tasks as fit between two reports, and one for each thread.  */
static void
measure_stretch (stretch *s, size_t total)
{
  const adq_job *job = s->h->mesh.job;
  double left = hp_work_between_reports (job) * (double)job->sampler.threads;
  for (s->count = 0; s->first + s->count < total
                     && (left > 0 || s->count < job->sampler.threads);
       s->count++)
    left -= TASK_WORK
            + (double)s->allowance[s->first + s->count].allowance
                  * hp_sample_work (&s->h->mesh,
                                    s->task->cell (s->h, s->first + s->count));
}

void
hp_run_tasks (hp *h, const hp_task *task, adq_list *allowances)
{
  adq_job *job = h->mesh.job;
  stretch s = { h, task, allowances->buffer.data, 0, 0, false };
  for (; s.first < allowances->count && !adq_job_halted (job);
       s.first += s.count)
    {
      measure_stretch (&s, allowances->count);
      s.fan_out = should_fan_out (&s);
      for (size_t thread = 0; thread < job->sampler.threads; thread++)
        scratch_of (h, thread)->notes.count = 0;
      adq_parallel_for (s.fan_out ? 1 : job->sampler.threads, s.count, run_one,
                        &s);
      for (size_t i = s.first; i < s.first + s.count; i++)
        {
          hp_cell *cell = task->cell (h, i);
          hp_keep_notes (&h->mesh, cell,
                         &scratch_of (h, s.allowance[i].thread)->notes,
                         s.allowance[i].first_note, s.allowance[i].notes);
          adq_job_got (job, !s.allowance[i].no_memory);
          hp_charge (h, cell,
                     (double)s.allowance[i].taken
                         * hp_sample_work (&h->mesh, cell));
        }
      h->mesh.unreported += TASK_WORK * (double)s.count;
      hp_report_if_due (&h->mesh);
    }
}
