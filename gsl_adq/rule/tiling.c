#include "gsl_adq/rule/tiling.h"

#include "gsl_adq/base/numeric.h"
#include "gsl_adq/geometry/axes.h"
#include "gsl_adq/sampler/grid.h"
#include <float.h>
#include <string.h>

/* A difference of two orders is only an estimate, so the cells share this
 * fraction of the tolerance.  */
static constexpr double USABLE_FRACTION = 0.25;

/* Two sums over a cell differ by up to so many roundings of its points.  */
static constexpr double SUM_ROUNDINGS = 16;

/* The points that an element may place: so many, and so many for each that its
 * cells have.  Limits that jump along a curve would need any number.  */
static constexpr double MOST_MEASURED_POINTS = 2e7;
static constexpr double MEASURES_PER_POINT = 50;

enum
{
  CHUNK_COORDINATES = 512,
  /* Beyond this order, halves gain more.  */
  HIGHEST_ORDER = 16
};

typedef struct
{
  double volume, allowed;
} account;

typedef struct
{
  adq_tiling *tiling;
  const adq_leaves *leaves;
  adq_chart chart;
  adq_set even_axes; /* along which its Jacobian is constant */
  double points_left, least_change;
} tiler;

static double
volume_of (tiler *t, const adq_span span[])
{
  adq_axis_store store[GSL_ADQ_MAX_DIM];
  adq_grid grid;
  adq_sum sum = { 0, 0 };
  grid.chart = &t->chart;
  for (size_t k = 0; k < t->leaves->dim; k++)
    {
      adq_span own = span[k];
      if (adq_has (t->even_axes, k) && own.spread == ADQ_EVEN)
        adq_span_set_order (&own, 1);
      grid.axis[k] = adq_span_axis (&own, &adq_tables[own.order].gauss,
                                    &t->leaves->fits, &store[k]);
    }
  adq_grid_divide (&grid,
                   CHUNK_COORDINATES / adq_larger (2, t->leaves->domain.dim));
  t->points_left -= (double)grid.points;
  for (size_t c = 0;
       c < grid.chunks && adq_halt_code (t->chart.atlas.halt) == 0; c++)
    {
      double x[CHUNK_COORDINATES], normal[CHUNK_COORDINATES],
          weights[CHUNK_COORDINATES / 2];
      adq_chunk chunk;
      adq_grid_chunk (&grid, c, &chunk);
      adq_grid_lay_weighted (&grid, &chunk, x, normal, weights);
      for (size_t i = 0; i < chunk.points; i++)
        adq_sum_add (&sum, weights[i]);
    }
  return fabs (adq_sum_value (sum));
}

static size_t
next_order (size_t order)
{
  return order == ADQ_TOP_ORDER
             ? order - 2
             : adq_smaller (ADQ_TOP_ORDER, order + 2 + order / 8);
}

/* With the next order on each of the AXES.  */
static double
finer_volume (tiler *t, const adq_span span[], adq_set axes)
{
  adq_span finer[GSL_ADQ_MAX_DIM];
  for (size_t k = 0; k < t->leaves->dim; k++)
    {
      finer[k] = span[k];
      if (adq_has (axes, k))
        adq_span_set_order (&finer[k], next_order (span[k].order));
    }
  return volume_of (t, finer);
}

/* The axes on which the leaf's orders may not give its volume.  */
static adq_set
inexact_axes (const tiler *t, const adq_leaf *leaf)
{
  adq_set axes = 0;
  for (size_t k = 0; k < t->leaves->dim; k++)
    {
      const adq_span *span = &leaf->span[k];
      if (!adq_span_is_finite (span))
        return 0;
      if (span->spread != ADQ_FITTED
          && (t->chart.has_roots
              || span->order < adq_volume_order (&t->chart, span, k)))
        axes |= adq_only (k);
    }
  return axes;
}

/* How far the rounding of its points may move a volume, as a fraction.  */
static double
rounding_of (const tiler *t, const adq_leaf *leaf)
{
  double roundings = 1;
  for (size_t k = 0; k < t->leaves->dim; k++)
    roundings += adq_max (fabs (leaf->span[k].lo), fabs (leaf->span[k].hi))
                 / adq_span_width (&leaf->span[k]);
  return SUM_ROUNDINGS * DBL_EPSILON * roundings;
}

/* Keeps the lower half of cell I on AXIS in its place, and appends the upper.
 */
static bool
halve (tiler *t, size_t i, size_t axis)
{
  adq_leaf *upper = adq_list_grow (&t->tiling->cells, 1);
  account *added = adq_list_grow (&t->tiling->volumes, 1);
  if (upper == nullptr || added == nullptr)
    return false;
  adq_leaf *lower = adq_list_at (&t->tiling->cells, i);
  account *own = adq_list_at (&t->tiling->volumes, i);
  double stretch;
  memcpy (upper, lower, t->tiling->cells.stride);
  lower->span[axis].hi = upper->span[axis].lo
      = adq_span_point (&lower->span[axis], ADQ_LOW, 0.5, &stretch);
  /* Only the half at a graded end stays graded.  */
  (lower->span[axis].side == ADQ_LOW ? upper : lower)->span[axis].spread
      = ADQ_EVEN;
  *own = (account){ volume_of (t, lower->span), own->allowed / 2 };
  *added = (account){ volume_of (t, upper->span), own->allowed };
  return true;
}

