/* The first pass of cquad is GSL's own, which never calls the error handler
   once its arguments are good.  */

#ifndef DROPIN_CQUAD_H
#define DROPIN_CQUAD_H

#include "request.h"

/* Sets *NEEDS_AUDIT if the answer needs an audit.  Where values that are not
   finite may count as zero, as they do in GSL, it makes the integrand drop
   them; elsewhere it fails with GSL_EBADFUNC.  Past MOST_CALLS it fails with
   GSL_EMAXITER.  */
dropin_answer dropin_cquad (dropin_request *r, size_t most_calls,
                            bool *needs_audit);

#endif
