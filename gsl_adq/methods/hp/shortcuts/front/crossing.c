#include "crossing.h"

#include <gsl/gsl_math.h>

#include "gsl_adq/base/numeric.h"
#include "gsl_adq/line/zoom.h"
#include "profile.h"
#include <float.h>

enum
{
  /* Samples in a first look along a line.  */
  SCAN_POINTS = 25
};

/* Nearer its ends, a singular face would hide any front.  */
static constexpr double SCAN_INSET = 2e-3;

/* What still touches a face in so small a window belongs to it.  */
static constexpr double THINNEST_WEDGE = 1e-7;

/* A search stops when the bracket's width times the fourth difference is
   negligible.  The ends of lines see a kink's difference itself, with a weight
   of one over this.  */
static constexpr double KINK_MARGIN = 30;

/* Powers that part jumps from roots, roots from kinks, and kinks from smoother
   breaks.  */
static constexpr double JUMP_POWER = 0.25;
static constexpr double KINK_POWER = 0.75;
static constexpr double HIGHEST_KINK_POWER = 1.5;

/* Beside a plain jump, values vary by less than this fraction of it.  */
static constexpr double FLAT_SIDES = 0.05;

/* A leap shrinks the window by this factor at first, and then by its square.
   It is laid off centre, so that no sample is on the kink.  */
static constexpr double FIRST_LEAP = 1.0 / 64;
static constexpr double OFF_CENTRE = 0.47;

/* A kink's difference varies so much with its place between the samples.  */
static constexpr double KINK_SCATTER = 3;

/* A break is pinned this far within its location tolerance.  */
static constexpr double WITHIN_TOLERANCE = 1.0 / 64;

/* What the rounding of values and of points does to a difference.  */
static double
noise_of (const hp_volume *v, const adq_zoom *z)
{
  double least = INFINITY, most = -INFINITY;
  for (size_t i = 0; i < ADQ_ZOOM_SAMPLES; i += 2)
    {
      least = adq_min (least, z->g[i]);
      most = adq_max (most, z->g[i]);
    }
  return HP_RAY_ROUNDINGS * DBL_EPSILON * adq_max (most, -least)
         + HP_RAY_ROUNDINGS / 4 * v->resolution * (most - least)
               / (z->at[ADQ_ZOOM_SAMPLES - 1] - z->at[0]);
}

/* A pole has been hit, unless more than one sample is not finite.  */
static hp_crossing
at_fault (const hp_volume *v, const adq_zoom *z, size_t fault,
          double tolerance)
{
  const size_t rest = ADQ_ZOOM_SAMPLES - fault - 1;
  return adq_first_not_finite (z->g + fault + 1, rest) < rest
             ? HP_NO_CROSSING
             : (hp_crossing){ HP_SHARP,
                              z->at[fault],
                              v->resolution,
                              adq_max (tolerance, v->resolution),
                              0,
                              0,
                              false,
                              HP_POLE };
}

/* If the window holds a plain jump, halves the bracket at one sample a time,
   until it is within FINEST or shows more than two values.  Then lays a new
   window. */
static bool
bisect_jump (const hp_volume *v, const hp_ray *ray, double finest, adq_zoom *z)
{
  size_t step = 0;
  double all = 0;
  for (size_t i = 0; i + 2 < ADQ_ZOOM_SAMPLES; i += 2)
    {
      all += fabs (z->g[i + 2] - z->g[i]);
      step = fabs (z->g[i + 2] - z->g[i]) > fabs (z->g[step + 2] - z->g[step])
                 ? i
                 : step;
    }
  double at[] = { z->at[step], z->at[step + 2] },
         g[] = { z->g[step], z->g[step + 2] };
  const double height = fabs (g[1] - g[0]), first = z->at[0],
               last = z->at[ADQ_ZOOM_SAMPLES - 1];
  if (!(all - height < FLAT_SIDES * height) || at[1] - at[0] < 8 * finest)
    return false;
  while (at[1] - at[0] > finest)
    {
      const double middle = at[0] / 2 + at[1] / 2;
      double value;
      if (!hp_sample_ray (v, ray, 1, &middle, 1, &value))
        return false;
      const size_t side = fabs (value - g[1]) < fabs (value - g[0]);
      if (!(fabs (value - g[side]) < FLAT_SIDES * height))
        break;
      at[side] = middle;
      g[side] = value;
    }
  const double from = adq_max (first, 2 * at[0] - at[1]),
               to = adq_min (last, 2 * at[1] - at[0]);
  return hp_sample_evenly (v, ray, ADQ_ZOOM_SAMPLES, from,
                           (to - from) / (ADQ_ZOOM_SAMPLES - 1), z->at, z->g);
}

/* If the window holds a plain kink, where the lines through its sides meet; or
   NaN.  */
