#include "nodal.h"

enum
{
  MOST_NEWTON_STEPS = 20
};

/* After a step this small, the next would be lost in rounding.  */
static constexpr double LAST_STEP = 1e-9;

nodal_mesh
nodal_alloc (grid_kind grid, size_t dim, size_t cuts, size_t flat_axis)
{
  const bool is_simplex = grid == GRID_OF_SIMPLICES;
  nodal_mesh m = { .grid = grid,
                   .dim = dim,
                   .cuts = cuts,
                   .elements = 1,
                   .corners = is_simplex ? dim + 1 : (size_t)1 << dim };
  for (size_t k = 1; k <= dim; k++)
    m.elements *= is_simplex ? k * cuts : cuts;
  m.vertices = calloc (m.elements * m.corners, sizeof *m.vertices);
  m.values = calloc (m.elements * m.corners, sizeof *m.values);
  if (m.vertices == nullptr || m.values == nullptr)
    abort ();
  for (size_t e = 0; e < m.elements; e++)
    {
      double rows[3 * MOST_CORNERS];
      grid_element (grid, dim, cuts, e, rows);
      for (size_t v = 0; v < m.corners; v++)
        {
          double *x = m.vertices[e * m.corners + v];
          memcpy (x, rows + v * dim, dim * sizeof *x);
          if (flat_axis < dim)
            x[flat_axis] = round (x[flat_axis] * (double)cuts) / (double)cuts;
        }
    }
  return m;
}

void
nodal_free (nodal_mesh *m)
{
  free (m->vertices);
  free (m->values);
}

void
nodal_add_element (const nodal_mesh *m, size_t element, gsl_adq_domain *D)
{
  double rows[3 * MOST_CORNERS];
  for (size_t v = 0; v < m->corners; v++)
    memcpy (rows + v * m->dim, m->vertices[element * m->corners + v],
            m->dim * sizeof *rows);
  if (m->grid == GRID_OF_BOXES)
    gsl_adq_domain_add_box (D, rows, rows + (m->corners - 1) * m->dim);
  else if (m->grid == GRID_OF_SIMPLICES)
    gsl_adq_domain_add_simplex (D, rows);
  else
    gsl_adq_domain_add_multilinear (D, rows);
}

gsl_adq_domain *
nodal_domain (const nodal_mesh *m)
{
  gsl_adq_domain *D = gsl_adq_domain_alloc (m->dim);
  for (size_t e = 0; e < m->elements; e++)
    nodal_add_element (m, e, D);
  return D;
}

double
vertex_noise (const double x[3], unsigned long seed)
{
  uint64_t words[4] = { seed }, hash = 0;
  memcpy (words + 1, x, 3 * sizeof *x);
  /* SplitMix64's mixing.  */
  for (size_t i = 0; i < COUNT (words); i++)
    {
      hash += words[i] + 0x9e3779b97f4a7c15;
      hash = (hash ^ hash >> 30) * 0xbf58476d1ce4e5b9;
      hash = (hash ^ hash >> 27) * 0x94d049bb133111eb;
      hash ^= hash >> 31;
    }
  return 0x1p-63 * (double)hash - 1;
}

/* The interpolant of V at R, and its derivatives.  */
static double
interpolate (const nodal_mesh *m, const double v[MOST_CORNERS],
             const double r[3], double slope[3])
{
  if (m->grid == GRID_OF_SIMPLICES)
    {
      for (size_t k = 0; k < 3; k++)
        slope[k] = k < m->dim ? v[k + 1] - v[0] : 0;
      return (1 - r[0] - r[1] - r[2]) * v[0] + dot3 (r, v + 1);
    }
  double d[2][2], face[2];
  for (size_t j = 0; j < 2; j++)
    {
      const double *q = v + 4 * j, low = (1 - r[0]) * q[0] + r[0] * q[1],
                   high = (1 - r[0]) * q[2] + r[0] * q[3];
      face[j] = (1 - r[1]) * low + r[1] * high;
      d[j][0] = (1 - r[1]) * (q[1] - q[0]) + r[1] * (q[3] - q[2]);
      d[j][1] = high - low;
    }
  for (size_t k = 0; k < 2; k++)
    slope[k] = (1 - r[2]) * d[0][k] + r[2] * d[1][k];
  slope[2] = m->dim == 3 ? face[1] - face[0] : 0;
  return (1 - r[2]) * face[0] + r[2] * face[1];
}

nodal_point
nodal_at (const nodal_mesh *m, size_t element, const double reference[3])
{
  const size_t first = element * m->corners;
  nodal_point p = {};
  double v[MOST_CORNERS] = {}, rows[3][3] = { [2][2] = 1 }, edges[3][3];
  for (size_t k = 0; k < m->dim; k++)
    {
      for (size_t i = 0; i < m->corners; i++)
        v[i] = m->vertices[first + i][k];
      p.x[k] = interpolate (m, v, reference, rows[k]);
    }
  memcpy (v, m->values + first, m->corners * sizeof *v);
  p.phi = interpolate (m, v, reference, p.slope);
  for (size_t a = 0; a < 3; a++)
    for (size_t k = 0; k < 3; k++)
      edges[a][k] = rows[k][a];
  cross3 (edges[1], edges[2], p.dual[0]);
  cross3 (edges[2], edges[0], p.dual[1]);
  cross3 (edges[0], edges[1], p.dual[2]);
  const double determinant = dot3 (edges[0], p.dual[0]),
               inverse = 1 / determinant;
  for (size_t a = 0; a < 3; a++)
    for (size_t k = 0; k < 3; k++)
      p.dual[a][k] *= inverse;
  p.jacobian = fabs (determinant);
  return p;
}

int
nodal_batch (const gsl_adq_batch *in, double values[], void *params)
{
  const nodal_mesh *m = params;
  const nodal_point origin = nodal_at (m, in->element, ZEROS);
  for (size_t i = 0; i < in->n; i++)
    {
      double x[3], r[3] = {}, v[MOST_CORNERS] = {}, slope[3];
      batch_point (in->x, m->dim, in->n, i, x);
      nodal_point p = origin;
      for (size_t step = 0; step < MOST_NEWTON_STEPS; step++)
        {
          const double gap[3]
              = { x[0] - p.x[0], x[1] - p.x[1], x[2] - p.x[2] };
          for (size_t a = 0; a < m->dim; a++)
            r[a] += dot3 (p.dual[a], gap);
          if (m->grid != GRID_OF_MULTILINEAR
              || dot3 (gap, gap) < LAST_STEP * LAST_STEP)
            break;
          p = nodal_at (m, in->element, r);
        }
      memcpy (v, m->values + in->element * m->corners, m->corners * sizeof *v);
      values[i] = interpolate (m, v, r, slope);
    }
  return 0;
}
