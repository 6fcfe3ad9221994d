#include "gate.h"

#include "gsl_adq/methods/hp/core/mesh/progress.h"
#include "gsl_adq/methods/hp/core/refine/shortcut.h"
#include "neighbours.h"
#include "rule_orders.h"
#include "search.h"
#include "second_grid.h"
#include "traces.h"

/* A cell that was expected to be refined has not been tested against its
 * witnesses.  */
static bool
is_weighed (const hp_mesh *mesh, hp_group group)
{
  bool all = true;
  for (size_t e = group.first; e < group.first + group.count; e++)
    for (hp_cell *cell = hp_first_cell (mesh, e); cell != nullptr;
         cell = hp_next_cell (mesh, cell))
      for (size_t j = 0; j < mesh->nf && cell->refine.stuck == ADQ_CONVERGED;
           j++)
        if (hp_estimate_of (mesh, cell, j)->is_unweighed
            && !hp_is_lost (mesh, e, j))
          {
            cell->verify.request = HP_WEIGH_WITNESSES;
            all = false;
          }
  return all;
}

/* What the shortcuts have learnt in other cells.  */
static bool
shortcuts_agree (hp_mesh *mesh, hp_group group)
{
  bool agree = true;
  for (size_t s = 0; s < mesh->shortcuts; s++)
    for (size_t e = group.first; mesh->shortcut[s]->inspect != nullptr
                                 && e < group.first + group.count;
         e++)
      agree &= !mesh->shortcut[s]->inspect (mesh->shortcut_state, mesh, e,
                                            hp_has_credit (mesh, e, s));
  return agree && !adq_job_halted (mesh->job);
}

/* What a cell's neighbours have seen at their common faces.  */
static bool
neighbours_agree (hp_gate *gate, hp_mesh *mesh, hp_group group)
{
  bool agree = true;
  for (size_t e = group.first; e < group.first + group.count; e++)
    agree &= !hp_compare_neighbours (mesh, e, &gate->table, gate->scratch);
  return agree;
}

/* Denser samples where too little has shown.  */
static bool
is_searched (hp_gate *gate, const hp_mesh *mesh, hp_group group,
             const hp_tally totals[])
{
  const size_t before = gate->due.count;
  bool is_faint = false, is_swept = true;
  for (size_t j = 0; j < mesh->nf; j++)
    is_faint |= hp_is_identically_zero (&totals[j])
                || hp_is_unresolved (&totals[j]);
  for (size_t e = group.first; is_faint && e < group.first + group.count; e++)
    for (uint32_t i = hp_element_at (mesh, e)->head; i != HP_NONE;
         i = hp_cell_at (mesh, i)->next)
      {
        const size_t points
            = hp_prepare_search (mesh, hp_cell_at (mesh, i), totals);
        hp_due_check *due
            = points > 0 ? adq_list_grow (&gate->due, 1) : nullptr;
        if (due != nullptr)
          *due = (hp_due_check){ i, true, points };
        else if (!adq_job_got (mesh->job, points == 0))
          return false;
      }
  if (gate->due.count > before)
    return false;
  for (size_t e = group.first; e < group.first + group.count; e++)
    is_swept &= !hp_request_sweep (mesh, e);
  return is_swept && !hp_request_faces (mesh, group);
}

static bool
is_stuck (const hp_mesh *mesh, size_t element)
{
  const hp_cell *cell = hp_first_cell (mesh, element);
  while (cell != nullptr && cell->refine.stuck == ADQ_CONVERGED)
    cell = hp_next_cell (mesh, cell);
  return cell != nullptr;
}

/* A second grid on every cell, but for elements that fail in any case.  */
static bool
is_checked (hp_gate *gate, hp_mesh *mesh, hp_group group,
            const hp_tally totals[])
{
  const size_t before = gate->due.count;
  double points = 1, carried = 0;
  bool meets = true;
  for (size_t j = 0; j < mesh->nf; j++)
    {
      points = adq_max (points, totals[j].points);
      meets &= hp_spare_tolerance (mesh->job, &totals[j]) >= 0;
    }
  for (size_t e = group.first; e < group.first + group.count; e++)
    {
      hp_count_visits (mesh, hp_element_at (mesh, e)->cells);
      if (!meets && is_stuck (mesh, e))
        continue;
      for (uint32_t i = hp_element_at (mesh, e)->head; i != HP_NONE;
           i = hp_cell_at (mesh, i)->next)
        {
          hp_cell *cell = hp_cell_at (mesh, i);
          if (cell->verify.check != HP_UNCHECKED || cell->ends.overflows)
            continue;
          hp_due_check *due = adq_list_grow (&gate->due, 1);
          if (!adq_job_got (mesh->job, due != nullptr))
            return false;
          carried = hp_choose_rule_orders (
              mesh, cell, totals, (double)hp_grid_points (mesh, cell) / points,
              carried);
          *due = (hp_due_check){
            i, false, hp_make_orders_differ (mesh, cell, cell->verify.order)
          };
        }
    }
  return gate->due.count == before;
}

bool
hp_passes_gate (hp_gate *gate, hp_mesh *mesh, hp_group group,
                const hp_tally totals[])
{
  return is_weighed (mesh, group) && shortcuts_agree (mesh, group)
         && neighbours_agree (gate, mesh, group)
         && is_searched (gate, mesh, group, totals)
         && is_checked (gate, mesh, group, totals);
}
