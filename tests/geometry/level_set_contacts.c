/* Level sets that meet the mesh, or each other, awkwardly.  */

#include "tests/support/support.h"

typedef double formula (const double x[], const double p[]);

typedef struct
{
  formula *phi;
  double p[4];
  gsl_adq_part part;
} level_set;

typedef struct
{
  const char *name;
  size_t dim;
  level_set sets[8];
  double exact;
} problem;

/* Every formula gets four coordinates, of which the last may be zero.  */
static double
call (double x[], size_t dim, void *params)
{
  const level_set *set = params;
  double padded[4] = { 0 };
  memcpy (padded, x, dim * sizeof *x);
  return set->phi (padded, set->p);
}

static double
plane (const double x[], const double p[])
{
  return p[0] * x[0] + p[1] * x[1] + p[2] * x[2] - p[3];
}

static double
ball (const double x[], const double p[])
{
  return gsl_pow_2 (distance (x, p, 3)) + x[3] * x[3] - p[3] * p[3];
}

static double
cone (const double x[], const double p[])
{
  return distance (x, p, 3) - p[3];
}

static double
cylinder (const double x[], const double p[])
{
  return hypot (x[0] - p[0], x[1] - p[1]) - p[3];
}

static double
cube (const double x[], const double p[])
{
  return fmax (fmax (fabs (x[0] - p[0]), fabs (x[1] - p[1])), fabs (x[2]))
         - p[3];
}

static double
diamond (const double x[], const double p[])
{
  return fabs (x[0] - p[0]) + fabs (x[1] - p[1]) - p[3];
}

static double
saddle (const double x[], const double p[])
{
  return (x[0] - p[0]) * (x[1] - p[1]);
}

static double
cubed_ball (const double x[], const double p[])
{
  return gsl_pow_3 (ball (x, p));
}

static double
flat_inside (const double x[], const double p[])
{
  return fmax (0, cone (x, p));
}

static double
steep_ball (const double x[], const double p[])
{
  return expm1 (100 * ball (x, p));
}

static double
two_discs (const double x[], const double p[])
{
  return fmin (hypot (x[0] - p[0], x[1]), hypot (x[0] + p[0], x[1])) - p[3];
}

static double
astroid (const double x[], const double p[])
{
  return cbrt (gsl_pow_2 (x[0] - p[0])) + cbrt (gsl_pow_2 (x[1] - p[1]))
         - cbrt (p[3] * p[3]);
}

static double
ripples (const double x[], const double p[])
{
  return x[1] - p[0] * sin (p[1] * M_PI * x[0]);
}

static int
one (const gsl_adq_batch *in, double values[], void *params)
{
  (void)params;
  for (size_t i = 0; i < in->n; i++)
    values[i] = 1;
  return 0;
}

#define BELOW GSL_ADQ_BELOW
#define ABOVE GSL_ADQ_ABOVE
#define ACROSS GSL_ADQ_ACROSS
#define ON GSL_ADQ_ON
#define BALL (4 * M_PI / 3)

