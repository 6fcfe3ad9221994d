/* The ladder of Gauss orders that a finite-element code would write.  */

#include "enriched.h"
#include "enriched_gauss.h"
#include "enriched_sums.h"
#include "tests/support/support.h"
#include "zeroed.h"
#include <math.h>
#include <stddef.h>
#include <stdlib.h>
#include <string.h>

/* From 8 on, each is a quarter more than the last.  */
static constexpr size_t ORDERS[]
    = { 3, 4, 6, 8, 10, 13, 16, 20, 25, 31, 39, 49, 61, 76, 95, 119, 149 };

/* LINES are filled when they are first needed.  */
static void
climb (const enriched *p, size_t element, double epsabs, line_rule lines[],
       enriched_moments *m)
{
  const size_t count = element_moments (p);
  double *lower = &m->moments[element * count], higher[MOST_MOMENTS];
  double change = INFINITY;
  size_t size = 0;
  for (size_t i = 0; i < COUNT (ORDERS); i++)
    {
      if (lines[i].n == 0)
        line_rule_fill (&lines[i], ORDERS[i], 1);
      const size_t samples = enriched_gauss (p, element, &lines[i], 1, higher);
      m->samples += samples;
      if (i > 0)
        change = largest_difference (lower, higher, count);
      if (change < epsabs / 2)
        break;
      memcpy (lower, higher, count * sizeof *lower);
      size = samples;
    }
  m->rule_size += size;
  m->change = worse (m->change, change);
}

enriched_moments
enriched_ladder (const enriched *p, double epsabs)
{
  enriched_moments m = { .moments = zeroed (p->elements * element_moments (p),
                                            sizeof (double)) };
  line_rule *lines = zeroed (COUNT (ORDERS), sizeof *lines);
  for (size_t element = 0; element < p->elements; element++)
    climb (p, element, epsabs, lines, &m);
  free (lines);
  m.converged = m.change < epsabs / 2;
  return m;
}
