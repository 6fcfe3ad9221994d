/* The size of hp's rule, beside the smallest octree rule that is as good.  */

#include "clock.h"
#include "tests/support/families.h"
#include "tests/support/support.h"

enum
{
  DRAWS = 5,
  FIRST_SEED = 1000,
  MOST_POINTS = 20000000,
  STEPS_PER_DIGIT = 4
};

typedef struct
{
  size_t size;
  double error; /* relative */
} outcome;

static outcome
rule_for (gsl_adq_workspace *w, problem *p, double epsabs, double epsrel)
{
  const gsl_adq_batch_function f = { problem_batch, p->dim, 1, p };
  gsl_adq_domain *D = problem_domain (p, false);
  double y;
  gsl_adq_run_batch (&f, D, epsabs, epsrel, w, &y, nullptr);
  gsl_adq_rule *r = gsl_adq_rule_alloc (w);
  gsl_adq_rule_apply_batch (r, &f, &y);
  const outcome o = { gsl_adq_rule_size (r), fabs (y / p->exact - 1) };
  gsl_adq_rule_free (r);
  gsl_adq_domain_free (D);
  return o;
}

/* Tightens octree's tolerance, with the true value in hand, until its rule is
   within ERROR or its budget is spent.  */
static double
hindsight (gsl_adq_workspace *w, problem *p, double error)
{
  outcome o = { 0, INFINITY };
  for (int step = 0; step < 15 * STEPS_PER_DIGIT && o.error > error; step++)
    {
      o = rule_for (
          w, p, fabs (p->exact) * pow (10, -(double)step / STEPS_PER_DIGIT),
          0);
      if ((double)w->neval > 0.9 * MOST_POINTS)
        break;
    }
  return (double)o.size;
}

static int
power_of_x (const gsl_adq_batch *in, double values[], void *params)
{
  (void)params;
  for (size_t i = 0; i < in->n; i++)
    values[i] = sqrt (in->x[i] + in->x[in->n + i]);
  return 0;
}

static void
time_compression (void)
{
  const gsl_adq_batch_function f = { power_of_x, 3, 1, nullptr };
  gsl_adq_domain *D = unit_cube (3);
  printf ("\nCompression of one function at degree 3 in 3 dimensions\n");
  for (size_t order = 50; order <= 200; order *= 2)
    {
      gsl_adq_rule *r = gsl_adq_rule_alloc_tensor (D, order);
      const double points = (double)gsl_adq_rule_size (r),
                   start = seconds_now ();
      gsl_adq_rule_compress (r, &f, 3);
      printf ("%8.0f points to %zu: %.0f ns a point\n", points,
              gsl_adq_rule_size (r), 1e9 * (seconds_now () - start) / points);
      gsl_adq_rule_free (r);
    }
  gsl_adq_domain_free (D);
}

int
main (void)
{
  gsl_adq_workspace *octree = workspace_for (0, ROOMY_LIMIT),
                    *hp = workspace_for (1, ROOMY_LIMIT);
  geometric_mean total[3] = { 0 };
  size_t misses = 0;
  gsl_set_error_handler_off ();
  gsl_adq_set_max_evals (octree, MOST_POINTS);
  printf ("%-13s %9s %22s %22s\n", "Rule size", "hp", "octree: same tolerance",
          "octree: same error");
  for (size_t i = 0; i < RATED_FAMILIES; i++)
    {
      geometric_mean own[3] = { 0 };
      for (size_t run = 0; run < 4 * (size_t)DRAWS; run++)
        {
          problem p = draw_problem (&main_families[i], 2 + run % 2,
                                    FIRST_SEED + run / 4);
          const double epsrel = run / 2 % 2 == 0 ? 1e-5 : 1e-8;
          const outcome ours = rule_for (hp, &p, 0, epsrel);
          const double sizes[]
              = { (double)ours.size, hindsight (octree, &p, epsrel),
                  hindsight (octree, &p, ours.error) };
          misses += ours.error > epsrel;
          for (size_t s = 0; s < COUNT (sizes); s++)
            {
              mean_add (&own[s], sizes[s]);
              mean_add (&total[s], sizes[s]);
            }
        }
      printf ("%-13s %9.0f %22.0f %22.0f\n", main_families[i].name,
              mean_of (own[0]), mean_of (own[1]), mean_of (own[2]));
    }
  printf ("%-13s %9.0f %22.0f %22.0f\n", "all", mean_of (total[0]),
          mean_of (total[1]), mean_of (total[2]));
  printf ("hp's rule missed the tolerance in %zu of %zu runs\n", misses,
          total[0].count);
  time_compression ();
  gsl_adq_workspace_free (octree);
  gsl_adq_workspace_free (hp);
  return EXIT_SUCCESS;
}
