/* The move that fits the map of an infinite cell to the peak that it holds. */

#ifndef HP_CENTRE_H
#define HP_CENTRE_H

#include "planner.h"

const char *hp_centre_on_peak (hp_planner *p);

#endif
