/* Keeps samples off the known points.  */

#ifndef ADQ_KNOWN_POINTS_H
#define ADQ_KNOWN_POINTS_H

#include "element.h"
#include "gsl_adq/base/buffer.h"

typedef struct
{
  const double *points; /* in order */
  size_t count;
} adq_avoided;

/* Orders COUNT points by their first coordinate.  */
void adq_sort_points (double points[], size_t count, size_t dim);

/* Those of the sorted POINTS that the element could meet.  */
adq_avoided adq_points_to_avoid (const adq_element *element,
                                 const adq_list *points);

/* Moves each of N physical points, x[k * n + i], that is one of them.  */
void adq_step_off_points (const adq_element *element, adq_avoided avoid,
                          size_t n, double x[]);

#endif
