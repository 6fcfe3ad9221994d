/* Four to six dimensions, and a set of a hundred functions.  */

#include "clock.h"
#include "solvers.h"
#include "tests/support.h"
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
      gsl_adq_run_batch (&f, D, 0, epsrel, w, y, NULL);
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
  run_set (2, 1e-8);
  run_set (3, 1e-5);
  run_dimension (4, 1e-5);
  run_dimension (5, 1e-4);
  run_dimension (6, 1e-3);
  return EXIT_SUCCESS;
}
