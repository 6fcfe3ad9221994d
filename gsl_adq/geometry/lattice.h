/* Point sets that leave no large hole in the unit cube.  */

#ifndef ADQ_LATTICE_H
#define ADQ_LATTICE_H

#include "gsl_adq/base/buffer.h"

enum
{
  ADQ_TOP_LATTICE_DIM = 3
};

/* The radius of a ball of that VOLUME, in up to ADQ_TOP_LATTICE_DIM
 * dimensions.  */
double adq_ball_radius (size_t dim, double volume);

/* Appends to POINTS, whose records are DIM doubles, some that lie strictly
 * inside the cube and meet every ball of that RADIUS whose centre is at least
 * INSET inside it.  False if there is no memory.  */
bool adq_covering_lattice (size_t dim, double radius, double inset,
                           adq_list *points);

/* The steps of Kronecker's sequence frac (1/2 + i step), which is well spread
 * at any length.  */
void adq_kronecker_steps (size_t dim, double step[]);

#endif
