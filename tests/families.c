#include "families.h"

#include "exact.h"
#include <gsl/gsl_randist.h>

static const double UNIT[GSL_ADQ_MAX_DIM] = { 1, 1, 1, 1, 1, 1, 1, 1, 1, 1 };

static double
square_from (const double x[], const double c[], size_t dim)
{
  double sum = 0;
  for (size_t k = 0; k < dim; k++)
    sum += (x[k] - c[k]) * (x[k] - c[k]);
  return sum;
}

static double
r2 (const double x[], const problem *p)
{
  return square_from (x, p->c, p->dim);
}

static double
scaled_r2 (const double x[], const problem *p)
{
  double sum = 0;
  for (size_t k = 0; k < p->dim; k++)
    sum += gsl_pow_2 (p->a[k] * (x[k] - p->c[k]));
  return sum;
}

static double
along (const double x[], const problem *p)
{
  double sum = 0;
  for (size_t k = 0; k < p->dim; k++)
    sum += p->a[k] * (x[k] - p->c[k]);
  return sum;
}

static void
set_mean (problem *p, double mean)
{
  double sum = 0;
  for (size_t k = 0; k < p->dim; k++)
    sum += p->a[k];
  for (size_t k = 0; k < p->dim; k++)
    p->a[k] *= mean * (double)p->dim / sum;
}

static double
log_flat (gsl_rng *rng, double lo, double hi)
{
  return exp (gsl_ran_flat (rng, log (lo), log (hi)));
}

static double
radial (problem *p, radial_kind kind, double s)
{
  p->s = s;
  return exact_radial (kind, s, p->dim, UNIT, p->c);
}

static double
ridge (problem *p, ridge_kind kind, double s)
{
  static const double origin[GSL_ADQ_MAX_DIM];
  const double length = sqrt (square_from (p->a, origin, p->dim));
  for (size_t k = 0; k < p->dim; k++)
    p->a[k] /= length;
  p->s = s;
  return exact_ridge (kind, s, p->dim, p->a, p->c);
}

static void
place_ball (problem *p, gsl_rng *rng)
{
  p->t = gsl_ran_flat (rng, 0.2, 0.3);
  for (size_t k = 0; k < p->dim; k++)
    p->c[k] = gsl_ran_flat (rng, 0.4, 0.6);
}

static double
wave_integral (problem *p, double mean)
{
  double phase = 0, size = 1;
  set_mean (p, mean);
  for (size_t k = 0; k < p->dim; k++)
    {
      phase += p->a[k] * (0.5 - p->c[k]);
      size *= sin (p->a[k] / 2) / (p->a[k] / 2);
    }
  return 2 + size * cos (phase);
}

/* ---- The main families ---- */

static double
peak (const double x[], const problem *p)
{
  return exp (-p->s * r2 (x, p));
}
static double
draw_peak (problem *p, gsl_rng *rng)
{
  return radial (p, RADIAL_GAUSSIAN, gsl_ran_flat (rng, 50, 400));
}

static double
cusp (const double x[], const problem *p)
{
  return exp (-p->s * sqrt (r2 (x, p)));
}
static double
draw_cusp (problem *p, gsl_rng *rng)
{
  return radial (p, RADIAL_EXPONENTIAL, gsl_ran_flat (rng, 5, 20));
}

static double
cone (const double x[], const problem *p)
{
  return 1 - sqrt (r2 (x, p));
}
static double
draw_cone (problem *p, gsl_rng *rng)
{
  (void)rng;
  return 1 - radial (p, RADIAL_POWER, 1);
}

static double
coulomb (const double x[], const problem *p)
{
  return 1 / sqrt (r2 (x, p));
}
static double
draw_coulomb (problem *p, gsl_rng *rng)
{
  (void)rng;
  return radial (p, RADIAL_POWER, -1);
}

static double
plane (const double x[], const problem *p)
{
  return smooth_step (along (x, p), p->s);
}
static double
draw_plane (problem *p, gsl_rng *rng)
{
  return ridge (p, RIDGE_SMOOTH_STEP, gsl_ran_flat (rng, 0.0225, 0.085));
}

static double
shell (const double x[], const problem *p)
{
  return smooth_step (p->t - sqrt (r2 (x, p)), p->s);
}

static double
draw_shell (problem *p, gsl_rng *rng)
{
  place_ball (p, rng);
  p->s = gsl_ran_flat (rng, 0.0225, 0.085);
  return exact_shell (p->t, p->s, p->dim);
}

