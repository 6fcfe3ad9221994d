#include "sums.h"

#include "support.h"
#include "tests/support/support.h"
#include <gsl/gsl_randist.h>

const char *const feature_names[FEATURE_KINDS]
    = { "ridge",      "front",    "wave",      "peak",  "Lorentzian",
        "cusp",       "power",    "logarithm", "kink",  "jump",
        "power face", "log face", "slant",     "steep", "ball" };

/* By dimension: the narrowest ridge, and the sharpest peak.  */
static constexpr double NARROWEST[SUM_TOP_DIM + 1]
    = { 0, 0.02, 0.04, 0.1, 0.25 };
static constexpr double SHARPEST[SUM_TOP_DIM + 1] = { 0, 1000, 400, 100, 30 };

static double
log_flat (gsl_rng *rng, double lo, double hi)
{
  return lo * pow (hi / lo, gsl_rng_uniform (rng));
}

static bool
happens (gsl_rng *rng, double chance)
{
  return gsl_rng_uniform (rng) < chance;
}

static void
draw_point (feature *f, size_t dim, gsl_rng *rng)
{
  const double sharpness = log_flat (rng, 5, SHARPEST[dim]);
  f->s = f->kind == PEAK         ? sharpness
         : f->kind == LORENTZIAN ? 1 / sqrt (sharpness)
         : f->kind == CUSP       ? log_flat (rng, 2, 20)
         : dim > 1 && happens (rng, 0.3)
             ? -1
             : gsl_ran_flat (rng, dim == 1 ? -0.7 : -1, 1.8);
  if (happens (rng, 0.6))
    return;
  const double inside
      = log_flat (rng, 1e-3, 0.05) * (happens (rng, 0.5) ? 1 : -1);
  f->c[f->axis] = happens (rng, 0.5) ? inside : 1 - inside;
}

static feature
draw_feature (size_t dim, gsl_rng *rng)
{
  static const feature_kind first[] = { RIDGE, PEAK, KINK, SLANT };
  const size_t group = gsl_rng_uniform_int (rng, 8) * 3 / 8;
  feature f
      = { .kind = (feature_kind)(first[group]
                                 + gsl_rng_uniform_int (
                                     rng, first[group + 1] - first[group])) };
  f.axis = gsl_rng_uniform_int (rng, dim);
  gsl_ran_dir_nd (rng, dim, f.a);
  const double width
      = log_flat (rng, NARROWEST[dim], 0.6) / (f.kind == WAVE ? 1.5 : 1);
  for (size_t k = 0; k < dim; k++)
    {
      f.a[k] /= width;
      f.c[k] = gsl_ran_flat (rng, 0.02, 0.98);
    }
  if (is_radial (&f))
    draw_point (&f, dim, rng);
  else if (f.kind == KINK || f.kind == JUMP)
    f.s = f.kind == KINK ? log_flat (rng, 1, 10) : gsl_ran_flat (rng, 0, 0.8);
  else if (is_aligned (&f))
    {
      f.s = gsl_ran_flat (rng, -0.7, 1.5);
      f.c[f.axis] = happens (rng, 0.5);
    }
  return f;
}

/* Whether sum_exact can integrate their product.  */
static bool
may_multiply (const feature *f, const feature *g)
{
  if (is_aligned (f) || is_aligned (g))
    return f->kind < POWER_FACE || g->kind < POWER_FACE || f->axis != g->axis;
  return (f->kind == WAVE && is_radial (g))
         || (g->kind == WAVE && is_radial (f));
}

/* Takes the sum so far, F, to F + h f, or F (1 + h f), or F f.  */
static void
join_feature (sum_case *c, size_t i, gsl_rng *rng)
{
  const size_t bit = (size_t)1 << i;
  const double height = log_flat (rng, 1e-4, 1);
  bool multiplies = happens (rng, 0.4);
  const bool keeps = happens (rng, 0.5);
  for (size_t before = 0; before < i; before++)
    multiplies &= may_multiply (&c->feature[before], &c->feature[i]);
  c->height[bit] = multiplies ? 0 : height;
  for (size_t set = 1; multiplies && set < bit; set++)
    {
      c->height[set | bit] = c->height[set] * (keeps ? height : 1);
      c->height[set] *= keeps;
    }
}

