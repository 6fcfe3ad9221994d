#include "clip.h"

#include "arrange.h"
#include "cones.h"
#include "gsl_adq/geometry/cube.h"
#include "solid.h"

/* Samples keep this fraction of its noise from a plane.  */
static constexpr double MARGIN = 0.25;

typedef struct
{
  adq_passage passage;
  adq_set planes; /* the functions that are linear */
  adq_set common; /* the facet that a surface lies in */
  /* That surface's unit normal, and the same step in reference coordinates. */
  double normal[ADQ_MODEL_DIM], across[ADQ_MODEL_DIM];
} clipping;

static const adq_model *
model_of (const adq_passage *p, size_t i)
{
  return adq_model_at (&p->cut->leaves->models, p->crossing[i].subject.source);
}

/* A whole simplex is taken as it is, and not as a collapsed cube.  */
static void
start_polytope (const adq_passage *p, const adq_box *box, adq_polytope *shape)
{
  const adq_chart *chart = adq_cut_chart (p->cut);
  const size_t dim = chart->element.dim;
  const bool is_simplex = chart->element.shape == ADQ_SIMPLEX && p->part == 1;
  shape->vertices = is_simplex ? dim + 1 : (size_t)1 << dim;
  shape->facets = adq_only (is_simplex ? dim + 1 : 2 * dim) - 1;
  for (size_t v = 0; v < shape->vertices; v++)
    {
      adq_vertex *vertex = &shape->vertex[v];
      double spare;
      *vertex
          = (adq_vertex){ .facets
                          = is_simplex ? shape->facets ^ adq_only (v) : 0 };
      if (is_simplex && v > 0)
        vertex->x[v - 1] = 1;
      for (size_t k = 0; !is_simplex && k < dim; k++)
        {
          vertex->x[k] = v >> k & 1 ? box->hi[k] : box->lo[k];
          vertex->facets |= adq_only (adq_end (k, v >> k & 1));
        }
      if (!is_simplex)
        adq_chart_lift (chart, box->patch, 1, vertex->x, &spare);
    }
}

/* Function I at the vertices.  Returns the signs that occur.  */
static unsigned
find_values (const adq_passage *p, size_t i, const adq_polytope *shape,
             double values[])
{
  const adq_subject *subject = &p->crossing[i].subject;
  const adq_model *model = model_of (p, i);
  const adq_element *element = &adq_cut_chart (p->cut)->element;
  /* Nodal values are exact on the element's own vertices.  */
  const double zero = model->is_nodal && p->undone == adq_only (p->count) - 1
                          ? 0
                          : adq_max (subject->noise, subject->contact),
               sign = i == p->surface && p->is_negated ? -1 : 1;
  unsigned signs = 0;
  for (size_t v = 0; v < shape->vertices; v++)
    {
      adq_model_values (model, element, 1, shape->vertex[v].x, &values[v]);
      values[v] = fabs (values[v]) <= zero ? 0 : sign * values[v];
      signs |= values[v] < 0   ? ADQ_NEGATIVE
               : values[v] > 0 ? ADQ_POSITIVE
                               : ADQ_ZERO;
    }
  return signs;
}

/* Zero is on the positive side.  */
static bool
take_side (const adq_polytope *whole, size_t dim, const double values[],
           adq_sign side, adq_polytope *part, size_t *added)
{
  double beyond[ADQ_MOST_VERTICES];
  for (size_t v = 0; v < whole->vertices; v++)
    beyond[v] = side == ADQ_POSITIVE ? -values[v]
                : values[v] == 0     ? DBL_MIN
                                     : values[v];
  return adq_clip_by_values (whole, dim, beyond, part, added);
}

static void
record_planes (const clipping *c, adq_set planes, double record[])
{
  const adq_passage *p = &c->passage;
  const adq_element *element = &adq_cut_chart (p->cut)->element;
  const size_t dim = element->dim;
  for (double *plane = record + adq_cube_plane_at (dim, 0); planes != 0;
       planes &= planes - 1, plane += dim + 1)
    {
      const size_t i = adq_first (planes);
      const adq_model *model = model_of (p, i);
      const double factor
          = (adq_has (p->negative, i) ? 1 : -1) / (MARGIN * model->noise);
      adq_model_gradients (model, element, 1, record, plane);
      adq_model_values (model, element, 1, record, plane + dim);
      for (size_t k = 0; k <= dim; k++)
        plane[k] *= factor;
    }
}

