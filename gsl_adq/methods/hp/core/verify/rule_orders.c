#include "rule_orders.h"

/* The part of the spare tolerance that the rule may use.  The less that is
   forecast, the sharper is the check.  */
static constexpr double USABLE_FRACTION = 0.5;

/* What an order below the one sampled is taken to cost beside a front, over
   what its curve says.  */
static constexpr double FRONT_MARGIN = 3;

/* And for a monitored function, which the second grid does not check.  */
static constexpr double UNCHECKED_MARGIN = 8;

static double
added_error (const hp_cell *cell, const hp_estimate *estimate, size_t k,
             size_t m)
{
  const hp_curve *curve = &estimate->axis[k].curve;
  const double error = hp_curve_error (curve, cell->span[k].order, m);
  return cell->refine.is_rough || estimate->axis[k].has_ripple
             ? FRONT_MARGIN * error
             : error - hp_value_of (curve->last);
}

double
hp_forecast_shift (const hp_mesh *mesh, const hp_cell *cell,
                   const hp_estimate *estimate)
{
  double sum = 0;
  for (size_t k = 0; k < mesh->dim; k++)
    if (cell->verify.order[k] < cell->span[k].order)
      sum += added_error (cell, estimate, k, cell->verify.order[k]);
  return sum;
}

/* The largest part of any function's spare tolerance that order M on axis K
   uses.  */
static double
spare_used (const hp_mesh *mesh, const hp_cell *cell, const hp_tally totals[],
            size_t k, size_t m)
{
  double used = 0;
  for (size_t j = 0; j < mesh->nf; j++)
    {
      const hp_estimate *estimate = hp_estimate_of (mesh, cell, j);
      const hp_tally *total = &totals[j];
      if (estimate->role == HP_RETIRED)
        continue;
      const double spare = hp_spare_tolerance (mesh->job, total);
      const double extra
          = (estimate->role == HP_MONITORED ? UNCHECKED_MARGIN : 1)
            * added_error (cell, estimate, k, m);
      if (estimate->diagnosis != HP_EXPLAINED || (extra > 0 && !(spare > 0)))
        return INFINITY;
      if (extra > 0)
        used = adq_max (used, extra / spare);
    }
  return used;
}

/* Lowers, again and again, the order that saves most points for its error.
   Returns the part of ALLOWED that is left.  */
static double
lower_orders (const hp_mesh *mesh, hp_cell *cell, const hp_tally totals[],
              const size_t least[], double allowed)
{
  uint8_t *order = cell->verify.order;
  double used[GSL_ADQ_MAX_DIM] = { 0 }, next[GSL_ADQ_MAX_DIM] = { 0 };
  for (size_t k = 0; k < mesh->dim; k++)
    next[k] = order[k] > least[k]
                  ? spare_used (mesh, cell, totals, k, order[k] - 1U)
                  : INFINITY;
  for (;;)
    {
      size_t best = 0;
      for (size_t k = 1; k < mesh->dim; k++)
        if ((next[k] - used[k]) * order[k]
            < (next[best] - used[best]) * order[best])
          best = k;
      if (!(next[best] - used[best] <= allowed))
        return allowed;
      allowed -= next[best] - used[best];
      used[best] = next[best];
      next[best]
          = --order[best] > least[best]
                ? spare_used (mesh, cell, totals, best, order[best] - 1U)
                : INFINITY;
    }
}

/* Across a front, one order more or less changes little but the luck.  */
static bool
is_scattered (const hp_mesh *mesh, const hp_cell *cell)
{
  for (size_t j = 0; j < mesh->nf; j++)
    if (hp_estimate_of (mesh, cell, j)->role != HP_RETIRED
        && !hp_estimate_of (mesh, cell, j)->scattered)
      return false;
  return true;
}

double
hp_choose_rule_orders (const hp_mesh *mesh, hp_cell *cell,
                       const hp_tally totals[], double share, double carried)
{
  size_t least[GSL_ADQ_MAX_DIM] = { 0 };
  adq_chart chart;
  hp_chart_of (mesh, cell, &chart);
  for (size_t k = 0; k < mesh->dim; k++)
    {
      const adq_span *span = &cell->span[k];
      cell->verify.order[k] = (uint8_t)span->order;
      least[k] = span->spread == ADQ_FITTED
                     ? span->order
                     : adq_larger (cell->refine.least[k],
                                   adq_volume_order (&chart, span, k));
    }
  carried = lower_orders (mesh, cell, totals, least,
                          carried + USABLE_FRACTION * share);
  for (size_t k = 0;
       k < mesh->dim && cell->refine.is_rough && is_scattered (mesh, cell);
       k++)
    if (cell->verify.order[k] == cell->span[k].order
        && cell->span[k].order > least[k])
      cell->verify.order[k]--;
  return carried;
}
