#include "element.h"

#include "gsl_adq/base/numeric.h"
#include "multilinear.h"
#include <float.h>
#include <string.h>

/* Roundings that a mapped coordinate may suffer, with some to spare.  */
static constexpr double MARGIN_ROUNDINGS = 4;

/* Even a sliver must keep an inside.  */
static constexpr double WIDEST_MARGIN = 1e-3;

/* Newton's method on a valid multilinear map converges long before.  */
enum
{
  INVERSION_STEPS = 40
};

size_t
adq_shape_rows (adq_shape shape, size_t dim)
{
  if (shape == ADQ_BOX)
    return 2;
  if (shape == ADQ_REGION)
    return ADQ_LIMITS_ROW + 1;
  return shape == ADQ_MULTILINEAR ? (size_t)1 << dim : dim + 1;
}

static void
init_box (adq_element *element)
{
  for (size_t k = 0; k < element->dim; k++)
    {
      const double from = element->rows[k],
                   to = element->rows[element->dim + k];
      element->lo[k] = adq_min (from, to);
      element->hi[k] = adq_max (from, to);
      element->empty |= from == to;
      if (from > to)
        element->scale = -element->scale;
    }
}

/* Sums, for each reference coordinate, what the rounding of each physical one
   does to it.  */
static double
rounding_margin (const adq_element *element)
{
  double lo[GSL_ADQ_MAX_DIM], hi[GSL_ADQ_MAX_DIM], margin = 0;
  adq_element_bounds (element, lo, hi);
  for (size_t k = 0; k < element->dim; k++)
    {
      double step[GSL_ADQ_MAX_DIM] = { 0 };
      step[k] = DBL_EPSILON * adq_max (fabs (lo[k]), fabs (hi[k]));
      adq_solve (&element->edges, element->dim, step);
      margin += adq_norm (step, element->dim);
    }
  return adq_min (MARGIN_ROUNDINGS * margin, WIDEST_MARGIN);
}

static void
init_from_vertices (adq_element *element)
{
  const size_t dim = element->dim;
  double centre[GSL_ADQ_MAX_DIM], unused[GSL_ADQ_MAX_DIM];
  for (size_t k = 0; k < dim; k++)
    {
      element->lo[k] = 0;
      element->hi[k] = 1;
      centre[k] = 0.5;
    }
  if (element->shape == ADQ_MULTILINEAR)
    adq_multilinear_map (element->rows, dim, centre, unused, &element->edges);
  else
    for (size_t a = 0; a < dim; a++)
      for (size_t k = 0; k < dim; k++)
        element->edges.column[a][k]
            = element->rows[(a + 1) * dim + k] - element->rows[k];
  const double volume = fabs (adq_determinant (&element->edges, dim));
  element->empty = volume == 0;
  if (element->shape != ADQ_MULTILINEAR)
    element->scale = volume;
  if (!element->empty)
    element->margin = rounding_margin (element);
}

void
adq_element_init (adq_element *element, adq_shape shape, size_t dim,
                  const double rows[])
{
  /* Every shape in one dimension is an interval, which is best taken as a box.
   */
  element->shape = dim == 1 ? ADQ_BOX : shape;
  element->dim = dim;
  element->rows = rows;
  element->scale = 1;
  element->margin = 0;
  element->empty = false;
  element->limits = nullptr;
  if (element->shape == ADQ_BOX || shape == ADQ_REGION)
    init_box (element);
  else
    init_from_vertices (element);
  if (shape != ADQ_BOX && shape != ADQ_REGION)
    element->scale = fabs (element->scale);
}

/* nextafter is too slow for every batch.  */
static double
next_above (double x)
{
  uint64_t bits;
  x += 0.0; /* -0 is 0 */
  memcpy (&bits, &x, sizeof bits);
  bits = x < 0 ? bits - 1 : bits + 1;
  memcpy (&x, &bits, sizeof x);
  return x;
}

static void
keep_inside_box (const adq_element *element, size_t n, double x[])
{
  for (size_t k = 0; k < element->dim; k++, x += n)
    {
      const double least = next_above (element->lo[k]),
                   most = -next_above (-element->hi[k]);
      for (size_t i = 0; i < n; i++)
        x[i] = adq_min (most, adq_max (least, x[i]));
    }
}

/* Gathers one point, whose coordinates lie STRIDE apart.  */
static void
take_inside (const adq_element *element, const double x[], size_t stride,
             double u[])
{
  const double top = 1 - element->margin;
  double sum = 0;
  for (size_t k = 0; k < element->dim; k++)
    sum += u[k] = adq_clamp (x[k * stride], element->margin, top);
  if (element->shape == ADQ_SIMPLEX && sum > top)
    for (size_t k = 0; k < element->dim; k++)
      u[k] *= top / sum;
}

void
adq_element_map (const adq_element *element, size_t n, double x[],
                 double jacobian[])
{
  const size_t dim = element->dim;
  if (element->shape == ADQ_BOX)
    {
      keep_inside_box (element, n, x);
      return;
    }
  for (size_t i = 0; i < n; i++)
    {
      double u[GSL_ADQ_MAX_DIM], point[GSL_ADQ_MAX_DIM];
      take_inside (element, x + i, n, u);
      if (element->shape == ADQ_MULTILINEAR)
        {
          adq_matrix edges;
          adq_multilinear_map (element->rows, dim, u, point, &edges);
          jacobian[i] *= fabs (adq_determinant (&edges, dim));
        }
      else
        for (size_t k = 0; k < dim; k++)
          {
            double offset = 0;
            for (size_t a = 0; a < dim; a++)
              offset += element->edges.column[a][k] * u[a];
            point[k] = element->rows[k] + offset;
          }
      for (size_t k = 0; k < dim; k++)
        x[k * n + i] = point[k];
    }
}

