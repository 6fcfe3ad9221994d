/* Integrands as real programs code them, on each of which GSL is right.  */

#include "tests/support/field.h"
#include "tests/support/support.h"
#include <gsl/gsl_sf_exp.h>

static size_t calls;

#define INTEGRAND(name, formula)                                              \
  static double name (double x, void *params)                                 \
  {                                                                           \
    (void)x, (void)params;                                                    \
    calls++;                                                                  \
    return formula;                                                           \
  }

/* clang-format off */
INTEGRAND (versine, x * x * exp (-16 * x) * (1 - cos (x)) / (x * x))
INTEGRAND (halo_mass, (log (1 + x) - x / (1 + x)) / (x * x))
INTEGRAND (log_distance, -log (sqrt (x * x + 0.11 * 0.11 - 2 * 0.11 * x)))
INTEGRAND (root, sqrt (1 - x))
INTEGRAND (special_exp, gsl_sf_exp (-0.01 * x))
INTEGRAND (single, (float)x)
INTEGRAND (noisy, exp (-x / 2) * (1 + 1e-3 * hash_noise (x)))
INTEGRAND (wave, sin (1000 * x))
INTEGRAND (waving_tail, gsl_pow_2 (sin (x) / x))
INTEGRAND (odd_part, x / (1 + x * x) + exp (-x * x))
INTEGRAND (exponential, exp (x))
INTEGRAND (zero, 0)
INTEGRAND (table, gsl_spline_eval (params, x, nullptr))
INTEGRAND (sine, sin (x))
INTEGRAND (slice, exp (-x * x - gsl_pow_2 (*(const double *)params)))
/* clang-format on */

typedef struct
{
  const char *name;
  gsl_function f;
  interval_call call;
  double exact;
  bool for_hp; /* gsl_adq_run must be right too */
} row;

/* Where GSL is right by luck, making sure takes many times its calls.  */
enum
{
  MOST_CALLS_FACTOR = 30,
  MOST_ON_ZERO = 300,
  /* hp searches a wide range of zeros at any tolerance.  */
  SEARCH_OF_ZEROS = 25000
};

static library nesting;

static double
outer (double y, void *params)
{
  double result, abserr;
  integrate_by (nesting, params, (gsl_function){ slice, &y }, &result,
                &abserr);
  return result;
}

/* The calls that it took; SIZE_MAX unless it is right.  */
static size_t
cost_of (library by, const row *r)
{
  double result, abserr;
  calls = 0;
  nesting = by;
  const int status = integrate_by (by, &r->call, r->f, &result, &abserr);
  return tap_take_errors () == 0 && status == GSL_SUCCESS
                 && fabs (result - r->exact)
                        <= r->call.epsrel * fabs (r->exact)
             ? calls
             : SIZE_MAX;
}

static void
check_row (const row *r)
{
  const size_t gsl = cost_of (BY_GSL, r), ours = cost_of (BY_STAND_IN, r);
  tap_ok (
      gsl < SIZE_MAX
          && ours <= (r->exact == 0 ? MOST_ON_ZERO : MOST_CALLS_FACTOR * gsl),
      "%s: %zu calls, and GSL %zu", r->name, ours, gsl);
  if (!r->for_hp)
    return;
  const size_t hp = cost_of (BY_HP, r);
  tap_ok (r->exact == 0
              ? hp >= SEARCH_OF_ZEROS && hp <= SEARCH_OF_ZEROS + MOST_ON_ZERO
              : hp <= 100 * gsl,
          "%s, by gsl_adq_run: %zu calls", r->name, hp);
}

static void
formulas (void)
{
  interval_call inner = { QAGS, 0, -9, 9, 0, 1e-3, 1000 };
  /* clang-format off */
  const row rows[] = {
    { "1 - cos x cancels", { versine, nullptr },
      { QAG, 6, 0, 1920, 0, 1e-4, 1000 }, 1.0 / 4112, true },
    { "ln (1 + x) cancels", { halo_mass, nullptr },
      { QAGS, 0, 0, 3200, 0, 1e-6, 1000 }, 1 - log (3201) / 3200, true },
    { "NaN by rounding", { log_distance, nullptr },
      { QAGS, 0, 0, 1, 0, 1e-6, 1000 },
      1 - 0.11 * log (0.11) - 0.89 * log (0.89), true },
    { "NaN past a root", { root, nullptr },
      { CQUAD, 0, 0, 1.001, 0, 1e-6, 1000 }, 2.0 / 3, false },
    { "gsl_sf_exp underflows", { special_exp, nullptr },
      { QAGIU, 0, 0, INFINITY, 0, 1e-3, 1000 }, 100, false },
    { "single precision", { single, nullptr },
      { QAGS, 0, 0, 1, 0, 1e-8, 1000 }, 0.5, true },
    { "noise", { noisy, nullptr },
      { QAGS, 0, 0, 1, 0, 1e-3, 1000 }, 2 - 2 * exp (-0.5), true },
    { "limit counts intervals of the key's rule", { wave, nullptr },
      { QAG, 6, 0, 1, 0, 1e-6, 20 }, (1 - cos (1000)) / 1000, false },
    { "a waving tail", { waving_tail, nullptr },
      { QAGIU, 0, 0, INFINITY, 0, 1e-4, 1000 }, M_PI_2, false },
    { "qagi drops an odd part", { odd_part, nullptr },
      { QAGI, 0, -INFINITY, INFINITY, 0, 1e-6, 1000 }, M_SQRTPI, false },
    { "cquad near round-off", { exponential, nullptr },
      { CQUAD, 0, 0, 1, 0, 1e-15, 1000 }, expm1 (1), false },
    { "zero", { zero, nullptr }, { QAG, 1, 0, 20, 0, 1e-2, 1000 }, 0, true },
    { "nested, at a loose tolerance", { outer, &inner }, inner, M_PI, true }
  };
  /* clang-format on */
  for (size_t i = 0; i < COUNT (rows); i++)
    check_row (&rows[i]);
}

