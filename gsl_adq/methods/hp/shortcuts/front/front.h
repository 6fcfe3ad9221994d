/* Slanted and curved fronts.  A surface is fitted to points of the front, and
   cells are cut along it: flat.h clips by planes, and curved.h finds roots on
   any other.  The state is an hp_fronts.  */

#ifndef HP_FRONT_H
#define HP_FRONT_H

#include "known.h"

extern const hp_shortcut hp_front_shortcut;

#endif
