#include "solvers.h"

#include "batches.h"
#include "tests/support/support.h"
#include <cubature.h>
#include <dlfcn.h>
#include <gsl/gsl_monte_vegas.h>
#include <gsl/gsl_qrng.h>

const char *const solver_names[SOLVERS]
    = { "hp",         "octree",     "Cuhre", "hcubature", "pcubature",
        "nested qag", "hp, hinted", "cross", "VEGAS",     "Sobol" };

/* Only these have vectorised forms.  */
static bool
is_main (const problem *p)
{
  for (size_t i = 0; i < MAIN_FAMILIES; i++)
    if (p->family == &main_families[i])
      return true;
  return false;
}

static int
adq_batch (const gsl_adq_batch *in, double values[], void *params)
{
  if (!is_main (params))
    return problem_batch (in, values, params);
  values_by_axis (params, in->n, in->x, values);
  return 0;
}

static size_t
cap_of (const attempt *a)
{
  return a->cap == 0 ? MOST_POINTS : a->cap;
}

static void
solve_with_adq (attempt *a)
{
  const gsl_adq_batch_function f
      = { adq_batch, a->problem->dim, 1, a->problem };
  gsl_adq_workspace *w = workspace_for (
      a->solver != OCTREE, a->limit == 0 ? ROOMY_LIMIT : a->limit);
  gsl_adq_domain *D = problem_domain (a->problem, a->solver == HP_HINTED);
  gsl_adq_set_max_evals (w, cap_of (a));
  if (a->solver == CROSS)
    gsl_adq_set_method (w, gsl_adq_cross);
  a->success = gsl_adq_run_batch (&f, D, 0, a->epsrel, w, &a->result, nullptr)
               == GSL_SUCCESS;
  a->points = w->neval;
  gsl_adq_domain_free (D);
  gsl_adq_workspace_free (w);
}

static int
cubature_batch (unsigned dim, size_t n, const double *x, void *params,
                unsigned nf, double *values)
{
  (void)nf;
  attempt *a = params;
  a->points += n;
  if (is_main (a->problem))
    values_by_point (a->problem, n, x, values);
  else
    for (size_t i = 0; i < n; i++)
      values[i] = a->problem->family->value (x + i * dim, a->problem);
  return 0;
}

/* Both return 0 on a spent budget, so their own estimate decides.  */
static void
solve_with_cubature (attempt *a)
{
  double error;
  const int status = (a->solver == HCUBATURE ? hcubature_v : pcubature_v) (
      1, cubature_batch, a, (unsigned)a->problem->dim, ZEROS, ONES,
      MOST_POINTS, 0, a->epsrel, ERROR_INDIVIDUAL, &a->result, &error);
  a->success = status == 0 && error <= a->epsrel * fabs (a->result);
}

static int
cuba_batch (const int *dim, const double x[], const int *nf, double values[],
            void *params, const int *n)
{
  return cubature_batch ((unsigned)*dim, (size_t)*n, x, params, (unsigned)*nf,
                         values);
}

typedef void cuhre_call (int dim, int nf,
                         int (*f) (const int *, const double[], const int *,
                                   double[], void *, const int *),
                         void *params, int batch, double epsrel, double epsabs,
                         int flags, int least, int most, int key,
                         const char *state, void *spin, int *regions,
                         int *points, int *fail, double result[],
                         double error[], double probability[]);

/* Debian ships Cuba only inside R's cubature package.  */
static cuhre_call *
load_cuhre (void)
{
  const char *path = getenv ("CUBA_LIBRARY");
  void *library = dlopen (
      path != nullptr ? path
                      : "/usr/lib/R/site-library/cubature/libs/cubature.so",
      RTLD_LAZY);
  void *symbol = library == nullptr ? nullptr : dlsym (library, "Cuhre");
  if (symbol == nullptr)
    {
      fprintf (stderr, "cannot load Cuhre (set CUBA_LIBRARY): %s\n",
               dlerror ());
      exit (EXIT_FAILURE);
    }
  cuhre_call *call;
  memcpy (&call, &symbol, sizeof call);
  return call;
}

static void
solve_with_cuhre (attempt *a)
{
  enum
  {
    BATCH = 1024,
    LAST_SAMPLES_ONLY = 4,
    DEFAULT_RULE = 0
  };
  static cuhre_call *cuhre;
  if (cuhre == nullptr)
    cuhre = load_cuhre ();
  int regions, points, fail;
  double error, probability;
  cuhre ((int)a->problem->dim, 1, cuba_batch, a, BATCH, a->epsrel, 0,
         LAST_SAMPLES_ONLY, 0, MOST_POINTS, DEFAULT_RULE, nullptr, nullptr,
         &regions, &points, &fail, &a->result, &error, &probability);
  a->success = fail == 0;
}

