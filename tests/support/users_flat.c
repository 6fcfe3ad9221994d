/* Shapes whose breaks are flat.  Their integrals come from clipping.  */

#include "tests/support/users_shapes.h"
#include <gsl/gsl_linalg.h>
#include <gsl/gsl_permutation.h>
#include <string.h>

enum
{
  MOST_PLANES = 16,
  /* Planes and points are rows of the data.  */
  ROW = USER_MAX_DIM + 1
};

typedef struct
{
  double vertex[USER_MAX_DIM + 1][USER_MAX_DIM];
} simplex;

/* The part of the box where all the planes are negative, and what to sum over
   its simplices.  */
typedef struct
{
  const user_function *f;
  size_t count;
  double planes[MOST_PLANES * ROW];
  double (*integral) (const simplex *s, size_t dim, const double row[]);
  const double *row;
} clipping;

/* A plane is a slope and then a constant.  */
static double
plane_at (const double plane[], const double u[], size_t dim)
{
  return user_dot (plane, u, dim) + plane[dim];
}

/* Returns the signed volume.  Stores in INVERSE, unless it is NULL or the
   volume is 0, the map from u - vertex[dim] to barycentric coordinates.  */
static double
signed_volume (const simplex *s, size_t dim, double inverse[][USER_MAX_DIM])
{
  double edges[USER_MAX_DIM * USER_MAX_DIM];
  for (size_t i = 0; i < dim; i++)
    for (size_t k = 0; k < dim; k++)
      edges[k * dim + i] = s->vertex[i][k] - s->vertex[dim][k];
  size_t order[USER_MAX_DIM];
  gsl_permutation permutation = { dim, order };
  gsl_matrix_view lu = gsl_matrix_view_array (edges, dim, dim);
  int sign;
  gsl_linalg_LU_decomp (&lu.matrix, &permutation, &sign);
  const double det = gsl_linalg_LU_det (&lu.matrix, sign);
  /* GSL's factors of a singular matrix may hold NaNs.  */
  if (!(fabs (det) > 0))
    return 0;
  if (inverse != nullptr)
    {
      gsl_matrix_view out = gsl_matrix_view_array_with_tda (
          (double *)inverse, dim, dim, USER_MAX_DIM);
      gsl_linalg_LU_invert (&lu.matrix, &permutation, &out.matrix);
    }
  return det / tgamma ((double)dim + 1);
}

/* Splits S on an edge that plane FIRST crosses, until there is none.  */
static double /* NOLINTNEXTLINE(misc-no-recursion) */
clip (const clipping *c, const simplex *s, size_t first)
{
  const size_t dim = c->f->dim;
  if (first == c->count)
    return c->integral (s, dim, c->row);
  double height[USER_MAX_DIM + 1] = { 0 };
  size_t low = 0, high = 0;
  for (size_t i = 0; i <= dim; i++)
    {
      height[i] = plane_at (c->planes + first * ROW, s->vertex[i], dim);
      low = height[i] < height[low] ? i : low;
      high = height[i] > height[high] ? i : high;
    }
  const double rounding = 1e-13;
  if (height[high] < rounding)
    return clip (c, s, first + 1);
  if (height[low] > -rounding)
    return 0;
  const double t = height[low] / (height[low] - height[high]);
  simplex below = *s, above = *s;
  for (size_t k = 0; k < dim; k++)
    below.vertex[high][k] = above.vertex[low][k]
        = s->vertex[low][k] + t * (s->vertex[high][k] - s->vertex[low][k]);
  return clip (c, &below, first) + clip (c, &above, first);
}

/* The box is one simplex for each order of its axes.  */
static double
clip_box (const clipping *c)
{
  const size_t dim = c->f->dim;
  size_t order[USER_MAX_DIM];
  gsl_permutation permutation = { dim, order };
  gsl_permutation_init (&permutation);
  double sum = 0;
  do
    {
      simplex s = { { { 0 } } };
      for (size_t i = 0; i < dim; i++)
        for (size_t j = i + 1; j <= dim; j++)
          s.vertex[j][order[i]] = c->f->side[order[i]];
      sum += clip (c, &s, 0);
    }
  while (gsl_permutation_next (&permutation) == GSL_SUCCESS);
  return sum;
}

static double
plane_integral (const simplex *s, size_t dim, const double plane[])
{
  double sum = 0;
  for (size_t i = 0; i <= dim; i++)
    sum += plane_at (plane, s->vertex[i], dim);
  return fabs (signed_volume (s, dim, nullptr)) * sum / (double)(dim + 1);
}

