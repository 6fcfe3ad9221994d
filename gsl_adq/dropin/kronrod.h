/* GSL's six Gauss-Kronrod rules, and what else their samples can tell.
   make_kronrod.c writes the tables at build time.  */

#ifndef DROPIN_KRONROD_H
#define DROPIN_KRONROD_H

#include <gsl/gsl_integration.h>

enum
{
  DROPIN_RULES = GSL_INTEG_GAUSS61 - GSL_INTEG_GAUSS15 + 1,
  DROPIN_MOST_NODES = 61,
  /* The upper part of the spectrum is read at this many places.  */
  DROPIN_BANDS = 3
};

/* The nodes at X and -X in [-1, 1], or the centre.  */
typedef struct
{
  double x;
  double kronrod, gauss; /* GAUSS is 0 where that rule has no node */
  /* The parts of the sum and of the difference of the two samples in an even
     and an odd coefficient of each band, highest first; and then in the value
     of the interpolant at 1.  */
  double even[DROPIN_BANDS + 1], odd[DROPIN_BANDS + 1];
} dropin_pair;

typedef struct
{
  size_t pairs, outermost;
  double spacing; /* the widest, as a fraction of the interval */
  /* The centre, and then the pairs, in the order in which GSL samples them. */
  const dropin_pair *pair;
} dropin_rule;

extern const dropin_rule dropin_rules[DROPIN_RULES];

static inline size_t
dropin_nodes (const dropin_rule *rule)
{
  return 2 * rule->pairs + 1;
}

/* As in GSL, a key that names no rule means the nearest one.  */
static inline const dropin_rule *
dropin_rule_of (int key)
{
  return &dropin_rules[key < GSL_INTEG_GAUSS15   ? 0
                       : key > GSL_INTEG_GAUSS61 ? DROPIN_RULES - 1
                                                 : key - GSL_INTEG_GAUSS15];
}

#endif
