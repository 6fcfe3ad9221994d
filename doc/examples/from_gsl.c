/* An ordinary GSL program.  It never names gsl_adq.  */

#include <gsl/gsl_integration.h>
#include <math.h>
#include <stdio.h>

static double
singular (double x, void *params)
{
  return log (x) / sqrt (x);
}

static double
decaying (double x, void *params)
{
  return exp (-x);
}

int
main (void)
{
  gsl_function f = { singular, NULL }, g = { decaying, NULL };
  gsl_integration_workspace *w = gsl_integration_workspace_alloc (1000);
  gsl_integration_qawo_table *sine
      = gsl_integration_qawo_table_alloc (10, 1, GSL_INTEG_SINE, 20);
  double result, abserr;

  gsl_integration_qags (&f, 0, 1, 0, 1e-10, 1000, w, &result, &abserr);
  printf ("qags  %.9f\n", result);
  gsl_integration_qawo (&g, 0, 0, 1e-10, 1000, w, sine, &result, &abserr);
  printf ("qawo  %.9f\n", result);
  gsl_integration_qagiu (&g, 1, 0, 1e-10, 1000, w, &result, &abserr);
  printf ("qagiu %.9f\n", result);

  gsl_integration_qawo_table_free (sine);
  gsl_integration_workspace_free (w);
  return 0;
}