static double
wave (const double x[], const problem *p)
{
  return 2 + cos (along (x, p));
}
static double
draw_wave (problem *p, gsl_rng *rng)
{
  (void)rng;
  return wave_integral (p, 8);
}

static double
product_peak (const double x[], const problem *p)
{
  double product = 1;
  for (size_t k = 0; k < p->dim; k++)
    product *= 1 + gsl_pow_2 (p->a[k] * (x[k] - p->c[k]));
  return 1 / product;
}

static double
draw_product_peak (problem *p, gsl_rng *rng)
{
  (void)rng;
  double product = 1;
  set_mean (p, 6);
  for (size_t k = 0; k < p->dim; k++)
    product *= (atan (p->a[k] * p->c[k]) + atan (p->a[k] * (1 - p->c[k])))
               / p->a[k];
  return product;
}

static double
corner_peak (const double x[], const problem *p)
{
  return 1 / gsl_pow_uint (1 + along (x, p), (unsigned)p->dim + 1);
}

static double
draw_corner_peak (problem *p, gsl_rng *rng)
{
  (void)rng;
  long double sum = 0;
  set_mean (p, 2);
  for (size_t vertex = 0; vertex < (size_t)1 << p->dim; vertex++)
    {
      long double base = 1, factor = 1;
      for (size_t k = 0; k < p->dim; k++)
        {
          p->c[k] = 0;
          base += vertex >> k & 1 ? p->a[k] : 0;
          factor
              *= (vertex >> k & 1 ? -p->a[k] : p->a[k]) * (long double)(k + 1);
        }
      sum += 1 / (base * factor);
    }
  return (double)sum;
}

static double
gaussian (const double x[], const problem *p)
{
  return exp (-scaled_r2 (x, p));
}

static double
draw_gaussian (problem *p, gsl_rng *rng)
{
  (void)rng;
  set_mean (p, 5);
  return exact_radial (RADIAL_GAUSSIAN, 1, p->dim, p->a, p->c);
}

static double
kink (const double x[], const problem *p)
{
  double sum = 0;
  for (size_t k = 0; k < p->dim; k++)
    sum += p->a[k] * fabs (x[k] - p->c[k]);
  return exp (-sum);
}

static double
draw_kink (problem *p, gsl_rng *rng)
{
  (void)rng;
  double product = 1;
  set_mean (p, 4);
  for (size_t k = 0; k < p->dim; k++)
    product *= (2 - exp (-p->a[k] * p->c[k]) - exp (-p->a[k] * (1 - p->c[k])))
               / p->a[k];
  return product;
}

static double
jump (const double x[], const problem *p)
{
  double sum = 0;
  for (size_t k = 0; k < p->dim; k++)
    {
      if (k < 2 && x[k] >= p->c[k])
        return 0;
      sum += p->a[k] * x[k];
    }
  return exp (sum);
}

static double
draw_jump (problem *p, gsl_rng *rng)
{
  (void)rng;
  double product = 1;
  set_mean (p, 1.5);
  for (size_t k = 0; k < p->dim; k++)
    product *= expm1 (p->a[k] * (k < 2 ? p->c[k] : 1)) / p->a[k];
  return product;
}

const family main_families[MAIN_FAMILIES] = {
  { "peak", peak, draw_peak, false },
  { "cusp", cusp, draw_cusp, true },
  { "cone", cone, draw_cone, true },
  { "coulomb", coulomb, draw_coulomb, true },
  { "plane", plane, draw_plane, false },
  { "shell", shell, draw_shell, false },
  { "oscillatory", wave, draw_wave, false },
  { "product peak", product_peak, draw_product_peak, false },
  { "corner peak", corner_peak, draw_corner_peak, false },
  { "Gaussian", gaussian, draw_gaussian, false },
  { "kink", kink, draw_kink, false },
  { "jump", jump, draw_jump, false },
};

/* ---- The further families ---- */

static double
draw_needle (problem *p, gsl_rng *rng)
{
  return radial (p, RADIAL_GAUSSIAN, log_flat (rng, 1e3, 1e5));
}

static double
lorentzian (const double x[], const problem *p)
{
  return 1 / (p->s * p->s + r2 (x, p));
}
static double
draw_lorentzian (problem *p, gsl_rng *rng)
{
  return radial (p, RADIAL_LORENTZIAN, log_flat (rng, 1e-3, 0.2));
}

