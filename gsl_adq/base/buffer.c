#include "buffer.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

/* Spares small runs a string of tiny reallocations.  */
enum
{
  SMALLEST_BLOCK = 512
};

bool
adq_reserve (adq_buffer *buffer, size_t count, size_t size)
{
  const size_t safe = (size_t)1 << (4 * sizeof (size_t) - 1);
  if ((count >= safe || size >= safe) && size != 0
      && count > SIZE_MAX / 4 / size)
    return false;
  size_t bytes = count * size;
  if (bytes <= buffer->bytes && buffer->data != NULL)
    return true;
  if (bytes < 2 * buffer->bytes)
    bytes = 2 * buffer->bytes;
  if (bytes < SMALLEST_BLOCK)
    bytes = SMALLEST_BLOCK;
  void *data = realloc (buffer->data, bytes);
  if (data == NULL)
    return false;
  *buffer = (adq_buffer){ data, bytes };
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
  if (buffer->data != NULL)
    free (buffer->data);
  *buffer = (adq_buffer){ 0 };
}

void *
adq_list_grow (adq_list *list, size_t count)
{
  if (!adq_reserve (&list->buffer, list->count + count, list->stride))
    return NULL;
  list->count += count;
  return adq_list_at (list, list->count - count);
}
