#include "frames.h"

/* A product of its marginals would have this fraction of a peak's height, or
   less, if it is worth a frame.  The second is for a peak with a cliff, which
   may lie along the chart's axes.  */
static constexpr double CORRELATED = 0.95;
static constexpr double STRONGLY_CORRELATED = 0.1;

/* A zero within this drop of a top, in the logarithm, is beyond a cliff.  */
static constexpr double CLIFF_DROP = 20;

/* In a frame the faces are slanted cliffs.  They must lie this many
   deviations from each top, where a normal's tail holds 3e-7.  */
static constexpr double CLEARANCE = 5;

/* On a second pass the errors may sum to this fraction of the tolerance, since
   the total may yet move.  */
static constexpr double SHARED_FRACTION = 0.8;

/* Whether a background reaches the faces, that would hold more than exp
   (LOG_ALLOWED) if it filled the element.  */
static bool
reaches_faces (const cross_probe *p, double log_allowed)
{
  for (size_t k = 0; k < p->dim; k++)
    log_allowed -= log (adq_span_width (&p->whole[k]));
  for (size_t i = 0; i < p->records.count; i++)
    {
      const cross_record *record = adq_list_at (&p->records, i);
      if (log (fabs (record->value)) > log_allowed
          && cross_is_beside_face (p, &record->point))
        return true;
    }
  return false;
}

static bool
has_cliff (const cross_probe *p, const cross_normal *n)
{
  for (size_t i = 0; i < p->records.count; i++)
    {
      const cross_record *record = adq_list_at (&p->records, i);
      if (record->value == 0
          && cross_drop (n, p->dim, &record->point) < CLIFF_DROP)
        return true;
    }
  return false;
}

bool
cross_needs_frames (const cross_solver *s)
{
  const cross_probe *p = &s->probe;
  const cross_peaks *peaks = &s->peaks;
  bool is_correlated = false;
  double largest = -INFINITY;
  if (peaks->normals < peaks->count)
    return false;
  for (const cross_normal *n = peaks->summit;
       n < peaks->summit + peaks->summits; n++)
    {
      double spread[GSL_ADQ_MAX_DIM], fraction = 1;
      cross_spreads (n, p->dim, spread);
      for (size_t k = 0; k < p->dim; k++)
        {
          fraction /= spread[k] * n->root.column[k][k];
          if (adq_min (n->top.u[k] - p->whole[k].lo,
                       p->whole[k].hi - n->top.u[k])
              < CLEARANCE * spread[k])
            return false;
        }
      is_correlated
          |= fraction < (has_cliff (p, n) ? STRONGLY_CORRELATED : CORRELATED);
      largest = adq_max (largest, cross_log_mass (n, p->dim));
    }
  return is_correlated
         && !reaches_faces (p, log (cross_tolerance (s, exp (largest))));
}

/* Each frame may spend an equal part of what is left.  */
static adq_ending
take_turns (cross_solver *s, size_t count, cross_result *total)
{
  cross_probe *p = &s->probe;
  adq_ending worst = ADQ_CONVERGED;
  *total = (cross_result){ 0, 0 };
  for (size_t i = 0; i < count; i++)
    {
      cross_enter_frame (p, (cross_frame){ s->frames.data, count, i },
                         &s->chart_records);
      p->reserved = cross_points_left (p) / (count - i) * (count - 1 - i);
      const adq_ending ending = cross_solve (s);
      worst = ending > worst ? ending : worst;
      total->value += s->best.value;
      total->error += s->best.error;
    }
  return worst;
}

adq_ending
cross_solve_in_frames (cross_solver *s)
{
  cross_probe *p = &s->probe;
  const size_t count = s->peaks.summits;
  const double epsabs = s->epsabs, epsrel = s->epsrel;
  cross_result total, again;
  adq_list_reset (&s->chart_records, sizeof (cross_record));
  if (!adq_job_got (p->job,
                    adq_reserve (&s->frames, count, sizeof (cross_normal))
                        && adq_list_grow (&s->chart_records, p->records.count)
                               != nullptr))
    return ADQ_STOPPED;
  memcpy (s->frames.data, s->peaks.summit, count * sizeof (cross_normal));
  memcpy (s->chart_records.buffer.data, p->records.buffer.data,
          p->records.count * sizeof (cross_record));
  s->epsabs = epsabs / (double)count;
  adq_ending ending = take_turns (s, count, &total);
  /* Parts that cancel need an absolute tolerance.  */
  double tolerance = adq_max (epsabs, epsrel * fabs (total.value));
  while (ending == ADQ_CONVERGED && total.error > tolerance && !s->is_rough)
    {
      s->epsrel = 0;
      s->epsabs = SHARED_FRACTION * tolerance / (double)count;
      ending = take_turns (s, count, &again);
      total = again.error < total.error ? again : total;
      tolerance = adq_max (epsabs, epsrel * fabs (total.value));
    }
  s->best = total;
  return ending;
}
