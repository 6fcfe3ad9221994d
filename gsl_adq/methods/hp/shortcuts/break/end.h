/* The move for a feature at the end of a span: a singularity, a thin layer, a
   slow tail, or only a formula that cancels there.  */

#ifndef HP_CUT_END_H
#define HP_CUT_END_H

#include "gsl_adq/methods/hp/core/refine/look_ahead.h"

void hp_cut_end (const hp_hard_axis *hard, adq_side side);

/* The cuts for a fitted span that is too long.  */
void hp_deepen (const hp_hard_axis *hard);

#endif
