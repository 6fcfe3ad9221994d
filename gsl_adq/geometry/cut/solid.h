/* What a domain's solid makes of a piece.  */

#ifndef ADQ_SOLID_H
#define ADQ_SOLID_H

#include "cut.h"

/* Whether the solid could keep any of the piece, whatever sides it turns out
   to have.  For a boundary, a passage with no surface stands for them all.  */
bool adq_solid_may_keep (const adq_passage *p);

/* A solid of many level sets is not cut by the curved ones that cannot bound
   it here.  Those are done, with ADQ_OPEN_SIDE.  Returns whether there are
   any.  */
bool adq_leave_open (adq_passage *p);

/* Whether a finished piece of surface has the solid on its own side and not on
   the other, and is the first that does among the coincident level sets. Those
   that are NEGATIVE on its own side have a bit there.  */
bool adq_bounds_solid (const adq_passage *p, adq_set negative);

#endif
