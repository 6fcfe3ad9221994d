/* Level sets as modellers write them, in seeded positions: rounded, noisy,
   with smooth joins, with many faces, or with a jump.  */

#include "tests/support/support.h"

#include <gsl/gsl_rng.h>

typedef struct
{
  size_t dim;
  double centre[3], turn[3], half, radius;
} placing;

static double
one (double[], size_t, void *)
{
  return 1;
}

/* The point in the shape's own frame, folded into the first orthant.  */
static void
fold (const placing *p, const double x[], double y[3])
{
  for (size_t k = 0; k < 3; k++)
    y[k] = k < p->dim ? x[k] - p->centre[k] : 0;
  for (size_t k = 0; k < (p->dim == 2 ? 1 : 3); k++)
    {
      const double a = y[k], b = y[(k + 1) % 3], t = p->turn[k];
      y[k] = cos (t) * a + sin (t) * b;
      y[(k + 1) % 3] = cos (t) * b - sin (t) * a;
    }
  for (size_t k = 0; k < 3; k++)
    y[k] = fabs (y[k]);
}

static double
beyond_edge (double u, double v)
{
  return fmin (fmax (u, v), 0) + hypot (fmax (u, 0), fmax (v, 0));
}

static double
square (double x[], size_t, void *params)
{
  const placing *p = params;
  double y[3];
  fold (p, x, y);
  return beyond_edge (y[0] - p->half, y[1] - p->half);
}

static double
float_square (double x[], size_t dim, void *params)
{
  return (float)square (x, dim, params);
}

static double
rounded_square (double x[], size_t dim, void *params)
{
  return square (x, dim, params) - ((const placing *)params)->radius;
}

static double
disc (double x[], size_t dim, void *params)
{
  const placing *p = params;
  return distance (x, p->centre, dim) - p->half;
}

static double
noisy_disc (double x[], size_t dim, void *params)
{
  return disc (x, dim, params)
         + 1e-9 * sin (1e9 * sin (1e9 * (x[0] + M_PI * x[1])));
}

static double
thin_ring (double x[], size_t dim, void *params)
{
  return fabs (disc (x, dim, params)) - 1e-4;
}

static double
step (double x[], size_t dim, void *params)
{
  return disc (x, dim, params) < 0 ? -1 : 1;
}

static double
capped_cylinder (double x[], size_t, void *params)
{
  const placing *p = params;
  double y[3];
  fold (p, x, y);
  return beyond_edge (hypot (y[0], y[1]) - p->half, y[2] - p->half);
}

/* A cube less three square tunnels; in the plane, a frame.  */
static double
sponge (double x[], size_t dim, void *params)
{
  const placing *p = params;
  double y[3];
  fold (p, x, y);
  const double across = fmax (y[0], y[1]),
               middle
               = fmin (across, fmin (fmax (y[1], y[2]), fmax (y[0], y[2])));
  return fmax (fmax (across, y[2]) - p->half,
               p->half / 3 - (dim == 2 ? across : middle));
}

static constexpr double HALF = 0.33;
static constexpr double RADIUS = 0.09;

typedef struct
{
  const char *name;
  double (*phi) (double[], size_t, void *);
  size_t dim, runs;
  gsl_adq_part part;
  double epsrel, exact;
} shape;

static const shape SHAPES[] = {
  { "a square in single precision", float_square, 2, 100, GSL_ADQ_ON, 1e-3,
    8 * HALF },
  { "a rounded square", rounded_square, 2, 30, GSL_ADQ_ON, 1e-4,
    8 * HALF + 2 * M_PI * RADIUS },
  { "a noisy disc", noisy_disc, 2, 20, GSL_ADQ_BELOW, 1e-6,
    M_PI * HALF * HALF },
  { "a noisy circle", noisy_disc, 2, 20, GSL_ADQ_ON, 1e-6, 2 * M_PI * HALF },
  { "a thin ring", thin_ring, 2, 100, GSL_ADQ_ON, 1e-7, 4 * M_PI * HALF },
  { "a frame", sponge, 2, 100, GSL_ADQ_ON, 1e-8, 32 * HALF / 3 },
  { "a sponge", sponge, 3, 6, GSL_ADQ_BELOW, 1e-8,
    160 * HALF * HALF * HALF / 27 },
  { "a capped cylinder", capped_cylinder, 3, 1, GSL_ADQ_BELOW, 1e-5,
    2 * M_PI * HALF * HALF * HALF },
};

/* Sets the relative *ERROR, and returns the status.  */
static int
measure (const shape *s, size_t run, gsl_rng *rng, gsl_adq_workspace *w,
         double *error)
{
  placing p = { .dim = s->dim, .half = HALF, .radius = RADIUS };
  for (size_t k = 0; k < 3; k++)
    {
      p.centre[k] = 0.2 * gsl_rng_uniform (rng) - 0.1;
      p.turn[k] = M_PI * gsl_rng_uniform (rng);
    }
  /* On coarse simplices, a sponge's corner can fall between a survey's points.
   */
  const bool is_box = run % 2 == 0 || s->phi == sponge;
  gsl_adq_domain *D = grid_of (is_box ? GRID_OF_BOXES : GRID_OF_SIMPLICES,
                               s->dim, 2 + run / 2 % 5, -1, 1);
  gsl_adq_domain_add_level_set (D, &(gsl_monte_function){ s->phi, s->dim, &p },
                                0, s->part);
  double y;
  const int status
      = gsl_adq_run_domain (&(gsl_monte_function){ one, s->dim, nullptr }, 1,
                            D, 0, s->epsrel, w, &y, nullptr);
  gsl_adq_domain_free (D);
  *error = fabs (y / s->exact - 1);
  return status;
}

int
main (void)
{
  tap_start ();
  gsl_adq_workspace *w = gsl_adq_workspace_alloc (20000);
  gsl_rng *rng = gsl_rng_alloc (gsl_rng_mt19937);
  double error;
  for (const shape *s = SHAPES; s < SHAPES + COUNT (SHAPES); s++)
    {
      double worst = 0;
      for (size_t run = 0; run < s->runs; run++)
        {
          const int status = measure (s, run, rng, w, &error);
          worst = worse (worst, status == GSL_SUCCESS ? error : INFINITY);
        }
      tap_near (worst, 0, s->epsrel, "%s", s->name);
    }
  const shape jump
      = { nullptr, step, 2, 1, GSL_ADQ_ON, 1e-4, 2 * M_PI * HALF };
  w->limit = 10;
  tap_ok (measure (&jump, 0, rng, w, &error) != GSL_SUCCESS
              || error <= jump.epsrel,
          "the surface of a function that jumps is not lost in silence");
  gsl_rng_free (rng);
  gsl_adq_workspace_free (w);
  return tap_done ();
}
