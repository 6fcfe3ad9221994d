/* What the sums of moments share.  With s = degree + 1, an element's moment of
   function f and P_i P_j P_k is at ((k s + j) s + i) ENRICHED_FUNCTIONS + f.
 */

#ifndef ENRICHED_SUMS_H
#define ENRICHED_SUMS_H

#include "enriched.h"
#include "tests/support/support.h"
#include <math.h>
#include <stddef.h>

enum
{
  MOST_TERMS = ENRICHED_MAX_DEGREE + 1,
  MOST_MOMENTS = MOST_TERMS * MOST_TERMS * MOST_TERMS * ENRICHED_FUNCTIONS
};

/* The distance between moments of successive degrees along AXIS.  */
static inline size_t
moment_stride (const enriched *p, size_t axis)
{
  size_t stride = ENRICHED_FUNCTIONS;
  for (size_t k = 0; k < axis; k++)
    stride *= p->setup.degree + 1;
  return stride;
}

static inline size_t
element_moments (const enriched *p)
{
  return moment_stride (p, 3);
}

/* Stores WEIGHT P_i (2 XI - 1) for i < TERMS.  */
static inline void
weighted_legendre (double xi, double weight, size_t terms, double out[])
{
  double before = 0;
  out[0] = weight;
  for (size_t i = 1; i < terms; i++)
    {
      const double n = (double)i;
      out[i]
          = ((2 * n - 1) * (2 * xi - 1) * out[i - 1] - (n - 1) * before) / n;
      before = out[i - 1];
    }
}

/* Adds FACTOR times one number for each function to SUM.  */
static inline void
add_scaled (double *restrict sum, double factor, const double *restrict values)
{
  for (size_t f = 0; f < ENRICHED_FUNCTIONS; f++)
    sum[f] += factor * values[f];
}

static inline double
largest_difference (const double a[], const double b[], size_t n)
{
  double largest = 0;
  for (size_t i = 0; i < n; i++)
    largest = worse (largest, fabs (a[i] - b[i]));
  return largest;
}

#endif
