/* Simplices and multilinear elements, and known points in every shape.  */

#include "tests/support/exact.h"
#include "tests/support/support.h"
#include <gsl/gsl_sf_gamma.h>

enum
{
  TRIALS = 12
};

/* The unit cube as dim! simplices, one for each order of the axes.  */
static void
add_simplices (gsl_adq_domain *D, size_t dim)
{
  for (size_t code = 0; code < (size_t)gsl_sf_fact ((unsigned)dim); code++)
    {
      double rows[5 * 4] = { 0 };
      size_t axes[] = { 0, 1, 2, 3 };
      for (size_t step = 0, rest = code; step < dim;
           rest /= dim - step, step++)
        {
          const size_t pick = step + rest % (dim - step), axis = axes[pick];
          axes[pick] = axes[step];
          memcpy (rows + (step + 1) * dim, rows + step * dim,
                  dim * sizeof *rows);
          rows[(step + 1) * dim + axis] = 1;
        }
      gsl_adq_domain_add_simplex (D, rows);
    }
}

/* The unit cube as 2^dim multilinear elements round a displaced centre.  */
static void
add_distorted (gsl_adq_domain *D, size_t dim)
{
  double centre[4];
  for (size_t k = 0; k < dim; k++)
    centre[k] = uniform (0.42, 0.58);
  for (size_t e = 0; e < (size_t)1 << dim; e++)
    {
      double rows[16 * 4];
      for (size_t v = 0; v < (size_t)1 << dim; v++)
        for (size_t k = 0; k < dim; k++)
          rows[v * dim + k] = (e ^ v) + 1 == (size_t)1 << dim
                                  ? centre[k]
                                  : (double)((e >> k & 1) + (v >> k & 1)) / 2;
      gsl_adq_domain_add_multilinear (D, rows);
    }
}

static gsl_adq_domain *
cube_of (size_t shape, size_t dim)
{
  if (shape == 0)
    return cube_mesh (dim, 2);
  gsl_adq_domain *D = gsl_adq_domain_alloc (dim);
  (shape == 1 ? add_simplices : add_distorted) (D, dim);
  return D;
}

static const char *const SHAPES[]
    = { "boxes", "simplices", "multilinear elements" };

static void
smooth_functions (size_t shape, size_t dim)
{
  peak p = { 1, 3, { 0.3, 0.4, 0.8, 0.6 } };
  const gsl_monte_function f = { peak_value, dim, &p };
  const double exact = peak_integral (&p, dim, ZEROS, ONES);
  gsl_adq_domain *D = cube_of (shape, dim);
  gsl_adq_rule *r = gsl_adq_rule_alloc_tensor (D, 12);
  double y;
  bool right = gsl_adq_rule_apply (r, &f, 1, &y) == GSL_SUCCESS
               && fabs (y / exact - 1) < 1e-9 && rule_is_sound (r)
               && fabs (weight_sum (r) - 1) < 1e-14;
  for (size_t method = 0; method < METHODS; method++)
    {
      gsl_adq_workspace *w = workspace_for (method, ROOMY_LIMIT);
      right = right
              && gsl_adq_run_domain (&f, 1, D, 0, 1e-7, w, &y, nullptr)
                     == GSL_SUCCESS
              && fabs (y / exact - 1) < (method == 0 ? 1e-5 : 1e-7)
              && fabs (covered_volume (w) - 1) < 1e-13;
      gsl_adq_workspace_free (w);
    }
  tap_ok (right, "tensor, octree and hp on %s in %zu dimensions",
          SHAPES[shape], dim);
  gsl_adq_rule_free (r);
  gsl_adq_domain_free (D);
}

typedef struct
{
  size_t count;
  double power, at[3][GSL_ADQ_MAX_DIM];
  bool strayed; /* a sample was on a point, or not inside the unit cube */
} poles;

static double
pole_value (double x[], size_t dim, void *params)
{
  poles *p = params;
  double sum = 0;
  for (size_t k = 0; k < dim; k++)
    p->strayed |= !(x[k] > 0 && x[k] < 1);
  for (size_t i = 0; i < p->count; i++)
    {
      p->strayed |= same_bits (x, p->at[i], dim);
      sum += pow (distance (x, p->at[i], dim), p->power);
    }
  return sum;
}

