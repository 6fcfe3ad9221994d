#include "neighbours.h"

#include "gsl_adq/methods/hp/core/mesh/evaluator.h"
#include "gsl_adq/methods/hp/core/mesh/progress.h"

/* A finer cell should be the smoother.  This many times rougher is evidence;
   and what it implies is at most this many times the roughness.  */
static const double ROUGHER = 16, MOST_HIDDEN = 0x1p13;

/* Roughness below this fraction of the relief may be only rounding.  */
static const double ROUNDING_DEPTH = 0x1p-36;

/* Nodes this many times further apart are coarser; more if the cell has
   sampled its faces, and so has seen most of what crosses them.  */
static const double COARSER = 1.4, COARSER_WITH_FACES = 3;

/* A cell this many times deeper than its neighbour may hold the tail of a
   narrow feature between their face and its first nodes.  */
static const double DEEPER = 16;

/* Roughness within this many roundings of a cell's mean is none.  */
static const double SMOOTH_ROUNDINGS = 1e5;

/* One side of a cell, in the coordinates in which its neighbours are.  */
typedef struct
{
  uint32_t cell, next; /* faces are chained by their plane */
  adq_patch_id patch;
  adq_side own_side; /* in the cell's coordinates */
  adq_side side;
  bool is_piece; /* of a cell that a front has cut, whose coordinates these are
                  */
  double plane, depth;
  double jacobian; /* the most by which the samples there are multiplied */
  adq_span span[];
} face;

static double
on_base (const adq_patch *patch, size_t k, double s)
{
  return patch->axis[k].foot
         + patch->axis[k].reach * (s + patch->bend * s * s * s);
}

/* Takes the base of a pyramid into the coordinates of its box.  False if F,
   which lies across AXIS, is no base.  */
static bool
lift_face (const adq_patch *patch, size_t dim, size_t axis, face *f)
{
  if (patch->kind != ADQ_OVER_BOX_FACE || patch->face != axis || f->plane != 1)
    return false;
  const double height = patch->axis[axis].foot - patch->axis[axis].apex;
  f->patch = patch->parent;
  f->plane = patch->axis[axis].foot;
  f->side = height > 0 ? ADQ_HIGH : ADQ_LOW;
  f->depth *= fabs (height);
  f->jacobian *= fabs (height);
  for (size_t k = 0; k < dim; k++)
    if (k != axis && adq_has (patch->axes, k))
      {
        adq_span *span = &f->span[k];
        const double furthest = adq_max (fabs (span->lo), fabs (span->hi));
        f->jacobian *= patch->axis[k].reach
                       * (1 + 3 * patch->bend * furthest * furthest);
        span->lo = on_base (patch, k, span->lo);
        span->hi = on_base (patch, k, span->hi);
      }
  return true;
}

/* The patch in which learnt fronts have cut CELL's forebear, or else its own.
   Sets ENDS to that forebear's on AXIS.  */
static adq_patch_id
patch_before_fronts (const hp_mesh *mesh, const hp_cell *cell, size_t axis,
                     double ends[2])
{
  adq_patch_id id = cell->patch;
  while (id != ADQ_NO_PATCH)
    {
      const adq_patch *patch
          = adq_list_at (&mesh->job->leaves.patches, id - 1);
      const bool is_flat = patch->kind == ADQ_BETWEEN_PLANES;
      if (!is_flat
          && (adq_is_pyramid (patch) || patch->graph.source < ADQ_FIRST_FRONT))
        break;
      /* Where a plane has no slope, these are its constants.  */
      if (patch->face == axis)
        {
          ends[ADQ_LOW] = patch->axis[axis].lo;
          ends[ADQ_HIGH] = patch->axis[axis].hi;
        }
      id = patch->parent;
    }
  return id;
}

/* Takes a piece's face to a box round its corners in the cell that was cut, if
   it lies on a plane there.  */
static void
lift_piece (const hp_mesh *mesh, const hp_cell *cell, size_t axis, face *f)
{
  double ends[2] = { f->plane, f->plane }, lo[GSL_ADQ_MAX_DIM],
         hi[GSL_ADQ_MAX_DIM], jacobian = 0;
  const adq_patch_id outer = patch_before_fronts (mesh, cell, axis, ends);
  adq_chart chart;
  if (outer == cell->patch)
    return;
  hp_chart_of (mesh, cell, &chart);
  for (size_t k = 0; k < mesh->dim; k++)
    hi[k] = -(lo[k] = INFINITY);
  for (adq_set corner = 0; corner < adq_only (mesh->dim); corner++)
    {
      double u[GSL_ADQ_MAX_DIM] = { 0 };
      for (size_t k = 0; k < mesh->dim; k++)
        u[k] = adq_span_end (&cell->span[k], adq_has (corner, k));
      /* The face itself may have collapsed, but the nodes beside it have not.
       */
      jacobian = adq_max (jacobian, adq_chart_ascend (&chart, outer, u));
      if (adq_has (corner, axis) != (f->side == ADQ_HIGH))
        continue;
      for (size_t k = 0; k < mesh->dim; k++)
        {
          lo[k] = adq_min (lo[k], u[k]);
          hi[k] = adq_max (hi[k], u[k]);
        }
    }
  const double plane = ends[f->side];
  if (!(jacobian > 0
        && adq_max (hi[axis] - plane, plane - lo[axis])
               <= 4 * GSL_DBL_EPSILON * (fabs (ends[0]) + fabs (ends[1]))))
    return;
  f->patch = outer;
  f->plane = plane;
  f->jacobian = jacobian;
  f->is_piece = true;
  for (size_t k = 0; k < mesh->dim; k++)
    if (k != axis)
      f->span[k] = adq_even_span (lo[k], hi[k], cell->span[k].order);
}

