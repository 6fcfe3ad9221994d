/* What the polynomials of gsl_adq_set_degree do to the spectrum of a line.  */

#ifndef HP_DEGREE_H
#define HP_DEGREE_H

#include "gsl_adq/methods/hp/core/mesh/evaluator.h"

/* Bounds on their coefficients along the line, which end at DEGREE.  */
typedef struct
{
  size_t degree;
  double bound[ADQ_LINE_POINTS];
} hp_polynomials;

/* LINE has the 2n + 1 points, each displaced by up to ROUNDING of the span. */
void hp_bound_polynomials (const hp_evaluator *ev, const adq_along *line,
                           double rounding, hp_polynomials *polynomials);

/* Makes ENVELOPE that of a product with any of them.  */
void hp_allow_for_polynomials (const hp_polynomials *polynomials, size_t count,
                               double envelope[]);

/* The bound takes the steepest polynomial on every axis at once, and for a
   degree above 1 that is well beyond any one moment.  Errors that are
   independent from line to line, or from grid to grid, then need less margin
   of their own. */
static inline bool
hp_degree_gives_margin (const adq_job *job)
{
  return job->settings.degree > 1;
}

#endif
