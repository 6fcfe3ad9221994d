/* Integrates one function over one element.  */

#ifndef CROSS_SOLVER_H
#define CROSS_SOLVER_H

#include "check.h"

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
  bool is_event;    /* it is zero on a part of the domain */
  double magnitude; /* 0 until a check has seen enough */
  double lost;      /* see cross_outcome */
  double hidden;    /* from the check, by the last audit */
  size_t audited;   /* the check's points at that time */
  cross_result best;
  size_t best_points; /* of the check that it came from */
  adq_buffer scores, frames;
  adq_list chart_records; /* while the probe is in a frame */
} cross_solver;

static inline double
cross_tolerance (const cross_solver *s, double value)
{
  return adq_max (
      s->epsabs,
      s->epsrel * adq_max (fabs (value), s->is_rough ? s->magnitude : 0));
}

/* The probe is open.  Sets s->best.  */
adq_ending cross_solve (cross_solver *s);

void cross_solver_release (cross_solver *s);

#endif
