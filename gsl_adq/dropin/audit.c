/* QUADPACK's estimate is the difference of two rules, which may agree by luck.
   It cannot see between an end and its nearest node, and its extrapolation
   takes a pattern on trust.  The error estimate of a panel comes instead from
   the top of its whole spectrum, and from its ends (ends.h).  */

#include "audit.h"

#include "ends.h"
#include "search.h"
#include <float.h>

/* The errors from noise and from a table's knots have random signs, and add up
   as the root of their squares.  The roughness is about their deviation.  */
static constexpr double DEVIATIONS = 3;

/* A singularity between two nodes can hold this many times the roughness.  */
static constexpr double SINGULAR_MARGIN = 12;

/* One may be there, whatever QUADPACK's estimate, where halving has closed in
   so far on roughness that is this fraction of the variation.  */
static constexpr double STANDS_OUT = 0.02;

/* An answer is replaced only by one with this fraction of the tolerance as
   error.  */
static constexpr double CORRECTION_AIM = 0.5;

/* A panel with less error than this fraction of the tolerance is not
   extrapolated.  */
static constexpr double MINOR_FRACTION = 0.25;

/* Two interpolants differ at their seam by up to this many times their top
   coefficients.  */
static constexpr double SEAM_MARGIN = 8;

/* An integrand has died away where it is this fraction of what would matter
   over the whole range, or of its mean if the tolerance is looser than
   that.  */
static constexpr double DIED_AWAY = 1e-3;

/* Samples with more error than this fraction of their magnitude have only
   brushed whatever is there, so epsabs does not settle it.  */
static constexpr double UNRESOLVED = 0.5;

/* A round halves the panels within this fraction of the worst.  */
static constexpr double ROUND_DEPTH = 0.5;

/* Error that is spread over this fraction of the range, and over so many
   panels, comes from no feature that could be found.  */
static constexpr double WIDESPREAD_WIDTH = 0.02;

enum
{
  WIDESPREAD_PANELS = 8,
  DEEP_LEVEL = 3,
  /* Past this many times the calls so far, and so many more, hp does better;
     unless the first answer looks wrong, and a better one is on the way.  */
  CALLS_FACTOR = 8,
  SPARE_CALLS = 4000,
  CALLS_TO_CORRECT = 200000
};

typedef struct
{
  dropin_partition *p;
  const dropin_answer *first;
  dropin_totals totals;
  double tolerance;
  double correction; /* what extrapolation adds to the extrapolated panels */
} audit;

static double
end_tolerance (const dropin_panel *panel)
{
  return SEAM_MARGIN * panel->roughness / dropin_width (panel);
}

static double
dead_level (const audit *a)
{
  return DIED_AWAY * adq_min (a->tolerance, DIED_AWAY * a->totals.magnitude)
         / dropin_range (a->p->request);
}

static void
fence_limits (const audit *a)
{
  dropin_partition *p = a->p;
  dropin_fence_end (&p->request->f, &p->panel[0], ADQ_LOW, dead_level (a));
  dropin_fence_end (&p->request->f, dropin_last_panel (p), ADQ_HIGH,
                    dead_level (a));
}

/* Nothing lies beyond a given end to compare it with.  Far out on an infinite
   range, a formula is not to be sampled without a reason.  */
static void
probe_given_ends (const audit *a, dropin_panel *panel)
{
  const dropin_request *r = a->p->request;
  const bool all_zero = a->totals.magnitude == 0;
  const double height
      = all_zero
            ? 1
            : adq_max (a->totals.magnitude / dropin_range (r), panel->peak),
      dead = dead_level (a);
  dropin_gap_probe pair[2];
  for (adq_side side = ADQ_LOW; side <= ADQ_HIGH; side++)
    {
      const dropin_end *end = &panel->end[side];
      const bool wanted = end->is_given
                          && (r->f.map == DROPIN_UNMAPPED || end->at != 0)
                          && (all_zero || fabs (end->outermost) > dead);
      pair[side] = (dropin_gap_probe){ panel, side, wanted ? height : 0 };
    }
  dropin_probe_gaps (&a->p->request->f, pair,
                     all_zero ? dropin_tolerance (r, dropin_range (r))
                              : a->tolerance);
}

static void
probe_ends (const audit *a)
{
  for (size_t i = 0; i < a->p->count; i++)
    {
      dropin_panel *panel = &a->p->panel[i];
      if (panel->end[ADQ_LOW].is_given || panel->end[ADQ_HIGH].is_given)
        probe_given_ends (a, panel);
      if (panel->end[ADQ_HIGH].is_given)
        continue;
      dropin_panel *next = &a->p->panel[panel->next];
      const double step
          = fabs (panel->end[ADQ_HIGH].value - next->end[ADQ_LOW].value);
      if (step > end_tolerance (panel) + end_tolerance (next))
        dropin_probe_gaps (
            &a->p->request->f,
            (const dropin_gap_probe[]){ { panel, ADQ_HIGH, step },
                                        { next, ADQ_LOW, step } },
            a->tolerance);
    }
}

/* A panel's error, by the way in which it adds to the others'.  */
typedef struct
{
  double random, systematic;
  double alone; /* if this is the one panel with a singularity */
} error_terms;

