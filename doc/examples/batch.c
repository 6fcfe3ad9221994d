/* Compile with -O3 -ffast-math -fopenmp-simd, and GCC calls glibc's libmvec
   for several exponentials at once.  Add -march=native for wider vectors.  */

#include <gsl_adq/gsl_adq.h>

static const double decay[] = { 5, 20 }, centre[] = { 0.3, 0.4, 0.6 };

static int
cusps (const gsl_adq_batch *in, double values[], void *params)
{
  const size_t n = in->n;
  const double *x = in->x, *y = x + n, *z = y + n;
  for (size_t j = 0; j < 2; j++)
    if (in->active[j])
      {
#pragma omp simd
        for (size_t i = 0; i < n; i++)
          {
            const double u = x[i] - centre[0], v = y[i] - centre[1],
                         w = z[i] - centre[2];
            values[j * n + i] = exp (-decay[j] * sqrt (u * u + v * v + w * w));
          }
      }
  return 0;
}

int
main (void)
{
  const gsl_adq_batch_function f = { cusps, 3, 2, NULL };
  const double xl[] = { 0, 0, 0 }, xu[] = { 1, 1, 1 };
  double result[2];
  gsl_adq_domain *D = gsl_adq_domain_alloc (3);
  gsl_adq_domain_add_box (D, xl, xu);
  gsl_adq_domain_add_point (D, centre);
  gsl_adq_workspace *w = gsl_adq_workspace_alloc (1000);
  gsl_adq_set_threads (w, 0);
  gsl_adq_run_batch (&f, D, 0, 1e-10, w, result, NULL);
  printf ("%.9f %.9f\n", result[0], result[1]);
  gsl_adq_workspace_free (w);
  gsl_adq_domain_free (D);
  return 0;
}
