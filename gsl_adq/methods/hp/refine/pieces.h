/* The cells into which a learnt front cuts a cell.  */

#ifndef HP_PIECES_H
#define HP_PIECES_H

#include "gsl_adq/geometry/cut/cutter.h"
#include "gsl_adq/methods/hp/mesh/cell.h"

/* Appends them to the new cells if it returns ADQ_CUT, and there are at most
 * MOST. */
adq_cutting hp_add_front_pieces (hp_mesh *mesh, adq_cutter *cutter,
                                 const hp_cell *cell, const hp_front *front,
                                 size_t most);

#endif
