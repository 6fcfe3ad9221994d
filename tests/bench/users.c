/* Integrands as users write them: hp, hp without shortcuts, and hcubature.

   Usage: users [FIRST_SEED [RUNS [KIND]]]
   USERS_PEERS=0 runs only hp, and USERS_VERBOSE=1 prints each run.  */

#include "tests/support/users.h"
#include "clock.h"
#include "tests/support/support.h"
#include <cubature.h>
#include <gsl_adq/gsl_adq.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum
{
  /* Tuning used the seeds below this.  */
  FIRST_SEED = 700000000,
  RUNS = 1200,
  LIMIT = 1000,
  MOST_SAMPLES = 2000000,
  REPEATS = 3
};

/* Runs under SHORT_RUN are repeated, in bursts long enough for the clock.  */
static constexpr double SHORT_RUN = 5e-3;
static constexpr double BURST = 2e-4;

typedef enum
{
  DEFAULT,
  NO_SHORTCUTS,
  HCUBATURE,
  SOLVERS
} solver;

static const char *const solver_names[SOLVERS] = { "hp", "plain", "hcub" };

typedef struct
{
  const user_problem *problem;
  int status;
  size_t samples;
  double seconds, end;
  double miss; /* The worst true error over its tolerance. */
  bool misses_volume, exceeds_abserr;
} outcome;

static double
cpu_seconds (void)
{
  return (double)clock () / CLOCKS_PER_SEC;
}

static bool
is_right (const outcome *o)
{
  return o->status == GSL_SUCCESS && o->miss <= 1;
}

static void
check_promises (outcome *o, const gsl_adq_workspace *w, const double result[],
                const double abserr[])
{
  const user_problem *p = o->problem;
  double volume = 1;
  for (size_t k = 0; k < p->dim; k++)
    volume *= p->upper[k] - p->lower[k];
  o->misses_volume = isfinite (volume)
                     && !(fabs (covered_volume (w) / volume - 1)
                          <= GSL_MIN (p->epsrel, 1e-6));
  for (size_t j = 0; j < p->nf; j++)
    o->exceeds_abserr |= !(abserr[j] == INFINITY
                           || fabs (result[j] - p->exact[j]) <= abserr[j]);
}

/* A CHECKED run notes when it ended, and then builds its rule.  */
static void
solve_with_adq (outcome *o, solver by, bool checked, double result[])
{
  const user_problem *p = o->problem;
  const gsl_adq_batch_function f = { user_batch, p->dim, p->nf, (void *)p };
  gsl_adq_workspace *w = gsl_adq_workspace_alloc (LIMIT);
  gsl_adq_domain *D = gsl_adq_domain_alloc (p->dim);
  if (w == nullptr || D == nullptr)
    abort ();
  gsl_adq_domain_add_box (D, p->lower, p->upper);
  gsl_adq_set_max_evals (w, MOST_SAMPLES);
  if (by == NO_SHORTCUTS)
    gsl_adq_set_shortcuts (w, 0);
  double abserr[USER_MAX_FUNCTIONS];
  o->status = gsl_adq_run_batch (&f, D, 0, p->epsrel, w, result, abserr);
  o->samples = w->neval;
  if (checked)
    {
      o->end = cpu_seconds ();
      check_promises (o, w, result, abserr);
    }
  gsl_adq_domain_free (D);
  gsl_adq_workspace_free (w);
}

/* The limits of T, for the maps of map_point.  */
static void
mapped_limits (const user_problem *p, double lo[], double hi[])
{
  for (size_t k = 0; k < p->dim; k++)
    {
      const bool finite = isfinite (p->upper[k]);
      lo[k] = finite ? p->lower[k] : isfinite (p->lower[k]) ? 0 : -1;
      hi[k] = finite ? p->upper[k] : 1;
    }
}

