#include "entry.h"

#include "gsl_adq/dropin/dropin.h"

/* cquad has no limit: it drops intervals when its workspace is full.  */
enum
{
  CQUAD_SPARE_CELLS = 10000
};

static constexpr double UNIT_INTERVAL[] = { 0, 1 };

/* GSL's checks, in GSL's order.  */
static adq_verdict
check_quadpack (const dropin_request *r)
{
  if (r->limit > r->workspace->limit)
    return adq_invalid ("iteration limit exceeds available workspace");
  if (r->routine == DROPIN_QAGP && r->count > r->workspace->limit)
    return adq_invalid ("npts exceeds size of workspace");
  if (isnan (r->epsabs) || isnan (r->epsrel))
    return (adq_verdict){ GSL_EBADTOL, "a tolerance is NaN" };
  const adq_verdict verdict
      = adq_check_tolerances (adq_max (0, r->epsabs), adq_max (0, r->epsrel));
  return verdict.code == GSL_SUCCESS && r->limit == 0
             ? adq_invalid ("the limit on intervals must be at least 1")
             : verdict;
}

static adq_verdict
check_points (const double points[], size_t count)
{
  for (size_t i = 1; i < count; i++)
    if (!(points[i] >= points[i - 1]))
      return adq_invalid ("points are not in an ascending sequence");
  for (size_t i = 1; i + 1 < count; i++)
    if (isinf (points[i]))
      return adq_invalid ("only the first and the last point may be infinite");
  return ADQ_FINE;
}

static adq_verdict
check_cquad (const dropin_request *r)
{
  if (!(r->epsabs >= 0 && r->epsrel >= 0))
    return (adq_verdict){ GSL_EBADTOL, "a tolerance is negative or NaN" };
  if (r->epsabs == 0 && r->epsrel < GSL_DBL_EPSILON)
    return (adq_verdict){ GSL_EBADTOL,
                          "tolerance cannot be met: epsabs is zero and epsrel "
                          "is below one machine epsilon" };
  return ADQ_FINE;
}

/* Checks the integrand and the limits, and integrates.  */
static dropin_answer
integrate (dropin_request *r)
{
  const double ends[] = { r->points[0], r->points[r->count - 1] };
  const char *flaw = r->f.f == nullptr || r->f.f->function == nullptr
                         ? "the integrand or its function pointer is NULL"
                         : adq_element_flaw (ADQ_BOX, 1, ends);
  if (flaw != nullptr)
    return (dropin_answer){ adq_invalid (flaw), 0, 0 };
  if (ends[0] != ends[1])
    return dropin_integrate (r);
  if (r->workspace != nullptr)
    r->workspace->size = r->count != 1;
  return (dropin_answer){ ADQ_FINE, 0, 0 };
}

static int
quadpack (dropin_request *r, double *result, double *abserr)
{
  gsl_integration_workspace *w = r->workspace;
  if (w == nullptr || result == nullptr || abserr == nullptr)
    ADQ_ERROR ("the workspace, result or abserr is NULL", GSL_EINVAL);
  adq_hold_exceptions ();
  w->size = w->nrmax = w->i = w->maximum_level = w->order[0] = w->level[0] = 0;
  w->alist[0] = w->blist[0] = r->points[0];
  w->rlist[0] = w->elist[0] = 0;
  dropin_answer answer = { check_quadpack (r), 0, 0 };
  if (dropin_succeeds (&answer) && r->routine == DROPIN_QAGP)
    answer.verdict = check_points (r->points, r->count);
  if (dropin_succeeds (&answer))
    answer = integrate (r);
  *result = answer.value;
  *abserr = answer.error;
  return ADQ_REPORT (answer.verdict);
}

static dropin_request
request_for (dropin_routine routine, const gsl_function *f, int key,
             const double ends[], double epsabs, double epsrel, size_t limit,
             gsl_integration_workspace *workspace)
{
  return (dropin_request){ .routine = routine,
                           .f = DROPIN_INTEGRAND_OF (f),
                           .rule = dropin_rule_of (key),
                           .points = ends,
                           .count = 2,
                           .epsabs = epsabs,
                           .epsrel = epsrel,
                           .limit = limit,
                           .workspace = workspace };
}

