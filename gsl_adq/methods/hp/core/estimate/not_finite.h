/* Values that are not finite.  On a point they are stepped round.  On a sliver
   too thin to matter they count as zero, and so they do where a tail has died
   away.  On anything more the function is given up.  */

#ifndef HP_NOT_FINITE_H
#define HP_NOT_FINITE_H

#include "line.h"

/* The most points that telling a sliver from a region takes.  */
enum
{
  HP_FAULT_COST = 10
};

/* Notes that function J, whose finite values on the cell have about this
   MAGNITUDE, is not finite at U.  Returns whether such values count as zero.
 */
bool hp_note_fault (hp_evaluator *ev, hp_estimate *estimate, size_t j,
                    const double u[], double magnitude);

/* Deals with values that are not finite among G, function J's samples on LINE.
   Returns whether they can be read.  */
bool hp_screen_line (hp_evaluator *ev, hp_cell *cell, const hp_line *line,
                     const double through[], size_t j, double g[]);

/* Far out on an infinite axis, formulas such as e^x / (1 + e^x)^2 give NaN.
   Where the COUNT values, STRIDE apart, have already died away towards SIDE,
   this takes those as zero.  Returns whether there were any.  */
bool hp_forgive_overflow (double g[], size_t count, size_t stride,
                          adq_side side);

#endif
