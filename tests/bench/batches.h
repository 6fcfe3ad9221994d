/* The twelve families as loops that a compiler vectorises, in each solver's
   own layout.  They cost little, so a solver's own time shows.  */

#ifndef BATCHES_H
#define BATCHES_H

#include "tests/support/families.h"

/* x[k * n + i] */
void values_by_axis (const problem *p, size_t n, const double x[], double y[]);

/* x[i * dim + k] */
void values_by_point (const problem *p, size_t n, const double x[],
                      double y[]);

#endif
