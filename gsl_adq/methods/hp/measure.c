#include "measure.h"

#include "gsl_adq/base/numeric.h"
#include "tail.h"
#include <float.h>

/* The roundings that a sum over a cell suffers, the integrand's included.  */
static const double SUM_ROUNDINGS = 4;

/* A line whose top coefficients decay by less than this may have touched
   something that the cell's children would miss.  */
static const double UNRESOLVED_DECAY = 0.05;

/* A blip that exploring turns up may be the foot of a peak this much higher.
 */
static const double BRUSHED_PEAK = 1e6;

/* The top coefficients of noise are themselves random.  */
static const double NOISE_MARGIN = 2;

/* An axis with less than this part of a cell's error does not set its kind. */
static const double MINOR_AXIS = 0.02;

/* One line stands for a watched function's whole cell, with this margin.  */
static const double WATCH_MARGIN = 4;
static const double WATCH_PLACE = 0.618;

/* Among so few lines, two probes are never far from any.  */
enum
{
  FEW_LINES = 5
};

size_t
hp_most_probes (size_t lines, size_t nf)
{
  const size_t usual = lines >= 200 ? 4 : lines > FEW_LINES ? 3 : 2;
  return adq_smaller (lines, usual + adq_smaller (nf - 1, 4));
}

static size_t
cost_of (size_t dim, size_t nf, const adq_span span[], bool faces)
{
  const size_t corners = dim > 1 ? (size_t)1 << dim : 0;
  size_t grid = 1, highest = 0;
  for (size_t k = 0; k < dim; k++)
    {
      grid *= span[k].spread == ADQ_FITTED ? ADQ_FIT_NODES : span[k].order;
      highest = adq_larger (highest, span[k].order);
    }
  size_t rest = corners + corners / 2 * (2 * highest + 1);
  for (size_t k = 0; k < dim; k++)
    {
      const size_t n = span[k].order;
      if (span[k].spread == ADQ_FITTED)
        rest += HP_TAIL_COST;
      else
        rest += hp_most_probes (grid / n, nf) * (n + 1) + HP_RUNGS
                + (nf > 1 ? 2 * n + 1 + HP_RUNGS : 0)
                + (faces ? 2 * grid / n : 0);
    }
  /* Each function may need its faults and the ends of a line looked into.  */
  return grid + rest + (3 + HP_FAULT_COST) * nf;
}

size_t
hp_measure_cost (const hp_mesh *mesh, const hp_cell *cell)
{
  return cost_of (mesh->dim, mesh->nf, cell->span, cell->beside_front);
}

size_t
hp_plain_cost (size_t dim, size_t nf, size_t order)
{
  adq_span span[GSL_ADQ_MAX_DIM];
  for (size_t k = 0; k < dim; k++)
    span[k] = adq_even_span (0, 1, order);
  return cost_of (dim, nf, span, false);
}

void
hp_choose_witness (const hp_line *line, const hp_reading *reading,
                   const double g[], const double through[], double stretch,
                   size_t dim, hp_figures *figures)
{
  figures->has_witness = reading->decay > UNRESOLVED_DECAY;
  size_t best = line->n;
  double largest = 0;
  for (size_t i = 1; figures->has_witness && i < 2 * line->n; i++)
    {
      const double bend = fabs (2 * g[i] - g[i - 1] - g[i + 1]);
      if (bend > largest)
        {
          largest = bend;
          best = i;
        }
    }
  for (size_t k = 0; k < dim; k++)
    figures->axis[k].witness = k == line->axis ? line->x[best] : through[k];
  figures->witness_value = g[best] / (stretch * line->stretch[best]);
}

double
hp_witness_place (const hp_cell *cell, const hp_figures *figures, size_t axis,
                  double *value)
{
  const double s
      = adq_span_fraction (&cell->span[axis], figures->axis[axis].witness);
  double stretch;
  adq_span_point (&cell->span[axis], ADQ_LOW, s, &stretch);
  *value *= stretch;
  return 2 * s - 1;
}

static void
record_line (const hp_line *line, hp_reading *reading, double scale,
             hp_figures *figures)
{
  for (size_t m = 1; m <= line->n; m++)
    reading->errors[m] *= scale;
  hp_axis_figures *axis = &figures->axis[line->axis];
  axis->curve = hp_curve_make (reading->errors, line->n);
  axis->scale = hp_level_of (scale);
  axis->coherence = UINT8_MAX;
  figures->error += reading->errors[line->n];
}

