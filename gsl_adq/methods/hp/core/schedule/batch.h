/* Seeds and checks cells a batch at a time.  */

#ifndef HP_BATCH_H
#define HP_BATCH_H

#include "siblings.h"

/* The points of an element's first cell, and of its second grid.  */
size_t hp_first_cost (const adq_job *job);

/* Makes and estimates the first cells of the block's elements.  */
void hp_seed_block (hp *h);

/* Samples the second grids that are due.  */
void hp_run_checks (hp *h);

#endif
