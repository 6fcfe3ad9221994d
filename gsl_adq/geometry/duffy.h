/* The patches that map a cube onto a pyramid.  */

#ifndef ADQ_DUFFY_H
#define ADQ_DUFFY_H

#include "gsl_adq/geometry/span.h"
#include "patch.h"

/* Maps N points, x[k * n + i], in place, and multiplies JACOBIAN.  A NULL
   patch is the whole unit simplex, as one pyramid from vertex 0.  */
void adq_pyramid_map (const adq_patch *patch, size_t dim, size_t n, double x[],
                      double jacobian[]);

/* Takes U from the parent's coordinates to the patch's.  Returns 0 if U lies
   behind the apex, and otherwise, over a box face, the Jacobian there.  */
double adq_pyramid_invert (const adq_patch *patch, size_t dim, double u[]);

/* Turns the DEGREE of each coordinate into that of its image, and returns the
   degree of the Jacobian.  */
size_t adq_pyramid_degree (const adq_patch *patch, size_t dim,
                           size_t degree[]);

/* The s at which s + BEND s^3 = Y.  */
double adq_unbend (double y, double bend);

/* For a pyramid over a box face: whether its SPANS hold U, a point of the box,
 * but for rounding.  It takes no root.  */
bool adq_pyramid_may_hold (const adq_patch *patch, size_t dim,
                           const adq_span span[], const double u[]);

#endif
