/* The library and its peers behind one call.  */

#ifndef SOLVERS_H
#define SOLVERS_H

#include "tests/support/families.h"

typedef enum
{
  HP,
  OCTREE,
  CUHRE,
  HCUBATURE,
  PCUBATURE,
  NESTED_QAG,
  HP_HINTED,
  CROSS,
  VEGAS,
  SOBOL,
  SOLVERS
} solver;

extern const char *const solver_names[SOLVERS];

enum
{
  /* For every solver.  Cuhre slows down badly past this.  */
  MOST_POINTS = 2000000
};

typedef struct
{
  solver solver;
  problem *problem;
  double epsrel;
  /* What came of it.  */
  double result;
  size_t points;
  bool success;
  /* For hp and nested qag, if not 0: other limits on cells and on points.  */
  size_t limit, cap;
} attempt;

/* Makes an attempt, from setting up to freeing.  */
void solve (void *context);

/* Its true error over the tolerance.  */
double miss_of (const attempt *a);

#endif
