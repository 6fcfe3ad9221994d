/* Compares neighbours.  A peak or a curved front can reach across a face into
   a coarser cell, between all of its samples.  */

#ifndef HP_NEIGHBOURS_H
#define HP_NEIGHBOURS_H

#include "gsl_adq/methods/hp/core/mesh/cell.h"
#include "gsl_adq/methods/hp/core/mesh/evaluator.h"

/* Raises the error of each of the element's cells that a finer neighbour shows
   to have missed something.  Returns whether there were any.  TABLE is scratch
   space; a lack of memory halts the job.  */
bool hp_compare_neighbours (hp_mesh *mesh, size_t element, adq_buffer *table,
                            hp_scratch *scratch);

#endif
