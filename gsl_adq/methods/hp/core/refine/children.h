/* Turns a plan into new cells, and estimated ones into cells.  */

#ifndef HP_CHILDREN_H
#define HP_CHILDREN_H

#include "plan.h"

/* Appends the children that PLAN describes to the new cells.  False if there
   is no memory.  */
bool hp_add_children (hp_mesh *mesh, const hp_plan *plan,
                      const hp_goal goals[]);

/* Raises a new cell's orders to what its volume and retired functions need.
 */
void hp_meet_least_orders (const hp_mesh *mesh, hp_cell *cell);

/* Puts COUNT new cells, from FIRST on, in the place of cell PARENT, or at the
   start of their element if that is HP_NONE.  The cells have room for
   them.  */
void hp_adopt (hp_mesh *mesh, uint32_t parent, const hp_goal goals[],
               size_t first, size_t count);

/* Makes the new cells from FIRST on, whose spans and ends are set, the
   children of the plan's cell.  */
void hp_start_children (hp_mesh *mesh, const hp_plan *plan,
                        const hp_goal goals[], size_t first);

/* Adds to VALUES and ERRORS those of the functions that are no longer active
   in CHILD.  */
void hp_bank_retired (const hp_mesh *mesh, const hp_cell *parent,
                      const hp_goal goals[], const hp_cell *child,
                      double values[], double errors[]);

#endif
