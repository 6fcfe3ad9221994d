#include "front.h"

#include "gsl_adq/base/numeric.h"
#include <string.h>

enum
{
  /* Points that are taken through each step together.  */
  BLOCK = 16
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

static void
frame_row (const adq_front *front, size_t a, size_t count, const double x[],
           size_t stride, double z[])
{
  for (size_t i = 0; i < count; i++)
    z[i] = 0;
  for (size_t k = 0; k < front->dim; k++)
    for (size_t i = 0; i < count; i++)
      z[i] += front->frame[a][k] * (x[k * stride + i] - front->origin[k]);
}

static void
subtract_terms (const adq_front *front, size_t count, const double x[],
                size_t stride, double values[])
{
  double powers[ADQ_FRONT_DIM][ADQ_FRONT_DEGREE + 1][BLOCK], term[BLOCK];
  for (size_t a = 0; a < front->dim; a++)
    {
      frame_row (front, a, count, x, stride, powers[a][1]);
      for (size_t p = 2; p <= front->degree; p++)
        for (size_t i = 0; i < count; i++)
          powers[a][p][i] = powers[a][p - 1][i] * powers[a][1][i];
    }
  for (size_t m = 0; m < front->terms; m++)
    {
      for (size_t i = 0; i < count; i++)
        term[i] = front->coefficient[m];
      for (size_t a = 0; a < front->dim; a++)
        for (size_t i = 0; front->power[m][a] > 0 && i < count; i++)
          term[i] *= powers[a][front->power[m][a]][i];
      for (size_t i = 0; i < count; i++)
        values[i] -= term[i];
    }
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

void
adq_front_values (const adq_front *front, size_t n, const double x[],
                  double values[])
{
  if (front->dim == 2)
    simple_values (front, 2, n, x, values);
  else if (front->dim == 3)
    simple_values (front, 3, n, x, values);
  else
    simple_values (front, ADQ_FRONT_DIM, n, x, values);
  for (size_t first = 0; first < n && front->terms > 0; first += BLOCK)
    subtract_terms (front, adq_smaller (BLOCK, n - first), x + first, n,
                    values + first);
  for (size_t i = 0; i < n && front->terms > 0; i++)
    values[i] -= front->level;
}
