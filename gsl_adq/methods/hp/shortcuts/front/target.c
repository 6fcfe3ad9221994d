#include "target.h"

#include "gsl_adq/base/numeric.h"
#include "gsl_adq/base/small_matrix.h"

enum
{
  CANDIDATES_PER_AXIS = 3,
  NEWTON_STEPS = 8
};

/* A longer step would mostly leave the cube.  */
static constexpr double LONGEST_STEP = 0.6;

/* A surface that predicts within so many location tolerances may be tried
   anywhere.  */
static constexpr double TRUSTED_TOLERANCES = 1000;

/* By dimension: how much more a gap at a face counts.  */
static constexpr double FACE_MERIT[ADQ_FRONT_DIM + 1] = { 0, 0, 100, 2, 1 };

/* A smooth front needs its width of room from the faces, up to this.  */
static constexpr double WIDEST_INSET = 0.1;

static double
draw (hp_tracer *t)
{
  return ldexp ((double)(adq_scramble (adq_scramble (++t->draws)) >> 32), -31)
         - 1;
}

/* Moves the ray's point onto the surface, within the cube.  One that meets a
   face stays on it.  */
static bool
project (const hp_tracer *t, hp_ray *ray, bool *on_face)
{
  const double inset = adq_clamp (t->like.width, HP_SPOT_INSET, WIDEST_INSET);
  unsigned held = 0;
  for (size_t step = 0; step < NEWTON_STEPS; step++)
    {
      for (size_t k = 0; k < t->v->dim; k++)
        {
          held |= fabs (ray->from[k] - 0.5) > 0.5 - inset ? 1U << k : 0;
          ray->from[k] = adq_clamp (ray->from[k], inset, 1 - inset);
        }
      held = held + 1 == 1U << t->v->dim ? 0 : held;
      const double off = hp_find_normal (t, ray->from, held, ray->way);
      if (!(fabs (off) < 1))
        return false;
      bool inside = true;
      for (size_t k = 0; k < t->v->dim; k++)
        inside &= fabs ((ray->from[k] -= off * ray->way[k]) - 0.5) < 0.5;
      if (inside && off * off < t->like.location_error / 16)
        {
          *on_face = held != 0;
          return true;
        }
    }
  return false;
}

static const double *
any_spot (hp_tracer *t)
{
  return t->spots->spot[(size_t)((draw (t) + 1) / 2 * (double)t->spots->count)]
      .w;
}

/* A step along the surface from a point, or a place between two.  */
static void
propose (hp_tracer *t, size_t turn, double w[])
{
  const size_t dim = t->v->dim;
  const double *from
      = turn == 0 ? t->spots->spot[t->spots->count - 1].w : any_spot (t);
  double way[ADQ_FRONT_DIM] = { 0 }, normal[ADQ_FRONT_DIM] = { 0 }, across = 0;
  if (turn % 6 == 4 && !t->is_exact)
    {
      /* The surface may come back into the cube anywhere.  */
      for (size_t k = 0; k < dim; k++)
        w[k] = 0.5 + draw (t);
      return;
    }
  if (turn % 3 == 2)
    {
      const double *other = any_spot (t), part = 0.5 + draw (t) / 4;
      for (size_t k = 0; k < dim; k++)
        w[k] = from[k] + part * (other[k] - from[k]);
      return;
    }
  hp_find_normal (t, from, 0, normal);
  const double square = gsl_pow_2 (adq_norm (normal, dim));
  for (size_t k = 0; k < dim; k++)
    across += (way[k] = draw (t)) * normal[k] / square;
  for (size_t k = 0; k < dim; k++)
    way[k] -= across * normal[k];
  const double step = adq_min (t->trust, LONGEST_STEP)
                      * (turn % 3 == 0 ? 1 : fabs (draw (t)) / 2)
                      / adq_norm (way, dim);
  for (size_t k = 0; k < dim; k++)
    w[k] = from[k] + step * way[k];
}

hp_target
hp_choose_target (hp_tracer *t)
{
  const size_t dim = t->v->dim, count = t->spots->count;
  const bool is_trusted
      = !t->is_exact && count > 4 * dim
        && t->residual < TRUSTED_TOLERANCES * t->like.tolerance;
  hp_target best = { .gap = 0 };
  for (size_t i = 0;
       i < CANDIDATES_PER_AXIS * dim + (t->is_exact ? 0 : count / 2); i++)
    {
      hp_target c = { .gap = INFINITY };
      propose (t, i, c.ray.from);
      if (!project (t, &c.ray, &c.on_face))
        continue;
      for (size_t j = 0; j < count; j++)
        c.gap = adq_min (c.gap,
                         hp_distance (c.ray.from, t->spots->spot[j].w, dim));
      if (c.gap > 1.5 * t->trust && !is_trusted)
        continue;
      for (size_t j = 0; j < t->misses; j++)
        c.gap
            = adq_min (c.gap, 2 * hp_distance (c.ray.from, t->missed[j], dim));
      /* A polynomial errs most beyond its last points.  */
      c.merit = c.gap * (c.on_face && !t->is_exact ? FACE_MERIT[dim] : 1);
      best = c.merit > best.merit ? c : best;
    }
  return best;
}
