/* The twelve families in 2 and 3 dimensions, beside every peer.  */

#include "clock.h"
#include "solvers.h"
#include "tests/support/support.h"

enum
{
  DRAWS = 5,
  /* Tuning used the seeds below this.  */
  FIRST_SEED = 1000
};

static constexpr double TIMING_SPAN = 0.005;

typedef struct
{
  geometric_mean points, time;
  size_t runs, wrong, gave_up;
} score;

static void
record (score *s, const attempt *a, double time)
{
  mean_add (&s->points, (double)a->points);
  mean_add (&s->time, time);
  s->runs++;
  s->wrong += a->success && miss_of (a) > 1;
  s->gave_up += !a->success;
}

/* The scores over the rated families, and over those with a point.  */
static score rated[SOLVERS], pointed[SOLVERS], all[SOLVERS];

static void
run_family (size_t index, score scores[])
{
  const family *f = &main_families[index];
  for (size_t run = 0; run < 4 * (size_t)DRAWS; run++)
    {
      problem p = draw_problem (f, 2 + run % 2, FIRST_SEED + run / 4);
      for (solver s = HP; s < (f->has_point ? CROSS : HP_HINTED); s++)
        {
          attempt a = { .solver = s,
                        .problem = &p,
                        .epsrel = run / 2 % 2 == 0 ? 1e-5 : 1e-8 };
          const double time = best_time (solve, &a, TIMING_SPAN);
          record (&scores[s], &a, time);
          record (&all[s], &a, time);
          if (index < RATED_FAMILIES)
            record (&rated[s], &a, time);
          if (f->has_point)
            record (&pointed[s], &a, time);
        }
    }
}

int
main (void)
{
  gsl_set_error_handler_off ();
  printf ("%-13s %-11s %9s %10s %6s %8s\n", "Family", "Solver", "Points",
          "Time (us)", "False", "Gave up");
  for (size_t i = 0; i < MAIN_FAMILIES; i++)
    {
      score scores[SOLVERS] = { 0 };
      run_family (i, scores);
      for (solver s = HP; s < SOLVERS && scores[s].runs > 0; s++)
        printf ("%-13s %-11s %9.0f %10.1f %6zu %8zu\n",
                s == HP ? main_families[i].name : "", solver_names[s],
                mean_of (scores[s].points), 1e6 * mean_of (scores[s].time),
                scores[s].wrong, scores[s].gave_up);
      fflush (stdout);
    }
  printf ("\nGeometric means over the first %d families; counts of %zu runs\n",
          RATED_FAMILIES, all[HP].runs);
  printf ("%-11s %9s %8s %10s %8s %6s %8s\n", "Solver", "Points", "over hp",
          "Time (us)", "over hp", "False", "Gave up");
  for (solver s = HP; s < HP_HINTED; s++)
    printf ("%-11s %9.0f %8.1f %10.1f %8.1f %6zu %8zu\n", solver_names[s],
            mean_of (rated[s].points),
            mean_of (rated[s].points) / mean_of (rated[HP].points),
            1e6 * mean_of (rated[s].time),
            mean_of (rated[s].time) / mean_of (rated[HP].time), all[s].wrong,
            all[s].gave_up);
  printf ("With the point given, on cusp, cone and coulomb: %.0f points, %.1f "
          "times fewer than Cuhre\n",
          mean_of (pointed[HP_HINTED].points),
          mean_of (pointed[CUHRE].points)
              / mean_of (pointed[HP_HINTED].points));
  return EXIT_SUCCESS;
}
