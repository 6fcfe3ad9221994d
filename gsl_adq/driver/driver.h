/* Runs a method over a domain: budgets, the order of work, the final sums.  */

#ifndef ADQ_DRIVER_H
#define ADQ_DRIVER_H

#include "gsl_adq/base/frames.h"
#include "gsl_adq/base/verdict.h"
#include "gsl_adq/methods/job.h"

/* A workspace's private state.  It must not be moved.  */
typedef struct
{
  adq_settings settings; /* for the next run */
  adq_job job;           /* the last run */
  adq_activation running;
  bool has_results;
  gsl_adq_domain box; /* the domain of the calls that take limits */
  const gsl_adq_type *state_owner;
  adq_buffer method_state;
  adq_buffer sharing; /* what sharing out elements needs */
  adq_arena arena;    /* last, since it needs no clearing */
} adq_driver;

adq_settings adq_default_settings (size_t limit);

void adq_driver_init (adq_driver *driver, adq_settings settings);
void adq_driver_release (adq_driver *driver);

/* The arguments have been checked.  ABSERR may be NULL.  */
adq_verdict adq_driver_run (adq_driver *driver,
                            const gsl_adq_batch_function *f,
                            const gsl_adq_domain *D, double epsabs,
                            double epsrel, double result[], double abserr[]);

/* The steps of that.  The last returns the worst ending.  */
void adq_driver_prepare (adq_driver *driver, const adq_settings *settings,
                         const gsl_adq_batch_function *f,
                         const gsl_adq_domain *D, const gsl_adq_team *team,
                         double epsabs, double epsrel);
void adq_driver_work (adq_driver *driver);
adq_ending adq_sum_elements (const adq_job *job, double result[],
                             double abserr[]);

/* Collective.  A process whose own arguments are bad calls adq_team_agree in
   its place.  */
adq_verdict adq_team_run (adq_driver *driver, const adq_settings *settings,
                          const gsl_adq_batch_function *f,
                          const gsl_adq_domain *D, const gsl_adq_team *team,
                          double epsabs, double epsrel, double result[],
                          double abserr[]);

/* Collective: the worst of the processes' verdicts, or an error if their JOBs
   differ.  JOB may be NULL on all of them.  */
adq_verdict adq_team_agree (const gsl_adq_team *team, adq_verdict own,
                            const adq_job *job);

typedef struct
{
  const gsl_adq_batch_function *f;
  const gsl_adq_domain *domain;
  double epsabs, epsrel;
  const gsl_adq_team *team;
  size_t process, processes;
} adq_sharing;

/* Collective.  CHECKS is this process's verdict on its own arguments; if that
   is an error, only the team need be valid.  OWNER may be NULL.  On success
   *OWNED marks this process's elements, until DRIVER next shares any out.  */
adq_verdict adq_share_out (adq_driver *driver, adq_verdict checks,
                           const adq_sharing *sharing, int owner[],
                           const unsigned char **owned);

adq_verdict adq_verdict_of (const adq_job *job, adq_ending ending);

#define ADQ_BROKEN_TEAM                                                       \
  ((adq_verdict){ GSL_EFAILED, "the processes could not communicate" })

#endif
