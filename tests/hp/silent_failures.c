/* Integrals on which adaptive routines are known to fail in silence.  Each is
   run as it was reported, then shifted and scaled, then times a smooth factor
   on further axes.  */

#include "tests/support/intervals.h"
#include "tests/support/routines.h"
#include "tests/support/sums.h"
#include "tests/support/support.h"

#ifndef TRIALS
#define TRIALS 12
#endif

typedef struct
{
  const char *name;
  double (*f) (double x, double c);
  double a, b, c, c_lo, c_hi; /* the reported parameter, and its range */
  double (*exact) (double c);
  double epsrel;
  int status;
} row;

#define ROW(name, formula, value)                                             \
  static double name (double x, double c)                                     \
  {                                                                           \
    (void)c;                                                                  \
    return formula;                                                           \
  }                                                                           \
  static double name##_exact (double c)                                       \
  {                                                                           \
    (void)c;                                                                  \
    return value;                                                             \
  }

/* clang-format off */
ROW (kink, exp (fabs (x - c)), exp (c) + exp (1 - c) - 2)
ROW (early_jump, x < c ? exp (x) : exp (2 * x),
     exp (c) - exp (0.997) + (exp (4) - exp (2 * c)) / 2)
ROW (sine_squared, gsl_pow_2 (sin (floor (c) * x)), M_PI)
ROW (periodic, exp (-cos (2 * floor (c) * M_PI * x)), 1.2660658777520083)
ROW (sliver, x <= c, c + 1)
ROW (cube, pow (x, -c), (pow (1e2, 1 - c) - pow (1e7, 1 - c)) / (c - 1))
ROW (lost_peak, exp (-gsl_pow_2 (x - c)), M_SQRTPI)
ROW (second_peak, exp (-x * x) + exp (-gsl_pow_2 (x - c)), 2 * M_SQRTPI)
ROW (slow_tail, pow (x, -c), 1 / (c - 1))
ROW (logistic, exp (c * x) / gsl_pow_2 (1 + exp (c * x)), 1 / c)
ROW (gamma_function, pow (x, c) * exp (-x), tgamma (1 + c))
ROW (arcsine, 1 / sqrt (1 - x * x), M_PI_2)
ROW (log_power, log (x) * pow (x, c), -1 / gsl_pow_2 (1 + c))
ROW (strong_end, pow (1 - x, c), 1 / (1 + c))
ROW (mixed_end, pow (1 - x, c) * (1 + x) + 3, 2 / (1 + c) - 1 / (2 + c) + 3)
ROW (rounded_end, 1 / sqrt (x + pow (10, c)),
     2 * (sqrt (1 + pow (10, c)) - pow (10, c / 2)))
ROW (inner_pole, 1 / sqrt (fabs (x - c)), 2 * (sqrt (c) + sqrt (1 - c)))
ROW (sinc, sin (x) / x, 1.8921661407343662)
ROW (needle, 1 / (1e-6 + gsl_pow_2 (x - c)),
     -1000 * (atan (1000 * (1 - c)) + atan (1000 * c)))
ROW (three_peaks, 1 / cosh (20 * (x - 0.2)) + 1 / cosh (400 * (x - 0.4))
     + 1 / cosh (8000 * (x - c)),
     (atan (sinh (16)) + atan (sinh (4))) / 20 + M_PI / 400 + M_PI / 8000)
ROW (two_peaks, exp (-gsl_pow_2 ((x - 0.3) / 0.05))
     + exp (-gsl_pow_2 ((x - c) / 2e-4)), M_SQRTPI * 0.0502)
ROW (zero, sin (floor (c) * x), 0)
ROW (infinite_region, x <= c ? x : INFINITY, NAN)
ROW (nan_sliver, sqrt (x - c), NAN)
ROW (pole, pow (x, -c), NAN)
ROW (odd_pole, 1 / (x - c), NAN)

