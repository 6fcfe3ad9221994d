#include "outlier.h"

void
hp_choose_outlier (const hp_line *line, const hp_reading *reading,
                   const double g[], const double through[], double stretch,
                   size_t dim, hp_estimate *estimate)
{
  estimate->has_outlier = reading->decay > HP_UNRESOLVED_DECAY;
  size_t best = line->n;
  double largest = 0;
  for (size_t i = 1; estimate->has_outlier && i < 2 * line->n; i++)
    {
      const double bend = fabs (2 * g[i] - g[i - 1] - g[i + 1]);
      if (bend > largest)
        {
          largest = bend;
          best = i;
        }
    }
  for (size_t k = 0; k < dim; k++)
    estimate->axis[k].outlier = k == line->axis ? line->x[best] : through[k];
  estimate->outlier_value = g[best] / (stretch * line->stretch[best]);
}

double
hp_outlier_place (const hp_cell *cell, const hp_estimate *estimate,
                  size_t axis, double *value)
{
  const double s
      = adq_span_fraction (&cell->span[axis], estimate->axis[axis].outlier);
  double stretch;
  adq_span_point (&cell->span[axis], ADQ_LOW, s, &stretch);
  *value *= stretch;
  return 2 * s - 1;
}
