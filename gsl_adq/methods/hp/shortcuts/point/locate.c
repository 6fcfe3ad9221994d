/* Each axis in turn is sampled at seven points round the best guess, which
   moves to where the second difference stands out.  Then the step shrinks.  At
   a singular point the outlier fades slowly with the step, or grows.  */

#include "locate.h"

#include <string.h>

enum
{
  STENCIL = 7,
  BENDS = STENCIL - 2,
  MOST_LEVELS = 60,
  /* Steps from the point to the square round it.  */
  SQUARE_REACH = 8,
  SQUARE_SIDE = 2 * SQUARE_REACH + 5,
  /* A peak that is still sharp after so many is as good as a point.  */
  SHARP_LEVELS = 4,
  /* A small body fits within the first square, so an outlier that stays level,
     as a jump's does, is tested again.  */
  CLOSE_LEVEL = 6
};

/* The five bends then still cover the old step on either side.  Once the point
   is known to be one, the guesses are good enough for more.  */
static constexpr double SHRINK = 2.5;
static constexpr double SURE_SHRINK = 3.5;

/* Over two levels the outlier of a smooth function falls 240-fold or more, and
   that of a cone sixfold.  */
static constexpr double SMOOTH_FALL = 50;

/* The outlier is this fraction of its largest while the step is about a
   width.  */
static constexpr double STILL_SHARP = 0.2;

/* That of a jump changes by less than this.  */
static constexpr double LEVEL_RATIO = 2.5;

/* No integrable singularity grows this much in a round.  */
static constexpr double CLIMBING = 1e3;

/* An axis whose outlier is this far below the rest runs along the feature.  */
static constexpr double ALONG_FEATURE = 1e-3;

/* A point leaves less than this fraction of its outlier on a square round it.
   A front or a kink crosses the square undiminished.  */
static constexpr double ON_THE_SQUARE = 0.1;

/* The outlier times the volume of a step, over the error that a misplaced apex
   leaves.  */
static constexpr double APEX_MARGIN = 0.02;

/* Near a front the search goes this much further, until it would resolve a
   ridge.  */
static constexpr double RIDGE_MARGIN = 1e-8;

typedef struct
{
  const adq_function *f;
  double *u, step[GSL_ADQ_MAX_DIM];
  double shortening[GSL_ADQ_MAX_DIM]; /* of a step, to fit in a thin cell */
  double outlier[GSL_ADQ_MAX_DIM], largest;
  bool exact; /* a sample was not finite: that is the point */
  bool drifting;
} search;

static double
median (const double x[BENDS])
{
  const double low = adq_max (adq_min (x[0], x[1]), adq_min (x[3], x[4]));
  const double high = adq_min (adq_max (x[0], x[1]), adq_max (x[3], x[4]));
  return adq_clamp (x[2], adq_min (low, high), adq_max (low, high));
}

/* Moves U[AXIS] to the outlier on the line through U.  The median takes out
   the curvature of a smooth background.  */
