#include "gsl_adq/methods/hp/core/mesh/invariants.h"

#include <stdio.h>
#include <stdlib.h>

enum
{
  /* Exact for the Jacobians of pyramids and planes.  */
  MEASURING_ORDER = 10
};

/* How far the measures of pieces may be off: with a polynomial map, and with
   roots, whose derivatives may be singular.  */
static constexpr double EXACT_TILING = 1e-8;
static constexpr double CURVED_TILING = 0.02;

/* Clipping drops slivers of up to 2^-40 of the box round a cell, and a piece
   between planes may fill little of its box.  All of them together may have
   this fraction of the element.  */
static constexpr double DROPPED_SLIVERS = 2e-11;

/* A mapped point is off by up to so many roundings.  */
static constexpr double ROUNDINGS = 64;

/* Shares are floats.  */
static constexpr double SHARE_ROUNDING = 1e-3;

static void
require (bool holds, const char *invariant, double found)
{
  if (holds)
    return;
  fprintf (stderr, "gsl_adq: invariant broken: %s (%g)\n", invariant, found);
  abort ();
}

/* A volume, and the integral of the sum of the coordinates, which shows a gap
   that an overlap makes up for.  */
typedef struct
{
  double volume, moment;
} measure;

/* In the coordinates of OUTER, less ORIGIN.  */
static void
add_measure (const hp_mesh *mesh, const hp_cell *cell, adq_patch_id outer,
             const double origin[], measure *sum)
{
  const adq_gauss *gauss = &adq_tables[MEASURING_ORDER].gauss;
  adq_chart chart;
  hp_chart_of (mesh, cell, &chart);
  for (size_t i = 0; i < adq_count_power (MEASURING_ORDER, mesh->dim); i++)
    {
      double u[GSL_ADQ_MAX_DIM] = { 0 }, weight = 1;
      for (size_t k = 0, rest = i; k < mesh->dim; k++, rest /= MEASURING_ORDER)
        {
          const double width = adq_span_width (&cell->span[k]);
          u[k] = cell->span[k].lo
                 + width * (1 + gauss->nodes[rest % MEASURING_ORDER]) / 2;
          weight *= width * gauss->weights[rest % MEASURING_ORDER];
        }
      weight *= fabs (adq_chart_ascend (&chart, outer, u));
      sum->volume += weight;
      for (size_t k = 0; k < mesh->dim; k++)
        sum->moment += weight * (u[k] - origin[k]);
    }
}

static bool
descends_from (const hp_mesh *mesh, adq_patch_id id, adq_patch_id outer)
{
  while (id != outer && id != ADQ_NO_PATCH)
    id = ((const adq_patch *)adq_list_at (&mesh->job->leaves.patches, id - 1))
             ->parent;
  return id == outer;
}

static double
dropped_volume (const adq_chart *chart)
{
  if (chart->patch == ADQ_NO_PATCH
      || adq_chart_patch (chart, chart->patch)->kind != ADQ_BETWEEN_PLANES)
    return 0;
  double volume = DROPPED_SLIVERS;
  for (size_t k = 0; k < chart->dim; k++)
    volume *= fabs (chart->element.hi[k] - chart->element.lo[k]);
  return isfinite (volume) ? volume : 0;
}

