#include "axis.h"

/* A learnt density keeps these parts even over the axis, and over its nodes.
 */
static constexpr double EVEN_FRACTION = 0.02;
static constexpr double NODES_FRACTION = 0.01;

/* Between two nodes a function may be as high as this fraction of either.  */
static constexpr double SPILL = 0.3;

static void
accumulate (double below[], const double chances[], size_t n)
{
  below[0] = 0;
  for (size_t i = 0; i < n; i++)
    below[i + 1] = below[i] + chances[i];
  for (size_t i = 1; i <= n; i++)
    below[i] /= below[n];
}

static double
panel_point (const adq_span *panel, double s, double *stretch)
{
  const double x = adq_span_point (panel, s < 0.5 ? ADQ_LOW : ADQ_HIGH,
                                   adq_min (s, 1 - s), stretch);
  *stretch *= adq_span_width (panel);
  return x;
}

void
cross_lay_axis (cross_axis *axis, const adq_span *whole)
{
  double even[CROSS_MOST_NODES];
  size_t i = 0;
  for (size_t p = 0; p < axis->panels; p++)
    {
      const adq_gauss *gauss = &adq_tables[axis->panel[p].order].gauss;
      double start = 0, spread = 1;
      axis->first_node[p] = i;
      for (size_t n = 0; n < gauss->order; n++, i++)
        {
          axis->x[i] = panel_point (&axis->panel[p], (1 + gauss->nodes[n]) / 2,
                                    &axis->stretch[i]);
          axis->weight[i] = gauss->weights[n];
          axis->start[i] = start;
          axis->panel_of[i] = (uint8_t)p;
          start += gauss->weights[n];
          if (!adq_span_is_finite (whole))
            adq_span_point (whole, ADQ_LOW,
                            adq_span_fraction (whole, axis->x[i]), &spread);
          even[i] = axis->weight[i] * axis->stretch[i] / spread;
        }
    }
  axis->nodes = axis->first_node[axis->panels] = i;
  for (size_t d = 0; d < CROSS_DENSITIES; d++)
    accumulate (axis->below[d], even, i);
}

/* It destroys the CHANCES, whose sum is SUM.  */
static void
set_chances (cross_axis *axis, cross_density which, double chances[],
             double sum)
{
  for (size_t i = 0; i < axis->nodes; i++)
    chances[i] = chances[i] / sum
                 + EVEN_FRACTION * cross_chance (axis, CROSS_EVEN, i)
                 + NODES_FRACTION * axis->weight[i] / (double)axis->panels;
  accumulate (axis->below[which], chances, axis->nodes);
}

static void
set_tempered (cross_axis *axis, const double chances[], double sum)
{
  double tempered[CROSS_MOST_NODES] = { 0 }, total = 0;
  for (size_t p = 0; p < axis->panels; p++)
    {
      double own = 0;
      for (size_t i = axis->first_node[p]; i < axis->first_node[p + 1]; i++)
        own += chances[i];
      const double root = cbrt (own / sum);
      for (size_t i = axis->first_node[p]; i < axis->first_node[p + 1]; i++)
        tempered[i] = own > 0 ? chances[i] / own * root : 0;
      total += root;
    }
  set_chances (axis, CROSS_TEMPERED, tempered, total);
}

void
cross_set_density (cross_axis *axis, double heights[])
{
  const size_t n = axis->nodes;
  double sum = 0, before = 0;
  for (size_t i = 0; i < n; i++)
    heights[i] = isfinite (heights[i]) ? fabs (heights[i]) : 0;
  for (size_t i = 0; i < n; i++)
    {
      const double left = i > 0 ? before / axis->stretch[i - 1] : 0,
                   right
                   = i + 1 < n ? heights[i + 1] / axis->stretch[i + 1] : 0;
      before = heights[i];
      sum += heights[i] = axis->weight[i]
                          * adq_max (before, SPILL * axis->stretch[i]
                                                 * adq_max (left, right));
    }
  if (!(sum > 0 && isfinite (sum)))
    return;
  set_tempered (axis, heights, sum);
  set_chances (axis, CROSS_LEARNT, heights, sum);
}

cross_place
cross_draw (const cross_axis *axis, cross_density which, double q)
{
  const double *below = axis->below[which];
  cross_place place = { 0, 0, 0, 0 };
  for (size_t count = axis->nodes; count > 1; count -= count / 2)
    place.node += below[place.node + count / 2] <= q ? count / 2 : 0;
  const size_t i = place.node;
  place.s = adq_clamp (axis->start[i]
                           + axis->weight[i] * (q - below[i])
                                 / (below[i + 1] - below[i]),
                       GSL_DBL_EPSILON, 1 - GSL_DBL_EPSILON);
  place.x
      = panel_point (&axis->panel[axis->panel_of[i]], place.s, &place.stretch);
  return place;
}

cross_place
cross_locate (const cross_axis *axis, double x)
{
  size_t p = 0;
  while (p + 1 < axis->panels && x > axis->panel[p].hi)
    p++;
  cross_place place
      = { axis->first_node[p], adq_span_fraction (&axis->panel[p], x), x, 0 };
  while (place.node + 1 < axis->first_node[p + 1]
         && axis->start[place.node + 1] <= place.s)
    place.node++;
  panel_point (&axis->panel[p], place.s, &place.stretch);
  return place;
}
