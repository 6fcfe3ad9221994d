/* In each round the axes are refined, a train is built, and it is checked. The
   check goes on to the tolerance once that is cheaper than another round.  */

#include "solver.h"

#include "panels.h"
#include <float.h>

enum
{
  FIRST_ORDER = 3,
  FIRST_CHECK = 512,
  /* A success rests on at least so many points, or this fraction of the
     rest.  */
  LEAST_CHECK = 1024,
  CHECK_FRACTION = 16,
  /* For a whole domain that has shown nothing.  */
  POINTS_FOR_ZEROS = 1 << 18,
  MOST_ROUNDS = 24
};

/* A function is climbed if fewer of the pilot's points than this carry it.  */
static const double FEW_POINTS = 8;

/* Even points are this fraction of the mixture, with a train and without.  */
static const double EVEN_SHARE = 0.1, LAST_EVEN_SHARE = 0.02;

/* A narrow peak's panel reaches this many of its radii.  */
static const double PEAK_RADII = 8;

/* A bond first may leave this many tolerances; and this fraction of that after
   a round that fell short with ranks to spare.  */
static const double FIRST_SLACK = 1, TIGHTENING = 0.1;

/* A round has failed if it leaves this fraction of the error, at equal points.
   The next must then be this many times cheaper than the check.  */
static const double POOR_GAIN = 0.7, DISTRUST = 4;

/* Without a train, densities are learnt with up to this fraction of the
   points.  */
static const double LEARNING_FRACTION = 0.03;

/* A forecast is given up on at this many times the points that are left, or at
   this many multiplications, which take minutes.  */
static const double HOPELESS = 30, MOST_WORK = 1e12;

/* An error within so many roundings is round-off, which only so many points
   are spent on averaging.  */
static const double ROUNDINGS = 256, MOST_AVERAGED = 1e5;

static double
tolerance_for (const cross_solver *s, double value)
{
  return adq_max (
      s->epsabs,
      s->epsrel * adq_max (fabs (value), s->is_rough ? s->magnitude : 0));
}

static bool
uses_train (const cross_check *c)
{
  return cross_check_result (c, true).error
         < cross_check_result (c, false).error;
}

/* The latest result is kept unless it is far worse, and agrees with the best.
 */
static cross_result
take_result (cross_solver *s)
{
  cross_result r = cross_check_result (&s->check, uses_train (&s->check));
  r.error += s->lost * cross_magnitude (&s->check);
  if (r.error < 2 * s->best.error
      || fabs (r.value - s->best.value) > r.error + s->best.error)
    s->best = r;
  adq_job_report (s->probe.job, 0,
                  r.error == 0 ? 0 : r.error / tolerance_for (s, r.value));
  return r;
}

static void
start_axes (cross_solver *s)
{
  const cross_probe *p = &s->probe;
  s->axes.dim = p->dim;
  s->axes.densities = 1;
  s->axes.share[CROSS_LEARNT] = 1;
  for (size_t k = 0; k < p->dim; k++)
    {
      s->axes.axis[k].panels = 1;
      s->axes.axis[k].panel[0] = p->whole[k];
      cross_lay_axis (&s->axes.axis[k], &p->whole[k]);
    }
}

/* Returns whether anything has shown.  */
static bool
explore (cross_solver *s)
{
  cross_probe *p = &s->probe;
  cross_check *c = &s->check;
  if (!cross_check_start (c, p, &s->axes, NULL))
    return false;
  cross_check_extend (c, p, &s->axes, CROSS_PILOT);
  take_result (s);
  s->peaks.count = 0;
  s->peaks.is_full = false;
  cross_add_known_peaks (p, tolerance_for (s, s->best.value) / CROSS_PILOT,
                         &s->peaks);
  while (c->noted == 0 && s->peaks.count == 0 && c->is_finite
         && !cross_is_over (p)
         && 2 * c->points * p->job->all_elements <= POINTS_FOR_ZEROS)
    cross_check_extend (c, p, &s->axes, 2 * c->points);
  if (c->plain.absolute < FEW_POINTS * c->plain.largest)
    for (size_t i = 0; i <= c->noted; i++)
      cross_climb (p, i == 0 ? c->highest : c->note[i - 1], &s->peaks);
  return c->noted > 0 || s->peaks.count > 0;
}

static void
prepare_axes (cross_solver *s)
{
  cross_axes *axes = &s->axes;
  const cross_peaks *peaks = &s->peaks;
  /* One peak that was climbed is the whole function, and needs no density.  */
  const size_t own = peaks->count > 1 || s->probe.job->domain->points.count > 0
                         ? peaks->count
                         : 0;
  axes->densities = CROSS_FIRST_PEAK + own;
  for (size_t d = 0; d < axes->densities; d++)
    axes->share[d]
        = d == CROSS_EVEN ? EVEN_SHARE : (1 - EVEN_SHARE) / (double)(own + 1);
  for (size_t k = 0; k < axes->dim; k++)
    {
      const double width = adq_span_width (&s->probe.whole[k]);
      adq_span_set_order (&axes->axis[k].panel[0], FIRST_ORDER);
      for (const cross_peak *peak = peaks->peak;
           peak < peaks->peak + peaks->count; peak++)
        for (int side = -1; side <= 1 && cross_is_narrow (peak); side += 2)
          cross_cut_axis (&s->probe, &axes->axis[k],
                          peak->top.u[k]
                              + side * PEAK_RADII * peak->radius * width);
    }
}

