/* The first look at a function, which has learnt nothing.  */

#ifndef CROSS_SURVEY_H
#define CROSS_SURVEY_H

#include "solver.h"

/* Leaves its estimate in s->check, and what it found in s->peaks.  False if
   there are too many known points.  */
bool cross_survey (cross_solver *s);

/* Goes on for longer, in search of peaks that are narrower still.  */
void cross_widen_survey (cross_solver *s);

#endif
