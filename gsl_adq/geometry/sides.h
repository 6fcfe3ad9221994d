/* A cell has a byte for each level set: 1 if it is below that, 0 if it is not,
   or ADQ_OPEN_SIDE if each of its points must be asked.  */

#ifndef ADQ_SIDES_H
#define ADQ_SIDES_H

#include "domain.h"
#include <stdint.h>

enum
{
  ADQ_OPEN_SIDE = 2,
  ADQ_MOST_OPEN_SIDES = 64, /* of one cell */
  /* With more level sets than this, each is first tried at a few points, and a
     solid is not cut by those inside it.  */
  ADQ_FEW_SETS = 8
};

static inline bool
adq_may_leave_open (const gsl_adq_domain *D)
{
  return D->level_sets.count > ADQ_FEW_SETS
         && (D->solid_part == GSL_ADQ_BELOW || D->solid_part == GSL_ADQ_ABOVE);
}

bool adq_has_open_side (const gsl_adq_domain *D, const unsigned char sides[]);

/* Points of one cell, x[k * n + i], whose SIDES are open.  */
typedef struct
{
  const gsl_adq_domain *domain;
  size_t element;
  const unsigned char *sides;
  size_t n;
  const double *x;
} adq_open_points;

/* Gives each point a bit for each open level set in turn, if it is below it.
    VALUES is room for one at each point.  */
void adq_find_open_sides (const adq_open_points *p, double values[],
                          uint64_t patterns[], adq_halt *halt);

/* Sets BELOW to the sides of a point with that PATTERN.  */
void adq_close_sides (const adq_open_points *p, uint64_t pattern,
                      unsigned char below[]);

#endif