static error_terms
error_of (const dropin_panel *panel)
{
  if (panel->is_extrapolated)
    return (error_terms){ 0, 0, 0 };
  const double singular = SINGULAR_MARGIN * panel->roughness;
  const bool stands_out = panel->level >= DEEP_LEVEL
                          && panel->roughness > STANDS_OUT * panel->variation;
  return (error_terms){
    DEVIATIONS * panel->multiplier * panel->roughness,
    panel->end[ADQ_LOW].hidden + panel->end[ADQ_HIGH].hidden
        + (dropin_is_unresolved (panel) ? adq_min (singular, panel->variation)
                                        : 0),
    stands_out ? singular : adq_min (singular, panel->error)
  };
}

static double
size_of (error_terms d)
{
  return adq_max (adq_max (d.random, d.systematic), d.alone);
}

/* Returns the error estimate of the sum, and sets the WORST about one
   panel.  */
static double
total_error (const dropin_partition *p, double *worst)
{
  *worst = 0;
  for (size_t i = 0; i < p->count; i++)
    *worst = adq_max (*worst, size_of (error_of (&p->panel[i])));
  if (p->count == 1 || *worst == 0)
    return *worst;
  double squares = 0, systematic = 0;
  for (size_t i = 0; i < p->count; i++)
    {
      const error_terms d = error_of (&p->panel[i]);
      squares += gsl_pow_2 (d.random / *worst);
      systematic += d.systematic;
    }
  return adq_max (*worst, adq_max (*worst * sqrt (squares), systematic));
}

/* Extrapolation is sound towards a given end at which the integrand is
   regular. Elsewhere it is dropped, and halving must bear out its answer.  */
static void
excuse_ends (audit *a)
{
  dropin_partition *p = a->p;
  fence_limits (a);
  for (size_t i = 0; i < p->count; i++)
    for (adq_side side = ADQ_LOW; side <= ADQ_HIGH; side++)
      {
        dropin_panel *panel = &p->panel[i];
        const dropin_approach approach
            = { &p->request->f, panel, side, a->tolerance };
        if (panel->end[side].is_given && panel->level > 0
            && size_of (error_of (panel)) > MINOR_FRACTION * a->tolerance
            && dropin_is_regular (&approach))
          {
            panel->is_extrapolated = true;
            a->correction = a->first->value - a->totals.value;
          }
      }
}

/* False if none can be halved, or if there would be more than MOST.  */
static bool
halve_worst (dropin_partition *p, double worst, size_t most)
{
  const size_t count = p->count;
  for (size_t i = 0; i < count && p->count < most; i++)
    if (size_of (error_of (&p->panel[i])) >= ROUND_DEPTH * worst
        && (dropin_is_too_thin (&p->panel[i]) || !dropin_halve (p, i)))
      return false;
  return p->count > count;
}

static dropin_review
review (audit *a, double *worst)
{
  dropin_review r = { DROPIN_UNSETTLED, a->first->value, INFINITY };
  if (!isfinite (a->totals.value + a->totals.error))
    return r;
  r.value = a->totals.value + a->correction;
  a->tolerance = dropin_tolerance (a->p->request, r.value);
  probe_ends (a);
  r.error = total_error (a->p, worst);
  if (dropin_succeeds (a->first)
      && fabs (r.value - a->first->value) + r.error <= a->tolerance)
    r.finding = DROPIN_CONFIRMED;
  /* The correction may have included what has since been resolved.  */
  else if (a->correction != 0 && r.error <= CORRECTION_AIM * a->tolerance)
    r.error = INFINITY;
  else if (r.error + DEVIATIONS * DBL_EPSILON * a->totals.magnitude
           <= CORRECTION_AIM * a->tolerance)
    r.finding = DROPIN_CORRECTED;
  return r;
}

dropin_review
dropin_audit (dropin_partition *p, const dropin_answer *first)
{
  const dropin_request *request = p->request;
  audit a = { p, first, dropin_add_up (p),
              dropin_tolerance (request, first->value), 0 };
  const bool success = dropin_succeeds (first);
  if (success && p->is_extrapolated && a.totals.error > a.tolerance)
    excuse_ends (&a);
  if (!dropin_search (p, &a.totals))
    return (dropin_review){ DROPIN_UNSETTLED, first->value, INFINITY };
  const size_t calls = request->f.calls,
               accepted = dropin_accepted_calls (request),
               most_calls
               = CALLS_FACTOR * calls + adq_smaller (accepted, SPARE_CALLS),
               to_correct = adq_smaller (accepted, CALLS_TO_CORRECT);
  for (;;)
    {
      double worst = 0;
      const dropin_review r = review (&a, &worst);
      const bool unresolved = r.error > UNRESOLVED * a.totals.magnitude;
      const bool drifts
          = fabs (r.value - first->value) > CORRECTION_AIM * a.tolerance;
      if ((r.finding != DROPIN_UNSETTLED && !unresolved) || isinf (r.error)
          || worst == 0
          || request->f.calls > most_calls + (drifts ? to_correct : 0))
        return r;
      fence_limits (&a);
      if (!halve_worst (p, worst, success ? SIZE_MAX : request->limit))
        return r;
      a.totals = dropin_add_up (p);
    }
}

bool
dropin_is_hopeless (const dropin_partition *p, const dropin_review *review)
{
  const double tolerance = dropin_tolerance (p->request, review->value);
  size_t rough = 0;
  double width = 0;
  for (size_t i = 0; i < p->count; i++)
    if (!dropin_is_smooth (&p->panel[i])
        && size_of (error_of (&p->panel[i]))
               > review->error / (double)p->count / 2)
      {
        rough++;
        width += dropin_width (&p->panel[i]);
      }
  return review->error > tolerance && rough >= WIDESPREAD_PANELS
         && width > WIDESPREAD_WIDTH * dropin_range (p->request);
}
