#include "flat.h"

#include "crossing.h"
#include "gsl_adq/geometry/cut/columns.h"
#include "gsl_adq/line/zoom.h"
#include "view.h"
#include <float.h>

enum
{
  /* Planes in one cell.  Any more are left to its pieces.  */
  MOST_PLANES = 96,
  /* Samples across a plane, which give two fourth differences.  */
  ACROSS = 6,
  /* Searches end once so many more traces have failed than have succeeded.  */
  MOST_FAILURES = 2,
  LOWEST_ORDER = 4
};

/* The step of those samples.  A smooth function's differences are then
   rounding.  */
static constexpr double ACROSS_STEP = 0x1p-15;

/* Near a facet it is shorter, down to so many times the plane's clearance.  */
static constexpr double SHORTEST_STEP = 16;

/* A point is moved this fraction of the way from a boundary to the centre.  */
static constexpr double INWARD = 0.03;

/* A piece is dropped if it is less than this fraction of the relative
   tolerance, and less than what rounding leaves where several planes meet.  */
static constexpr double DROPPED_FRACTION = 1e-3;
static constexpr double LARGEST_DROPPED = 0x1p-40;

typedef struct
{
  adq_half_space side;
  double clearance; /* a vertex this near is on it */
  double spot[ADQ_FRONT_DIM];
  bool is_sharp;
} plane;

/* A polytope that is yet to be clipped.  */
typedef struct
{
  size_t tested; /* so many planes are no break in it */
  double
      start[ADQ_FRONT_DIM]; /* a point on the last break that has clipped it */
  adq_polytope shape;
} part;

typedef struct
{
  hp_fronts *fronts;
  hp_division *d;
  size_t dim;
  adq_extent extent;
  hp_view view;
  double
      tip; /* the fraction of a section within which a corner is negligible */
  int credit; /* the searches that may yet fail */
  size_t planes;
  plane *plane;
} clipping;

bool
hp_is_flat (const hp_mesh *mesh, const hp_cell *cell)
{
  adq_chart chart;
  hp_chart_of (mesh, cell, &chart);
  return adq_chart_is_flat (&chart)
         && (cell->ends.unsafe | cell->ends.faulty) == 0
         && !cell->ends.is_traced;
}

/* One level of a front, in reference coordinates.  */
static plane
plane_of (const clipping *c, const hp_front *front, size_t level)
{
  const adq_front *surface = hp_surface_of (c->d->mesh, front, level);
  const adq_element *element = &c->view.chart.element;
  const bool is_box = element->shape == ADQ_BOX;
  adq_half_space h = { .offset = surface->level, .margin = 1 };
  for (size_t k = 0; k < c->dim; k++)
    {
      h.offset += surface->frame[0][k]
                  * (surface->origin[k] - (is_box ? 0 : element->rows[k]));
      for (size_t a = 0; a < c->dim; a++)
        h.normal[a] += surface->frame[0][k]
                       * (is_box ? a == k : element->edges.column[a][k]);
    }
  plane p = { .side = adq_normalised (&c->extent, h),
              .is_sharp = front->is_sharp };
  p.clearance = c->extent.thinnest
                + p.side.margin * (surface->margin + 4 * surface->noise);
  p.side.margin *= surface->margin;
  double u[GSL_ADQ_MAX_DIM];
  adq_element_invert (element, front->spot, u);
  memcpy (p.spot, u, c->dim * sizeof *u);
  return p;
}

/* Lists those levels of a front that cross the polytope.  */
static void
add_planes (clipping *c, const hp_front *front, const adq_polytope *shape)
{
  for (size_t level = 0; level < front->levels && c->planes < MOST_PLANES;
       level++)
    {
      const plane p = plane_of (c, front, level);
      if (adq_is_crossed (shape, c->dim, &p.side, p.clearance))
        c->plane[c->planes++] = p;
    }
}

/* How far inside X is; negative if it is outside.  */
static double
depth_of (const adq_polytope *shape, size_t dim, const double x[])
{
  double depth = INFINITY;
  for (size_t i = 0; i < ADQ_MOST_FACETS; i++)
    if (adq_has (shape->facets, i))
      depth = adq_min (depth, -adq_beyond (&shape->facet[i], dim, x));
  return depth;
}

