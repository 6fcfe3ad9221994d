/* Tests a cell's interpolant against its witnesses; see mesh/witness.h.

   A witness that is further from the interpolant than its roughness allows is
   taken for a spike that fills a hole between the nodes.  The error is that
   spike's integral.  */

#ifndef HP_EVIDENCE_H
#define HP_EVIDENCE_H

#include "samples.h"

/* Raises the errors of the functions in the evaluator's mask.  False if it
 * fails.  */
bool hp_weigh_evidence (hp_samples *p);

/* The same for function J on an interval, whose samples G on LINE have that
 * READING.  */
void hp_weigh_on_interval (hp_evaluator *ev, size_t j, const hp_line *line,
                           const hp_reading *reading, const double g[]);

#endif
