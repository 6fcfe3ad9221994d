/* The default method: cells with a Gauss order on each axis, refined until the
   sum of their errors meets the tolerance.

   Each round tallies the errors (budget.h), plans the refinement of the worst
   cells (plan.h), and measures their children (measure.h).  Planning and
   measuring run in parallel.  Everything that touches a budget or a list runs
   on the calling thread, in a fixed order, and a cell stays until all its
   children are in; so a run may end after any batch.  */

#include "audit.h"
#include "budget.h"
#include "explore.h"
#include "gsl_adq/base/numeric.h"
#include "gsl_adq/base/threads.h"
#include "lean.h"
#include "measure.h"
#include "refine.h"
#include "seed.h"

enum
{
  /* Cells in a batch, and bytes if they are large.  */
  BATCH_CELLS = 256,
  BATCH_BYTES = 1 << 22,
  /* With this many cells for each, threads always take whole cells.  */
  CELLS_PER_THREAD = 16
};

/* A cell to refine, and its group.  */
typedef struct
{
  uint32_t cell, group;
} choice;

/* Trials that replace one cell, or start one element.  */
typedef struct
{
  uint32_t parent, group;
  size_t first, count;
} family;

/* The points that a trial may sample, and afterwards those it did not.  */
typedef struct
{
  size_t allowance;
  bool no_memory;
} ticket;

typedef struct
{
  hp_mesh mesh;
  hp_seeder seeder;
  size_t groups;
  adq_list chosen, plans, families, tickets;
  adq_buffer goals;   /* [group * nf + j] */
  adq_buffer tallies; /* [group * nf + j], then this process's own */
  adq_buffer done;    /* a byte for each group */
  hp_scratch own_scratch;
  adq_buffer other_scratch; /* hp_scratch for each further thread */
  adq_buffer audit_table;
  bool fan_out;
  bool settled; /* the last review found nothing to do here */
} hp;

static hp_group
group_at (const hp *h, size_t group)
{
  return h->groups == 1 ? (hp_group){ 0, h->mesh.count }
                        : (hp_group){ group, 1 };
}

static hp_goal *
goals_of (const hp *h, size_t group)
{
  return (hp_goal *)h->goals.data + group * h->mesh.nf;
}

static hp_tally *
tallies_of (const hp *h, size_t group)
{
  return (hp_tally *)h->tallies.data + group * h->mesh.nf;
}

static size_t *
spent_on (const hp *h, const hp_cell *cell)
{
  return &hp_element_at (&h->mesh, cell->element)->spent;
}

static size_t
batch_cells (const adq_job *job)
{
  const size_t bytes
      = job->nf * (sizeof (hp_figures) + job->dim * sizeof (hp_axis_figures));
  return bytes * BATCH_CELLS <= BATCH_BYTES ? BATCH_CELLS
                                            : 1 + BATCH_BYTES / bytes;
}

static size_t
first_cost (const adq_job *job)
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

