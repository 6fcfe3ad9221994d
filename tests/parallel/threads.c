/* Results and rules are the same, bit for bit, for any number of threads.  */

#include "tests/support/support.h"

enum
{
  FUNCTIONS = 3
};

typedef struct
{
  int status;
  size_t size, neval;
  double figures[2 * FUNCTIONS];
  gsl_adq_rule *rule;
} outcome;

/* A peak, a cusp, and a front with a kink.  The last bit depends on the place
   in the batch, as it does in a vectorised loop with a scalar tail.  */
static int
features (const gsl_adq_batch *in, double values[], void *params)
{
  const size_t dim = *(const size_t *)params, n = in->n;
  for (size_t i = 0; i < n; i++)
    {
      double x[GSL_ADQ_MAX_DIM] = { 0 }, sum = 0;
      for (size_t k = 0; k < dim; k++)
        sum += x[k] = in->x[k * n + i];
      const double jitter = 1 + (double)((i + n) % 2) * GSL_DBL_EPSILON;
      values[i] = jitter * peak_value (x, dim, &paper_peaks[1]);
      values[n + i]
          = jitter * exp (-3 * distance (x, paper_peaks[1].centre, dim));
      values[2 * n + i] = jitter
                          * (2 + tanh (5 * (sum - 0.7))
                             + (dim == 3 ? fabs (x[0] - 0.25) : 0));
    }
  return 0;
}

static outcome
run (gsl_adq_workspace *w, size_t threads, size_t dim, size_t cuts)
{
  const gsl_adq_batch_function f = { features, dim, FUNCTIONS, &dim };
  gsl_adq_domain *D = cube_mesh (dim, cuts);
  outcome o;
  gsl_adq_set_threads (w, threads);
  o.status = gsl_adq_run_batch (&f, D, 1e-9, 1e-7, w, o.figures,
                                o.figures + FUNCTIONS);
  o.size = w->size;
  o.neval = w->neval;
  o.rule = gsl_adq_rule_alloc (w);
  gsl_adq_domain_free (D);
  return o;
}

int
main (void)
{
  static const struct
  {
    const char *name;
    size_t dim, cuts, limit, cap;
    int status;
  } cases[] = {
    { "an interval", 1, 1, 1000, 0, GSL_SUCCESS },
    { "a cube", 3, 1, 10000, 0, GSL_SUCCESS },
    { "a mesh", 2, 30, 1000, 0, GSL_SUCCESS },
    { "the limit on cells", 2, 1, 1, 0, GSL_EMAXITER },
    { "the cap", 3, 2, 1000, 12000, GSL_EMAXITER },
    { "large cells", 5, 1, 1000, 200000, GSL_EMAXITER },
  };
  static const size_t counts[] = { 2, 3, 0 };
  tap_start ();
  for (size_t method = 0; method < METHODS; method++)
    for (size_t i = 0; i < COUNT (cases); i++)
      {
        gsl_adq_workspace *w = workspace_for (method, cases[i].limit);
        gsl_adq_set_max_evals (w, cases[i].cap);
        const outcome serial = run (w, 1, cases[i].dim, cases[i].cuts);
        bool same = serial.status == cases[i].status;
        for (size_t t = 0; t < COUNT (counts); t++)
          {
            const outcome o = run (w, counts[t], cases[i].dim, cases[i].cuts);
            same = same && o.status == serial.status && o.size == serial.size
                   && o.neval == serial.neval
                   && same_bits (o.figures, serial.figures, COUNT (o.figures))
                   && same_rules (o.rule, serial.rule);
            gsl_adq_rule_free (o.rule);
          }
        tap_ok (same, "%s: %s", method_name (method), cases[i].name);
        gsl_adq_rule_free (serial.rule);
        gsl_adq_workspace_free (w);
      }
  return tap_done ();
}
