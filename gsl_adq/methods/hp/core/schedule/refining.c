#include "refining.h"

#include "gsl_adq/methods/hp/core/estimate/estimate.h"
#include "gsl_adq/methods/hp/core/mesh/progress.h"
#include "gsl_adq/methods/hp/core/mesh/witness.h"
#include "gsl_adq/methods/hp/core/refine/children.h"
#include "gsl_adq/methods/hp/core/refine/confine.h"
#include "gsl_adq/methods/hp/core/refine/forecast.h"
#include "gsl_adq/methods/hp/core/refine/inherit.h"
#include "gsl_adq/methods/hp/core/refine/moves.h"
#include "gsl_adq/methods/hp/core/refine/shortcut.h"
#include "gsl_adq/methods/hp/core/verify/resolution.h"
#include "gsl_adq/methods/hp/core/verify/search.h"
#include "siblings.h"
#include "tasks.h"
#include "trace.h"
#include "trials.h"

/* No one search takes more samples than this, which keeps reports frequent. */
static constexpr double LONGEST_SEARCH = 1e5;

/* With its test lines, its check and a later grid, a piece takes about so many
 * times its first grid.  */
static constexpr double SAMPLES_PER_FIRST_GRID = 4;

/* A request comes with no error to forecast from.  It may take the work of so
   many halvings, or this fraction of its element's work.  */
static constexpr double REQUESTED_HALVINGS = 22;
static constexpr double REQUESTED_FRACTION = 0.3;

static hp_cell *
planned_cell (hp *h, size_t index)
{
  return hp_cell_at (&h->mesh,
                     ((hp_plan *)adq_list_at (&h->plans, index))->cell);
}

static void
plan_task (hp *h, size_t index, hp_evaluator *ev, hp_cell *cell)
{
  hp_plan *plan = adq_list_at (&h->plans, index);
  hp_watch (ev);
  hp_make_plan (ev, cell, hp_goals_of (h, plan->goals), plan);
}

/* Takes as many of the POINTS from the cell's element as it can afford.  */
static hp_allowance
allow (hp *h, const hp_cell *cell, size_t points)
{
  size_t *spent = hp_spent_on (h, cell);
  points = adq_smaller (points, adq_job_affordable (h->mesh.job, *spent));
  adq_job_spend (h->mesh.job, spent, points);
  return (hp_allowance){ .allowance = points };
}

/* Books the new cells from FIRST on as the plan's; a proposal goes on trial.
 */
static adq_ending
book (hp *h, const hp_plan *plan, size_t first)
{
  const adq_ending ending
      = hp_book_siblings (h, plan->cell, plan->goals, first, 0);
  if (ending != ADQ_CONVERGED)
    return ending;
  hp_drop_needless_lattice (&h->mesh, hp_cell_at (&h->mesh, plan->cell),
                            first);
  hp_hand_down (&h->mesh, hp_cell_at (&h->mesh, plan->cell), first);
  hp_trace_plan (&h->mesh, plan, hp_goals_of (h, plan->goals), first);
  if (plan->proposer != HP_BY_CORE)
    hp_open_trial (h, plan, first);
  return ending;
}

/* Of the new cells from FIRST on.  Halves too would need more than their first
   grids, but not the placing.  */
static double
expected_work (const hp_mesh *mesh, size_t first)
{
  double points = 0;
  for (size_t i = first; i < mesh->new_cells.count; i++)
    points += (double)hp_grid_points (mesh, adq_list_at (&mesh->new_cells, i));
  return points
         + SAMPLES_PER_FIRST_GRID * (hp_first_work (mesh, first) - points);
}