static double
meeting_point (const adq_zoom *z)
{
  const size_t last = ADQ_ZOOM_SAMPLES - 1;
  const double left
      = (z->g[1] - z->g[0]) / (z->at[1] - z->at[0]),
      right = (z->g[last] - z->g[last - 1]) / (z->at[last] - z->at[last - 1]),
      x = z->at[1]
          + (z->g[last - 1] - z->g[1] - right * (z->at[last - 1] - z->at[1]))
                / (left - right);
  return x > z->at[1] && x < z->at[last - 1] ? x : NAN;
}

/* Lays a window of that WIDTH round the kink's meeting point.  False, and Z is
   as it was, unless the kink is there: its DIFFERENCE falls as the window
   does.  */
static bool
leap_to_kink (const hp_volume *v, const hp_ray *ray, double width,
              double difference, adq_zoom *z)
{
  const double x = meeting_point (z),
               expected = difference * width
                          / (z->at[ADQ_ZOOM_SAMPLES - 1] - z->at[0]) / 2;
  adq_zoom next;
  if (isnan (x)
      || !hp_sample_evenly (v, ray, ADQ_ZOOM_SAMPLES, x - OFF_CENTRE * width,
                            width / (ADQ_ZOOM_SAMPLES - 1), next.at, next.g))
    return false;
  adq_zoom kept = next;
  const double found = adq_keep_roughest (&kept);
  if (!(found > expected / KINK_SCATTER && found < expected * KINK_SCATTER))
    return false;
  *z = next;
  return true;
}

/* The power of the window with which the difference falls: 0 at a jump, 1 at a
   kink.  */
static double
power_of (double difference, double window, const double first[2])
{
  return log (difference / first[0]) / log (window / first[1]);
}

/* How far off a surface may be, if this window shows that; or 0.  Samples will
   be moved away from a jump by as much, which the function itself must bear.
 */
static double
tolerance_of (const hp_volume *v, const adq_zoom *z, double difference,
              double power)
{
  const double window = z->at[ADQ_ZOOM_SAMPLES - 1] - z->at[0];
  if (power < JUMP_POWER && power > -JUMP_POWER)
    difference = adq_max (difference, fabs (z->g[0]));
  return window <= v->loosest && difference * window < v->negligible
                 && (power < KINK_POWER
                     || difference < KINK_MARGIN * v->negligible)
             ? window
             : 0;
}

/* The same for a kink whose difference is SLOPE times the window.  */
static double
tolerance_of_kink (const hp_volume *v, double slope)
{
  return adq_min (v->loosest, adq_min (sqrt (v->negligible / slope),
                                       KINK_MARGIN * v->negligible / slope))
         / M_SQRT2;
}

/* A smooth front comes back as a step, with only a guess at its width.  */
static hp_crossing
zoom_in (const hp_volume *v, const hp_ray *ray, double from, double to,
         bool finely)
{
  adq_zoom z;
  double before[2] = { 0, 0 }, first[2] = { 0, 0 }, tolerance = 0;
  double leap = FIRST_LEAP;
  bool is_bisected = false;
  from = adq_max (from, -hp_room_on (v, ray, -1));
  to = adq_min (to, hp_room_on (v, ray, 1));
  bool sampled
      = from < to
        && hp_sample_evenly (v, ray, ADQ_ZOOM_SAMPLES, from,
                             (to - from) / (ADQ_ZOOM_SAMPLES - 1), z.at, z.g);
  for (int level = 0; sampled && level < ADQ_MOST_LEVELS; level++)
    {
      const size_t fault = adq_first_not_finite (z.g, ADQ_ZOOM_SAMPLES);
      if (fault < ADQ_ZOOM_SAMPLES)
        return at_fault (v, &z, fault, tolerance);
      const double difference = adq_keep_roughest (&z),
                   window = z.at[ADQ_ZOOM_SAMPLES - 1] - z.at[0];
      const bool is_lost = difference <= noise_of (v, &z);
      if (level == 0)
        {
          first[0] = difference;
          first[1] = window;
        }
      if (level >= 2 && ADQ_SMOOTH_ZOOM * difference <= before[1])
        return (hp_crossing){ .profile = HP_STEP,
                              .at = z.at[ADQ_WINDOW - 1],
                              .width = window };
      if ((level < 2 && is_lost)
          || (window < THINNEST_WEDGE
              && (z.at[0] == -hp_room_on (v, ray, -1)
                  || z.at[ADQ_ZOOM_SAMPLES - 1]
                         >= hp_room_on (v, ray, 1) - v->resolution)))
        return HP_NO_CROSSING;
      const double power = power_of (difference, window, first);
      if (tolerance == 0 && level >= 2)
        tolerance = tolerance_of (v, &z, difference, power);
      if (is_lost || (!finely && window < WITHIN_TOLERANCE * tolerance)
          || !adq_halve_steps (&z))
        return (hp_crossing){ HP_SHARP,
                              adq_sharpest (&z),
                              adq_max (window / 4, v->resolution),
                              adq_max (tolerance, window),
                              0,
                              0,
                              false,
                              power >= JUMP_POWER ? HP_CONTINUOUS
                              : is_bisected       ? HP_JUMP
                                                  : HP_POLE };
      before[1] = before[0];
      before[0] = difference;
      const double needed = adq_min (
          v->loosest, v->negligible / adq_max (difference, fabs (z.g[0])));
      if (level > 0 && !is_bisected
          && bisect_jump (v, ray,
                          adq_max (4 * v->resolution,
                                   finely ? 0 : WITHIN_TOLERANCE * needed / 4),
                          &z))
        {
          tolerance = z.at[ADQ_ZOOM_SAMPLES - 1] - z.at[0] < needed
                          ? needed
                          : tolerance;
          is_bisected = true;
        }
      else
        sampled = hp_sample_ray (v, ray, ADQ_WINDOW - 1, z.at + 1, 2, z.g + 1);
      if (!sampled || level < 2 || power < KINK_POWER
          || power > HIGHEST_KINK_POWER || leap > FIRST_LEAP)
        continue;
      const double own_tolerance = tolerance_of_kink (v, difference / window),
                   finest = adq_max (
                       adq_max (16 * v->resolution,
                                16 * noise_of (v, &z) / difference * window),
                       finely ? 0 : WITHIN_TOLERANCE * own_tolerance),
                   width = adq_max (finest, leap * window);
      if (width > FIRST_LEAP * 8 * window)
        continue;
      if (leap_to_kink (v, ray, width, difference, &z))
        {
          tolerance = tolerance == 0 && width < own_tolerance
                          ? adq_min (own_tolerance, window)
                          : tolerance;
          before[0] = before[1] = 0;
          leap *= leap;
        }
      else
        leap = sqrt (leap);
    }
  return HP_NO_CROSSING;
}

