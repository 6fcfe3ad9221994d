#include "peaks.h"

enum
{
  /* A climb scans each axis at so many points, on ever shorter stretches.  */
  SCAN = 7,
  MOST_ZOOMS = 10,
  SWEEPS = 2,
  /* Distances from a top halve so many times.  */
  RUNGS = 36
};

/* A scan is done once the points beside its best have this fraction of it.  */
static const double FLAT = 0.5;

/* Between two peaks the function falls below this fraction of the lower.  */
static const double VALLEY = 0.9;

static const double NARROW = 1.0 / 32;

/* A point within this fraction of an element's size counts as in it.  */
static const double NEAR = 0.02;

/* Of what lies round a top, a narrower part is taken for the peak if it has
   this much of the mass: at a known point, and after a climb.  */
static const double KNOWN_FRACTION = 1e-14, CLIMBED_FRACTION = 0.5;

bool
cross_is_narrow (const cross_peak *peak)
{
  return peak->radius < NARROW;
}

static void
climb_axis (cross_probe *p, size_t k, cross_point *at)
{
  const adq_span *whole = &p->whole[k];
  double lo = 0, hi = 1, s[SCAN + 1], x[SCAN + 1], stretch[SCAN + 1],
         g[SCAN + 1];
  for (size_t zoom = 0; zoom < MOST_ZOOMS; zoom++)
    {
      const double step = (hi - lo) / (SCAN + 1);
      size_t best = SCAN;
      for (size_t i = 0; i <= SCAN; i++)
        {
          s[i] = i < SCAN ? lo + step * (double)(i + 1)
                          : adq_span_fraction (whole, at->u[k]);
          x[i] = adq_span_point (whole, ADQ_LOW, s[i], &stretch[i]);
        }
      cross_sample_line (p, at, k, SCAN + 1, x, g);
      for (size_t i = SCAN + 1; i-- > 0;)
        {
          g[i] = isfinite (g[i]) ? fabs (g[i]) : 0;
          best = g[i] > g[best] ? i : best;
        }
      /* A zero beside a plateau is a cliff, not a peak.  */
      double beside = INFINITY;
      for (size_t i = 0; i < SCAN; i++)
        if (fabs (fabs (s[i] - s[best]) - step) < step / 2 && g[i] > 0)
          beside = adq_min (beside, g[i]);
      at->u[k] = x[best];
      if (g[best] == 0 || (isfinite (beside) && beside >= FLAT * g[best]))
        return;
      lo = adq_max (0, s[best] - step);
      hi = adq_min (1, s[best] + step);
    }
}

/* A point that far from the top on every axis, towards the middle.  */
static cross_point
beside_top (const cross_probe *p, const cross_point *top, double radius)
{
  cross_point point = *top;
  for (size_t k = 0; k < p->dim; k++)
    {
      const adq_span *whole = &p->whole[k];
      /* Steps that differ by axis lead off diagonals.  */
      const double step = radius * adq_span_width (whole)
                          * (0.5 + 0.25 * sin (7 * (double)k + 1));
      point.u[k]
          += top->u[k] - whole->lo <= whole->hi - top->u[k] ? step : -step;
    }
  return point;
}

/* Takes the narrowest distance at which more lies than at those beside it.  */
static cross_peak
measure_peak (cross_probe *p, const cross_point *top, double negligible,
              double least_part)
{
  cross_peak peak = { *top, beside_top (p, top, 0.5), 0.5, 0 };
  double g[RUNGS], mass[RUNGS] = { 0 }, volume = 1;
  for (size_t k = 0; k < p->dim; k++)
    volume *= adq_span_width (&p->whole[k]);
  for (size_t i = 0; i < RUNGS; i++)
    {
      const cross_point point = beside_top (p, top, ldexp (0.5, -(int)i));
      for (size_t k = 0; k < p->dim; k++)
        cross_row (p, k)[i] = point.u[k];
    }
  cross_sample (p, RUNGS, g);
  for (size_t i = 0; i < RUNGS; i++)
    {
      mass[i] = ldexp (volume * fabs (i == 0 ? g[0] : g[i] - g[i - 1]),
                       -(int)(i * p->dim));
      mass[i] = isfinite (mass[i]) ? mass[i] : 0;
      peak.mass = adq_max (peak.mass, mass[i]);
    }
  negligible = adq_max (negligible, least_part * peak.mass);
  for (size_t i = 1; i + 1 < RUNGS; i++)
    if (mass[i] > negligible && mass[i] > mass[i - 1]
        && mass[i] >= mass[i + 1])
      {
        peak.radius = ldexp (0.5, -(int)i);
        peak.mass = mass[i];
      }
  peak.typical = beside_top (p, top, peak.radius);
  return peak;
}

/* Whether no valley parts TOP from one that has been found.  */
static bool
is_found (cross_probe *p, const cross_peaks *peaks, const cross_point *top)
{
  const size_t n = peaks->count;
  double g[2 * CROSS_MOST_PEAKS + 1];
  for (size_t k = 0; k < p->dim; k++)
    {
      double *row = cross_row (p, k);
      for (size_t i = 0; i < n; i++)
        {
          row[i] = peaks->peak[i].top.u[k];
          row[n + i] = row[i] / 2 + top->u[k] / 2;
        }
      row[2 * n] = top->u[k];
    }
  cross_sample (p, 2 * n + 1, g);
  for (size_t i = 0; i < n; i++)
    if (fabs (g[n + i]) >= VALLEY * adq_min (fabs (g[i]), fabs (g[2 * n])))
      return true;
  return false;
}

void
cross_climb (cross_probe *p, cross_point start, cross_peaks *peaks)
{
  for (size_t sweep = 0; sweep < SWEEPS; sweep++)
    {
      for (size_t k = 0; k < p->dim; k++)
        climb_axis (p, k, &start);
    }
  if (is_found (p, peaks, &start) || peaks->count == CROSS_MOST_PEAKS)
    return;
  cross_peak peak = measure_peak (p, &start, 0, CLIMBED_FRACTION);
  /* Further out, the ray may have met another peak.  */
  peak.typical = beside_top (p, &start, peak.radius / 4);
  peaks->peak[peaks->count] = peak;
  peaks->count += peak.mass > 0;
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

void
cross_add_known_peaks (cross_probe *p, double negligible, cross_peaks *peaks)
{
  const adq_list *points = &p->job->domain->points;
  for (size_t i = 0; i < points->count && !cross_is_over (p); i++)
    {
      cross_point top = { { 0 } };
      if (!find_in_chart (p, adq_list_at (points, i), &top))
        continue;
      const cross_peak peak
          = measure_peak (p, &top, negligible, KNOWN_FRACTION);
      if (!(peak.mass > negligible) || peak.radius > 4 * NARROW)
        continue;
      if (peaks->count < CROSS_MOST_PEAKS)
        peaks->peak[peaks->count++] = peak;
      else
        peaks->is_full = true;
    }
}