int
gsl_adq_qag (const gsl_function *f, double a, double b, double epsabs,
             double epsrel, size_t limit, int key,
             gsl_integration_workspace *workspace, double *result,
             double *abserr)
{
  const double ends[] = { a, b };
  dropin_request r = request_for (DROPIN_QAG, f, key, ends, epsabs, epsrel,
                                  limit, workspace);
  return quadpack (&r, result, abserr);
}

int
gsl_adq_qags (const gsl_function *f, double a, double b, double epsabs,
              double epsrel, size_t limit,
              gsl_integration_workspace *workspace, double *result,
              double *abserr)
{
  const double ends[] = { a, b };
  dropin_request r = request_for (DROPIN_QAGS, f, GSL_INTEG_GAUSS21, ends,
                                  epsabs, epsrel, limit, workspace);
  return quadpack (&r, result, abserr);
}

int
gsl_adq_qagp (const gsl_function *f, double *pts, size_t npts, double epsabs,
              double epsrel, size_t limit,
              gsl_integration_workspace *workspace, double *result,
              double *abserr)
{
  if (pts == nullptr || npts == 0)
    ADQ_ERROR ("there are no points", GSL_EINVAL);
  dropin_request r = request_for (DROPIN_QAGP, f, GSL_INTEG_GAUSS21, pts,
                                  epsabs, epsrel, limit, workspace);
  r.count = npts;
  return quadpack (&r, result, abserr);
}

/* From A to B, of which one at least is infinite.  */
static int
to_infinity (const gsl_function *f, double a, double b, double epsabs,
             double epsrel, size_t limit, gsl_integration_workspace *workspace,
             double *result, double *abserr)
{
  const double ends[] = { a, b };
  dropin_request r = request_for (DROPIN_QAGS, f, GSL_INTEG_GAUSS15, ends,
                                  epsabs, epsrel, limit, workspace);
  adq_hold_exceptions ();
  /* Limits that are NaN or equal are left to the checks.  */
  if (a < b)
    {
      r.points = UNIT_INTERVAL;
      r.f.map = isfinite (a)   ? DROPIN_UPWARD
                : isfinite (b) ? DROPIN_DOWNWARD
                               : DROPIN_FOLDED;
      r.f.origin = isfinite (a) ? a : isfinite (b) ? b : 0;
    }
  adq_restore_environment ();
  return quadpack (&r, result, abserr);
}

int
gsl_adq_qagi (gsl_function *f, double epsabs, double epsrel, size_t limit,
              gsl_integration_workspace *workspace, double *result,
              double *abserr)
{
  return to_infinity (f, GSL_NEGINF, GSL_POSINF, epsabs, epsrel, limit,
                      workspace, result, abserr);
}

int
gsl_adq_qagiu (gsl_function *f, double a, double epsabs, double epsrel,
               size_t limit, gsl_integration_workspace *workspace,
               double *result, double *abserr)
{
  return to_infinity (f, a, GSL_POSINF, epsabs, epsrel, limit, workspace,
                      result, abserr);
}

int
gsl_adq_qagil (gsl_function *f, double b, double epsabs, double epsrel,
               size_t limit, gsl_integration_workspace *workspace,
               double *result, double *abserr)
{
  return to_infinity (f, GSL_NEGINF, b, epsabs, epsrel, limit, workspace,
                      result, abserr);
}

int
gsl_adq_cquad (const gsl_function *f, double a, double b, double epsabs,
               double epsrel, gsl_integration_cquad_workspace *ws,
               double *result, double *abserr, size_t *nevals)
{
  if (f == nullptr || ws == nullptr || result == nullptr)
    ADQ_ERROR ("the function, workspace or result is NULL", GSL_EINVAL);
  const double ends[] = { a, b };
  dropin_request r
      = request_for (DROPIN_CQUAD, f, GSL_INTEG_GAUSS21, ends, epsabs, epsrel,
                     adq_count_add (ws->size, CQUAD_SPARE_CELLS), nullptr);
  r.cquad_workspace = ws;
  adq_hold_exceptions ();
  const adq_verdict verdict = check_cquad (&r);
  if (verdict.code != GSL_SUCCESS)
    return ADQ_REPORT (verdict);
  const dropin_answer answer = integrate (&r);
  *result = answer.value;
  if (abserr != nullptr)
    *abserr = answer.error;
  if (nevals != nullptr)
    *nevals = r.f.calls;
  return ADQ_REPORT (answer.verdict);
}
