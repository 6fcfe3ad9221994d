/* Slanted and curved fronts that hp must find for itself.  */

#include "gsl_adq/methods/hp/shortcuts/front/trace.h"
#include "tests/support/families.h"
#include "tests/support/sums.h"
#include "tests/support/support.h"
#include <gsl/gsl_sf_bessel.h>

/* Whether the result and the rule are right, the rule is positive, and the run
   took at most so many points.  */
static bool
solves (gsl_adq_workspace *w, const gsl_adq_batch_function *f,
        const gsl_adq_domain *D, const double exact[], double epsrel,
        size_t most)
{
  double y[2][4] = { { 0 } };
  bool right
      = gsl_adq_run_batch (f, D, 0, epsrel, w, y[0], nullptr) == GSL_SUCCESS
        && w->neval <= most;
  gsl_adq_rule *r = gsl_adq_rule_alloc (w);
  gsl_adq_rule_apply_batch (r, f, y[1]);
  for (size_t i = 0; i < gsl_adq_rule_size (r); i++)
    right &= gsl_adq_rule_weights (r)[i] > 0;
  for (size_t i = 0; i < 2 * f->nf; i++)
    right &= fabs (y[i % 2][i / 2] / exact[i / 2] - 1) <= epsrel;
  if (!right)
    printf ("# %zu points, off by %g\n", w->neval, y[0][0] / exact[0] - 1);
  gsl_adq_rule_free (r);
  return right;
}

static bool
solves_problem (gsl_adq_workspace *w, problem p, double epsrel, size_t most)
{
  gsl_adq_domain *D = unit_cube (p.dim);
  const bool right
      = solves (w, &(gsl_adq_batch_function){ problem_batch, p.dim, 1, &p }, D,
                &p.exact, epsrel, most);
  gsl_adq_domain_free (D);
  return right;
}

static void
family_in (gsl_adq_workspace *w, const family *f, size_t dim, double epsrel,
           size_t most)
{
  bool right = true;
  for (unsigned long seed = 0; seed < 5 - dim; seed++)
    right &= solves_problem (w, draw_problem (f, dim, seed), epsrel, most);
  tap_ok (right, "%s in %zu dimensions, at %g, within %zu points", f->name,
          dim, epsrel, most);
}

static void
families (gsl_adq_workspace *w)
{
  for (size_t i = 0; i < FRONT_FAMILIES; i++)
    family_in (w, &front_families[i], 2, 1e-9,
               i < QUADRIC_FRONTS ? 50000 : 400000);
  for (size_t i = 0; i < QUADRIC_FRONTS; i++)
    family_in (w, &front_families[i], 3, 1e-6, 500000);
  for (size_t i = 0; i < 2; i++)
    {
      family_in (w, &front_families[i], 4, 1e-6, 100000);
      family_in (w, &diagonal_families[i], 2, 1e-8, 50000);
    }
  tap_near (green_problem (2, 1e-4).exact, -0.89164822351189249, 1e-11,
            "the Green's function's reference is the known one");
  for (int digits = 1; digits <= 4; digits++)
    tap_ok (solves_problem (w, green_problem (2, pow (10, -digits)), 1e-6,
                            35000 * (size_t)digits),
            "its ridge at eta 1e-%d", digits);
}

static constexpr double CENTRE[] = { 0.47, 0.56 };
static constexpr double RADIUS = 0.31;

/* A disc, a wave on it, a half-plane, and a smooth function.  */
static int
several (const gsl_adq_batch *in, double values[], void *params)
{
  const size_t nf = *(const size_t *)params, n = in->n;
  for (size_t i = 0; i < n; i++)
    {
      const double x = in->x[i] - CENTRE[0], y = in->x[n + i] - CENTRE[1],
                   disc = hypot (x, y) < RADIUS,
                   all[] = { disc, disc * (2 + cos (20 * x)),
                             in->x[i] + 3 * in->x[n + i] < 2, exp (x) };
      for (size_t j = 0; j < nf; j++)
        values[j * n + i] = all[j];
    }
  return 0;
}

