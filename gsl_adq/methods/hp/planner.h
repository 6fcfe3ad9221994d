/* A plan in the making; shared by plan.c, halve.c and confine.c.  */

#ifndef HP_PLANNER_H
#define HP_PLANNER_H

#include "plan.h"

enum
{
  /* Halving more axes at once wastes cells in high dimensions.  */
  HP_MOST_HALVED = 3
};

/* A span whose rounding is more than this part of it cannot be refined.  */
static const double HP_COARSEST_ROUNDING = 0x1p-12;

typedef struct
{
  size_t function; /* that needs the most */
  double excess;   /* its error over its target */
  size_t order;    /* the forecast for all functions */
  bool hard;
} hp_need;

typedef struct
{
  hp_site *site;
  const hp_mesh *mesh;
  hp_cell *cell;
  const hp_goal *goals;
  hp_plan *plan;
  size_t leader; /* the function that is furthest from its target */
  hp_need need[GSL_ADQ_MAX_DIM];
  size_t fresh_order;
} hp_planner;

static inline bool
hp_can_refine (const hp_planner *p, size_t k)
{
  return p->site->resolution[k] < HP_COARSEST_ROUNDING;
}

hp_need hp_find_need (const hp_mesh *mesh, const hp_cell *cell,
                      const hp_goal goals[], size_t k);

/* Leaves alone the axes that are shorter than PART of the longest.  */
void hp_halve_longest (const hp_planner *p, hp_set axes, double part);

/* A fault that lies on a face is never sampled again.  */
void hp_cut_through_fault (const hp_planner *p, const hp_figures *figures);

void hp_halve_across_front (const hp_planner *p, hp_set axes);

/* A grid must fit in memory.  Half a span needs about two thirds the order. */
void hp_keep_grids_small (const hp_mesh *mesh, hp_plan *plan,
                          size_t most_halved, size_t points_left);

void hp_keep_spans (const hp_mesh *mesh, const hp_cell *cell, hp_plan *plan);

#endif
