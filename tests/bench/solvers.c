#include "solvers.h"

#include "batches.h"
#include "tests/support.h"
#include <cubature.h>
#include <dlfcn.h>

const char *const solver_names[SOLVERS]
    = { "hp",        "octree",     "Cuhre",     "hcubature",
        "pcubature", "nested qag", "hp, hinted" };

static int
adq_batch (const gsl_adq_batch *in, double values[], void *params)
{
  values_by_axis (params, in->n, in->x, values);
  return 0;
}

static void
solve_with_adq (attempt *a)
{
  const gsl_adq_batch_function f
      = { adq_batch, a->problem->dim, 1, a->problem };
  gsl_adq_workspace *w = workspace_for (a->solver != OCTREE, ROOMY_LIMIT);
  gsl_adq_domain *D = problem_domain (a->problem, a->solver == HP_HINTED);
  gsl_adq_set_max_evals (w, MOST_POINTS);
  a->success = gsl_adq_run_batch (&f, D, 0, a->epsrel, w, &a->result, NULL)
               == GSL_SUCCESS;
  a->points = w->neval;
  gsl_adq_domain_free (D);
  gsl_adq_workspace_free (w);
}

static int
cubature_batch (unsigned dim, size_t n, const double *x, void *params,
                unsigned nf, double *values)
{
  (void)dim, (void)nf;
  attempt *a = params;
  a->points += n;
  values_by_point (a->problem, n, x, values);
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
      path != NULL ? path
                   : "/usr/lib/R/site-library/cubature/libs/cubature.so",
      RTLD_LAZY);
  void *symbol = library == NULL ? NULL : dlsym (library, "Cuhre");
  if (symbol == NULL)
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
  if (cuhre == NULL)
    cuhre = load_cuhre ();
  int regions, points, fail;
  double error, probability;
  cuhre ((int)a->problem->dim, 1, cuba_batch, a, BATCH, a->epsrel, 0,
         LAST_SAMPLES_ONLY, 0, MOST_POINTS, DEFAULT_RULE, NULL, NULL, &regions,
         &points, &fail, &a->result, &error, &probability);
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
  if (a->points >= MOST_POINTS)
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
      = status == GSL_SUCCESS && n->attempt->points < MOST_POINTS;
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

void
solve (void *context)
{
  attempt *a = context;
  a->points = 0;
  if (a->solver == CUHRE)
    solve_with_cuhre (a);
  else if (a->solver == HCUBATURE || a->solver == PCUBATURE)
    solve_with_cubature (a);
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
