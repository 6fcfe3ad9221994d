/* Memory for fixtures, which have nothing to do without it.  */

#ifndef ZEROED_H
#define ZEROED_H

#include <stdio.h>
#include <stdlib.h>

static inline void *
zeroed (size_t count, size_t size)
{
  void *memory = calloc (count > 0 ? count : 1, size);
  if (memory == nullptr)
    {
      fputs ("a fixture is out of memory\n", stderr);
      abort ();
    }
  return memory;
}

#endif
