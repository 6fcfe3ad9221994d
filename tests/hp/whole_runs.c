/* Whatever the integrand, shapes, points, limits and tolerance, a run ends,
   says how, and leaves a rule that covers its domain.  Where the integral is
   known, it lies within abserr, and a tighter tolerance does no harm.
   Arguments give a first seed and a number of runs, for a longer search.  */

#include "tests/support/field.h"
#include "tests/support/sums.h"
#include "tests/support/support.h"
#include <gsl/gsl_randist.h>

enum
{
  RUNS = 400,
  MOST_FUNCTIONS = 5,
  MOST_ELEMENTS = 3,
  /* No element's first cell takes more, in up to four dimensions.  */
  FIRST_POINTS = 12000
};

/* The error of the true values; and what a tighter tolerance may not cost.  */
static constexpr double EXACT_ROUNDING = 1e-11;
static constexpr double FAR_WORSE = 10;

typedef enum
{
  UNSPOILT,
  NAN_BEYOND_PLANE,
  INFINITE_SLAB,
  NAN_HERE_AND_THERE,
  LOG_OF_DIAGONAL,
  NOISY,
  SINGLE_PRECISION,
  DIVERGENT,
  CANCELLING,
  HUGE_VALUES,
  TINY_VALUES,
  ALL_ZERO,
  FLAWS
} flaw;

typedef struct
{
  sum_case sum;
  flaw flaw;
  double place, size;
} integrand;

typedef struct
{
  size_t dim, nf;
  integrand f[MOST_FUNCTIONS];
  bool decays; /* so that an infinite range is worth trying */
} scene;

static double
spoil (const integrand *f, const double x[], size_t dim, double value)
{
  const double u = x[0] - f->place + (dim > 1 ? 0.3 * x[dim - 1] : 0);
  switch (f->flaw)
    {
    case NAN_BEYOND_PLANE:
      return value * sqrt (1 - f->size - x[0]);
    case INFINITE_SLAB:
      return fabs (u) < f->size ? INFINITY : value;
    case NAN_HERE_AND_THERE:
      return hash_noise (u) > 1 - f->size ? NAN : value;
    case LOG_OF_DIAGONAL:
      return value * log (fabs (x[0] - (dim > 1 ? x[1] : 0.5)));
    case NOISY:
      return value * (1 + f->size * hash_noise (u));
    case SINGLE_PRECISION:
      return (float)value;
    case DIVERGENT:
      return value / gsl_pow_2 (x[0] - (f->size > 1e-6 ? 0 : f->place));
    case CANCELLING:
      return value * (1 - cos (x[0])) / (x[0] * x[0]);
    case HUGE_VALUES:
      return value * 1e307;
    case TINY_VALUES:
      return value * 1e-310;
    default:
      return f->flaw == ALL_ZERO ? 0 : value;
    }
}

static int
scene_values (const gsl_adq_batch *in, double values[], void *params)
{
  scene *s = params;
  for (size_t j = 0; j < s->nf; j++)
    {
      double *own = values + j * in->n;
      if (!in->active[j])
        continue;
      sum_batch (in, own, &s->f[j].sum);
      for (size_t i = 0; i < in->n; i++)
        {
          double x[SUM_TOP_DIM] = { 0 };
          for (size_t k = 0; k < s->dim; k++)
            x[k] = in->x[k * in->n + i];
          own[i] = spoil (&s->f[j], x, s->dim, own[i])
                   * (s->decays ? exp (-fabs (x[0])) : 1);
        }
    }
  return 0;
}

static size_t
below (gsl_rng *rng, size_t count)
{
  return gsl_rng_uniform_int (rng, count);
}

static double
power_of_ten (gsl_rng *rng, double lo, double hi)
{
  return pow (10, gsl_ran_flat (rng, lo, hi));
}

