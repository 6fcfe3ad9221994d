/* The stand-ins beside GSL's own routines, in one dimension.  */

#include "tests/support/intervals.h"
#include "clock.h"
#include "tests/support/support.h"

enum
{
  LIMIT = 1000,
  TIMED_CALLS = 200
};

typedef enum
{
  OURS,
  QAG,
  QAGS,
  CQUAD,
  ROUTINES
} routine;

static const char *const NAMES[ROUTINES]
    = { "gsl_adq", "qag", "qags", "cquad" };

typedef struct
{
  routine routine;
  const interval_problem *problem;
  double epsrel;
  gsl_integration_workspace *w;
  gsl_integration_cquad_workspace *cquad;
  size_t calls;
  double result;
  bool success;
} attempt;

static double
counted (double x, void *params)
{
  attempt *a = params;
  a->calls++;
  return a->problem->f (x);
}

static void
integrate (attempt *a)
{
  const gsl_function f = { counted, a };
  const double lo = a->problem->a, hi = a->problem->b;
  double error;
  int status;
  a->calls = 0;
  if (a->routine == OURS)
    status = gsl_adq_qags (&f, lo, hi, 0, a->epsrel, LIMIT, a->w, &a->result,
                           &error);
  else if (a->routine == QAG)
    status = gsl_integration_qag (&f, lo, hi, 0, a->epsrel, LIMIT,
                                  GSL_INTEG_GAUSS21, a->w, &a->result, &error);
  else if (a->routine == QAGS)
    status = gsl_integration_qags (&f, lo, hi, 0, a->epsrel, LIMIT, a->w,
                                   &a->result, &error);
  else
    status = gsl_integration_cquad (&f, lo, hi, 0, a->epsrel, a->cquad,
                                    &a->result, &error, nullptr);
  a->success = status == GSL_SUCCESS;
}

static void
integrate_often (void *context)
{
  for (int i = 0; i < TIMED_CALLS; i++)
    integrate (context);
}

typedef struct
{
  geometric_mean calls, time;
  size_t solved, wrong;
} score;

/* Prints one problem's row; returns whether only peers solved it.  */
static bool
compare (attempt a, score scores[])
{
  bool solved[ROUTINES], by_peer = false;
  printf ("%-14s %-28.28s %5.0e", a.problem->kind, a.problem->formula,
          a.epsrel);
  for (a.routine = OURS; a.routine < ROUTINES; a.routine++)
    {
      score *s = &scores[a.routine];
      integrate (&a);
      solved[a.routine] = a.success
                          && fabs (a.result - a.problem->exact)
                                 <= a.epsrel * fabs (a.problem->exact);
      by_peer |= a.routine != OURS && solved[a.routine];
      s->solved += solved[a.routine];
      s->wrong += a.success && !solved[a.routine];
      mean_add (&s->calls, (double)a.calls);
      printf (" %7zu%c", a.calls,
              solved[a.routine] ? ' '
              : a.success       ? '!'
                                : '-');
      if (strcmp (a.problem->kind, "smooth") == 0)
        mean_add (&s->time,
                  best_time (integrate_often, &a, 0.02) / TIMED_CALLS);
    }
  printf ("\n");
  return by_peer && !solved[OURS];
}

int
main (void)
{
  static const double tolerances[] = { 1e-6, 1e-12 };
  attempt a = { .w = gsl_integration_workspace_alloc (LIMIT),
                .cquad = gsl_integration_cquad_workspace_alloc (LIMIT) };
  score scores[ROUTINES] = { 0 };
  size_t lost = 0;
  gsl_set_error_handler_off ();
  printf ("%-49s", "Calls (! false success, - gave up)");
  for (routine r = OURS; r < ROUTINES; r++)
    printf (" %7s ", NAMES[r]);
  printf ("\n");
  for (size_t i = 0; i < interval_problem_count; i++)
    for (size_t t = 0; t < COUNT (tolerances); t++)
      {
        a.problem = &interval_problems[i];
        a.epsrel = tolerances[t];
        lost += compare (a, scores);
      }
  printf ("\nOf %zu runs  solved  false   calls  ns for a smooth one\n",
          interval_problem_count * COUNT (tolerances));
  for (routine r = OURS; r < ROUTINES; r++)
    printf ("%-11s %6zu %6zu %7.0f %7.0f\n", NAMES[r], scores[r].solved,
            scores[r].wrong, mean_of (scores[r].calls),
            1e9 * mean_of (scores[r].time));
  printf ("Solved by a peer and not by gsl_adq: %zu\n", lost);
  gsl_integration_workspace_free (a.w);
  gsl_integration_cquad_workspace_free (a.cquad);
  return EXIT_SUCCESS;
}
