/* The stand-ins beside GSL's own routines.  */

#include "support.h"

enum
{
  SIZE = 100
};

typedef enum
{
  QAG,
  QAGS,
  QAGP,
  QAGI,
  QAGIU,
  QAGIL,
  CQUAD,
  ROUTINES
} routine;

static const char *const NAMES[ROUTINES]
    = { "qag", "qags", "qagp", "qagi", "qagiu", "qagil", "cquad" };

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
  gsl_function f = { t->f, NULL };
  double error, points[] = { t->a, t->b };
  switch (r)
    {
    case QAG:
      return (ours ? gsl_adq_qag : gsl_integration_qag) (
          &f, t->a, t->b, t->epsabs, t->epsrel, t->limit, 99, w, y, &error);
    case QAGS:
      return (ours ? gsl_adq_qags : gsl_integration_qags) (
          &f, t->a, t->b, t->epsabs, t->epsrel, t->limit, w, y, &error);
    case QAGP:
      return (ours ? gsl_adq_qagp : gsl_integration_qagp) (
          &f, points, 2, t->epsabs, t->epsrel, t->limit, w, y, &error);
    case QAGI:
      return (ours ? gsl_adq_qagi : gsl_integration_qagi) (
          &f, t->epsabs, t->epsrel, t->limit, w, y, &error);
    case QAGIU:
      return (ours ? gsl_adq_qagiu : gsl_integration_qagiu) (
          &f, t->a, t->epsabs, t->epsrel, t->limit, w, y, &error);
    case QAGIL:
      return (ours ? gsl_adq_qagil : gsl_integration_qagil) (
          &f, t->b, t->epsabs, t->epsrel, t->limit, w, y, &error);
    default:
      return (ours ? gsl_adq_cquad : gsl_integration_cquad) (
          &f, t->a, t->b, t->epsabs, t->epsrel, cquad_w, y, NULL, NULL);
    }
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
                    NAMES[r], status, ours, wanted, theirs);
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
      NULL },
  };
  double y, forward;
  for (size_t i = 0; i < COUNT (table); i++)
    tap_status (call (table[i].r, true, &table[i].t, &y), table[i].code,
                table[i].words, "%s with %s", NAMES[table[i].r],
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

static void
workspaces (void)
{
  double y, error, points[] = { 0, 1, 1, M_SQRT2, 3 };
  for (routine r = QAG; r < CQUAD; r++)
    tap_ok (call (r, true, &(arguments){ "", spiky, 0, 1, 0, 1e-9, SIZE }, &y)
                    == GSL_SUCCESS
                && (r == QAGI ? w->size > 1 : lists_agree (1, y)),
            "%s lists its intervals", NAMES[r]);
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
      GSL_SUCCESS, NULL, "qagp");
  tap_ok (!hit && lists_agree (3, y)
              && fabs (y - (61 * M_LN2 + 77 * log (7) / 4 - 27)) < 1e-10 * y,
          "never samples its points, and is right");
  tap_status (
      gsl_adq_qagp (&f, points, SIZE + 1, 0, 1e-10, SIZE, w, &y, &error),
      GSL_EINVAL, "npts", "it refuses more points than the workspace holds");
  size_t calls = 0;
  const gsl_function smooth = { bell, NULL };
  gsl_adq_cquad (&smooth, 0, 1, 0, 1e-8, cquad_w, &y, &error, &calls);
  tap_ok (calls > 0 && calls < 33 && error <= 1e-8 * y,
          "cquad counts its calls");
}

static double
inner (double x, void *params)
{
  (void)params;
  const gsl_function f = { bell, NULL };
  double y, error;
  gsl_integration_workspace *own = gsl_integration_workspace_alloc (SIZE);
  gsl_adq_qags (&f, 0, x, 0, 1e-12, SIZE, own, &y, &error);
  gsl_integration_workspace_free (own);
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
  call (QAGS, true, &(arguments){ "", inner, 0, 1, 0, 1e-10, SIZE }, &y);
  tap_near (y, M_SQRTPI / 2 * erf (1) + (exp (-1) - 1) / 2, 1e-10 * y,
            "calls nest");
  gsl_integration_workspace_free (w);
  gsl_integration_cquad_workspace_free (cquad_w);
  return tap_done ();
}