static void
set_densities (cross_solver *s, const cross_lines *lines, size_t k)
{
  cross_axis *axis = &s->axes.axis[k];
  cross_lay_axis (axis, &s->probe.whole[k]);
  for (size_t d = 0; d < s->axes.densities; d++)
    {
      double heights[CROSS_MOST_NODES];
      if (d == CROSS_EVEN)
        continue;
      cross_sample_line (
          &s->probe,
          &lines->through[d == CROSS_LEARNT ? 0 : d - CROSS_FIRST_PEAK], k,
          axis->nodes, axis->x, heights);
      for (size_t i = 0; i < axis->nodes; i++)
        heights[i] *= axis->stretch[i];
      cross_set_density (axis, (cross_density)d, heights);
    }
}

/* The peaks come first.  The train's worst points follow, once it has any.  */
static void
choose_guides (const cross_solver *s, cross_aim *aim)
{
  const cross_check *c = &s->check;
  for (aim->guides = 0; aim->guides < s->peaks.count; aim->guides++)
    aim->guide[aim->guides] = s->peaks.peak[aim->guides].typical;
  if (aim->guides == 0)
    aim->guide[aim->guides++] = s->train.sweeps == 0 ? c->highest : c->note[0];
  for (size_t i = 0; i < 2; i++)
    if (c->worst_miss[i] > 0)
      aim->guide[aim->guides++] = c->worst[i];
}

static void
refine_axes (cross_solver *s, const cross_aim *aim, double accuracy)
{
  const size_t dim = s->axes.dim;
  cross_lines lines = { .count = aim->guides, .accuracy = accuracy };
  memcpy (lines.through, aim->guide, aim->guides * sizeof *aim->guide);
  s->lost = 0;
  for (size_t k = 0; k < dim; k++)
    {
      for (size_t i = 0; i < lines.count; i++)
        lines.worth[i] = s->magnitude == 0
                             ? INFINITY
                             : cross_volume_at (&s->axes, &lines.through[i],
                                                (1U << dim) - 1 - (1U << k))
                                   / s->magnitude;
      const cross_outcome outcome
          = cross_refine_panels (&s->probe, &lines, k, &s->axes.axis[k]);
      s->lost += outcome.lost;
      if (outcome.has_changed || s->train.sweeps == 0)
        set_densities (s, &lines, k);
    }
}

/* Returns whether there is a train.  */
static bool
build_train (cross_solver *s, double slack)
{
  cross_aim aim = { 0 };
  const double tolerance = slack * tolerance_for (s, s->best.value);
  aim.relative = s->magnitude == 0 ? adq_min (1e-2, slack * s->epsrel) : 0;
  aim.absolute = s->magnitude == 0 ? 0 : tolerance;
  const double accuracy = s->magnitude > 0 ? tolerance / s->magnitude
                          : s->epsrel > 0  ? slack * s->epsrel
                                           : 1;
  choose_guides (s, &aim);
  refine_axes (s, &aim, adq_clamp (accuracy, DBL_EPSILON, 1e-2));
  return cross_sweep (&s->train, &s->probe, &s->axes, &aim);
}

/* The points at which the check would meet the tolerance.  */
static double
forecast (const cross_solver *s, cross_result r)
{
  const double room = tolerance_for (s, r.value);
  return (double)s->check.points * gsl_pow_2 (r.error / room);
}

static bool
is_round_off (const cross_solver *s, cross_result r)
{
  return r.error < ROUNDINGS * DBL_EPSILON * s->magnitude
         && forecast (s, r) > MOST_AVERAGED;
}

/* Checks until it succeeds, or would take more than BUDGET points.  */
static bool
check_within (cross_solver *s, double budget)
{
  cross_probe *p = &s->probe;
  cross_check *c = &s->check;
  const size_t least = adq_larger (LEAST_CHECK, p->taken / CHECK_FRACTION);
  for (size_t points = adq_larger (FIRST_CHECK, c->points);;)
    {
      cross_check_extend (c, p, &s->axes, points);
      if (c->points == 0 || !c->is_finite)
        return false;
      const cross_result r = take_result (s);
      s->magnitude = adq_max (cross_magnitude (c), fabs (r.value));
      if (r.error <= tolerance_for (s, r.value) && c->points >= least
          && c->plain.absolute > FEW_POINTS * c->plain.largest)
        {
          s->best = r;
          return true;
        }
      if (cross_is_over (p) || !(forecast (s, r) <= budget)
          || is_round_off (s, r) || points > SIZE_MAX / 4
          || (double)points > adq_max (budget, (double)least))
        return false;
      /* Whole powers of two make the best nets, but not by a factor of two. */
      size_t power = FIRST_CHECK;
      while (2 * power <= points)
        power *= 2;
      points = points >= least && forecast (s, r) < 2 * (double)power
                   ? points + power / 4
                   : 2 * power;
    }
}

