/* The core's moves for axes that a modest rise in order will not mend.  */

#ifndef HP_HARD_AXES_H
#define HP_HARD_AXES_H

#include "planner.h"

/* A higher order still, or two pieces, on each hard axis.  It always applies.
 */
const char *hp_raise_or_halve (hp_planner *p);

#endif
