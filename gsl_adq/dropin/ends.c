/* A probe and a test of regularity both walk down a ladder of points towards
   the end.  They stop, and believe the panel, where the formula breaks down:
   at noise from cancellation, or at a value that is not finite.  */

#include "ends.h"

#include "gsl_adq/base/exceptions.h"
#include "gsl_adq/line/noise.h"
#include <float.h>

enum
{
  MOST_RUNGS = 40
};

static constexpr double RUNG_RATIO = 4;

/* Parts of the tolerance: what may lie nearer than the last rung, and what is
   not worth a closer look.  */
static constexpr double UNSEEN = 0.25;
static constexpr double TRIFLE = 0.05;

/* No rung is within this many roundings of the end.  */
static constexpr double END_ROUNDINGS = 16;

/* Near its end, an interpolant is off by up to this many times its top
   coefficients.  */
static constexpr double END_MARGIN = 8;

/* The first rungs only set the trend.  They reach down by this factor.  */
static constexpr double TREND_DEPTH = 256;

/* Noise within this factor of a departure explains it.  So does less noise on
   the rung before, as it may grow like the fourth power of the ratio.  */
static constexpr double NOISE_FACTOR = 10;
static constexpr double NOISE_GROWTH = 100;

/* Of the samples that measure noise, as a fraction of their distance.  */
static constexpr double WIDEST_SPREAD = 0.25;

static double
value_at (const dropin_approach *a, double distance)
{
  return dropin_sample_at (a->f, dropin_inside (a->panel, a->side, distance));
}

static double
rounding_of (const dropin_approach *a)
{
  const double at = fabs (a->panel->end[a->side].at);
  return DBL_MIN / DBL_EPSILON
         + END_ROUNDINGS * DBL_EPSILON * at
               * (1
                  + (a->f->map == DROPIN_UNMAPPED ? 0 : fabs (a->f->origin)));
}

/* The samples spread over the part SPREAD of the distance.  */
static double
noise_at (const dropin_approach *a, double distance, double spread)
{
  double t[ADQ_NOISE_SAMPLES], y[ADQ_NOISE_SAMPLES];
  for (size_t i = 0; i < ADQ_NOISE_SAMPLES; i++)
    t[i] = dropin_inside (a->panel, a->side,
                          distance * (1 - adq_noise_places[i] * spread));
  dropin_sample (a->f, ADQ_NOISE_SAMPLES, t, y);
  return adq_noise_in (y);
}

/* A jump among the samples looks like noise, but not in two places.  */
static bool
is_noisy (const dropin_approach *a, double distance, double level,
          double height)
{
  /* Over a wider spread, a power of the distance would show as noise.  */
  const double spread = adq_min (WIDEST_SPREAD, cbrt (level / height));
  return !(noise_at (a, distance, spread) < level)
         && !(noise_at (a, 0.7 * distance, spread) < level);
}

/* HEIGHT is that of the part of the integrand that may be singular.  */
static bool
is_noise (const dropin_approach *a, double distance, double departure,
          double height)
{
  return is_noisy (a, distance, departure / NOISE_FACTOR, height)
         || is_noisy (a, RUNG_RATIO * distance,
                      departure / NOISE_FACTOR / NOISE_GROWTH, height);
}

/* How far the VALUE at DISTANCE is from the interpolant, beyond its
   tolerance.  */
static double
miss_of (const dropin_approach *a, double distance, double value)
{
  const dropin_end *end = &a->panel->end[a->side];
  const double expected
      = end->value
        + (end->outermost - end->value) * (distance / dropin_gap (a->panel));
  return fabs (value - expected)
         - END_MARGIN * a->panel->roughness / dropin_width (a->panel);
}

static double
hidden_in_gap (const dropin_approach *a, double nearest, double value)
{
  const double gap = dropin_gap (a->panel), trifle = TRIFLE * a->tolerance;
  /* It bounds the others, in which the curve of the interpolant shows.  */
  const double deepest = miss_of (a, nearest, value);
  if (deepest * gap <= trifle)
    return 0;
  double hidden = 0, outer = gap;
  for (size_t rung = 0;
       rung < MOST_RUNGS && outer > nearest && hidden <= a->tolerance; rung++)
    {
      const double distance
          = adq_max (outer / RUNG_RATIO, nearest),
          miss = distance == nearest
                     ? deepest
                     : adq_min (deepest,
                                miss_of (a, distance, value_at (a, distance)));
      if (!isfinite (miss)
          || (hidden <= trifle && hidden + miss * outer > trifle
              && is_noise (a, distance, miss, 0)))
        break;
      hidden += adq_max (0, miss) * (outer - distance);
      outer = distance;
    }
  return hidden;
}

