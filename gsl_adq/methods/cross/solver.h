/* Integrates one function over one element.  */

#ifndef CROSS_SOLVER_H
#define CROSS_SOLVER_H

#include "check.h"
#include "peaks.h"

enum
{
  /* The first look at an element.  */
  CROSS_PILOT = 256
};

/* All zeros to begin with.  */
typedef struct
{
  cross_probe probe;
  cross_axes axes;
  cross_train train;
  cross_check check;
  cross_peaks peaks;
  double epsabs, epsrel; /* in the chart's units */
  bool is_rough;    /* EPSREL is of the magnitude, since the value may be 0 */
  double magnitude; /* 0 until a check has seen enough */
  double lost;      /* see cross_outcome */
  cross_result best;
} cross_solver;

/* The probe is open.  Sets s->best.  */
adq_ending cross_solve (cross_solver *s);

void cross_solver_release (cross_solver *s);

#endif
