/* Finds a front on a cell's worst line, and traces it.  */

#ifndef HP_LEARN_H
#define HP_LEARN_H

#include "gsl_adq/methods/hp/core/refine/shortcut.h"
#include "trace.h"

/* For the plan's leading function.  */
bool hp_learn_front (hp_division *d, hp_traced *traced);

#endif
