#include "dropin.h"

#include "audit.h"
#include "cquad.h"
#include "gsl_adq/base/exceptions.h"
#include "gsl_adq/driver/driver.h"
#include "listing.h"
#include "quadpack.h"
#include "waves.h"
#include <string.h>

enum
{
  /* hp may take this many times the calls so far, with a success in hand or
     without; and as many more as the caller accepts, within these bounds.  */
  CALLS_FACTOR = 2,
  RESCUE_FACTOR = 4,
  FEWEST_SPARE_CALLS = 2000,
  SPARE_CALLS = 20000,
  /* A limit that a success has met does not bind it.  */
  SPARE_CELLS = 1000,
  /* GSL's cquad has no bound, and on noise it can go on for ever.  It is
     stopped early, and begun again only if nothing else succeeds.  */
  FIRST_CQUAD_CALLS = 100000,
  MOST_CQUAD_CALLS = 100000000
};

/* Noise can fool an estimate, so one that has not converged refutes an answer
   only by this many times its error.  */
static constexpr double REFUTING = 3;

static int
call_for_hp (const gsl_adq_batch *in, double values[], void *params)
{
  adq_hold_exceptions ();
  dropin_evaluate (params, in->n, in->x, values);
  return 0;
}

static bool
set_domain (const dropin_request *r, gsl_adq_domain *D)
{
  const double origin = r->f.origin;
  double ends[2] = { r->points[0], r->points[r->count - 1] };
  if (r->f.map != DROPIN_UNMAPPED)
    {
      ends[0] = r->f.map == DROPIN_DOWNWARD ? -INFINITY : origin;
      ends[1] = r->f.map == DROPIN_DOWNWARD ? origin : INFINITY;
    }
  adq_domain_reset (D, 1);
  double *known
      = r->count == 2 ? ends : adq_list_grow (&D->points, r->count - 2);
  if (known == nullptr)
    return false;
  memcpy (known, r->points + 1, (r->count - 2) * sizeof *known);
  return adq_domain_append (D, ADQ_BOX, ends);
}

static void
release_driver (void *driver)
{
  adq_driver_release (driver);
}

/* Sets *JOB if the run has cells to list.  */
static dropin_answer
run_hp (dropin_request *r, const adq_scope *scope, bool has_success,
        const adq_job **job)
{
  dropin_answer answer = { DROPIN_NO_MEMORY, 0, INFINITY };
  adq_settings settings
      = adq_default_settings (adq_larger (r->limit, r->count - 1));
  settings.wants_cells = true;
  /* It is to mend what GSL has seen, for few more calls.  */
  settings.resolution = 0;
  if (has_success)
    {
      settings.limit = adq_count_add (settings.limit, SPARE_CELLS);
    }
  settings.max_evals
      = (has_success ? CALLS_FACTOR : RESCUE_FACTOR) * r->f.calls
        + adq_smaller (SPARE_CALLS, adq_larger (FEWEST_SPARE_CALLS,
                                                dropin_accepted_calls (r)));
  adq_driver *driver = adq_scope_take (scope, sizeof *driver, release_driver);
  if (driver == nullptr)
    return answer;
  adq_driver_init (driver, settings);
  const gsl_adq_batch_function f = { call_for_hp, 1, 1, &r->f };
  if (set_domain (r, &driver->box))
    answer.verdict = adq_driver_run (
        driver, &f, &driver->box, adq_max (0, r->epsabs),
        adq_max (0, r->epsrel), &answer.value, &answer.error);
  *job = driver->has_results ? &driver->job : nullptr;
  return answer;
}

static bool
refutes (const dropin_request *r, const dropin_answer *first, double value,
         double error)
{
  return fabs (value - first->value)
         > dropin_tolerance (r, value) + REFUTING * error;
}

/* Whether hp's answer is the one to give.  */
static bool
prevails (const dropin_request *r, const dropin_answer *first,
          const dropin_review *review, const dropin_answer *second)
{
  const int code = second->verdict.code;
  if (code == GSL_SUCCESS)
    return true;
  if (!dropin_succeeds (first))
    return code == GSL_EDIVERGE || first->verdict.code == GSL_EBADFUNC;
  return code == GSL_EDIVERGE
         || refutes (r, first, second->value, second->error)
         || refutes (r, first, review->value, review->error);
}

