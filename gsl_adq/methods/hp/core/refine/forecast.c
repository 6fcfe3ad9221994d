#include "forecast.h"

#include <float.h>

/* The samples of the halves, over those of their first grids.  */
static constexpr double CHECKED_GRID = 1.4;

/* A short line shows a little less than the true rate.  Beyond the highest,
   the bulk of the function sets it.  */
static constexpr double RATE_BIAS = 0.3;
static constexpr double HIGHEST_RATE = 3;

double
hp_halving_work (const hp_mesh *mesh, const hp_cell *cell)
{
  const size_t halves = (size_t)1 << adq_smaller (mesh->dim, HP_MOST_HALVED),
               points
               = adq_count_power (hp_fresh_order (mesh->job), mesh->dim);
  return CHECKED_GRID * (double)halves * (double)points
         * hp_sample_work (mesh, cell);
}

/* On the longest line that has been sampled for the leader along axis K.  */
static double
rate_on_axis (const hp_planner *p, size_t k)
{
  const hp_outlook *outlook = &p->outlook[k];
  const double rate
      = outlook->sampled != 0 && p->need[k].function == p->leader
            ? hp_curve_rate (&outlook->estimate.curve, outlook->sampled)
            : hp_curve_rate (&p->leading->axis[k].curve,
                             p->cell->span[k].order);
  return adq_clamp (rate + RATE_BIAS, 1, HIGHEST_RATE);
}

/* A front with m dimensions crosses h^-m cells of width h.  Their errors have
   random signs, so the sum falls as h^(rate + m / 2).  An aligned one crosses
   one cell at each level.  */
static double
halvings (const hp_planner *p)
{
  const hp_axis_estimate *axis = p->leading->axis;
  size_t k = 0;
  for (size_t a = 1; a < p->mesh->dim; a++)
    k = axis[a].curve.last > axis[k].curve.last ? a : k;
  bool is_aligned = axis[k].is_aligned;
  for (size_t a = 0; a < p->mesh->dim; a++)
    is_aligned &= a == k || !p->need[a].hard;
  /* At a fault the error is not known, and may be all of the integral.  */
  const double gain
      = adq_clamp (p->plan->at_fault
                       ? pow (10, hp_digits (p->mesh->job))
                       : p->leading->error / p->goals[p->leader].target,
                   1, 1 / DBL_EPSILON),
      m = (double)(p->mesh->dim - 1), rate = rate_on_axis (p, k);
  return is_aligned ? 1 + log2 (gain) / rate : pow (gain, m / (rate + m / 2));
}

void
hp_forecast_work (const hp_planner *p)
{
  p->plan->forecast
      = isfinite (p->one_grid.points)
            ? p->one_grid.points * hp_sample_work (p->mesh, p->cell)
            : hp_halving_work (p->mesh, p->cell) * halvings (p);
}
