/* hp on enriched finite elements whose radial functions come from tables,
   beside a ladder of Gauss orders and octree.  Arguments name the cases to
   run.  ENRICHED_QUICK=1 leaves out octree and the true errors.  */

#include "tests/support/enriched.h"
#include "clock.h"
#include "tests/support/support.h"
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

typedef struct
{
  enriched_setup setup;
  double epsabs;
} scenario;

/* The second nucleus is at a vertex for 4 and 8 cuts, and otherwise inside an
   element.  Each tolerance has each mesh once, after the first five.  In case
   5 the ripple at the nuclei passes the tolerance, and the ladder takes 245
   million samples.  */
static const scenario SCENARIOS[] = {
  { { 4, 3, TABLE_EQUAL, 200 }, 1e-4 },
  { { 4, 3, TABLE_EQUAL, 200 }, 1e-5 },
  { { 4, 3, TABLE_EQUAL, 200 }, 1e-6 },
  { { 4, 3, TABLE_EQUAL, 200 }, 1e-7 },
  { { 4, 3, TABLE_EQUAL, 200 }, 1e-8 },
  { { 4, 6, TABLE_EXPONENTIAL, 100 }, 1e-4 },
  { { 5, 4, TABLE_EQUAL, 100 }, 1e-4 },
  { { 6, 5, TABLE_NONE, 0 }, 1e-4 },
  { { 7, 3, TABLE_EXPONENTIAL, 500 }, 1e-4 },
  { { 8, 4, TABLE_EQUAL, 2000 }, 1e-4 },
  { { 4, 5, TABLE_EQUAL, 1000 }, 1e-5 },
  { { 5, 3, TABLE_EXPONENTIAL, 100 }, 1e-5 },
  { { 6, 6, TABLE_EQUAL, 100 }, 1e-5 },
  { { 7, 4, TABLE_NONE, 0 }, 1e-5 },
  { { 8, 5, TABLE_EXPONENTIAL, 2000 }, 1e-5 },
  { { 4, 4, TABLE_EXPONENTIAL, 200 }, 1e-6 },
  { { 5, 6, TABLE_NONE, 0 }, 1e-6 },
  { { 6, 3, TABLE_EXPONENTIAL, 1000 }, 1e-6 },
  { { 7, 5, TABLE_EQUAL, 500 }, 1e-6 },
  { { 8, 6, TABLE_EQUAL, 100 }, 1e-6 },
  { { 4, 6, TABLE_EQUAL, 500 }, 1e-7 },
  { { 5, 5, TABLE_EXPONENTIAL, 500 }, 1e-7 },
  { { 6, 4, TABLE_EQUAL, 200 }, 1e-7 },
  { { 7, 6, TABLE_EXPONENTIAL, 200 }, 1e-7 },
  { { 8, 3, TABLE_NONE, 0 }, 1e-7 },
  { { 4, 5, TABLE_NONE, 0 }, 1e-8 },
  { { 5, 4, TABLE_EQUAL, 2000 }, 1e-8 },
  { { 6, 5, TABLE_EXPONENTIAL, 2000 }, 1e-8 },
  { { 7, 6, TABLE_EQUAL, 1000 }, 1e-8 },
  { { 8, 4, TABLE_EXPONENTIAL, 1000 }, 1e-8 },
};

enum
{
  CASES = sizeof SCENARIOS / sizeof *SCENARIOS,
  /* Octree gives up past this, which keeps its search to seconds.  */
  OCTREE_SAMPLES = 3000000
};

/* A run is repeated for its best time until this many seconds have gone.  */
static constexpr double SPAN = 0.3;

typedef struct
{
  int status;
  size_t samples, rule_size;
  double time, error; /* the true error over the tolerance */
} outcome;

static double
cpu_seconds (void)
{
  return (double)clock () / CLOCKS_PER_SEC;
}

/* The true error of the last run's rule; NaN with no REFERENCE.  */
static double
judge_rule (const enriched *p, const gsl_adq_workspace *w,
            const double reference[], size_t *size)
{
  gsl_adq_rule *r = gsl_adq_rule_alloc (w);
  const double error = reference ? enriched_rule_error (p, r, reference) : NAN;
  *size = gsl_adq_rule_size (r);
  gsl_adq_rule_free (r);
  return error;
}

