#include "profile.h"

#include "gsl_adq/base/numeric.h"
#include <float.h>
#include <gsl/gsl_math.h>

enum
{
  /* Samples across a front, to tell its kind.  */
  PROFILE_POINTS = 25,
  MOST_LOOKS = 4,
  MOST_SECANTS = 8,
  /* An edge is sought in steps of a quarter width, by sixth differences.  */
  STEPS_PER_WIDTH = 4,
  STENCIL = 7,
  EDGE_STEPS = 30,
  EDGE_HALVINGS = 3
};

/* Of the width of a smooth front: its centre's location error and tolerance.
   A step may end abruptly, so its edges must be the truer.  */
static constexpr double CENTRE_ERROR = 1e-4;
static constexpr double STEP_TOLERANCE = 0.02;
static constexpr double RIDGE_TOLERANCE = 0.3;

/* A ridge falls at least this fraction as steeply as it rises.  */
static constexpr double BOTH_SLOPES = 0.35;

/* A step this thin has room beside it to show the bulk of the function.  */
static constexpr double THIN_STEP = 3e-3;

/* The kind, place and width of what the samples show.  The width is NaN if
   they do not reach past it.  */
static hp_crossing
read_profile (const double t[], const double g[])
{
  const size_t last = PROFILE_POINTS - 2;
  double slope[PROFILE_POINTS - 1], least = g[0], most = g[0];
  size_t rise = 0, fall = 0;
  for (size_t i = 0; i <= last; i++)
    {
      slope[i] = (g[i + 1] - g[i]) / (t[1] - t[0]);
      least = adq_min (least, g[i + 1]);
      most = adq_max (most, g[i + 1]);
    }
  /* The bulk of the function has the slope that both ends share.  */
  const double bulk = slope[0] * slope[last] <= 0            ? 0
                      : fabs (slope[0]) < fabs (slope[last]) ? slope[0]
                                                             : slope[last];
  for (size_t i = 0; i <= last; i++)
    {
      rise = slope[i] > slope[rise] ? i : rise;
      fall = slope[i] < slope[fall] ? i : fall;
    }
  const double up = slope[rise] - bulk, down = bulk - slope[fall],
               steepest = adq_max (up, down);
  const bool is_ridge = adq_min (up, down) > BOTH_SLOPES * steepest;
  const size_t steep = up > down ? rise : fall,
               other = is_ridge ? rise + fall - steep : steep;
  double core = 0;
  for (size_t i = 0; i <= last; i++)
    core += fabs (slope[i] - bulk) * (t[1] - t[0]) / steepest;
  const bool is_whole
      = adq_smaller (steep, other) > 0 && adq_larger (steep, other) < last
        && adq_min (fabs (slope[0] - bulk), fabs (slope[last] - bulk))
               < steepest / 4
        && adq_max (fabs (slope[0] - bulk), fabs (slope[last] - bulk))
               < steepest * 0.9;
  return (hp_crossing){ !is_ridge     ? HP_STEP
                        : rise < fall ? HP_RIDGE
                                      : HP_TROUGH,
                        (t[steep] + t[other + 1]) / 2,
                        0,
                        0,
                        is_whole ? core / (is_ridge ? 2 : 1) : NAN,
                        0,
                        true,
                        HP_CONTINUOUS };
}

hp_crossing
hp_look_across (const hp_volume *v, const hp_ray *ray, hp_crossing rough)
{
  double reach = 8 * rough.width, at = rough.at;
  for (size_t look = 0; look < MOST_LOOKS; look++)
    {
      double t[PROFILE_POINTS], g[PROFILE_POINTS];
      const double from = adq_max (at - reach, -hp_room_on (v, ray, -1)),
                   to = adq_min (at + reach, hp_room_on (v, ray, 1)),
                   step = (to - from) / (PROFILE_POINTS - 1);
      if (!hp_sample_evenly (v, ray, PROFILE_POINTS, from, step, t, g)
          || adq_first_not_finite (g, PROFILE_POINTS) < PROFILE_POINTS)
        break;
      const hp_crossing seen = read_profile (t, g);
      if (seen.width >= 2 * step && seen.width < 12 * step)
        return seen;
      if (!(seen.width < 2 * step) && to - from < reach)
        break;
      reach = seen.width < 2 * step ? 3 * seen.width : 3 * reach;
      at = seen.at;
    }
  return HP_NO_CROSSING;
}

/* Sets *ODD and *EVEN to the first and second difference about AT.  */
static bool
differences (const hp_volume *v, const hp_ray *ray, double at, double step,
             double *odd, double *even)
{
  double t[3], g[3];
  if (at + step > hp_room_on (v, ray, 1) || step - at > hp_room_on (v, ray, -1)
      || !hp_sample_evenly (v, ray, 3, at - step, step, t, g))
    return false;
  *odd = g[2] - g[0];
  *even = g[0] - 2 * g[1] + g[2];
  return isfinite (*even);
}

/* How far C is from its centre, by how lopsided it is.  */
static double
off_centre (const hp_crossing *c, double step, double odd, double even)
{
  return c->profile == HP_STEP
             ? -c->width * c->width / (4 * step) * even / odd
             : (c->profile == HP_RIDGE ? -step : step) / 2 * odd
                   / adq_max (fabs (even), fabs (odd) / 2);
}

