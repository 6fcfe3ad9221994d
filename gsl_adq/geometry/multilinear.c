/* The determinant is a polynomial of degree dim - 1 on each axis, and may be
   negative inside a hexahedron whose corners all pass.  Its Bernstein
   coefficients bound it on a box; a box that they leave open is halved.  */

#include "multilinear.h"

#include "gsl_adq/base/numeric.h"
#include <float.h>
#include <string.h>

enum
{
  TOP_DIM = GSL_ADQ_MAX_MULTILINEAR_DIM,
  MOST_VERTICES = 1 << TOP_DIM,
  MOST_COEFFICIENTS = TOP_DIM * TOP_DIM * TOP_DIM * TOP_DIM * TOP_DIM,
  /* A fold that this many halvings do not show has no volume to speak of.  */
  DEEPEST = 30,
  /* Bounds the work on a determinant that touches zero along a surface.  */
  MOST_DETERMINANTS = 1000000
};

/* A collapsed edge has a determinant of zero, give or take this many
   roundings.  */
static constexpr double ZERO_ROUNDINGS = 256;

void
adq_multilinear_map (const double vertices[], size_t dim, const double u[],
                     double x[], adq_matrix *jacobian)
{
  for (size_t k = 0; k < dim; k++)
    {
      /* Each pass turns pairs of vertices into a value and a slope.  */
      double term[MOST_VERTICES] = { 0 };
      const size_t count = (size_t)1 << dim;
      for (size_t v = 0; v < count; v++)
        term[v] = vertices[v * dim + k] - vertices[k];
      for (size_t a = 0, bit = 1; a < dim; a++, bit *= 2)
        for (size_t base = 0; base < count; base += 2 * bit)
          for (size_t v = base; v < base + bit; v++)
            {
              term[v + bit] -= term[v];
              term[v] += u[a] * term[v + bit];
            }
      x[k] = vertices[k] + term[0];
      for (size_t a = 0; a < dim; a++)
        jacobian->column[a][k] = term[(size_t)1 << a];
    }
}

typedef struct
{
  double lo[TOP_DIM], width[TOP_DIM];
  size_t depth;
} piece;

/* Values at dim even steps on each axis become Bernstein coefficients.  */
static void
to_bernstein (double values[], size_t dim, size_t count)
{
  adq_matrix basis;
  for (size_t i = 0; i < dim; i++)
    {
      const double t = (double)i / (double)(dim - 1);
      double binomial = 1;
      for (size_t j = 0; j < dim; j++)
        {
          basis.column[j][i] = binomial * gsl_pow_uint (t, (unsigned)j)
                               * gsl_pow_uint (1 - t, (unsigned)(dim - 1 - j));
          binomial *= (double)(dim - 1 - j) / (double)(j + 1);
        }
    }
  for (size_t stride = 1; stride < count; stride *= dim)
    for (size_t block = 0; block < count; block += stride * dim)
      for (double *first = values + block; first < values + block + stride;
           first++)
        {
          double line[GSL_ADQ_MAX_DIM];
          for (size_t i = 0; i < dim; i++)
            line[i] = first[i * stride];
          adq_solve (&basis, dim, line);
          for (size_t i = 0; i < dim; i++)
            first[i * stride] = line[i];
        }
}

static void
sample_determinant (const double vertices[], size_t dim, const piece *box,
                    double values[], size_t count)
{
  for (size_t i = 0; i < count; i++)
    {
      double u[TOP_DIM], x[TOP_DIM];
      adq_matrix jacobian;
      for (size_t k = 0, rest = i; k < dim; k++, rest /= dim)
        u[k] = box->lo[k]
               + box->width[k] * (double)(rest % dim) / (double)(dim - 1);
      adq_multilinear_map (vertices, dim, u, x, &jacobian);
      values[i] = adq_determinant (&jacobian, dim);
    }
}

/* What the rounding of the vertices can do to the determinant.  */
static double
determinant_noise (const double vertices[], size_t dim)
{
  double size = 1, rounding = 0;
  for (size_t k = 0; k < dim; k++)
    {
      double extent = DBL_MIN;
      for (size_t v = 0; v < (size_t)1 << dim; v++)
        extent = adq_max (extent, fabs (vertices[v * dim + k] - vertices[k]));
      size *= extent;
      rounding += ZERO_ROUNDINGS
                  + adq_min (fabs (vertices[k]) / extent, 1 / DBL_EPSILON);
    }
  return DBL_EPSILON * rounding * size;
}

static void
widen_range (const double values[], size_t count, double *least, double *most)
{
  for (size_t i = 0; i < count; i++)
    {
      *least = adq_min (*least, values[i]);
      *most = adq_max (*most, values[i]);
    }
}

bool
adq_multilinear_is_tangled (const double vertices[], size_t dim)
{
  if (dim < 2)
    return false;
  const size_t count = adq_count_power (dim, dim);
  const double noise = determinant_noise (vertices, dim);
  double values[MOST_COEFFICIENTS], least = 0, most = 0;
  piece stack[DEEPEST + 1];
  stack[0] = (piece){ .width = { 1, 1, 1, 1, 1 } };
  for (size_t height = 1, spent = 0; height > 0 && spent < MOST_DETERMINANTS;
       spent += count)
    {
      piece box = stack[--height];
      sample_determinant (vertices, dim, &box, values, count);
      widen_range (values, count, &least, &most);
      if (least < -noise && most > noise)
        return true;
      double lower = least, upper = most;
      to_bernstein (values, dim, count);
      widen_range (values, count, &lower, &upper);
      if (lower >= -noise || upper <= noise || box.depth == DEEPEST)
        continue;
      const size_t axis = box.depth++ % dim;
      box.width[axis] /= 2;
      stack[height++] = box;
      box.lo[axis] += box.width[axis];
      stack[height++] = box;
    }
  return false;
}
