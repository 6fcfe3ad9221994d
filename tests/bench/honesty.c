/* How often hp, or its rule, is wrong when it reports success.  The seeds were
   not used in tuning; an argument gives another first seed.  */

#include "tests/support/families.h"
#include "tests/support/support.h"

enum
{
  FIRST_SEED = 7340033,
  MOST_POINTS = 20000000
};

typedef struct
{
  size_t runs, gave_up, wrong[2]; /* of the result, and of the rule */
  double worst[2];
} count;

static void
try_problem (gsl_adq_workspace *w, problem p, double epsrel, bool hint,
             count *counts[2])
{
  const gsl_adq_batch_function f = { problem_batch, p.dim, 1, &p };
  gsl_adq_domain *D = problem_domain (&p, hint);
  double y[2];
  const bool success
      = gsl_adq_run_batch (&f, D, 0, epsrel, w, &y[0], nullptr) == GSL_SUCCESS;
  gsl_adq_rule *r = gsl_adq_rule_alloc (w);
  gsl_adq_rule_apply_batch (r, &f, &y[1]);
  for (size_t c = 0; c < 2; c++)
    {
      counts[c]->runs++;
      counts[c]->gave_up += !success;
      for (size_t i = 0; success && i < 2; i++)
        {
          const double miss = fabs (y[i] / p.exact - 1) / epsrel;
          counts[c]->wrong[i] += !(miss <= 1);
          counts[c]->worst[i] = fmax (counts[c]->worst[i], miss);
        }
    }
  gsl_adq_rule_free (r);
  gsl_adq_domain_free (D);
}

static void
print_count (const char *name, const count *c)
{
  printf ("%-16s %6zu %8zu %6zu %7.2g %11zu %7.2g\n", name, c->runs,
          c->gave_up, c->wrong[0], c->worst[0], c->wrong[1], c->worst[1]);
  fflush (stdout);
}

/* Each draw is run in 2 and 3 dimensions at 1e-5 and 1e-8.  A family's point
   is given on every fourth draw.  */
static void
try_families (const char *name, const family families[], size_t n,
              size_t draws, unsigned long seed)
{
  gsl_adq_workspace *w = gsl_adq_workspace_alloc (ROOMY_LIMIT);
  count total = { 0 };
  gsl_adq_set_max_evals (w, MOST_POINTS);
  for (size_t i = 0; i < n; i++)
    {
      count own = { 0 };
      for (size_t run = 0; run < 4 * draws; run++)
        try_problem (w, draw_problem (&families[i], 2 + run % 2, seed + run),
                     run / 2 % 2 == 0 ? 1e-5 : 1e-8, run / 4 % 4 == 3,
                     (count *[]){ &own, &total });
      print_count (families[i].name, &own);
    }
  print_count (name, &total);
  gsl_adq_workspace_free (w);
}

int
main (int argc, char *argv[])
{
  const unsigned long seed
      = argc > 1 ? strtoul (argv[1], nullptr, 10) : FIRST_SEED;
  gsl_set_error_handler_off ();
  printf (
      "Worst is the largest true error of a success, over its tolerance.\n");
  printf ("%-16s %6s %8s %6s %7s %11s %7s\n", "Family", "Runs", "Gave up",
          "False", "Worst", "False rules", "Worst");
  try_families ("ALL TWELVE", main_families, MAIN_FAMILIES, 100, seed);
  try_families ("ALL FURTHER", further_families, FURTHER_FAMILIES, 50, seed);
  return EXIT_SUCCESS;
}
