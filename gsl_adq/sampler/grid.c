#include "grid.h"

#include "gsl_adq/base/numeric.h"
#include <float.h>

/* Whether rounding could put the outermost node on the element's boundary.  */
static bool
is_thin (const adq_axis *axis, double margin)
{
  const double gap = axis->half * (1 + axis->nodes[0]);
  return gap <= margin + 2 * DBL_EPSILON * (fabs (axis->centre) + axis->half);
}

void
adq_grid_divide (adq_grid *grid, size_t chunk_points)
{
  const adq_element *element = &grid->chart->element;
  const size_t dim = grid->chart->dim;
  grid->scale = element->scale;
  grid->uniform
      = adq_chart_is_affine (grid->chart) && grid->chart->avoid.count == 0;
  for (size_t k = 0; k < dim; k++)
    {
      grid->scale *= grid->axis[k].width;
      if (grid->axis[k].stretch != nullptr
          || is_thin (&grid->axis[k], element->margin))
        grid->uniform = false;
    }
  size_t cut = 0;
  grid->slab = 1;
  while (cut + 1 < dim && grid->slab * grid->axis[cut].n <= chunk_points)
    grid->slab *= grid->axis[cut++].n;
  const size_t n = grid->axis[cut].n;
  grid->cut_axis = cut;
  grid->run = n;
  grid->runs = 1;
  if (n * grid->slab > chunk_points)
    {
      const size_t longest = chunk_points / grid->slab;
      grid->runs = (n + longest - 1) / longest;
      grid->run = (n + grid->runs - 1) / grid->runs;
    }
  grid->points = grid->slab * n;
  grid->chunks = grid->runs;
  for (size_t k = cut + 1; k < dim; k++)
    {
      grid->points *= grid->axis[k].n;
      grid->chunks *= grid->axis[k].n;
    }
}

void
adq_grid_chunk (const adq_grid *grid, size_t index, adq_chunk *chunk)
{
  const size_t cut = grid->cut_axis, n = grid->axis[cut].n;
  for (size_t k = 0; k < cut; k++)
    {
      chunk->start[k] = 0;
      chunk->count[k] = grid->axis[k].n;
    }
  size_t rest = index / grid->runs;
  chunk->start[cut] = index % grid->runs * grid->run;
  chunk->count[cut] = adq_smaller (grid->run, n - chunk->start[cut]);
  chunk->first = (rest * n + chunk->start[cut]) * grid->slab;
  chunk->points = chunk->count[cut] * grid->slab;
  for (size_t k = cut + 1; k < grid->chart->dim; k++)
    {
      chunk->start[k] = rest % grid->axis[k].n;
      chunk->count[k] = 1;
      rest /= grid->axis[k].n;
    }
}

void
adq_multiply_out (double x[], size_t m, const double factors[], size_t n)
{
  for (size_t j = n; j-- > 0;)
    for (size_t i = 0; i < m; i++)
      x[j * m + i] = x[i] * factors[j];
}

/* Coordinate K of the points: physical if MAPPED, else in the chart.  */
static void
lay_coordinate (const adq_grid *grid, const adq_chunk *chunk,
                const adq_kernels *kernels, size_t k, bool mapped, double x[])
{
  const adq_element *element = &grid->chart->element;
  double slope[GSL_ADQ_MAX_DIM];
  x[0] = mapped ? element->rows[k] : 0;
  for (size_t a = 0; a < grid->chart->dim; a++)
    {
      const double edge = mapped ? element->edges.column[a][k] : a == k;
      x[0] += edge * grid->axis[a].centre;
      slope[a] = edge * grid->axis[a].half;
    }
  for (size_t a = 0, m = 1; a < grid->chart->dim; m *= chunk->count[a++])
    kernels->expand (x, m, slope[a], grid->axis[a].nodes + chunk->start[a],
                     chunk->count[a]);
}

void
adq_grid_lay (const adq_grid *grid, const adq_chunk *chunk,
              const adq_kernels *kernels, adq_mapped points)
{
  double *x = points.x, *jacobian = points.jacobian;
  const adq_element *element = &grid->chart->element;
  const bool mapped = grid->uniform && element->shape != ADQ_BOX;
  for (size_t k = 0; k < grid->chart->dim; k++)
    lay_coordinate (grid, chunk, kernels, k, mapped, x + k * chunk->points);
  if (grid->uniform)
    return;
  jacobian[0] = 1;
  for (size_t a = 0, m = 1; a < grid->chart->dim; m *= chunk->count[a++])
    {
      const adq_axis *axis = &grid->axis[a];
      if (axis->stretch != nullptr)
        adq_multiply_out (jacobian, m, axis->stretch + chunk->start[a],
                          chunk->count[a]);
      else
        kernels->expand (jacobian, m, 0, axis->nodes, chunk->count[a]);
    }
  adq_chart_map (grid->chart, &points);
}

void
adq_grid_point (const adq_grid *grid, size_t index, double u[])
{
  for (size_t k = 0; k < grid->chart->dim; k++)
    {
      const adq_axis *axis = &grid->axis[k];
      u[k] = axis->centre + axis->half * axis->nodes[index % axis->n];
      index /= axis->n;
    }
}

void
adq_grid_lay_weighted (const adq_grid *grid, const adq_chunk *chunk,
                       double x[], double normal[], double weights[])
{
  double jacobian[ADQ_CHUNK_POINTS];
  adq_grid_lay (grid, chunk, adq_best_kernels (),
                (adq_mapped){ chunk->points, x, jacobian, normal, true });
  weights[0] = grid->scale;
  for (size_t k = 0, m = 1; k < grid->chart->dim; m *= chunk->count[k++])
    adq_multiply_out (weights, m, grid->axis[k].weights + chunk->start[k],
                      chunk->count[k]);
  for (size_t i = 0; !grid->uniform && i < chunk->points; i++)
    weights[i] *= jacobian[i];
}
