#include "cuts.h"

#include <gsl/gsl_randist.h>
#include <gsl/gsl_sf_bessel.h>
#include <gsl/gsl_sf_ellint.h>

const char *const cut_names[CUT_KINDS]
    = { "ellipse", "ellipsoid", "torus", "gyroid", "plane", "lens" };

/* Below this level, one period of the gyroid has this volume.  */
static constexpr double GYROID_LEVEL = 0.3;
static constexpr double GYROID_VOLUME = 148.017531029091;

static double
dot (const double a[], const double b[], size_t dim)
{
  double sum = 0;
  for (size_t k = 0; k < dim; k++)
    sum += a[k] * b[k];
  return sum;
}

static void
draw_turn (cut_case *c, gsl_rng *rng)
{
  for (size_t a = 0; a < c->dim; a++)
    {
      gsl_ran_dir_nd (rng, c->dim, c->turn[a]);
      for (size_t b = 0; b <= a; b++)
        {
          const double overlap = dot (c->turn[a], c->turn[b], c->dim);
          for (size_t k = 0; k < c->dim; k++)
            c->turn[a][k] = b < a ? c->turn[a][k] - overlap * c->turn[b][k]
                                  : c->turn[a][k] / sqrt (overlap);
        }
    }
}

cut_case
cut_draw (unsigned long seed)
{
  gsl_rng *rng = gsl_rng_alloc (gsl_rng_mt19937);
  gsl_rng_set (rng, seed + 1);
  cut_case c = { .kind = (cut_kind)(seed % CUT_KINDS) };
  c.dim = c.kind == ELLIPSE ? 2
          : c.kind < PLANE  ? 3
                            : 2 + gsl_rng_uniform_int (rng, 2);
  c.is_surface = gsl_rng_uniform_int (rng, 2);
  c.is_distance = gsl_rng_uniform_int (rng, 2);
  c.is_weighted = gsl_rng_uniform_int (rng, 2);
  c.epsrel = pow (10, -4.0 - (double)gsl_rng_uniform_int (rng, 7));
  const size_t layout = gsl_rng_uniform_int (rng, 7) / 2;
  c.grid = layout == 0 ? GRID_OF_BOXES : (grid_kind)(layout - 1);
  c.cuts = layout == 0 ? 1
                       : (c.grid == GRID_OF_SIMPLICES ? 1 : 2)
                             + gsl_rng_uniform_int (rng, c.dim == 2 ? 9 : 4);
  draw_turn (&c, rng);
  for (size_t k = 0; k < c.dim; k++)
    {
      c.centre[k] = gsl_ran_flat (rng, -0.15, 0.15);
      c.size[k] = gsl_ran_flat (rng, 0.2, 0.8);
      c.wave[k] = gsl_ran_flat (rng, -4, 4);
    }
  if (c.kind == TORUS)
    {
      c.size[0] = gsl_ran_flat (rng, 0.4, 0.55);
      c.size[1] = gsl_ran_flat (rng, 0.1, 0.28);
    }
  /* Each sphere of a lens crosses the other.  */
  const double apart
      = fabs (c.size[0] - c.size[1])
        + 2 * fmin (c.size[0], c.size[1]) * gsl_ran_flat (rng, 0.05, 0.95);
  for (size_t k = 0; k < c.dim; k++)
    {
      c.other[k] = c.centre[k] + apart * c.turn[0][k];
      c.size[k] *= c.kind == PLANE && c.wave[k] < 0 ? -1 : 1;
    }
  gsl_rng_free (rng);
  return c;
}

static double
sphere (const cut_case *c, double square, double radius)
{
  return c->is_distance ? sqrt (square) - radius : square - radius * radius;
}

double
cut_phi (double x[], size_t dim, void *params)
{
  const cut_case *c = params;
  double d[3] = { 0 }, y[3] = { 0 };
  for (size_t k = 0; k < dim; k++)
    d[k] = x[k] - c->centre[k];
  for (size_t a = 0; a < dim; a++)
    y[a] = dot (c->turn[a], d, dim) / (c->kind == TORUS ? 1 : c->size[a]);
  switch (c->kind)
    {
    case TORUS:
      return sphere (
          c, gsl_pow_2 (sqrt (dot (y, y, 2)) - c->size[0]) + y[2] * y[2],
          c->size[1]);
    case GYROID:
      y[0] = M_PI * x[0] + c->wave[0];
      y[1] = M_PI * x[1] + c->wave[1];
      y[2] = M_PI * (x[2] + 1);
      return cos (y[0]) * sin (y[1]) + cos (y[1]) * sin (y[2])
             + cos (y[2]) * sin (y[0]) - GYROID_LEVEL;
    case PLANE:
      return dot (c->size, d, dim);
    case LENS:
      return sphere (c, dot (d, d, dim), c->size[0]);
    default:
      return sphere (c, dot (y, y, dim), 1);
    }
}

