/* Four to ten dimensions, and a set of a hundred functions.  */

#include "clock.h"
#include "solvers.h"
#include "tests/support/support.h"
#include <cubature.h>

enum
{
  DRAWS = 3,
  FIRST_SEED = 1000,
  SET_SIZE = 100,
  PEERS = 3
};

static const solver COMPARED[PEERS] = { HP, CUHRE, HCUBATURE };

static void
run_dimension (size_t dim, double epsrel)
{
  geometric_mean total[PEERS] = { 0 };
  size_t wrong[PEERS] = { 0 }, gave_up[PEERS] = { 0 };
  printf ("\n%zu dimensions, %-5g", dim, epsrel);
  for (size_t s = 0; s < PEERS; s++)
    printf (" %10s", solver_names[COMPARED[s]]);
  for (size_t i = 0; i < MAIN_FAMILIES; i++)
    {
      printf ("\n%-20s", main_families[i].name);
      for (size_t s = 0; s < PEERS; s++)
        {
          geometric_mean points = { 0 };
          for (size_t draw = 0; draw < DRAWS; draw++)
            {
              problem p
                  = draw_problem (&main_families[i], dim, FIRST_SEED + draw);
              attempt a
                  = { .solver = COMPARED[s], .problem = &p, .epsrel = epsrel };
              solve (&a);
              mean_add (&points, (double)a.points);
              wrong[s] += a.success && miss_of (&a) > 1;
              gave_up[s] += !a.success;
            }
          printf (" %10.0f", mean_of (points));
          if (i < RATED_FAMILIES)
            mean_add (&total[s], mean_of (points));
        }
    }
  printf ("\n%-20s", "first ten");
  for (size_t s = 0; s < PEERS; s++)
    printf (" %10.0f", mean_of (total[s]));
  printf ("\nfalse, gave up of %d", MAIN_FAMILIES * DRAWS);
  for (size_t s = 0; s < PEERS; s++)
    printf (" %7zu,%2zu", wrong[s], gave_up[s]);
  printf ("\n");
}

static constexpr size_t HIGH_DIMS[] = { 5, 6, 8, 10 };
static const solver HIGH_SOLVERS[]
    = { CROSS, HP, CUHRE, HCUBATURE, VEGAS, SOBOL };

/* Prints a solver's points on a family, and returns its time; infinite if any
   draw is not right.  A peer's first such draw ends its turn.  */
static double
run_draws (solver s, const high_family *f, size_t dim, geometric_mean *all)
{
  geometric_mean points = { 0 }, time = { 0 };
  for (size_t draw = 0; draw < DRAWS; draw++)
    {
      problem p = draw_problem (f->family, dim, FIRST_SEED + draw);
      attempt a = { .solver = s, .problem = &p, .epsrel = f->epsrel };
      const double start = seconds_now ();
      solve (&a);
      if (!a.success || miss_of (&a) > 1)
        {
          printf (" %9s", a.success ? "false" : "-");
          return INFINITY;
        }
      mean_add (&time, seconds_now () - start);
      mean_add (&points, (double)a.points);
    }
  printf (" %9.0f", mean_of (points));
  if (s == CROSS && f->epsrel <= 1e-8)
    mean_add (all, mean_of (points));
  return mean_of (time);
}

static void
run_high_dimension (size_t dim)
{
  geometric_mean smooth = { 0 };
  printf ("\n%2zu dimensions epsrel", dim);
  for (size_t s = 0; s < COUNT (HIGH_SOLVERS); s++)
    printf (" %9s", solver_names[HIGH_SOLVERS[s]]);
  printf ("  Time\n");
  for (const high_family *f = high_families; f < high_families + HIGH_FAMILIES;
       f++)
    {
      printf ("%-14s %5.0e", f->family->name, f->epsrel);
      const double own = run_draws (CROSS, f, dim, &smooth);
      double peer = INFINITY;
      for (size_t s = 1; s < COUNT (HIGH_SOLVERS); s++)
        peer = fmin (peer, run_draws (HIGH_SOLVERS[s], f, dim, &smooth));
      printf (isinf (peer) ? "     -\n" : " %5.2g\n", peer / own);
    }
  printf ("cross at 1e-8: %.0f points\n", mean_of (smooth));
}

