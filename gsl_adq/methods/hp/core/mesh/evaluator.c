#include "evaluator.h"

#include "gsl_adq/base/numeric.h"
#include "gsl_adq/geometry/lattice.h"
#include "gsl_adq/methods/hp/core/mesh/invariants.h"
#include "witness.h"
#include <float.h>

/* Differences over this fraction of a span give its edge to a few digits,
   which is all that is asked of them.  */
static constexpr double EDGE_STEP = 0.125;

/* The map of an infinite span rounds this much more than its argument.  */
static constexpr double INFINITE_ROUNDINGS = 2;

void
hp_inner_point (const hp_evaluator *ev, double s, double u[])
{
  double stretch;
  for (size_t k = 0; k < ev->mesh->dim; k++)
    u[k] = adq_span_point (&ev->cell->span[k], ADQ_LOW, s, &stretch);
}

void
hp_edges (const adq_chart *chart, const adq_span span[], const double u[],
          double length[], adq_matrix *directions)
{
  const size_t dim = chart->dim, space = chart->element.dim;
  const adq_matrix *edges = &chart->element.edges;
  adq_matrix local;
  if (!adq_chart_is_affine (chart))
    {
      double centre[GSL_ADQ_MAX_DIM] = { 0 }, step[GSL_ADQ_MAX_DIM] = { 0 };
      for (size_t k = 0; k < dim; k++)
        {
          step[k] = EDGE_STEP * adq_span_width (&span[k]);
          centre[k]
              = adq_clamp (u[k], span[k].lo + step[k], span[k].hi - step[k]);
        }
      adq_chart_edges (chart, centre, step, &local);
      edges = &local;
    }
  const bool identity = edges != &local && chart->element.shape == ADQ_BOX;
  for (size_t a = 0; a < dim; a++)
    {
      length[a] = identity ? 1 : adq_norm (edges->column[a], space) + DBL_MIN;
      for (size_t k = 0; directions != nullptr && k < space; k++)
        directions->column[a][k]
            = identity ? a == k : edges->column[a][k] / length[a];
    }
}

/* In a patch the rounding that counts is that of the physical point: each
   axis is as fine as the coordinate that it moves most, and no finer than the
   coordinate that the whole cell spans least.  */
static void
add_patch_rounding (hp_evaluator *ev)
{
  const adq_element *element = &ev->chart.element;
  const size_t dim = ev->mesh->dim;
  double x[GSL_ADQ_MAX_DIM] = { 0 }, length[GSL_ADQ_MAX_DIM] = { 0 },
         roundings[GSL_ADQ_MAX_DIM] = { 0 }, spare, fewest = INFINITY;
  /* A region may be empty at the centre alone.  */
  const bool is_region = element->shape == ADQ_REGION,
             may_be_flat = is_region || ev->chart.is_surface;
  adq_matrix directions = { 0 };
  double lo[GSL_ADQ_MAX_DIM] = { 0 }, hi[GSL_ADQ_MAX_DIM] = { 0 };
  if (ev->chart.cuts_pyramid)
    adq_element_bounds (element, lo, hi);
  hp_inner_point (ev, 0.5, x);
  hp_edges (&ev->chart, ev->cell->span, x, length, &directions);
  adq_chart_locate (&ev->chart, ev->chart.patch, 1, x, &spare);
  for (size_t k = 0; k < element->dim; k++)
    {
      double rounding = DBL_EPSILON * fabs (x[k]) + DBL_MIN, extent = 0;
      /* Near its base, a pyramid's radius rounds as 1 does.  */
      if (ev->chart.cuts_pyramid)
        rounding = adq_max (
            rounding,
            DBL_EPSILON * (isfinite (hi[k] - lo[k]) ? hi[k] - lo[k] : 1));
      for (size_t a = 0; element->margin > 0 && a < element->dim; a++)
        rounding
            = adq_max (rounding, element->margin / 4
                                     * fabs (element->edges.column[a][k]));
      for (size_t a = 0; a < dim; a++)
        {
          const double across = fabs (directions.column[a][k]) * length[a]
                                * adq_span_width (&ev->cell->span[a])
                                / rounding;
          roundings[a] = adq_max (roundings[a], across);
          extent += across;
        }

      fewest = may_be_flat ? fewest : adq_min (fewest, extent);
    }
  for (size_t a = 0; a < dim; a++)
    ev->resolution[a] += is_region && roundings[a] < 1
                             ? 0
                             : 1 / adq_max (1, adq_min (roundings[a], fewest));
}

