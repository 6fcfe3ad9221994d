/* A piece of a clipped element, as the multilinear image of a cube, whose
   faces may have collapsed.  Polynomials stay polynomials on it.

   Its record has, with DIM numbers in each row: the 2^DIM coefficients of the
   products of the coordinates, by the bits of their axes; the physical normal,
   if it is on a plane; and for each plane that bounds it, a gradient and then
   one more number, the value at vertex 0.  Samples keep to where each of those
   affine functions is at most -1.  */

#ifndef ADQ_CUBE_H
#define ADQ_CUBE_H

#include "graph.h"

static inline size_t
adq_cube_normal_at (size_t dim)
{
  return dim << dim;
}

static inline size_t
adq_cube_plane_at (size_t dim, size_t plane)
{
  return adq_cube_normal_at (dim) + dim + plane * (dim + 1);
}

/* Turns the vertices at the start of a RECORD into its coefficients.  */
void adq_cube_from_vertices (double record[], size_t dim);

/* Whether its volume is more than rounding.  */
bool adq_cube_has_volume (const double record[], size_t dim);

void adq_cube_map (const adq_patch *patch, const double record[], size_t dim,
                   const adq_mapped *points);

/* Takes U from the reference coordinates to those of a point of the cube near
   it.  Returns whether it was within.  */
bool adq_cube_invert (const adq_patch *patch, const double record[],
                      size_t dim, double u[]);

#endif
