/* Sets of axes, and of their ends.  */

#ifndef HP_AXES_H
#define HP_AXES_H

#include "gsl_adq/geometry/span.h"

typedef uint32_t hp_set;

static inline bool
hp_has (hp_set set, size_t member)
{
  return set >> member & 1U;
}
static inline hp_set
hp_only (size_t member)
{
  return (hp_set)1 << member;
}
static inline size_t
hp_end (size_t axis, adq_side side)
{
  return 2 * axis + side;
}

#endif
