/* Covers a polytope with multilinear cubes on its own vertices.  */

#ifndef ADQ_CONES_H
#define ADQ_CONES_H

#include "polytope.h"

/* CORNER holds a vertex's number for each of the cube's corners, by the bits
   of its axes.  Where they repeat, it has collapsed.  */
typedef void adq_cube_sink (void *context, const adq_polytope *polytope,
                            const uint8_t corner[]);

/* The polytope has DIM dimensions of its own, and all its vertices have the
   facets COMMON.  False if rounding has left it no polytope.  */
bool adq_cover_with_cubes (const adq_polytope *polytope, size_t dim,
                           adq_set common, adq_cube_sink *take, void *context);

#endif
