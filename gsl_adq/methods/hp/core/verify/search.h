/* Sampling that no error estimate asks for.  Seeing only zeros proves nothing,
   and in one dimension a narrow peak hints at others.  */

#ifndef HP_SEARCH_H
#define HP_SEARCH_H

#include "gsl_adq/methods/hp/core/mesh/budget.h"

/* Whether an element of the block may spend more on a function that has shown
   next to nothing.  */
bool hp_may_search (const hp_mesh *mesh, size_t element);

/* Notes a smooth peak on an interval, WIDTH being a fraction of CELL, or 0. */
void hp_note_peak (const hp_mesh *mesh, const hp_cell *cell, double width);

/* Marks the element's cells to be searched: all of them if ALL_ZERO, and
   otherwise those that are too coarse for the peaks seen.  Returns whether any
   were.  */
bool hp_request_search (const hp_mesh *mesh, size_t element, bool all_zero);

/* A curved front can bulge into the next element, between its samples.  If the
   group has a front, marks the elements on which some function has shown no
   error, to have their faces sampled.  Returns whether there were any.  */
bool hp_request_faces (const hp_mesh *mesh, hp_group group);

#endif