static double
power (const double x[], const problem *p)
{
  return pow (r2 (x, p), p->s / 2);
}
static double
draw_power (problem *p, gsl_rng *rng)
{
  return radial (p, RADIAL_POWER, gsl_ran_flat (rng, -1.5, 1.5));
}

static double
logarithm (const double x[], const problem *p)
{
  return 2 - log (r2 (x, p)) / 2;
}
static double
draw_logarithm (problem *p, gsl_rng *rng)
{
  (void)rng;
  return 2 - radial (p, RADIAL_LOGARITHM, 0);
}

/* The point is on a face, an edge or a vertex, or just off one.  */
static double
draw_boundary_pole (problem *p, gsl_rng *rng)
{
  const double offset = gsl_rng_uniform (rng) < 0.5
                            ? 0
                            : log_flat (rng, 1e-4, 0.05)
                                  * (gsl_rng_uniform (rng) < 0.5 ? 1 : -1);
  for (size_t k = 0; k < p->dim; k++)
    if (k == 0 || gsl_rng_uniform (rng) < 0.5)
      p->c[k] = gsl_rng_uniform (rng) < 0.5 ? offset : 1 - offset;
  return radial (p, RADIAL_POWER, -1);
}

static double
oval_cusp (const double x[], const problem *p)
{
  return exp (-sqrt (scaled_r2 (x, p)));
}

static double
draw_oval_cusp (problem *p, gsl_rng *rng)
{
  set_mean (p, gsl_ran_flat (rng, 2, 40));
  return exact_radial (RADIAL_EXPONENTIAL, 1, p->dim, p->a, p->c);
}

static double
two_cusps (const double x[], const problem *p)
{
  return cusp (x, p) + exp (-10 * sqrt (square_from (x, p->other, p->dim)));
}
static double
draw_two_cusps (problem *p, gsl_rng *rng)
{
  return draw_cusp (p, rng)
         + exact_radial (RADIAL_EXPONENTIAL, 10, p->dim, UNIT, p->other);
}

/* A faint feature under a smooth hump, whose spectrum hides it.  */
static double
hump (const double x[], const problem *p)
{
  return exp (-8 * square_from (x, p->other, p->dim));
}

static double
under_hump (problem *p, gsl_rng *rng, double feature)
{
  p->t = log_flat (rng, 1e-5, 1e-1);
  return p->t * feature
         + exact_radial (RADIAL_GAUSSIAN, 8, p->dim, UNIT, p->other);
}

static double
faint_cone (const double x[], const problem *p)
{
  return hump (x, p) + p->t * cone (x, p);
}
static double
draw_faint_cone (problem *p, gsl_rng *rng)
{
  return under_hump (p, rng, draw_cone (p, rng));
}

static double
faint_kink (const double x[], const problem *p)
{
  return hump (x, p) + p->t * kink (x, p);
}
static double
draw_faint_kink (problem *p, gsl_rng *rng)
{
  return under_hump (p, rng, draw_kink (p, rng));
}

static double
erf_front (const double x[], const problem *p)
{
  return erfc (-along (x, p) / p->s) / 2;
}
static double
draw_erf_front (problem *p, gsl_rng *rng)
{
  return ridge (p, RIDGE_ERF, log_flat (rng, 0.01, 0.2));
}

static double
ramp (const double x[], const problem *p)
{
  return gsl_pow_uint (fmax (0, along (x, p)), (unsigned)p->s);
}
static double
draw_ramp (problem *p, gsl_rng *rng)
{
  return ridge (p, RIDGE_POWER,
                (double)(p->dim - 1 + gsl_rng_uniform_int (rng, 3)));
}

static double
faint_ramp (const double x[], const problem *p)
{
  return hump (x, p) + p->t * ramp (x, p);
}
static double
draw_faint_ramp (problem *p, gsl_rng *rng)
{
  return under_hump (p, rng, draw_ramp (p, rng));
}

static double
bump (const double x[], const problem *p)
{
  return gsl_pow_uint (fmax (0, 1 - r2 (x, p) / (p->t * p->t)),
                       (unsigned)p->s);
}

static double
draw_bump (problem *p, gsl_rng *rng)
{
  const double half = (double)p->dim / 2;
  place_ball (p, rng);
  p->s = (double)(p->dim + gsl_rng_uniform_int (rng, 2));
  return pow (M_PI * p->t * p->t, half) * tgamma (p->s + 1)
         / tgamma (p->s + 1 + half);
}

static double
face_powers (const double x[], const problem *p)
{
  return pow (x[0], p->s) * pow (1 - x[1], p->t) + wave (x, p);
}

