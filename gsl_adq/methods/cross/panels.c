/* Each line is sampled on a panel at a high order, and beside its ends.  The
   spectrum says what order will do.  If none will, hp's finder says why.  */

#include "panels.h"

#include "gsl_adq/line/break.h"
#include "gsl_adq/line/spectrum.h"
#include <float.h>

enum
{
  /* Test orders, for a loose accuracy and a tight one.  */
  SHORT_TEST = 16,
  LONG_TEST = 32,
  LOWEST_ORDER = 3,
  /* For a front that crosses the lines at different places.  */
  ROUGH_ORDER = 8,
  MOST_ROUGH_PANELS = 3,
  FINDER_POINTS = 64
};

static constexpr double LOOSE = 1e-5;

/* An order is believed if this fraction of the test's coefficients lie above
   it.  */
static constexpr double SPARE_FRACTION = 0.15;

/* Coefficients within so many roundings of a line's largest value are noise.
 */
static constexpr double ROUNDINGS = 8;

/* The probes beside the ends lie this far inside.  */
static constexpr double NUDGE = 0x1p-40;

/* A break is aligned if it is so within this fraction of the other axes.
   Further out there may be breaks of theirs, and beside a face they crowd.  */
static constexpr double NEARBY = 0.02;

/* No check sees the sliver between a break and its cut, so that may hold only
   this fraction of the error that is allowed.  */
static constexpr double SLIVER_FRACTION = 1.0 / 64;

/* A smooth peak reaches this many of the finder's widths.  */
static constexpr double PEAK_REACH = 16;

/* A layer towards a singular end is this fraction of the one before.  */
static constexpr double LAYER = 0.125;

/* What the last layer shows of a strong singularity is this fraction of
   it.  */
static constexpr double SHOWN_FRACTION = 0.05;

typedef struct
{
  cross_probe *probe;
  const cross_lines *lines;
  size_t k, test;
  cross_axis *axis;
  double size[CROSS_MOST_LINES]; /* of each line, as far as it is known */
  double found[FINDER_POINTS];
} refiner;

/* One line on one panel.  */
typedef struct
{
  double size, rounding;
  double tail[LONG_TEST + 1]; /* the error of each order */

  double focus[2]; /* round its sharpest bend */
} reading;

static double
rounding_of (const refiner *r, const adq_span *panel)
{
  return !adq_span_is_finite (panel)
             ? DBL_EPSILON
             : (DBL_EPSILON * adq_max (fabs (panel->lo), fabs (panel->hi))
                + r->probe->chart.element.margin)
                   / (panel->hi - panel->lo);
}

/* The parameter of the probe beside an end, from that end; 0 if there is none.
   In quartic nodes the first is as near as that.  */
static double
probe_place (const adq_span *panel, adq_side side, double rounding)
{
  const double nudge = adq_clamp (ROUNDINGS * rounding, NUDGE, NUDGE * 0x1p28);
  if (isinf (adq_span_end (panel, side)))
    return 0;
  if (panel->spread == ADQ_EVEN || panel->side != side)
    return nudge;
  return panel->spread == ADQ_SQUARED ? sqrt (nudge / LAYER / LAYER / LAYER)
                                      : 0;
}

/* G has the two ends, and the Gauss nodes between them.  */
static void
find_focus (const double s[], const double g[], size_t count, reading *out)
{
  size_t best = 1;
  double sharpest = -1;
  for (size_t i = 1; i + 1 < count; i++)
    {
      const double part = (s[i] - s[i - 1]) / (s[i + 1] - s[i - 1]),
                   bend
                   = fabs (g[i - 1] + part * (g[i + 1] - g[i - 1]) - g[i]);
      if (bend > sharpest)
        {
          sharpest = bend;
          best = i;
        }
    }
  out->focus[0] = best < 3 ? 0 : s[best - 2];
  out->focus[1] = best + 3 >= count ? 1 : s[best + 2];
}

