#include <gsl_adq/gsl_adq.h>

static double
cusp (double x[], size_t dim, void *params)
{
  return exp (-20 * hypot (x[0] - 0.3, x[1] - 0.4));
}

int
main (void)
{
  const gsl_monte_function f = { cusp, 2, NULL };
  const double xl[] = { 0, 0 }, xu[] = { 1, 1 };
  double result, abserr;
  gsl_adq_workspace *w = gsl_adq_workspace_alloc (1000);
  gsl_adq_run_box (&f, 1, xl, xu, 0, 1e-9, w, &result, &abserr);
  printf ("%.9f\n", result);
  gsl_adq_workspace_free (w);
}
