/* Each step goes to the least visited place that the surface can be trusted to
   predict, finds the front there, and fits again.  A plane or a quadric that
   fits to the location error of its points is taken as exact, and may run on
   past a corner of the front.  Any other surface must predict several steps
   within location tolerance.  */

#include "trace.h"

#include "gsl_adq/base/numeric.h"
#include "gsl_adq/base/small_matrix.h"
#include "profile.h"
#include "target.h"
#include <float.h>

enum
{
  FIRST_TRIES = 4,
  /* Points that an exact surface must have predicted.  */
  CONFIRMATIONS = 2
};

/* By dimension.  */
static constexpr size_t MOST_SPOTS[ADQ_FRONT_DIM + 1]
    = { 0, 0, 36, HP_MOST_SPOTS, 40 };

/* The first steps, and the slope of the front that they allow for.  */
static constexpr double FIRST_STEP = 0.02;
static constexpr double STEEPEST = 4;

/* A front that is off an exact surface, but by less than this, has turned no
   corner.  */
static constexpr double NEAR_MISS = 1e-4;

/* A point fits exactly within so many location errors.  */
static constexpr double ERROR_MARGIN = 8;

/* A surface that was fitted elsewhere may be off by so many.  */
static constexpr double SAME_SURFACE = 1000;

/* Between its points, a surface may be off by so many location tolerances.  */
static constexpr double MARGIN_TOLERANCES = 6;

/* An ordinary front strays from a plane or a quadric by at least this times
   the second or fifth power of its extent, in units of the element.  */
static constexpr double SIGNIFICANT_STRAY = 0.01;

/* The misfit of a graph is taken to fall geometrically from this, at degree
   -1.  */
static constexpr double EARLY_MISFIT = 3;

/* Once no place is further than this fraction of the front's extent from those
   visited, all of it has been seen.  */
static constexpr double COVERED = 0.4;

/* A band wider than this fraction of the cube is smooth enough as it is; and a
   front with tails, if its width is.  */
static constexpr double WIDEST_BAND = 0.5;
static constexpr double WIDEST_CORE = 0.03;

/* A fit takes points times terms times this many more products, of which so
   many are the work of a sample.  */
enum
{
  FIT_OVERHEAD = 20,
  PRODUCTS_PER_SAMPLE = 50
};

/* Of the radius of a closed front. */
static constexpr double WIDEST_ROUND = 0.4;

static void
add_spot (hp_tracer *t, const hp_ray *ray, const hp_crossing *c)
{
  hp_spot *spot = &t->spots->spot[t->spots->count++];
  t->like = hp_scaled (*c, hp_speed_on (t, ray, c->at));
  *spot = (hp_spot){ .location_error = t->like.location_error,
                     .tolerance
                     = adq_max (t->like.tolerance,
                                ERROR_MARGIN * t->like.location_error) };
  hp_locate_on (t, ray, c->at, spot->w, spot->x);
  t->extent = adq_max (t->extent,
                       hp_distance (spot->w, t->spots->spot[0].w, t->v->dim));
}

/* Finds the front on a line beside RAY, moved along AXIS.  A smooth front is
   about perpendicular to that ray.  */
static bool
step_aside (hp_tracer *t, const hp_ray *ray, const hp_crossing *first,
            size_t axis)
{
  const size_t dim = t->v->dim;
  double step = ray->from[axis] < 0.5 ? FIRST_STEP : -FIRST_STEP;
  for (size_t try = 0; try < FIRST_TRIES; try++, step /= -6)
    {
      hp_ray aside = *ray;
      bool inside = true;
      for (size_t k = 0; k < dim; k++)
        {
          aside.from[k] += step
                           * ((k == axis)
                              - ray->way[axis] * ray->way[k]
                                    / gsl_pow_2 (adq_norm (ray->way, dim)));
          inside &= aside.from[k] > 0 && aside.from[k] < 1;
        }
      if (!inside)
        continue;
      const double widest = STEEPEST * fabs (step);
      const hp_crossing c
          = first->profile == HP_SHARP
                ? hp_search_ray (t, &aside, first, widest, widest, true)
                : hp_search_ray (t, &aside, first, 0, fabs (step) / 2, true);
      if (c.profile == HP_NO_FRONT)
        continue;
      add_spot (t, &aside, &c);
      return true;
    }
  return false;
}

