#include "gsl_adq/methods/hp/core/verify/probe.h"
#include "gsl_adq/methods/hp/core/estimate/line.h"
#include "gsl_adq/methods/hp/core/estimate/outlier.h"
#include "gsl_adq/methods/hp/core/mesh/progress.h"
#include "gsl_adq/methods/hp/core/mesh/witness.h"
#include "gsl_adq/methods/hp/core/refine/inherit.h"

/* The sample lies this fraction of the finer cell's depth beyond its face.  */
static constexpr double INSET = 1e-3;

/* A cell's error is a mean of integrals, and a line's misses are larger by
 * about its length times this.  */
static constexpr double MISS_PER_POINT = 4;

/* A witness of this many times a cell's mean is on a peak.  */
static constexpr double PEAK_OVER_MEAN = 4;

/* In the coordinates of the cell that is probed.  */
typedef struct
{
  double u[GSL_ADQ_MAX_DIM];
  size_t axis;   /* of the line */
  double volume; /* that a feature may fill, as a fraction of the cell */
} probe;

/* How far the sample at the probe, which follows the line's in G, is from
 * their interpolant; or the line from its own, if it has met the feature.  */
static double
miss_of (const hp_evaluator *ev, const hp_line *line, double place, double g[],
         hp_reading *reading)
{
  const adq_table *table = &adq_tables[line->n];
  const size_t count = 2 * line->n + 1;
  double weights[ADQ_LINE_POINTS], miss = g[line->count];
  if (hp_line_fault (line, g) < line->count || !isfinite (miss))
    return 0;
  hp_line_read (line, ev->worker.sampler->kernels, g, reading);
  adq_interpolation (table->line, table->line_barycentric, count,
                     2 * place - 1, weights);
  for (size_t i = 0; i < count; i++)
    miss -= weights[i] * g[i];
  return adq_max (fabs (miss), reading->errors[line->n])
         - (double)count * (reading->noise + DBL_EPSILON * reading->size);
}

static bool
refutes (hp_mesh *mesh, hp_cell *cell, const probe *p, hp_scratch *scratch)
{
  const adq_span *span = &cell->span[p->axis];
  hp_evaluator ev;
  hp_line line;
  double x[HP_ALONG], stretch[HP_ALONG];
  bool raised = false;
  if (!adq_job_got (
          mesh->job,
          hp_evaluator_open (&ev, mesh, cell, scratch,
                             (adq_worker){ &mesh->job->sampler, 0, true },
                             SIZE_MAX)))
    return false;
  hp_line_lay (&line, &ev, p->axis, span, p->u);
  const double place = adq_span_fraction (span, p->u[p->axis]);
  memcpy (x, line.x, line.count * sizeof *x);
  memcpy (stretch, line.stretch, line.count * sizeof *x);
  x[line.count] = adq_span_point (span, ADQ_LOW, place, &stretch[line.count]);
  double across = 1, own;
  for (size_t k = 0; k < mesh->dim; k++)
    if (k != p->axis)
      {
        adq_span_point (&cell->span[k], ADQ_LOW,
                        adq_span_fraction (&cell->span[k], p->u[k]), &own);
        across *= own;
      }
  for (size_t i = 0; i <= line.count; i++)
    stretch[i] *= across;
  for (size_t j = 0; j < mesh->nf; j++)
    ev.mask[j] = hp_estimate_of (mesh, cell, j)->role == HP_ACTIVE
                 && hp_estimate_of (mesh, cell, j)->diagnosis < HP_BAD_POINT;
  if (!adq_job_spend (mesh->job, &hp_element_at (mesh, cell->element)->spent,
                      line.count + 1)
      || !hp_sample_along (
          &ev, &(adq_along){ p->u, p->axis, line.count + 1, x, stretch },
          ev.mask))
    return false;
  scratch->notes.count = 0;
  for (size_t j = 0; j < mesh->nf; j++)
    {
      hp_estimate *estimate = hp_estimate_of (mesh, cell, j);
      double *g = ev.values + j * HP_ALONG;
      hp_reading reading;
      const double miss = ev.mask[j] ? miss_of (&ev, &line, place, g, &reading)
                                           * fabs (hp_cell_scale (&ev))
                                     : 0,
                   error = miss * p->volume;
      if (!(miss > MISS_PER_POINT * (double)line.count * estimate->error
            && error > estimate->error + estimate->noise))
        continue;
      hp_note_witness (&ev, j, p->u, g[line.count] / stretch[line.count]);
      hp_note_line (&ev, &(hp_sampled_line){ j, &line, p->u, g, across },
                    &reading, nullptr);
      hp_add_unexplained (estimate, mesh->dim, p->u, error);
      estimate->scattered = false;
      raised = true;
    }
  hp_keep_notes (mesh, cell, &scratch->notes, 0, scratch->notes.count);
  mesh->unreported += (double)line.count * hp_sample_work (mesh, cell);
  return raised;
}