static size_t
plane_hash (const face *f, size_t slots)
{
  const double x = f->plane + 0.0; /* -0 is 0 */
  uint64_t bits;
  memcpy (&bits, &x, sizeof bits);
  return (size_t)(adq_scramble (bits ^ f->patch) >> 32) & (slots - 1);
}

/* 0 if they do not touch.  */
static double
shared_area (const hp_mesh *mesh, const face *a, const face *b, size_t axis)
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

static bool
is_lifted (const hp_mesh *mesh, const face *f)
{
  return f->patch != hp_cell_at (mesh, f->cell)->patch;
}

/* What turns the samples beside a face into an integral over their cell.  */
static double
volume_of (const hp_mesh *mesh, const face *f, double scale)
{
  for (size_t k = 0; k < mesh->dim; k++)
    scale *= adq_span_width (&hp_cell_at (mesh, f->cell)->span[k]);
  return scale * f->jacobian;
}

/* The height of what function J shows beside one face and not the other.  */
static double
hidden_height (const hp_mesh *mesh, const face *fine, const face *coarse,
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
coarser_axes (const hp_mesh *mesh, const face *fine, const face *coarse,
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
request_layer (const hp_mesh *mesh, const face *thin, const face *deep,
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
compare (const hp_mesh *mesh, const face *fine, const face *coarse,
         size_t axis, double area)
{
  const hp_cell *cell = hp_cell_at (mesh, fine->cell);
  const adq_set axes = coarser_axes (mesh, fine, coarse, axis);
  /* Boxes round the faces of pieces overlap by chance.  */
  if (axes == 0 || coarse->is_piece)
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

static void
describe_face (const hp_mesh *mesh, uint32_t index, size_t axis, adq_side side,
               face *f)
{
  const hp_cell *cell = hp_cell_at (mesh, index);
  *f = (face){ index,
               HP_NONE,
               cell->patch,
               side,
               side,
               false,
               adq_span_end (&cell->span[axis], side),
               adq_span_width (&cell->span[axis]),
               1 };
  memcpy (f->span, cell->span, mesh->dim * sizeof *f->span);
  if (mesh->job->leaves.fronts.count > 0)
    lift_piece (mesh, cell, axis, f);
  while (f->patch != ADQ_NO_PATCH
         && lift_face (adq_list_at (&mesh->job->leaves.patches, f->patch - 1),
                       mesh->dim, axis, f))
    continue;
}

static bool
may_touch (const hp_mesh *mesh, const face *below, const face *above)
{
  const hp_cell *a = hp_cell_at (mesh, above->cell),
                *b = hp_cell_at (mesh, below->cell);
  return above->patch == below->patch && above->plane == below->plane
         && !(a->verify.compared && b->verify.compared);
}

static bool
compare_across (hp_mesh *mesh, size_t element, size_t axis, adq_list *faces,
                uint32_t heads[], size_t slots)
{
  bool raised = false;
  memset (heads, 0xFF, slots * sizeof *heads);
  faces->count = 0;
  for (uint32_t i = hp_element_at (mesh, element)->head; i != HP_NONE;
       i = hp_cell_at (mesh, i)->next)
    {
      for (adq_side side = ADQ_LOW; side <= ADQ_HIGH; side++)
        describe_face (mesh, i, axis, side,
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
      face *f = adq_list_at (faces, i);
      if (f->side == ADQ_HIGH)
        continue;
      f->next = heads[plane_hash (f, slots)];
      heads[plane_hash (f, slots)] = i;
    }
  for (size_t b = 0; b < faces->count; b++)
    {
      const face *below = adq_list_at (faces, b), *above = NULL;
      for (uint32_t a = below->side == ADQ_HIGH
                            ? heads[plane_hash (below, slots)]
                            : HP_NONE;
           a != HP_NONE; a = above->next)
        {
          above = adq_list_at (faces, a);
          const double area = may_touch (mesh, below, above)
                                  ? shared_area (mesh, below, above, axis)
                                  : 0;
          if (area == 0)
            continue;
          raised |= compare (mesh, below, above, axis, area)
                    || request_layer (mesh, below, above, axis);
          raised |= compare (mesh, above, below, axis, area)
                    || request_layer (mesh, above, below, axis);
        }
    }
  return raised;
}

bool
hp_compare_neighbours (hp_mesh *mesh, size_t element, adq_buffer *table)
{
  const size_t cells = hp_element_at (mesh, element)->cells;
  bool fresh = false, raised = false;
  if (mesh->dim == 1 || cells < 2)
    return false;

  for (const hp_cell *cell = hp_first_cell (mesh, element); cell != NULL;
       cell = hp_next_cell (mesh, cell))
    fresh |= cell->refine.has_neighbours && !cell->verify.compared;
  size_t slots = 2;
  while (slots < 2 * cells)
    slots *= 2;
  const size_t most = 2 * cells,
               stride = sizeof (face) + mesh->dim * sizeof (adq_span);
  if (!fresh
      || !adq_job_got (
          mesh->job,
          most < HP_NONE
              && adq_reserve (table, most, stride + 2 * sizeof (uint32_t))))
    return false;
  adq_list faces = { .buffer = *table, .stride = stride };
  for (size_t axis = 0; axis < mesh->dim; axis++)
    raised |= compare_across (mesh, element, axis, &faces,
                              adq_list_at (&faces, most), slots);
  for (hp_cell *cell = hp_first_cell (mesh, element); cell != NULL;
       cell = hp_next_cell (mesh, cell))
    cell->verify.compared = true;
  return raised;
}
