/* The one way to success.  A group whose errors meet the tolerance is asked
   for evidence of three kinds, none of which its estimates have used.  */

#ifndef HP_GATE_H
#define HP_GATE_H

#include "gsl_adq/methods/hp/core/mesh/budget.h"
#include "gsl_adq/methods/hp/core/mesh/evaluator.h"

/* A cell that is to be searched or to have its second grid sampled, and the
 * most points that this takes.  */
typedef struct
{
  uint32_t cell;
  bool is_search;
  size_t points;
} hp_due_check;

typedef struct
{
  adq_list due; /* hp_due_check; for the caller to carry out */
  adq_buffer table;
  hp_scratch *scratch; /* the calling thread's */
} hp_gate;

/* Whether the group has passed.  If not, it has raised errors, made requests
   of cells or added checks that are due.  */
bool hp_passes_gate (hp_gate *gate, hp_mesh *mesh, hp_group group,
                     const hp_tally totals[]);

#endif
