#include "front.h"

#include "gsl_adq/base/numeric.h"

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

static void
distances (const adq_front *front, size_t count, const double x[],
           size_t stride, double values[])
{
  double z[BLOCK], squares[BLOCK] = { 0 };
  for (size_t a = 0; a < front->dim; a++)
    {
      frame_row (front, a, count, x, stride, z);
      for (size_t i = 0; i < count; i++)
        squares[i] += z[i] * z[i];
    }
  for (size_t i = 0; i < count; i++)
    values[i] = sqrt (squares[i]) - front->radius;
}

void
adq_front_values (const adq_front *front, size_t n, const double x[],
                  double values[])
{
  if (front->radius == 0)
    frame_row (front, 0, n, x, n, values);
  for (size_t first = 0; first < n; first += BLOCK)
    {
      const size_t count = adq_smaller (BLOCK, n - first);
      if (front->radius > 0)
        distances (front, count, x + first, n, values + first);
      else if (front->terms > 0)
        subtract_terms (front, count, x + first, n, values + first);
    }
  for (size_t i = 0; i < n; i++)
    values[i] -= front->level;
}
