/* A line costs little beside a grid, so the choices for an axis are tried on
   its worst line before any grid is paid for.  */

#include "gsl_adq/base/numeric.h"
#include "line.h"
#include "plan.h"

enum
{
  /* A first look ahead doubles the order, within these bounds.  */
  SHORTEST_LOOK = 20,
  /* The pieces beside a feature need less.  */
  PIECE_LOOK = 14,
  /* Up to this order, one cell is cheaper than two.  */
  WORTH_CUTTING = 18,
  /* The probes of an extra cell cost about as much as this many orders.  */
  CUT_COST = 3
};

/* A forecast is believed this far beyond the order sampled, if the error fell
   by this many octaves over the last third of the orders.  */
static const double FORECAST_REACH = 1.9, FORECAST_FALL = 4;

/* The search for a feature starts this many gaps either side of its focus.  */
static const double FOCUS_GAPS = 2.5;

/* A break is pinned until what is left is this many times the target, since
   the end of a line has about the inverse as its weight.  */
static const double BREAK_MARGIN = 1;

/* A feature within this many roundings of an end is on it.  */
static const double ON_THE_END = 1e4;

/* A smooth peak reaches this many times the width at which it looks smooth. */
static const double PEAK_REACH = 12;

/* A cut leaves at least this part of the span on each side, without a reason.
 */
static const double SMALLEST_PIECE = 0.2;

/* The stretch taken off an infinite span is four times its scale.  */
static const double INFINITE_CUT = 0.8;

void
hp_cut_at (hp_cuts *cuts, double x, size_t order)
{
  adq_span *below = &cuts->piece[cuts->count - 1];
  if (!(x > below->lo && x < below->hi) || cuts->count == HP_MOST_PIECES)
    return;
  adq_span *above = &cuts->piece[cuts->count++];
  adq_span_set_order (below, order);
  *above = *below;
  above->lo = below->hi = x;
  /* Only the piece at a graded end stays graded.  */
  (below->side == ADQ_LOW ? above : below)->spread = ADQ_EVEN;
}

static void
cut_at_fraction (hp_cuts *cuts, const adq_span *whole, double s, size_t order)
{
  double stretch;
  hp_cut_at (cuts, adq_span_point (whole, ADQ_LOW, s, &stretch), order);
}

void
hp_halve (hp_cuts *cuts, size_t order)
{
  const adq_span whole = cuts->piece[0];
  const bool low = isinf (whole.lo), high = isinf (whole.hi);
  cut_at_fraction (cuts, &whole,
                   low == high ? 0.5
                   : high      ? INFINITE_CUT
                               : 1 - INFINITE_CUT,
                   order);
}

hp_outlook
hp_look_ahead (const hp_study *study, adq_span span, size_t order)
{
  const hp_track *track = &study->track;
  hp_outlook outlook
      = { .order = ADQ_TOP_ORDER + 1, .figures = { .focus = UINT8_MAX / 2 } };
  hp_line line;
  hp_reading reading;
  adq_span_set_order (&span, order);
  hp_line_lay (&line, track->site, track->axis, &span, track->through);
  const hp_along along = hp_line_along (&line, track->through);
  double *g = hp_sample_one (track->site, &along, track->function);
  if (g == NULL || hp_line_fault (&line, g) < line.count)
    return outlook;
  hp_line_read (&line, track->site->worker.sampler->kernels, g, &reading);
  const hp_curve curve = hp_curve_make (reading.errors, order);
  outlook.order = adq_larger (HP_LOWEST_ORDER,
                              hp_curve_order (&curve, order, study->target));
  outlook.reliable
      = outlook.order <= order
        || (outlook.order <= ADQ_TOP_ORDER
            && (double)outlook.order <= FORECAST_REACH * (double)order
            && hp_curve_fall (&curve, order) >= FORECAST_FALL);
  if (outlook.order > WORTH_CUTTING || !outlook.reliable)
    hp_find_focus (&reading, order, &outlook.figures);
  return outlook;
}

/* Gives each piece the order that its own line asks for; returns their sum. */
static size_t
order_pieces (const hp_study *study, size_t look)
{
  size_t total = 0;
  for (size_t i = 0; i < study->cuts->count; i++)
    {
      adq_span *piece = &study->cuts->piece[i];
      const hp_outlook outlook = hp_look_ahead (study, *piece, look);
      total += outlook.order;
      adq_span_set_order (
          piece,
          outlook.reliable ? adq_larger (
              outlook.order, hp_first_order (study->track.site->mesh->job) - 1)
                           : study->order);
    }
  return total;
}

