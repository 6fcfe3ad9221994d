#include "tensor.h"

#include "boundary.h"
#include "difference.h"
#include "edges.h"
#include "evidence.h"
#include "not_finite.h"
#include "outlier.h"
#include "test_lines.h"

static void
screen_grid (hp_samples *p, size_t j)
{
  const hp_grid *grid = &p->grid;
  double *values = hp_sampled_values (p, j), u[GSL_ADQ_MAX_DIM];
  for (size_t k = 0; k < grid->dim; k++)
    for (adq_side side = ADQ_LOW; side <= ADQ_HIGH; side++)
      for (size_t l = 0; isinf (adq_span_end (&p->cell->span[k], side))
                         && l < grid->view[k].outer * grid->view[k].inner;
           l++)
        p->cell->ends.overflows |= hp_forgive_overflow (
            values + hp_line_start (grid, k, l), grid->view[k].n,
            grid->view[k].inner, side);
  const size_t fault = adq_first_not_finite (values, grid->grid.points);
  if (fault == grid->grid.points)
    return;
  adq_grid_point (&grid->grid, fault, u);
  for (size_t i = fault; i < grid->grid.points; i++)
    if (!isfinite (values[i]))
      values[i] = 0;
  hp_note_fault (p->ev, hp_sampled_estimate (p, j), j, u,
                 fabs (grid->grid.scale) * hp_grid_mean (grid, values, true));
}

static void
read_grid (hp_samples *p, size_t j)
{
  const hp_grid *grid = &p->grid;
  const double *values = hp_sampled_values (p, j);
  hp_estimate *estimate = hp_sampled_estimate (p, j);
  double size = hp_grid_mean (grid, values, true);
  if (!isfinite (size))
    {
      screen_grid (p, j);
      size = hp_grid_mean (grid, values, true);
    }
  estimate->magnitude = fabs (grid->grid.scale) * size;
  estimate->value += grid->grid.scale * hp_grid_mean (grid, values, false);
  p->ev->mask[j] = estimate->diagnosis == HP_EXPLAINED;

  for (size_t k = 0; k < grid->dim; k++)
    p->roughness[j * grid->dim + k]
        = hp_is_fitted (p, k)
              ? (hp_roughness){ 0 }
              : hp_find_roughness (grid, values, k,
                                   p->cell->refine.has_neighbours, estimate);
  if (p->cell->refine.has_neighbours)
    hp_find_relief (grid, values, estimate);
}

static void
read_function (hp_samples *p, size_t j)
{
  const size_t notes = p->ev->scratch->notes.count;
  p->corner[j].miss = 0;
  if (!hp_read_test_lines (p, j))
    return;
  /* Some line is not resolved.  */
  if (p->ev->scratch->notes.count > notes)
    hp_note_grid (p->ev, &p->grid, j, hp_sampled_values (p, j));
  if (hp_sampled_estimate (p, j)->magnitude < HP_UNDERFLOW)
    {
      hp_note_trace_on_grid (p->ev, &p->grid, j, hp_sampled_values (p, j));
      hp_note_trace (p->ev,
                     &(adq_points){ p->count, p->room, p->u, p->stretch, 0 },
                     j, p->extra + j * p->room);
    }
  for (size_t k = 0; k < p->grid.dim; k++)
    if (hp_is_fitted (p, k))
      hp_point_at_largest (&p->grid, hp_sampled_values (p, j),
                           hp_sampled_estimate (p, j));
  if (p->grid.dim > 1)
    hp_check_boundary (p, j);
}

bool
hp_estimate_on_grid (hp_evaluator *ev, hp_cell *cell)
{
  const size_t dim = ev->mesh->dim, nf = ev->mesh->nf;
  const size_t roughness_size
      = nf * dim * (sizeof (hp_roughness) / sizeof (double) + 1);
  hp_samples *p = (hp_samples *)hp_room (ev, &ev->scratch->frame,
                                         sizeof *p / sizeof (double) + 1);
  if (p == nullptr)
    return false;
  p->ev = ev;
  p->cell = cell;
  p->count = 0;
  p->room = (size_t)1 << dim;
  p->values = hp_grid_sample (ev, cell->span, &p->grid);
  for (size_t k = 0; p->values != nullptr && k < dim; k++)
    {
      const adq_view view = p->grid.view[k];
      const size_t lines = view.outer * view.inner;
      p->room += hp_most_test_lines (lines, nf) * (view.n + 1) + HP_RUNGS
                 + (hp_may_sample_faces (cell) ? 2 * lines : 0);
    }
  for (size_t k = 0; p->values != nullptr && k < dim; k++)
    p->room = adq_larger (p->room, (2 * p->grid.view[k].n + 1) << (dim - 1));
  p->u = hp_room (ev, &ev->scratch->extras,
                  (dim + 1 + nf) * p->room + 8 * nf + roughness_size);
  if (p->values == nullptr || p->u == nullptr)
    return false;
  hp_weigh_lines (&p->grid);
  p->stretch = p->u + dim * p->room;
  p->extra = p->stretch + p->room;
  p->corner = (hp_mismatch *)(p->extra + nf * p->room);
  p->contradiction = (hp_contradiction *)(p->corner + nf);
  p->roughness = (hp_roughness *)(p->contradiction + nf);
  p->is_read = (unsigned char *)(p->roughness + nf * dim);
  for (size_t j = 0; j < nf; j++)
    if (ev->mask[j])
      read_grid (p, j);
  if (!hp_add_test_lines (p))
    return true;
  if (dim > 1)
    hp_add_boundary (p);
  if (!hp_sample_extras (p))
    return false;
  for (size_t j = 0; j < nf; j++)
    if (ev->mask[j])
      read_function (p, j);
  if (dim == 1)
    return true;
  memcpy (p->is_read, ev->mask, nf);

  if (!hp_check_edges (p))
    return false;
  memcpy (ev->mask, p->is_read, nf);
  if (dim <= HP_TOP_FACE_DIM)
    hp_compare_grids (p);
  return hp_weigh_evidence (p);
}
