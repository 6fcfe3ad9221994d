/* hp's own time, which is a run's less its integrand's: for each sample,
   between two reports of progress, and as a mesh with a front grows.

   Usage: overhead [FIRST_SEED]  */

#include "clock.h"
#include "tests/support/families.h"
#include "tests/support/sums.h"
#include "tests/support/support.h"
#include "tests/support/users.h"

enum
{
  /* Tuning used the seeds below this.  */
  FIRST_SEED = 700000000,
  USER_RUNS = 1200,
  SUM_RUNS = 800,
  FRONT_DRAWS = 10,
  LIMIT = 1000,
  MOST_SAMPLES = 2000000
};

typedef struct
{
  gsl_adq_batch_function f;
  /* Seconds: in the integrand; and hp's own, at the last report.  */
  double outside, reported, longest_gap;
} watch;

typedef struct
{
  size_t runs, within;
  double worst, longest_gap;
  unsigned long worst_seed, gap_seed;
} score;

static int
timed_batch (const gsl_adq_batch *in, double values[], void *params)
{
  watch *t = params;
  const double start = seconds_now ();
  const int status = t->f.f (in, values, t->f.params);
  t->outside += seconds_now () - start;
  return status;
}

static int
note_report (const gsl_adq_progress *progress, void *params)
{
  watch *t = params;
  const double own = seconds_now () - t->outside;
  (void)progress;
  t->longest_gap = fmax (t->longest_gap, own - t->reported);
  t->reported = own;
  return 0;
}

/* Frees D.  */
static void
add_run (score *s, unsigned long seed, gsl_adq_batch_function f,
         gsl_adq_domain *D, double epsrel, size_t degree)
{
  gsl_adq_workspace *w = gsl_adq_workspace_alloc (LIMIT);
  double y[USER_MAX_FUNCTIONS];
  const double start = seconds_now ();
  watch t = { .f = f, .reported = start };
  gsl_adq_set_max_evals (w, MOST_SAMPLES);
  gsl_adq_set_degree (w, degree);
  gsl_adq_set_progress (w, note_report, &t);
  gsl_adq_run_batch (&(gsl_adq_batch_function){ timed_batch, f.dim, f.nf, &t },
                     D, 0, epsrel, w, y, nullptr);
  note_report (nullptr, &t);
  const double ratio
      = (t.reported - start) / (2e-6 * (double)w->neval + 20e-3);
  s->runs++;
  s->within += ratio < 1;
  s->worst_seed = ratio > s->worst ? seed : s->worst_seed;
  s->worst = worse (s->worst, ratio);
  s->gap_seed = t.longest_gap > s->longest_gap ? seed : s->gap_seed;
  s->longest_gap = worse (s->longest_gap, t.longest_gap);
  gsl_adq_workspace_free (w);
  gsl_adq_domain_free (D);
}

static void
print_score (const char *name, const score *s)
{
  printf ("%-16s %5zu %7zu %6.2f %10lu %8.3f %10lu\n", name, s->runs,
          s->within, s->worst, s->worst_seed, s->longest_gap, s->gap_seed);
  fflush (stdout);
}

static void
time_users (unsigned long first)
{
  score s = { 0 };
  for (unsigned long seed = first; seed < first + USER_RUNS; seed++)
    {
      user_problem *p = user_problem_make (seed, seed % USER_KINDS);
      gsl_adq_domain *D = gsl_adq_domain_alloc (p->dim);
      gsl_adq_domain_add_box (D, p->lower, p->upper);
      add_run (&s, seed,
               (gsl_adq_batch_function){ user_batch, p->dim, p->nf, p }, D,
               p->epsrel, 0);
      free (p);
    }
  print_score ("users", &s);
}

static void
time_sums (unsigned long first)
{
  score s = { 0 };
  for (unsigned long seed = first; seed < first + SUM_RUNS; seed++)
    {
      sum_case c = sum_draw_with_fronts (seed);
      add_run (&s, seed, (gsl_adq_batch_function){ sum_batch, c.dim, 1, &c },
               sum_domain (&c), c.epsrel, c.degree);
    }
  print_score ("sums with fronts", &s);
}

static void
time_fronts (unsigned long first)
{
  score s = { 0 };
  unsigned long seed = first;
  for (size_t dim = 2; dim <= 4; dim++)
    for (size_t i = 0; i < (dim < 4 ? FRONT_FAMILIES : 2); i++)
      for (size_t draw = 0; draw < FRONT_DRAWS; draw++, seed++)
        {
          problem p = draw_problem (&front_families[i], dim, seed);
          add_run (&s, seed,
                   (gsl_adq_batch_function){ problem_batch, dim, 1, &p },
                   problem_domain (&p, false), dim == 2 ? 1e-9 : 1e-6, 0);
        }
  print_score ("fronts", &s);
}

static int
disc (const gsl_adq_batch *in, double values[], void *params)
{
  (void)params;
  for (size_t i = 0; i < in->n; i++)
    values[i] = gsl_pow_2 (in->x[i] - 0.5) + gsl_pow_2 (in->x[in->n + i] - 0.5)
                < 0.16;
  return 0;
}

static void
time_mesh (size_t cuts)
{
  gsl_adq_domain *D = cube_mesh (2, cuts);
  gsl_adq_workspace *w = gsl_adq_workspace_alloc (LIMIT);
  const double elements = (double)(cuts * cuts), start = seconds_now ();
  watch t = { .f = { disc, 2, 1, nullptr }, .reported = start };
  double y;
  gsl_adq_set_progress (w, note_report, &t);
  const int status
      = gsl_adq_run_batch (&(gsl_adq_batch_function){ timed_batch, 2, 1, &t },
                           D, 0, 1e-6, w, &y, nullptr);
  note_report (nullptr, &t);
  printf ("%8.0f %9.2f %8.0f %8.3f %8.1e %s\n", elements,
          1e6 * (t.reported - start) / elements, (double)w->neval / elements,
          t.longest_gap, fabs (y / (0.16 * M_PI) - 1), gsl_strerror (status));
  gsl_adq_workspace_free (w);
  gsl_adq_domain_free (D);
}

int
main (int argc, char *argv[])
{
  const unsigned long first
      = argc > 1 ? strtoul (argv[1], nullptr, 10) : FIRST_SEED;
  gsl_set_error_handler_off ();
  printf ("The bound is 2 us a sample plus 20 ms.  Gaps are in seconds.\n");
  printf ("%-16s %5s %7s %6s %10s %8s %10s\n", "Part", "Runs", "Within",
          "Worst", "Seed", "Gap", "Seed");
  time_users (first);
  time_sums (first);
  time_fronts (first);
  printf ("\nA disc on a mesh, at epsrel 1e-6.  Time and samples are for each "
          "element.\n%8s %9s %8s %8s %8s\n",
          "Elements", "Time, us", "Samples", "Gap", "Error");
  time_mesh (100);
  time_mesh (316);
  time_mesh (1000);
  return EXIT_SUCCESS;
}
