#include "bulges.h"

/* Octaves of the depth of the front's own cell.  A deeper bulge is seen for
   itself.  */
enum
{
  THINNEST = -6,
  DEEPEST = -2
};

/* CELL's box in PATCH: its own, or that in which a front has cut it.  */
static bool
find_box (const hp_mesh *mesh, const hp_cell *cell, adq_patch_id patch,
          adq_box *box)
{
  *box = hp_box_of (mesh, cell);
  while (box->patch != patch && box->patch != ADQ_NO_PATCH)
    {
      const adq_patch *p
          = adq_list_at (&mesh->job->leaves.patches, box->patch - 1);
      if (adq_is_pyramid (p) || adq_is_cube (p)
          || p->kind == ADQ_BETWEEN_PLANES)
        return false;
      box->patch = p->parent;
      box->lo[p->face] = p->axis[p->face].lo;
      box->hi[p->face] = p->axis[p->face].hi;
    }
  return box->patch == patch;
}

/* The face that BOX shares with the one in which FRONT was learnt, if any.  */
static bool
find_face (size_t dim, const adq_box *box, const hp_front *front,
           adq_box *face)
{
  size_t held = 0;
  *face = front->box;
  face->axes = 0;
  for (size_t k = 0; k < dim; k++)
    {
      face->lo[k] = adq_max (face->lo[k], box->lo[k]);
      face->hi[k] = adq_min (face->hi[k], box->hi[k]);
      face->axes |= face->lo[k] < face->hi[k] ? adq_only (k) : 0;
      held += face->lo[k] == face->hi[k]  ? 1
              : face->lo[k] > face->hi[k] ? 2
                                          : 0;
    }
  return held == 1;
}

/* The part of BOX's depth on AXIS within which the front turns back to FACE;
   or 0.  */
static double
bulge_depth (hp_fronts *fronts, hp_mesh *mesh, const hp_cell *cell,
             const hp_front *front, const adq_box *box, adq_box face,
             size_t axis)
{
  const double plane = face.lo[axis], way = plane == box->lo[axis] ? 1 : -1,
               width = box->hi[axis] - box->lo[axis],
               own = front->box.hi[axis] - front->box.lo[axis];
  if (!hp_front_crosses (fronts, mesh, cell, front, &face))
    return 0;
  for (int octave = THINNEST; octave <= DEEPEST; octave++)
    {
      adq_hold_axis (&face, axis,
                     plane + way * adq_min (ldexp (own, octave), width));
      if (!hp_front_crosses (fronts, mesh, cell, front, &face))
        return ldexp (own, octave) / width;
    }
  return 0;
}

bool
hp_request_bulge (hp_fronts *fronts, hp_mesh *mesh, hp_cell *cell,
                  const hp_front *front)
{
  const adq_box whole = hp_box_of (mesh, cell);
  adq_box box, face;
  size_t axis = 0;
  if (!find_box (mesh, cell, front->box.patch, &box)
      || !find_face (mesh->dim, &box, front, &face))
    return false;
  if (cell->verify.request != HP_NO_REQUEST)
    return true;
  while (adq_has (face.axes, axis))
    axis++;
  const double part
      = bulge_depth (fronts, mesh, cell, front, &box, face, axis);
  /* On the axis of a graph, the cell may not reach that face.  */
  const bool is_plain
      = box.lo[axis] == whole.lo[axis] && box.hi[axis] == whole.hi[axis],
      needs_layer = is_plain && part < 0.5;
  if (part == 0 || !hp_front_crosses (fronts, mesh, cell, front, &whole))
    return false;
  cell->verify.request = needs_layer ? HP_ADD_LAYER : HP_ASK_SHORTCUTS;
  cell->verify.subject = front->id;
  cell->verify.end = (uint8_t)adq_end (
      axis, face.lo[axis] == box.lo[axis] ? ADQ_LOW : ADQ_HIGH);
  cell->verify.amount = (float)part;
  return needs_layer;
}
