#include "trials.h"

#include "gsl_adq/methods/hp/core/refine/children.h"
#include "gsl_adq/methods/hp/core/refine/inherit.h"
#include "trace.h"

enum
{
  /* The refinements for which a shortcut that has lost is not asked.  */
  DELAY_AFTER_LOSS = 4
};

/* Along a front, the error of halves of width h falls as about h^2, and their
   work grows as h^(1 - dim).  */
static constexpr double HALVING_RATE = 2;

/* Halving starts to gain after this many times the work of the parent's grid.
 */
static constexpr double HALVING_START = 8;

/* A trial is first judged after this many times the work of its first grids:
   enough to raise their orders, and to cut them once more.  */
static constexpr double GRACE = 16;

/* Nor is it judged before this many times the core's forecast, which is a low
   one.  */
static constexpr double GRACE_IN_FORECASTS = 2;

/* Followed by the values and the errors that it has banked, and by the parent.
 */
typedef struct
{
  uint32_t outer; /* the trial that the parent was part of */
  uint32_t group;
  uint32_t shortcut;
  bool is_due;
  double work, due_at;
  double banked[];
} trial;

static trial *
trial_at (const hp *h, uint32_t id)
{
  return adq_list_at (&h->trials, id);
}

static hp_cell *
parent_of (const hp *h, trial *t)
{
  return (hp_cell *)(t->banked + 2 * h->mesh.nf);
}

void
hp_start_trials (hp *h)
{
  adq_list_reset (&h->trials, sizeof (trial) + 2 * h->mesh.nf * sizeof (double)
                                  + h->mesh.cells.stride);
  adq_list_reset (&h->due_trials, sizeof (uint32_t));
}

static void
make_due (hp *h, uint32_t id)
{
  if (trial_at (h, id)->is_due)
    return;
  uint32_t *due = adq_list_grow (&h->due_trials, 1);
  trial_at (h, id)->is_due = true;
  if (adq_job_got (h->mesh.job, due != nullptr))
    *due = id;
}

void
hp_charge (hp *h, const hp_cell *cell, double work)
{
  h->mesh.unreported += work;
  hp_element_at (&h->mesh, cell->element)->work += (float)work;
  for (uint32_t id = cell->trial; id != HP_NONE; id = trial_at (h, id)->outer)
    if ((trial_at (h, id)->work += work) > trial_at (h, id)->due_at)
      make_due (h, id);
}

void
hp_note_stuck (hp *h, const hp_cell *cell)
{
  for (uint32_t id = cell->trial; id != HP_NONE; id = trial_at (h, id)->outer)
    make_due (h, id);
}

double
hp_first_work (const hp_mesh *mesh, size_t first)
{
  double work = 0;
  for (size_t i = first; i < mesh->new_cells.count; i++)
    {
      const hp_cell *piece = adq_list_at (&mesh->new_cells, i);
      work += (double)hp_grid_points (mesh, piece)
              * hp_sample_work (mesh, piece);
    }
  return work;
}

void
hp_open_trial (hp *h, const hp_plan *plan, size_t first)
{
  hp_mesh *mesh = &h->mesh;
  const hp_cell *parent = hp_cell_at (mesh, plan->cell);
  const double work
      = plan->searched[plan->proposer] + hp_first_work (mesh, first);
  bool has_new_chart = false;
  for (size_t i = first; i < mesh->new_cells.count; i++)
    has_new_chart
        |= ((const hp_cell *)adq_list_at (&mesh->new_cells, i))->patch
           != parent->patch;
  /* The error of a cell that the gate has doubted is no measure.  */
  if (!has_new_chart || parent->verify.request != HP_NO_REQUEST)
    return;
  trial *t
      = h->trials.count < HP_NONE ? adq_list_grow (&h->trials, 1) : nullptr;
  if (!adq_job_got (mesh->job, t != nullptr))
    return;
  *t = (trial){ parent->trial,
                plan->goals,
                plan->proposer,
                false,
                plan->searched[plan->proposer],
                adq_max (GRACE * work, GRACE_IN_FORECASTS * plan->forecast) };
  memset (t->banked, 0, 2 * mesh->nf * sizeof (double));
  memcpy (parent_of (h, t), parent, mesh->cells.stride);
  for (size_t i = first; i < mesh->new_cells.count; i++)
    ((hp_cell *)adq_list_at (&mesh->new_cells, i))->trial
        = (uint32_t)(h->trials.count - 1);
}

void
hp_bank_on_trial (hp *h, const hp_cell *parent, size_t group,
                  const hp_cell *child)
{
  for (uint32_t id = child->trial; id != HP_NONE; id = trial_at (h, id)->outer)
    hp_bank_retired (&h->mesh, parent, hp_goals_of (h, group), child,
                     trial_at (h, id)->banked,
                     trial_at (h, id)->banked + h->mesh.nf);
}

