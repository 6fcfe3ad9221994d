#include "rare.h"

#include "support.h"
#include <gsl/gsl_cdf.h>
#include <gsl/gsl_integration.h>
#include <time.h>

const rare_family *
rare_family_at (size_t i)
{
  if (i < RARE_EVENTS)
    return &rare_events[i];
  i -= RARE_EVENTS;
  return i < RARE_OPTIONS ? &rare_options[i]
                          : &rare_likelihoods[i - RARE_OPTIONS];
}

rare_problem
rare_draw (const rare_family *f, size_t dim, unsigned long seed)
{
  rare_problem p = { .family = f, .dim = dim };
  gsl_rng *rng = gsl_rng_alloc (gsl_rng_mt19937);
  gsl_rng_set (rng, seed + 1);
  p.exact = f->draw (&p, rng);
  gsl_rng_free (rng);
  return p;
}

double
rare_integral (double (*f) (double, void *), rare_problem *p, double lo,
               double hi)
{
  enum
  {
    ORDER = 32,
    PANELS = 40
  };
  gsl_integration_glfixed_table *table
      = gsl_integration_glfixed_table_alloc (ORDER);
  double sum = 0;
  for (int i = 0; i < PANELS; i++)
    sum += gsl_integration_glfixed (&(gsl_function){ f, p },
                                    lo + (hi - lo) * i / PANELS,
                                    lo + (hi - lo) * (i + 1) / PANELS, table);
  gsl_integration_glfixed_table_free (table);
  return sum;
}

/* It destroys X.  */
static double
value_at (const rare_problem *p, double x[])
{
  double density = 1;
  if (p->family->setting == RARE_NORMALS_CUBE)
    for (size_t k = 0; k < p->dim; k++)
      x[k] = gsl_cdf_ugaussian_Pinv (x[k]);
  if (p->family->setting == RARE_NORMALS_SPACE)
    density = exp (-gsl_pow_2 (distance (x, ZEROS, p->dim)) / 2
                   - (double)p->dim * log (2 * M_PI) / 2);
  return density == 0 ? 0 : density * p->family->value (x, p);
}

typedef struct
{
  const rare_problem *problem;
  bool saw_nothing;
  clock_t inside;
} watch;

static int
watched_batch (const gsl_adq_batch *in, double values[], void *params)
{
  watch *w = params;
  w->inside -= clock ();
  for (size_t i = 0; i < in->n; i++)
    {
      double x[GSL_ADQ_MAX_DIM];
      for (size_t k = 0; k < w->problem->dim; k++)
        x[k] = in->x[k * in->n + i];
      values[i] = value_at (w->problem, x);
      w->saw_nothing &= values[i] == 0;
    }
  w->inside += clock ();
  return 0;
}

rare_outcome
rare_run (const rare_problem *p, double epsrel, size_t cap)
{
  const bool is_infinite = p->family->setting == RARE_SPACE
                           || p->family->setting == RARE_NORMALS_SPACE;
  double lo[GSL_ADQ_MAX_DIM], hi[GSL_ADQ_MAX_DIM];
  for (size_t k = 0; k < p->dim; k++)
    {
      lo[k] = is_infinite ? -INFINITY : 0;
      hi[k] = is_infinite ? INFINITY : 1;
    }
  gsl_adq_domain *D = gsl_adq_domain_alloc (p->dim);
  gsl_adq_domain_add_box (D, lo, hi);
  gsl_adq_workspace *w = gsl_adq_workspace_alloc (ROOMY_LIMIT);
  gsl_adq_set_method (w, gsl_adq_cross);
  gsl_adq_set_max_evals (w, cap);
  watch seen = { p, true, 0 };
  rare_outcome out = { 0 };
  const clock_t start = clock ();
  out.status = gsl_adq_run_batch (
      &(gsl_adq_batch_function){ watched_batch, p->dim, 1, &seen }, D, 0,
      epsrel, w, &out.value, &out.abserr);
  out.seconds = (double)(clock () - start - seen.inside) / CLOCKS_PER_SEC;
  out.points = w->neval;
  out.saw_nothing = seen.saw_nothing;
  gsl_adq_workspace_free (w);
  gsl_adq_domain_free (D);
  return out;
}
