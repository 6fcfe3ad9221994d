/* An estimate reads a few lines of a grid, and a weak feature can lie between
   them.  A second grid, with other nodes on every axis, shares no sample with
   either.  It is the rule's own wherever that is smaller.  */

#ifndef HP_SECOND_GRID_H
#define HP_SECOND_GRID_H

#include "gsl_adq/methods/hp/core/mesh/evaluator.h"

/* The most points in the second grid of one that has POINTS.  */
size_t hp_most_second_points (size_t points);

/* Raises those of the ORDERS that are the cell's own, as far as that bound
   allows.  Returns the points in their grid.  */
size_t hp_make_orders_differ (const hp_mesh *mesh, const hp_cell *cell,
                              uint8_t order[]);

/* Samples the grid of cell->verify.order, and raises each error that it
   refutes.  CELL is the evaluator's.  */
void hp_check_cell (hp_evaluator *ev, hp_cell *cell);

#endif
