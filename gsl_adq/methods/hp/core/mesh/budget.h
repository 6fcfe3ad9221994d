/* Shares a group's tolerance among its cells, and picks those to refine.  */

#ifndef HP_BUDGET_H
#define HP_BUDGET_H

#include "cell.h"

/* Elements of the block that share a tolerance.  */
typedef struct
{
  size_t first, count;
} hp_group;

/* One function over a group.  Every field is a sum, so that the tallies of
   processes that share a tolerance can be added as arrays of doubles.  */
typedef struct
{
  double value, magnitude;
  double error;     /* that refinement can reduce */
  double cancelled; /* what the cells' errors sum to beyond that */
  double floor;     /* round-off, and the error that has been banked */
  double stuck;     /* in cells that cannot be refined */
  double claim;     /* on the tolerance; grows slowly with each cell's error */
  double cells, points, elements;
  double forced; /* cells to be refined whatever their error */

} hp_tally;

enum
{
  HP_TALLY_FIELDS = sizeof (hp_tally) / sizeof (double)
};

/* How much of the sum of function J's errors on an element cancels.  */
double hp_cancelled_error (const hp_mesh *mesh, size_t element, size_t j);

void hp_take_tallies (const hp_mesh *mesh, hp_group group, hp_tally tallies[]);

/* Whether the function has shown nothing, or only values that underflow.  */
bool hp_is_identically_zero (const hp_tally *total);

/* Whether the function has shown too little for its error to be believed.  */
bool hp_is_unresolved (const hp_tally *total);

/* The goal for function J, whose tally is OWN here and TOTAL over all who
   share the tolerance.  It has a finite threshold if there is work to do
   anywhere.    */
hp_goal hp_set_goal (const hp_mesh *mesh, hp_group group, size_t j,
                     const hp_tally *own, const hp_tally *total);

bool hp_needs_refining (const hp_mesh *mesh, const hp_cell *cell,
                        const hp_goal goals[]);

/* What the estimated error leaves of the tolerance.  */
double hp_spare_tolerance (const adq_job *job, const hp_tally *total);

/* The estimated error over the tolerance.  */
double hp_error_ratio (const adq_job *job, const hp_tally *total);

/* Records why the group's elements kept any function from its tolerance.  */
void hp_assign_endings (const hp_mesh *mesh, hp_group group,
                        const hp_tally totals[]);

#endif
