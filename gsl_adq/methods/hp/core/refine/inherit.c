#include "inherit.h"
#include "gsl_adq/geometry/duffy.h"
#include "gsl_adq/methods/hp/core/mesh/witness.h"

bool
hp_is_inside (const hp_cell *cell, size_t dim, const double u[])
{
  bool inside = true;
  for (size_t k = 0; k < dim; k++)
    inside &= u[k] >= cell->span[k].lo && u[k] <= cell->span[k].hi;
  return inside;
}

bool
hp_find_in_cell (const adq_chart *chart, const hp_cell *cell,
                 adq_patch_id outer, double u[])
{
  const adq_patch *patch
      = cell->patch == outer ? nullptr : adq_chart_patch (chart, cell->patch);
  if (patch != nullptr && patch->kind == ADQ_OVER_BOX_FACE
      && patch->parent == outer
      && !adq_pyramid_may_hold (patch, chart->dim, cell->span, u))
    return false;
  return adq_chart_find (chart, outer, u)
         && hp_is_inside (cell, chart->dim, u);
}

static void
scale_values (const hp_mesh *mesh, hp_witness *w, double factor)
{
  for (size_t j = 0;
       !w->is_pending && j < (w->function == HP_NONE ? mesh->nf : 1); j++)
    *hp_witness_value (mesh, w, j) *= factor;
}

/* Takes the witnesses of FROM to the coordinates of OUTER.  */
static void
lift (const hp_mesh *mesh, const hp_cell *from, adq_patch_id outer)
{
  adq_chart chart;
  if (from->patch == outer)
    return;
  hp_chart_of (mesh, from, &chart);
  for (hp_witness *w = hp_witness_at (mesh, from->witnesses); w != nullptr;
       w = hp_witness_at (mesh, w->next))
    {
      const double jacobian = adq_chart_ascend (&chart, outer, w->u);
      scale_values (mesh, w, 1 / jacobian);
      /* A point of no weight was never sampled.  */
      w->u[0] = jacobian > 0 ? w->u[0] : NAN;
    }
}

/* Moves to a cell those of the LIST that lie in it.  They are in the
 * coordinates of OUTER.  */
static void
take (const hp_mesh *mesh, uint32_t *list, adq_patch_id outer, hp_cell *to)
{
  const size_t dim = mesh->dim;
  adq_chart chart;
  if (to->patch != outer && *list != HP_NONE)
    hp_chart_of (mesh, to, &chart);
  for (hp_witness *w; (w = hp_witness_at (mesh, *list)) != nullptr;)
    {
      double u[GSL_ADQ_MAX_DIM];
      for (size_t k = 0; k < dim; k++)
        u[k] = w->u[k];
      if (to->patch == outer ? !hp_is_inside (to, dim, u)
                             : !hp_find_in_cell (&chart, to, outer, u))
        {
          list = &w->next;
          continue;
        }
      if (to->patch != outer)
        {
          memcpy (w->u, u, dim * sizeof *u);
          if (!w->is_pending)
            scale_values (mesh, w, adq_chart_ascend (&chart, outer, u));
        }
      const uint32_t index = *list;
      *list = w->next;
      w->next = to->witnesses;
      to->witnesses = index;
    }
}

void
hp_hand_out (hp_mesh *mesh, uint32_t list, adq_patch_id outer, size_t first)
{
  for (size_t i = first; i < mesh->new_cells.count; i++)
    {
      hp_cell *cell = adq_list_at (&mesh->new_cells, i);
      cell->witnesses = HP_NONE;
      take (mesh, &list, outer, cell);
    }
}

void
hp_hand_down (hp_mesh *mesh, hp_cell *parent, size_t first)
{
  adq_patch_id outer = parent->patch;
  for (size_t i = first; i < mesh->new_cells.count; i++)
    outer = adq_common_patch (
        &mesh->job->leaves.patches, outer,
        ((const hp_cell *)adq_list_at (&mesh->new_cells, i))->patch);
  lift (mesh, parent, outer);
  hp_hand_out (mesh, parent->witnesses, outer, first);
  parent->witnesses = HP_NONE;
}

void
hp_hand_back (hp_mesh *mesh, hp_cell *piece, hp_cell *parent)
{
  const adq_patch_id outer = adq_common_patch (&mesh->job->leaves.patches,
                                               piece->patch, parent->patch);
  lift (mesh, piece, outer);
  take (mesh, &piece->witnesses, outer, parent);
}