bool
hp_evaluator_open (hp_evaluator *ev, const hp_mesh *mesh, const hp_cell *cell,
                   hp_scratch *scratch, adq_worker worker, size_t allowance)
{
  ev->mesh = mesh;
  ev->cell = cell;
  ev->scratch = scratch;
  ev->worker = worker;
  ev->allowance = allowance;
  ev->no_memory = false;
  ev->extremes = nullptr;
  scratch->notes.stride = hp_witness_size (mesh->dim);
  const size_t places = (mesh->dim + 1) * HP_ALONG;
  ev->places
      = hp_room (ev, &scratch->along, places + mesh->nf * (HP_ALONG + 1));
  if (ev->places == nullptr)
    return false;
  ev->values = ev->places + places;
  ev->mask = (unsigned char *)(ev->values + mesh->nf * HP_ALONG);
  ev->only_one = ev->mask + mesh->nf;
  memset (ev->only_one, 0, mesh->nf);
  hp_chart_of (mesh, cell, &ev->chart);
  for (size_t k = 0; k < mesh->dim; k++)
    {
      const adq_span *span = &cell->span[k];
      ev->resolution[k]
          = !adq_span_is_finite (span)
                ? INFINITE_ROUNDINGS * DBL_EPSILON
                      * adq_max (1, fabs (adq_span_origin (span))
                                        / adq_span_width (span))
                : (DBL_EPSILON
                       * adq_max (DBL_MIN,
                                  adq_max (fabs (span->lo), fabs (span->hi)))
                   + ev->chart.element.margin / 4)
                      / (span->hi - span->lo);
    }
  if (ev->chart.patch != ADQ_NO_PATCH || ev->chart.is_curved)
    add_patch_rounding (ev);
  return true;
}

double
hp_cell_scale (const hp_evaluator *ev)
{
  double scale = ev->chart.element.scale;
  for (size_t k = 0; k < ev->mesh->dim; k++)
    scale *= adq_span_width (&ev->cell->span[k]);
  return scale;
}

static adq_function
box_of (const hp_evaluator *ev)
{
  return (adq_function){ .dim = ev->mesh->dim,
                         .span = ev->cell->span,
                         .resolution = ev->resolution,
                         .is_unmapped = adq_chart_is_unmapped (&ev->chart),
                         .apexes = ev->cell->ends.apexes };
}

double
hp_end_rounding (const hp_evaluator *ev, size_t axis, const adq_span *span,
                 adq_side side)
{
  const adq_function box = box_of (ev);
  return adq_rounding_at (&box, axis, span, side);
}

void
hp_scratch_release (hp_scratch *scratch)
{
  adq_release (&scratch->along);
  adq_release (&scratch->grid);
  adq_release (&scratch->work);
  adq_release (&scratch->extras);
  adq_release (&scratch->frame);
  adq_release (&scratch->extremes);
  adq_release (&scratch->notes.buffer);
}

double *
hp_room (hp_evaluator *ev, adq_buffer *buffer, size_t count)
{
  if (adq_reserve (buffer, count, sizeof (double)))
    return buffer->data;
  ev->no_memory = true;
  return nullptr;
}

bool
hp_spend (hp_evaluator *ev, size_t points)
{
  if (points > ev->allowance)
    return false;
  ev->allowance -= points;
  return true;
}

