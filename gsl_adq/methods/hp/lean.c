/* A sampled grid is finer than its tolerance needs, since orders were forecast
   with a margin.  Each cell's curves tell, with no new sample, how far its
   orders can fall within its share of the slack.  */

#include "lean.h"

#include "gsl_adq/base/numeric.h"

/* The part of the slack that the rule may use.  The rest covers the coarse
   steps of the curves.  */
static const double USABLE_SLACK = 0.3;

/* A curve that falls by fewer octaves than this is not a smooth function's. */
static const double SMOOTH_FALL = 6;

/* What an order below the one sampled is taken to cost beside a front, over
   what its curve says.  */
static const double FRONT_MARGIN = 3;

/* The error that lowering axis K to order M adds.  Where another axis is
   rough, the lines along this one may have missed the cause, so it is taken to
   be as bad.  */
static double
added_error (const hp_mesh *mesh, const hp_cell *cell,
             const hp_figures *figures, size_t k, size_t m)
{
  const hp_curve *own = &figures->axis[k].curve;
  double error = hp_curve_error (own, cell->span[k].order, m);
  if (!cell->beside_front)
    return error - hp_value_of (own->last);
  for (size_t a = 0; a < mesh->dim; a++)
    {
      const hp_curve *other = &figures->axis[a].curve;
      const size_t n = cell->span[a].order;
      if (a != k && hp_value_of (other->last) > figures->noise
          && hp_curve_fall (other, n) < SMOOTH_FALL)
        error = adq_max (
            error, hp_curve_error (
                       other, n, adq_larger (1, m * n / cell->span[k].order)));
    }
  return FRONT_MARGIN * error;
}

/* The largest part of any function's slack that order M on axis K uses.  */
static double
slack_used (const hp_mesh *mesh, const hp_cell *cell, const hp_tally totals[],
            size_t k, size_t m)
{
  double used = 0;
  for (size_t j = 0; j < mesh->nf; j++)
    {
      const hp_figures *figures = hp_figures_of (mesh, cell, j);
      const hp_tally *total = &totals[j];
      if (figures->role == HP_ASLEEP)
        continue;
      const double slack = adq_job_tolerance (mesh->job, total->value)
                           - total->error - total->floor - total->stuck;
      const double extra = added_error (mesh, cell, figures, k, m);
      if (figures->surprise != HP_NO_SURPRISE || (extra > 0 && !(slack > 0)))
        return INFINITY;
      if (extra > 0)
        used = adq_max (used, extra / slack);
    }
  return used;
}

/* Lowers, again and again, the order that saves most points for its error.
   Returns the part of ALLOWED that is left.  */
static double
lower_orders (const hp_mesh *mesh, const hp_cell *cell,
              const hp_tally totals[], double allowed, adq_span span[])
{
  double used[GSL_ADQ_MAX_DIM] = { 0 }, next[GSL_ADQ_MAX_DIM] = { 0 };
  size_t least[GSL_ADQ_MAX_DIM] = { 0 };
  adq_chart chart;
  hp_chart_of (mesh, cell, &chart);
  for (size_t k = 0; k < mesh->dim; k++)
    {
      least[k] = span[k].spread == ADQ_FITTED
                     ? span[k].order
                     : adq_larger (cell->least[k],
                                   hp_volume_order (&chart, &span[k], k));
      next[k] = span[k].order > least[k]
                    ? slack_used (mesh, cell, totals, k, span[k].order - 1U)
                    : INFINITY;
    }
  for (;;)
    {
      size_t best = 0;
      for (size_t k = 1; k < mesh->dim; k++)
        if ((next[k] - used[k]) * span[k].order
            < (next[best] - used[best]) * span[best].order)
          best = k;
      if (!(next[best] - used[best] <= allowed))
        return allowed;
      allowed -= next[best] - used[best];
      used[best] = next[best];
      adq_span_set_order (&span[best], span[best].order - 1U);
      next[best]
          = span[best].order > least[best]
                ? slack_used (mesh, cell, totals, best, span[best].order - 1U)
                : INFINITY;
    }
}

static void
sum_element (const hp_mesh *mesh, size_t element)
{
  for (size_t j = 0; j < mesh->nf; j++)
    {
      double *value = &adq_job_values (mesh->job, mesh->first + element)[j];
      double *error = &adq_job_errors (mesh->job, mesh->first + element)[j];
      adq_sum sum = { *value, 0 };
      for (const hp_cell *cell = hp_first_cell (mesh, element); cell != NULL;
           cell = hp_next_cell (mesh, cell))
        {
          const hp_figures *figures = hp_figures_of (mesh, cell, j);
          adq_sum_add (&sum, figures->value);
          *error += figures->surprise >= HP_BAD_POINT
                        ? INFINITY
                        : figures->error + figures->noise;
        }
      *value = adq_sum_value (sum);
      *error -= isfinite (*error) ? hp_cancelled_error (mesh, element, j) : 0;
    }
}

static bool
keep_result (const hp_mesh *mesh, const hp_cell *cell)
{
  const hp_figures *figures = hp_figures_of (mesh, cell, 0);
  double *kept = adq_list_grow (&mesh->job->cell_results, 1);
  if (kept == NULL)
    return false;
  kept[0] = figures->value;
  kept[1] = figures->error + figures->noise;
  return true;
}

bool
hp_finish (const hp_mesh *mesh, hp_group group, const hp_tally totals[])
{
  adq_job *job = mesh->job;
  double points = 0, carried = 0;
  for (size_t j = 0; j < mesh->nf; j++)
    points = adq_max (points, totals[j].points);
  for (size_t e = group.first; e < group.first + group.count; e++)
    {
      if (hp_element_at (mesh, e)->head == HP_NONE && adq_job_halted (job))
        {
          adq_job_skip_element (job);
          continue;
        }
      const bool converged
          = adq_job_ending (job, mesh->first + e) == ADQ_CONVERGED;
      for (const hp_cell *cell = hp_first_cell (mesh, e); cell != NULL;
           cell = hp_next_cell (mesh, cell))
        {
          if (cell->overflows && converged && !job->settings.wants_cells)
            continue;
          adq_leaf *leaf
              = adq_leaves_add (&job->leaves, cell->patch, cell->span);
          if (leaf == NULL
              || (job->settings.wants_cells && !keep_result (mesh, cell)))
            return false;
          /* What one cell cannot use goes to the next.  */
          if (converged && !job->settings.wants_cells)
            carried = lower_orders (
                mesh, cell, totals,
                carried
                    + USABLE_SLACK * (double)hp_grid_points (mesh, cell)
                          / points,
                leaf->span);
        }
      sum_element (mesh, e);
      adq_leaves_next_element (&job->leaves);
    }
  return !job->out_of_memory;
}
