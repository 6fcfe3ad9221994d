#include "survey.h"

enum
{
  /* Every survey takes so many points, and one that meets a narrow peak takes
     more, since there may be others.  */
  LEAST_POINTS = 512,
  POINTS_FOR_PEAKS = 2048,
  WIDE_POINTS = 1 << 15,
  /* It goes on until so many are not zero.  */
  LEAST_TRACES = 32,
  WIDE_TRACES = 512,
  /* For a whole domain that shows little, and one that shows nothing; the
     second only within half of the cap.  */
  POINTS_FOR_TRACES = 1 << 18,
  POINTS_FOR_ZEROS = 1 << 20,
  RUNGS = 5
};

/* Half of the points are even, and half from the blind bumps.  */
static constexpr double HALF = 0.5;

/* Logits towards a finite end, and distances towards an infinite one, at which
   a normal's tail holds from about 1e-2 to 1e-14.  */
static constexpr double DEPTH[RUNGS] = { 4, 7, 11, 18, 30 };
static constexpr double DISTANCE[RUNGS] = { 3, 4, 5, 6, 7.5 };

/* A value below this fraction of the mean is a trace of something else.  */
static constexpr double FAINT = 1e-30;

/* The lines cross within this logit of the middle, clear of symmetries.  */
static constexpr double OFF_MIDDLE = 0.1;

/* The logit of a RUNG towards one SIDE of axis K.  */
static double
rung_logit (const cross_probe *p, size_t k, adq_side side, size_t rung)
{
  /* An exponential tail is as thin at x^2 / 2 as a normal's at x.  */
  const double depth = isfinite (adq_span_end (&p->whole[k], side))
                           ? DEPTH[rung]
                       : cross_infinite_ends (p, k) == 2
                           ? asinh (DISTANCE[rung] / 2)
                           : log (gsl_pow_2 (DISTANCE[rung]) / 2);
  return side == ADQ_LOW ? -depth : depth;
}

/* Random points seldom lie far out on one axis alone, where one event masks
   another, or on all of them, where a sum is extreme.  So each face, and each
   end of the diagonal, is approached from the middle.  */
static void
approach_faces (cross_probe *p)
{
  cross_logits middle = { { 0 } };
  double values[2 * RUNGS * (GSL_ADQ_MAX_DIM + 1)];
  size_t n = 0;
  for (size_t k = 0; k < p->dim; k++)
    middle.t[k] = OFF_MIDDLE * (2 * cross_random (p) - 1);
  for (size_t end = 0; end < 2 * (p->dim + 1); end++)
    for (size_t i = 0; i < RUNGS; i++)
      {
        cross_logits at = middle;
        for (size_t k = 0; k < p->dim; k++)
          if (k == end / 2 || end / 2 == p->dim)
            at.t[k] = rung_logit (p, k, end % 2 == 0 ? ADQ_LOW : ADQ_HIGH, i);
        const cross_point point = cross_point_at (p, &at);
        cross_put_point (p, n++, &point);
      }
  cross_sample (p, n, values);
  for (size_t i = 0; i < n && !cross_is_over (p); i++)
    cross_keep (p, (cross_record){ cross_get_point (p, i), values[i] });
}

/* Doubles the points, if the whole domain would then have at most MOST.  */
static bool
double_points (cross_solver *s, size_t most)
{
  cross_probe *p = &s->probe;
  cross_check *c = &s->check;
  if (!c->is_finite || cross_is_over (p)
      || 2 * c->points * p->job->all_elements > most)
    return false;
  cross_check_extend (c, p, &s->axes, 2 * c->points);
  return true;
}

/* Likewise, if that leaves most of the cap for the integral.  */
static bool
spare_points (cross_solver *s, size_t most)
{
  return 4 * s->check.points <= cross_points_left (&s->probe)
         && double_points (s, most);
}

static bool
has_narrow_peak (const cross_solver *s)
{
  for (size_t i = 0; i < s->peaks.count; i++)
    for (size_t k = 0; k < s->probe.dim; k++)
      if (cross_is_narrow (&s->peaks.peak[i], k))
        return true;
  return false;
}

/* A concentrated function is climbed from any trace.  Any other may still hide
   a peak where it seems to be zero.  */
static void
climb (cross_solver *s)
{
  const cross_check *c = &s->check;
  double ceiling
      = cross_is_concentrated (c) ? INFINITY : FAINT * cross_magnitude (c);
  for (size_t k = 0; k < s->probe.dim; k++)
    ceiling /= adq_span_width (&s->probe.whole[k]);
  if (c->is_finite)
    cross_climb_traces (&s->probe, ceiling, 0, &s->peaks);
}

bool
cross_survey (cross_solver *s)
{
  cross_probe *p = &s->probe;
  cross_check *c = &s->check;
  cross_forget_peaks (&s->peaks);
  cross_start_axes (&s->axes, p);
  cross_set_shares (&s->axes, 0, HALF);
  if (!cross_check_start (c, p, &s->axes, nullptr, &s->peaks))
    return true;
  c->is_survey = true;
  cross_check_extend (c, p, &s->axes, CROSS_PILOT);
  if (!cross_add_known_peaks (
          p,
          cross_tolerance (s, cross_check_result (c, false).value)
              / CROSS_PILOT,
          &s->peaks))
    return false;
  if (c->is_finite)
    cross_check_extend (c, p, &s->axes, LEAST_POINTS);
  approach_faces (p);
  if (c->traces == 0)
    climb (s);
  while (c->traces == 0 && s->peaks.count == 0
         && (double_points (s, POINTS_FOR_TRACES)
             || spare_points (s, POINTS_FOR_ZEROS)))
    ;
  const size_t traces = s->peaks.count > 0 ? 0 : LEAST_TRACES;
  do
    climb (s);
  while (((c->points < POINTS_FOR_PEAKS && has_narrow_peak (s))
          || c->traces < traces)
         && spare_points (s, POINTS_FOR_TRACES));
  return true;
}

void
cross_widen_survey (cross_solver *s)
{
  const cross_check *c = &s->check;
  while ((c->points < WIDE_POINTS || c->traces < WIDE_TRACES)
         && spare_points (s, POINTS_FOR_TRACES))
    climb (s);
}
