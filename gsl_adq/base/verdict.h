/* How a layer tells the entry points what to report.  */

#ifndef ADQ_VERDICT_H
#define ADQ_VERDICT_H

#include <gsl/gsl_errno.h>

/* A GSL code and its cause.  A callback's own value has no reason, and does
   not go to the error handler.  */
typedef struct
{
  int code;
  const char *reason;
} adq_verdict;

#define ADQ_FINE ((adq_verdict){ GSL_SUCCESS, nullptr })

static inline adq_verdict
adq_invalid (const char *reason)
{
  return (adq_verdict){ GSL_EINVAL, reason };
}

#endif
