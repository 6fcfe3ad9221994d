/* Runs a method over a domain: budgets, the order of work, the final sums.  */

#ifndef ADQ_DRIVER_H
#define ADQ_DRIVER_H

#include "gsl_adq/methods/job.h"

/* A GSL code and its cause.  A callback's own value has no reason, and does
   not go to the error handler.  */
typedef struct
{
  int code;
  const char *reason;
} adq_verdict;

/* A workspace's private state.  It must not be moved.  */
typedef struct
{
  adq_settings settings; /* for the next run */
  adq_job job;           /* the last run */
  bool running, has_results;
  gsl_adq_domain box; /* the domain of the calls that take limits */
  const gsl_adq_type *state_owner;
  adq_buffer method_state;
  adq_nursery nursery; /* last, since it needs no clearing */
} adq_driver;

void adq_driver_init (adq_driver *driver, adq_settings settings);
void adq_driver_release (adq_driver *driver);

/* The arguments have been checked.  ABSERR may be NULL.  */
adq_verdict adq_driver_run (adq_driver *driver,
                            const gsl_adq_batch_function *f,
                            const gsl_adq_domain *D, double epsabs,
                            double epsrel, double result[], double abserr[]);

adq_verdict adq_verdict_of (const adq_job *job, adq_ending ending);

#endif
