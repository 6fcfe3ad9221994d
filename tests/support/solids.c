#include "solids.h"

#include <gsl/gsl_randist.h>

const char *const solid_names[SOLID_KINDS]
    = { "face, linear",  "face, curved", "noisy nodal", "noisy batch",
        "nodal field",   "aligned box",  "turned box",  "drilled box",
        "thin shell",    "union",        "lens",        "half ball",
        "abutting boxes" };

enum
{
  FEWEST_CUTS = 2,
  MOST_CUTS = 8,
  /* The exact integrals of fields on hexahedra are dear.  */
  MOST_CUTS_OF_FIELDS = 3
};

/* The powers of ten that offsets and noise lie between.  */
static constexpr double FINEST = -17;
static constexpr double COARSEST = -6;

/* A closed surface's flux is that of the position from here.  */
static constexpr double SOURCE = 0.4;

static bool
toss (gsl_rng *rng)
{
  return gsl_rng_uniform_int (rng, 2);
}

static double
draw_offset (gsl_rng *rng)
{
  const double size = pow (10, gsl_ran_flat (rng, FINEST, COARSEST));
  return toss (rng) ? size : -size;
}

/* Fine grids are dear in three dimensions, so they are rarer there.  */
static size_t
draw_cuts (const solid_case *c, gsl_rng *rng)
{
  const bool is_dear
      = c->kind == NODAL_FIELD && c->dim == 3 && c->grid != GRID_OF_SIMPLICES;
  const size_t most = is_dear ? MOST_CUTS_OF_FIELDS : MOST_CUTS;
  const double u = pow (gsl_rng_uniform (rng), c->dim == 3 ? 3 : 1);
  return FEWEST_CUTS + (size_t)(u * (double)(most - FEWEST_CUTS + 1));
}

static void
draw_plane (solid_case *c, gsl_rng *rng)
{
  const double sign = toss (rng) ? 1 : -1;
  double steps = 1 + (double)gsl_rng_uniform_int (rng, c->cuts - 1);
  c->axis = gsl_rng_uniform_int (rng, c->dim);
  c->normal[c->axis] = sign;
  if (c->grid == GRID_OF_SIMPLICES && toss (rng))
    {
      c->normal[(c->axis + 1) % c->dim] = -sign;
      steps = (double)gsl_rng_uniform_int (rng, 2 * c->cuts - 1)
              - (double)(c->cuts - 1);
    }
  c->level = sign * steps / (double)c->cuts;
  c->offset[0] = draw_offset (rng);
}

static void
draw_aligned_box (solid_case *c, gsl_rng *rng)
{
  c->cuts = GSL_MAX (c->cuts, 3);
  for (size_t k = 0; k < c->dim; k++)
    {
      const size_t low = 1 + gsl_rng_uniform_int (rng, c->cuts - 2),
                   width = 1 + gsl_rng_uniform_int (rng, c->cuts - 1 - low);
      c->half[k] = (double)width / (double)(2 * c->cuts);
      c->centre[k] = (double)(2 * low + width) / (double)(2 * c->cuts);
      c->offset[k] = draw_offset (rng);
      c->turn[k][k] = 1;
    }
}

/* It stays within 0.46 of its centre.  */
static void
draw_turned_shape (solid_case *c, gsl_rng *rng)
{
  double other[3] = { 0, 0, 1 };
  gsl_ran_dir_nd (rng, c->dim, c->turn[0]);
  if (c->dim == 3)
    gsl_ran_dir_nd (rng, 3, other);
  cross3 (other, c->turn[0], c->turn[1]);
  const double length = sqrt (dot3 (c->turn[1], c->turn[1]));
  for (size_t k = 0; k < c->dim; k++)
    {
      c->turn[1][k] /= length;
      c->centre[k] = gsl_ran_flat (rng, 0.47, 0.53);
      c->half[k] = gsl_ran_flat (rng, 0.1, 0.26);
    }
  cross3 (c->turn[0], c->turn[1], c->turn[2]);
}