static double
other_sphere (double x[], size_t dim, void *params)
{
  const cut_case *c = params;
  return sphere (c, gsl_pow_2 (distance (x, c->other, dim)), c->size[1]);
}

typedef struct
{
  cut_case *c;
  size_t strays, on_rim;
} watched;

static double
weight_at (const cut_case *c, const double x[], const double normal[])
{
  double d[3];
  for (size_t k = 0; k < c->dim; k++)
    d[k] = x[k] - c->centre[k];
  if (c->is_surface && c->kind == GYROID)
    return (x[2] + 1) * normal[2];
  if (!c->is_weighted || c->kind > (c->is_surface ? TORUS : ELLIPSOID))
    return 1;
  return c->is_surface ? dot (d, normal, c->dim)
                       : 2 + cos (dot (c->wave, d, c->dim));
}

static int
integrand (const gsl_adq_batch *in, double values[], void *params)
{
  watched *w = params;
  cut_case *c = w->c;
  for (size_t i = 0; i < in->n; i++)
    {
      double x[3] = { 0 }, normal[3] = { 0 };
      for (size_t k = 0; k < c->dim; k++)
        {
          x[k] = in->x[k * in->n + i];
          normal[k] = c->is_surface ? in->normal[k * in->n + i] : 0;
        }
      const double phi = cut_phi (x, c->dim, c);
      const double other = c->kind == LENS ? other_sphere (x, c->dim, c) : -1;
      const bool is_stray
          = !(c->is_surface ? fabs (phi) < 1e-12 : phi < 0) || !(other < 0);
      w->strays += is_stray;
      w->on_rim += is_stray && fabs (phi) + fabs (other) < 4 * DBL_EPSILON;
      values[i] = weight_at (c, x, normal);
    }
  return 0;
}

static double
ellipsoid_integral (const cut_case *c)
{
  const double *s = c->size,
               volume = M_PI * s[0] * s[1] * (c->dim == 2 ? 1 : 4 * s[2] / 3);
  double q = 0;
  for (size_t a = 0; a < c->dim; a++)
    q = hypot (q, s[a] * dot (c->turn[a], c->wave, c->dim));
  if (!c->is_surface)
    return volume
           * (!c->is_weighted ? 1
              : c->dim == 2   ? 2 + 2 * gsl_sf_bessel_J1 (q) / q
                              : 2 + 3 * gsl_sf_bessel_j1 (q) / q);
  if (c->is_weighted)
    return (double)c->dim * volume;
  if (c->dim == 2)
    return 4 * fmax (s[0], s[1])
           * gsl_sf_ellint_Ecomp (
               sqrt (1 - gsl_pow_2 (fmin (s[0], s[1]) / fmax (s[0], s[1]))),
               GSL_PREC_DOUBLE);
  /* 4 pi times Carlson's R_G.  */
  const double x = gsl_pow_2 (s[1] * s[2]), y = gsl_pow_2 (s[0] * s[2]),
               z = gsl_pow_2 (s[0] * s[1]);
  return 2 * M_PI
         * (z * gsl_sf_ellint_RF (x, y, z, GSL_PREC_DOUBLE)
            - (x - z) * (y - z) * gsl_sf_ellint_RD (x, y, z, GSL_PREC_DOUBLE)
                  / 3
            + sqrt (x * y / z));
}

/* By inclusion and exclusion of the corners.  */
static double
plane_integral (const cut_case *c)
{
  const size_t power = c->dim - c->is_surface;
  double sum = 0;
  for (size_t corner = 0; corner < (size_t)1 << c->dim; corner++)
    {
      double depth = dot (c->size, c->centre, c->dim), factor = 1;
      for (size_t k = 0; k < c->dim; k++)
        {
          const double side = corner >> k & 1 ? -1 : 1;
          depth += side * fabs (c->size[k]);
          factor *= side / fabs (c->size[k]) / (k < power ? (double)k + 1 : 1);
        }
      sum += factor * gsl_pow_uint (fmax (depth, 0), (unsigned)power);
    }
  return sum * (c->is_surface ? sqrt (dot (c->size, c->size, c->dim)) : 1);
}

