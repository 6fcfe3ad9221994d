#include "outlier.h"
#include "gsl_adq/methods/hp/core/mesh/witness.h"

enum
{
  HALVED_AXES = 3,
  PARTS = 1 << HALVED_AXES
};

static void
note_on_line (hp_evaluator *ev, const hp_sampled_line *sampled, size_t i)
{
  const hp_line *line = sampled->line;
  double u[GSL_ADQ_MAX_DIM];
  for (size_t k = 0; k < ev->mesh->dim; k++)
    u[k] = k == line->axis ? line->x[i] : sampled->through[k];
  hp_witness *w = hp_note_witness (
      ev, sampled->function, u,
      sampled->g[i] / (sampled->stretch * line->stretch[i]));
  /* Rungs close in on an apex, as a finder does.  */
  if (w != nullptr)
    w->is_sought = i > 2 * line->n;
}

/* The value at an open end is a guess, which a spike anywhere throws far off.
 * The factor ranks a spike beside it above its neighbour.  */
static double
bend_at (const double g[], size_t i, size_t n, const bool open[])
{
  return i == 1 && open[ADQ_LOW] ? 1.5 * fabs (g[i] - g[i + 1])
         : i + 1 == 2 * n && open[ADQ_HIGH]
             ? 1.5 * fabs (g[i] - g[i - 1])
             : fabs (2 * g[i] - g[i - 1] - g[i + 1]);
}

void
hp_note_line (hp_evaluator *ev, const hp_sampled_line *sampled,
              const hp_reading *reading, hp_estimate *estimate)
{
  const hp_line *line = sampled->line;
  const double *g = sampled->g;
  size_t best = line->n;
  double largest = 0;
  for (size_t i = 1; reading->decay > HP_UNRESOLVED_DECAY && i < 2 * line->n;
       i++)
    {
      const double bend = bend_at (g, i, line->n, reading->open);
      best = bend > largest ? i : best;
      largest = adq_max (largest, bend);
    }
  for (size_t k = 0; estimate != nullptr && k < ev->mesh->dim; k++)
    estimate->axis[k].outlier
        = k == line->axis ? line->x[best] : sampled->through[k];
  if (reading->odd_rung != 0)
    note_on_line (ev, sampled, reading->odd_rung);
  if (largest == 0)
    return;
  note_on_line (ev, sampled, best);
  /* Beside an end, the bend may be that end's doing.  */
  const adq_side side = best < line->n ? ADQ_LOW : ADQ_HIGH;
  const size_t end = side == ADQ_LOW ? 0 : 2 * line->n;

  if ((best == end + 1 || best + 1 == end) && !reading->open[side]
      && !line->infinite[side])
    note_on_line (ev, sampled, end);
}

static void
note_node (hp_evaluator *ev, const hp_grid *grid, size_t j,
           const double values[], size_t index)
{
  double u[GSL_ADQ_MAX_DIM], value = values[index];
  for (size_t k = 0; k < grid->dim; k++)
    {
      const adq_axis *axis = &grid->grid.axis[k];
      const size_t node = (uint32_t)index % (uint32_t)axis->n;
      index = (uint32_t)index / (uint32_t)axis->n;
      u[k] = axis->centre + axis->half * axis->nodes[node];
      value /= axis->stretch == nullptr ? 1 : axis->stretch[node];
    }
  hp_note_witness (ev, j, u, value);
}

/* The top third of the spectrum along the axis with the most error, in which
 * the bulk of a function hides little.  */
static const double *
high_pass (const hp_grid *grid, const hp_estimate *estimate,
           const double values[])
{
  size_t axis = 0;
  for (size_t k = 1; k < grid->dim; k++)
    axis = estimate->axis[k].curve.last > estimate->axis[axis].curve.last
               ? k
               : axis;
  if (grid->view[axis].n < HP_LOWEST_ORDER)
    return values;
  hp_high_pass (grid->kernels, grid->view[axis], values, grid->spare[0]);
  return grid->spare[0];
}

typedef struct
{
  double least, most;
  size_t lowest, highest;
} range;

static void
widen (range *r, const double field[], size_t first, size_t end)
{
  double least = field[first], most = field[first];
  for (size_t i = first + 1; i < end; i++)
    {
      least = adq_min (least, field[i]);
      most = adq_max (most, field[i]);
    }
  for (size_t i = first; (least < r->least || most > r->most) && i < end; i++)
    {
      r->lowest = field[i] < r->least ? i : r->lowest;
      r->highest = field[i] > r->most ? i : r->highest;
      r->least = adq_min (field[i], r->least);
      r->most = adq_max (field[i], r->most);
    }
}

void
hp_note_grid (hp_evaluator *ev, const hp_grid *grid, size_t j,
              const double values[])
{
  const double *field
      = high_pass (grid, hp_estimate_of (ev->mesh, ev->cell, j), values);
  const size_t n = grid->view[0].n, rows = grid->dim > 1 ? grid->view[1].n : 1,
               layers = grid->dim > 2 ? grid->view[2].n : 1;
  range parts[PARTS] = { { 0, 0, 0, 0 } };
  for (size_t first = 0; first < grid->grid.points;)
    for (size_t layer = 0; layer < layers; layer++)
      for (size_t row = 0; row < rows; row++, first += n)
        {
          range *own = parts + (2 * row >= rows ? 2 : 0)
                       + (2 * layer >= layers ? 4 : 0);
          widen (own, field, first, first + (n + 1) / 2);
          widen (own + 1, field, first + n / 2, first + n);
        }
  for (const range *r = parts; r < parts + PARTS; r++)
    {
      if (r->least < 0)
        note_node (ev, grid, j, values, r->lowest);
      if (r->most > 0)
        note_node (ev, grid, j, values, r->highest);
    }
}

/* The place of the largest in size, or COUNT if all are zero.  */
static size_t
largest_of (const double values[], size_t count)
{
  double largest = 0;
#pragma omp simd reduction(max : largest)
  for (size_t i = 0; i < count; i++)
    largest = adq_max (fabs (values[i]), largest);
  size_t i = largest > 0 && isfinite (largest) ? 0 : count;
  while (i < count && fabs (values[i]) != largest)
    i++;
  return i;
}

void
hp_point_at_largest (const hp_grid *grid, const double values[],
                     hp_estimate *estimate)
{
  const size_t i = largest_of (values, grid->grid.points);
  double u[GSL_ADQ_MAX_DIM];
  adq_grid_point (&grid->grid, i < grid->grid.points ? i : 0, u);
  for (size_t k = 0; k < grid->dim; k++)
    estimate->axis[k].outlier = u[k];
}

void
hp_note_trace_on_grid (hp_evaluator *ev, const hp_grid *grid, size_t j,
                       const double values[])
{
  const size_t i = largest_of (values, grid->grid.points);
  if (i < grid->grid.points)
    note_node (ev, grid, j, values, i);
}

void
hp_note_trace (hp_evaluator *ev, const adq_points *points, size_t j,
               const double values[])
{
  const size_t i = largest_of (values, points->count);
  double u[GSL_ADQ_MAX_DIM];
  if (i == points->count)
    return;
  for (size_t k = 0; k < ev->mesh->dim; k++)
    u[k] = points->u[k * points->stride + i];
  hp_note_witness (ev, j, u, values[i] / points->stretch[i]);
}
