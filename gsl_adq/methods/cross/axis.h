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
  CROSS_MOST_PEAKS = 24
};

/* The densities on an axis.  */
typedef enum
{
  CROSS_LEARNT,
  /* The same, but with the cube root of each panel's chance.  It meets the
     products of small panels, where a train of too low a rank invents mass. */
  CROSS_TEMPERED,
  CROSS_EVEN,
  CROSS_DENSITIES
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

/* Makes the learnt densities follow the HEIGHTS at the nodes, within reason.
   It destroys them.  */
void cross_set_density (cross_axis *axis, double heights[]);

static inline double
cross_chance (const cross_axis *axis, cross_density which, size_t node)
{
  return axis->below[which][node + 1] - axis->below[which][node];
}

/* Where a density has the chance Q below it.  */
cross_place cross_draw (const cross_axis *axis, cross_density which, double q);

cross_place cross_locate (const cross_axis *axis, double x);

#endif
