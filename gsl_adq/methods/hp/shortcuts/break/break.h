/* Kinks, jumps and narrow peaks that are perpendicular to an axis, and
   singular ends.  The feature is located on the worst line, and the cell is
   cut there.  */

#ifndef HP_BREAK_H
#define HP_BREAK_H

#include "gsl_adq/methods/hp/core/refine/shortcut.h"

extern const hp_shortcut hp_break_shortcut;

#endif
