#include "sampler.h"

#include "gsl_adq/base/callback.h"
#include "gsl_adq/base/numeric.h"
#include "gsl_adq/base/threads.h"
#include "gsl_adq/geometry/sides.h"
#include <string.h>

enum
{
  /* Two cache lines: lanes this far apart share none.  */
  LANE_ALIGNMENT = 128,
  /* A large set of functions gets shorter chunks, to bound a lane's size.  */
  MOST_LANE_VALUES = 1 << 19,
  /* Fewer points than this are not worth sharing between two threads.  */
  SHORTEST_SHARED = 24
};

typedef struct
{
  size_t *neval;
  double *x, *jacobian, *spare, *values, *normal;
  double *sorting; /* in place of the normals, if sides may be open */
} lane;

static lane
lane_at (const adq_sampler *sampler, size_t index)
{
  char *start = (char *)sampler->lanes.data + index * sampler->lane_bytes;
  start += -(uintptr_t)start % LANE_ALIGNMENT;
  double *x = (double *)(start + LANE_ALIGNMENT);
  double *jacobian = x + sampler->f.dim * sampler->chunk_points;
  return (lane){ (size_t *)start,
                 x,
                 jacobian,
                 jacobian + sampler->chunk_points,
                 jacobian + 2 * sampler->chunk_points,
                 sampler->on_surface
                     ? jacobian + (2 + sampler->f.nf) * sampler->chunk_points
                     : nullptr,
                 jacobian + (2 + sampler->f.nf) * sampler->chunk_points };
}

size_t
adq_chunk_points (size_t nf)
{
  return nf <= MOST_LANE_VALUES / ADQ_CHUNK_POINTS ? ADQ_CHUNK_POINTS
                                                   : MOST_LANE_VALUES / nf;
}

bool
adq_sampler_start (adq_sampler *sampler, const gsl_adq_batch_function *f,
                   size_t threads, const gsl_adq_domain *D)
{
  const bool on_surface = adq_domain_has_part (D, GSL_ADQ_ON);
  sampler->f = *f;
  sampler->kernels = adq_best_kernels ();
  sampler->threads = 0;
  sampler->on_surface = on_surface;
  sampler->chunk_points = adq_chunk_points (f->nf);
  const size_t bytes = ((on_surface ? 2 : 1) * f->dim + 2 + f->nf)
                       * sampler->chunk_points * sizeof (double);
  const size_t sorting
      = adq_may_leave_open (D)
            ? (f->dim + f->nf + 1) * sampler->chunk_points * sizeof (double)
                  + D->level_sets.count
            : 0;
  sampler->lane_bytes
      = ((bytes + sorting) / LANE_ALIGNMENT + 3) * LANE_ALIGNMENT;
  adq_halt_clear (&sampler->halt);
  if (!adq_reserve (&sampler->lanes, threads, sampler->lane_bytes))
    return false;
  sampler->threads = threads;
  for (size_t t = 0; t < threads; t++)
    *lane_at (sampler, t).neval = 0;
  return true;
}

size_t
adq_sampler_neval (const adq_sampler *sampler)
{
  size_t neval = 0;
  for (size_t t = 0; t < sampler->threads; t++)
    neval += *lane_at (sampler, t).neval;
  return neval;
}

static bool
call_batch (adq_sampler *sampler, const lane *own, const gsl_adq_batch *batch,
            double values[])
{
  if (adq_sampler_stopped (sampler) != 0)
    return false;
  const int status = adq_call_batch (&sampler->f, batch, values);
  *own->neval += batch->n;
  adq_halt_for (&sampler->halt, (adq_verdict){ status, nullptr });
  return status == 0;
}

/* One batch for each combination of sides that the points of WHOLE have.  */
static bool
call_by_sides (adq_sampler *sampler, const lane *own, const gsl_adq_domain *D,
               const gsl_adq_batch *whole)
{
  const size_t n = whole->n, dim = sampler->f.dim, nf = sampler->f.nf;
  const adq_open_points points
      = { D, whole->element, whole->below, n, whole->x };
  double *x = own->sorting, *values = x + dim * n;
  uint64_t *patterns = (uint64_t *)(values + nf * n);
  unsigned char *below = (unsigned char *)(patterns + n),
                is_done[ADQ_CHUNK_POINTS] = {};
  adq_find_open_sides (&points, values, patterns, &sampler->halt);
  for (size_t first = 0; first < n; first++)
    {
      uint16_t which[ADQ_CHUNK_POINTS];
      size_t m = 0;
      if (is_done[first])
        continue;
      for (size_t i = first; i < n; i++)
        if (patterns[i] == patterns[first])
          is_done[which[m++] = (uint16_t)i] = true;
      for (size_t k = 0; k < dim; k++)
        for (size_t i = 0; i < m; i++)
          x[k * m + i] = whole->x[k * n + which[i]];
      adq_close_sides (&points, patterns[first], below);
      if (!call_batch (sampler, own,
                       &(gsl_adq_batch){ m, x, whole->active, whole->element,
                                         nullptr, below },
                       values))
        return false;
      for (size_t j = 0; j < nf; j++)
        for (size_t i = 0; whole->active[j] && i < m; i++)
          own->values[j * n + which[i]] = values[j * m + i];
    }
  return true;
}

