#include "line.h"

#include <float.h>

enum
{ /* Two peaks turn three times.  */
  FEWEST_TURNS = 5
};

/* A spectrum that decays by no more than this may be a wave's.  */
static constexpr double WAVE_DECAY = 0.3;

/* An end point lies this far inside, which hides nothing that a tolerance can
   ask for, but at least a few roundings.  */
static constexpr double NUDGE = 0x1p-42;
static constexpr double NUDGE_ROUNDINGS = 4;
static constexpr double WIDEST_NUDGE = 1e-3;

/* What lies at a known point may be far narrower than that.  */
static constexpr double KNOWN_POINT_NUDGE = 0x1p-168;

/* Top coefficients this far above what the nudges do need no correction.  */
static constexpr double NUDGE_REACH = 1000;

/* By adq_spread: the ratio of the rungs as the nodes are spread, which takes
   them below 1e-9 of the span; and how much may lie unseen above each.  */
static constexpr double RUNG_RATIO[3] = { 16, 8, 2.8 };
static constexpr double RUNG_WEIGHT[3] = { 8, 16, 8 };

/* Coefficients within this many roundings of the samples are noise.  */
static constexpr double NOISE_ROUNDINGS = 2;

/* A Gauss rule's error is 0.8 times the first coefficient that it misses.  If
   the later ones do not decay they add to it, up to threefold for a jump.  */
static constexpr double SMOOTH_FACTOR = 1;
static constexpr double ROUGH_FACTOR = 2.5;

/* Closing an open end also removes much of a slowly decaying spectrum.  */
static constexpr double OPEN_FACTOR = 5;
static constexpr double OPEN_SLOPE = 100;

/* On other lines a coefficient may be as large as this fraction of the one
   below.  */
static constexpr double NEIGHBOUR_FRACTION = 0.2;

static void
lay_end (hp_line *line, const hp_evaluator *ev, const adq_span *span,
         adq_side side)
{
  const adq_span *whole = &ev->cell->span[line->axis];
  const double end = adq_span_end (span, side);
  const size_t i = side == ADQ_LOW ? 0 : 2 * line->n;
  line->open[side] = end == adq_span_end (whole, side)
                     && adq_has (ev->cell->ends.apexes | ev->cell->ends.unsafe,
                                 adq_end (line->axis, side));
  /* Within a few roundings of a curved face, a singular value could be
     anything.  */
  line->open[side]
      |= ev->chart.is_curved && span->spread != ADQ_EVEN && span->side == side;
  line->infinite[side] = isinf (end);
  const bool known
      = end == adq_span_end (whole, side)
        && adq_has (ev->cell->ends.known, adq_end (line->axis, side));
  double s = NUDGE;
  if (isfinite (end))
    {
      double least = NUDGE_ROUNDINGS
                     * hp_end_rounding (ev, line->axis, span, side)
                     / adq_span_width (span);
      if (span->spread != ADQ_EVEN && span->side == side)
        least
            = span->spread == ADQ_SQUARED ? sqrt (least) : sqrt (sqrt (least));
      s = adq_clamp (least, known ? KNOWN_POINT_NUDGE : NUDGE, WIDEST_NUDGE);
    }
  line->x[i] = adq_span_point (span, side, s, &line->stretch[i]);
  line->nudge[side] = s;
  if (span->spread != ADQ_EVEN && span->side == side)
    {
      const double fraction = adq_span_fraction (span, line->x[i]);
      line->nudge[side] = side == ADQ_LOW ? fraction : 1 - fraction;
    }
}

