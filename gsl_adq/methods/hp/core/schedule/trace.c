#include "trace.h"

#include "gsl_adq/methods/hp/core/mesh/evaluator.h"
#include "gsl_adq/methods/hp/core/refine/shortcut.h"

/* The cell's physical centre and the lengths of its edges there, and its
   orders.  */
static void
write_place (FILE *stream, const hp_mesh *mesh, const hp_cell *cell)
{
  double x[GSL_ADQ_MAX_DIM] = { 0 }, length[GSL_ADQ_MAX_DIM], spare;
  adq_chart chart;
  hp_chart_of (mesh, cell, &chart);
  for (size_t k = 0; k < mesh->dim; k++)
    x[k] = adq_span_point (&cell->span[k], ADQ_LOW, 0.5, &spare);
  hp_edges (&chart, cell->span, x, length, nullptr);
  adq_chart_locate (&chart, chart.patch, 1, x, &spare);
  fprintf (stream, "element %zu at", chart.index);
  for (size_t k = 0; k < chart.element.dim; k++)
    fprintf (stream, " %.6g", x[k]);
  fprintf (stream, " size");
  for (size_t k = 0; k < mesh->dim; k++)
    fprintf (stream, " %.2g",
             length[k] * (cell->span[k].hi - cell->span[k].lo));
  fprintf (stream, " orders");
  for (size_t k = 0; k < mesh->dim; k++)
    fprintf (stream, " %u", (unsigned)cell->span[k].order);
}

/* The function that is furthest from its target.  */
static void
write_error (FILE *stream, const hp_mesh *mesh, const hp_cell *cell,
             const hp_goal goals[])
{
  size_t worst = 0;
  for (size_t j = 1; j < mesh->nf; j++)
    if (hp_estimate_of (mesh, cell, j)->error / goals[j].target
        > hp_estimate_of (mesh, cell, worst)->error / goals[worst].target)
      worst = j;
  fprintf (stream, " function %zu error %.1e target %.1e", worst,
           hp_estimate_of (mesh, cell, worst)->error, goals[worst].target);
}

void
hp_trace_cell (const hp_mesh *mesh, const hp_cell *cell, const hp_goal goals[],
               const char *action, const char *reason)
{
  FILE *stream = mesh->job->settings.trace;
  if (stream == nullptr)
    return;
  write_place (stream, mesh, cell);
  write_error (stream, mesh, cell, goals);
  fprintf (stream, " samples %zu: %s: %s\n",
           adq_sampler_neval (&mesh->job->sampler), action, reason);
}

void
hp_trace_plan (const hp_mesh *mesh, const hp_plan *plan, const hp_goal goals[],
               size_t first)
{
  const size_t pieces = mesh->new_cells.count - first;
  char action[64];
  if (mesh->job->settings.trace == nullptr)
    return;
  snprintf (action, sizeof action,
            pieces == 1 ? "new grid by %s" : "cut by %s into %zu",
            plan->proposer == HP_BY_CORE
                ? "core"
                : mesh->shortcut[plan->proposer]->name,
            pieces);
  hp_trace_cell (mesh, hp_cell_at (mesh, plan->cell), goals, action,
                 plan->reason);
}
