/* Fits a surface through points of a front.  */

#ifndef HP_SURFACE_H
#define HP_SURFACE_H

#include "gsl_adq/geometry/front.h"

enum
{
  HP_MOST_SPOTS = 160,
  /* The doubles that a fit needs.  */
  HP_FIT_ROOM = HP_MOST_SPOTS * (ADQ_FRONT_TERMS + 2) + 2 * ADQ_FRONT_TERMS
};

/* A point of a front.  Lengths are physical, over the scale.  */
typedef struct
{
  double w[ADQ_FRONT_DIM], x[ADQ_FRONT_DIM]; /* in the cube, and physically */
  double location_error, tolerance;
} hp_spot;

typedef struct
{
  size_t dim, count;
  double scale[ADQ_FRONT_DIM]; /* the unit of each physical coordinate */
  hp_spot spot[HP_MOST_SPOTS];
  double *room;
} hp_spots;

typedef enum
{
  HP_PLANE,
  HP_QUADRIC,
  /* A polynomial, of as high a degree as the points bear: */
  HP_GRAPH,        /* over their plane */
  HP_UPRIGHT_GRAPH /* over all physical axes but one */
} hp_shape;

/* The worst misses of the points, over what they allow.  */
typedef struct
{
  double over_error, over_tolerance, largest;
} hp_misfit;

size_t hp_graph_degree (size_t dim, size_t points);

/* The number of coefficients.  */
size_t hp_shape_terms (size_t dim, hp_shape shape, size_t points);

/* Fits that SHAPE by least squares.  NORMAL, which is physical over the scale,
   is about the front's at the first point.  */
hp_misfit hp_fit_surface (const hp_spots *spots, const double normal[],
                          hp_shape shape, adq_front *front);

/* Rewrites a plane with no terms, and a quadric that closes within REACH of
   its origin as an ellipsoid.  */
void hp_simplify_surface (const hp_spots *spots, double reach,
                          adq_front *front);

#endif
