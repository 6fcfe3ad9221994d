#include "curve.h"

#include "gsl_adq/base/numeric.h"

enum
{
  /* A unit of rise is a quarter of an octave, so a byte spans a double's
     precision.  */
  RISE_UNIT = 4,
  UNKNOWN = UINT8_MAX,
  WIDEST_RISE = RISE_UNIT * (UNKNOWN - 1),
  /* A rise of more than this in one order is where a polynomial ends, and
     cannot be interpolated.  */
  CLIFF = 24,
  NO_FORECAST = 1000
};

static size_t
step_of (size_t n)
{
  return (n + HP_CURVE_STEPS - 1) / HP_CURVE_STEPS;
}

hp_curve
hp_curve_make (const double errors[], size_t n)
{
  hp_curve curve = hp_curve_fixed (errors[n]);
  const int first = hp_level_of (errors[1]);
  if (first - curve.last > WIDEST_RISE)
    curve.last = (hp_level)(first - WIDEST_RISE);
  const size_t step = step_of (n);
  for (size_t i = 0, below = step; below < n; i++, below += step)
    {
      const int rise = hp_level_of (errors[n - below]) - curve.last;
      curve.rise[i]
          = (uint8_t)(rise <= 0 ? 0 : (rise + RISE_UNIT - 1) / RISE_UNIT);
    }
  return curve;
}

hp_curve
hp_curve_fixed (double error)
{
  hp_curve curve = { .last = hp_level_of (error) };
  memset (curve.rise, UNKNOWN, sizeof curve.rise);
  return curve;
}

/* In levels; negative if it is not known.  */
static int
rise_at (const hp_curve *curve, size_t n, size_t m)
{
  if (m == n)
    return 0;
  const size_t step = step_of (n),
               i = step == 1 ? n - m - 1 : (n - m - 1) / step;
  const int far = curve->rise[i], near = i == 0 ? 0 : curve->rise[i - 1];
  if (far == UNKNOWN)
    return -1;
  if (step == 1 || far - near > CLIFF * (int)step)
    return RISE_UNIT * far;
  return RISE_UNIT * near
         + RISE_UNIT * (far - near) * (int)(n - m - i * step) / (int)step;
}

double
hp_curve_error (const hp_curve *curve, size_t n, size_t m)
{
  const int rise = rise_at (curve, n, m);
  return rise < 0 ? INFINITY : hp_value_of ((hp_level)(curve->last + rise));
}

static size_t
last_third (size_t n)
{
  return (n + 3) / 3 < n ? (n + 3) / 3 : n - 1;
}

double
hp_curve_fall (const hp_curve *curve, size_t n)
{
  return adq_max (0, rise_at (curve, n, n - last_third (n)))
         / HP_LEVELS_PER_OCTAVE;
}

double
hp_curve_rate (const hp_curve *curve, size_t n)
{
  return hp_curve_fall (curve, n) / log2 (1.5);
}

size_t
hp_curve_order (const hp_curve *curve, size_t n, double target)
{
  const int room = hp_level_of (target) - curve->last;
  if (room < 0)
    {
      const double fall = HP_LEVELS_PER_OCTAVE * hp_curve_fall (curve, n);
      return fall == 0
                 ? NO_FORECAST
                 : n + 1
                       + (size_t)adq_min (
                           NO_FORECAST, -room * (double)last_third (n) / fall);
    }
  size_t m = n;
  for (int rise;
       m > 1 && (rise = rise_at (curve, n, m - 1)) >= 0 && rise <= room;)
    m--;
  return m;
}
