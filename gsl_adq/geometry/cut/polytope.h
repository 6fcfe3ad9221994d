/* Convex polytopes in the reference coordinates of an affine element, and
   their clipping by planes.  */

#ifndef ADQ_POLYTOPE_H
#define ADQ_POLYTOPE_H

#include "gsl_adq/geometry/axes.h"
#include "survey.h"

enum
{
  ADQ_POLYTOPE_DIM = GSL_ADQ_MAX_LEVEL_SET_DIM,
  ADQ_MOST_FACETS = 32,
  ADQ_MOST_VERTICES = 128
};

/* NORMAL . x <= OFFSET.  Samples keep MARGIN further inside.  */
typedef struct
{
  double normal[ADQ_POLYTOPE_DIM], offset, margin;
} adq_half_space;

typedef struct
{
  double x[ADQ_POLYTOPE_DIM];
  adq_set facets; /* the DIM that meet there; where more do, it is repeated */
} adq_vertex;

/* The box round a cell, whose sides are the units of length.  */
typedef struct
{
  size_t dim;
  double lo[ADQ_POLYTOPE_DIM], width[ADQ_POLYTOPE_DIM];
  double thinnest; /* what is thinner than this is taken to be flat */
} adq_extent;

typedef struct
{
  adq_set facets; /* those in use */
  size_t vertices;
  adq_half_space facet[ADQ_MOST_FACETS];
  adq_vertex vertex[ADQ_MOST_VERTICES];
} adq_polytope;

static inline double
adq_beyond (const adq_half_space *h, size_t dim, const double x[])
{
  double sum = -h->offset;
  for (size_t k = 0; k < dim; k++)
    sum += h->normal[k] * x[k];
  return sum;
}

/* The ends of an edge differ in one facet.  */
static inline bool
adq_share_edge (const adq_vertex *a, const adq_vertex *b)
{
  const adq_set own = a->facets & ~b->facets;
  return (own & (own - 1)) == 0;
}

adq_half_space adq_opposite (adq_half_space h);

/* The length of its normal; and the same half-space with a length near 1.  */
double adq_steepness (const adq_extent *extent, const adq_half_space *h);
adq_half_space adq_normalised (const adq_extent *extent, adq_half_space h);

/* Whether the boxes of a chart are polytopes.  */
bool adq_chart_is_flat (const adq_chart *chart);

/* The polytope that is BOX in such a chart, and its EXTENT.  That takes
   THINNEST, or what rounding allows.  */
void adq_polytope_of (const adq_chart *chart, const adq_box *box,
                      double thinnest, adq_polytope *polytope,
                      adq_extent *extent);

/* Whether there are vertices further than CLEARANCE on both sides of H.  */
bool adq_is_crossed (const adq_polytope *polytope, size_t dim,
                     const adq_half_space *h, double clearance);

/* The place of the next facet; ADQ_MOST_FACETS if there is none.  */
size_t adq_free_facet (const adq_polytope *polytope);

/* As adq_clip, for a plane that each vertex is so far BEYOND.  It leaves the
   half-spaces of PART unset.  */
bool adq_clip_by_values (const adq_polytope *whole, size_t dim,
                         const double beyond[], adq_polytope *part,
                         size_t *added);

/* Sets PART to what lies in H, which is normalised.  Its new vertices come
   last, and number *ADDED.  False if it has too many facets or vertices.  */
bool adq_clip (const adq_polytope *whole, const adq_extent *extent,
               const adq_half_space *h, adq_polytope *part, size_t *added);

#endif
