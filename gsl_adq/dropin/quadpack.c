/* The panel with the largest error is halved until the errors meet the
   tolerance.  qags and qagp work in sweeps: once the worst panel is among the
   smallest, those are set aside until the larger ones are good enough, and the
   sum is then one more term of a sequence that is extrapolated.  The
   thresholds are those of Piessens et al., QUADPACK (1983), as GSL 2 applies
   them.  */

#include "quadpack.h"

#include "epsilon.h"
#include <float.h>

enum
{
  /* Halvings that change nothing, and that raise the error, before round-off
     is blamed; the second kind counts only after the first few halvings.  */
  IDLE_IN_QAG = 6,
  IDLE_IN_QAGS = 10,
  IDLE_IN_SWEEPS = 5,
  HARMFUL = 20,
  EARLY = 10,
  /* Sweeps that do not improve the limit.  */
  FRUITLESS = 5
};

static const adq_verdict TOO_MANY
    = { GSL_EMAXITER, "the integral needs more intervals than limit allows" },
    ROUND_OFF
    = { GSL_EROUND, "round-off error or noise prevents the tolerance "
                    "from being met (an integral near zero needs "
                    "epsabs)" },
    TOO_THIN = { GSL_ESING, "an interval is too small to split: the integrand "
                            "is too singular there" },
    DIVERGENT = { GSL_EDIVERGE, "the integral seems to diverge, or converges "
                                "too slowly" },
    NOT_FINITE = { GSL_EBADFUNC, "the integrand is NaN or infinite, or its "
                                 "integral overflows" };

typedef struct
{
  dropin_partition *p;
  const dropin_request *r;
  size_t queued; /* a heap, worst first; the rest of the queue is set aside */
  size_t deepest;
  double value, error; /* running sums */
  size_t idle, idle_in_sweeps, harmful;
  adq_verdict trouble;
  /* Extrapolation.  */
  bool sweeping, exhausted;
  double large_error, aim; /* of the panels above the deepest level */
  size_t fruitless;
  dropin_limit limit;
  dropin_epsilon table;
} pass;

static const dropin_panel *
queued_at (const pass *s, size_t place)
{
  return &s->p->panel[s->p->queue[place]];
}

static void
swap_places (const pass *s, size_t a, size_t b)
{
  const size_t kept = s->p->queue[a];
  s->p->queue[a] = s->p->queue[b];
  s->p->queue[b] = kept;
}

/* Of two that are equal, as in a symmetric integrand, the newer is worse.  */
static bool
is_worse (const pass *s, size_t a, size_t b)
{
  const dropin_panel *one = queued_at (s, a), *other = queued_at (s, b);
  return one->error != other->error ? one->error > other->error
                                    : one->rank > other->rank;
}

/* Adds to the heap the panel at PLACE, which is beyond it.  */
static void
enqueue (pass *s, size_t place)
{
  size_t at = s->queued++;
  swap_places (s, place, at);
  for (; at > 0 && is_worse (s, at, (at - 1) / 2); at = (at - 1) / 2)
    swap_places (s, at, (at - 1) / 2);
}

/* Moves the worst panel to just beyond the heap.  */
static void
dequeue (pass *s)
{
  swap_places (s, 0, --s->queued);
  for (size_t at = 0, child; (child = 2 * at + 1) < s->queued; at = child)
    {
      child += child + 1 < s->queued && is_worse (s, child + 1, child);
      if (!is_worse (s, child, at))
        return;
      swap_places (s, at, child);
    }
}

static void
enqueue_all (pass *s)
{
  while (s->queued < s->p->count)
    enqueue (s, s->queued);
}

static bool
is_saturated (const dropin_panel *panel)
{
  return panel->error == panel->variation;
}

