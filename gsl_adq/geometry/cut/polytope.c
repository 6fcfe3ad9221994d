#include "polytope.h"

#include "gsl_adq/base/numeric.h"
#include "gsl_adq/geometry/slab.h"

/* The value of a plane at a vertex is off by up to so many roundings.  */
static constexpr double PLANE_ROUNDINGS = 8;

adq_half_space
adq_opposite (adq_half_space h)
{
  for (size_t k = 0; k < ADQ_POLYTOPE_DIM; k++)
    h.normal[k] = -h.normal[k];
  h.offset = -h.offset;
  return h;
}

double
adq_steepness (const adq_extent *extent, const adq_half_space *h)
{
  double square = 0;
  for (size_t k = 0; k < extent->dim; k++)
    square += gsl_pow_2 (h->normal[k] * extent->width[k]);
  return sqrt (square);
}

/* A power of two, near enough, leaves a plane exactly where it is.  */
adq_half_space
adq_normalised (const adq_extent *extent, adq_half_space h)
{
  double largest = GSL_DBL_MIN;
  for (size_t k = 0; k < extent->dim; k++)
    largest = adq_max (largest, fabs (h.normal[k] * extent->width[k]));
  const double factor = ldexp (1, -ilogb (largest));
  for (size_t k = 0; k < extent->dim; k++)
    h.normal[k] *= factor;
  h.offset *= factor;
  h.margin *= factor;
  return h;
}

bool
adq_chart_is_flat (const adq_chart *chart)
{
  return !chart->has_roots && chart->pyramids == 0 && !chart->has_cube
         && chart->dim <= ADQ_POLYTOPE_DIM
         && (chart->element.shape == ADQ_BOX
             || chart->element.shape == ADQ_PARALLELEPIPED);
}

/* The side of BOX at that end of AXIS.  */
static adq_half_space
facet_of (const adq_chart *chart, const adq_box *box, size_t axis,
          adq_side side)
{
  const double s = side == ADQ_LOW ? box->lo[axis] : box->hi[axis];
  adq_half_space h = { .offset = s };
  for (adq_patch_id id = box->patch; id != ADQ_NO_PATCH;
       id = adq_chart_patch (chart, id)->parent)
    {
      const adq_patch *patch = adq_chart_patch (chart, id);
      if (patch->face != axis)
        continue;
      for (size_t k = 0; k < chart->dim; k++)
        h.normal[k] = -((1 - s) * patch->axis[k].lo + s * patch->axis[k].hi);
      h.offset = -h.normal[axis];
      h.margin = s == (double)side ? patch->margin[side] : 0;
    }
  h.normal[axis] = 1;
  return side == ADQ_LOW ? adq_opposite (h) : h;
}

static void
find_extent (const adq_polytope *polytope, size_t dim, double thinnest,
             adq_extent *extent)
{
  *extent = (adq_extent){ .dim = dim, .thinnest = thinnest };
  for (size_t k = 0; k < dim; k++)
    {
      double lo = INFINITY, hi = -INFINITY;
      for (size_t v = 0; v < polytope->vertices; v++)
        {
          lo = adq_min (lo, polytope->vertex[v].x[k]);
          hi = adq_max (hi, polytope->vertex[v].x[k]);
        }
      extent->lo[k] = lo;
      extent->width[k] = adq_max (hi - lo, GSL_DBL_MIN);
      extent->thinnest = adq_max (extent->thinnest,
                                  PLANE_ROUNDINGS * GSL_DBL_EPSILON
                                      * adq_max (hi, -lo) / extent->width[k]);
    }
}

void
adq_polytope_of (const adq_chart *chart, const adq_box *box, double thinnest,
                 adq_polytope *polytope, adq_extent *extent)
{
  const size_t dim = chart->dim;
  polytope->vertices = (size_t)1 << dim;
  polytope->facets = adq_only (2 * dim) - 1;
  for (size_t v = 0; v < polytope->vertices; v++)
    {
      adq_vertex *vertex = &polytope->vertex[v];
      *vertex = (adq_vertex){ .facets = 0 };
      for (size_t k = 0; k < dim; k++)
        {
          const adq_side side = v >> k & 1 ? ADQ_HIGH : ADQ_LOW;
          vertex->x[k] = side == ADQ_HIGH ? box->hi[k] : box->lo[k];
          vertex->facets |= adq_only (adq_end (k, side));
        }
      adq_chart_ascend (chart, ADQ_NO_PATCH, vertex->x);
    }
  find_extent (polytope, dim, thinnest, extent);
  for (size_t k = 0; k < dim; k++)
    for (adq_side side = ADQ_LOW; side <= ADQ_HIGH; side++)
      polytope->facet[adq_end (k, side)]
          = adq_normalised (extent, facet_of (chart, box, k, side));
}

bool
adq_is_crossed (const adq_polytope *polytope, size_t dim,
                const adq_half_space *h, double clearance)
{
  bool inside = false, outside = false;
  for (size_t v = 0; v < polytope->vertices; v++)
    {
      const double beyond = adq_beyond (h, dim, polytope->vertex[v].x);
      inside |= beyond < -clearance;
      outside |= beyond > clearance;
    }
  return inside && outside;
}

size_t
adq_free_facet (const adq_polytope *polytope)
{
  size_t slot = 0;
  while (slot < ADQ_MOST_FACETS && adq_has (polytope->facets, slot))
    slot++;
  return slot;
}

bool
adq_clip_by_values (const adq_polytope *whole, size_t dim,
                    const double beyond[], adq_polytope *part, size_t *added)
{
  const size_t slot = adq_free_facet (whole);
  if (slot == ADQ_MOST_FACETS)
    return false;
  part->facets = 0;
  part->vertices = *added = 0;
  for (size_t v = 0; v < whole->vertices; v++)
    if (beyond[v] <= 0)
      part->vertex[part->vertices++] = whole->vertex[v];
  for (size_t a = 0; a < whole->vertices; a++)
    for (size_t b = 0; beyond[a] <= 0 && b < whole->vertices; b++)
      {
        if (beyond[b] <= 0
            || !adq_share_edge (&whole->vertex[a], &whole->vertex[b]))
          continue;
        if (part->vertices == ADQ_MOST_VERTICES)
          return false;
        /* From the nearer end, so that a sliver keeps its digits.  */
        const size_t near = -beyond[a] <= beyond[b] ? a : b,
                     far = a + b - near;
        const adq_vertex *from = &whole->vertex[near],
                         *to = &whole->vertex[far];
        const double t = beyond[near] / (beyond[near] - beyond[far]);
        adq_vertex *vertex = &part->vertex[part->vertices++];
        *vertex = (adq_vertex){ .facets = (from->facets & to->facets)
                                          | adq_only (slot) };
        for (size_t k = 0; k < dim; k++)
          vertex->x[k] = from->x[k] + t * (to->x[k] - from->x[k]);
        ++*added;
      }
  for (size_t v = 0; v < part->vertices; v++)
    part->facets |= part->vertex[v].facets;
  return true;
}

bool
adq_clip (const adq_polytope *whole, const adq_extent *extent,
          const adq_half_space *h, adq_polytope *part, size_t *added)
{
  double beyond[ADQ_MOST_VERTICES];
  for (size_t v = 0; v < whole->vertices; v++)
    beyond[v] = adq_beyond (h, extent->dim, whole->vertex[v].x);
  if (!adq_clip_by_values (whole, extent->dim, beyond, part, added))
    return false;
  memcpy (part->facet, whole->facet, sizeof part->facet);
  part->facet[adq_free_facet (whole)] = *h;
  return true;
}
