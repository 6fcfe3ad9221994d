/* Fronts that are faint, or cut only a sliver off a cell.  */

#include "tests/support/exact.h"
#include "tests/support/support.h"

enum
{
  STEPS = 3,
  TRIALS = 200
};

typedef struct
{
  double normal[2], centre[2], width[STEPS];
  size_t count;
} steps;

static int
step_values (const gsl_adq_batch *in, double values[], void *params)
{
  const steps *s = params;
  for (size_t j = 0; j < s->count; j++)
    for (size_t i = 0; in->active[j] && i < in->n; i++)
      values[j * in->n + i] = smooth_step (
          s->normal[0] * (in->x[i] - s->centre[0])
              + s->normal[1] * (in->x[in->n + i] - s->centre[1]),
          s->width[j]);
  return 0;
}

/* The larger error of the results and of the rule, over the tolerance.  */
static double
miss_of_run (gsl_adq_workspace *w, const gsl_adq_batch_function *f,
             const gsl_adq_domain *D, double epsrel, const double exact[])
{
  double y[2][STEPS], worst = 0;
  if (gsl_adq_run_batch (f, D, 0, epsrel, w, y[0], nullptr) != GSL_SUCCESS)
    return INFINITY;
  gsl_adq_rule *r = gsl_adq_rule_alloc (w);
  gsl_adq_rule_apply_batch (r, f, y[1]);
  gsl_adq_rule_free (r);
  for (size_t i = 0; i < 2 * f->nf; i++)
    worst = worse (worst, fabs (y[i % 2][i / 2] / exact[i / 2] - 1) / epsrel);
  return worst;
}

/* Inside its band a step is a polynomial, which the first grid integrates
   exactly.  Each band ends just short of the origin.  */
static void
clipped_corners (gsl_adq_workspace *w, size_t count)
{
  gsl_adq_domain *D = unit_cube (2);
  double worst = 0;
  for (size_t trial = 0; trial < TRIALS; trial++)
    {
      const double angle = uniform (0.3, 1.2);
      steps s = { { cos (angle), sin (angle) },
                  { uniform (0.55, 0.7), uniform (0.55, 0.7) },
                  { 0 },
                  count };
      double exact[STEPS] = { 0 };
      for (size_t j = 0; j < count; j++)
        {
          s.width[j] = s.normal[0] * s.centre[0] + s.normal[1] * s.centre[1]
                       - uniform (0, 0.15);
          exact[j] = exact_ridge (RIDGE_SMOOTH_STEP, s.width[j], 2, s.normal,
                                  s.centre);
        }
      const gsl_adq_batch_function f = { step_values, 2, count, &s };
      worst = worse (
          worst, miss_of_run (w, &f, D, pow (10, uniform (-12, -7)), exact));
    }
  tap_ok (worst <= 1,
          "steps whose bands clip a corner, %zu at once: within %.2g of the "
          "tolerance",
          count, worst);
  gsl_adq_domain_free (D);
}

static constexpr double RADIUS = 0.22;

/* The second function is smooth, and lets the first retire.  */
static int
bump_values (const gsl_adq_batch *in, double values[], void *params)
{
  for (size_t i = 0; i < in->n; i++)
    {
      const double x[] = { in->x[i], in->x[in->n + i] };
      values[i] = gsl_pow_3 (
          fmax (0, 1 - gsl_pow_2 (distance (x, params, 2) / RADIUS)));
      values[in->n + i] = exp (x[0]);
    }
  return 0;
}

static void
bulges (gsl_adq_workspace *w)
{
  const double exact[] = { M_PI * RADIUS * RADIUS / 4, M_E - 1 };
  gsl_adq_domain *D = cube_mesh (2, 3);
  double worst = 0;
  for (size_t trial = 0; trial < TRIALS / 4; trial++)
    {
      double centre[]
          = { uniform (0.4, 0.6), 2.0 / 3 - RADIUS + uniform (0.003, 0.006) };
      const gsl_adq_batch_function f = { bump_values, 2, 2, centre };
      worst = worse (worst, miss_of_run (w, &f, D, 1e-10, exact));
    }
  tap_ok (worst <= 1,
          "a disc that bulges into the next element: within %.2g of the "
          "tolerance",
          worst);
  gsl_adq_domain_free (D);
}

typedef struct
{
  double power, frequency, place, height;
} ledge;

static double
ledge_value (double x, void *params)
{
  const ledge *l = params;
  return pow (x, l->power) + sin (l->frequency * x)
         + (x > l->place ? l->height : 0);
}

static double
ledge_miss (gsl_adq_workspace *w, ledge l, double epsrel)
{
  const double exact
      = 1 / (l.power + 1) + l.height * (1 - l.place)
        + (l.frequency == 0 ? 0 : (1 - cos (l.frequency)) / l.frequency);
  double y;
  return gsl_adq_run (&(gsl_function){ ledge_value, &l }, 1, 0, 1, 0, epsrel,
                      w, &y, nullptr)
                 == GSL_SUCCESS
             ? fabs (y / exact - 1) / epsrel
             : INFINITY;
}

static void
ledges (gsl_adq_workspace *w)
{
  double near_end = 0, faint = 0;
  for (size_t trial = 0; trial < 5 * (size_t)TRIALS; trial++)
    {
      const double epsrel = pow (10, uniform (-12, -6));
      ledge l = { .power = uniform (0.6, 1.4) };
      l.place = pow (10, uniform (-5, -3));
      l.height = pow (10, uniform (-2, 0));
      near_end = worse (near_end, ledge_miss (w, l, epsrel));
      l = (ledge){ .frequency = uniform (5, 30) };
      l.place = uniform (0, 1);
      l.height = epsrel * uniform (10, 100);
      faint = worse (faint, ledge_miss (w, l, epsrel));
    }
  tap_ok (near_end <= 1,
          "a jump close to a singular end: within %.2g of the tolerance",
          near_end);
  tap_ok (faint <= 1,
          "a faint jump under a wave: within %.2g of the tolerance", faint);
}

int
main (void)
{
  tap_start ();
  gsl_adq_workspace *w = gsl_adq_workspace_alloc (ROOMY_LIMIT);
  clipped_corners (w, 1);
  clipped_corners (w, STEPS);
  bulges (w);
  ledges (w);
  gsl_adq_workspace_free (w);
  return tap_done ();
}