/* A smooth line that needs a high order may need less in two pieces, whose
   nodes crowd towards the cut.  */
static void
raise_or_cut (const hp_study *study, const hp_outlook *outlook)
{
  const double focus = hp_focus_fraction (outlook->figures.focus);
  if (outlook->order > WORTH_CUTTING
      && outlook->figures.spread < HP_WIDE_SPREAD)
    {
      cut_at_fraction (study->cuts, study->span,
                       adq_clamp (focus, SMALLEST_PIECE, 1 - SMALLEST_PIECE),
                       study->order);
      if (order_pieces (study, outlook->order / 2) + CUT_COST < outlook->order)
        return;
    }
  study->cuts->count = 1;
  study->cuts->piece[0] = *study->span;
  adq_span_set_order (&study->cuts->piece[0],
                      adq_larger (outlook->order, study->span->order + 1U));
}

static void
cut_round_peak (const hp_study *study, const hp_feature *peak)
{
  const double reach = PEAK_REACH * peak->width, below = peak->place - reach,
               above = peak->place + reach;
  if (below > 2 * reach)
    cut_at_fraction (study->cuts, study->span, below, study->order);
  if (adq_min (peak->place, 1 - peak->place)
      > adq_min (reach / 3, SMALLEST_PIECE))
    hp_cut_at (study->cuts, peak->x, study->order);
  if (1 - above > 2 * reach)
    cut_at_fraction (study->cuts, study->span, above, study->order);
  if (study->cuts->count == 1)
    cut_at_fraction (
        study->cuts, study->span,
        adq_clamp (peak->place, SMALLEST_PIECE, 1 - SMALLEST_PIECE),
        study->order);
  study->plan->peak = (float)peak->width;
}

void
hp_focus_window (uint8_t focus, size_t order, double window[2])
{
  const double angle = M_PI * focus / UINT8_MAX,
               reach = FOCUS_GAPS * M_PI / (double)(2 * order);
  window[0] = (1 - cos (adq_max (0, angle - reach))) / 2;
  window[1] = (1 - cos (adq_min (M_PI, angle + reach))) / 2;
}

static void
cut_at_feature (const hp_study *study, uint8_t focus, size_t order)
{
  double window[2];
  hp_focus_window (focus, order, window);
  const hp_feature feature = hp_locate_on_line (
      &study->track, window[0], window[1], BREAK_MARGIN * study->target);
  const double gap
      = fabs (feature.x - adq_span_end (study->span, feature.side));
  if (feature.finding == HP_AT_END
      || gap < ON_THE_END
                   * hp_end_rounding (study->track.site, study->track.axis,
                                      study->span, feature.side))
    {
      hp_study_end (study, feature.side);
      return;
    }
  if (feature.finding == HP_BREAK)
    hp_cut_at (study->cuts, feature.x, study->order);
  else if (feature.finding == HP_SMOOTH)
    cut_round_peak (study, &feature);
  study->plan->has_front
      |= feature.finding != HP_BREAK && feature.finding != HP_SMOOTH;
  if (study->cuts->count == 1)
    hp_halve (study->cuts, study->order);
  else if (study->track.site->mesh->dim > 1)
    order_pieces (study, PIECE_LOOK);
}

void
hp_study_axis (const hp_study *study)
{
  size_t order = study->span->order;
  hp_outlook outlook = { .figures = *study->figures };
  if (study->track.site->mesh->dim > 1)
    {
      order
          = adq_smaller (ADQ_TOP_ORDER, adq_larger (SHORTEST_LOOK, 2 * order));
      outlook = hp_look_ahead (study, *study->span, order);
      if (!outlook.reliable && outlook.figures.spread >= HP_WIDE_SPREAD
          && order < ADQ_TOP_ORDER)
        outlook = hp_look_ahead (study, *study->span, order = ADQ_TOP_ORDER);
    }
  if (outlook.reliable)
    raise_or_cut (study, &outlook);
  else if (outlook.figures.spread < HP_WIDE_SPREAD)
    cut_at_feature (study, outlook.figures.focus, order);
  else if (2 * order <= ADQ_TOP_ORDER)
    adq_span_set_order (&study->cuts->piece[0], 2 * order);
  else
    hp_halve (study->cuts, adq_larger (study->order, order * 2 / 3));
}