/* Within the cube from -1 to 1, whose grids have faces at 0 and 0.5.  */
/* clang-format off */
static const problem PROBLEMS[] = {
  { "an interval", 1, { { ball, { 0.1, 0, 0, 0.6 }, BELOW } }, 1.2 },
  { "its two ends", 1, { { ball, { 0.1, 0, 0, 0.6 }, ON } }, 2 },
  { "a point between elements", 1, { { plane, { 1, 0, 0, 0.5 }, ON } }, 1 },
  { "a line through vertices", 2, { { plane, { 1, 1, 0, 0.5 }, BELOW } }, 2.875 },
  { "its length", 2, { { plane, { 1, 1, 0, 0.5 }, ON } }, 1.5 * M_SQRT2 },
  { "a line along the diagonals", 2, { { plane, { 1, -1, 0, 0 }, ON } }, 2 * M_SQRT2 },
  { "a plane along faces", 3, { { plane, { 0.3, 0, 0, 0.15 }, ABOVE } }, 2 },
  { "its area", 3, { { plane, { 0.3, 0, 0, 0.15 }, ON } }, 4 },
  { "its area, from the other side", 3, { { plane, { 0, 0, -1, 0.5 }, ON } }, 4 },
  { "a plane through edges", 3, { { plane, { 0, 1, -1, 0 }, ON } }, 4 * M_SQRT2 },
  { "a plane through vertices", 3, { { plane, { 1, 1, 1, 0 }, ON } }, 3 * M_SQRT3 },
  { "both its sides", 3, { { plane, { 1, 1, 1, 0 }, ACROSS } }, 8 },
  { "a disc tangent to faces", 2, { { ball, { 0, 0.25, 0, 0.5 }, BELOW } }, M_PI / 4 },
  { "its rim", 2, { { cone, { 0, 0.25, 0, 0.5 }, ON } }, M_PI },
  { "a disc tangent to the boundary", 2, { { ball, { 0, 0, 0, 1 }, ABOVE } }, 4 - M_PI },
  { "its rim", 2, { { ball, { 0, 0, 0, 1 }, ON } }, 2 * M_PI },
  { "a ball tangent at vertices", 3, { { ball, { 0, 0, 0, 0.5 }, BELOW } }, BALL / 8 },
  { "its surface", 3, { { ball, { 0, 0, 0, 0.5 }, ON } }, M_PI },
  { "a sphere tangent within faces", 3, { { cone, { 0.2, 0.3, 0.1, 0.4 }, ON } }, 0.64 * M_PI },
  { "a sphere 1e-11 through a face", 3, { { cone, { 0.2, 0.27, 0.1 + 1e-11, 0.4 }, ON } }, 0.64 * M_PI },
  { "a cylinder tangent along lines", 3, { { cylinder, { 0, 0.25, 0, 0.5 }, ON } }, 2 * M_PI },
  { "a disc of radius 1e-5", 2, { { cone, { 0.31, 0.17, 0, 1e-5 }, BELOW } }, M_PI * 1e-10 },
  { "a sphere of radius 1e-4", 3, { { ball, { 0.31, 0.17, -0.6, 1e-4 }, ON } }, 4e-8 * M_PI },
  { "a hole of radius 1e-2", 3, { { cone, { 0.31, 0.17, -0.6, 1e-2 }, ABOVE } }, 8 - BALL * 1e-6 },
  { "a square", 2, { { cube, { 0.1, 0.2, 0, 0.55 }, BELOW } }, 1.21 },
  { "its perimeter", 2, { { cube, { 0.1, 0.2, 0, 0.55 }, ON } }, 4.4 },
  { "a square along faces", 2, { { cube, { 0, 0.1, 0, 0.5 }, ON } }, 4 },
  { "a turned square", 2, { { diamond, { 0.1, 0.2, 0, 0.7 }, BELOW } }, 0.98 },
  { "its perimeter", 2, { { diamond, { 0.1, 0.2, 0, 0.7 }, ON } }, 2.8 * M_SQRT2 },
  { "two discs, by a minimum", 2, { { two_discs, { 0.3, 0, 0, 0.6 }, BELOW } }, 0.36 * (4 * M_PI / 3 + M_SQRT3 / 2) },
  { "lines that cross", 2, { { saddle, { 0.1, 0.2 }, BELOW } }, 1.96 },
  { "their length", 2, { { saddle, { 0.1, 0.2 }, ON } }, 4 },
  { "an astroid's cusps", 2, { { astroid, { 0.1, 0.2, 0, 0.7 }, BELOW } }, 0.49 * 3 * M_PI / 8 },
  { "no gradient on the rim", 2, { { cubed_ball, { 0.1, 0.2, 0, 0.7 }, BELOW } }, 0.49 * M_PI },
  { "a function that is flat inside", 2, { { flat_inside, { 0.1, 0.2, 0, 0.7 }, ABOVE } }, 4 - 0.49 * M_PI },
  { "a function that grows to 1e90", 2, { { steep_ball, { 0.1, 0.2, 0, 0.7 }, BELOW } }, 0.49 * M_PI },
  { "twenty ripples", 2, { { ripples, { 0.3, 20 }, BELOW } }, 2 },
  { "the same set twice", 3, { { ball, { 0.1, 0.2, 0, 0.7 }, BELOW }, { cone, { 0.1, 0.2, 0, 0.7 }, BELOW } }, BALL * 0.343 },
  { "a shell 1e-4 thick", 3, { { cone, { 0.1, 0.2, 0, 0.7 }, BELOW }, { cone, { 0.1, 0.2, 0, 0.6999 }, ABOVE } }, BALL * 1e-4 * (0.49 + 0.7 * 0.6999 + 0.6999 * 0.6999) },
  { "discs that touch inside", 2, { { cone, { 0, 0.1, 0, 0.8 }, BELOW }, { cone, { 0.18, 0.34, 0, 0.5 }, ABOVE } }, 0.39 * M_PI },
  { "a crack that ends", 2, { { plane, { 0.6, -0.8, 0, 0 }, ON }, { plane, { 0.8, 0.6, 0, 0.3 }, BELOW } }, 1.55 },
  { "an octagon", 2, { { plane, { 1, 0, 0, 0.7 }, BELOW }, { plane, { 1, 0, 0, -0.7 }, ABOVE }, { plane, { 0, 1, 0, 0.7 }, BELOW }, { plane, { 0, 1, 0, -0.7 }, ABOVE },
                       { plane, { 1, 1, 0, 1 }, BELOW }, { plane, { 1, 1, 0, -1 }, ABOVE }, { plane, { 1, -1, 0, 1 }, BELOW }, { plane, { 1, -1, 0, -1 }, ABOVE } }, 1.64 },
  { "an octahedron", 3, { { plane, { 1, 1, 1, 0.9 }, BELOW }, { plane, { 1, 1, 1, -0.9 }, ABOVE }, { plane, { 1, 1, -1, 0.9 }, BELOW }, { plane, { 1, 1, -1, -0.9 }, ABOVE },
                          { plane, { 1, -1, 1, 0.9 }, BELOW }, { plane, { 1, -1, 1, -0.9 }, ABOVE }, { plane, { -1, 1, 1, 0.9 }, BELOW }, { plane, { -1, 1, 1, -0.9 }, ABOVE } }, 0.972 },
};
/* clang-format on */

