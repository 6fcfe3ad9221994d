/* Exact cuts of an affine element by planes.  */

#ifndef ADQ_CLIP_H
#define ADQ_CLIP_H

#include "cut.h"

/* Clips the box by the surface of P, if it has one, and by every linear
   function, and passes the pieces on.  False if rounding makes that
   impossible, and then nothing has been done.  */
bool adq_clip_box (const adq_passage *p, const adq_box *box);

#endif
