/* Plans for the chosen cells, a batch at a time, and carries the plans out. */

#ifndef HP_REFINING_H
#define HP_REFINING_H

#include "state.h"

void hp_refine_chosen (hp *h);

#endif
