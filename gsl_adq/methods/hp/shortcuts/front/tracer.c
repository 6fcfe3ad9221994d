#include "tracer.h"

#include "gsl_adq/base/numeric.h"
#include "gsl_adq/base/small_matrix.h"
#include "profile.h"
#include <float.h>

enum
{
  MOST_TURNS = 2
};

/* Axes whose extents are within this factor are in the same units.  */
static constexpr double SAME_UNITS = 16;

/* A line may be off the normal by an angle whose square, times the width, is
   this.  */
static constexpr double NEAR_NORMAL = 3e-5;

/* A window in which no front is found grows by this factor.  */
static constexpr double WIDENING = 8;

/* A point may have this many times the location error of the last.  */
static constexpr double MOST_ERROR_GROWTH = 100;

double
hp_distance (const double a[], const double b[], size_t dim)
{
  double sum = 0;
  for (size_t k = 0; k < dim; k++)
    sum += (a[k] - b[k]) * (a[k] - b[k]);
  return sqrt (sum);
}

void
hp_locate_on (const hp_tracer *t, const hp_ray *ray, double at, double w[],
              double x[])
{
  for (size_t k = 0; k < t->v->dim; k++)
    x[k] = w[k] = ray->from[k] + at * ray->way[k];
  t->v->locate (t->v->context, 1, x);
}

double
hp_value_on (const hp_tracer *t, const hp_ray *ray, double at)
{
  double w[ADQ_FRONT_DIM], x[ADQ_FRONT_DIM], value;
  hp_locate_on (t, ray, at, w, x);
  adq_front_values (&t->surface, 1, x, &value);
  return value;
}

double
hp_speed_on (const hp_tracer *t, const hp_ray *ray, double at)
{
  double w[ADQ_FRONT_DIM], x[2][ADQ_FRONT_DIM] = { { 0 } };
  hp_locate_on (t, ray, at, w, x[0]);
  hp_locate_on (t, ray, at + HP_DIFFERENCE_STEP, w, x[1]);
  for (size_t k = 0; k < t->v->dim; k++)
    x[0][k] = (x[1][k] - x[0][k]) / t->spots->scale[k];
  return adq_norm (x[0], t->v->dim) / HP_DIFFERENCE_STEP;
}

hp_crossing
hp_scaled (hp_crossing c, double factor)
{
  return (hp_crossing){ c.profile,
                        c.at * factor,
                        c.location_error * factor,
                        c.tolerance * factor,
                        c.width * factor,
                        c.height,
                        c.is_measured,
                        c.seam };
}

/* Turns a GRADIENT in the cube into the way that is physically along it, at
   the star X.  Axes that are HELD do not move.  Returns the slope that way. */
static double
way_of (const hp_tracer *t, const double x[], const double gradient[],
        unsigned held, double way[])
{
  const size_t dim = t->v->dim, n = dim + 1;
  double slope = 0, largest = DBL_MIN;
  adq_matrix gram = { 0 };
  for (size_t a = 0; a < dim; a++)
    {
      way[a] = held >> a & 1 ? 0 : gradient[a];
      for (size_t b = 0; b < dim; b++)
        {
          const bool is_free = ((held >> a | held >> b) & 1) == 0;
          gram.column[a][b] = !is_free && a == b;
          for (size_t k = 0; is_free && k < dim; k++)
            gram.column[a][b]
                += (x[k * n + a] - x[k * n + dim])
                   / (HP_DIFFERENCE_STEP * t->spots->scale[k])
                   * ((x[k * n + b] - x[k * n + dim])
                      / (HP_DIFFERENCE_STEP * t->spots->scale[k]));
        }
    }
  if (adq_solve (&gram, dim, way) == 0)
    way[0] = NAN;
  for (size_t a = 0; a < dim; a++)
    {
      slope += way[a] * gradient[a];
      largest = adq_max (largest, fabs (way[a]));
    }
  for (size_t a = 0; a < dim; a++)
    way[a] /= largest;
  return slope / largest;
}

/* A small step from W along each axis, and then W itself.  */
static void
locate_star (const hp_tracer *t, const double w[], double x[])
{
  const size_t dim = t->v->dim, n = dim + 1;
  for (size_t k = 0; k < dim; k++)
    for (size_t i = 0; i < n; i++)
      x[k * n + i] = w[k] + (i == k ? HP_DIFFERENCE_STEP : 0);
  t->v->locate (t->v->context, n, x);
}

