/* Enriched elements whose radial functions come from spline tables.  */

#include "tests/support/enriched.h"
#include "tests/support/support.h"

static void
beside_the_ladder (enriched_setup setup, double epsabs)
{
  enriched *p = enriched_alloc (setup);
  gsl_adq_workspace *w = enriched_workspace (p, gsl_adq_hp);
  const enriched_moments ladder = enriched_ladder (p, epsabs),
                         exact
                         = enriched_reference (p, epsabs, REFERENCE_FIRST);
  double y[ENRICHED_FUNCTIONS];
  const int status
      = gsl_adq_run_batch (&p->f, p->domain, epsabs, 0, w, y, nullptr);
  gsl_adq_rule *r = gsl_adq_rule_alloc (w);
  const double error = enriched_rule_error (p, r, exact.moments);
  tap_ok (status == GSL_SUCCESS && error <= epsabs,
          "%zu intervals at %g: the rule is off by %.1e", setup.intervals,
          epsabs, error);
  tap_ok (w->neval < ladder.samples, "in %zu samples, to the ladder's %zu",
          w->neval, ladder.samples);
  gsl_adq_rule_free (r);
  free (ladder.moments);
  free (exact.moments);
  gsl_adq_workspace_free (w);
  enriched_free (p);
}

int
main (void)
{
  tap_start ();
  beside_the_ladder ((enriched_setup){ 4, 3, TABLE_EQUAL, 200 }, 1e-6);
  beside_the_ladder ((enriched_setup){ 4, 4, TABLE_EXPONENTIAL, 100 }, 1e-4);
  return tap_done ();
}
