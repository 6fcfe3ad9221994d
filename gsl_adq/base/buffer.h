/* Memory that grows on demand and is kept for the next run.  */

#ifndef ADQ_BUFFER_H
#define ADQ_BUFFER_H

#include <stdbool.h>
#include <stddef.h>

/* All zeros is an empty buffer.  */
typedef struct
{
  void *data;
  size_t bytes;
} adq_buffer;

/* Makes room for COUNT items of SIZE bytes and keeps the contents, which may
   move.  On failure the buffer is unchanged.  */
bool adq_reserve (adq_buffer *buffer, size_t count, size_t size);

/* The same, with any new room set to zero.  */
bool adq_reserve_zeroed (adq_buffer *buffer, size_t count, size_t size);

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
void *adq_list_grow (adq_list *list, size_t count);

#endif
