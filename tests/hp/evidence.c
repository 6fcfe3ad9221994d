/* No success while a sample contradicts it, and every trace is followed up.
   An argument gives the number of random cases, for a longer search.  */

#include "tests/support/families.h"
#include "tests/support/support.h"

#include <gsl/gsl_sf_ellint.h>
#include <gsl/gsl_sf_gamma.h>
#include <string.h>

enum
{
  CASES = 240
};

/* A spike holds thousands of tolerances.  Where a cut passes beside it, its
 * far flank may be missed.  */
static constexpr double FLANK = 10;

static constexpr double MINUS_INFINITY[] = { -INFINITY, -INFINITY, -INFINITY };
static constexpr double PLUS_INFINITY[] = { INFINITY, INFINITY, INFINITY };

/* A spike on one of the points that a run without it has sampled.  It is
 * higher than any other sample.  */
typedef struct
{
  problem base;
  peak spike;
  size_t samples, chosen;
  double highest, highest_base; /* among the samples */
} planted;

static double
planted_value (double x[], size_t dim, void *params)
{
  planted *p = params;
  if (p->samples++ == p->chosen)
    memcpy (p->spike.centre, x, dim * sizeof *x);
  const double spike = peak_value (x, dim, &p->spike);
  p->highest = worse (p->highest, spike);
  const double base = p->base.family->value (x, &p->base);
  p->highest_base = worse (p->highest_base, fabs (base));
  return base + spike;
}

static void
planted_spikes (gsl_adq_workspace *w, size_t cases)
{
  size_t seen = 0, wrong = 0;
  for (size_t i = 0; i < cases; i++)
    {
      const size_t dim = 2 + i / MAIN_FAMILIES % 2;
      const double epsrel = dim == 2 ? 1e-7 : 1e-5,
                   width = pow (10, dim == 2 ? uniform (-3.5, -2.5)
                                             : uniform (-2.7, -2));
      planted p
          = { .base = draw_problem (&main_families[i % MAIN_FAMILIES], dim, i),
              .chosen = SIZE_MAX };
      const gsl_monte_function f = { planted_value, dim, &p };
      double y;
      for (size_t pass = 0; pass < 2; pass++)
        {
          p.samples = 0;
          gsl_adq_run_box (&f, 1, ZEROS, ONES, 0, epsrel, w, &y, nullptr);
          p.chosen
              = pass == 0 ? (size_t)uniform (0, (double)p.samples) : SIZE_MAX;
        }
      p.spike.sharpness = 1 / (width * width);
      p.spike.height = pow (10, uniform (0.5, 2)) * p.highest_base;
      const double exact
          = p.base.exact + peak_integral (&p.spike, dim, ZEROS, ONES);

      const int status
          = gsl_adq_run_box (&f, 1, ZEROS, ONES, 0, epsrel, w, &y, nullptr);

      if (!(p.highest > p.spike.height / 2))
        continue;
      seen++;
      if (status != GSL_SUCCESS || fabs (y / exact - 1) <= FLANK * epsrel)
        continue;
      wrong++;
      printf ("# case %zu, %s in %zu-D: a spike of %.2g at %g %g %g, off by "
              "%.2g tolerances\n",
              i, p.base.family->name, dim, p.spike.height, p.spike.centre[0],
              p.spike.centre[1], p.spike.centre[2], (y / exact - 1) / epsrel);
    }
  tap_take_errors ();
  tap_ok (wrong == 0 && seen > cases / 2,
          "%zu of %zu spikes that were sampled are lost", wrong, seen);
}

typedef struct
{
  double centre[3], deviation[3];
  bool is_seen;
} normal;

static double
normal_density (double x[], size_t dim, void *params)
{
  normal *p = params;
  double square = 0, height = 1;
  for (size_t k = 0; k < dim; k++)
    {
      square += gsl_pow_2 ((x[k] - p->centre[k]) / p->deviation[k]);
      height /= M_SQRT2 * M_SQRTPI * p->deviation[k];
    }
  const double value = height * exp (-square / 2);
  p->is_seen |= value != 0;
  return value;
}

static bool
sums_to_one (gsl_adq_workspace *w, normal *p, size_t dim, const double lower[],
             const double upper[], double epsabs, double epsrel)
{
  double y;
  const int status
      = gsl_adq_run_box (&(gsl_monte_function){ normal_density, dim, p }, 1,
                         lower, upper, epsabs, epsrel, w, &y, nullptr);
  const bool right
      = status == GSL_SUCCESS && fabs (y - 1) <= GSL_MAX (epsabs, epsrel);
  if (!right)
    printf ("# deviation %g in %zu-D, epsabs %g, epsrel %g: status %d, %.10g "
            "after %zu samples\n",
            p->deviation[0], dim, epsabs, epsrel, status, y, w->neval);
  return right;
}

