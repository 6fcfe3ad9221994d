/* Witnesses go with their place, from a cell to its pieces and back.  */

#ifndef HP_INHERIT_H
#define HP_INHERIT_H

#include "gsl_adq/methods/hp/core/mesh/cell.h"

bool hp_is_inside (const hp_cell *cell, size_t dim, const double u[]);

/* Takes U from the coordinates of OUTER, one of the patches of CELL's CHART,
 * to the cell's own.  False if it lies outside.  */
bool hp_find_in_cell (const adq_chart *chart, const hp_cell *cell,
                      adq_patch_id outer, double u[]);

/* These give the new cells from FIRST on a LIST, in the coordinates of OUTER;
 * or their parent's.  */
void hp_hand_out (hp_mesh *mesh, uint32_t list, adq_patch_id outer,
                  size_t first);
void hp_hand_down (hp_mesh *mesh, hp_cell *parent, size_t first);

void hp_hand_back (hp_mesh *mesh, hp_cell *piece, hp_cell *parent);

#endif
