#include "single_line.h"

#include "not_finite.h"
#include "outlier.h"
#include <float.h>

/* A faint spike between an interval's samples can hold this many times what
   they show of it.  In one dimension the extra digit is cheap.  */
static const double INTERVAL_MARGIN = 10;

/* A blip that a search turns up may be the foot of a peak this much higher.
 */
static const double BRUSHED_PEAK = 1e6;

/* One line stands for a monitored function's whole cell, with this margin.  */
static const double MONITOR_MARGIN = 4;
static const double MONITOR_PLACE = 0.618;

static void
record_line (const hp_line *line, hp_reading *reading, double scale,
             hp_estimate *estimate)
{
  for (size_t m = 1; m <= line->n; m++)
    reading->errors[m] *= scale;
  hp_axis_estimate *axis = &estimate->axis[line->axis];
  axis->curve = hp_curve_make (reading->errors, line->n);
  axis->scale = hp_level_of (scale);
  axis->coherence = UINT8_MAX;
  axis->is_aligned = true;
  estimate->error += reading->errors[line->n];
}

/* How far the line's interpolant misses the outlier, beyond its own error.  */
static double
outlier_miss (const hp_cell *cell, const hp_line *line,
              const hp_reading *reading, const double g[],
              const hp_estimate *estimate)
{
  const adq_table *table = &adq_tables[line->n];
  const size_t count = 2 * line->n + 1;
  double value = estimate->outlier_value, weights[ADQ_LINE_POINTS],
         expected = 0;
  adq_interpolation (table->line, table->line_barycentric, count,
                     hp_outlier_place (cell, estimate, 0, &value), weights);
  for (size_t i = 0; i < count; i++)
    expected += weights[i] * g[i];
  const double usual = reading->errors[line->n] + reading->noise
                       + DBL_EPSILON * (reading->size + fabs (value));
  return fabs (value - expected) - (double)count * usual;
}

bool
hp_estimate_interval (hp_evaluator *ev, hp_cell *cell)
{
  const double scale = hp_cell_scale (ev), through = 0;
  hp_line line;
  hp_line_lay (&line, ev, 0, &cell->span[0], &through);
  const adq_along along = hp_line_along (&line, &through);
  if (!hp_sample_along (ev, &along, ev->mask))
    return false;
  for (size_t j = 0; j < ev->mesh->nf; j++)
    {
      hp_estimate *estimate = hp_estimate_of (ev->mesh, cell, j);
      double *g = ev->values + j * HP_ALONG, mean = 0;
      if (!ev->mask[j] || !hp_screen_line (ev, cell, &line, &through, j, g))
        continue;
      hp_reading reading;
      hp_line_read (&line, ev->worker.sampler->kernels, g, &reading);
      for (size_t i = 0; i < line.n; i++)
        mean += adq_tables[line.n].gauss.weights[i] * g[2 * i + 1];
      estimate->value = scale * mean;
      estimate->magnitude = fabs (scale) * reading.size;
      estimate->noise += fabs (scale) * reading.noise;
      const double miss
          = estimate->has_outlier
                ? outlier_miss (cell, &line, &reading, g, estimate)
                : 0;
      if (miss > 0)
        {
          estimate->diagnosis = HP_UNEXPLAINED;
          estimate->error = miss * fabs (scale) / (double)line.n;
        }
      else
        hp_choose_outlier (&line, &reading, g, &through, 1, 1, estimate);
      if (reading.errors[line.n] > 0)
        hp_find_focus (&reading, line.n, &estimate->axis[0]);
      const bool brushed = cell->refine.from_search && cell->ends.unsafe == 0
                           && estimate->given.noise_level == 0
                           && reading.decay > HP_UNRESOLVED_DECAY
                           && estimate->axis[0].spread < HP_WIDE_SPREAD;
      record_line (&line, &reading,
                   fabs (scale) * (brushed ? BRUSHED_PEAK : INTERVAL_MARGIN),
                   estimate);
    }
  return true;
}

bool
hp_monitor (hp_evaluator *ev, hp_cell *cell)
{
  const hp_mesh *mesh = ev->mesh;
  double through[GSL_ADQ_MAX_DIM], stretch[GSL_ADQ_MAX_DIM],
      scale = MONITOR_MARGIN * fabs (hp_cell_scale (ev));
  for (size_t k = 0; k < mesh->dim; k++)
    {
      through[k] = adq_span_point (&cell->span[k], ADQ_LOW, MONITOR_PLACE,
                                   &stretch[k]);
      scale *= stretch[k];
    }
  for (size_t k = 0; k < mesh->dim; k++)
    {
      hp_line line;
      hp_line_lay (&line, ev, k, &cell->span[k], through);
      const adq_along along = hp_line_along (&line, through);
      if (!hp_sample_along (ev, &along, ev->mask))
        return false;
      for (size_t j = 0; j < mesh->nf; j++)
        {
          hp_estimate *estimate = hp_estimate_of (mesh, cell, j);
          double *g = ev->values + j * HP_ALONG;
          if (!ev->mask[j] || estimate->diagnosis != HP_EXPLAINED
              || !hp_screen_line (ev, cell, &line, through, j, g))
            continue;
          hp_reading reading;
          hp_line_read (&line, ev->worker.sampler->kernels, g, &reading);
          record_line (&line, &reading, scale / stretch[k], estimate);
          estimate->axis[k].line = HP_NONE;
          estimate->axis[k].outlier = through[k];
          estimate->has_outlier = false;
        }
    }
  return true;
}
