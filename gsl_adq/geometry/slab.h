/* The patch in which an axis runs between two planes.  It needs no root, and
   its Jacobian is affine.  */

#ifndef ADQ_SLAB_H
#define ADQ_SLAB_H

#include "graph.h"
#include "span.h"

/* The height of one plane over the point x[k * stride].  */
static inline double
adq_slab_bound (const adq_patch *patch, size_t dim, adq_side side,
                const double x[], size_t stride)
{
  double sum = 0;
  for (size_t k = 0; k < dim; k++)
    sum += (side == ADQ_LOW ? patch->axis[k].lo : patch->axis[k].hi)
           * (k == patch->face       ? 1
              : patch->axes >> k & 1 ? x[k * stride]
                                     : 0);
  return sum;
}

void adq_slab_map (const adq_patch *patch, size_t dim,
                   const adq_mapped *points);

/* Takes U from the parent's coordinates to the nearest of the patch's.
   Returns whether it was within.  */
bool adq_slab_invert (const adq_patch *patch, size_t dim, double u[]);

/* The degree of its Jacobian, if coordinate k has degree OF[k]; which it
   updates.  */
size_t adq_slab_degree (const adq_patch *patch, size_t dim, size_t of[]);

#endif
