#include "neighbours.h"

#include "gsl_adq/methods/hp/mesh/evaluator.h"

enum
{
  /* A finer cell should be the smoother.  In levels, this much rougher is
     evidence; and what it implies is at most this much above the roughness. */
  ROUGHER = 4 * HP_LEVELS_PER_OCTAVE,
  MOST_HIDDEN = 13 * HP_LEVELS_PER_OCTAVE,
  /* Roughness this far below the relief may be only rounding.  */
  ROUNDING_DEPTH = 36 * HP_LEVELS_PER_OCTAVE
};

/* Nodes this many times further apart are coarser; more if the cell has
   sampled its faces, and so has seen most of what crosses them.  */
static const double COARSER = 1.4, COARSER_WITH_FACES = 3;

/* Roughness within this many roundings of a cell's mean is none.  */
static const double SMOOTH_ROUNDINGS = 1e5;

/* Cells are chained by the plane of their low face.  */
typedef struct
{
  uint32_t cell, next;
} link;

static size_t
plane_hash (const hp_cell *cell, double x, size_t slots)
{
  uint64_t bits;
  x += 0.0; /* -0 is 0 */
  memcpy (&bits, &x, sizeof bits);
  return (size_t)(adq_scramble (bits ^ cell->patch) >> 32) & (slots - 1);
}

/* The area that two cells share across AXIS; 0 if they do not touch.  */
static double
shared_area (const hp_mesh *mesh, const hp_cell *a, const hp_cell *b,
             size_t axis)
{
  double area = 1;
  for (size_t k = 0; k < mesh->dim; k++)
    if (k != axis)
      {
        const adq_span overlap
            = adq_even_span (adq_max (a->span[k].lo, b->span[k].lo),
                             adq_min (a->span[k].hi, b->span[k].hi), 0);
        if (overlap.lo >= overlap.hi)
          return 0;
        area *= adq_span_width (&overlap);
      }
  return area;
}

/* The height of what SEEN shows beside its face at SIDE and the other cell
   does not, as a level; or 0.  */
static int
hidden_level (const hp_axis_estimate *seen, const hp_axis_estimate *other,
              adq_side side)
{
  const int rough = seen->rough[side], relief = seen->relief[side];
  if (rough <= other->rough[!side] + ROUGHER
      || rough + ROUNDING_DEPTH < relief)
    return 0;
  return relief < rough + MOST_HIDDEN ? relief : rough + MOST_HIDDEN;
}

/* FINE touches COARSE with its face at SIDE of AXIS.  */
static bool
compare (const hp_mesh *mesh, const hp_cell *fine, hp_cell *coarse,
         size_t axis, adq_side side, double area)
{
  hp_set axes = 0;
  double volume = 1;
  for (size_t k = 0; k < mesh->dim; k++)
    {
      const adq_span *own = &fine->span[k], *other = &coarse->span[k];
      volume *= adq_span_width (own);
      if (k != axis && other->spread != ADQ_FITTED && own->spread != ADQ_FITTED
          && (other->hi - other->lo) * own->order
                 > (coarse->refine.beside_front ? COARSER_WITH_FACES : COARSER)
                       * (own->hi - own->lo) * other->order
          && other->hi - other->lo > own->hi - own->lo)
        axes |= hp_only (k);
    }
  bool raised = false;
  for (size_t j = 0; axes != 0 && j < mesh->nf; j++)
    {
      const hp_estimate *seen = hp_estimate_of (mesh, fine, j);
      hp_estimate *estimate = hp_estimate_of (mesh, coarse, j);
      const int hidden
          = hidden_level (&seen->axis[axis], &estimate->axis[axis], side);
      if (estimate->role != HP_ACTIVE || estimate->diagnosis > HP_TOO_COARSE
          || hidden == 0)
        continue;
      adq_element element;
      adq_domain_element (mesh->job->domain, mesh->first + fine->element,
                          &element);
      const double scale = fabs (element.scale),
                   height = hp_value_of ((hp_level)hidden);
      if (height * scale * volume <= SMOOTH_ROUNDINGS * seen->noise)
        continue;
      const double depth = adq_min (adq_span_width (&fine->span[axis]),
                                    adq_span_width (&coarse->span[axis]))
                           / fine->span[axis].order;
      const double error = height * scale * area * depth;
      if (error <= estimate->error)
        continue;
      estimate->error = error;
      estimate->verify.coarse = (uint16_t)axes;
      estimate->diagnosis = HP_TOO_COARSE;
      estimate->scattered = false;
      raised = true;
    }
  return raised;
}