/* Refines cell I on the axis that moves its volume most, until none does.  */
static bool
converge (tiler *t, size_t i)
{
  while (t->points_left > 0 && adq_halt_code (t->chart.atlas.halt) == 0)
    {
      adq_leaf *leaf = adq_list_at (&t->tiling->cells, i);
      account *own = adq_list_at (&t->tiling->volumes, i);
      const adq_set axes = inexact_axes (t, leaf);
      const double allowed
          = own->allowed + rounding_of (t, leaf) * own->volume;
      double largest = -1, next = 0;
      size_t worst = 0;
      if (axes == 0
          || !(fabs (finer_volume (t, leaf->span, axes) - own->volume)
               > allowed))
        break;
      for (size_t k = 0; k < t->leaves->dim; k++)
        {
          const double volume
              = adq_has (axes, k) ? finer_volume (t, leaf->span, adq_only (k))
                                  : NAN;
          if (!(fabs (volume - own->volume) > largest))
            continue;
          largest = fabs (volume - own->volume);
          next = volume;
          worst = k;
        }
      if (leaf->span[worst].order >= HIGHEST_ORDER)
        {
          /* A sliver's sides are placed no better than this.  */
          if (largest <= t->least_change)
            break;
          if (!halve (t, i, worst))
            return false;
          continue;
        }
      adq_span_set_order (&leaf->span[worst],
                          next_order (leaf->span[worst].order));
      own->volume = next;
    }
  return true;
}

static void
enter_chart (tiler *t, const adq_leaf *leaf)
{
  const adq_shape shape = t->chart.element.shape;
  if (leaf->patch != t->chart.patch)
    adq_chart_enter (&t->chart, leaf->patch);
  t->even_axes = t->chart.has_roots && !t->chart.is_surface
                         && t->chart.pyramids == 0 && !t->chart.has_cube
                         && (shape == ADQ_BOX || shape == ADQ_PARALLELEPIPED)
                     ? ~(adq_set)0
                     : 0;
  for (adq_patch_id id = leaf->patch; id != ADQ_NO_PATCH;
       id = adq_chart_patch (&t->chart, id)->parent)
    t->even_axes &= ~adq_chart_patch (&t->chart, id)->axes;
}

bool
adq_tile (adq_tiling *tiling, const adq_leaves *leaves, size_t element,
          adq_volume_tolerance tolerance, adq_halt *halt)
{
  const size_t first = adq_leaves_start_of (leaves, element),
               count = adq_leaves_start_of (leaves, element + 1) - first;
  tiler t = { .tiling = tiling, .leaves = leaves };
  double total = 0, inexact = 0;
  adq_list_reset (&tiling->cells, leaves->cells.stride);
  adq_list_reset (&tiling->volumes, sizeof (account));
  if (count == 0)
    return true;
  if (adq_list_grow (&tiling->cells, count) == nullptr
      || adq_list_grow (&tiling->volumes, count) == nullptr)
    return false;
  memcpy (adq_list_at (&tiling->cells, 0), adq_list_at (&leaves->cells, first),
          count * leaves->cells.stride);
  adq_chart_init (&t.chart, adq_leaves_atlas (leaves, halt), element,
                  ADQ_NO_PATCH);
  for (size_t i = 0; i < count; i++)
    {
      enter_chart (&t, adq_list_at (&tiling->cells, i));
      inexact += inexact_axes (&t, adq_list_at (&tiling->cells, i)) != 0;
    }
  if (inexact == 0 || adq_element_is_infinite (&t.chart.element))
    return true;
  for (size_t i = 0; i < count; i++)
    {
      const adq_leaf *leaf = adq_list_at (&tiling->cells, i);
      enter_chart (&t, leaf);
      total += ((account *)adq_list_at (&tiling->volumes, i))->volume
          = volume_of (&t, leaf->span);
    }
  for (size_t i = 0; i < count; i++)
    ((account *)adq_list_at (&tiling->volumes, i))->allowed
        = USABLE_FRACTION
          * adq_min (ADQ_LOOSEST_VOLUME * total,
                     adq_max (tolerance.epsrel * total, tolerance.epsabs))
          / inexact;
  t.least_change = adq_nodal_rounding (&t.chart.element)
                   * adq_element_volume (&t.chart.element);
  t.points_left = MOST_MEASURED_POINTS - MEASURES_PER_POINT * t.points_left;
  for (size_t i = 0; i < tiling->cells.count; i++)
    {
      enter_chart (&t, adq_list_at (&tiling->cells, i));
      if (!converge (&t, i))
        return false;
    }
  return true;
}

void
adq_tiling_release (adq_tiling *tiling)
{
  adq_release (&tiling->cells.buffer);
  adq_release (&tiling->volumes.buffer);
}
