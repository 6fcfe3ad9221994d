/* Decides how a cell is to be refined.  */

#ifndef HP_PLAN_H
#define HP_PLAN_H

#include "locate.h"

enum
{
  HP_MOST_PIECES = 8,
  /* Below this order a line has too few coefficients to judge.  */
  HP_LOWEST_ORDER = 3
};

typedef struct
{
  size_t count;
  adq_span piece[HP_MOST_PIECES];
} hp_cuts;

/* Either pyramids round POINT, or the product of the cuts.  */
typedef struct
{
  uint32_t cell;
  uint32_t goals; /* where its group's are */
  size_t allowance;
  adq_ending stuck;
  bool no_memory;
  bool is_noise; /* the cell's error has been found to be noise: leave it */
  bool trimmed;
  bool steep;     /* the pyramids are round a narrow peak */
  bool has_front; /* that the cuts do not follow */
  uint8_t patience;
  hp_set pyramid_axes;
  hp_set unsafe;
  hp_level standoff;
  float peak; /* the width of a smooth peak, as a fraction of the span */
  double point[GSL_ADQ_MAX_DIM]; /* or where the cuts matter most */
  hp_cuts cuts[];
} hp_plan;

/* The most points that planning samples.  */
size_t hp_plan_cost (size_t dim);

/* CELL is the site's; its figures change only if they turn out to be noise. */
void hp_make_plan (hp_site *site, hp_cell *cell, const hp_goal goals[],
                   hp_plan *plan);

/* Replaces PLAN by one that needs no more cells and fits under the cap;
   false if there is none.  */
bool hp_plan_within_cell (const hp_mesh *mesh, const hp_goal goals[],
                          hp_plan *plan);

/* ---- Shared by the files that do it ---- */

/* One function's trouble on one axis.  */
typedef struct
{
  hp_track track;
  const adq_span *span;
  const hp_axis_figures *figures;
  double target; /* for the mean error on the line */
  size_t order;  /* for pieces about which nothing is known */
  hp_plan *plan;
  hp_cuts *cuts;
} hp_study;

/* Sets the cuts for an axis that a modest rise in order will not mend.  */
void hp_study_axis (const hp_study *study);

/* Sets them for a feature at an end, and for a fitted span that is too long.
 */
void hp_study_end (const hp_study *study, adq_side side);
void hp_deepen (const hp_study *study);

/* What a line of its order on SPAN shows.  */
typedef struct
{
  size_t order; /* that meets the target */
  bool reliable;
  hp_axis_figures figures;
} hp_outlook;

hp_outlook hp_look_ahead (const hp_study *study, adq_span span, size_t order);

/* The fractions of a span between which to search, from the focus of a line
   of that order.  */
void hp_focus_window (uint8_t focus, size_t order, double window[2]);

/* Cuts the last piece at X, if that is inside it.  */
void hp_cut_at (hp_cuts *cuts, double x, size_t order);

/* Cuts a whole span in two, or takes a stretch off an infinite one.  */
void hp_halve (hp_cuts *cuts, size_t order);

#endif
