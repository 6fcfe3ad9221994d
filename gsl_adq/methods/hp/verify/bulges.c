#include "bulges.h"

#include "gsl_adq/geometry/cut/sign.h"
#include "gsl_adq/methods/hp/refine/follow.h"

/* Octaves of the depth of the front's own cell.  A deeper bulge is seen for
 * itself.  */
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
      if (adq_is_pyramid (p))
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

/* Whether no function has shown a front of its own there.  */
static bool
seems_smooth (const hp_mesh *mesh, const hp_cell *cell)
{
  for (size_t j = 0; j < mesh->nf; j++)
    {
      const hp_estimate *estimate = hp_estimate_of (mesh, cell, j);
      if (estimate->scattered
          && estimate->error > hp_value_of (estimate->given.wanted) / 64)
        return false;
    }
  return true;
}

static bool
crosses (const hp_mesh *mesh, const hp_cell *cell, const hp_front *front,
         const adq_box *face, double room[])
{
  adq_chart chart;
  adq_survey survey;
  hp_chart_of (mesh, cell, &chart);
  adq_surveyor surveyor
      = { .chart = &chart, .root = ADQ_NO_ROOT, .room = room };
  for (size_t i = front->first; i < front->first + front->levels; i++)
    {
      const adq_front *surface = adq_list_at (&mesh->job->leaves.fronts, i);
      if (adq_find_sign (&surveyor,
                         (adq_subject){ ADQ_FIRST_FRONT + i,
                                        4 * surface->noise + surface->margin },
                         face, false, &survey)
          == ADQ_MIXED)
        return true;
    }
  return false;
}

/* The part of BOX's depth on AXIS within which the front turns back to FACE;
 * or 0. */
static double
bulge_depth (const hp_mesh *mesh, const hp_cell *cell, const hp_front *front,
             const adq_box *box, adq_box face, size_t axis, double room[])
{
  const double plane = face.lo[axis], way = plane == box->lo[axis] ? 1 : -1,
               width = box->hi[axis] - box->lo[axis],
               own = front->box.hi[axis] - front->box.lo[axis];
  if (!crosses (mesh, cell, front, &face, room))
    return 0;
  for (int octave = THINNEST; octave <= DEEPEST; octave++)
    {
      adq_hold_axis (&face, axis,
                     plane + way * adq_min (ldexp (own, octave), width));
      if (!crosses (mesh, cell, front, &face, room))
        return ldexp (own, octave) / width;
    }
  return 0;
}

/* A polynomial strays far from its cell, so it cuts only a layer.  Returns
   whether the cell must be asked again.  */
static bool
request_bulge (const hp_mesh *mesh, hp_cell *cell, size_t index, double room[])
{
  const hp_front *front = adq_list_at (&mesh->fronts, index);
  const adq_box whole = hp_box_of (mesh, cell);
  adq_box box, face;
  size_t axis = 0;
  if (!find_box (mesh, cell, front->box.patch, &box)
      || !find_face (mesh->dim, &box, front, &face)
      || cell->refine.stuck != ADQ_CONVERGED || !seems_smooth (mesh, cell))
    return false;
  if (cell->verify.request != HP_NO_REQUEST)
    return true;
  while (adq_has (face.axes, axis))
    axis++;
  const double part = bulge_depth (mesh, cell, front, &box, face, axis, room);
  /* On the axis of a graph, the cell may not reach that face.  */
  const bool is_plain
      = box.lo[axis] == whole.lo[axis] && box.hi[axis] == whole.hi[axis],
      needs_layer = is_plain && part < 0.5;
  if (part == 0 || !crosses (mesh, cell, front, &whole, room))
    return false;
  cell->verify.request = needs_layer ? HP_ADD_LAYER : HP_CUT_BY_FRONT;
  cell->verify.front = (uint32_t)index;
  cell->verify.end = (uint8_t)adq_end (
      axis, face.lo[axis] == box.lo[axis] ? ADQ_LOW : ADQ_HIGH);
  cell->verify.amount = (float)part;
  return needs_layer;
}

/* Asks for the first exact front that still crosses the cell.  */
static bool
request_owed (const hp_mesh *mesh, hp_cell *cell, double room[])
{
  adq_box whole = hp_box_of (mesh, cell);
  for (size_t f = 0; f < mesh->fronts.count; f++)
    {
      const hp_front *front = adq_list_at (&mesh->fronts, f);
      if (!hp_holds_in (front, cell->element)
          || !crosses (mesh, cell, front, &whole, room))
        continue;
      cell->refine.owed_cuts--;
      cell->verify.request = HP_CUT_BY_FRONT;
      cell->verify.front = (uint32_t)f;
      return true;
    }
  cell->refine.owed_cuts = 0;
  return false;
}

bool
hp_request_bulges (const hp_mesh *mesh, hp_group group, adq_buffer *room)
{
  bool any = false;
  if (mesh->fronts.count == 0
      || !adq_job_got (
          mesh->job,
          adq_reserve (room, adq_survey_room (mesh->dim), sizeof (double))))
    return false;
  for (size_t e = group.first; e < group.first + group.count; e++)
    for (hp_cell *cell = hp_first_cell (mesh, e); cell != NULL;
         cell = hp_next_cell (mesh, cell))
      any |= cell->refine.owed_cuts > 0 && cell->refine.stuck == ADQ_CONVERGED
             && hp_may_follow (mesh, cell)
             && request_owed (mesh, cell, room->data);
  for (size_t f = 0; f < mesh->fronts.count; f++)
    {
      hp_front *front = adq_list_at (&mesh->fronts, f);
      if (front->is_passed_on || front->element < group.first
          || front->element >= group.first + group.count)
        continue;
      front->is_passed_on = true;
      for (hp_cell *cell = hp_first_cell (mesh, front->element); cell != NULL;
           cell = hp_next_cell (mesh, cell))
        {
          front->is_passed_on &= !request_bulge (mesh, cell, f, room->data);
          any |= cell->verify.request != HP_NO_REQUEST;
        }
    }
  return any;
}
