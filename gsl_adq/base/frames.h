/* Tells a call that is still under way from one that a longjmp has left.  */

#ifndef ADQ_FRAMES_H
#define ADQ_FRAMES_H

#include <stdint.h>

/* ADQ_FRAME is the place of the function's frame, which holds LOCAL.  */
#ifdef __GNUC__
#define ADQ_ON_EXIT(function) __attribute__ ((cleanup (function)))
#define ADQ_FRAME(local) ((uintptr_t)__builtin_dwarf_cfa ())
#else
#define ADQ_ON_EXIT(function)
#define ADQ_FRAME(local) ((uintptr_t)(void *)&(local))
#endif

/* How much deeper in the stack INNER is than OUTER; huge if it is not.  */
static inline uintptr_t
adq_depth_below (uintptr_t outer, uintptr_t inner)
{
#ifdef __hppa__
  return inner - outer;
#else
  return outer - inner;
#endif
}

/* All zeros is no call.  */
typedef struct adq_activation
{
  uintptr_t thread, frame, return_address;
  struct adq_activation *const *mark; /* in that frame; it points back here */
} adq_activation;

/* Runs WORK, and meanwhile records that in *CALL.  */
void adq_activate (adq_activation *call, void (*work) (void *), void *params);

/* Whether CALL led to the present one.  A call on another thread is taken to
   be under way.  */
bool adq_is_under_way (const adq_activation *call);

#endif