static bool
scan (search *s, double u[], size_t axis)
{
  const adq_span *span = &s->f->span[axis];
  const double step = s->step[axis], inset = step / 8;
  const double wanted = u[axis] - step * (STENCIL - 1) / 2;
  const double first = adq_clamp (wanted, span->lo + inset,
                                  span->hi - inset - step * (STENCIL - 1));
  double x[STENCIL], bend[BENDS];
  for (size_t i = 0; i < STENCIL; i++)
    x[i] = first + step * (double)i;
  const adq_along along = { u, axis, STENCIL, x, nullptr };
  const double *g = adq_values (s->f, &along);
  if (g == nullptr)
    return false;
  const size_t fault = adq_first_not_finite (g, STENCIL);
  if (fault < STENCIL)
    {
      s->exact = true;
      u[axis] = x[fault];
      return true;
    }
  for (size_t i = 0; i < BENDS; i++)
    bend[i] = g[i] - 2 * g[i + 1] + g[i + 2];
  const double usual = median (bend);
  size_t best = BENDS / 2;
  for (size_t i = 0; i < BENDS; i++)
    if (fabs (bend[i] - usual) > fabs (bend[best] - usual))
      best = i;
  s->outlier[axis] = fabs (bend[best] - usual);
  u[axis] = x[best + 1];
  if (best > 0 && best < BENDS - 1)
    {
      /* Between samples, the parabola through the bends is a fair guess.  */
      const double curvature
          = 2 * bend[best] - bend[best - 1] - bend[best + 1];
      if (curvature != 0)
        u[axis] += step
                   * adq_clamp ((bend[best + 1] - bend[best - 1])
                                    / (2 * curvature),
                                -0.5, 0.5);
    }
  else if (best == 0 ? first > span->lo + inset
                     : x[STENCIL - 1] < span->hi - 2 * inset)
    s->drifting = true;
  else
    {
      /* Values that steepen all the way to a face have their point nearer to
         it.  */
      const size_t end = best == 0 ? 0 : STENCIL - 1;
      const double last = g[end] - g[best + 1],
                   before = g[best + 1] - g[best == 0 ? 2 : STENCIL - 3];
      if (last * before > 0 && fabs (last) > fabs (before))
        u[axis] = x[end];
    }
  return true;
}

/* The first step is the gap between nodes, and the same length on each axis.
   Returns the volume that multiplies the steps of AXES.  */
static double
first_steps (search *s, const double length[], adq_set axes)
{
  const adq_span *span = s->f->span;
  double step = 0, volume = 1;
  for (size_t k = 0; k < s->f->dim; k++)
    if (adq_has (axes, k))
      step = adq_max (step,
                      length[k] * (span[k].hi - span[k].lo) / span[k].order);
  for (size_t k = 0; k < s->f->dim; k++)
    {
      s->step[k] = adq_min (step / length[k],
                            (span[k].hi - span[k].lo) / (STENCIL + 1));
      s->shortening[k] = s->step[k] * length[k] / step;
      volume *= adq_has (axes, k) ? 1 : adq_span_width (&span[k]);
    }
  return volume;
}

/* The largest fourth difference on the side of the square that runs along
   AXIS, STEPS away on axis ACROSS.  */
static double
roughness_beside (const search *s, size_t axis, size_t across, double steps)
{
  const adq_span *span = s->f->span;
  double through[GSL_ADQ_MAX_DIM], x[SQUARE_SIDE], roughest = 0;
  size_t count = 0;
  memcpy (through, s->u, s->f->dim * sizeof *through);
  through[across] += steps * s->step[across];
  if (!(through[across] > span[across].lo
        && through[across] < span[across].hi))
    return 0;
  for (int i = -SQUARE_SIDE / 2; i <= SQUARE_SIDE / 2; i++)
    {
      x[count] = s->u[axis] + i * s->step[axis];
      count += x[count] > span[axis].lo + s->step[axis] / 16
               && x[count] < span[axis].hi - s->step[axis] / 16;
    }
  const adq_along along = { through, axis, count, x, nullptr };
  const double *g = adq_values (s->f, &along);
  if (g == nullptr || adq_first_not_finite (g, count) < count)
    return INFINITY;
  for (size_t i = 4; i < count; i++)
    roughest
        = adq_max (roughest, fabs (g[i] + g[i - 4] - 4 * (g[i - 1] + g[i - 3])
                                   + 6 * g[i - 2]));
  return roughest;
}

/* The axis may have been scanned before the others had found the feature.  */
static bool
runs_along (search *s, size_t axis)
{
  const double faint
      = ALONG_FEATURE * s->largest * gsl_pow_4 (s->shortening[axis]);
  return s->outlier[axis] < faint && scan (s, s->u, axis)
         && s->outlier[axis] < faint;
}

