/* An error that is spread over a cell and differs from line to line, as a
   table's does.

   The bulk of a function may fill the top coefficients of a grid, whose signs
   then say nothing of such an error.  Test lines go on to twice the degree. If
   their spectra end in flat tails that are not in proportion, the lines'
   errors are taken to be independent, so that they add as the root of their
   squares.  */

#ifndef HP_RIPPLE_H
#define HP_RIPPLE_H

#include "gsl_adq/methods/hp/core/estimate/line.h"

/* The order from which the error of two readings of order N is that of such
   tails, or else SIZE_MAX.  */
size_t hp_ripple_order (const hp_reading *a, const hp_reading *b, size_t n);

/* What is left of the sum of the lines' errors, if the root of their squares
   is this FRACTION of it.  */
double hp_ripple_discount (const adq_job *job, double fraction);

/* Whether a ripple is shown by COUNT test lines, which imply these ERRORS, or
   0 where a tail is like the first line's.  The WORST error is of all the
   lines.  */
bool hp_shows_ripple (const adq_job *job, size_t count, const double errors[],
                      double worst);

#endif
