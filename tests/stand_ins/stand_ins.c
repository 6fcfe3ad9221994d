/* The stand-ins beside GSL's own routines.  */

#include "tests/support/routines.h"
#include "tests/support/support.h"

enum
{
  SIZE = 100
};

typedef struct
{
  const char *name;
  double (*f) (double, void *);
  double a, b, epsabs, epsrel;
  size_t limit;
} arguments;

static gsl_integration_workspace *w;
static gsl_integration_cquad_workspace *cquad_w;

static double
bell (double x, void *params)
{
  (void)params;
  return exp (-x * x);
}
static double
spiky (double x, void *params)
{
  (void)params;
  return exp (-x * x) / sqrt (fabs (fabs (x) - 0.3));
}
static double
nothing (double x, void *params)
{
  (void)x;
  (void)params;
  return NAN;
}

static int
call (routine r, bool ours, const arguments *t, double *y)
{
  double error;
  return integrate_in (
      ours ? BY_STAND_IN : BY_GSL,
      &(interval_call){ r, 99, t->a, t->b, t->epsabs, t->epsrel, t->limit },
      (gsl_function){ t->f, nullptr }, w, cquad_w, y, &error);
}

static void
same_codes (void)
{
  static const arguments table[] = {
    { "good arguments", bell, 0, 1, 0, 1e-8, SIZE },
    { "a limit beyond the workspace", bell, 0, 1, 0, 1e-8, SIZE + 1 },
    { "a limit that is too small", spiky, 0, 1, 0, 1e-8, 1 },
    { "no tolerance", bell, 0, 1, 0, 0, SIZE },
    { "too small an epsrel", bell, 0, 1, 0, 8e-15, SIZE },
    { "a negative epsabs", bell, 0, 1, -1, 1e-8, SIZE },
    { "a negative epsrel", bell, 0, 1, 1e-8, -1, SIZE },
    { "both negative", bell, 0, 1, -1, -1, SIZE },
    { "two faults at once", bell, 0, 1, 0, 0, SIZE + 1 },
    { "reversed limits", bell, 1, 0, 0, 1e-8, SIZE },
    { "equal limits", bell, 1, 1, 0, 1e-8, SIZE },
  };
  for (size_t i = 0; i < COUNT (table); i++)
    {
      bool same = true;
      for (routine r = QAG; r < ROUTINES; r++)
        {
          double theirs = 7, ours = 7;
          const int wanted = call (r, false, &table[i], &theirs),
                    calls = tap_take_errors ();
          const int status = call (r, true, &table[i], &ours);
          const bool agree
              = tap_take_errors () == calls && status == wanted
                && (status == GSL_EMAXITER || fabs (ours - theirs) < 1e-6);
          if (!agree)
            printf ("# %s: status %d and %g, but GSL has %d and %g\n",
                    routine_names[r], status, ours, wanted, theirs);
          same = same && agree;
        }
      tap_ok (same, "all seven agree with GSL on %s", table[i].name);
    }
}

/* The manual lists these.  */
static void
differences (void)
{
  static const struct
  {
    arguments t;
    routine r;
    int code;
    const char *words;
  } table[] = {
    { { "limit 0", spiky, 0, 1, 0, 1e-8, 0 }, QAGS, GSL_EINVAL, "limit" },
    { { "NaN everywhere", nothing, 0, 1, 0, 1e-8, SIZE },
      CQUAD,
      GSL_EBADFUNC,
      "NaN" },
    { { "NaN everywhere", nothing, 0, 1, 0, 1e-8, SIZE },
      QAGS,
      GSL_EBADFUNC,
      "NaN" },
    { { "a NaN limit", bell, NAN, 1, 0, 1e-8, SIZE },
      CQUAD,
      GSL_EINVAL,
      "NaN" },
    { { "a NaN tolerance", bell, 0, 1, NAN, 1e-8, SIZE },
      QAG,
      GSL_EBADTOL,
      "NaN" },
    { { "a tolerance below round-off", bell, 0, 1, 1e-30, 0, SIZE },
      CQUAD,
      GSL_EROUND,
      "round-off" },
    { { "an infinite limit", bell, 0, INFINITY, 0, 1e-8, SIZE },
      QAG,
      GSL_SUCCESS,
      nullptr },
  };
  double y, forward;
  for (size_t i = 0; i < COUNT (table); i++)
    tap_status (call (table[i].r, true, &table[i].t, &y), table[i].code,
                table[i].words, "%s with %s", routine_names[table[i].r],
                table[i].t.name);
  call (CQUAD, true, &(arguments){ "", spiky, 0, 1, 0, 1e-9, SIZE }, &forward);
  call (CQUAD, true, &(arguments){ "", spiky, 1, 0, 0, 1e-9, SIZE }, &y);
  tap_ok (forward > 1 && y == -forward,
          "cquad refines on reversed limits too");
}

