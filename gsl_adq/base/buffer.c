#include "buffer.h"

#include "numeric.h"
#include <stdlib.h>
#include <string.h>

bool
adq_enlarge (adq_buffer *buffer, size_t count, size_t size)
{
  size_t bytes = adq_count_times (count, size);
  if (bytes <= buffer->bytes && buffer->data != nullptr)
    return true;
  if (bytes > SIZE_MAX / 4)
    return false;
  bytes = adq_larger (bytes, adq_larger (2 * buffer->bytes, ADQ_SLOT_BYTES));
  void *data = realloc (buffer->borrowed ? nullptr : buffer->data, bytes);
  if (data == nullptr)
    return false;
  if (buffer->borrowed && buffer->data != nullptr)
    memcpy (data, buffer->data, buffer->bytes);
  *buffer = (adq_buffer){ data, bytes, false };
  return true;
}

bool
adq_reserve_zeroed (adq_buffer *buffer, size_t count, size_t size)
{
  const size_t before = buffer->bytes;
  if (!adq_reserve (buffer, count, size))
    return false;
  memset ((char *)buffer->data + before, 0, buffer->bytes - before);
  return true;
}

void
adq_release (adq_buffer *buffer)
{
  if (buffer->data != nullptr && !buffer->borrowed)
    free (buffer->data);
  *buffer = (adq_buffer){ 0 };
}

void
adq_lend (adq_arena *arena, adq_buffer *const buffers[])
{
  for (; *buffers != nullptr && arena->used < ADQ_SLOTS; buffers++)
    if ((*buffers)->data == nullptr)
      **buffers
          = (adq_buffer){ arena->slot[arena->used++], ADQ_SLOT_BYTES, true };
}

void
adq_release_all (adq_buffer *const buffers[])
{
  for (; *buffers != nullptr; buffers++)
    adq_release (*buffers);
}
