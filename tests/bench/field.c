/* The stand-ins, and gsl_adq_run, beside GSL on the integrands of real
   programs. The seeds were not used in tuning.  An argument gives another
   first seed, and lists each run that is not right.  */

#include "tests/support/field.h"
#include "clock.h"
#include "tests/support/support.h"

enum
{
  FIRST_SEED = 5200000,
  RUNS = 5 * FIELD_CYCLE,
  TIMED_CALLS = 2000
};

typedef struct
{
  size_t gsl_right, failed, wrong; /* where GSL is right */
  geometric_mean calls;            /* over GSL's, there */
  size_t gsl_not, gsl_wrong, right, still_wrong;
} score;

static void
add_run (score *s, field_outcome gsl, field_outcome ours)
{
  const bool wrong = ours.status == GSL_SUCCESS && !field_is_right (ours);
  if (field_is_right (gsl))
    {
      s->gsl_right++;
      s->failed += ours.status != GSL_SUCCESS;
      s->wrong += wrong;
      mean_add (&s->calls, (double)ours.calls / (double)gsl.calls);
      return;
    }
  s->gsl_not++;
  s->gsl_wrong += gsl.status == GSL_SUCCESS;
  s->right += field_is_right (ours);
  s->still_wrong += wrong;
}

static void
print_score (const char *name, const score *s)
{
  printf ("%-18s %6zu %6zu %5zu %6.2f %9zu %6zu %6zu %5zu\n", name,
          s->gsl_right, s->failed, s->wrong, mean_of (s->calls), s->gsl_not,
          s->gsl_wrong, s->right, s->still_wrong);
  fflush (stdout);
}

static void
compare (library by, unsigned long first_seed, bool lists)
{
  score total = { 0 };
  size_t left_out = 0;
  printf ("%-18s %-27s  %s\n", by == BY_HP ? "gsl_adq_run" : "The stand-ins",
          " Where GSL is right, we", "Where it is not, we");
  printf ("%-18s %6s %6s %5s %6s %9s %6s %6s %5s\n", "Family", "Runs", "Fail",
          "Wrong", "Calls", "Runs", "Silent", "Right", "Wrong");
  for (size_t i = 0; i < field_family_count; i++)
    {
      score own = { 0 };
      for (unsigned long seed = first_seed; seed < first_seed + RUNS; seed++)
        {
          field_case c = field_draw (&field_families[i], seed);
          const field_outcome gsl = field_run (&c, BY_GSL),
                              ours = field_run (&c, by);
          left_out += gsl.aborts;
          if (!gsl.aborts)
            {
              add_run (&own, gsl, ours);
              add_run (&total, gsl, ours);
            }
          if (lists && !gsl.aborts && !field_is_right (ours))
            printf (
                "  seed %lu, %s %d, %g: status %d, off by %.2g, %zu calls; "
                "GSL %d, %.2g, %zu\n",
                seed, routine_names[c.call.routine], c.call.key, c.call.epsrel,
                ours.status, ours.miss, ours.calls, gsl.status, gsl.miss,
                gsl.calls);
          field_release (&c);
        }
      print_score (field_families[i].name, &own);
    }
  print_score ("ALL", &total);
  printf ("Left out, as gsl_sf_exp aborts on GSL's own samples: %zu\n\n",
          left_out);
}

static double
nothing (double x, void *params)
{
  (void)x;
  ++*(size_t *)params;
  return 0;
}

static size_t
most_calls_on_zero (library by)
{
  size_t most = 0;
  for (routine r = QAG; r <= CQUAD; r++)
    for (int key = GSL_INTEG_GAUSS15; key <= GSL_INTEG_GAUSS61; key++)
      {
        size_t calls = 0;
        double result, abserr;
        integrate_by (by, &(interval_call){ r, key, 0, 20, 0, 1e-3, 1000 },
                      (gsl_function){ nothing, &calls }, &result, &abserr);
        most = calls > most ? calls : most;
      }
  return most;
}

static double
exponential (double x, void *params)
{
  (void)params;
  return exp (x);
}

static double
rational (double x, void *params)
{
  (void)params;
  return 1 / (1 + x);
}

typedef struct
{
  library by;
  gsl_function f;
  gsl_integration_workspace *w;
} timing;

static void
integrate_often (void *context)
{
  const timing *t = context;
  double result, abserr;
  for (int i = 0; i < TIMED_CALLS; i++)
    (t->by == BY_GSL ? gsl_integration_qags : gsl_adq_qags) (
        &t->f, 0, 1, 0, 1e-8, 1000, t->w, &result, &abserr);
}

static void
time_qags (const char *name, double (*f) (double, void *))
{
  timing t
      = { BY_GSL, { f, nullptr }, gsl_integration_workspace_alloc (1000) };
  double best[] = { INFINITY, INFINITY };
  for (int round = 0; round < 10; round++)
    for (t.by = BY_GSL; t.by <= BY_STAND_IN; t.by++)
      best[t.by] = fmin (best[t.by], best_time (integrate_often, &t, 0.03));
  printf ("qags on %s at 1e-8: %.0f ns, and GSL's %.0f; %.2f times\n", name,
          1e9 * best[BY_STAND_IN] / TIMED_CALLS,
          1e9 * best[BY_GSL] / TIMED_CALLS, best[BY_STAND_IN] / best[BY_GSL]);
  gsl_integration_workspace_free (t.w);
}

int
main (int argc, char *argv[])
{
  const unsigned long seed
      = argc > 1 ? strtoul (argv[1], nullptr, 10) : FIRST_SEED;
  compare (BY_STAND_IN, seed, argc > 1);
  printf (
      "Most calls on zero at 1e-3: %zu by a stand-in, %zu by gsl_adq_run\n",
      most_calls_on_zero (BY_STAND_IN), most_calls_on_zero (BY_HP));
  time_qags ("exp (x)", exponential);
  time_qags ("1 / (1 + x)", rational);
  printf ("\n");
  compare (BY_HP, seed, argc > 1);
  return EXIT_SUCCESS;
}
