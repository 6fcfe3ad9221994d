#include "ray.h"

#include "gsl_adq/base/numeric.h"

double
hp_room_on (const hp_volume *v, const hp_ray *ray, double side)
{
  const double inset = HP_RAY_ROUNDINGS * v->resolution;
  double most = INFINITY;
  for (size_t k = 0; k < v->dim; k++)
    if (ray->way[k] != 0)
      most = adq_min (
          most,
          ((side * ray->way[k] > 0 ? 1 - ray->from[k] : ray->from[k]) - inset)
              / fabs (ray->way[k]));
  return most;
}

bool
hp_sample_ray (const hp_volume *v, const hp_ray *ray, size_t n,
               const double t[], size_t step, double g[])
{
  double w[ADQ_FRONT_DIM * HP_VOLUME_POINTS], values[HP_VOLUME_POINTS];
  w[0] = 0;
  for (size_t k = 0; k < v->dim; k++)
    for (size_t i = 0; i < n; i++)
      w[k * n + i] = ray->from[k] + t[i * step] * ray->way[k];
  if (!v->sample (v->context, n, w, values))
    return false;
  for (size_t i = 0; i < n; i++)
    g[i * step] = values[i];
  return true;
}

bool
hp_sample_evenly (const hp_volume *v, const hp_ray *ray, size_t n,
                  double first, double step, double t[], double g[])
{
  for (size_t i = 0; i < n; i++)
    t[i] = first + (double)i * step;
  return hp_sample_ray (v, ray, n, t, 1, g);
}
