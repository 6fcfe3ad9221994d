#include "cut_axis.h"

#include "cut_end.h"
#include "gsl_adq/line/break.h"
#include "gsl_adq/methods/hp/estimate/line.h"

enum
{
  /* A first look ahead doubles the order, within these bounds.  */
  SHORTEST_LOOK = 20,
  /* The pieces beside a feature need less.  */
  PIECE_LOOK = 14
};

/* A break is pinned until what is left is this many times the target, since
   the end of a line has about the inverse as its weight.  */
static const double BREAK_MARGIN = 1;

/* A feature within this many roundings of an end is on it.  */
static const double ON_THE_END = 1e4;

/* A smooth peak reaches this many times the width at which it looks smooth. */
static const double PEAK_REACH = 12;

/* A cut leaves at least this part of the span on each side, without a reason.
 */
static const double SMALLEST_PIECE = 0.3;

/* Gives each piece the order that its own line asks for; returns their sum. */
static size_t
order_pieces (const hp_hard_axis *hard, size_t look)
{
  size_t total = 0;
  for (size_t i = 0; i < hard->cuts->count; i++)
    {
      adq_span *piece = &hard->cuts->piece[i];
      const hp_outlook outlook = hp_look_ahead (hard, *piece, look);
      total += outlook.order;
      adq_span_set_order (
          piece, outlook.reliable ? adq_larger (
                     outlook.order, hp_first_order (hard->ev->mesh->job) - 1)
                                  : hard->order);
    }
  return total;
}

/* A smooth line that needs a high order may need less in two pieces, whose
   nodes crowd towards the cut.  */
static void
raise_or_cut (const hp_hard_axis *hard, const hp_outlook *outlook)
{
  const double focus = hp_focus_fraction (outlook->estimate.focus);
  if (outlook->order > HP_WORTH_CUTTING
      && outlook->estimate.spread < HP_WIDE_SPREAD)
    {
      hp_cut_at_fraction (
          hard->cuts, hard->span,
          adq_clamp (focus, SMALLEST_PIECE, 1 - SMALLEST_PIECE), hard->order);
      if (order_pieces (hard, outlook->order / 2) < outlook->order)
        return;
    }
  hard->cuts->count = 1;
  hard->cuts->piece[0] = *hard->span;
  if (hard->span->order == ADQ_TOP_ORDER)
    hp_halve (hard->cuts, hard->order);
  else
    adq_span_set_order (&hard->cuts->piece[0],
                        adq_larger (outlook->order, hard->span->order + 1U));
}

static void
cut_round_peak (const hp_hard_axis *hard, const adq_feature *peak)
{
  const double reach = PEAK_REACH * peak->width, below = peak->place - reach,
               above = peak->place + reach;
  if (below > 2 * reach)
    hp_cut_at_fraction (hard->cuts, hard->span, below, hard->order);
  if (adq_min (peak->place, 1 - peak->place)
      > adq_min (reach / 3, SMALLEST_PIECE))
    hp_cut_at (hard->cuts, peak->x, hard->order);
  if (1 - above > 2 * reach)
    hp_cut_at_fraction (hard->cuts, hard->span, above, hard->order);
  if (hard->cuts->count == 1)
    hp_cut_at_fraction (
        hard->cuts, hard->span,
        adq_clamp (peak->place, SMALLEST_PIECE, 1 - SMALLEST_PIECE),
        hard->order);
  hard->plan->peak = (float)peak->width;
}

static void
cut_at_feature (const hp_hard_axis *hard, uint8_t focus, size_t order)
{
  double window[2];
  hp_focus_window (focus, order, window);
  const adq_feature feature = adq_locate_on_line (
      &hard->track, window[0], window[1], BREAK_MARGIN * hard->target);
  const double gap
      = fabs (feature.x - adq_span_end (hard->span, feature.side));
  if (feature.finding == ADQ_AT_END
      || gap < ON_THE_END
                   * hp_end_rounding (hard->ev, hard->track.axis, hard->span,
                                      feature.side))
    {
      hard->plan->at_end = true;
      hp_cut_end (hard, feature.side);
      return;
    }
  if (feature.finding == ADQ_BREAK)
    hp_cut_at (hard->cuts, feature.x, hard->order);
  else if (feature.finding == ADQ_SMOOTH)
    cut_round_peak (hard, &feature);
  hard->plan->has_front
      |= feature.finding != ADQ_BREAK && feature.finding != ADQ_SMOOTH;
  if (hard->cuts->count == 1)
    hp_halve (hard->cuts, hard->order);
  else if (hard->ev->mesh->dim > 1)
    order_pieces (hard, PIECE_LOOK);
}

void
hp_cut_axis (const hp_hard_axis *hard)
{
  size_t order = hard->span->order;
  hp_outlook outlook = { .estimate = *hard->estimate };
  if (hard->ev->mesh->dim > 1)
    {
      order
          = adq_smaller (ADQ_TOP_ORDER, adq_larger (SHORTEST_LOOK, 2 * order));
      outlook = hp_look_ahead (hard, *hard->span, order);
    }
  if (outlook.reliable)
    raise_or_cut (hard, &outlook);
  else if (outlook.estimate.spread < HP_WIDE_SPREAD)
    cut_at_feature (hard, outlook.estimate.focus, order);
  else if (2 * order <= ADQ_TOP_ORDER)
    adq_span_set_order (&hard->cuts->piece[0], 2 * order);
  else
    hp_halve (hard->cuts, adq_larger (hard->order, order * 2 / 3));
}