/* How far the line's interpolant misses the witness, beyond its own error.  */
static double
witness_miss (const hp_cell *cell, const hp_line *line,
              const hp_reading *reading, const double g[],
              const hp_figures *figures)
{
  const adq_table *table = &adq_tables[line->n];
  const size_t count = 2 * line->n + 1;
  double value = figures->witness_value, weights[ADQ_LINE_POINTS],
         expected = 0;
  hp_interpolation (table->line, table->line_barycentric, count,
                    hp_witness_place (cell, figures, 0, &value), weights);
  for (size_t i = 0; i < count; i++)
    expected += weights[i] * g[i];
  const double usual = reading->errors[line->n] + reading->noise
                       + DBL_EPSILON * (reading->size + fabs (value));
  return fabs (value - expected) - (double)count * usual;
}

/* In one dimension the line is the cell.  */
static bool
measure_interval (hp_site *site, hp_cell *cell)
{
  const double scale = hp_cell_scale (site), through = 0;
  hp_line line;
  hp_line_lay (&line, site, 0, &cell->span[0], &through);
  const hp_along along = hp_line_along (&line, &through);
  if (!hp_sample_along (site, &along, site->mask))
    return false;
  for (size_t j = 0; j < site->mesh->nf; j++)
    {
      hp_figures *figures = hp_figures_of (site->mesh, cell, j);
      double *g = site->values + j * HP_ALONG, mean = 0;
      if (!site->mask[j]
          || !hp_screen_line (site, cell, &line, &through, j, g))
        continue;
      hp_reading reading;
      hp_line_read (&line, site->worker.sampler->kernels, g, &reading);
      for (size_t i = 0; i < line.n; i++)
        mean += adq_tables[line.n].gauss.weights[i] * g[2 * i + 1];
      figures->value = scale * mean;
      figures->magnitude = fabs (scale) * reading.size;
      figures->noise += fabs (scale) * reading.noise;
      const double miss
          = figures->has_witness
                ? witness_miss (cell, &line, &reading, g, figures)
                : 0;
      if (miss > 0)
        {
          figures->surprise = HP_UNSEEN;
          figures->error = miss * fabs (scale) / (double)line.n;
        }
      else
        hp_choose_witness (&line, &reading, g, &through, 1, 1, figures);
      if (reading.errors[line.n] > 0)
        hp_find_focus (&reading, line.n, &figures->axis[0]);
      const bool brushed = cell->swept && cell->unsafe == 0
                           && figures->noise_level == 0
                           && reading.decay > UNRESOLVED_DECAY
                           && figures->axis[0].spread < HP_WIDE_SPREAD;
      record_line (&line, &reading,
                   fabs (scale)
                       * (brushed ? BRUSHED_PEAK : HP_INTERVAL_MARGIN),
                   figures);
    }
  return true;
}

static bool
watch (hp_site *site, hp_cell *cell)
{
  const hp_mesh *mesh = site->mesh;
  double through[GSL_ADQ_MAX_DIM], stretch[GSL_ADQ_MAX_DIM],
      scale = WATCH_MARGIN * fabs (hp_cell_scale (site));
  for (size_t k = 0; k < mesh->dim; k++)
    {
      through[k]
          = adq_span_point (&cell->span[k], ADQ_LOW, WATCH_PLACE, &stretch[k]);
      scale *= stretch[k];
    }
  for (size_t k = 0; k < mesh->dim; k++)
    {
      hp_line line;
      hp_line_lay (&line, site, k, &cell->span[k], through);
      const hp_along along = hp_line_along (&line, through);
      if (!hp_sample_along (site, &along, site->mask))
        return false;
      for (size_t j = 0; j < mesh->nf; j++)
        {
          hp_figures *figures = hp_figures_of (mesh, cell, j);
          double *g = site->values + j * HP_ALONG;
          if (!site->mask[j] || figures->surprise != HP_NO_SURPRISE
              || !hp_screen_line (site, cell, &line, through, j, g))
            continue;
          hp_reading reading;
          hp_line_read (&line, site->worker.sampler->kernels, g, &reading);
          record_line (&line, &reading, scale / stretch[k], figures);
          figures->axis[k].line = HP_NONE;
          figures->axis[k].witness = through[k];
          figures->has_witness = false;
        }
    }
  return true;
}

/* Marks the functions whose role is from FIRST to LAST; whether there are any.
 */
static bool
mark_roles (const hp_site *site, hp_role first, hp_role last)
{
  bool any = false;
  for (size_t j = 0; j < site->mesh->nf; j++)
    {
      const hp_role role = hp_figures_of (site->mesh, site->cell, j)->role;
      any |= site->mask[j] = role >= first && role <= last;
    }
  return any;
}

/* Leaves each function's relative error in its curve, and the least that its
   error can be in its scale.  */
