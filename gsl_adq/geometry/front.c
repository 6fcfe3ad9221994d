#include "front.h"

#include "gsl_adq/base/numeric.h"
#include <string.h>

enum
{
  /* Points that are taken through each step together.  */
  BLOCK = 4
};

void
adq_front_frame (const adq_front *front, const double x[], size_t stride,
                 double z[])
{
  for (size_t a = 0; a < front->dim; a++)
    {
      z[a] = 0;
      for (size_t k = 0; k < front->dim; k++)
        z[a] += front->frame[a][k] * (x[k * stride] - front->origin[k]);
    }
}

void
adq_front_terms (const adq_front *front, const double z[], double terms[])
{
  double powers[ADQ_FRONT_DIM][ADQ_FRONT_DEGREE + 1];
  for (size_t a = 0; a < front->dim; a++)
    {
      powers[a][0] = 1;
      for (size_t p = 1; p <= front->degree; p++)
        powers[a][p] = powers[a][p - 1] * z[a];
    }
  for (size_t m = 0; m < front->terms; m++)
    {
      terms[m] = 1;
      for (size_t a = 0; a < front->dim; a++)
        terms[m] *= powers[a][front->power[m][a]];
    }
}

/* DIM is a constant, and a short block repeats its last point, so that every
 * loop but that over the terms unrolls.  */
static inline void
subtract_terms (const adq_front *front, size_t dim, size_t count,
                const double x[], size_t stride, double values[])
{
  double powers[ADQ_FRONT_DIM][ADQ_FRONT_DEGREE + 1][BLOCK],
      offset[ADQ_FRONT_DIM][BLOCK], sum[BLOCK] = { 0 };
  for (size_t k = 0; k < dim; k++)
    for (size_t i = 0; i < BLOCK; i++)
      offset[k][i]
          = x[k * stride + adq_smaller (i, count - 1)] - front->origin[k];
  for (size_t a = 0; a < dim; a++)
    {
      double z[BLOCK] = { 0 }, power[BLOCK];
      for (size_t k = 0; k < dim; k++)
        for (size_t i = 0; i < BLOCK; i++)
          z[i] += front->frame[a][k] * offset[k][i];
      for (size_t i = 0; i < BLOCK; i++)
        powers[a][0][i] = power[i] = 1;
      /* Only a quadric's terms hold z[0].  */
      for (size_t p = 1; p <= front->degree && (a > 0 || p <= 2); p++)
        for (size_t i = 0; i < BLOCK; i++)
          powers[a][p][i] = power[i] *= z[i];
    }
  for (size_t m = 0; m < front->terms; m++)
    {
      const double *factor[ADQ_FRONT_DIM];
      for (size_t a = 0; a < dim; a++)
        factor[a] = powers[a][front->power[m][a]];
#pragma omp simd
      for (size_t i = 0; i < BLOCK; i++)
        sum[i] += front->coefficient[m] * factor[0][i] * factor[1][i]
                  * (dim > 2 ? factor[2][i] : 1)
                  * (dim > 3 ? factor[3][i] : 1);
    }
  for (size_t i = 0; i < count; i++)
    values[i] = values[i] - sum[i] - front->level;
}

/* A plane or an ellipsoid.  DIM is a constant, so that the loops unroll.  */
static inline void
simple_values (const adq_front *front, size_t dim, size_t n, const double x[],
               double values[])
{
  double frame[ADQ_FRONT_DIM][ADQ_FRONT_DIM], origin[ADQ_FRONT_DIM];
  const double radius = front->radius,
               level = front->terms > 0 ? 0 : front->level;
  memcpy (frame, front->frame, sizeof frame);
  memcpy (origin, front->origin, sizeof origin);
  for (size_t i = 0; i < n && radius == 0; i++)
    {
      double z = 0;
      for (size_t k = 0; k < dim; k++)
        z += frame[0][k] * (x[k * n + i] - origin[k]);
      values[i] = z - level;
    }
  for (size_t i = 0; i < n && radius > 0; i++)
    {
      double square = 0;
      for (size_t a = 0; a < dim; a++)
        {
          double z = 0;
          for (size_t k = 0; k < dim; k++)
            z += frame[a][k] * (x[k * n + i] - origin[k]);
          square += z * z;
        }
      values[i] = sqrt (square) - radius - level;
    }
}

static inline void
find_values (const adq_front *front, size_t dim, size_t n, const double x[],
             double values[])
{
  simple_values (front, dim, n, x, values);
  for (size_t first = 0; first < n && front->terms > 0; first += BLOCK)
    subtract_terms (front, dim, adq_smaller (BLOCK, n - first), x + first, n,
                    values + first);
}

void
adq_front_values (const adq_front *front, size_t n, const double x[],
                  double values[])
{
  if (front->dim == 2)
    find_values (front, 2, n, x, values);
  else if (front->dim == 3)
    find_values (front, 3, n, x, values);
  else
    find_values (front, ADQ_FRONT_DIM, n, x, values);
}
