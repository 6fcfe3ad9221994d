/* Gauss nodes stop short of the faces, and a front can hide in the gap.  A
   plane that cuts a cell always cuts off a corner, so the corners are sampled.
   A curved front can bulge through a face, so near one the faces are too.  */

#ifndef HP_BOUNDARY_H
#define HP_BOUNDARY_H

#include "samples.h"

/* Adds the corners, and beside a front the faces, to the extra points.  */
void hp_add_boundary (hp_samples *p);

/* Adds to function J's error what the faces show that its grid does not, and
   finds its worst corner.  */
void hp_check_boundary (hp_samples *p, size_t j);

#endif