static double
draw_face_powers (problem *p, gsl_rng *rng)
{
  p->s = gsl_ran_flat (rng, -0.9, 1.5);
  p->t = gsl_ran_flat (rng, -0.6, 2.5);
  return 1 / ((p->s + 1) * (p->t + 1)) + wave_integral (p, 2);
}

static double
layer (const double x[], const problem *p)
{
  return p->s * exp (-p->s * x[p->dim - 1]) + wave (x, p);
}

static double
draw_layer (problem *p, gsl_rng *rng)
{
  p->s = log_flat (rng, 10, 1e6);
  return -expm1 (-p->s) + wave_integral (p, 3);
}

static double
draw_fast_wave (problem *p, gsl_rng *rng)
{
  return wave_integral (p, gsl_ran_flat (rng, 20, 100));
}

/* The kink runs through the corners of every cell that halving makes.  */
static double
diagonal (const double x[], const problem *p)
{
  return p->t + gsl_pow_uint (fabs (x[0] - x[1]), (unsigned)p->s);
}

static double
draw_diagonal (problem *p, gsl_rng *rng)
{
  p->s = p->dim == 2 ? 1 : 3;
  p->t = log_flat (rng, 1e-2, 1e2);
  return p->t + 2 / ((p->s + 1) * (p->s + 2));
}

static double
spline (const double x[], const problem *p)
{
  return exp (x[1]) * (1 + pow (fabs (x[0] - p->c[0]), p->s));
}

static double
draw_spline (problem *p, gsl_rng *rng)
{
  p->s = gsl_ran_flat (rng, 0.1, 5);
  return (M_E - 1)
         * (1
            + (pow (p->c[0], p->s + 1) + pow (1 - p->c[0], p->s + 1))
                  / (p->s + 1));
}

const family further_families[FURTHER_FAMILIES] = {
  { "needle", peak, draw_needle, false },
  { "Lorentzian", lorentzian, draw_lorentzian, true },
  { "power of r", power, draw_power, true },
  { "log r", logarithm, draw_logarithm, true },
  { "boundary pole", coulomb, draw_boundary_pole, true },
  { "oval cusp", oval_cusp, draw_oval_cusp, true },
  { "two cusps", two_cusps, draw_two_cusps, true },
  { "faint cone", faint_cone, draw_faint_cone, true },
  { "faint kink", faint_kink, draw_faint_kink, false },
  { "erf front", erf_front, draw_erf_front, false },
  { "ramp", ramp, draw_ramp, false },
  { "faint ramp", faint_ramp, draw_faint_ramp, false },
  { "bump", bump, draw_bump, false },
  { "face powers", face_powers, draw_face_powers, false },
  { "layer", layer, draw_layer, false },
  { "fast wave", wave, draw_fast_wave, false },
  { "diagonal", diagonal, draw_diagonal, false },
  { "odd power", spline, draw_spline, false },
};

problem
draw_problem (const family *f, size_t dim, unsigned long seed)
{
  problem p = { .family = f, .dim = dim };
  for (const char *letter = f->name; *letter != '\0'; letter++)
    seed = (seed * 31 + (unsigned char)*letter) & 0xFFFFFFFFUL;
  gsl_rng *rng = gsl_rng_alloc (gsl_rng_mt19937);
  gsl_rng_set (rng, seed * 11 + dim);
  for (size_t k = 0; k < dim; k++)
    {
      p.c[k] = gsl_ran_flat (rng, 0.15, 0.85);
      p.a[k] = gsl_ran_flat (rng, 0.3, 1);
      p.other[k] = gsl_ran_flat (rng, 0.15, 0.85);
    }
  p.exact = f->draw (&p, rng);
  gsl_rng_free (rng);
  return p;
}

int
problem_batch (const gsl_adq_batch *in, double values[], void *params)
{
  const problem *p = params;
  for (size_t i = 0; i < in->n; i++)
    {
      double x[GSL_ADQ_MAX_DIM];
      for (size_t k = 0; k < p->dim; k++)
        x[k] = in->x[k * in->n + i];
      values[i] = p->family->value (x, p);
    }
  return 0;
}

gsl_adq_domain *
problem_domain (const problem *p, bool hint)
{
  static const double origin[GSL_ADQ_MAX_DIM];
  gsl_adq_domain *D = gsl_adq_domain_alloc (p->dim);
  gsl_adq_domain_add_box (D, origin, UNIT);
  if (hint && p->family->has_point)
    gsl_adq_domain_add_point (D, p->c);
  return D;
}
