/* The error of a grid, from the one that the cell had before.

   Lines overrate an error that is spread over a cell, as a table's is, since
   it cancels along them and between them.  The signed differences of two whole
   grids do not.  One difference may vanish by luck, so the first moments count
   too.  */

#ifndef HP_DIFFERENCE_H
#define HP_DIFFERENCE_H

#include "samples.h"

/* Whether the error on an axis is no single feature that every line has at one
   place. Two grids can err alike on that.  */
static inline bool
hp_is_diffuse (const hp_axis_estimate *axis)
{
  return axis->has_ripple || axis->spread >= HP_WIDE_SPREAD
         || axis->coherence < HP_LOW_COHERENCE;
}

/* The lowest order above N whose error is unrelated to N's, and less for every
   polynomial of the degree.  */
size_t hp_next_order (const adq_job *job, size_t n);

/* Keeps what a new grid on the same spans is to be compared with.  */
void hp_pass_moments (size_t dim, const hp_estimate *from, hp_estimate *to);

/* Finds the moments of the active functions, and lowers each error that the
   last grid shows to be less.  If it bears all of them out, a cell with a
   degree above 1 needs no other check.  */
void hp_compare_grids (hp_samples *p);

/* Near a face two grids have like nodes and like errors, so the error may be
   this many times their difference.  */
static constexpr double HP_SHIFT_MARGIN = 8;

/* The fraction of the lines' error on a diffuse axis that differences can at
   best leave.  */
double hp_least_fraction (const hp_axis_estimate *axis);

#endif
