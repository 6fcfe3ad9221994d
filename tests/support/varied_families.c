#include "family_parts.h"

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
         + exact_radial (RADIAL_EXPONENTIAL, 10, p->dim, ONES, p->other);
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
         + exact_radial (RADIAL_GAUSSIAN, 8, p->dim, ONES, p->other);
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

static double
draw_wide_step (problem *p, gsl_rng *rng)
{
  return ridge (p, RIDGE_SMOOTH_STEP, log_flat (rng, 0.15, 1.5));
}

static double
log_in_wave (const double x[], const problem *p)
{
  return wave (x, p) - logarithm (x, p);
}

static double
draw_log_in_wave (problem *p, gsl_rng *rng)
{
  const double singular = draw_logarithm (p, rng);
  return wave_integral (p, gsl_ran_flat (rng, 10, 60)) - singular;
}

const family further_families[FURTHER_FAMILIES] = {
  { "needle", radial_peak, draw_needle, false },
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
  { "wide step", plane, draw_wide_step, false },
  { "log in wave", log_in_wave, draw_log_in_wave, true },
};