static bool
call (adq_sampler *sampler, const lane *own, const adq_chart *chart, size_t n,
      const unsigned char active[])
{
  const gsl_adq_batch batch
      = { n,           own->x,
          active,      chart->index,
          own->normal, adq_record_at (chart->atlas.sides, chart->sides) };
  return batch.below != nullptr
                 && adq_has_open_side (chart->atlas.domain, batch.below)
             ? call_by_sides (sampler, own, chart->atlas.domain, &batch)
             : call_batch (sampler, own, &batch, own->values);
}

/* Closes up the ROWS of N entries, leaving out those whose WEIGHT is zero.  */
static void
close_up (double x[], size_t rows, size_t n, const double weight[])
{
  for (size_t row = 0, next = 0; x != nullptr && row < rows; row++)
    for (size_t i = 0; i < n; i++)
      if (weight[i] != 0)
        x[next++] = x[row * n + i];
}

/* A point of no weight may lie outside the domain, and is not sampled.  */
static bool
call_where_weighted (adq_sampler *sampler, const lane *own,
                     const adq_chart *chart, size_t n,
                     const unsigned char active[])
{
  size_t kept = n;
  for (size_t i = 0; chart->is_curved && i < n; i++)
    kept -= own->jacobian[i] == 0;
  if (kept == n)
    return call (sampler, own, chart, n, active);
  close_up (own->x, sampler->f.dim, n, own->jacobian);
  close_up (own->normal, sampler->f.dim, n, own->jacobian);
  if (kept > 0 ? !call (sampler, own, chart, kept, active)
               : adq_sampler_stopped (sampler) != 0)
    return false;
  for (size_t j = sampler->f.nf; j-- > 0;)
    for (size_t i = n, next = kept; active[j] && i-- > 0;)
      own->values[j * n + i]
          = own->jacobian[i] == 0 ? 0 : own->values[j * kept + --next];
  return true;
}

static adq_mapped
points_of (const lane *own, size_t n)
{
  return (adq_mapped){ n, own->x, own->jacobian, own->normal, true };
}

/* Sums over the slowest axis first, so that the longest loops are the
   contiguous ones.  The chunk's coordinates are no longer needed.  */
static double
weighted_sum (const adq_kernels *kernels, const adq_grid *grid,
              const adq_chunk *chunk, const lane *own, const double values[])
{
  double *out = own->spare, *other = own->x, factor = 1;
  size_t inner = 1, size[GSL_ADQ_MAX_DIM];
  for (size_t k = 0; k <= grid->cut_axis; inner *= chunk->count[k++])
    size[k] = inner;
  for (size_t k = grid->chart->dim; k-- > 0;)
    {
      const double *weights = grid->axis[k].weights + chunk->start[k];
      if (k > grid->cut_axis)
        {
          factor *= *weights;
          continue;
        }
      adq_contract (kernels->contract, out, values,
                    (adq_view){ 1, chunk->count[k], size[k] }, weights);
      values = out;
      out = other;
      other = out == own->x ? own->spare : own->x;
    }
  return factor * *values;
}

bool
adq_sample_sums (adq_worker worker, const adq_grid *grid, size_t chunk,
                 const unsigned char active[], adq_sums sums)
{
  adq_sampler *sampler = worker.sampler;
  const lane own = lane_at (sampler, worker.lane);
  adq_chunk part;
  adq_grid_chunk (grid, chunk, &part);
  const size_t n = part.points;
  adq_grid_lay (grid, &part, sampler->kernels, points_of (&own, n));
  if (!call_where_weighted (sampler, &own, grid->chart, n, active))
    return false;
  for (size_t j = 0; j < sampler->f.nf; j++)
    if (active[j])
      {
        double *values = own.values + j * n;
        if (!grid->uniform)
          for (size_t i = 0; i < n; i++)
            values[i] *= own.jacobian[i];
        const double sum
            = grid->scale
              * weighted_sum (sampler->kernels, grid, &part, &own, values);
        if (!isfinite (sum))
          {
            /* The sum may overflow though each value is finite.  */
            const size_t bad = adq_first_not_finite (values, n);
            sums.bad[j] = part.first + (bad < n ? bad : 0);
          }
        sums.integral[j] += sum;
        if (sums.magnitude == nullptr)
          continue;
        for (size_t i = 0; i < n; i++)
          values[i] = fabs (values[i]);
        sums.magnitude[j]
            += fabs (grid->scale)
               * weighted_sum (sampler->kernels, grid, &part, &own, values);
      }
  return true;
}

