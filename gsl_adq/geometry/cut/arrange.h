/* Divides a box by all the functions that cross it.  */

#ifndef ADQ_ARRANGE_H
#define ADQ_ARRANGE_H

#include "cut.h"

/* P has every function undone, and no surface.  FIRST, unless NULL, is the
   survey of the first.  */
void adq_arrange (adq_passage p, const adq_box *box, const adq_survey *first);

/* Takes a piece through the functions that are undone.  */
void adq_pass_piece (const adq_passage *p, const adq_box *piece,
                     const adq_survey *survey);

/* P, once function I has been found to have that SIGN.  */
adq_passage adq_pass (adq_passage p, size_t i, adq_sign sign);

#endif