/* The maps that hcubature's manual advises.  Returns the Jacobian.  */
static double
map_point (const user_problem *p, const double t[], double x[])
{
  double jacobian = 1;
  for (size_t k = 0; k < p->dim; k++)
    if (isfinite (p->upper[k]))
      x[k] = t[k];
    else if (isfinite (p->lower[k]))
      {
        const double stretch = 1 / (1 - t[k]);
        x[k] = p->lower[k] + t[k] * stretch;
        jacobian *= stretch * stretch;
      }
    else
      {
        const double stretch = 1 / (1 - t[k] * t[k]);
        x[k] = t[k] * stretch;
        jacobian *= (1 + t[k] * t[k]) * stretch * stretch;
      }
  return jacobian;
}

static int
cubature_batch (unsigned dim, size_t n, const double *t, void *params,
                unsigned nf, double *values)
{
  outcome *o = params;
  double x[USER_MAX_DIM];
  o->samples += n;
  for (size_t i = 0; i < n; i++)
    {
      const double jacobian = map_point (o->problem, t + i * dim, x);
      user_problem_values (o->problem, x, values + i * nf);
      for (size_t j = 0; j < nf; j++)
        values[i * nf + j] *= jacobian;
    }
  return 0;
}

/* It returns 0 on a spent budget, so its own estimate decides.  */
static void
solve_with_hcubature (outcome *o, double result[])
{
  const user_problem *p = o->problem;
  double lo[USER_MAX_DIM], hi[USER_MAX_DIM], error[USER_MAX_FUNCTIONS];
  mapped_limits (p, lo, hi);
  o->samples = 0;
  o->status = hcubature_v ((unsigned)p->nf, cubature_batch, o,
                           (unsigned)p->dim, lo, hi, MOST_SAMPLES, 0,
                           p->epsrel, ERROR_INDIVIDUAL, result, error)
                      == 0
                  ? GSL_SUCCESS
                  : GSL_FAILURE;
  for (size_t j = 0; j < p->nf && o->status == GSL_SUCCESS; j++)
    if (!(error[j] <= p->epsrel * fabs (result[j])))
      o->status = GSL_EMAXITER;
}

static void
solve (outcome *o, solver by, bool checked, double result[])
{
  if (by == HCUBATURE)
    solve_with_hcubature (o, result);
  else
    solve_with_adq (o, by, checked, result);
}

static double
best_of_bursts (const user_problem *p, solver by)
{
  outcome o = { .problem = p };
  double result[USER_MAX_FUNCTIONS], best = INFINITY;
  for (size_t burst = 1, repeats = 0; repeats < REPEATS;)
    {
      const double before = cpu_seconds ();
      for (size_t i = 0; i < burst; i++)
        solve (&o, by, false, result);
      const double taken = cpu_seconds () - before;
      if (taken < BURST)
        burst *= 4;
      else
        {
          best = fmin (best, taken / (double)burst);
          repeats++;
        }
    }
  return best;
}

static outcome
measure (const user_problem *p, solver by)
{
  double result[USER_MAX_FUNCTIONS] = { 0 };
  const double start = cpu_seconds ();
  outcome o = { .problem = p };
  solve (&o, by, true, result);
  if (by == HCUBATURE)
    o.end = cpu_seconds ();
  o.seconds = o.end - start;
  for (size_t j = 0; j < p->nf; j++)
    {
      const double miss = fabs (result[j] / p->exact[j] - 1) / p->epsrel;
      o.miss = fmax (o.miss, isnan (miss) ? INFINITY : miss);
    }
  if (o.seconds < SHORT_RUN)
    o.seconds = best_of_bursts (p, by);
  return o;
}

static double
seconds_one_by_one (const user_problem *p)
{
  double sum = 0;
  for (size_t j = 0; j < p->nf; j++)
    {
      user_problem *member = user_problem_member (p, j);
      sum += measure (member, DEFAULT).seconds;
      free (member);
    }
  return sum;
}

/* The means are of ratios to hcubature, over the runs that it gets right.  */
typedef struct
{
  size_t runs, right[SOLVERS], wrong[SOLVERS];
  geometric_mean samples[HCUBATURE], seconds[HCUBATURE];
} score;

typedef struct
{
  size_t hits, runs;
} fraction;

typedef struct
{
  double value;
  unsigned long seed;
  const char *kind;
} record;

typedef struct
{
  size_t solvers; /* How many are run, from the first.  */
  score kinds[USER_KINDS], all;
  fraction far_behind, keeps_up, bounded, wrong_volumes;
  record wrong, behind, set;
} tally;

