/* What the public calls share: checks, adapters and the report of an error. */

#ifndef ADQ_ENTRY_H
#define ADQ_ENTRY_H

#include "gsl_adq/base/exceptions.h"
#include "gsl_adq/driver/driver.h"

/* Ends a public call: restores the floating-point environment, calls the error
   handler if the verdict has a reason, and gives its code.  */
#define ADQ_REPORT(verdict) adq_report ((verdict), __FILE__, __LINE__)
int adq_report (adq_verdict verdict, const char *file, int line);

/* As GSL_ERROR and GSL_ERROR_NULL, which a quiet thread must not reach.  */
#define ADQ_ERROR(reason, code)                                               \
  return ADQ_REPORT (((adq_verdict){ (code), (reason) }))
#define ADQ_ERROR_NULL(reason, code)                                          \
  return (ADQ_REPORT (((adq_verdict){ (code), (reason) })), nullptr)

/* An array of scalar functions, as one batch function.  */
typedef struct
{
  const gsl_function *line;
  const gsl_monte_function *monte;
  gsl_adq_batch_function batch;
} adq_adapter;

adq_verdict adq_adapt_line (adq_adapter *adapter, const gsl_function f[],
                            size_t nf);
adq_verdict adq_adapt_monte (adq_adapter *adapter,
                             const gsl_monte_function f[], size_t nf);

/* Checks F for use in DIM dimensions.  */
adq_verdict adq_check_batch (const gsl_adq_batch_function *f, size_t dim);

adq_verdict adq_check_tolerances (double epsabs, double epsrel);

/* Checks all that a run needs, but for its workspace and its results.  */
adq_verdict adq_check_run (const adq_settings *settings,
                           const gsl_adq_batch_function *f,
                           const gsl_adq_domain *D, double epsabs,
                           double epsrel);

/* Check that W holds a run, and that the run had that element.  */
adq_verdict adq_check_finished (const gsl_adq_workspace *w);
adq_verdict adq_check_element (const gsl_adq_workspace *w, size_t element);

/* Makes D, zeroed or used, hold just one box.  */
adq_verdict adq_set_box (gsl_adq_domain *D, size_t dim, const double xl[],
                         const double xu[]);

#endif
