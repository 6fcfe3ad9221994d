/* Memory that grows on demand and is kept for the next run.  */

#ifndef ADQ_BUFFER_H
#define ADQ_BUFFER_H

#include <stdckdint.h>
#include <stddef.h>

/* All zeros is an empty buffer.  */
typedef struct
{
  void *data;
  size_t bytes;
  bool borrowed; /* DATA is part of an arena */
} adq_buffer;

/* Memory that buffers start in.  A small run uses some thirty of them, and
   would otherwise spend a third of its time in malloc.  */
enum
{
  ADQ_SLOT_BYTES = 1024,
  ADQ_SLOTS = 40
};

typedef struct
{
  size_t used;
  alignas (max_align_t) char slot[ADQ_SLOTS][ADQ_SLOT_BYTES];
} adq_arena;

/* Gives each empty buffer of a list that ends in NULL a slot, while any are
   left.  The arena must outlive them.  */
void adq_lend (adq_arena *arena, adq_buffer *const buffers[]);
void adq_release_all (adq_buffer *const buffers[]);

bool adq_enlarge (adq_buffer *buffer, size_t count, size_t size);

/* Makes room for COUNT items of SIZE bytes and keeps the contents, which may
   move.  On failure the buffer is unchanged.  */
[[nodiscard]] static inline bool
adq_reserve (adq_buffer *buffer, size_t count, size_t size)
{
  size_t bytes;
  return (!ckd_mul (&bytes, count, size) && bytes < buffer->bytes)
         || adq_enlarge (buffer, count, size);
}

/* The same, with any new room set to zero.  */
[[nodiscard]] bool adq_reserve_zeroed (adq_buffer *buffer, size_t count,
                                       size_t size);

void adq_release (adq_buffer *buffer);

/* A list of records whose size is known only at run time.  */
typedef struct
{
  adq_buffer buffer;
  size_t count, stride;
} adq_list;

static inline void
adq_list_reset (adq_list *list, size_t stride)
{
  list->count = 0;
  list->stride = stride;
}

static inline void *
adq_list_at (const adq_list *list, size_t i)
{
  return (char *)list->buffer.data + i * list->stride;
}

/* Appends COUNT unset records and returns the first, or NULL if there is no
   memory.  Earlier records may move.  */
[[nodiscard]] static inline void *
adq_list_grow (adq_list *list, size_t count)
{
  if (!adq_reserve (&list->buffer, list->count + count, list->stride))
    return nullptr;
  list->count += count;
  return adq_list_at (list, list->count - count);
}

#endif