static void
read_line (const refiner *r, const adq_span *panel, size_t line, reading *out)
{
  const size_t n = r->test;
  const adq_table *table = &adq_tables[n];
  const double rounding = rounding_of (r, panel),
               nudge[2] = { probe_place (panel, ADQ_LOW, rounding),
                            probe_place (panel, ADQ_HIGH, rounding) };
  double s[LONG_TEST + 2], x[LONG_TEST + 2] = { 0 }, stretch[LONG_TEST + 2],
                                         g[LONG_TEST + 2], spectrum[LONG_TEST],
                                         largest = 0, variation = 0,
                                         hidden = 0;
  for (size_t i = 0; i < n + 2; i++)
    {
      s[i] = i == 0  ? nudge[0]
             : i > n ? 1 - nudge[1]
                     : (1 + table->gauss.nodes[i - 1]) / 2;
      const bool skipped = (i == 0 || i > n) && nudge[i > 0] == 0;
      x[i]
          = adq_span_point (panel, ADQ_LOW, skipped ? 0.5 : s[i], &stretch[i]);
    }
  cross_sample_line (r->probe, &r->lines->through[line], r->k, n + 2, x, g);
  out->size = 0;
  for (size_t i = 0; i < n + 2; i++)
    g[i] = isfinite (g[i]) ? g[i] * stretch[i] * adq_span_width (panel) : 0;
  for (size_t i = 1; i <= n; i++)
    {
      out->size += table->gauss.weights[i - 1] * fabs (g[i]);
      largest = adq_max (largest, fabs (g[i]));
      variation += i > 1 ? fabs (g[i] - g[i - 1]) : 0;
    }
  for (size_t end = 0; end < 2; end++)
    {
      double weights[LONG_TEST], expected = 0, *value = &g[end * (n + 1)];
      adq_interpolation (table->gauss.nodes, table->barycentric, n,
                         2 * s[end * (n + 1)] - 1, weights);
      for (size_t i = 0; i < n; i++)
        expected += weights[i] * g[i + 1];
      /* A stretch that vanishes there must not hide a jump.  */
      const size_t node = end == 0 ? 1 : n;
      if (nudge[end] == 0)
        *value = g[node];
      hidden += nudge[end] == 0
                    ? 0
                    : s[1] * fabs (*value - expected)
                          * (stretch[node] / stretch[end * (n + 1)]);
    }
  r->probe->job->sampler.kernels->multiply (spectrum, g + 1, table->spectrum,
                                            1, n, n);
  out->rounding = ROUNDINGS * (DBL_EPSILON * largest + rounding * variation);
  out->tail[n] = hidden;
  for (size_t m = n; m-- > 0;)
    out->tail[m] = hypot (out->tail[m + 1], spectrum[m]);
  find_focus (s, g, n + 2, out);
}

static const double *
sample_for_finder (void *context, size_t which, const adq_along *along)
{
  refiner *r = context;
  cross_point through;
  (void)which;
  memcpy (through.u, along->through, r->probe->dim * sizeof *through.u);
  cross_sample_line (r->probe, &through, along->axis, along->count, along->x,
                     r->found);
  for (size_t i = 0; along->stretch != nullptr && i < along->count; i++)
    r->found[i] *= along->stretch[i];
  return cross_is_over (r->probe) ? nullptr : r->found;
}

static adq_feature
find_feature (refiner *r, const adq_span *panel, size_t line,
              const reading *seen, double allowed)
{
  adq_span span[GSL_ADQ_MAX_DIM];
  double resolution[GSL_ADQ_MAX_DIM];
  for (size_t k = 0; k < r->probe->dim; k++)
    {
      const adq_span *whole = &r->probe->whole[k];
      const double u = r->lines->through[line].u[k],
                   reach
                   = adq_min (NEARBY * adq_span_width (whole),
                              adq_min (u - whole->lo, whole->hi - u) / 2);
      span[k] = k == r->k ? *panel
                          : adq_even_span (u - reach, u + reach, whole->order);
      resolution[k] = rounding_of (r, &span[k]);
    }
  const adq_track track = { { r->probe->dim, span, resolution,
                              adq_chart_is_unmapped (&r->probe->chart)
                                  && r->probe->frame.normals == nullptr,
                              0, sample_for_finder, r, 0 },
                            r->k,
                            r->lines->through[line].u };
  return adq_locate_on_line (&track, seen->focus[0], seen->focus[1],
                             SLIVER_FRACTION * allowed
                                 / adq_span_width (panel));
}

static size_t
count_nodes (const cross_axis *axis)
{
  size_t nodes = 0;
  for (size_t i = 0; i < axis->panels; i++)
    nodes += axis->panel[i].order;
  return nodes;
}

bool
cross_cut_axis (const cross_probe *p, cross_axis *axis, double x)
{
  size_t i = 0;
  while (i + 1 < axis->panels && x >= axis->panel[i].hi)
    i++;
  adq_span *below = &axis->panel[i], *above = below + 1;
  const double gap
      = 1024 * (DBL_EPSILON * fabs (x) + p->chart.element.margin) + DBL_MIN;
  if (axis->panels == adq_smaller (CROSS_MOST_PANELS, p->job->settings.limit)
      || count_nodes (axis) + LOWEST_ORDER > CROSS_MOST_NODES
      || !(x - below->lo > gap && below->hi - x > gap))
    return false;
  adq_span_set_order (below, LOWEST_ORDER);
  memmove (above, below, (axis->panels++ - i) * sizeof *below);
  below->hi = above->lo = x;
  (below->side == ADQ_LOW ? above : below)->spread = ADQ_EVEN;
  return true;
}

static bool
cut_at_fraction (const refiner *r, const adq_span *panel, double s)
{
  double unused;
  return s > 0 && s < 1
         && cross_cut_axis (r->probe, r->axis,
                            adq_span_point (panel, ADQ_LOW, s, &unused));
}

