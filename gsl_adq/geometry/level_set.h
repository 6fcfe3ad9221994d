/* A user's level set, and the only caller of its function.  */

#ifndef ADQ_LEVEL_SET_H
#define ADQ_LEVEL_SET_H

#include "gsl_adq/base/halt.h"
#include <gsl_adq/gsl_adq.h>

typedef struct
{
  gsl_monte_function scalar; /* used unless BATCH has a function */
  gsl_adq_batch_function batch;
  bool is_nodal;              /* it has neither, but a value at each vertex */
  size_t first_value, values; /* in the domain's list */
  double level;
  gsl_adq_part part;
} adq_level_set;

/* Its value less its level at N physical points, x[k * n + i], negated if the
   part above is kept.  So a kept part is always negative.  After a halt, of
   which this may be the cause, every value is 1.  */
void adq_level_values (const adq_level_set *set, size_t element, size_t n,
                       const double x[], double values[], adq_halt *halt);

#endif
