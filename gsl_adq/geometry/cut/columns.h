/* Covers a polytope with collapsed boxes, by Fourier-Motzkin elimination.

   Along one axis the polytope runs from the highest of its lower facets, L_i,
   to the lowest of its upper ones, U_j.  Where a pair is in force, L_k <= L_i
   <= U_j <= U_k for all k, which is a polytope on the other axes.  */

#ifndef ADQ_COLUMNS_H
#define ADQ_COLUMNS_H

#include "cutter.h"
#include "polytope.h"

/* Appends the boxes to PIECES, and their patches to PATCHES.  ADQ_CUT_IN_PART
   if that would make more than MOST pieces in all.  */
adq_cutting adq_cover_polytope (const adq_polytope *polytope,
                                const adq_extent *extent, adq_list *patches,
                                adq_list *pieces, size_t most);

#endif