static double
lens_integral (const cut_case *c)
{
  const double apart = distance (c->centre, c->other, c->dim);
  double volume = 0;
  for (size_t i = 0; i < 2; i++)
    {
      const double r = c->size[i], s = c->size[1 - i],
                   foot = (apart * apart + r * r - s * s) / (2 * apart),
                   angle = acos (foot / r), cap = r - foot;
      if (c->is_surface)
        return c->dim == 2 ? 2 * r * angle : 2 * M_PI * r * cap;
      volume += c->dim == 2 ? r * r * (angle - sin (2 * angle) / 2)
                            : M_PI * cap * cap * (r - cap / 3);
    }
  return volume;
}

/* The length in y of the gyroid's part of the face z = 0, after a change of
   variable that takes out its square roots at X[0] and X[1].  */
static double
gyroid_strip (double t, void *params)
{
  const double *ends = params, half = (ends[1] - ends[0]) / 2,
               x = ends[0] + half * (1 - cos (t));
  return half * sin (t)
         * (M_PI
            + 2
                  * asin (fmax (
                      -1, fmin (1, (GYROID_LEVEL - sin (x)) / cos (x)))));
}

/* The flux of (0, 0, z), by the divergence theorem.  */
static double
gyroid_flux (void)
{
  const double root = sqrt (2 - GYROID_LEVEL * GYROID_LEVEL);
  double ends[]
      = { asin ((GYROID_LEVEL - root) / 2), asin ((GYROID_LEVEL + root) / 2) };
  gsl_integration_glfixed_table *table
      = gsl_integration_glfixed_table_alloc (100);
  const double face
      = 2
        * (gsl_integration_glfixed (&(gsl_function){ gyroid_strip, ends }, 0,
                                    M_PI, table)
           + 2 * M_PI * (ends[0] + M_PI / 2));
  gsl_integration_glfixed_table_free (table);
  return (GYROID_VOLUME - 2 * M_PI * face) / gsl_pow_3 (M_PI);
}

static double
exact_integral (const cut_case *c)
{
  const double tube = 2 * M_PI * M_PI * c->size[0] * c->size[1];
  switch (c->kind)
    {
    case TORUS:
      return tube
             * (!c->is_surface   ? c->size[1]
                : c->is_weighted ? 3 * c->size[1]
                                 : 2);
    case GYROID:
      return c->is_surface ? gyroid_flux () : GYROID_VOLUME / gsl_pow_3 (M_PI);
    case PLANE:
      return plane_integral (c);
    case LENS:
      return lens_integral (c);
    default:
      return ellipsoid_integral (c);
    }
}

cut_outcome
cut_run (cut_case *c, gsl_adq_workspace *w)
{
  watched watch = { c, 0, 0 };
  const gsl_adq_batch_function f = { integrand, c->dim, 1, &watch };
  gsl_adq_domain *D = grid_of (c->grid, c->dim, c->cuts, -1, 1);
  double y[2] = { NAN, NAN };
  gsl_adq_domain_add_level_set (D, &(gsl_monte_function){ cut_phi, c->dim, c },
                                0, c->is_surface ? GSL_ADQ_ON : GSL_ADQ_BELOW);
  if (c->kind == LENS)
    gsl_adq_domain_add_level_set (
        D, &(gsl_monte_function){ other_sphere, c->dim, c }, 0, GSL_ADQ_BELOW);
  cut_outcome o = { .status = gsl_adq_run_batch (&f, D, 0, c->epsrel, w, &y[0],
                                                 nullptr) };
  o.points = w->neval;
  gsl_adq_domain_free (D);
  gsl_adq_rule *r = o.status == GSL_SUCCESS ? gsl_adq_rule_alloc (w) : nullptr;
  if (r != nullptr)
    {
      gsl_adq_rule_apply_batch (r, &f, &y[1]);
      o.rule_size = gsl_adq_rule_size (r);
      watch.strays += !rule_is_sound (r);
    }
  gsl_adq_rule_free (r);
  o.strays = watch.strays;
  o.on_rim = watch.on_rim;
  const double exact = exact_integral (c);
  for (size_t i = 0; i < 2; i++)
    o.miss[i] = isnan (y[i] / exact) ? INFINITY
                                     : fabs (y[i] / exact - 1) / c->epsrel;
  return o;
}