/* Nodes crowd towards the end, ever more, and then layers do.  */
static bool
approach_end (const refiner *r, adq_span *panel, adq_side side)
{
  const double end = adq_span_end (panel, side);
  if (!adq_span_is_finite (panel))
    return cut_at_fraction (r, panel, side == ADQ_LOW ? LAYER : 1 - LAYER);
  if (panel->spread != ADQ_EVEN && panel->side != side)
    return cross_cut_axis (r->probe, r->axis, panel->lo / 2 + panel->hi / 2);
  if (panel->spread == ADQ_QUARTIC)
    return cross_cut_axis (r->probe, r->axis,
                           end + LAYER * (adq_span_end (panel, !side) - end));
  panel->spread = panel->spread == ADQ_EVEN ? ADQ_SQUARED : ADQ_QUARTIC;
  panel->side = side == ADQ_HIGH;
  return true;
}

/* Returns whether the panel has changed.  */
static bool
follow_feature (const refiner *r, adq_span *panel, const adq_feature *feature)
{
  const adq_span whole = *panel;
  const double reach = PEAK_REACH * feature->width;
  switch (feature->finding)
    {
    case ADQ_AT_END:
      return approach_end (r, panel, feature->side);
    case ADQ_BREAK:
      return cross_cut_axis (r->probe, r->axis, feature->x)
             || approach_end (r, panel, feature->side);
    case ADQ_SMOOTH:
      return (reach < LAYER
              && (int)cut_at_fraction (r, &whole, feature->place - reach)
                         + (int)cut_at_fraction (r, &whole,
                                                 feature->place + reach)
                     > 0)
             || cut_at_fraction (r, &whole,
                                 adq_clamp (feature->place, 0.3, 0.7));
    default:
      return r->axis->panels < MOST_ROUGH_PANELS && r->test == LONG_TEST
             && cut_at_fraction (r, &whole, 0.5);
    }
}

/* What lies among the first nodes may escape those of a lower order, and then
   the check too.  */
static bool
expose_end (const refiner *r, const adq_span *panel, const reading *seen)
{
  return (seen->focus[0] == 0 || seen->focus[1] == 1)
         && cut_at_fraction (r, panel, seen->focus[seen->focus[0] == 0]);
}

/* The error that one panel of a line may have.  */
static double
allowance (const refiner *r, size_t line, const reading *seen)
{
  const cross_lines *lines = r->lines;
  return seen->rounding
         + lines->accuracy * adq_max (r->size[line], 1 / lines->worth[line])
               / sqrt ((double)r->axis->panels);
}

static void
raise_order (refiner *r, adq_span *panel, size_t order, cross_outcome *outcome)
{
  order = adq_smaller (order, panel->order + CROSS_MOST_NODES
                                  - count_nodes (r->axis));
  if (order <= panel->order)
    return;
  adq_span_set_order (panel, order);
  outcome->has_changed = true;
}

/* Returns whether it is done with panel I.  */
static bool
settle_panel (refiner *r, size_t i, cross_outcome *outcome)
{
  adq_span *panel = &r->axis->panel[i];
  const size_t highest = r->test - (size_t)(SPARE_FRACTION * (double)r->test);
  for (size_t line = 0; line < r->lines->count; line++)
    {
      reading seen;
      read_line (r, panel, line, &seen);
      r->size[line] = adq_max (r->size[line], seen.size);
      const double allowed = allowance (r, line, &seen);
      size_t order = LOWEST_ORDER;
      while (order <= highest && seen.tail[order] > allowed)
        order++;
      if (order > highest)
        {
          const adq_feature feature
              = find_feature (r, panel, line, &seen, allowed);
          if (follow_feature (r, panel, &feature)
              || (feature.finding != ADQ_AT_END
                  && expose_end (r, panel, &seen)))
            {
              outcome->has_changed = true;
              return false;
            }
          if (feature.finding == ADQ_AT_END)
            outcome->lost
                += seen.tail[highest] / SHOWN_FRACTION
                   * adq_min (1 / r->size[line], r->lines->worth[line]);
          order = feature.finding == ADQ_SLANTED && r->test == SHORT_TEST
                      ? ROUGH_ORDER
                      : highest;
        }
      raise_order (r, panel, order, outcome);
    }
  return true;
}

cross_outcome
cross_refine_panels (cross_probe *p, const cross_lines *lines, size_t k,
                     cross_axis *axis)
{
  refiner r = { .probe = p,
                .lines = lines,
                .k = k,
                .test = lines->accuracy > LOOSE ? SHORT_TEST : LONG_TEST,
                .axis = axis };
  cross_outcome outcome = { false, 0 };
  /* A panel in a tail is judged against the bulk of its line.  */
  for (size_t line = 0; line < lines->count && axis->panels > 1; line++)
    {
      reading seen;
      size_t i = 0;
      while (i + 1 < axis->panels
             && lines->through[line].u[k] > axis->panel[i].hi)
        i++;
      read_line (&r, &axis->panel[i], line, &seen);
      r.size[line] = seen.size;
    }
  for (size_t i = 0; i < axis->panels && !cross_is_over (p);)
    i += settle_panel (&r, i, &outcome);
  return outcome;
}
