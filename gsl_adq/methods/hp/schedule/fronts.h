/* Learns fronts, on the calling thread and in a fixed order, and cuts every
   cell that they cross.  */

#ifndef HP_FRONTS_H
#define HP_FRONTS_H

#include "state.h"

/* If PLAN has met a front, follows it if that can be done.  The cells that it
   cuts are replaced at once, and are no longer chosen.  */
void hp_follow_front (hp *h, const hp_plan *plan);

#endif
