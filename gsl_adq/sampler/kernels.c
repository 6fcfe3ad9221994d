/* Plain C in blocks of fixed length, which compilers turn into vector code
   without reordering any sum.  */

#include "kernels.h"

#include <math.h>
#include <string.h>

#ifndef ADQ_KERNEL_SET
#define ADQ_KERNEL_SET adq_kernels_portable
#endif

#ifdef __GNUC__
#define SPECIALISED static inline __attribute__ ((always_inline))
#else
#define SPECIALISED static inline
#endif

/* Doubles in one AVX register, and in enough of them to hide an FMA's
   latency.  */
enum
{
  LANES = 4,
  BLOCK = 16
};

SPECIALISED void
expand_block (double x[], const double from[], size_t m, double slope,
              const double nodes[], size_t n, size_t length)
{
  double base[BLOCK];
  for (size_t i = 0; i < length; i++)
    base[i] = from[i];
  for (size_t j = 0; j < n; j++)
    {
      const double node = nodes[j];
#pragma omp simd
      for (size_t i = 0; i < length; i++)
        x[j * m + i] = base[i] + slope * node;
    }
}

static void
expand (double x[], size_t m, double slope, const double nodes[], size_t n)
{
  if (m == 1)
    {
      const double base = x[0];
#pragma omp simd
      for (size_t j = 0; j < n; j++)
        x[j] = base + slope * nodes[j];
      return;
    }
  /* A last block that overlaps the one before beats a scalar tail.  It must be
     read before that one is written.  */
  double last[LANES] = { 0 };
  const bool overlaps = m > LANES && m % LANES != 0;
  if (overlaps)
    memcpy (last, x + m - LANES, sizeof last);
  size_t i = 0;
  for (; i + BLOCK <= m; i += BLOCK)
    expand_block (x + i, x + i, m, slope, nodes, n, BLOCK);
  for (; i + LANES <= m; i += LANES)
    expand_block (x + i, x + i, m, slope, nodes, n, LANES);
  if (overlaps)
    expand_block (x + m - LANES, last, m, slope, nodes, n, LANES);
  for (; !overlaps && i < m; i++)
    expand_block (x + i, x + i, m, slope, nodes, n, 1);
}

/* LENGTH sums, whose terms lie STEP apart.  */
SPECIALISED void
sum_block (double *restrict out, const double *restrict in, size_t n,
           size_t step, const double *restrict weights, size_t length,
           bool magnitudes)
{
  double sum[BLOCK];
  for (size_t i = 0; i < length; i++)
    sum[i] = 0;
  for (size_t j = 0; j < n; j++, in += step)
    {
#pragma omp simd
      for (size_t i = 0; i < length; i++)
        sum[i] += weights[j] * (magnitudes ? fabs (in[i]) : in[i]);
    }
  for (size_t i = 0; i < length; i++)
    out[i] = sum[i];
}

/* Four contiguous rows, as four independent chains.  */
SPECIALISED void
sum_rows (double *restrict out, const double *restrict in, size_t n,
          const double *restrict weights, bool magnitudes)
{
  double a = 0, b = 0, c = 0, d = 0;
  for (size_t j = 0; j < n; j++, in++)
    {
      a += weights[j] * (magnitudes ? fabs (in[0]) : in[0]);
      b += weights[j] * (magnitudes ? fabs (in[n]) : in[n]);
      c += weights[j] * (magnitudes ? fabs (in[2 * n]) : in[2 * n]);
      d += weights[j] * (magnitudes ? fabs (in[3 * n]) : in[3 * n]);
    }
  out[0] = a;
  out[1] = b;
  out[2] = c;
  out[3] = d;
}

SPECIALISED void
sum_along (double *restrict out, const double *restrict in, adq_view view,
           const double *restrict weights, bool magnitudes)
{
  const size_t n = view.n, m = view.inner;
  if (m == 1)
    {
      size_t o = 0;
      for (; o + LANES <= view.outer; o += LANES)
        sum_rows (out + o, in + o * n, n, weights, magnitudes);
      for (; o < view.outer; o++)
        sum_block (out + o, in + o * n, n, 1, weights, 1, magnitudes);
      return;
    }
  for (size_t o = 0; o < view.outer; o++, out += m, in += n * m)
    {
      size_t i = 0;
      for (; i + BLOCK <= m; i += BLOCK)
        sum_block (out + i, in + i, n, m, weights, BLOCK, magnitudes);
      if (m - i > 2 * (size_t)LANES && m > BLOCK)
        {
          sum_block (out + m - BLOCK, in + m - BLOCK, n, m, weights, BLOCK,
                     magnitudes);
          continue;
        }
      for (; i + 2 * (size_t)LANES <= m; i += 2 * (size_t)LANES)
        sum_block (out + i, in + i, n, m, weights, 2 * (size_t)LANES,
                   magnitudes);
      for (; i + LANES <= m; i += LANES)
        sum_block (out + i, in + i, n, m, weights, LANES, magnitudes);
      /* A last block that overlaps the one before beats a scalar tail.  */
      if (i < m && m > LANES)
        sum_block (out + m - LANES, in + m - LANES, n, m, weights, LANES,
                   magnitudes);
      else
        for (; i < m; i++)
          sum_block (out + i, in + i, n, m, weights, 1, magnitudes);
    }
}

