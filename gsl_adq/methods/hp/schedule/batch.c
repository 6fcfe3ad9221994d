#include "batch.h"

#include "fronts.h"
#include "gsl_adq/methods/hp/estimate/estimate.h"
#include "gsl_adq/methods/hp/refine/children.h"
#include "gsl_adq/methods/hp/refine/confine.h"

#include "gsl_adq/methods/hp/refine/moves.h"
#include "gsl_adq/methods/hp/refine/restart.h"
#include "gsl_adq/methods/hp/verify/search.h"
#include "gsl_adq/methods/hp/verify/second_grid.h"
#include "tasks.h"

enum
{
  /* A search for breaks may sample as much as this many plans.  */
  SEARCH_PLANS = 3
};

static size_t
first_estimate_cost (const adq_job *job)
{
  return hp_plain_cost (job->dim, job->nf, hp_first_order (job));
}

size_t
hp_first_cost (const adq_job *job)
{
  return first_estimate_cost (job)
         + hp_most_second_points (
             adq_count_power (hp_first_order (job), job->dim));
}

/* If the limits leave no room for its known points, the element fails, with
   plain cells for its best value.  */
static void
seed_element (hp *h, size_t e)
{
  hp_mesh *mesh = &h->mesh;
  adq_job *job = mesh->job;
  hp_element *element = hp_element_at (mesh, e);
  const size_t first = mesh->new_cells.count;
  if (!adq_job_got (job, hp_seed (&h->seeder, mesh, e, false, NULL))
      || mesh->new_cells.count == first)
    return;
  element->is_refined = mesh->new_cells.count > first + 1
                        || hp_new_cell (h, first)->patch != ADQ_NO_PATCH;
  const adq_ending ending = hp_book_siblings (
      h, HP_NONE, 0, first,
      element->is_refined ? first_estimate_cost (job) : SIZE_MAX);
  if (ending == ADQ_CONVERGED || adq_job_halted (job))
    return;
  element->is_incomplete = true;
  adq_job_end (job, mesh->first + e, ending);
  if (adq_job_got (job, hp_seed (&h->seeder, mesh, e, true, NULL)))
    hp_book_siblings (h, HP_NONE, 0, first,
                      element->is_cut ? first_estimate_cost (job) : SIZE_MAX);
}

void
hp_seed_block (hp *h)
{
  hp_mesh *mesh = &h->mesh;
  adq_job *job = mesh->job;
  const size_t batch = hp_batch_cells (job);
  h->seeder.piece_cost = first_estimate_cost (job);
  for (size_t e = 0; e < mesh->count && !adq_job_halted (job); e++)
    {
      seed_element (h, e);
      if (mesh->new_cells.count < batch && e + 1 < mesh->count)
        continue;
      hp_estimate_new_cells (h);
      if (e + 1 < mesh->count)
        adq_job_report (job, mesh->cells.count, INFINITY);
    }
}

static void
carry_out (hp *h, hp_plan *plan)
{
  hp_mesh *mesh = &h->mesh;
  hp_cell *cell = hp_cell_at (mesh, plan->cell);
  const hp_goal *goals = hp_goals_of (h, plan->goals);
  const size_t first = mesh->new_cells.count;
  adq_ending ending = plan->stuck;
  hp_element *element = hp_element_at (mesh, cell->element);
  if (plan->is_noise || !cell->refine.is_chosen)
    return;
  if (plan->has_front && cell->refine.beside_front
      && cell->patch != ADQ_NO_PATCH && !element->is_cut
      && element->search == HP_NO_SEARCH)
    element->search = HP_SEARCH_DUE;
  if (ending == ADQ_CONVERGED
      && adq_job_got (mesh->job, hp_add_children (mesh, plan, goals)))
    ending = hp_book_siblings (h, plan->cell, plan->goals, first, 0);
  if ((ending == ADQ_CELL_LIMIT || ending == ADQ_EVALUATION_CAP)
      && hp_plan_within_cell (mesh, goals, plan)
      && adq_job_got (mesh->job, hp_add_children (mesh, plan, goals)))
    ending = hp_book_siblings (h, plan->cell, plan->goals, first, 0);
  cell->refine.stuck = (uint8_t)ending;
  cell->verify.request = HP_NO_REQUEST;
  element->is_refined |= ending == ADQ_CONVERGED;
  hp_note_peak (mesh, cell, plan->peak);
}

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
  if (!cell->refine.is_chosen)
    return;
  if (h->mesh.nf > 1)
    hp_check_retirement (ev, cell, hp_goals_of (h, plan->goals));
  hp_make_plan (ev, cell, hp_goals_of (h, plan->goals), plan);
}

/* Takes as many of the POINTS from the cell's element as it can afford.  */
static hp_allowance
allow (hp *h, const hp_cell *cell, size_t points)
{
  size_t *spent = hp_spent_on (h, cell);
  points = adq_smaller (points, adq_job_affordable (h->mesh.job, *spent));
  adq_job_spend (h->mesh.job, spent, points);
  return (hp_allowance){ points, false };
}

