/* The paper's second study: one rule for five regularised Heaviside functions
   across an interface in the unit square.  Prints the points that each
   strategy needs for a given error; with the argument "curves", every rule's
   error.  */

#include <gsl/gsl_poly.h>
#include <gsl_adq/gsl_adq.h>
#include <string.h>

enum
{
  FUNCTIONS = 5,
  MOST_RULES = 200,
  MOST_POINTS = 400000
};

static const double WIDTH[FUNCTIONS] = { 2.5, 0.85, 0.265, 0.085, 0.0225 };

typedef enum
{
  STRAIGHT,
  KINKED,
  CURVED,
  INTERFACES
} interface;
typedef enum
{
  TENSOR,
  COARSE,
  FINE,
  OCTREE,
  HP,
  LEVELS,
  STRATEGIES
} strategy;

static const char *const INTERFACE_NAME[] = { "straight", "kinked", "curved" };
static const char *const STRATEGY_NAME[]
    = { "tensor", "coarse", "fine", "octree", "hp", "levels" };

/* Each interface is a graph that rises from left to right, and goes on beyond
   the square.  The functions are 1 above it.  */
static const double KINK_X = 0.6, KINK_Y = 0.35,
                    KINK_SLOPE[2] = { 0.25, 1.25 };
static const double LINE[2] = { 0.2, 0.45 }, PARABOLA[3] = { 0.15, 0.1, 0.5 };

static double
height (interface which, double x)
{
  if (which == KINKED)
    return KINK_Y + KINK_SLOPE[x > KINK_X] * (x - KINK_X);
  return which == STRAIGHT ? gsl_poly_eval (LINE, 2, x)
                           : gsl_poly_eval (PARABOLA, 3, x);
}

static double
distance_to_kinked (double x, double y)
{
  double nearest = INFINITY;
  for (int arm = 0; arm < 2; arm++)
    {
      const double slope = KINK_SLOPE[arm],
                   along
                   = (x - KINK_X + slope * (y - KINK_Y)) / (1 + slope * slope);
      const double t = arm == 0 ? fmin (along, 0) : fmax (along, 0);
      nearest = fmin (nearest, hypot (x - KINK_X - t, y - KINK_Y - slope * t));
    }
  return nearest;
}

/* The foot of the perpendicular is a root of a cubic.  */
static double
distance_to_parabola (double x, double y)
{
  const double c = PARABOLA[0] - y, b = PARABOLA[1], a = PARABOLA[2];
  double t[3], nearest = INFINITY;
  const int roots = gsl_poly_solve_cubic (
      1.5 * b / a, (1 + b * b + 2 * a * c) / (2 * a * a),
      (b * c - x) / (2 * a * a), &t[0], &t[1], &t[2]);
  for (int i = 0; i < roots; i++)
    nearest = fmin (nearest, hypot (x - t[i], y - height (CURVED, t[i])));
  return nearest;
}

static double
signed_distance (interface which, double x, double y)
{
  const double above = y - height (which, x);
  if (which == STRAIGHT)
    return above / hypot (1, LINE[1]);
  return copysign (which == KINKED ? distance_to_kinked (x, y)
                                   : distance_to_parabola (x, y),
                   above);
}

static double
step (double u)
{
  const double v = u * u;
  return v >= 1
             ? u > 0
             : (128 + u * (315 + v * (-420 + v * (378 + v * (-180 + 35 * v)))))
                   / 256;
}

static int
steps (const gsl_adq_batch *in, double values[], void *params)
{
  for (size_t i = 0; i < in->n; i++)
    {
      const double phi = signed_distance (*(const interface *)params, in->x[i],
                                          in->x[in->n + i]);
      for (size_t j = 0; j < FUNCTIONS; j++)
        values[j * in->n + i] = step (phi / WIDTH[j]);
    }
  return 0;
}

/* ---- Reference values, by GSL's own QUADPACK routines ---- */

enum
{
  LIMIT = 2000
};

typedef struct
{
  interface which;
  double width, x;
  gsl_integration_workspace *inner;
} column;

static double
at_height (double y, void *params)
{
  const column *c = params;
  return step (signed_distance (c->which, c->x, y) / c->width);
}

/* QUADPACK can miss a kink close to an end, so the lines on which the kinked
   interface's distance is not smooth are made ends: the bisector above it, and
   the two normals below.  */