/* V (sum |v_i|^2 + |sum v_i|^2) / ((d + 1) (d + 2)), with v from the site.  */
static double
square_integral (const simplex *s, size_t dim, const double site[])
{
  double squares = 0, sum[USER_MAX_DIM] = { 0 };
  for (size_t i = 0; i <= dim; i++)
    {
      squares += user_squared_distance (s->vertex[i], site, dim);
      for (size_t k = 0; k < dim; k++)
        sum[k] += s->vertex[i][k] - site[k];
    }
  return fabs (signed_volume (s, dim, nullptr))
         * (squares + user_dot (sum, sum, dim))
         / (double)((dim + 1) * (dim + 2));
}

/* Twice the integral of hypot (t, h) from 0 to T.  */
static double
hypot_integral (double t, double h)
{
  return t * hypot (t, h) + h * h * asinh (t / fabs (h));
}

/* In the plane, r is the divergence of r (u - site) / 3.  */
static double
distance_integral (const simplex *s, size_t dim, const double site[])
{
  double sum = 0;
  for (size_t i = 0; i < 3; i++)
    {
      const double *a = s->vertex[i], *b = s->vertex[(i + 1) % 3];
      const double x = a[0] - site[0], y = a[1] - site[1], dx = b[0] - a[0],
                   dy = b[1] - a[1], length = hypot (dx, dy),
                   h = (x * dy - y * dx) / length,
                   t = (x * dx + y * dy) / length;
      if (fabs (h) > 0)
        sum += h * (hypot_integral (t + length, h) - hypot_integral (t, h));
    }
  (void)dim;
  return fabs (sum) / 6;
}

/* A convex region that may reach out of the box, with a density that is 1 or
   linear.  */
static double
polytope_value (const user_function *f, const double u[])
{
  for (size_t i = 0; i < f->count; i++)
    if (plane_at (f->data + i * ROW, u, f->dim) > 0)
      return 0;
  return plane_at (f->data + f->count * ROW, u, f->dim);
}

static double
polytope_draw (user_function *f, gsl_rng *rng)
{
  f->count = user_integer (rng, 1, 8);
  user_draw_point (f, rng, 0.3, f->centre);
  for (size_t i = 0; i < f->count; i++)
    {
      double *plane = f->data + i * ROW;
      gsl_ran_dir_nd (rng, f->dim, plane);
      plane[f->dim] = -user_dot (plane, f->centre, f->dim)
                      - gsl_ran_flat (rng, 0.15, 0.45);
    }
  double *density = f->data + f->count * ROW;
  density[f->dim] = 1;
  if (gsl_ran_bernoulli (rng, 0.5))
    user_draw_point (f, rng, 0, density);
  clipping c = { f, f->count, { 0 }, plane_integral, density };
  memcpy (c.planes, f->data, sizeof c.planes);
  return clip_box (&c);
}

const user_shape user_polytope
    = { polytope_draw, polytope_value, USER_BOX, USER_BROKEN, 4 };

/* Counts the edges that a ray crosses.  */
static double
polygon_value (const user_function *f, const double u[])
{
  bool inside = false;
  for (size_t i = 0; i < f->count; i++)
    {
      const double *a = f->data + i * ROW, *b = a + ROW;
      if ((a[1] > u[1]) != (b[1] > u[1])
          && u[0] < a[0] + (u[1] - a[1]) * (b[0] - a[0]) / (b[1] - a[1]))
        inside = !inside;
    }
  return inside;
}

/* The vertices go round the centre in order, so no edges cross.  */
static double
draw_vertices (user_function *f, gsl_rng *rng, double least_radius)
{
  user_draw_point (f, rng, 0.42, f->centre);
  const double start = gsl_ran_flat (rng, 0, 2 * M_PI);
  for (size_t i = 0; i < f->count; i++)
    {
      const double turn = (double)i + gsl_ran_flat (rng, -0.2, 0.2),
                   angle = start + 2 * M_PI * turn / (double)f->count,
                   radius = 0.4 * gsl_ran_flat (rng, least_radius, 1);
      f->data[i * ROW] = f->centre[0] + f->side[0] * radius * cos (angle);
      f->data[i * ROW + 1] = f->centre[1] + f->side[1] * radius * sin (angle);
    }
  memcpy (f->data + f->count * ROW, f->data, 2 * sizeof *f->data);
  double area = 0;
  for (size_t i = 0; i < f->count; i++)
    {
      const double *a = f->data + i * ROW, *b = a + ROW;
      area += (a[0] * b[1] - a[1] * b[0]) / 2;
    }
  return area;
}

static double
polygon_draw (user_function *f, gsl_rng *rng)
{
  f->count = user_integer (rng, 3, 10);
  return draw_vertices (f, rng, 1);
}

static double
star_draw (user_function *f, gsl_rng *rng)
{
  f->count = user_integer (rng, 6, 14);
  return draw_vertices (f, rng, 0.3);
}

