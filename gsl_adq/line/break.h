/* Finds a jump, kink, singularity or peak on a line, at four samples for each
   halving.  */

#ifndef ADQ_BREAK_H
#define ADQ_BREAK_H

#include "function.h"

typedef enum
{
  ADQ_NOT_FOUND, /* the search ran out of samples */
  ADQ_SMOOTH,    /* a feature of some width */
  ADQ_BREAK,     /* a jump, kink or singularity across the whole cell */
  ADQ_SLANTED,   /* such a break, but not perpendicular to the axis */
  ADQ_AT_END
} adq_finding;

typedef struct
{
  adq_finding finding;
  double x;
  double place, width; /* as fractions of the span */
  adq_side side;       /* for ADQ_AT_END */
} adq_feature;

/* Closes in from the part of the span between fractions FROM and TO.  Stops
   when what is left moves the function by less than NEGLIGIBLE.  */
adq_feature adq_locate_on_line (const adq_track *track, double from, double to,
                                double negligible);

#endif
