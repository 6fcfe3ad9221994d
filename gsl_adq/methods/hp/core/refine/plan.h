/* How a cell is to be refined.  */

#ifndef HP_PLAN_H
#define HP_PLAN_H

#include "cuts.h"
#include "gsl_adq/methods/hp/core/mesh/cell.h"

enum
{
  HP_BY_CORE = HP_MOST_SHORTCUTS
};

/* Either pyramids round POINT, or the product of the cuts.  */
typedef struct
{
  uint32_t cell;
  uint32_t goals;     /* where its group's are */
  uint32_t leader;    /* the function that is furthest from its target */
  double forecast;    /* the work that the core expects the cell to take */
  const char *reason; /* for the trace */
  adq_ending stuck;
  uint8_t proposer;                     /* which shortcut, or HP_BY_CORE */
  uint8_t delay[HP_MOST_SHORTCUTS];     /* for the children */
  uint32_t searched[HP_MOST_SHORTCUTS]; /* the samples that each has taken */
  bool is_noise;    /* the cell's error has been found to be noise: leave it */
  bool at_fault;    /* the cuts are for a value that is not finite */
  bool is_rough;    /* the trouble is not aligned, so no cut can follow it */
  bool is_local;    /* and it is one feature, not roughness all over */
  bool is_division; /* a shortcut has made the pieces, in its own charts */
  bool is_centred;  /* an ascent has been tried */
  bool at_end;      /* the cuts close in on a face */
  adq_set pyramid_axes;
  adq_set unsafe;
  hp_level standoff;
  float peak; /* the width of a smooth peak, as a fraction of the span */
  double point[GSL_ADQ_MAX_DIM]; /* or where the cuts matter most */
  hp_cuts cuts[];
} hp_plan;

#endif