static outcome
run_hp (const enriched *p, double epsabs, const double reference[])
{
  gsl_adq_workspace *w = enriched_workspace (p, gsl_adq_hp);
  outcome o = { .time = INFINITY };
  const double first = cpu_seconds ();
  do
    {
      double y[ENRICHED_FUNCTIONS];
      const double start = cpu_seconds ();
      o.status
          = gsl_adq_run_batch (&p->f, p->domain, epsabs, 0, w, y, nullptr);
      o.time = fmin (o.time, cpu_seconds () - start);
    }
  while (cpu_seconds () - first < SPAN);
  o.samples = w->neval;
  o.error = judge_rule (p, w, reference, &o.rule_size) / epsabs;
  gsl_adq_workspace_free (w);
  return o;
}

static outcome
run_ladder (const enriched *p, double epsabs, const double reference[])
{
  enriched_moments m = { 0 };
  double time = INFINITY;
  const double first = cpu_seconds ();
  do
    {
      free (m.moments);
      const double start = cpu_seconds ();
      m = enriched_ladder (p, epsabs);
      time = fmin (time, cpu_seconds () - start);
    }
  while (cpu_seconds () - first < SPAN);
  const double error
      = reference ? enriched_difference (p, m.moments, reference) : NAN;
  free (m.moments);
  return (outcome){ m.converged ? GSL_SUCCESS : GSL_EMAXITER, m.samples,
                    m.rule_size, time, error / epsabs };
}

/* The samples of octree at the loosest of the tolerances 10^(k/2) EPSABS, from
   k = 4 down, whose rule truly meets EPSABS; 0 if none is found.  */
static size_t
tuned_octree (const enriched *p, double epsabs, const double reference[])
{
  gsl_adq_workspace *w = enriched_workspace (p, gsl_adq_octree);
  gsl_adq_set_max_evals (w, OCTREE_SAMPLES);
  size_t samples = 0, tried = 0, size;
  for (int k = 4; k >= -12 && samples == 0; k--)
    {
      double y[ENRICHED_FUNCTIONS];
      if (gsl_adq_run_batch (&p->f, p->domain, epsabs * pow (10, k / 2.0), 0,
                             w, y, nullptr))
        break;
      if (w->neval != tried && judge_rule (p, w, reference, &size) <= epsabs)
        samples = w->neval;
      tried = w->neval;
    }
  gsl_adq_workspace_free (w);
  return samples;
}

static bool
same_setup (const enriched_setup *a, const enriched_setup *b)
{
  return a->cuts == b->cuts && a->degree == b->degree && a->table == b->table
         && a->intervals == b->intervals;
}

/* One reference serves all the chosen cases of a setup.  */
static double
tightest (const enriched_setup *setup, const bool chosen[CASES])
{
  double epsabs = INFINITY;
  for (size_t i = 0; i < CASES; i++)
    if (chosen[i] && same_setup (setup, &SCENARIOS[i].setup))
      epsabs = fmin (epsabs, SCENARIOS[i].epsabs);
  return epsabs;
}

static void
print_ratio (double ratio, bool known)
{
  if (known)
    printf (" %6.3f", ratio);
  else
    printf (" %6s", "-");
}

static void
print_outcome (const outcome *o, bool judged)
{
  printf (" | %6d %9zu %7.3f %8zu", o->status, o->samples, o->time,
          o->rule_size);
  print_ratio (o->error, judged);
}

/* Of hp to the ladder.  */
typedef struct
{
  size_t worst_case;
  double worst;
  geometric_mean mean;
} ratios;

static void
add_ratio (ratios *r, size_t i, double ratio)
{
  if (!isnan (r->worst) && !(ratio <= r->worst))
    {
      r->worst = ratio;
      r->worst_case = i + 1;
    }
  mean_add (&r->mean, ratio);
}

static void
print_ratios (const char *what, const ratios *r)
{
  printf ("hp's %s over the ladder's: worst %.2f (case %zu), geometric mean "
          "%.2f\n",
          what, r->worst, r->worst_case, mean_of (r->mean));
}

typedef struct
{
  size_t failures[2], misses[2]; /* of hp, and of the ladder */
  double reference_gap;          /* the worst, over the tolerance */
  ratios samples, times;
} summary;

