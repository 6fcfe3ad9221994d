/* An infinite range on which the integrand goes on waving.  No rule can follow
   the waves for ever, but a cut-off that is smooth over many of them leaves
   only their mean; and the tail of that can be extrapolated.  */

#ifndef DROPIN_WAVES_H
#define DROPIN_WAVES_H

#include "partition.h"

/* Whether P, on a mapped range, has run out of panels on waves.  */
bool dropin_has_waving_tail (const dropin_partition *p);

/* Fails unless the waves die down steadily, and few enough of them suffice for
   the request's limit.  It starts P afresh.  */
dropin_answer dropin_sum_waves (dropin_partition *p, double estimate);

#endif