/* The first points give the normal: it is perpendicular to the steps between
   them.  */
static bool
begin (hp_tracer *t, hp_ray ray, hp_crossing first)
{
  const size_t dim = t->v->dim;
  adq_matrix steps = { 0 };
  double w[ADQ_FRONT_DIM], ahead[ADQ_FRONT_DIM];
  size_t steepest = 0;
  hp_turn_to_normal (t, &ray, &first);
  if (first.profile == HP_NO_FRONT
      || first.width
             > (first.profile == HP_STEP ? WIDEST_BAND / 2 : WIDEST_BAND / 8))
    return false;
  add_spot (t, &ray, &first);
  memcpy (ray.from, t->spots->spot[0].w, sizeof ray.from);
  for (size_t k = 1; k < dim; k++)
    steepest = fabs (ray.way[k]) > fabs (ray.way[steepest]) ? k : steepest;
  for (size_t k = 0; k < dim; k++)
    if (k != steepest && !step_aside (t, &ray, &first, k))
      return false;
  hp_locate_on (t, &ray, HP_DIFFERENCE_STEP, w, ahead);
  for (size_t i = 0; i < dim; i++)
    for (size_t k = 0; k < dim; k++)
      steps.column[k][i] = ((i == 0 ? ahead : t->spots->spot[i].x)[k]
                            - t->spots->spot[0].x[k])
                           / t->spots->scale[k];
  t->normal[0] = 1;
  t->trust = 3 * t->extent;
  t->residual = t->like.tolerance;
  return adq_solve (&steps, dim, t->normal) != 0;
}

/* That of the spots, physically.  */
static double
extent_of (const hp_tracer *t)
{
  double extent = 0;
  for (size_t i = 1; i < t->spots->count; i++)
    extent = adq_max (extent, hp_distance (t->spots->spot[i].x,
                                           t->spots->spot[0].x, t->v->dim));
  return extent;
}

/* Whether an ordinary front would have strayed from that shape by now.  */
static bool
is_significant (const hp_tracer *t, hp_shape shape)
{
  const double extent = extent_of (t) / t->v->element_size;
  return t->confirmed >= CONFIRMATIONS
         && SIGNIFICANT_STRAY * hp_reach_of (t)
                    * (shape == HP_PLANE ? gsl_pow_2 (extent)
                                         : gsl_pow_5 (extent))
                > ERROR_MARGIN * t->like.location_error;
}

/* The plane through the latest spots.  */
static void
fit_latest (const hp_tracer *t, adq_front *plane)
{
  hp_spots *spots = t->spots;
  const size_t count = spots->count, bytes = spots->dim * sizeof (hp_spot);
  hp_spot first[ADQ_FRONT_DIM];
  memcpy (first, spots->spot, bytes);
  memmove (spots->spot, spots->spot + count - spots->dim, bytes);
  spots->count = spots->dim;
  hp_fit_surface (spots, t->normal, HP_PLANE, plane);
  memcpy (spots->spot, first, bytes);
  spots->count = count;
}

/* A trace that has turned a corner early fits no plane, and any quadric that
   holds one.  So if enough spots lie on the plane of the latest, the rest are
   dropped.  Spots on a face of the cube lie on a plane in any case.  */
static void
drop_spots_off_plane (hp_tracer *t)
{
  hp_spots *spots = t->spots;
  const size_t dim = spots->dim;
  uint8_t kept[HP_MOST_SPOTS];
  adq_front plane;
  size_t count = 0, inner = 0;
  fit_latest (t, &plane);
  for (size_t i = 0; i < spots->count; i++)
    {
      const hp_spot *s = &spots->spot[i];
      double value, depth = 1;
      adq_front_values (&plane, 1, s->x, &value);
      if (!(fabs (value) <= SAME_SURFACE * s->location_error))
        continue;
      kept[count++] = (uint8_t)i;
      for (size_t k = 0; k < dim; k++)
        depth = adq_min (depth, 0.5 - fabs (s->w[k] - 0.5));
      inner += depth > 2 * HP_SPOT_INSET;
    }
  if (inner <= dim || count == spots->count)
    return;
  spots->count = count;
  t->has_corner = true;
  t->shape = HP_PLANE;
  t->confirmed = count - dim;
  t->extent = 0;
  for (size_t i = 0; i < count; i++)
    {
      spots->spot[i] = spots->spot[kept[i]];
      t->extent = adq_max (
          t->extent, hp_distance (spots->spot[i].w, spots->spot[0].w, dim));
    }
}