static void
find_centre (size_t dim, const adq_vertex vertex[], size_t count,
             double centre[])
{
  for (size_t k = 0; k < dim; k++)
    {
      centre[k] = 0;
      for (size_t v = 0; v < count; v++)
        centre[k] += vertex[v].x[k] / (double)count;
    }
}

static void
move_inward (size_t dim, double fraction, const double from[],
             const double centre[], double to[])
{
  for (size_t k = 0; k < dim; k++)
    to[k] = from[k] + fraction * (centre[k] - from[k]);
}

static void
to_cube (const clipping *c, const double x[], double w[])
{
  for (size_t k = 0; k < c->dim; k++)
    w[k] = (x[k] - c->extent.lo[k]) / c->extent.width[k];
}

/* Whether the functions break across the plane at X.  */
static bool
breaks_at (const clipping *c, const plane *p, const adq_polytope *shape,
           const double x[])
{
  const hp_volume *v = &c->view.volume;
  const double steepness = adq_steepness (&c->extent, &p->side);
  double t[ACROSS], g[ACROSS], size = 0;
  hp_ray ray = { { 0 }, { 0 } };
  /* What is too thin to test is taken to break.  */
  const double depth = depth_of (shape, c->dim, x),
               step = adq_min (ACROSS_STEP, depth / (4 * ACROSS));
  if (!(step > SHORTEST_STEP * p->clearance))
    return depth > 0;
  to_cube (c, x, ray.from);
  for (size_t k = 0; k < c->dim; k++)
    ray.way[k] = p->side.normal[k] * c->extent.width[k] / steepness;
  if (!hp_sample_evenly (v, &ray, ACROSS, -(ACROSS - 1) * step / 2, step, t,
                         g))
    return true;
  for (size_t i = 0; i < ACROSS; i++)
    size = adq_max (size, fabs (g[i]));
  const double rounding
      = HP_RAY_ROUNDINGS
        * (DBL_EPSILON * size + v->resolution * fabs (g[1] - g[0]) / step);
  return !(adq_fourth_difference (t, g) + adq_fourth_difference (t + 1, g + 1)
           <= 2 * rounding + step * v->negligible);
}

/* Sets START to a point of the polytope at which the plane is a break, if its
   own spot, or the centre or a vertex of its SECTION, is one.  */
static bool
find_break (const clipping *c, const plane *p, const adq_polytope *shape,
            const adq_vertex section[], size_t count, double start[])
{
  double centre[ADQ_FRONT_DIM] = { 0 };
  memcpy (start, p->spot, sizeof p->spot);
  if (!p->is_sharp || depth_of (shape, c->dim, start) > 0)
    return true;
  find_centre (c->dim, section, count, centre);
  for (size_t v = 0; v <= count; v++)
    {
      move_inward (c->dim, c->tip, v == 0 ? centre : section[v - 1].x, centre,
                   start);
      if (breaks_at (c, p, shape, start))
        return true;
    }
  return false;
}

/* Replaces the last part by its two sides of the plane, if that is a break in
   it.  There is room for two more.  */
static bool
split (clipping *c, const plane *p, bool is_seen)
{
  adq_list *parts = &c->fronts->polytopes;
  part *whole = adq_list_at (parts, parts->count - 1), *below = whole + 1,
       *above = whole + 2;
  const adq_half_space opposite = adq_opposite (p->side);
  size_t added;
  if (!adq_is_crossed (&whole->shape, c->dim, &p->side, p->clearance)
      || !adq_clip (&whole->shape, &c->extent, &p->side, &below->shape,
                    &added))
    return false;
  if (is_seen)
    memcpy (below->start, p->spot, sizeof p->spot);
  else if (!find_break (c, p, &whole->shape,
                        below->shape.vertex + below->shape.vertices - added,
                        added, below->start))
    return false;
  if (!adq_clip (&whole->shape, &c->extent, &opposite, &above->shape, &added))
    return false;
  memcpy (above->start, below->start, sizeof above->start);
  above->tested = below->tested = whole->tested;
  *whole = *above;
  parts->count++;
  return true;
}

