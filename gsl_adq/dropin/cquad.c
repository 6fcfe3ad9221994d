#include "cquad.h"

#include "search.h"
#include <float.h>
#include <setjmp.h>

enum
{
  /* GSL's first rule, which runs from one limit to the other.  */
  FIRST_SAMPLES = 33,
  BORDER_HALVINGS = 60
};

/* NaN on up to this fraction of the range is a limit that overshoots.  */
static constexpr double OVERSHOOT = 0.02;

/* GSL forgets the error of an interval that is too small to halve.  Steps
   below this fraction of the range show a singularity, where that may
   happen.  */
static constexpr double DEEP = 1e-9;

/* An error within so many roundings is the best that any rule can do.  */
static constexpr double BEST_ERROR = 50 * DBL_EPSILON;

typedef struct
{
  dropin_integrand *f;
  size_t calls, most_calls;
  double x[FIRST_SAMPLES], y[FIRST_SAMPLES];
  double peak, peak_at;
  double latest, finest; /* a sample's place; the least step between two */
  jmp_buf escape;
} watch;

static double
watched (double x, void *params)
{
  watch *w = params;
  const size_t i = w->calls++;
  /* No value is sure to end GSL's loop, and it has allocated nothing.  */
  if (i == w->most_calls)
    longjmp (w->escape, 1);
  const double y = dropin_sample_at (w->f, x);
  w->finest
      = x == w->latest ? w->finest : adq_min (w->finest, fabs (x - w->latest));
  w->latest = x;
  if (i < FIRST_SAMPLES)
    {
      w->x[i] = x;
      w->y[i] = y;
    }
  if (isfinite (y) && fabs (y) > w->peak)
    {
      w->peak = fabs (y);
      w->peak_at = x;
    }
  return y;
}

/* Whether the integrand falls below SMALL as it goes from first sample GOOD to
   the border of the faults that include sample BAD.  */
static bool
dies_away (const watch *w, size_t good, size_t bad, double small)
{
  double from = w->x[good], to = w->x[bad], height = fabs (w->y[good]);
  for (size_t i = 0; i < BORDER_HALVINGS && height > small; i++)
    {
      const double x = (from + to) / 2, y = dropin_sample_at (w->f, x);
      *(isfinite (y) ? &from : &to) = x;
      height = isfinite (y) ? fabs (y) : height;
    }
  return height <= small;
}

/* Whether the first samples from FIRST to LAST, which are not finite, may
   count as zero.  */
static bool
may_drop (const watch *w, size_t first, size_t last, double range)
{
  if (last - first + 1 == FIRST_SAMPLES || !isnan (w->y[(first + last) / 2]))
    return false;
  if (fabs (w->x[last] - w->x[first]) <= OVERSHOOT * range)
    return true;
  /* A square root falls no further in doubles.  */
  const double small = 100 * GSL_SQRT_DBL_EPSILON * w->peak;
  return (first == 0 || dies_away (w, first - 1, first, small))
         && (last + 1 == FIRST_SAMPLES
             || dies_away (w, last + 1, last, small));
}

/* False if there is a stretch of faults that may not count as zero.  */
static bool
screen_faults (dropin_request *r, const watch *w)
{
  bool any = false;
  for (size_t first = 0, end; first < FIRST_SAMPLES; first = end + 1)
    {
      for (end = first; end < FIRST_SAMPLES && !isfinite (w->y[end]);)
        end++;
      /* One alone is a singular point, unless it is NaN at a limit.  */
      const bool stretch = end > first + 1;
      if (stretch && !may_drop (w, first, end - 1, dropin_range (r)))
        return false;
      any |= stretch;
    }
  r->f.drops_faults = any;
  return true;
}

/* GSL's status, or GSL_EMAXITER.  */
static int
run_gsl (const dropin_request *r, watch *w, dropin_answer *answer)
{
  const gsl_function f = { watched, w };
  const double a = r->points[0], b = r->points[1];
  if (setjmp (w->escape) != 0)
    return GSL_EMAXITER;
  /* On reversed limits GSL's error is negative, and it stops at once.  */
  const int status = gsl_integration_cquad (
      &f, adq_min (a, b), adq_max (a, b), r->epsabs, r->epsrel,
      r->cquad_workspace, &answer->value, &answer->error, nullptr);
  answer->value *= a < b ? 1 : -1;
  return status;
}

dropin_answer
dropin_cquad (dropin_request *r, size_t most_calls, bool *needs_audit)
{
  watch w = { .f = &r->f,
              .most_calls = most_calls,
              .latest = INFINITY,
              .finest = INFINITY };
  dropin_answer answer = { ADQ_FINE, 0, INFINITY };
  const int status = run_gsl (r, &w, &answer);
  const double tolerance = dropin_tolerance (r, answer.value);
  if (status == GSL_EMAXITER)
    answer.verdict
        = (adq_verdict){ GSL_EMAXITER, "the cap on evaluations was reached" };
  else if (status != GSL_SUCCESS)
    answer.verdict = (adq_verdict){ status, "the integral seems to diverge" };
  else if (!isfinite (answer.value) || !screen_faults (r, &w))
    answer.verdict
        = (adq_verdict){ GSL_EBADFUNC,
                         "the integrand is NaN or infinite on a stretch that "
                         "matters, or its integral overflows" };
  else if (tolerance < DBL_EPSILON / 2 * fabs (answer.value))
    answer.verdict = (adq_verdict){
      GSL_EROUND, "the tolerance is below the round-off of the result"
    };
  const dropin_outline outline
      = { answer.value, fabs (answer.value), w.peak, w.peak_at,
          adq_max (fabs (w.y[0]), fabs (w.y[FIRST_SAMPLES - 1])) };
  *needs_audit
      = !dropin_succeeds (&answer) || r->f.drops_faults
        || w.finest < DEEP * dropin_range (r)
        || !(answer.error <= tolerance
             || answer.error <= BEST_ERROR * w.peak * dropin_range (r))
        || dropin_wants_search (r, &outline);
  return answer;
}
