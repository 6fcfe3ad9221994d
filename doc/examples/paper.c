/* The paper's example: one rule for two sharp peaks on the unit cube.  With
   the argument "cells" or "points" it prints octree's rule for plotting
   instead.  */

#include <gsl_adq/gsl_adq.h>
#include <string.h>

typedef struct
{
  double height, sharpness, centre[3];
} peak;

static peak peaks[]
    = { { 10, 100, { 0, 0, 0 } }, { 100, 200, { 0.81, 0.62, 0.73 } } };

static double
peak_value (double x[], size_t dim, void *params)
{
  const peak *p = params;
  double square = 0;
  for (size_t k = 0; k < dim; k++)
    square += gsl_pow_2 (x[k] - p->centre[k]);
  return p->height * exp (-p->sharpness * square);
}

static double
true_integral (const peak *p)
{
  const double root = sqrt (p->sharpness);
  double product = p->height;
  for (size_t k = 0; k < 3; k++)
    product *= M_SQRTPI / (2 * root)
               * (erf (root * p->centre[k]) + erf (root * (1 - p->centre[k])));
  return product;
}

static const gsl_monte_function f[]
    = { { peak_value, 3, &peaks[0] }, { peak_value, 3, &peaks[1] } };

static gsl_adq_rule *
build_rule (gsl_adq_workspace *w, const gsl_adq_type *method)
{
  const double xl[] = { 0, 0, 0 }, xu[] = { 1, 1, 1 };
  double result[2];
  gsl_adq_set_method (w, method);
  gsl_adq_run_box (f, 2, xl, xu, 1e-6, 0, w, result, NULL);
  return gsl_adq_rule_alloc (w);
}

static void
show (const char *name, const gsl_adq_workspace *w, const gsl_adq_rule *rule)
{
  double sums[2];
  gsl_adq_rule_apply (rule, f, 2, sums);
  printf ("%s: a rule of %zu points, from %zu samples\n", name,
          gsl_adq_rule_size (rule), w->neval);
  for (size_t j = 0; j < 2; j++)
    printf ("  f%zu = %.12f, true error %.1e\n", j + 1, sums[j],
            fabs (sums[j] - true_integral (&peaks[j])));
}

/* A cell's 125 points are symmetric about its centre, and their weights sum to
   its volume.  Prints each cell's centre and edge.  */
static void
print_cells (const gsl_adq_rule *rule)
{
  enum
  {
    CELL = 125
  };
  for (size_t first = 0; first < gsl_adq_rule_size (rule); first += CELL)
    {
      const double *centre
          = gsl_adq_rule_nodes (rule) + 3 * (first + CELL / 2);
      double volume = 0;
      for (size_t i = first; i < first + CELL; i++)
        volume += gsl_adq_rule_weights (rule)[i];
      printf ("%g %g %g %g\n", centre[0], centre[1], centre[2], cbrt (volume));
    }
}

int
main (int argc, char *argv[])
{
  gsl_adq_workspace *w = gsl_adq_workspace_alloc (1000);
  gsl_adq_rule *rule = build_rule (w, gsl_adq_octree);
  if (argc > 1 && strcmp (argv[1], "cells") == 0)
    print_cells (rule);
  else if (argc > 1 && strcmp (argv[1], "points") == 0)
    gsl_adq_rule_write_csv (stdout, rule);
  else
    {
      printf ("Two peaks on the unit cube, at epsabs 1e-6.\n");
      show ("gsl_adq_octree (the paper's method)", w, rule);
      gsl_adq_rule_free (rule);
      rule = build_rule (w, gsl_adq_hp);
      show ("gsl_adq_hp (the default)", w, rule);
    }
  gsl_adq_rule_free (rule);
  gsl_adq_workspace_free (w);
  return 0;
}
