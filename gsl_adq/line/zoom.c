#include "zoom.h"

#include <math.h>
#include <string.h>

double
adq_fourth_difference (const double at[], const double g[])
{
  const double unit = (ADQ_WINDOW - 1) / (at[ADQ_WINDOW - 1] - at[0]);
  double sum = 0;
  for (size_t i = 0; i < ADQ_WINDOW; i++)
    {
      double product = 1;
      for (size_t k = 0; k < ADQ_WINDOW; k++)
        product *= k == i ? 1 : (at[i] - at[k]) * unit;
      sum += (g[i] - g[ADQ_WINDOW / 2]) / product;
    }
  return 24 * fabs (sum);
}

/* Neighbours count too, which keeps a break away from a window's edge.  */
double
adq_keep_roughest (adq_zoom *z)
{
  double difference[ADQ_WINDOW + 2] = { 0 }, top = -1, at[ADQ_WINDOW],
                                 g[ADQ_WINDOW];
  size_t best = 0;
  for (size_t i = 0; i < ADQ_WINDOW; i++)
    difference[i + 1] = adq_fourth_difference (z->at + i, z->g + i);
  for (size_t i = 0; i < ADQ_WINDOW; i++)
    {
      const double score
          = 3 * difference[i + 1] + difference[i] + difference[i + 2];
      if (score > top)
        {
          top = score;
          best = i;
        }
    }
  memcpy (at, z->at + best, sizeof at);
  memcpy (g, z->g + best, sizeof g);
  for (size_t i = 0; i < ADQ_WINDOW; i++)
    {
      z->at[2 * i] = at[i];
      z->g[2 * i] = g[i];
    }
  return top / 3;
}

bool
adq_halve_steps (adq_zoom *z)
{
  bool distinct = true;
  for (size_t i = 1; i < ADQ_ZOOM_SAMPLES; i += 2)
    {
      z->at[i] = z->at[i - 1] + (z->at[i + 1] - z->at[i - 1]) / 2;
      distinct
          = distinct && z->at[i] > z->at[i - 1] && z->at[i] < z->at[i + 1];
    }
  return distinct;
}

double
adq_sharpest (const adq_zoom *z)
{
  size_t best = ADQ_WINDOW - 1;
  for (size_t i = 2; i < ADQ_ZOOM_SAMPLES - 1; i += 2)
    if (fabs (2 * z->g[i] - z->g[i - 2] - z->g[i + 2])
        > fabs (2 * z->g[best] - z->g[best - 2] - z->g[best + 2]))
      best = i;
  return z->at[best];
}