/* A coordinate is anywhere, on a face of an element, or just off one.  */
static double
draw_coordinate (void)
{
  const double kind = uniform (0, 3), face = floor (uniform (0, 3)) / 2;
  return kind < 1.5   ? uniform (0, 1)
         : kind < 2.5 ? face
                      : face + uniform (-1, 1) * pow (10, uniform (-6, -1));
}

static void
known_points (gsl_adq_workspace *w, size_t shape, size_t dim)
{
  static const double powers[] = { -1, 1, -0.5, 0.5 };
  size_t held = 0;
  for (size_t trial = 0; trial < TRIALS; trial++)
    {
      gsl_adq_domain *D = cube_of (shape, dim);
      poles p = { .count = 1 + trial % 3,
                  .power = powers[trial % 4] * (dim == 1 ? 0.7 : 1) };
      double exact = 0, y, by_rule;
      for (size_t i = 0; i < p.count; i++)
        {
          for (size_t k = 0; k < dim; k++)
            p.at[i][k] = draw_coordinate ();
          gsl_adq_domain_add_point (D, p.at[i]);
          exact += exact_radial (RADIAL_POWER, p.power, dim, ONES, p.at[i]);
        }
      const gsl_monte_function f = { pole_value, dim, &p };
      const int status
          = gsl_adq_run_domain (&f, 1, D, 0, 1e-7, w, &y, nullptr);
      gsl_adq_rule *r = gsl_adq_rule_alloc (w);
      gsl_adq_rule_apply (r, &f, 1, &by_rule);
      const bool right
          = status == GSL_SUCCESS && !p.strayed && fabs (y / exact - 1) < 1e-7
            && fabs (by_rule / exact - 1) < 1e-7 && rule_is_sound (r)
            && fabs (weight_sum (r) - 1) < 1e-9;
      if (!right)
        printf ("# trial %zu: status %d, strayed %d, %zu points, off by %g "
                "and %g, volume by %g\n",
                trial, status, p.strayed, w->neval, y / exact - 1,
                by_rule / exact - 1, weight_sum (r) - 1);
      held += right;
      gsl_adq_rule_free (r);
      gsl_adq_domain_free (D);
    }
  tap_ok (held == TRIALS, "known points in %s in %zu dimensions (%zu of %d)",
          SHAPES[shape], dim, held, TRIALS);
}

/* 1/r over the triangle from the origin to A and B.  */
static double
triangle_potential (const double a[], const double b[])
{
  const double side = distance (a, b, 2),
               sum = hypot (a[0], a[1]) + hypot (b[0], b[1]);
  return fabs (a[0] * b[1] - a[1] * b[0]) / side
         * log ((sum + side) / (sum - side));
}

static void
crack_tips (gsl_adq_workspace *w)
{
  size_t most = 0;
  double worst = 0;
  for (size_t trial = 0; trial < 60; trial++)
    {
      poles p = { 1, -1, { { uniform (-2, 2), uniform (-2, 2) } }, false };
      const double turn = uniform (0, 2 * M_PI),
                   angle = turn + uniform (0.1, 3), far = uniform (0.2, 3);
      const double corner[3][2] = { { 0, 0 },
                                    { cos (turn), sin (turn) },
                                    { far * cos (angle), far * sin (angle) } };
      double rows[6], y;
      for (size_t i = 0; i < 6; i++)
        rows[i] = p.at[0][i % 2] + corner[(i / 2 + trial) % 3][i % 2];
      gsl_adq_domain *D = gsl_adq_domain_alloc (2);
      gsl_adq_domain_add_simplex (D, rows);
      gsl_adq_domain_add_point (D, p.at[0]);
      const gsl_monte_function f = { pole_value, 2, &p };
      const int status
          = gsl_adq_run_domain (&f, 1, D, 0, 1e-11, w, &y, nullptr);
      worst = worse (
          worst,
          status != GSL_SUCCESS
              ? INFINITY
              : fabs (y / triangle_potential (corner[1], corner[2]) - 1));
      most = w->neval > most ? w->neval : most;
      gsl_adq_domain_free (D);
    }
  tap_ok (worst <= 1e-11 && most <= 3000,
          "1/r at a triangle's vertex: off by %.1e, within %zu samples", worst,
          most);
}

