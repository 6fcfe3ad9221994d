/* Turns a plan into trial cells, and measured trials into cells.  */

#ifndef HP_REFINE_H
#define HP_REFINE_H

#include "plan.h"

/* Appends the children that PLAN describes to the trials.  False if there is
   no memory.  */
bool hp_add_children (hp_mesh *mesh, const hp_plan *plan,
                      const hp_goal goals[]);

/* Raises a new cell's orders to what its volume and sleeping functions need.
 */
void hp_meet_least_orders (const hp_mesh *mesh, hp_cell *cell);

/* Puts COUNT trials, from FIRST on, in the place of cell PARENT, or of all
   their element's if that is HP_NONE.  The cells have room for them.  */
void hp_adopt (hp_mesh *mesh, uint32_t parent, const hp_goal goals[],
               size_t first, size_t count);

#endif
