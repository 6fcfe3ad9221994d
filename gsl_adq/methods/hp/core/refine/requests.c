#include "requests.h"

#include "halve.h"

/* Of an infinite cell only a core this far out is searched, evenly.  */
static const double PLANE_CORE_REACH = 1024, CORE_REACH = 512;

/* A search halves the axes that are at least this fraction of the longest.  */
static const double SEARCHED_ASPECT = 0.2;

/* Takes a finite core out of an infinite cell.  */
static void
cut_out_core (const hp_mesh *mesh, const hp_cell *cell, hp_cuts cuts[])
{
  for (size_t k = 0; k < mesh->dim; k++)
    {
      const adq_span *span = &cell->span[k];
      const double reach
          = adq_max (mesh->dim == 2 ? PLANE_CORE_REACH : CORE_REACH,
                     2 * adq_span_width (span));
      if (isinf (span->lo))
        hp_cut_at (&cuts[k], isinf (span->hi) ? -reach : span->hi - reach,
                   span->order);
      if (isinf (span->hi))
        hp_cut_at (&cuts[k], isinf (span->lo) ? reach : span->lo + reach,
                   span->order);
    }
}

static void
sweep_interval (const hp_mesh *mesh, const hp_cell *cell, hp_cuts *cuts)
{
  const adq_span *span = &cell->span[0];
  const double points = cell->verify.amount;
  if (span->spread == ADQ_FITTED)
    return;
  if (!adq_span_is_plain (span) || points <= 2 * span->order + 1)
    {
      hp_halve (cuts,
                points > 0 ? hp_fresh_order (mesh->job) : HP_SWEEP_ORDER);
      return;
    }
  const size_t pieces
      = adq_smaller (HP_MOST_PIECES, 1 + (size_t)(points / ADQ_LINE_POINTS));
  const size_t order = adq_smaller (
      ADQ_TOP_ORDER,
      adq_larger (span->order, 1 + (size_t)points / (2 * pieces)));
  adq_span_set_order (&cuts->piece[0], order);
  for (size_t i = 1; i < pieces; i++)
    hp_cut_at (cuts,
               span->lo + (span->hi - span->lo) * (double)i / (double)pieces,
               order);
}

static void
add_layer (const hp_planner *p)
{
  const size_t axis = p->cell->verify.end / 2;
  const adq_span *span = &p->cell->span[axis];
  const double depth = p->cell->verify.amount * (span->hi - span->lo);
  hp_cut_at (&p->plan->cuts[axis],
             p->cell->verify.end % 2 == ADQ_LOW ? span->lo + depth
                                                : span->hi - depth,
             span->order);
}

const char *
hp_grant_request (hp_planner *p)
{
  switch (p->cell->verify.request)
    {
    case HP_NO_REQUEST:
      return NULL;
    case HP_SAMPLE_FACES:
      p->plan->is_rough = true;
      return "a front may bulge through a face";
    case HP_ASK_SHORTCUTS:
      p->plan->is_rough = true;
      hp_halve_longest (p, adq_only (p->mesh->dim) - 1, 0);
      return "a feature that was found elsewhere crosses it";
    case HP_ADD_LAYER:
      add_layer (p);
      return "a feature may reach in through a face";
    default:
      break;
    }
  if (p->mesh->dim == 1)
    sweep_interval (p->mesh, p->cell, p->plan->cuts);
  else if (hp_infinite_axes (p->mesh, p->cell) != 0)
    cut_out_core (p->mesh, p->cell, p->plan->cuts);
  else
    hp_halve_longest (p, adq_only (p->mesh->dim) - 1, SEARCHED_ASPECT);
  return "too little has been seen";
}