static void
add_to_score (score *s, const outcome o[], size_t solvers)
{
  s->runs++;
  for (size_t by = 0; by < solvers; by++)
    {
      s->right[by] += is_right (&o[by]);
      s->wrong[by] += o[by].status == GSL_SUCCESS && !is_right (&o[by]);
    }
  if (solvers < SOLVERS || !is_right (&o[HCUBATURE]))
    return;
  for (size_t by = 0; by < HCUBATURE; by++)
    {
      mean_add (&s->samples[by],
                (double)o[by].samples / (double)o[HCUBATURE].samples);
      mean_add (&s->seconds[by], o[by].seconds / o[HCUBATURE].seconds);
    }
}

static void
count (fraction *f, bool hit)
{
  f->hits += hit;
  f->runs++;
}

static void
keep_worst (record *r, double value, unsigned long seed, const char *kind)
{
  if (r->kind == nullptr || !(value <= r->value))
    *r = (record){ value, seed, kind };
}

static void
print_run (unsigned long seed, const user_problem *p, const outcome o[],
           size_t solvers)
{
  printf ("%9lu %-15s %zu %2zu %.0e", seed, p->name, p->dim, p->nf, p->epsrel);
  for (size_t by = 0; by < solvers; by++)
    printf ("  %2d %7zu %9.3g %8.2g", o[by].status, o[by].samples,
            o[by].seconds, o[by].miss);
  printf ("%s%s\n", o->misses_volume ? " volume" : "",
          o->exceeds_abserr ? " abserr" : "");
  fflush (stdout);
}

static void
add_run (tally *t, unsigned long seed, size_t kind, bool verbose)
{
  user_problem *p = user_problem_make (seed, kind);
  outcome o[SOLVERS] = { { 0 } };
  for (size_t by = 0; by < t->solvers; by++)
    o[by] = measure (p, (solver)by);
  if (verbose)
    print_run (seed, p, o, t->solvers);
  add_to_score (&t->kinds[kind], o, t->solvers);
  add_to_score (&t->all, o, t->solvers);

  const outcome *hp = &o[DEFAULT], *plain = &o[NO_SHORTCUTS];
  count (&t->wrong_volumes, hp->misses_volume);
  if (hp->status == GSL_SUCCESS)
    keep_worst (&t->wrong, hp->miss, seed, p->name);
  else
    count (&t->bounded, !hp->exceeds_abserr);
  if (t->solvers == SOLVERS && is_right (&o[HCUBATURE]))
    {
      const double lag = hp->seconds / (10 * o[HCUBATURE].seconds + 5e-3);
      count (&t->far_behind, hp->status != GSL_SUCCESS || !(lag <= 1));
      keep_worst (&t->behind, lag, seed, p->name);
    }
  if (t->solvers == SOLVERS && plain->status == GSL_SUCCESS)
    count (&t->keeps_up, hp->status == GSL_SUCCESS
                             && hp->samples <= 3 * plain->samples
                             && hp->seconds <= 5 * plain->seconds + 2e-3);
  if (p->nf > 1)
    keep_worst (&t->set, hp->seconds / seconds_one_by_one (p), seed, p->name);
  free (p);
}

static void
print_means (const geometric_mean means[])
{
  for (size_t by = 0; by < HCUBATURE; by++)
    if (means[by].count == 0)
      printf (" %6s", "-");
    else
      printf (" %6.2f", mean_of (means[by]));
}

static void
print_score (const char *name, const score *s, size_t solvers)
{
  printf ("%-15s %5zu", name, s->runs);
  for (size_t by = 0; by < solvers; by++)
    printf (" %6zu", s->right[by]);
  for (size_t by = 0; by < solvers; by++)
    printf (" %6zu", s->wrong[by]);
  if (solvers == SOLVERS)
    {
      print_means (s->samples);
      print_means (s->seconds);
    }
  printf ("\n");
}

