/* The radial function u(r) = (1.7 e^(-5.67 r) - 1.1 r e^(-1.61 r)) h(r/3),
   with the taper h(x) = 1 - 35 x^4 + 84 x^5 - 70 x^6 + 20 x^7, from its
   formula or from a clamped cubic spline.  It is 0 from r = 3 on.  */

#ifndef RADIAL_H
#define RADIAL_H

#include <stddef.h>

#define RADIAL_CUTOFF 3.0

typedef enum
{
  TABLE_NONE,
  TABLE_EQUAL,
  TABLE_EXPONENTIAL /* r_i = a (1000^(i/intervals) - 1) */
} table_kind;

typedef struct radial radial;

typedef struct
{
  double value, slope;
} radial_sample;

/* The caller passes it to free.  */
radial *radial_alloc (table_kind table, size_t intervals);

/* u and u', for 0 <= R < RADIAL_CUTOFF.  */
radial_sample radial_at (const radial *u, double r);

#endif
