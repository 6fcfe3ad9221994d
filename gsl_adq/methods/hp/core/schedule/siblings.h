/* New cells are booked against the limits, estimated together, and then
   adopted.  */

#ifndef HP_SIBLINGS_H
#define HP_SIBLINGS_H

#include "state.h"

size_t hp_batch_cells (const adq_job *job);

hp_cell *hp_new_cell (hp *h, size_t index);

/* Books the cells and points of the new cells from FIRST on, as the children
   of PARENT; or drops them and says why.  PREPAID points cost nothing.  */
adq_ending hp_book_siblings (hp *h, uint32_t parent, size_t group,
                             size_t first, size_t prepaid);

/* Estimates the new cells and, unless the run is halted, adopts them.  */
void hp_estimate_new_cells (hp *h);

#endif
