/* Plans and measures cells a batch at a time, on the threads, and books what
   that costs.  */

#include "batch.h"

#include "breaks.h"
#include "explore.h"
#include "gsl_adq/base/numeric.h"
#include "gsl_adq/base/threads.h"
#include "measure.h"
#include "refine.h"

enum
{
  /* Cells in a batch, and bytes if they are large.  */
  BATCH_CELLS = 256,
  BATCH_BYTES = 1 << 22,
  /* With this many cells for each, threads always take whole cells.  */
  CELLS_PER_THREAD = 16,
  /* A search for breaks may sample as much as this many plans.  */
  SEARCH_PLANS = 3
};

static size_t *
spent_on (const hp *h, const hp_cell *cell)
{
  return &hp_element_at (&h->mesh, cell->element)->spent;
}

size_t
hp_batch_cells (const adq_job *job)
{
  const size_t bytes
      = job->nf * (sizeof (hp_figures) + job->dim * sizeof (hp_axis_figures));
  return bytes * BATCH_CELLS <= BATCH_BYTES ? BATCH_CELLS
                                            : 1 + BATCH_BYTES / bytes;
}

size_t
hp_first_cost (const adq_job *job)
{
  return hp_plain_cost (job->dim, job->nf, hp_first_order (job));
}

static bool
open_site (hp *h, const hp_cell *cell, size_t thread, size_t allowance,
           hp_site *site)
{
  const adq_worker worker = { &h->mesh.job->sampler, thread, h->fan_out };
  return hp_site_open (site, &h->mesh, cell,
                       thread == 0
                           ? &h->own_scratch
                           : (hp_scratch *)h->other_scratch.data + thread - 1,
                       worker, allowance);
}

static void
run_tasks (hp *h, size_t count, bool fan_out, adq_task *task)
{
  h->fan_out = fan_out;
  adq_parallel_for (fan_out ? 1 : h->mesh.job->sampler.threads, count, task,
                    h);
}

/* Whether the trials are done sooner one at a time, by all threads together,
   than by a thread each.  */
static bool
should_fan_out (const hp *h)
{
  const size_t threads = h->mesh.job->sampler.threads;
  size_t total = 0, largest = 0, together = 0;
  if (threads == 1 || h->tickets.count >= CELLS_PER_THREAD * threads)
    return false;
  for (size_t i = 0; i < h->tickets.count; i++)
    {
      const size_t cost
          = ((const ticket *)adq_list_at (&h->tickets, i))->allowance;
      total += cost;
      largest = adq_larger (largest, cost);
      together += cost / adq_smaller (threads, 2 + cost / ADQ_CHUNK_POINTS);
    }
  return together < total / threads + largest / 2;
}

static void
measure_task (void *context, size_t index, size_t thread)
{
  hp *h = context;
  hp_cell *cell = adq_list_at (&h->mesh.trials, index);
  ticket *t = adq_list_at (&h->tickets, index);
  hp_site site;
  if (open_site (h, cell, thread, t->allowance, &site))
    hp_measure (&site, cell);
  *t = (ticket){ site.allowance, site.no_memory };
}

static void
plan_task (void *context, size_t index, size_t thread)
{
  hp *h = context;
  hp_plan *plan = adq_list_at (&h->plans, index);
  hp_cell *cell = hp_cell_at (&h->mesh, plan->cell);
  hp_site site;
  if (open_site (h, cell, thread, plan->allowance, &site))
    hp_make_plan (&site, cell, goals_of (h, plan->goals), plan);
  plan->allowance = site.allowance;
  plan->no_memory = site.no_memory;
}

/* Books the cells and points of the trials from FIRST on, as the children of
   PARENT; or drops them and says why.  PREPAID points cost nothing.  */