static void
tables (void)
{
  const gsl_interp_type *const kinds[]
      = { gsl_interp_linear, gsl_interp_cspline, gsl_interp_akima, nullptr };
  static double x[2000], y[2000];
  for (size_t kind = 0; kinds[kind] != nullptr; kind++)
    for (size_t knots = 20; knots <= COUNT (x); knots *= 10)
      {
        for (size_t i = 0; i < knots; i++)
          {
            x[i] = 5 * (double)i / (double)(knots - 1);
            y[i] = exp (-x[i]) * (2 + sin (3 * x[i]));
          }
        gsl_spline *spline = gsl_spline_alloc (kinds[kind], knots);
        gsl_spline_init (spline, x, y, knots);
        check_row (&(row){ kinds[kind]->name,
                           { table, spline },
                           { QAG, 4, 0, 5, 0, 1e-4, 1000 },
                           gsl_spline_eval_integ (spline, 0, 5, nullptr),
                           true });
        gsl_spline_free (spline);
      }
}

static double
times_a_ramp (double x[], size_t dim, void *params)
{
  (void)dim;
  return GSL_FN_EVAL ((const gsl_function *)params, x[0]) * (0.5 + x[1]);
}

static void
in_the_plane (void)
{
  const struct
  {
    const char *name;
    gsl_function f;
    double b, epsrel, exact;
  } rows[]
      = { { "1 - cos x", { versine, nullptr }, 1920, 1e-4, 1.0 / 4112 },
          { "ln (1 + x)",
            { halo_mass, nullptr },
            3200,
            1e-6,
            1 - log (3201) / 3200 },
          { "single precision", { single, nullptr }, 1, 1e-7, 0.5 },
          { "noise", { noisy, nullptr }, 1, 1e-3, 2 - 2 * exp (-0.5) },
          { "a sliver of NaN", { root, nullptr }, 1 + 1e-7, 1e-4, 2.0 / 3 } };
  gsl_adq_workspace *w = gsl_adq_workspace_alloc (1000);
  for (size_t i = 0; i < COUNT (rows); i++)
    {
      gsl_function line = rows[i].f;
      double result;
      const int status
          = gsl_adq_run_box (&(gsl_monte_function){ times_a_ramp, 2, &line },
                             1, ZEROS, (const double[]){ rows[i].b, 1 }, 0,
                             rows[i].epsrel, w, &result, nullptr);
      tap_ok (tap_take_errors () == 0 && status == GSL_SUCCESS
                  && fabs (result / rows[i].exact - 1) <= rows[i].epsrel,
              "%s in two dimensions: %zu points", rows[i].name, w->neval);
    }
  gsl_adq_workspace_free (w);
}

static void
waves_with_no_sum (void)
{
  double result, abserr;
  const int status = integrate_by (
      BY_STAND_IN, &(interval_call){ QAGIU, 0, 0, INFINITY, 0, 1e-6, 1000 },
      (gsl_function){ sine, nullptr }, &result, &abserr);
  tap_ok (tap_take_errors () == 1 && status != GSL_SUCCESS,
          "sin x out to infinity is no success");
}

/* Programs ignore such failures, and nest them.  */
static void
hopeless_noise (void)
{
  for (size_t limit = 20; limit <= 2000; limit *= 10)
    {
      size_t cost[2];
      int status[2];
      for (library by = BY_GSL; by <= BY_STAND_IN; by++)
        {
          double result, abserr;
          calls = 0;
          status[by] = integrate_by (
              by, &(interval_call){ QAG, 5, 0, 1, 0, 1e-8, limit },
              (gsl_function){ noisy, nullptr }, &result, &abserr);
          cost[by] = calls;
        }
      tap_ok (tap_take_errors () == 2 && status[BY_STAND_IN] == status[BY_GSL]
                  && cost[BY_STAND_IN]
                         <= (limit < 1000 ? 2 : 10) * cost[BY_GSL],
              "loud noise fails as in GSL, in %zu calls to its %zu",
              cost[BY_STAND_IN], cost[BY_GSL]);
    }
}

static void
sample_of_the_field (void)
{
  size_t gsl_right = 0, lost = 0, gsl_not = 0, won = 0;
  double log_ratio = 0;
  for (size_t i = 0; i < field_family_count; i++)
    for (unsigned long seed = 0; seed < FIELD_CYCLE / 2; seed++)
      {
        field_case c = field_draw (&field_families[i], seed);
        const field_outcome gsl = field_run (&c, BY_GSL),
                            ours = field_run (&c, BY_STAND_IN);
        field_release (&c);
        if (gsl.aborts)
          continue;
        if (field_is_right (gsl))
          {
            gsl_right++;
            lost += !field_is_right (ours);
            log_ratio += log ((double)ours.calls / (double)gsl.calls);
          }
        else
          {
            gsl_not++;
            won += field_is_right (ours);
          }
      }
  tap_ok (gsl_right > 900 && lost == 0,
          "the field: right in all %zu runs in which GSL is", gsl_right);
  tap_ok (log_ratio <= (double)gsl_right * M_LN2,
          "for at most twice its calls");
  tap_ok (gsl_not > 30 && 4 * won >= 3 * gsl_not,
          "and in %zu of the other %zu", won, gsl_not);
}

int
main (void)
{
  tap_start ();
  formulas ();
  tables ();
  in_the_plane ();
  waves_with_no_sum ();
  hopeless_noise ();
  sample_of_the_field ();
  return tap_done ();
}