void
hp_spread_places (hp_evaluator *ev, size_t first, size_t n, double reach)
{
  double step[GSL_ADQ_MAX_DIM];
  adq_kronecker_steps (ev->mesh->dim, step);
  for (size_t k = 0; k < ev->mesh->dim; k++)
    {
      adq_span span = ev->cell->span[k];
      if (reach > 0 && !adq_span_is_finite (&span))
        {
          const double from = adq_span_origin (&span),
                       length = reach * adq_span_width (&span);
          span = adq_even_span (adq_max (span.lo, from - length),
                                adq_min (span.hi, from + length), 0);
        }
      const bool is_plain = adq_span_is_plain (&span);
      double s = fmod (0.5 + (double)(first + 1) * step[k], 1), stretch;
      for (size_t i = 0; i < n; i++)
        {
          ev->places[k * HP_ALONG + i]
              = is_plain ? (1 - s) * span.lo + s * span.hi
                         : adq_span_point (&span, ADQ_LOW, s, &stretch);
          s += step[k] - (s + step[k] >= 1);
        }
    }
}

/* STRETCH may be NULL.  */
static bool
sample_places (hp_evaluator *ev, size_t n, const double stretch[],
               const unsigned char mask[])
{
  double *ones = ev->places + ev->mesh->dim * HP_ALONG;
  for (size_t i = 0; stretch == nullptr && i < n; i++)
    ones[i] = 1;
  const adq_points points = { n, HP_ALONG, ev->places,
                              stretch == nullptr ? ones : stretch, HP_ALONG };
  hp_assert_inside (ev->mesh, ev->cell, n, ev->places, HP_ALONG);
  if (!hp_spend (ev, n)
      || !adq_sample_points (ev->worker, &ev->chart, &points, mask,
                             ev->values))
    return false;
  for (size_t j = 0; ev->extremes != nullptr && j < ev->mesh->nf; j++)
    if (mask[j])
      hp_observe (ev, j, &points, ev->values + j * HP_ALONG);
  return true;
}

bool
hp_sample_places (hp_evaluator *ev, size_t n, const unsigned char mask[])
{
  return sample_places (ev, n, nullptr, mask);
}

bool
hp_sample_along (hp_evaluator *ev, const adq_along *along,
                 const unsigned char mask[])
{
  double *u = ev->places;
  const size_t n = along->count;
  for (size_t k = 0; k < ev->mesh->dim; k++)
    if (k == along->axis)
      memcpy (u + k * HP_ALONG, along->x, n * sizeof *u);
    else
      for (size_t i = 0; i < n; i++)
        u[k * HP_ALONG + i] = along->through[k];
  return sample_places (ev, n, along->stretch, mask);
}

double *
hp_sample_one (hp_evaluator *ev, const adq_along *along, size_t j)
{
  ev->only_one[j] = 1;
  const bool sampled = hp_sample_along (ev, along, ev->only_one);
  ev->only_one[j] = 0;
  return sampled ? ev->values + j * HP_ALONG : nullptr;
}

double
hp_sample_point (hp_evaluator *ev, const double u[], size_t j)
{
  const double kept = ev->values[j], stretch = 1;
  const adq_points point = { 1, 1, u, &stretch, 1 };
  ev->only_one[j] = 1;
  const double value
      = hp_spend (ev, 1)
                && adq_sample_points (ev->worker, &ev->chart, &point,
                                      ev->only_one, ev->values)
            ? ev->values[j]
            : NAN;
  ev->only_one[j] = 0;
  /* The sampler writes to entry J, which may hold another function's line.  */
  ev->values[j] = kept;
  return value;
}

static const double *
sample_for_finder (void *ev, size_t j, const adq_along *along)
{
  return hp_sample_one (ev, along, j);
}

adq_function
hp_function_of (hp_evaluator *ev, size_t j)
{
  adq_function f = box_of (ev);
  f.sample = sample_for_finder;
  f.context = ev;
  f.which = j;
  return f;
}