/* Any slope is centred everywhere, so a step must also be steeper than its
   sides.  */
static hp_crossing
confirm (const hp_volume *v, const hp_ray *ray, hp_crossing c, double step,
         double odd, double even)
{
  const double before = c.height;
  double near_odd, unused;
  if (c.profile == HP_STEP
      && !differences (v, ray, c.at, step / 2, &near_odd, &unused))
    return HP_NO_CROSSING;
  c.height = c.profile == HP_STEP
                 ? fabs (2 * near_odd - odd) * gsl_pow_3 (c.width / step) / 3
                 : fabs (even) * gsl_pow_2 (c.width / step) / 3;
  c.location_error = CENTRE_ERROR * c.width;
  c.tolerance
      = (c.profile == HP_STEP ? STEP_TOLERANCE : RIDGE_TOLERANCE) * c.width;
  return c.height
                 > adq_max (v->negligible, before / gsl_pow_2 (HP_MOST_CHANGE))
             ? c
             : HP_NO_CROSSING;
}

hp_crossing
hp_centre_on (const hp_volume *v, const hp_ray *ray, hp_crossing c)
{
  const double start
      = c.at,
      step
      = adq_min (c.width / 3, 0.7
                                  * adq_min (hp_room_on (v, ray, 1) - start,
                                             hp_room_on (v, ray, -1) + start));
  double odd, even, before = NAN, moved = NAN;
  for (size_t i = 0; i < MOST_SECANTS && step > c.width / 30
                     && differences (v, ray, c.at, step, &odd, &even);
       i++)
    {
      const double off = off_centre (&c, step, odd, even),
                   secant = (off - before) / moved;
      moved = adq_clamp (-off / (secant > 0.25 ? secant : 1), -c.width / 3,
                         c.width / 3);
      c.at += moved;
      before = off;
      if (!isfinite (off) || fabs (c.at - start) > c.width)
        break;
      if (fabs (moved) < (i > 0 ? 10 : 1) * CENTRE_ERROR * c.width)
        return confirm (v, ray, c, step, odd, even);
    }
  return HP_NO_CROSSING;
}

bool
hp_find_gradient (const hp_volume *v, const hp_ray *ray, const hp_crossing *c,
                  double gradient[])
{
  const size_t dim = v->dim, n = 2 * dim;
  const double step = c->width / 64;
  double w[ADQ_FRONT_DIM * 2 * ADQ_FRONT_DIM], g[2 * ADQ_FRONT_DIM];
  /* The bulk's gradient cancels between the flanks of a ridge, and between a
     thin step and its side.  */
  const bool is_step = c->profile == HP_STEP;
  const double aside[]
      = { is_step ? 0 : c->width / 8, is_step ? 4 * c->width : -c->width / 8 };
  memset (gradient, 0, dim * sizeof *gradient);
  for (size_t side = 0; side < (is_step && c->width > THIN_STEP ? 1 : 2);
       side++)
    {
      for (size_t k = 0; k < dim; k++)
        for (size_t i = 0; i < n; i++)
          w[k * n + i] = ray->from[k] + (c->at + aside[side]) * ray->way[k]
                         + (i / 2 != k ? 0
                            : i % 2    ? step
                                       : -step);
      for (size_t i = 0; i < dim * n; i++)
        if (!(w[i] > 0 && w[i] < 1))
          return false;
      if (!v->sample (v->context, n, w, g))
        return false;
      for (size_t k = 0; k < dim; k++)
        gradient[k] += (side == 0 ? 1 : -1) * (g[2 * k + 1] - g[2 * k]);
    }
  return adq_first_not_finite (gradient, dim) == dim;
}

static bool
is_quiet (const hp_volume *v, const double g[])
{
  static const double BINOMIAL[STENCIL] = { 1, -6, 15, -20, 15, -6, 1 };
  double sum = 0;
  for (size_t i = 0; i < STENCIL; i++)
    sum += BINOMIAL[i] * g[i];
  return fabs (sum)
         <= v->negligible + 4 * HP_RAY_ROUNDINGS * DBL_EPSILON * fabs (g[0]);
}

double
hp_find_edge (const hp_volume *v, const hp_ray *ray, double width, double side)
{
  double t[EDGE_STEPS + STENCIL], g[EDGE_STEPS + STENCIL];
  const double step = width / STEPS_PER_WIDTH;
  size_t quiet = 0, edge = STEPS_PER_WIDTH / 2;
  for (size_t have = edge; quiet < 2;
       quiet = is_quiet (v, g + edge++) ? quiet + 1 : 0)
    {
      const size_t more = edge + STENCIL - have;
      if (edge > EDGE_STEPS)
        return INFINITY;
      if ((double)(edge + STENCIL) * step > hp_room_on (v, ray, side)
          || !hp_sample_evenly (v, ray, more, side * (double)have * step,
                                side * step, t + have, g + have))
        return NAN;
      have += more;
    }
  double outside = (double)(edge - 2) * step, gap = step;
  for (size_t i = 0; i < EDGE_HALVINGS; i++)
    {
      gap /= 2;
      if (!hp_sample_evenly (v, ray, STENCIL, side * (outside - gap),
                             side * step, t, g))
        return NAN;
      outside -= is_quiet (v, g) ? gap : 0;
    }
  return outside - gap / 2;
}
