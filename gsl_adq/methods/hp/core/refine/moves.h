/* Decides how a cell is to be refined.  */

#ifndef HP_MOVES_H
#define HP_MOVES_H

#include "gsl_adq/methods/hp/core/mesh/evaluator.h"
#include "plan.h"

/* The most points that planning samples.  */
size_t hp_plan_cost (size_t dim);

/* CELL is the evaluator's; its estimates change only if they turn out to be
   noise.  */
void hp_make_plan (hp_evaluator *ev, hp_cell *cell, const hp_goal goals[],
                   hp_plan *plan);

#endif