static bool
fit_axis (hp_site *site, hp_cell *cell, size_t axis)
{
  hp_tail_error *errors = (hp_tail_error *)hp_room (
      site, &site->scratch->probes, 2 * site->mesh->nf);
  if (errors == NULL || !hp_fit_tail (site, cell, axis, errors))
    return false;
  for (size_t j = 0; j < site->mesh->nf; j++)
    if (site->mask[j])
      {
        hp_axis_figures *figures
            = &hp_figures_of (site->mesh, cell, j)->axis[axis];
        figures->curve = hp_curve_fixed (errors[j].relative);
        figures->scale = hp_level_of (errors[j].mean * hp_cell_scale (site));
      }
  return true;
}

/* In one dimension the margin is for a lone spike.  In more, the errors of the
   lines cancel as far as their signs differ.  */
double
hp_noise_discount (const hp_mesh *mesh, const hp_cell *cell,
                   const hp_figures *figures)
{
  double left = 0, all = DBL_MIN;
  if (mesh->dim == 1)
    return NOISE_MARGIN * adq_span_width (&cell->span[0])
           / hp_value_of (figures->axis[0].scale);
  for (size_t k = 0; k < mesh->dim; k++)
    {
      const double error = hp_value_of (figures->axis[k].curve.last);
      all += error;
      left += error
              * adq_max ((double)figures->axis[k].coherence / UINT8_MAX,
                         sqrt (cell->span[k].order
                               / (double)hp_grid_points (mesh, cell)));
    }
  return left / all;
}

void
hp_discount_noise (const hp_mesh *mesh, const hp_cell *cell,
                   hp_figures *figures)
{
  if (figures->surprise > HP_UNSEEN || cell->overflows
      || cell->span[0].spread == ADQ_FITTED
      || !(figures->error
           < hp_value_of (figures->noise_level) * figures->magnitude))
    return;
  const double discount = hp_noise_discount (mesh, cell, figures);
  figures->is_noisy = true;
  figures->scattered = mesh->dim == 1 || discount < 0.5;
  figures->error *= discount;
  /* A lower order would average less.  */
  for (size_t k = 0; k < mesh->dim; k++)
    figures->axis[k].curve = hp_curve_fixed (
        discount * hp_value_of (figures->axis[k].curve.last));
}

static void
finish_figures (const hp_mesh *mesh, const hp_cell *cell, hp_figures *figures)
{
  for (size_t k = 0; k < mesh->dim; k++)
    if (cell->span[k].spread == ADQ_FITTED)
      {
        const double relative = hp_value_of (figures->axis[k].curve.last);
        const double error
            = isinf (relative)
                  ? 0
                  : adq_max (relative * figures->magnitude,
                             hp_value_of (figures->axis[k].scale));
        if (isinf (relative))
          figures->surprise = HP_HOPELESS;
        figures->axis[k].curve = hp_curve_fixed (error);
        figures->error += error;
      }
  figures->scattered = cell->beside_front
                       && figures->surprise == HP_NO_SURPRISE
                       && mesh->job->settings.degree == 0;
  for (size_t k = 0; k < mesh->dim && figures->scattered; k++)
    figures->scattered = figures->axis[k].coherence < HP_FULL_COHERENCE
                         || hp_value_of (figures->axis[k].curve.last)
                                < MINOR_AXIS * figures->error;
  hp_discount_noise (mesh, cell, figures);
  /* No rule may go where the formula fails, so the cell will be left out.  */
  if (cell->overflows)
    figures->error += figures->magnitude;
  figures->noise += SUM_ROUNDINGS * DBL_EPSILON * figures->magnitude;
  if (figures->surprise != HP_HOPELESS
      && !isfinite (figures->value + figures->error + figures->noise))
    {
      figures->surprise = HP_HOPELESS;
      figures->value = NAN;
    }
  if (figures->role == HP_WATCHED && !isnan (figures->value))
    figures->value = figures->magnitude = figures->noise = 0;
}

bool
hp_measure (hp_site *site, hp_cell *cell)
{
  const hp_mesh *mesh = site->mesh;
  bool fitted = false, fine = true;
  if (!mark_roles (site, HP_LIVE, HP_WATCHED))
    return true;
  for (size_t k = 0; fine && k < mesh->dim; k++)
    if (cell->span[k].spread == ADQ_FITTED)
      {
        fitted = true;
        fine = fit_axis (site, cell, k);
      }
  if (fitted)
    fine = fine && hp_measure_grid (site, cell);
  else if (mesh->dim == 1)
    fine = measure_interval (site, cell);
  else
    fine = (!mark_roles (site, HP_LIVE, HP_LIVE)
            || hp_measure_grid (site, cell))
           && (!mark_roles (site, HP_WATCHED, HP_WATCHED)
               || watch (site, cell));
  for (size_t j = 0; fine && j < mesh->nf; j++)
    if (hp_figures_of (mesh, cell, j)->role != HP_ASLEEP)
      finish_figures (mesh, cell, hp_figures_of (mesh, cell, j));
  return fine;
}