const user_shape user_polygon
    = { polygon_draw, polygon_value, USER_BOX, USER_BROKEN, 2 };
const user_shape user_star
    = { star_draw, polygon_value, USER_BOX, USER_BROKEN, 2 };

static double
simplex_value (const user_function *f, const double u[])
{
  double sum = 0;
  for (size_t i = 0; i < f->dim; i++)
    {
      const double share = user_in_frame (f, u, i);
      if (share < 0)
        return 0;
      sum += share;
    }
  return sum < 1;
}

/* Slivers are drawn again.  */
static double
simplex_draw (user_function *f, gsl_rng *rng)
{
  const double least = 0.2 * user_box_volume (f) / tgamma ((double)f->dim + 1);
  simplex s = { { { 0 } } };
  do
    for (size_t i = 0; i <= f->dim; i++)
      user_draw_point (f, rng, 0.02, s.vertex[i]);
  while (fabs (signed_volume (&s, f->dim, nullptr)) < least);
  memcpy (f->centre, s.vertex[f->dim], sizeof f->centre);
  return fabs (signed_volume (&s, f->dim, f->frame));
}

const user_shape user_simplex
    = { simplex_draw, simplex_value, USER_BOX, USER_BROKEN, 4 };
const user_shape user_triangle
    = { simplex_draw, simplex_value, USER_BOX, USER_BROKEN, 2 };

static double
nearest_squared_value (const user_function *f, const double u[])
{
  double least = INFINITY;
  for (size_t i = 0; i < f->count; i++)
    least = fmin (least, user_squared_distance (u, f->data + i * ROW, f->dim));
  return least;
}

static double
nearest_value (const user_function *f, const double u[])
{
  return sqrt (nearest_squared_value (f, u));
}

/* Sums INTEGRAL over the cells in which each row's plane, of PLANES, is the
   highest.  */
static double
sum_over_cells (const user_function *f, const double planes[],
                double (*integral) (const simplex *, size_t, const double[]))
{
  double sum = 0;
  for (size_t i = 0; i < f->count; i++)
    {
      clipping c = { f, f->count, { 0 }, integral, f->data + i * ROW };
      for (size_t n = 0; n < f->count * ROW; n++)
        c.planes[n] = planes[n] - planes[i * ROW + n % ROW];
      sum += clip_box (&c);
    }
  return sum;
}

/* The nearest site s has the highest 2 s . u - |s|^2.  */
static double
draw_sites (user_function *f, gsl_rng *rng,
            double (*integral) (const simplex *, size_t, const double[]))
{
  double planes[MOST_PLANES * ROW] = { 0 };
  f->count = user_integer (rng, 2, f->dim == 2 ? MOST_PLANES : 9);
  for (size_t i = 0; i < f->count; i++)
    {
      double *site = f->data + i * ROW;
      user_draw_point (f, rng, 0.02, site);
      for (size_t k = 0; k < f->dim; k++)
        planes[i * ROW + k] = 2 * site[k];
      planes[i * ROW + f->dim] = -user_dot (site, site, f->dim);
    }
  return sum_over_cells (f, planes, integral);
}

static double
nearest_squared_draw (user_function *f, gsl_rng *rng)
{
  return draw_sites (f, rng, square_integral);
}

static double
nearest_draw (user_function *f, gsl_rng *rng)
{
  return draw_sites (f, rng, distance_integral);
}

const user_shape user_nearest_squared
    = { nearest_squared_draw, nearest_squared_value, USER_ROUND_BOX,
        USER_BROKEN, 3 };
const user_shape user_nearest
    = { nearest_draw, nearest_value, USER_ROUND_BOX, USER_BROKEN, 2 };

static double
highest_plane_value (const user_function *f, const double u[])
{
  double highest = -INFINITY;
  for (size_t i = 0; i < f->count; i++)
    highest = fmax (highest, plane_at (f->data + i * ROW, u, f->dim));
  return highest;
}

/* Each plane is 1 at a point of its own.  */
static double
highest_plane_draw (user_function *f, gsl_rng *rng)
{
  f->count = user_integer (rng, 2, 5);
  for (size_t i = 0; i < f->count; i++)
    {
      double *plane = f->data + i * ROW;
      gsl_ran_dir_nd (rng, f->dim, plane);
      user_draw_point (f, rng, 0.35, f->centre);
      plane[f->dim] = 1 - user_dot (plane, f->centre, f->dim);
    }
  return sum_over_cells (f, f->data, plane_integral);
}

const user_shape user_highest_plane
    = { highest_plane_draw, highest_plane_value, USER_BOX, USER_BROKEN, 4 };