static void
draw_shape (solid_case *c, gsl_rng *rng)
{
  double *r = c->radius;
  if (c->kind == ALIGNED_BOX
      || ((c->kind == DRILLED_BOX || c->kind == ABUTTING_BOXES) && toss (rng)))
    draw_aligned_box (c, rng);
  else
    draw_turned_shape (c, rng);
  if (c->kind == DRILLED_BOX)
    r[0] = fmin (c->half[0], c->half[1]) * gsl_ran_flat (rng, 0.3, 0.8);
  else if (c->kind == BALL_UNION || c->kind == BALL_LENS)
    {
      r[0] = gsl_ran_flat (rng, 0.12, 0.23);
      r[1] = gsl_ran_flat (rng, 0.12, 0.23);
      c->apart = fabs (r[0] - r[1])
                 + 2 * fmin (r[0], r[1]) * gsl_ran_flat (rng, 0.05, 0.95);
    }
  else
    {
      r[0] = gsl_ran_flat (rng, 0.2, 0.4);
      r[1] = 0.003 * pow (10, gsl_rng_uniform (rng));
    }
}

solid_case
solid_draw (unsigned long seed)
{
  gsl_rng *rng = gsl_rng_alloc (gsl_rng_mt19937);
  gsl_rng_set (rng, seed + 1);
  solid_case c = { .seed = seed, .row = seed % SOLID_ROWS, .axis = NO_AXIS };
  c.is_solid = c.row >= ABUTTING_BOXES;
  c.kind = (solid_kind)(c.is_solid ? c.row - ABUTTING_BOXES + ALIGNED_BOX
                                   : c.row);
  /* Shapes are dear in three dimensions, so they are rarer there.  */
  c.dim = gsl_rng_uniform_int (rng, c.kind > NODAL_FIELD ? 3 : 2) == 1 ? 3 : 2;
  c.is_surface = toss (rng);
  c.is_variant = toss (rng);
  c.weight = (solid_weight)gsl_rng_uniform_int (rng, 2 + c.is_surface);
  c.epsrel = pow (10, -4.0 - (double)gsl_rng_uniform_int (rng, 6));
  c.grid = (grid_kind)gsl_rng_uniform_int (rng, GRID_KINDS);
  c.cuts = draw_cuts (&c, rng);
  for (size_t k = 0; k < c.dim; k++)
    c.wave[k] = gsl_ran_flat (rng, -6, 6);
  if (c.kind < NODAL_FIELD)
    draw_plane (&c, rng);
  else if (c.kind > NODAL_FIELD)
    draw_shape (&c, rng);
  gsl_rng_free (rng);
  return c;
}

void
solid_describe (const solid_case *c, FILE *stream)
{
  static const char *const grids[] = { "boxes", "simplices", "multilinear" };
  static const char *const weights[] = { "1", "smooth", "flux" };
  fprintf (stream,
           "seed %lu: %s%s%s, %s of %s, %zu^%zu %s, offset %.1e, at %.0e",
           c->seed, solid_names[c->kind], c->is_solid ? " (solid)" : "",
           c->is_variant ? " (variant)" : "",
           c->is_surface ? "surface" : "volume", weights[c->weight], c->cuts,
           c->dim, grids[c->grid], c->offset[0], c->epsrel);
}

static double
height (const solid_case *c, const double x[])
{
  double sum = 0;
  for (size_t k = 0; k < c->dim; k++)
    sum += c->normal[k] * x[k];
  return sum - c->level;
}

static double
plane_phi (double x[], size_t dim, void *params)
{
  const solid_case *c = params;
  const double d = height (c, x) - c->offset[0];
  (void)dim;
  return c->kind == FACE_LINEAR ? d
         : c->is_variant        ? expm1 (2 * d)
                                : tanh (4 * d);
}

static double
vertex_value (const solid_case *c, const double x[3])
{
  if (c->kind < NOISY_NODAL)
    return height (c, x) - c->offset[0];
  const double noise = vertex_noise (x, c->seed);
  if (c->kind < NODAL_FIELD)
    return height (c, x) + c->offset[0] * noise;
  const double value = c->is_variant ? noise
                                     : sin (dot3 (c->wave, x) + 1)
                                           + cos (5 * x[0] * x[1]) / 2 - 0.3;
  /* Two corners make sure that there is a surface.  */
  const double sum = x[0] + x[1] + x[2];
  return sum == 0                ? -fabs (value)
         : sum == (double)c->dim ? fabs (value)
                                 : value;
}

