/* Turns checks and audits into a value and an error, and decides whether that
   is a success.  */

#ifndef CROSS_ESTIMATE_H
#define CROSS_ESTIMATE_H

#include "solver.h"

enum
{
  /* A success rests on at least so many points.  */
  CROSS_LEAST_CHECK = 1024,
  /* An error within so many roundings is round-off.  */
  CROSS_ROUNDINGS = 256
};

/* Whether the train saves more samples than its values cost.  */
bool cross_uses_train (const cross_solver *s);

/* The latest result is kept unless it is far worse than the best, agrees with
   it, and rests on no more points.  */
cross_result cross_take_result (cross_solver *s);

bool cross_has_new_peaks (const cross_solver *s);

/* Sets the result R against every sample on record.  */
void cross_audit_result (cross_solver *s, cross_result r);

/* Gives the new peaks their parts of the mixture.  */
void cross_mix_in_peaks (cross_solver *s, bool with_train);

bool cross_start_check (cross_solver *s, const cross_train *train);

/* The points at which the check would meet the tolerance.  */
double cross_forecast (const cross_solver *s, cross_result r);

bool cross_is_round_off (const cross_solver *s, cross_result r);

/* Checks until it succeeds, or finds a peak, or would take more than BUDGET
   points.  It takes EFFORT points before it gives up for the last reason.  */
bool cross_check_within (cross_solver *s, double budget, double effort);

#endif
