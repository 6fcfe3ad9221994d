#include "second_grid.h"

#include "gsl_adq/methods/hp/core/estimate/difference.h"
#include "gsl_adq/methods/hp/core/estimate/grid.h"
#include "gsl_adq/methods/hp/core/estimate/outlier.h"
#include "rule_orders.h"
#include <float.h>

/* One order more on each of four axes stays within this factor.  */
static constexpr double MOST_GROWTH = 2.5;

/* On more axes it would not, and a few are enough to move every node.  */
static constexpr double GROWTH_BEYOND = 1.5;
enum
{
  FEW_AXES = 4
};

/* An error is a bound, and true ones are mostly well within it.  So a shift of
   this fraction of it is already suspect; or of the second, where errors are
   of random sign and the bound has less margin.  */
static constexpr double CREDIBLE_FRACTION = 0.25;
static constexpr double CREDIBLE_IF_RANDOM = 0.5;

/* Where all lines are alike, lower orders shift a value by this fraction of
   what their curves say.  */
static constexpr double EXPECTED_FRACTION = 0.8;

/* Up to this many times the forecast, the lines saw the cause but not its
   size.  */
static constexpr double UNDERRATED = 30;

/* Two sums over a cell differ by up to so many roundings.  */
static constexpr double SUM_ROUNDINGS = 64;

/* Two grids' errors on a ripple are independent, so with that of a degree this
 * margin will do.  */
static constexpr double RIPPLE_MARGIN = 2;

size_t
hp_most_second_points (size_t points)
{
  return (size_t)(MOST_GROWTH * (double)points);
}

static size_t
points_at (const hp_mesh *mesh, const uint8_t order[])
{
  size_t points = 1;
  for (size_t k = 0; k < mesh->dim; k++)
    points *= order[k];
  return points;
}

/* Whether one more on axis K would exchange its order with another's.  A
 * symmetric function would then give the same value.  */
static bool
would_swap (const hp_mesh *mesh, const hp_cell *cell, const uint8_t order[],
            size_t k)
{
  for (size_t a = 0; a < mesh->dim; a++)
    if (cell->span[a].order == cell->span[k].order + 1
        && order[a] == cell->span[k].order)
      return true;
  return false;
}

size_t
hp_make_orders_differ (const hp_mesh *mesh, const hp_cell *cell,
                       uint8_t order[])
{
  const size_t most
      = (size_t)((mesh->dim <= FEW_AXES ? MOST_GROWTH : GROWTH_BEYOND)
                 * (double)hp_grid_points (mesh, cell));
  size_t points = points_at (mesh, order);
  for (size_t k = 0; k < mesh->dim; k++)
    {
      const size_t n = cell->span[k].order,
                   other
                   = n < ADQ_TOP_ORDER && !would_swap (mesh, cell, order, k)
                         ? n + 1
                     : n + 2 <= ADQ_TOP_ORDER ? n + 2
                                              : n - 1;
      if (order[k] != n || cell->span[k].spread == ADQ_FITTED
          || points * other > most * n)
        continue;
      order[k] = (uint8_t)other;
      points = points_at (mesh, order);
    }
  return points;
}

/* Sets the shift of each function in the mask, and *FINITE to whether all the
 * samples were.  Returns the grid; NULL if the evaluator fails.  */
static const hp_grid *
find_shifts (hp_evaluator *ev, hp_cell *cell, const uint8_t order[],
             bool *finite)
{
  adq_span span[GSL_ADQ_MAX_DIM];
  for (size_t k = 0; k < ev->mesh->dim; k++)
    {
      span[k] = cell->span[k];
      adq_span_set_order (&span[k], order[k]);
    }
  hp_grid *grid = (hp_grid *)hp_room (ev, &ev->scratch->frame,
                                      sizeof *grid / sizeof (double) + 1);
  double *values = grid == nullptr ? nullptr : hp_grid_sample (ev, span, grid);
  for (size_t j = 0; values != nullptr && j < ev->mesh->nf;
       j++, values += grid->grid.points)
    {
      if (!ev->mask[j])
        continue;
      double mean = hp_grid_mean (grid, values, false);
      if (!isfinite (mean))
        {
          /* If they stand for more than a sliver, the shift will show it.  */
          *finite = false;
          for (size_t i = 0; i < grid->grid.points; i++)
            values[i] = isfinite (values[i]) ? values[i] : 0;
          mean = hp_grid_mean (grid, values, false);
        }
      hp_estimate *estimate = hp_estimate_of (ev->mesh, cell, j);
      estimate->verify.shift = grid->grid.scale * mean - estimate->value;
    }
  return values != nullptr ? grid : nullptr;
}

static double
rounding_of (const hp_estimate *estimate)
{
  return estimate->noise + SUM_ROUNDINGS * DBL_EPSILON * estimate->magnitude;
}

static void
judge (const hp_mesh *mesh, const hp_cell *cell, hp_estimate *estimate)
{
  const bool is_random
      = estimate->scattered || estimate->is_noisy || cell->refine.is_rough;
  const double shift = fabs (estimate->verify.shift), before = estimate->error,
               forecast = hp_forecast_shift (mesh, cell, estimate),
               expected = EXPECTED_FRACTION * forecast,
               credible = is_random ? CREDIBLE_IF_RANDOM : CREDIBLE_FRACTION;
  if (!(shift > credible * before + expected + rounding_of (estimate)))
    return;
  bool is_ripple = false;
  for (size_t k = 0; k < mesh->dim; k++)
    is_ripple |= estimate->scattered && estimate->axis[k].has_ripple;

  /* The error of noise is a deviation, and this is one more draw.  */
  estimate->error = adq_clamp (
      (estimate->is_noisy                                ? 1
       : is_ripple && hp_degree_gives_margin (mesh->job) ? RIPPLE_MARGIN
                                                         : HP_SHIFT_MARGIN)
          * (shift - expected),
      before, DBL_MAX);
  if (estimate->is_noisy || (estimate->scattered && !is_ripple))
    return;
  if (!is_ripple
      && (before == 0 || estimate->error > UNDERRATED * (before + forecast)))
    estimate->diagnosis = HP_UNEXPLAINED;
  else
    for (size_t k = 0; k < mesh->dim; k++)
      {
        hp_curve *curve = &estimate->axis[k].curve;
        curve->last = hp_level_of (hp_value_of (curve->last) / before
                                   * estimate->error);
      }
}

void
hp_check_cell (hp_evaluator *ev, hp_cell *cell)
{
  const hp_mesh *mesh = ev->mesh;
  bool finite = true, any = false;
  for (size_t j = 0; j < mesh->nf; j++)
    any |= ev->mask[j] = hp_estimate_of (mesh, cell, j)->role == HP_ACTIVE
                         && !hp_is_lost (mesh, cell->element, j);
  const hp_grid *grid
      = any ? find_shifts (ev, cell, cell->verify.order, &finite) : nullptr;
  if (any && grid == nullptr)
    return;
  for (size_t j = 0; j < mesh->nf; j++)
    if (any && ev->mask[j])
      {
        hp_estimate *estimate = hp_estimate_of (mesh, cell, j);
        const double before = estimate->error;
        judge (mesh, cell, estimate);
        if (estimate->error > before)
          hp_note_grid (ev, grid, j,
                        (const double *)ev->scratch->grid.data
                            + j * grid->grid.points);
      }
  cell->verify.check = finite
                               && points_at (mesh, cell->verify.order)
                                      < hp_grid_points (mesh, cell)
                           ? HP_CHECKED_BY_RULE
                           : HP_CHECKED;
}