typedef struct
{
  adq_sampler *sampler;
  const adq_chart *chart;
  const adq_grid *grid;
  const adq_points *points;
  size_t piece; /* scattered points in one batch */
  const unsigned char *active;
  double *values;
  size_t stride;
} request;

static void
call_and_store (const request *r, const lane *own, size_t first, size_t n,
                bool uniform)
{
  /* A lone function's values need no rearranging.  */
  if (uniform && r->sampler->f.nf == 1)
    {
      lane direct = *own;
      direct.values = r->values + first;
      call (r->sampler, &direct, r->chart, n, r->active);
      return;
    }
  if (!call_where_weighted (r->sampler, own, r->chart, n, r->active))
    return;
  for (size_t j = 0; j < r->sampler->f.nf; j++)
    if (r->active[j])
      {
        const double *from = own->values + j * n;
        double *to = r->values + j * r->stride + first;
        if (uniform)
          memcpy (to, from, n * sizeof *to);
        else
          for (size_t i = 0; i < n; i++)
            to[i] = from[i] * own->jacobian[i];
      }
}

static void
grid_task (void *context, size_t index, size_t thread)
{
  const request *r = context;
  const lane own = lane_at (r->sampler, thread);
  adq_chunk chunk;
  adq_grid_chunk (r->grid, index, &chunk);
  adq_grid_lay (r->grid, &chunk, r->sampler->kernels,
                points_of (&own, chunk.points));
  call_and_store (r, &own, chunk.first, chunk.points, r->grid->uniform);
}

static void
points_task (void *context, size_t index, size_t thread)
{
  const request *r = context;
  const lane own = lane_at (r->sampler, thread);
  const size_t first = index * r->piece,
               n = adq_smaller (r->piece, r->points->count - first);
  for (size_t k = 0; k < r->chart->dim; k++)
    memcpy (own.x + k * n, r->points->u + k * r->points->stride + first,
            n * sizeof (double));
  memcpy (own.jacobian, r->points->stretch + first, n * sizeof (double));
  const adq_mapped points = points_of (&own, n);
  adq_chart_map (r->chart, &points);
  call_and_store (r, &own, first, n, false);
}

static bool
serve (adq_worker worker, size_t count, adq_task *task, request *r)
{
  if (worker.fan_out)
    adq_parallel_for (worker.sampler->threads, count, task, r);
  else
    for (size_t i = 0; i < count; i++)
      task (r, i, worker.lane);
  return adq_sampler_stopped (worker.sampler) == 0;
}

bool
adq_sample_grid (adq_worker worker, adq_grid *grid,
                 const unsigned char active[], double values[])
{
  const size_t dim = grid->chart->dim, last = grid->axis[dim - 1].n;
  size_t slab = 1;
  for (size_t k = 0; k + 1 < dim; k++)
    slab *= grid->axis[k].n;
  /* Even a small cell goes in two batches, so that threads can share it.
     A curved one would find its roots twice.  */
  const size_t share = slab * last < SHORTEST_SHARED || grid->chart->is_curved
                           ? slab * last
                           : slab * ((last + 1) / 2);
  adq_grid_divide (grid, adq_smaller (share, worker.sampler->chunk_points));
  request r = { worker.sampler, grid->chart, grid,        nullptr, 0,
                active,         values,      grid->points };
  return serve (worker, grid->chunks, grid_task, &r);
}

bool
adq_sample_points (adq_worker worker, const adq_chart *chart,
                   const adq_points *points, const unsigned char active[],
                   double values[])
{
  const size_t n = points->count;
  const size_t piece
      = adq_smaller (n < SHORTEST_SHARED ? SHORTEST_SHARED : (n + 1) / 2,
                     worker.sampler->chunk_points);
  request r = { worker.sampler, chart,  nullptr, points,
                piece,          active, values,  points->value_stride };
  return serve (worker, n <= piece ? n > 0 : (n + piece - 1) / piece,
                points_task, &r);
}
