#include "break.h"

#include "end.h"
#include "gsl_adq/line/break.h"
#include "gsl_adq/methods/hp/core/estimate/line.h"
#include "knots.h"

/* A feature within this many roundings of an end is on it.  */
static constexpr double ON_THE_END = 1e4;

/* A smooth peak reaches this many times the width at which it looks smooth. */
static constexpr double PEAK_REACH = 12;

static void
cut_round_peak (const hp_hard_axis *hard, const adq_feature *peak)
{
  const double reach = PEAK_REACH * peak->width, below = peak->place - reach,
               above = peak->place + reach;
  if (below > 2 * reach)
    hp_cut_at_fraction (hard->cuts, hard->span, below, hard->order);
  if (adq_min (peak->place, 1 - peak->place)
      > adq_min (reach / 3, HP_SMALLEST_PIECE))
    hp_cut_at (hard->cuts, peak->x, hard->order);
  if (1 - above > 2 * reach)
    hp_cut_at_fraction (hard->cuts, hard->span, above, hard->order);
  if (hard->cuts->count == 1)
    hp_cut_at_fraction (
        hard->cuts, hard->span,
        adq_clamp (peak->place, HP_SMALLEST_PIECE, 1 - HP_SMALLEST_PIECE),
        hard->order);
  hard->plan->peak = (float)peak->width;
}

static const char *
cut_at_feature (const hp_hard_axis *hard, uint8_t focus, size_t order)
{
  double window[2];
  hp_focus_window (focus, order, window);
  const adq_feature feature
      = adq_locate_on_line (&hard->track, window[0], window[1], hard->target);
  const double gap
      = fabs (feature.x - adq_span_end (hard->span, feature.side));
  if (feature.finding == ADQ_AT_END
      || gap < ON_THE_END
                   * hp_end_rounding (hard->ev, hard->track.axis, hard->span,
                                      feature.side))
    {
      hard->plan->at_end = true;
      hp_cut_end (hard, feature.side);
      return "a feature at an end";
    }
  if (feature.finding == ADQ_BREAK)
    hp_cut_at_knots (hard, feature.x);
  else if (feature.finding == ADQ_SMOOTH)
    cut_round_peak (hard, &feature);
  else
    hard->plan->is_local = hard->plan->is_rough = true;
  if (hard->cuts->count == 1)
    return nullptr;
  if (hard->ev->mesh->dim > 1 && feature.finding == ADQ_SMOOTH)
    hp_order_pieces (hard, HP_PIECE_LOOK);
  return feature.finding == ADQ_BREAK ? "a kink or jump" : "a narrow peak";
}

static const char *
cut_axis (hp_planner *p, size_t k, const hp_outlook *outlook)
{
  double through[GSL_ADQ_MAX_DIM];
  const hp_hard_axis hard = hp_hard_axis_of (p, k, through);
  const char *reason = "a singular end needs more layers";
  if (outlook == nullptr)
    hp_deepen (&hard);
  else
    reason = cut_at_feature (&hard, outlook->estimate.focus, outlook->sampled);
  if (hard.cuts->piece[0].spread == ADQ_FITTED
      || hard.cuts->piece[hard.cuts->count - 1].spread == ADQ_FITTED)
    memcpy (p->plan->point, through, p->mesh->dim * sizeof *through);
  return reason;
}

/* A table's lines differ in sign or are rough all along, and yet break at the
   same places.  A cut at a break near the middle is then as good as halving,
   and leaves one break fewer.  */
static const char *
cut_at_knot (hp_planner *p, size_t k)
{
  double through[GSL_ADQ_MAX_DIM];
  const hp_hard_axis hard = hp_hard_axis_of (p, k, through);
  const hp_outlook *outlook = &p->outlook[k];
  /* In a patch, a ripple's knots are curved.  */
  if (p->mesh->dim == 1
      || (hard.estimate->has_ripple && p->cell->patch != ADQ_NO_PATCH))
    return nullptr;
  const double x = hp_find_knot (
      &hard, hard.span,
      outlook->sampled != 0 ? &outlook->estimate : hard.estimate,
      adq_larger (outlook->sampled, hard.span->order));
  if (!isnan (x))
    hp_cut_at_knots (&hard, x);
  return hard.cuts->count > 1 ? "a kink or jump" : nullptr;
}

/* The first grids of the pieces, and their checks.  */
static double
cost_of_cuts (const hp_planner *p)
{
  double cost = 2
                * (double)adq_count_power (hp_first_order (p->mesh->job),
                                           p->mesh->dim);
  for (size_t k = 0; k < p->mesh->dim; k++)
    cost *= adq_has (p->hard, k) ? 2 : 1;
  return cost;
}

static const char *
plan_axis (hp_planner *p, size_t k)
{
  if (p->cell->span[k].spread == ADQ_FITTED)
    return cut_axis (p, k, nullptr);
  const size_t before = p->ev->allowance;
  const hp_outlook *outlook = hp_outlook_of (p, k);
  /* The core would have looked too.  */
  p->looked += before - p->ev->allowance;
  return outlook->reliable ? nullptr
         : hp_shows_feature (outlook) && !outlook->estimate.has_ripple
                 && !hp_needy_axis (p, k)->has_ripple
             ? cut_axis (p, k, outlook)
             : cut_at_knot (p, k);
}

static const char *
plan_cuts (hp_planner *p)
{
  const bool seems_slanted = hp_is_slanted (p);
  const char *first = nullptr;
  adq_set left = 0;
  if (hp_lines_miss_error (p)
      || (p->mesh->dim > 1 && p->plan->forecast < cost_of_cuts (p)))
    return nullptr;
  while (p->hard != 0 && hp_has_room_to_cut (p)
         && !(seems_slanted && left != 0 && first == nullptr))
    {
      const size_t k = hp_hardest_axis (p);
      const char *reason
          = seems_slanted ? cut_at_knot (p, k) : plan_axis (p, k);
      p->hard &= ~adq_only (k);
      left |= reason == nullptr ? adq_only (k) : 0;
      first = first != nullptr ? first : reason;
    }
  p->hard |= left;
  return first;
}

const hp_shortcut hp_break_shortcut
    = { .flag = GSL_ADQ_FIND_BREAKS, .name = "break", .plan = plan_cuts };
