/* The move for an axis that a modest rise in order will not mend: a higher
   order still, or cuts at what its worst line shows.  */

#ifndef HP_CUT_AXIS_H
#define HP_CUT_AXIS_H

#include "look_ahead.h"

void hp_cut_axis (const hp_hard_axis *hard);

#endif
