#include "site.h"

#include "gsl_adq/base/numeric.h"
#include <float.h>

/* Differences over this part of a span give its edge to a few digits, which
   is all that is asked of them.  */
static const double EDGE_STEP = 0.125;

/* The map of an infinite span rounds this much more than its argument.  */
static const double INFINITE_ROUNDINGS = 2;

void
hp_inner_point (const hp_site *site, double s, double u[])
{
  double stretch;
  for (size_t k = 0; k < site->mesh->dim; k++)
    u[k] = adq_span_point (&site->cell->span[k], ADQ_LOW, s, &stretch);
}

void
hp_edges (const adq_chart *chart, const adq_span span[], const double u[],
          double length[], adq_matrix *directions)
{
  const size_t dim = chart->element.dim;
  const adq_matrix *edges = &chart->element.edges;
  adq_matrix local;
  if (!adq_chart_is_affine (chart))
    {
      double centre[GSL_ADQ_MAX_DIM], step[GSL_ADQ_MAX_DIM];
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
      length[a] = identity ? 1 : adq_norm (edges->column[a], dim) + DBL_MIN;
      for (size_t k = 0; directions != NULL && k < dim; k++)
        directions->column[a][k]
            = identity ? a == k : edges->column[a][k] / length[a];
    }
}

/* In a patch the rounding that counts is that of the physical point: each
   axis is as fine as the coordinate that it moves most, and no finer than the
   coordinate that the whole cell spans least.  */
static void
add_patch_rounding (hp_site *site)
{
  const adq_element *element = &site->chart.element;
  const size_t dim = element->dim;
  double x[GSL_ADQ_MAX_DIM] = { 0 }, length[GSL_ADQ_MAX_DIM],
         roundings[GSL_ADQ_MAX_DIM] = { 0 }, jacobian = 1, fewest = INFINITY;
  adq_matrix directions;
  hp_inner_point (site, 0.5, x);
  hp_edges (&site->chart, site->cell->span, x, length, &directions);
  adq_chart_map (&site->chart, 1, x, &jacobian);
  for (size_t k = 0; k < dim; k++)
    {
      double rounding = DBL_EPSILON * fabs (x[k]) + DBL_MIN, extent = 0;
      for (size_t a = 0; element->shape != ADQ_BOX && a < dim; a++)
        rounding
            = adq_max (rounding, element->margin / 4
                                     * fabs (element->edges.column[a][k]));
      for (size_t a = 0; a < dim; a++)
        {
          const double across = fabs (directions.column[a][k]) * length[a]
                                * adq_span_width (&site->cell->span[a])
                                / rounding;
          roundings[a] = adq_max (roundings[a], across);
          extent += across;
        }
      fewest = adq_min (fewest, extent);
    }
  for (size_t a = 0; a < dim; a++)
    site->resolution[a] += 1 / adq_max (1, adq_min (roundings[a], fewest));
}

bool
hp_site_open (hp_site *site, const hp_mesh *mesh, const hp_cell *cell,
              hp_scratch *scratch, adq_worker worker, size_t allowance)
{
  site->mesh = mesh;
  site->cell = cell;
  site->scratch = scratch;
  site->worker = worker;
  site->allowance = allowance;
  site->no_memory = false;
  const size_t places = (mesh->dim + 1) * HP_ALONG;
  site->places
      = hp_room (site, &scratch->along, places + mesh->nf * (HP_ALONG + 1));
  if (site->places == NULL)
    return false;
  site->values = site->places + places;
  site->mask = (unsigned char *)(site->values + mesh->nf * HP_ALONG);
  site->only_one = site->mask + mesh->nf;
  memset (site->only_one, 0, mesh->nf);
  hp_chart_of (mesh, cell, &site->chart);
  for (size_t k = 0; k < mesh->dim; k++)
    {
      const adq_span *span = &cell->span[k];
      site->resolution[k]
          = !adq_span_is_finite (span)
                ? INFINITE_ROUNDINGS * DBL_EPSILON
                : (DBL_EPSILON
                       * adq_max (DBL_MIN,
                                  adq_max (fabs (span->lo), fabs (span->hi)))
                   + site->chart.element.margin / 4)
                      / (span->hi - span->lo);
    }
  if (site->chart.depth > 0)
    add_patch_rounding (site);
  return true;
}

double
hp_cell_scale (const hp_site *site)
{
  double scale = site->chart.element.scale;
  for (size_t k = 0; k < site->mesh->dim; k++)
    scale *= adq_span_width (&site->cell->span[k]);
  return scale;
}

double
hp_end_rounding (const hp_site *site, size_t axis, const adq_span *span,
                 adq_side side)
{
  if (site->chart.depth > 0 || site->chart.element.shape != ADQ_BOX)
    return site->resolution[axis] * adq_span_width (&site->cell->span[axis]);
  return adq_max (DBL_MIN, DBL_EPSILON * fabs (adq_span_end (span, side)));
}

void
hp_scratch_release (hp_scratch *scratch)
{
  adq_release (&scratch->along);
  adq_release (&scratch->grid);
  adq_release (&scratch->work);
  adq_release (&scratch->probes);
  adq_release (&scratch->prober);
}

double *
hp_room (hp_site *site, adq_buffer *buffer, size_t count)
{
  if (adq_reserve (buffer, count, sizeof (double)))
    return buffer->data;
  site->no_memory = true;
  return NULL;
}

bool
hp_spend (hp_site *site, size_t points)
{
  if (points > site->allowance)
    return false;
  site->allowance -= points;
  return true;
}

bool
hp_sample_along (hp_site *site, const hp_along *along,
                 const unsigned char mask[])
{
  double *u = site->places, *ones = u + site->mesh->dim * HP_ALONG;
  const size_t n = along->count;
  for (size_t k = 0; k < site->mesh->dim; k++)
    if (k == along->axis)
      memcpy (u + k * HP_ALONG, along->x, n * sizeof *u);
    else
      for (size_t i = 0; i < n; i++)
        u[k * HP_ALONG + i] = along->through[k];
  for (size_t i = 0; along->stretch == NULL && i < n; i++)
    ones[i] = 1;
  const adq_points points
      = { n, HP_ALONG, u, along->stretch == NULL ? ones : along->stretch };
  return hp_spend (site, n)
         && adq_sample_points (site->worker, &site->chart, &points, mask,
                               site->values);
}

double *
hp_sample_one (hp_site *site, const hp_along *along, size_t j)
{
  site->only_one[j] = 1;
  const bool sampled = hp_sample_along (site, along, site->only_one);
  site->only_one[j] = 0;
  return sampled ? site->values + j * HP_ALONG : NULL;
}

double
hp_sample_point (hp_site *site, const double u[], size_t j)
{
  const double kept = site->values[j], stretch = 1;
  const adq_points point = { 1, 1, u, &stretch };
  site->only_one[j] = 1;
  const double value
      = hp_spend (site, 1)
                && adq_sample_points (site->worker, &site->chart, &point,
                                      site->only_one, site->values)
            ? site->values[j]
            : NAN;
  site->only_one[j] = 0;
  /* The sampler writes to entry J, which may hold another function's line.  */
  site->values[j] = kept;
  return value;
}

bool
hp_fault_has_extent (hp_site *site, const double u[], size_t j)
{
  double beside[GSL_ADQ_MAX_DIM];
  adq_step_off_fault (site->cell->span, site->mesh->dim, u, beside);
  return !isfinite (hp_sample_point (site, beside, j));
}