static void
lay_rungs (hp_line *line, const hp_evaluator *ev, const adq_span *span,
           adq_side side)
{
  const double rounding = hp_end_rounding (ev, line->axis, span, side);
  const double standoff
      = line->open[side] ? hp_standoff (ev->cell, line->axis, side) : 0;
  double s = (1 + adq_tables[line->n].line[1]) / 2;
  line->rung_side = side;
  line->rung_weight = RUNG_WEIGHT[span->spread];
  for (size_t r = 0; r < HP_RUNGS; r++)
    {
      s /= RUNG_RATIO[span->spread];
      const double x
          = adq_span_point (span, side, s, &line->stretch[line->count]);
      line->rung[r] = s;
      line->rung_noise[r]
          = NUDGE_ROUNDINGS * rounding / fabs (x - adq_span_end (span, side));
      if (!(line->rung_noise[r] < WIDEST_NUDGE)
          || fabs (x - adq_span_end (span, side)) < standoff)
        return;
      line->x[line->count++] = x;
    }
}

void
hp_line_lay (hp_line *line, const hp_evaluator *ev, size_t axis,
             const adq_span *span, const double through[])
{
  const size_t n = span->order;
  const double *points = adq_tables[n].line;
  line->axis = axis;
  line->n = n;
  line->count = 2 * n + 1;
  line->resolution = ev->resolution[axis];
  if (adq_span_is_finite (span))
    line->resolution
        *= adq_span_width (&ev->cell->span[axis]) / (span->hi - span->lo);
  if (adq_span_is_plain (span))
    for (size_t i = 1; i < 2 * n; i++)
      {
        const double half = (span->hi - span->lo) / 2;
        line->x[i] = (span->lo + half) + half * points[i];
        line->stretch[i] = 1;
      }
  else
    for (size_t i = 1; i < 2 * n; i++)
      line->x[i]
          = adq_span_point (span, i < n ? ADQ_LOW : ADQ_HIGH,
                            (1 - fabs (points[i])) / 2, &line->stretch[i]);
  lay_end (line, ev, span, ADQ_LOW);
  lay_end (line, ev, span, ADQ_HIGH);
  const adq_side steep = span->spread != ADQ_EVEN ? span->side
                         : line->open[ADQ_LOW]    ? ADQ_LOW
                                                  : ADQ_HIGH;
  if (span->spread != ADQ_EVEN || line->open[steep])
    lay_rungs (line, ev, span, steep);
  line->polynomials.degree = 0;
  if (ev->mesh->job->settings.degree > 0)
    hp_bound_polynomials (
        ev, &(adq_along){ through, axis, 2 * n + 1, line->x, nullptr },
        line->resolution
            + adq_max (line->nudge[ADQ_LOW], line->nudge[ADQ_HIGH]),
        &line->polynomials);
}

size_t
hp_line_fault (const hp_line *line, const double g[])
{
  const size_t last = 2 * line->n;
  const size_t i = 1 + adq_first_not_finite (g + 1, last - 1);
  return i < last ? i : line->count;
}

/* Gives an open end the value that the other samples imply, which is the one
   that leaves no top coefficient.  */
static void
close_ends (size_t n, const bool open[], double g[])
{
  const double *points = adq_tables[n].line,
               *weight = adq_tables[n].line_barycentric;
  const size_t last = 2 * n;
  double sum = 0, moment = 0;
  for (size_t i = open[ADQ_LOW]; i <= last - open[ADQ_HIGH]; i++)
    {
      sum -= weight[i] * (g[i] - g[n]);
      moment -= weight[i] * points[i] * (g[i] - g[n]);
    }
  if (open[ADQ_LOW])
    g[0] = g[n] + (open[ADQ_HIGH] ? (sum - moment) / 2 : sum) / weight[0];
  if (open[ADQ_HIGH])
    g[last] = g[n] + (open[ADQ_LOW] ? (sum + moment) / 2 : sum) / weight[last];
}

