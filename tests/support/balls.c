/* The bare arcs of each sphere's circles of latitude are integrated between
   the heights where they change.  The volume is the flux of (0, 0, z).  */

#include "balls.h"

#include <gsl/gsl_randist.h>
#include <gsl/gsl_sort_double.h>

enum
{
  MOST_NEIGHBOURS = 40,
  MOST_INTERVALS = 200
};

static constexpr double SMALLEST = 0.05;
static constexpr double LARGEST = 0.1;

/* For a strip of the unit sphere.  */
static constexpr double TOLERANCE = 1e-12;

balls
balls_draw (size_t count, unsigned long seed)
{
  gsl_rng *rng = gsl_rng_alloc (gsl_rng_mt19937);
  gsl_rng_set (rng, seed + 1);
  balls b = { .count = count };
  for (ball *p = b.at; p < b.at + count; p++)
    {
      p->radius = gsl_ran_flat (rng, SMALLEST, LARGEST);
      for (size_t k = 0; k < 3; k++)
        p->centre[k] = gsl_ran_flat (rng, p->radius, 1 - p->radius);
    }
  gsl_rng_free (rng);
  return b;
}

double
ball_phi (double x[], size_t dim, void *params)
{
  const ball *p = params;
  return distance (x, p->centre, dim) - p->radius;
}

static int
is_in_any (const unsigned char below[], void *params)
{
  const balls *b = params;
  for (size_t i = 0; i < b->count; i++)
    if (below[i])
      return 1;
  return 0;
}

void
balls_cut (const balls *b, gsl_adq_domain *D, gsl_adq_part part)
{
  for (size_t i = 0; i < b->count; i++)
    gsl_adq_domain_add_level_set (
        D, &(gsl_monte_function){ ball_phi, 3, (void *)&b->at[i] }, 0,
        GSL_ADQ_ACROSS);
  gsl_adq_domain_set_solid (D, &(gsl_adq_solid){ is_in_any, (void *)b }, part);
}

/* The unit sphere is covered where x . axis > foot, for any of these caps.  */
typedef struct
{
  size_t count;
  double axis[MOST_NEIGHBOURS][3], foot[MOST_NEIGHBOURS];
  const ball *own;
  bool is_surface;
  double from, to;
} caps;

static double
bare_angle (const caps *c, double z)
{
  double starts[2 * MOST_NEIGHBOURS], ends[2 * MOST_NEIGHBOURS], reached = 0,
                                                                 bare = 0;
  size_t n = 0;
  for (size_t i = 0; i < c->count; i++)
    {
      const double *a = c->axis[i],
                   cosine = (c->foot[i] - a[2] * z)
                            / (hypot (a[0], a[1]) * sqrt (1 - z * z));
      if (cosine <= -1)
        return 0;
      if (cosine >= 1)
        continue;
      const double half = acos (cosine),
                   start
                   = fmod (atan2 (a[1], a[0]) - half + 2 * M_PI, 2 * M_PI);
      for (size_t lap = 0; lap < 2; lap++, n++)
        {
          starts[n] = start - 2 * M_PI * (double)lap;
          ends[n] = starts[n] + 2 * half;
        }
    }
  gsl_sort2 (starts, 1, ends, 1, n);
  for (size_t i = 0; i < n; i++)
    {
      bare += fmax (0, starts[i] - reached);
      reached = fmax (reached, ends[i]);
    }
  return bare + fmax (0, 2 * M_PI - reached);
}

/* The change of variable takes out the square roots at the ends.  */
static double
strip (double t, void *params)
{
  const caps *c = params;
  const double half = (c->to - c->from) / 2,
               z = c->from + half * (1 - cos (t));
  return half * sin (t) * bare_angle (c, z)
         * (c->is_surface ? 1 : z * (c->own->centre[2] + c->own->radius * z));
}

/* The heights of the rims' tops and bottoms, and of their crossings.  */
static size_t
find_breaks (const caps *c, double z[])
{
  size_t n = 0;
  z[n++] = -1;
  z[n++] = 1;
  for (size_t i = 0; i < c->count; i++)
    for (size_t j = 0; j <= i; j++)
      {
        const double *a = c->axis[i], *b = c->axis[j], p = c->foot[i],
                     q = c->foot[j];
        double middle = p * a[2], square = (1 - p * p) * (1 - a[2] * a[2]);
        if (j < i)
          {
            const double cosine = dot3 (a, b), spread = 1 - cosine * cosine,
                         s = (p - q * cosine) / spread,
                         t = (q - p * cosine) / spread;
            middle = s * a[2] + t * b[2];
            square = (1 - s * p - t * q) / spread
                     * gsl_pow_2 (a[0] * b[1] - a[1] * b[0]);
          }
        if (square > 0)
          {
            z[n++] = middle - sqrt (square);
            z[n++] = middle + sqrt (square);
          }
      }
  gsl_sort (z, 1, n);
  return n;
}

static double
share_of (const balls *b, const ball *own, bool is_surface,
          gsl_integration_workspace *work)
{
  caps c = { .own = own, .is_surface = is_surface };
  const double r = own->radius;
  for (const ball *p = b->at; p < b->at + b->count; p++)
    {
      const double apart = distance (p->centre, own->centre, 3);
      if (p == own || apart >= r + p->radius)
        continue;
      if (c.count == MOST_NEIGHBOURS)
        return NAN;
      for (size_t k = 0; k < 3; k++)
        c.axis[c.count][k] = (p->centre[k] - own->centre[k]) / apart;
      c.foot[c.count++]
          = (apart * apart + r * r - p->radius * p->radius) / (2 * apart * r);
    }
  double z[2 + MOST_NEIGHBOURS * (MOST_NEIGHBOURS + 1)], sum = 0;
  const size_t breaks = find_breaks (&c, z);
  for (size_t i = 1; i < breaks; i++)
    {
      double y, error;
      c.from = z[i - 1];
      c.to = z[i];
      gsl_integration_qag (&(gsl_function){ strip, &c }, 0, M_PI, TOLERANCE, 0,
                           MOST_INTERVALS, GSL_INTEG_GAUSS31, work, &y,
                           &error);
      sum += error < 100 * TOLERANCE ? y : NAN;
    }
  return r * r * sum;
}

double
balls_measure (const balls *b, bool is_surface)
{
  gsl_integration_workspace *work
      = gsl_integration_workspace_alloc (MOST_INTERVALS);
  gsl_error_handler_t *handler = gsl_set_error_handler_off ();
  double sum = 0;
  for (size_t i = 0; i < b->count; i++)
    sum += share_of (b, &b->at[i], is_surface, work);
  gsl_set_error_handler (handler);
  gsl_integration_workspace_free (work);
  return sum;
}
