/* Clips a cell by the planes along which its functions break.

   Each plane parts only the polytopes in which it is a break, so a polyhedron
   with n faces gives n + 1 of them.  Any other plane that crosses a polytope
   parts its vertices, so chords to those are searched before any grid is paid
   for.  */

#ifndef HP_FLAT_H
#define HP_FLAT_H

#include "known.h"

bool hp_is_flat (const hp_mesh *mesh, const hp_cell *cell);

/* Appends the pieces to the new cells if it returns ADQ_CUT.  LEARNT, unless
   0, has just been seen in the cell; and with a corner, if HAS_CORNER.  */
adq_cutting hp_add_flat_pieces (hp_fronts *fronts, hp_division *d,
                                hp_front_id learnt, bool has_corner);

#endif
