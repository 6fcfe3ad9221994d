#include "look_ahead.h"

#include "gsl_adq/methods/hp/core/estimate/line.h"
#include "gsl_adq/methods/hp/core/estimate/ripple.h"
#include <float.h>

enum
{
  /* A first look ahead doubles the order, and has at least this.  */
  SHORTEST_LOOK = 20
};

/* A forecast is believed this far beyond the order sampled, if the error fell
   by this many octaves over the last third of the orders.  */
static constexpr double FORECAST_REACH = 1.9;
static constexpr double FORECAST_FALL = 4;

/* The search for a feature starts this many gaps either side of its focus.  */
static constexpr double FOCUS_GAPS = 2.5;

/* A second line is this fraction of each span from the first.  */
static constexpr double SECOND_LINE = 0.382;

/* False if the line cannot be read.  */
static bool
read_line (const hp_hard_axis *hard, const adq_span *span,
           const double through[], hp_reading *reading)
{
  hp_line line;
  hp_line_lay (&line, hard->ev, hard->track.axis, span, through);
  const adq_along along = hp_line_along (&line, through);
  double *g = hp_sample_one (hard->ev, &along, hard->track.f.which);
  if (g == nullptr || hp_line_fault (&line, g) < line.count)
    return false;
  hp_line_read (&line, hard->ev->worker.sampler->kernels, g, reading);
  return true;
}

static hp_outlook
look (const hp_hard_axis *hard, const adq_span *span, hp_reading *reading)
{
  const size_t order = span->order;
  hp_outlook outlook = { .sampled = order,
                         .order = ADQ_TOP_ORDER + 1,
                         .excess = INFINITY,
                         .estimate = { .focus = UINT8_MAX / 2 } };
  if (!read_line (hard, span, hard->track.through, reading))
    return outlook;
  const hp_curve curve = hp_curve_make (reading->errors, order);
  outlook.estimate.curve = curve;
  outlook.excess = reading->errors[order] / hard->target;
  outlook.order = adq_larger (HP_LOWEST_ORDER,
                              hp_curve_order (&curve, order, hard->target));
  outlook.reliable
      = outlook.order <= order
        || (outlook.order <= ADQ_TOP_ORDER
            && (double)outlook.order <= FORECAST_REACH * (double)order
            && hp_curve_fall (&curve, order) >= FORECAST_FALL);
  if (outlook.order > HP_WORTH_CUTTING || !outlook.reliable)
    hp_find_focus (reading, order, &outlook.estimate);
  return outlook;
}

hp_outlook
hp_look_ahead (const hp_hard_axis *hard, adq_span span, size_t order)
{
  hp_reading reading;
  adq_span_set_order (&span, order);
  return look (hard, &span, &reading);
}

/* The grid's own lines may be too short to show what lies under the bulk of
   the function.  So a second line tells whether that is aligned.  */
static hp_outlook
look_on_two_lines (const hp_hard_axis *hard, size_t order)
{
  const hp_cell *cell = hard->ev->cell;
  adq_span span = *hard->span;
  hp_reading own = { .open_factor = 1 }, other;
  double through[GSL_ADQ_MAX_DIM], stretch;
  adq_span_set_order (&span, order);
  hp_outlook outlook = look (hard, &span, &own);
  if (outlook.reliable || isinf (outlook.excess) || hard->ev->mesh->dim < 3)
    return outlook;
  for (size_t k = 0; k < hard->ev->mesh->dim; k++)
    {
      const double s
          = adq_span_fraction (&cell->span[k], hard->track.through[k]);
      through[k]
          = cell->span[k].spread == ADQ_FITTED
                ? hard->track.through[k]
                : adq_span_point (&cell->span[k], ADQ_LOW,
                                  s < 0.5 ? s + SECOND_LINE : s - SECOND_LINE,
                                  &stretch);
    }
  const size_t from = read_line (hard, &span, through, &other)
                          ? hp_ripple_order (&own, &other, order)
                          : SIZE_MAX;
  if (from >= ADQ_TOP_ORDER)
    return outlook;
  outlook.order = from + 1;
  outlook.estimate.has_ripple = true;
  const double lines
      = (double)hp_grid_points (hard->ev->mesh, cell) / hard->span->order;
  outlook.excess *= hp_ripple_discount (hard->ev->mesh->job,
                                        1 / (own.open_factor * sqrt (lines)));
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
      *outlook = look_on_two_lines (
          &hard,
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
          piece, outlook.reliable
                     ? adq_larger (outlook.order,
                                   hp_first_order (hard->ev->mesh->job) - 1)
                     : hard->order);
    }
  return total;
}