static void
look_for_trouble (pass *s, const dropin_panel *whole, const dropin_panel *low,
                  const dropin_panel *high)
{
  const bool plain = s->r->routine == DROPIN_QAG;
  const double value = low->value + high->value,
               error = low->error + high->error;
  if (!is_saturated (low) && !is_saturated (high))
    {
      const bool idle = fabs (whole->value - value) <= 1e-5 * fabs (value)
                        && error >= 0.99 * whole->error;
      s->idle += idle;
      s->idle_in_sweeps += idle && s->sweeping;
      s->harmful
          += error > whole->error
             && (s->r->routine == DROPIN_QAGP ? s->r->count - 1 : s->p->count)
                    > EARLY;
    }
  if (s->idle >= (plain ? IDLE_IN_QAG : IDLE_IN_QAGS) || s->harmful >= HARMFUL)
    s->trouble = ROUND_OFF;
  if (dropin_is_too_thin (whole))
    s->trouble = TOO_THIN;
  if (!isfinite (value + error))
    s->trouble = NOT_FINITE;
}

/* False if there is no memory.  */
static bool
halve_worst (pass *s)
{
  dropin_partition *p = s->p;
  const size_t i = p->queue[0], added = p->count;
  const dropin_panel whole = p->panel[i];
  dequeue (s);
  if (!dropin_halve (p, i))
    return false;
  dropin_panel *low = &p->panel[i], *high = &p->panel[added];
  const double error = low->error + high->error;
  s->value = s->r->routine == DROPIN_QAG
                 ? s->value + (low->value + high->value - whole.value)
                 : s->value + (low->value + high->value) - whole.value;
  s->error = s->r->routine == DROPIN_QAG ? s->error + (error - whole.error)
                                         : s->error + error - whole.error;
  s->deepest = adq_larger (s->deepest, low->level);
  s->large_error -= whole.error;
  s->large_error += low->level < s->deepest ? error : 0;
  look_for_trouble (s, &whole, low, high);
  /* In GSL's list the worse half takes the place of the whole.  */
  const bool high_is_worse = high->error > low->error;
  (high_is_worse ? high : low)->slot = whole.slot;
  (high_is_worse ? low : high)->slot = added;
  low->rank = 2 * added + !high_is_worse;
  high->rank = 2 * added + high_is_worse;
  p->queue[added] = added;
  enqueue (s, s->queued);
  enqueue (s, added);
  return true;
}

/* Sets the deepest panels aside, and returns whether a larger one is next. GSL
   looks no further down its list than it has room left.  */
static bool
find_large_panel (pass *s)
{
  while (s->queued > 0 && queued_at (s, 0)->level == s->deepest)
    dequeue (s);
  const size_t count = s->p->count, room = s->r->workspace->limit;
  return s->queued > 0
         && (count <= 2 + room / 2 || 2 * count <= room + 2 + s->queued);
}

static void
start_sweep (pass *s)
{
  enqueue_all (s);
  s->sweeping = false;
  s->large_error = s->error;
}

/* Returns whether the limit is final.  */
static bool
extrapolate (pass *s)
{
  const bool first = s->table.terms < 2 && s->table.limits == 0;
  if (!first || s->r->routine == DROPIN_QAGP)
    {
      s->sweeping |= queued_at (s, 0)->level == s->deepest;
      if (!s->sweeping
          || (s->idle_in_sweeps < IDLE_IN_SWEEPS && s->large_error > s->aim
              && find_large_panel (s)))
        return false;
    }
  else
    s->aim = dropin_tolerance (s->r, s->value);
  const dropin_limit limit = dropin_extrapolate (&s->table, s->value);
  if (!first && ++s->fruitless > FRUITLESS && s->limit.error < 1e-3 * s->error)
    s->trouble = ROUND_OFF;
  if (limit.error < s->limit.error)
    {
      s->fruitless = 0;
      s->limit = limit;
      s->aim = dropin_tolerance (s->r, limit.value);
      if (limit.error <= s->aim)
        return true;
    }
  s->exhausted = s->table.terms == 1;
  start_sweep (s);
  return s->trouble.code != GSL_SUCCESS;
}

