#include "peaks.h"

#include "summit.h"

enum
{
  MOST_KNOWN = 8,
  /* Climbs end after so many in a row have found nothing new.  A short one
     counts as several, since a check would see what it might find.  */
  MOST_FRUITLESS = 8,
  SHORT_CLIMB_WEIGHT = 4,
  /* Distances from a known point halve so many times.  */
  RUNGS = 36
};

/* A climb is long if it gains this much in the logarithm.  */
static constexpr double LONG_CLIMB = 25;

/* A cusp holds as much as a normal density of this many times its widths.  */
static constexpr double ROUGH_WIDTHS = 4;

/* A logistic density of this scale is a little wider than a standard normal.
 */
static constexpr double LOGISTIC_SCALE = 0.65;

/* A bump with a larger scale would be wider than the axis.  */
static constexpr double WIDEST = 1;

/* Below this scale, a deviation is under 1/64 of a finite axis.  */
static constexpr double NARROW = 0.04;

/* A summit explains a sample that has dropped by this fraction of what its
   normal density would, less this much, in the logarithm.  */
static constexpr double EXPLAINED_FRACTION = 0.95;
static constexpr double EXPLAINED_MARGIN = 1;

/* A point within this fraction of an element's size counts as in it.  */
static constexpr double NEAR = 0.02;

/* Of what lies round a known point, a narrower part is taken for the peak if
   it has this much of the mass.  It needs no help beyond this radius.  */
static constexpr double KNOWN_FRACTION = 1e-14;
static constexpr double KNOWN_RADIUS = 0.125;

void
cross_forget_peaks (cross_peaks *peaks)
{
  peaks->count = peaks->summits = peaks->normals = peaks->fruitless = 0;
  peaks->screened = CROSS_LARGEST;
}

bool
cross_is_narrow (const cross_peak *peak, size_t k)
{
  return peak->bump.scale[k] < NARROW;
}

/* Near 1/2, and different on each axis, so as to lead off diagonals.  */
static double
uneven_step (size_t k)
{
  return 0.5 + 0.25 * sin (7 * (double)k + 1);
}

/* The bump is the normal density, carried to logits by their slope at a point
   that keeps a deviation from the faces.  */
static void
add_peak (const cross_probe *p, const cross_normal *n, bool is_diagonal,
          cross_peaks *peaks)
{
  cross_peak *peak = &peaks->peak[peaks->count++];
  double spread[GSL_ADQ_MAX_DIM];
  cross_point y = { { 0 } };
  cross_spreads (n, p->dim, spread);
  peak->bump = (cross_bump){ .is_diagonal = is_diagonal };
  for (size_t k = 0; k < p->dim; k++)
    y.u[k] = uneven_step (k) / 2;
  peak->typical = cross_colour (n, p->dim, y);
  for (size_t k = 0; k < p->dim; k++)
    {
      const adq_span *whole = &p->whole[k];
      const double gap = adq_min (spread[k], (whole->hi - whole->lo) / 4),
                   u
                   = adq_clamp (n->top.u[k], whole->lo + gap, whole->hi - gap);
      double slope;
      peak->bump.centre.t[k] = cross_logit (p, k, u, &slope);
      peak->bump.scale[k]
          = adq_min (WIDEST, LOGISTIC_SCALE * spread[k] / slope);
      for (size_t i = 0; i <= k; i++)
        peak->bump.root.column[i][k]
            = n->root.column[i][k] * spread[k] / peak->bump.scale[k];
      peak->typical.u[k]
          = adq_clamp (peak->typical.u[k], whole->lo + gap * y.u[k],
                       whole->hi - gap * y.u[k]);
    }
}

void
cross_add_plain_peak (const cross_probe *p, const cross_point *at,
                      cross_peaks *peaks)
{
  cross_peak *peak = &peaks->peak[peaks->count++];
  cross_logits centre = { { 0 } };
  double scale[GSL_ADQ_MAX_DIM], unused;
  for (size_t k = 0; k < p->dim; k++)
    {
      centre.t[k] = cross_logit (p, k, at->u[k], &unused);
      scale[k] = cross_unit_scale (p, k);
    }
  cross_diagonal_bump (&peak->bump, p->dim, &centre, scale);
  peak->typical = *at;
}

bool
cross_is_unexplained (const cross_peaks *peaks, size_t dim,
                      const cross_record *record)
{
  if (record->value == 0)
    return false;
  const double height = log (fabs (record->value));
  for (const cross_normal *n = peaks->summit;
       n < peaks->summit + peaks->summits; n++)
    if (n->log_height - height + EXPLAINED_MARGIN
        > EXPLAINED_FRACTION * cross_drop (n, dim, &record->point))
      return false;
  return true;
}

