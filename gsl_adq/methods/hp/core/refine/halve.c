#include "halve.h"

/* By dimension.  Across a front, errors cancel better in few large grids than
   in many small ones.  */
static constexpr size_t FRONT_ORDER[HP_TOP_FACE_DIM + 1] = { 0, 0, 10, 8, 6 };

/* An axis with less than this fraction of the worst one's error is not
   halved.  */
static constexpr double MINOR_AXIS = 0.3;

/* Short axes may be in different units, so up to this length none is spared
   for being shorter than another.  */
static constexpr double COMPARABLE_LENGTH = 4;

/* A cut across a front is off the middle by up to the gap between nodes.  */
static constexpr double JITTER = 0.07;

/* Cells along a straight front would all be alike if they were cut in the
   middle, and so would their errors.  A hash of the cell moves each cut.  */
static double
near_middle (const hp_planner *p, size_t axis)
{
  uint64_t hash = axis + 1;
  for (size_t k = 0; k < p->mesh->dim; k++)
    {
      const double corner
          = p->cell->span[k].lo + M_SQRT2 * p->cell->span[k].hi;
      uint64_t bits;
      memcpy (&bits, &corner, sizeof bits);
      hash = adq_scramble (hash ^ bits);
    }
  const adq_span *span = &p->cell->span[axis];
  return span->lo
         + (span->hi - span->lo)
               * (0.5 + JITTER * (ldexp ((double)(hash >> 32), -31) - 1));
}

/* Halves up to HP_MOST_HALVED of AXES, those with the largest KEY first.  */
static void
halve_axes (const hp_planner *p, adq_set axes, const double key[],
            size_t order)
{
  for (size_t halved = 0; halved < HP_MOST_HALVED && hp_has_room_to_cut (p);
       halved++)
    {
      size_t best = p->mesh->dim;
      for (size_t k = 0; k < p->mesh->dim; k++)
        if (adq_has (axes, k) && hp_can_refine (p, k)
            && p->cell->span[k].spread != ADQ_FITTED
            && (best == p->mesh->dim || key[k] > key[best]))
          best = k;
      if (best == p->mesh->dim)
        return;
      axes &= ~adq_only (best);
      if (p->plan->is_rough && adq_span_is_plain (&p->cell->span[best]))
        hp_cut_at (&p->plan->cuts[best], near_middle (p, best), order);
      else
        hp_halve (&p->plan->cuts[best], order);
    }
}

void
hp_halve_longest (const hp_planner *p, adq_set axes, double part)
{
  double length[GSL_ADQ_MAX_DIM], centre[GSL_ADQ_MAX_DIM];
  hp_inner_point (p->ev, 0.5, centre);
  hp_edges (&p->ev->chart, p->cell->span, centre, length, nullptr);
  double longest = 0;
  for (size_t k = 0; k < p->mesh->dim; k++)
    {
      length[k] *= p->cell->span[k].hi - p->cell->span[k].lo;
      longest = adq_max (longest, length[k]);
    }
  for (size_t k = 0; k < p->mesh->dim; k++)
    if (length[k] < part * longest && longest > COMPARABLE_LENGTH)
      axes &= ~adq_only (k);
  halve_axes (p, axes, length, p->fresh_order);
}

void
hp_halve_at_features (const hp_planner *p, adq_set axes)
{
  double excess[GSL_ADQ_MAX_DIM], worst = 0;
  for (size_t k = 0; k < p->mesh->dim; k++)
    {
      excess[k] = adq_has (axes, k) ? p->need[k].excess : 0;
      worst = adq_max (worst, excess[k]);
    }
  for (size_t k = 0; k < p->mesh->dim; k++)
    if (excess[k] < MINOR_AXIS * worst)
      axes &= ~adq_only (k);
  for (size_t k = 0; k < p->mesh->dim; k++)
    p->plan->is_rough
        |= adq_has (axes, k) && adq_span_is_plain (&p->cell->span[k])
           && hp_needy_axis (p, k)->coherence < HP_FULL_COHERENCE;
  halve_axes (p, axes, excess,
              p->plan->is_rough && p->mesh->dim <= HP_TOP_FACE_DIM
                  ? adq_larger (FRONT_ORDER[p->mesh->dim], p->fresh_order)
                  : p->fresh_order);
}