void
dropin_probe_gaps (dropin_integrand *f, const dropin_gap_probe pair[2],
                   double tolerance)
{
  const dropin_gap_probe *open[2];
  double nearest[2], t[2], y[2];
  size_t n = 0;
  for (const dropin_gap_probe *g = pair; g < pair + 2; g++)
    {
      const dropin_approach a = { f, g->panel, g->side, tolerance };
      const double gap = dropin_gap (g->panel);
      dropin_end *end = &g->panel->end[g->side];
      if (end->is_probed || g->panel->is_extrapolated
          || !(g->height * gap > TRIFLE * tolerance))
        continue;
      end->is_probed = true;
      const double distance
          = adq_max (UNSEEN * tolerance / g->height, rounding_of (&a));
      if (!(distance * RUNG_RATIO < gap))
        continue;
      open[n] = g;
      nearest[n] = distance;
      t[n++] = dropin_inside (g->panel, g->side, distance);
    }
  if (n > 0)
    dropin_sample (f, n, t, y);
  for (size_t i = 0; i < n; i++)
    {
      const dropin_approach a
          = { f, open[i]->panel, open[i]->side, tolerance };
      open[i]->panel->end[a.side].hidden
          = hidden_in_gap (&a, nearest[i], y[i]);
    }
}

bool
dropin_fence_end (dropin_integrand *f, const dropin_panel *panel,
                  adq_side side, double level)
{
  const double gap = dropin_gap (panel), t = dropin_inside (panel, side, gap),
               x = dropin_unmap (f, t);
  if (x <= f->reach[0] || x >= f->reach[1])
    return true;
  /* One sample may have met a zero of a wave.  */
  if (!(fabs (panel->end[side].outermost) < level
        && fabs (dropin_sample_at (f, dropin_inside (panel, side, 1.1 * gap)))
               < level))
    return false;
  dropin_fence_off (f, t, panel->end[side].at);
  return true;
}

static double
on_log_scale (double log_distance, void *params)
{
  adq_hold_exceptions ();
  const double distance = exp (log_distance);
  return distance * value_at (params, distance);
}

/* Powers and logarithms of the distance are smooth in its logarithm.  */
static bool
has_other_feature (const dropin_approach *a)
{
  dropin_approach approach = *a;
  const gsl_function own = { on_log_scale, &approach };
  dropin_integrand f = DROPIN_INTEGRAND_OF (&own);
  const double top = log (dropin_width (a->panel));
  dropin_panel stretch
      = { .rule = dropin_rule_of (GSL_INTEG_GAUSS15),
          .end = { { .at = top - log (TREND_DEPTH) }, { .at = top } } };
  dropin_measure (&f, &stretch);
  return stretch.roughness > TRIFLE * a->tolerance
         && !dropin_is_smooth (&stretch);
}

/* Successive differences leave out a constant.  On powers and logarithms their
   ratio settles, ever more slowly; where it starts to move faster, as where a
   singularity turns out to be rounded off, the sum is not what it seemed.  */
bool
dropin_is_regular (const dropin_approach *a)
{
  if (has_other_feature (a))
    return false;
  const double rounding = rounding_of (a);
  double distance = ldexp (1, ilogb (dropin_width (a->panel))),
         value = value_at (a, distance), step = NAN, ratio = NAN,
         drift[2] = { INFINITY, INFINITY };
  for (size_t rung = 0; rung < MOST_RUNGS; rung++)
    {
      distance /= RUNG_RATIO;
      const double next = value_at (a, distance),
                   growth = (next - value) / step,
                   change = fabs (growth / ratio - 1);
      step = next - value;
      value = next;
      ratio = growth;
      const double noise = (END_ROUNDINGS * DBL_EPSILON + rounding / distance)
                           * fabs (value / step),
                   shrink = fabs (growth) / RUNG_RATIO,
                   rest = fabs (step) * distance * RUNG_RATIO
                          / adq_max (1 - shrink, TRIFLE);
      if (!isfinite (value) || rounding > TRIFLE * distance)
        break;
      if (rung < 2)
        continue;
      if (change > adq_max (drift[0], drift[1]) + noise
          && adq_min (1, change) * rest > UNSEEN * a->tolerance)
        return is_noise (a, distance, adq_min (1, change) * fabs (step),
                         fabs (step));
      if (fabs (value) * distance < UNSEEN * a->tolerance
          && (rest < UNSEEN * a->tolerance
              || fabs (value) < TRIFLE * fabs (step)))
        return true;
      drift[1] = rung == 2 ? 0 : drift[0];
      drift[0] = change;
    }
  return !(fabs (ratio) > 0.99 * RUNG_RATIO);
}
