/* Kinks and jumps that are square to an element's axes.  One cut deals with
   such a break, but pyramids bend it into a front that takes thousands.  So an
   element whose pyramids meet a front is searched for them, and begun again.
 */

#ifndef HP_RESTART_H
#define HP_RESTART_H

#include "cuts.h"
#include "gsl_adq/methods/hp/mesh/evaluator.h"

/* The evaluator's cell is a whole element.  Sets the CUTS on each of its axes,
   and returns whether there are any.  */
bool hp_find_breaks (hp_evaluator *ev, const hp_goal goals[], hp_cuts cuts[]);

#endif