static void
print_table (const tally *t)
{
  const bool peers = t->solvers == SOLVERS;
  const int width = 7 * (int)t->solvers;
  printf ("%21s%*s%*s", "", width, "Right", width, "Wrong");
  if (peers)
    printf ("%14s%14s", "Samples/hcub", "Time/hcub");
  printf ("\n%-15s %5s", "Kind", "Runs");
  for (size_t i = 0; i < 2 * t->solvers; i++)
    printf (" %6s", solver_names[i % t->solvers]);
  for (size_t i = 0; peers && i < 2 * (size_t)HCUBATURE; i++)
    printf (" %6s", solver_names[i % HCUBATURE]);
  printf ("\n");
  for (size_t kind = 0; kind < USER_KINDS; kind++)
    if (t->kinds[kind].runs > 0)
      print_score (user_kind_name (kind), &t->kinds[kind], t->solvers);
  print_score ("All", &t->all, t->solvers);
  if (peers)
    printf ("\nPlain is hp without shortcuts.  Ratios are geometric means "
            "where hcubature is right.\n");
}

static void
print_fraction (const char *what, fraction f)
{
  if (f.runs > 0)
    printf ("  %s: %zu of %zu, %.1f%%\n", what, f.hits, f.runs,
            100 * (double)f.hits / (double)f.runs);
}

static void
print_record (const char *what, record r)
{
  if (r.kind != nullptr)
    printf ("  %s: %.3g (%s, seed %lu)\n", what, r.value, r.kind, r.seed);
}

static void
print_summary (const tally *t)
{
  printf ("\nOf %zu runs\n", t->all.runs);
  for (size_t by = 0; by < SOLVERS && by < t->solvers; by++)
    printf ("  %s: %zu right, %zu wrong successes\n", solver_names[by],
            t->all.right[by], t->all.wrong[by]);
  print_record ("hp's worst success, in tolerances", t->wrong);
  print_fraction ("its abserr holds when it gives up", t->bounded);
  print_fraction ("its rule misses the volume", t->wrong_volumes);
  if (t->far_behind.runs > 0)
    printf ("Where hcubature is right\n  hp's time over its time: %.2f\n",
            mean_of (t->all.seconds[DEFAULT]));
  print_fraction ("hp gives up, or takes over 10 times as long plus 5 ms",
                  t->far_behind);
  print_record ("worst ratio to that bound", t->behind);
  if (t->keeps_up.runs > 0)
    printf ("Where hp succeeds without shortcuts\n");
  print_fraction ("it does with them, in 3 times the samples and 5 times the "
                  "time plus 2 ms",
                  t->keeps_up);
  if (t->set.kind != nullptr)
    printf ("Sets\n");
  print_record ("worst time over their members' one by one", t->set);
}

static bool
read_number (const char *text, unsigned long *number)
{
  char *end;
  *number = strtoul (text, &end, 10);
  return *text >= '0' && *text <= '9' && *end == '\0';
}

static bool
is_set_to (const char *name, const char *value)
{
  const char *text = getenv (name);
  return text != nullptr && strcmp (text, value) == 0;
}

static int
usage (void)
{
  fprintf (stderr, "Usage: users [FIRST_SEED [RUNS [KIND]]]\nKinds:");
  for (size_t kind = 0; kind < USER_KINDS; kind++)
    fprintf (stderr, " %s", user_kind_name (kind));
  fprintf (stderr, "\n");
  return EXIT_FAILURE;
}

int
main (int argc, char *argv[])
{
  unsigned long first = FIRST_SEED, runs = RUNS;
  const size_t named = argc > 3 ? user_kind_named (argv[3]) : 0;
  if (argc > 4 || (argc > 1 && !read_number (argv[1], &first))
      || (argc > 2 && !read_number (argv[2], &runs)) || named == USER_KINDS)
    return usage ();
  gsl_set_error_handler_off ();
  const bool verbose = is_set_to ("USERS_VERBOSE", "1");
  tally t = { .solvers = is_set_to ("USERS_PEERS", "0") ? 1 : SOLVERS };
  for (unsigned long seed = first; seed - first < runs; seed++)
    add_run (&t, seed, argc > 3 ? named : seed % USER_KINDS, verbose);
  print_table (&t);
  print_summary (&t);
  return EXIT_SUCCESS;
}