static void
domains (gsl_adq_workspace *w)
{
  const double area
      = M_PI * RADIUS * RADIUS,
      exact[]
      = { area, 2 * area + M_PI * RADIUS * gsl_sf_bessel_J1 (20 * RADIUS) / 10,
          0.5, (M_E - 1) * exp (-CENTRE[0]) };
  size_t nf = COUNT (exact);
  gsl_adq_batch_function f = { several, 2, nf, &nf };
  gsl_adq_domain *D = unit_cube (2);
  tap_ok (solves (w, &f, D, exact, 1e-9, 50000),
          "a set with different fronts");
  double y[2][COUNT (exact)];
  for (size_t i = 0; i < 2; i++)
    {
      gsl_adq_set_threads (w, 3 - 2 * i);
      gsl_adq_run_batch (&f, D, 0, 1e-9, w, y[i], nullptr);
    }
  tap_ok (y[0][0] == y[1][0] && y[0][1] == y[1][1],
          "threads give the same bits");
  gsl_adq_domain_add_point (D, CENTRE);
  f.nf = nf = 2;
  tap_ok (solves (w, &f, D, exact, 1e-9, 50000), "beside a known point");
  gsl_adq_domain_free (D);
  /* The disc reaches 1e-6 into the boxes on its right.  */
  D = grid_of (GRID_OF_BOXES, 2, 2, 0, 2 * (CENTRE[0] + RADIUS - 1e-6));
  tap_ok (solves (w, &f, D, exact, 1e-11, 50000),
          "a front that only just enters the next element");
  gsl_adq_domain_free (D);
  D = grid_of (GRID_OF_SIMPLICES, 2, 5, 0, 1);
  tap_ok (solves (w, &f, D, exact, 1e-9, 100000), "on triangles");
  gsl_adq_domain_free (D);
}

static void
sums (gsl_adq_workspace *w)
{
  size_t bad = 0;
  for (unsigned long seed = 0; seed < 240; seed += seed % 8 == 4 ? 4 : 1)
    {
      sum_case c = sum_draw_with_fronts (seed);
      const sum_outcome o = sum_run (&c, w);
      bad += o.status != GSL_SUCCESS || o.miss[0] > 1 || o.miss[1] > 1;
    }
  tap_ok (bad == 0, "%zu of 150 random sums with fronts are not right", bad);
}

/* The finder alone, on a unit square.  CONTEXT is a step's width.  */
static bool
sample_step (void *context, size_t n, const double w[], double values[])
{
  for (size_t i = 0; i < n; i++)
    values[i]
        = w[i]
          + tanh ((hypot (w[i] - CENTRE[0], w[n + i] - CENTRE[1]) - RADIUS)
                  / *(const double *)context);
  return true;
}

static void
spend_nothing (void *context, double work)
{
  (void)context, (void)work;
}

static void
stay (void *context, size_t n, double w[])
{
  (void)context, (void)n, (void)w;
}

static void
finder (double width, size_t levels, double accuracy)
{
  static double room[HP_FIT_ROOM];
  static hp_spots spots = { .room = room };
  const hp_volume v = { 2,     sample_step, spend_nothing,
                        stay,  &width,      GSL_DBL_EPSILON,
                        1e-10, 1e-3,        1,
                        false };
  const hp_ray ray = { { 0, 0.5 }, { 1, 0 } };
  const hp_crossing first = hp_find_crossing (&v, &ray, 0, 1);
  hp_traced traced = { .levels = 0 };
  tap_ok (hp_trace_front (&v, &ray, &first, &spots, &traced) && traced.is_exact
              && traced.levels == levels,
          "a step of width %g is traced, with %zu levels", width, levels);
  double value;
  adq_front_values (
      &traced.surface, 1,
      (const double[]){ CENTRE[0] + 0.6 * RADIUS, CENTRE[1] - 0.8 * RADIUS },
      &value);
  tap_near (value, 0, accuracy, "through a point of the true circle");
}

int
main (void)
{
  tap_start ();
  gsl_adq_workspace *w = gsl_adq_workspace_alloc (1000);
  finder (1e-300, 1, 1e-14);
  finder (1e-4, 2, 1e-7);
  families (w);
  domains (w);
  gsl_adq_workspace_free (w);
  w = gsl_adq_workspace_alloc (ROOMY_LIMIT);
  sums (w);
  gsl_adq_workspace_free (w);
  return tap_done ();
}