static void
contract (double *restrict out, const double *restrict in, size_t outer,
          size_t n, size_t inner, const double *restrict weights)
{
  sum_along (out, in, (adq_view){ outer, n, inner }, weights, false);
}

static void
contract_magnitudes (double *restrict out, const double *restrict in,
                     size_t outer, size_t n, size_t inner,
                     const double *restrict weights)
{
  sum_along (out, in, (adq_view){ outer, n, inner }, weights, true);
}

/* Four rows by WIDTH columns of a product, which share their loads.  */
SPECIALISED void
multiply_block (double *restrict out, const double *restrict a,
                const double *restrict b, size_t n, size_t columns,
                size_t width)
{
  double first[ADQ_PLACES] = { 0 }, second[ADQ_PLACES] = { 0 },
         third[ADQ_PLACES] = { 0 }, fourth[ADQ_PLACES] = { 0 };
  for (size_t j = 0; j < n; j++, a++, b += columns)
    {
#pragma omp simd
      for (size_t i = 0; i < width; i++)
        {
          first[i] += a[0] * b[i];
          second[i] += a[n] * b[i];
          third[i] += a[2 * n] * b[i];
          fourth[i] += a[3 * n] * b[i];
        }
    }
  for (size_t i = 0; i < width; i++)
    {
      out[i] = first[i];
      out[columns + i] = second[i];
      out[2 * columns + i] = third[i];
      out[3 * columns + i] = fourth[i];
    }
}

/* The last blocks overlap those before them.  */
static void
multiply (double *restrict out, const double *restrict a,
          const double *restrict b, size_t rows, size_t n, size_t columns)
{
  if (rows < LANES || columns < LANES)
    {
      for (size_t r = 0; r < rows; r++)
        contract (out + r * columns, b, 1, n, columns, a + r * n);
      return;
    }
  for (size_t down = 0; columns == ADQ_PLACES && down < rows; down += LANES)
    {
      const size_t r = down + LANES <= rows ? down : rows - LANES;
      multiply_block (out + r * ADQ_PLACES, a + r * n, b, n, ADQ_PLACES,
                      ADQ_PLACES);
    }
  for (size_t down = 0; columns != ADQ_PLACES && down < rows; down += LANES)
    for (size_t across = 0; across < columns; across += LANES)
      {
        const size_t r = down + LANES <= rows ? down : rows - LANES,
                     c = across + LANES <= columns ? across : columns - LANES;
        multiply_block (out + r * columns + c, a + r * n, b + c, n, columns,
                        LANES);
      }
}

/* As products, which need no care at a node.  */
static void
lagrange (double *restrict basis, const double nodes[],
          const double barycentric[], size_t n, const double *restrict place)
{
  double product[ADQ_PLACES], at_first = barycentric[0];
  for (size_t m = 0; m < ADQ_PLACES; m++)
    product[m] = 1;
  for (size_t i = 0; i < n; i++)
    {
      at_first *= i == 0 ? 1 : nodes[0] - nodes[i];
#pragma omp simd
      for (size_t m = 0; m < ADQ_PLACES; m++)
        {
          basis[i * ADQ_PLACES + m] = barycentric[i] * product[m];
          product[m] *= place[m] - nodes[i];
        }
    }
  for (size_t m = 0; m < ADQ_PLACES; m++)
    product[m] = 1 / at_first;
  for (size_t i = n; i-- > 0;)
#pragma omp simd
    for (size_t m = 0; m < ADQ_PLACES; m++)
      {
        basis[i * ADQ_PLACES + m] *= product[m];
        product[m] *= place[m] - nodes[i];
      }
}

static void
contract_places (double *out, const double *in, size_t outer, size_t n,
                 const double *restrict basis)
{
  for (size_t o = 0; o < outer; o++, out += ADQ_PLACES)
    {
      double sum[ADQ_PLACES] = { 0 };
      for (size_t j = 0; j < n; j++, in += ADQ_PLACES)
#pragma omp simd
        for (size_t m = 0; m < ADQ_PLACES; m++)
          sum[m] += in[m] * basis[j * ADQ_PLACES + m];
      for (size_t m = 0; m < ADQ_PLACES; m++)
        out[m] = sum[m];
    }
}

const adq_kernels ADQ_KERNEL_SET = { expand,   contract, contract_magnitudes,
                                     multiply, lagrange, contract_places };
