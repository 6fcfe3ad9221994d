/* What is known of a front while it is traced, and the geometry of its cube.
 */

#ifndef HP_TRACER_H
#define HP_TRACER_H

#include "crossing.h"
#include "surface.h"

enum
{
  HP_MOST_MISSES = 32
};

/* Points keep this far from the faces, which leaves room for a difference.  */
static constexpr double HP_SPOT_INSET = 4e-6;
static constexpr double HP_DIFFERENCE_STEP = 0x1p-20;

typedef struct
{
  const hp_volume *v;
  hp_spots *spots;
  hp_crossing like;             /* the latest, in physical lengths */
  double normal[ADQ_FRONT_DIM]; /* at the first spot */
  adq_front surface;
  hp_shape shape;
  hp_misfit misfit;
  bool is_exact, is_refuted, has_corner;
  size_t confirmed; /* the latest points in a row that it predicted exactly */
  size_t fitted;    /* the points in the last fit */
  double extent;    /* of the spots, in the cube */
  double trust;     /* how far beyond them a step may go */
  double residual;  /* how far off recent predictions were */
  size_t draws;     /* of random numbers */
  size_t misses;    /* places where the front was not found */
  size_t misses_on_faces; /* those on faces, by which it may have left early */
  double missed[HP_MOST_MISSES][ADQ_FRONT_DIM];
} hp_tracer;

/* Euclid's.  */
double hp_distance (const double a[], const double b[], size_t dim);

/* Sets W to the point AT on the ray, and X to its physical place.  */
void hp_locate_on (const hp_tracer *t, const hp_ray *ray, double at,
                   double w[], double x[]);

/* The surface's function there.  */
double hp_value_on (const hp_tracer *t, const hp_ray *ray, double at);

/* The physical length, over the scale, of a unit of t.  */
double hp_speed_on (const hp_tracer *t, const hp_ray *ray, double at);

/* C with its lengths multiplied.  */
hp_crossing hp_scaled (hp_crossing c, double factor);

/* Sets WAY to the normal at W, and returns the function there over its slope
   that way.  Axes that are HELD do not move.  */
double hp_find_normal (const hp_tracer *t, const double w[], unsigned held,
                       double way[]);

/* Where a smooth front curves, its centre depends on the line.  So it is found
   again on the line that is perpendicular to it.  */
void hp_turn_to_normal (const hp_tracer *t, hp_ray *ray, hp_crossing *c);

/* Looks in ever wider windows, since in a wide one the bulk of the function
   may hide the front.  */
hp_crossing hp_search_ray (const hp_tracer *t, hp_ray *ray,
                           const hp_crossing *like, double window,
                           double widest, bool finely);

/* The cube's physical extent on each axis; the largest, for those near it.  */
void hp_set_scale (hp_tracer *t);

/* The element's size over the cube's.  */
double hp_reach_of (const hp_tracer *t);

#endif