/* The middle of a span, as a fraction; or in a pyramid, where it is nearest
 * the apex.  */
static double
middle_of (const adq_chart *chart, const adq_span *span, size_t k)
{
  const adq_patch *patch = chart->patch == ADQ_NO_PATCH
                               ? nullptr
                               : adq_chart_patch (chart, chart->patch);
  return patch != nullptr && patch->kind == ADQ_OVER_BOX_FACE
                 && k != patch->face && adq_has (patch->axes, k)
             ? adq_clamp (-span->lo / (span->hi - span->lo), 2 * INSET,
                          1 - 2 * INSET)
             : 0.5;
}

/* A fraction DEPTH of the cell inside a face, in the element's coordinates. It
 * is opposite the PEAK, or the middle if that is NULL, but for a step of INSET
 * on axis ASIDE.  */
static void
near_face (const adq_chart *chart, const hp_cell *cell, const double peak[],
           size_t axis, adq_side side, double depth, size_t aside, double u[])
{
  for (size_t k = 0; k < chart->dim; k++)
    {
      const adq_span *span = &cell->span[k];
      const double along
          = peak == nullptr
                ? middle_of (chart, span, k)
                : adq_clamp ((peak[k] - span->lo) / (span->hi - span->lo),
                             2 * INSET, 1 - 2 * INSET),
          s = k == axis ? (side == ADQ_LOW ? depth : 1 - depth)
                        : along + (k == aside ? INSET : 0);
      u[k] = (1 - s) * span->lo + s * span->hi;
    }
  adq_chart_ascend (chart, ADQ_NO_PATCH, u);
}

/* Cells that share a chart are mostly next to each other in the list.  */
static hp_cell *
find_cell (hp_mesh *mesh, size_t element, const double point[])
{
  double u[GSL_ADQ_MAX_DIM];
  adq_chart chart;
  bool is_found = false;
  const hp_cell *last = nullptr;
  for (hp_cell *cell = hp_first_cell (mesh, element); cell != nullptr;
       last = cell, cell = hp_next_cell (mesh, cell))
    {
      if (last == nullptr || cell->patch != last->patch)
        {
          hp_chart_of (mesh, cell, &chart);
          mesh->unreported++;
          memcpy (u, point, mesh->dim * sizeof *u);
          is_found = adq_chart_find (&chart, ADQ_NO_PATCH, u);
        }
      if (is_found && hp_is_inside (cell, mesh->dim, u))
        return cell;
    }
  return nullptr;
}

static bool
may_probe (const hp_mesh *mesh, const hp_cell *cell)
{
  for (size_t k = 0; k < mesh->dim; k++)
    if (cell->span[k].spread == ADQ_FITTED)
      return false;
  return !cell->ends.overflows && mesh->dim == mesh->job->domain->dim;
}

/* The face spans these fractions of the cell, and lies across the axis on
 * which the probe is nearest an end.  The line is on the axis where it spans
 * least.  False unless that is below WIDEST.  */
static bool
choose_line (const hp_cell *cell, size_t dim, const double extent[],
             double widest, probe *p)
{
  size_t normal = 0;
  double nearest = INFINITY, least = widest;
  for (size_t k = 0; k < dim; k++)
    {
      const adq_span *span = &cell->span[k];
      const double below = p->u[k] - span->lo, above = span->hi - p->u[k],
                   place = adq_span_fraction (span, p->u[k]),
                   gap = adq_min (place, 1 - place);
      if (!(below > hp_standoff (cell, k, ADQ_LOW)
            && above > hp_standoff (cell, k, ADQ_HIGH)))
        return false;
      normal = gap < nearest ? k : normal;
      nearest = adq_min (gap, nearest);
    }
  p->volume = 1;
  for (size_t k = 0; k < dim; k++)
    if (k != normal)
      {
        p->volume *= adq_min (1, extent[k]);
        p->axis = extent[k] < least ? k : p->axis;
        least = adq_min (least, extent[k]);
      }
  return least < widest && p->volume > 0;
}

