#include "family_parts.h"

static double
draw_peak (problem *p, gsl_rng *rng)
{
  return radial (p, RADIAL_GAUSSIAN, gsl_ran_flat (rng, 50, 400));
}

static double
draw_coulomb (problem *p, gsl_rng *rng)
{
  (void)rng;
  return radial (p, RADIAL_POWER, -1);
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
  { "peak", radial_peak, draw_peak, false },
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

/* A block at a time, as the library does for a gsl_monte_function.  */
enum
{
  BLOCK = 64
};

int
problem_batch (const gsl_adq_batch *in, double values[], void *params)
{
  const problem *p = params;
  for (size_t first = 0; first < in->n; first += BLOCK)
    {
      const size_t count = GSL_MIN (BLOCK, in->n - first);
      double x[BLOCK][GSL_ADQ_MAX_DIM];
      for (size_t k = 0; k < p->dim; k++)
        for (size_t i = 0; i < count; i++)
          x[i][k] = in->x[k * in->n + first + i];
      for (size_t i = 0; i < count; i++)
        values[first + i] = p->family->value (x[i], p);
    }
  return 0;
}

gsl_adq_domain *
problem_domain (const problem *p, bool hint)
{
  gsl_adq_domain *D = unit_cube (p->dim);
  if (hint && p->family->has_point)
    gsl_adq_domain_add_point (D, p->c);
  return D;
}
