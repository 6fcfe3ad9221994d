/* A plan in the making, and what each axis of its cell needs.  */

#ifndef HP_PLANNER_H
#define HP_PLANNER_H

#include "gsl_adq/methods/hp/core/mesh/evaluator.h"
#include "plan.h"

enum
{
  /* Halving more axes at once wastes cells in high dimensions.  */
  HP_MOST_HALVED = 3
};

/* An error that falls by this many octaves, over a third of the orders, is a
   smooth function's.  */
static constexpr double HP_SMOOTH_FALL = 3;

typedef struct
{
  size_t function; /* that needs the most */
  double excess;   /* its error over its target */
  size_t order;    /* the forecast for all that are not hard */
  bool hard;
} hp_need;

/* What a longer line than the grid's shows.  */
typedef struct
{
  size_t sampled; /* its order; 0 if there has been no look */
  size_t order;   /* that meets the target */
  double excess;  /* its error over the target */
  bool reliable;
  hp_axis_estimate estimate;
} hp_outlook;

typedef struct
{
  hp_evaluator *ev;
  const hp_mesh *mesh;
  hp_cell *cell;
  const hp_goal *goals;
  hp_plan *plan;
  size_t leader;        /* the function that is furthest from its target */
  hp_estimate *leading; /* its estimate */
  double on_axes;       /* the part of its error that the axes account for */
  hp_need need[GSL_ADQ_MAX_DIM];
  hp_outlook outlook[GSL_ADQ_MAX_DIM];
  adq_set needy, hard; /* the axes that fall short; and by more than orders */
  struct
  {
    double points; /* for the hard axes; infinite if halves are cheaper */
    size_t orders[GSL_ADQ_MAX_DIM]; /* of the next step towards that */
  } one_grid;
  size_t fresh_order;
  size_t looked; /* a shortcut's samples that the core has a use for */
} hp_planner;

/* Whether the doubles on axis K are fine enough for more nodes.  */
bool hp_can_refine (const hp_planner *p, size_t k);

/* The fraction of a cell's target that its axes aim at, and each one's share.
 */
double hp_aim (const adq_job *job);
double hp_axis_target (const hp_mesh *mesh, const hp_goal *goal);

hp_need hp_find_need (const hp_mesh *mesh, const hp_cell *cell,
                      const hp_goal goals[], size_t k);

/* A point on function J's worst line along AXIS.  */
void hp_worst_line (const hp_planner *p, size_t j, size_t axis,
                    double through[]);

/* Makes PLAN change nothing.  */
void hp_keep_spans (const hp_mesh *mesh, const hp_cell *cell, hp_plan *plan);

/* The estimate on axis K of the function that needs most there.  */
static inline const hp_axis_estimate *
hp_needy_axis (const hp_planner *p, size_t k)
{
  return &hp_estimate_of (p->mesh, p->cell, p->need[k].function)->axis[k];
}

/* Whether the leader's error is far more than its axes account for.  */
bool hp_is_unexplained (const hp_planner *p);

/* Whether the lines' errors disagree in sign on the hard axes, as across a
   slanted front.  */
bool hp_is_slanted (const hp_planner *p);

/* The hard axis that is furthest from its target.  There must be one.  */
size_t hp_hardest_axis (const hp_planner *p);

/* Whether the plan has few enough children for one more axis to be cut.  */
bool hp_has_room_to_cut (const hp_planner *p);

/* Whether the leader has an error of which no line shows the place.  */
bool hp_lines_miss_error (const hp_planner *p);

#endif