static void
draw_scene (scene *s, gsl_rng *rng)
{
  const size_t first = below (rng, 1000000);
  s->nf = below (rng, 3) > 0 ? 1 : 1 + below (rng, MOST_FUNCTIONS);
  s->decays = below (rng, 8) == 0;
  /* Seeds ten apart have the same dimension.  */
  for (size_t j = 0; j < s->nf; j++)
    s->f[j]
        = (integrand){ sum_draw (first + 10 * j),
                       below (rng, 2) == 0 ? UNSPOILT
                                           : (flaw)below (rng, FLAWS),
                       gsl_rng_uniform (rng), power_of_ten (rng, -14, -1) };
  s->dim = s->f[0].sum.dim;
}

/* Returns its volume.  */
static double
add_element (gsl_adq_domain *D, const scene *s, gsl_rng *rng)
{
  const size_t dim = s->dim, shape = below (rng, 6),
               rows = shape == 3 ? (size_t)1 << dim : dim + 1;
  const double edge = below (rng, 8) == 0 ? power_of_ten (rng, -13, 3) : 1,
               corner = below (rng, 4) == 0 ? gsl_rng_uniform (rng) : 0,
               shear = dim > 1 ? gsl_ran_flat (rng, -1, 1) : 0;
  double v[SUM_TOP_DIM << SUM_TOP_DIM] = { 0 }, far[SUM_TOP_DIM] = { 0 };
  for (size_t row = 0; row < rows; row++)
    {
      const size_t bits = shape == 3 ? row : ((size_t)1 << row) / 2;
      for (size_t k = 0; k < dim; k++)
        v[row * dim + k]
            = corner
              + edge
                    * ((double)(bits >> k & 1)
                       + (k == 0 ? shear * (double)(bits >> 1 & 1) : 0));
    }
  const double volume = gsl_pow_uint ((corner + edge) - corner, (unsigned)dim);
  for (size_t k = 0; k < dim; k++)
    far[k] = k == 0 && s->decays ? INFINITY : corner + edge;
  const int status = shape == 1   ? gsl_adq_domain_add_parallelepiped (D, v)
                     : shape == 2 ? gsl_adq_domain_add_simplex (D, v)
                     : shape == 3 ? gsl_adq_domain_add_multilinear (D, v)
                                  : gsl_adq_domain_add_box (D, v, far);
  return status != GSL_SUCCESS ? 0
         : shape == 2          ? volume / tgamma ((double)dim + 1)
         : s->decays && (shape == 0 || shape > 3) ? INFINITY
                                                  : volume;
}

static void
add_points (gsl_adq_domain *D, const scene *s, gsl_rng *rng)
{
  for (size_t i = below (rng, 2) * below (rng, 5); i > 0; i--)
    {
      double x[SUM_TOP_DIM] = { 0 };
      for (size_t k = 0; k < s->dim; k++)
        x[k] = below (rng, 3) == 0
                   ? 0.5 * (double)below (rng, 3)
                   : s->f[0].sum.feature[0].c[k] + power_of_ten (rng, -18, 0);
      gsl_adq_domain_add_point (D, x);
    }
}

/* Tiny elements far from the origin have only a few digits of volume.  */
static bool
covers (const gsl_adq_rule *r, const double volume[], size_t elements,
        double epsabs, double epsrel)
{
  bool all = r != nullptr && gsl_adq_rule_elements (r) == elements;
  for (size_t e = 0; all && e < elements; e++)
    {
      const double tolerance = GSL_MIN (
          1e-6, GSL_MAX (1e-10, GSL_MAX (epsrel, epsabs / volume[e])));
      double sum = 0;
      for (size_t i = gsl_adq_rule_offsets (r)[e];
           i < gsl_adq_rule_offsets (r)[e + 1]; i++)
        sum += gsl_adq_rule_weights (r)[i] >= 0 ? gsl_adq_rule_weights (r)[i]
                                                : NAN;
      all = isinf (volume[e]) ? sum >= 0
                              : fabs (sum / volume[e] - 1)
                                    < (volume[e] < 1e-6 ? 0.1 : tolerance);
      if (!all)
        printf ("# element %zu weighs %g, off by %g\n", e, sum,
                sum / volume[e] - 1);
    }
  return all;
}

