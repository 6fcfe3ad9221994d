/* Tells noise in a function from a feature of it.  */

#ifndef ADQ_STANDOFF_H
#define ADQ_STANDOFF_H

#include "function.h"

/* The function's noise over a WINDOW that starts a fraction S from end SIDE,
   beyond what rounding explains; and its SIZE there.  Infinite if it is not
   finite there.  */
double adq_noise_near (const adq_track *track, adq_side side, double s,
                       double window, double *size);

/* The distance from end SIDE within which the formula breaks down, by
   cancelling or by not being finite; 0 if it does not.  Further out, its noise
   adds less than NEGLIGIBLE to its mean.  */
double adq_find_standoff (const adq_track *track, adq_side side,
                          double negligible);

#endif