static void
refine_batch (hp *h, size_t first, size_t count)
{
  hp_mesh *mesh = &h->mesh;
  adq_job *job = mesh->job;
  h->plans.count = h->planning.count = 0;
  hp_allowance *allowances = adq_list_grow (&h->planning, count);
  if (!adq_job_got (job, allowances != NULL
                             && adq_list_grow (&h->plans, count) != NULL))
    return;
  for (size_t i = 0; i < count; i++)
    {
      const hp_choice *c = adq_list_at (&h->chosen, first + i);
      const hp_cell *cell = hp_cell_at (mesh, c->cell);
      *(hp_plan *)adq_list_at (&h->plans, i)
          = (hp_plan){ .cell = c->cell, .goals = c->group };
      allowances[i] = allow (h, cell,
                             hp_plan_cost (mesh->dim)
                                 + (mesh->nf > 1 ? hp_most_second_points (
                                        hp_grid_points (mesh, cell))
                                                 : 0));
    }
  hp_run_tasks (h, &(hp_task){ planned_cell, plan_task }, &h->planning);
  for (size_t i = 0; i < count; i++)
    adq_job_refund (job, hp_spent_on (h, planned_cell (h, i)),
                    allowances[i].allowance);
  for (size_t i = 0; i < h->plans.count && !adq_job_halted (job); i++)
    hp_follow_front (h, adq_list_at (&h->plans, i));
  for (size_t i = 0; i < h->plans.count && !adq_job_halted (job); i++)
    {
      carry_out (h, adq_list_at (&h->plans, i));
      if (mesh->new_cells.count >= 2 * hp_batch_cells (job))
        hp_estimate_new_cells (h);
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
      adq_job_report (job, h->mesh.cells.count, h->error_ratio);
      refine_batch (h, first, adq_smaller (batch, h->chosen.count - first));
    }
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
  hp_evaluator ev;
  const bool found
      = hp_evaluator_open (&ev, mesh, hp_new_cell (h, 0), &h->own_scratch,
                           (adq_worker){ &mesh->job->sampler, 0, true },
                           allowance)
        && hp_find_breaks (&ev, goals, cuts);
  mesh->new_cells.count = 0;
  adq_job_spend (mesh->job, spent, allowance - ev.allowance);
  return adq_job_got (mesh->job, !ev.no_memory) && found;
}

void
hp_restart_at_breaks (hp *h)
{
  hp_mesh *mesh = &h->mesh;
  for (size_t i = 0; i < h->chosen.count && !adq_job_halted (mesh->job); i++)
    {
      const hp_choice *c = adq_list_at (&h->chosen, i);
      const size_t e = hp_cell_at (mesh, c->cell)->element;
      hp_element *element = hp_element_at (mesh, e);
      hp_cuts cuts[GSL_ADQ_MAX_DIM];
      if (element->search != HP_SEARCH_DUE)
        continue;
      element->search = HP_SEARCH_DONE;
      if (!search_element (h, e, hp_goals_of (h, c->group), cuts)
          || !adq_job_got (mesh->job,
                           hp_seed (&h->seeder, mesh, e, false, cuts)))
        continue;
      for (size_t n = 0; n < mesh->new_cells.count && mesh->fronts.count > 0;
           n++)
        hp_new_cell (h, n)->refine.owed_cuts = HP_OWED_CUTS;
      /* The old cells stay if the limits leave no room for the new.  */
      const uint32_t old_cells = element->cells;
      element->cells = 0;
      if (hp_book_siblings (h, HP_NONE, c->group, 0, 0) != ADQ_CONVERGED)
        element->cells = old_cells;
      hp_estimate_new_cells (h);
    }
}

static hp_cell *
checked_cell (hp *h, size_t index)
{
  return hp_cell_at (
      &h->mesh, ((hp_due_check *)adq_list_at (&h->gate.due, index))->cell);
}

static void
check_task (hp *h, size_t index, hp_evaluator *ev, hp_cell *cell)
{
  (void)h, (void)index;
  hp_check_cell (ev, cell);
}

void
hp_run_checks (hp *h)
{
  adq_job *job = h->mesh.job;
  hp_due_check *due = h->gate.due.buffer.data;
  size_t paid = 0;
  for (size_t i = 0; i < h->gate.due.count && !adq_job_halted (job); i++)
    {
      const size_t e = checked_cell (h, i)->element;
      hp_element *element = hp_element_at (&h->mesh, e);
      hp_allowance *t = NULL;
      /* What cannot be checked is no success.  */
      if (element->is_refined
          && !adq_job_spend (job, &element->spent, due[i].points))
        {
          adq_job_end (job, h->mesh.first + e, ADQ_EVALUATION_CAP);
          checked_cell (h, i)->verify.check = HP_UNAFFORDABLE;
        }
      else if (adq_job_got (job,
                            (t = adq_list_grow (&h->allowances, 1)) != NULL))
        {
          *t = (hp_allowance){ due[i].points, false };
          due[paid++] = due[i];
        }
    }
  hp_run_tasks (h, &(hp_task){ checked_cell, check_task }, &h->allowances);
  h->gate.due.count = h->allowances.count = 0;
}
