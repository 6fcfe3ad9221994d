#include "scope.h"

#include <pthread.h>
#include <stdlib.h>

/* Any call that opens a scope goes on to use this much stack, so no live frame
   can lie there.  One further off may belong to a suspended coroutine.  */
enum
{
  OWN_STACK = 4096
};

typedef struct block
{
  struct block *next;
  uintptr_t frame;
  void (*release) (void *);
  max_align_t data[];
} block;

static thread_local block *blocks;

/* Only for its destructor.  */
static pthread_key_t key;
static bool has_key;

static void
free_within (uintptr_t frame, uintptr_t reach)
{
  for (block **link = &blocks; *link != nullptr;)
    {
      block *b = *link;
      if (adq_depth_below (frame, b->frame) > reach)
        {
          link = &b->next;
          continue;
        }
      *link = b->next;
      if (b->release != nullptr)
        b->release (b->data);
      free (b);
    }
}

static void
free_all (void *unused)
{
  (void)unused;
  free_within (0, UINTPTR_MAX);
}

static void
make_key (void)
{
  has_key = pthread_key_create (&key, free_all) == 0;
}

#ifdef __GNUC__
/* A thread that outlives dlclose must not call into the library.  */
__attribute__ ((destructor)) static void
unload (void)
{
  free_all (nullptr);
  if (has_key)
    pthread_key_delete (key);
}
#endif

adq_scope
adq_scope_open (uintptr_t frame)
{
  free_within (frame, OWN_STACK);
  return (adq_scope){ frame };
}

void
adq_scope_close (const adq_scope *scope)
{
  free_within (scope->frame, OWN_STACK);
}

void *
adq_scope_take (const adq_scope *scope, size_t bytes, void (*release) (void *))
{
  static pthread_once_t once = PTHREAD_ONCE_INIT;
  block *b = bytes > SIZE_MAX / 2 ? nullptr : malloc (sizeof *b + bytes);
  if (b == nullptr)
    return nullptr;
  if (pthread_once (&once, make_key) == 0 && has_key)
    pthread_setspecific (key, &blocks);
  b->next = blocks;
  b->frame = scope->frame;
  b->release = release;
  blocks = b;
  return b->data;
}
