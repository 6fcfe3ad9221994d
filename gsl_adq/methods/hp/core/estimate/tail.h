/* The last stretch before a singular end, or the far tail of an infinite axis.

   No cell can resolve it: (1 - x)^-0.9 has 2.5% of its integral beyond the
   last double.  So it is sampled on a ladder whose rungs halve the distance to
   the end.  The ladder's sum is extrapolated, and a few of its rungs are given
   positive weights that reproduce that sum.  */

#ifndef HP_TAIL_H
#define HP_TAIL_H

#include "gsl_adq/line/series.h"
#include "gsl_adq/methods/hp/core/mesh/evaluator.h"

/* The most points that hp_fit_tail and hp_test_tail sample.  */
enum
{
  HP_TAIL_COST = 3 * ADQ_LADDER_RUNGS
};

/* A function's error along the axis.  */
typedef struct
{
  double relative; /* to the rule's sum; infinite if it diverges */
  double mean;     /* absolute, if the rule's sum is no measure of its size */
  bool grows;      /* still, where the ladder ends short of the last double */
} hp_tail_error;

/* Fits the rule of CELL's span on AXIS to the functions in ev->mask, and
   sets its order.  On entry the nodes of its adq_fit are a point at which the
   end is known to matter.  False if the evaluator fails.  */
bool hp_fit_tail (hp_evaluator *ev, hp_cell *cell, size_t axis,
                  hp_tail_error errors[]);

/* The ERRORS of that rule on the line THROUGH a point.  */
bool hp_test_tail (hp_evaluator *ev, size_t axis, const double through[],
                   hp_tail_error errors[]);

#endif