static adq_ending
book_family (hp *h, uint32_t parent, size_t group, size_t first,
             size_t prepaid)
{
  hp_mesh *mesh = &h->mesh;
  const size_t count = mesh->trials.count - first,
               added = count - (parent != HP_NONE);
  hp_element *element = hp_element_at (
      mesh, ((const hp_cell *)adq_list_at (&mesh->trials, first))->element);
  family *f = adq_list_grow (&h->families, 1);
  ticket *tickets = f == NULL ? NULL : adq_list_grow (&h->tickets, count);
  if (!adq_job_got (mesh->job,
                    tickets != NULL
                        && mesh->cells.count + mesh->trials.count < HP_NONE))
    return ADQ_NO_MEMORY;
  size_t cost = 0;
  for (size_t i = 0; i < count; i++)
    cost += tickets[i].allowance
        = hp_measure_cost (mesh, adq_list_at (&mesh->trials, first + i));
  const bool fits = added <= mesh->job->settings.limit - element->cells;
  if (fits
      && adq_job_spend (mesh->job, &element->spent,
                        cost - adq_smaller (cost, prepaid)))
    {
      *f = (family){ parent, (uint32_t)group, first, count };
      element->cells += (uint32_t)added;
      return ADQ_CONVERGED;
    }
  h->families.count--;
  h->tickets.count = mesh->trials.count = first;
  return fits ? ADQ_EVALUATION_CAP : ADQ_CELL_LIMIT;
}

/* These come last, so that they keep no other cell from being booked.  */
static void
book_second_grids (hp *h)
{
  for (size_t i = 0; i < h->tickets.count; i++)
    {
      const hp_cell *cell = adq_list_at (&h->mesh.trials, i);
      const size_t cost = hp_second_grid_cost (&h->mesh, cell);
      if (adq_job_spend (h->mesh.job, spent_on (h, cell), cost))
        ((ticket *)adq_list_at (&h->tickets, i))->allowance += cost;
    }
}

/* Measures the trials and, unless the run is halted, makes them cells.  */
static void
measure_trials (hp *h)
{
  hp_mesh *mesh = &h->mesh;
  adq_job *job = mesh->job;
  /* Before the second grids, which few trials use, swell the tickets.  */
  const bool fan_out = should_fan_out (h);
  if (!adq_job_halted (job))
    book_second_grids (h);
  if (!adq_job_halted (job)
      && adq_job_got (job, adq_reserve (&mesh->cells.buffer,
                                        mesh->cells.count + mesh->trials.count,
                                        mesh->cells.stride)))
    run_tasks (h, mesh->trials.count, fan_out, measure_task);
  for (size_t i = 0; i < mesh->trials.count && !adq_job_halted (job); i++)
    adq_job_got (job,
                 !((const ticket *)adq_list_at (&h->tickets, i))->no_memory);
  for (size_t i = 0; i < h->families.count && !adq_job_halted (job); i++)
    {
      const family *f = adq_list_at (&h->families, i);
      size_t *spent = spent_on (h, adq_list_at (&mesh->trials, f->first));
      for (size_t t = f->first; t < f->first + f->count; t++)
        adq_job_refund (
            job, spent,
            adq_smaller (
                *spent,
                ((const ticket *)adq_list_at (&h->tickets, t))->allowance));
      hp_adopt (mesh, f->parent, goals_of (h, f->group), f->first, f->count);
    }
  h->families.count = h->tickets.count = mesh->trials.count = 0;
}

void
hp_seed_block (hp *h)
{
  hp_mesh *mesh = &h->mesh;
  adq_job *job = mesh->job;
  const size_t prepaid = hp_first_cost (job), batch = hp_batch_cells (job);
  for (size_t e = 0; e < mesh->count && !adq_job_halted (job); e++)
    {
      const size_t first = mesh->trials.count;
      /* If the limits leave no room for pyramids, one plain cell must do.  */
      if (adq_job_got (job, hp_seed (&h->seeder, mesh, e, false, NULL))
          && mesh->trials.count > first
          && book_family (h, HP_NONE, 0, first, prepaid) != ADQ_CONVERGED
          && !adq_job_halted (job)
          && adq_job_got (job, hp_seed (&h->seeder, mesh, e, true, NULL)))
        book_family (h, HP_NONE, 0, first, SIZE_MAX);
      if (mesh->trials.count < batch && e + 1 < mesh->count)
        continue;
      measure_trials (h);
      if (e + 1 < mesh->count)
        adq_job_report (job, mesh->cells.count, INFINITY);
    }
}