nodal_mesh
solid_mesh (const solid_case *c)
{
  nodal_mesh m = nodal_alloc (c->grid, c->dim, c->cuts, c->axis);
  for (size_t i = 0; c->kind <= NODAL_FIELD && i < m.elements * m.corners; i++)
    m.values[i] = vertex_value (c, m.vertices[i]);
  return m;
}

gsl_adq_domain *
solid_domain (const solid_case *c, const nodal_mesh *m,
              solid_set sets[MOST_SHAPE_SETS], gsl_adq_part part)
{
  gsl_adq_domain *D = nodal_domain (m);
  if (c->kind < NOISY_NODAL)
    gsl_adq_domain_add_level_set (
        D, &(gsl_monte_function){ plane_phi, c->dim, (void *)c }, 0, part);
  else if (c->kind == NOISY_BATCH)
    gsl_adq_domain_add_level_set_batch (
        D, &(gsl_adq_batch_function){ nodal_batch, c->dim, 1, (void *)m }, 0,
        part);
  else if (c->kind <= NODAL_FIELD)
    gsl_adq_domain_add_level_set_nodal (D, m->values, 0, part);
  else
    shape_cut (c, sets, D, part);
  return D;
}

static double
weight_at (const double x[3], const double normal[], const void *params)
{
  const solid_case *c = params;
  const bool is_flux = c->weight == BY_FLUX && normal != nullptr;
  if (c->weight == BY_ONE)
    return 1;
  /* An open surface's flux is kept from cancelling.  */
  if (c->kind <= NODAL_FIELD)
    return is_flux ? 2 + dot3 (x, normal) : 1 + gsl_pow_2 (dot3 (c->wave, x));
  if (is_flux)
    return dot3 (x, normal) - SOURCE * dot3 (ONES, normal);
  /* What is odd in the mirror adds nothing.  */
  double y[3];
  shape_coordinates (c, x, y);
  return 1
         + sin (c->wave[1] * y[1])
               * cos (c->wave[0] * y[0] + c->wave[2] * y[2] + 1);
}

int
solid_integrand (const gsl_adq_batch *in, double values[], void *params)
{
  const solid_case *c = params;
  for (size_t i = 0; i < in->n; i++)
    {
      double x[3], normal[3] = { NAN, NAN, NAN };
      batch_point (in->x, c->dim, in->n, i, x);
      if (in->normal != nullptr)
        batch_point (in->normal, c->dim, in->n, i, normal);
      values[i] = weight_at (x, normal, c);
    }
  return 0;
}

static double
exact_integral (const solid_case *c, const nodal_mesh *m)
{
  if (c->kind > NODAL_FIELD)
    return c->weight == BY_FLUX ? (double)c->dim * shape_measure (c, false)
                                : shape_measure (c, c->is_surface);
  double sum = 0;
  for (size_t e = 0; e < m->elements; e++)
    sum += nodal_integral (m, e, c->is_surface, c->axis,
                           (nodal_integrand){ weight_at, c });
  return sum;
}

solid_outcome
solid_run (const solid_case *c, gsl_adq_workspace *w)
{
  const gsl_adq_batch_function f = { solid_integrand, c->dim, 1, (void *)c };
  solid_set sets[MOST_SHAPE_SETS];
  nodal_mesh m = solid_mesh (c);
  gsl_adq_domain *D
      = solid_domain (c, &m, sets, c->is_surface ? GSL_ADQ_ON : GSL_ADQ_BELOW);
  double y[2] = { NAN, NAN };
  solid_outcome o = { .status = gsl_adq_run_batch (&f, D, 0, c->epsrel, w,
                                                   &y[0], nullptr) };
  o.points = w->neval;
  o.result = y[0];
  gsl_adq_rule *r = o.status == GSL_SUCCESS ? gsl_adq_rule_alloc (w) : nullptr;
  if (rule_is_sound (r))
    gsl_adq_rule_apply_batch (r, &f, &y[1]);
  o.rule_size = gsl_adq_rule_size (r);
  gsl_adq_rule_free (r);
  gsl_adq_domain_free (D);
  o.exact = exact_integral (c, &m);
  nodal_free (&m);
  for (size_t i = 0; i < 2; i++)
    o.miss[i] = isnan (y[i] / o.exact) ? INFINITY
                                       : fabs (y[i] / o.exact - 1) / c->epsrel;
  return o;
}
