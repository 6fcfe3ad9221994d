/* Randomised quasi-Monte Carlo, on the function and on what a train leaves of
   it.  Its points are fresh, so it owes nothing to how the train was made.  */

#ifndef CROSS_CHECK_H
#define CROSS_CHECK_H

#include "audit.h"

enum
{
  /* Independent scramblings of the same Sobol points.  */
  CROSS_REPLICATES = 32,
  /* Points take turns among so many places for the best witness.  */
  CROSS_WITNESSES = 16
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
  const cross_peaks *peaks;
  size_t points, traces; /* the second are those where it is not zero */
  size_t zeros;          /* too near the middle to be a tail's underflow */
  bool is_survey;        /* so its samples go on record */
  cross_series plain, rest;
  bool is_finite;
  uint64_t key[CROSS_REPLICATES][GSL_ADQ_MAX_DIM + 1];
  cross_point worst[2]; /* for the train */
  double worst_miss[2];
  cross_point highest, first; /* the largest term, and the first trace */
  cross_record witness[CROSS_WITNESSES][CROSS_RANKINGS];
  double score[CROSS_WITNESSES][CROSS_RANKINGS];
  size_t unexplained;                 /* traces that have gone on record */
  double part_mass[CROSS_MOST_PARTS]; /* by the part of the mixture */
  bool is_lesson;                     /* so it gathers moments for the peaks */
  cross_moments moments[CROSS_MOST_PEAKS];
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
                        const cross_train *train, const cross_peaks *peaks);
void cross_check_release (cross_check *c);

/* Goes on to POINTS in all, a multiple of the replicates, or until it is over.
 */
void cross_check_extend (cross_check *c, cross_probe *p,
                         const cross_axes *axes, size_t points);

/* Moves its witnesses to the probe's records.  */
void cross_record_witnesses (cross_check *c, cross_probe *p);

/* Whether a small fraction of the points carry the sum.  */
bool cross_is_rare (const cross_check *c);

/* Whether only a few points do.  */
bool cross_is_concentrated (const cross_check *c);

/* Whether the train is far better than none, but for a few points.  */
bool cross_has_few_misses (const cross_check *c);

/* With the train, or without.  */
cross_result cross_check_result (const cross_check *c, bool with_train);

/* The integral of the function's absolute value.  */
double cross_magnitude (const cross_check *c);

/* Teaches the mixture where the function itself lies.  */
void cross_learn_densities (const cross_check *c, cross_axes *axes);

#endif
