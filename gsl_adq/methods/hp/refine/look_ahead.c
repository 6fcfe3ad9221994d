#include "look_ahead.h"

#include "gsl_adq/methods/hp/estimate/line.h"

/* A forecast is believed this far beyond the order sampled, if the error fell
   by this many octaves over the last third of the orders.  */
static const double FORECAST_REACH = 1.9, FORECAST_FALL = 4;

/* The search for a feature starts this many gaps either side of its focus.  */
static const double FOCUS_GAPS = 2.5;

hp_outlook
hp_look_ahead (const hp_hard_axis *hard, adq_span span, size_t order)
{
  const adq_track *track = &hard->track;
  hp_outlook outlook
      = { .order = ADQ_TOP_ORDER + 1, .estimate = { .focus = UINT8_MAX / 2 } };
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
