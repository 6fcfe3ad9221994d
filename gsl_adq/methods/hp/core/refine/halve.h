/* Cuts near the middle, for trouble that no finder has placed.  */

#ifndef HP_HALVE_H
#define HP_HALVE_H

#include "planner.h"

/* Leaves alone the axes that are shorter than PART of the longest.  */
void hp_halve_longest (const hp_planner *p, adq_set axes, double part);

/* Halves those of the hard AXES that hold most of the error.  */
void hp_halve_at_features (const hp_planner *p, adq_set axes);

#endif
