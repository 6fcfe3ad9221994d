/* Wynn's epsilon algorithm on a sequence that grows a term at a time, with
   QUADPACK's safeguards and its estimate of the error.  */

#ifndef DROPIN_EPSILON_H
#define DROPIN_EPSILON_H

#include <stddef.h>

enum
{
  DROPIN_MOST_TERMS = 50,
  DROPIN_KEPT_LIMITS = 3
};

/* The even columns of the table's last two diagonals, newest first.  Setting
   the two counts to 0 empties it.  */
typedef struct
{
  size_t terms, limits;
  double diagonal[2][DROPIN_MOST_TERMS / 2 + 1];
  double limit[DROPIN_KEPT_LIMITS];
} dropin_epsilon;

typedef struct
{
  double value,
      error; /* the error is DBL_MAX until there is a measure of it */
} dropin_limit;

dropin_limit dropin_extrapolate (dropin_epsilon *table, double term);

#endif
