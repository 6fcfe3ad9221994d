#include "columns.h"

#include "gsl_adq/base/numeric.h"

typedef struct
{
  size_t count;
  adq_half_space facet[ADQ_MOST_FACETS];
} facets;

/* One axis of a box.  Its two facets have 1 and -1 on that axis.  */
typedef struct
{
  size_t axis;
  adq_half_space bound[2];
} column;

typedef struct
{
  const adq_polytope *polytope;
  const adq_extent *extent;
  double middle[ADQ_POLYTOPE_DIM];
  column
      level[ADQ_POLYTOPE_DIM]; /* each depends on the axes of those after it */
  adq_list *patches, *pieces;
  size_t most;
  adq_cutting outcome;
} covering;

/* As a fraction of the box round the cell.  A height is affine, so this is
   within a small factor.  */
static double
rough_volume (const covering *c)
{
  double x[ADQ_POLYTOPE_DIM] = { 0 }, volume = 1;
  for (size_t l = c->extent->dim; l-- > 0;)
    {
      const column *own = &c->level[l];
      const double lo = adq_beyond (&own->bound[ADQ_LOW], c->extent->dim, x),
                   hi = -adq_beyond (&own->bound[ADQ_HIGH], c->extent->dim, x);
      x[own->axis] = lo / 2 + hi / 2;
      volume *= adq_max (0, hi - lo) / c->extent->width[own->axis];
    }
  return volume;
}

/* Gives PIECE its span on the column's axis, and a patch unless that is a
   plain interval.  */
static bool
add_column (const covering *c, const column *own, adq_box *piece)
{
  const adq_half_space *low = &own->bound[ADQ_LOW],
                       *high = &own->bound[ADQ_HIGH];
  const size_t axis = own->axis;
  adq_set axes = 0;
  for (size_t k = 0; k < c->extent->dim; k++)
    axes |= k != axis && (low->normal[k] != 0 || high->normal[k] != 0)
                ? adq_only (k)
                : 0;
  const bool is_plain = axes == 0 && low->margin == 0 && high->margin == 0;
  piece->lo[axis] = is_plain ? -low->offset : 0;
  piece->hi[axis] = is_plain ? high->offset : 1;
  if (is_plain)
    return true;
  adq_patch *patch = c->patches->count < UINT32_MAX
                         ? adq_list_grow (c->patches, 1)
                         : nullptr;
  if (patch == nullptr)
    return false;
  *patch = (adq_patch){ piece->patch, ADQ_BETWEEN_PLANES, (unsigned)axis, axes,
                        .margin = { low->margin, high->margin } };
  for (size_t k = 0; k < c->extent->dim; k++)
    patch->axis[k]
        = (adq_patch_axis){ .lo = k == axis ? -low->offset : low->normal[k],
                            .hi
                            = k == axis ? high->offset : -high->normal[k] };
  piece->patch = (adq_patch_id)c->patches->count;
  return true;
}

static void
add_piece (covering *c)
{
  if (!(rough_volume (c) > c->extent->thinnest))
    return;
  if (c->pieces->count >= c->most)
    {
      c->outcome = ADQ_CUT_IN_PART;
      return;
    }
  adq_box *piece = adq_list_grow (c->pieces, 1);
  bool fine = piece != nullptr;
  if (fine)
    *piece = (adq_box){ .axes = adq_only (c->extent->dim) - 1 };
  for (size_t l = 0; fine && l < c->extent->dim; l++)
    fine = add_column (c, &c->level[l], piece);
  c->outcome = fine ? ADQ_CUT : ADQ_CUT_FAILED;
}

/* The axis that the slanted facets cross most steeply.  */
static size_t
best_axis (const covering *c, const facets *all, adq_set axes)
{
  double score[ADQ_POLYTOPE_DIM] = { 0 };
  size_t best = ADQ_POLYTOPE_DIM;
  for (size_t i = 0; i < all->count; i++)
    {
      const double steepness = adq_steepness (c->extent, &all->facet[i]);
      for (size_t k = 0; k < c->extent->dim; k++)
        {
          const double cosine = fabs (all->facet[i].normal[k])
                                * c->extent->width[k] / steepness;
          score[k] += cosine < 1 - GSL_DBL_EPSILON ? cosine * cosine : 0;
        }
    }
  for (size_t k = 0; k < c->extent->dim; k++)
    if (adq_has (axes, k)
        && (best == ADQ_POLYTOPE_DIM || score[k] > score[best]))
      best = k;
  return best;
}

/* OTHER, less SIGN times BOUND.  */
static adq_half_space
difference_of (const adq_half_space *other, double sign,
               const adq_half_space *bound)
{
  adq_half_space h = { .offset = other->offset - sign * bound->offset };
  for (size_t k = 0; k < ADQ_POLYTOPE_DIM; k++)
    h.normal[k] = other->normal[k] - sign * bound->normal[k];
  return h;
}

/* Of bounds that are all but parallel, only the tightest is kept.  Such
   nearness is not transitive, so comparisons by pairs could leave a part of
   the base with no bound in force.  */
