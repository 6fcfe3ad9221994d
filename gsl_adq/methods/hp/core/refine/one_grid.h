/* Where an error falls only as a power of the order, one larger grid may yet
   be cheaper than halves.  Its difference from the last then checks it.  */

#ifndef HP_ONE_GRID_H
#define HP_ONE_GRID_H

#include "gsl_adq/methods/hp/core/refine/planner.h"

/* Sets p->one_grid. */
void hp_forecast_one_grid (hp_planner *p);

/* The move that takes that step.  */
const char *hp_raise_by_a_step (hp_planner *p);

#endif
