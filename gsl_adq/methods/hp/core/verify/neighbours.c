#include "neighbours.h"

#include "gsl_adq/methods/hp/core/mesh/evaluator.h"
#include "gsl_adq/methods/hp/core/mesh/progress.h"

#include "gsl_adq/methods/hp/core/verify/face.h"
#include "gsl_adq/methods/hp/core/verify/probe.h"

/* A finer cell should be the smoother.  This many times rougher is evidence;
   and what it implies is at most this many times the roughness.  */
static constexpr double ROUGHER = 16;
static constexpr double MOST_HIDDEN = 0x1p13;

/* Roughness below this fraction of the relief may be only rounding.  */
static constexpr double ROUNDING_DEPTH = 0x1p-36;

/* Nodes this many times further apart are coarser; more if the cell has
   sampled its faces, and so has seen most of what crosses them.  */
static constexpr double COARSER = 1.4;
static constexpr double COARSER_WITH_FACES = 3;

/* A cell this many times deeper than its neighbour may hold the tail of a
   narrow feature between their face and its first nodes.  */
static constexpr double DEEPER = 16;

/* Roughness within this many roundings of a cell's mean is none.  */
static constexpr double SMOOTH_ROUNDINGS = 1e5;

static size_t
plane_hash (const hp_face *f, size_t slots)
{
  const double x = f->plane + 0.0; /* -0 is 0 */
  uint64_t bits;
  memcpy (&bits, &x, sizeof bits);
  return (size_t)(adq_scramble (bits ^ f->patch) >> 32) & (slots - 1);
}

static bool
is_lifted (const hp_mesh *mesh, const hp_face *f)
{
  return f->patch != hp_cell_at (mesh, f->cell)->patch;
}

/* What turns the samples beside a face into an integral over their cell.  */
static double
volume_of (const hp_mesh *mesh, const hp_face *f, double scale)
{
  for (size_t k = 0; k < mesh->dim; k++)
    scale *= adq_span_width (&hp_cell_at (mesh, f->cell)->span[k]);
  return scale * f->jacobian;
}

/* The height of what function J shows beside one face and not the other.  */
static double
hidden_height (const hp_mesh *mesh, const hp_face *fine, const hp_face *coarse,
               size_t axis, size_t j, double scale)
{
  const hp_estimate *there
      = hp_estimate_of (mesh, hp_cell_at (mesh, coarse->cell), j);
  const hp_axis_estimate *seen
      = &hp_estimate_of (mesh, hp_cell_at (mesh, fine->cell), j)->axis[axis],
      *other = &there->axis[axis];
  const double rough
      = hp_value_of (seen->rough[fine->own_side]) / fine->jacobian,
      relief = hp_value_of (seen->relief[fine->own_side]) / fine->jacobian,
      other_relief
      = hp_value_of (other->relief[coarse->own_side]) / coarse->jacobian;
  /* A Jacobian is itself relief and roughness, so only sheer height counts. */
  if (is_lifted (mesh, fine) || is_lifted (mesh, coarse))
    return relief > ROUGHER
                        * adq_max (other_relief,
                                   there->magnitude
                                       / volume_of (mesh, coarse, scale))
               ? relief
               : 0;
  /* Cells that are finer than a ridge are each smooth.  */
  if (relief > ROUGHER * other_relief)
    return relief;
  return rough > ROUGHER * hp_value_of (other->rough[coarse->own_side])
                 && rough >= ROUNDING_DEPTH * relief
             ? adq_min (relief, MOST_HIDDEN * rough)
             : 0;
}

static adq_set
coarser_axes (const hp_mesh *mesh, const hp_face *fine, const hp_face *coarse,
              size_t axis)
{
  const double factor = hp_cell_at (mesh, coarse->cell)->refine.is_rough
                            ? COARSER_WITH_FACES
                            : COARSER;
  adq_set axes = 0;
  for (size_t k = 0; k < mesh->dim; k++)
    {
      const adq_span *own = &fine->span[k], *other = &coarse->span[k];
      if (k != axis && other->spread != ADQ_FITTED && own->spread != ADQ_FITTED
          && (other->hi - other->lo) * own->order
                 > factor * (own->hi - own->lo) * other->order
          && (other->hi - other->lo > own->hi - own->lo
              || is_lifted (mesh, fine)))
        axes |= adq_only (k);
    }
  return axes;
}

/* Asks for a thin layer on the face of a cell that is far deeper than its
   neighbour, if that has needed its thinness.  */
