/* The sample that stands out most in a cell.  It is where a search for a point
   starts, and the cell's children must account for it.  */

#ifndef HP_OUTLIER_H
#define HP_OUTLIER_H

#include "line.h"

/* A line whose top coefficients decay by less than this may have touched
   something that the cell's children would miss.  */
static const double HP_UNRESOLVED_DECAY = 0.05;

/* Makes the sample that stands out most on a line the outlier, unless the line
   is resolved.  G includes the factor STRETCH from the other axes.  */
void hp_choose_outlier (const hp_line *line, const hp_reading *reading,
                        const double g[], const double through[],
                        double stretch, size_t dim, hp_estimate *estimate);

/* Where the outlier lies on AXIS, in [-1, 1]; multiplies *VALUE by the stretch
   there.  */
double hp_outlier_place (const hp_cell *cell, const hp_estimate *estimate,
                         size_t axis, double *value);

#endif