bool
cross_climb_from (cross_probe *p, cross_record start, double negligible,
                  cross_peaks *peaks)
{
  if (peaks->count == CROSS_MOST_PEAKS || cross_is_over (p)
      || !cross_is_unexplained (peaks, p->dim, &start))
    return false;
  cross_normal *found = &peaks->summit[peaks->summits];
  const cross_summit_kind kind
      = cross_climb (p, &start, peaks->summit, peaks->summits, found);
  const double allowance
      = kind == CROSS_ROUGH_SUMMIT ? (double)p->dim * log (ROUGH_WIDTHS) : 0;
  if (kind == CROSS_NO_SUMMIT
      || cross_log_mass (found, p->dim) + allowance < log (negligible))
    {
      peaks->fruitless
          += found->log_height > log (fabs (start.value)) + LONG_CLIMB
                 ? 1
                 : SHORT_CLIMB_WEIGHT;
      return false;
    }
  peaks->fruitless = 0;
  peaks->summits++;
  peaks->normals += kind == CROSS_NORMAL_SUMMIT;
  add_peak (p, found, kind == CROSS_ROUGH_SUMMIT, peaks);
  return true;
}

void
cross_climb_traces (cross_probe *p, double ceiling, double negligible,
                    cross_peaks *peaks)
{
  const size_t count = p->records.count;
  for (size_t i = peaks->screened;
       i < count && peaks->fruitless < MOST_FRUITLESS; i++)
    {
      const cross_record *start = adq_list_at (&p->records, i);
      if (isinf (ceiling)
          || (fabs (start->value) < ceiling
              && !cross_is_beside_face (p, &start->point)))
        cross_climb_from (p, *start, negligible, peaks);
    }
  peaks->screened = p->records.count;
}

/* A point that far from the top on every axis, towards the middle.  */
static cross_point
beside_top (const cross_probe *p, const cross_point *top, double radius)
{
  cross_point point = *top;
  for (size_t k = 0; k < p->dim; k++)
    {
      const adq_span *whole = &p->whole[k];
      const double step = radius * adq_span_width (whole) * uneven_step (k);
      point.u[k]
          += top->u[k] - whole->lo <= whole->hi - top->u[k] ? step : -step;
    }
  return point;
}

/* The narrowest distance, as a fraction of each axis, at which more lies than
   at those beside it and than NEGLIGIBLE; or 1.  */
static double
measure_radius (cross_probe *p, const cross_point *top, double negligible)
{
  double g[RUNGS], mass[RUNGS] = { 0 }, volume = 1, radius = 1;
  for (size_t k = 0; k < p->dim; k++)
    volume *= adq_span_width (&p->whole[k]);
  for (size_t i = 0; i < RUNGS; i++)
    {
      const cross_point point = beside_top (p, top, ldexp (0.5, -(int)i));
      cross_put_point (p, i, &point);
    }
  cross_sample (p, RUNGS, g);
  for (size_t i = 0; i < RUNGS; i++)
    {
      mass[i] = ldexp (volume * fabs (i == 0 ? g[0] : g[i] - g[i - 1]),
                       -(int)(i * p->dim));
      mass[i] = isfinite (mass[i]) ? mass[i] : 0;
      negligible = adq_max (negligible, KNOWN_FRACTION * mass[i]);
    }
  for (size_t i = 1; i + 1 < RUNGS; i++)
    if (mass[i] > negligible && mass[i] > mass[i - 1]
        && mass[i] >= mass[i + 1])
      radius = ldexp (0.5, -(int)i);
  return radius;
}

static bool
find_in_chart (const cross_probe *p, const double x[], cross_point *point)
{
  double nearest[GSL_ADQ_MAX_DIM], lo[GSL_ADQ_MAX_DIM], hi[GSL_ADQ_MAX_DIM],
      spare;
  bool near = true;
  adq_chart_invert (&p->chart, x, point->u);
  memcpy (nearest, point->u, sizeof nearest);
  adq_chart_locate (&p->chart, ADQ_NO_PATCH, 1, nearest, &spare);
  adq_element_bounds (&p->chart.element, lo, hi);
  for (size_t k = 0; k < p->dim; k++)
    near &= fabs (nearest[k] - x[k])
            <= NEAR * adq_span_width (&(adq_span){ .lo = lo[k], .hi = hi[k] });
  return near;
}

bool
cross_add_known_peaks (cross_probe *p, double negligible, cross_peaks *peaks)
{
  const adq_list *points = &p->job->domain->points;
  for (size_t i = 0;
       i < points->count && p->frame.normals == nullptr && !cross_is_over (p);
       i++)
    {
      cross_normal n = { 0 };
      if (!find_in_chart (p, adq_list_at (points, i), &n.top))
        continue;
      const double radius = measure_radius (p, &n.top, negligible);
      if (radius > KNOWN_RADIUS)
        continue;
      if (peaks->count == MOST_KNOWN)
        return false;
      /* Most of a normal density lies two deviations out on that ray.  */
      for (size_t k = 0; k < p->dim; k++)
        n.root.column[k][k] = 2 / (radius * adq_span_width (&p->whole[k]));
      add_peak (p, &n, true, peaks);
    }
  return true;
}
