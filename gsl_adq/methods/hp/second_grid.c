/* A grid may integrate a fast wave without resolving it at all.  Every line is
   then rough, and nothing shows which few to probe for a cusp beneath.  Such a
   cell is compared with a second grid, one order higher.  So is a cell among
   rough ones, whose trouble may lie just outside it.  */

#include "gsl_adq/base/numeric.h"
#include "prober.h"

/* Below this order the probes are near enough to every line.  */
enum
{
  LOWEST_ORDER = 10
};

/* Top coefficients above this part of a function's size hide a cusp.  */
static const double UNRESOLVED = 1e-2;

/* An error above this part of the size already allows for one.  */
static const double CONVERGING = 1e-3;

/* The two grids' errors may be partly alike.  */
static const double DIFFERENCE_MARGIN = 2;

static size_t
second_order (const adq_span *span)
{
  return span->order < ADQ_TOP_ORDER ? span->order + 1U : span->order - 1U;
}

size_t
hp_second_grid_cost (const hp_mesh *mesh, const hp_cell *cell)
{
  size_t points = 1, highest = 0;
  for (size_t k = 0; k < mesh->dim; k++)
    {
      const adq_span *span = &cell->span[k];
      points
          *= span->spread == ADQ_FITTED ? ADQ_FIT_NODES : second_order (span);
      highest = adq_larger (highest, span->order);
    }
  return mesh->dim > 1 && (highest >= LOWEST_ORDER || cell->beside_front)
             ? points
             : 0;
}

static bool
needs_second_grid (const hp_prober *p, size_t j)
{
  const hp_figures *figures = hp_probed_figures (p, j);
  if (figures->surprise > HP_UNSEEN
      || figures->error > CONVERGING * figures->magnitude)
    return false;
  /* What the roughness hides is about as high, and a node wide.  */
  const double rough
      = adq_max (UNRESOLVED * figures->magnitude,
                 hp_wanted_error (p, j) * (double)p->grid.grid.points);
  /* A peak at a pyramid's apex is rough along every ray, and hides nothing. */
  for (size_t k = 0; k < p->grid.dim; k++)
    if (p->grid.view[k].n >= LOWEST_ORDER && !hp_is_radial (p->cell, k)
        && p->surveys[j * p->grid.dim + k].roughness
                   * fabs (p->grid.grid.scale)
               > rough)
      return true;
  return p->cell->beside_front;
}

static void
distrust (hp_figures *figures, double error)
{
  figures->surprise = HP_UNSEEN;
  figures->error += error;
}

static void
compare (const hp_prober *p, size_t j)
{
  hp_figures *figures = hp_probed_figures (p, j);
  const double difference
      = fabs (p->grid.grid.scale
                  * hp_grid_mean (&p->grid, hp_probed_values (p, j), false)
              - figures->value);
  if (!isfinite (difference)
      || difference
             <= figures->error + figures->noise
                    + HP_MISS_ROUNDINGS * GSL_DBL_EPSILON * figures->magnitude)
    return;
  distrust (figures, DIFFERENCE_MARGIN * difference);
}

bool
hp_check_second_grid (hp_prober *p)
{
  hp_site *site = p->site;
  const size_t dim = p->grid.dim, nf = site->mesh->nf;
  size_t order[GSL_ADQ_MAX_DIM];
  bool any = false;
  for (size_t j = 0; j < nf; j++)
    any |= site->mask[j] = site->mask[j] && needs_second_grid (p, j);
  if (!any)
    return true;
  if (site->allowance < hp_second_grid_cost (site->mesh, p->cell))
    {
      for (size_t j = 0; j < nf; j++)
        if (site->mask[j])
          distrust (hp_probed_figures (p, j),
                    CONVERGING * hp_probed_figures (p, j)->magnitude);
      return true;
    }
  for (size_t k = 0; k < dim; k++)
    {
      order[k] = p->cell->span[k].order;
      if (!hp_is_fitted (p, k))
        adq_span_set_order (&p->cell->span[k],
                            second_order (&p->cell->span[k]));
    }
  p->values = hp_grid_sample (site, &p->grid);
  for (size_t k = 0; k < dim; k++)
    adq_span_set_order (&p->cell->span[k], order[k]);
  for (size_t j = 0; p->values != NULL && j < nf; j++)
    if (site->mask[j])
      compare (p, j);
  return p->values != NULL;
}