enum
{
  QAG_LIMIT = 1000
};

typedef struct
{
  attempt *attempt;
  size_t axis;
  double x[GSL_ADQ_MAX_DIM];
  gsl_integration_workspace *w[GSL_ADQ_MAX_DIM];
} nest;

static double integrate_axis (nest *n);

static double
inner_integral (double x, void *params)
{
  nest *n = params;
  attempt *a = n->attempt;
  if (a->points >= cap_of (a))
    return 0;
  n->x[n->axis++] = x;
  const bool innermost = n->axis == a->problem->dim;
  const double value = innermost ? a->problem->family->value (n->x, a->problem)
                                 : integrate_axis (n);
  a->points += innermost;
  n->axis--;
  return value;
}

/* As users do, this heeds only the outermost status.  */
static double
integrate_axis (nest *n)
{
  const gsl_function f = { inner_integral, n };
  double result, error;
  const int status = gsl_integration_qag (&f, 0, 1, 0, n->attempt->epsrel,
                                          QAG_LIMIT, GSL_INTEG_GAUSS21,
                                          n->w[n->axis], &result, &error);
  n->attempt->success
      = status == GSL_SUCCESS && n->attempt->points < cap_of (n->attempt);
  return result;
}

static void
solve_with_qag (attempt *a)
{
  nest n = { .attempt = a };
  const size_t dim = a->problem->dim;
  for (size_t k = 0; k < dim; k++)
    n.w[k] = gsl_integration_workspace_alloc (QAG_LIMIT);
  a->result = integrate_axis (&n);
  for (size_t k = 0; k < dim; k++)
    gsl_integration_workspace_free (n.w[k]);
}

static double
counted_value (double x[], size_t dim, void *params)
{
  attempt *a = params;
  (void)dim;
  a->points++;
  return a->problem->family->value (x, a->problem);
}

/* It warms up, and then goes on with ever more calls until three of its
   deviations meet the tolerance.  */
static void
solve_with_vegas (attempt *a)
{
  gsl_monte_function f = { counted_value, a->problem->dim, a };
  gsl_monte_vegas_state *state = gsl_monte_vegas_alloc (f.dim);
  gsl_rng *rng = gsl_rng_alloc (gsl_rng_taus2);
  double lo[GSL_ADQ_MAX_DIM], hi[GSL_ADQ_MAX_DIM], deviation;
  memcpy (lo, ZEROS, sizeof lo);
  memcpy (hi, ONES, sizeof hi);
  gsl_monte_vegas_integrate (&f, lo, hi, f.dim, 1000, rng, state, &a->result,
                             &deviation);
  state->iterations = 1;
  a->success = false;
  for (size_t calls = 2000; !a->success && a->points + calls <= MOST_POINTS;
       calls += calls / 4)
    {
      state->stage = calls == 2000 ? 1 : 2;
      gsl_monte_vegas_integrate (&f, lo, hi, f.dim, calls, rng, state,
                                 &a->result, &deviation);
      a->success = 3 * deviation <= a->epsrel * fabs (a->result);
    }
  gsl_rng_free (rng);
  gsl_monte_vegas_free (state);
}

/* It has no estimate, so it is stopped with the true value in hand: at the
   first two powers of two in a row that are right.  */
static void
solve_with_sobol (attempt *a)
{
  gsl_qrng *q = gsl_qrng_alloc (gsl_qrng_sobol, (unsigned)a->problem->dim);
  double sum = 0, x[GSL_ADQ_MAX_DIM];
  size_t right = 0;
  for (size_t points = 1024; right < 2 && a->points < MOST_POINTS; points *= 2)
    {
      while (a->points < GSL_MIN (points, MOST_POINTS))
        {
          gsl_qrng_get (q, x);
          sum += counted_value (x, a->problem->dim, a);
        }
      a->result = sum / (double)a->points;
      right = miss_of (a) <= 1 ? right + 1 : 0;
    }
  a->success = right == 2;
  gsl_qrng_free (q);
}

void
solve (void *context)
{
  attempt *a = context;
  a->points = 0;
  if (a->solver == CUHRE)
    solve_with_cuhre (a);
  else if (a->solver == HCUBATURE || a->solver == PCUBATURE)
    solve_with_cubature (a);
  else if (a->solver == VEGAS)
    solve_with_vegas (a);
  else if (a->solver == SOBOL)
    solve_with_sobol (a);
  else if (a->solver == NESTED_QAG)
    solve_with_qag (a);
  else
    solve_with_adq (a);
}

double
miss_of (const attempt *a)
{
  const double miss = fabs (a->result / a->problem->exact - 1) / a->epsrel;
  return isnan (miss) ? INFINITY : miss;
}
