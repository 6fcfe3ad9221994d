#include "surface.h"

#include "gsl_adq/base/numeric.h"
#include "gsl_adq/base/small_matrix.h"
#include <gsl/gsl_linalg.h>

/* By dimension.  */
static constexpr size_t HIGHEST_DEGREE[ADQ_FRONT_DIM + 1]
    = { 0, 0, ADQ_FRONT_DEGREE, 12, 2 };

/* A graph has this many points for each coefficient.  */
static constexpr double POINTS_PER_TERM = 1.6;

static size_t
count_terms (size_t variables, size_t degree)
{
  size_t count = 1;
  for (size_t k = 1; k <= variables; k++)
    count = count * (degree + k) / k;
  return count;
}

static size_t
degree_of (size_t dim, hp_shape shape, size_t points)
{
  size_t degree = shape == HP_PLANE ? 1 : 2;
  while (shape >= HP_GRAPH && degree < HIGHEST_DEGREE[dim]
         && POINTS_PER_TERM * (double)count_terms (dim - 1, degree + 1)
                <= (double)points)
    degree++;
  return degree;
}

size_t
hp_graph_degree (size_t dim, size_t points)
{
  return degree_of (dim, HP_GRAPH, points);
}

size_t
hp_shape_terms (size_t dim, hp_shape shape, size_t points)
{
  return shape == HP_QUADRIC
             ? count_terms (dim, 2) - 1
             : count_terms (dim - 1, degree_of (dim, shape, points));
}

/* The constant comes first.  Only a quadric's terms hold z[0].  */
static void
list_terms (adq_front *front, bool is_quadric)
{
  const size_t base = front->degree + 1, first = is_quadric ? 0 : 1;
  front->terms = 0;
  for (size_t code = 0; code < adq_count_power (base, front->dim - first);
       code++)
    {
      uint8_t power[ADQ_FRONT_DIM] = { 0 };
      size_t total = 0;
      for (size_t a = first, rest = code; a < front->dim; a++, rest /= base)
        total += power[a] = (uint8_t)(rest % base);
      if (total <= front->degree && !(total == 1 && power[0] == 1))
        memcpy (front->power[front->terms++], power, sizeof power);
    }
}

/* A reflection that takes the first axis to NORMAL gives the other axes.  */
static void
set_frame (const hp_spots *spots, const double normal[], adq_front *front)
{
  const size_t dim = spots->dim;
  const double length = adq_norm (normal, dim), sign = normal[0] < 0 ? -1 : 1;
  double v[ADQ_FRONT_DIM] = { 0 };
  for (size_t k = 0; k < dim; k++)
    v[k] = normal[k] / length + (k == 0 ? sign : 0);
  for (size_t a = 0; a < dim; a++)
    for (size_t k = 0; k < dim; k++)
      front->frame[a][k]
          = sign * (v[a] * v[k] / (sign * v[0]) - (a == k)) / spots->scale[k];
}

static void
solve (const hp_spots *spots, bool is_exact, adq_front *front)
{
  const size_t n = spots->count, m = front->terms;
  double *right = spots->room + n * m, *left = right + n, *tau = left + n;
  for (size_t i = 0; i < n; i++)
    {
      const double weight
          = !is_exact ? 1
                      : spots->spot[0].location_error
                            / adq_max (spots->spot[i].location_error,
                                       spots->spot[0].location_error);
      double z[ADQ_FRONT_DIM], *row = spots->room + i * m;
      adq_front_frame (front, spots->spot[i].x, 1, z);
      adq_front_terms (front, z, row);
      for (size_t j = 0; j < m; j++)
        row[j] *= weight;
      right[i] = weight * z[0];
    }
  gsl_matrix_view a = gsl_matrix_view_array (spots->room, n, m);
  gsl_vector_view t = gsl_vector_view_array (tau, m),
                  b = gsl_vector_view_array (right, n),
                  residual = gsl_vector_view_array (left, n),
                  x = gsl_vector_view_array (front->coefficient, m);
  gsl_linalg_QR_decomp (&a.matrix, &t.vector);
  gsl_linalg_QR_lssolve (&a.matrix, &t.vector, &b.vector, &x.vector,
                         &residual.vector);
}

/* The physical gradient, over the scale, of z[0] less the linear terms.  */
static void
normal_of (const hp_spots *spots, const adq_front *plane, double normal[])
{
  for (size_t k = 0; k < spots->dim; k++)
    {
      normal[k] = plane->frame[0][k];
      for (size_t a = 1; a < spots->dim; a++)
        normal[k] -= plane->coefficient[a] * plane->frame[a][k];
      normal[k] *= spots->scale[k];
    }
}

static void
fit (const hp_spots *spots, const double normal[], hp_shape shape,
     adq_front *front)
{
  *front
      = (adq_front){ .dim = spots->dim,
                     .degree = degree_of (spots->dim, shape, spots->count) };
  memcpy (front->origin, spots->spot[0].x, sizeof front->origin);
  for (size_t k = 0; k < spots->dim && shape >= HP_GRAPH; k++)
    for (size_t i = 1; i < spots->count; i++)
      front->origin[k] += (spots->spot[i].x[k] - spots->spot[0].x[k])
                          / (double)spots->count;
  set_frame (spots, normal, front);
  list_terms (front, shape == HP_QUADRIC);
  solve (spots, shape < HP_GRAPH, front);
}

