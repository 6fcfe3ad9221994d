/* Finds where a front crosses a line.  */

#ifndef HP_CROSSING_H
#define HP_CROSSING_H

#include "ray.h"

/* Looks for the front that stands out most between FROM and TO, on a ray that
 crosses the cube from t = 0 to 1.  */
hp_crossing hp_find_crossing (const hp_volume *v, const hp_ray *ray,
                              double from, double to);

/* Looks for a sharp one so near an END of that ray, 0 or 1, that those miss
   it.  */
hp_crossing hp_find_wedge (const hp_volume *v, const hp_ray *ray, double end);

/* Looks within REACH of t = 0 for a front that is LIKE that one.  A sharp one
   is pinned to rounding if FINELY, and otherwise well within its location
   tolerance.  */
hp_crossing hp_cross_again (const hp_volume *v, const hp_ray *ray,
                            const hp_crossing *like, double reach,
                            bool finely);

#endif
