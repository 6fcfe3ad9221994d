/* Takes stock of a block of elements: at its start, in each round and at its
   end.  */

#ifndef HP_REVIEW_H
#define HP_REVIEW_H

#include "state.h"

/* The doubles that a process sends its team in each round.  */
size_t hp_message_length (const adq_job *job);

/* Takes the next elements.  False if there is no memory.  */
bool hp_start_block (hp *h, adq_job *job);

/* Sums the errors of each group, and chooses cells to refine.  One that meets
   its tolerance goes to the gate.  Returns whether any has work left.  */
bool hp_review (hp *h);

void hp_finish_block (hp *h);

#endif
