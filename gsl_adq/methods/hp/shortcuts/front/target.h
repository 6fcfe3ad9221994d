/* Where to look for a front next.  */

#ifndef HP_TARGET_H
#define HP_TARGET_H

#include "tracer.h"

/* A place on the surface, with the line on which to look for the front.  */
typedef struct
{
  hp_ray ray;
  double gap; /* to the nearest place that has been visited */
  double merit;
  bool on_face;
} hp_target;

/* The least visited of a few random places.  Its gap is 0 if there is none. */
hp_target hp_choose_target (hp_tracer *t);

#endif
