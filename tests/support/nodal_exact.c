/* Simplices are clipped.  Other elements are integrated along lines, on which
   the field is linear, by bisection between the places where those change.  */

#include "nodal.h"

#include <gsl/gsl_poly.h>
#include <gsl/gsl_sort_double.h>

enum
{
  MOST_DEPTH = 60,
  MOST_BREAKS = 8
};

/* Of an element's size.  The true error is far less.  */
static constexpr double TOLERANCE = 1e-11;

/* Gauss's three points on [0, 1].  */
static constexpr double NODES[]
    = { 0.11270166537925831, 0.5, 0.88729833462074169 };
static constexpr double WEIGHTS[] = { 5.0 / 18, 8.0 / 18, 5.0 / 18 };

/* The vertices of a simplex of RANK dimensions.  */
typedef const double *simplex[4];

static double
measure (size_t rank, const simplex s)
{
  double edges[3][3] = {}, normal[3];
  for (size_t a = 0; a < rank; a++)
    for (size_t k = 0; k < 3; k++)
      edges[a][k] = s[a + 1][k] - s[0][k];
  cross3 (edges[0], edges[1], normal);
  return rank == 1   ? sqrt (dot3 (edges[0], edges[0]))
         : rank == 2 ? sqrt (dot3 (normal, normal)) / 2
                     : fabs (dot3 (normal, edges[2])) / 6;
}

/* Stroud's rule of degree 2, with a point towards each vertex.  */
static size_t
simplex_rule (size_t rank, const simplex s, double x[][3], double weights[])
{
  static constexpr double SHARES[]
      = { 0, 0.21132486540518712, 1.0 / 6, 0.13819660112501052 };
  const double count = (double)rank + 1, weight = measure (rank, s) / count;
  double sum[3] = {};
  for (size_t v = 0; v <= rank; v++)
    for (size_t k = 0; k < 3; k++)
      sum[k] += SHARES[rank] * s[v][k];
  for (size_t v = 0; v <= rank; v++)
    {
      weights[v] = weight;
      for (size_t k = 0; k < 3; k++)
        x[v][k] = sum[k] + (1 - count * SHARES[rank]) * s[v][k];
    }
  return rank + 1;
}

/* What is kept is a product of two simplices: row i has a vertex that is
   below, and then the roots on its edges.  The surface lacks the vertices.  */
static size_t
clip (size_t dim, const double vertices[][3], const double phi[],
      bool is_surface, double x[][3], double weights[])
{
  double table[4][4][3];
  size_t rows = 0, columns = 0, n = 0;
  for (size_t i = 0; i <= dim; i++)
    if (phi[i] < 0)
      {
        columns = 0;
        if (!is_surface)
          memcpy (table[rows][columns++], vertices[i], sizeof *vertices);
        for (size_t j = 0; j <= dim; j++)
          if (phi[j] >= 0)
            {
              const double t = phi[i] / (phi[i] - phi[j]);
              for (size_t k = 0; k < 3; k++)
                table[rows][columns][k]
                    = vertices[i][k] + t * (vertices[j][k] - vertices[i][k]);
              columns++;
            }
        rows++;
      }
  if (columns == 0 || dim < 2)
    return 0;
  /* Each staircase through the table is a simplex.  */
  const size_t rank = dim - is_surface;
  for (unsigned path = 0; path < 1U << rank; path++)
    if ((path & 1) + (path >> 1 & 1) + (path >> 2) == rows - 1)
      {
        simplex s = { table[0][0] };
        for (size_t step = 1, row = 0; step <= rank; step++)
          {
            row += path >> (step - 1) & 1;
            s[step] = table[row][step - row];
          }
        n += simplex_rule (rank, s, x + n, weights + n);
      }
  return n;
}

size_t
split_rule (size_t dim, const double vertices[][3], const double phi[],
            double x[MOST_SPLIT_POINTS][3], double weights[MOST_SPLIT_POINTS])
{
  return clip (dim, vertices, phi, false, x, weights);
}

/* Returns the length of the gradient.  */
static double
normal_at (const nodal_point *p, double normal[3])
{
  for (size_t k = 0; k < 3; k++)
    normal[k] = p->slope[0] * p->dual[0][k] + p->slope[1] * p->dual[1][k]
                + p->slope[2] * p->dual[2][k];
  const double length = sqrt (dot3 (normal, normal));
  for (size_t k = 0; k < 3; k++)
    normal[k] /= length;
  return length;
}

typedef struct
{
  const nodal_mesh *m;
  size_t element;
  nodal_integrand f;
  bool is_surface, is_graph;
  size_t axes[3];     /* of the lines, and of the inner and outer integrals */
  double edges[4][2]; /* phi at the ends of the edges along the outer axis */
  double face[4];     /* and on those edges, at the present slice */
  double r[3], tolerance;
} nest;

static double
between (double a, double b, double t)
{
  return (1 - t) * a + t * b;
}

static double
line (double t, void *params)
{
  nest *n = params;
  const double low = between (n->face[0], n->face[2], t),
               high = between (n->face[1], n->face[3], t);
  const bool crosses = (low < 0) != (high < 0);
  if (!crosses && (n->is_surface || low >= 0))
    return 0;
  const double root = crosses ? low / (low - high) : 1;
  n->r[n->axes[1]] = t;
  if (n->is_surface)
    {
      double normal[3];
      n->r[n->axes[0]] = root;
      const nodal_point p = nodal_at (n->m, n->element, n->r);
      const double length = normal_at (&p, normal), slope = fabs (high - low);
      /* The axes share the surface, so that no integrand is unbounded.  */
      const double share
          = n->is_graph ? 1 : slope * slope / dot3 (p.slope, p.slope);
      return share * p.jacobian * length / slope
             * n->f.f (p.x, normal, n->f.params);
    }
  const double from = low < 0 ? 0 : root, to = low < 0 ? root : 1;
  double sum = 0;
  for (size_t i = 0; i < COUNT (NODES); i++)
    {
      n->r[n->axes[0]] = between (from, to, NODES[i]);
      const nodal_point p = nodal_at (n->m, n->element, n->r);
      sum += WEIGHTS[i] * p.jacobian * n->f.f (p.x, nullptr, n->f.params);
    }
  return sum * (to - from);
}

