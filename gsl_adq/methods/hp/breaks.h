/* Kinks and jumps that are square to an element's axes.  One cut deals with
   such a break, but pyramids bend it into a front that takes thousands.  So an
   element whose pyramids meet a front is searched for them, and begun again.
 */

#ifndef HP_BREAKS_H
#define HP_BREAKS_H

#include "plan.h"

/* The site's cell is a whole element.  Sets the CUTS on each of its axes, and
   returns whether there are any.  */
bool hp_find_breaks (hp_site *site, const hp_goal goals[], hp_cuts cuts[]);

#endif
