/* The pieces into which one axis of a cell is cut.  */

#ifndef HP_CUTS_H
#define HP_CUTS_H

#include "gsl_adq/geometry/span.h"

enum
{
  HP_MOST_PIECES = 8
};

typedef struct
{
  size_t count;
  adq_span piece[HP_MOST_PIECES];
} hp_cuts;

/* Cuts the last piece at X, if that is inside it.  */
void hp_cut_at (hp_cuts *cuts, double x, size_t order);

/* Cuts a whole span in two, or takes a stretch off an infinite one.  */
void hp_halve (hp_cuts *cuts, size_t order);

/* Cuts it a fraction S of the way along WHOLE, as its nodes are spread.  */
void hp_cut_at_fraction (hp_cuts *cuts, const adq_span *whole, double s,
                         size_t order);

/* A cut leaves at least this fraction of the span on each side, without a
   reason.  */
static constexpr double HP_SMALLEST_PIECE = 0.3;

#endif
