/* A second opinion on an answer, mostly from the samples that gave it.  */

#ifndef DROPIN_AUDIT_H
#define DROPIN_AUDIT_H

#include "partition.h"

typedef enum
{
  DROPIN_CONFIRMED, /* the answer meets its tolerance */
  DROPIN_CORRECTED, /* it may not, but the panels now do */
  DROPIN_UNSETTLED
} dropin_finding;

typedef struct
{
  dropin_finding finding;
  double value, error; /* of the panels; the error may be infinite */
} dropin_review;

/* FIRST may be a failure, which is never confirmed.  Halves panels while there
   is error, within bounds.  */
dropin_review dropin_audit (dropin_partition *p, const dropin_answer *first);

/* Whether the error that an audit has left is spread out, as that of noise is.
 */
bool dropin_is_hopeless (const dropin_partition *p,
                         const dropin_review *review);

#endif
