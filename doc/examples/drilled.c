/* The volume and area of a drilled block, on a grid that does not fit it.
   With a file name as its argument, it also writes a rule for the boundary
   there as CSV.  */

#include <gsl_adq/gsl_adq.h>

/* Half the block's edges; a bolt hole with a counterbore; and two ports that
   cross at right angles.  */
static const double HALF[] = { 1, 0.5, 0.3 };
static const double BOLT_X = -0.5, BOLT = 0.14, BORE = 0.28, DEPTH = 0.2;
static const double PORT_X = 0.45, PORT = 0.18;

/* A plane across AXIS, or a cylinder along it.  */
typedef struct
{
  size_t axis;
  double at; /* the plane's side, 1 or -1; or x on the cylinder's axis */
} shape;

static double
plane (double x[], size_t dim, void *params)
{
  const shape *s = params;
  return s->at * x[s->axis];
}

static double
cylinder (double x[], size_t dim, void *params)
{
  const shape *s = params;
  return hypot (x[0] - s->at, x[s->axis == 2 ? 1 : 2]);
}

/* The level sets, after the block's faces.  */
enum
{
  FACES = 6,
  IN_BOLT = FACES,
  IN_BORE,
  UNDER_BORE,
  IN_PORT_Y,
  IN_PORT_Z
};

static int
is_metal (const unsigned char below[], void *params)
{
  for (size_t i = 0; i < FACES; i++)
    if (!below[i])
      return 0;
  return !(below[IN_BOLT] || (below[IN_BORE] && !below[UNDER_BORE])
           || below[IN_PORT_Y] || below[IN_PORT_Z]);
}

static void
cut (gsl_adq_domain *D, double (*phi) (double[], size_t, void *), shape *s,
     double level)
{
  gsl_adq_domain_add_level_set (D, &(gsl_monte_function){ phi, 3, s }, level,
                                GSL_ADQ_ACROSS);
}

static double
one (double x[], size_t dim, void *params)
{
  return 1;
}

static void
add_grid (gsl_adq_domain *D)
{
  const double h = 0.45;
  for (int i = 0; i < 5; i++)
    for (int j = 0; j < 3; j++)
      for (int k = 0; k < 2; k++)
        {
          const double xl[] = { i * h - 1.1, j * h - 0.7, k * h - 0.4 },
                       xu[] = { (i + 1) * h - 1.1, (j + 1) * h - 0.7,
                                (k + 1) * h - 0.4 };
          gsl_adq_domain_add_box (D, xl, xu);
        }
}

/* The ports share a bicylinder, of volume 16 r^3 / 3 and area 16 r^2.  */
static void
find_exact (double exact[2])
{
  const double a = 2 * HALF[0], b = 2 * HALF[1], c = 2 * HALF[2];
  exact[0] = a * b * c + 16 * PORT * PORT * PORT / 3
             - M_PI
                   * (BOLT * BOLT * (c - DEPTH) + BORE * BORE * DEPTH
                      + PORT * PORT * (b + c));
  exact[1] = 2 * (a * b + b * c + c * a) - 16 * PORT * PORT
             + 2 * M_PI
                   * (BOLT * (c - DEPTH - BOLT) + BORE * DEPTH
                      + PORT * (b + c - 2 * PORT));
}

/* A rule that is not adapted has its points spread more evenly.  */
static int
write_rule (const gsl_adq_domain *D, const char *path)
{
  FILE *file = fopen (path, "w");
  if (file == NULL)
    {
      perror (path);
      return 1;
    }
  gsl_adq_rule *r = gsl_adq_rule_alloc_tensor (D, 6);
  gsl_adq_rule_write_csv (file, r);
  gsl_adq_rule_free (r);
  return fclose (file) != 0;
}

int
main (int argc, char *argv[])
{
  gsl_adq_domain *D = gsl_adq_domain_alloc (3);
  gsl_adq_workspace *w = gsl_adq_workspace_alloc (1000);
  add_grid (D);
  shape face[]
      = { { 0, -1 }, { 0, 1 }, { 1, -1 }, { 1, 1 }, { 2, -1 }, { 2, 1 } },
      bolt = { 2, BOLT_X }, port[] = { { 1, PORT_X }, { 2, PORT_X } };
  for (size_t i = 0; i < FACES; i++)
    cut (D, plane, &face[i], HALF[i / 2]);
  cut (D, cylinder, &bolt, BOLT);
  cut (D, cylinder, &bolt, BORE);
  cut (D, plane, &face[5], HALF[2] - DEPTH);
  cut (D, cylinder, &port[0], PORT);
  cut (D, cylinder, &port[1], PORT);

  const gsl_adq_solid metal = { is_metal, NULL };
  const gsl_monte_function f = { one, 3, NULL };
  double volume, area, exact[2];
  gsl_adq_domain_set_solid (D, &metal, GSL_ADQ_BELOW);
  gsl_adq_run_domain (&f, 1, D, 0, 1e-9, w, &volume, NULL);
  gsl_adq_domain_set_solid (D, &metal, GSL_ADQ_ON);
  gsl_adq_run_domain (&f, 1, D, 0, 1e-9, w, &area, NULL);

  find_exact (exact);
  printf ("volume %.7f, exactly %.7f\n", volume, exact[0]);
  printf ("area   %.7f, exactly %.7f\n", area, exact[1]);
  const int failed = argc > 1 && write_rule (D, argv[1]);
  gsl_adq_workspace_free (w);
  gsl_adq_domain_free (D);
  return failed;
}
