/* The last word on a piece that every function has divided.  */

#ifndef ADQ_KEEP_H
#define ADQ_KEEP_H

#include "cut.h"

/* Adds it to the cutter's pieces, if the level sets and the solid keep it.  */
void adq_finish_piece (adq_passage p, const adq_box *piece);

#endif
