/* Sets of axes, and of their ends.  */

#ifndef ADQ_AXES_H
#define ADQ_AXES_H

#include "span.h"

typedef uint32_t adq_set;

static inline bool
adq_has (adq_set set, size_t member)
{
  return set >> member & 1U;
}
static inline adq_set
adq_only (size_t member)
{
  return (adq_set)1 << member;
}
/* The least member of a set that is not empty.  */
static inline size_t
adq_first (adq_set set)
{
  return (size_t)__builtin_ctz (set);
}
static inline size_t
adq_end (size_t axis, adq_side side)
{
  return 2 * axis + side;
}

#endif
