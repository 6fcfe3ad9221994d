#include "field.h"

#include "support.h"
#include <gsl/gsl_randist.h>
#include <gsl/gsl_sf.h>
#include <stdint.h>

enum
{
  LIMIT = 1000,
  KEYS = 6,
  /* cquad does not stop by itself on noise.  Zeros then stop it.  */
  MOST_CALLS = 5000000
};

double
hash_noise (double x)
{
  uint64_t bits;
  memcpy (&bits, &x, sizeof bits);
  for (int round = 0; round < 3; round++)
    bits = (bits ^ bits >> 31) * 0xD6E8FEB86659FD93U;
  return ldexp ((double)(bits >> 11), -52) - 1;
}

static double
log_flat (gsl_rng *rng, double lo, double hi)
{
  return lo * pow (hi / lo, gsl_rng_uniform (rng));
}

#define VALUE(name, formula)                                                  \
  static double name (double x, field_case *c)                                \
  {                                                                           \
    const double s = c->s, t = c->t;                                          \
    (void)x, (void)s, (void)t;                                                \
    return formula;                                                           \
  }

/* S, T and the upper limit B are drawn in that order.  */
#define DRAW(name, s_drawn, t_drawn, b_drawn, integral)                       \
  static double draw_##name (field_case *c, gsl_rng *rng)                     \
  {                                                                           \
    const double s = c->s = (s_drawn), t = c->t = (t_drawn),                  \
                 b = c->call.b = (b_drawn);                                   \
    (void)rng, (void)s, (void)t, (void)b;                                     \
    return integral;                                                          \
  }

#define FLAT(lo, hi) gsl_ran_flat (rng, lo, hi)
#define LOG_FLAT(lo, hi) log_flat (rng, lo, hi)

/* clang-format off */
VALUE (smooth, exp (-s * x) * (2 + cos (t * x)))
DRAW (smooth, FLAT (0.1, 2), FLAT (0, 6), FLAT (0.5, 3),
      -2 * expm1 (-s * b) / s
      + (s - exp (-s * b) * (s * cos (t * b) - t * sin (t * b)))
        / (s * s + t * t))
VALUE (bump, exp (-gsl_pow_2 ((x - t) / s)))
DRAW (bump, LOG_FLAT (0.02, 0.5), FLAT (0, 1), 1,
      M_SQRTPI / 2 * s * (erf ((1 - t) / s) + erf (t / s)))
VALUE (end_power, pow (x, s) * exp (-t * x))
DRAW (end_power, FLAT (-0.8, 2), FLAT (0.5, 3), FLAT (1, 20),
      tgamma (s + 1) * gsl_sf_gamma_inc_P (s + 1, t * b) / pow (t, s + 1))
VALUE (damped_cosine, x * x * exp (-s * x) * ((1 - cos (x)) / (x * x)))
DRAW (damped_cosine, LOG_FLAT (1, 20), 0, LOG_FLAT (50, 2000),
      1 / (s * (s * s + 1)))
VALUE (halo, (log (1 + x) - x / (1 + x)) / (x * x))
DRAW (halo, 0, 0, LOG_FLAT (1, 5000), 1 - log1p (b) / b)
VALUE (window, (sin (x) - x * cos (x)) / (x * x * x))
DRAW (window, 0, 0, LOG_FLAT (1, 100),
      (gsl_sf_Si (b) - gsl_sf_bessel_j1 (b)) / 2)
VALUE (log_distance, -log (sqrt (x * x + s * s - 2 * s * x)))
DRAW (log_distance, FLAT (0.02, 0.98), 0, 1,
      1 - s * log (s) - (1 - s) * log1p (-s))
VALUE (overshoot, sqrt (s * s - x * x))
DRAW (overshoot, FLAT (0.5, 3), 0, s * (1 + LOG_FLAT (1e-15, 1e-3)),
      M_PI_4 * s * s)
VALUE (special_tail, pow (x, t) * gsl_sf_exp (-s * x))
DRAW (special_tail, LOG_FLAT (0.002, 0.2), floor (FLAT (0, 3)), INFINITY,
      tgamma (t + 1) / pow (s, t + 1))
VALUE (overflow, pow (x, t) * exp (-s * x))
DRAW (overflow, FLAT (0.5, 2), FLAT (10, 110), INFINITY,
      exp (lgamma (t + 1) - (t + 1) * log (s)))
VALUE (power_tail, pow (t + x, -s))
DRAW (power_tail, FLAT (1.2, 4), LOG_FLAT (0.1, 100), INFINITY,
      pow (t, 1 - s) / (s - 1))
VALUE (waving_tail, gsl_pow_2 (sin (s * x) / x) / (1 + t * x * x))
DRAW (waving_tail, LOG_FLAT (0.2, 5), FLAT (0, 1) < 0.5 ? 0 : 1, INFINITY,
      M_PI_2 * s + M_PI_4 * t * expm1 (-2 * s))