static bool
compare_across (const hp_mesh *mesh, size_t element, size_t axis,
                uint32_t heads[], size_t slots, link links[])
{
  uint32_t count = 0;
  bool raised = false;
  memset (heads, 0xFF, slots * sizeof *heads);
  for (uint32_t i = hp_element_at (mesh, element)->head; i != HP_NONE;
       i = hp_cell_at (mesh, i)->next)
    {
      const hp_cell *cell = hp_cell_at (mesh, i);
      uint32_t *head = &heads[plane_hash (cell, cell->span[axis].lo, slots)];
      links[count] = (link){ i, *head };
      *head = count++;
    }
  for (hp_cell *below = hp_first_cell (mesh, element); below != NULL;
       below = hp_next_cell (mesh, below))
    for (uint32_t i = heads[plane_hash (below, below->span[axis].hi, slots)];
         i != HP_NONE; i = links[i].next)
      {
        hp_cell *above = hp_cell_at (mesh, links[i].cell);
        if ((above->verify.compared && below->verify.compared)
            || above->patch != below->patch
            || above->span[axis].lo != below->span[axis].hi)
          continue;
        const double area = shared_area (mesh, below, above, axis);
        if (area == 0)
          continue;
        raised |= compare (mesh, below, above, axis, ADQ_HIGH, area);
        raised |= compare (mesh, above, below, axis, ADQ_LOW, area);
      }
  return raised;
}

/* Whether the apex of PATCH is closer to CELL than its nodes are to each
 * other.  */
static bool
is_close (const hp_mesh *mesh, const hp_cell *cell, const adq_patch *patch)
{
  double gap[GSL_ADQ_MAX_DIM], u[GSL_ADQ_MAX_DIM], length[GSL_ADQ_MAX_DIM],
      spacing = 0;
  for (size_t k = 0; k < mesh->dim; k++)
    {
      const adq_span *span = &cell->span[k];
      u[k] = adq_clamp (patch->axis[k].apex, span->lo, span->hi);
      gap[k] = hp_has (patch->axes, k) ? fabs (u[k] - patch->axis[k].apex) : 0;
      if (!adq_span_is_plain (span))
        return false;
    }
  adq_chart chart;
  hp_chart_of (mesh, cell, &chart);
  hp_edges (&chart, cell->span, u, length, NULL);
  for (size_t k = 0; k < mesh->dim; k++)
    {
      gap[k] *= length[k];
      if (hp_has (patch->axes, k))
        spacing = adq_max (spacing, length[k]
                                        * (cell->span[k].hi - cell->span[k].lo)
                                        / cell->span[k].order);
    }
  return adq_norm (gap, mesh->dim) < spacing;
}

/* Pyramids are in patches of their own, so their faces match no neighbour's.
   Instead, the cells that are close to their apex get pyramids too.  */
static bool
share_apexes (const hp_mesh *mesh, size_t element)
{
  bool any = false;
  for (hp_cell *pyramid = hp_first_cell (mesh, element); pyramid != NULL;
       pyramid = hp_next_cell (mesh, pyramid))
    {
      const adq_patch_id apex = pyramid->refine.found_apex;
      if (apex == ADQ_NO_PATCH)
        continue;
      const adq_patch *patch
          = adq_list_at (&mesh->job->leaves.patches, apex - 1);
      pyramid->refine.found_apex = ADQ_NO_PATCH;
      for (hp_cell *cell = hp_first_cell (mesh, element); cell != NULL;
           cell = hp_next_cell (mesh, cell))
        if (cell->patch == patch->parent && cell->refine.stuck == ADQ_CONVERGED
            && is_close (mesh, cell, patch))
          {
            cell->verify.request = HP_SHARE_APEX;
            cell->verify.apex = apex;
            any = true;
          }
    }
  return any;
}

bool
hp_compare_neighbours (const hp_mesh *mesh, size_t element, adq_buffer *table)
{
  const size_t cells = hp_element_at (mesh, element)->cells;
  bool fresh = false, raised = false;
  if (mesh->dim == 1 || cells < 2)
    return false;
  if (share_apexes (mesh, element))
    return true;
  for (const hp_cell *cell = hp_first_cell (mesh, element); cell != NULL;
       cell = hp_next_cell (mesh, cell))
    fresh |= cell->refine.has_neighbours && !cell->verify.compared;
  size_t slots = 2;
  while (slots < 2 * cells)
    slots *= 2;
  if (!fresh
      || !adq_job_got (mesh->job, adq_reserve (table, slots + 2 * cells,
                                               sizeof (uint32_t))))
    return false;
  uint32_t *heads = table->data;
  for (size_t axis = 0; axis < mesh->dim; axis++)
    raised |= compare_across (mesh, element, axis, heads, slots,
                              (link *)(heads + slots));
  for (hp_cell *cell = hp_first_cell (mesh, element); cell != NULL;
       cell = hp_next_cell (mesh, cell))
    cell->verify.compared = true;
  return raised;
}
