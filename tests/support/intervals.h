/* Integrals over an interval with known values, many from the test sets of
   Kahaner, of Gander and Gautschi, and of QUADPACK.  */

#ifndef INTERVALS_H
#define INTERVALS_H

#include <stddef.h>

typedef struct
{
  const char *kind, *formula;
  double (*f) (double x);
  double a, b;
  double exact;
} interval_problem;

extern const interval_problem interval_problems[];
extern const size_t interval_problem_count;

#endif
