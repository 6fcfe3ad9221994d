/* The aligned breaks along one line, of which a table has many.  */

#ifndef HP_KNOTS_H
#define HP_KNOTS_H

#include "gsl_adq/methods/hp/core/refine/look_ahead.h"

/* The order of a look at the pieces beside a feature.  */
enum
{
  HP_PIECE_LOOK = 14
};

/* Searches a PIECE of the hard axis for an aligned break: at the focus of what
   a line of that ORDER has SEEN there, or near the middle if that is rough all
   along.  Returns its coordinate, or NaN.  */
double hp_find_knot (const hp_hard_axis *hard, const adq_span *piece,
                     const hp_axis_estimate *seen, size_t order);

/* Cuts the hard axis at X, and at as many of its other breaks as matter and
   fit.  Gives each piece its order.  */
void hp_cut_at_knots (const hp_hard_axis *hard, double x);

#endif
