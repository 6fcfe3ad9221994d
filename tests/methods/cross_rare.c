/* gsl_adq_cross on integrands whose mass is hard to find.  */

#include "tests/support/rare.h"
#include "tests/support/support.h"
#include <gsl/gsl_cdf.h>
#include <gsl/gsl_randist.h>

enum
{
  FIRST_SEED = 7000,
  /* Too few for most of what is asked with it.  */
  SMALL_CAP = 60000
};

static const rare_family *
family_named (const char *name, rare_setting setting)
{
  for (size_t i = 0; i < RARE_FAMILIES; i++)
    if (strcmp (rare_family_at (i)->name, name) == 0
        && rare_family_at (i)->setting == setting)
      return rare_family_at (i);
  abort ();
}

static bool
is_right (const rare_outcome *out, double exact, double epsrel)
{
  return out->status == GSL_SUCCESS
         && fabs (out->value - exact) <= epsrel * fabs (exact);
}

static void
expect_right (const char *name, const rare_problem *p, double epsrel,
              size_t most)
{
  const rare_outcome out = rare_run (p, epsrel, 0);
  tap_ok (is_right (&out, p->exact, epsrel) && out.points < most,
          "%s: status %d, off by %.1g, in %zu samples", name, out.status,
          fabs (out.value / p->exact - 1), out.points);
}

static void
tails_and_half_space (void)
{
  rare_problem p = { .family = family_named ("union", RARE_NORMALS_CUBE),
                     .dim = 6,
                     .a = { 3.7, 3.24, 3.42, 3.72, 3.08, 2.97 },
                     .b = { 1, 1, 1, 1, 1, 1 } };
  for (size_t k = 0; k < p.dim; k++)
    p.exact += (1 - p.exact) * gsl_cdf_ugaussian_Q (p.a[k]);
  expect_right ("any of six tails", &p, 1e-5, 100000);
  p = rare_draw (family_named ("half-space", RARE_NORMALS_CUBE), 8,
                 FIRST_SEED);
  p.level = 4.44;
  p.exact = gsl_cdf_ugaussian_Q (p.level);
  expect_right ("a half-space in 8 dimensions", &p, 1e-2, 1000000);
}

/* Over its tolerances and dimensions, or in DIM unless that is 0.  */
static void
expect_family_right (const char *name, rare_setting setting, size_t dim,
                     size_t runs)
{
  const rare_family *f = family_named (name, setting);
  size_t right = 0;
  for (size_t run = 0; run < runs; run++)
    {
      const double epsrel
          = dim > 0 ? 1e-2
                    : pow (10, -2 - (double)(run % (size_t)(f->digits - 1)));
      const rare_problem p
          = rare_draw (f, dim > 0 ? dim : 5 + run % 6, FIRST_SEED + run);
      const rare_outcome out = rare_run (&p, epsrel, 0);
      right += is_right (&out, p.exact, epsrel);
    }
  tap_ok (right == runs, "%s, setting %d: %zu of %zu are right", name,
          (int)setting, right, runs);
}

static void
families (void)
{
  expect_family_right ("union", RARE_NORMALS_CUBE, 0, 12);
  expect_family_right ("union", RARE_NORMALS_SPACE, 0, 6);
  expect_family_right ("intersection", RARE_NORMALS_CUBE, 0, 6);
  expect_family_right ("c + union", RARE_NORMALS_CUBE, 0, 12);
  expect_family_right ("c + union", RARE_NORMALS_SPACE, 0, 6);
  expect_family_right ("c + half-space", RARE_NORMALS_CUBE, 6, 3);
  expect_family_right ("best-of, out", RARE_NORMALS_CUBE, 7, 24);
  expect_family_right ("normal", RARE_CUBE, 0, 5);
  expect_family_right ("normal", RARE_SPACE, 0, 6);
  expect_family_right ("mixture", RARE_CUBE, 0, 6);
}

