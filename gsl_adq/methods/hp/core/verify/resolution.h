/* The law of resolution: every ball that holds a stated fraction of the domain
   is sampled.

   An element whose first grid has wider holes than that gets a lattice.  Its
   points are witnesses, which are sampled when their cell is nearly done.
   Where there is no covering lattice (in more than three dimensions, on an
   infinite range and on a surface) about as many points are spread evenly over
   each first cell.  */

#ifndef HP_RESOLUTION_H
#define HP_RESOLUTION_H

#include "gsl_adq/methods/hp/core/mesh/evaluator.h"

/* The points of it that are paid for in advance, for each element.  */
size_t hp_prepaid_lattice (const adq_job *job);

/* Gives the witnesses to an element's first cells, which are the new cells
 * from FIRST on.  Returns why it could not.  */
adq_ending hp_lay_lattice (hp_mesh *mesh, size_t first, hp_scratch *scratch);

/* Drops what has yet to be sampled of it, if PARENT is a whole element, and
 * the grids of the new cells from FIRST on leave no such hole.  */
void hp_drop_needless_lattice (hp_mesh *mesh, hp_cell *parent, size_t first);

#endif