static void
normal_densities (gsl_adq_workspace *w, size_t cases)
{
  size_t wrong = 0, unseen = 0;
  double cost = 0;
  for (size_t i = 0; i < cases; i++)
    {
      const size_t dim = 2 + i % 2;
      const double deviation = 0.003 * pow (10, uniform (0, 4)),
                   epsrel = pow (10, uniform (-8, -3));
      normal standard = { { 0 }, { 1, 1, 1 }, false },
             p = { { uniform (-1, 1), uniform (-1, 1), uniform (-1, 1) },
                   { deviation, deviation, deviation },
                   false };
      const bool right
          = sums_to_one (w, &p, dim, MINUS_INFINITY, PLUS_INFINITY,
                         i % 3 == 0 ? epsrel : 0, epsrel);
      wrong += !right && p.is_seen;
      unseen += !p.is_seen;
      cost += log ((double)w->neval);
      wrong += !sums_to_one (w, &standard, dim, MINUS_INFINITY, PLUS_INFINITY,
                             0, epsrel);
      cost -= log ((double)w->neval);
    }
  cost = exp (cost / (double)cases);
  tap_ok (
      wrong == 0 && 50 * unseen <= cases,
      "of %zu normal densities over all space, %zu are wrong and %zu unseen",
      cases, wrong, unseen);
  tap_ok (cost < 1.3, "and they take %.2f times the samples of a standard one",
          cost);
}

/* They are far below epsabs wherever the first grid sees them.  */
static void
faint_traces (gsl_adq_workspace *w, size_t cases)
{
  size_t wrong = 0, seen = 0;
  for (size_t i = 0; i < cases; i++)
    {
      const size_t dim = 1 + i % 3;
      const bool is_finite = i % 2 == 0;
      normal p = { .is_seen = false };
      for (size_t k = 0; k < dim; k++)
        {
          p.centre[k] = uniform (0.2, 0.8) * (is_finite ? 1 : 10);
          p.deviation[k] = pow (10, uniform (-1, 0))
                           * (is_finite ? 0.001 : 0.02) * (double)(dim * dim);
        }
      const bool right
          = sums_to_one (w, &p, dim, ZEROS, is_finite ? ONES : PLUS_INFINITY,
                         pow (10, uniform (-7, -2)), 0);
      seen += p.is_seen;
      wrong += p.is_seen && !right;
    }
  tap_ok (wrong == 0 && seen > cases / 2,
          "%zu of %zu peaks that left a trace are lost", wrong, seen);
}

/* The density of the mean and deviation of a normal sample, and two of its
   moments.  PARAMS is the sample's size, mean and deviation.  */
static int
posterior_moments (const gsl_adq_batch *in, double values[], void *params)
{
  const double *p = params;
  for (size_t i = 0; i < in->n; i++)
    {
      const double mu = in->x[i], sigma = in->x[in->n + i],
                   square = gsl_pow_2 (p[2]) + gsl_pow_2 (mu - p[1]);
      values[i] = exp (p[0] / 2 * (1 - square / (sigma * sigma))
                       - (p[0] + 1) * log (sigma / p[2]));
      values[in->n + i] = mu * values[i];
      values[2 * in->n + i] = sigma * sigma * values[i];
    }
  return 0;
}

/* What one function of a set reveals, the others have too.  */
static void
shared_peaks (size_t cases)
{
  gsl_adq_workspace *w = gsl_adq_workspace_alloc (1000);
  gsl_adq_domain *D = gsl_adq_domain_alloc (2);
  size_t wrong = 0;
  gsl_adq_domain_add_box (D, (double[]){ -INFINITY, 0 }, PLUS_INFINITY);
  for (size_t i = 0; i < cases; i++)
    {
      /* In these, one function meets the peak long before the others.  */
      static const double LATE[][3] = { { 77, 229.999, 12.677 },
                                        { 82, 190.36, 6.91709 },
                                        { 41, 264.565, 10.3572 } };
      double p[3], y[3];
      p[0] = floor (uniform (6, 100));
      p[1] = uniform (100, 300);
      p[2] = p[1] * uniform (0.01, 0.15);
      if (i < COUNT (LATE))
        memcpy (p, LATE[i], sizeof p);
      const double n = p[0], mean = p[1];
      const double mass
          = sqrt (M_PI / (2 * n)) * p[2] * p[2]
            * exp (n / 2 + lgamma ((n - 1) / 2) - (n - 1) / 2 * log (n / 2)),
          exact[] = { mass, mass * mean, mass * n * p[2] * p[2] / (n - 3) };
      bool right = gsl_adq_run_batch (
                       &(gsl_adq_batch_function){ posterior_moments, 2, 3, p },
                       D, 0, 1e-6, w, y, nullptr)
                   == GSL_SUCCESS;
      for (size_t j = 0; j < COUNT (y); j++)
        right &= fabs (y[j] / exact[j] - 1) <= 1e-6;
      wrong += !right;
    }
  tap_ok (wrong == 0, "%zu of %zu sets of moments are wrong", wrong, cases);
  gsl_adq_domain_free (D);
  gsl_adq_workspace_free (w);
}