static dropin_answer
hand_over (dropin_request *r, const adq_scope *scope,
           const dropin_answer *first, const dropin_review *review)
{
  const adq_job *job = nullptr;
  dropin_answer second = run_hp (r, scope, dropin_succeeds (first), &job);
  if (!prevails (r, first, review, &second))
    {
      if (dropin_succeeds (first) || !(second.error < first->error))
        return *first;
      /* The program may branch on GSL's code.  */
      second.verdict = first->verdict;
    }
  if (job != nullptr)
    dropin_list_cells (r, job);
  return second;
}

static dropin_answer
give_up (const dropin_request *r, const dropin_answer *first,
         const dropin_review *review)
{
  if (!dropin_succeeds (first)
      || !refutes (r, first, review->value, review->error))
    return *first;
  return (dropin_answer){ { GSL_EROUND,
                            "noise, or detail on every scale, "
                            "prevents the tolerance from being met" },
                          review->value,
                          review->error };
}

/* A value that is not finite is most often at a singular point, or at 0 / 0.
   With that as a given point, qagp never samples it again.  */
static dropin_answer
step_round_fault (dropin_partition *p)
{
  dropin_request *r = p->request, parted = *r;
  const double points[]
      = { r->points[0], p->panel[dropin_add_up (p).highest].peak_at,
          r->points[1] };
  dropin_answer answer = { { GSL_EBADFUNC, nullptr }, 0, INFINITY };
  parted.routine = DROPIN_QAGP;
  parted.points = points;
  parted.count = 3;
  if (dropin_partition_start (p, &parted, p->scope))
    answer = dropin_quadpack (p);
  if (dropin_succeeds (&answer))
    {
      dropin_list_panels (p, answer.value);
      if (dropin_audit (p, &answer).finding != DROPIN_CONFIRMED)
        answer.verdict.code = GSL_EBADFUNC;
    }
  r->f = parted.f;
  p->request = r;
  return answer;
}

static dropin_answer
integrate (dropin_request *r, const adq_scope *scope, size_t cquad_calls)
{
  dropin_answer first = { { GSL_EBADFUNC, nullptr }, 0, INFINITY };
  dropin_review review = { DROPIN_UNSETTLED, 0, INFINITY };
  dropin_partition p;
  bool needs_audit = true;
  /* GSL's rules take no infinite limit.  */
  if (!isfinite (dropin_range (r)
                 + fabs (r->points[0] + r->points[r->count - 1])))
    return hand_over (r, scope, &first, &review);
  if (r->routine == DROPIN_CQUAD)
    first = dropin_cquad (r, cquad_calls, &needs_audit);
  if (!needs_audit)
    return first;
  if (!dropin_partition_start (&p, r, scope))
    return (dropin_answer){ DROPIN_NO_MEMORY, 0, INFINITY };
  if (r->routine != DROPIN_CQUAD)
    first = dropin_quadpack (&p);
  dropin_list_panels (&p, first.value);
  if (first.verdict.code != GSL_EBADFUNC)
    review = dropin_audit (&p, &first);
  if (review.finding == DROPIN_CONFIRMED)
    return first;
  if (review.finding == DROPIN_CORRECTED)
    {
      dropin_list_panels (&p, review.value);
      return (dropin_answer){ ADQ_FINE, review.value, review.error };
    }
  dropin_answer rescue = { { GSL_EFAILED, nullptr }, 0, INFINITY };
  if (isfinite (review.error) && dropin_has_waving_tail (&p))
    rescue = dropin_sum_waves (&p, review.value);
  else if (first.verdict.code == GSL_EBADFUNC && r->routine != DROPIN_CQUAD
           && r->count == 2 && r->limit > 2)
    rescue = step_round_fault (&p);
  else if (dropin_is_hopeless (&p, &review))
    return give_up (r, &first, &review);
  return dropin_succeeds (&rescue) ? rescue
                                   : hand_over (r, scope, &first, &review);
}

dropin_answer
dropin_integrate (dropin_request *r)
{
  ADQ_SCOPE (scope);
  dropin_answer answer = integrate (r, &scope, FIRST_CQUAD_CALLS);
  if (r->routine == DROPIN_CQUAD && answer.verdict.code == GSL_EMAXITER)
    answer = integrate (r, &scope, MOST_CQUAD_CALLS);
  adq_scope_close (&scope);
  return answer;
}