sum_case
sum_draw (unsigned long seed)
{
  static const size_t dims[] = { 1, 1, 2, 2, 2, 2, 3, 3, 3, 4 },
                      counts[] = { 1, 2, 2, 2, 3, 3, 3 };
  gsl_rng *rng = gsl_rng_alloc (gsl_rng_mt19937);
  gsl_rng_set (rng, seed + 1);
  sum_case c = { .dim = dims[seed % COUNT (dims)], .height = { 0, 1 } };
  c.count = counts[gsl_rng_uniform_int (rng, COUNT (counts))];
  c.epsrel = pow (10, -3 - (double)gsl_rng_uniform_int (rng, 7));
  bool aligned = false;
  for (size_t i = 0; i < c.count; i++)
    {
      c.feature[i] = draw_feature (c.dim, rng);
      aligned |= is_aligned (&c.feature[i]);
      if (i > 0)
        join_feature (&c, i, rng);
    }
  c.gives_points = happens (rng, 0.2);
  c.degree = happens (rng, 0.1) ? 1 + gsl_rng_uniform_int (rng, 3) : 0;
  /* Across a simplex, nothing is aligned.  */
  c.layout = happens (rng, 0.8)              ? ONE_BOX
             : aligned || happens (rng, 0.3) ? BOX_MESH
                                             : SIMPLEX_MESH;
  gsl_rng_free (rng);
  return c;
}

static feature
draw_front (size_t dim, gsl_rng *rng)
{
  static const double powers[] = { 0, 0, 0, 1, 1, 0.5, 2, -0.25 };
  static const feature_kind kinds[] = { SLANT, SLANT, STEEP, BALL, BALL };
  feature f = { .kind = kinds[gsl_rng_uniform_int (rng, dim < 4 ? 5 : 3)] };
  const double radius = gsl_ran_flat (rng, 0.15, 0.45);
  f.s = f.kind == STEEP ? log_flat (rng, 1e-6, 0.03)
                        : powers[gsl_rng_uniform_int (rng, COUNT (powers))];
  for (size_t k = 0; k < dim; k++)
    {
      f.a[k] = f.kind == BALL ? radius
                              : gsl_ran_flat (rng, 0.05, 1)
                                    * (happens (rng, 0.5) ? 1 : -1);
      f.c[k] = gsl_ran_flat (rng, k == 0 ? 0.05 : radius, 1 - radius);
    }
  return f;
}

sum_case
sum_draw_with_fronts (unsigned long seed)
{
  /* These have more than one dimension.  */
  sum_case c = sum_draw (seed / 8 * 10 + 2 + seed % 8);
  gsl_rng *rng = gsl_rng_alloc (gsl_rng_taus2);
  gsl_rng_set (rng, seed + 1);
  const size_t fronts = c.count > 1 && happens (rng, 0.25) ? 2 : 1;
  for (size_t i = c.count - fronts; i < c.count; i++)
    {
      const size_t bit = (size_t)1 << i;
      c.feature[i] = draw_front (c.dim, rng);
      for (size_t set = 1; set < bit; set++)
        {
          c.height[set] = fmax (c.height[set], c.height[set | bit]);
          c.height[set | bit] = 0;
        }
      c.height[bit] = happens (rng, 0.5) ? 1 : log_flat (rng, 1e-4, 1);
      for (size_t set = bit + 1; set < SUM_PRODUCTS; set++)
        c.height[set] *= (set & bit) == 0;
    }
  gsl_rng_free (rng);
  return c;
}

static double
positive_power (double y, double s)
{
  return y > 0 ? pow (y, s) : 0;
}

