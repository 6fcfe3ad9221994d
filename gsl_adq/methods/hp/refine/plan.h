/* How a cell is to be refined.  */

#ifndef HP_PLAN_H
#define HP_PLAN_H

#include "cuts.h"
#include "gsl_adq/methods/hp/mesh/cell.h"

/* Either pyramids round POINT, or the product of the cuts.  */
typedef struct
{
  uint32_t cell;
  uint32_t goals;  /* where its group's are */
  uint32_t leader; /* the function that is furthest from its target */
  adq_ending stuck;
  bool is_noise;  /* the cell's error has been found to be noise: leave it */
  bool at_fault;  /* the cuts are for a value that is not finite */
  bool has_front; /* that the cuts do not follow */
  bool at_end; /* they close in on a face, which a front may only be hugging */
  uint8_t point_delay;
  adq_set pyramid_axes;
  adq_set unsafe;
  hp_level standoff;
  float peak; /* the width of a smooth peak, as a fraction of the span */
  double point[GSL_ADQ_MAX_DIM]; /* or where the cuts matter most */
  hp_cuts cuts[];
} hp_plan;

#endif
