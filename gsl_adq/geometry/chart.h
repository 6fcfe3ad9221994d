/* The coordinates in which cells are boxes.

   A chart is an element's map after a chain of patches.  A patch is Duffy's
   map of a cube onto a pyramid, whose radial axis runs from 0 at the apex to 1
   at the base.  It makes functions of the distance to the apex smooth.  */

#ifndef ADQ_CHART_H
#define ADQ_CHART_H

#include "domain.h"
#include <stdint.h>

/* A place in a list of patches, from 1.  */
typedef uint32_t adq_patch_id;

enum
{
  ADQ_NO_PATCH = 0,
  /* A patch within a patch serves a second singular point in the first.  */
  ADQ_DEEPEST_PATCH = 3
};

typedef enum
{
  ADQ_OVER_BOX_FACE,    /* in the parent's coordinates; radial axis FACE */
  ADQ_OVER_SIMPLEX_FACE /* opposite vertex FACE; radial axis 0 */
} adq_patch_kind;

/* A base coordinate is foot + reach (s + bend s^3).  With Telles's bend, the
   nodes gather under an apex that is close to the base.  */
typedef struct
{
  double apex, foot, reach;
} adq_patch_axis;

#define ADQ_TELLES_BEND (4.0 / 27)

typedef struct
{
  adq_patch_id parent;
  adq_patch_kind kind;
  unsigned face;
  unsigned axes; /* a bit for each axis in the pyramid; others pass through */
  double bend;
  adq_patch_axis axis[]; /* a box face lies at the radial axis's foot */
} adq_patch;

typedef struct
{
  adq_element element;
  size_t index; /* of the element in its domain */
  size_t depth;
  const adq_patch *patch[ADQ_DEEPEST_PATCH]; /* innermost first */
  const double *avoid; /* never to be sampled; in order */
  size_t avoid_count;
} adq_chart;

static inline size_t
adq_patch_stride (size_t dim)
{
  return sizeof (adq_patch) + dim * sizeof (adq_patch_axis);
}

/* CHART is good until the domain or the list of patches changes.  */
void adq_chart_init (adq_chart *chart, const gsl_adq_domain *D, size_t element,
                     const adq_list *patches, adq_patch_id patch);

/* Orders COUNT points by their first coordinate, as a chart needs them.  */
void adq_sort_points (double points[], size_t count, size_t dim);

/* Makes the chart avoid those of the sorted POINTS that it could meet.  */
void adq_chart_avoid (adq_chart *chart, const adq_list *points);

/* Whether the chart is an affine map with a constant Jacobian.  */
bool adq_chart_is_affine (const adq_chart *chart);

/* Map N points, x[k * n + i], in place, and multiply JACOBIAN by the part of
   the Jacobian that varies.  */
void adq_chart_to_reference (const adq_chart *chart, size_t n, double x[],
                             double jacobian[]);
void adq_chart_map (const adq_chart *chart, size_t n, double x[],
                    double jacobian[]);

/* The Jacobian matrix at U, by differences over STEP[a] on each axis.  */
void adq_chart_edges (const adq_chart *chart, const double u[],
                      const double step[], adq_matrix *edges);

/* Takes U from the parent's coordinates to the patch's.  Returns 0 if U lies
   behind the apex, and otherwise, over a box face, the Jacobian there.  */
double adq_patch_invert (const adq_patch *patch, size_t dim, double u[]);

/* Bounds the degree of the chart's Jacobian along AXIS, if the coordinate on
   that axis is a polynomial of degree DEGREE.  */
size_t adq_chart_jacobian_degree (const adq_chart *chart, size_t axis,
                                  size_t degree);

/* The s at which s + BEND s^3 = Y.  */
double adq_unbend (double y, double bend);

#endif
