/* All that the finder of fronts knows: one function on a unit cube, and where
   the points of that cube lie.  */

#ifndef HP_VOLUME_H
#define HP_VOLUME_H

#include "gsl_adq/geometry/front.h"

enum
{
  /* The most points in one call.  */
  HP_VOLUME_POINTS = 48
};

/* Points are w[k * n + i].  */
typedef struct
{
  size_t dim;
  /* The function itself, with no Jacobian; false if there can be no more.  */
  bool (*sample) (void *context, size_t n, const double w[], double values[]);
  /* Counts work that samples nothing, in samples.  */
  void (*spend) (void *context, double work);
  /* Makes the points physical. */
  void (*locate) (void *context, size_t n, double w[]);
  void *context;
  double resolution;   /* the rounding of a point */
  double negligible;   /* as a mean over the cube */
  double loosest;      /* that other functions allow a front */
  double element_size; /* physically */
  bool planes_only;    /* any other front is given up at once */
} hp_volume;

#endif
