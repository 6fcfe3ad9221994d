/* Sums the samples on a ladder whose rungs halve the distance to an end.  */

#ifndef ADQ_SERIES_H
#define ADQ_SERIES_H

#include <stddef.h>

enum
{
  /* The ladder starts this many rungs outside the span, so the integrand must
     be defined that many octaves further from the end.  */
  ADQ_RUNGS_OUTSIDE = 10,
  ADQ_LADDER_RUNGS = 91
};

typedef struct
{
  double sum, error;
  bool diverges;
} adq_series;

/* The integral over log distance, in units of rungs, from rung
   ADQ_RUNGS_OUTSIDE to the end.  NOISE[i] is the relative noise of G[i].  */
adq_series adq_ladder_integral (const double g[], const double noise[],
                                size_t count);

/* Whether more rungs would add nothing.  */
bool adq_ladder_is_spent (const double g[], size_t count);

#endif
