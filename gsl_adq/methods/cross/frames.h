/* A narrow, correlated peak has a high rank on the chart's axes, and a rank
   near 1 on those of the normal density that fits it.  So a function that
   consists of such peaks is split by a partition of unity, and each part is
   integrated in its own frame.  */

#ifndef CROSS_FRAMES_H
#define CROSS_FRAMES_H

#include "solver.h"

/* Whether the survey has found such a function.  */
bool cross_needs_frames (const cross_solver *s);

/* Sets s->best.  */
adq_ending cross_solve_in_frames (cross_solver *s);

#endif