/* Whatever the family, a run that is cut short says how far off it may be.  */
static void
errors_of_failures (void)
{
  size_t honest = 0, failures = 0;
  for (size_t i = 0; i < RARE_FAMILIES; i++)
    {
      const rare_problem p
          = rare_draw (rare_family_at (i), 5 + i % 6, FIRST_SEED + i);
      const rare_outcome out = rare_run (&p, 1e-6, SMALL_CAP);
      failures += out.status != GSL_SUCCESS;
      honest += out.points <= SMALL_CAP
                && (out.status == GSL_SUCCESS
                        ? is_right (&out, p.exact, 1e-6)
                        : fabs (out.value - p.exact) <= out.abserr);
    }
  tap_take_errors ();
  tap_ok (honest == RARE_FAMILIES && failures > 0,
          "under a small cap %zu runs give up, and %zu of %d are honest",
          failures, honest, RARE_FAMILIES);
}

static double
inverse_distance (const double x[], const rare_problem *p)
{
  (void)p;
  return 1 / distance (x, x + 3, 3);
}

static void
tighter_is_no_worse (void)
{
  enum
  {
    CAP = 1000000
  };
  const rare_family f = { "", RARE_CUBE, 0, inverse_distance, nullptr };
  /* The mean inverse distance of two points in a cube.  */
  const rare_problem p
      = { .family = &f,
          .dim = 6,
          .exact = 2
                   * ((1 + M_SQRT2 - 2 * M_SQRT3) / 5 - M_PI / 3
                      + log ((1 + M_SQRT2) * (2 + M_SQRT3))) };
  const rare_outcome loose = rare_run (&p, 3e-3, CAP);
  tap_ok (is_right (&loose, p.exact, 3e-3), "1 / |x - y| over one cube twice");
  for (int digits = 4; digits <= 8; digits += 4)
    {
      const rare_outcome tight = rare_run (&p, pow (10, -digits), CAP);
      tap_ok (fabs (tight.value - p.exact) <= tight.abserr
                  && tight.abserr <= 4 * loose.abserr,
              "asked for %d digits, it is off by %.1g, within %.1g", digits,
              fabs (tight.value - p.exact), tight.abserr);
    }
  tap_take_errors ();
}

static double
peak_and_slab (const double x[], const rare_problem *p)
{
  return family_named ("normal", RARE_CUBE)->value (x, p) + 10 * (x[0] < 0.1);
}

/* As it is written, this is infinity times zero far out.  */
static double
overflowing_mean (const double x[], const rare_problem *p)
{
  double product = exp (2 * x[0]);
  for (size_t k = 0; k < p->dim; k++)
    product *= gsl_ran_ugaussian_pdf (x[k]);
  return product;
}

static void
further_kinds (void)
{
  rare_problem p
      = rare_draw (family_named ("normal", RARE_CUBE), 5, FIRST_SEED);
  p.family = &(rare_family){ "", RARE_CUBE, 0, peak_and_slab, nullptr };
  p.exact = 2;
  expect_right ("a faint trace beside a plain slab", &p, 1e-2, 1000000);
  p.family = &(rare_family){ "", RARE_SPACE, 0, overflowing_mean, nullptr };
  p.exact = exp (2);
  expect_right ("a formula that overflows far out", &p, 1e-6, 100000);
  p = rare_draw (family_named ("mixture", RARE_CUBE), 6, FIRST_SEED);
  p.count = 2;
  p.mode[1].height *= -0.99;
  p.exact = 0.01;
  expect_right ("peaks that nearly cancel", &p, 1e-5, 200000);
}

/* A bridge of five components fails if no path crosses it.  Each fails where
   its normal is above its level.  */
static double
bridge_failure (const double z[], const rare_problem *p)
{
  bool works[5];
  for (size_t k = 0; k < 5; k++)
    works[k] = z[k] < p->a[k];
  return !((works[0] && (works[3] || (works[2] && works[4])))
           || (works[1] && (works[4] || (works[2] && works[3]))));
}

