/* Cuts an element by all the level sets of its domain.  */

#ifndef ADQ_CUTTER_H
#define ADQ_CUTTER_H

#include "gsl_adq/geometry/leaves.h"
#include "samples.h"

typedef enum
{
  ADQ_LEFT_WHOLE,
  ADQ_CUT,         /* into any number of pieces, or none */
  ADQ_CUT_IN_PART, /* there was room for only some */
  ADQ_CUT_FAILED   /* for lack of memory, or a halt */
} adq_cutting;

#define ADQ_SINGULAR_REASON                                                   \
  "a level set cannot be followed: the gradient of its function vanishes or " \
  "jumps along it, or too many meet at one place"

/* All zeros to begin with.  */
typedef struct
{
  /* Set by the caller: the fraction of an element by which a surface may move.
     With 0, no more values are spent on models than a few points would need.
   */
  double accuracy;

  adq_list pieces; /* adq_box, on the first axes of their charts */
  /* The next four are for an element.  */
  adq_list sides;            /* adq_record_id, of each piece */
  adq_record_id whole_sides; /* if it is left whole */
  double doubt;   /* what was left out, at most, over what is kept */
  bool is_coarse; /* that was for lack of room */
  size_t surveys; /* a running count, of those for learnt fronts */

  adq_list crossings;
  adq_samples samples;
  adq_buffer room, below, polytopes;
} adq_cutter;

/* CHART is the element's own, in the atlas of LEAVES, which gains the patches
   of at most MOST pieces.  No piece that holds one of the chart's avoided
   points is missed.  */
adq_cutting adq_cut_element (adq_cutter *cutter, const adq_chart *chart,
                             adq_leaves *leaves, size_t most);

static inline adq_record_id
adq_piece_sides (const adq_cutter *cutter, size_t piece)
{
  return *(const adq_record_id *)adq_list_at (&cutter->sides, piece);
}

/* Cuts a BOX of any of the element's charts by COUNT learnt fronts, from FIRST
   on.  Unless that gives ADQ_CUT, there are no pieces to use.  */
adq_cutting adq_cut_by_fronts (adq_cutter *cutter, const adq_chart *chart,
                               adq_list *patches, const adq_box *box,
                               size_t first, size_t count, size_t most);

void adq_cutter_release (adq_cutter *cutter);

#endif
