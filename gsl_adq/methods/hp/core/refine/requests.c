#include "requests.h"

#include "halve.h"

/* Orders grow by this factor until a grid can test the lattice.  */
static constexpr double DENSER = 1.3;

static void
sweep_interval (const hp_mesh *mesh, const hp_cell *cell, hp_cuts *cuts)
{
  const adq_span *span = &cell->span[0];
  const double points = cell->verify.amount;

  if (!adq_span_is_plain (span) || points <= 2 * span->order + 1)
    {
      hp_halve (cuts, hp_fresh_order (mesh->job));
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

static const char *
make_denser (const hp_planner *p)
{
  for (size_t k = 0; k < p->mesh->dim; k++)
    {
      const size_t n = p->cell->span[k].order,
                   order = 1 + (size_t)(DENSER * (double)n);
      if (order <= ADQ_TOP_ORDER)
        adq_span_set_order (&p->plan->cuts[k].piece[0], order);
      else
        hp_halve (&p->plan->cuts[k], 2 * n / 3);
    }
  return "a ball could hide between its nodes";
}

const char *
hp_grant_request (hp_planner *p)
{
  switch (p->cell->verify.request)
    {
    case HP_NO_REQUEST:
      return nullptr;
    case HP_SAMPLE_FACES:
      p->plan->is_rough = true;
      return "a front may bulge through a face";
    case HP_WEIGH_WITNESSES:
      return p->cell->verify.is_sparse ? make_denser (p)
                                       : "its witnesses have not been weighed";
    case HP_ASK_SHORTCUTS:
      p->plan->is_rough = true;
      hp_halve_longest (p, adq_only (p->mesh->dim) - 1, 0);
      return "a feature that was found elsewhere crosses it";
    case HP_ADD_LAYER:
      add_layer (p);
      return "a feature may reach in through a face";
    default:
      sweep_interval (p->mesh, p->cell, p->plan->cuts);
      return "one peak hints at others";
    }
}
