/* Cuts a cell along any learnt front, as a level set would.  In the pieces the
   front is perpendicular to an axis.  */

#ifndef HP_CURVED_H
#define HP_CURVED_H

#include "known.h"

/* Appends them to the new cells if it returns ADQ_CUT, and there are at most
   MOST.  */
adq_cutting hp_add_curved_pieces (hp_mesh *mesh, adq_cutter *cutter,
                                  const hp_cell *cell, const hp_front *front,
                                  size_t most);

#endif