static double
fermi_surface (double x[], size_t dim, void *params)
{
  const double *p = params;
  (void)dim;
  return 1
         / (4 * p[1]
            * gsl_pow_2 (cosh (GSL_MIN (
                300, fabs (cos (x[0]) + cos (x[1]) + p[0]) / (2 * p[1])))));
}

/* The square lattice's density of states is 4 K(sqrt (1 - e^2 / 4)).  */
static double
fermi_integral (const double p[2])
{
  double sum = 0;
  for (int i = -200; i <= 200; i++)
    {
      const double t = i / 5.0, e = p[0] + t * p[1];
      sum += 4 * gsl_sf_ellint_Kcomp (sqrt (1 - e * e / 4), GSL_PREC_DOUBLE)
             / (20 * gsl_pow_2 (cosh (t / 2)));
    }
  return sum;
}

static bool
is_right (gsl_adq_workspace *w, gsl_monte_function f, const double lower[],
          const double upper[], double epsrel, double exact)
{
  double y;
  const int status
      = gsl_adq_run_box (&f, 1, lower, upper, 0, epsrel, w, &y, nullptr);
  const bool right = status == GSL_SUCCESS && fabs (y / exact - 1) <= epsrel;
  if (!right)
    printf ("# status %d, off by %.2g tolerances, after %zu samples\n", status,
            (y / exact - 1) / epsrel, w->neval);
  return right;
}

static void
fermi_surfaces (gsl_adq_workspace *w, size_t cases)
{
  size_t right = 0;
  for (size_t i = 0; i < cases; i++)
    {
      double p[] = { i == 0 ? 1.38 : uniform (0.5, 1.5),
                     i == 0 ? 0.00426 : uniform (0.002, 0.01) };
      right += is_right (w, (gsl_monte_function){ fermi_surface, 2, p },
                         (double[]){ -M_PI, -M_PI }, (double[]){ M_PI, M_PI },
                         1e-4, fermi_integral (p));
    }
  tap_ok (right == cases, "%zu of %zu Fermi surfaces are whole", right, cases);
}

/* PARAMS is an angle, two half axes and a centre.  */
static double
astroid (double x[], size_t dim, void *params)
{
  const double *p = params, a = x[0] - p[3], b = x[1] - p[4];
  (void)dim;
  return pow (fabs (cos (p[0]) * a + sin (p[0]) * b) / p[1], 0.7)
             + pow (fabs (cos (p[0]) * b - sin (p[0]) * a) / p[2], 0.7)
         < 1;
}

static void
sharp_tips (gsl_adq_workspace *w, size_t cases)
{
  size_t right = 0;
  for (size_t i = 0; i < cases; i++)
    {
      double p[] = { uniform (0, M_PI), uniform (0.2, 0.4), uniform (0.2, 0.4),
                     uniform (0.42, 0.58), uniform (0.42, 0.58) };
      right += is_right (
          w, (gsl_monte_function){ astroid, 2, p }, ZEROS, ONES, 1e-8,
          4 * p[1] * p[2] * gsl_pow_2 (gsl_sf_gamma (1 + 1 / 0.7))
              / gsl_sf_gamma (1 + 2 / 0.7));
    }
  tap_ok (right == cases, "%zu of %zu astroids keep their tips", right, cases);
}

static double
jump_in_sum (double x[], size_t dim, void *params)
{
  (void)dim, (void)params;
  return 4.9 * pow (x[0], -0.368) * exp (-144 * gsl_pow_2 (x[1] - 0.12))
             * (x[2] < 0.89 ? 1 : 0.014)
         + 1.09 * pow (x[0], 0.0665) * exp (-46 * gsl_pow_2 (x[2] - 0.93))
               / (1 + 25 * gsl_pow_2 (x[1] - 0.635));
}

int
main (int argc, char *argv[])
{
  const size_t cases = argc > 1 ? strtoul (argv[1], nullptr, 10) : CASES;
  tap_start ();
  gsl_adq_workspace *w = gsl_adq_workspace_alloc (100000);
  gsl_adq_set_max_evals (w, 20000000);
  planted_spikes (w, cases);
  normal_densities (w, cases / 2);
  faint_traces (w, cases / 2);
  fermi_surfaces (w, cases / 20);
  sharp_tips (w, cases / 80);
  shared_peaks (cases);
  tap_ok (is_right (w, (gsl_monte_function){ jump_in_sum, 3, nullptr }, ZEROS,
                    ONES, 1e-6, 1.09311761113),
          "a jump in one term of a sum");
  gsl_adq_workspace_free (w);
  return tap_done ();
}