static dropin_answer
plain_sum (const pass *s, adq_verdict verdict)
{
  dropin_partition *p = s->p;
  double value = 0;
  for (size_t i = 0; i < p->count; i++)
    p->queue[p->panel[i].slot] = i;
  for (size_t i = 0; i < p->count; i++)
    value += p->panel[p->queue[i]].value;
  return (dropin_answer){ verdict, value, s->error };
}

/* Chooses between the limit and the plain sum.  START is the sum of the first
   panels.  */
static dropin_answer
conclude (const pass *s, dropin_totals start)
{
  adq_verdict verdict
      = s->trouble.code == GSL_SUCCESS && s->idle_in_sweeps >= IDLE_IN_SWEEPS
            ? ROUND_OFF
            : s->trouble;
  if (s->limit.error == DBL_MAX || verdict.code == GSL_EBADFUNC
      || (verdict.code != GSL_SUCCESS
          && s->limit.error * fabs (s->value)
                 > s->error * fabs (s->limit.value)))
    return plain_sum (s, verdict);
  const bool cancels
      = fabs (start.value) < (1 - 50 * DBL_EPSILON) * start.magnitude
        && adq_max (fabs (s->limit.value), fabs (s->value))
               < 0.01 * start.magnitude;
  const double ratio = s->limit.value / s->value;
  if (!cancels && (ratio < 0.01 || ratio > 100 || s->error > fabs (s->value)))
    verdict = DIVERGENT;
  s->p->is_extrapolated = true;
  return (dropin_answer){ verdict, s->limit.value, s->limit.error };
}

static dropin_answer
refine (dropin_partition *p, dropin_totals start)
{
  const dropin_request *r = p->request;
  pass s = { .p = p, .r = r, .value = start.value, .limit = { 0, DBL_MAX } };
  for (size_t i = 0; i < p->count; i++)
    {
      dropin_panel *panel = &p->panel[i];
      /* qagp halves first the panels that its rule makes nothing of.  */
      if (is_saturated (panel) && panel->error != 0)
        panel->error = start.error;
      s.error += panel->error;
      p->queue[i] = panel->rank = i;
    }
  start_sweep (&s);
  s.aim = dropin_tolerance (r, s.value);
  dropin_extrapolate (&s.table, s.value);
  const size_t most = r->limit - (r->routine == DROPIN_QAGS);
  do
    {
      if (!halve_worst (&s))
        return (dropin_answer){ DROPIN_NO_MEMORY, s.value, s.error };
      if (s.error <= dropin_tolerance (r, s.value) && isfinite (s.error))
        return plain_sum (&s, r->routine == DROPIN_QAG ? ADQ_FINE : s.trouble);
      if (s.trouble.code == GSL_SUCCESS && p->count >= most)
        s.trouble = TOO_MANY;
    }
  while (s.trouble.code == GSL_SUCCESS
         && (r->routine == DROPIN_QAG || s.exhausted || !extrapolate (&s)));
  return conclude (&s, start);
}

dropin_answer
dropin_quadpack (dropin_partition *p)
{
  const dropin_request *r = p->request;
  const dropin_totals start = dropin_add_up (p);
  const double roundings = r->routine == DROPIN_QAG ? 50 : 100;
  dropin_answer answer = { ADQ_FINE, start.value, start.error };
  if (!isfinite (start.value + start.error))
    answer.verdict = NOT_FINITE;
  else if (start.error <= dropin_tolerance (r, start.value))
    {
      if (start.error == 0 || r->routine == DROPIN_QAGP
          || !is_saturated (&p->panel[0]))
        return answer;
    }
  else if (start.error <= roundings * DBL_EPSILON * start.magnitude)
    answer.verdict = ROUND_OFF;
  if (dropin_succeeds (&answer) && r->limit == 1)
    answer.verdict = TOO_MANY;
  return dropin_succeeds (&answer) ? refine (p, start) : answer;
}
