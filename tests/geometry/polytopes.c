/* Clipping by planes, and the boxes that cover what is left.  */

#include "gsl_adq/geometry/cut/columns.h"
#include "gsl_adq/geometry/domain.h"
#include "tests/support/support.h"
#include <gsl/gsl_sf_gamma.h>

enum
{
  TRIALS = 100,
  ORDER = 4,
  MOST_PIECES = 10000
};

typedef struct
{
  gsl_adq_domain *domain;
  adq_list patches, pieces;
  adq_chart chart;
  adq_extent extent;
  adq_polytope shape;
} cube;

static void
open_cube (cube *c, size_t dim)
{
  adq_box box = { ADQ_NO_PATCH, adq_only (dim) - 1, { 0 }, { 0 } };
  memcpy (box.hi, ONES, sizeof box.hi);
  *c = (cube){ .domain = unit_cube (dim) };
  adq_list_reset (&c->patches,
                  sizeof (adq_patch) + dim * sizeof (adq_patch_axis));
  adq_chart_init (&c->chart,
                  (adq_atlas){ .domain = c->domain, .patches = &c->patches },
                  0, ADQ_NO_PATCH);
  adq_polytope_of (&c->chart, &box, 1e-14, &c->shape, &c->extent);
}

static void
close_cube (cube *c)
{
  adq_release (&c->patches.buffer);
  adq_release (&c->pieces.buffer);
  gsl_adq_domain_free (c->domain);
}

/* By Gauss's rule on the boxes that cover SHAPE; NaN if a node is outside it.
 */
static double
volume_of (cube *c, const adq_polytope *shape)
{
  const size_t dim = c->extent.dim;
  const adq_gauss *gauss = &adq_tables[ORDER].gauss;
  double volume = 0;
  adq_list_reset (&c->pieces, sizeof (adq_box));
  if (shape->vertices > 0
      && adq_cover_polytope (shape, &c->extent, &c->patches, &c->pieces,
                             MOST_PIECES)
             != ADQ_CUT)
    return NAN;
  for (size_t b = 0; b < c->pieces.count; b++)
    for (size_t i = 0; i < adq_count_power (ORDER, dim); i++)
      {
        const adq_box *box = adq_list_at (&c->pieces, b);
        double u[GSL_ADQ_MAX_DIM] = { 0 }, weight = 1;
        for (size_t k = 0, rest = i; k < dim; k++, rest /= ORDER)
          {
            u[k] = box->lo[k]
                   + (box->hi[k] - box->lo[k])
                         * (1 + gauss->nodes[rest % ORDER]) / 2;
            weight *= (box->hi[k] - box->lo[k]) * gauss->weights[rest % ORDER];
          }
        adq_chart_enter (&c->chart, box->patch);
        volume += weight * adq_chart_ascend (&c->chart, ADQ_NO_PATCH, u);
        for (size_t f = 0; f < ADQ_MOST_FACETS; f++)
          if (adq_has (shape->facets, f)
              && !(adq_beyond (&shape->facet[f], dim, u) < 1e-12))
            return NAN;
      }
  return volume;
}

static adq_polytope
clipped (const cube *c, const adq_polytope *whole, adq_half_space h)
{
  adq_polytope part;
  size_t added;
  h = adq_normalised (&c->extent, h);
  if (!adq_clip (whole, &c->extent, &h, &part, &added))
    abort ();
  return part;
}

/* For a positive normal a, it is the sum over the vertices v of (-1)^|v| max
   (0, offset - a . v)^n / (n! prod a).  */
static double
volume_below (const adq_half_space *h, size_t dim)
{
  double sum = 0;
  for (adq_set v = 0; v < adq_only (dim); v++)
    {
      double height = h->offset, factor = 1 / gsl_sf_fact ((unsigned)dim);
      for (size_t k = 0; k < dim; k++)
        {
          height -= adq_has (v, k) ? h->normal[k] : 0;
          factor /= adq_has (v, k) ? -h->normal[k] : h->normal[k];
        }
      sum += factor * gsl_pow_uint (fmax (0, height), (unsigned)dim);
    }
  return sum;
}

/* With WHOLE numbers, planes pass through vertices and meet on edges.  */
static adq_half_space
draw_plane (size_t dim, double least, bool whole)
{
  adq_half_space h = { .offset = 0 };
  for (size_t k = 0; k < dim; k++)
    {
      h.normal[k]
          = whole ? ceil (uniform (2 * least - 0.6, 2)) : uniform (least, 1);
      h.offset += h.normal[k]
                  * (whole ? round (uniform (0, 2)) / 2 : uniform (0.2, 0.8));
    }
  h.normal[0] += h.normal[0] == 0;
  return h;
}

static void
in_dimension (size_t dim)
{
  double one = 0, several = 0;
  for (size_t trial = 0; trial < TRIALS; trial++)
    {
      cube c;
      open_cube (&c, dim);
      adq_half_space h = draw_plane (dim, 0.3, trial % 2 == 1);
      adq_polytope shape = clipped (&c, &c.shape, h);
      one = worse (one,
                   fabs (volume_of (&c, &shape) - volume_below (&h, dim)));
      for (size_t planes = 0; planes < 3 && shape.vertices > 0; planes++)
        {
          h = draw_plane (dim, -1, trial % 2 == 1);
          const adq_polytope below = clipped (&c, &shape, h),
                             above = clipped (&c, &shape, adq_opposite (h));
          several = worse (several, fabs (volume_of (&c, &below)
                                          + volume_of (&c, &above)
                                          - volume_of (&c, &shape)));
          shape = below;
        }
      close_cube (&c);
    }
  tap_ok (one < 1e-12, "%zu-D: the volume below a plane is off by %.1e", dim,
          one);
  tap_ok (several < 1e-12,
          "and the two sides of further planes add up, to %.1e", several);
}

/* The copies differ by about as much as is taken to be flat.  */
static void
copies_of_a_plane (size_t dim)
{
  double worst = 0;
  for (size_t trial = 0; trial < TRIALS; trial++)
    {
      cube c;
      open_cube (&c, dim);
      const adq_half_space h = draw_plane (dim, 0.3, false);
      adq_polytope shape = c.shape;
      c.extent.thinnest = 2e-13;
      for (size_t copies = 0; copies < 4; copies++)
        {
          adq_half_space copy = h;
          for (size_t k = 0; k < dim; k++)
            {
              const double tilt = 2e-13 * uniform (-1, 1);
              copy.normal[k] += tilt;
              copy.offset += tilt / 2;
            }
          shape = clipped (&c, &shape, copy);
        }
      worst = worse (worst,
                     fabs (volume_of (&c, &shape) - volume_below (&h, dim)));
      close_cube (&c);
    }
  tap_ok (worst < 1e-10, "below copies of a plane it is off by %.1e", worst);
}

int
main (void)
{
  tap_start ();
  for (size_t dim = 2; dim <= ADQ_POLYTOPE_DIM; dim++)
    in_dimension (dim);
  for (size_t dim = 2; dim <= ADQ_POLYTOPE_DIM; dim++)
    copies_of_a_plane (dim);
  return tap_done ();
}
