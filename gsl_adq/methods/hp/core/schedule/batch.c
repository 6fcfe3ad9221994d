#include "batch.h"

#include "gsl_adq/methods/hp/core/estimate/estimate.h"

#include "gsl_adq/methods/hp/core/mesh/progress.h"
#include "gsl_adq/methods/hp/core/verify/resolution.h"
#include "gsl_adq/methods/hp/core/verify/second_grid.h"
#include "gsl_adq/methods/hp/core/verify/traces.h"
#include "tasks.h"

static size_t
first_estimate_cost (const adq_job *job)
{
  return hp_plain_cost (job->dim, job->nf, hp_first_order (job));
}

size_t
hp_first_cost (const adq_job *job)
{
  return first_estimate_cost (job) + hp_prepaid_lattice (job)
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
  if (!adq_job_got (job, hp_seed (&h->seeder, mesh, e, false))
      || mesh->new_cells.count == first)
    return;
  element->is_refined = mesh->new_cells.count > first + 1
                        || hp_new_cell (h, first)->patch != ADQ_NO_PATCH;
  const adq_ending ending = hp_book_siblings (
      h, HP_NONE, 0, first,
      element->is_refined ? first_estimate_cost (job) : SIZE_MAX);
  if (ending == ADQ_CONVERGED)
    adq_job_end (job, mesh->first + e,
                 hp_lay_lattice (mesh, first, &h->own_scratch));
  if (ending == ADQ_CONVERGED || adq_job_halted (job))
    return;
  element->is_incomplete = true;
  adq_job_end (job, mesh->first + e, ending);
  if (adq_job_got (job, hp_seed (&h->seeder, mesh, e, true)))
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
  hp_count_visits (mesh, mesh->count);
  for (size_t e = 0; e < mesh->count && !adq_job_halted (job); e++)
    {
      seed_element (h, e);
      if (mesh->new_cells.count < batch && (e + 1) % batch != 0
          && e + 1 < mesh->count)
        continue;
      hp_estimate_new_cells (h);
      if (e + 1 < mesh->count)
        hp_report (&h->mesh);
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
  if (((hp_due_check *)adq_list_at (&h->gate.due, index))->is_search)
    hp_search_cell (ev, cell);
  else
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
      hp_allowance *t = nullptr;
      hp_count_visits (&h->mesh, 1);
      if (due[i].is_search)
        due[i].points = adq_smaller (
            due[i].points, adq_job_affordable (job, element->spent) / 2);
      /* What cannot be checked is no success.  */
      if ((element->is_refined || due[i].is_search)
          && !adq_job_spend (job, &element->spent, due[i].points))
        {
          adq_job_end (job, h->mesh.first + e, ADQ_EVALUATION_CAP);
          checked_cell (h, i)->verify.check = HP_UNAFFORDABLE;
        }
      else if (adq_job_got (job, (t = adq_list_grow (&h->allowances, 1))
                                     != nullptr))
        {
          *t = (hp_allowance){ .allowance = due[i].points };
          due[paid++] = due[i];
        }
    }
  hp_run_tasks (h, &(hp_task){ checked_cell, check_task }, &h->allowances);
  for (size_t i = 0; i < paid; i++)
    if (due[i].is_search)
      adq_job_refund (
          job, hp_spent_on (h, checked_cell (h, i)),
          ((hp_allowance *)adq_list_at (&h->allowances, i))->allowance);
  h->gate.due.count = h->allowances.count = 0;
}
