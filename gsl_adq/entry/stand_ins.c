/* GSL's workspaces have no room for hp's state, so each call has its own
   driver.  That also makes the calls re-entrant.  */

#include "entry.h"

#include "gsl_adq/base/numeric.h"
#include <gsl/gsl_heapsort.h>
#include <string.h>

/* cquad has no limit: it drops intervals when its workspace is full.  */
enum
{
  CQUAD_SPARE_CELLS = 10000
};

typedef struct
{
  const gsl_function *f;
  double a, b;
  const double *points; /* known ones, between A and B */
  size_t count;
  double epsabs, epsrel;
  size_t limit;
  bool mapped; /* the caller expects intervals in GSL's variable t */
} request;

static adq_verdict
integrate (adq_driver *driver, const request *r, double *result,
           double *abserr)
{
  adq_adapter adapter;
  adq_shield_raise ();
  adq_verdict verdict = adq_adapt_line (&adapter, r->f, 1);
  if (verdict.code == GSL_SUCCESS)
    verdict = adq_set_box (&driver->box, 1, &r->a, &r->b);
  if (verdict.code != GSL_SUCCESS)
    return verdict;
  if (r->count > 0)
    {
      double *points = adq_list_grow (&driver->box.points, r->count);
      if (points == NULL)
        return (adq_verdict){ GSL_ENOMEM, "out of memory for the points" };
      memcpy (points, r->points, r->count * sizeof *points);
    }

  driver->settings.wants_cells = true;
  return adq_driver_run (driver, &adapter.batch, &driver->box,
                         adq_max (0, r->epsabs), adq_max (0, r->epsrel),
                         result, abserr);
}

/* GSL takes x to t = 1 / (1 + |x - origin|), and folds the whole line.  */
static void
map_interval (const request *r, double *lo, double *hi)
{
  const double origin = isfinite (r->a) ? r->a : isfinite (r->b) ? r->b : 0;
  const double near = adq_max (0, adq_max (*lo - origin, origin - *hi));
  *lo = 1 / (1 + adq_max (fabs (*lo - origin), fabs (*hi - origin)));
  *hi = 1 / (1 + near);
}

static int
larger_first (const void *a, const void *b)
{
  return (*(const double *)a < *(const double *)b)
         - (*(const double *)a > *(const double *)b);
}

static void
list_intervals (const adq_job *job, const request *r,
                gsl_integration_workspace *w)
{
  w->size = job->cell_results.count;
  for (size_t i = 0; i < w->size; i++)
    {
      const adq_span *span
          = ((const adq_leaf *)adq_list_at (&job->leaves.cells, i))->span;
      const double *figures = adq_list_at (&job->cell_results, i);
      w->alist[i] = r->a < r->b ? span->lo : span->hi;
      w->blist[i] = r->a < r->b ? span->hi : span->lo;
      w->rlist[i] = figures[0];
      w->elist[i] = figures[1];
      if (r->mapped)
        map_interval (r, &w->alist[i], &w->blist[i]);
      /* The halvings that would give an interval this long.  */
      const double ratio
          = (r->mapped ? 1 : r->b - r->a) / (w->blist[i] - w->alist[i]);
      w->level[i] = ratio > 1 && isfinite (ratio) ? (size_t)ilogb (ratio) : 0;
      w->maximum_level = adq_larger (w->maximum_level, w->level[i]);
    }
  if (w->size > 1)
    gsl_heapsort_index (w->order, w->elist, w->size, sizeof *w->elist,
                        larger_first);
  w->i = w->order[0];
}

/* GSL's checks, in GSL's order.  */
static adq_verdict
check_quadpack (const request *r, const gsl_integration_workspace *w)
{
  if (r->limit > w->limit)
    return adq_invalid ("iteration limit exceeds available workspace");
  if (isnan (r->epsabs) || isnan (r->epsrel))
    return (adq_verdict){ GSL_EBADTOL, "a tolerance is NaN" };
  const adq_verdict verdict
      = adq_check_tolerances (adq_max (0, r->epsabs), adq_max (0, r->epsrel));
  return verdict.code == GSL_SUCCESS && r->limit == 0
             ? adq_invalid ("the limit on intervals must be at least 1")
             : verdict;
}

static adq_verdict
check_points (const double points[], size_t count,
              const gsl_integration_workspace *w)
{
  if (count > w->limit)
    return adq_invalid ("npts exceeds size of workspace");
  for (size_t i = 1; i < count; i++)
    if (!(points[i] >= points[i - 1]))
      return adq_invalid ("points are not in an ascending sequence");
  for (size_t i = 1; i + 1 < count; i++)
    if (isinf (points[i]))
      return adq_invalid ("only the first and the last point may be infinite");
  return ADQ_FINE;
}

