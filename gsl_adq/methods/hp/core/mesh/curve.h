/* The error on one axis of a cell as a function of its Gauss order.  Every
   cell keeps one for each axis and function, so it is small.  */

#ifndef HP_CURVE_H
#define HP_CURVE_H

#include <stddef.h>
#include <stdint.h>
#include <string.h>

/* The top bits of a positive double: about 16 times its binary logarithm.  */
typedef uint16_t hp_level;

enum
{
  HP_LEVELS_PER_OCTAVE = 16,
  HP_LEVEL_SHIFT = 48,
  HP_CURVE_STEPS = 16
};

static inline hp_level
hp_level_of (double x)
{
  uint64_t bits;
  memcpy (&bits, &x, sizeof bits);
  return (hp_level)(bits >> HP_LEVEL_SHIFT & INT16_MAX);
}

static inline double
hp_value_of (hp_level level)
{
  const uint64_t bits = (uint64_t)level << HP_LEVEL_SHIFT;
  double x;
  memcpy (&x, &bits, sizeof x);
  return x;
}

typedef struct
{
  hp_level last;                /* at the order sampled */
  uint8_t rise[HP_CURVE_STEPS]; /* above that, at ever lower orders */
} hp_curve;

/* ERRORS[m], for m from 1 to N, must not increase.  */
hp_curve hp_curve_make (const double errors[], size_t n);

/* A curve on which no order below the one sampled will do.  */
hp_curve hp_curve_fixed (double error);

/* The error at order M <= N.  */
double hp_curve_error (const hp_curve *curve, size_t n, size_t m);

/* The lowest order whose error is within TARGET.  Beyond N it is a forecast,
   and may be huge.  */
size_t hp_curve_order (const hp_curve *curve, size_t n, double target);

/* By how many octaves the error falls over the last third of the orders.  */
double hp_curve_fall (const hp_curve *curve, size_t n);

/* The power of the order with which it does so: 1 for a jump, 2 for a kink. */
double hp_curve_rate (const hp_curve *curve, size_t n);

#endif