static bool
probe_across (hp_mesh *mesh, const hp_cell *from, const double peak[],
              size_t axis, adq_side side, hp_cell *to, hp_scratch *scratch)
{
  const size_t dim = mesh->dim;
  double on[GSL_ADQ_MAX_DIM], beyond[GSL_ADQ_MAX_DIM], u[GSL_ADQ_MAX_DIM],
      extent[GSL_ADQ_MAX_DIM] = { 0 };
  adq_chart own, other;
  probe p = { .axis = 0 };
  if (adq_job_halted (mesh->job) || !may_probe (mesh, from)
      || hp_infinite_axes (mesh, from) != 0)
    return false;
  /* It places a few points for each axis, one at a time.  */
  hp_count_visits (mesh, (size_t)((double)dim * hp_sample_work (mesh, from)));
  hp_chart_of (mesh, from, &own);
  near_face (&own, from, peak, axis, side, 0, axis, on);
  near_face (&own, from, peak, axis, side, INSET, axis, u);
  for (size_t k = 0; k < dim; k++)
    {
      p.u[k] = beyond[k] = 2 * on[k] - u[k];
      if (!(beyond[k] > own.element.lo[k] && beyond[k] < own.element.hi[k]))
        return false;
    }
  to = to != nullptr ? to : find_cell (mesh, from->element, beyond);
  if (to == nullptr || to == from || to->refine.stuck != ADQ_CONVERGED
      || !may_probe (mesh, to))
    return false;
  hp_chart_of (mesh, to, &other);
  if (!hp_find_in_cell (&other, to, ADQ_NO_PATCH, p.u))
    return false;
  for (size_t a = 0; a < dim; a++)
    {
      if (a == axis)
        continue;
      near_face (&own, from, peak, axis, side, 0, a, u);
      for (size_t k = 0; k < dim; k++)
        u[k] += beyond[k] - on[k];
      if (!adq_chart_find (&other, ADQ_NO_PATCH, u))
        return false;
      for (size_t k = 0; k < dim; k++)
        extent[k] += fabs (adq_span_fraction (&to->span[k], u[k])
                           - adq_span_fraction (&to->span[k], p.u[k]))
                     / INSET * to->span[k].order / from->span[a].order;
    }
  if (!choose_line (to, dim, extent,
                    peak != nullptr ? INFINITY : 1 / HP_PROBED_WIDTH, &p))
    return false;
  /* A flank that was any wider would have met a node.  */
  if (peak != nullptr)
    p.volume = adq_min (p.volume, 1 / (double)hp_grid_points (mesh, to));
  return refutes (mesh, to, &p, scratch);
}

bool
hp_probe_across (hp_mesh *mesh, const hp_cell *from, size_t axis,
                 adq_side side, hp_cell *to, hp_scratch *scratch)
{
  return probe_across (mesh, from, nullptr, axis, side, to, scratch);
}

/* Sets PEAK to the place of the witness that is furthest above the cell's
   mean.  False if none is far, or could matter.  */
static bool
find_peak (const hp_mesh *mesh, const hp_cell *cell, double peak[])
{
  double highest = PEAK_OVER_MEAN;
  adq_element element;
  adq_domain_element (mesh->job->domain, mesh->first + cell->element,
                      &element);
  double volume = fabs (element.scale);
  for (size_t k = 0; k < mesh->dim; k++)
    volume *= adq_span_width (&cell->span[k]);
  for (size_t j = 0; j < mesh->nf; j++)
    {
      const hp_estimate *estimate = hp_estimate_of (mesh, cell, j);
      double value;
      const hp_witness *largest = hp_largest_witness (mesh, cell, j, &value);
      const double mass = fabs (value) * volume;
      if (estimate->role != HP_ACTIVE
          || !(mass > adq_max (highest * estimate->magnitude,
                               hp_value_of (estimate->given.tolerance))))
        continue;
      highest = mass / estimate->magnitude;
      memcpy (peak, largest->u, mesh->dim * sizeof *peak);
    }
  return highest > PEAK_OVER_MEAN;
}

bool
hp_probe_round_peak (hp_mesh *mesh, const hp_cell *cell, hp_scratch *scratch)
{
  double peak[GSL_ADQ_MAX_DIM] = { 0 };
  bool raised = false;
  if (cell->witnesses == HP_NONE || !find_peak (mesh, cell, peak))
    return false;
  for (size_t k = 0; k < mesh->dim; k++)
    for (adq_side side = ADQ_LOW; side <= ADQ_HIGH; side++)
      if (!adq_has (cell->ends.apexes, adq_end (k, side)))
        raised |= probe_across (mesh, cell, peak, k, side, nullptr, scratch);
  return raised;
}
