#include "cuts.h"

/* The stretch taken off an infinite span is four times its scale.  */
static constexpr double INFINITE_CUT = 0.8;

void
hp_cut_at (hp_cuts *cuts, double x, size_t order)
{
  adq_span *below = &cuts->piece[cuts->count - 1];
  if (!(x > below->lo && x < below->hi) || cuts->count == HP_MOST_PIECES)
    return;
  adq_span *above = &cuts->piece[cuts->count++];
  adq_span_set_order (below, order);
  *above = *below;
  /* A tail's scale grows with its distance from where it was set.  */
  if (below->octave != 0 && !adq_span_is_finite (below))
    {
      const double scale
          = adq_span_width (below) + fabs (x - adq_span_origin (below));
      adq_span_set_scale (below, scale);
      adq_span_set_scale (above, scale);
    }
  above->lo = below->hi = x;
  /* Only the piece at a graded end stays graded.  */
  (below->side == ADQ_LOW ? above : below)->spread = ADQ_EVEN;
}

void
hp_cut_at_fraction (hp_cuts *cuts, const adq_span *whole, double s,
                    size_t order)
{
  double stretch;
  hp_cut_at (cuts, adq_span_point (whole, ADQ_LOW, s, &stretch), order);
}

void
hp_halve (hp_cuts *cuts, size_t order)
{
  const adq_span whole = cuts->piece[0];
  const bool low = isinf (whole.lo), high = isinf (whole.hi);
  hp_cut_at_fraction (cuts, &whole,
                      low == high ? 0.5
                      : high      ? INFINITE_CUT
                                  : 1 - INFINITE_CUT,
                      order);
}