/* Looks for a break on the chord from FROM to TO, and sets SPOT to it.  */
static hp_crossing
search_chord (const clipping *c, const double from[], const double to[],
              hp_ray *ray, double spot[])
{
  double length = 0;
  to_cube (c, from, ray->from);
  to_cube (c, to, ray->way);
  for (size_t k = 0; k < c->dim; k++)
    length = adq_max (length, fabs (ray->way[k] -= ray->from[k]));
  if (!(length > INWARD))
    return HP_NO_CROSSING;
  for (size_t k = 0; k < c->dim; k++)
    ray->way[k] /= length;
  const hp_crossing found = hp_find_crossing (&c->view.volume, ray, 0, length);
  for (size_t k = 0; k < c->dim; k++)
    spot[k] = from[k] + found.at / length * (to[k] - from[k]);
  return found.at > 0 && found.at < length ? found : HP_NO_CROSSING;
}

/* The plane of the break at SPOT, which is listed if it is new; or NULL.  */
static const plane *
identify (clipping *c, const adq_polytope *shape, const hp_ray *ray,
          const hp_crossing *found, const double spot[])
{
  for (const plane *p = c->plane; p < c->plane + c->planes; p++)
    if (fabs (adq_beyond (&p->side, c->dim, spot))
        <= p->clearance + 1000 * found->location_error)
      return p;
  hp_traced traced;
  hp_spots *spots = hp_view_spots (&c->view);
  const size_t before = c->planes;
  const hp_front *front
      = spots != nullptr
                && hp_trace_front (&c->view.volume, ray, found, spots, &traced)
                && traced.is_exact
            ? hp_keep_front (c->fronts, c->d->mesh, c->d->cell, &traced)
            : nullptr;
  if (front != nullptr && front->is_plane)
    add_planes (c, front, shape);
  c->credit += c->planes > before ? 1 : -1;
  return c->planes > before ? &c->plane[before] : nullptr;
}

static bool
is_repeated (const clipping *c, const adq_polytope *shape, size_t v)
{
  double w[ADQ_FRONT_DIM] = { 0 }, other[ADQ_FRONT_DIM] = { 0 };
  to_cube (c, shape->vertex[v].x, w);
  while (v-- > 0)
    {
      double gap = 0;
      to_cube (c, shape->vertex[v].x, other);
      for (size_t k = 0; k < c->dim; k++)
        gap = adq_max (gap, fabs (w[k] - other[k]));
      if (gap < INWARD)
        return true;
    }
  return false;
}

/* Splits the last part along a break that a chord finds, if any does.  */
static bool
search (clipping *c, const part *own)
{
  const adq_polytope *shape = &own->shape;
  double centre[ADQ_FRONT_DIM] = { 0 }, from[ADQ_FRONT_DIM] = { 0 },
         to[ADQ_FRONT_DIM] = { 0 }, spot[ADQ_FRONT_DIM] = { 0 };
  find_centre (c->dim, shape->vertex, shape->vertices, centre);
  move_inward (c->dim, INWARD,
               depth_of (shape, c->dim, own->start) > -ACROSS_STEP ? own->start
                                                                   : centre,
               centre, from);
  for (size_t v = 0; v < shape->vertices && c->credit > 0; v++)
    {
      hp_ray ray = { { 0 }, { 0 } };
      if (is_repeated (c, shape, v))
        continue;
      move_inward (c->dim, INWARD, shape->vertex[v].x, centre, to);
      const hp_crossing found = search_chord (c, from, to, &ray, spot);
      const plane *p = found.profile == HP_SHARP
                           ? identify (c, shape, &ray, &found, spot)
                           : nullptr;
      if (p == nullptr)
        continue;
      plane seen = *p;
      memcpy (seen.spot, spot, sizeof spot);
      if (split (c, &seen, true))
        return true;
    }
  return false;
}

/* Leaves the pieces in the cutter.  The first SEEN planes need no test in the
   whole cell.  */
