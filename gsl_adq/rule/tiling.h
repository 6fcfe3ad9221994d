/* The law of tiling: a rule integrates the constant 1.

   A cell's orders serve its functions, which may vanish or be faint where its
   Jacobian is no polynomial.  So before a rule is laid out, such cells have
   their orders raised, or are halved, until their volumes have converged. That
   calls no integrand.  */

#ifndef ADQ_TILING_H
#define ADQ_TILING_H

#include "gsl_adq/geometry/leaves.h"

/* What is asked of the integral of 1 over one element.  */
typedef struct
{
  double epsabs, epsrel;
} adq_volume_tolerance;

/* Zeroed memory is an empty one.  */
typedef struct
{
  adq_list cells;   /* adq_leaf: the result */
  adq_list volumes; /* of the cells, and the errors that they are allowed */
} adq_tiling;

/* Sets the cells to those of an ELEMENT of the leaves, made fine enough. False
 * if there is no memory.  */
bool adq_tile (adq_tiling *tiling, const adq_leaves *leaves, size_t element,
               adq_volume_tolerance tolerance, adq_halt *halt);

void adq_tiling_release (adq_tiling *tiling);

#endif
