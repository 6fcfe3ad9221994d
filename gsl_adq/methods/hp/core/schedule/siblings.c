#include "siblings.h"

#include "gsl_adq/methods/hp/core/estimate/estimate.h"
#include "gsl_adq/methods/hp/core/refine/children.h"
#include "tasks.h"
#include "trials.h"

enum
{
  /* Cells in a batch, and bytes if they are large.  */
  BATCH_CELLS = 256,
  BATCH_BYTES = 1 << 22
};

size_t
hp_batch_cells (const adq_job *job)
{
  const size_t bytes
      = job->nf
        * (sizeof (hp_estimate) + job->dim * sizeof (hp_axis_estimate));
  return bytes * BATCH_CELLS <= BATCH_BYTES ? BATCH_CELLS
                                            : 1 + BATCH_BYTES / bytes;
}

adq_ending
hp_book_siblings (hp *h, uint32_t parent, size_t group, size_t first,
                  size_t prepaid)
{
  hp_mesh *mesh = &h->mesh;
  const size_t count = mesh->new_cells.count - first,
               added = count - (parent != HP_NONE);
  hp_element *element = hp_element_at (
      mesh, ((const hp_cell *)adq_list_at (&mesh->new_cells, first))->element);
  hp_siblings *f = adq_list_grow (&h->siblings, 1);
  hp_allowance *allowances
      = f == nullptr ? nullptr : adq_list_grow (&h->allowances, count);
  if (!adq_job_got (mesh->job, allowances != nullptr
                                   && mesh->cells.count + mesh->new_cells.count
                                          < HP_NONE))
    return ADQ_NO_MEMORY;
  size_t cost = 0;
  for (size_t i = 0; i < count; i++)
    cost += allowances[i].allowance
        = hp_estimate_cost (mesh, adq_list_at (&mesh->new_cells, first + i));
  const bool fits = added <= mesh->job->settings.limit - element->cells;
  if (fits
      && adq_job_spend (mesh->job, &element->spent,
                        cost - adq_smaller (cost, prepaid)))
    {
      *f = (hp_siblings){ parent, (uint32_t)group, first, count };
      element->cells += (uint32_t)added;
      return ADQ_CONVERGED;
    }
  h->siblings.count--;
  h->allowances.count = mesh->new_cells.count = first;
  return fits ? ADQ_EVALUATION_CAP : ADQ_CELL_LIMIT;
}

hp_cell *
hp_new_cell (hp *h, size_t index)
{
  return adq_list_at (&h->mesh.new_cells, index);
}

static void
estimate_task (hp *h, size_t index, hp_evaluator *ev, hp_cell *cell)
{
  (void)h, (void)index;
  hp_estimate_cell (ev, cell);
}

void
hp_estimate_new_cells (hp *h)
{
  hp_mesh *mesh = &h->mesh;
  adq_job *job = mesh->job;
  if (!adq_job_halted (job)
      && adq_job_got (job,
                      adq_reserve (&mesh->cells.buffer,
                                   mesh->cells.count + mesh->new_cells.count,
                                   mesh->cells.stride)))
    hp_run_tasks (h, &(hp_task){ hp_new_cell, estimate_task }, &h->allowances);
  for (size_t i = 0; i < h->siblings.count && !adq_job_halted (job); i++)
    {
      const hp_siblings *f = adq_list_at (&h->siblings, i);
      size_t *spent = hp_spent_on (h, hp_new_cell (h, f->first));
      for (size_t t = f->first; t < f->first + f->count; t++)
        adq_job_refund (
            job, spent,
            adq_smaller (
                *spent, ((const hp_allowance *)adq_list_at (&h->allowances, t))
                            ->allowance));
      if (f->parent != HP_NONE && mesh->nf > 1)
        hp_bank_on_trial (h, hp_cell_at (mesh, f->parent), f->group,
                          hp_new_cell (h, f->first));
      hp_adopt (mesh, f->parent, hp_goals_of (h, f->group), f->first,
                f->count);
    }
  h->siblings.count = h->allowances.count = mesh->new_cells.count = 0;
}