static bool
is_honest (int status, const scene *s, const double y[], const double abserr[],
           double epsabs, double epsrel, bool each)
{
  bool honest = tap_take_errors () == (status != GSL_SUCCESS);
  for (size_t j = 0; j < s->nf && status == GSL_SUCCESS; j++)
    honest
        &= isfinite (y[j])
           && (each ? abserr[j] >= 0
                    : abserr[j] <= 1.001 * fmax (epsabs, epsrel * fabs (y[j]))
                                       + GSL_DBL_MIN);
  return honest
         && (status == GSL_SUCCESS || status == GSL_EMAXITER
             || status == GSL_EROUND || status == GSL_ESING
             || status == GSL_EDIVERGE || status == GSL_EBADFUNC);
}

/* Returns the run's status, or GSL_FAILURE if it has broken a promise.  */
static int
try_seed (unsigned long seed)
{
  gsl_rng *rng = gsl_rng_alloc (gsl_rng_mt19937);
  gsl_rng_set (rng, seed + 1);
  scene s = { 0 };
  draw_scene (&s, rng);
  gsl_adq_domain *D = gsl_adq_domain_alloc (s.dim);
  double volume[MOST_ELEMENTS], y[MOST_FUNCTIONS], abserr[MOST_FUNCTIONS];
  const size_t elements = below (rng, 4) > 0 ? 1 : MOST_ELEMENTS,
               cap = (size_t)power_of_ten (rng, 2, 5.5);
  for (size_t e = 0; e < elements;)
    if ((volume[e] = add_element (D, &s, rng)) != 0)
      e++;
  add_points (D, &s, rng);
  tap_take_errors ();
  gsl_adq_workspace *w
      = gsl_adq_workspace_alloc ((size_t)power_of_ten (rng, 0, 4));
  const bool each = below (rng, 3) == 0;
  const double epsabs = below (rng, 3) == 0 ? power_of_ten (rng, -20, -2) : 0,
               epsrel = power_of_ten (rng, -13.9, -1);
  gsl_adq_set_max_evals (w, cap);
  gsl_adq_set_scope (w, each ? GSL_ADQ_EACH_ELEMENT : GSL_ADQ_WHOLE_DOMAIN);
  gsl_adq_set_degree (w, below (rng, 4) == 0 ? below (rng, 5) : 0);
  const int status = gsl_adq_run_batch (
      &(gsl_adq_batch_function){ scene_values, s.dim, s.nf, &s }, D, epsabs,
      epsrel, w, y, abserr);
  const bool honest = is_honest (status, &s, y, abserr, epsabs, epsrel, each),
             within = w->neval <= GSL_MAX (cap, elements * FIRST_POINTS)
                      && w->size <= elements * w->limit;
  gsl_adq_rule *r = gsl_adq_rule_alloc (w);
  const bool sound
      = covers (r, volume, elements, epsabs, epsrel) && honest && within;
  if (!sound)
    printf ("# seed %lu: %zu-D, %zu functions, flaw %d: status %d, %g +- %g "
            "at %g, %zu of %zu points\n",
            seed, s.dim, s.nf, (int)s.f[0].flaw, status, y[0], abserr[0],
            epsrel, w->neval, cap);
  gsl_adq_rule_free (r);
  gsl_adq_workspace_free (w);
  gsl_adq_domain_free (D);
  gsl_rng_free (rng);
  return sound ? status : GSL_FAILURE;
}

typedef struct
{
  size_t runs, wrong, gave_up, unbounded, harmed;
} comparison;