/* Whether the workspace's intervals tile LENGTH, and sum to RESULT.  */
static bool
lists_agree (double length, double result)
{
  double covered = 0, sum = 0;
  bool ordered = w->size > 1 && w->size <= SIZE && w->i == w->order[0];
  for (size_t i = 0; i < w->size; i++)
    {
      covered += w->blist[i] - w->alist[i];
      sum += w->rlist[i];
      ordered
          = ordered && w->level[i] <= w->maximum_level
            && (i == 0 || w->elist[w->order[i]] <= w->elist[w->order[i - 1]]);
    }
  return ordered && fabs (covered - length) < 1e-14
         && fabs (sum - result) < 1e-13;
}

static double
pole_at_points (double x, void *params)
{
  *(bool *)params |= x == 1 || x == M_SQRT2;
  return gsl_pow_3 (x) * log (fabs ((x * x - 1) * (x * x - 2)));
}

static double
counted_bell (double x, void *params)
{
  ++*(size_t *)params;
  return bell (x, nullptr);
}

static void
workspaces (void)
{
  double y, error, points[] = { 0, 1, 1, M_SQRT2, 3 };
  for (routine r = QAG; r < ROUTINES; r++)
    if (r != CQUAD)
      tap_ok (
          call (r, true, &(arguments){ "", spiky, 0, 1, 0, 1e-9, SIZE }, &y)
                  == GSL_SUCCESS
              && lists_agree (1, y),
          "%s lists its intervals", routine_names[r]);
  tap_ok (call (QAGS, true, &(arguments){ "", spiky, 1, 0, 0, 1e-9, SIZE }, &y)
                  == GSL_SUCCESS
              && lists_agree (-1, y),
          "in the direction of the limits");
  tap_ok (call (QAGS, true, &(arguments){ "", spiky, -1, 1, 0, 1e-12, 3 }, &y)
                  == GSL_EMAXITER
              && tap_take_errors () == 1 && w->size <= 3 && lists_agree (2, y),
          "and within the limit when it fails");

  bool hit = false;
  const gsl_function f = { pole_at_points, &hit };
  tap_status (
      gsl_adq_qagp (&f, points, COUNT (points), 0, 1e-10, SIZE, w, &y, &error),
      GSL_SUCCESS, nullptr, "qagp");
  tap_ok (!hit && lists_agree (3, y)
              && fabs (y - (61 * M_LN2 + 77 * log (7) / 4 - 27)) < 1e-10 * y,
          "never samples its points, and is right");
  tap_status (
      gsl_adq_qagp (&f, points, SIZE + 1, 0, 1e-10, SIZE, w, &y, &error),
      GSL_EINVAL, "npts", "it refuses more points than the workspace holds");
  size_t calls = 0, made = 0;
  const gsl_function narrow = { counted_bell, &made };
  gsl_adq_cquad (&narrow, -9, 20, 0, 1e-8, cquad_w, &y, &error, &calls);
  tap_ok (calls > 0 && calls == made && error <= 1e-8 * y,
          "cquad counts its calls");
}

static double
inner (double x, void *params)
{
  (void)params;
  double y;
  call (QAGS, true, &(arguments){ "", bell, 0, x, 0, 1e-12, SIZE }, &y);
  return y;
}

int
main (void)
{
  tap_start ();
  w = gsl_integration_workspace_alloc (SIZE);
  cquad_w = gsl_integration_cquad_workspace_alloc (SIZE);
  same_codes ();
  differences ();
  workspaces ();
  double y;
  call (QAGS, true, &(arguments){ "", inner, 0, 9, 0, 1e-10, SIZE }, &y);
  tap_near (y, 9 * M_SQRTPI / 2 - 0.5, 1e-10 * y,
            "calls nest, even in one workspace");
  gsl_integration_workspace_free (w);
  gsl_integration_cquad_workspace_free (cquad_w);
  return tap_done ();
}
