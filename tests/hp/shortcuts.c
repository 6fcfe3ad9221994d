/* The settings for shortcuts and the trace; and the core's bound on what a
   shortcut can lose.  */

#include "gsl_adq/methods/hp/core/refine/shortcut.h"
#include "gsl_adq/methods/hp/core/schedule/batch.h"
#include "gsl_adq/methods/hp/core/schedule/refining.h"
#include "gsl_adq/methods/hp/core/schedule/review.h"
#include "tests/support/support.h"

enum
{
  ALL = GSL_ADQ_FIND_POINTS | GSL_ADQ_FIND_BREAKS | GSL_ADQ_FOLLOW_FRONTS
};

static constexpr double EPSREL = 1e-6;

static double
pole (double x[], size_t dim, void *params)
{
  (void)dim, (void)params;
  return 1 / hypot (x[0], x[1]);
}

static double
aligned_jump (double x[], size_t dim, void *params)
{
  (void)dim, (void)params;
  return x[0] < 0.3 ? exp (x[1]) : 0;
}

static double
slanted_kink (double x[], size_t dim, void *params)
{
  (void)dim, (void)params;
  return fabs (x[0] + 2 * x[1] - 1);
}

/* The lines of the last run's trace, in all and with some words.  */
typedef struct
{
  size_t samples, lines, with_words;
} account;

/* Its samples are SIZE_MAX unless the run is right.  */
static account
run (gsl_adq_workspace *w, double (*formula) (double[], size_t, void *),
     double exact, const char *words)
{
  FILE *stream = tmpfile ();
  account a = { 0, 0, 0 };
  double y = NAN;
  char line[400];
  if (stream == nullptr)
    abort ();
  gsl_adq_set_trace (w, stream);
  const int status
      = gsl_adq_run_box (&(gsl_monte_function){ formula, 2, nullptr }, 1,
                         ZEROS, ONES, 0, EPSREL, w, &y, nullptr);
  gsl_adq_set_trace (w, nullptr);
  a.samples = status == GSL_SUCCESS && fabs (y / exact - 1) <= EPSREL
                  ? w->neval
                  : SIZE_MAX;
  for (rewind (stream); fgets (line, sizeof line, stream) != nullptr;
       a.lines++)
    a.with_words += strstr (line, words) != nullptr;
  fclose (stream);
  return a;
}

static void
each_alone (gsl_adq_workspace *w)
{
  const struct
  {
    unsigned flag;
    const char *words;
    double (*formula) (double[], size_t, void *);
    double exact;
  } cases[]
      = { { GSL_ADQ_FIND_POINTS, "by point", pole, 2 * asinh (1) },
          { GSL_ADQ_FIND_BREAKS, "by break", aligned_jump, 0.3 * (M_E - 1) },
          { GSL_ADQ_FOLLOW_FRONTS, "by front", slanted_kink, 2.0 / 3 } };
  for (size_t i = 0; i < COUNT (cases); i++)
    {
      gsl_adq_set_shortcuts (w, 0);
      const account plain
          = run (w, cases[i].formula, cases[i].exact, "by core");
      tap_ok (plain.samples < SIZE_MAX && plain.lines > 0
                  && plain.with_words == plain.lines,
              "the core alone is right, in %zu samples", plain.samples);
      gsl_adq_set_shortcuts (w, cases[i].flag);
      const account own
          = run (w, cases[i].formula, cases[i].exact, cases[i].words);
      tap_ok (own.with_words > 0 && own.samples < plain.samples / 2,
              "a cut %s takes %zu", cases[i].words, own.samples);
      gsl_adq_set_shortcuts (w, ALL & ~cases[i].flag);
      const account others
          = run (w, cases[i].formula, cases[i].exact, cases[i].words);
      tap_ok (others.samples < SIZE_MAX && others.with_words == 0,
              "and there is none without its flag");
    }
}

