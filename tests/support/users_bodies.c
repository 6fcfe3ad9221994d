/* Bodies, and kernels of compact support, that lie wholly inside the box.  */

#include "tests/support/users_shapes.h"
#include <gsl/gsl_sort.h>

/* Places the unit ball of the POWER norm in the frame, at least MARGIN from
   the faces.  Returns its volume.  */
static double
draw_body (user_function *f, gsl_rng *rng, double power, double margin)
{
  const double volume = user_draw_frame (f, rng, 0.5, 1);
  f->power = power;
  user_draw_point (f, rng, 0.38, f->centre);
  /* Its reach along an axis is the dual norm of a row of the inverse frame.
     A lower norm bounds that from above.  */
  const double dual = fmin (power / (power - 1), 16);
  double room = INFINITY;
  for (size_t k = 0; k < f->dim; k++)
    {
      double sum = 0;
      for (size_t i = 0; i < f->dim; i++)
        sum += pow (fabs (f->frame[i][k])
                        / user_dot (f->frame[i], f->frame[i], f->dim),
                    dual);
      const double gap = fmin (f->centre[k], f->side[k] - f->centre[k]);
      room = fmin (room, (gap - margin) / pow (sum, 1 / dual));
    }
  const double size = room * gsl_ran_flat (rng, 0.7, 0.99);
  for (size_t i = 0; i < f->dim; i++)
    for (size_t k = 0; k < f->dim; k++)
      f->frame[i][k] /= size;
  return volume * pow (size, (double)f->dim)
         * user_ball_volume (f->dim, power);
}

static double
octahedron_value (const user_function *f, const double u[])
{
  double sum = 0;
  for (size_t i = 0; i < f->dim; i++)
    sum += fabs (user_in_frame (f, u, i));
  return sum < 1;
}

static double
octahedron_draw (user_function *f, gsl_rng *rng)
{
  return draw_body (f, rng, 1, 0);
}

const user_shape user_octahedron
    = { octahedron_draw, octahedron_value, USER_BOX, USER_BROKEN, 4 };

static double
ellipsoid_value (const user_function *f, const double u[])
{
  return user_quadric (f, u) < 1;
}

static double
ellipsoid_draw (user_function *f, gsl_rng *rng)
{
  return draw_body (f, rng, 2, 0);
}

const user_shape user_ellipsoid
    = { ellipsoid_draw, ellipsoid_value, USER_BOX, USER_BROKEN, 4 };

static double
superellipse_value (const user_function *f, const double u[])
{
  double sum = 0;
  for (size_t i = 0; i < f->dim; i++)
    sum += pow (fabs (user_in_frame (f, u, i)), f->power);
  return sum < 1;
}

static double
superellipse_draw (user_function *f, gsl_rng *rng)
{
  return draw_body (f, rng, user_log_uniform (rng, 1.3, 8), 0);
}

const user_shape user_superellipse
    = { superellipse_draw, superellipse_value, USER_BOX, USER_BROKEN, 3 };

/* A shear keeps the volume.  */
static double
bent_ball_value (const user_function *f, const double u[])
{
  double v[USER_MAX_DIM] = { 0 };
  v[0] = u[0] + f->level * sin (f->slope[1] * u[1] + f->phase[1]);
  for (size_t k = 1; k < f->dim; k++)
    v[k] = u[k];
  return ellipsoid_value (f, v);
}

static double
bent_ball_draw (user_function *f, gsl_rng *rng)
{
  f->level = gsl_ran_flat (rng, 0.03, 0.1);
  f->slope[1] = gsl_ran_flat (rng, 4, 15);
  f->phase[1] = gsl_ran_flat (rng, 0, 2 * M_PI);
  return draw_body (f, rng, 2, f->level);
}

const user_shape user_bent_ball
    = { bent_ball_draw, bent_ball_value, USER_BOX, USER_BROKEN, 3 };

enum
{
  MOST_DISCS = 7,
  /* A disc is x, y and a radius.  */
  DISC = 3
};

static bool
in_a_disc (const user_function *f, const double u[], const double *left_out)
{
  for (size_t i = 0; i < f->count; i++)
    {
      const double *disc = f->data + i * DISC;
      if (disc != left_out
          && user_squared_distance (u, disc, 2) < disc[2] * disc[2])
        return true;
    }
  return false;
}

