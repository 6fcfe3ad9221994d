#include "average.h"

#include "gsl_adq/line/standoff.h"
#include "gsl_adq/methods/hp/core/estimate/estimate.h"

/* An error that does not fall with the order is noise if this fraction of it
   shows in two windows.  On an interval, which has no other lines to show a
   ripple, wide ones let a table's knots count too.  */
static constexpr double NOISE_FRACTION = 0.1;
static constexpr double NOISE_PLACE = 0.3;
static constexpr double SMOOTH_GROWTH = 25;
static constexpr double NARROW_WINDOW = 1e-3;
static constexpr double WIDE_WINDOW = 0.05;

/* Noise above this fraction of a function's size is a feature.  */
static constexpr double LOUDEST_NOISE = 0.1;

/* Averaging gains a factor for its square in samples, so no more than this. */
static constexpr double MOST_AVERAGED = 16;

/* From cell to cell, the error that noise leaves varies this much.  */
static constexpr double NOISE_SCATTER = 4;

/* A smooth function's share of a window falls much faster with its width.  */
static bool
shows_noise (const adq_track *track, double window, double level)
{
  double size;
  for (adq_side side = ADQ_LOW; side <= ADQ_HIGH; side++)
    {
      const double noise
          = adq_noise_near (track, side, NOISE_PLACE, window, &size);
      if (!(noise > level && isfinite (noise))
          || adq_noise_near (track, side, NOISE_PLACE, 3 * window, &size)
                 > SMOOTH_GROWTH * noise)
        return false;
    }
  return true;
}

const char *
hp_accept_noise (hp_planner *p)
{
  hp_estimate *estimate = p->leading;
  size_t k = 0;
  for (size_t a = 1; a < p->mesh->dim; a++)
    k = estimate->axis[a].curve.last > estimate->axis[k].curve.last ? a : k;
  const hp_axis_estimate *axis = &estimate->axis[k];
  const double averaged
      = estimate->error * hp_noise_discount (p->mesh, p->cell, estimate);
  if (p->hard == 0 || estimate->role != HP_ACTIVE
      || p->cell->span[k].spread == ADQ_FITTED
      || averaged > LOUDEST_NOISE * estimate->magnitude
      || hp_curve_fall (&axis->curve, p->cell->span[k].order)
             >= HP_SMOOTH_FALL)
    return nullptr;
  double through[GSL_ADQ_MAX_DIM];
  hp_worst_line (p, p->leader, k, through);
  const adq_track track = { hp_function_of (p->ev, p->leader), k, through };
  const bool is_near = averaged < MOST_AVERAGED
                                      * adq_max (p->goals[p->leader].target,
                                                 p->mesh->job->epsrel
                                                     * fabs (estimate->value));
  const double level = NOISE_FRACTION * estimate->error / (double)p->mesh->dim
                       / hp_value_of (axis->scale);
  if (!shows_noise (&track, NARROW_WINDOW, level)
      && !(p->mesh->dim == 1 && is_near
           && shows_noise (&track, WIDE_WINDOW, level)))
    return nullptr;
  if (is_near)
    {
      estimate->given.noise_level = hp_level_of (
          NOISE_SCATTER * estimate->error / estimate->magnitude);
      hp_discount_noise (p->mesh, p->cell, estimate);
    }
  else
    {
      estimate->noise += averaged;
      estimate->error = 0;
    }
  p->plan->is_noise = true;
  return "the error is noise";
}

const char *
hp_average_noise (hp_planner *p)
{
  const size_t dim = p->mesh->dim;
  const hp_estimate *estimate = p->leading;
  const char *reason = nullptr;
  for (size_t k = 0; k < dim && estimate->is_noisy; k++)
    {
      const size_t order = p->cell->span[k].order;
      if (p->cell->span[k].spread == ADQ_FITTED || !hp_can_refine (p, k)
          || 2 * (double)dim * hp_value_of (estimate->axis[k].curve.last)
                 < estimate->error)
        continue;
      if (2 * order <= ADQ_TOP_ORDER / adq_smaller (dim, 3))
        adq_span_set_order (&p->plan->cuts[k].piece[0], 2 * order);
      else
        hp_halve (&p->plan->cuts[k], order);
      reason = "noise averages out";
    }
  return reason;
}
