/* Follows a front from one of its points, until a surface that is fitted to it
   predicts where it lies throughout the cube.  */

#ifndef HP_FRONT_TRACE_H
#define HP_FRONT_TRACE_H

#include "crossing.h"
#include "surface.h"

enum
{
  HP_MOST_LEVELS_OF_FRONT = 3
};

typedef struct
{
  adq_front surface;
  /* Where to cut: on the front, or at both edges of a smooth one.  */
  size_t levels;
  double level[HP_MOST_LEVELS_OF_FRONT];
  const hp_spots *spots;
  bool is_jump;
  bool is_sharp;   /* set even if it cannot be followed */
  bool is_exact;   /* a plane or quadric, that holds beyond the cube too */
  bool has_corner; /* it ends inside the cube */
  double reach;    /* of an exact one, in elements */
} hp_traced;

/* FIRST is on RAY.  SPOTS is only room, and needs its own.  */
bool hp_trace_front (const hp_volume *v, const hp_ray *ray,
                     const hp_crossing *first, hp_spots *spots,
                     hp_traced *traced);

/* Whether the SPOTS of a trace lie on the zeros of SURFACE too.  */
bool hp_passes_through (const adq_front *surface, const hp_spots *spots);

#endif
