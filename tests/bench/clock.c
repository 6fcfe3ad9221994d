#include "clock.h"

#include <math.h>
#include <sys/resource.h>
#include <time.h>

/* The first run may load a library, or fault pages in.  */
enum
{
  FEWEST_RUNS = 3
};

double
seconds_now (void)
{
  struct timespec now;
  timespec_get (&now, TIME_UTC);
  /* Counting from the first call keeps nanoseconds in a double.  */
  static time_t start;
  if (start == 0)
    start = now.tv_sec;
  return (double)(now.tv_sec - start) + 1e-9 * (double)now.tv_nsec;
}

double
best_time (void (*work) (void *), void *context, double span)
{
  const double start = seconds_now ();
  double best = INFINITY, before = start;
  for (int run = 0; run < FEWEST_RUNS || before - start < span; run++)
    {
      work (context);
      const double after = seconds_now ();
      best = fmin (best, after - before);
      before = after;
    }
  return best;
}

void
mean_add (geometric_mean *mean, double value)
{
  mean->log_sum += log (value);
  mean->count++;
}

double
mean_of (geometric_mean mean)
{
  return exp (mean.log_sum / (double)mean.count);
}

double
busy_work (double x, int rounds)
{
  for (int i = 0; i < rounds; i++)
    x = 1 / (2 + x);
  return 1e-300 * x;
}

double
peak_megabytes (void)
{
  struct rusage usage;
  getrusage (RUSAGE_SELF, &usage);
  return (double)usage.ru_maxrss / 1024;
}
