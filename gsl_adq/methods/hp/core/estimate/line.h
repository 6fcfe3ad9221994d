/* The error of a Gauss rule along one line, measured.

   The n Gauss nodes and the n + 1 Lobatto nodes between them give a function's
   Chebyshev coefficients up to degree 2n, the first that the rule misses.  So
   nothing is extrapolated, and the ends, which Gauss rules do not sample, are
   seen.  */

#ifndef HP_LINE_H
#define HP_LINE_H

#include "degree.h"
#include "gsl_adq/line/spectrum.h"

/* Points that close in on the apex of a pyramid, or on a graded end.  The
   Jacobian vanishes there, and would hide anything from the end point.  */
enum
{
  HP_RUNGS = 6
};

typedef struct
{
  size_t axis, n;
  size_t count; /* 2n + 1 points, then the rungs */
  double x[ADQ_LINE_POINTS + HP_RUNGS], stretch[ADQ_LINE_POINTS + HP_RUNGS];
  double nudge[2]; /* how far inside each end point is, as a fraction */
  bool open[2];    /* the value at that end is not to be used */
  bool infinite[2];
  adq_side rung_side;
  double rung_weight; /* of a rung's miss, over its distance */
  double rung[HP_RUNGS], rung_noise[HP_RUNGS];
  double resolution;
  hp_polynomials polynomials;
} hp_line;

/* Errors are those of the mean over the line.  */
typedef struct
{
  double errors[ADQ_TOP_ORDER + 1]; /* by order, from 1 to n */
  double noise;                     /* from the rounding of the points */
  double size;                      /* the mean magnitude */
  double decay;                     /* of the top coefficients; 1 is none */
  size_t degree;                    /* of the polynomials that it allows for */
  bool oscillates;                  /* faster than its samples can follow */
  size_t odd_rung; /* the sample that is furthest off, if the rungs give most
                      of the error; or 0 */
  bool open[2];
  double open_factor; /* by which an open end has raised the errors */
  double spectrum[ADQ_LINE_POINTS + 1];
} hp_reading;

/* Lays a line on SPAN, which is the cell's on AXIS or a part of it.  THROUGH
   is a point on it.  */
void hp_line_lay (hp_line *line, const hp_evaluator *ev, size_t axis,
                  const adq_span *span, const double through[]);

static inline adq_along
hp_line_along (const hp_line *line, const double through[])
{
  return (adq_along){ through, line->axis, line->count, line->x,
                      line->stretch };
}

/* The first of the samples G that is not finite and is needed, or COUNT.  */
size_t hp_line_fault (const hp_line *line, const double g[]);

/* Reads the samples G, which have no fault, and may change the end ones.  */
void hp_line_read (const hp_line *line, const adq_kernels *kernels, double g[],
                   hp_reading *reading);

/* Sets the focus and the spread from a reading of order N.  */
void hp_find_focus (const hp_reading *reading, size_t n,
                    hp_axis_estimate *estimate);

/* A focus as a fraction of the span.  */
double hp_focus_fraction (uint8_t focus);

#endif