/* Takes the simplest shape that fits exactly, or else the one that fits best.
 */
static void
refit (hp_tracer *t)
{
  const size_t count = t->spots->count, dim = t->v->dim;
  const hp_shape before = t->shape;
  double best = INFINITY;
  if (t->shape >= HP_GRAPH && dim > 2 && count < t->fitted + t->fitted / 6)
    return;
  t->fitted = count;
  for (hp_shape shape = t->is_exact ? t->shape : HP_PLANE;
       shape <= HP_UPRIGHT_GRAPH; shape++)
    {
      adq_front surface;
      const size_t terms = hp_shape_terms (dim, shape, count);
      if (shape == HP_QUADRIC && count <= terms)
        continue;
      const hp_misfit misfit
          = hp_fit_surface (t->spots, t->normal, shape, &surface);
      t->v->spend (t->v->context,
                   (double)(count * terms * (terms + FIT_OVERHEAD))
                       / PRODUCTS_PER_SAMPLE);
      /* More terms fit the points better, but not what lies between them.  */
      const double merit
          = misfit.largest
            * gsl_pow_2 ((double)count
                         / adq_max (0.1, (double)count - (double)terms));
      const bool is_exact = t->is_exact || misfit.over_error <= ERROR_MARGIN;
      if (!is_exact && !(merit < best))
        continue;
      best = merit;
      t->is_exact |= is_exact && shape == before && !t->is_refuted
                     && is_significant (t, shape);
      t->surface = surface;
      t->shape = shape;
      t->misfit = misfit;
      if (is_exact)
        return;
    }
}

static double
note_miss (hp_tracer *t, const hp_target *to, bool is_near)
{
  memcpy (t->missed[t->misses++], to->ray.from, sizeof to->ray.from);
  t->misses_on_faces += to->on_face;
  /* A smooth front has no corners to run past.  */
  t->is_refuted
      |= t->is_exact
         && (is_near || (!to->on_face && t->like.profile != HP_SHARP));
  t->is_exact &= !t->is_refuted;
  t->trust /= t->is_exact || to->on_face || to->gap < t->trust / 4 ? 1 : 2;
  return NAN;
}

/* Returns how far off the surface was, over the location tolerance; NaN if no
   front was there.  */
static double
visit (hp_tracer *t, hp_target *to)
{
  const double speed
      = hp_speed_on (t, &to->ray, 0),
      widest = adq_max (to->gap / 2, t->extent / 16),
      reach
      = adq_min (8 * adq_max (t->residual, t->misfit.largest) / speed, widest);
  const hp_crossing like = hp_scaled (t->like, 1 / speed);
  const bool finely
      = t->is_exact
        || (t->misfit.over_error <= ERROR_MARGIN && t->shape < HP_GRAPH)
        || t->spots->count <= hp_shape_terms (t->v->dim, HP_QUADRIC, 0) + 2;
  const hp_crossing c = hp_search_ray (
      t, &to->ray, &like, reach,
      t->is_exact ? adq_max (reach, NEAR_MISS) : widest, finely);
  const double off = c.profile == HP_NO_FRONT
                         ? NAN
                         : fabs (hp_value_on (t, &to->ray, c.at));
  /* An exact surface errs only as its location error is magnified.  */
  const bool is_confirmed
      = off <= 10 * ERROR_MARGIN * t->like.location_error
                   * (t->like.profile == HP_SHARP
                          ? gsl_pow_5 (1 + 2 * to->gap / t->extent)
                          : 1);
  if (isnan (off) || (t->is_exact && !is_confirmed))
    return note_miss (t, to, !isnan (off));
  t->confirmed = !is_confirmed || t->shape >= HP_GRAPH
                     ? 0
                     : t->confirmed + (to->gap > COVERED / 4 * t->extent);
  add_spot (t, &to->ray, &c);
  t->residual = adq_max (off, t->residual / 8);
  t->trust
      = adq_min (2 * t->trust,
                 adq_max (t->trust, (off < to->gap / 30 ? 2 : 1) * t->extent));

  const bool was_exact = t->is_exact;
  if (!was_exact && t->like.profile == HP_SHARP && finely)
    drop_spots_off_plane (t);
  refit (t);
  if (was_exact && t->misfit.over_error > 4 * ERROR_MARGIN)
    {
      t->spots->count--;
      refit (t);
      return note_miss (t, to, true);
    }
  t->residual
      = t->is_exact ? ERROR_MARGIN * t->like.location_error : t->residual;
  return off / t->spots->spot[t->spots->count - 1].tolerance;
}