/* Moments for the caller to free, checked against a second reference.  */
static double *
checked_reference (const enriched *p, double epsabs, summary *s)
{
  double *first = enriched_reference (p, epsabs, REFERENCE_FIRST).moments;
  double *second = enriched_reference (p, epsabs, REFERENCE_SECOND).moments;
  s->reference_gap = worse (s->reference_gap,
                            enriched_difference (p, first, second) / epsabs);
  free (second);
  return first;
}

static void
run_case (size_t i, const enriched *p, const double exact[], summary *s)
{
  static const char *const TABLES[] = { "none", "equal", "exp" };
  const double epsabs = SCENARIOS[i].epsabs;
  const outcome o[2]
      = { run_hp (p, epsabs, exact), run_ladder (p, epsabs, exact) };
  const size_t octree = exact ? tuned_octree (p, epsabs, exact) : 0;
  printf ("%4zu %2zu %2zu %-5s %4zu %6.0e", i + 1, p->setup.cuts,
          p->setup.degree, TABLES[p->setup.table], p->setup.intervals, epsabs);
  for (size_t j = 0; j < 2; j++)
    {
      print_outcome (&o[j], exact != nullptr);
      s->failures[j] += o[j].status != GSL_SUCCESS;
      s->misses[j] += exact && !(o[j].error <= 1);
    }
  if (octree > 0)
    printf (" | %8zu\n", octree);
  else
    printf (" | %8s\n", "-");
  fflush (stdout);
  add_ratio (&s->samples, i, (double)o[0].samples / (double)o[1].samples);
  add_ratio (&s->times, i, o[0].time / o[1].time);
}

static void
print_heading (void)
{
  printf ("The cell has m^3 elements, and p is the degree.  Times are in "
          "CPU seconds.\nError is the rule's true error over epsabs.\n");
  printf ("%28s | %-40s | %-40s | %s\n", "", "hp", "Ladder", "Octree");
  printf ("%4s %2s %2s %-10s %6s", "Case", "m", "p", "Table", "epsabs");
  for (int j = 0; j < 2; j++)
    printf (" | %6s %9s %7s %8s %6s", "Status", "Samples", "Time", "Rule",
            "Error");
  printf (" | %8s\n", "Samples");
}

static void
print_summary (const summary *s, bool judged)
{
  printf ("\nFailures: hp %zu, ladder %zu\n", s->failures[0], s->failures[1]);
  if (judged)
    printf ("Rules that miss: hp %zu, ladder %zu\n"
            "Two references agree to %.3f epsabs\n",
            s->misses[0], s->misses[1], s->reference_gap);
  print_ratios ("samples", &s->samples);
  print_ratios ("time", &s->times);
}

static bool
choose (int argc, char *argv[], bool chosen[CASES])
{
  for (size_t i = 0; i < CASES; i++)
    chosen[i] = argc < 2;
  for (int i = 1; i < argc; i++)
    {
      char *end;
      const long number = strtol (argv[i], &end, 10);
      if (*end != '\0' || number < 1 || number > CASES)
        return false;
      chosen[number - 1] = true;
    }
  return true;
}

int
main (int argc, char *argv[])
{
  const char *quick = getenv ("ENRICHED_QUICK");
  const bool judged = quick == nullptr || strcmp (quick, "1") != 0;
  bool chosen[CASES];
  if (!choose (argc, argv, chosen))
    {
      fprintf (stderr, "usage: enriched [CASE...], each from 1 to %d\n",
               CASES);
      return EXIT_FAILURE;
    }
  gsl_set_error_handler_off ();
  print_heading ();
  summary s = { 0 };
  double *reference = nullptr;
  const enriched_setup *cached = nullptr;
  for (size_t i = 0; i < CASES; i++)
    {
      if (!chosen[i])
        continue;
      const enriched_setup *setup = &SCENARIOS[i].setup;
      enriched *p = enriched_alloc (*setup);
      if (judged && !(cached && same_setup (cached, setup)))
        {
          free (reference);
          reference = checked_reference (p, tightest (setup, chosen), &s);
          cached = setup;
        }
      run_case (i, p, reference, &s);
      enriched_free (p);
    }
  free (reference);
  print_summary (&s, judged);
  return EXIT_SUCCESS;
}