/* What the shortcut samples is evidence, whatever comes of it.  */
static const char *
search (hp *h, size_t s, hp_division *d, size_t allowance)
{
  hp_mesh *mesh = &h->mesh;
  adq_list *notes = &h->own_scratch.notes;
  if (!hp_evaluator_open (d->ev, mesh, d->cell, &h->own_scratch,
                          (adq_worker){ &mesh->job->sampler, 0, true },
                          allowance))
    return nullptr;
  notes->count = 0;
  hp_watch (d->ev);
  const char *reason = mesh->shortcut[s]->divide (mesh->shortcut_state, d);
  hp_keep_notes (mesh, d->cell, notes, 0, notes->count);
  return reason;
}

/* Lets shortcut S divide the plan's cell, for no more work than the core
   expects to need.  Returns whether the plan is then done with.  */
static bool
ask_to_divide (hp *h, hp_plan *plan, size_t s)
{
  hp_mesh *mesh = &h->mesh;
  adq_job *job = mesh->job;
  hp_cell *cell = hp_cell_at (mesh, plan->cell);
  hp_element *element = hp_element_at (mesh, cell->element);
  const bool is_request = cell->verify.request == HP_ASK_SHORTCUTS;
  const double forecast
      = is_request
            ? adq_max (REQUESTED_HALVINGS * hp_halving_work (mesh, cell),
                       REQUESTED_FRACTION * element->work)
            : plan->forecast;
  const size_t first = mesh->new_cells.count,
               patches = job->leaves.patches.count,
               piece = adq_count_power (hp_first_order (job), mesh->dim),
               allowance
               = adq_smaller ((size_t)(adq_min (forecast, LONGEST_SEARCH)
                                       / hp_sample_work (mesh, cell)),
                              adq_job_affordable (job, element->spent) / 2);
  hp_evaluator ev;
  hp_division d
      = { mesh,
          cell,
          plan,
          hp_goals_of (h, plan->goals),
          &ev,
          forecast,
          (size_t)adq_min (forecast / (double)piece,
                           1 + (double)(job->settings.limit - element->cells)),
          0,
          false };
  const char *reason = search (h, s, &d, allowance);
  const double work
      = d.work
        + (double)(allowance - ev.allowance) * hp_sample_work (mesh, cell);
  adq_job_spend (job, &element->spent, allowance - ev.allowance);
  hp_charge (h, cell, work);
  if (adq_job_got (job, !ev.no_memory) && reason != nullptr
      && !adq_job_halted (job) && expected_work (mesh, first) <= forecast)
    {
      const hp_plan own = *plan;
      plan->proposer = (uint8_t)s;
      plan->reason = reason;
      plan->searched[s] = (uint32_t)work;
      plan->at_fault = false;
      plan->is_division = true;
      memset (plan->delay, 0, sizeof plan->delay);
      hp_start_children (mesh, plan, d.goals, first);
      const double unasked
          = is_request ? work + hp_first_work (mesh, first) : 0;
      if (book (h, plan, first) == ADQ_CONVERGED)
        {
          /* What no error has asked for gains nothing that can be measured. */
          element->lost[s] += (float)unasked;
          return element->is_refined = true;
        }
      *plan = own;
    }
  mesh->new_cells.count = first;
  job->leaves.patches.count = patches;
  element->lost[s] += (float)work;
  if (!is_request || d.is_crossed || reason != nullptr)
    return false;
  cell->verify.request = HP_NO_REQUEST;
  return true;
}

static bool
is_divided (hp *h, hp_plan *plan)
{
  const hp_mesh *mesh = &h->mesh;
  const hp_request request = hp_cell_at (mesh, plan->cell)->verify.request;
  for (size_t s = 0; s < mesh->shortcuts; s++)
    if (mesh->shortcut[s]->divide != nullptr
        && (request == HP_ASK_SHORTCUTS
            || (request == HP_NO_REQUEST && (plan->is_local || plan->at_end)
                && hp_may_ask (mesh, plan, s)))
        && ask_to_divide (h, plan, s))
      return true;
  return false;
}

