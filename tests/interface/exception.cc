// An exception out of an integrand.  .ci/installed builds this with
// AddressSanitizer, which reports any leak.

#include <cmath>
#include <gsl_adq/gsl_adq.h>

static int fuse;

static double
pole (double x, void *)
{
  if (--fuse == 0)
    throw x;
  return 0.1 * std::pow (1 - x, -0.9);
}

template <typename Call>
static bool
survives (Call call)
{
  int caught = 0;
  for (int at = 1; at < 5000; at += 1 + at / 4)
    try
      {
        fuse = at;
        call ();
      }
    catch (double)
      {
        caught++;
      }
  fuse = 0;
  return caught > 10 && std::fabs (call () - 1) < 1e-6;
}

int
main ()
{
  const gsl_function f = { pole, nullptr };
  gsl_integration_workspace *intervals = gsl_integration_workspace_alloc (100);
  gsl_adq_workspace *w = gsl_adq_workspace_alloc (100);
  double result, abserr;
  const bool fine
      = survives (
            [&]
              {
                gsl_adq_qag (&f, 0, 1, 0, 1e-6, 100, 1, intervals, &result,
                             &abserr);
                return result;
              })
        && survives (
            [&]
              {
                gsl_adq_run (&f, 1, 0, 1, 0, 1e-6, w, &result, &abserr);
                return result;
              });
  gsl_adq_workspace_free (w);
  gsl_integration_workspace_free (intervals);
  return fine ? 0 : 1;
}
