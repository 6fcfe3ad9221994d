#include "confine.h"

#include "planner.h"

enum
{
  /* Points times functions in one grid: 32 MB.  */
  LARGEST_GRID = 1 << 22
};

static size_t
largest_order (const hp_cuts *cuts)
{
  size_t order = 0;
  for (size_t i = 0; i < cuts->count; i++)
    order = adq_larger (order, cuts->piece[i].order);
  return order;
}

void
hp_keep_grids_small (const hp_mesh *mesh, hp_plan *plan, size_t most_halved,
                     size_t points_left)
{
  const size_t most
      = adq_larger (adq_smaller (LARGEST_GRID / mesh->nf, points_left / 2),
                    adq_count_power (hp_first_order (mesh->job), mesh->dim));
  for (size_t halved = 0;;)
    {
      size_t points = 1, worst = 0;
      for (size_t k = 0; k < mesh->dim; k++)
        {
          points = adq_count_times (points, largest_order (&plan->cuts[k]));
          if (largest_order (&plan->cuts[k])
              > largest_order (&plan->cuts[worst]))
            worst = k;
        }
      if (points <= most)
        return;
      hp_cuts *cuts = &plan->cuts[worst];
      const size_t order = largest_order (cuts);
      if (cuts->count == 1 && cuts->piece[0].spread != ADQ_FITTED
          && halved++ < most_halved)
        hp_halve (cuts, (2 * order + 2) / 3);
      for (size_t i = 0; i < cuts->count; i++)
        adq_span_set_order (&cuts->piece[i],
                            adq_smaller (cuts->piece[i].order, order - 1));
    }
}

bool
hp_cut_fewer_axes (const hp_mesh *mesh, const hp_goal goals[], hp_plan *plan)
{
  const hp_cell *cell = hp_cell_at (mesh, plan->cell);
  size_t mildest = 0, cut = 0;
  double least = INFINITY;
  for (size_t k = 0; k < mesh->dim && plan->pyramid_axes == 0; k++)
    if (plan->cuts[k].count > 1 && cell->span[k].spread != ADQ_FITTED)
      {
        const double excess = hp_find_need (mesh, cell, goals, k).excess;
        mildest = cut++ == 0 || excess < least ? k : mildest;
        least = adq_min (least, excess);
      }
  if (cut < 2)
    return false;
  hp_cuts *cuts = &plan->cuts[mildest];
  const size_t order
      = adq_larger (largest_order (cuts), cell->span[mildest].order);
  *cuts = (hp_cuts){ 1, { cell->span[mildest] } };
  adq_span_set_order (&cuts->piece[0], order);
  return true;
}

bool
hp_plan_within_cell (const hp_mesh *mesh, const hp_goal goals[], hp_plan *plan)
{
  const hp_cell *cell = hp_cell_at (mesh, plan->cell);
  hp_keep_spans (mesh, cell, plan);
  plan->unsafe = 0;
  plan->proposer = HP_BY_CORE;
  plan->reason = "the limits leave no room for more";
  for (size_t k = 0; k < mesh->dim; k++)
    {
      const hp_need need = hp_find_need (mesh, cell, goals, k);
      if (cell->span[k].spread == ADQ_FITTED || !(need.excess > 1))
        continue;
      if (cell->refine.is_rough && need.hard)
        return false;
      adq_span_set_order (
          &plan->cuts[k].piece[0],
          adq_smaller (ADQ_TOP_ORDER, 2 * (size_t)cell->span[k].order));
    }
  hp_keep_grids_small (
      mesh, plan, 0,
      adq_job_affordable (mesh->job,
                          hp_element_at (mesh, cell->element)->spent));
  bool rises = false;
  for (size_t k = 0; k < mesh->dim; k++)
    {
      if (plan->cuts[k].piece[0].order < cell->span[k].order)
        return false;
      rises |= plan->cuts[k].piece[0].order > cell->span[k].order;
    }
  return rises;
}