static adq_ending
try_plan (hp *h, const hp_plan *plan)
{
  const size_t first = h->mesh.new_cells.count;
  return adq_job_got (
             h->mesh.job,
             hp_add_children (&h->mesh, plan, hp_goals_of (h, plan->goals)))
             ? book (h, plan, first)
             : ADQ_NO_MEMORY;
}

static bool
is_at_limit (adq_ending ending)
{
  return ending == ADQ_CELL_LIMIT || ending == ADQ_EVALUATION_CAP;
}

static void
carry_out (hp *h, hp_plan *plan)
{
  hp_mesh *mesh = &h->mesh;
  hp_cell *cell = hp_cell_at (mesh, plan->cell);
  const hp_goal *goals = hp_goals_of (h, plan->goals);
  hp_element *element = hp_element_at (mesh, cell->element);
  adq_ending ending = plan->stuck;
  for (size_t s = 0; s < mesh->shortcuts; s++)
    if (s != plan->proposer && plan->searched[s] > 0)
      element->lost[s]
          += (float)(plan->searched[s] * hp_sample_work (mesh, cell));
  if (plan->is_noise)
    {
      hp_trace_cell (mesh, cell, goals, "kept", plan->reason);
      return;
    }
  if (is_divided (h, plan))
    return;
  if (ending == ADQ_CONVERGED)
    ending = try_plan (h, plan);
  while (is_at_limit (ending) && hp_cut_fewer_axes (mesh, goals, plan))
    ending = try_plan (h, plan);
  if (is_at_limit (ending) && hp_plan_within_cell (mesh, goals, plan))
    ending = try_plan (h, plan);
  cell->refine.stuck = (uint8_t)ending;
  cell->verify.request = HP_NO_REQUEST;
  element->is_refined |= ending == ADQ_CONVERGED;
  hp_note_peak (mesh, cell, plan->peak);
  if (ending == ADQ_CONVERGED)
    return;
  hp_trace_cell (mesh, cell, goals, "stuck",
                 ending == ADQ_CELL_TOO_SMALL ? "it is too small"
                                              : "a limit is reached");
  hp_note_stuck (h, cell);
}

static void
refine_batch (hp *h, size_t first, size_t count)
{
  hp_mesh *mesh = &h->mesh;
  adq_job *job = mesh->job;
  h->plans.count = h->planning.count = 0;
  hp_allowance *allowances = adq_list_grow (&h->planning, count);
  if (!adq_job_got (job, allowances != nullptr
                             && adq_list_grow (&h->plans, count) != nullptr))
    return;
  for (size_t i = 0; i < count; i++)
    {
      const hp_choice *c = adq_list_at (&h->chosen, first + i);
      *(hp_plan *)adq_list_at (&h->plans, i)
          = (hp_plan){ .cell = c->cell, .goals = c->group };
      allowances[i]
          = allow (h, hp_cell_at (mesh, c->cell), hp_plan_cost (mesh->dim));
    }
  hp_run_tasks (h, &(hp_task){ planned_cell, plan_task }, &h->planning);
  for (size_t i = 0; i < count; i++)
    adq_job_refund (job, hp_spent_on (h, planned_cell (h, i)),
                    allowances[i].allowance);
  for (size_t i = 0; i < count && !adq_job_halted (job); i++)
    {
      carry_out (h, adq_list_at (&h->plans, i));
      if (mesh->new_cells.count >= 2 * hp_batch_cells (job))
        hp_estimate_new_cells (h);
      hp_report_if_due (&h->mesh);
    }
  hp_estimate_new_cells (h);
}

void
hp_refine_chosen (hp *h)
{
  adq_job *job = h->mesh.job;
  const size_t batch = hp_batch_cells (job);
  for (size_t first = 0; first < h->chosen.count && !adq_job_halted (job);
       first += batch)
    {
      hp_report (&h->mesh);
      refine_batch (h, first, adq_smaller (batch, h->chosen.count - first));
    }
}
