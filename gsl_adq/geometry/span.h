/* A cell is one span on each axis of a chart.  A span says where the cell
   lies on that axis and how its nodes are spread.  */

#ifndef ADQ_SPAN_H
#define ADQ_SPAN_H

#include "gsl_adq/base/buffer.h"
#include "gsl_adq/base/numeric.h"
#include "tables.h"
#include <stdint.h>

typedef enum
{
  ADQ_LOW,
  ADQ_HIGH
} adq_side;

typedef enum
{
  ADQ_EVEN,    /* Gauss nodes; through a rational map if an end is infinite */
  ADQ_SQUARED, /* Gauss nodes in the square root of the distance to SIDE */
  ADQ_QUARTIC, /* and in its fourth root */
  ADQ_FITTED   /* a rule fitted to a singularity or a slow tail at SIDE */
} adq_spread;

typedef struct
{
  double lo, hi;
  union
  {
    uint32_t fit; /* for ADQ_FITTED, a place in a list of adq_fit */
    float centre; /* of the nodes, if both ends are infinite */
  };
  unsigned order : 12;  /* the number of nodes */
  unsigned spread : 2;  /* an adq_spread */
  unsigned side : 1;    /* an adq_side */
  unsigned octave : 12; /* of the scale of an infinite span, plus
                           ADQ_OCTAVE_BIAS; or 0 */
} adq_span;

enum
{
  ADQ_OCTAVE_BIAS = 2048
};

/* Each kind of singularity in a set of functions needs a node or two.  */
enum
{
  ADQ_FIT_NODES = 12
};

typedef struct
{
  double nodes[ADQ_FIT_NODES], weights[ADQ_FIT_NODES];
} adq_fit;

/* One axis of a tensor grid.  Node i is centre + half * nodes[i], and weighs
   weights[i] * stretch[i] * width.  STRETCH is NULL for an even, finite span.
 */
typedef struct
{
  size_t n;
  const double *nodes, *weights, *stretch;
  double centre, half, width;
} adq_axis;

/* Holds what an uneven axis points to.  */
typedef struct
{
  double nodes[ADQ_TOP_ORDER], stretch[ADQ_TOP_ORDER];
} adq_axis_store;

static inline double
adq_span_end (const adq_span *span, adq_side side)
{
  return side == ADQ_LOW ? span->lo : span->hi;
}

static inline void
adq_span_set_order (adq_span *span, size_t order)
{
  span->order = order & 0xFFFU;
}

static inline adq_span
adq_even_span (double lo, double hi, size_t order)
{
  adq_span span = { .lo = lo, .hi = hi };
  adq_span_set_order (&span, order);
  return span;
}

static inline bool
adq_span_is_finite (const adq_span *span)
{
  return isfinite (span->lo) && isfinite (span->hi);
}

/* Whether the nodes are an affine image of Gauss's.  */
static inline bool
adq_span_is_plain (const adq_span *span)
{
  return span->spread == ADQ_EVEN && adq_span_is_finite (span);
}

/* The length of a finite span; the scale of the map of an infinite one.  */
static inline double
adq_span_width (const adq_span *span)
{
  if (adq_span_is_finite (span))
    return span->hi - span->lo;
  if (span->octave != 0)
    return ldexp (1, (int)span->octave - ADQ_OCTAVE_BIAS);
  if (isinf (span->lo) && isinf (span->hi))
    return 1;
  /* With nothing known, features are taken to lie round the origin.  */
  return adq_max (1, fabs (isinf (span->lo) ? span->hi : span->lo));
}

/* Where the map of an infinite span starts: its finite end, or its centre.  */
static inline double
adq_span_origin (const adq_span *span)
{
  return isfinite (span->lo)   ? span->lo
         : isfinite (span->hi) ? span->hi
                               : span->centre;
}

/* Sets the scale of an infinite span, to within a factor of two.  */
static inline void
adq_span_set_scale (adq_span *span, double scale)
{
  span->octave = (unsigned)(ilogb (scale) + ADQ_OCTAVE_BIAS) & 0xFFFU;
}

/* The point a fraction S of the way from end SIDE, as the nodes are spread,
   and in *STRETCH the derivative of that map over the span's width.  */
double adq_span_point (const adq_span *span, adq_side side, double s,
                       double *stretch);

/* The fraction of the way from the low end at which X lies.  */
double adq_span_fraction (const adq_span *span, double x);

/* The Gauss rule of any order: a constant table, or else computed into CACHE,
   which keeps the last one.  False if there is no memory.  */
bool adq_gauss_of_order (size_t order, adq_list *cache, adq_gauss *gauss);

/* GAUSS has the span's order; FITS is a list of adq_fit.  */
adq_axis adq_span_axis (const adq_span *span, const adq_gauss *gauss,
                        const adq_list *fits, adq_axis_store *store);

#endif
