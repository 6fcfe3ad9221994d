#include "span.h"

#include "gsl_adq/base/numeric.h"

/* BELOW and ABOVE sum to 1; each is given so that the small one is exact.  */
static double
infinite_point (const adq_span *span, double below, double above,
                double *stretch)
{
  const double width = adq_span_width (span);
  if (isinf (span->lo) && isinf (span->hi))
    {
      *stretch = 1 / (above * above) + 1 / (below * below);
      return span->centre + width * (1 / above - 1 / below);
    }
  if (isinf (span->hi))
    {
      *stretch = 1 / (above * above);
      return span->lo + width * (below / above);
    }
  *stretch = 1 / (below * below);
  return span->hi - width * (above / below);
}

/* The stretch belongs to the point as it was rounded, so that it cancels a
   singularity at the end exactly.  */
static double
graded_point (const adq_span *span, double s, double *stretch)
{
  const double width = span->hi - span->lo,
               end = adq_span_end (span, span->side);
  const double distance
      = width * (span->spread == ADQ_SQUARED ? s * s : s * s * s * s);
  double x = span->side == ADQ_LOW ? end + distance : end - distance;
  if (x == end)
    x = nextafter (end, adq_span_end (span, !span->side));
  const double root = sqrt (fabs (x - end) / width);
  *stretch = span->spread == ADQ_SQUARED ? 2 * root : 4 * root * sqrt (root);
  return x;
}

double
adq_span_point (const adq_span *span, adq_side side, double s, double *stretch)
{
  if (!adq_span_is_finite (span))
    return side == ADQ_LOW ? infinite_point (span, s, 1 - s, stretch)
                           : infinite_point (span, 1 - s, s, stretch);
  if (span->spread == ADQ_SQUARED || span->spread == ADQ_QUARTIC)
    return graded_point (span, side == span->side ? s : 1 - s, stretch);
  *stretch = 1;
  const double distance = s * (span->hi - span->lo);
  return side == ADQ_LOW ? span->lo + distance : span->hi - distance;
}

double
adq_span_fraction (const adq_span *span, double x)
{
  const double width = adq_span_width (span);
  if (isinf (span->lo) && isinf (span->hi))
    return 0.5
           + (x - span->centre)
                 / (2 * (2 * width + hypot (2 * width, x - span->centre)));
  if (isinf (span->hi))
    return (x - span->lo) / (x - span->lo + width);
  if (isinf (span->lo))
    return width / (span->hi - x + width);
  if (span->spread == ADQ_EVEN || span->spread == ADQ_FITTED)
    return (x - span->lo) / width;
  double s = sqrt (fabs (x - adq_span_end (span, span->side)) / width);
  if (span->spread == ADQ_QUARTIC)
    s = sqrt (s);
  return span->side == ADQ_LOW ? s : 1 - s;
}

bool
adq_gauss_of_order (size_t order, adq_list *cache, adq_gauss *gauss)
{
  if (order <= ADQ_TOP_ORDER)
    {
      *gauss = adq_tables[order].gauss;
      return true;
    }
  if (cache->count != 2 * order)
    {
      adq_list_reset (cache, sizeof (double));
      double *table = adq_list_grow (cache, 2 * order);
      if (table == nullptr)
        return false;
      adq_gauss_compute (order, table, table + order);
    }
  *gauss = (adq_gauss){ order, adq_list_at (cache, 0),
                        adq_list_at (cache, order) };
  return true;
}

adq_axis
adq_span_axis (const adq_span *span, const adq_gauss *gauss,
               const adq_list *fits, adq_axis_store *store)
{
  const size_t n = span->order;
  const double width = adq_span_width (span);
  if (adq_span_is_plain (span))
    return (adq_axis){ n,       gauss->nodes,         gauss->weights,
                       nullptr, span->lo + width / 2, width / 2,
                       width };
  if (span->spread == ADQ_FITTED)
    {
      const adq_fit *fit = adq_list_at (fits, span->fit);
      for (size_t i = 0; i < n; i++)
        store->stretch[i] = 1;
      return (adq_axis){ n, fit->nodes, fit->weights, store->stretch,
                         0, 1,          width };
    }
  for (size_t i = 0; i < n; i++)
    store->nodes[i] = adq_span_point (
        span, gauss->nodes[i] < 0 ? ADQ_LOW : ADQ_HIGH,
        (1 - fabs (gauss->nodes[i])) / 2, &store->stretch[i]);
  return (adq_axis){ n, store->nodes, gauss->weights, store->stretch, 0,
                     1, width };
}