/* Carries the nudged samples out to the true ends along the slope.  */
static void
undo_nudges (const hp_line *line, const bool open[], double spectrum[])
{
  const size_t n = line->n;
  double even = 0, odd = 0;
  for (size_t k = 0; k <= n; k++)
    {
      even += (double)(int)(4 * k * k) * spectrum[2 * k];
      odd += (double)(int)((2 * k + 1) * (2 * k + 1)) * spectrum[2 * k + 1];
    }
  const double high
      = open[ADQ_HIGH] ? 0 : 2 * line->nudge[ADQ_HIGH] * (even + odd);
  const double low
      = open[ADQ_LOW] ? 0 : 2 * line->nudge[ADQ_LOW] * (even - odd);
  for (size_t k = 0; k <= n; k++)
    {
      spectrum[2 * k] += (high + low) * adq_tables[n].line_even[k];
      spectrum[2 * k + 1] += (high - low) * adq_tables[n].line_odd[k];
    }
}

/* What lies between the steep end and the first node, beyond the interpolant.
 */
static double
rung_error (const hp_line *line, const double g[], double noise, size_t *worst)
{
  const adq_table *table = &adq_tables[line->n];
  const size_t count = 2 * line->n + 1;
  double error = 0, largest = 0;
  for (size_t r = 0; count + r < line->count; r++)
    {
      double weights[ADQ_LINE_POINTS], expected = 0;
      adq_interpolation (table->line, table->line_barycentric, count,
                         (line->rung_side == ADQ_LOW ? 1 : -1)
                             * (2 * line->rung[r] - 1),
                         weights);
      for (size_t i = 0; i < count; i++)
        expected += weights[i] * g[i];
      const double excess = fabs (g[count + r] - expected)
                            - line->rung_noise[r] * fabs (expected)
                            - (double)count * noise;
      if (!(excess > 0 && isfinite (excess)))
        continue;
      error += excess * line->rung[r] * line->rung_weight;
      *worst = excess > largest ? count + r : *worst;
      largest = adq_max (largest, excess);
    }
  return error;
}

/* Coefficient TOP alone may vanish by the luck of its phase, so it is checked
   against the trend of those before it.  */
static void
estimate_errors (const double envelope[], size_t n, size_t top,
                 hp_reading *reading)
{
  const size_t window = adq_smaller (2 * ((n + 5) / 6), (top - 1) / 2);
  const double far = envelope[top - 2 * window], near = envelope[top - window];
  const double decay = far > 0 ? near / far : 0;
  const double trend
      = adq_max (near * decay, envelope[top - 1] * sqrt (decay));
  const double factor = SMOOTH_FACTOR + (ROUGH_FACTOR - SMOOTH_FACTOR) * decay;
  reading->decay = decay;
  reading->errors[n] = factor * adq_max (envelope[top], trend);
  for (size_t m = n - 1; m > 0; m--)
    reading->errors[m] = adq_max (
        reading->errors[m + 1],
        factor
            * adq_max (envelope[2 * m],
                       envelope[2 * m] > 0
                           ? NEIGHBOUR_FRACTION * envelope[2 * m - 1]
                           : 0));
}

/* Samples of such a wave turn at two in three, as random numbers do.  */
static bool
oscillates (const double g[], size_t n)
{
  size_t turns = 0;
  for (size_t i = 1; i < 2 * n; i++)
    turns += (g[i] > g[i - 1] && g[i] > g[i + 1])
             || (g[i] < g[i - 1] && g[i] < g[i + 1]);
  return turns >= adq_larger (FEWEST_TURNS, 2 * n / 3);
}

