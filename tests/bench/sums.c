/* How often hp, or its rule, is wrong on random sums and products of features.
   No fix has seen the seeds.  Arguments give another first seed and a number
   of runs, and list each run that is not right.  */

#include "tests/support/sums.h"
#include "clock.h"
#include "tests/support/support.h"

enum
{
  FIRST_SEED = 900000000,
  RUNS = 20000,
  /* Runs with fronts are slower.  */
  RUNS_PER_FRONT = 10,
  CAP_WITH_FRONTS = 3000000,
  LIMIT_WITH_FRONTS = 1000
};

typedef struct
{
  size_t runs, gave_up, unbounded, wrong[2], wrong_volumes;
  double worst[2];
  geometric_mean points, rule_size;
} score;

static void
add_run (score *s, const sum_outcome *o)
{
  s->runs++;
  s->gave_up += o->status != GSL_SUCCESS;
  s->unbounded += o->status != GSL_SUCCESS && !o->is_bounded;
  s->wrong_volumes += !o->has_volume;
  if (o->status != GSL_SUCCESS)
    return;
  mean_add (&s->points, (double)o->points);
  mean_add (&s->rule_size, (double)o->rule_size);
  for (size_t i = 0; i < 2; i++)
    {
      s->wrong[i] += o->miss[i] > 1;
      s->worst[i] = fmax (s->worst[i], o->miss[i]);
    }
}

static void
print_score (const char *name, const score *s)
{
  printf ("%-4s %6zu %7zu %9zu %5zu %5.2g %11zu %5.2g %7zu %6.0f %5.0f\n",
          name, s->runs, s->gave_up, s->unbounded, s->wrong[0], s->worst[0],
          s->wrong[1], s->worst[1], s->wrong_volumes, mean_of (s->points),
          mean_of (s->rule_size));
}

static void
list_run (unsigned long seed, const sum_case *c, const sum_outcome *o)
{
  printf ("  seed %lu, %zu-D, %g, layout %d, degree %zu%s: status %d, off by "
          "%.2g and %.2g, %zu points%s%s:",
          seed, c->dim, c->epsrel, (int)c->layout, c->degree,
          c->gives_points ? ", hinted" : "", o->status, o->miss[0], o->miss[1],
          o->points, o->is_bounded ? "" : ", beyond abserr",
          o->has_volume ? "" : ", wrong volume");
  for (size_t set = 1; set < SUM_PRODUCTS; set++)
    {
      if (c->height[set] != 0)
        printf (" + %.1g", c->height[set]);
      for (size_t i = 0; c->height[set] != 0 && i < c->count; i++)
        if (set >> i & 1)
          printf (" %s", feature_names[c->feature[i].kind]);
    }
  printf ("\n");
  fflush (stdout);
}

static void
print_table (sum_case (*draw) (unsigned long), unsigned long first,
             unsigned long runs, bool lists, gsl_adq_workspace *w)
{
  score scores[SUM_TOP_DIM + 1] = { 0 };
  for (unsigned long seed = first; seed < first + runs; seed++)
    {
      sum_case c = draw (seed);
      const sum_outcome o = sum_run (&c, w);
      add_run (&scores[c.dim], &o);
      add_run (&scores[0], &o);
      if (lists && (o.miss[0] > 1 || o.miss[1] > 1 || !o.has_volume))
        list_run (seed, &c, &o);
    }
  printf ("%-4s %6s %7s %9s %5s %5s %11s %5s %7s %6s %5s\n", "Dim", "Runs",
          "Gave up", "Unbounded", "False", "Worst", "False rules", "Worst",
          "Volumes", "Points", "Rule");
  for (size_t dim = 1; dim <= SUM_TOP_DIM; dim++)
    if (scores[dim].runs > 0)
      print_score ((const char[]){ (char)('0' + dim), '\0' }, &scores[dim]);
  print_score ("ALL", &scores[0]);
  fflush (stdout);
}

int
main (int argc, char *argv[])
{
  const unsigned long first
      = argc > 1 ? strtoul (argv[1], nullptr, 10) : FIRST_SEED,
      runs = argc > 2 ? strtoul (argv[2], nullptr, 10) : RUNS;
  gsl_adq_workspace *w = gsl_adq_workspace_alloc (ROOMY_LIMIT);
  gsl_set_error_handler_off ();
  printf ("Worst is the largest true error of a success, over its tolerance.\n"
          "Unbounded runs gave up with an error beyond abserr.\n"
          "Volumes counts the rules that miss theirs.\n"
          "Points and rule sizes are geometric means.\n");
  print_table (sum_draw, first, runs, argc > 1, w);
  printf ("\nWith fronts, and limits of %d cells and %d points\n",
          LIMIT_WITH_FRONTS, CAP_WITH_FRONTS);
  gsl_adq_set_max_evals (w, CAP_WITH_FRONTS);
  w->limit = LIMIT_WITH_FRONTS;
  print_table (sum_draw_with_fronts, first, runs / RUNS_PER_FRONT, argc > 1,
               w);
  gsl_adq_workspace_free (w);
  return EXIT_SUCCESS;
}
