#include "gsl_adq/methods/hp/core/refine/one_grid.h"

#include "gsl_adq/methods/hp/core/estimate/difference.h"
#include "gsl_adq/methods/hp/core/refine/look_ahead.h"

/* By dimension: up to this many times the order of a half, one grid is cheaper
   than halves.  */
static constexpr double HIGHEST_RATIO[HP_TOP_FACE_DIM + 1]
    = { 0, 0, 3, 2.7, 4 };

/* Halves gain nothing on a line that is rough all along, so its order may
   always grow by this factor.  */
static constexpr double ROUGH_GROWTH = 1.7;

/* By dimension: the most points in one grid that averages out a ripple.  */
static constexpr double MOST_AVERAGING[HP_TOP_FACE_DIM + 1]
    = { 0, 0, 2300, 5e4, 5e4 };

/* It aims at this fraction of the target.  */
static constexpr double AVERAGING_AIM = 0.8;

/* That forecast is rough, so the points grow by this factor in a step.  */
static constexpr double AVERAGING_STEP = 1.8;

/* Differences are expected to leave this many times the least that they can.
 */
static constexpr double EXPECTED_DIFFERENCE = 1.5;

/* A grid's own forecast is believed up to this many times its order, or its
   points.  */
static constexpr double BELIEVED_ORDER = 2;
static constexpr double BELIEVED_POINTS = 100;

/* What one grid would need on an axis.  */
typedef struct
{
  double order;
  double points; /* that would average out a ripple; else 0 */
} demand;

/* An error that falls as 1 / n on each of n^(dim - 1) independent lines takes
   this power of its gain in points.  */
static double
averaging_power (size_t dim)
{
  return 2 * (double)dim / (double)(dim + 1);
}

/* The error is EXCESS times the target on lines of order N along
   axis K.  */
static double
points_for (const hp_planner *p, size_t k, size_t n, double excess)
{
  return (double)hp_grid_points (p->mesh, p->cell) / p->cell->span[k].order
         * (double)n
         * pow (hp_aim (p->mesh->job) * excess / AVERAGING_AIM,
                averaging_power (p->mesh->dim));
}

/* The order that an error needs, given as for points_for. */
static double
order_for (const hp_planner *p, size_t k, const hp_curve *curve, size_t n,
           double excess)
{
  const double across
      = hp_needy_axis (p, k)->is_aligned ? 0 : (double)(p->mesh->dim - 1) / 2;
  excess *= hp_aim (p->mesh->job)
            * pow (p->cell->span[k].order / (double)n, across);
  return (double)n
         * pow (excess, 1 / (adq_max (1, hp_curve_rate (curve, n)) + across));
}

/* What the difference of two grids is expected to leave of the lines' error.
 */
static double
expected_fraction (const hp_axis_estimate *axis)
{
  return hp_is_diffuse (axis)
             ? adq_min (1, EXPECTED_DIFFERENCE * hp_least_fraction (axis))
             : 1;
}

static demand
demand_from_grid (const hp_planner *p, size_t k)
{
  const hp_axis_estimate *axis = hp_needy_axis (p, k);
  const size_t n = p->cell->span[k].order;
  const double excess
      = p->need[k].excess
        * (hp_estimate_of (p->mesh, p->cell, p->need[k].function)->is_compared
               ? 1
               : expected_fraction (axis));
  return axis->has_ripple
             ? (demand){ 0, points_for (p, k, n, excess) }
             : (demand){ order_for (p, k, &axis->curve, n, excess), 0 };
}

/* The same from a longer line, which costs little beside a grid.  */
static demand
demand_after_look (hp_planner *p, size_t k)
{
  const hp_outlook *outlook = hp_outlook_of (p, k);
  const size_t n = outlook->sampled;
  if (outlook->reliable)
    return (demand){ (double)outlook->order, 0 };
  if (outlook->estimate.has_ripple)
    return (demand){
      (double)outlook->order,
      points_for (p, k, n,
                  outlook->excess * expected_fraction (&outlook->estimate))
    };
  return (demand){ order_for (p, k, &outlook->estimate.curve, n,
                              outlook->excess
                                  * expected_fraction (hp_needy_axis (p, k))),
                   0 };
}

