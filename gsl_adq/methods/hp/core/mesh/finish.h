/* Finishes a group: its results, and the cells of its rule.  */

#ifndef HP_FINISH_H
#define HP_FINISH_H

#include "budget.h"

/* TOTALS are the group's final tallies, and SHIFTS has room for a double for
   each function.  False if there is no memory.  */
bool hp_finish (hp_mesh *mesh, hp_group group, const hp_tally totals[],
                double shifts[]);

#endif
