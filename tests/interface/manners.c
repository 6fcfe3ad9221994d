/* What a host program may count on: its floating-point state, and its stack.
 */

#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier): for traps */

#include "tests/support/families.h"
#include "tests/support/field.h"
#include "tests/support/intervals.h"
#include "tests/support/support.h"
#include <fenv.h>
#include <pthread.h>

enum
{
  SERIOUS = FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW,
  LEVELS = 4
};

/* The sanitizers' red zones take far more than the library does.  */
#ifdef __SANITIZE_ADDRESS__
#define STACK_BYTES (1024 * 1024)
#else
#define STACK_BYTES (128 * 1024)
#endif

static bool
set_traps (int traps)
{
#ifdef __GLIBC__
  return fedisableexcept (FE_ALL_EXCEPT) >= 0 && feenableexcept (traps) >= 0;
#else
  return traps == 0;
#endif
}

/* An integrand's own exceptions are its own affair.  */
static double
quietly (double x, void *params)
{
  fenv_t saved;
  feholdexcept (&saved);
  const volatile double value = GSL_FN_EVAL ((const gsl_function *)params, x);
  fesetenv (&saved);
  return value;
}

static int
quiet_batch (const gsl_adq_batch *in, double values[], void *params)
{
  fenv_t saved;
  feholdexcept (&saved);
  problem_batch (in, values, params);
  fesetenv (&saved);
  return 0;
}

/* Each returns whether the calls left the flags clear.  With TRAPS, they would
   have ended the program instead.  */
static bool
run_line (const interval_call *call, gsl_function f, int traps)
{
  double result, abserr;
  feclearexcept (FE_ALL_EXCEPT);
  set_traps (traps);
  for (library by = BY_STAND_IN; by <= BY_HP; by++)
    integrate_by (by, call, (gsl_function){ quietly, &f }, &result, &abserr);
  set_traps (0);
  return fetestexcept (SERIOUS) == 0;
}

static bool
run_family (const family *of, size_t dim, size_t method, int traps)
{
  problem p = draw_problem (of, dim, 1);
  const gsl_adq_batch_function f = { quiet_batch, dim, 1, &p };
  double result;
  feclearexcept (FE_ALL_EXCEPT);
  set_traps (traps);
  gsl_adq_domain *D = problem_domain (&p, dim == 3);
  gsl_adq_workspace *w = workspace_for (method, 100);
  gsl_adq_set_threads (w, dim - 1);
  gsl_adq_set_max_evals (w, 100000);
  gsl_adq_run_batch (&f, D, 0, 1e-6, w, &result, nullptr);
  gsl_adq_rule *r = gsl_adq_rule_alloc (w);
  gsl_adq_rule_apply_batch (r, &f, &result);
  gsl_adq_rule_compress (r, &f, 1);
  gsl_adq_rule_free (r);
  gsl_adq_workspace_free (w);
  gsl_adq_domain_free (D);
  set_traps (0);
  return fetestexcept (SERIOUS) == 0;
}

static double
interval_value (double x, void *params)
{
  return ((const interval_problem *)params)->f (x);
}

static double
field_value (double x, void *params)
{
  field_case *c = params;
  return c->family->value (c->call.routine == QAGIL ? -x : x, c);
}

static double
steep_log (double x, void *params)
{
  (void)params;
  return pow (x, -0.9) * log (x);
}

static void
raise_nothing (int traps, const char *how)
{
  bool clear = run_line (&(interval_call){ QAGS, 0, 0, 1, 0, 1e-8, 1000 },
                         (gsl_function){ steep_log, nullptr }, traps);
  for (size_t i = 0; i < interval_problem_count; i++)
    for (routine r = QAG; r <= CQUAD; r++)
      {
        interval_problem p = interval_problems[i];
        clear &= run_line (&(interval_call){ r, 3, p.a, p.b, 0, 1e-9, 1000 },
                           (gsl_function){ interval_value, &p }, traps);
      }
  tap_ok (clear, "the intervals %s", how);
  clear = true;
  for (size_t i = 0; i < field_family_count; i++)
    for (unsigned long seed = 1; seed < FIELD_CYCLE / 2; seed += 7)
      {
        field_case c = field_draw (&field_families[i], seed);
        c.by = BY_STAND_IN;
        clear &= run_line (&c.call, (gsl_function){ field_value, &c }, traps);
        field_release (&c);
      }
  tap_ok (clear, "the field %s", how);
  clear = true;
  for (size_t i = 0; i < MAIN_FAMILIES + FURTHER_FAMILIES; i++)
    for (size_t dim = 2; dim <= 3; dim++)
      for (size_t method = 0; method < METHODS; method++)
        clear &= run_family (i < MAIN_FAMILIES
                                 ? &main_families[i]
                                 : &further_families[i - MAIN_FAMILIES],
                             dim, method, traps);
  tap_ok (clear, "the families and their rules %s", how);
  tap_take_errors ();
}