static adq_cutting
clip_parts (clipping *c, size_t seen)
{
  adq_job *job = c->d->mesh->job;
  adq_list *parts = &c->fronts->polytopes;
  for (bool is_whole = true; parts->count > 0; is_whole = false)
    {
      if (!adq_reserve (&parts->buffer, parts->count + 2, sizeof (part)))
        return ADQ_CUT_FAILED;
      part *own = adq_list_at (parts, parts->count - 1);
      bool is_split = false;
      while (!is_split && own->tested < c->planes)
        {
          const size_t next = own->tested++;
          is_split = split (c, &c->plane[next], next < seen);
        }
      if (is_whole && !is_split)
        return ADQ_LEFT_WHOLE;
      if (is_split || (c->credit > 0 && search (c, own)))
        continue;
      const adq_cutting outcome
          = adq_cover_polytope (&own->shape, &c->extent, &job->leaves.patches,
                                &c->fronts->cutter.pieces, c->d->most_pieces);
      if (outcome != ADQ_CUT)
        return outcome;
      parts->count--;
    }
  return ADQ_CUT;
}

/* Many pieces together sample the cell more densely than its halves would.  */
static size_t
order_of_pieces (const hp_mesh *mesh, size_t count)
{
  const size_t first = hp_first_order (mesh->job),
               degree = mesh->job->settings.degree;
  const double order
      = (double)first
        * adq_min (1, 2 / pow ((double)count, 1 / (double)mesh->dim));
  return adq_smaller (
      first, adq_larger ((size_t)ceil (order), LOWEST_ORDER + degree / 2));
}

static bool
add_cells (hp_mesh *mesh, const hp_cell *parent, const adq_list *pieces)
{
  const size_t order = order_of_pieces (mesh, pieces->count);
  for (size_t i = 0; i < pieces->count; i++)
    {
      const adq_box *piece = adq_list_at (pieces, i);
      hp_cell *child = adq_list_grow (&mesh->new_cells, 1);
      if (child == nullptr)
        return false;
      memcpy (child, parent, mesh->estimates_offset);
      child->patch = piece->patch;
      child->refine.is_rough = false;
      for (size_t k = 0; k < mesh->dim; k++)
        child->span[k] = adq_even_span (piece->lo[k], piece->hi[k], order);
    }
  return true;
}

adq_cutting
hp_add_flat_pieces (hp_fronts *fronts, hp_division *d, hp_front_id learnt,
                    bool has_corner)
{
  hp_mesh *mesh = d->mesh;
  const adq_box box = hp_box_of (mesh, d->cell);
  clipping c = { .fronts = fronts,
                 .d = d,
                 .dim = mesh->dim,
                 .tip = INWARD * pow (10, 1 - hp_digits (mesh->job) / 2) / 4 };
  adq_list_reset (&fronts->polytopes, sizeof (part));
  adq_list_reset (&fronts->cutter.pieces, sizeof (adq_box));
  part *whole = adq_list_grow (&fronts->polytopes, 1);
  if (whole == nullptr
      || !adq_reserve (&fronts->planes, MOST_PLANES, sizeof (plane)))
    return ADQ_CUT_FAILED;
  c.plane = fronts->planes.data;
  whole->tested = 0;
  adq_polytope_of (
      &d->ev->chart, &box,
      adq_min (LARGEST_DROPPED,
               DROPPED_FRACTION * pow (10, -hp_digits (mesh->job))),
      &whole->shape, &c.extent);
  hp_view_box (&c.view, d, c.extent.lo, c.extent.width);
  if (learnt != 0)
    add_planes (&c, hp_front_at (fronts, learnt), &whole->shape);
  const size_t seen = c.planes;
  const bool is_request = d->cell->verify.request != HP_NO_REQUEST;
  for (const hp_front *front = hp_first_front (fronts, mesh, d->cell->element);
       front != nullptr; front = hp_next_front (fronts, front))
    if (front->is_plane && front->id != learnt
        && (!is_request || front->id > d->cell->memo))
      add_planes (&c, front, &whole->shape);
  /* One plane that runs right across is mostly alone.  */
  c.credit = !is_request && (has_corner || c.planes > 2 || mesh->nf > 1)
                 ? MOST_FAILURES
                 : 0;
  const adq_cutting outcome = clip_parts (&c, seen);
  if (outcome != ADQ_CUT)
    return outcome;
  if (fronts->cutter.pieces.count < 2)
    return ADQ_LEFT_WHOLE;
  return add_cells (mesh, d->cell, &fronts->cutter.pieces) ? ADQ_CUT
                                                           : ADQ_CUT_FAILED;
}
