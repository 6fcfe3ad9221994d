#include "grid.h"

static bool
make_room (hp_evaluator *ev, hp_grid *grid)
{
  const size_t points = grid->grid.points;
  size_t total = 0, most = (size_t)1 << grid->dim;
  for (size_t k = 0, inner = 1; k < grid->dim; inner *= grid->grid.axis[k++].n)
    {
      adq_view *view = &grid->view[k];
      *view = (adq_view){ 1, grid->grid.axis[k].n, inner };
      for (size_t a = k + 1; a < grid->dim; a++)
        view->outer *= grid->grid.axis[a].n;
      total += view->outer * inner;
      most *= view->n == 1 ? 2 : 1;
    }
  /* Corners double an axis of one node.  */
  const size_t spare = points * (most >> grid->dim);
  double *next = hp_room (ev, &ev->scratch->work, total + 3 * spare);
  if (next == nullptr)
    return false;
  for (size_t i = 0; i < 3; i++, next += spare)
    grid->spare[i] = next;
  return true;
}

void
hp_weigh_lines (hp_grid *grid)
{
  /* The weights follow the spare arrays.  */
  double *next = grid->spare[2] + (grid->spare[2] - grid->spare[1]);
  for (size_t k = 0; k < grid->dim; k++)
    {
      size_t m = 1;
      next[0] = 1;
      for (size_t a = 0; a < grid->dim; a++)
        if (a != k)
          {
            adq_multiply_out (next, m, grid->grid.axis[a].weights,
                              grid->grid.axis[a].n);
            m *= grid->grid.axis[a].n;
          }
      grid->weights[k] = next;
      next += m;
    }
}

double *
hp_grid_sample (hp_evaluator *ev, const adq_span spans[], hp_grid *grid)
{
  const hp_mesh *mesh = ev->mesh;
  size_t points = 1;
  grid->dim = mesh->dim;
  grid->kernels = ev->worker.sampler->kernels;
  grid->grid.chart = &ev->chart;
  for (size_t k = 0; k < mesh->dim; k++)
    {
      const adq_span *span = &spans[k];
      points *= span->order;
      grid->grid.axis[k]
          = adq_span_axis (span, &adq_tables[span->order].gauss,
                           &mesh->job->leaves.fits, &grid->store[k]);
    }
  double *values = hp_room (ev, &ev->scratch->grid, mesh->nf * points);
  if (values == nullptr || !hp_spend (ev, points)
      || !adq_sample_grid (ev->worker, &grid->grid, ev->mask, values)
      || !make_room (ev, grid))
    return nullptr;
  return values;
}

double
hp_grid_sum (const hp_grid *grid, const double values[],
             const double *const vectors[], bool magnitudes)
{
  for (size_t k = grid->dim; k-- > 0;)
    {
      double *out = grid->spare[k % 2];
      const adq_view view = { 1, grid->view[k].n, grid->view[k].inner };
      adq_contract (magnitudes ? grid->kernels->contract_magnitudes
                               : grid->kernels->contract,
                    out, values, view, vectors[k]);
      values = out;
    }
  return *values;
}

double
hp_grid_mean (const hp_grid *grid, const double values[], bool magnitudes)
{
  const double *weights[GSL_ADQ_MAX_DIM];
  for (size_t k = 0; k < grid->dim; k++)
    weights[k] = grid->grid.axis[k].weights;
  return hp_grid_sum (grid, values, weights, magnitudes);
}

/* Bit k of a corner's number ends up as its side on axis dim - 1 - k.  */
void
hp_grid_corners (const hp_grid *grid, const double values[],
                 const double *vectors[][2], double corners[])
{
  for (size_t k = grid->dim, outer = 1; k-- > 0; outer *= 2)
    {
      double *out = k == 0 ? corners : grid->spare[k % 2];
      const adq_view view = { outer, grid->view[k].n, grid->view[k].inner };
      for (size_t side = 0; side < 2; side++)
        adq_contract (grid->kernels->contract, out + side * outer * view.inner,
                      values, view, vectors[k][side]);
      values = out;
    }
}

void
hp_high_pass (const adq_kernels *kernels, adq_view view, const double in[],
              double out[])
{
  const size_t n = view.n, slab = n * view.inner;
  if (view.inner == 1)
    kernels->multiply (out, in, adq_tables[n].ripple, view.outer, n, n);
  for (size_t o = 0; view.inner > 1 && o < view.outer; o++)
    kernels->multiply (out + o * slab, adq_tables[n].ripple_transposed,
                       in + o * slab, n, n, view.inner);
}