/* Its order is infinite if halves are cheaper.  */
static demand
demand_of_hard_axis (hp_planner *p, size_t k)
{
  const size_t n = p->cell->span[k].order, dim = p->mesh->dim;
  const double highest = adq_max (
      HIGHEST_RATIO[dim] * (double)p->fresh_order,
      hp_needy_axis (p, k)->spread >= HP_WIDE_SPREAD ? ROUGH_GROWTH * (double)n
                                                     : 0);
  demand d = demand_from_grid (p, k);
  if (dim > 2
      && !(d.order < BELIEVED_ORDER * (double)n
           && d.points < BELIEVED_POINTS
                             * (double)hp_grid_points (p->mesh, p->cell)))
    d = demand_after_look (p, k);
  d.order
      = adq_max (d.order, (double)adq_larger (hp_next_order (p->mesh->job, n),
                                              p->need[k].order));
  if (!(p->outlook[k].reliable || d.points > 0 || d.order <= highest))
    d.order = INFINITY;
  return d;
}

/* Every node moves, so that each grid checks the other.  */
static demand
demand_of_axis (hp_planner *p, size_t k)
{
  const size_t n = p->cell->span[k].order;
  if (p->cell->span[k].spread == ADQ_FITTED)
    return (demand){ INFINITY, 0 };
  if (adq_has (p->hard, k))
    return demand_of_hard_axis (p, k);
  return (demand){ (double)(adq_has (p->needy, k)
                                ? adq_larger (p->need[k].order,
                                              hp_next_order (p->mesh->job, n))
                                : n + 1),
                   0 };
}

/* Raises the lowest of the ORDERS until their PRODUCT is about POINTS.  */
static void
fill_orders (size_t dim, size_t orders[], double product, double points)
{
  for (;;)
    {
      size_t lowest = 0;
      for (size_t k = 1; k < dim; k++)
        lowest = orders[k] < orders[lowest] ? k : lowest;
      if (product >= points || orders[lowest] == ADQ_TOP_ORDER)
        return;
      product *= 1 + 1 / (double)orders[lowest]++;
    }
}

/* A pyramid's axes are not alike, and need only differ.  */
static bool
is_near_another (const hp_planner *p, const size_t orders[], size_t k)
{
  const size_t near = p->ev->chart.pyramids == 0;
  for (size_t a = 0; a < k; a++)
    if (adq_has (p->hard, a) && orders[a] + near >= orders[k]
        && orders[a] <= orders[k] + near)
      return true;
  return false;
}

static double
forecast (hp_planner *p, size_t orders[])
{
  const size_t dim = p->mesh->dim;
  double product = 1, averaging = 0;
  if (dim == 1 || dim > HP_TOP_FACE_DIM || p->hard == 0
      || p->leading->diagnosis != HP_EXPLAINED)
    return INFINITY;
  for (size_t k = 0; k < dim; k++)
    {
      const demand d = demand_of_axis (p, k);
      if (!(d.order <= ADQ_TOP_ORDER))
        return INFINITY;
      orders[k] = (size_t)d.order;
      product *= (double)orders[k];
      /* The points serve all the axes, whose errors add.  */
      averaging += d.points > 0 ? pow (d.points, 1 / averaging_power (dim))
                                      / (double)dim
                                : 0;
    }
  averaging = averaging > 0 ? pow (averaging, averaging_power (dim)) : 0;
  if (!(averaging <= MOST_AVERAGING[dim]))
    return INFINITY;
  fill_orders (
      dim, orders, product,
      adq_min (averaging, AVERAGING_STEP
                              * adq_max (product / 2, (double)hp_grid_points (
                                                          p->mesh, p->cell))));
  /* A diagonal front meets every line of a square grid at a node, and their
   * errors would not cancel.  Orders that differ by one leave 0.6 of that, and
   * by two 0.09.  */
  for (size_t k = 1; k < dim; k++)
    while (adq_has (p->hard, k) && !hp_needy_axis (p, k)->is_aligned
           && orders[k] < ADQ_TOP_ORDER && is_near_another (p, orders, k))
      orders[k]++;
  return adq_max (product, averaging);
}

void
hp_forecast_one_grid (hp_planner *p)
{
  p->one_grid.points = forecast (p, p->one_grid.orders);
}

const char *
hp_raise_by_a_step (hp_planner *p)
{
  bool all_smooth = true;
  if (isinf (p->one_grid.points))
    return nullptr;
  for (size_t k = 0; k < p->mesh->dim; k++)
    all_smooth &= !adq_has (p->hard, k) || p->outlook[k].reliable;
  if (all_smooth)
    return nullptr;
  for (size_t k = 0; k < p->mesh->dim; k++)
    adq_span_set_order (&p->plan->cuts[k].piece[0], p->one_grid.orders[k]);
  return "one grid is cheaper than halves";
}
