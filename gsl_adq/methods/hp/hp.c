/* The default method: cells with a Gauss order on each axis, refined until the
   sum of their errors meets the tolerance.

   Each round tallies the errors (budget.h), plans the refinement of the worst
   cells (plan.h), and measures their children (measure.h).  Planning and
   measuring run in parallel.  Everything that touches a budget or a list runs
   on the calling thread, in a fixed order, and a cell stays until all its
   children are in; so a run may end after any batch.  */

#include "audit.h"
#include "batch.h"
#include "explore.h"
#include "gsl_adq/base/numeric.h"
#include "lean.h"

static hp_group
group_at (const hp *h, size_t group)
{
  return h->groups == 1 ? (hp_group){ 0, h->mesh.count }
                        : (hp_group){ group, 1 };
}

static hp_tally *
tallies_of (const hp *h, size_t group)
{
  return (hp_tally *)h->tallies.data + group * h->mesh.nf;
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
  return more || hp_mark_quiet_elements (mesh, group);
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
      next = hp_refine_batch (h, next);
    }
  hp_restart_at_breaks (h);
  return busy;
}

static bool
start_block (hp *h, adq_job *job)
{
  const size_t first = adq_leaves_elements_done (&job->leaves),
               left = adq_domain_size (job->domain) - first;
  const bool whole = job->settings.scope == GSL_ADQ_WHOLE_DOMAIN;
  const size_t count = whole ? left : adq_smaller (left, hp_batch_cells (job));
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
  hp_seed_block (h);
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
                              &h->own_scratch.prober,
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

static const gsl_adq_type hp_type = { sizeof (hp),    hp_first_cost, advance,
                                      message_length, list_buffers,  release };

const gsl_adq_type *const gsl_adq_hp = &hp_type;
