/* Rules for a plate with a hole and a crack, on a grid that fits neither.
   With a file name as its argument, it also writes them there as CSV.  */

#include <gsl/gsl_sf_ellint.h>
#include <gsl_adq/gsl_adq.h>

static const double HOLE[] = { 0.55, 0.53 }, RADIUS = 0.24;
static const double TIP[] = { 1.3, 0.42 }, ANGLE = 0.3; /* on to the right */

static double
from_hole (double x[], size_t dim, void *params)
{
  return hypot (x[0] - HOLE[0], x[1] - HOLE[1]);
}

static double
above_crack (double x[], size_t dim, void *params)
{
  return (x[1] - TIP[1]) * cos (ANGLE) - (x[0] - TIP[0]) * sin (ANGLE);
}

static double
behind_tip (double x[], size_t dim, void *params)
{
  return (x[0] - TIP[0]) * cos (ANGLE) + (x[1] - TIP[1]) * sin (ANGLE);
}

/* 1, the Heaviside enrichment, and the square of the gradient of the tip's
   enrichment sqrt (r) sin (theta / 2).  */
static int
enrichments (const gsl_adq_batch *in, double values[], void *params)
{
  for (size_t i = 0, n = in->n; i < n; i++)
    {
      double x[] = { in->x[i], in->x[n + i] };
      values[i] = 1;
      values[n + i]
          = behind_tip (x, 2, NULL) > 0 && above_crack (x, 2, NULL) > 0;
      values[2 * n + i] = 0.25 / hypot (x[0] - TIP[0], x[1] - TIP[1]);
    }
  return 0;
}

/* The work of unit pressure in the displacement (x, 0).  */
static int
pressure (const gsl_adq_batch *in, double values[], void *params)
{
  for (size_t i = 0; i < in->n; i++)
    values[i] = in->x[i] * in->normal[i];
  return 0;
}

static gsl_adq_domain *
plate (gsl_adq_part at_hole)
{
  gsl_adq_domain *D = gsl_adq_domain_alloc (2);
  for (int i = 0; i < 10; i++)
    for (int j = 0; j < 5; j++)
      gsl_adq_domain_add_box (D, (double[]){ i / 5.0, j / 5.0 },
                              (double[]){ (i + 1) / 5.0, (j + 1) / 5.0 });
  gsl_adq_domain_add_level_set (D, &(gsl_monte_function){ from_hole, 2, NULL },
                                RADIUS, at_hole);
  return D;
}

/* The integral of 1 / r over a rectangle, from its corner.  */
static double
from_corner (double a, double b)
{
  return a * asinh (b / a) + b * asinh (a / b);
}

static void
find_exact (double exact[4])
{
  const double right = 2 - TIP[0], up = 1 - TIP[1],
               k = RADIUS / hypot (TIP[0] - HOLE[0], TIP[1] - HOLE[1]),
               in_hole
               = 4 * RADIUS / k
                 * (gsl_sf_ellint_Ecomp (k, GSL_PREC_DOUBLE)
                    - (1 - k * k) * gsl_sf_ellint_Kcomp (k, GSL_PREC_DOUBLE));
  exact[3] = M_PI * RADIUS * RADIUS;
  exact[0] = 2 - exact[3];
  exact[1] = right * up + (up * up - right * right) * tan (ANGLE) / 2;
  exact[2]
      = (from_corner (right, up) + from_corner (right, TIP[1])
         + from_corner (TIP[0], up) + from_corner (TIP[0], TIP[1]) - in_hole)
        / 4;
}

/* A rule for F times bilinear shape functions.  Frees D.  */
static gsl_adq_rule *
make_rule (const gsl_adq_batch_function *f, gsl_adq_domain *D, double sums[])
{
  gsl_adq_workspace *w = gsl_adq_workspace_alloc (1000);
  gsl_adq_set_degree (w, 1);
  gsl_adq_run_batch (f, D, 0, 1e-9, w, sums, NULL);
  gsl_adq_rule *r = gsl_adq_rule_alloc (w);
  gsl_adq_rule_compress (r, f, 1);
  gsl_adq_rule_apply_batch (r, f, sums);
  gsl_adq_workspace_free (w);
  gsl_adq_domain_free (D);
  return r;
}

int
main (int argc, char *argv[])
{
  static const char *const name[]
      = { "area", "Heaviside", "tip energy", "work on the hole" };
  double sums[4], exact[4];
  gsl_adq_domain *D = plate (GSL_ADQ_ABOVE);
  gsl_adq_domain_add_level_set (
      D, &(gsl_monte_function){ above_crack, 2, NULL }, 0, GSL_ADQ_ACROSS);
  gsl_adq_domain_add_level_set (
      D, &(gsl_monte_function){ behind_tip, 2, NULL }, 0, GSL_ADQ_ACROSS);
  gsl_adq_domain_add_point (D, TIP);
  gsl_adq_rule *rules[]
      = { make_rule (&(gsl_adq_batch_function){ enrichments, 2, 3, NULL }, D,
                     sums),
          make_rule (&(gsl_adq_batch_function){ pressure, 2, 1, NULL },
                     plate (GSL_ADQ_ON), sums + 3) };
  find_exact (exact);
  for (size_t j = 0; j < 4; j++)
    printf ("%-16s %.8f, exactly %.8f\n", name[j], sums[j], exact[j]);
  FILE *file = argc > 1 ? fopen (argv[1], "w") : NULL;
  for (size_t i = 0; i < 2; i++)
    {
      if (file != NULL
          && gsl_adq_rule_write_csv (file, rules[i]) == GSL_SUCCESS)
        fputs ("\n\n", file);
      gsl_adq_rule_free (rules[i]);
    }
  return file != NULL && fclose (file) != 0;
}