static int
run (const problem *p, gsl_adq_domain *D, double epsrel, gsl_adq_workspace *w,
     double *y)
{
  for (const level_set *s = p->sets; s < p->sets + COUNT (p->sets) && s->phi;
       s++)
    gsl_adq_domain_add_level_set (
        D, &(gsl_monte_function){ call, p->dim, (void *)s }, 0, s->part);
  const int status = gsl_adq_run_batch (
      &(gsl_adq_batch_function){ one, p->dim, 1, nullptr }, D, 0, epsrel, w, y,
      nullptr);
  gsl_adq_domain_free (D);
  return status;
}

static void
check (const problem *p, gsl_adq_domain *D, const char *where, double epsrel,
       gsl_adq_workspace *w)
{
  double y;
  const int status = run (p, D, epsrel, w, &y);
  const double miss = worse (fabs (y / p->exact - 1),
                             fabs (covered_volume (w) / p->exact - 1));
  tap_ok (status == GSL_SUCCESS && miss <= epsrel,
          "%s, %s: status %d, off by %.1g, %zu cells", p->name, where, status,
          miss, w->size);
}

static void
slivers (gsl_adq_workspace *w)
{
  static const problem SLIVERS[] = {
    { "a sliver of 1e-12",
      3,
      { { plane, { 1, 0, 0, 1e-12 }, BELOW } },
      1e-12 },
    { "a corner of 1e-12", 2, { { plane, { 1, 2, 0, 2e-6 }, BELOW } }, 1e-12 },
    { "all but a sliver",
      3,
      { { plane, { 0, 1, 0, 1 - 1e-12 }, BELOW } },
      1 - 1e-12 },
    { "the sliver's face", 3, { { plane, { 0, 1, 0, 1 - 1e-12 }, ON } }, 1 },
    { "a ball in 4 dimensions",
      4,
      { { ball, { 0, 0, 0, 0.9 }, BELOW } },
      0.6561 * M_PI * M_PI / 32 },
    { "its surface",
      4,
      { { ball, { 0, 0, 0, 0.9 }, ON } },
      0.729 * M_PI * M_PI / 8 }
  };
  for (const problem *p = SLIVERS; p < SLIVERS + COUNT (SLIVERS); p++)
    check (p, unit_cube (p->dim), "in a box", p->dim == 4 ? 1e-6 : 1e-9, w);
}