static void
assert_measures (const hp_mesh *mesh, const hp_cell *parent, size_t first)
{
  const hp_cell *eldest = adq_list_at (&mesh->new_cells, first);
  const adq_patch_id outer = descends_from (mesh, eldest->patch, parent->patch)
                                 ? parent->patch
                                 : ADQ_NO_PATCH;
  double origin[GSL_ADQ_MAX_DIM] = { 0 }, far[GSL_ADQ_MAX_DIM] = { 0 },
         size = 0, tolerance = EXACT_TILING;
  measure whole = { 0, 0 }, pieces = { 0, 0 };
  adq_chart chart;
  hp_chart_of (mesh, parent, &chart);
  const double dropped = outer == ADQ_NO_PATCH ? dropped_volume (&chart) : 0;
  for (size_t k = 0; k < mesh->dim; k++)
    {
      origin[k] = parent->span[k].lo;
      far[k] = parent->span[k].hi;
      tolerance += ROUNDINGS * DBL_EPSILON * fabs (origin[k])
                   / adq_span_width (&parent->span[k]);
    }
  adq_chart_ascend (&chart, outer, origin);
  adq_chart_ascend (&chart, outer, far);
  for (size_t k = 0; k < mesh->dim; k++)
    size += fabs (far[k] - origin[k]);
  add_measure (mesh, parent, outer, origin, &whole);
  for (size_t i = first; i < mesh->new_cells.count; i++)
    {
      const hp_cell *piece = adq_list_at (&mesh->new_cells, i);
      hp_chart_of (mesh, piece, &chart);
      tolerance = chart.has_roots ? CURVED_TILING : tolerance;
      add_measure (mesh, piece, outer, origin, &pieces);
    }
  const double miss
      = adq_max (fabs (pieces.volume - whole.volume),
                 fabs (pieces.moment - whole.moment)
                     / (size + fabs (whole.moment / whole.volume)));
  require (miss <= tolerance * whole.volume + dropped
               || whole.volume < DBL_MIN / DBL_EPSILON,
           "pieces tile their parent", miss / whole.volume);
}

/* Boxes in one chart, which may be infinite, are measured as fractions of
   their parent.  */
static void
assert_boxes (const hp_mesh *mesh, const hp_cell *parent, size_t first)
{
  double sum = 0;
  for (size_t i = first; i < mesh->new_cells.count; i++)
    {
      const hp_cell *piece = adq_list_at (&mesh->new_cells, i);
      double fraction = 1;
      for (size_t k = 0; k < mesh->dim; k++)
        {
          const adq_span *whole = &parent->span[k], *own = &piece->span[k];
          require (own->lo >= whole->lo && own->lo < own->hi
                       && own->hi <= whole->hi,
                   "a piece lies in its parent", own->lo);
          fraction
              *= (own->hi == whole->hi ? 1
                                       : adq_span_fraction (whole, own->hi))
                 - (own->lo == whole->lo ? 0
                                         : adq_span_fraction (whole, own->lo));
        }
      sum += fraction;
    }
  require (fabs (sum - 1) <= EXACT_TILING, "boxes tile their parent", sum - 1);
}

void
hp_assert_tiling (const hp_mesh *mesh, const hp_cell *parent, size_t first)
{
  bool same_chart = true;
  double share = 0;
  if (!ADQ_CHECKING)
    return;
  for (size_t i = first; i < mesh->new_cells.count; i++)
    {
      const hp_cell *piece = adq_list_at (&mesh->new_cells, i);
      same_chart &= piece->patch == parent->patch;
      share += piece->refine.share;
    }
  require (fabs (share - parent->refine.share)
               <= SHARE_ROUNDING * parent->refine.share + FLT_MIN,
           "pieces divide their parent's share", share);
  if (same_chart)
    assert_boxes (mesh, parent, first);
  else if (mesh->dim <= HP_TOP_FACE_DIM)
    assert_measures (mesh, parent, first);
}

void
hp_assert_accounts (const hp_mesh *mesh, size_t element)
{
  size_t cells = 0;
  double share = 0;
  if (!ADQ_CHECKING || adq_job_halted (mesh->job))
    return;
  for (const hp_cell *cell = hp_first_cell (mesh, element); cell != nullptr;
       cell = hp_next_cell (mesh, cell))
    {
      cells++;
      share += cell->refine.share;
    }
  require (cells == hp_element_at (mesh, element)->cells
               && cells <= mesh->job->settings.limit,
           "the cells are as booked", (double)cells);
  require (cells == 0 || fabs (share - 1) <= SHARE_ROUNDING, "shares sum to 1",
           share);
}

void
hp_assert_inside (const hp_mesh *mesh, const hp_cell *cell, size_t count,
                  const double u[], size_t stride)
{
  for (size_t k = 0; ADQ_CHECKING && k < mesh->dim; k++)
    {
      const adq_span *span = &cell->span[k];
      /* A fitted span's ladder starts in the cells beside it.  */
      for (size_t i = 0; span->spread != ADQ_FITTED && i < count; i++)
        {
          const double x = u[k * stride + i],
                       rounding = ROUNDINGS * DBL_EPSILON * fabs (x);
          require (x >= span->lo - rounding && x <= span->hi + rounding,
                   "a sample lies in its cell", x);
        }
    }
}
