#include "standoff.h"

#include "noise.h"
#include <float.h>

/* Rounding explains this many times its own size.  */
static constexpr double ROUNDING_MARGIN = 8;

/* The walk to an end takes steps of this ratio, and looks at a window this
   fraction of the distance wide; on a power, that leaves less than the
   faintest noise that counts.  It goes at least as near as a line's own end
   point.  */
static constexpr double WALK_RATIO = 32;
static constexpr double WALK_WINDOW = 1.0 / 64;
static constexpr double FAINTEST = 1e-10;
static constexpr double WALK_REACH = 0x1p-42;

/* Noise from cancellation grows within these bounds in a step, and ends in
   values that are smooth but meaningless soon after it reaches this
   fraction.  */
static constexpr double GROWTH = 4;
static constexpr double FASTEST_GROWTH = 1e6;
static constexpr double LOUDEST = 1e-2;

/* An estimate makes up to this much of the noise at a rung.  */
static constexpr double RUNG_MARGIN = 100;

enum
{
  MOST_STEPS = 16,
  FADING_STEPS = 3
};

double
adq_noise_near (const adq_track *track, adq_side side, double s, double window,
                double *size)
{
  enum
  {
    COUNT = ADQ_NOISE_SAMPLES
  };
  const adq_span *span = &track->f.span[track->axis];
  double x[COUNT], stretch[COUNT];
  for (size_t i = 0; i < COUNT; i++)
    x[i] = adq_span_point (span, side, s + window * adq_noise_places[i],
                           &stretch[i]);
  const adq_along along = { track->through, track->axis, COUNT, x, stretch };
  const double *g = adq_values (&track->f, &along);
  *size = 0;
  if (g == nullptr || x[COUNT - 1] == x[0])
    return 0;
  if (adq_first_not_finite (g, COUNT) < COUNT)
    return INFINITY;
  *size = adq_max (fabs (g[0]), fabs (g[COUNT - 1]));
  const double end = adq_rounding_at (&track->f, track->axis, span, side),
               rounding = DBL_EPSILON * *size + DBL_MIN
                          + fabs (g[COUNT - 1] - g[0])
                                * (DBL_EPSILON * fabs (x[0])
                                   + (isfinite (end) ? end : 0))
                                / fabs (x[COUNT - 1] - x[0]),
               noise = adq_noise_in (g);
  return noise > ROUNDING_MARGIN * rounding ? noise : 0;
}

/* A jump among the samples looks like noise, but not in two places.  */
static double
relative_noise (const adq_track *track, adq_side side, double s, double *size)
{
  double noise = adq_noise_near (track, side, s, WALK_WINDOW * s, size);
  if (isfinite (noise) && noise > FAINTEST * *size)
    noise = adq_min (
        noise, adq_noise_near (track, side, 0.7 * s, WALK_WINDOW * s, size));
  return noise > FAINTEST * *size ? noise / *size : 0;
}

/* Whether the NOISE at S is less further on, and so has its source elsewhere.
   A loud staircase may have no step in the first windows.  */
static bool
fades (const adq_track *track, adq_side side, double s, double noise)
{
  double size, further = 0;
  for (size_t step = 0;
       step < FADING_STEPS && further == 0 && isfinite (noise); step++)
    further = relative_noise (track, side, s /= WALK_RATIO, &size);
  return further > 0 && further < noise / GROWTH;
}

double
adq_find_standoff (const adq_track *track, adq_side side, double negligible)
{
  const adq_span *span = &track->f.span[track->axis];
  const double end = adq_span_end (span, side),
               rounding = adq_rounding_at (&track->f, track->axis, span, side);
  double s = 1 / WALK_RATIO, before = INFINITY, size, stretch;
  bool grows = false;
  for (size_t step = 0; step < MOST_STEPS; step++)
    {
      const double next = s / WALK_RATIO;
      if (WALK_WINDOW
              * fabs (adq_span_point (span, side, next, &stretch) - end)
          < ROUNDING_MARGIN * rounding)
        break;
      const double noise = relative_noise (track, side, next, &size);
      const bool ceases = grows && noise < before / GROWTH;
      grows |= noise > GROWTH * before || isinf (noise)
               || (step == 0 && noise > 0
                   && noise > GROWTH
                                  * relative_noise (track, side, s, &stretch));
      if (ceases
          || (grows
              && !(noise < LOUDEST
                   && RUNG_MARGIN * noise * size * next < negligible)))
        {
          grows
              = (!ceases || (noise == 0 && before > LOUDEST / FASTEST_GROWTH))
                && !fades (track, side, next, ceases ? before : noise);
          if (grows)
            break;
        }
      s = next;
      before = noise;
      if (s < WALK_REACH && RUNG_MARGIN * size * s < negligible)
        break;
    }
  return grows ? fabs (adq_span_point (span, side, s, &stretch) - end) : 0;
}
