/* Finds where a function's bulk lies, if random points seldom do.  */

#ifndef CROSS_PEAKS_H
#define CROSS_PEAKS_H

#include "axis.h"

typedef struct
{
  cross_point top;
  cross_point typical; /* at the distance from it where most of it lies */
  double radius;       /* that distance, as a fraction of each axis */
  double mass;         /* roughly */
} cross_peak;

typedef struct
{
  size_t count;
  bool is_full; /* a known point had to be left out */
  cross_peak peak[CROSS_MOST_PEAKS];
} cross_peaks;

/* Adds what lies round each known point, if that is narrow and holds more than
   NEGLIGIBLE.  */
void cross_add_known_peaks (cross_probe *p, double negligible,
                            cross_peaks *peaks);

/* Climbs from START, and adds the peak there unless it has been found.  */
void cross_climb (cross_probe *p, cross_point start, cross_peaks *peaks);

/* Whether it is too narrow for a panel's nodes to show.  */
bool cross_is_narrow (const cross_peak *peak);

#endif