static void
bridges (void)
{
  enum
  {
    RUNS = 24
  };
  const rare_family f = { "", RARE_NORMALS_SPACE, 0, bridge_failure, nullptr };
  gsl_rng *rng = gsl_rng_alloc (gsl_rng_mt19937);
  size_t right = 0;
  gsl_rng_set (rng, FIRST_SEED);
  for (size_t run = 0; run < RUNS; run++)
    {
      rare_problem p = { .family = &f, .dim = 5 + run % 3 };
      for (size_t k = 0; k < 5; k++)
        p.a[k] = gsl_ran_flat (rng, 1, 3);
      for (unsigned state = 0; state < 32; state++)
        {
          double z[5], chance = 1;
          for (size_t k = 0; k < 5; k++)
            {
              const bool fails = state >> k & 1;
              z[k] = fails ? INFINITY : -INFINITY;
              chance *= gsl_cdf_ugaussian_Q (fails ? p.a[k] : -p.a[k]);
            }
          p.exact += chance * bridge_failure (z, &p);
        }
      const rare_outcome out = rare_run (&p, 1e-5, 0);
      right += is_right (&out, p.exact, 1e-5);
    }
  gsl_rng_free (rng);
  tap_ok (right == RUNS, "%zu of %d bridges are right", right, RUNS);
}

static double
short_life (double x[], size_t dim, void *params)
{
  double sum = 0;
  for (size_t k = 0; k < dim; k++)
    sum += x[k];
  return sum < *(const double *)params ? exp (-sum) : 0;
}

static void
sum_of_exponentials_in_corner (void)
{
  enum
  {
    DIM = 9
  };
  double limit = 0.5, lo[DIM] = { 0 }, hi[DIM], value, abserr;
  const gsl_monte_function f = { short_life, DIM, &limit };
  const double exact = gsl_cdf_gamma_P (limit, DIM, 1);
  for (size_t k = 0; k < DIM; k++)
    hi[k] = INFINITY;
  gsl_adq_workspace *w = gsl_adq_workspace_alloc (1000);
  gsl_adq_set_method (w, gsl_adq_cross);
  const int status
      = gsl_adq_run_box (&f, 1, lo, hi, 0, 0.03, w, &value, &abserr);
  tap_ok (status == GSL_SUCCESS && fabs (value - exact) <= 0.03 * exact,
          "a rare corner of half-lines: %g for %g", value, exact);
  gsl_adq_workspace_free (w);
}

/* Any of the functions could use the whole cap.  */
static void
set_under_cap (void)
{
  enum
  {
    DIM = 9,
    FUNCTIONS = 3
  };
  double limit[FUNCTIONS] = { 9, 8, 7 }, lo[DIM] = { 0 }, hi[DIM];
  double value[FUNCTIONS], abserr[FUNCTIONS];
  gsl_monte_function f[FUNCTIONS];
  for (size_t k = 0; k < DIM; k++)
    hi[k] = INFINITY;
  for (size_t j = 0; j < FUNCTIONS; j++)
    f[j] = (gsl_monte_function){ short_life, DIM, &limit[j] };
  gsl_adq_workspace *w = gsl_adq_workspace_alloc (1000);
  gsl_adq_set_method (w, gsl_adq_cross);
  gsl_adq_set_max_evals (w, 500000);
  gsl_adq_run_box (f, FUNCTIONS, lo, hi, 0, 1e-3, w, value, abserr);
  tap_take_errors ();
  for (size_t j = 0; j < FUNCTIONS; j++)
    {
      const double exact = gsl_cdf_gamma_P (limit[j], DIM, 1);
      tap_ok (fabs (value[j] - exact) <= abserr[j] && abserr[j] < exact / 4,
              "a sum of exponentials below %g: %g for %g, within %.1g",
              limit[j], value[j], exact, abserr[j]);
    }
  gsl_adq_workspace_free (w);
}

int
main (void)
{
  tap_start ();
  tails_and_half_space ();
  families ();
  errors_of_failures ();
  tighter_is_no_worse ();
  further_kinds ();
  bridges ();
  sum_of_exponentials_in_corner ();
  set_under_cap ();
  return tap_done ();
}
