/* The lines of gsl_adq_set_trace.  */

#ifndef HP_TRACE_H
#define HP_TRACE_H

#include "gsl_adq/methods/hp/core/refine/plan.h"

/* Says what was done with a cell, and why.  */
void hp_trace_cell (const hp_mesh *mesh, const hp_cell *cell,
                    const hp_goal goals[], const char *action,
                    const char *reason);

/* The same for a plan, whose new cells are those from FIRST on.  */
void hp_trace_plan (const hp_mesh *mesh, const hp_plan *plan,
                    const hp_goal goals[], size_t first);

#endif
