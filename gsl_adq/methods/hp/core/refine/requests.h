/* The moves that verify/ asks for, whatever a cell's error.  */

#ifndef HP_REQUESTS_H
#define HP_REQUESTS_H

#include "planner.h"

const char *hp_grant_request (hp_planner *p);

#endif
