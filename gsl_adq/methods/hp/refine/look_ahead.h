/* A line costs little beside a grid, so the choices for an axis are tried on
   its worst line before any grid is paid for.  */

#ifndef HP_LOOK_AHEAD_H
#define HP_LOOK_AHEAD_H

#include "gsl_adq/methods/hp/mesh/evaluator.h"
#include "plan.h"

/* Up to this order, one cell is cheaper than two.  */
enum
{
  HP_WORTH_CUTTING = 18
};

/* One function's trouble on one axis.  */
typedef struct
{
  hp_evaluator *ev;
  adq_track track;
  const adq_span *span;
  const hp_axis_estimate *estimate;
  double target; /* for the mean error on the line */
  size_t order;  /* for pieces about which nothing is known */
  hp_plan *plan;
  hp_cuts *cuts;
} hp_hard_axis;

/* What a line of its order on SPAN shows.  */
typedef struct
{
  size_t order; /* that meets the target */
  bool reliable;
  hp_axis_estimate estimate;
} hp_outlook;

hp_outlook hp_look_ahead (const hp_hard_axis *hard, adq_span span,
                          size_t order);

/* The fractions of a span between which to search, from the focus of a line
   of that order.  */
void hp_focus_window (uint8_t focus, size_t order, double window[2]);

#endif
