/* gsl_adq_cross on rare events, options and likelihoods.

   Usage: rare [FIRST_SEED COUNT [STEP]].  With a STEP between seeds, each run
   is listed too.  A seed's family is its remainder by their number.  */

#include "tests/support/rare.h"
#include "clock.h"
#include "solvers.h"
#include "tests/support/support.h"
#include <gsl/gsl_errno.h>

enum
{
  HELD_OUT_SEED = 9000000,
  RUNS = 1000
};

typedef struct
{
  size_t runs, right, wrong, zeros, gave_up, bounded;
  double all_points, seconds;
  geometric_mean points;
} tally;

static const char *
domain_name (const rare_family *f)
{
  return f->setting == RARE_CUBE || f->setting == RARE_NORMALS_CUBE ? "cube"
                                                                    : "space";
}

/* Returns the verdict.  */
static const char *
count_run (tally *t, const rare_outcome *out, double exact, double epsrel)
{
  const double error = fabs (out->value - exact);
  t->runs++;
  t->all_points += (double)out->points;
  t->seconds += out->seconds;
  mean_add (&t->points, (double)out->points);
  if (out->saw_nothing)
    {
      t->zeros++;
      return "zeros";
    }
  if (out->status == GSL_SUCCESS)
    {
      const bool is_right = error <= epsrel * exact;
      t->right += is_right;
      t->wrong += !is_right;
      return is_right ? "right" : "FALSE";
    }
  t->gave_up++;
  t->bounded += error <= out->abserr;
  return error <= out->abserr ? "bounded" : "UNBOUNDED";
}

static void
print_tally (const char *name, const char *domain, const tally *t)
{
  if (t->runs > 0)
    printf ("%-16s %-5s %5zu %5zu %5zu %5zu %7zu %7zu %8.0f %5.2f\n", name,
            domain, t->runs, t->right, t->wrong, t->zeros, t->gave_up,
            t->bounded, mean_of (t->points), 1e6 * t->seconds / t->all_points);
}

int
main (int argc, char *argv[])
{
  const size_t first
      = argc > 2 ? strtoul (argv[1], nullptr, 10) : HELD_OUT_SEED,
      count = argc > 2 ? strtoul (argv[2], nullptr, 10) : RUNS,
      step = argc > 3 ? strtoul (argv[3], nullptr, 10) : 1;
  tally by_family[RARE_FAMILIES] = { 0 }, all = { 0 };
  gsl_set_error_handler_off ();
  for (size_t run = 0; run < count; run++)
    {
      const size_t seed = first + run * step, turn = seed / RARE_FAMILIES;
      const rare_family *f = rare_family_at (seed % RARE_FAMILIES);
      /* The shift by turn / 6 lets each dimension meet each tolerance.  */
      const size_t digits = 2 + turn % (size_t)(f->digits - 1),
                   dim = 5 + (turn + turn / 6) % 6;
      const double epsrel = pow (10, -(double)digits);
      const rare_problem p = rare_draw (f, dim, seed);
      const rare_outcome out = rare_run (&p, epsrel, MOST_POINTS);
      const char *verdict = count_run (&all, &out, p.exact, epsrel);
      count_run (&by_family[seed % RARE_FAMILIES], &out, p.exact, epsrel);
      if (argc > 3)
        fprintf (stderr,
                 "%zu %-16s %-5s %2zu-D %.0e %-9s status %2d, off %8.1e, "
                 "abserr %7.1e, %7zu points, %.2f s\n",
                 seed, f->name, domain_name (f), p.dim, epsrel, verdict,
                 out.status, out.value / p.exact - 1, out.abserr / p.exact,
                 out.points, out.seconds);
    }
  printf ("%22s  runs right false zeros gave up bounded   points    us\n", "");
  for (size_t i = 0; i < RARE_FAMILIES; i++)
    print_tally (rare_family_at (i)->name, domain_name (rare_family_at (i)),
                 &by_family[i]);
  print_tally ("all", "", &all);
  return EXIT_SUCCESS;
}
