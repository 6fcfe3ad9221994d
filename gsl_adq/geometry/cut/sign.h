/* Whether a level set crosses a box, and if not, on which side the box lies.
 */

#ifndef ADQ_SIGN_H
#define ADQ_SIGN_H

#include "survey.h"

/* Bits, so that they make sets.  */
typedef enum
{
  ADQ_NEGATIVE = 1, /* but for zeros on a part of no volume */
  ADQ_POSITIVE = 2, /* or zero in parts */
  ADQ_ZERO = 4,
  ADQ_MIXED = 8
} adq_sign;

/* Surveys the box, and searches it if that leaves a doubt.  If it is mixed,
   the survey has its slopes.  With ZEROS_COUNT, a negative box that touches
   zero is mixed.  */
adq_sign adq_find_sign (adq_surveyor *s, adq_subject subject,
                        const adq_box *box, bool zeros_count,
                        adq_survey *survey);

/* The same, for a SURVEY that has just been taken.  */
adq_sign adq_read_sign (adq_surveyor *s, adq_subject subject,
                        const adq_box *box, bool zeros_count,
                        adq_survey *survey);

/* Whether a brief search, from the latest survey, finds the other sign by more
   than the subject's noise.  */
bool adq_hides_other_sign (adq_surveyor *s, adq_subject subject,
                           const adq_box *box, adq_survey *survey);

#endif
