#include "sides.h"

#include <string.h>

bool
adq_has_open_side (const gsl_adq_domain *D, const unsigned char sides[])
{
  return sides != nullptr && adq_may_leave_open (D)
         && memchr (sides, ADQ_OPEN_SIDE, D->level_sets.count) != nullptr;
}

void
adq_find_open_sides (const adq_open_points *p, double values[],
                     uint64_t patterns[], adq_halt *halt)
{
  memset (patterns, 0, p->n * sizeof *patterns);
  for (size_t set = 0, bit = 0; set < p->domain->level_sets.count; set++)
    if (p->sides[set] == ADQ_OPEN_SIDE)
      {
        adq_level_values (adq_domain_level_set (p->domain, set), p->element,
                          p->n, p->x, values, halt);
        for (size_t i = 0; i < p->n; i++)
          patterns[i] |= (uint64_t)(values[i] < 0) << bit;
        bit++;
      }
}

void
adq_close_sides (const adq_open_points *p, uint64_t pattern,
                 unsigned char below[])
{
  memcpy (below, p->sides, p->domain->level_sets.count);
  for (unsigned char *next = below, *end = below + p->domain->level_sets.count;
       (next = memchr (next, ADQ_OPEN_SIDE, (size_t)(end - next))) != nullptr;
       pattern >>= 1)
    *next = pattern & 1;
}