#define USE(name, ...) { #name, name, __VA_ARGS__ }
static const row rows[] = {
  USE (kink, 0, 1, 0.499, 1e-4, 0.9999, kink_exact, 1e-9, 0),
  USE (early_jump, 0.997, 2, 1, 0.99701, 1.01, early_jump_exact, 1e-9, 0),
  USE (sine_squared, 0, 2 * M_PI, 1, 1, 33, sine_squared_exact, 1e-9, 0),
  USE (periodic, 0, 1, 2, 1, 17, periodic_exact, 1e-9, 0),
  USE (sliver, -1, 1e4, 0, -0.9, 50, sliver_exact, 1e-9, 0),
  USE (cube, 1e2, 1e7, 3, 1.5, 6, cube_exact, 1e-9, 0),
  USE (lost_peak, -1e3, 1e3, 0, -990, 990, lost_peak_exact, 1e-9, 0),
  USE (lost_peak, -INFINITY, INFINITY, -200, -250, 250, lost_peak_exact,
       1e-9, 0),
  USE (second_peak, -INFINITY, INFINITY, 50, -200, 200, second_peak_exact,
       1e-9, 0),
  USE (slow_tail, 1, INFINITY, 1.1, 1.05, 3, slow_tail_exact, 1e-9, 0),
  USE (logistic, -INFINITY, INFINITY, 1, 0.1, 10, logistic_exact, 1e-9, 0),
  USE (gamma_function, 0, INFINITY, -0.5, -0.9, 4, gamma_function_exact,
       1e-9, 0),
  USE (arcsine, 0, 1, 0, 0, 0, arcsine_exact, 1e-9, 0),
  USE (log_power, 0, 1, -0.5, -0.8, 1, log_power_exact, 1e-9, 0),
  USE (strong_end, 0, 1, -0.9, -0.95, 0.5, strong_end_exact, 1e-7, 0),
  USE (mixed_end, 0, 1, -0.9, -0.9, 0.5, mixed_end_exact, 1e-7, 0),
  USE (rounded_end, 0, 1, -10, -11, -2, rounded_end_exact, 1e-7, 0),
  USE (inner_pole, 0, 1, 0.3, 0.01, 0.99, inner_pole_exact, 1e-7, 0),
  USE (sinc, -1, 1, 0, 0, 0, sinc_exact, 1e-9, 0),
  USE (needle, 1, 0, 0.3, 0, 1, needle_exact, 1e-9, 0),
  USE (three_peaks, 0, 1, 0.6, 0.05, 0.95, three_peaks_exact, 1e-6, 0),
  USE (two_peaks, 0, 1, 0.8, 0.05, 0.95, two_peaks_exact, 1e-6, 0),
  USE (zero, 0, 2 * M_PI, 1, 1, 5, zero_exact, 1e-9, GSL_EROUND),
  USE (infinite_region, -1, 1, 0, -0.99, 0.999, infinite_region_exact, 1e-9,
       GSL_EBADFUNC),
  USE (nan_sliver, 0, 1, 1e-3, 1e-5, 1e-2, nan_sliver_exact, 1e-9,
       GSL_EBADFUNC),
  USE (pole, 0, 1, 1, 1, 3, pole_exact, 1e-9, GSL_EDIVERGE),
  USE (pole, 0, 1, 2, 1, 1, pole_exact, 1e-3, GSL_EDIVERGE),
  USE (pole, 1, INFINITY, 1, 0, 1, pole_exact, 1e-3, GSL_EDIVERGE),
  USE (odd_pole, 0, 1, 0.5, 0.1, 0.9, odd_pole_exact, 1e-3, GSL_EDIVERGE),
};
/* clang-format on */

/* height * f ((x - shift) / scale) on AXIS, times 1 + y / 2 on each other.  */
typedef struct
{
  const row *row;
  size_t axis;
  double c, shift, scale, height, lo, hi;
  bool strayed; /* a sample was not strictly inside */
} variant;

static double
variant_value (double x[], size_t dim, void *params)
{
  variant *v = params;
  double value
      = v->height * v->row->f ((x[v->axis] - v->shift) / v->scale, v->c);
  v->strayed |= !(x[v->axis] > fmin (v->lo, v->hi)
                  && x[v->axis] < fmax (v->lo, v->hi));
  for (size_t k = 0; k < dim; k++)
    if (k != v->axis)
      value *= (1 + x[k] / 2) / 1.25;
  return value;
}

static bool
holds (gsl_adq_workspace *w, variant v, size_t dim)
{
  const row *r = v.row;
  double xl[3] = { 0, 0, 0 }, xu[3] = { 1, 1, 1 }, result, by_rule = NAN;
  xl[v.axis] = v.lo = v.shift + v.scale * r->a;
  xu[v.axis] = v.hi = v.shift + v.scale * r->b;
  const gsl_monte_function f = { variant_value, dim, &v };
  const double size = v.height * v.scale, exact = size * r->exact (v.c);
  const int status
      = gsl_adq_run_box (&f, 1, xl, xu, 0, r->epsrel, w, &result, nullptr);
  bool right = tap_take_errors () == (status != GSL_SUCCESS)
               && status == r->status && !v.strayed;
  if (status == GSL_SUCCESS)
    {
      gsl_adq_rule *rule = gsl_adq_rule_alloc (w);
      gsl_adq_rule_apply (rule, &f, 1, &by_rule);
      gsl_adq_rule_free (rule);
      right = right && fabs (result / exact - 1) <= r->epsrel
              && fabs (by_rule / exact - 1) <= r->epsrel;
    }
  else
    right = right && w->neval < 100000
            && (status != GSL_EROUND || fabs (result / size) < 1e-12);
  if (!right)
    printf ("# %s in %zu: c %.17g shift %g scale %g: status %d, %zu points, "
            "off by %g, rule by %g\n",
            r->name, dim, v.c, v.shift, v.scale, status, w->neval,
            result / exact - 1, by_rule / exact - 1);
  return right;
}

