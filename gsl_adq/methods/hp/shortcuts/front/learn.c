#include "learn.h"

#include "gsl_adq/methods/hp/core/estimate/line.h"
#include "gsl_adq/methods/hp/core/refine/look_ahead.h"
#include "view.h"
#include <float.h>

enum
{
  SHORTEST_LOOK = 12,
  /* An order that sinks the bulk of a function below its kinks.  */
  SIDE_LOOK = 24,
  /* A line may only graze the front, so a second axis is tried.  */
  MOST_LINES = 2
};

/* A side of a kink is smooth if it has this fraction of the line's error, and
 * short if it has this fraction of its length.  */
static constexpr double SMOOTH_SIDE = 0.01;
static constexpr double SHORT_SIDE = 0.15;

/* Sets RAY to the function's worst line on AXIS, and finds a front on it.  */
static hp_crossing
cross_worst_line (const hp_view *view, size_t axis, hp_ray *ray)
{
  const hp_volume *v = &view->volume;
  const size_t j = view->division->plan->leader;
  hp_evaluator *ev = view->division->ev;
  const adq_span *span = ev->cell->span;
  const hp_planner p = { .mesh = ev->mesh, .cell = (hp_cell *)ev->cell };
  double through[GSL_ADQ_MAX_DIM];
  hp_worst_line (&p, j, axis, through);
  for (size_t k = 0; k < v->dim; k++)
    {
      ray->way[k] = k == axis;
      ray->from[k]
          = k == axis ? 0
                      : (through[k] - span[k].lo) / adq_span_width (&span[k]);
    }
  /* The spectrum shows a break that is far below the bulk of the function.  */
  const hp_hard_axis hard
      = { .ev = ev,
          .track = { hp_function_of (ev, j), axis, through },
          .target = DBL_MIN };
  const size_t order = adq_smaller (
      ADQ_TOP_ORDER,
      adq_larger (SHORTEST_LOOK, 3 * (size_t)span[axis].order / 2));
  double window[2], stretch;
  hp_focus_window (hp_look_ahead (&hard, span[axis], order).estimate.focus,
                   order, window);
  const bool at_end = window[0] == 0 || window[1] == 1;
  for (size_t i = 0; i < 2; i++)
    window[i] = (adq_span_point (&span[axis], ADQ_LOW, window[i], &stretch)
                 - span[axis].lo)
                / adq_span_width (&span[axis]);
  hp_crossing c = hp_find_crossing (v, ray, window[0], window[1]);
  if (c.profile == HP_NO_FRONT && at_end)
    c = hp_find_wedge (v, ray, window[0] + window[1] > 1);
  return c.profile == HP_NO_FRONT && at_end ? hp_find_crossing (v, ray, 0, 1)
                                            : c;
}

/* Whether the cell has been cut along the front at C already.  */
static bool
is_known (const hp_view *view, const hp_ray *ray, const hp_crossing *c)
{
  const hp_evaluator *ev = view->division->ev;
  const double reach = 3 * c->width + 64 * c->location_error;
  if (c->profile == HP_SHARP
      && adq_min (c->at, 1 - c->at) < adq_max (reach, c->tolerance))
    return true;
  for (adq_patch_id id = ev->chart.patch; id != ADQ_NO_PATCH;
       id = adq_chart_patch (&ev->chart, id)->parent)
    {
      const adq_patch *patch = adq_chart_patch (&ev->chart, id);
      double u[2 * ADQ_FRONT_DIM], values[2];
      if (!adq_is_graph (patch) && patch->kind != ADQ_BESIDE_GRAPH)
        continue;
      for (size_t k = 0; k < ev->mesh->dim; k++)
        for (size_t i = 0; i < 2; i++)
          u[2 * k + i]
              = ray->from[k]
                + ray->way[k]
                      * (c->at + (double)i * (c->at < 0.5 ? 1e-3 : -1e-3));
      hp_view_to_chart (view, 2, u, u);
      adq_chart_level (&ev->chart, ev->chart.patch, patch->graph.source, 2, u,
                       values);
      if (fabs (values[0]) <= 1e3 * fabs (values[1] - values[0]) * reach
                                  + 2 * patch->graph.margin)
        return true;
    }
  return false;
}

/* Whether only the lines along AXIS have any error, so that plain cuts follow
   the front.  */
static bool
is_perpendicular (const hp_estimate *estimate, size_t dim, size_t axis)
{
  for (size_t k = 0; k < dim; k++)
    if (k != axis
        && hp_value_of (estimate->axis[k].curve.last)
               > DBL_EPSILON * hp_value_of (estimate->axis[axis].curve.last))
      return false;
  return true;
}

/* Whether the line is rough on both sides of a kink AT that place, as among a
 * table's knots.  A short side is no evidence.  */
static bool
is_one_of_many (const hp_view *view, size_t axis, const hp_ray *ray, double at)
{
  hp_evaluator *ev = view->division->ev;
  const adq_span *span = &ev->cell->span[axis];
  double through[GSL_ADQ_MAX_DIM] = { 0 };
  hp_view_to_chart (view, 1, ray->from, through);
  const hp_hard_axis hard
      = { .ev = ev,
          .track = { hp_function_of (ev, view->division->plan->leader), axis,
                     through },
          .target = 1 };
  const double whole = hp_look_ahead (&hard, *span, SIDE_LOOK).excess,
               x = span->lo + at * adq_span_width (span);
  for (adq_side side = ADQ_LOW; side <= ADQ_HIGH; side++)
    {
      const double fraction = side == ADQ_LOW ? at : 1 - at;
      if (fraction > SHORT_SIDE
          && hp_look_ahead (&hard,
                            side == ADQ_LOW ? adq_even_span (span->lo, x, 0)
                                            : adq_even_span (x, span->hi, 0),
                            SIDE_LOOK)
                     .excess
                 < SMOOTH_SIDE * whole)
        return false;
    }
  return true;
}

bool
hp_learn_front (hp_division *d, hp_traced *traced)
{
  const hp_estimate *estimate
      = hp_estimate_of (d->mesh, d->cell, d->plan->leader);
  const size_t dim = d->mesh->dim;
  hp_view view;
  hp_view_cell (&view, d);
  for (adq_set tried = 0, turn = 0; turn < MOST_LINES; turn++)
    {
      size_t axis = dim;
      hp_ray ray = { { 0 }, { 0 } };
      for (size_t k = 0; k < dim; k++)
        if (!adq_has (tried, k)
            && (axis == dim
                || estimate->axis[k].curve.last
                       > estimate->axis[axis].curve.last))
          axis = k;
      tried |= adq_only (axis);
      hp_spots *spots = hp_view_spots (&view);
      const hp_crossing first = cross_worst_line (&view, axis, &ray);
      if (spots == nullptr || first.profile == HP_NO_FRONT
          || is_known (&view, &ray, &first)
          || (first.profile != HP_SHARP
              && is_perpendicular (estimate, dim, axis)))
        return false;
      /* Only planes are cheap enough to follow in numbers.  */
      view.volume.planes_only
          = first.profile == HP_SHARP && first.seam == HP_CONTINUOUS
            && is_one_of_many (&view, axis, &ray, first.at);
      if (hp_trace_front (&view.volume, &ray, &first, spots, traced))
        return true;
      if (spots->count >= dim)
        return false;
    }
  return false;
}
