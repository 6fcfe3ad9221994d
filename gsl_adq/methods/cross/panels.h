/* Chooses an axis's panels and orders, from a few lines along it.  */

#ifndef CROSS_PANELS_H
#define CROSS_PANELS_H

#include "axis.h"

enum
{
  CROSS_MOST_LINES = CROSS_MOST_PEAKS + 3
};

typedef struct
{
  size_t count;
  cross_point through[CROSS_MOST_LINES];
  /* What a line's integral stands for, as a fraction of the whole function's
     magnitude; infinite if that is not known.  */
  double worth[CROSS_MOST_LINES];
  double accuracy; /* the error that is allowed, as such a part */
} cross_lines;

typedef struct
{
  bool has_changed;
  /* The part that lies in singular ends which could not be followed, and so
     may escape a random check.  */
  double lost;
} cross_outcome;

/* Orders only rise, and panels only split.  The nodes must be laid again if
   anything has changed.  */
cross_outcome cross_refine_panels (cross_probe *p, const cross_lines *lines,
                                   size_t k, cross_axis *axis);

/* Cuts the panel that holds X, if there is room.  */
bool cross_cut_axis (const cross_probe *p, cross_axis *axis, double x);

#endif
