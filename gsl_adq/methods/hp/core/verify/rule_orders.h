/* A sampled grid is finer than its tolerance needs, since orders were forecast
   with a margin.  Each cell's curves tell how far its orders can fall within
   its share of the spare tolerance.  */

#ifndef HP_RULE_ORDERS_H
#define HP_RULE_ORDERS_H

#include "gsl_adq/methods/hp/core/mesh/budget.h"

/* Sets cell->verify.order, for a cell that has this SHARE of the points.  What
   one cell cannot use is returned, and CARRIED to the next.  */
double hp_choose_rule_orders (const hp_mesh *mesh, hp_cell *cell,
                              const hp_tally totals[], double share,
                              double carried);

/* How far a function's value is expected to move at those orders.  */
double hp_forecast_shift (const hp_mesh *mesh, const hp_cell *cell,
                          const hp_estimate *estimate);

#endif
