/* Compares neighbours.  A peak or a curved front can reach across a face into
   a coarser cell, between all of its samples.  */

#ifndef HP_AUDIT_H
#define HP_AUDIT_H

#include "cell.h"

/* Raises the error of each of the element's cells that a finer neighbour shows
   to have missed something.  Returns whether there were any.  TABLE is scratch
   space; a lack of memory halts the job.  */
bool hp_audit (const hp_mesh *mesh, size_t element, adq_buffer *table);

#endif
