#include "hard_axes.h"

#include "gsl_adq/methods/hp/core/estimate/difference.h"
#include "halve.h"
#include "look_ahead.h"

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
          adq_clamp (focus, HP_SMALLEST_PIECE, 1 - HP_SMALLEST_PIECE),
          hard->order);
      if (hp_order_pieces (hard, outlook->order / 2) < outlook->order)
        return;
    }
  hard->cuts->count = 1;
  hard->cuts->piece[0] = *hard->span;
  if (hard->span->order == ADQ_TOP_ORDER)
    hp_halve (hard->cuts, hard->order);
  else
    adq_span_set_order (
        &hard->cuts->piece[0],
        adq_smaller (
            ADQ_TOP_ORDER,
            adq_larger (outlook->order, hp_next_order (hard->ev->mesh->job,
                                                       hard->span->order))));
}

/* Returns NULL for an axis that no order will mend.  */
static const char *
plan_axis (hp_planner *p, size_t k)
{
  double through[GSL_ADQ_MAX_DIM];
  const hp_outlook *outlook = hp_outlook_of (p, k);
  const hp_hard_axis hard = hp_hard_axis_of (p, k, through);
  if (outlook->reliable)
    {
      raise_or_cut (&hard, outlook);
      return "a longer line converges";
    }
  if (hp_shows_feature (outlook))
    return nullptr;
  if (2 * outlook->sampled <= ADQ_TOP_ORDER && p->mesh->dim <= 2)
    adq_span_set_order (&hard.cuts->piece[0], 2 * outlook->sampled);
  else
    hp_halve (hard.cuts, adq_larger (hard.order, outlook->sampled * 2 / 3));
  return "a line is rough all along";
}

const char *
hp_raise_or_halve (hp_planner *p)
{
  const char *first = nullptr;
  adq_set with_features = 0;
  while (p->hard != 0 && hp_has_room_to_cut (p))
    {
      const size_t k = hp_hardest_axis (p);
      p->hard &= ~adq_only (k);
      if (p->cell->span[k].spread == ADQ_FITTED)
        continue;
      const char *reason = plan_axis (p, k);
      with_features |= reason == nullptr ? adq_only (k) : 0;
      p->plan->is_local
          |= reason == nullptr && p->outlook[k].estimate.has_ripple;
      first = first != nullptr ? first : reason;
    }
  if (with_features == 0)
    return first != nullptr ? first : "no axis can be refined";
  hp_halve_at_features (p, with_features);
  return "a line has a feature";
}
