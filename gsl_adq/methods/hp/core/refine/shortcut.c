#include "shortcut.h"

/* A shortcut may lose this fraction of the work that has not been lost.  */
static constexpr double MOST_LOSS = 0.6;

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