static void
keep_largest (double v[], size_t dim)
{
  size_t best = 0;
  for (size_t k = 1; k < dim; k++)
    best = fabs (v[k]) > fabs (v[best]) ? k : best;
  for (size_t k = 0; k < dim; k++)
    v[k] = k == best;
}

hp_misfit
hp_fit_surface (const hp_spots *spots, const double normal[], hp_shape shape,
                adq_front *front)
{
  hp_misfit worst = { 0, 0, 0 };
  double mean[ADQ_FRONT_DIM] = { 0 };
  if (spots->count < hp_shape_terms (spots->dim, shape, spots->count))
    return (hp_misfit){ INFINITY, INFINITY, INFINITY };
  if (shape >= HP_GRAPH)
    {
      fit (spots, normal, HP_PLANE, front);
      normal_of (spots, front, mean);
    }
  if (shape == HP_UPRIGHT_GRAPH)
    keep_largest (mean, spots->dim);
  fit (spots, shape >= HP_GRAPH ? mean : normal, shape, front);
  for (const hp_spot *s = spots->spot; s < spots->spot + spots->count; s++)
    {
      double value;
      adq_front_values (front, 1, s->x, &value);
      const double miss = isnan (value) ? INFINITY : fabs (value);
      worst.over_error = adq_max (worst.over_error, miss / s->location_error);
      worst.over_tolerance
          = adq_max (worst.over_tolerance, miss / s->tolerance);
      worst.largest = adq_max (worst.largest, miss);
    }
  return worst;
}

/* The quadric's function is z . LINEAR + z . SQUARE z less its first term.  */
static void
expand (const adq_front *quadric, double linear[], adq_matrix *square)
{
  linear[0] = 1;
  for (size_t m = 1; m < quadric->terms; m++)
    {
      size_t axis[2] = { 0, 0 }, count = 0;
      for (size_t a = 0; a < quadric->dim; a++)
        for (size_t p = 0; p < quadric->power[m][a]; p++)
          axis[count++ % 2] = a;
      if (count == 1)
        linear[axis[0]] = -quadric->coefficient[m];
      else
        square->column[axis[0]][axis[1]] = square->column[axis[1]][axis[0]]
            = -quadric->coefficient[m] / (axis[0] == axis[1] ? 1 : 2);
    }
}

/* Overwrites the upper triangle of M with its Cholesky factor; NaN if it has
   none.  GSL's would call the error handler.  */
static void
factorise (adq_matrix *m, size_t dim)
{
  for (size_t a = 0; a < dim; a++)
    for (size_t b = a; b < dim; b++)
      {
        double sum = m->column[b][a];
        for (size_t c = 0; c < a; c++)
          sum -= m->column[a][c] * m->column[b][c];
        m->column[b][a] = a == b ? sqrt (sum) : sum / m->column[a][a];
      }
}

static void
make_ellipsoid (const hp_spots *spots, double reach, adq_front *front)
{
  const size_t dim = front->dim;
  adq_front e = { .dim = dim };
  adq_matrix square = { 0 };
  double linear[ADQ_FRONT_DIM] = { 0 }, centre[ADQ_FRONT_DIM] = { 0 },
         depth = front->coefficient[0];
  expand (front, linear, &square);
  for (size_t a = 0; a < dim; a++)
    centre[a] = -linear[a] / 2;
  if (adq_solve (&square, dim, centre) == 0)
    return;
  for (size_t a = 0; a < dim; a++)
    depth -= linear[a] * centre[a] / 2;
  e.radius = adq_norm (centre, dim);
  for (size_t a = 0; a < dim; a++)
    for (size_t b = 0; b < dim; b++)
      square.column[a][b] /= depth;
  factorise (&square, dim);
  for (size_t k = 0; k < dim; k++)
    {
      e.origin[k] = front->origin[k];
      if (!(square.column[k][k] * reach > 1 && e.radius < reach))
        return;
      for (size_t a = 0; a < dim; a++)
        {
          e.origin[k] += centre[a] * front->frame[a][k] * spots->scale[k]
                         * spots->scale[k];
          for (size_t b = a; b < dim; b++)
            e.frame[a][k]
                += e.radius * square.column[b][a] * front->frame[b][k];
        }
    }
  *front = e;
}

void
hp_simplify_surface (const hp_spots *spots, double reach, adq_front *front)
{
  double normal[ADQ_FRONT_DIM] = { 0 };
  if (front->degree == 1)
    {
      normal_of (spots, front, normal);
      for (size_t k = 0; k < front->dim; k++)
        front->frame[0][k] = normal[k] / spots->scale[k];
      front->level = front->coefficient[0];
      front->terms = 0;
    }
  else if (front->terms == hp_shape_terms (front->dim, HP_QUADRIC, 0)
           && front->degree == 2)
    make_ellipsoid (spots, reach, front);
}
