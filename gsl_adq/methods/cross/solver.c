/* In each round the axes are refined, a train is built, and it is checked. The
   check goes on to the tolerance once that is cheaper than another round.  */

#include "solver.h"

#include "build.h"
#include "estimate.h"
#include "frames.h"
#include "survey.h"
#include <float.h>

enum
{
  FIRST_ORDER = 3,
  MOST_ROUNDS = 24
};

/* Learning where a rare function lies cuts the error by about this factor,
   which a train must beat.  On any function it must beat the second, since two
   short checks may differ so much by chance.  */
static constexpr double LEARNING_GAIN = 4;
static constexpr double LEAST_GAIN = 1.5;

/* A bond first may leave this many tolerances; and this fraction of that after
   a round that fell short with ranks to spare.  */
static constexpr double FIRST_SLACK = 1;
static constexpr double TIGHTENING = 0.1;

/* A round has failed if it leaves this fraction of the error, at equal points.
   The next must then be this many times cheaper than the check.  */
static constexpr double POOR_GAIN = 0.7;
static constexpr double DISTRUST = 4;

/* Or only this many, if its error lies in a few points, which will guide the
   next.  */
static constexpr double LENIENCE = 1.5;

/* Without a train, densities are learnt with up to this fraction of the
   points.  */
static constexpr double LEARNING_FRACTION = 0.03;

/* A forecast is given up on at this many times the points that are left, or at
   this many multiplications, which take minutes.  */
static constexpr double HOPELESS = 30;
static constexpr double MOST_WORK = 1e12;

/* Even then this fraction of the cap is spent, so that the error is within
   about a factor of four of what a looser tolerance could have had.  */
static constexpr double LEAST_EFFORT = 1.0 / 16;

static double
points_left (const cross_solver *s)
{
  return (double)cross_points_left (&s->probe);
}

static double
least_effort (const cross_solver *s)
{
  return LEAST_EFFORT * (points_left (s) + (double)s->probe.taken);
}

/* Nodes now cost no samples, so a plain axis gets many.  */
static void
lay_fine_densities (cross_solver *s)
{
  cross_axes *axes = &s->axes;
  for (size_t k = 0; k < axes->dim; k++)
    {
      cross_axis *axis = &axes->axis[k];
      double heights[ADQ_TOP_ORDER], start = 0;
      const adq_gauss *gauss = &adq_tables[ADQ_TOP_ORDER].gauss;
      if (axis->panels > 1)
        continue;
      for (size_t i = 0, node = 0; i < ADQ_TOP_ORDER;
           start += gauss->weights[i++])
        {
          while (node + 1 < axis->nodes && axis->start[node + 1] <= start)
            node++;
          heights[i] = sqrt (cross_chance (axis, CROSS_LEARNT, node)
                             / axis->weight[node]);
        }
      adq_span_set_order (&axis->panel[0], ADQ_TOP_ORDER);
      cross_lay_axis (axis, &s->probe.whole[k]);
      cross_set_density (axis, heights);
    }
}

/* Starts a check without the train, after shorter ones that teach the mixture.
 */
static bool
learn_and_start (cross_solver *s, double needed)
{
  cross_check *c = &s->check;
  const double most = points_left (s);
  if (LEARNING_FRACTION * adq_min (needed, most) > 4 * CROSS_LEAST_CHECK)
    lay_fine_densities (s);
  if (s->peaks.count == 0 && cross_is_rare (c))
    cross_add_plain_peak (&s->probe, &c->highest, &s->peaks);
  cross_mix_in_peaks (s, false);
  for (size_t points = CROSS_LEAST_CHECK;; points *= 2)
    {
      if (!cross_start_check (s, nullptr))
        return false;
      c->is_lesson = true;
      cross_check_extend (c, &s->probe, &s->axes, points);
      c->is_lesson = false;
      needed = cross_forecast (s, cross_check_result (c, false));
      if (cross_is_over (&s->probe) || !c->is_finite
          || !((double)points < LEARNING_FRACTION * adq_min (needed, most)))
        return true;
      cross_learn_densities (c, &s->axes);
    }
}

/* Whether the train does better than a mixture that has learnt would.  */
static bool
train_pays (const cross_solver *s)
{
  const cross_check *c = &s->check;
  return cross_uses_train (s)
         && (cross_is_rare (c) ? LEARNING_GAIN : LEAST_GAIN)
                    * cross_check_result (c, true).error
                < cross_check_result (c, false).error;
}

/* With no more rounds to come.  It starts again for each new peak.  */
static bool
finish_by_check (cross_solver *s)
{
  const bool with_train = train_pays (s);
  const double affordable
      = with_train ? MOST_WORK / cross_value_cost (&s->train, &s->axes)
                   : INFINITY,
      most = adq_min (HOPELESS * points_left (s), affordable),
      effort = s->lost * s->magnitude > s->best.error / 2
                   ? 0
                   : adq_min (least_effort (s), affordable);
  do
    {
      if (!with_train)
        {
          if (!learn_and_start (s, cross_forecast (s, cross_check_result (
                                                          &s->check, false))))
            return false;
        }
      else if (cross_has_new_peaks (s))
        {
          cross_mix_in_peaks (s, true);
          if (!cross_start_check (s, &s->train))
            return false;
        }
      if (cross_check_within (s, most, effort))
        return true;
    }
  while (cross_has_new_peaks (s) && !cross_is_over (&s->probe)
         && s->check.is_finite);
  return false;
}

