/* Where an error falls only as a power of the order, one larger grid may yet
   be cheaper than halves.  Its difference from the last then checks it.  */

#ifndef HP_ONE_GRID_H
#define HP_ONE_GRID_H

#include "gsl_adq/methods/hp/core/refine/planner.h"

/* The points that the hard axes would need in one grid, and the ORDERS of the
   next step towards it; infinite if halves are cheaper.  */
double hp_forecast_one_grid (hp_planner *p, size_t orders[]);

/* The move that takes that step.  */
const char *hp_raise_by_a_step (hp_planner *p);

#endif
