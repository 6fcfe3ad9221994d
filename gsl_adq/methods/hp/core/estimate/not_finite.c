#include "not_finite.h"

/* Values below this fraction of the largest have died away.  */
static constexpr double DIED_AWAY = 1e-13;

/* A sliver is at most 2 to this power of its element, and what could lie in it
   is at most this fraction of the tolerance.  */
static constexpr double THICKEST = -9;
static constexpr double THINNEST = -56;
static constexpr double SLIVER_FRACTION = 0.3;

enum
{
  /* They find its thickness within a factor of two.  */
  THICKNESS_STEPS = HP_FAULT_COST - 4
};

typedef struct
{
  hp_evaluator *ev;
  size_t function;
  const double *u;
  adq_span whole[GSL_ADQ_MAX_DIM];
  double direction;
  double part; /* of the cell, that the last step crossed */
} escape;

/* The magnitude a step of 2^EXPONENT from the fault; not finite if that is a
   fault too.  Steps that differ by axis lead off diagonals.  */
static double
height_beside (escape *e, double exponent)
{
  const hp_cell *cell = e->ev->cell;
  double u[GSL_ADQ_MAX_DIM];
  e->part = 0;
  for (size_t k = 0; k < e->ev->mesh->dim; k++)
    {
      const adq_span *whole = &e->whole[k];
      const double step
          = exp2 (exponent) * sqrt ((double)k + 1)
            * adq_max (adq_span_width (whole),
                       adq_span_is_finite (whole) ? 0 : fabs (e->u[k])),
          wanted = e->u[k] + e->direction * step;
      u[k] = wanted > whole->lo && wanted < whole->hi
                 ? wanted
                 : e->u[k] - e->direction * step;
      e->part = adq_max (e->part, step / adq_span_width (&cell->span[k]));
    }
  return fabs (hp_sample_point (e->ev, u, e->function));
}

/* A bound on the integral over the faults round U; infinite if they are no
   sliver.  */
static double
sliver_size (hp_evaluator *ev, size_t j, const double u[])
{
  escape e = { .ev = ev, .function = j, .u = u, .direction = 1 };
  if (hp_infinite_axes (ev->mesh, ev->cell) != 0)
    return INFINITY;
  if (ev->chart.patch == ADQ_NO_PATCH)
    adq_whole_spans (&ev->chart.element, 0, e.whole);
  else
    memcpy (e.whole, ev->cell->span, ev->mesh->dim * sizeof *e.whole);
  double height = height_beside (&e, THICKEST);
  if (!isfinite (height))
    {
      e.direction = -1;
      height = height_beside (&e, THICKEST);
    }
  if (!isfinite (height))
    return INFINITY;
  double inside = THINNEST, outside = THICKEST;
  for (size_t step = 0; step < THICKNESS_STEPS; step++)
    {
      const double middle = (inside + outside) / 2,
                   found = height_beside (&e, middle);
      *(isfinite (found) ? &outside : &inside) = middle;
      height = isfinite (found) ? found : height;
    }
  /* At the very border a function may vanish; and rounding frays it.  */
  const double further = height_beside (&e, outside + 1);
  return (isfinite (further) ? further : height) * adq_min (1, e.part)
         * fabs (hp_cell_scale (ev));
}

/* Whether function J, which is not finite at U, is so around U too.  */
static bool
has_extent (hp_evaluator *ev, const double u[], size_t j)
{
  double beside[GSL_ADQ_MAX_DIM];
  adq_step_off_fault (ev->cell->span, ev->mesh->dim, u, beside);
  return !isfinite (hp_sample_point (ev, beside, j));
}

bool
hp_note_fault (hp_evaluator *ev, hp_estimate *estimate, size_t j,
               const double u[], double magnitude)
{
  if (estimate->has_sliver)
    return true;
  if (ev->cell->ends.unsafe != 0 || has_extent (ev, u, j))
    {
      const double size = sliver_size (ev, j, u),
                   tolerance
                   = adq_max (hp_value_of (estimate->given.tolerance),
                              adq_job_tolerance (ev->mesh->job, magnitude));
      estimate->has_sliver = size <= SLIVER_FRACTION * tolerance;
      if (estimate->has_sliver)
        {
          estimate->noise += size;
          return true;
        }
      estimate->diagnosis = HP_NOT_INTEGRABLE;
      estimate->value = NAN;
    }
  else
    estimate->diagnosis = HP_BAD_POINT;

  for (size_t k = 0; k < ev->mesh->dim; k++)
    estimate->axis[k].outlier = u[k];
  return false;
}

bool
hp_forgive_overflow (double g[], size_t count, size_t stride, adq_side side)
{
  double largest = 0, latest = INFINITY;
  bool any = false;
  for (size_t i = 0; i < count; i++)
    {
      double *value = g + (side == ADQ_HIGH ? i : count - 1 - i) * stride;
      if (isfinite (*value))
        {
          latest = fabs (*value);
          largest = adq_max (largest, latest);
        }
      else if (latest <= DIED_AWAY * largest)
        {
          *value = 0;
          any = true;
        }
    }
  return any;
}

static double
finite_magnitude (const hp_evaluator *ev, const hp_line *line,
                  const double g[])
{
  double mean = 0;
  for (size_t i = 0; i < line->n; i++)
    if (isfinite (g[2 * i + 1]))
      mean += adq_tables[line->n].gauss.weights[i] * fabs (g[2 * i + 1]);
  return mean * fabs (hp_cell_scale (ev));
}

bool
hp_screen_line (hp_evaluator *ev, hp_cell *cell, const hp_line *line,
                const double through[], size_t j, double g[])
{
  const size_t last = 2 * line->n;
  if (adq_first_not_finite (g, last + 1) > last)
    return true;
  hp_estimate *estimate = hp_estimate_of (ev->mesh, cell, j);
  double u[GSL_ADQ_MAX_DIM];
  memcpy (u, through, ev->mesh->dim * sizeof *u);
  for (adq_side side = ADQ_LOW; side <= ADQ_HIGH; side++)
    if (line->infinite[side])
      cell->ends.overflows |= hp_forgive_overflow (g + 1, last - 1, 1, side);
  const double magnitude = finite_magnitude (ev, line, g);
  const size_t fault = hp_line_fault (line, g);
  if (fault < line->count)
    {
      u[line->axis] = line->x[fault];
      if (!hp_note_fault (ev, estimate, j, u, magnitude))
        return false;
      for (size_t i = fault; i < last; i++)
        g[i] = isfinite (g[i]) ? g[i] : 0;
    }
  /* A fault at an end alone is harmless: no rule has a node there.  */
  for (adq_side side = ADQ_LOW; side <= ADQ_HIGH; side++)
    {
      const size_t i = side == ADQ_LOW ? 0 : last;
      const adq_set end = adq_only (adq_end (line->axis, side));
      if (isfinite (g[i]) || line->infinite[side]
          || ((cell->ends.faulty | cell->ends.unsafe | cell->ends.apexes)
              & end)
                 != 0)
        continue;
      u[line->axis] = line->x[i];
      if (hp_note_fault (ev, estimate, j, u, magnitude))
        continue;
      if (estimate->diagnosis == HP_NOT_INTEGRABLE)
        return false;
      estimate->diagnosis = HP_EXPLAINED;
      cell->ends.faulty |= end;
    }
  return true;
}
