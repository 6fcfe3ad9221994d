/* What the stand-ins do.

   1. A first pass takes GSL's own samples, and gets GSL's own answer.
   2. An audit confirms that answer, or corrects it by halving further.
   3. If that settles nothing, hp integrates afresh.
   4. If hp fails too, a success of the first pass stands unless refuted.

   So a call that GSL gets right comes back as a success.  */

#ifndef DROPIN_H
#define DROPIN_H

#include "request.h"

/* The request has been checked, and floating-point exceptions are held.  */
dropin_answer dropin_integrate (dropin_request *r);

#endif