/* A trial comes later in the list than those that it is part of.  */
static bool
is_part_of (const hp *h, const hp_cell *cell, uint32_t id)
{
  uint32_t own = cell->trial;
  while (own != HP_NONE && own > id)
    own = trial_at (h, own)->outer;
  return own == id;
}

/* Whether the pieces are still short of their targets, and behind halving.  */
static bool
has_lost (const hp *h, uint32_t id)
{
  const hp_mesh *mesh = &h->mesh;
  trial *t = trial_at (h, id);
  const hp_cell *parent = parent_of (h, t);
  const hp_goal *goals = hp_goals_of (h, t->group);
  double before = 0, now = 0;
  bool is_short = false;
  for (size_t j = 0; j < mesh->nf; j++)
    {
      const hp_estimate *kept = hp_estimate_of (mesh, parent, j);
      double value = t->banked[j], error = 0, target = 0;
      if (hp_is_lost (mesh, parent->element, j))
        continue;
      for (const hp_cell *cell = hp_first_cell (mesh, parent->element);
           cell != nullptr; cell = hp_next_cell (mesh, cell))
        if (is_part_of (h, cell, id))
          {
            value += hp_estimate_of (mesh, cell, j)->value;
            error += hp_estimate_of (mesh, cell, j)->error;
            target += goals[j].target;
          }
      /* The parent's halves might never find what it has missed.  */
      if (kept->role == HP_ACTIVE
          && fabs (value - kept->value) > kept->error + goals[j].target)
        return false;
      before = adq_max (before, kept->error / goals[j].tolerance);
      now = adq_max (now, error / goals[j].tolerance);
      is_short |= error > target;
    }
  const double first
      = (double)hp_grid_points (mesh, parent) * hp_sample_work (mesh, parent);
  return is_short
         && now > before
                      * pow (HALVING_START * first / t->work,
                             HALVING_RATE / (double)(mesh->dim - 1));
}

/* Puts the parent in the place of the trial's first cell, and unlinks the
   rest.  */
static void
restore_parent (hp *h, uint32_t id)
{
  hp_mesh *mesh = &h->mesh;
  trial *t = trial_at (h, id);
  hp_cell *parent = parent_of (h, t);
  hp_element *element = hp_element_at (mesh, parent->element);
  hp_cell *restored = nullptr;
  parent->refine.delay[t->shortcut] = DELAY_AFTER_LOSS;
  for (uint32_t *link = &element->head; *link != HP_NONE;)
    {
      hp_cell *cell = hp_cell_at (mesh, *link);
      if (is_part_of (h, cell, id))
        hp_hand_back (mesh, cell, parent);
      if (is_part_of (h, cell, id) && restored != nullptr)
        {
          *link = cell->next;
          element->cells--;
          continue;
        }
      if (is_part_of (h, cell, id))
        {
          parent->next = cell->next;
          memcpy (cell, parent, mesh->cells.stride);
          restored = cell;
        }
      /* There is room again.  */
      if (cell->refine.stuck == ADQ_CELL_LIMIT)
        cell->refine.stuck = ADQ_CONVERGED;
      link = &cell->next;
    }
  if (restored != nullptr)
    restored->witnesses = parent->witnesses;
  for (size_t j = 0; j < mesh->nf; j++)
    {
      adq_job_values (mesh->job, mesh->first + parent->element)[j]
          -= t->banked[j];
      adq_job_errors (mesh->job, mesh->first + parent->element)[j]
          -= t->banked[mesh->nf + j];
    }
  for (uint32_t outer = t->outer; outer != HP_NONE;
       outer = trial_at (h, outer)->outer)
    for (size_t i = 0; i < 2 * mesh->nf; i++)
      trial_at (h, outer)->banked[i] -= t->banked[i];
  element->lost[t->shortcut] += (float)t->work;
  hp_trace_cell (mesh, parent, hp_goals_of (h, t->group), "restored",
                 "its pieces did worse than halving");
}

void
hp_judge_trials (hp *h)
{
  for (size_t i = 0; i < h->due_trials.count && !adq_job_halted (h->mesh.job);
       i++)
    {
      const uint32_t id = *(const uint32_t *)adq_list_at (&h->due_trials, i);
      trial *t = trial_at (h, id);
      const size_t spent
          = hp_element_at (&h->mesh, parent_of (h, t)->element)->spent;
      t->is_due = false;
      t->due_at = adq_max (t->due_at, 2 * t->work);
      /* Near the cap, the core could not even catch up.  */
      if ((double)adq_job_affordable (h->mesh.job, spent) > t->work
          && has_lost (h, id))
        restore_parent (h, id);
    }
  h->due_trials.count = 0;
}
