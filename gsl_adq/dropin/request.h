/* One call of a stand-in, and an answer to it.  */

#ifndef DROPIN_REQUEST_H
#define DROPIN_REQUEST_H

#include "gsl_adq/base/numeric.h"
#include "gsl_adq/base/verdict.h"
#include "integrand.h"
#include "kronrod.h"

/* The routines for infinite ranges are qags after a map.  */
typedef enum
{
  DROPIN_QAG,
  DROPIN_QAGS,
  DROPIN_QAGP,
  DROPIN_CQUAD
} dropin_routine;

typedef struct
{
  dropin_routine routine;
  dropin_integrand f;
  const dropin_rule *rule;
  const double *points; /* in GSL's variable, from one limit to the other */
  size_t count;
  double epsabs, epsrel;
  size_t limit;
  gsl_integration_workspace *workspace; /* NULL for cquad */
  gsl_integration_cquad_workspace *cquad_workspace;
} dropin_request;

typedef struct
{
  adq_verdict verdict;
  double value, error;
} dropin_answer;

static inline bool
dropin_succeeds (const dropin_answer *answer)
{
  return answer->verdict.code == GSL_SUCCESS;
}

static inline double
dropin_tolerance (const dropin_request *r, double value)
{
  return adq_max (r->epsabs, r->epsrel * fabs (value));
}

/* The most calls that GSL makes under this limit, and so a cost that the
   caller accepts.  */
static inline size_t
dropin_accepted_calls (const dropin_request *r)
{
  return adq_count_times (r->limit, 2 * dropin_nodes (r->rule));
}

static inline double
dropin_range (const dropin_request *r)
{
  return fabs (r->points[r->count - 1] - r->points[0]);
}

#endif
