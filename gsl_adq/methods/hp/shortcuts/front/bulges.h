/* A front that was fitted in one cell may bulge into the next, unseen.  */

#ifndef HP_BULGES_H
#define HP_BULGES_H

#include "known.h"

/* Asks that CELL be cut along it too, if it does.  A polynomial strays far
   from its own cell, so it cuts only a layer.  Returns whether the cell must
   be tested again.  */
bool hp_request_bulge (hp_fronts *fronts, hp_mesh *mesh, hp_cell *cell,
                       const hp_front *front);

#endif
