/* A line costs little beside a grid, so the choices for an axis are tried on
   its worst line before any grid is paid for.  */

#ifndef HP_LOOK_AHEAD_H
#define HP_LOOK_AHEAD_H

#include "planner.h"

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

/* The trouble on hard axis K.  Its track refers to THROUGH, which this fills.
 */
hp_hard_axis hp_hard_axis_of (const hp_planner *p, size_t k, double through[]);

/* What a line of that ORDER on SPAN shows.  */

hp_outlook hp_look_ahead (const hp_hard_axis *hard, adq_span span,
                          size_t order);

/* The fractions of a span between which to search, from the focus of a line
   of that order.  */
void hp_focus_window (uint8_t focus, size_t order, double window[2]);

/* The first look ahead on hard axis K, which is sampled only once.  */
const hp_outlook *hp_outlook_of (hp_planner *p, size_t k);

/* Whether no order will do there, because of one feature.  */
static inline bool
hp_shows_feature (const hp_outlook *outlook)
{
  return !outlook->reliable && outlook->estimate.spread < HP_WIDE_SPREAD;
}

/* Gives each piece the order that its own line asks for, after a LOOK of that
   order.  Returns their sum.  */
size_t hp_order_pieces (const hp_hard_axis *hard, size_t look);

#endif
