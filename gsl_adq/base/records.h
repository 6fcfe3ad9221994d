/* A table that numbers records, and holds equal ones once.  */

#ifndef ADQ_RECORDS_H
#define ADQ_RECORDS_H

#include "buffer.h"
#include <stdint.h>

/* A place in a table, from 1.  */
typedef uint32_t adq_record_id;

enum
{
  ADQ_NO_RECORD = 0
};

typedef struct
{
  adq_list records; /* of one size */
  adq_list slots;   /* adq_record_id, by hash */
} adq_records;

void adq_records_reset (adq_records *table, size_t bytes);
void adq_records_release (adq_records *table);

/* Adds KEY if it is new.  ADQ_NO_RECORD if there is no memory.  */
adq_record_id adq_records_find (adq_records *table, const void *key);

/* NULL for ADQ_NO_RECORD.  It is good until the table grows.  */
static inline const unsigned char *
adq_record_at (const adq_records *table, adq_record_id id)
{
  return id == ADQ_NO_RECORD ? nullptr : adq_list_at (&table->records, id - 1);
}

#endif
