#include "search.h"

#include "ends.h"
#include <float.h>

/* A peak is searched for beside another from this tolerance down.  */
static constexpr double PEAK_TOLERANCE = 3e-6;

/* A peak's width is its integral over its height.  One that is at most this
   fraction of the range is narrow, and the range is then sampled this much
   more finely, up to a bound that touches a Gaussian 2e-4 of it wide.  */
static constexpr double NARROW = 0.25;
static constexpr double FINER = 40;
static constexpr double FINEST = 2.2e-3;

/* What lies this far below the highest sample is lost in rounding, so the foot
   of a peak that can be seen at all is at most so much below its top.  */
static constexpr double FAINTEST = 1e-14;

/* More suspects than this are no hidden peaks, but a table or noise.  */
enum
{
  MOST_SUSPECTS = 4
};

/* A range that shows only zeros gets one panel of the largest rule up to this
   many digits, and twice as many for each further so many, up to a bound.  */
static constexpr double ONE_PANEL_DIGITS = 3.5;
static constexpr double DOUBLING_DIGITS = 1.6;
static constexpr double MOST_PANELS = 40;

/* exp (-x^2) does not underflow over this width.  Features are commonly of
   order one, so a range too wide to touch that gets up to so many times more.
 */
static constexpr double UNIT_PEAK = 50;
static constexpr double WIDE_FACTOR = 4;

/* An infinite range is searched from t = TAIL_START down, in panels that
   shrink by TAIL_RATIO, as far as TAIL_END.  */
static constexpr double TAIL_START = 0x1p-4;
static constexpr double TAIL_RATIO = 4;
static constexpr double TAIL_END = 0x1p-10;

static bool
is_identically_zero (double magnitude)
{
  return magnitude < DBL_MIN / DBL_EPSILON;
}

static double
panels_for_zeros (const dropin_request *r)
{
  const double digits = -log10 (r->epsrel > 0 ? r->epsrel : r->epsabs);
  return adq_clamp (
      round (exp2 ((digits - ONE_PANEL_DIGITS) / DOUBLING_DIGITS)), 1,
      MOST_PANELS);
}

static bool
is_tight (const dropin_request *r, const dropin_outline *o)
{
  return dropin_tolerance (r, o->value) < PEAK_TOLERANCE * o->magnitude;
}

/* A foot shows only against a function that a rule resolves to the last
   digits, which a table or an inner integral is not.  */
static bool
is_analytic (dropin_request *r, const dropin_outline *o)
{
  const double a = r->points[0], b = r->points[r->count - 1],
               step = o->magnitude / o->peak / 4;
  for (int side = -1; side <= 1; side += 2)
    {
      dropin_panel flank
          = { .rule = dropin_rule_of (GSL_INTEG_GAUSS15),
              .end = { { .at = o->peak_at + side * step },
                       { .at = o->peak_at + 2 * side * step } } };
      if ((flank.end[ADQ_HIGH].at < a) == (flank.end[ADQ_HIGH].at < b))
        continue;
      dropin_measure (&r->f, &flank);
      if (dropin_is_smooth (&flank))
        return true;
    }
  return false;
}

static bool
is_narrow (const dropin_request *r, double magnitude, double peak)
{
  return magnitude < NARROW * peak * dropin_range (r);
}

static bool
has_lone_peak (dropin_request *r, const dropin_outline *o)
{
  return is_narrow (r, o->magnitude, o->peak) && o->at_ends < o->peak / 2
         && 2 * fabs (o->value) > o->magnitude && is_tight (r, o)
         && is_analytic (r, o);
}

bool
dropin_wants_search (dropin_request *r, const dropin_outline *outline)
{
  return is_identically_zero (outline->magnitude)
         || has_lone_peak (r, outline);
}

static void
measure_as_suspect (dropin_partition *p, size_t i, const dropin_rule *rule)
{
  p->panel[i].rule = rule;
  p->panel[i].multiplier = 1 / FAINTEST;
  dropin_measure (&p->request->f, &p->panel[i]);
}

/* Leaves no two nodes further apart than SPACING.  */
static bool
sweep_range (dropin_partition *p, double spacing)
{
  for (size_t i = 0, count = p->count; i < count; i++)
    {
      const dropin_panel whole = p->panel[i];
      const double steps = dropin_width (&whole) / spacing * (1 - 1e-9);
      if (whole.is_extrapolated || steps * whole.rule->spacing <= 1)
        continue;
      const dropin_rule *rule = &dropin_rules[DROPIN_RULES - 1];
      const size_t parts = (size_t)ceil (steps * rule->spacing);
      while (rule > dropin_rules && steps * rule[-1].spacing <= (double)parts)
        rule--;
      const double from = whole.end[ADQ_LOW].at,
                   length = (whole.end[ADQ_HIGH].at - from) / (double)parts;
      for (size_t part = parts; part-- > 1;)
        {
          if (!dropin_cut (p, i, from + length * (double)part))
            return false;
          measure_as_suspect (p, p->count - 1, rule);
        }
      measure_as_suspect (p, i, rule);
    }
  return true;
}

