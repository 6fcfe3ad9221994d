/* What a cell has resolved at one of its faces may go on into a coarser one,
   between all of its samples: the tip of a shape, or the flank of a peak.  One
   sample just across the face tells, if it is compared with a line through it
   at the coarser cell's order.  */

#ifndef HP_PROBE_H
#define HP_PROBE_H

#include "gsl_adq/methods/hp/core/mesh/evaluator.h"

/* A cell is probed if it is this many times as wide as the face.  */
static constexpr double HP_PROBED_WIDTH = 3;

/* Probes across the middle of the face of FROM on that SIDE of AXIS, if cell
   TO lies there; or whichever of the element's does, if that is NULL. Raises
   the errors that it refutes, and returns whether there are any.  For the
   calling thread.  */
bool hp_probe_across (hp_mesh *mesh, const hp_cell *from, size_t axis,
                      adq_side side, hp_cell *to, hp_scratch *scratch);

/* The same across every face of a cell that holds a peak, opposite that, and
   however fine the cells there are.  */
bool hp_probe_round_peak (hp_mesh *mesh, const hp_cell *cell,
                          hp_scratch *scratch);

#endif
