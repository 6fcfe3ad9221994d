/* The top of the peak of which a cell has seen a trace.  */

#ifndef HP_SUMMIT_H
#define HP_SUMMIT_H

#include "evaluator.h"
#include "gsl_adq/line/climb.h"

/* The most points that an ascent is given.  */
size_t hp_climb_cost (size_t dim);

/* Sets TOP to function J's largest witness; its value is 0 if there is none.
 */
void hp_start_of_ascent (const hp_evaluator *ev, size_t j, adq_summit *top);

/* As adq_climb, within the cell.  */
bool hp_climb (hp_evaluator *ev, size_t j, adq_summit *top);

#endif
