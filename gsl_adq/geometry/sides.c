#include "sides.h"

#include "gsl_adq/base/numeric.h"

void
adq_sides_reset (adq_sides *sides, size_t level_sets)
{
  adq_list_reset (&sides->records, level_sets);
  adq_list_reset (&sides->slots, sizeof (adq_sides_id));
}

void
adq_sides_release (adq_sides *sides)
{
  adq_release (&sides->records.buffer);
  adq_release (&sides->slots.buffer);
}

/* The slot that holds BELOW, or else the empty one where it belongs.  */
static adq_sides_id *
slot_of (const adq_sides *sides, const unsigned char below[])
{
  const size_t bytes = sides->records.stride;
  uint64_t hash = 0, word;
  size_t done = 0;
  for (; done + sizeof word <= bytes; done += sizeof word)
    {
      memcpy (&word, below + done, sizeof word);
      hash = adq_scramble (hash ^ word);
    }
  for (; done < bytes; done++)
    hash = adq_scramble (hash ^ below[done]);
  for (size_t i = hash >> 32;; i++)
    {
      adq_sides_id *slot
          = adq_list_at (&sides->slots, i & (sides->slots.count - 1));
      if (*slot == ADQ_NO_SIDES
          || memcmp (adq_sides_at (sides, *slot), below, bytes) == 0)
        return slot;
    }
}

/* The slots stay a power of two, and at most half full.  */
static bool
make_room (adq_sides *sides)
{
  const size_t count = adq_larger (2 * sides->slots.count, 8);
  if (2 * sides->records.count < sides->slots.count)
    return true;
  if (count > UINT32_MAX
      || !adq_reserve (&sides->slots.buffer, count, sizeof (adq_sides_id)))
    return false;
  sides->slots.count = count;
  memset (sides->slots.buffer.data, 0, count * sizeof (adq_sides_id));
  for (adq_sides_id id = 1; id <= sides->records.count; id++)
    *slot_of (sides, adq_sides_at (sides, id)) = id;
  return true;
}

adq_sides_id
adq_sides_find (adq_sides *sides, const unsigned char below[])
{
  if (!make_room (sides))
    return ADQ_NO_SIDES;
  adq_sides_id *slot = slot_of (sides, below);
  if (*slot != ADQ_NO_SIDES)
    return *slot;
  unsigned char *record = adq_list_grow (&sides->records, 1);
  if (record == nullptr)
    return ADQ_NO_SIDES;
  memcpy (record, below, sides->records.stride);
  return *slot = (adq_sides_id)sides->records.count;
}
