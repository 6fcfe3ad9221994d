#include "zoom.h"

#include <math.h>
#include <string.h>

double
hp_fourth_difference (const double at[], const double g[])
{
  const double unit = (HP_WINDOW - 1) / (at[HP_WINDOW - 1] - at[0]);
  double sum = 0;
  for (size_t i = 0; i < HP_WINDOW; i++)
    {
      double product = 1;
      for (size_t k = 0; k < HP_WINDOW; k++)
        product *= k == i ? 1 : (at[i] - at[k]) * unit;
      sum += (g[i] - g[HP_WINDOW / 2]) / product;
    }
  return 24 * fabs (sum);
}

/* Neighbours count too, which keeps a break away from a window's edge.  */
double
hp_keep_roughest (hp_zoom *z)
{
  double difference[HP_WINDOW + 2] = { 0 }, top = -1, at[HP_WINDOW],
                                g[HP_WINDOW];
  size_t best = 0;
  for (size_t i = 0; i < HP_WINDOW; i++)
    difference[i + 1] = hp_fourth_difference (z->at + i, z->g + i);
  for (size_t i = 0; i < HP_WINDOW; i++)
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
  for (size_t i = 0; i < HP_WINDOW; i++)
    {
      z->at[2 * i] = at[i];
      z->g[2 * i] = g[i];
    }
  return top / 3;
}

bool
hp_halve_steps (hp_zoom *z)
{
  bool distinct = true;
  for (size_t i = 1; i < HP_ZOOM_SAMPLES; i += 2)
    {
      z->at[i] = z->at[i - 1] + (z->at[i + 1] - z->at[i - 1]) / 2;
      distinct
          = distinct && z->at[i] > z->at[i - 1] && z->at[i] < z->at[i + 1];
    }
  return distinct;
}

double
hp_sharpest (const hp_zoom *z)
{
  size_t best = HP_WINDOW - 1;
  for (size_t i = 2; i < HP_ZOOM_SAMPLES - 1; i += 2)
    if (fabs (2 * z->g[i] - z->g[i - 2] - z->g[i + 2])
        > fabs (2 * z->g[best] - z->g[best - 2] - z->g[best + 2]))
      best = i;
  return z->at[best];
}