static double
points_left (const cross_solver *s)
{
  return (double)adq_job_affordable (s->probe.job, *s->probe.spent);
}

/* Nodes now cost no samples, so a plain axis gets many.  */
static void
lay_fine_densities (cross_solver *s)
{
  cross_axes *axes = &s->axes;
  if (axes->densities > CROSS_FIRST_PEAK)
    return;
  axes->share[CROSS_EVEN] = LAST_EVEN_SHARE;
  axes->share[CROSS_LEARNT] = 1 - LAST_EVEN_SHARE;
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
      cross_set_density (axis, CROSS_LEARNT, heights);
    }
}

/* With no more rounds to come.  */
static bool
finish_by_check (cross_solver *s)
{
  cross_check *c = &s->check;
  const double most = HOPELESS * points_left (s);
  if (uses_train (c))
    return check_within (
        s, adq_min (most, MOST_WORK / cross_value_cost (&s->train, &s->axes)));
  const double needed = forecast (s, cross_check_result (c, false));
  if (needed > most)
    return false;
  if (LEARNING_FRACTION * needed > 4 * LEAST_CHECK)
    lay_fine_densities (s);
  for (size_t points = LEAST_CHECK;; points *= 2)
    {
      if (!cross_check_start (c, &s->probe, &s->axes, NULL))
        return false;
      cross_check_extend (c, &s->probe, &s->axes, points);
      if (cross_is_over (&s->probe)
          || !((double)points
               < LEARNING_FRACTION
                     * forecast (s, cross_check_result (c, false))))
        break;
      cross_learn_densities (c, &s->axes);
    }
  return check_within (s, most);
}

static bool
run_rounds (cross_solver *s)
{
  double slack = FIRST_SLACK, distrust = 1, before = INFINITY;
  for (size_t round = 0; round < MOST_ROUNDS; round++)
    {
      const bool has_train = build_train (s, slack);
      if (cross_is_over (&s->probe)
          || !cross_check_start (&s->check, &s->probe, &s->axes,
                                 has_train ? &s->train : NULL))
        return false;
      const double cost = cross_sweep_cost (&s->train, &s->axes) + LEAST_CHECK;
      if (check_within (s, 2 * cost))
        return true;
      if (cross_is_over (&s->probe) || !s->check.is_finite)
        return false;
      const cross_result r = take_result (s);
      if (is_round_off (s, r))
        return false;
      const double deviation = r.error * sqrt ((double)s->check.points);
      const bool grows = cross_can_grow (&s->train, &s->axes);
      distrust = deviation < POOR_GAIN * before && uses_train (&s->check)
                     ? 1
                     : DISTRUST * distrust;
      before = adq_min (before, deviation);
      slack *= grows ? 1 : TIGHTENING;
      if (forecast (s, r) <= 2 * distrust * cost || 2 * cost > points_left (s)
          || (!grows && distrust > DISTRUST * DISTRUST))
        break;
    }
  return finish_by_check (s);
}

static adq_ending
cause_of_failure (const cross_solver *s)
{
  const double tolerance = tolerance_for (s, s->best.value);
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
  return s->best.error < ROUNDINGS * DBL_EPSILON * s->magnitude
             ? ADQ_ROUND_OFF
             : ADQ_OUT_OF_REACH;
}

adq_ending
cross_solve (cross_solver *s)
{
  s->best = (cross_result){ 0, INFINITY };
  s->magnitude = s->lost = 0;
  cross_train_reset (&s->train);
  start_axes (s);
  const bool shows = explore (s);
  if (s->peaks.is_full)
    {
      s->best.error = INFINITY;
      return ADQ_TOO_MANY_PEAKS;
    }
  if (cross_is_over (&s->probe) || !s->check.is_finite)
    return cause_of_failure (s);
  if (!shows)
    return ADQ_CONVERGED;
  prepare_axes (s);
  /* The pilot's value stands unless a peak has shown that it saw too little.
   */
  if (s->peaks.count > 0)
    s->best.error = INFINITY;
  else
    s->magnitude = cross_magnitude (&s->check);
  return run_rounds (s) ? ADQ_CONVERGED : cause_of_failure (s);
}

void
cross_solver_release (cross_solver *s)
{
  adq_release (&s->probe.room);
  cross_train_release (&s->train);
  cross_check_release (&s->check);
}
