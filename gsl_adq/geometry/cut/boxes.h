/* Halves an element into boxes that few enough functions cross, and has each
   of them divided.  */

#ifndef ADQ_BOXES_H
#define ADQ_BOXES_H

#include "cut.h"

/* How far the lists have come.  */
typedef struct
{
  size_t pieces, patches, models, cubes;
  double lost;
} adq_cut_progress;

adq_cut_progress adq_progress_of (const adq_cut *c);

void adq_return_to (adq_cut *c, adq_cut_progress s);

/* By all of the domain's level sets.  */
void adq_cut_whole_element (adq_cut *c);

/* By COUNT learnt fronts, from FIRST on.  */
void adq_cut_at_fronts (adq_cut *c, const adq_box *box, size_t first,
                        size_t count);

#endif