void
hp_line_read (const hp_line *line, const adq_kernels *kernels, double g[],
              hp_reading *reading)
{
  const size_t n = line->n, last = 2 * n;
  const bool open[2] = { line->open[ADQ_LOW] || !isfinite (g[0]),
                         line->open[ADQ_HIGH] || !isfinite (g[last]) };
  if (open[ADQ_LOW] || open[ADQ_HIGH])
    close_ends (n, open, g);
  double largest = 0, variation = 0, size = 0;
  for (size_t i = 0; i < n; i++)
    {
      const double node = fabs (g[2 * i + 1]);
      largest = adq_max (largest, node);
      size += adq_tables[n].gauss.weights[i] * node;
      variation += fabs (g[2 * i + 1] - g[i == 0 ? 1 : 2 * i - 1]);
    }
  /* The roundings of the points are independent, but for that of the centre.
   */
  const double jitter = line->resolution * variation / sqrt ((double)n);
  const double noise
      = NOISE_ROUNDINGS * (DBL_EPSILON * largest + jitter) + DBL_MIN;
  reading->noise = (jitter + line->resolution * fabs (g[last - 1] - g[1])) / 2;
  reading->size = size;
  adq_transform (kernels, n, g, reading->spectrum);
  const double top
      = fabs (reading->spectrum[last]) + fabs (reading->spectrum[last - 1]);
  if (top < NUDGE_REACH * (line->nudge[ADQ_LOW] + line->nudge[ADQ_HIGH])
                * variation)
    undo_nudges (line, open, reading->spectrum);
  double envelope[ADQ_LINE_POINTS];
  adq_find_envelope (reading->spectrum, last + 1, noise, envelope);
  if (line->polynomials.degree > 0)
    hp_allow_for_polynomials (&line->polynomials, last + 1, envelope);
  estimate_errors (envelope, n, last - open[ADQ_LOW] - open[ADQ_HIGH],
                   reading);
  memcpy (reading->open, open, sizeof open);
  reading->oscillates = reading->decay > WAVE_DECAY && oscillates (g, n);
  reading->open_factor = 1;
  reading->degree = line->polynomials.degree;
  if (open[ADQ_LOW] || open[ADQ_HIGH])
    {
      reading->open_factor
          += adq_min (OPEN_FACTOR, OPEN_SLOPE * reading->decay);
      for (size_t m = 1; m <= n; m++)
        reading->errors[m] *= reading->open_factor;
    }
  reading->odd_rung = 0;
  if (line->count > last + 1)
    {
      size_t worst = 0;
      const double hidden = rung_error (line, g, noise, &worst);
      reading->odd_rung = hidden > reading->errors[n] ? worst : 0;
      for (size_t m = 1; m <= n; m++)
        reading->errors[m] += hidden;
    }
}

/* The upper half of the spectrum, tapered, sums to a wave packet that sits on
   whatever is not resolved.  */
void
hp_find_focus (const hp_reading *reading, size_t n, hp_axis_estimate *estimate)
{
  const size_t count = 2 * n + 1;
  const double *points = adq_tables[n].line;
  double scale = DBL_MIN, now[ADQ_LINE_POINTS], before[ADQ_LINE_POINTS];
  for (size_t k = n + 1; k < count; k++)
    scale = adq_max (scale, fabs (reading->spectrum[k]));
  for (size_t i = 0; i < count; i++)
    now[i] = before[i] = 0;
  /* Goertzel's recurrence, at every point at once.  */
  for (size_t k = n + 1; k < count; k++)
    {
      const double term
          = reading->spectrum[k] / scale * (double)((k - n) * (count - k));
      for (size_t i = 0; i < count; i++)
        {
          const double next = term + 2 * points[i] * now[i] - before[i];
          before[i] = now[i];
          now[i] = next;
        }
    }
  size_t best = n;
  double peak = DBL_MIN, sum = 0;
  for (size_t i = 0; i < count; i++)
    {
      const double power
          = now[i] * now[i] + before[i] * (before[i] - 2 * points[i] * now[i]);
      sum += power;
      if (power > peak)
        {
          peak = power;
          best = i;
        }
    }
  estimate->focus = (uint8_t)(UINT8_MAX * best / adq_larger (2 * n, 1));
  estimate->spread
      = reading->oscillates
            ? UINT8_MAX
            : (uint8_t)(UINT8_MAX
                        * adq_clamp (sum / (peak * (double)count), 0, 1));
}

double
hp_focus_fraction (uint8_t focus)
{
  return (1 - cos (M_PI * focus / UINT8_MAX)) / 2;
}
