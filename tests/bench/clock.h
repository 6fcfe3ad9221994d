/* Timing and averaging for the benchmarks.  */

#ifndef CLOCK_H
#define CLOCK_H

#include <stddef.h>

double seconds_now (void);

/* The most memory that the process has held.  */
double peak_megabytes (void);

/* The shortest time that WORK takes, over repeats that fill SPAN seconds.  */
double best_time (void (*work) (void *), void *context, double span);

typedef struct
{
  double log_sum;
  size_t count;
} geometric_mean;

void mean_add (geometric_mean *mean, double value);
double mean_of (geometric_mean mean);

/* Takes about a microsecond for each 200 of ROUNDS, and returns about 0.  */
double busy_work (double x, int rounds);

#endif