static double
variant_on_line (double x, void *params)
{
  return variant_value (&x, 1, params);
}

/* cquad samples the limits, and takes NaN past a root for zero, as in GSL.  It
   may call a zero integral right.  */
static bool
holds_in_stand_ins (variant v)
{
  const row *r = v.row;
  interval_call call = { QAG,
                         GSL_INTEG_GAUSS15 + (int)uniform (0, 6),
                         v.shift + v.scale * r->a,
                         v.shift + v.scale * r->b,
                         0,
                         r->epsrel,
                         1000 };
  const routine first = isinf (r->a)   ? QAGI
                        : isinf (r->b) ? QAGIU
                                       : QAG,
                last = first != QAG                         ? first
                       : r->f == nan_sliver || r->f == zero ? QAGP
                                                            : CQUAD;
  const double exact = v.height * v.scale * r->exact (v.c);
  bool all = true;
  for (call.routine = first; call.routine <= last; call.routine++)
    {
      double result, abserr;
      if (call.routine == QAGP && call.a > call.b)
        continue;
      const int status = integrate_by (BY_STAND_IN, &call,
                                       (gsl_function){ variant_on_line, &v },
                                       &result, &abserr);
      if (tap_take_errors () == (status != GSL_SUCCESS) && status == r->status
          && (status != GSL_SUCCESS || fabs (result / exact - 1) <= r->epsrel))
        continue;
      printf (
          "# %s by %s %d: c %.17g shift %g scale %g: status %d, off by %g\n",
          r->name, routine_names[call.routine], call.key, v.c, v.shift,
          v.scale, status, result / exact - 1);
      all = false;
    }
  return all;
}

static void
check_row (gsl_adq_workspace *w, const row *r)
{
  const variant reported = { .row = r, .c = r->c, .scale = 1, .height = 1 };
  tap_ok (holds (w, reported, 1), "%s", r->name);
  tap_ok (holds_in_stand_ins (reported), "%s, by the stand-ins", r->name);
  /* Only one dimension is swept for further peaks.  */
  const bool swept
      = strstr (r->name, "_peaks") != nullptr || r->f == second_peak;
  for (size_t dim = 1; dim <= (swept ? 1 : 3); dim++)
    {
      size_t held = 0;
      for (size_t i = 0; i < TRIALS; i++)
        {
          /* Whole shifts and powers of two keep a singular end on the limit.
           */
          const int octaves = isinf (r->b) ? 2 : 20;
          const double scale
              = ldexp (1, (int)floor (uniform (-octaves, octaves)));
          const variant v = { r,
                              i % dim,
                              uniform (r->c_lo, r->c_hi),
                              scale * floor (uniform (-3, 4)),
                              scale,
                              pow (10, uniform (-20, 20)),
                              0,
                              0,
                              false };
          held += holds (w, v, dim) && (dim > 1 || holds_in_stand_ins (v));
        }
      tap_ok (held == TRIALS, "%s, moved, in %zu dimensions (%zu of %d)",
              r->name, dim, held, TRIALS);
    }
}

/* ---- Those that need more than one dimension; PARAMS is a shift ---- */

static double
oblique_kinks (double x[], size_t dim, void *params)
{
  (void)dim;
  const double *shift = params, u = x[0] - shift[0], v = x[1] - shift[1];
  return fmax (fmax (u, v), (1 - u) * (1 - v));
}

static double
small_shell (double x[], size_t dim, void *params)
{
  const double square = gsl_pow_2 (distance (x, params, dim));
  return square * exp (-square) / pow (M_PI, 1.5);
}

static double
nan_on_a_line (double x[], size_t dim, void *params)
{
  (void)dim;
  const double *shift = params;
  return x[1] == shift[1] ? NAN : (x[0] - shift[0]) * (x[1] - shift[1]) + 1;
}

static int
moments (const gsl_adq_batch *in, double values[], void *params)
{
  const double *shift = params;
  for (size_t i = 0; i < in->n; i++)
    {
      const double x = in->x[i] - shift[0], y = in->x[in->n + i] - shift[1];
      const double g = exp (-((x - 1) * (x - 1) + y * y) / 2) / (2 * M_PI);
      values[i] = x * g;
      values[in->n + i] = y * g;
    }
  return 0;
}

