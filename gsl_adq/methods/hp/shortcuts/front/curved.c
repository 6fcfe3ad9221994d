#include "curved.h"

#include "gsl_adq/methods/hp/core/refine/pyramid.h"

/* By dimension.  A surface that needs more is tangled, and halving does
   better.  */
static constexpr size_t MOST_PIECES[ADQ_FRONT_DIM + 1]
    = { 0, 0, 60, 400, 400 };

/* An end of a piece within this fraction of its parent's is on that.  */
static constexpr double ON_THE_END = 1e-9;

/* Pyramids that are cut into this few pieces each need no rival.  */
static constexpr size_t FEW_PER_LEVEL = 2;

/* The ends of PARENT that CHILD, in a patch within its own, has too.  */
static adq_set
shared_ends (const hp_mesh *mesh, const hp_cell *parent, const hp_cell *child)
{
  const adq_set marked
      = parent->ends.apexes | parent->ends.unsafe | parent->ends.faulty;
  adq_set shared = 0;
  adq_chart chart;
  hp_chart_of (mesh, child, &chart);
  for (size_t end = 0; end < 2 * mesh->dim; end++)
    {
      const size_t axis = end / 2;
      double u[GSL_ADQ_MAX_DIM];
      if (!adq_has (marked, end))
        continue;
      for (size_t k = 0; k < mesh->dim; k++)
        u[k] = k == axis ? adq_span_end (&child->span[k], end % 2)
                         : child->span[k].lo / 2 + child->span[k].hi / 2;
      adq_chart_ascend (&chart, parent->patch, u);
      if (fabs (u[axis] - adq_span_end (&parent->span[axis], end % 2))
          <= ON_THE_END * adq_span_width (&parent->span[axis]))
        shared |= adq_only (end);
    }
  return shared;
}

/* Appends the pieces of PARENT, which is no new cell.  ADQ_LEFT_WHOLE appends
   nothing.  */
static adq_cutting
cut (hp_mesh *mesh, adq_cutter *cutter, const hp_cell *parent,
     const hp_front *front, size_t most)
{
  const adq_box box = hp_box_of (mesh, parent);
  adq_chart chart;
  hp_chart_of (mesh, parent, &chart);
  const adq_cutting outcome
      = adq_cut_by_fronts (cutter, &chart, &mesh->job->leaves.patches, &box,
                           front->first, front->levels, most);
  for (size_t i = 0; outcome == ADQ_CUT && i < cutter->pieces.count; i++)
    {
      const adq_box *piece = adq_list_at (&cutter->pieces, i);
      hp_cell *child = adq_list_grow (&mesh->new_cells, 1);
      if (child == nullptr)
        return ADQ_CUT_FAILED;
      memcpy (child, parent, mesh->estimates_offset);
      child->patch = piece->patch;
      for (size_t k = 0; k < mesh->dim; k++)
        child->span[k] = adq_even_span (piece->lo[k], piece->hi[k],
                                        hp_first_order (mesh->job));
      const adq_set shared = shared_ends (mesh, parent, child);
      child->refine.is_rough = false;
      child->ends.apexes &= shared;
      child->ends.unsafe &= shared;
      child->ends.faulty &= shared;
      child->ends.is_traced |= front->is_jump && !front->is_exact;
    }
  return outcome;
}

/* Whether the front is an ellipsoid about a point CENTRE of the cell.  */
static bool
find_centre (const hp_mesh *mesh, const hp_cell *cell, const hp_front *front,
             double centre[])
{
  const adq_front *surface
      = adq_list_at (&mesh->job->leaves.fronts, front->first);
  adq_chart chart;
  hp_chart_of (mesh, cell, &chart);
  bool inside = surface->radius > 0 && adq_chart_is_affine (&chart);
  if (inside)
    adq_element_invert (&chart.element, surface->origin, centre);
  for (size_t k = 0; inside && k < mesh->dim; k++)
    {
      const adq_span *span = &cell->span[k];
      const double near = 1e-6 * adq_span_width (span);
      inside = centre[k] > span->lo - near && centre[k] < span->hi + near;
      centre[k] = centre[k] < span->lo + near   ? span->lo
                  : centre[k] > span->hi - near ? span->hi
                                                : centre[k];
    }
  return inside;
}

/* In pyramids from its centre, an ellipsoid is one graph over each face.  */
static adq_cutting
cut_in_pyramids (hp_mesh *mesh, adq_cutter *cutter, const hp_cell *cell,
                 const double centre[], const hp_front *front, size_t most)
{
  adq_list *cells = &mesh->new_cells;
  const size_t first = cells->count;
  if (!hp_add_pyramids (mesh, cell, centre, adq_only (mesh->dim) - 1)
      || !adq_reserve (&cells->buffer, 2 * cells->count + most, cells->stride))
    return ADQ_CUT_FAILED;
  const size_t end = cells->count;
  for (size_t i = first; i < end; i++)
    {
      const size_t made = cells->count - end;
      const adq_cutting outcome
          = made >= most ? ADQ_CUT_IN_PART
                         : cut (mesh, cutter, adq_list_at (cells, i), front,
                                most - made);
      if (outcome == ADQ_LEFT_WHOLE)
        memcpy (adq_list_at (cells, cells->count++), adq_list_at (cells, i),
                cells->stride);
      else if (outcome != ADQ_CUT)
        return outcome;
    }
  memmove (adq_list_at (cells, first), adq_list_at (cells, end),
           (cells->count - end) * cells->stride);
  cells->count -= end - first;
  return ADQ_CUT;
}

adq_cutting
hp_add_curved_pieces (hp_mesh *mesh, adq_cutter *cutter, const hp_cell *cell,
                      const hp_front *front, size_t most)
{
  adq_list *cells = &mesh->new_cells, *patches = &mesh->job->leaves.patches;
  const size_t first = cells->count, first_patch = patches->count;
  double centre[GSL_ADQ_MAX_DIM];
  size_t polar = 0;
  most = adq_smaller (most, MOST_PIECES[mesh->dim]);
  if (find_centre (mesh, cell, front, centre))
    {
      const adq_cutting outcome
          = cut_in_pyramids (mesh, cutter, cell, centre, front, most);
      if (outcome == ADQ_CUT_FAILED)
        return outcome;
      polar = outcome == ADQ_CUT ? cells->count - first : 0;
      cells->count = first + polar;
      patches->count = polar > 0 ? patches->count : first_patch;
      if (polar > 0 && polar <= 2 * mesh->dim * FEW_PER_LEVEL * front->levels)
        return ADQ_CUT;
    }
  const adq_cutting outcome
      = cut (mesh, cutter, cell, front, polar > 0 ? polar - 1 : most);
  if (outcome == ADQ_CUT && polar > 0)
    {
      cells->count -= polar;
      memmove (adq_list_at (cells, first), adq_list_at (cells, first + polar),
               (cells->count - first) * cells->stride);
    }
  return polar > 0 && outcome != ADQ_CUT_FAILED ? ADQ_CUT : outcome;
}
