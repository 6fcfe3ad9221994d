/* Sampling that no error estimate asks for: of an integrand that has shown
   nothing, and for a further peak beside one that it has shown.  The effort
   follows the digits asked for.  */

#ifndef DROPIN_SEARCH_H
#define DROPIN_SEARCH_H

#include "partition.h"

/* What the samples of an integrand show of its shape.  */
typedef struct
{
  double value, magnitude;
  double peak, peak_at;
  double at_ends; /* the larger magnitude there */
} dropin_outline;

/* Whether a finite range is to be searched.  It may sample a little.  */
bool dropin_wants_search (dropin_request *r, const dropin_outline *outline);

/* Divides the panels that are too coarse for the search that is due, if any.
   It keeps TOTALS up to date.  False if there is no memory.  */
bool dropin_search (dropin_partition *p, dropin_totals *totals);

#endif