static double
divides_by_zero (double x, void *params)
{
  volatile double zero = 0;
  *(double *)params = 1 / zero;
  return x;
}

static void
keep_the_programs_flags (void)
{
  double infinite, result, abserr;
  for (library by = BY_STAND_IN; by <= BY_HP; by++)
    {
      feclearexcept (FE_ALL_EXCEPT);
      integrate_by (by, &(interval_call){ QAGS, 0, 0, 1, 0, 1e-8, 1000 },
                    (gsl_function){ divides_by_zero, &infinite }, &result,
                    &abserr);
      tap_ok (fetestexcept (SERIOUS) == FE_DIVBYZERO,
              "a flag that the integrand raises stays raised");
    }
}

typedef enum
{
  IN_QAGS,
  IN_HAND_OVER,
  IN_CQUAD,
  IN_RUN,
  IN_BOX,
  NESTS
} nest;

typedef struct
{
  nest how;
  size_t levels;
  double result;
  size_t samples, due;
} level;

static void *descend (void *params);

/* The inner integral is 1, and is worked out again only now and then.  */
static double
inner_factor (level *l)
{
  level inner = { l->how, l->levels - 1, NAN, 0, 1 };
  if (inner.levels == 0 || ++l->samples < l->due)
    return 1;
  l->due *= 3;
  descend (&inner);
  return fabs (inner.result - 1) < 1e-5 ? 1 : NAN;
}

/* GSL's qag cannot integrate it, so hp takes over.  */
static double
on_line (double x, void *params)
{
  return 0.1 * pow (1 - x, -0.9) * inner_factor (params);
}

static double
smooth_on_line (double x, void *params)
{
  return exp (x) / expm1 (1) * inner_factor (params);
}

static double
on_square (double x[], size_t dim, void *params)
{
  (void)dim;
  return inner_factor (params) / hypot (x[0], x[1]) / (2 * asinh (1));
}

static void *
descend (void *params)
{
  level *l = params;
  double abserr;
  if (l->how == IN_BOX)
    {
      gsl_adq_workspace *w = gsl_adq_workspace_alloc (1000);
      gsl_adq_run_box (&(gsl_monte_function){ on_square, 2, l }, 1, ZEROS,
                       ONES, 0, 1e-6, w, &l->result, nullptr);
      gsl_adq_workspace_free (w);
      return nullptr;
    }
  const routine r = l->how == IN_QAGS    ? QAGS
                    : l->how == IN_CQUAD ? CQUAD
                                         : QAG;
  integrate_by (l->how == IN_RUN ? BY_HP : BY_STAND_IN,
                &(interval_call){ r, 1, 0, 1, 0, 1e-6, 30 },
                (gsl_function){ r == QAG ? on_line : smooth_on_line, l },
                &l->result, &abserr);
  return nullptr;
}

static void
nest_on_a_small_stack (void)
{
  static const char *const names[NESTS]
      = { "qags", "qag and hp", "cquad", "gsl_adq_run", "gsl_adq_run_box" };
  pthread_attr_t small;
  pthread_attr_init (&small);
  pthread_attr_setstacksize (&small, (size_t)STACK_BYTES);
  for (nest how = IN_QAGS; how < NESTS; how++)
    {
      level top = { how, LEVELS, NAN, 0, 1 };
      pthread_t thread;
      if (pthread_create (&thread, &small, descend, &top) == 0)
        pthread_join (thread, nullptr);
      tap_near (top.result, 1, 1e-6, "%d calls of %s nest in %d KB", LEVELS,
                names[how], STACK_BYTES / 1024);
    }
  pthread_attr_destroy (&small);
}

int
main (void)
{
  tap_start ();
  raise_nothing (0, "raise no flag");
  if (set_traps (SERIOUS) && set_traps (0))
    raise_nothing (SERIOUS, "run with traps on");
  else
    tap_skip ("traps", "this system has none");
  keep_the_programs_flags ();
  nest_on_a_small_stack ();
  return tap_done ();
}
