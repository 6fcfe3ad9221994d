#include "exceptions.h"

/* On x86-64, <fenv.h> also saves the x87 unit, which takes longer than a small
   integral.  Doubles use only the SSE register.  */
#if defined __x86_64__ && defined __SSE2_MATH__
#include <xmmintrin.h>

typedef unsigned environment;

static void
hold (environment *saved)
{
  *saved = _mm_getcsr ();
  if ((*saved & _MM_MASK_MASK) != _MM_MASK_MASK)
    _mm_setcsr (*saved | _MM_MASK_MASK);
}

/* Writing what is there already is cheaper than reading it.  */
static void
restore (const environment *saved)
{
  _mm_setcsr (*saved);
}

#else
#include <fenv.h>

typedef fenv_t environment;

static void
hold (environment *saved)
{
  feholdexcept (saved);
}

static void
restore (const environment *saved)
{
  fesetenv (saved);
}
#endif

static thread_local struct
{
  bool is_held;
  environment of_program;
} thread;

void
adq_hold_exceptions (void)
{
  if (thread.is_held)
    return;
  thread.is_held = true;
  hold (&thread.of_program);
}

void
adq_restore_environment (void)
{
  if (!thread.is_held)
    return;
  thread.is_held = false;
  restore (&thread.of_program);
}
