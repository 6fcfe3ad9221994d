/* Fits a plan to the memory, cells and samples that are left.  */

#ifndef HP_CONFINE_H
#define HP_CONFINE_H

#include "plan.h"

/* A grid must fit in memory.  Half a span needs about two thirds the order. */
void hp_keep_grids_small (const hp_mesh *mesh, hp_plan *plan,
                          size_t most_halved, size_t points_left);

/* Leaves whole the axis that needs it least, of those that PLAN cuts; false
 * unless it cuts several.  */
bool hp_cut_fewer_axes (const hp_mesh *mesh, const hp_goal goals[],
                        hp_plan *plan);

/* Replaces PLAN by one that needs no more cells and fits under the cap;
   false if there is none, or if a front makes higher orders futile.  */
bool hp_plan_within_cell (const hp_mesh *mesh, const hp_goal goals[],
                          hp_plan *plan);

#endif