VALUE (odd_part, t * x / (1 + x * x) + exp (-gsl_pow_2 (x - s)))
DRAW (odd_part, FLAT (-3, 3), FLAT (0, 1), INFINITY, M_SQRTPI)
VALUE (single_value, (float)(1 / (1 + s * x * x)))
DRAW (single_value, LOG_FLAT (0.1, 100), 0, FLAT (0.5, 3),
      atan (sqrt (s) * b) / sqrt (s))
VALUE (single_argument, (float)x * exp (-s * (float)x))
DRAW (single_argument, FLAT (0.2, 4), 0, FLAT (0.5, 5),
      (1 - exp (-s * b) * (1 + s * b)) / (s * s))
VALUE (noisy, exp (-s * x) * (1 + t * hash_noise (x)))
DRAW (noisy, FLAT (0.2, 4), c->call.epsrel * LOG_FLAT (0.03, 3), FLAT (0.5, 3),
      -expm1 (-s * b) / s)
VALUE (zero, 0)
DRAW (zero, 0, 0, LOG_FLAT (0.1, 100), 0)
VALUE (cut_off, x < t ? (t - x) * exp (s * x) : 0)
DRAW (cut_off, FLAT (0.5, 3), FLAT (0.05, 1), 1,
      (expm1 (s * t) - s * t) / (s * s))
VALUE (wave, 0.01 + sin (s * x))
VALUE (tabulated, gsl_spline_eval (c->table, x, nullptr))
/* clang-format on */

static double
draw_wave (field_case *c, gsl_rng *rng)
{
  c->s = log_flat (rng, 30, 1000);
  c->call.b = 1;
  c->call.limit = 20 + (size_t)(c->s / 10) * (size_t)(KEYS - c->call.key);
  return 0.01 + (1 - cos (c->s)) / c->s;
}

/* A hump with ripples, on knots that are even or grow steadily apart.  */
static double
draw_table (field_case *c, gsl_rng *rng, const gsl_interp_type *type)
{
  enum
  {
    MOST_KNOTS = 2000
  };
  const size_t n = (size_t)log_flat (rng, 20, MOST_KNOTS);
  const double growth = gsl_rng_uniform (rng) < 0.5 ? 1e-9 : 4,
               ripple = FLAT (0, 12), top = FLAT (0.3, 3);
  double x[MOST_KNOTS], y[MOST_KNOTS];
  for (size_t i = 0; i < n; i++)
    {
      x[i] = 5 * expm1 (growth * (double)i / (double)(n - 1)) / expm1 (growth);
      y[i] = (1 + 0.2 * sin (ripple * x[i])) / (1 + gsl_pow_2 (x[i] - top));
    }
  c->table = gsl_spline_alloc (type, n);
  gsl_spline_init (c->table, x, y, n);
  c->call.a = FLAT (0, 1);
  c->call.b = FLAT (2, 4.99);
  return gsl_spline_eval_integ (c->table, c->call.a, c->call.b, nullptr);
}

static double
draw_linear (field_case *c, gsl_rng *rng)
{
  return draw_table (c, rng, gsl_interp_linear);
}

static double
draw_cubic (field_case *c, gsl_rng *rng)
{
  return draw_table (c, rng, gsl_interp_cspline);
}

static double
draw_akima (field_case *c, gsl_rng *rng)
{
  return draw_table (c, rng, gsl_interp_akima);
}

/* ---- Nests.  The inner call is like the outer, and only its calls count ----
 */

typedef struct
{
  field_case *c;
  double x, (*value) (double x, double y, const field_case *c);
} inner_line;

static double
on_inner_line (double y, void *params)
{
  const inner_line *line = params;
  line->c->calls++;
  return line->value (line->x, y, line->c);
}

static double
inner_integral (inner_line line, double a, double b)
{
  field_case *c = line.c;
  interval_call call = c->call;
  double result, abserr;
  call.a = a;
  call.b = b;
  c->calls--;
  c->inner_failed
      |= integrate_by (c->by, &call, (gsl_function){ on_inner_line, &line },
                       &result, &abserr)
         != GSL_SUCCESS;
  return result;
}

static double
plane_bump (double x, double y, const field_case *c)
{
  return exp (-gsl_pow_2 (x - c->t) - gsl_pow_2 (y - c->s));
}

static double
ramp (double x, double y, const field_case *c)
{
  return sqrt (y) * exp (-c->s * x);
}

/* clang-format off */
VALUE (nested_bump,
       inner_integral ((inner_line){ c, x, plane_bump }, 0, c->call.b))
DRAW (nested_bump, FLAT (1, 9), FLAT (1, 9), FLAT (10, 18),
      M_PI_4 * (erf (b - s) + erf (s)) * (erf (b - t) + erf (t)))
