/* Values that are not finite.  On a point they are stepped round.  On a sliver
   too thin to matter they count as zero, and so they do where a tail has died
   away.  On anything more the function is given up.  */

#include "measure.h"

#include "gsl_adq/base/numeric.h"

/* Values below this part of the largest have died away.  */
static const double DIED_AWAY = 1e-13;

/* A sliver is at most 2 to this power of its element, and what could lie in it
   is at most this part of the tolerance.  */
static const double THICKEST = -9, THINNEST = -56, SLIVER_PART = 0.3;

enum
{
  /* They find its thickness within a factor of two.  */
  THICKNESS_STEPS = HP_FAULT_COST - 4
};

typedef struct
{
  hp_site *site;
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
  const hp_cell *cell = e->site->cell;
  double u[GSL_ADQ_MAX_DIM];
  e->part = 0;
  for (size_t k = 0; k < e->site->mesh->dim; k++)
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
  return fabs (hp_sample_point (e->site, u, e->function));
}

/* A bound on the integral over the faults round U; infinite if they are no
   sliver.  */
static double
sliver_size (hp_site *site, size_t j, const double u[])
{
  escape e = { .site = site, .function = j, .u = u, .direction = 1 };
  if (hp_infinite_axes (site->mesh, site->cell) != 0)
    return INFINITY;
  if (site->chart.depth == 0)
    adq_whole_spans (&site->chart.element, 0, e.whole);
  else
    memcpy (e.whole, site->cell->span, site->mesh->dim * sizeof *e.whole);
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
         * fabs (hp_cell_scale (site));
}

bool
hp_note_fault (hp_site *site, hp_figures *figures, size_t j, const double u[],
               double magnitude)
{
  if (figures->has_sliver)
    return true;
  if (site->cell->unsafe != 0 || hp_fault_has_extent (site, u, j))
    {
      const double size = sliver_size (site, j, u),
                   tolerance
                   = adq_max (hp_value_of (figures->tolerance),
                              adq_job_tolerance (site->mesh->job, magnitude));
      figures->has_sliver = size <= SLIVER_PART * tolerance;
      if (figures->has_sliver)
        {
          figures->noise += size;
          return true;
        }
      figures->surprise = HP_HOPELESS;
      figures->value = NAN;
    }
  else
    figures->surprise = HP_BAD_POINT;
  figures->has_witness = false;
  for (size_t k = 0; k < site->mesh->dim; k++)
    figures->axis[k].witness = u[k];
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
finite_magnitude (const hp_site *site, const hp_line *line, const double g[])
{
  double mean = 0;
  for (size_t i = 0; i < line->n; i++)
    if (isfinite (g[2 * i + 1]))
      mean += adq_tables[line->n].gauss.weights[i] * fabs (g[2 * i + 1]);
  return mean * fabs (hp_cell_scale (site));
}

bool
hp_screen_line (hp_site *site, hp_cell *cell, const hp_line *line,
                const double through[], size_t j, double g[])
{
  const size_t last = 2 * line->n;
  if (adq_first_not_finite (g, last + 1) > last)
    return true;
  hp_figures *figures = hp_figures_of (site->mesh, cell, j);
  double u[GSL_ADQ_MAX_DIM];
  memcpy (u, through, site->mesh->dim * sizeof *u);
  for (adq_side side = ADQ_LOW; side <= ADQ_HIGH; side++)
    if (line->infinite[side])
      cell->overflows |= hp_forgive_overflow (g + 1, last - 1, 1, side);
  const double magnitude = finite_magnitude (site, line, g);
  const size_t fault = hp_line_fault (line, g);
  if (fault < line->count)
    {
      u[line->axis] = line->x[fault];
      if (!hp_note_fault (site, figures, j, u, magnitude))
        return false;
      for (size_t i = fault; i < last; i++)
        g[i] = isfinite (g[i]) ? g[i] : 0;
    }
  /* A fault at an end alone is harmless: no rule has a node there.  */
  for (adq_side side = ADQ_LOW; side <= ADQ_HIGH; side++)
    {
      const size_t i = side == ADQ_LOW ? 0 : last;
      const hp_set end = hp_only (hp_end (line->axis, side));
      if (isfinite (g[i]) || line->infinite[side]
          || ((cell->faulty | cell->unsafe | cell->apexes) & end) != 0)
        continue;
      u[line->axis] = line->x[i];
      if (hp_note_fault (site, figures, j, u, magnitude))
        continue;
      if (figures->surprise == HP_HOPELESS)
        return false;
      figures->surprise = HP_NO_SURPRISE;
      cell->faulty |= end;
    }
  return true;
}
