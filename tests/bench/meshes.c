/* Time and memory on large meshes.  Each case has its own process, so that the
   peak memory is its own.  */

#define _POSIX_C_SOURCE 200809L /* NOLINT(bugprone-reserved-identifier) */

#include "clock.h"
#include "tests/support/exact.h"
#include "tests/support/support.h"
#include <sys/wait.h>
#include <unistd.h>

enum
{
  REPEATS = 3
};

static constexpr double EPSREL = 1e-7;

/* The cube is tiled by ATOMS^3 equal parts, each with exp (-s r) round a point
   of its own, so the integral is that of one tile.  */
typedef struct
{
  size_t cuts, atoms, threads;
  gsl_adq_scope scope;
} scenario;

static constexpr double SHARPNESS = 10;
static constexpr double CENTRE[3] = { 0.3137, 0.4243, 0.6719 };

static int
tiled_cusp (const gsl_adq_batch *in, double values[], void *params)
{
  const double atoms = (double)((const scenario *)params)->atoms;
  for (size_t i = 0; i < in->n; i++)
    {
      double square = 0;
      for (size_t k = 0; k < 3; k++)
        {
          const double x = atoms * in->x[k * in->n + i],
                       offset = x - (int)x - CENTRE[k];
          square += offset * offset;
        }
      values[i] = exp (-SHARPNESS * sqrt (square));
    }
  return 0;
}

/* The worst error of the elements that hold, touch or are near the first
   point, against the exact value on each.  */
static double
worst_element (const gsl_adq_workspace *w, const scenario *s)
{
  const double across = (double)s->cuts / (double)s->atoms;
  double worst = 0;
  for (size_t e = 0; e < s->cuts * s->cuts * s->cuts; e++)
    {
      double centre[3], y;
      bool near = true;
      for (size_t k = 0, rest = e; k < 3; k++, rest /= s->cuts)
        {
          centre[k] = CENTRE[k] * across - (double)(rest % s->cuts);
          near = near && fabs (centre[k] - 0.5) < 2
                 && (double)(rest % s->cuts) < across;
        }
      if (near && gsl_adq_element_result (w, e, &y, nullptr) == GSL_SUCCESS)
        worst = fmax (worst, fabs (y * gsl_pow_3 ((double)s->cuts)
                                       / exact_radial (RADIAL_EXPONENTIAL,
                                                       SHARPNESS / across, 3,
                                                       ONES, centre)
                                   - 1));
    }
  return worst;
}

static void
run_scenario (scenario s)
{
  const gsl_adq_batch_function f = { tiled_cusp, 3, 1, &s };
  gsl_adq_domain *D = cube_mesh (3, s.cuts);
  gsl_adq_workspace *w = gsl_adq_workspace_alloc (1000);
  for (size_t a = 0; a < s.atoms * s.atoms * s.atoms; a++)
    {
      double x[3];
      for (size_t k = 0, rest = a; k < 3; k++, rest /= s.atoms)
        x[k] = ((double)(rest % s.atoms) + CENTRE[k]) / (double)s.atoms;
      gsl_adq_domain_add_point (D, x);
    }
  gsl_adq_set_scope (w, s.scope);
  gsl_adq_set_threads (w, s.threads);
  const double elements = (double)gsl_adq_domain_size (D);
  double y, points = 0, time = INFINITY;
  int status = GSL_SUCCESS;
  for (int i = 0; i < REPEATS; i++)
    {
      const double start = seconds_now ();
      status = gsl_adq_run_batch (&f, D, 0, EPSREL, w, &y, nullptr);
      time = fmin (time, seconds_now () - start);
    }
  for (size_t e = 0; e < gsl_adq_domain_size (D); e++)
    {
      gsl_adq_rule *r = gsl_adq_rule_alloc_element (w, e);
      points += (double)gsl_adq_rule_size (r);
      gsl_adq_rule_free (r);
    }
  const double error = fmax (
      fabs (y / exact_radial (RADIAL_EXPONENTIAL, SHARPNESS, 3, ONES, CENTRE)
            - 1),
      s.scope == GSL_ADQ_EACH_ELEMENT ? worst_element (w, &s) : 0);
  printf ("%8.0f %6zu %-7s %7zu %8.2f %8.0f %6.0f %5.0f %8.1e %s\n", elements,
          s.atoms * s.atoms * s.atoms,
          s.scope == GSL_ADQ_EACH_ELEMENT ? "element" : "domain", s.threads,
          1e6 * time / elements, (double)w->neval / elements,
          points / elements, peak_megabytes (), error, gsl_strerror (status));
  gsl_adq_workspace_free (w);
  gsl_adq_domain_free (D);
}

int
main (void)
{
  static const scenario scenarios[] = {
    { 46, 1, 1, GSL_ADQ_EACH_ELEMENT },   { 100, 1, 1, GSL_ADQ_EACH_ELEMENT },
    { 100, 1, 2, GSL_ADQ_EACH_ELEMENT },  { 48, 12, 1, GSL_ADQ_EACH_ELEMENT },
    { 44, 22, 1, GSL_ADQ_EACH_ELEMENT },  { 100, 25, 1, GSL_ADQ_EACH_ELEMENT },
    { 46, 1, 1, GSL_ADQ_WHOLE_DOMAIN },   { 100, 1, 1, GSL_ADQ_WHOLE_DOMAIN },
    { 100, 25, 1, GSL_ADQ_WHOLE_DOMAIN },
  };
  gsl_set_error_handler_off ();
  printf ("Time, samples and rule are for each element.\n");
  printf ("%8s %6s %-7s %7s %8s %8s %6s %5s %8s\n", "Elements", "Points",
          "Scope", "Threads", "Time, us", "Samples", "Rule", "MB", "Error");
  for (size_t i = 0; i < COUNT (scenarios); i++)
    {
      int status = 1;
      fflush (stdout);
      const pid_t child = fork ();
      if (child == 0)
        {
          run_scenario (scenarios[i]);
          return EXIT_SUCCESS;
        }
      if (child < 0 || waitpid (child, &status, 0) != child || status != 0)
        return EXIT_FAILURE;
    }
  return EXIT_SUCCESS;
}
