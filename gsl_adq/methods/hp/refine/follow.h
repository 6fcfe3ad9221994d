/* The move for a slanted or curved front: learn its surface, and cut cells
   along it as a level set would.  In the pieces it is square to an axis.  */

#ifndef HP_FOLLOW_H
#define HP_FOLLOW_H

#include "gsl_adq/methods/hp/features/front/trace.h"
#include "planner.h"

/* The most points that learning a front may sample.  */
size_t hp_learning_cost (size_t dim);

/* Whether the cell is of a kind that a front can cut.  */
bool hp_may_follow (const hp_mesh *mesh, const hp_cell *cell);

/* Learns the front that function J has in the evaluator's cell.  */
bool hp_learn_front (hp_evaluator *ev, size_t j, const hp_goal goals[],
                     hp_traced *traced);

#endif
