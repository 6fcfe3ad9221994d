/* The moves that verify/ asks for, whatever a cell's error.  */

#ifndef HP_REQUESTS_H
#define HP_REQUESTS_H

#include "planner.h"

/* The order of the pieces of an interval that has shown nothing.  */
enum
{
  HP_SWEEP_ORDER = 32
};

const char *hp_grant_request (hp_planner *p);

#endif
