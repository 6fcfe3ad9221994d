/* Looks between a panel's end and its outermost node, where a rule has no
   sample.  Nothing samples nearer to an end than could matter to the
   tolerance.  */

#ifndef DROPIN_ENDS_H
#define DROPIN_ENDS_H

#include "panel.h"

typedef struct
{
  dropin_integrand *f;
  const dropin_panel *panel;
  adq_side side;
  double tolerance;
} dropin_approach;

/* A gap in which a jump or kink may be up to HEIGHT high.  */
typedef struct
{
  dropin_panel *panel;
  adq_side side;
  double height;
} dropin_gap_probe;

/* Sets the error hidden in those of two gaps that are not yet probed, and
   could hold one that matters.  Most gaps take one sample.  */
void dropin_probe_gaps (dropin_integrand *f, const dropin_gap_probe pair[2],
                        double tolerance);

/* If the integrand has fallen below LEVEL at the outermost node, fences off
   the gap beyond, where a special function might underflow and call the error
   handler.  Returns whether it has.  */
bool dropin_fence_end (dropin_integrand *f, const dropin_panel *panel,
                       adq_side side, double level);

/* Whether the integrand goes on as a convergent sum of powers and logarithms,
   which is what extrapolating to that end assumes.  */
bool dropin_is_regular (const dropin_approach *a);

#endif
