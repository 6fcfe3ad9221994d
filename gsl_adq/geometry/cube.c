#include "cube.h"

#include "gsl_adq/base/small_matrix.h"

enum
{
  TOP_DIM = GSL_ADQ_MAX_LEVEL_SET_DIM,
  /* Towards a collapsed face Newton's method only halves the distance.  */
  INVERSION_STEPS = 60
};

/* A determinant is off by so many roundings of the product of its columns.  */
static constexpr double ROUNDINGS = 8;

/* Keeps Newton's method off faces that may have collapsed.  */
static constexpr double INSET = 0x1p-44;

/* An inversion that ends with a step this short has arrived.  */
static constexpr double ARRIVED = 1e-9;

/* The image of T, less vertex 0, and the Jacobian there.  */
static void
map_point (const double c[], size_t dim, const double t[], double x[],
           adq_matrix *jacobian)
{
  const size_t count = (size_t)1 << dim;
  for (size_t k = 0; k < dim; k++)
    {
      double term[1 << TOP_DIM] = {};
      for (size_t v = 1; v < count; v++)
        term[v] = c[v * dim + k];
      for (size_t a = 0, bit = 1; a < dim; a++, bit *= 2)
        for (size_t base = 0; base < count; base += 2 * bit)
          for (size_t v = base; v < base + bit; v++)
            term[v] += t[a] * term[v + bit];
      x[k] = term[0];
      for (size_t a = 0; a < dim; a++)
        jacobian->column[a][k] = term[1 << a];
    }
}

void
adq_cube_from_vertices (double record[], size_t dim)
{
  const size_t count = (size_t)1 << dim;
  for (size_t bit = 1; bit < count; bit *= 2)
    for (size_t v = bit; v < count; v = (v + 1) | bit)
      for (size_t k = 0; k < dim; k++)
        record[v * dim + k] -= record[(v - bit) * dim + k];
}

bool
adq_cube_has_volume (const double record[], size_t dim)
{
  double centre[TOP_DIM] = { 0.5, 0.5, 0.5, 0.5, 0.5 }, x[TOP_DIM];
  adq_matrix edges;
  map_point (record, dim, centre, x, &edges);
  /* Rows are scaled, since a box may be thin along an axis.  */
  for (size_t k = 0; k < dim; k++)
    {
      double largest = DBL_MIN;
      for (size_t a = 0; a < dim; a++)
        largest = adq_max (largest, fabs (edges.column[a][k]));
      for (size_t a = 0; a < dim; a++)
        edges.column[a][k] *= 1 / largest;
    }
  double bound = ROUNDINGS * DBL_EPSILON;
  for (size_t a = 0; a < dim; a++)
    {
      double largest = 0;
      for (size_t k = 0; k < dim; k++)
        largest = adq_max (largest, fabs (edges.column[a][k]));
      bound *= largest;
    }
  return fabs (adq_determinant (&edges, dim)) > bound;
}

static void
map_square (const double c[restrict], size_t n, double x[restrict],
            double y[restrict], double jacobian[restrict])
{
  for (size_t i = 0; i < n; i++)
    {
      const double s = x[i], t = y[i], xs = c[2] + t * c[6],
                   ys = c[3] + t * c[7];
      jacobian[i] *= fabs (xs * (c[5] + s * c[7]) - ys * (c[4] + s * c[6]));
      x[i] = t * c[4] + s * xs;
      y[i] = t * c[5] + s * ys;
    }
}

static void
map_cube (const double c[restrict], size_t n, double x[restrict],
          double y[restrict], double z[restrict], double jacobian[restrict])
{
#pragma omp simd
  for (size_t i = 0; i < n; i++)
    {
      const double r = x[i], s = y[i], t = z[i];
      double p[3], a[3], b[3], d[3];
#pragma GCC unroll 3
      for (size_t k = 0; k < 3; k++)
        {
          const double of_r = c[3 + k] + t * c[15 + k],
                       of_s = c[6 + k] + t * c[18 + k],
                       of_both = c[9 + k] + t * c[21 + k];
          a[k] = of_r + s * of_both;
          b[k] = of_s + r * of_both;
          d[k] = c[12 + k] + s * c[18 + k] + r * (c[15 + k] + s * c[21 + k]);
          p[k] = t * c[12 + k] + s * of_s + r * a[k];
        }
      jacobian[i] *= fabs (a[0] * (b[1] * d[2] - b[2] * d[1])
                           - a[1] * (b[0] * d[2] - b[2] * d[0])
                           + a[2] * (b[0] * d[1] - b[1] * d[0]));
      x[i] = p[0];
      y[i] = p[1];
      z[i] = p[2];
    }
}