/* Drops the axes along which nothing happens, and rejects a sheet.  */
static bool
is_isolated (search *s, adq_set *axes, double *volume)
{
  const size_t dim = s->f->dim;
  const double largest = s->largest;
  size_t pair[2] = { dim, dim }; /* the two sharpest axes */
  for (size_t k = 0; k < dim; k++)
    if (adq_has (*axes, k) && runs_along (s, k))
      {
        *axes &= ~adq_only (k);
        *volume *= adq_span_width (&s->f->span[k]);
      }
    else if (adq_has (*axes, k) && pair[0] == dim && s->outlier[k] == largest)
      pair[0] = k;
    else if (adq_has (*axes, k)
             && (pair[1] == dim || s->outlier[k] > s->outlier[pair[1]]))
      pair[1] = k;
  bool isolated = pair[0] < dim && pair[1] < dim;
  for (size_t side = 0; side < 4 && isolated; side++)
    isolated = roughness_beside (s, pair[side % 2], pair[1 - side % 2],
                                 side < 2 ? SQUARE_REACH : -SQUARE_REACH)
               < ON_THE_SQUARE * largest;
  return isolated;
}

/* Puts a point within a few steps of a face on it.  */
static void
snap (const search *s, adq_set axes)
{
  for (size_t k = 0; k < s->f->dim && !s->exact; k++)
    for (adq_side side = ADQ_LOW; side <= ADQ_HIGH; side++)
      {
        const double end = adq_span_end (&s->f->span[k], side);
        if (adq_has (axes, k) && fabs (s->u[k] - end) < 2 * s->step[k])
          s->u[k] = end;
      }
}

bool
hp_locate_point (const adq_function *f, const hp_point_scales *scales,
                 double u[], adq_set *axes)
{
  search s = { .f = f, .u = u };
  double volume = first_steps (&s, scales->length, *axes),
         before[2] = { 0, 0 }, top = 0, centre[GSL_ADQ_MAX_DIM];
  const double negligible
      = (scales->near_front ? RIDGE_MARGIN : APEX_MARGIN) * scales->negligible;
  bool repeated = false;
  memcpy (centre, u, f->dim * sizeof *u);
  for (int level = 0, round = 0; round < MOST_LEVELS; round++)
    {
      double largest = 0, mass = 1;
      bool resolvable = true;
      s.drifting = false;
      for (size_t k = 0; k < f->dim && !s.exact; k++)
        if (adq_has (*axes, k))
          {
            if (!scan (&s, u, k))
              return false;
            largest = adq_max (largest, s.outlier[k]);
            mass *= s.step[k];
            resolvable &= s.step[k] > 16 * f->resolution[k]
                                          * adq_span_width (&f->span[k]);
          }
      if (s.exact)
        return true;
      s.largest = largest;
      /* On the far slope of a peak, each round climbs by a large factor.  */
      const bool climbing = round > 0 && largest > CLIMBING * top;
      top = adq_max (top, largest);
      if (climbing)
        continue;
      /* Once the steps are well inside a smooth peak, the guess wanders.  */
      if (largest >= STILL_SHARP * top)
        memcpy (centre, u, f->dim * sizeof *u);
      if (largest == 0 || (level >= 2 && SMOOTH_FALL * largest < before[1]))
        {
          memcpy (u, centre, f->dim * sizeof *u);
          /* Near a front, what turns out smooth is more likely a ridge.  */
          const bool found = level > SHARP_LEVELS && !scales->near_front;
          snap (&s, *axes);
          return found;
        }
      /* One more round at this step lets a guess that was off catch up.  */
      repeated = s.drifting && !repeated;
      if (repeated)
        continue;
      if ((level == SHARP_LEVELS - 1
           || (level == CLOSE_LEVEL && largest < LEVEL_RATIO * before[1]
               && before[1] < LEVEL_RATIO * largest))
          && !is_isolated (&s, axes, &volume))
        return false;
      if (level >= SHARP_LEVELS - 1
          && (!resolvable || largest * mass * volume < negligible))
        break;
      before[1] = before[0];
      before[0] = largest;
      for (size_t k = 0; k < f->dim; k++)
        s.step[k] /= level < SHARP_LEVELS ? SHRINK : SURE_SHRINK;
      level++;
    }
  snap (&s, *axes);
  return true;
}
