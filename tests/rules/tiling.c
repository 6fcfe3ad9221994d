/* Every rule integrates the constant 1, also where its functions vanish.  An
 * argument gives the number of random cases, for a longer search.  */

#include "tests/support/support.h"

enum
{
  CASES = 60
};

/* max (0, 1 - r^2 / radius^2), for a peak whose sharpness is the radius.  */
static double
dome (double x[], size_t dim, void *params)
{
  const peak *p = params;
  return GSL_MAX (0,
                  1 - gsl_pow_2 (distance (x, p->centre, dim) / p->sharpness));
}

static double
radius (double x[], size_t dim, void *params)
{
  return distance (x, params, dim);
}

static bool
tiles (gsl_adq_workspace *w, gsl_monte_function f, const gsl_adq_domain *D,
       double epsrel, double volume)
{
  double y;
  gsl_adq_run_domain (&f, 1, D, 0, epsrel, w, &y, nullptr);
  tap_take_errors ();
  const double miss = covered_volume (w) / volume - 1;
  const bool right = fabs (miss) <= GSL_MIN (epsrel, 1e-6);
  if (!right)
    printf ("# %zu-D at %g: the volume is off by %g\n", f.dim, epsrel, miss);
  return right;
}

static void
round_fronts (gsl_adq_workspace *w, size_t cases)
{
  size_t right = 0;
  for (size_t i = 0; i < cases; i++)
    {
      const size_t dim = 2 + i % 2;
      peak p = { 1,
                 uniform (0.15, 0.7),
                 { uniform (0, 1), uniform (0, 1), uniform (0, 1) } };
      gsl_adq_domain *D
          = grid_of (i < 2 ? GRID_OF_BOXES : (grid_kind)(i % GRID_KINDS), dim,
                     i % 5 == 4 ? 2 : 1, 0, 1);
      if (i < 2)
        p = (peak){ 1, 0.4, { 0.45, 0.5, 0.55 } };
      right += tiles (w, (gsl_monte_function){ dome, dim, &p }, D,
                      i < 2 ? 1e-9 : pow (10, uniform (-10, -2)), 1);
      gsl_adq_domain_free (D);
    }
  tap_ok (right == cases, "%zu of %zu rules for domes fill the cube", right,
          cases);
}

/* The function has died away at the level set.  */
static void
cut_domains (gsl_adq_workspace *w, size_t cases)
{
  size_t right = 0;
  for (size_t i = 0; i < cases; i++)
    {
      const size_t dim = 2 + i % 2;
      const double r = uniform (0.2, 0.4),
                   inside = dim == 2 ? M_PI * r * r : 4 * M_PI * r * r * r / 3;
      peak p = {
        1, 1000, { uniform (r, 1 - r), uniform (r, 1 - r), uniform (r, 1 - r) }
      };
      gsl_adq_domain *D = cube_mesh (dim, 1 + i % 3);
      gsl_adq_domain_add_level_set (
          D, &(gsl_monte_function){ radius, dim, p.centre }, r, GSL_ADQ_BELOW);
      right += tiles (w, (gsl_monte_function){ peak_value, dim, &p }, D,
                      pow (10, uniform (-8, -2)), inside);
      gsl_adq_domain_free (D);
    }
  tap_ok (right == cases, "%zu of %zu rules for peaks fill their ball", right,
          cases);
}

int
main (int argc, char *argv[])
{
  const size_t cases = argc > 1 ? strtoul (argv[1], nullptr, 10) : CASES;
  tap_start ();
  gsl_adq_workspace *w = gsl_adq_workspace_alloc (ROOMY_LIMIT);
  gsl_adq_set_max_evals (w, 2000000);
  round_fronts (w, cases);
  cut_domains (w, cases / 3);
  gsl_adq_workspace_free (w);
  return tap_done ();
}
