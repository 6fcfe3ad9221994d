/* Cuts an element by all the level sets of its domain.  */

#ifndef ADQ_CUTTER_H
#define ADQ_CUTTER_H

#include "survey.h"

typedef enum
{
  ADQ_LEFT_WHOLE,
  ADQ_CUT,         /* into any number of pieces, or none */
  ADQ_CUT_IN_PART, /* there was room for only some */
  ADQ_CUT_FAILED   /* for lack of memory, or a halt */
} adq_cutting;

/* All zeros to begin with.  */
typedef struct
{
  adq_list pieces; /* adq_box, on the first axes of their charts */
  adq_buffer room;
  size_t surveys; /* a running count, of those for learnt fronts */
} adq_cutter;

/* CHART is the element's own, and PATCHES its list, which gains those of at
   most MOST pieces.  No piece that holds one of the chart's avoided points is
   missed.  */
adq_cutting adq_cut_element (adq_cutter *cutter, const adq_chart *chart,
                             adq_list *patches, size_t most);

/* Cuts a BOX of any of the element's charts by COUNT learnt fronts, from FIRST
   on.  Unless that gives ADQ_CUT, there are no pieces to use.  */
adq_cutting adq_cut_by_fronts (adq_cutter *cutter, const adq_chart *chart,
                               adq_list *patches, const adq_box *box,
                               size_t first, size_t count, size_t most);

void adq_cutter_release (adq_cutter *cutter);

#endif