double
aligned_value (const feature *f, double d)
{
  return f->kind == KINK         ? exp (-f->s * fabs (d))
         : f->kind == JUMP       ? (d < 0 ? 1 : f->s)
         : f->kind == POWER_FACE ? pow (fabs (d), f->s)
                                 : 1 - log (fabs (d));
}

static double
feature_value (const feature *f, size_t dim, const double x[], size_t stride)
{
  if (is_aligned (f))
    return aligned_value (f, x[f->axis * stride] - f->c[f->axis]);
  double u = 0, r2 = 0;
  for (size_t k = 0; k < dim; k++)
    {
      const double d = x[k * stride] - f->c[k];
      u += f->a[k] * d;
      r2 += d * d;
    }
  switch (f->kind)
    {
    case RIDGE:
      return exp (-u * u);
    case FRONT:
      return 2 / (1 + exp (-2 * u));
    case WAVE:
      return 1.5 + cos (u);
    case PEAK:
      return exp (-f->s * r2);
    case LORENTZIAN:
      return f->s * f->s / (f->s * f->s + r2);
    case CUSP:
      return exp (-f->s * sqrt (r2));
    case POWER:
      return pow (r2, f->s / 2);
    case SLANT:
      return positive_power (u, f->s);
    case STEEP:
      return erfc (-u / f->s) / 2;
    case BALL:
      return positive_power (1 - r2 / (f->a[0] * f->a[0]), f->s);
    default:
      return 1 - log (r2) / 2;
    }
}

int
sum_batch (const gsl_adq_batch *in, double values[], void *params)
{
  const sum_case *c = params;
  for (size_t i = 0; i < in->n; i++)
    {
      double product[SUM_PRODUCTS] = { 1 };
      values[i] = 0;
      for (size_t f = 0, bit = 1; f < c->count; f++, bit *= 2)
        {
          const double value
              = feature_value (&c->feature[f], c->dim, in->x + i, in->n);
          for (size_t set = bit; set < 2 * bit; set++)
            {
              product[set] = product[set - bit] * value;
              if (c->height[set] != 0)
                values[i] += c->height[set] * product[set];
            }
        }
    }
  return 0;
}

gsl_adq_domain *
sum_domain (const sum_case *c)
{
  gsl_adq_domain *D = c->layout == SIMPLEX_MESH
                          ? grid_of (GRID_OF_SIMPLICES, c->dim, 1, 0, 1)
                          : cube_mesh (c->dim, c->layout == ONE_BOX ? 1
                                               : c->dim > 2         ? 2
                                                                    : 3);
  for (size_t i = 0; i < c->count && c->gives_points; i++)
    if (is_radial (&c->feature[i]))
      gsl_adq_domain_add_point (D, c->feature[i].c);
  return D;
}

sum_outcome
sum_run (sum_case *c, gsl_adq_workspace *w)
{
  const gsl_adq_batch_function f = { sum_batch, c->dim, 1, c };
  gsl_adq_domain *D = sum_domain (c);
  double y[2] = { NAN, NAN }, abserr;
  gsl_adq_set_degree (w, c->degree);
  sum_outcome o = { .status = gsl_adq_run_batch (&f, D, 0, c->epsrel, w, &y[0],
                                                 &abserr) };
  o.points = w->neval;
  gsl_adq_domain_free (D);
  gsl_adq_rule *r = gsl_adq_rule_alloc (w);
  o.has_volume
      = r != nullptr && fabs (weight_sum (r) - 1) <= GSL_MIN (c->epsrel, 1e-6);
  if (r != nullptr && o.status == GSL_SUCCESS)
    {
      gsl_adq_rule_apply_batch (r, &f, &y[1]);
      o.rule_size = gsl_adq_rule_size (r);
    }
  gsl_adq_rule_free (r);
  const double exact = sum_exact (c);
  o.is_bounded = abserr == INFINITY || fabs (y[0] - exact) <= abserr;
  for (size_t i = 0; i < 2; i++)
    o.miss[i] = isnan (y[i] / exact) ? INFINITY
                                     : fabs (y[i] / exact - 1) / c->epsrel;
  return o;
}