/* POINTS, if any, run from R's A to its B.  */
static int
quadpack (request r, const double points[], size_t count,
          gsl_integration_workspace *w, double *result, double *abserr)
{
  if (w == NULL || result == NULL || abserr == NULL)
    GSL_ERROR ("the workspace, result or abserr is NULL", GSL_EINVAL);
  *result = *abserr = 0;
  w->size = w->nrmax = w->i = w->maximum_level = w->order[0] = w->level[0] = 0;
  w->alist[0] = r.a;
  w->blist[0] = r.b;
  w->rlist[0] = w->elist[0] = 0;
  adq_verdict verdict = check_quadpack (&r, w);
  if (verdict.code == GSL_SUCCESS)
    verdict = check_points (points, count, w);
  if (verdict.code != GSL_SUCCESS)
    return ADQ_REPORT (verdict);
  if (count > 2)
    {
      r.points = points + 1;
      r.count = count - 2;
      r.limit = adq_larger (r.limit, count - 1);
    }
  adq_driver driver;
  adq_driver_init (&driver, adq_default_settings (r.limit));
  verdict = integrate (&driver, &r, result, abserr);
  if (driver.has_results && r.a != r.b)
    list_intervals (&driver.job, &r, w);
  else if (driver.has_results)
    w->size = count != 1;
  adq_driver_release (&driver);
  return ADQ_REPORT (verdict);
}

int
gsl_adq_qags (const gsl_function *f, double a, double b, double epsabs,
              double epsrel, size_t limit,
              gsl_integration_workspace *workspace, double *result,
              double *abserr)
{
  return quadpack ((request){ f, a, b, NULL, 0, epsabs, epsrel, limit, false },
                   NULL, 0, workspace, result, abserr);
}

int
gsl_adq_qag (const gsl_function *f, double a, double b, double epsabs,
             double epsrel, size_t limit, int key,
             gsl_integration_workspace *workspace, double *result,
             double *abserr)
{
  (void)key;
  return gsl_adq_qags (f, a, b, epsabs, epsrel, limit, workspace, result,
                       abserr);
}

int
gsl_adq_qagp (const gsl_function *f, double *pts, size_t npts, double epsabs,
              double epsrel, size_t limit,
              gsl_integration_workspace *workspace, double *result,
              double *abserr)
{
  if (pts == NULL || npts == 0)
    GSL_ERROR ("there are no points", GSL_EINVAL);
  /* A count that is about to be refused must not be used to index PTS.  */
  const double last
      = workspace != NULL && npts <= workspace->limit ? pts[npts - 1] : pts[0];
  return quadpack (
      (request){ f, pts[0], last, NULL, 0, epsabs, epsrel, limit, false }, pts,
      npts, workspace, result, abserr);
}

int
gsl_adq_qagi (gsl_function *f, double epsabs, double epsrel, size_t limit,
              gsl_integration_workspace *workspace, double *result,
              double *abserr)
{
  return gsl_adq_qagiu (f, GSL_NEGINF, epsabs, epsrel, limit, workspace,
                        result, abserr);
}

int
gsl_adq_qagiu (gsl_function *f, double a, double epsabs, double epsrel,
               size_t limit, gsl_integration_workspace *workspace,
               double *result, double *abserr)
{
  return quadpack (
      (request){ f, a, GSL_POSINF, NULL, 0, epsabs, epsrel, limit, true },
      NULL, 0, workspace, result, abserr);
}

int
gsl_adq_qagil (gsl_function *f, double b, double epsabs, double epsrel,
               size_t limit, gsl_integration_workspace *workspace,
               double *result, double *abserr)
{
  return quadpack (
      (request){ f, GSL_NEGINF, b, NULL, 0, epsabs, epsrel, limit, true },
      NULL, 0, workspace, result, abserr);
}

int
gsl_adq_cquad (const gsl_function *f, double a, double b, double epsabs,
               double epsrel, gsl_integration_cquad_workspace *ws,
               double *result, double *abserr, size_t *nevals)
{
  if (f == NULL || ws == NULL || result == NULL)
    GSL_ERROR ("the function, workspace or result is NULL", GSL_EINVAL);
  if (!(epsabs >= 0 && epsrel >= 0))
    GSL_ERROR ("a tolerance is negative or NaN", GSL_EBADTOL);
  if (epsabs == 0 && epsrel < GSL_DBL_EPSILON)
    GSL_ERROR ("tolerance cannot be met: epsabs is zero and epsrel is below "
               "one machine epsilon",
               GSL_EBADTOL);
  const request r
      = { f,    a,      b,      NULL,
          0,    epsabs, epsrel, adq_count_add (ws->size, CQUAD_SPARE_CELLS),
          false };
  adq_driver driver;
  adq_driver_init (&driver, adq_default_settings (r.limit));
  const adq_verdict verdict = integrate (&driver, &r, result, abserr);
  if (nevals != NULL)
    *nevals = adq_sampler_neval (&driver.job.sampler);
  adq_driver_release (&driver);
  return ADQ_REPORT (verdict);
}
