/* The only seam to OpenMP.  */

#ifndef ADQ_THREADS_H
#define ADQ_THREADS_H

#include <stddef.h>

typedef void adq_task (void *context, size_t index, size_t thread);

/* Runs TASK for each index below COUNT, in any order.  Tasks that run at the
   same time get different thread numbers, all below THREADS.  */
void adq_parallel_for (size_t threads, size_t count, adq_task *task,
                       void *context);

/* How many threads a request for N gives; 0 asks for all cores.  */
size_t adq_usable_threads (size_t n);

#endif
