/* A patch is one change of coordinates in a chart.  */

#ifndef ADQ_PATCH_H
#define ADQ_PATCH_H

#include "gsl_adq/base/numeric.h"
#include <float.h>
#include <gsl_adq/gsl_adq.h>
#include <stddef.h>
#include <stdint.h>

/* A place in a list of patches, from 1.  */
typedef uint32_t adq_patch_id;

enum
{
  ADQ_NO_PATCH = 0
};

/* A source is a function whose zeros cut cells: a level set by its number, or
   one of these plus a place in a list.  */
enum : uint32_t
{
  ADQ_FIRST_MODEL = GSL_ADQ_MAX_LEVEL_SETS,
  ADQ_NEGATED = 1U << 30, /* added to a level set or a model */
  ADQ_FIRST_FRONT = 1U << 31
};

typedef enum
{
  /* Duffy's map of a cube onto a pyramid, whose radial axis runs from 0 at the
     apex to 1 at the base.  It makes functions of the distance smooth.  */
  ADQ_OVER_BOX_FACE,     /* in the parent's coordinates; radial axis FACE */
  ADQ_OVER_SIMPLEX_FACE, /* opposite vertex FACE; radial axis 0 */
  /* A level set is a graph over the other axes.  Axis FACE runs from 0 to 1:
   */
  ADQ_UP_TO_GRAPH, /* from its low end to the graph */
  ADQ_FROM_GRAPH,  /* from the graph to its high end */
  ADQ_ON_GRAPH,    /* and stays on the graph */
  /* The graph is at or beyond that end, so the axis keeps its coordinate, and
     a sample is only kept to its side.  */
  ADQ_BESIDE_GRAPH,
  /* The coordinates lack axis FACE, which a surface does not need.  */
  ADQ_WITHOUT_AXIS,
  /* Axis FACE runs from 0 to 1 between two affine functions of the AXES, in
     the reference coordinates of an affine element.  */
  ADQ_BETWEEN_PLANES,
  /* A multilinear map into the reference coordinates of an affine element.  On
     a plane its last axis is held.  See cube.h.  */
  ADQ_CUBE,
  ADQ_CUBE_ON_PLANE
} adq_patch_kind;

typedef union
{
  /* A base coordinate is foot + reach (s + bend s^3).  With Telles's bend, the
     nodes gather under an apex that is close to the base.  */
  struct
  {
    double apex, foot, reach;
  };
  /* The box in which a graph lies.  Between planes, their slopes; and on axis
     FACE their constants.  */
  struct
  {
    double lo, hi;
  };
} adq_patch_axis;

#define ADQ_TELLES_BEND (4.0 / 27)

typedef struct
{
  adq_patch_id frame; /* the chart in which the level set is evaluated */
  uint32_t source;
  double rise;  /* the most that its values do along a column */
  double noise; /* of its values */
  float margin; /* samples keep further than this from its level */
  float cost;   /* the values that one root takes */

  bool is_negative; /* the side that is kept */
  bool rising;      /* along the axis */
  bool rough;       /* its slope along the axis may vanish or jump */
  bool is_boundary; /* the graph is the level set, not its trace on a face */
} adq_graph;

typedef struct
{
  adq_patch_id parent;
  adq_patch_kind kind;
  unsigned face;
  /* A bit for each axis in a pyramid, while others pass through; or for each
     that a graph depends on, while others are held at LO.  */
  unsigned axes;
  union
  {
    double bend;
    adq_graph graph;
    double margin[2]; /* that samples keep from each of two planes */
    struct
    {
      size_t first, planes; /* its record in the list of cubes */
    } cube;
  };
  adq_patch_axis axis[]; /* a box face lies at the radial axis's foot */
} adq_patch;

static inline size_t
adq_patch_stride (size_t dim)
{
  return sizeof (adq_patch) + dim * sizeof (adq_patch_axis);
}

static inline bool
adq_is_pyramid (const adq_patch *patch)
{
  return patch->kind <= ADQ_OVER_SIMPLEX_FACE;
}

static inline bool
adq_is_graph (const adq_patch *patch)
{
  return patch->kind >= ADQ_UP_TO_GRAPH && patch->kind <= ADQ_ON_GRAPH;
}

static inline bool
adq_is_cube (const adq_patch *patch)
{
  return patch->kind >= ADQ_CUBE;
}

/* Whether its image is in a simplex's own coordinates, if it has one, and not
   in those of a collapsed cube.  */
static inline bool
adq_maps_to_simplex (const adq_patch *patch)
{
  return patch->kind == ADQ_OVER_SIMPLEX_FACE || adq_is_cube (patch);
}

/* Takes *X to its fraction of the way from LO to HI, or the nearer end.
   Returns whether it was between them; a point on a cut is on both sides of
   it.  */
static inline bool
adq_invert_between (double lo, double hi, double *x)
{
  const double rounding = 4 * DBL_EPSILON * adq_max (fabs (lo), fabs (hi));
  const bool is_between
      = hi > lo && *x >= lo - rounding && *x <= hi + rounding;
  *x = hi > lo ? adq_clamp ((*x - lo) / (hi - lo), 0, 1) : 0.5;
  return is_between;
}

#endif
