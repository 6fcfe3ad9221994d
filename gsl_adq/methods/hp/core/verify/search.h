/* Denser grids that no error estimate asks for: one feature hints at others.
 */

#ifndef HP_SEARCH_H
#define HP_SEARCH_H

#include "gsl_adq/methods/hp/core/mesh/budget.h"

/* Notes a smooth peak on an interval, WIDTH being a fraction of CELL, or 0. */
void hp_note_peak (const hp_mesh *mesh, const hp_cell *cell, double width);

/* Marks those cells of an interval that are too coarse for the peaks seen.
 * Returns whether there were any.  */
bool hp_request_sweep (const hp_mesh *mesh, size_t element);

/* A curved front can bulge into the next element, between its samples.  If the
   group has a front, marks the elements on which some function has shown no
   error, to have their faces sampled.  Returns whether there were any.  */
bool hp_request_faces (const hp_mesh *mesh, hp_group group);

#endif