static void
take_cube (void *context, const adq_polytope *shape, const uint8_t corner[])
{
  const clipping *c = context;
  adq_cut *cut = c->passage.cut;
  adq_list *cubes = &cut->leaves->cubes;
  const bool is_surface = c->common != 0;
  const adq_set planes = c->planes & ~c->passage.coincident;
  const size_t dim = adq_cut_chart (cut)->element.dim, first = cubes->count,
               corners = (size_t)1 << (dim - is_surface),
               count = (size_t)__builtin_popcount (planes);
  double *record = adq_list_grow (cubes, adq_cube_plane_at (dim, count));
  if (!adq_cut_got (cut, record != nullptr)
      || !adq_is_dividing (&cut->divider))
    return;
  for (size_t v = 0; v >> dim == 0; v++)
    for (size_t k = 0; k < dim; k++)
      record[v * dim + k] = shape->vertex[corner[v & (corners - 1)]].x[k];
  adq_cube_from_vertices (record, dim);
  /* With a last axis of unit length along the normal, volume is area.  */
  for (size_t k = 0; k < dim; k++)
    {
      record[adq_cube_normal_at (dim) + k] = c->normal[k];
      if (is_surface)
        record[corners * dim + k] = c->across[k];
    }
  if (!adq_cube_has_volume (record, dim))
    {
      cubes->count = first;
      return;
    }
  record_planes (c, planes, record);
  adq_patch *patch
      = adq_add_patch (&cut->divider, ADQ_NO_PATCH,
                       is_surface ? ADQ_CUBE_ON_PLANE : ADQ_CUBE, 0);
  if (patch == nullptr)
    return;
  patch->cube.first = first;
  patch->cube.planes = count;
  adq_box piece = { .patch = (adq_patch_id)cut->divider.patches->count,
                    .axes = adq_only (dim - is_surface) - 1 };
  for (size_t k = 0; k < dim - is_surface; k++)
    piece.hi[k] = 1;
  adq_pass_piece (&c->passage, &piece, nullptr);
}

/* NOLINTBEGIN(misc-no-recursion): once for each plane.  */

/* ROOM has a polytope for each plane that is undone.  */
static bool
clip (clipping *c, const adq_polytope *shape, adq_polytope *room)
{
  const adq_passage before = c->passage;
  const size_t dim = adq_cut_chart (before.cut)->element.dim;
  const adq_set left = c->planes & before.undone;
  if (!adq_solid_may_keep (&before))
    return true;
  if (left == 0)
    return adq_cover_with_cubes (shape, dim - (c->common != 0), c->common,
                                 take_cube, c);
  const size_t i = adq_first (left);
  double values[ADQ_MOST_VERTICES];
  unsigned signs = find_values (&before, i, shape, values);
  signs &= signs == ADQ_ZERO ? signs : ~(unsigned)ADQ_ZERO;
  bool fine = true;
  for (unsigned sign = ADQ_NEGATIVE; fine && sign <= ADQ_ZERO; sign *= 2)
    {
      size_t added;
      if ((signs & sign & adq_signs_kept (&before.crossing[i])) == 0)
        continue;
      c->passage = adq_pass (before, i, sign);
      fine = signs == sign ? clip (c, shape, room)
                           : take_side (shape, dim, values, sign, room, &added)
                                 && clip (c, room, room + 1);
    }
  return fine;
}

/* NOLINTEND(misc-no-recursion) */

static void
find_normal (clipping *c, const double u[])
{
  const adq_passage *p = &c->passage;
  const adq_element *element = &adq_cut_chart (p->cut)->element;
  adq_model_gradients (model_of (p, p->surface), element, 1, u, c->normal);
  adq_element_gradients (element, 1, u, c->normal);
  const double length
      = (p->is_negated ? -1 : 1) * adq_norm (c->normal, element->dim);
  for (size_t k = 0; k < element->dim; k++)
    c->across[k] = c->normal[k] /= length;
  if (element->shape != ADQ_BOX)
    adq_solve (&element->edges, element->dim, c->across);
}

/* The surface is the new facet of the negative side.  */
static bool
clip_surface (clipping *c, adq_polytope shape[])
{
  const adq_passage *p = &c->passage;
  adq_polytope *section = &shape[1];
  double values[ADQ_MOST_VERTICES];
  size_t added;
  find_values (p, p->surface, shape, values);
  if (!take_side (shape, adq_cut_chart (p->cut)->element.dim, values,
                  ADQ_NEGATIVE, section, &added))
    return false;
  if (added == 0)
    return true;
  memmove (section->vertex, section->vertex + section->vertices - added,
           added * sizeof *section->vertex);
  section->vertices = added;
  c->common = adq_only (adq_free_facet (shape));
  find_normal (c, section->vertex[0].x);
  c->passage = adq_pass (*p, p->surface, ADQ_MIXED);
  return clip (c, section, section + 1);
}

bool
adq_clip_box (const adq_passage *p, const adq_box *box)
{
  adq_cut *cut = p->cut;
  const size_t pieces = cut->cutter->pieces.count;
  clipping c = { .passage = *p };
  for (size_t i = 0; i < p->count; i++)
    c.planes
        |= p->crossing[i].is_linear && (!p->is_trial || adq_has (p->undone, i))
               ? adq_only (i)
               : 0;
  if (!adq_cut_got (cut, adq_reserve (&cut->cutter->polytopes, p->count + 1,
                                      sizeof (adq_polytope))))
    return true;
  adq_polytope *shape = cut->cutter->polytopes.data;
  start_polytope (p, box, shape);
  if (p->surface < p->count ? clip_surface (&c, shape)
                            : clip (&c, shape, shape + 1))
    return true;
  cut->cutter->pieces.count = pieces;
  return false;
}
