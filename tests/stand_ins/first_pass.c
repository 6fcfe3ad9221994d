/* A stand-in begins with GSL's own samples, so nothing new can break there. */

#include "tests/support/intervals.h"
#include "tests/support/routines.h"
#include "tests/support/support.h"
#include <gsl/gsl_sort.h>

enum
{
  MOST_SAMPLES = 200000
};

typedef struct
{
  const interval_problem *problem;
  size_t count;
  double x[MOST_SAMPLES];
} record;

static double
recorded (double x, void *params)
{
  record *r = params;
  if (r->count < MOST_SAMPLES)
    r->x[r->count++] = x;
  return r->problem->f (x);
}

/* Intervals whose errors differ only by rounding may be taken in either order.
 */
static bool
begins_alike (record *gsl, record *ours)
{
  if (ours->count < gsl->count)
    return false;
  gsl_sort (gsl->x, 1, gsl->count);
  gsl_sort (ours->x, 1, gsl->count);
  return same_bits (gsl->x, ours->x, gsl->count);
}

/* Counts the runs in which GSL succeeds, and those that began in the same way
   and gave the same bits.  */
static void
compare (const interval_problem *p, const interval_call *call,
         size_t counts[3])
{
  static record by[2];
  double result[2], abserr;
  int status[2];
  for (library l = BY_GSL; l <= BY_STAND_IN; l++)
    {
      by[l].problem = p;
      by[l].count = 0;
      status[l] = integrate_by (l, call, (gsl_function){ recorded, &by[l] },
                                &result[l], &abserr);
    }
  tap_take_errors ();
  if (status[BY_GSL] != GSL_SUCCESS
      || !(fabs (result[BY_GSL] / p->exact - 1) <= call->epsrel))
    return;
  counts[0]++;
  counts[1] += status[BY_STAND_IN] == GSL_SUCCESS
               && begins_alike (&by[BY_GSL], &by[BY_STAND_IN]);
  counts[2] += same_bits (&result[BY_GSL], &result[BY_STAND_IN], 1);
}

int
main (void)
{
  tap_start ();
  for (routine r = QAG; r <= CQUAD; r++)
    {
      size_t counts[3] = { 0 };
      for (size_t i = 0; i < interval_problem_count; i++)
        for (int key = GSL_INTEG_GAUSS15; key <= GSL_INTEG_GAUSS61; key++)
          {
            const interval_problem *p = &interval_problems[i];
            if (isfinite (p->b - p->a))
              compare (p,
                       &(interval_call){ r, key, p->a, p->b, 0,
                                         pow (10, -2 - key), 1000 },
                       counts);
          }
      /* The last of two mirror images may be the other one.  */
      tap_ok (counts[0] > 200 && 100 * counts[1] >= 99 * counts[0],
              "%s begins with GSL's samples in %zu of %zu runs",
              routine_names[r], counts[1], counts[0]);
      tap_ok (10 * counts[2] >= 8 * counts[0], "and ends with its bits in %zu",
              counts[2]);
    }
  return tap_done ();
}
