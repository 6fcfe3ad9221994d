/* The value and error of a cell's tensor grid, for the functions in ev->mask.
 */

#ifndef HP_TENSOR_H
#define HP_TENSOR_H

#include "gsl_adq/methods/hp/core/mesh/evaluator.h"

/* False if the evaluator fails.  */
bool hp_estimate_on_grid (hp_evaluator *ev, hp_cell *cell);

#endif
