/* Finds a point at which a function is singular, or very sharp.  */

#ifndef HP_LOCATE_H
#define HP_LOCATE_H

#include "gsl_adq/gsl_adq.h"
#include "gsl_adq/line/function.h"

typedef struct
{
  double length[GSL_ADQ_MAX_DIM]; /* of a unit step on each axis */
  double negligible;              /* an integral over the box's coordinates */
  bool near_front; /* so what looks like a point may be a thin ridge */
} hp_point_scales;

/* Looks in two or more of *AXES, from the gap between the spans' nodes down to
   where the rest is negligible.  U is where to start and, with *AXES, the
   answer.  */
bool hp_locate_point (const adq_function *f, const hp_point_scales *scales,
                      double u[], adq_set *axes);

#endif