/* QUADPACK's own driver takes a pole just past an end for rounding.  */
static double
bisect (const gsl_function *f, double from, double to, double tolerance)
{
  double ends[MOST_DEPTH] = { to }, sum = 0;
  for (size_t count = 1; count > 0;)
    {
      double y, error, size, spread;
      gsl_integration_qk15 (f, from, ends[count - 1], &y, &error, &size,
                            &spread);
      if (error > tolerance && count == MOST_DEPTH)
        return NAN;
      if (error > tolerance)
        {
          ends[count] = (from + ends[count - 1]) / 2;
          count++;
        }
      else
        {
          sum += y;
          from = ends[--count];
        }
    }
  return sum;
}

/* From 0 to 1; BREAKS has room for those two more.  NaN if it falls short.  */
static double
in_pieces (nest *n, double (*f) (double, void *), double breaks[],
           size_t count)
{
  for (size_t i = 0; i < count; i++)
    breaks[i] = fmin (1, fmax (0, breaks[i]));
  breaks[count++] = 0;
  breaks[count++] = 1;
  gsl_sort (breaks, 1, count);
  double sum = 0;
  for (size_t i = 1; i < count; i++)
    if (breaks[i] > breaks[i - 1])
      sum += bisect (&(gsl_function){ f, n }, breaks[i - 1], breaks[i],
                     n->tolerance);
  return sum;
}

static double
slice (double t, void *params)
{
  nest *n = params;
  double *q = n->face;
  n->r[n->axes[2]] = t;
  for (size_t i = 0; i < 4; i++)
    q[i] = between (n->edges[i][0], n->edges[i][1], t);
  double breaks[MOST_BREAKS] = { q[0] / (q[0] - q[2]), q[1] / (q[1] - q[3]) };
  return in_pieces (n, line, breaks, 2);
}

static double
along (nest *n, size_t axis)
{
  const size_t dim = n->m->dim;
  const double *phi = n->m->values + n->element * n->m->corners;
  double breaks[MOST_BREAKS] = {}, a[4], b[4];
  for (size_t k = 0; k < 3; k++)
    n->axes[k] = k < dim ? (axis + k) % dim : k;
  for (size_t i = 0; i < 4; i++)
    {
      const size_t corner = (i & 1) << n->axes[0] | (i >> 1) << n->axes[1];
      a[i] = n->edges[i][0] = phi[corner];
      n->edges[i][1]
          = phi[dim == 2 ? corner : corner | (size_t)1 << n->axes[2]];
      b[i] = n->edges[i][1] - a[i];
      breaks[i] = -a[i] / b[i];
    }
  if (dim == 2)
    return slice (0, n);
  /* Where a slice's curve passes through its saddle.  */
  gsl_poly_solve_quadratic (b[0] * b[3] - b[1] * b[2],
                            a[0] * b[3] + b[0] * a[3] - a[1] * b[2]
                                - b[1] * a[2],
                            a[0] * a[3] - a[1] * a[2], &breaks[4], &breaks[5]);
  return in_pieces (n, slice, breaks, MOST_BREAKS - 2);
}

static double
whole_element (const nodal_mesh *m, size_t element, nodal_integrand f)
{
  double sum = 0;
  for (size_t i = 0; i < (m->dim == 2 ? 9 : 27); i++)
    {
      double r[3] = {}, weight = 1;
      for (size_t k = 0, rest = i; k < m->dim; k++, rest /= COUNT (NODES))
        {
          r[k] = NODES[rest % COUNT (NODES)];
          weight *= WEIGHTS[rest % COUNT (NODES)];
        }
      const nodal_point p = nodal_at (m, element, r);
      sum += weight * p.jacobian * f.f (p.x, nullptr, f.params);
    }
  return sum;
}

double
nodal_integral (const nodal_mesh *m, size_t element, bool is_surface,
                size_t axis, nodal_integrand f)
{
  const double *phi = m->values + element * m->corners;
  double sum = 0;
  if (m->grid == GRID_OF_SIMPLICES)
    {
      double x[MOST_SPLIT_POINTS][3], weights[MOST_SPLIT_POINTS], normal[3];
      const nodal_point p = nodal_at (m, element, ZEROS);
      const size_t count = clip (m->dim, m->vertices + element * m->corners,
                                 phi, is_surface, x, weights);
      normal_at (&p, normal);
      for (size_t i = 0; i < count; i++)
        sum += weights[i]
               * f.f (x[i], is_surface ? normal : nullptr, f.params);
      return sum;
    }
  size_t below = 0;
  for (size_t v = 0; v < m->corners; v++)
    below += phi[v] < 0;
  if (below == 0 || below == m->corners)
    return below == 0 || is_surface ? 0 : whole_element (m, element, f);
  nest n
      = { .m = m,
          .element = element,
          .f = f,
          .is_surface = is_surface,
          .is_graph = axis != NO_AXIS,
          .tolerance
          = TOLERANCE / pow ((double)m->cuts, (double)(m->dim - is_surface)) };
  sum = along (&n, n.is_graph ? axis : 0);
  for (size_t k = 1; is_surface && !n.is_graph && k < m->dim; k++)
    sum += along (&n, k);
  return sum;
}
