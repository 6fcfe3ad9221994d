/* The sign of one function on a box, and its model on an element.  */

#ifndef ADQ_LOOK_H
#define ADQ_LOOK_H

#include "cut.h"

/* Sets the noise of X, if that is mixed.  Returns whether SURVEY has been
   taken, and serves to divide the box.  */
bool adq_look_at_box (adq_cut *c, adq_crossing *x, const adq_box *box,
                      adq_survey *survey, adq_sign *sign);

/* Before the level sets of an element are looked at.  */
void adq_prepare_look (adq_cut *c);

/* As adq_look_at_box, for a level set on the WHOLE element.  Where a formula
   gives it to rounding, X becomes that model.  */
bool adq_look_at_element (adq_cut *c, adq_crossing *x, const adq_box *whole,
                          adq_survey *survey, adq_sign *sign);

#endif
