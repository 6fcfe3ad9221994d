/* A front that was learnt in one cell may bulge into the next, unseen.  */

#ifndef HP_BULGES_H
#define HP_BULGES_H

#include "gsl_adq/methods/hp/mesh/budget.h"

/* Asks that such cells be cut along it too; returns whether there are any.  */
bool hp_request_bulges (const hp_mesh *mesh, hp_group group, adq_buffer *room);

#endif