/* Whether a graph, gaining digits as it has so far, would have too few.  */
static bool
is_hopeless (const hp_tracer *t)
{
  const size_t dim = t->v->dim, count = t->spots->count;
  const double gain = (double)(hp_graph_degree (dim, MOST_SPOTS[dim]) + 1)
                      / (double)(hp_graph_degree (dim, count) + 1);
  return !t->is_exact
         && (t->misses - t->misses_on_faces > 2 + count / 4
             || count == MOST_SPOTS[dim]
             || (count > hp_shape_terms (dim, HP_QUADRIC, 0) + dim + 2
                 && t->misfit.over_tolerance > 1
                 && pow (t->misfit.largest / EARLY_MISFIT, gain) * EARLY_MISFIT
                        > t->like.tolerance));
}

static bool
explore (hp_tracer *t)
{
  const size_t dim = t->v->dim;
  double worst = 0;
  for (size_t streak = 0; streak < (t->is_exact ? dim : 2 * dim);)
    {
      if (is_hopeless (t) || (t->v->planes_only && t->shape != HP_PLANE))
        return false;
      if (t->spots->count == MOST_SPOTS[dim] || t->misses == HP_MOST_MISSES)
        return t->is_exact;
      hp_target to = hp_choose_target (t);
      const bool is_covered
          = to.gap < COVERED * t->extent && t->trust >= adq_min (1, t->extent);
      if (t->is_exact && is_covered
          && (t->like.profile == HP_SHARP
              || t->spots->count
                     >= hp_shape_terms (dim, t->shape, 0) + 2 * dim))
        {
          streak++;
          continue;
        }
      if (to.gap == 0)
        {
          memcpy (t->missed[t->misses++], t->spots->spot[0].w,
                  sizeof *t->missed);
          continue;
        }
      const double off = visit (t, &to);
      streak = is_covered && off <= 1 ? streak + 1 : isnan (off) ? streak : 0;
      worst = streak == 0 || isnan (off) ? worst * (streak > 0)
                                         : adq_max (worst, off);
    }
  t->misfit.largest = adq_max (t->misfit.largest,
                               t->is_exact ? 0 : worst * t->like.tolerance);
  return t->misfit.over_tolerance <= 1 || t->is_exact;
}

/* The point that has the most room round it.  */
static const hp_spot *
innermost (const hp_spots *spots)
{
  const hp_spot *best = spots->spot;
  static const double MIDDLE[ADQ_FRONT_DIM] = { 0.5, 0.5, 0.5, 0.5 };
  for (const hp_spot *s = best; s < spots->spot + spots->count; s++)
    if (hp_distance (s->w, MIDDLE, spots->dim)
        < hp_distance (best->w, MIDDLE, spots->dim))
      best = s;
  return best;
}

/* A smooth front is cut at its edges if it has any, and else at its centre. */
static bool
choose_levels (const hp_tracer *t, hp_traced *traced)
{
  hp_ray ray;
  double edge[2];
  memcpy (ray.from, innermost (t->spots)->w, sizeof ray.from);
  hp_find_normal (t, ray.from, 0, ray.way);
  if (adq_first_not_finite (ray.way, t->v->dim) < t->v->dim)
    return false;
  const hp_crossing like = hp_scaled (t->like, 1 / hp_speed_on (t, &ray, 0)),
                    c = hp_cross_again (t->v, &ray, &like, like.width, false);
  if (c.profile == HP_NO_FRONT)
    return false;

  /* What is about as wide as it is round is a peak.  */
  if (t->surface.radius > 0
      && t->like.width > WIDEST_ROUND * t->surface.radius)
    return false;
  for (size_t i = 0; i < 2; i++)
    edge[i] = hp_find_edge (t->v, &ray, c.width, i == 0 ? -1 : 1);
  for (size_t i = 0; i < 2; i++)
    edge[i] = isnan (edge[i]) ? edge[1 - i] : edge[i];
  if (!(edge[0] + edge[1] < WIDEST_BAND))
    return c.width < WIDEST_CORE;
  traced->levels = 2;
  for (size_t i = 0; i < 2; i++)
    traced->level[i]
        = t->surface.level
          + hp_value_on (t, &ray, (i == 0 ? -1 : 1) * edge[i] / 4) * 4;
  return true;
}