/* A run that may well be cut short, and the same at a tighter tolerance.  */
static void
compare_with_truth (unsigned long seed, comparison *c)
{
  gsl_rng *rng = gsl_rng_alloc (gsl_rng_mt19937);
  gsl_rng_set (rng, seed + 1);
  sum_case sum = seed % 3 == 0 ? sum_draw_with_fronts (seed) : sum_draw (seed);
  gsl_adq_domain *D = sum_domain (&sum);
  gsl_adq_workspace *w
      = gsl_adq_workspace_alloc ((size_t)power_of_ten (rng, 1.5, 3));
  const size_t cap = (size_t)power_of_ten (rng, 4.3, 6);
  gsl_adq_set_max_evals (w, cap);
  const double exact = sum_exact (&sum), loose = power_of_ten (rng, -8, -2),
               epsrel[] = { loose, loose * power_of_ten (rng, -4, -1) };
  double y, miss[2], abserr[2];
  size_t samples[2];
  for (size_t i = 0; i < 2; i++)
    {
      const int status = gsl_adq_run_batch (
          &(gsl_adq_batch_function){ sum_batch, sum.dim, 1, &sum }, D, 0,
          epsrel[i], w, &y, &abserr[i]);
      miss[i] = fabs (y - exact) - EXACT_ROUNDING * fabs (exact);
      const bool holds
          = miss[i] <= (status == GSL_SUCCESS ? epsrel[i] * fabs (exact)
                                              : abserr[i])
            || (status != GSL_SUCCESS && abserr[i] == INFINITY);
      samples[i] = w->neval;
      c->runs++;
      c->gave_up += status != GSL_SUCCESS;
      *(status == GSL_SUCCESS ? &c->wrong : &c->unbounded) += !holds;
      if (!holds)
        printf (
            "# seed %lu in %zu-D at %g: status %d, off by %g with abserr %g\n",
            seed, sum.dim, epsrel[i], status, miss[i], abserr[i]);
    }
  /* A run that has only just fitted under the cap may have needed its last
   * round.  */
  const bool is_harmed
      = 2 * samples[0] < cap
        && !(miss[1] <= FAR_WORSE * GSL_MAX (abserr[0], loose * fabs (exact)));
  if (is_harmed)
    printf (
        "# seed %lu in %zu-D: off by %g +- %g at %g, and by %g +- %g at %g\n",
        seed, sum.dim, miss[0], abserr[0], loose, miss[1], abserr[1],
        epsrel[1]);
  c->harmed += is_harmed;
  tap_take_errors ();
  gsl_adq_workspace_free (w);
  gsl_adq_domain_free (D);
  gsl_rng_free (rng);
}

int
main (int argc, char *argv[])
{
  const unsigned long first = argc > 1 ? strtoul (argv[1], nullptr, 10) : 0,
                      runs = argc > 2 ? strtoul (argv[2], nullptr, 10) : RUNS;
  unsigned long broken = 0, successes = 0;
  tap_start ();
  for (unsigned long seed = first; seed < first + runs; seed++)
    {
      const int status = try_seed (seed);
      broken += status == GSL_FAILURE;
      successes += status == GSL_SUCCESS;
    }
  tap_ok (broken == 0, "%lu of %lu random runs break a promise", broken, runs);
  tap_ok (successes > runs / 10 && successes < runs - runs / 10,
          "%lu succeed, so both ends are tried", successes);
  comparison c = { 0 };
  for (unsigned long seed = first; seed < first + runs / 2; seed++)
    compare_with_truth (seed, &c);
  tap_ok (c.wrong == 0 && c.gave_up < c.runs, "%zu of %zu successes are wrong",
          c.wrong, c.runs - c.gave_up);
  tap_ok (100 * c.unbounded < c.gave_up,
          "%zu of %zu runs that give up are beyond abserr", c.unbounded,
          c.gave_up);
  tap_ok (c.harmed == 0, "%zu are far worse at a tighter tolerance", c.harmed);
  return tap_done ();
}
