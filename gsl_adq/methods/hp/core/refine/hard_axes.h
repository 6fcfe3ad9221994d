/* The core's moves for axes that a modest rise in order will not mend.  */

#ifndef HP_HARD_AXES_H
#define HP_HARD_AXES_H

#include "planner.h"

/* Raises the orders by a step, if that will do once errors cancel between the
 * lines.  */
const char *hp_raise_by_a_step (hp_planner *p);

/* A higher order still, or two pieces, on each hard axis.  It always applies.
 */
const char *hp_raise_or_halve (hp_planner *p);

#endif
