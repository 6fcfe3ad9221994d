/* The first pass: what GSL's qag, qags or qagp would do, sample for sample.

   GSL's own cannot serve.  They report a failure to the global error handler,
   which no thread may swap, and a stand-in has yet to try hp by then.  */

#ifndef DROPIN_QUADPACK_H
#define DROPIN_QUADPACK_H

#include "partition.h"

/* P has just been started.  Unlike GSL, it stops with GSL_EBADFUNC at the
   first value that is not finite, after which GSL cannot succeed.  */
dropin_answer dropin_quadpack (dropin_partition *p);

#endif