VALUE (nested_triangle, inner_integral ((inner_line){ c, x, ramp }, 0, x))
DRAW (nested_triangle, FLAT (0.5, 3), 0, FLAT (1, 5),
      M_SQRTPI / 2 * gsl_sf_gamma_inc_P (2.5, s * b) / pow (s, 2.5))

#define FAMILY(label, range, name) { label, range, name, draw_##name }
const field_family field_families[] = {
  FAMILY ("smooth", FINITE_RANGE, smooth),
  FAMILY ("bump", FINITE_RANGE, bump),
  FAMILY ("power at an end", FINITE_RANGE, end_power),
  FAMILY ("cut off", FINITE_RANGE, cut_off),
  FAMILY ("1 - cos x", FINITE_RANGE, damped_cosine),
  FAMILY ("ln (1 + x) - x", FINITE_RANGE, halo),
  FAMILY ("sin x - x cos x", FINITE_RANGE, window),
  FAMILY ("ln of distance", FINITE_RANGE, log_distance),
  FAMILY ("root past its end", FINITE_RANGE, overshoot),
  FAMILY ("float value", FINITE_RANGE, single_value),
  FAMILY ("float argument", FINITE_RANGE, single_argument),
  FAMILY ("noise", FINITE_RANGE, noisy),
  { "linear table", FINITE_RANGE, tabulated, draw_linear },
  { "cubic table", FINITE_RANGE, tabulated, draw_cubic },
  { "Akima table", FINITE_RANGE, tabulated, draw_akima },
  FAMILY ("wave, small limit", FINITE_RANGE, wave),
  FAMILY ("zero", FINITE_RANGE, zero),
  FAMILY ("nested bump", FINITE_RANGE, nested_bump),
  FAMILY ("nested triangle", FINITE_RANGE, nested_triangle),
  FAMILY ("gsl_sf_exp tail", HALF_LINE, special_tail),
  FAMILY ("overflowing tail", HALF_LINE, overflow),
  FAMILY ("power tail", HALF_LINE, power_tail),
  FAMILY ("waving tail", HALF_LINE, waving_tail),
  FAMILY ("odd part", WHOLE_LINE, odd_part),
};
/* clang-format on */

const size_t field_family_count = COUNT (field_families);

field_case
field_draw (const field_family *family, unsigned long seed)
{
  static const double tolerances[] = { 1e-2, 1e-3, 1e-4, 1e-6, 1e-8 };
  const unsigned long turn = seed / COUNT (tolerances),
                      variant = turn % (KEYS + CQUAD);
  field_case c = { .family = family };
  c.call = (interval_call){
    .routine = family->range == WHOLE_LINE  ? QAGI
               : family->range == HALF_LINE ? (turn % 2 == 0 ? QAGIU : QAGIL)
               : variant < KEYS             ? QAG
                                            : (routine)(variant - KEYS + QAGS),
    .key
    = variant < KEYS ? GSL_INTEG_GAUSS15 + (int)variant : GSL_INTEG_GAUSS21,
    .epsrel = tolerances[seed % COUNT (tolerances)],
    .limit = LIMIT
  };
  gsl_rng *rng = gsl_rng_alloc (gsl_rng_mt19937);
  gsl_rng_set (rng, 1 + 64 * seed + (unsigned long)(family - field_families));
  c.exact = family->draw (&c, rng);
  gsl_rng_free (rng);
  if (c.call.routine == QAGIL)
    c.call.b = 0;
  return c;
}

void
field_release (field_case *c)
{
  gsl_spline_free (c->table);
}

static double
counted (double x, void *params)
{
  field_case *c = params;
  return ++c->calls > MOST_CALLS
             ? 0
             : c->family->value (c->call.routine == QAGIL ? -x : x, c);
}

static int last_error;

static void
note_error (const char *reason, const char *file, int line, int code)
{
  (void)reason, (void)file, (void)line;
  last_error = code;
}

field_outcome
field_run (field_case *c, library by)
{
  gsl_error_handler_t *handler = gsl_set_error_handler (note_error);
  double result, abserr;
  c->by = by;
  c->calls = 0;
  c->inner_failed = false;
  last_error = GSL_SUCCESS;
  const int status = integrate_by (by, &c->call, (gsl_function){ counted, c },
                                   &result, &abserr);
  gsl_set_error_handler (handler);
  return (field_outcome){
    status != GSL_SUCCESS                      ? status
    : c->inner_failed || c->calls > MOST_CALLS ? GSL_EFAILED
                                               : last_error,
    result == c->exact ? 0
    : c->exact == 0 || !isfinite (result)
        ? INFINITY
        : fabs (result / c->exact - 1) / c->call.epsrel,
    c->calls, status == GSL_SUCCESS && last_error == GSL_EUNDRFLW
  };
}
