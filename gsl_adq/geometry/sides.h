/* On which side of each level set a cell lies.  Many cells share one record.
 */

#ifndef ADQ_SIDES_H
#define ADQ_SIDES_H

#include "gsl_adq/base/buffer.h"
#include <stdint.h>

/* A place in a table, from 1.  */
typedef uint32_t adq_sides_id;

enum
{
  ADQ_NO_SIDES = 0
};

typedef struct
{
  adq_list records; /* a byte for each level set: whether it is below */
  adq_list slots;   /* adq_sides_id, by hash */
} adq_sides;

void adq_sides_reset (adq_sides *sides, size_t level_sets);
void adq_sides_release (adq_sides *sides);

/* Adds BELOW if it is new.  ADQ_NO_SIDES if there is no memory.  */
adq_sides_id adq_sides_find (adq_sides *sides, const unsigned char below[]);

/* NULL for ADQ_NO_SIDES.  It is good until the table grows.  */
static inline const unsigned char *
adq_sides_at (const adq_sides *sides, adq_sides_id id)
{
  return id == ADQ_NO_SIDES ? nullptr : adq_list_at (&sides->records, id - 1);
}

#endif
