/* The moves for an error that is the integrand's own noise.  */

#ifndef HP_AVERAGE_H
#define HP_AVERAGE_H

#include "planner.h"

/* Tests a hard axis for noise.  Near the target it is to be averaged out, and
   further off it is final.  */
const char *hp_accept_noise (hp_planner *p);

/* Doubles the samples of a cell that is known to be noisy.  */
const char *hp_average_noise (hp_planner *p);

#endif
