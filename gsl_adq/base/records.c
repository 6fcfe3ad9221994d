#include "records.h"

#include "numeric.h"

void
adq_records_reset (adq_records *table, size_t bytes)
{
  adq_list_reset (&table->records, bytes);
  adq_list_reset (&table->slots, sizeof (adq_record_id));
}

void
adq_records_release (adq_records *table)
{
  adq_release (&table->records.buffer);
  adq_release (&table->slots.buffer);
}

/* The slot that holds KEY, or else the empty one where it belongs.  */
static adq_record_id *
slot_of (const adq_records *table, const void *key)
{
  const size_t bytes = table->records.stride;
  uint64_t hash = 0, word;
  size_t done = 0;
  for (; done + sizeof word <= bytes; done += sizeof word)
    {
      memcpy (&word, (const char *)key + done, sizeof word);
      hash = adq_scramble (hash ^ word);
    }
  for (; done < bytes; done++)
    hash = adq_scramble (hash ^ ((const unsigned char *)key)[done]);
  for (size_t i = hash >> 32;; i++)
    {
      adq_record_id *slot
          = adq_list_at (&table->slots, i & (table->slots.count - 1));
      if (*slot == ADQ_NO_RECORD
          || memcmp (adq_record_at (table, *slot), key, bytes) == 0)
        return slot;
    }
}

/* The slots stay a power of two, and at most half full.  */
static bool
make_room (adq_records *table)
{
  const size_t count = adq_larger (2 * table->slots.count, 8);
  if (2 * table->records.count < table->slots.count)
    return true;
  if (count > UINT32_MAX
      || !adq_reserve (&table->slots.buffer, count, sizeof (adq_record_id)))
    return false;
  table->slots.count = count;
  memset (table->slots.buffer.data, 0, count * sizeof (adq_record_id));
  for (adq_record_id id = 1; id <= table->records.count; id++)
    *slot_of (table, adq_record_at (table, id)) = id;
  return true;
}

adq_record_id
adq_records_find (adq_records *table, const void *key)
{
  if (!make_room (table))
    return ADQ_NO_RECORD;
  adq_record_id *slot = slot_of (table, key);
  if (*slot != ADQ_NO_RECORD)
    return *slot;
  unsigned char *record = adq_list_grow (&table->records, 1);
  if (record == nullptr)
    return ADQ_NO_RECORD;
  memcpy (record, key, table->records.stride);
  return *slot = (adq_record_id)table->records.count;
}