static bool
request_layer (const hp_mesh *mesh, const hp_face *thin, const hp_face *deep,
               size_t axis)
{
  const hp_cell *neighbour = hp_cell_at (mesh, thin->cell);
  hp_cell *cell = hp_cell_at (mesh, deep->cell);
  if (!(deep->depth > DEEPER * thin->depth) || is_lifted (mesh, thin)
      || is_lifted (mesh, deep) || !adq_span_is_finite (&deep->span[axis])
      || deep->span[axis].spread == ADQ_FITTED
      || !adq_span_is_plain (&thin->span[axis])
      || cell->refine.stuck != ADQ_CONVERGED)
    return false;
  for (size_t j = 0; j < mesh->nf; j++)
    {
      const hp_estimate *seen = hp_estimate_of (mesh, neighbour, j);
      if (seen->role != HP_ACTIVE
          || !(hp_curve_error (&seen->axis[axis].curve, thin->span[axis].order,
                               2)
               > hp_value_of (seen->given.wanted)))
        continue;
      cell->verify.request = HP_ADD_LAYER;
      cell->verify.end = (uint8_t)adq_end (axis, deep->side);
      cell->verify.amount = (float)(DEEPER / 2 * thin->depth / deep->depth);
      return true;
    }
  return false;
}

static bool
compare (const hp_mesh *mesh, const hp_face *fine, const hp_face *coarse,
         size_t axis, double area)
{
  const hp_cell *cell = hp_cell_at (mesh, fine->cell);
  const adq_set axes = coarser_axes (mesh, fine, coarse, axis);
  /* Boxes round the faces of pieces overlap by chance, and the map of an
     infinite span is itself relief.  */
  if (axes == 0 || coarse->is_piece || hp_infinite_axes (mesh, cell) != 0)
    return false;
  adq_element element;
  adq_domain_element (mesh->job->domain, mesh->first + cell->element,
                      &element);
  const double scale = fabs (element.scale);
  bool raised = false;
  for (size_t j = 0; j < mesh->nf; j++)
    {
      hp_estimate *estimate
          = hp_estimate_of (mesh, hp_cell_at (mesh, coarse->cell), j);
      /* What the coarse cell has missed may run right through it.  */
      const double height = hidden_height (mesh, fine, coarse, axis, j, scale),
                   error = height * scale * area * coarse->depth;
      if (estimate->role != HP_ACTIVE || estimate->diagnosis > HP_TOO_COARSE
          || !(error > estimate->error && isfinite (error))
          || height * volume_of (mesh, fine, scale)
                 <= SMOOTH_ROUNDINGS * hp_estimate_of (mesh, cell, j)->noise)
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
probe_pair (hp_mesh *mesh, const hp_face *fine, const hp_face *coarse,
            size_t axis, hp_scratch *scratch)
{
  bool is_coarser = is_lifted (mesh, fine) && !fine->is_piece;
  for (size_t k = 0; k < mesh->dim; k++)
    is_coarser |= k != axis
                  && adq_span_width (&coarse->span[k]) * fine->span[k].order
                         > HP_PROBED_WIDTH * adq_span_width (&fine->span[k])
                               * coarse->span[k].order;
  return is_coarser
         && hp_probe_across (mesh, hp_cell_at (mesh, fine->cell), axis,
                             fine->own_side, hp_cell_at (mesh, coarse->cell),
                             scratch);
}

/* Whether the cell may have seen what the first cells beside it have not.  */
static bool
has_resolved_more (const hp_mesh *mesh, const hp_cell *cell)
{
  const adq_patch *patch
      = cell->patch == ADQ_NO_PATCH
            ? nullptr
            : adq_list_at (&mesh->job->leaves.patches, cell->patch - 1);
  return cell->refine.has_neighbours
         || (patch != nullptr
             && (adq_is_pyramid (patch) ? patch->parent != ADQ_NO_PATCH
                                        : cell->refine.before[0] > 0));
}

/* Between two charts, faces need not lie in any plane.  */
static bool
probe_unmatched (hp_mesh *mesh, const adq_list *faces, size_t axis,
                 hp_scratch *scratch)
{
  bool raised = false;
  for (size_t i = 0; i < faces->count && !adq_job_halted (mesh->job); i++)
    {
      const hp_face *f = adq_list_at (faces, i);
      const hp_cell *cell = hp_cell_at (mesh, f->cell);
      if (!f->is_matched && cell->patch != ADQ_NO_PATCH
          && !cell->verify.compared && has_resolved_more (mesh, cell)
          && !adq_has (cell->ends.apexes, adq_end (axis, f->own_side)))
        raised |= hp_probe_across (mesh, cell, axis, f->own_side, nullptr,
                                   scratch);
    }
  return raised;
}

static bool
compare_across (hp_mesh *mesh, size_t element, size_t axis, adq_list *faces,
                uint32_t heads[], size_t slots, hp_scratch *scratch)
{
  bool raised = false;
  memset (heads, 0xFF, slots * sizeof *heads);
  faces->count = 0;
  for (uint32_t i = hp_element_at (mesh, element)->head; i != HP_NONE;
       i = hp_cell_at (mesh, i)->next)
    {
      for (adq_side side = ADQ_LOW; side <= ADQ_HIGH; side++)
        hp_describe_face (mesh, i, axis, side,
                          adq_list_at (faces, faces->count++));
      /* Each face has placed the cell's corners, one at a time.  */
      mesh->unreported += (double)((size_t)2 << mesh->dim)
                          * adq_placing_cost (&mesh->job->leaves.patches,
                                              hp_cell_at (mesh, i)->patch);
      hp_report_if_due (mesh);
      if (adq_job_halted (mesh->job))
        return true;
    }
  for (uint32_t i = 0; i < faces->count; i++)
    {
      hp_face *f = adq_list_at (faces, i);
      if (f->side == ADQ_HIGH)
        continue;
      f->next = heads[plane_hash (f, slots)];
      heads[plane_hash (f, slots)] = i;
    }
  for (size_t b = 0; b < faces->count; b++)
    {
      hp_face *below = adq_list_at (faces, b), *above = nullptr;
      for (uint32_t a = below->side == ADQ_HIGH
                            ? heads[plane_hash (below, slots)]
                            : HP_NONE;
           a != HP_NONE; a = above->next)
        {
          above = adq_list_at (faces, a);
          const double area
              = above->patch == below->patch && above->plane == below->plane
                    ? hp_shared_area (mesh, below, above, axis)
                    : 0;
          if (area == 0)
            continue;
          below->is_matched = above->is_matched = true;
          if (hp_cell_at (mesh, above->cell)->verify.compared
              && hp_cell_at (mesh, below->cell)->verify.compared)
            continue;
          raised |= compare (mesh, below, above, axis, area)
                    || request_layer (mesh, below, above, axis)
                    || probe_pair (mesh, below, above, axis, scratch);
          raised |= compare (mesh, above, below, axis, area)
                    || request_layer (mesh, above, below, axis)
                    || probe_pair (mesh, above, below, axis, scratch);
        }
    }
  return probe_unmatched (mesh, faces, axis, scratch) || raised;
}

static bool
compare_faces (hp_mesh *mesh, size_t element, adq_buffer *table,
               hp_scratch *scratch)
{
  const size_t most = 2 * (size_t)hp_element_at (mesh, element)->cells,
               stride = sizeof (hp_face) + mesh->dim * sizeof (adq_span);
  size_t slots = 2;
  bool raised = false;
  while (slots < most)
    slots *= 2;
  if (!adq_job_got (
          mesh->job,
          most < HP_NONE
              && adq_reserve (table, most, stride + 2 * sizeof (uint32_t))))
    return false;
  adq_list faces = { .buffer = *table, .stride = stride };
  for (size_t axis = 0; axis < mesh->dim; axis++)
    raised |= compare_across (mesh, element, axis, &faces,
                              adq_list_at (&faces, most), slots, scratch);
  return raised;
}

bool
hp_compare_neighbours (hp_mesh *mesh, size_t element, adq_buffer *table,
                       hp_scratch *scratch)
{
  bool fresh = false, raised = false;
  if (mesh->dim == 1 || hp_element_at (mesh, element)->cells < 2)
    return false;
  for (const hp_cell *cell = hp_first_cell (mesh, element); cell != nullptr;
       cell = hp_next_cell (mesh, cell))
    if (!cell->verify.compared)
      {
        fresh |= has_resolved_more (mesh, cell);
        raised |= hp_probe_round_peak (mesh, cell, scratch);
      }
  raised |= fresh && compare_faces (mesh, element, table, scratch);
  for (hp_cell *cell = hp_first_cell (mesh, element); cell != nullptr;
       cell = hp_next_cell (mesh, cell))
    cell->verify.compared = true;
  return raised;
}