static bool
gives (gsl_adq_workspace *w, gsl_monte_function f, const double shift[],
       double lo, double hi, double epsrel, double exact)
{
  double xl[3], xu[3], result;
  for (size_t k = 0; k < f.dim; k++)
    {
      xl[k] = shift[k] + lo;
      xu[k] = shift[k] + hi;
    }
  const int status
      = gsl_adq_run_box (&f, 1, xl, xu, 0, epsrel, w, &result, nullptr);
  const bool right
      = status == GSL_SUCCESS && fabs (result / exact - 1) <= epsrel;
  if (!right)
    printf ("# wanted %g: status %d, %zu points, off by %g\n", exact, status,
            w->neval, result / exact - 1);
  return right;
}

static bool
one_zero_in_a_set (gsl_adq_workspace *w, double shift[])
{
  const gsl_adq_batch_function f = { moments, 2, 2, shift };
  const double xl[] = { shift[0] - 5, shift[1] - 5 },
               xu[] = { shift[0] + 5, shift[1] + 5 };
  double y[2];
  gsl_adq_domain *D = gsl_adq_domain_alloc (2);
  gsl_adq_domain_add_box (D, xl, xu);
  const int status = gsl_adq_run_batch (&f, D, 0, 1e-9, w, y, nullptr);
  gsl_adq_domain_free (D);
  return status == GSL_EROUND && tap_take_errors () == 1 && w->neval < 50000
         && fabs (y[0] - 0.99983393041343304) < 1e-9 && fabs (y[1]) < 1e-13;
}

static void
check_in_more_dimensions (gsl_adq_workspace *w)
{
  size_t held[5] = { 0 };
  for (size_t i = 0; i < TRIALS; i++)
    {
      double shift[3], centre[3], far[3];
      for (size_t k = 0; k < 3; k++)
        {
          shift[k] = i == 0 ? 0 : uniform (-3, 3);
          centre[k] = 30 * shift[k];
          far[k] = 160 * shift[k];
        }
      held[0] += gives (
          w, (gsl_monte_function){ oblique_kinks, 2, shift }, shift, 0, 1,
          i == 0 ? 1e-7 : pow (10, uniform (-7, -3)), 0.72873753247960492);
      held[1] += gives (w, (gsl_monte_function){ small_shell, 3, centre },
                        ZEROS, -100, 100, 1e-6, 1.5);
      held[2] += gives (
          w,
          (gsl_monte_function){ small_shell, 2 + i % 2, i < 4 ? shift : far },
          ZEROS, GSL_NEGINF, GSL_POSINF, 1e-6,
          i % 2 == 0 ? 1 / M_SQRTPI : 1.5);
      held[3] += gives (w, (gsl_monte_function){ nan_on_a_line, 2, shift },
                        shift, -1, 1, 1e-9, 4)
                 && w->neval < 2000;
      held[4] += one_zero_in_a_set (w, shift);
    }
  static const char *const names[]
      = { "oblique kinks", "a small feature in a wide box", "and in all space",
          "NaN on a line", "one zero in a set" };
  for (size_t i = 0; i < COUNT (held); i++)
    tap_ok (held[i] == TRIALS, "%s (%zu of %d)", names[i], held[i], TRIALS);
}

static double
interval_value (double x, void *params)
{
  return ((const interval_problem *)params)->f (x);
}

static void
check_intervals (gsl_adq_workspace *w)
{
  for (size_t i = 0; i < interval_problem_count; i++)
    {
      interval_problem p = interval_problems[i];
      const gsl_function f = { interval_value, &p };
      bool right = true;
      for (int digits = 3; digits <= 12; digits++)
        {
          double result;
          right = gsl_adq_run (&f, 1, p.a, p.b, 0, pow (10, -digits), w,
                               &result, nullptr)
                      == GSL_SUCCESS
                  && fabs (result / p.exact - 1) <= pow (10, -digits) && right;
        }
      tap_ok (right, "%s, from 3 to 12 digits", p.formula);
    }
}

/* In each, a weak or aligned feature can pass for a ripple, or shifts the
   second grid by little.  */
static void
check_sums (gsl_adq_workspace *w)
{
  static const unsigned long seeds[] = { 2967, 3356, 7325, 11904, 18687 };
  for (size_t i = 0; i < COUNT (seeds); i++)
    {
      sum_case c = sum_draw (seeds[i]);
      const sum_outcome o = sum_run (&c, w);
      tap_ok (o.status == GSL_SUCCESS && o.miss[0] <= 1 && o.miss[1] <= 1,
              "sum %lu is within %.2g of its tolerance", seeds[i], o.miss[0]);
    }
}

int
main (void)
{
  tap_start ();
  gsl_adq_workspace *w = gsl_adq_workspace_alloc (ROOMY_LIMIT);
  gsl_adq_set_max_evals (w, 20000000);
  for (size_t i = 0; i < COUNT (rows); i++)
    check_row (w, &rows[i]);
  check_in_more_dimensions (w);
  check_intervals (w);
  check_sums (w);
  gsl_adq_workspace_free (w);
  return tap_done ();
}