/* Panel 0 reaches to infinity, and is fenced off from t = END on or sooner. */
static bool
sweep_tail (dropin_partition *p, double end)
{
  for (size_t i = p->panel[0].next; i != DROPIN_NONE; i = p->panel[i].next)
    {
      const double t = p->panel[i].end[ADQ_LOW].at;
      if (t >= end && t < TAIL_START)
        p->panel[i].multiplier = 1 / FAINTEST;
    }
  if (p->panel[0].end[ADQ_HIGH].at <= end)
    return true;
  for (double t; (t = p->panel[0].end[ADQ_HIGH].at) > end;)
    {
      if (!dropin_cut (p, 0, adq_max (end, t / TAIL_RATIO)))
        return false;
      measure_as_suspect (p, p->count - 1, dropin_rule_of (GSL_INTEG_GAUSS31));
    }
  dropin_measure (&p->request->f, &p->panel[0]);
  return true;
}

/* A foot is roughness that does not decay, and is not the flank of what lies
   in the next panel.  */
static bool
is_suspect (const dropin_panel *panel, double peak)
{
  const bool flank = dropin_is_unresolved (panel)
                     && adq_max (fabs (panel->end[ADQ_LOW].outermost),
                                 fabs (panel->end[ADQ_HIGH].outermost))
                            == panel->peak;
  return panel->multiplier > 1 && !dropin_is_smooth (panel) && !flank
         && panel->roughness > FAINTEST / 10 * peak * dropin_width (panel);
}

static void
clear_suspects (dropin_partition *p, double peak)
{
  size_t suspects = 0;
  for (size_t i = 0; i < p->count; i++)
    suspects += is_suspect (&p->panel[i], peak);
  for (size_t i = 0; i < p->count; i++)
    if (suspects > MOST_SUSPECTS || !is_suspect (&p->panel[i], peak))
      p->panel[i].multiplier = 1;
}

static dropin_outline
outline_of (const dropin_partition *p, dropin_totals totals)
{
  const dropin_panel *highest = &p->panel[totals.highest],
                     *last = dropin_last_panel (p);
  return (dropin_outline){ totals.value, totals.magnitude, highest->peak,
                           highest->peak_at,
                           adq_max (fabs (p->panel[0].end[ADQ_LOW].outermost),
                                    fabs (last->end[ADQ_HIGH].outermost)) };
}

static bool
search_zeros (dropin_partition *p)
{
  dropin_request *r = p->request;
  const double panels = panels_for_zeros (r),
               spacing = dropin_range (r)
                         * dropin_rules[DROPIN_RULES - 1].spacing / panels;
  if (r->f.map != DROPIN_UNMAPPED)
    {
      const double end = dropin_gap (&p->panel[0]) / panels;
      dropin_fence_off (&r->f, end, 0);
      return sweep_tail (p, end);
    }
  return sweep_range (
      p, panels == 1 ? spacing
                     : adq_clamp (UNIT_PEAK, spacing / WIDE_FACTOR, spacing));
}

static bool
search_beside_peak (dropin_partition *p, const dropin_outline *o)
{
  dropin_request *r = p->request;
  const double dead = FAINTEST * o->peak;
  if (r->f.map != DROPIN_UNMAPPED)
    return !is_tight (r, o)
           || !dropin_fence_end (&r->f, &p->panel[0], ADQ_LOW, dead)
           || sweep_tail (p, adq_max (TAIL_END, dropin_gap (&p->panel[0])));
  if (!has_lone_peak (r, o))
    return true;
  dropin_fence_end (&r->f, &p->panel[0], ADQ_LOW, dead);
  dropin_fence_end (&r->f, dropin_last_panel (p), ADQ_HIGH, dead);
  return sweep_range (
      p, adq_max (FINEST * dropin_range (r), o->magnitude / o->peak / FINER));
}

bool
dropin_search (dropin_partition *p, dropin_totals *totals)
{
  if (p->request->f.map == DROPIN_UNMAPPED
      && !is_identically_zero (totals->magnitude)
      && !is_narrow (p->request, totals->magnitude,
                     p->panel[totals->highest].peak))
    return true;
  const dropin_outline o = outline_of (p, *totals);
  if (!(is_identically_zero (o.magnitude) ? search_zeros (p)
                                          : search_beside_peak (p, &o)))
    return false;
  clear_suspects (p, o.peak);
  *totals = dropin_add_up (p);
  return true;
}
