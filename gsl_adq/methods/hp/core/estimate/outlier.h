/* The samples that stand out in a cell that is not resolved.  They become
   witnesses, and one is where a search for a point starts.  */

#ifndef HP_OUTLIER_H
#define HP_OUTLIER_H

#include "grid.h"
#include "line.h"

/* A line whose top coefficients decay by less than this may have touched
   something that the cell's children would miss.  */
static constexpr double HP_UNRESOLVED_DECAY = 0.05;

/* Function J's samples G on a line, which include the factor STRETCH from the
 * other axes.  */
typedef struct
{
  size_t function;
  const hp_line *line;
  const double *through, *g;
  double stretch;
} hp_sampled_line;

/* Unless the READING is resolved, notes the sample that stands out most.  Sets
 * the outlier of ESTIMATE too, unless that is NULL.  */
void hp_note_line (hp_evaluator *ev, const hp_sampled_line *sampled,
                   const hp_reading *reading, hp_estimate *estimate);

/* Notes those of function J's VALUES that stand out most, upward and downward,
 * in each of the cell's halves on three axes.  */
void hp_note_grid (hp_evaluator *ev, const hp_grid *grid, size_t j,
                   const double values[]);

/* For a function whose sums underflow.  Each notes its largest value, unless
 * that is zero.  */
void hp_note_trace_on_grid (hp_evaluator *ev, const hp_grid *grid, size_t j,
                            const double values[]);
void hp_note_trace (hp_evaluator *ev, const adq_points *points, size_t j,
                    const double values[]);

/* Makes the largest of the VALUES the outlier of ESTIMATE.  */
void hp_point_at_largest (const hp_grid *grid, const double values[],
                          hp_estimate *estimate);

#endif
