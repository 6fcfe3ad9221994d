#include "gsl_adq/methods/hp/core/verify/face.h"
#include <gsl/gsl_math.h>

static double
on_base (const adq_patch *patch, size_t k, double s)
{
  return patch->axis[k].foot
         + patch->axis[k].reach * (s + patch->bend * s * s * s);
}

/* Takes the base of a pyramid into the coordinates of its box.  False if F,
   which lies across AXIS, is no base.  */
static bool
lift_face (const adq_patch *patch, size_t dim, size_t axis, hp_face *f)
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
          && (adq_is_pyramid (patch) || adq_is_cube (patch)
              || patch->graph.source < ADQ_FIRST_FRONT))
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
lift_piece (const hp_mesh *mesh, const hp_cell *cell, size_t axis, hp_face *f)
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

void
hp_describe_face (const hp_mesh *mesh, uint32_t index, size_t axis,
                  adq_side side, hp_face *f)
{
  const hp_cell *cell = hp_cell_at (mesh, index);
  *f = (hp_face){ index,
                  HP_NONE,
                  cell->patch,
                  side,
                  side,
                  false,
                  adq_span_end (&cell->span[axis], side),
                  adq_span_width (&cell->span[axis]),
                  1,
                  false };
  memcpy (f->span, cell->span, mesh->dim * sizeof *f->span);
  if (mesh->job->leaves.fronts.count > 0)
    lift_piece (mesh, cell, axis, f);
  while (f->patch != ADQ_NO_PATCH
         && lift_face (adq_list_at (&mesh->job->leaves.patches, f->patch - 1),
                       mesh->dim, axis, f))
    continue;
}

double
hp_shared_area (const hp_mesh *mesh, const hp_face *a, const hp_face *b,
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
