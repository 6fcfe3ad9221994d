/* The work that the core expects a cell to take by itself.  It bounds what a
   shortcut may spend there.  */

#ifndef HP_FORECAST_H
#define HP_FORECAST_H

#include "planner.h"

/* The work of halving a cell once.  */
double hp_halving_work (const hp_mesh *mesh, const hp_cell *cell);

/* Sets the plan's forecast, from the lines sampled so far: one
   larger grid if that will do, and else halving.  */
void hp_forecast_work (const hp_planner *p);

#endif
