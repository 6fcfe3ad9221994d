/* Refines the axes along lines through the peaks and the worst misses, and
   builds a train on them.  */

#ifndef CROSS_BUILD_H
#define CROSS_BUILD_H

#include "solver.h"

/* A bond may leave SLACK tolerances.  Returns whether there is a train.  */
bool cross_build_train (cross_solver *s, double slack);

#endif