static double
column_integral (double x, void *params)
{
  column *c = params;
  const double slope = KINK_SLOPE[x > KINK_X],
               bisector
               = tan ((atan (KINK_SLOPE[0]) + atan (KINK_SLOPE[1])) / 2);
  double ends[]
      = { 0, KINK_Y - (x - KINK_X) / KINK_SLOPE[0],
          KINK_Y - (x - KINK_X) / (x > KINK_X ? slope : bisector), 1 },
      sum = 0;
  c->x = x;
  ends[1] = x > KINK_X ? fmax (0, ends[1]) : 0;
  ends[2] = GSL_MIN (1, GSL_MAX (ends[1], ends[2]));
  for (size_t i = 0; i < 3; i++)
    {
      double part, error;
      gsl_integration_qag (&(gsl_function){ at_height, c }, ends[i],
                           ends[i + 1], 5e-14, 0, LIMIT, GSL_INTEG_GAUSS61,
                           c->inner, &part, &error);
      sum += part;
    }
  return sum;
}

static void
find_references (interface which, double exact[FUNCTIONS])
{
  gsl_integration_workspace *outer = gsl_integration_workspace_alloc (LIMIT);
  column c = { which, 0, 0, gsl_integration_workspace_alloc (LIMIT) };
  for (size_t j = 0; j < FUNCTIONS; j++)
    {
      double error;
      c.width = WIDTH[j];
      gsl_integration_qagp (&(gsl_function){ column_integral, &c },
                            (double[]){ 0, KINK_X, 1 }, 3, 1e-12, 0, LIMIT,
                            outer, &exact[j], &error);
    }
  gsl_integration_workspace_free (outer);
  gsl_integration_workspace_free (c.inner);
}

/* ---- The strategies ---- */

/* The quadrilateral from X0 to X1, between the interface and the line Y, as
   two triangles in each of ROWS layers.  */
static void
add_strip (gsl_adq_domain *D, interface which, double x0, double x1, double y,
           size_t rows)
{
  for (size_t row = 0; row < rows; row++)
    {
      double v[4][2];
      for (size_t i = 0; i < 4; i++)
        {
          const size_t layer = row + i / 2;
          v[i][0] = i % 2 == 0 ? x0 : x1;
          v[i][1]
              = y
                + (height (which, v[i][0]) - y) * (double)layer / (double)rows;
        }
      gsl_adq_domain_add_simplex (D, v[0]);
      gsl_adq_domain_add_simplex (D, v[1]);
    }
}

/* Triangles that follow the interface: 4 and 8 if it is straight, 6 and 32 if
   it is kinked.  */
static void
triangulate (gsl_adq_domain *D, interface which, strategy s)
{
  if (which == KINKED && s == COARSE)
    {
      const double rim[][2] = { { 0, 0 }, { 1, 0 }, { 1, height (which, 1) },
                                { 1, 1 }, { 0, 1 }, { 0, height (which, 0) },
                                { 0, 0 } };
      for (size_t i = 0; i < 6; i++)
        gsl_adq_domain_add_simplex (D, (double[]){ KINK_X, KINK_Y, rim[i][0],
                                                   rim[i][1], rim[i + 1][0],
                                                   rim[i + 1][1] });
      return;
    }
  const double cuts[] = { 0, KINK_X / 2, KINK_X, (1 + KINK_X) / 2, 1 };
  const size_t stride = which == KINKED ? 1 : s == FINE ? 2 : 4;
  for (size_t i = 0; i < 4; i += stride)
    for (int y = 0; y <= 1; y++)
      add_strip (D, which, cuts[i], cuts[i + stride], y,
                 which == KINKED ? 2 : 1);
}

static double
level_function (double x[], size_t dim, void *params)
{
  (void)dim;
  return signed_distance (*(const interface *)params, x[0], x[1]);
}

static double
beside_bisector (double x[], size_t dim, void *params)
{
  (void)dim, (void)params;
  return x[0] - KINK_X
         + tan ((atan (KINK_SLOPE[0]) + atan (KINK_SLOPE[1])) / 2)
               * (x[1] - KINK_Y);
}

/* Both edges of the three narrowest steps, and the crease in the distance.  */
static void
add_level_sets (gsl_adq_domain *D, interface *which)
{
  if (*which == KINKED)
    gsl_adq_domain_add_level_set (
        D, &(gsl_monte_function){ beside_bisector, 2, NULL }, 0,
        GSL_ADQ_ACROSS);
  for (size_t j = 2; j < FUNCTIONS; j++)
    for (int side = -1; side <= 1; side += 2)
      gsl_adq_domain_add_level_set (
          D, &(gsl_monte_function){ level_function, 2, which },
          side * WIDTH[j], GSL_ADQ_ACROSS);
}

