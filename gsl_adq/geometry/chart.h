/* The coordinates in which cells are boxes: an element's map after a chain of
   patches.  */

#ifndef ADQ_CHART_H
#define ADQ_CHART_H

#include "domain.h"
#include "duffy.h"
#include "front.h"
#include "graph.h"
#include "gsl_adq/base/records.h"
#include "gsl_adq/geometry/span.h"
#include "known_points.h"
#include "model.h"

enum
{
  /* A pyramid within a pyramid serves a second singular point in the first. */
  ADQ_DEEPEST_PYRAMID = 3
};

/* What all the charts of a domain share.  */
typedef struct
{
  const gsl_adq_domain *domain;
  const adq_list *patches;
  const adq_list *fronts; /* adq_front */
  adq_halt *halt;         /* for a failure of the level sets or limits */
  const adq_list *models, *cubes;
  const adq_records *sides;
} adq_atlas;

typedef struct
{
  adq_atlas atlas;
  adq_element element;
  size_t index;        /* of the element in its domain */
  size_t dim;          /* of the coordinates; a surface's are one short */
  adq_patch_id patch;  /* the innermost */
  adq_record_id sides; /* for the integrand; set by whoever knows the cell */
  size_t pyramids;
  bool has_cube;
  bool is_curved; /* by a level set, a front or limits, so a weight may be zero
                   */
  bool has_roots; /* or limits, so its map is no polynomial */
  bool is_surface;
  bool cuts_pyramid; /* a graph lies within a pyramid over a box face */
  adq_avoided avoid;
} adq_chart;

/* CHART is good until the domain changes.  */
void adq_chart_init (adq_chart *chart, adq_atlas atlas, size_t element,
                     adq_patch_id patch);

/* Makes it the chart of another patch of the same element.  */
void adq_chart_enter (adq_chart *chart, adq_patch_id patch);

/* The result is good until the list of patches grows.  */
static inline const adq_patch *
adq_chart_patch (const adq_chart *chart, adq_patch_id patch)
{
  return adq_list_at (chart->atlas.patches, patch - 1);
}

/* Whether the chart is an affine map with a constant Jacobian.  */
static inline bool
adq_chart_is_affine (const adq_chart *chart)
{
  return chart->patch == ADQ_NO_PATCH
         && (chart->element.shape == ADQ_BOX
             || chart->element.shape == ADQ_PARALLELEPIPED);
}

/* Whether the coordinates are the physical ones.  */
static inline bool
adq_chart_is_unmapped (const adq_chart *chart)
{
  return chart->patch == ADQ_NO_PATCH && chart->element.shape == ADQ_BOX;
}

/* Maps points to be sampled, and multiplies their Jacobians by the part that
   varies.  The arrays have room for the element's dimension.  */
void adq_chart_map (const adq_chart *chart, const adq_mapped *points);

/* The length of AXIS in the box that patch ID maps, or about that.  */
double adq_whole_width (const adq_chart *chart, adq_patch_id id, size_t axis);

/* Takes points from the DIM coordinates of PATCH to those of its parent.  */
void adq_chart_step (const adq_chart *chart, const adq_patch *patch,
                     size_t dim, const adq_mapped *points);

/* These only map N points, x[k * n + i], and destroy the N entries of SPARE:
   to the element's reference coordinates; or from those of any patch of it to
   its closure.  */
void adq_chart_to_reference (const adq_chart *chart, size_t n, double x[],
                             double spare[]);
void adq_chart_locate (const adq_chart *chart, adq_patch_id patch, size_t n,
                       double x[], double spare[]);

/* As adq_chart_to_reference, from any PATCH of the element.  */
void adq_chart_lift (const adq_chart *chart, adq_patch_id patch, size_t n,
                     double x[], double spare[]);

/* SOURCE at N points in reference coordinates, which become physical.  */
void adq_reference_level (const adq_chart *chart, size_t source, size_t n,
                          double x[], double values[]);

/* Level set SOURCE at N points in the coordinates of PATCH, which become
   physical.  */
void adq_chart_level (const adq_chart *chart, adq_patch_id patch,
                      size_t source, size_t n, double x[], double values[]);

/* The Jacobian matrix at U, by differences over STEP[a] on each axis.  */
void adq_chart_edges (const adq_chart *chart, const double u[],
                      const double step[], adq_matrix *edges);

/* The coordinates of the physical point X, or else of a point near it.  The
   chart has no pyramid over a box face.  */
void adq_chart_invert (const adq_chart *chart, const double x[], double u[]);

/* These take U between the chart and that of OUTER, one of its patches.  The
   first returns the Jacobian.  The second returns false if it finds U to lie
   outside the chart. */
double adq_chart_ascend (const adq_chart *chart, adq_patch_id outer,
                         double u[]);
bool adq_chart_find (const adq_chart *chart, adq_patch_id outer, double u[]);

/* Bounds the degree of the chart's Jacobian along AXIS, if the coordinate on
   that axis is a polynomial of degree DEGREE.  One with roots has none.  */
size_t adq_chart_jacobian_degree (const adq_chart *chart, size_t axis,
                                  size_t degree);

/* The innermost patch that both A and B lie in.  */
adq_patch_id adq_common_patch (const adq_list *patches, adq_patch_id a,
                               adq_patch_id b);

/* The values of level sets that placing one point in patch ID takes.  */
float adq_placing_cost (const adq_list *patches, adq_patch_id id);

/* The lowest order on AXIS at which the weights sum to the volume, unless the
 * chart has roots.  */
size_t adq_volume_order (const adq_chart *chart, const adq_span *span,
                         size_t axis);

#endif