double
hp_find_normal (const hp_tracer *t, const double w[], unsigned held,
                double way[])
{
  const size_t dim = t->v->dim, n = dim + 1;
  double x[ADQ_FRONT_DIM * (ADQ_FRONT_DIM + 1)], values[ADQ_FRONT_DIM + 1];
  t->v->spend (t->v->context,
               (double)n * (1 + adq_front_cost (&t->surface)) / 2);
  locate_star (t, w, x);
  adq_front_values (&t->surface, n, x, values);
  for (size_t a = 0; a < dim; a++)
    values[a] = (values[a] - values[dim]) / HP_DIFFERENCE_STEP;
  return values[dim] / way_of (t, x, values, held, way);
}

void
hp_turn_to_normal (const hp_tracer *t, hp_ray *ray, hp_crossing *c)
{
  const size_t dim = t->v->dim;
  for (size_t turn = 0; turn < MOST_TURNS && c->profile >= HP_STEP; turn++)
    {
      double gradient[ADQ_FRONT_DIM], x[ADQ_FRONT_DIM * (ADQ_FRONT_DIM + 1)],
          along = 0;
      if (!hp_find_gradient (t->v, ray, c, gradient))
        break;
      for (size_t k = 0; k < dim; k++)
        {
          ray->from[k] += c->at * ray->way[k];
          along += gradient[k] * ray->way[k];
        }
      const hp_ray before = *ray;
      locate_star (t, ray->from, x);
      const double slope = way_of (t, x, gradient, 0, ray->way);
      if (!isfinite (slope))
        {
          c->profile = HP_NO_FRONT;
          return;
        }
      c->at = 0;
      double product = 0;
      for (size_t k = 0; k < dim; k++)
        product += before.way[k] * ray->way[k];
      const double cosine
          = product / (adq_norm (before.way, dim) * adq_norm (ray->way, dim));
      c->width *= c->is_measured
                      ? fabs (along / slope)
                      : hp_speed_on (t, &before, 0) / hp_speed_on (t, ray, 0);
      if ((1 - cosine * cosine) * c->width < NEAR_NORMAL)
        return;
      *c = hp_cross_again (t->v, ray, c, 0, false);
    }
}

hp_crossing
hp_search_ray (const hp_tracer *t, hp_ray *ray, const hp_crossing *like,
               double window, double widest, bool finely)
{
  hp_crossing c = hp_cross_again (t->v, ray, like, window, finely);
  while (c.profile == HP_NO_FRONT && window < widest)
    {
      window = adq_clamp (WIDENING * window, widest / WIDENING / WIDENING,
                          widest);
      c = hp_cross_again (t->v, ray, like, window, finely);
    }
  hp_turn_to_normal (t, ray, &c);
  /* What cannot be pinned as well as the rest is some other feature.  */
  if (c.location_error
      > adq_max (MOST_ERROR_GROWTH * like->location_error, like->tolerance))
    c.profile = HP_NO_FRONT;
  return c;
}

void
hp_set_scale (hp_tracer *t)
{
  const size_t dim = t->v->dim, n = (size_t)1 << dim;
  double x[ADQ_FRONT_DIM << ADQ_FRONT_DIM], *scale = t->spots->scale,
                                            largest = 0;
  for (size_t k = 0; k < dim; k++)
    for (size_t i = 0; i < n; i++)
      x[k * n + i] = i >> k & 1 ? 1 - HP_SPOT_INSET : HP_SPOT_INSET;
  t->v->locate (t->v->context, n, x);
  for (size_t k = 0; k < dim; k++)
    {
      scale[k] = DBL_MIN;
      for (size_t i = 0; i < n * n; i++)
        scale[k] = adq_max (scale[k], x[k * n + i / n] - x[k * n + i % n]);
      largest = adq_max (largest, scale[k]);
    }
  for (size_t k = 0; k < dim; k++)
    scale[k] = SAME_UNITS * scale[k] > largest ? largest : scale[k];
}

double
hp_reach_of (const hp_tracer *t)
{
  double scale = 0;
  for (size_t k = 0; k < t->v->dim; k++)
    scale = adq_max (scale, t->spots->scale[k]);
  return adq_max (1, t->v->element_size / scale);
}