static void
add_bound (const covering *c, size_t axis, adq_half_space h, facets *bounds)
{
  for (adq_half_space *kept = bounds->facet;
       kept < bounds->facet + bounds->count; kept++)
    {
      const adq_half_space excess = difference_of (&h, 1, kept);
      if (adq_steepness (c->extent, &excess)
          > c->extent->thinnest * c->extent->width[axis])
        continue;
      h.margin = kept->margin = adq_max (h.margin, kept->margin);
      if (adq_beyond (&excess, c->extent->dim, c->middle) > 0)
        *kept = h;
      return;
    }
  bounds->facet[bounds->count++] = h;
}

/* Sorts the facets into BOUNDS on that axis, and those ALONG it.  */
static void
sort_facets (const covering *c, const facets *all, size_t axis,
             facets bounds[2], facets *along)
{
  bounds[ADQ_LOW].count = bounds[ADQ_HIGH].count = along->count = 0;
  for (size_t i = 0; i < all->count; i++)
    {
      adq_half_space h = all->facet[i];
      const double slope = h.normal[axis],
                   rise = fabs (slope) * c->extent->width[axis];
      if (rise <= c->extent->thinnest)
        {
          h.offset -= slope * c->middle[axis];
          h.margin += h.margin > 0 ? rise : 0;
          h.normal[axis] = 0;
          along->facet[along->count++] = h;
        }
      else
        {
          for (size_t k = 0; k < c->extent->dim; k++)
            h.normal[k] /= fabs (slope);
          h.offset /= fabs (slope);
          h.margin /= fabs (slope);
          add_bound (c, axis, h, &bounds[slope > 0]);
        }
    }
}

/* Adds to BASE the condition that a point on BOUND lies within OTHER.  False
   if none does; and if the two are one plane, unless BOUND WINS_TIES.  */
static bool
keep_within (const covering *c, size_t axis, adq_half_space *bound,
             const adq_half_space *other, bool wins_ties, facets *base)
{
  const adq_extent *extent = c->extent;
  const double sign = other->normal[axis] * bound->normal[axis],
               flat = sign > 0 ? 0 : extent->thinnest * extent->width[axis];
  adq_half_space h = difference_of (other, sign, bound);
  const double steepness = adq_steepness (extent, &h);
  /* The other's margin goes to whichever axis it moves samples less on.  */
  if (sign > 0 && steepness < extent->width[axis])
    bound->margin = adq_max (bound->margin, other->margin);
  else if (sign > 0)
    h.margin = other->margin;
  if (steepness <= flat)
    {
      const double beyond = adq_beyond (&h, extent->dim, c->middle);
      return wins_ties ? beyond <= flat : beyond < -flat;
    }
  h = adq_normalised (extent, h);
  base->facet[base->count++] = h;
  for (size_t v = 0; v < c->polytope->vertices; v++)
    if (adq_beyond (&h, extent->dim, c->polytope->vertex[v].x) < 0)
      return true;
  return false;
}

/* Completes the BASE over which bound I of that side is in force.  */
static bool
take_bound (const covering *c, const facets *bounds, size_t i, column *own,
            adq_side side, facets *base)
{
  own->bound[side] = bounds->facet[i];
  for (size_t other = 0; other < bounds->count; other++)
    if (other != i
        && !keep_within (c, own->axis, &own->bound[side],
                         &bounds->facet[other], i < other, base))
      return false;
  return true;
}

/* NOLINTBEGIN(misc-no-recursion): once for each axis.  */
static void
cover (covering *c, const facets *all, adq_set axes, size_t level)
{
  if (axes == 0)
    {
      add_piece (c);
      return;
    }
  column *own = &c->level[level];
  facets bounds[2], base;
  own->axis = best_axis (c, all, axes);
  sort_facets (c, all, own->axis, bounds, &base);
  const size_t along = base.count;
  for (size_t i = 0; i < bounds[ADQ_LOW].count; i++)
    {
      base.count = along;
      if (!take_bound (c, &bounds[ADQ_LOW], i, own, ADQ_LOW, &base))
        continue;
      const size_t with_lower = base.count;
      for (size_t j = 0; j < bounds[ADQ_HIGH].count && c->outcome == ADQ_CUT;
           j++)
        {
          base.count = with_lower;
          if (take_bound (c, &bounds[ADQ_HIGH], j, own, ADQ_HIGH, &base)
              && keep_within (c, own->axis, &own->bound[ADQ_LOW],
                              &own->bound[ADQ_HIGH], false, &base))
            cover (c, &base, axes & ~adq_only (own->axis), level + 1);
        }
    }
}
/* NOLINTEND(misc-no-recursion) */

adq_cutting
adq_cover_polytope (const adq_polytope *polytope, const adq_extent *extent,
                    adq_list *patches, adq_list *pieces, size_t most)
{
  covering c = { .polytope = polytope,
                 .extent = extent,
                 .patches = patches,
                 .pieces = pieces,
                 .most = most,
                 .outcome = ADQ_CUT };
  facets all = { .count = 0 };
  for (size_t k = 0; k < extent->dim; k++)
    c.middle[k] = extent->lo[k] + extent->width[k] / 2;
  for (size_t i = 0; i < ADQ_MOST_FACETS; i++)
    if (adq_has (polytope->facets, i))
      all.facet[all.count++] = polytope->facet[i];
  cover (&c, &all, adq_only (extent->dim) - 1, 0);
  return c.outcome;
}
