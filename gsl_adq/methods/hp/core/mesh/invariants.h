/* What must always hold of the cells.  A build that is configured with
   --enable-checking aborts at the first that does not; in any other these
   calls do nothing.  */

#ifndef HP_INVARIANTS_H
#define HP_INVARIANTS_H

#include "gsl_adq/methods/hp/core/mesh/cell.h"

#ifndef ADQ_CHECKING
#define ADQ_CHECKING 0
#endif

/* The new cells from FIRST on tile PARENT, and divide its share.  */
void hp_assert_tiling (const hp_mesh *mesh, const hp_cell *parent,
                       size_t first);

/* An element's cells are as many as are booked, within the limit, and their
   shares sum to 1.  */
void hp_assert_accounts (const hp_mesh *mesh, size_t element);

/* COUNT points, u[k * STRIDE + i], lie in the cell.  */
void hp_assert_inside (const hp_mesh *mesh, const hp_cell *cell, size_t count,
                       const double u[], size_t stride);

#endif
