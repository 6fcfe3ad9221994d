/* Finds the known points in a box, in time logarithmic in their number.  */

#ifndef ADQ_POINT_INDEX_H
#define ADQ_POINT_INDEX_H

#include "domain.h"

/* A balanced k-d tree, stored as the order of the points themselves.  */
typedef struct
{
  size_t dim;
  adq_list points;
  adq_buffer axes; /* the axis that each point divides, in a byte */
} adq_point_index;

/* Both return false if there is no memory.  */
bool adq_point_index_build (adq_point_index *index, const gsl_adq_domain *D);

/* Appends the points in [LO, HI] to FOUND, in an order that does not depend
   on the other points.  */
bool adq_point_index_find (const adq_point_index *index, const double lo[],
                           const double hi[], adq_list *found);

void adq_point_index_release (adq_point_index *index);

#endif
