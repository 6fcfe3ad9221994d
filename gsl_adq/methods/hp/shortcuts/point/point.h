/* Cusps and singular points.  The point is located, and the cell is cut into
   pyramids with their apex there, in which a function of the distance is
   smooth.  */

#ifndef HP_POINT_H
#define HP_POINT_H

#include "gsl_adq/methods/hp/core/refine/shortcut.h"

extern const hp_shortcut hp_point_shortcut;

#endif
