/* Randomised quasi-Monte Carlo, on the function and on what a train leaves of
   it.  Its points are fresh, so it owes nothing to how the train was made.  */

#ifndef CROSS_CHECK_H
#define CROSS_CHECK_H

#include "train.h"

enum
{
  /* Independent scramblings of the same Sobol points.  */
  CROSS_REPLICATES = 32,
  CROSS_NOTED = 20
};

typedef struct
{
  adq_sum sum[CROSS_REPLICATES];
  double largest, absolute; /* of the terms */
} cross_series;

typedef struct
{
  const cross_train *train; /* may be NULL */
  double base;              /* its integral */
  size_t points;
  cross_series plain, rest;
  bool is_finite;
  uint64_t key[CROSS_REPLICATES][GSL_ADQ_MAX_DIM + 1];
  cross_point worst[2]; /* for the train */
  double worst_miss[2];
  cross_point highest;
  size_t noted; /* the first points at which the function is not zero */
  cross_point note[CROSS_NOTED];
  double mass[GSL_ADQ_MAX_DIM]
             [CROSS_MOST_NODES]; /* by the node that owns it */
  adq_buffer sobol, room;
} cross_check;

typedef struct
{
  double value, error;
} cross_result;

/* False if there is no memory.  */
bool cross_check_start (cross_check *c, cross_probe *p, const cross_axes *axes,
                        const cross_train *train);
void cross_check_release (cross_check *c);

/* Goes on to POINTS in all, a multiple of the replicates, or until it is over.
 */
void cross_check_extend (cross_check *c, cross_probe *p,
                         const cross_axes *axes, size_t points);

/* With the train, or without.  */
cross_result cross_check_result (const cross_check *c, bool with_train);

/* The integral of the function's absolute value.  */
double cross_magnitude (const cross_check *c);

/* Teaches the axes where the function itself lies.  */
void cross_learn_densities (const cross_check *c, cross_axes *axes);

#endif