static void
invert_multilinear (const adq_element *element, const double x[], double u[])
{
  const size_t dim = element->dim;
  for (size_t k = 0; k < dim; k++)
    u[k] = 0.5;
  for (int iteration = 0; iteration < INVERSION_STEPS; iteration++)
    {
      double step[GSL_ADQ_MAX_DIM];
      adq_matrix edges;
      adq_multilinear_map (element->rows, dim, u, step, &edges);
      for (size_t k = 0; k < dim; k++)
        step[k] = x[k] - step[k];
      if (adq_solve (&edges, dim, step) == 0)
        return;
      /* Outside the cube the map may fold, so long steps are cut short.  */
      const double length = adq_norm (step, dim);
      if (!isfinite (length))
        return;
      for (size_t k = 0; k < dim; k++)
        u[k] += step[k] / adq_max (1, 2 * length);
      if (length <= element->margin)
        return;
    }
}

void
adq_element_invert (const adq_element *element, const double x[],
                    double reference[])
{
  if (element->shape == ADQ_BOX)
    memcpy (reference, x, element->dim * sizeof *x);
  else if (element->shape == ADQ_MULTILINEAR)
    invert_multilinear (element, x, reference);
  else
    {
      for (size_t k = 0; k < element->dim; k++)
        reference[k] = x[k] - element->rows[k];
      adq_solve (&element->edges, element->dim, reference);
    }
}

void
adq_element_gradients (const adq_element *element, size_t n, const double u[],
                       double gradient[])
{
  const size_t dim = element->dim;
  for (size_t i = 0; element->shape != ADQ_BOX && i < n; i++)
    {
      double point[GSL_ADQ_MAX_DIM], slopes[GSL_ADQ_MAX_DIM];
      adq_matrix local, transposed;
      const adq_matrix *edges = &element->edges;
      if (element->shape == ADQ_MULTILINEAR)
        {
          take_inside (element, u + i, n, point);
          adq_multilinear_map (element->rows, dim, point, slopes, &local);
          edges = &local;
        }
      for (size_t a = 0; a < dim; a++)
        {
          slopes[a] = gradient[a * n + i];
          for (size_t k = 0; k < dim; k++)
            transposed.column[k][a] = edges->column[a][k];
        }
      const bool solved = adq_solve (&transposed, dim, slopes) != 0;
      for (size_t k = 0; k < dim; k++)
        gradient[k * n + i] = solved ? slopes[k] : 0;
    }
}

void
adq_element_bounds (const adq_element *element, double lo[], double hi[])
{
  const size_t dim = element->dim, rows = adq_shape_rows (element->shape, dim);
  for (size_t k = 0; k < dim; k++)
    {
      if (element->shape == ADQ_REGION)
        {
          lo[k] = k == 0 ? element->rows[ADQ_EXTENT_ROW * dim] : -INFINITY;
          hi[k]
              = k == 0 ? element->rows[(ADQ_EXTENT_ROW + 1) * dim] : INFINITY;
          continue;
        }
      lo[k] = hi[k] = element->rows[k];
      for (size_t row = 1; row < rows; row++)
        {
          const double x = element->rows[row * dim + k];
          if (element->shape == ADQ_PARALLELEPIPED)
            *(x < element->rows[k] ? &lo[k] : &hi[k]) += x - element->rows[k];
          else
            {
              lo[k] = adq_min (lo[k], x);
              hi[k] = adq_max (hi[k], x);
            }
        }
    }
}

bool
adq_element_is_infinite (const adq_element *element)
{
  for (size_t k = 0; k < element->dim; k++)
    if (isinf (element->lo[k]) || isinf (element->hi[k]))
      return true;
  return false;
}

/* Two Gauss points on each axis are exact in up to four dimensions.  */
static double
mean_jacobian (const adq_element *element)
{
  enum
  {
    MOST_POINTS = 1 << GSL_ADQ_MAX_MULTILINEAR_DIM
  };
  const size_t n = (size_t)1 << element->dim;
  double x[GSL_ADQ_MAX_MULTILINEAR_DIM * MOST_POINTS], jacobian[MOST_POINTS],
      sum = 0;
  for (size_t i = 0; i < n; i++)
    {
      jacobian[i] = 1;
      for (size_t k = 0; k < element->dim; k++)
        x[k * n + i] = 0.5 + ((double)(i >> k & 1) - 0.5) / M_SQRT3;
    }
  adq_element_map (element, n, x, jacobian);
  for (size_t i = 0; i < n; i++)
    sum += fabs (jacobian[i]);
  return sum / (double)n;
}

double
adq_element_volume (const adq_element *element)
{
  double volume = element->empty ? 0 : fabs (element->scale);
  for (size_t k = 0; k < element->dim && volume > 0; k++)
    volume *= element->shape == ADQ_SIMPLEX ? 1 / (double)(k + 1)
                                            : element->hi[k] - element->lo[k];
  return element->shape == ADQ_MULTILINEAR && volume > 0
             ? volume * mean_jacobian (element)
             : volume;
}
