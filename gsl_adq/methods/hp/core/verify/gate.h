/* The one way to success.  A group whose errors meet the tolerance is asked
   for evidence of three kinds, none of which its estimates have used.  */

#ifndef HP_GATE_H
#define HP_GATE_H

#include "gsl_adq/methods/hp/core/mesh/budget.h"

/* A cell whose second grid is to be sampled, and that grid's points.  */
typedef struct
{
  uint32_t cell;
  size_t points;
} hp_due_check;

typedef struct
{
  adq_list due; /* hp_due_check; for the caller to carry out */
  adq_buffer table;
} hp_gate;

/* Whether the group has passed.  If not, it has raised errors, made requests
   of cells or added checks that are due.  */
bool hp_passes_gate (hp_gate *gate, hp_mesh *mesh, hp_group group,
                     const hp_tally totals[]);

#endif
