/* An axis is a row of panels, each with Gauss nodes in a parameter that runs
   from 0 to 1.  A node also owns a stretch of that parameter as long as its
   weight, on which each density for sampling is constant.  */

#ifndef CROSS_AXIS_H
#define CROSS_AXIS_H

#include "probe.h"

enum
{
  CROSS_MOST_PANELS = 48,
  CROSS_MOST_NODES = 640,
  CROSS_MOST_PEAKS = 8
};

/* Points are drawn from a mixture of products of these.  */
typedef enum
{
  CROSS_LEARNT,
  CROSS_EVEN,
  CROSS_FIRST_PEAK,
  CROSS_DENSITIES = CROSS_FIRST_PEAK + CROSS_MOST_PEAKS
} cross_density;

typedef struct
{
  size_t panels, nodes;
  adq_span panel[CROSS_MOST_PANELS];
  size_t first_node[CROSS_MOST_PANELS + 1];
  /* By node.  */
  double x[CROSS_MOST_NODES], weight[CROSS_MOST_NODES];
  double stretch[CROSS_MOST_NODES]; /* of the chart over the parameter */
  double start[CROSS_MOST_NODES];   /* of what it owns */
  uint8_t panel_of[CROSS_MOST_NODES];
  /* The chance of the nodes before each.  */
  double below[CROSS_DENSITIES][CROSS_MOST_NODES + 1];
} cross_axis;

typedef struct
{
  size_t node;
  double s, x, stretch; /* the parameter; the chart's coordinate; dx / ds */
} cross_place;

/* Lays the nodes of the panels, and makes every density even over WHOLE.  */
void cross_lay_axis (cross_axis *axis, const adq_span *whole);

/* Makes a density follow the HEIGHTS at the nodes, within reason.  It destroys
   them.  */
void cross_set_density (cross_axis *axis, cross_density which,
                        double heights[]);

static inline double
cross_chance (const cross_axis *axis, cross_density which, size_t node)
{
  return axis->below[which][node + 1] - axis->below[which][node];
}

/* Where a density has the chance Q below it.  */
cross_place cross_draw (const cross_axis *axis, cross_density which, double q);

cross_place cross_locate (const cross_axis *axis, double x);

/* All the axes, and how the densities are mixed.  */
typedef struct
{
  size_t dim, densities;
  double share[CROSS_DENSITIES];
  cross_axis axis[GSL_ADQ_MAX_DIM];
} cross_axes;

/* The density that the chance Q selects.  */
cross_density cross_choose (const cross_axes *axes, double q);

/* The mixture's density at PLACE[k] on the axes in the set WHICH, in their
   parameters.  */
double cross_density_at (const cross_axes *axes, const cross_place place[],
                         unsigned which);

/* The volume of the chart that a point drawn there would stand for.  */
double cross_volume_at (const cross_axes *axes, const cross_point *point,
                        unsigned which);

cross_point cross_draw_point (const cross_axes *axes, cross_probe *p);

#endif
