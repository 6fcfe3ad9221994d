/* A function of u is a sum of plane waves, and one of r a sum of Gaussians.
   Both are products over the axes, as the aligned features are, so every
   integral here is in one dimension.  */

#include "exact.h"
#include "sums.h"
#include <complex.h>
#include <gsl/gsl_sort.h>

enum
{
  ORDER = 16,
  EVEN_PANELS = 32,
  /* Panels shrink threefold, so many times, towards a point and a face.  */
  POINT_LEVELS = 18,
  FACE_LEVELS = 100,
  MOST_EDGES = EVEN_PANELS + 2 * POINT_LEVELS + FACE_LEVELS + 8
};

/* Beyond these a Gaussian is flat, or as narrow as a point.  */
static constexpr double FLAT = 1e-17;
static constexpr double NARROW = 1e14;

/* A rule on one axis, whose weights hold the aligned features.  It runs from a
   singular face, so it is mirrored if that is at 1.  */
typedef struct
{
  size_t count;
  double sign, origin; /* x = origin + sign * node */
  long double node[MOST_EDGES * ORDER];
  double weight[MOST_EDGES * ORDER];
  double complex waving[MOST_EDGES * ORDER]; /* times the wave in hand */
  double complex at_point;                   /* the same factor at c */
  bool is_plain;                             /* of aligned features */
} axis_rule;

typedef struct
{
  const sum_case *c;
  size_t set;
  const feature *planar, *radial;
  double frequency, phase; /* of the wave in hand */
  double complex when_flat[2];
  axis_rule axis[SUM_TOP_DIM];
} product;

static const feature *
aligned_on (const product *p, size_t i, size_t k)
{
  const feature *f = &p->c->feature[i];
  return (p->set >> i & 1) && is_aligned (f) && f->axis == k ? f : nullptr;
}

static double
aligned_factor (const product *p, size_t k, long double node)
{
  const axis_rule *r = &p->axis[k];
  double factor = 1;
  for (size_t i = 0; i < p->c->count; i++)
    if (aligned_on (p, i, k) != nullptr)
      factor *= aligned_value (
          &p->c->feature[i],
          (double)((r->origin - p->c->feature[i].c[k]) + r->sign * node));
  return factor;
}

static size_t
find_edges (product *p, size_t k, double edges[])
{
  axis_rule *r = &p->axis[k];
  size_t count = 0;
  r->origin = 0;
  r->is_plain = true;
  for (size_t i = 0; i < p->c->count; i++)
    {
      const feature *f = aligned_on (p, i, k);
      r->is_plain &= f == nullptr;
      for (int level = 1;
           f != nullptr && f->kind >= POWER_FACE && level <= FACE_LEVELS;
           level++)
        {
          r->origin = f->c[k];
          edges[count++] = pow (3, -level);
        }
    }
  r->sign = 1 - 2 * r->origin;
  for (size_t i = 0; i < p->c->count; i++)
    if (aligned_on (p, i, k) != nullptr)
      edges[count++] = r->sign * (p->c->feature[i].c[k] - r->origin);
  for (int level = -POINT_LEVELS;
       p->radial != nullptr && level <= POINT_LEVELS; level++)
    edges[count++]
        = r->sign * (p->radial->c[k] - r->origin)
          + (level == 0 ? 0 : copysign (pow (3, -abs (level)), level));
  for (size_t i = 0; i <= EVEN_PANELS; i++)
    edges[count++] = (double)i / EVEN_PANELS;
  gsl_sort (edges, 1, count);
  return count;
}

static void
lay_axis (product *p, size_t k, const gsl_integration_glfixed_table *gauss)
{
  axis_rule *r = &p->axis[k];
  double edges[MOST_EDGES];
  const size_t count = find_edges (p, k, edges);
  r->count = 0;
  for (size_t e = 1;
       e < count
       && !(r->is_plain && (p->radial == nullptr || p->planar == nullptr));
       e++)
    for (size_t i = 0; i < ORDER && edges[e - 1] >= 0 && edges[e] <= 1
                       && edges[e] > edges[e - 1];
         i++)
      {
        double s, weight;
        gsl_integration_glfixed_point (0, 1, i, &s, &weight, gauss);
        const long double width = (long double)edges[e] - edges[e - 1];
        r->node[r->count] = edges[e - 1] + s * width;
        r->weight[r->count] = weight * (double)width
                              * aligned_factor (p, k, r->node[r->count]);
        r->count++;
      }
}

static double complex
wave_at (const product *p, size_t k, double x)
{
  return p->planar == nullptr || p->frequency == 0
             ? 1
             : cexp (I * p->frequency * p->planar->a[k]
                     * (x - p->planar->c[k]));
}

/* Sets MOMENTS to the integrals on axis K with exp (-t d^2), and d^2 times
   that.  */
static void
gaussian_moments (const product *p, size_t k, double t,
                  double complex moments[2])
{
  const axis_rule *r = &p->axis[k];
  const double c = p->radial->c[k];
  moments[0] = moments[1] = 0;
  if (r->count == 0 || t > NARROW)
    {
      for (size_t m = 0; m < 2 && (r->count == 0 || (c > 0 && c < 1)); m++)
        moments[m] = r->at_point
                     * (gaussian_moment (t, 1 - c, 2.0 * (double)m)
                        - gaussian_moment (t, -c, 2.0 * (double)m));
      return;
    }
  const double place = r->sign * (c - r->origin);
  for (size_t i = 0; i < r->count; i++)
    {
      const double square = gsl_pow_2 ((double)(r->node[i] - place));
      if (t * square > 60)
        continue;
      const double complex term = r->waving[i] * exp (-t * square);
      moments[0] += term;
      moments[1] += term * square;
    }
}

