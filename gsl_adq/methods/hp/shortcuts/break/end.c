#include "end.h"

#include "gsl_adq/line/series.h"
#include "gsl_adq/line/standoff.h"
#include "gsl_adq/methods/hp/core/estimate/line.h"

enum
{
  GRADED_LOOK = 14,
  /* Layers that shrink eightfold need the fewest nodes for each octave.  */
  LAYER_OCTAVES = 3,
  /* So many layers lie between a span and the fitted one that it leaves.  The
     junction is good to about eight digits with the fewest.  */
  FEWEST_LAYERS = 4,
  MOST_LAYERS = 5
};

static_assert (FEWEST_LAYERS * LAYER_OCTAVES > ADQ_RUNGS_OUTSIDE + 1,
               "the ladder stays inside the span that was cut");

static constexpr double DIGITS_OF_FEWEST_LAYERS = 9.5;

/* Each order gains this many digits on such a layer.  */
static constexpr double LAYER_DIGITS_PER_ORDER = 0.7;

/* A fitted span needs this many octaves above the rounding of its end.  */
static constexpr double SHORTEST_LADDER = 0x1p16;

/* At an end where the formula breaks down, it needs this many standoffs.  Its
   last rungs are then noisy, and say so.  */
static constexpr double LADDER_ROOM = 100;

/* Where the far value of an infinite span tells a slow tail from none.  */
static constexpr double FAR_OUT = 0x1p-30;

static void
cut_into_layers (const hp_hard_axis *hard, adq_side side, size_t layers)
{
  const adq_span *span = hard->span;
  const hp_evaluator *ev = hard->ev;
  const double end = adq_span_end (span, side),
               inward = side == ADQ_LOW ? 1 : -1;
  const int step = isinf (end) ? LAYER_OCTAVES : -LAYER_OCTAVES;
  /* Powers of two put every rung exactly on a double.  */
  const double unit = ldexp (
      1, ilogb (isinf (end) ? adq_max (adq_span_width (span),
                                       fabs (adq_span_end (span, !side)))
                            : M_SQRT2 * adq_span_width (span)));
  const double standoff = hp_standoff (ev->cell, hard->track.axis, side),
               ladder_room = LADDER_ROOM * standoff;
  const double least
      = isinf (end)
            ? 0
            : adq_max (
                  span->spread == ADQ_FITTED ? ladder_room : standoff,
                  SHORTEST_LADDER
                      * hp_end_rounding (ev, hard->track.axis, span, side));
  const double digits = hp_digits (ev->mesh->job);
  size_t count = 0;
  while (
      count < layers && ldexp (unit, step * (int)(count + 1)) > least
      && isfinite (ldexp (unit, step * (int)(count + 1) + ADQ_LADDER_RUNGS)))
    count++;
  const bool fitted = span->spread == ADQ_FITTED
                      || (count >= FEWEST_LAYERS
                          && ldexp (unit, step * (int)count) > ladder_room);
  hard->cuts->piece[0].spread = ADQ_EVEN;
  for (size_t i = 1; i <= count; i++)
    {
      const double distance
          = ldexp (unit, step * (int)(side == ADQ_LOW ? count + 1 - i : i));
      hp_cut_at (hard->cuts,
                 isinf (end) ? -inward * distance : end + inward * distance,
                 1 + (size_t)(digits / LAYER_DIGITS_PER_ORDER));
    }
  if (hard->cuts->count == 1)
    hard->cuts->piece[0] = *span;
  else if (fitted)
    {
      adq_span *last
          = &hard->cuts->piece[side == ADQ_LOW ? 0 : hard->cuts->count - 1];
      last->spread = ADQ_FITTED;
      last->side = side == ADQ_HIGH;
    }
}

void
hp_deepen (const hp_hard_axis *hard)
{
  cut_into_layers (hard, hard->span->side, FEWEST_LAYERS - 1);
  /* A ladder has no room, but plain cells may go nearer.  */
  if (hard->cuts->count == 1
      && hp_standoff (hard->ev->cell, hard->track.axis, hard->span->side) > 0)
    hard->cuts->piece[0]
        = adq_even_span (hard->span->lo, hard->span->hi, hard->order);
}

static bool
breaks_down (const hp_hard_axis *hard, adq_side side)
{
  const double standoff = adq_find_standoff (&hard->track, side, hard->target);
  if (standoff > 0 && hp_level_of (standoff) > hard->plan->standoff)
    hard->plan->standoff = hp_level_of (standoff);
  return standoff > 0;
}

static bool
has_slow_tail (const hp_hard_axis *hard, adq_side side)
{
  double stretch;
  const double x = adq_span_point (hard->span, side, FAR_OUT, &stretch);
  const adq_along along
      = { hard->track.through, hard->track.axis, 1, &x, &stretch };
  const double *g = hp_sample_one (hard->ev, &along, hard->track.f.which);
  return g != nullptr && isfinite (*g) && *g != 0;
}

/* Tries nodes that crowd towards the end.  Returns whether that settles it. */
static bool
try_grading (const hp_hard_axis *hard, adq_side side)
{
  const bool graded
      = hard->span->spread != ADQ_EVEN && hard->span->side == side;
  adq_span span = *hard->span;
  span.side = side == ADQ_HIGH;
  for (adq_spread spread = graded ? hard->span->spread + 1 : ADQ_SQUARED;
       spread <= ADQ_QUARTIC; spread++)
    {
      span.spread = spread == ADQ_SQUARED ? ADQ_SQUARED : ADQ_QUARTIC;
      const hp_outlook outlook = hp_look_ahead (hard, span, GRADED_LOOK);
      const double focus = hp_focus_fraction (outlook.estimate.focus);
      if (outlook.reliable)
        {
          hard->cuts->piece[0] = span;
          adq_span_set_order (&hard->cuts->piece[0], outlook.order);
          return true;
        }
      /* What is left lies elsewhere, and must be cut away first.  */
      if ((side == ADQ_LOW ? focus : 1 - focus) > 0.5)
        {
          hp_halve (hard->cuts, hard->order);
          return true;
        }
    }
  return false;
}

void
hp_cut_end (const hp_hard_axis *hard, adq_side side)
{
  const hp_evaluator *ev = hard->ev;
  const adq_span *span = hard->span;
  const adq_set end = adq_only (adq_end (hard->track.axis, side));
  const bool finite = adq_span_is_finite (span),
             elsewhere = span->spread != ADQ_EVEN && span->side != side;
  if (elsewhere
      || (!finite
          && (isfinite (adq_span_end (span, side))
              || isinf (adq_span_end (span, !side))
              || !has_slow_tail (hard, side))))
    hp_halve (hard->cuts, hard->order);
  else if (finite && (ev->cell->ends.unsafe & end) == 0
           && breaks_down (hard, side))
    {
      hard->plan->unsafe |= end;
      hard->cuts->piece[0].spread = ADQ_EVEN;
    }
  /* Graded nodes would crowd into where it does.  */
  else if ((ev->cell->ends.unsafe & end) != 0)
    cut_into_layers (hard, side, FEWEST_LAYERS);
  else if (!finite || !try_grading (hard, side))
    cut_into_layers (hard, side,
                     hp_digits (ev->mesh->job) > DIGITS_OF_FEWEST_LAYERS
                         ? MOST_LAYERS
                         : FEWEST_LAYERS);
}
