/* Finishes a group: its results, and the leanest rule that its cells allow. */

#ifndef HP_LEAN_H
#define HP_LEAN_H

#include "budget.h"

/* TOTALS are the group's final tallies.  False if there is no memory.  */
bool hp_finish (const hp_mesh *mesh, hp_group group, const hp_tally totals[]);

#endif