static void
gaussian_integrals (const product *p, double t, double complex both[2])
{
  both[0] = cexp (I * p->phase);
  both[1] = 0;
  for (size_t k = 0; k < p->c->dim; k++)
    {
      double complex moments[2];
      gaussian_moments (p, k, t, moments);
      both[1] = both[1] * moments[0] + both[0] * moments[1];
      both[0] *= moments[0];
    }
}

static double
under_gaussian (double t, bool squared, const void *context)
{
  const product *p = context;
  double complex both[2] = { p->when_flat[0], p->when_flat[1] };
  if (t > FLAT)
    gaussian_integrals (p, t, both);
  return creal (both[squared]);
}

static double
with_radial (product *p)
{
  const double s = p->radial->s;
  gaussian_integrals (p, 0, p->when_flat);
  switch (p->radial->kind)
    {
    case PEAK:
      return under_gaussian (s, false, p);
    case LORENTZIAN:
      return s * s * exact_mixture (RADIAL_LORENTZIAN, s, under_gaussian, p);
    case CUSP:
      return exact_mixture (RADIAL_EXPONENTIAL, s, under_gaussian, p);
    case POWER:
      return exact_mixture (RADIAL_POWER, s, under_gaussian, p);
    default:
      return creal (p->when_flat[0])
             - exact_mixture (RADIAL_LOGARITHM, s, under_gaussian, p);
    }
}

/* The integral with cos (FREQUENCY u + PHASE) in place of the planar feature.
 */
static double
with_wave (product *p, double frequency, double phase)
{
  double complex all = cexp (I * phase);
  p->frequency = frequency;
  p->phase = phase;
  for (size_t k = 0; k < p->c->dim; k++)
    {
      axis_rule *r = &p->axis[k];
      const double half
          = p->planar == nullptr ? 0 : frequency * p->planar->a[k] / 2;
      double complex sum
          = r->count > 0
                ? 0
                : wave_at (p, k, 0.5) * (half == 0 ? 1 : sin (half) / half);
      for (size_t i = 0; i < r->count; i++)
        sum += r->waving[i]
            = r->weight[i]
              * wave_at (p, k, r->origin + r->sign * (double)r->node[i]);
      all *= sum;
      if (p->radial != nullptr)
        r->at_point
            = wave_at (p, k, p->radial->c[k])
              * aligned_factor (p, k, r->sign * (p->radial->c[k] - r->origin));
    }
  return p->radial == nullptr ? creal (all) : with_radial (p);
}

/* The midpoint rule on the Fourier integral adds only images of the feature,
   and these lie too far off to matter.  */
static double
with_planar (product *p)
{
  if (p->planar->kind == WAVE)
    return 1.5 * with_wave (p, 0, 0) + with_wave (p, 1, 0);
  const bool front = p->planar->kind == FRONT;
  double reach = 20, sum = front ? with_wave (p, 0, 0) : 0;
  for (size_t k = 0; k < p->c->dim; k++)
    reach += fabs (p->planar->a[k]);
  const double step = 2 * M_PI / reach;
  for (size_t i = 0; (double)i * step < (front ? 23 : 13); i++)
    {
      const double w = ((double)i + 0.5) * step;
      sum += step
             * (front ? with_wave (p, w, -M_PI_2) / sinh (M_PI_2 * w)
                      : with_wave (p, w, 0) * exp (-w * w / 4) / M_SQRTPI);
    }
  return sum;
}

static double
front_integral (const feature *f, size_t dim)
{
  double a[SUM_TOP_DIM] = { 0 }, c[SUM_TOP_DIM] = { 0 };
  if (f->kind == BALL)
    return exact_ball (f->s, f->a[0], f->c[0], dim);
  for (size_t k = 0; k < dim; k++)
    {
      a[k] = fabs (f->a[k]);
      c[k] = f->a[k] > 0 ? f->c[k] : 1 - f->c[k];
    }
  return exact_ridge (f->kind == SLANT ? RIDGE_POWER : RIDGE_ERF, f->s, dim, a,
                      c);
}

double
sum_exact (const sum_case *c)
{
  gsl_integration_glfixed_table *gauss
      = gsl_integration_glfixed_table_alloc (ORDER);
  product *p = malloc (sizeof *p);
  double sum = 0;
  p->c = c;
  for (p->set = 1; p->set < SUM_PRODUCTS; p->set++)
    {
      if (c->height[p->set] == 0)
        continue;
      const feature *first = &c->feature[p->set & 1 ? 0 : p->set & 2 ? 1 : 2];
      if (is_front (first))
        {
          sum += c->height[p->set] * front_integral (first, c->dim);
          continue;
        }
      p->planar = p->radial = nullptr;
      for (size_t i = 0; i < c->count; i++)
        if ((p->set >> i & 1) && !is_aligned (&c->feature[i]))
          *(is_planar (&c->feature[i]) ? &p->planar : &p->radial)
              = &c->feature[i];
      for (size_t k = 0; k < c->dim; k++)
        lay_axis (p, k, gauss);
      sum += c->height[p->set]
             * (p->planar == nullptr ? with_wave (p, 0, 0) : with_planar (p));
    }
  free (p);
  gsl_integration_glfixed_table_free (gauss);
  return sum;
}
