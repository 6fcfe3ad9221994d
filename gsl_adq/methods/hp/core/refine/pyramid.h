/* Replaces a cell by pyramids that meet at a point.  */

#ifndef HP_PYRAMID_H
#define HP_PYRAMID_H

#include "gsl_adq/methods/hp/core/mesh/cell.h"

/* Each appends copies of CELL, which must not be a new cell itself, to the
   new cells, with new patches and spans.  False if there is no memory.  */

/* One over each face across AXES that APEX is not on.  */
bool hp_add_pyramids (hp_mesh *mesh, const hp_cell *cell, const double apex[],
                      adq_set axes);

/* One over each face of a whole simplex; APEX is in reference coordinates.  */
bool hp_add_simplex_pyramids (hp_mesh *mesh, const hp_cell *cell,
                              const double apex[]);

#endif
