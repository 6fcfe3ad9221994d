/* What a sample costs beyond its integrand, and what a second thread gains. */

#include "clock.h"
#include "tests/support/support.h"
#include <cubature.h>

enum
{
  SAMPLES = 2000000,
  COSTLY_ROUNDS = 2000
};

/* Nearly free, with some 250 waves, so that neither side converges early.  */
static double
cheap (double x, double y, double z)
{
  double t = (x + 0.8 * y + 0.6 * z) / 1.2 - 1;
  for (int doubling = 0; doubling < 9; doubling++)
    t = 2 * t * t - 1;
  return t;
}

static int
cheap_batch (const gsl_adq_batch *in, double values[], void *params)
{
  (void)params;
  const size_t n = in->n;
  const double *x = in->x;
#pragma omp simd
  for (size_t i = 0; i < n; i++)
    values[i] = cheap (x[i], x[n + i], x[2 * n + i]);
  return 0;
}

static int
cheap_cubature (unsigned dim, size_t n, const double *x, void *params,
                unsigned nf, double *values)
{
  (void)dim;
  (void)nf;
  *(size_t *)params += n;
#pragma omp simd
  for (size_t i = 0; i < n; i++)
    values[i] = cheap (x[3 * i], x[3 * i + 1], x[3 * i + 2]);
  return 0;
}

static void
run_hcubature (void *context)
{
  double y, error;
  *(size_t *)context = 0;
  hcubature_v (1, cheap_cubature, context, 3, ZEROS, ONES, SAMPLES, 0, 1e-13,
               ERROR_INDIVIDUAL, &y, &error);
}

static void
run_cheap (void *context)
{
  const gsl_adq_batch_function f = { cheap_batch, 3, 1, nullptr };
  gsl_adq_domain *D = unit_cube (3);
  double y;
  gsl_adq_set_max_evals (context, SAMPLES);
  gsl_adq_run_batch (&f, D, 0, 1e-13, context, &y, nullptr);
  gsl_adq_domain_free (D);
}

static double
costly_peak (double x[], size_t dim, void *params)
{
  return peak_value (x, dim, params) + busy_work (x[0], COSTLY_ROUNDS);
}

static void
run_costly (void *context)
{
  const gsl_monte_function f[] = { { costly_peak, 3, &paper_peaks[0] },
                                   { costly_peak, 3, &paper_peaks[1] } };
  double y[2];
  gsl_adq_run_box (f, 2, ZEROS, ONES, 1e-8, 0, context, y, nullptr);
}

static void
eight_dimensions (size_t method)
{
  peak broad = { 1, 0.5, { 0.3, 0.4 } };
  const gsl_monte_function f = { peak_value, 8, &broad };
  gsl_adq_workspace *w = workspace_for (method, 100000000);
  double y;
  const int status
      = gsl_adq_run_box (&f, 1, ZEROS, ONES, 0, 1e-7, w, &y, nullptr);
  printf ("%-7s 8 dimensions: %s, %zu points, peak memory so far %.0f MB\n",
          method_name (method), gsl_strerror (status), w->neval,
          peak_megabytes ());
  gsl_adq_workspace_free (w);
}

int
main (void)
{
  gsl_set_error_handler_off ();
  for (size_t method = 0; method < METHODS; method++)
    eight_dimensions (method);
  size_t points;
  double peer = best_time (run_hcubature, &points, 1);
  peer /= (double)points;
  printf ("hcubature_v: %.2f ns a sample\n", 1e9 * peer);
  for (size_t method = 0; method < METHODS; method++)
    {
      gsl_adq_workspace *w = workspace_for (method, ROOMY_LIMIT);
      double ours = best_time (run_cheap, w, 1);
      ours /= (double)w->neval;
      printf ("%-7s %.2f ns a sample, %.1f times less\n", method_name (method),
              1e9 * ours, peer / ours);
      const double one = best_time (run_costly, w, 2);
      gsl_adq_set_threads (w, 2);
      printf ("%-7s costly integrand (%.0f us a point): two threads are %.2f "
              "times as fast\n",
              method_name (method), 1e6 * one / (double)w->neval,
              one / best_time (run_costly, w, 2));
      gsl_adq_workspace_free (w);
    }
  return EXIT_SUCCESS;
}
