/* hp's samples for four functions on the unit square, with no
   shortcut and with the one that suits each.  */

#include <gsl_adq/gsl_adq.h>

static double
pole (double x[], size_t dim, void *params)
{
  (void)dim, (void)params;
  return 1 / hypot (x[0] - 0.4, x[1] - 0.6);
}

static double
jump (double x[], size_t dim, void *params)
{
  (void)dim, (void)params;
  return (x[0] < 0.6 ? 2 : 1) * exp (3 * x[0] * x[1]);
}

static double
triangle (double x[], size_t dim, void *params)
{
  (void)dim, (void)params;
  return exp (3 * x[0] * x[1])
         * (1
            + (x[1] > 0.1 + 0.2 * x[0] && x[1] < 3 * x[0] - 0.2
               && x[1] < 1.6 - 1.5 * x[0]));
}

static double
disc (double x[], size_t dim, void *params)
{
  (void)dim, (void)params;
  return exp (3 * x[0] * x[1])
         * (1 + (hypot (x[0] - 0.55, x[1] - 0.45) < 0.3));
}

static double
printed (double x[], size_t dim, void *params)
{
  const gsl_monte_function *f = params;
  printf ("%.4f %.4f\n", x[0], x[1]);
  return f->f (x, dim, f->params);
}

int
main (void)
{
  gsl_monte_function f[] = { { pole, 2, NULL },
                             { jump, 2, NULL },
                             { triangle, 2, NULL },
                             { disc, 2, NULL } };
  const unsigned suited[] = { GSL_ADQ_FIND_POINTS, GSL_ADQ_FIND_BREAKS,
                              GSL_ADQ_FOLLOW_FRONTS, GSL_ADQ_FOLLOW_FRONTS };
  const double xl[] = { 0, 0 }, xu[] = { 1, 1 };
  gsl_adq_workspace *w = gsl_adq_workspace_alloc (10000);
  for (size_t run = 0; run < 8; run++)
    {
      const gsl_monte_function g = { printed, 2, &f[run % 4] };
      double result;
      gsl_adq_set_shortcuts (w, run < 4 ? 0 : suited[run % 4]);
      gsl_adq_run_box (&g, 1, xl, xu, 0, 1e-4, w, &result, NULL);
      printf ("\n\n");
    }
  gsl_adq_workspace_free (w);
  return 0;
}
