/* All that a finder knows: one function on a box, and how to sample it.  */

#ifndef ADQ_FUNCTION_H
#define ADQ_FUNCTION_H

#include "gsl_adq/geometry/axes.h"
#include <gsl/gsl_math.h>

/* Points on the line through THROUGH along AXIS.  */
typedef struct
{
  const double *through;
  size_t axis, count;
  const double *x;
  const double *stretch; /* a factor for each value; may be NULL */
} adq_along;

typedef struct
{
  size_t dim;
  const adq_span *span;
  /* The rounding of a point, as a fraction of each span.  */
  const double *resolution;
  bool is_unmapped; /* so points near an end are as fine as its doubles */
  adq_set apexes;   /* the ends that are one point */
  /* The values, good until the next call; NULL if there can be no more.  */
  const double *(*sample) (void *context, size_t which,
                           const adq_along *along);
  void *context;
  size_t which;
} adq_function;

/* That function on one line.  */
typedef struct
{
  adq_function f;
  size_t axis;
  const double *through;
} adq_track;

static inline const double *
adq_values (const adq_function *f, const adq_along *along)
{
  return f->sample (f->context, f->which, along);
}

/* The rounding, as a length on AXIS, of points close to one end of PART, which
   lies within that span.  */
static inline double
adq_rounding_at (const adq_function *f, size_t axis, const adq_span *part,
                 adq_side side)
{
  return f->is_unmapped
             ? adq_max (GSL_DBL_MIN,
                        GSL_DBL_EPSILON * fabs (adq_span_end (part, side)))
             : f->resolution[axis] * adq_span_width (&f->span[axis]);
}

#endif
