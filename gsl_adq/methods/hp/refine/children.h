/* Turns a plan into new cells, and estimated ones into cells.  */

#ifndef HP_CHILDREN_H
#define HP_CHILDREN_H

#include "plan.h"

/* If function J has converged enough to retire from CELL, sets the ORDERS that
   then serve it, and returns their error.  Otherwise returns infinity.  */
double hp_retiring_error (const hp_mesh *mesh, const hp_cell *cell,
                          const hp_goal goals[], size_t j, size_t orders[]);

/* Appends the children that PLAN describes to the new cells.  False if there
   is no memory.  */
bool hp_add_children (hp_mesh *mesh, const hp_plan *plan,
                      const hp_goal goals[]);

/* Raises a new cell's orders to what its volume and retired functions need.
 */
void hp_meet_least_orders (const hp_mesh *mesh, hp_cell *cell);

/* Puts COUNT new cells, from FIRST on, in the place of cell PARENT, or of all
   their element's if that is HP_NONE.  The cells have room for them.  */
void hp_adopt (hp_mesh *mesh, uint32_t parent, const hp_goal goals[],
               size_t first, size_t count);

/* Makes the new cells from FIRST on, which a front has cut, PARENT's children.
 */
void hp_start_front_pieces (hp_mesh *mesh, const hp_cell *parent,
                            const hp_goal goals[], size_t first);

#endif
