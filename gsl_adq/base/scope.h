/* Memory for a call that has no workspace to keep it in, and that a callback
   may leave by longjmp or an exception.

   An exception frees it on the way out.  After a longjmp the thread still has
   it listed, and frees it when another scope opens on that part of the stack,
   or when the thread ends.  */

#ifndef ADQ_SCOPE_H
#define ADQ_SCOPE_H

#include "frames.h"
#include <stddef.h>

typedef struct
{
  uintptr_t frame;
} adq_scope;

/* Declares an open scope; at most one in a function.  */
#define ADQ_SCOPE(name)                                                       \
  ADQ_ON_EXIT (adq_scope_close)                                               \
  const adq_scope name = adq_scope_open (ADQ_FRAME (name))

adq_scope adq_scope_open (uintptr_t frame);

/* Frees all that the scope holds.  It may be closed more than once.  */
void adq_scope_close (const adq_scope *scope);

/* Unset memory, or NULL.  RELEASE, unless NULL, is given it before it is
   freed.  */
void *adq_scope_take (const adq_scope *scope, size_t bytes,
                      void (*release) (void *));

#endif
