/* Finds a jump, kink, singularity or peak on a line, at four samples for each
   halving.  */

#ifndef HP_BREAK_H
#define HP_BREAK_H

#include "function.h"

typedef enum
{
  HP_NOT_FOUND, /* the search ran out of samples */
  HP_SMOOTH,    /* a feature of some width */
  HP_BREAK,     /* a jump, kink or singularity across the whole cell */
  HP_SLANTED,   /* such a break, but not square to the axis */
  HP_AT_END
} hp_finding;

typedef struct
{
  hp_finding finding;
  double x;
  double place, width; /* as fractions of the span */
  adq_side side;       /* for HP_AT_END */
} hp_feature;

/* Closes in from the part of the span between fractions FROM and TO.  Stops
   when what is left moves the function by less than NEGLIGIBLE.  */
hp_feature hp_locate_on_line (const hp_track *track, double from, double to,
                              double negligible);

#endif
