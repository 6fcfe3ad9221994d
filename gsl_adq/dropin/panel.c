#include "panel.h"

#include <float.h>

/* QUADPACK's: the roundings below which no error is claimed, the scale
   that turns the difference of the two rules into one, and the width in
   roundings at which it stops halving.  */
static constexpr double LEAST_ERROR = 50 * DBL_EPSILON;
static constexpr double DIFFERENCE_SCALE = 200;
static constexpr double THINNEST = 100 * DBL_EPSILON;

/* Coefficients below this fraction of the largest sample are rounding.  */
static constexpr double ROUNDING = 4 * DBL_EPSILON;

/* From band to band, the spectrum of a kink or a spline's knot falls by less
   than this nearly always.  */
static constexpr double SMOOTH_DECAY = 0.2;

/* Roughness above this fraction of the magnitude.  */
static constexpr double UNRESOLVED_ROUGHNESS = 0.02;

/* With less variation than this fraction of it, the centre will do as the
   peak.  */
static constexpr double FLAT = 0.25;

static double
quadpack_error (double difference, double magnitude, double variation)
{
  const double least
      = magnitude > DBL_MIN / LEAST_ERROR ? LEAST_ERROR * magnitude : 0;
  if (variation == 0 || difference == 0)
    return adq_max (least, difference);
  const double ratio = DIFFERENCE_SCALE * difference / variation;
  return adq_max (least, adq_min (1, ratio * sqrt (ratio)) * variation);
}

/* One band alone may vanish by the luck of its phase, so it is checked against
   the trend of the others.  */
static void
read_bands (dropin_panel *panel, const double even[], const double odd[])
{
  double band[DROPIN_BANDS];
  for (size_t k = 0; k < DROPIN_BANDS; k++)
    {
      const double a = fabs (even[k]), b = fabs (odd[k]);
      /* Within a tenth of their hypotenuse, which could overflow.  */
      band[k] = adq_max (adq_max (a, b), M_SQRT1_2 * (a + b));
    }
  panel->roughness = panel->decay = 0;
  if (band[0] <= ROUNDING * panel->peak + DBL_MIN)
    return;
  const double decay
      = adq_min (adq_max (band[1] / band[2], band[0] / band[1]), 1);
  panel->decay = decay;
  panel->roughness
      = dropin_width (panel)
        * adq_max (band[0], decay * adq_max (band[1], decay * band[2]));
}

static void
read_spectrum (dropin_panel *panel, const double y[], const double even[],
               const double odd[])
{
  read_bands (panel, even, odd);
  for (adq_side side = ADQ_LOW; side <= ADQ_HIGH; side++)
    {
      dropin_end *end = &panel->end[side];
      end->value = y[0] + even[DROPIN_BANDS]
                   + (side == ADQ_LOW ? -1 : 1) * odd[DROPIN_BANDS];
      end->outermost = y[2 * panel->rule->outermost - 1 + side];
      end->hidden = 0;
      end->is_probed = false;
    }
}

/* The value is summed in GSL's order, so that it has the same bits.  The other
   sums run on both sides of the centre at once.  */
static void
read_samples (dropin_panel *panel, const double y[], double half)
{
  const dropin_pair *pair = panel->rule->pair;
  double kronrod = pair[0].kronrod * y[0], gauss = pair[0].gauss * y[0],
         even[DROPIN_BANDS + 1] = { 0 }, odd[DROPIN_BANDS + 1] = { 0 };
  for (size_t p = 1; p <= panel->rule->pairs; p++)
    {
      const double below = y[2 * p - 1], above = y[2 * p];
      /* Taking off the centre keeps a large mean out of the rounding.  */
      const double sum = (above - y[0]) + (below - y[0]);
      kronrod += pair[p].kronrod * (below + above);
      gauss += pair[p].gauss * (below + above);
#pragma omp simd
      for (size_t k = 0; k <= DROPIN_BANDS; k++)
        {
          even[k] += pair[p].even[k] * sum;
          odd[k] += pair[p].odd[k] * (above - below);
        }
    }
  const double mean = kronrod / 2;
  double magnitudes[2] = { 0 }, variations[2] = { 0 }, peaks[2] = { 0 };
  for (size_t p = 1; p <= panel->rule->pairs; p++)
#pragma omp simd
    for (size_t side = 0; side < 2; side++)
      {
        const double value = y[2 * p - 1 + side];
        magnitudes[side] += pair[p].kronrod * fabs (value);
        variations[side] += pair[p].kronrod * fabs (value - mean);
        peaks[side] = adq_max (peaks[side], fabs (value));
      }
  const double magnitude
      = pair[0].kronrod * fabs (y[0]) + (magnitudes[0] + magnitudes[1]),
      variation
      = pair[0].kronrod * fabs (y[0] - mean) + (variations[0] + variations[1]),
      peak = adq_max (fabs (y[0]), adq_max (peaks[0], peaks[1]));
  panel->value = kronrod * half;
  panel->magnitude = magnitude * fabs (half);
  panel->variation = variation * fabs (half);
  panel->error = quadpack_error (fabs ((kronrod - gauss) * half),
                                 panel->magnitude, panel->variation);
  panel->peak = isnan (magnitude) ? INFINITY : peak;
  read_spectrum (panel, y, even, odd);
}

void
dropin_measure (dropin_integrand *f, dropin_panel *panel)
{
  const dropin_rule *rule = panel->rule;
  const double a = panel->end[ADQ_LOW].at, b = panel->end[ADQ_HIGH].at,
               centre = (a + b) / 2, half = (b - a) / 2;
  double t[DROPIN_MOST_NODES], y[DROPIN_MOST_NODES];
  t[0] = centre;
  for (size_t p = 1; p <= rule->pairs; p++)
    {
      t[2 * p - 1] = centre - half * rule->pair[p].x;
      t[2 * p] = centre + half * rule->pair[p].x;
    }
  dropin_sample (f, dropin_nodes (rule), t, y);
  read_samples (panel, y, half);
  size_t highest = 0;
  if (!(panel->variation < FLAT * panel->magnitude))
    while (highest < 2 * rule->pairs && fabs (y[highest]) < panel->peak)
      highest++;
  panel->peak_at = t[highest];
}

bool
dropin_is_unresolved (const dropin_panel *panel)
{
  return panel->roughness > UNRESOLVED_ROUGHNESS * panel->magnitude;
}

bool
dropin_is_smooth (const dropin_panel *panel)
{
  return panel->decay < SMOOTH_DECAY;
}

bool
dropin_is_too_thin (const dropin_panel *panel)
{
  const double a = panel->end[ADQ_LOW].at, b = panel->end[ADQ_HIGH].at;
  return adq_max (fabs (a), fabs (b))
         <= (1 + THINNEST) * (fabs ((a + b) / 2) + 1000 * DBL_MIN);
}