static void
settings (gsl_adq_workspace *w)
{
  const gsl_monte_function f = { pole, 2, nullptr };
  double y[2];
  tap_status (gsl_adq_set_shortcuts (w, ALL + 1), GSL_EINVAL, "shortcut",
              "an unknown shortcut");
  tap_status (gsl_adq_set_shortcuts (nullptr, 0), GSL_EINVAL, "workspace",
              "shortcuts for no workspace");
  tap_status (gsl_adq_set_trace (nullptr, stdout), GSL_EINVAL, "workspace",
              "a trace for no workspace");
  gsl_adq_set_shortcuts (w, 0);
  gsl_adq_domain *D = unit_cube (2);
  gsl_adq_domain_add_point (D, ZEROS);
  gsl_adq_run_domain (&f, 1, D, 0, EPSREL, w, &y[0], nullptr);
  tap_ok (fabs (y[0] / (2 * asinh (1)) - 1) <= EPSREL && w->neval < 1000,
          "a known point is used with no shortcuts");
  gsl_adq_domain_free (D);
  gsl_adq_run_box (&f, 1, ZEROS, ONES, 0, EPSREL, w, &y[0], nullptr);
  FILE *unwritable = fopen ("/dev/null", "r");
  gsl_adq_set_trace (w, unwritable);
  tap_ok (gsl_adq_run_box (&f, 1, ZEROS, ONES, 0, EPSREL, w, &y[1], nullptr)
                  == GSL_SUCCESS
              && y[0] == y[1],
          "a trace that cannot be written changes nothing");
  gsl_adq_set_trace (w, nullptr);
  if (unwritable != nullptr)
    fclose (unwritable);
}

/* Takes every sample that it may, and finds nothing.  */
static const char *
search_in_vain (hp_planner *p)
{
  double u[GSL_ADQ_MAX_DIM];
  hp_inner_point (p->ev, 0.5, u);
  while (p->ev->allowance > 0)
    hp_sample_point (p->ev, u, 0);
  return nullptr;
}

/* Slants what was aligned, and finds nothing either.  */
static const char *
propose_pyramids (hp_planner *p)
{
  if (p->ev->chart.pyramids > 0)
    return nullptr;
  hp_inner_point (p->ev, 0.6, p->plan->point);
  p->plan->pyramid_axes = 3;
  p->hard = 0;
  return "for no reason";
}

static hp_shortcut bad = { .flag = GSL_ADQ_FIND_POINTS, .name = "bad" };

static void
advance_with_bad_shortcut (void *state, adq_job *job)
{
  hp *h = state;
  if (!adq_job_got (job, hp_start_block (h, job)))
    return;
  h->mesh.shortcuts = 1;
  h->mesh.shortcut[0] = &bad;
  hp_seed_block (h);
  while (hp_review (h))
    {
      hp_run_checks (h);
      hp_refine_chosen (h);
    }
  hp_finish_block (h);
}

static void
bounded_loss (gsl_adq_workspace *w)
{
  gsl_adq_type type = *gsl_adq_hp;
  type.advance = advance_with_bad_shortcut;
  gsl_adq_workspace *own = gsl_adq_workspace_alloc (ROOMY_LIMIT);
  gsl_adq_set_method (own, &type);
  gsl_adq_set_shortcuts (w, 0);
  const size_t plain = run (w, slanted_kink, 2.0 / 3, "").samples;
  bad.plan = search_in_vain;
  const account searched = run (own, slanted_kink, 2.0 / 3, "");
  tap_ok (searched.samples > plain && searched.samples < 2 * plain,
          "vain searches take %zu samples to %zu", plain, searched.samples);
  /* The core alone takes a few thousand samples, and these pieces would take
     billions.  */
  bad.plan = propose_pyramids;
  gsl_adq_set_max_evals (own, 3000000);
  const account proposed
      = run (own, aligned_jump, 0.3 * (M_E - 1), "restored");
  tap_ok (proposed.samples < SIZE_MAX && proposed.with_words > 0,
          "pieces that do worse than halves are dropped, in %zu samples",
          proposed.samples);
  gsl_adq_workspace_free (own);
}

int
main (void)
{
  tap_start ();
  gsl_adq_workspace *w = gsl_adq_workspace_alloc (ROOMY_LIMIT);
  each_alone (w);
  settings (w);
  bounded_loss (w);
  gsl_adq_workspace_free (w);
  return tap_done ();
}
