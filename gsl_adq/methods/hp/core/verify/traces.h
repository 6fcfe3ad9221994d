/* Functions that have shown nothing, or too little to believe.

   Zeros prove nothing, so a function that is zero is sampled more densely. Any
   value that is not zero, however faint, may be the foot of a peak, and is
   followed to its top.  */

#ifndef HP_TRACES_H
#define HP_TRACES_H

#include "gsl_adq/methods/hp/core/mesh/budget.h"
#include "gsl_adq/methods/hp/core/mesh/evaluator.h"

/* Marks the functions that are to be searched for in the cell, and returns the
 * most points that this takes; 0 if none are.  */
size_t hp_prepare_search (const hp_mesh *mesh, hp_cell *cell,
                          const hp_tally totals[]);

/* Raises the errors of those that it finds.  CELL is the evaluator's.  */
void hp_search_cell (hp_evaluator *ev, hp_cell *cell);

#endif
