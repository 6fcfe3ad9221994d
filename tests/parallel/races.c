/* Separate workspaces on separate threads.  CI runs this under
   ThreadSanitizer.  */

#include "tests/support/support.h"
#include <pthread.h>

enum
{
  THREADS = 4,
  FIGURES = 5
};

typedef struct
{
  const gsl_adq_domain *domain; /* shared, and only read */
  double figures[FIGURES];
} work;

static double
root (double x, void *params)
{
  (void)params;
  return pow (x, -0.7);
}

static int
first_coordinate (const gsl_adq_batch *in, double values[], void *params)
{
  (void)params;
  memcpy (values, in->x, in->n * sizeof *values);
  return 0;
}

static void *
integrate (void *context)
{
  work *own = context;
  const gsl_monte_function f = { cusp_value, 2, &paper_peaks[1] };
  const gsl_adq_batch_function linear = { first_coordinate, 2, 1, nullptr };
  for (size_t method = 0; method < METHODS; method++)
    {
      gsl_adq_workspace *w = workspace_for (method, 10000);
      gsl_adq_run_domain (&f, 1, own->domain, 1e-10, 0, w,
                          &own->figures[method], nullptr);
      gsl_adq_rule *r = gsl_adq_rule_alloc (w);
      gsl_adq_rule_compress (r, &linear, 2);
      gsl_adq_rule_apply_batch (r, &linear, &own->figures[2]);
      gsl_adq_rule_free (r);
      gsl_adq_workspace_free (w);
    }
  gsl_integration_workspace *w = gsl_integration_workspace_alloc (100);
  gsl_adq_qags (&(gsl_function){ root, nullptr }, 0, 1, 0, 1e-10, 100, w,
                &own->figures[3], &own->figures[4]);
  gsl_integration_workspace_free (w);
  return nullptr;
}

int
main (void)
{
  tap_start ();
  gsl_adq_domain *D = cube_mesh (2, 3);
  gsl_adq_domain_add_point (D, paper_peaks[1].centre);
  pthread_t threads[THREADS];
  work works[THREADS], alone = { D, { 0 } };
  for (size_t t = 0; t < THREADS; t++)
    {
      works[t] = alone;
      if (pthread_create (&threads[t], nullptr, integrate, &works[t]) != 0)
        abort ();
    }
  integrate (&alone);
  tap_near (alone.figures[3], 1 / 0.3, 1e-9, "the main thread is right");
  for (size_t t = 0; t < THREADS; t++)
    {
      pthread_join (threads[t], nullptr);
      tap_ok (same_bits (works[t].figures, alone.figures, FIGURES),
              "thread %zu agrees with it", t);
    }
  gsl_adq_domain_free (D);
  return tap_done ();
}
