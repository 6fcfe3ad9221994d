#include "look_ahead.h"

#include "gsl_adq/methods/hp/core/estimate/line.h"
#include <float.h>

enum
{
  /* A first look ahead doubles the order, and has at least this.  */
  SHORTEST_LOOK = 20
};

/* A forecast is believed this far beyond the order sampled, if the error fell
   by this many octaves over the last third of the orders.  */
static const double FORECAST_REACH = 1.9, FORECAST_FALL = 4;

/* The search for a feature starts this many gaps either side of its focus.  */
static const double FOCUS_GAPS = 2.5;

hp_outlook
hp_look_ahead (const hp_hard_axis *hard, adq_span span, size_t order)
{
  const adq_track *track = &hard->track;
  hp_outlook outlook = { .sampled = order,
                         .order = ADQ_TOP_ORDER + 1,
                         .estimate = { .focus = UINT8_MAX / 2 } };
  hp_line line;
  hp_reading reading;
  adq_span_set_order (&span, order);
  hp_line_lay (&line, hard->ev, track->axis, &span, track->through);
  const adq_along along = hp_line_along (&line, track->through);
  double *g = hp_sample_one (hard->ev, &along, track->f.which);
  if (g == NULL || hp_line_fault (&line, g) < line.count)
    return outlook;
  hp_line_read (&line, hard->ev->worker.sampler->kernels, g, &reading);
  const hp_curve curve = hp_curve_make (reading.errors, order);
  outlook.order = adq_larger (HP_LOWEST_ORDER,
                              hp_curve_order (&curve, order, hard->target));
  outlook.reliable
      = outlook.order <= order
        || (outlook.order <= ADQ_TOP_ORDER
            && (double)outlook.order <= FORECAST_REACH * (double)order
            && hp_curve_fall (&curve, order) >= FORECAST_FALL);
  if (outlook.order > HP_WORTH_CUTTING || !outlook.reliable)
    hp_find_focus (&reading, order, &outlook.estimate);
  return outlook;
}

void
hp_focus_window (uint8_t focus, size_t order, double window[2])
{
  const double angle = M_PI * focus / UINT8_MAX,
               reach = FOCUS_GAPS * M_PI / (double)(2 * order);
  window[0] = (1 - cos (adq_max (0, angle - reach))) / 2;
  window[1] = (1 - cos (adq_min (M_PI, angle + reach))) / 2;
}

hp_hard_axis
hp_hard_axis_of (const hp_planner *p, size_t k, double through[])
{
  const size_t j = p->need[k].function;
  const hp_axis_estimate *estimate = hp_needy_axis (p, k);
  hp_worst_line (p, j, k, through);
  return (
      hp_hard_axis){ p->ev,
                     { hp_function_of (p->ev, j), k, through },
                     &p->cell->span[k],
                     estimate,
                     hp_axis_target (p->mesh, &p->goals[j])
                         / adq_max (DBL_MIN, hp_value_of (estimate->scale)),
                     p->fresh_order,
                     p->plan,
                     &p->plan->cuts[k] };
}

const hp_outlook *
hp_outlook_of (hp_planner *p, size_t k)
{
  const adq_span *span = &p->cell->span[k];
  hp_outlook *outlook = &p->outlook[k];
  double through[GSL_ADQ_MAX_DIM];
  if (outlook->sampled != 0)
    return outlook;
  /* In one dimension a line costs what a cell does.  */
  if (p->mesh->dim == 1)
    *outlook = (hp_outlook){ .sampled = span->order,
                             .estimate = *hp_needy_axis (p, k) };
  else
    {
      const hp_hard_axis hard = hp_hard_axis_of (p, k, through);
      *outlook = hp_look_ahead (
          &hard, *span,
          adq_smaller (ADQ_TOP_ORDER,
                       adq_larger (SHORTEST_LOOK, 2 * (size_t)span->order)));
    }
  return outlook;
}

size_t
hp_order_pieces (const hp_hard_axis *hard, size_t look)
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
