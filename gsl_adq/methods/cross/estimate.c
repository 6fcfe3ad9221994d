#include "estimate.h"

#include <float.h>

enum
{
  FIRST_CHECK = 512,
  /* A success rests on this fraction of the other samples, at least.  */
  CHECK_FRACTION = 16,
  /* And on so many for an event, if the cap allows.  No line leads to a part
     of it that the train has missed, so only chance can.  */
  EVENT_CHECK = 1 << 15,
  /* A long check is audited whenever it has grown by this factor.  */
  AUDIT_GROWTH = 4
};

/* Even points are this fraction of the mixture, with a train and without.  So
   are those from the blind bumps.  */
static constexpr double EVEN_SHARE = 0.08;
static constexpr double LAST_EVEN_SHARE = 0.02;
static constexpr double BLIND_SHARE = 0.125;
static constexpr double LAST_BLIND_SHARE = 0.04;

/* So many multiplications in a train take as long as a costly sample.  */
static constexpr double SAMPLE_WORK = 8000;

/* An audit finds only some of what a check has missed, so it looks at this
   fraction of the tolerance.  */
static constexpr double MARGIN = 0.125;

/* While a few points carry the sum, its error says little, and any region with
   this fraction of it matters.  */
static constexpr double ROUGH_FRACTION = 0.05;

/* Only so many points are spent on averaging round-off.  */
static constexpr double MOST_AVERAGED = 1e5;

bool
cross_uses_train (const cross_solver *s)
{
  const cross_check *c = &s->check;
  return c->train != nullptr
         && cross_check_result (c, true).error
                    * sqrt (1
                            + cross_value_cost (c->train, &s->axes)
                                  / SAMPLE_WORK)
                < cross_check_result (c, false).error;
}

cross_result
cross_take_result (cross_solver *s)
{
  cross_result r = cross_check_result (&s->check, cross_uses_train (s));
  r.error = hypot (r.error, s->hidden) + s->lost * cross_magnitude (&s->check);
  /* The survey has met the function, and this check has not.  */
  if (!s->check.is_survey && s->check.plain.absolute == 0)
    r.error = INFINITY;
  if (r.error < 2 * s->best.error || s->check.points > s->best_points
      || fabs (r.value - s->best.value) > r.error + s->best.error)
    {
      s->best = r;
      s->best_points = s->check.points;
    }
  adq_job_report (s->probe.job, 0,
                  r.error == 0 ? 0 : r.error / cross_tolerance (s, r.value));
  return r;
}

bool
cross_has_new_peaks (const cross_solver *s)
{
  return CROSS_FIRST_PEAK + s->peaks.count > s->axes.parts;
}

void
cross_audit_result (cross_solver *s, cross_result r)
{
  cross_probe *p = &s->probe;
  const size_t summits = s->peaks.summits;
  cross_record_witnesses (&s->check, p);
  if (s->peaks.normals > 0)
    cross_climb_traces (p, INFINITY, MARGIN * cross_tolerance (s, r.value),
                        &s->peaks);
  const cross_claim claim
      = { p, &s->axes, cross_uses_train (s) ? &s->train : nullptr,
          (double)s->check.points,
          adq_max (MARGIN * cross_tolerance (s, r.value),
                   cross_is_concentrated (&s->check)
                       ? adq_min (r.error,
                                  ROUGH_FRACTION * cross_magnitude (&s->check))
                       : r.error) };
  s->hidden = s->peaks.summits > summits
                  ? INFINITY
                  : cross_audit (&claim, &s->peaks, &s->scores);
  s->audited = s->check.points;
  s->best.error = hypot (s->best.error, s->hidden);
}

void
cross_mix_in_peaks (cross_solver *s, bool with_train)
{
  cross_axes *axes = &s->axes;
  for (; cross_has_new_peaks (s); axes->parts++)
    axes->bump[axes->parts - CROSS_FIRST_BLIND]
        = s->peaks.peak[axes->parts - CROSS_FIRST_PEAK].bump;
  cross_set_shares (axes, with_train ? EVEN_SHARE : LAST_EVEN_SHARE,
                    with_train ? BLIND_SHARE : LAST_BLIND_SHARE);
}

bool
cross_start_check (cross_solver *s, const cross_train *train)
{
  cross_record_witnesses (&s->check, &s->probe);
  s->hidden = 0;
  s->audited = 0;
  return !cross_is_over (&s->probe)
         && cross_check_start (&s->check, &s->probe, &s->axes, train,
                               &s->peaks);
}

double
cross_forecast (const cross_solver *s, cross_result r)
{
  const double room = cross_tolerance (s, r.value);
  return (double)s->check.points * gsl_pow_2 (r.error / room);
}

bool
cross_is_round_off (const cross_solver *s, cross_result r)
{
  return r.error < CROSS_ROUNDINGS * DBL_EPSILON * s->magnitude
         && cross_forecast (s, r) > MOST_AVERAGED;
}

static size_t
least_points (const cross_solver *s)
{
  const cross_probe *p = &s->probe;
  const size_t for_event
      = adq_smaller (EVENT_CHECK / p->job->all_elements,
                     (p->taken + cross_points_left (p)) / CHECK_FRACTION);
  return adq_larger (
      adq_larger (CROSS_LEAST_CHECK, s->is_event ? for_event : 0),
      p->taken / CHECK_FRACTION);
}

bool
cross_check_within (cross_solver *s, double budget, double effort)
{
  cross_probe *p = &s->probe;
  cross_check *c = &s->check;
  const size_t least = least_points (s);
  for (size_t points = adq_larger (FIRST_CHECK, c->points);;)
    {
      cross_check_extend (c, p, &s->axes, points);
      if (c->points == 0 || !c->is_finite)
        return false;
      cross_result r = cross_take_result (s);
      s->magnitude = adq_max (cross_magnitude (c), fabs (r.value));
      const bool is_enough = c->points >= least && !cross_is_concentrated (c);
      if (c->points > s->audited && !cross_is_over (p)
          && (r.error <= cross_tolerance (s, r.value)
                  ? is_enough
                  : c->points
                        >= AUDIT_GROWTH
                               * adq_larger (s->audited, CROSS_LEAST_CHECK)))
        {
          cross_audit_result (s, r);
          r = cross_take_result (s);
        }
      if (cross_is_over (p) || cross_has_new_peaks (s))
        return false;
      if (is_enough && r.error <= cross_tolerance (s, r.value))
        {
          s->best = r;
          return true;
        }
      if (cross_is_round_off (s, r) || points > SIZE_MAX / 4
          || ((double)points >= effort
              && (!(cross_forecast (s, r) <= budget)
                  || (double)points > adq_max (budget, (double)least))))
        return false;
      if (c->points >= least && !cross_uses_train (s))
        c->train = nullptr;
      /* Whole powers of two make the best nets, but not by a factor of two. */
      size_t power = FIRST_CHECK;
      while (2 * power <= points)
        power *= 2;
      points = points >= least && cross_forecast (s, r) < 2 * (double)power
                   ? points + power / 4
                   : 2 * power;
    }
}