/* Measures the trials and, unless the run is halted, makes them cells.  */
static void
measure_trials (hp *h)
{
  hp_mesh *mesh = &h->mesh;
  adq_job *job = mesh->job;
  if (!adq_job_halted (job)
      && adq_job_got (job, adq_reserve (&mesh->cells.buffer,
                                        mesh->cells.count + mesh->trials.count,
                                        mesh->cells.stride)))
    run_tasks (h, mesh->trials.count, should_fan_out (h), measure_task);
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

static void
seed_block (hp *h)
{
  hp_mesh *mesh = &h->mesh;
  adq_job *job = mesh->job;
  const size_t prepaid = first_cost (job), batch = batch_cells (job);
  for (size_t e = 0; e < mesh->count && !adq_job_halted (job); e++)
    {
      const size_t first = mesh->trials.count;
      /* If the limits leave no room for pyramids, one plain cell must do.  */
      if (adq_job_got (job, hp_seed (&h->seeder, mesh, e, false))
          && mesh->trials.count > first
          && book_family (h, HP_NONE, 0, first, prepaid) != ADQ_CONVERGED
          && !adq_job_halted (job)
          && adq_job_got (job, hp_seed (&h->seeder, mesh, e, true)))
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
  if (plan->is_noise)
    return;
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

/* Plans and refines the chosen cells from NEXT on, as many as make a batch. */
static size_t
refine_batch (hp *h, size_t next)
{
  hp_mesh *mesh = &h->mesh;
  adq_job *job = mesh->job;
  const size_t batch = batch_cells (job),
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

/* A group that seems done is audited and explored.  Returns whether that has
   given it more to do.  */
static bool
look_again (hp *h, hp_group group, const hp_tally totals[])
{
  const hp_mesh *mesh = &h->mesh;
  bool blank = false, more = false;
  for (size_t j = 0; j < mesh->nf; j++)
    blank |= hp_is_blank (&totals[j]);
  for (size_t e = group.first; e < group.first + group.count; e++)
    if (hp_audit (mesh, e, &h->audit_table)
        || hp_mark_for_exploring (mesh, e, blank && hp_may_explore (mesh, e)))
      more = true;
  return more;
}

static size_t
message_length (const adq_job *job)
{
  return job->settings.scope == GSL_ADQ_WHOLE_DOMAIN
             ? job->nf * HP_TALLY_FIELDS + 1
             : 0;
}

/* Returns whether any process has yet to look again at its cells.  */
static bool
share_tallies (const hp *h, const hp_tally own[], hp_tally totals[])
{
  adq_job *job = h->mesh.job;
  double *message = job->message.buffer.data,
         *unsettled = message + job->nf * HP_TALLY_FIELDS;
  memcpy (message, own, job->nf * sizeof *own);
  *unsettled = !h->settled;
  adq_job_exchange (job);
  memcpy (totals, message, job->nf * sizeof *own);
  return *unsettled > 0;
}

/* Sets the group's goals.  Returns whether it has work to do.  */
static bool
review (hp *h, size_t index)
{
  const hp_mesh *mesh = &h->mesh;
  adq_job *job = mesh->job;
  const hp_group group = group_at (h, index);
  const bool shared = job->in_rounds;
  hp_tally *totals = tallies_of (h, index),
           *own = shared ? totals + mesh->nf : totals;
  hp_goal *goals = goals_of (h, index);
  bool busy = false;
  hp_take_tallies (mesh, group, own);
  for (size_t j = 0; j < mesh->nf; j++)
    own[j].weary = group.count > 0 && (shared || hp_is_blind (&own[j]))
                   && !hp_may_explore (mesh, group.first);
  const bool unsettled = !shared || share_tallies (h, own, totals);
  for (size_t j = 0; j < mesh->nf; j++)
    {
      goals[j] = hp_set_goal (mesh, group, j, &own[j], &totals[j]);
      busy |= isfinite (goals[j].threshold) || totals[j].forced > 0;
    }
  /* Every process of a team must come to the same answer.  */
  if (shared ? job->abandoned : adq_job_halted (job))
    return false;
  h->settled = !busy && !(unsettled && look_again (h, group, totals));
  job->in_rounds = shared && (busy || unsettled);
  return shared ? job->in_rounds : !h->settled;
}

static void
choose_cells (hp *h, size_t index)
{
  const hp_mesh *mesh = &h->mesh;
  const hp_group group = group_at (h, index);
  for (size_t e = group.first; e < group.first + group.count; e++)
    for (uint32_t i = hp_element_at (mesh, e)->head; i != HP_NONE;
         i = hp_cell_at (mesh, i)->next)
      if (hp_needs_refining (mesh, hp_cell_at (mesh, i), goals_of (h, index)))
        {
          choice *c = adq_list_grow (&h->chosen, 1);
          if (!adq_job_got (mesh->job, c != NULL))
            return;
          *c = (choice){ i, (uint32_t)index };
        }
}

static double
worst_ratio (const hp *h)
{
  double worst = 0;
  for (size_t i = 0;
       h->mesh.job->settings.report != NULL && i < h->groups * h->mesh.nf; i++)
    worst
        = adq_max (worst, hp_error_ratio (h->mesh.job, tallies_of (h, 0) + i));
  return worst;
}

/* Returns whether any group has work left.  */
static bool
run_round (hp *h)
{
  adq_job *job = h->mesh.job;
  bool *done = h->done.data, busy = false;
  h->chosen.count = 0;
  for (size_t group = 0; group < h->groups; group++)
    if (!done[group])
      {
        done[group] = !review (h, group);
        busy |= !done[group];
        if (!done[group])
          choose_cells (h, group);
      }
  for (size_t next = 0; next < h->chosen.count && !adq_job_halted (job);)
    {
      adq_job_report (job, h->mesh.cells.count, worst_ratio (h));
      next = refine_batch (h, next);
    }
  return busy;
}

static bool
start_block (hp *h, adq_job *job)
{
  const size_t first = adq_leaves_elements_done (&job->leaves),
               left = adq_domain_size (job->domain) - first;
  const bool whole = job->settings.scope == GSL_ADQ_WHOLE_DOMAIN;
  const size_t count = whole ? left : adq_smaller (left, batch_cells (job));
  h->groups = whole ? 1 : count;
  h->settled = false;
  adq_list_reset (&h->chosen, sizeof (choice));
  adq_list_reset (&h->plans, sizeof (hp_plan) + job->dim * sizeof (hp_cuts));
  adq_list_reset (&h->families, sizeof (family));
  adq_list_reset (&h->tickets, sizeof (ticket));
  if (!hp_mesh_start (&h->mesh, job, first, count)
      || (first == 0 && !adq_point_index_build (&h->seeder.index, job->domain))
      || !adq_reserve (&h->goals, h->groups * job->nf, sizeof (hp_goal))
      || !adq_reserve (&h->tallies, (h->groups + 1) * job->nf,
                       sizeof (hp_tally))
      || !adq_reserve (&h->done, h->groups, sizeof (bool))
      || (job->sampler.threads > 1
          && !adq_reserve_zeroed (&h->other_scratch, job->sampler.threads - 1,
                                  sizeof (hp_scratch))))
    return false;
  memset (h->done.data, 0, h->groups * sizeof (bool));
  return true;
}

static void
advance (void *state, adq_job *job)
{
  hp *h = state;
  if (!adq_job_got (job, start_block (h, job)))
    return;
  seed_block (h);
  while (run_round (h))
    continue;
  for (size_t group = 0; group < h->groups && !job->out_of_memory; group++)
    {
      hp_assign_endings (&h->mesh, group_at (h, group), tallies_of (h, group));
      adq_job_got (job, hp_finish (&h->mesh, group_at (h, group),
                                   tallies_of (h, group)));
    }
  adq_job_report (job, 0, worst_ratio (h));
}

static void
list_buffers (void *state, adq_buffer *buffers[])
{
  hp *h = state;
  adq_buffer *const own[] = { &h->mesh.elements.buffer,
                              &h->mesh.cells.buffer,
                              &h->mesh.trials.buffer,
                              &h->mesh.points.buffer,
                              &h->chosen.buffer,
                              &h->plans.buffer,
                              &h->families.buffer,
                              &h->tickets.buffer,
                              &h->goals,
                              &h->tallies,
                              &h->done,
                              &h->audit_table,
                              &h->own_scratch.along,
                              &h->own_scratch.grid,
                              &h->own_scratch.work,
                              &h->own_scratch.probes,
                              NULL };
  memcpy (buffers, own, sizeof own);
}

static void
release (void *state)
{
  hp *h = state;
  hp_seeder_release (&h->seeder);
  for (size_t t = 0; t < h->other_scratch.bytes / sizeof (hp_scratch); t++)
    hp_scratch_release ((hp_scratch *)h->other_scratch.data + t);
  adq_release (&h->other_scratch);
}

static const gsl_adq_type hp_type = { sizeof (hp),    first_cost,   advance,
                                      message_length, list_buffers, release };

const gsl_adq_type *const gsl_adq_hp = &hp_type;