/* Until a train has helped, building one must leave enough for a check.  False
   if it has been cut short for that reason.  */
static bool
start_round (cross_solver *s, double slack)
{
  cross_probe *p = &s->probe;
  const size_t spared = train_pays (s) ? 0 : (size_t)(2 * least_effort (s));
  p->reserved += spared;
  const bool has_train = cross_build_train (s, slack),
             is_cut_short = spared > 0 && p->is_spent;
  p->reserved -= spared;
  p->is_spent &= !is_cut_short;
  return cross_start_check (s, has_train ? &s->train : nullptr)
         && !is_cut_short;
}

/* The points that a check would need with no more rounds.  */
static double
cost_of_finishing (const cross_solver *s, cross_result r)
{
  const double learnt
      = cross_is_rare (&s->check)
            ? cross_forecast (s, cross_check_result (&s->check, false))
                  / gsl_pow_2 (LEARNING_GAIN)
            : INFINITY;
  return adq_min (adq_min (cross_forecast (s, r), learnt), points_left (s));
}

static bool
run_rounds (cross_solver *s)
{
  double slack = FIRST_SLACK, distrust = 1, before = INFINITY;
  for (size_t round = 0; round < MOST_ROUNDS; round++)
    {
      if (!start_round (s, slack))
        break;
      const double cost
          = cross_sweep_cost (&s->train, &s->axes) + CROSS_LEAST_CHECK;
      if (cross_check_within (s, 2 * cost, 0))
        return true;
      if (cross_is_over (&s->probe) || !s->check.is_finite)
        return false;
      /* A rare function may have many parts, and a round finds few.  */
      if (s->audited == 0 && cross_is_rare (&s->check))
        cross_audit_result (s, cross_take_result (s));
      if (4 * cost > points_left (s))
        break;
      /* The errors so far left out a peak, so they are no measure.  */
      if (cross_has_new_peaks (s))
        {
          before = INFINITY;
          continue;
        }
      const cross_result r = cross_take_result (s);
      if (cross_is_round_off (s, r))
        return false;
      const double deviation = r.error * sqrt ((double)s->check.points);
      const bool grows = cross_can_grow (&s->train, &s->axes);
      distrust = deviation < POOR_GAIN * before && cross_uses_train (s)
                     ? 1
                     : distrust
                           * (cross_has_few_misses (&s->check) ? LENIENCE
                                                               : DISTRUST);
      before = adq_min (before, deviation);
      slack *= grows ? 1 : TIGHTENING;
      if (cost_of_finishing (s, r) <= 2 * distrust * cost
          || (!grows && distrust > DISTRUST * DISTRUST))
        break;
    }
  return !cross_is_over (&s->probe) && finish_by_check (s);
}

static adq_ending
cause_of_failure (const cross_solver *s)
{
  const double tolerance = cross_tolerance (s, s->best.value);
  if (adq_job_halted (s->probe.job))
    return ADQ_STOPPED;
  if (!s->check.is_finite)
    return ADQ_NOT_FINITE;
  if (s->probe.is_spent)
    return ADQ_EVALUATION_CAP;
  if (s->lost * s->magnitude > tolerance / 2)
    return s->lost > 1 ? ADQ_DIVERGENT
           : s->probe.job->settings.limit < CROSS_MOST_PANELS
               ? ADQ_CELL_LIMIT
               : ADQ_CELL_TOO_SMALL;
  return s->best.error < CROSS_ROUNDINGS * DBL_EPSILON * s->magnitude
             ? ADQ_ROUND_OFF
             : ADQ_OUT_OF_REACH;
}

adq_ending
cross_solve (cross_solver *s)
{
  cross_probe *p = &s->probe;
  cross_check *c = &s->check;
  s->best = (cross_result){ 0, INFINITY };
  s->magnitude = s->lost = s->hidden = 0;
  s->best_points = 0;
  cross_train_reset (&s->train);
  if (!cross_survey (s))
    return ADQ_TOO_MANY_PEAKS;
  if (adq_job_halted (p->job))
    return ADQ_STOPPED;
  s->is_event = c->zeros > 0;
  const bool is_chart = p->frame.normals == nullptr;
  if (is_chart && cross_needs_frames (s))
    cross_widen_survey (s);
  if (is_chart && c->is_finite && cross_needs_frames (s))
    return cross_solve_in_frames (s);
  const cross_result r = cross_take_result (s);
  if (s->peaks.count == 0 && c->is_finite && cross_is_concentrated (c))
    cross_audit_result (s, r);
  /* The survey's value stands unless it has seen too little.  */
  if (s->peaks.count > 0 || (cross_is_over (p) && cross_is_concentrated (c)))
    s->best.error = INFINITY;
  else
    s->magnitude = cross_magnitude (c);
  if (cross_is_over (p) || !c->is_finite)
    return cause_of_failure (s);
  if (c->traces == 0 && s->peaks.count == 0)
    return ADQ_CONVERGED;
  for (size_t k = 0; k < p->dim; k++)
    adq_span_set_order (&s->axes.axis[k].panel[0], FIRST_ORDER);
  return run_rounds (s) ? ADQ_CONVERGED : cause_of_failure (s);
}

void
cross_solver_release (cross_solver *s)
{
  adq_release (&s->probe.room);
  adq_release (&s->probe.records.buffer);
  adq_release (&s->chart_records.buffer);
  adq_release (&s->scores);
  adq_release (&s->frames);
  cross_train_release (&s->train);
  cross_check_release (&s->check);
}