typedef struct
{
  size_t count;
  double points[MOST_RULES], error[MOST_RULES];
} curve;

/* The strategy's TURNth rule: ever higher orders, or ever lower tolerances. */
static gsl_adq_rule *
make_rule (strategy s, const gsl_adq_domain *D,
           const gsl_adq_batch_function *f, size_t turn)
{
  if (s < OCTREE)
    return gsl_adq_rule_alloc_tensor (D,
                                      turn + (size_t)pow (1.09, (double)turn));
  gsl_adq_workspace *w = gsl_adq_workspace_alloc (100000);
  double result[FUNCTIONS];
  gsl_adq_set_method (w, s == OCTREE ? gsl_adq_octree : gsl_adq_hp);
  gsl_adq_run_batch (f, D, pow (10, -(double)turn / 4), 0, w, result, NULL);
  gsl_adq_rule *rule = gsl_adq_rule_alloc (w);
  gsl_adq_workspace_free (w);
  return rule;
}

static curve
measure (interface which, strategy s, const double exact[])
{
  enum
  {
    LAST_TOLERANCE = 4 * 13
  };
  const gsl_adq_batch_function f = { steps, 2, FUNCTIONS, &which };
  gsl_adq_domain *D = gsl_adq_domain_alloc (2);
  curve c = { 0 };
  if (s == COARSE || s == FINE)
    triangulate (D, which, s);
  else
    gsl_adq_domain_add_box (D, (double[]){ 0, 0 }, (double[]){ 1, 1 });
  if (s == LEVELS)
    add_level_sets (D, &which);
  for (double points = 0;
       points < MOST_POINTS && (s < OCTREE || c.count < LAST_TOLERANCE);
       c.count++)
    {
      gsl_adq_rule *rule = make_rule (s, D, &f, c.count);
      double sums[FUNCTIONS];
      gsl_adq_rule_apply_batch (rule, &f, sums);
      c.points[c.count] = points = (double)gsl_adq_rule_size (rule);
      for (size_t j = 0; j < FUNCTIONS; j++)
        c.error[c.count] = fmax (
            c.error[c.count],
            isnan (sums[j]) ? INFINITY : fabs (sums[j] / exact[j] - 1));
      gsl_adq_rule_free (rule);
    }
  gsl_adq_domain_free (D);
  return c;
}

/* Errors swing about, so a rule counts only if every later one is as good.  */
static void
print_points_for (const curve *c, double error)
{
  size_t first = c->count;
  while (first > 0 && c->error[first - 1] <= error)
    first--;
  if (first < c->count && c->points[first] <= MOST_POINTS)
    printf (" %8.0f", c->points[first]);
  else
    printf (" %8s", "-");
}

static void
print_rows (interface which, const curve curves[])
{
  for (int digits = 4; digits <= 10; digits += 2)
    {
      printf ("%-11s %5.0e", INTERFACE_NAME[which], pow (10, -digits));
      for (strategy s = TENSOR; s < STRATEGIES; s++)
        if (curves[s].count == 0)
          printf (" %8s", "n/a");
        else
          print_points_for (&curves[s], pow (10, -digits));
      printf ("\n");
    }
}

static void
print_curves (interface which, const curve curves[])
{
  for (strategy s = TENSOR; s < STRATEGIES; s++)
    {
      printf ("# %s, %s\n1 NaN\n", INTERFACE_NAME[which], STRATEGY_NAME[s]);
      for (size_t i = 0; i < curves[s].count; i++)
        printf ("%.0f %.3g\n", curves[s].points[i], curves[s].error[i]);
      printf ("\n\n");
    }
}

int
main (int argc, char *argv[])
{
  const int plotting = argc > 1 && strcmp (argv[1], "curves") == 0;
  printf ("# interface error");
  for (strategy s = TENSOR; s < STRATEGIES; s++)
    printf (" %8s", STRATEGY_NAME[s]);
  printf ("\n");
  for (interface which = STRAIGHT; which < INTERFACES; which++)
    {
      static curve curves[STRATEGIES];
      double exact[FUNCTIONS];
      find_references (which, exact);
      for (strategy s = TENSOR; s < STRATEGIES; s++)
        curves[s] = which == CURVED && (s == COARSE || s == FINE)
                        ? (curve){ 0 }
                        : measure (which, s, exact);
      (plotting ? print_curves : print_rows) (which, curves);
    }
  return 0;
}
