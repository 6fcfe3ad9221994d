#include "review.h"

#include "gsl_adq/methods/hp/core/mesh/finish.h"
#include "gsl_adq/methods/hp/core/mesh/invariants.h"
#include "gsl_adq/methods/hp/core/mesh/progress.h"
#include "gsl_adq/methods/hp/core/verify/search.h"
#include "siblings.h"
#include "trials.h"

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

size_t
hp_message_length (const adq_job *job)
{
  return job->settings.scope == GSL_ADQ_WHOLE_DOMAIN
             ? job->nf * HP_TALLY_FIELDS + 1
             : 0;
}

/* Returns whether any process has yet to pass the gate.  */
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
  hp_mesh *mesh = &h->mesh;
  adq_job *job = mesh->job;
  const hp_group group = group_at (h, index);
  const bool shared = job->in_rounds;
  hp_tally *totals = tallies_of (h, index),
           *own = shared ? totals + mesh->nf : totals;
  hp_goal *goals = hp_goals_of (h, index);
  bool busy = false;
  if (ADQ_CHECKING)
    for (size_t e = group.first; e < group.first + group.count; e++)
      hp_assert_accounts (mesh, e);
  hp_take_tallies (mesh, group, own);
  hp_count_visits (mesh, (size_t)own->cells);
  const bool unsettled = !shared || share_tallies (h, own, totals);
  for (size_t j = 0; j < mesh->nf; j++)
    {
      goals[j] = hp_set_goal (mesh, group, j, &own[j], &totals[j]);
      busy |= isfinite (goals[j].threshold) || totals[j].forced > 0;
    }
  /* Every process of a team must come to the same answer.  */
  if (shared ? job->abandoned : adq_job_halted (job))
    return false;
  h->settled
      = !busy
        && (!unsettled || hp_passes_gate (&h->gate, mesh, group, totals));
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
      if (hp_needs_refining (mesh, hp_cell_at (mesh, i),
                             hp_goals_of (h, index)))
        {
          hp_choice *c = adq_list_grow (&h->chosen, 1);
          if (!adq_job_got (mesh->job, c != nullptr))
            return;
          *c = (hp_choice){ i, (uint32_t)index };
        }
}

static double
worst_ratio (const hp *h)
{
  double worst = 0;
  for (size_t i = 0;
       h->mesh.job->settings.report != nullptr && i < h->groups * h->mesh.nf;
       i++)
    worst
        = adq_max (worst, hp_error_ratio (h->mesh.job, tallies_of (h, 0) + i));
  return worst;
}

bool
hp_start_block (hp *h, adq_job *job)
{
  const size_t first = adq_leaves_elements_done (&job->leaves),
               left = adq_domain_size (job->domain) - first;
  const bool whole = job->settings.scope == GSL_ADQ_WHOLE_DOMAIN;
  const size_t count = whole ? left : adq_smaller (left, hp_batch_cells (job));
  h->groups = whole ? 1 : count;
  h->settled = false;
  h->gate.scratch = &h->own_scratch;
  h->mesh.unreported = 0;
  h->mesh.error_ratio = INFINITY;
  adq_list_reset (&h->gate.due, sizeof (hp_due_check));
  adq_list_reset (&h->planning, sizeof (hp_allowance));
  adq_list_reset (&h->chosen, sizeof (hp_choice));
  adq_list_reset (&h->plans, sizeof (hp_plan) + job->dim * sizeof (hp_cuts));
  adq_list_reset (&h->siblings, sizeof (hp_siblings));
  adq_list_reset (&h->allowances, sizeof (hp_allowance));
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
  hp_start_trials (h);
  memset (h->done.data, 0, h->groups * sizeof (bool));
  return true;
}

bool
hp_review (hp *h)
{
  bool *done = h->done.data, busy = false;
  h->chosen.count = 0;
  hp_judge_trials (h);
  for (size_t group = 0; group < h->groups; group++)
    if (!done[group])
      {
        done[group] = !review (h, group);
        busy |= !done[group];
        if (!done[group])
          choose_cells (h, group);
        hp_count_visits (&h->mesh, group_at (h, group).count);
      }
  h->mesh.error_ratio = worst_ratio (h);
  return busy;
}

void
hp_finish_block (hp *h)
{
  adq_job *job = h->mesh.job;
  for (size_t group = 0; group < h->groups && !job->out_of_memory; group++)
    {
      hp_assign_endings (&h->mesh, group_at (h, group), tallies_of (h, group));
      /* The room for this process's own tallies is now free.  */
      adq_job_got (job, hp_finish (&h->mesh, group_at (h, group),
                                   tallies_of (h, group),
                                   (double *)tallies_of (h, h->groups)));
    }
  adq_job_report (job, 0, h->mesh.error_ratio);
}