static double
discs_value (const user_function *f, const double u[])
{
  return in_a_disc (f, u, nullptr);
}

/* The integral of (x dy - y dx) / 2 along the arcs that no other disc covers.
 */
static double
bare_arcs (const user_function *f, const double disc[])
{
  const double r = disc[2];
  double angles[2 * MOST_DISCS] = { -M_PI, M_PI }, sum = 0;
  size_t n = 2;
  for (size_t i = 0; i < f->count; i++)
    {
      const double *other = f->data + i * DISC;
      const double dx = other[0] - disc[0], dy = other[1] - disc[1],
                   d = hypot (dx, dy);
      if (d >= r + other[2] || d <= fabs (r - other[2]))
        continue;
      const double half
          = acos ((d * d + r * r - other[2] * other[2]) / (2 * d * r));
      angles[n++] = remainder (atan2 (dy, dx) - half, 2 * M_PI);
      angles[n++] = remainder (atan2 (dy, dx) + half, 2 * M_PI);
    }
  gsl_sort (angles, 1, n);
  for (size_t i = 1; i < n; i++)
    {
      const double a = angles[i - 1], b = angles[i];
      const double middle[] = { disc[0] + r * cos ((a + b) / 2),
                                disc[1] + r * sin ((a + b) / 2) };
      if (!in_a_disc (f, middle, disc))
        sum += r * (b - a) + disc[0] * (sin (b) - sin (a))
               - disc[1] * (cos (b) - cos (a));
    }
  return r * sum / 2;
}

static double
discs_draw (user_function *f, gsl_rng *rng)
{
  f->count = user_integer (rng, 2, MOST_DISCS);
  for (size_t i = 0; i < f->count; i++)
    {
      double *disc = f->data + i * DISC;
      disc[2] = gsl_ran_flat (rng, 0.1, 0.35);
      user_draw_point (f, rng, disc[2], disc);
    }
  double area = 0;
  for (size_t i = 0; i < f->count; i++)
    area += bare_arcs (f, f->data + i * DISC);
  return area;
}

const user_shape user_discs
    = { discs_draw, discs_value, USER_ROUND_BOX, USER_BROKEN, 2 };

/* The mean of (1 - r)^N over the unit ball: N! d! / (N + d)!.  */
static double
mean_power (const user_function *f, double n)
{
  const double d = (double)f->dim;
  return tgamma (n + 1) * tgamma (d + 1) / tgamma (n + d + 1);
}

static double
wendland_value (const user_function *f, const double u[])
{
  const double r = sqrt (user_quadric (f, u));
  return r < 1 ? gsl_pow_4 (1 - r) * (4 * r + 1) : 0;
}

/* 4 r + 1 = 5 - 4 (1 - r).  */
static double
wendland_draw (user_function *f, gsl_rng *rng)
{
  return ellipsoid_draw (f, rng)
         * (5 * mean_power (f, 4) - 4 * mean_power (f, 5));
}

const user_shape user_wendland
    = { wendland_draw, wendland_value, USER_BOX, USER_BROKEN, 4 };

static double
epanechnikov_value (const user_function *f, const double u[])
{
  return fmax (1 - user_quadric (f, u), 0);
}

static double
epanechnikov_draw (user_function *f, gsl_rng *rng)
{
  return ellipsoid_draw (f, rng) * 2 / (double)(f->dim + 2);
}

const user_shape user_epanechnikov
    = { epanechnikov_draw, epanechnikov_value, USER_BOX, USER_BROKEN, 4 };

/* The cubic B-spline of smoothed particle hydrodynamics.  */
static double
radial_spline_value (const user_function *f, const double u[])
{
  const double r = sqrt (user_quadric (f, u));
  return 2 * gsl_pow_3 (fmax (1 - r, 0)) - gsl_pow_3 (fmax (1 - 2 * r, 0));
}

static double
radial_spline_draw (user_function *f, gsl_rng *rng)
{
  return ellipsoid_draw (f, rng) * mean_power (f, 3)
         * (2 - pow (0.5, (double)f->dim));
}

const user_shape user_radial_spline
    = { radial_spline_draw, radial_spline_value, USER_BOX, USER_BROKEN, 3 };
