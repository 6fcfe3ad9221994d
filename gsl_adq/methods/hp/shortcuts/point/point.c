#include "point.h"

#include "locate.h"

static bool
has_several (adq_set axes)
{
  return (axes & (axes - 1)) != 0;
}

/* The axes that pyramids could span.  */
static adq_set
free_axes (const hp_planner *p)
{
  adq_set axes = 0;
  for (size_t k = 0; k < p->mesh->dim; k++)
    {
      const adq_span *span = &p->cell->span[k];
      if (span->spread == ADQ_FITTED || !adq_span_is_finite (span))
        return 0;
      axes |= adq_span_is_plain (span) && hp_can_refine (p, k) ? adq_only (k)
                                                               : 0;
    }
  return axes;
}

static const char *
plan_pyramids (hp_planner *p)
{
  adq_set axes = free_axes (p);
  const bool on_several_axes = has_several (p->hard)
                               || (p->hard != 0 && has_several (p->needy)
                                   && p->ev->chart.pyramids == 0);
  if (!(on_several_axes || hp_is_unexplained (p)) || !has_several (axes)
      || p->ev->chart.pyramids >= ADQ_DEEPEST_PYRAMID)
    return nullptr;
  const adq_function f = hp_function_of (p->ev, p->leader);
  hp_point_scales scales
      = { .negligible
          = p->goals[p->leader].target / fabs (p->ev->chart.element.scale),
          .near_front = p->cell->refine.is_rough
                        || p->leading->diagnosis == HP_TOO_COARSE };
  hp_edges (&p->ev->chart, p->cell->span, p->plan->point, scales.length,
            nullptr);
  if (!hp_locate_point (&f, &scales, p->plan->point, &axes))
    return nullptr;
  p->plan->pyramid_axes = axes;
  p->hard = 0;
  return "a singular point";
}

const hp_shortcut hp_point_shortcut = { .flag = GSL_ADQ_FIND_POINTS,
                                        .name = "point",
                                        .cost = { 0, 1000, 4000, 10000 },
                                        .delay = 3,
                                        .plan = plan_pyramids };
