#include "centre.h"
#include "gsl_adq/methods/hp/core/mesh/summit.h"

/* A cell has only brushed its peak if its error is this fraction of its
 * magnitude.  */
static constexpr double BRUSHED = 0.1;

/* A map suits a peak if its scale is between these multiples of the spread,
   and it starts no more than so many spreads away.  */
static constexpr double LEAST_SCALE = 1.25;
static constexpr double MOST_SCALE = 3;
static constexpr double MOST_DISTANCE = 1.5;

/* A new scale is this multiple, rounded down to a power of two.  */
static constexpr double NEW_SCALE = 2;

/* A half line is cut this many spreads short of a distant peak.  */
static constexpr double CLEARANCE = 5;

/* Returns whether the span has changed.  */
static bool
fit_span (const hp_planner *p, double place, double spread, hp_cuts *cuts)
{
  adq_span *span = &cuts->piece[0];
  const bool is_line = isinf (span->lo) && isinf (span->hi);
  const double scale = adq_span_width (span),
               distance = fabs (place - adq_span_origin (span));
  if (adq_span_is_finite (span) || span->spread != ADQ_EVEN
      || (distance < MOST_DISTANCE * spread && scale > LEAST_SCALE * spread
          && scale < MOST_SCALE * spread)
      || !(FLT_EPSILON * fabs (place) < spread && fabs (place) < FLT_MAX))
    return false;
  if (is_line)
    span->centre = (float)place;
  else if (distance > 2 * CLEARANCE * spread && hp_has_room_to_cut (p))
    {
      const bool upward = isinf (span->hi);
      hp_cut_at (cuts, place + (upward ? -CLEARANCE : CLEARANCE) * spread,
                 span->order);
      span = &cuts->piece[upward ? cuts->count - 1 : 0];
    }
  adq_span_set_scale (
      span, NEW_SCALE
                * (is_line ? spread
                           : spread + fabs (place - adq_span_origin (span))));
  return true;
}

const char *
hp_centre_on_peak (hp_planner *p)
{
  const hp_cell *cell = p->cell;
  adq_summit top;
  bool has_changed = false;
  if (hp_infinite_axes (p->mesh, cell) == 0 || cell->refine.is_centred
      || hp_element_at (p->mesh, cell->element)->points > 0
      || !(p->leading->error > BRUSHED * p->leading->magnitude))
    return nullptr;
  p->plan->is_centred = true;
  hp_start_of_ascent (p->ev, p->leader, &top);
  if (!hp_climb (p->ev, p->leader, &top))
    return nullptr;
  for (size_t k = 0; k < p->mesh->dim; k++)
    has_changed |= fit_span (p, top.x[k], top.spread[k], &p->plan->cuts[k]);
  return has_changed ? "the peak is away from the nodes" : nullptr;
}
