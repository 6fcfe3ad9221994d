/* Slanted and curved fronts, with no hint and a limit of 1000 cells, beside
   the peers.  */

#include "clock.h"
#include "solvers.h"
#include "tests/support/support.h"

enum
{
  /* Tuning used the seeds below this.  */
  FIRST_SEED = 1000000,
  DRAWS = 40,
  /* The peers take long to give up.  */
  PEER_DRAWS = 3,
  LIMIT = 1000,
  MOST_FOR_GREEN = 30000000
};

static const solver PEERS[] = { HCUBATURE, PCUBATURE, CUHRE, NESTED_QAG };

typedef struct
{
  geometric_mean points;
  size_t gave_up, wrong;
} score;

static void
add_run (score *s, solver by, problem p, double epsrel, size_t cap)
{
  attempt a = {
    .solver = by, .problem = &p, .epsrel = epsrel, .limit = LIMIT, .cap = cap
  };
  solve (&a);
  mean_add (&s->points, (double)a.points);
  s->gave_up += !a.success;
  s->wrong += a.success && miss_of (&a) > 1;
}

/* GREEN stands for the family, unless it is NULL.  */
static void
print_row (const char *name, const family *f, const problem *green, size_t dim,
           double epsrel, size_t draws)
{
  printf ("%-19s %3zu %6.0e", name, dim, epsrel);
  for (size_t column = 0; column <= COUNT (PEERS); column++)
    {
      const solver by = column == 0 ? HP : PEERS[column - 1];
      const size_t runs = by == HP ? draws : GSL_MIN (draws, PEER_DRAWS),
                   cap = green != nullptr && (by == HP || by == NESTED_QAG)
                             ? MOST_FOR_GREEN
                             : MOST_POINTS;
      score s = { 0 };
      for (size_t i = 0; i < runs; i++)
        add_run (&s, by,
                 green != nullptr ? *green
                                  : draw_problem (f, dim, FIRST_SEED + i),
                 epsrel, cap);
      if (by == HP)
        printf (" %8.0f %4zu %7zu %5zu", mean_of (s.points), runs, s.gave_up,
                s.wrong);
      else if (s.gave_up == runs)
        printf (" %10s ", "-");
      else
        printf (" %10.0f%c", mean_of (s.points), s.wrong > 0 ? '!' : ' ');
    }
  printf ("\n");
  fflush (stdout);
}

int
main (void)
{
  gsl_set_error_handler_off ();
  printf ("%-19s %3s %6s %8s %4s %7s %5s", "Front", "Dim", "epsrel", "hp",
          "Runs", "Gave up", "False");
  for (size_t i = 0; i < COUNT (PEERS); i++)
    printf (" %10s ", solver_names[PEERS[i]]);
  printf ("\n");
  for (size_t dim = 2; dim <= 4; dim++)
    for (size_t i = 0; i < (dim < 4 ? FRONT_FAMILIES : 2); i++)
      print_row (front_families[i].name, &front_families[i], nullptr, dim,
                 dim == 2 ? 1e-9 : 1e-6,
                 dim > 2 && i >= QUADRIC_FRONTS ? PEER_DRAWS : DRAWS);
  for (size_t i = 0; i < COUNT (diagonal_families); i++)
    print_row (diagonal_families[i].name, &diagonal_families[i], nullptr, 2,
               1e-8, 1);
  for (int row = 1; row <= 5; row++)
    {
      const problem p = row < 5 ? green_problem (2, pow (10, -row))
                                : green_problem (3, 1e-2);
      char name[32];
      snprintf (name, sizeof name, "Green, eta %.0e", p.s);
      print_row (name, nullptr, &p, p.dim, 1e-6, 1);
    }
  return EXIT_SUCCESS;
}