static double
one_plus_peak (double x[], size_t dim, void *params)
{
  return 1 + peak_value (x, dim, params);
}

/* No grid would touch it, so only the known point can lead there.  */
static void
hidden_peak (gsl_adq_workspace *w, size_t dim)
{
  peak p = { pow (1e4, (double)dim), 1e8, { 0.3, 0.4, 0.8 } };
  const double skewed[] = { -1, -1, -1, 2, 0, -1, -1, 2, 0, 0, -1, 2 };
  const gsl_monte_function f = { one_plus_peak, dim, &p };
  gsl_adq_domain *D = dim == 3 ? gsl_adq_domain_alloc (3) : unit_cube (dim);
  double y;
  if (dim == 3)
    gsl_adq_domain_add_parallelepiped (D, skewed);
  gsl_adq_domain_add_point (D, p.centre);
  gsl_adq_run_domain (&f, 1, D, 0, 1e-8, w, &y, nullptr);
  tap_near (y, (dim == 3 ? 28 : 1) + pow (M_PI, (double)dim / 2), 1e-8 * y,
            "a needle at a known point in %zu dimensions", dim);
  gsl_adq_domain_free (D);
}

static void
refusals (void)
{
  static const struct
  {
    const char *name;
    size_t dim;
    double rows[24];
  } tangled[] = {
    { "a quadrilateral in the order of its edges",
      2,
      { 0, 0, 1, 0, 1, 1, 0, 1 } },
    { "a dart", 2, { 0, 0, 1, 0, 0, 1, 0.3, 0.3 } },
    /* Its top is its bottom through the map diag (-1, -3): the determinant
       (1 - 2z)(1 - 4z) is positive at every corner.  */
    { "a hexahedron that folds inside", 3, { -1, -1, 0, 1,  -1, 0,  -1, 1,
                                             0,  1,  1, 0,  1,  3,  1,  -1,
                                             3,  1,  1, -3, 1,  -1, -3, 1 } },
  };
  for (size_t i = 0; i < COUNT (tangled); i++)
    {
      gsl_adq_domain *D = gsl_adq_domain_alloc (tangled[i].dim);
      tap_status (gsl_adq_domain_add_multilinear (D, tangled[i].rows),
                  GSL_EINVAL, "tangled", "%s is refused", tangled[i].name);
      gsl_adq_domain_free (D);
    }
  gsl_adq_domain *D = gsl_adq_domain_alloc (2);
  const double collapsed[] = { 0, 0, 1, 0, 0.1, 0.7, 0.1, 0.7 },
               mirrored[] = { 0, 0, 0, 1, 1, 0, 1, 1 },
               flat[] = { 0, 0, 1, 1, 2, 2 };
  const int status = gsl_adq_domain_add_multilinear (D, collapsed)
                     | gsl_adq_domain_add_multilinear (D, mirrored)
                     | gsl_adq_domain_add_simplex (D, flat)
                     | gsl_adq_domain_add_box (D, ZEROS, ONES);
  tap_status (status, GSL_SUCCESS, nullptr,
              "collapsed, left-handed and flat elements mix");
  gsl_adq_rule *r = gsl_adq_rule_alloc_tensor (D, 2);
  tap_ok (rule_is_sound (r) && gsl_adq_rule_size (r) == 12
              && fabs (weight_sum (r) - 2.35) < 1e-15,
          "and have their areas");
  gsl_adq_rule_free (r);
  gsl_adq_domain_free (D);
}

int
main (void)
{
  tap_start ();
  refusals ();
  gsl_adq_workspace *w = gsl_adq_workspace_alloc (ROOMY_LIMIT);
  for (size_t dim = 1; dim <= 4; dim++)
    for (size_t shape = 0; shape < COUNT (SHAPES); shape++)
      {
        smooth_functions (shape, dim);
        if (dim < 4)
          known_points (w, shape, dim);
      }
  crack_tips (w);
  for (size_t dim = 1; dim <= 3; dim++)
    hidden_peak (w, dim);
  gsl_adq_workspace_free (w);
  return tap_done ();
}