static void
causes_are_named (gsl_adq_workspace *w)
{
  double y;
  tap_take_errors ();
  w->limit = 1000;
  tap_status (
      run (&(problem){ "", 2, { { cubed_ball, { 0, 0, 0, 0.7 }, ON } }, 0 },
           unit_cube (2), 1e-8, w, &y),
      GSL_EMAXITER, "vanishing gradient", "a rim with no gradient");
  tap_status (run (&(problem){ "",
                               2,
                               { { plane,
                                   { 0.3, 1, 0, 0.3 * (1 - 1e-12) + 1 },
                                   ABOVE } },
                               0 },
                   unit_cube (2), 1e-8, w, &y),
              GSL_EROUND, "round-off", "a corner too small for its digits");
  w->limit = ROOMY_LIMIT;
}

static double
tiny_dimple (double x[], size_t dim, void *params)
{
  return 1 - 2 * exp (-1e8 * gsl_pow_2 (distance (x, params, dim)));
}

static void
known_point_shows_a_piece (gsl_adq_workspace *w, size_t dim)
{
  double centre[] = { 0.3, 0.62, 0.4 }, y;
  const double radius = sqrt (M_LN2 * 1e-8),
               inside[] = { 0.3 + 0.6 * radius, 0.62 - 0.5 * radius, 0.4 },
               exact
               = dim == 2 ? M_PI * radius * radius : BALL * gsl_pow_3 (radius);
  gsl_adq_domain *D = unit_cube (dim);
  gsl_adq_domain_add_level_set (
      D, &(gsl_monte_function){ tiny_dimple, dim, centre }, 0, BELOW);
  gsl_adq_domain_add_point (D, inside);
  const int status
      = gsl_adq_run_batch (&(gsl_adq_batch_function){ one, dim, 1, nullptr },
                           D, 0, 1e-7, w, &y, nullptr);
  tap_near (status == GSL_SUCCESS ? y : NAN, exact, 1e-7 * exact,
            "a known point shows a piece that no survey would, in %zu", dim);
  gsl_adq_domain_free (D);
}

int
main (void)
{
  tap_start ();
  gsl_adq_workspace *w = gsl_adq_workspace_alloc (ROOMY_LIMIT);
  gsl_adq_set_max_evals (w, 20000000);
  for (const problem *p = PROBLEMS; p < PROBLEMS + COUNT (PROBLEMS); p++)
    {
      check (p, grid_of (GRID_OF_BOXES, p->dim, 1, -1, 1), "in a box", 1e-9,
             w);
      check (p, grid_of (GRID_OF_BOXES, p->dim, 4, -1, 1), "on boxes", 1e-9,
             w);
      /* Its function is singular on lines that these would meet at a slant. */
      if (p->sets[0].phi == astroid)
        continue;
      check (p, grid_of (GRID_OF_SIMPLICES, p->dim, p->dim < 3 ? 4 : 2, -1, 1),
             "on simplices", 1e-8, w);
    }
  slivers (w);
  causes_are_named (w);
  known_point_shows_a_piece (w, 2);
  known_point_shows_a_piece (w, 3);
  gsl_adq_workspace_free (w);
  return tap_done ();
}
