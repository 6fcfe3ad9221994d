/* Small arithmetic that every layer uses.  */

#ifndef ADQ_NUMERIC_H
#define ADQ_NUMERIC_H

#include <math.h>
#include <stdckdint.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#if defined __FAST_MATH__ || defined __ASSOCIATIVE_MATH__                     \
    || __FINITE_MATH_ONLY__
#error                                                                        \
    "gsl_adq needs NaN, infinity and exact rounding: build it without -ffast-math, -Ofast or their parts"
#endif

/* Unlike fmax and fmin, these compile to one instruction.  */
static inline double
adq_max (double a, double b)
{
  return a > b ? a : b;
}
static inline double
adq_min (double a, double b)
{
  return a < b ? a : b;
}
static inline double
adq_clamp (double x, double lo, double hi)
{
  return adq_min (adq_max (x, lo), hi);
}
static inline size_t
adq_larger (size_t a, size_t b)
{
  return a > b ? a : b;
}
static inline size_t
adq_smaller (size_t a, size_t b)
{
  return a < b ? a : b;
}

/* Counts that stick at SIZE_MAX instead of wrapping round.  */
static inline size_t
adq_count_add (size_t a, size_t b)
{
  size_t sum;
  return ckd_add (&sum, a, b) ? SIZE_MAX : sum;
}

static inline size_t
adq_count_times (size_t a, size_t b)
{
  size_t product;
  return ckd_mul (&product, a, b) ? SIZE_MAX : product;
}

static inline size_t
adq_count_power (size_t base, size_t exponent)
{
  size_t power = 1;
  for (size_t k = 0; k < exponent; k++)
    power = adq_count_times (power, base);
  return power;
}

/* A hash whose high bits depend on all of X.  */
static inline uint64_t
adq_scramble (uint64_t x)
{
  return (x ^ x >> 32) * 0x9E3779B97F4A7C15U + 1;
}

/* The index of the first value that is NaN or infinite, or N.  */
static inline size_t
adq_first_not_finite (const double values[], size_t n)
{
  /* Only such a value carries into the sign bit, and this loop has no branch.
   */
  const uint64_t exponent = UINT64_C (0x7FF) << 52, lowest = UINT64_C (1)
                                                             << 52;
  uint64_t carries = 0;
  for (size_t i = 0; i < n; i++)
    {
      uint64_t bits;
      memcpy (&bits, &values[i], sizeof bits);
      carries |= (bits & exponent) + lowest;
    }
  size_t i = carries >> 63 == 0 ? n : 0;
  while (i < n && isfinite (values[i]))
    i++;
  return i;
}

/* A sum that keeps what rounding drops (Knuth's two-sum).  */
typedef struct
{
  double sum, lost;
} adq_sum;

static inline void
adq_sum_add (adq_sum *s, double term)
{
  const double sum = s->sum + term;
  const double taken = sum - s->sum;
  s->lost += (s->sum - (sum - taken)) + (term - taken);
  s->sum = sum;
}

static inline double
adq_sum_value (adq_sum s)
{
  return isfinite (s.sum) ? s.sum + s.lost : s.sum;
}

#endif
