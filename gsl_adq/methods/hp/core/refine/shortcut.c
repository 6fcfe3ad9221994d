#include "shortcut.h"
#include <float.h>

/* A shortcut may lose this fraction of the work that has not been lost.  */
static const double MOST_LOSS = 0.6;

/* Halving a kink gains a factor for about this power of it in work.  Jumps are
   dearer, so the forecast is a low one.  */
static const double WORK_EXPONENT = 0.4;

/* Test lines and the second grid, over the first grid.  */
static const double CHECKED_GRID = 2;

double
hp_core_forecast (const hp_mesh *mesh, const hp_cell *cell, double excess)
{
  const size_t halves = (size_t)1 << adq_smaller (mesh->dim, HP_MOST_HALVED),
               points
               = adq_count_power (hp_fresh_order (mesh->job), mesh->dim);
  return CHECKED_GRID * (double)halves * (double)points
         * hp_sample_work (mesh, cell)
         * pow (adq_clamp (excess, 1, 1 / DBL_EPSILON), WORK_EXPONENT);
}

bool
hp_has_credit (const hp_mesh *mesh, size_t element, size_t s)
{
  const hp_element *own = hp_element_at (mesh, element);
  double useful = own->work;
  for (size_t other = 0; other < mesh->shortcuts; other++)
    useful -= own->lost[other];
  return own->lost[s] <= MOST_LOSS * useful;
}

bool
hp_may_ask (const hp_mesh *mesh, const hp_plan *plan, size_t s)
{
  const hp_cell *cell = hp_cell_at (mesh, plan->cell);
  const size_t cost = mesh->shortcut[s]->cost[adq_smaller (mesh->dim, 4) - 1];
  return cell->refine.delay[s] == 0 && hp_has_credit (mesh, cell->element, s)
         && (double)cost <= plan->forecast;
}
