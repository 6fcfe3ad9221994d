/* The first cause that ends a piece of work, on whichever thread.  */

#ifndef ADQ_HALT_H
#define ADQ_HALT_H

#include "verdict.h"
#include <stdatomic.h>
#include <stddef.h>

typedef struct
{
  atomic_int code;
  const char *reason; /* to be read once the threads have joined */
} adq_halt;

static inline void
adq_halt_clear (adq_halt *halt)
{
  atomic_init (&halt->code, 0);
  halt->reason = nullptr;
}

static inline int
adq_halt_code (const adq_halt *halt)
{
  return atomic_load_explicit (&halt->code, memory_order_relaxed);
}

/* Does nothing for a success, or after an earlier cause.  */
static inline void
adq_halt_for (adq_halt *halt, adq_verdict cause)
{
  int running = 0;
  if (cause.code != 0
      && atomic_compare_exchange_strong (&halt->code, &running, cause.code))
    halt->reason = cause.reason;
}

static inline adq_verdict
adq_halt_verdict (const adq_halt *halt)
{
  return (adq_verdict){ adq_halt_code (halt), halt->reason };
}

#endif
