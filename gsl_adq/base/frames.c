#include "frames.h"

#if defined __GNUC__ && defined HAVE_UNWIND_H
#include <unwind.h>

#define OWN_FRAME __attribute__ ((noinline))
#define RETURN_ADDRESS ((uintptr_t)__builtin_return_address (0))

typedef struct
{
  const adq_activation *call;
  bool left;
} walk;

static _Unwind_Reason_Code
visit (struct _Unwind_Context *context, void *params)
{
  walk *w = params;
  const uintptr_t frame = _Unwind_GetCFA (context),
                  below = adq_depth_below (w->call->frame, frame);
  if (below > 0 && below <= UINTPTR_MAX / 2)
    return _URC_NO_REASON;
  /* The same place may by now hold the call of another workspace.  */
  w->left = below > 0 || _Unwind_GetIP (context) != w->call->return_address
            || *w->call->mark != w->call;
  return _URC_END_OF_STACK;
}

/* False too if a frame on the way has no unwinding tables.  */
static bool
is_off_the_chain (const adq_activation *call)
{
  walk w = { call, false };
  _Unwind_Backtrace (visit, &w);
  return w.left;
}

#else
#define OWN_FRAME
#define RETURN_ADDRESS 0

static bool
is_off_the_chain (const adq_activation *call)
{
  (void)call;
  return false;
}
#endif

static uintptr_t
this_thread (void)
{
  static thread_local char mark;
  return (uintptr_t)&mark;
}

static void
deactivate (adq_activation *const *call)
{
  **call = (adq_activation){ 0 };
}

OWN_FRAME void
adq_activate (adq_activation *call, void (*work) (void *), void *params)
{
  ADQ_ON_EXIT (deactivate) adq_activation *const mark = call;
  *call = (adq_activation){ this_thread (), ADQ_FRAME (mark), RETURN_ADDRESS,
                            &mark };
  work (params);
  deactivate (&mark);
}

bool
adq_is_under_way (const adq_activation *call)
{
  if (call->thread != this_thread ())
    return call->thread != 0;
  /* A callback's frame lies below those of the method and the sampler.  */
  const uintptr_t below = adq_depth_below (call->frame, ADQ_FRAME (call));
  return below > 0 && below <= UINTPTR_MAX / 2 && !is_off_the_chain (call);
}