static void
carry_out (hp *h, hp_plan *plan)
{
  hp_mesh *mesh = &h->mesh;
  hp_cell *cell = hp_cell_at (mesh, plan->cell);
  const hp_goal *goals = goals_of (h, plan->goals);
  const size_t first = mesh->trials.count;
  adq_ending ending = plan->stuck;
  hp_element *element = hp_element_at (mesh, cell->element);
  if (plan->is_noise)
    return;
  if (plan->has_front && cell->beside_front && cell->patch != ADQ_NO_PATCH
      && element->search == HP_NO_SEARCH)
    element->search = HP_SEARCH_DUE;
  if (ending == ADQ_CONVERGED
      && adq_job_got (mesh->job, hp_add_children (mesh, plan, goals)))
    ending = book_family (h, plan->cell, plan->goals, first, 0);
  if ((ending == ADQ_CELL_LIMIT || ending == ADQ_EVALUATION_CAP)
      && hp_plan_within_cell (mesh, goals, plan)
      && adq_job_got (mesh->job, hp_add_children (mesh, plan, goals)))
    ending = book_family (h, plan->cell, plan->goals, first, 0);
  cell->stuck = (uint8_t)ending;
  if (ending != ADQ_CONVERGED && cell->to_explore)
    cell->news = ADQ_NO_PATCH;
  cell->to_explore = false;
  hp_note_peak (mesh, cell, plan->peak);
}

size_t
hp_refine_batch (hp *h, size_t next)
{
  hp_mesh *mesh = &h->mesh;
  adq_job *job = mesh->job;
  const size_t batch = hp_batch_cells (job),
               end = adq_smaller (h->chosen.count, next + batch);
  h->plans.count = 0;
  if (!adq_job_got (job, adq_list_grow (&h->plans, end - next) != NULL))
    return end;
  for (size_t i = next; i < end; i++)
    {
      const choice *c = adq_list_at (&h->chosen, i);
      hp_plan *plan = adq_list_at (&h->plans, i - next);
      size_t *spent = spent_on (h, hp_cell_at (mesh, c->cell));
      *plan = (hp_plan){ .cell = c->cell,
                         .goals = c->group,
                         .allowance
                         = adq_smaller (hp_plan_cost (mesh->dim),
                                        adq_job_affordable (job, *spent)) };
      adq_job_spend (job, spent, plan->allowance);
    }
  run_tasks (h, h->plans.count, h->plans.count == 1, plan_task);
  for (size_t i = 0; i < h->plans.count; i++)
    {
      const hp_plan *plan = adq_list_at (&h->plans, i);
      adq_job_refund (job, spent_on (h, hp_cell_at (mesh, plan->cell)),
                      plan->allowance);
      adq_job_got (job, !plan->no_memory);
    }
  for (size_t i = 0; i < h->plans.count && !adq_job_halted (job); i++)
    {
      carry_out (h, adq_list_at (&h->plans, i));
      if (mesh->trials.count >= 2 * batch)
        measure_trials (h);
    }
  measure_trials (h);
  return end;
}

static bool
search_element (hp *h, size_t e, const hp_goal goals[], hp_cuts cuts[])
{
  hp_mesh *mesh = &h->mesh;
  size_t *spent = &hp_element_at (mesh, e)->spent;
  const size_t allowance
      = adq_smaller (SEARCH_PLANS * hp_plan_cost (mesh->dim),
                     adq_job_affordable (mesh->job, *spent));
  if (!adq_job_got (mesh->job, hp_seed (&h->seeder, mesh, e, true, NULL)))
    return false;
  hp_site site;
  h->fan_out = true;
  const bool found
      = open_site (h, adq_list_at (&mesh->trials, 0), 0, allowance, &site)
        && hp_find_breaks (&site, goals, cuts);
  mesh->trials.count = 0;
  adq_job_spend (mesh->job, spent, allowance - site.allowance);
  return adq_job_got (mesh->job, !site.no_memory) && found;
}

void
hp_restart_at_breaks (hp *h)
{
  hp_mesh *mesh = &h->mesh;
  for (size_t i = 0; i < h->chosen.count && !adq_job_halted (mesh->job); i++)
    {
      const choice *c = adq_list_at (&h->chosen, i);
      const size_t e = hp_cell_at (mesh, c->cell)->element;
      hp_element *element = hp_element_at (mesh, e);
      hp_cuts cuts[GSL_ADQ_MAX_DIM];
      if (element->search != HP_SEARCH_DUE)
        continue;
      element->search = HP_SEARCH_DONE;
      if (!search_element (h, e, goals_of (h, c->group), cuts)
          || !adq_job_got (mesh->job,
                           hp_seed (&h->seeder, mesh, e, false, cuts)))
        continue;
      /* The old cells stay if the limits leave no room for the new.  */
      const uint32_t old_cells = element->cells;
      element->cells = 0;
      if (book_family (h, HP_NONE, c->group, 0, 0) != ADQ_CONVERGED)
        element->cells = old_cells;
      measure_trials (h);
    }
}
