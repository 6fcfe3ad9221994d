/* Quadrilaterals, hexahedra and their kin: 2^dim vertices, dim numbers each.
 */

#ifndef ADQ_MULTILINEAR_H
#define ADQ_MULTILINEAR_H

#include "gsl_adq/base/small_matrix.h"

/* The image X of U, a point of the unit cube, and the Jacobian there.  */
void adq_multilinear_map (const double vertices[], size_t dim,
                          const double u[], double x[], adq_matrix *jacobian);

/* Whether the Jacobian's determinant takes both signs in the unit cube.  */
bool adq_multilinear_is_tangled (const double vertices[], size_t dim);

#endif
