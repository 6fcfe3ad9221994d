#include "single_line.h"

#include "evidence.h"
#include "gsl_adq/methods/hp/core/mesh/witness.h"
#include "not_finite.h"
#include "outlier.h"
#include <float.h>

/* A faint spike between an interval's samples can hold this many times what
   they show of it.  In one dimension the extra digit is cheap.  */
static constexpr double INTERVAL_MARGIN = 10;

/* A blip that a search turns up may be the foot of a peak this much higher.
 */
static constexpr double BRUSHED_PEAK = 1e6;

/* One line stands for a monitored function's whole cell, with this margin.  */
static constexpr double MONITOR_MARGIN = 4;
static constexpr double MONITOR_PLACE = 0.618;

static void
record_line (const hp_line *line, const hp_reading *reading, double scale,
             hp_estimate *estimate)
{
  double errors[ADQ_TOP_ORDER + 1] = { 0 };
  for (size_t m = 1; m <= line->n; m++)
    errors[m] = scale * reading->errors[m];
  hp_axis_estimate *axis = &estimate->axis[line->axis];
  axis->curve = hp_curve_make (errors, line->n);
  axis->scale = hp_level_of (scale);
  axis->coherence = UINT8_MAX;
  axis->is_aligned = true;
  estimate->error += errors[line->n];
}

bool
hp_estimate_interval (hp_evaluator *ev, hp_cell *cell)
{
  const double scale = hp_cell_scale (ev), through = 0;
  hp_line line;
  hp_line_lay (&line, ev, 0, &cell->span[0], &through);
  const adq_along along = hp_line_along (&line, &through);
  if (!hp_sample_pending (ev) || !hp_sample_along (ev, &along, ev->mask))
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
      if (estimate->magnitude < HP_UNDERFLOW)
        hp_note_trace (
            ev, &(adq_points){ line.count, 0, line.x, line.stretch, 0 }, j, g);
      hp_note_line (ev, &(hp_sampled_line){ j, &line, &through, g, 1 },
                    &reading, estimate);
      if (reading.errors[line.n] > 0)
        hp_find_focus (&reading, line.n, &estimate->axis[0]);
      const bool brushed = cell->refine.from_search && cell->ends.unsafe == 0
                           && estimate->given.noise_level == 0
                           && reading.decay > HP_UNRESOLVED_DECAY
                           && estimate->axis[0].spread < HP_WIDE_SPREAD;
      record_line (&line, &reading,
                   fabs (scale) * (brushed ? BRUSHED_PEAK : INTERVAL_MARGIN),
                   estimate);
      hp_weigh_on_interval (ev, j, &line, &reading, g);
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
        }
    }
  return true;
}