static void
map_any (const double c[], size_t dim, size_t n, double x[], double jacobian[])
{
  for (size_t i = 0; i < n; i++)
    {
      double t[TOP_DIM] = {}, point[TOP_DIM];
      adq_matrix edges;
      for (size_t k = 0; k < dim; k++)
        t[k] = x[k * n + i];
      map_point (c, dim, t, point, &edges);
      jacobian[i] *= fabs (adq_determinant (&edges, dim));
      for (size_t k = 0; k < dim; k++)
        x[k * n + i] = point[k];
    }
}

/* Moves the points, which are measured from vertex 0, straight off a PLANE
   that rounding could take them across.  */
static inline void
keep_off (const double plane[], size_t dim, size_t n, double x[])
{
  for (size_t i = 0; i < n; i++)
    {
      double excess = plane[dim] + 1;
      for (size_t k = 0; k < dim; k++)
        excess += plane[k] * x[k * n + i];
      if (!(excess > 0))
        continue;
      const double slope = adq_norm (plane, dim);
      for (size_t k = 0; k < dim; k++)
        x[k * n + i] -= excess / slope * (plane[k] / slope);
    }
}

void
adq_cube_map (const adq_patch *patch, const double record[], size_t dim,
              const adq_mapped *points)
{
  const size_t n = points->n;
  const bool is_surface = patch->kind == ADQ_CUBE_ON_PLANE;
  double *x = points->x;
  if (is_surface)
    memset (x + (dim - 1) * n, 0, n * sizeof *x);
  if (dim == 2)
    map_square (record, n, x, x + n, points->jacobian);
  else if (dim == 3)
    map_cube (record, n, x, x + n, x + 2 * n, points->jacobian);
  else
    map_any (record, dim, n, x, points->jacobian);
  for (size_t p = 0; points->are_samples && p < patch->cube.planes; p++)
    if (dim == 3)
      keep_off (record + adq_cube_plane_at (3, p), 3, n, x);
    else
      keep_off (record + adq_cube_plane_at (dim, p), dim, n, x);
  for (size_t k = 0; k < dim; k++)
    {
      const double origin = record[k],
                   normal = record[adq_cube_normal_at (dim) + k];
      for (size_t i = 0; i < n; i++)
        x[k * n + i] += origin;
      for (size_t i = 0; is_surface && points->normal != nullptr && i < n; i++)
        points->normal[k * n + i] = normal;
    }
}

/* A step that would leave the cube is cut short on that axis alone.  */
bool
adq_cube_invert (const adq_patch *patch, const double record[], size_t dim,
                 double u[])
{
  const size_t axes = dim - (patch->kind == ADQ_CUBE_ON_PLANE);
  double t[TOP_DIM] = {}, beyond = INFINITY, moved = INFINITY;
  for (size_t a = 0; a < axes; a++)
    t[a] = 0.5;
  for (size_t i = 0; i < INVERSION_STEPS && moved > INSET; i++)
    {
      double step[TOP_DIM];
      adq_matrix edges;
      map_point (record, dim, t, step, &edges);
      for (size_t k = 0; k < dim; k++)
        step[k] = (u[k] - record[k]) - step[k];
      if (adq_solve (&edges, dim, step) == 0
          || adq_first_not_finite (step, dim) < dim)
        break;
      beyond = moved = 0;
      for (size_t a = 0; a < axes; a++)
        {
          const double next = adq_clamp (
              t[a] + adq_clamp (step[a], -0.25, 0.25), INSET, 1 - INSET);
          beyond = adq_max (beyond, fabs (step[a]));
          moved = adq_max (moved, fabs (next - t[a]));
          t[a] = next;
        }
    }
  for (size_t a = 0; a < dim; a++)
    u[a] = t[a] <= INSET ? 0 : t[a] >= 1 - INSET ? 1 : t[a];
  return beyond <= ARRIVED;
}
