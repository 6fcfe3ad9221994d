/* Estimates from one line on each axis, for the functions in ev->mask.  Each
   returns false if the evaluator fails.  */

#ifndef HP_SINGLE_LINE_H
#define HP_SINGLE_LINE_H

#include "gsl_adq/methods/hp/core/mesh/evaluator.h"

/* In one dimension the line is the cell.  */
bool hp_estimate_interval (hp_evaluator *ev, hp_cell *cell);

/* For functions whose values are banked, and that only the rule must serve. */
bool hp_monitor (hp_evaluator *ev, hp_cell *cell);

#endif
