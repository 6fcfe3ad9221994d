#include "threads.h"

#ifdef _OPENMP
#include "exceptions.h"
#include <omp.h>

/* Enough hand-outs to even out the load, few enough to cost nothing.  */
enum
{
  HANDOUTS_PER_THREAD = 64
};
#endif

void
adq_parallel_for (size_t threads, size_t count, adq_task *task, void *context)
{
#ifdef _OPENMP
  if (threads > 1 && count > 1)
    {
      /* New threads inherit the traps, and the program goes on to use them. */
      adq_restore_environment ();
#pragma omp parallel num_threads((int)threads)
      {
        adq_hold_exceptions ();
#pragma omp for nowait schedule(                                              \
        dynamic, 1 + count / (HANDOUTS_PER_THREAD * threads))
        for (size_t i = 0; i < count; i++)
          task (context, i, (size_t)omp_get_thread_num ());
        adq_restore_environment ();
      }
      adq_hold_exceptions ();
      return;
    }
#else
  (void)threads;
#endif
  for (size_t i = 0; i < count; i++)
    task (context, i, 0);
}

size_t
adq_usable_threads (size_t n)
{
#ifdef _OPENMP
  return n == 0 ? (size_t)omp_get_max_threads () : n;
#else
  (void)n;
  return 1;
#endif
}