static hp_crossing
find_between (const hp_volume *v, const hp_ray *ray, double from, double to)
{
  hp_crossing c = zoom_in (v, ray, from, to, true);
  if (c.profile == HP_STEP && v->planes_only)
    return HP_NO_CROSSING;
  if (c.profile == HP_STEP)
    c = hp_look_across (v, ray, c);
  return c.profile >= HP_STEP ? hp_centre_on (v, ray, c) : c;
}

hp_crossing
hp_find_crossing (const hp_volume *v, const hp_ray *ray, double from,
                  double to)
{
  double t[SCAN_POINTS], g[SCAN_POINTS], difference[SCAN_POINTS], roughest = 0;
  const bool at_end[] = { from < SCAN_INSET, to > 1 - SCAN_INSET };
  const size_t last = SCAN_POINTS - ADQ_WINDOW;
  size_t best = SCAN_POINTS;
  from = adq_max (from, SCAN_INSET);
  const double step
      = (adq_min (to, 1 - SCAN_INSET) - from) / (SCAN_POINTS - 1);
  if (!hp_sample_evenly (v, ray, SCAN_POINTS, from, step, t, g))
    return HP_NO_CROSSING;
  for (size_t i = 0; i <= last; i++)
    difference[i] = adq_fourth_difference (t + i, g + i);
  /* What only grows towards an end belongs to that face.  */
  size_t low = 0, high = last;
  while (at_end[0] && low < high && difference[low] > difference[low + 1]
         && difference[low + 1] > 0)
    low++;
  while (at_end[1] && low < high && difference[high] > difference[high - 1]
         && difference[high - 1] > 0)
    high--;
  for (size_t i = low < ADQ_WINDOW ? 0 : low + 1;
       i < (last - high < ADQ_WINDOW ? last + 1 : high); i++)
    {
      best = difference[i] > roughest ? i : best;
      roughest = adq_max (roughest, difference[i]);
    }
  return best == SCAN_POINTS
             ? HP_NO_CROSSING
             : find_between (v, ray, t[best] - step / 3,
                             t[best + ADQ_WINDOW - 1] + step / 3);
}

hp_crossing
hp_find_wedge (const hp_volume *v, const hp_ray *ray, double end)
{
  const hp_crossing c
      = zoom_in (v, ray, end - 4 * SCAN_INSET, end + 4 * SCAN_INSET, true);
  return c.profile == HP_SHARP ? c : HP_NO_CROSSING;
}

hp_crossing
hp_cross_again (const hp_volume *v, const hp_ray *ray, const hp_crossing *like,
                double reach, bool finely)
{
  hp_crossing c = *like;
  c.at = 0;
  c.is_measured = false;
  if (like->profile == HP_SHARP)
    {
      reach = adq_max (reach, 16 * like->tolerance);
      c = zoom_in (v, ray, -reach, reach, finely);
    }
  else
    c = reach < like->width / 2 ? hp_centre_on (v, ray, c)
        : reach > 4 * like->width
            ? find_between (v, ray, -reach, reach)
            : hp_centre_on (v, ray,
                            hp_look_across (
                                v, ray,
                                (hp_crossing){
                                    .width = (reach + 2 * like->width) / 8 }));
  return c.profile == like->profile && c.width <= HP_MOST_CHANGE * like->width
                 && like->width <= HP_MOST_CHANGE * c.width
             ? c
             : HP_NO_CROSSING;
}