/* What rounding does to the surface's function, wherever it holds.  */
static double
noise_of (const hp_tracer *t)
{
  double size = 1 + t->surface.radius;
  for (size_t k = 0; k < t->v->dim; k++)
    size += (fabs (t->surface.origin[k])
             + (t->is_exact ? t->v->element_size / 2 : 0))
            / t->spots->scale[k];
  return 2 * DBL_EPSILON * size;
}

/* How far off an exact surface may be at its far end.  */
static double
far_error (const hp_tracer *t)
{
  const double size
      = t->v->element_size
        * (t->surface.radius > 0
               ? adq_min (1, 2 * t->surface.radius / hp_reach_of (t))
               : 1),
      lever = adq_max (1, size / extent_of (t));
  return 4 * t->like.location_error
         * (t->shape == HP_PLANE ? lever : gsl_pow_4 (lever));
}

/* Sets how far samples keep from the surface, so as to be on their own side. A
   jump that would need too much of that beyond its cube is not exact.  */
static void
set_margin (const hp_tracer *t, hp_seam seam, hp_traced *traced)
{
  const double near = adq_max (4 * t->misfit.largest, noise_of (t)),
               far = far_error (t),
               spread = SAME_SURFACE * t->like.location_error;
  double tolerance = INFINITY;
  for (size_t i = 0; i < t->spots->count; i++)
    tolerance
        = adq_min (tolerance, MARGIN_TOLERANCES * t->spots->spot[i].tolerance);
  traced->is_exact
      &= seam == HP_POLE
         || far <= adq_clamp (tolerance, spread, SAME_SURFACE * spread);
  /* A pole must be approached closely.  */
  traced->surface.margin
      = seam == HP_POLE
            ? near
            : adq_max (near,
                       traced->is_exact ? adq_max (far, spread) : tolerance);
}

/* Over how many elements an exact surface stays within its tolerance.  */
static double
elements_reached (const hp_tracer *t)
{
  const double ratio
      = t->like.tolerance / (ERROR_MARGIN * t->like.location_error),
      reach = extent_of (t)
              * (t->shape == HP_PLANE ? ratio : sqrt (sqrt (ratio)))
              / t->v->element_size;
  return t->surface.radius > 0
                 && reach > 2 * t->surface.radius / hp_reach_of (t)
             ? INFINITY
             : reach;
}

bool
hp_trace_front (const hp_volume *v, const hp_ray *ray,
                const hp_crossing *first, hp_spots *spots, hp_traced *traced)
{
  hp_tracer t = { .v = v, .spots = spots };
  spots->dim = v->dim;
  spots->count = 0;
  traced->is_sharp = first->profile == HP_SHARP;
  hp_set_scale (&t);
  if (!begin (&t, *ray, *first))
    return false;
  refit (&t);
  if (!explore (&t))
    return false;
  if (t.shape < HP_GRAPH)
    hp_simplify_surface (spots, 2 * hp_reach_of (&t), &t.surface);
  *traced = (hp_traced){ t.surface,
                         1,
                         { t.surface.level },
                         spots,
                         first->seam == HP_JUMP,
                         traced->is_sharp,
                         t.is_exact,
                         t.has_corner || t.misses > t.misses_on_faces,
                         elements_reached (&t) };
  traced->surface.noise = noise_of (&t);
  if (first->profile != HP_SHARP)
    return choose_levels (&t, traced);
  if (first->seam != HP_CONTINUOUS)
    set_margin (&t, first->seam, traced);
  return true;
}

bool
hp_passes_through (const adq_front *surface, const hp_spots *spots)
{
  for (const hp_spot *s = spots->spot; s < spots->spot + spots->count; s++)
    {
      double value;
      adq_front_values (surface, 1, s->x, &value);
      if (!(fabs (value)
            <= adq_max (s->tolerance, SAME_SURFACE * s->location_error)))
        return false;
    }
  return true;
}
