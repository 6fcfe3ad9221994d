/* Calls to the user's functions of many points.  */

#ifndef ADQ_CALLBACK_H
#define ADQ_CALLBACK_H

#include <gsl_adq/gsl_adq.h>

/* Calls F with the caller's floating-point environment restored.  */
int adq_call_batch (const gsl_adq_batch_function *f,
                    const gsl_adq_batch *batch, double values[]);

/* Gives F a copy of each of the batch's points.  It leaves the floating-point
   environment alone.  */
void adq_call_each (const gsl_monte_function *f, const gsl_adq_batch *batch,
                    double values[]);

#endif
