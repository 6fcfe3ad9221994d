/* The kind, centre and edges of a front that is steep but smooth.  */

#ifndef HP_PROFILE_H
#define HP_PROFILE_H

#include "ray.h"

/* Widens or narrows the view until it suits the front near ROUGH.  */
hp_crossing hp_look_across (const hp_volume *v, const hp_ray *ray,
                            hp_crossing rough);

/* Moves C to its centre, if that is within its width.  */
hp_crossing hp_centre_on (const hp_volume *v, const hp_ray *ray,
                          hp_crossing c);

/* A GRADIENT in the cube that is perpendicular to the front C.  */
bool hp_find_gradient (const hp_volume *v, const hp_ray *ray,
                       const hp_crossing *c, double gradient[]);

/* How far beyond the front at t = 0, towards SIDE (1 or -1), the function is
   quiet again.  NaN if the line ends first, and infinity for a long tail.  */
double hp_find_edge (const hp_volume *v, const hp_ray *ray, double width,
                     double side);

#endif
