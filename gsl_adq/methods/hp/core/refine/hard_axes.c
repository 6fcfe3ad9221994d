#include "hard_axes.h"

#include "gsl_adq/methods/hp/core/estimate/difference.h"
#include "halve.h"
#include "look_ahead.h"

/* Lines overrate an error that cancels between them by about this factor.  */
static const double CANCELLATION = 8;

/* A step multiplies an order by no more than this.  */
static const double LONGEST_STEP = 1.7;

/* The error of a jump falls as 1 / n along a line, and by a half power more
 * for each other axis.  */
static double
forecast_growth (const hp_planner *p, size_t k)
{
  const hp_axis_estimate *estimate = hp_needy_axis (p, k);
  const double fall
      = hp_curve_fall (&estimate->curve, p->cell->span[k].order),
      power = adq_max (1, fall / log2 (1.5)) + (double)(p->mesh->dim - 1) / 2;
  return pow (p->need[k].excess / CANCELLATION, 1 / power);
}

const char *
hp_raise_by_a_step (hp_planner *p)
{
  const size_t dim = p->mesh->dim;
  size_t order[GSL_ADQ_MAX_DIM];
  if (dim == 1 || dim > HP_TOP_FACE_DIM || p->hard == 0
      || p->leading->diagnosis != HP_EXPLAINED)
    return NULL;
  for (size_t k = 0; k < dim; k++)
    {
      const adq_span *span = &p->cell->span[k];
      const bool is_hard = adq_has (p->hard, k);
      const double growth = is_hard ? forecast_growth (p, k) : 1;
      order[k] = adq_has (p->needy, k)
                     ? hp_next_order (p->mesh->job, span->order)
                     : span->order + 1U;
      if (span->spread == ADQ_FITTED || !(growth <= LONGEST_STEP)
          || (is_hard && !hp_is_diffuse (hp_needy_axis (p, k))))
        return NULL;
      order[k]
          = adq_larger (order[k], is_hard ? (size_t)(growth * span->order)
                                          : p->plan->cuts[k].piece[0].order);
      if (order[k] > ADQ_TOP_ORDER)
        return NULL;
    }
  for (size_t k = 0; k < dim; k++)
    adq_span_set_order (&p->plan->cuts[k].piece[0], order[k]);
  return "errors cancel between the lines";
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
    adq_span_set_order (&hard->cuts->piece[0],
                        adq_larger (outlook->order, hard->span->order + 1U));
}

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
    {
      hp_halve (hard.cuts, hard.order);
      return "a line has a feature";
    }
  if (2 * outlook->sampled <= ADQ_TOP_ORDER)
    adq_span_set_order (&hard.cuts->piece[0], 2 * outlook->sampled);
  else
    hp_halve (hard.cuts, adq_larger (hard.order, outlook->sampled * 2 / 3));
  return "a line is rough all along";
}

const char *
hp_raise_or_halve (hp_planner *p)
{
  const char *first = NULL;
  while (p->hard != 0 && hp_has_room_to_cut (p))
    {
      const size_t k = hp_hardest_axis (p);
      const char *reason
          = p->cell->span[k].spread == ADQ_FITTED ? NULL : plan_axis (p, k);
      p->hard &= ~adq_only (k);
      first = first != NULL ? first : reason;
    }
  return first != NULL ? first : "no axis can be refined";
}