static void
cross_honesty (void)
{
  enum
  {
    BLIND_SEED = 500000000,
    RUNS = 2560
  };
  size_t wrong = 0, gave_up = 0;
  double worst = 0;
  for (size_t run = 0; run < RUNS; run++)
    {
      const high_family *f = &high_families[run % HIGH_FAMILIES];
      const size_t turn = run / HIGH_FAMILIES;
      problem p = draw_problem (f->family, 6 + turn % 5, BLIND_SEED + run);
      attempt a = { .solver = CROSS,
                    .problem = &p,
                    .epsrel = fmin (
                        0.05, pow (f->epsrel, (double)(1 + turn % 4) / 4)) };
      solve (&a);
      gave_up += !a.success;
      wrong += a.success && miss_of (&a) > 1;
      worst = a.success ? fmax (worst, miss_of (&a)) : worst;
    }
  printf ("cross, in %d runs: %zu gave up, %zu false, the worst at %.2g of "
          "its tolerance; "
          "peak %.0f MB\n",
          RUNS, gave_up, wrong, worst, peak_megabytes ());
}

typedef struct
{
  problem problems[SET_SIZE];
  size_t points, values;
} set;

static int
set_batch (const gsl_adq_batch *in, double values[], void *params)
{
  set *s = params;
  for (size_t j = 0; j < SET_SIZE; j++)
    if (in->active[j])
      {
        s->values += in->n;
        problem_batch (in, values + j * in->n, &s->problems[j]);
      }
  return 0;
}

static int
set_cubature (unsigned dim, size_t n, const double *x, void *params,
              unsigned nf, double *values)
{
  set *s = params;
  s->points += n;
  for (size_t i = 0; i < n; i++)
    for (size_t j = 0; j < nf; j++)
      values[i * nf + j]
          = s->problems[j].family->value (x + i * dim, &s->problems[j]);
  return 0;
}

static void
print_set (const char *name, const set *s, const double y[], double epsrel,
           double time)
{
  double worst = 0;
  for (size_t j = 0; j < SET_SIZE; j++)
    worst = fmax (worst, fabs (y[j] / s->problems[j].exact - 1) / epsrel);
  printf ("%-10s %9zu points %11zu values %8.3f s   worst error %.2g of the "
          "tolerance\n",
          name, s->points, s->values, time, worst);
}

/* Ten draws of each rated family: a hundred features in different places.  */
static void
run_set (size_t dim, double epsrel)
{
  static set s;
  double y[SET_SIZE], error[SET_SIZE];
  for (size_t j = 0; j < SET_SIZE; j++)
    s.problems[j] = draw_problem (&main_families[j % RATED_FAMILIES], dim,
                                  FIRST_SEED + j);
  printf ("\n%d functions in %zu dimensions, %g\n", SET_SIZE, dim, epsrel);
  const gsl_adq_batch_function f = { set_batch, dim, SET_SIZE, &s };
  gsl_adq_domain *D = unit_cube (dim);
  for (size_t method = METHODS; method-- > 0;)
    {
      gsl_adq_workspace *w = workspace_for (method, ROOMY_LIMIT);
      const double start = seconds_now ();
      s.values = 0;
      gsl_adq_run_batch (&f, D, 0, epsrel, w, y, nullptr);
      s.points = w->neval;
      print_set (method_name (method), &s, y, epsrel, seconds_now () - start);
      gsl_adq_workspace_free (w);
    }
  gsl_adq_domain_free (D);
  const double start = seconds_now ();
  s.points = 0;
  hcubature_v (SET_SIZE, set_cubature, &s, (unsigned)dim, ZEROS, ONES,
               10 * (size_t)MOST_POINTS, 0, epsrel, ERROR_INDIVIDUAL, y,
               error);
  s.values = s.points * SET_SIZE;
  print_set ("hcubature", &s, y, epsrel, seconds_now () - start);
}

int
main (void)
{
  gsl_set_error_handler_off ();
  cross_honesty ();
  run_set (2, 1e-8);
  run_set (3, 1e-5);
  run_dimension (4, 1e-5);
  for (size_t i = 0; i < COUNT (HIGH_DIMS); i++)
    run_high_dimension (HIGH_DIMS[i]);
  return EXIT_SUCCESS;
}
