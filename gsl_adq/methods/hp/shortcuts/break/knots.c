/* A line costs little beside a grid.  So the breaks are found together, on one
   line, and no grid is spent on a piece that would be cut again.  */

#include "knots.h"

#include "gsl_adq/line/break.h"

/* A break within this fraction of a piece from its end is that end again.  */
static constexpr double SAME_BREAK = 0.01;

double
hp_find_knot (const hp_hard_axis *hard, const adq_span *piece,
              const hp_axis_estimate *seen, size_t order)
{
  double window[2] = { HP_SMALLEST_PIECE, 1 - HP_SMALLEST_PIECE };
  const double width = piece->hi - piece->lo;
  if (!adq_span_is_plain (hard->span))
    return NAN;
  if (seen->spread < HP_WIDE_SPREAD)
    hp_focus_window (seen->focus, order, window);
  for (size_t i = 0; i < 2; i++)
    window[i] = adq_span_fraction (hard->span, piece->lo + window[i] * width);
  const adq_feature feature
      = adq_locate_on_line (&hard->track, window[0], window[1], hard->target);
  const double gap = adq_min (feature.x - piece->lo, piece->hi - feature.x);
  return feature.finding == ADQ_BREAK && gap > SAME_BREAK * width ? feature.x
                                                                  : NAN;
}

/* Sets the order of piece I, or cuts it in two; returns whether it has.  */
static bool
splits (const hp_hard_axis *hard, size_t i)
{
  hp_cuts *cuts = hard->cuts;
  adq_span *piece = &cuts->piece[i];
  const hp_outlook outlook = hp_look_ahead (hard, *piece, HP_PIECE_LOOK);
  adq_span_set_order (piece, outlook.reliable ? outlook.order : hard->order);
  if (cuts->count == HP_MOST_PIECES
      || (outlook.reliable && outlook.order <= hard->order))
    return false;
  const double x
      = hp_find_knot (hard, piece, &outlook.estimate, HP_PIECE_LOOK);
  if (isnan (x))
    return false;
  memmove (piece + 1, piece, (cuts->count++ - i) * sizeof *piece);
  piece[0].hi = piece[1].lo = x;
  return true;
}

/* The widest piece that is not yet SETTLED, or their count.  */
static size_t
widest_piece (const hp_cuts *cuts, const bool settled[])
{
  size_t widest = cuts->count;
  for (size_t i = 0; i < cuts->count; i++)
    if (!settled[i]
        && (widest == cuts->count
            || adq_span_width (&cuts->piece[i])
                   > adq_span_width (&cuts->piece[widest])))
      widest = i;
  return widest;
}

void
hp_cut_at_knots (const hp_hard_axis *hard, double x)
{
  hp_cuts *cuts = hard->cuts;
  bool settled[HP_MOST_PIECES] = { false };
  hp_cut_at (cuts, x, hard->order);
  if (hard->ev->mesh->dim == 1 || cuts->count == 1)
    return;
  for (size_t i; (i = widest_piece (cuts, settled)) < cuts->count;)
    if (splits (hard, i))
      memmove (settled + i + 1, settled + i,
               (cuts->count - 1 - i) * sizeof *settled);
    else
      settled[i] = true;
  /* Together the pieces have as many nodes as two fresh ones would.  */
  const size_t least = adq_larger (
      HP_LOWEST_ORDER,
      2 * (hp_first_order (hard->ev->mesh->job) - 1) / cuts->count);
  for (size_t i = 0; i < cuts->count; i++)
    adq_span_set_order (&cuts->piece[i],
                        adq_larger (cuts->piece[i].order, least));
}
