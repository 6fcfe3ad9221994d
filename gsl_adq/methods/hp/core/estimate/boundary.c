#include "boundary.h"

#include "gsl_adq/methods/hp/core/mesh/witness.h"
#include "not_finite.h"
#include "outlier.h"
#include <float.h>

/* Returns false at an end that cannot be sampled, and falls back on a node. */
static bool
place_near_face (hp_samples *p, size_t k, adq_side side)
{
  const adq_axis *axis = &p->grid.grid.axis[k];
  const adq_span *span = &p->cell->span[k];
  const adq_table *table = &adq_tables[axis->n];
  hp_face_point *near_face = &p->near_face[k][side];
  const bool infinite = isinf (adq_span_end (span, side));
  near_face->face = 0;
  if (hp_is_fitted (p, k) || infinite || p->line[k].open[side]
      || (span->spread != ADQ_EVEN && span->side == side)
      || adq_has (p->cell->ends.faulty, adq_end (k, side)))
    {
      const size_t node = infinite ? axis->n / 2 : side * (axis->n - 1);
      memset (near_face->weights, 0, axis->n * sizeof *near_face->weights);
      near_face->weights[node] = 1;
      near_face->stretch = axis->stretch == nullptr ? 1 : axis->stretch[node];
      near_face->x = axis->centre + axis->half * axis->nodes[node];
      return false;
    }
  const double inset = adq_max (p->cell->ends.is_traced ? 0 : HP_INSET,
                                p->line[k].nudge[side]);
  adq_interpolation (table->gauss.nodes, table->barycentric, axis->n,
                     side == ADQ_LOW ? 2 * inset - 1 : 1 - 2 * inset,
                     near_face->weights);
  near_face->x = adq_span_point (span, side, inset, &near_face->stretch);
  return true;
}

/* One point for each line along AXIS.  */
static void
add_face (hp_samples *p, size_t axis, hp_face_point *near_face)
{
  const adq_kernels *kernels = p->grid.kernels;
  double *stretch = p->stretch + p->count;
  size_t m = 1;
  stretch[0] = near_face->stretch;
  for (size_t k = 0; k < p->grid.dim; k++)
    p->u[k * p->room + p->count]
        = k == axis ? near_face->x : p->grid.grid.axis[k].centre;
  for (size_t a = 0; a < p->grid.dim; a++)
    {
      const adq_axis *across = &p->grid.grid.axis[a];
      if (a == axis)
        continue;
      for (size_t k = 0; k < p->grid.dim; k++)
        kernels->expand (p->u + k * p->room + p->count, m,
                         k == a ? across->half : 0, across->nodes, across->n);
      if (across->stretch != nullptr)
        adq_multiply_out (stretch, m, across->stretch, across->n);
      else
        kernels->expand (stretch, m, 0, across->nodes, across->n);
      m *= across->n;
    }
  near_face->face = p->count;
  p->count += m;
}

/* A front that the lines show outweighs any that the gaps could hide.  */
static bool
may_miss_front (const hp_samples *p)
{
  for (size_t j = 0; j < p->ev->mesh->nf && p->cell->refine.is_rough; j++)
    {
      bool shows = !p->ev->mask[j];
      for (size_t k = 0; k < p->grid.dim && !shows; k++)
        shows
            = hp_sampled_estimate (p, j)->axis[k].coherence < HP_LOW_COHERENCE
              && p->roughness[j * p->grid.dim + k].cancelled
                         * fabs (p->grid.grid.scale)
                     > hp_wanted_error (p, j);
      if (!shows)
        return true;
    }
  return false;
}

void
hp_add_boundary (hp_samples *p)
{
  const size_t dim = p->grid.dim, corners = (size_t)1 << dim, first = p->count;
  const bool faces = p->cell->ends.is_traced || may_miss_front (p);
  p->first_corner = first;
  p->count += corners;
  for (size_t c = 0; c < corners; c++)
    p->stretch[first + c] = 1;
  for (size_t k = 0; k < dim; k++)
    {
      for (adq_side side = ADQ_LOW; side <= ADQ_HIGH; side++)
        if (place_near_face (p, k, side) && faces)
          add_face (p, k, &p->near_face[k][side]);
      for (size_t c = 0; c < corners; c++)
        {
          const hp_face_point *near_face
              = &p->near_face[k][c >> (dim - 1 - k) & 1];
          p->u[k * p->room + first + c] = near_face->x;
          p->stretch[first + c] *= near_face->stretch;
        }
    }
}

static hp_mismatch
find_mismatch (const hp_samples *p, size_t j, size_t first, size_t count,
               double expected[])
{
  const double *sampled = p->extra + j * p->room + first;
  hp_mismatch worst = { first, 0 };
  for (size_t i = 0; i < count; i++)
    {
      expected[i] = fabs (sampled[i] - expected[i]);
      if (!(expected[i] <= worst.miss))
        worst = (hp_mismatch){ first + i, isfinite (expected[i]) ? expected[i]
                                                                 : INFINITY };
    }
  return worst;
}

static bool
is_unexplained (const hp_samples *p, size_t j, adq_set axes, hp_mismatch o)
{
  return isinf (o.miss)
         || o.miss > hp_usual_miss (p, j, axes,
                                    fabs (p->extra[j * p->room + o.point]));
}

static double
gap_of (const hp_samples *p, size_t axis)
{
  return (1 + adq_tables[p->grid.view[axis].n].gauss.nodes[0]) / 2;
}

/* PART is the error as a mean over the cell.  */
static void
report (const hp_samples *p, size_t j, hp_mismatch o, double part)
{
  hp_estimate *estimate = hp_sampled_estimate (p, j);
  const double error = part * fabs (p->grid.grid.scale);
  double u[GSL_ADQ_MAX_DIM];
  for (size_t k = 0; k < p->grid.dim; k++)
    u[k] = p->u[k * p->room + o.point];
  if (isinf (o.miss))
    {
      if (!p->cell->ends.overflows)
        hp_note_fault (p->ev, estimate, j, u, estimate->magnitude);
      return;
    }
  hp_note_witness (p->ev, j, u,
                   p->extra[j * p->room + o.point] / p->stretch[o.point]);
  hp_add_unexplained (estimate, p->grid.dim, u, error);
}

static void
check_face (const hp_samples *p, size_t j, size_t axis,
            const hp_face_point *near_face)
{
  const adq_view view = p->grid.view[axis];
  const size_t lines = view.outer * view.inner;
  double *misses = p->grid.spare[2], mean = 0;
  const double *sampled = p->extra + j * p->room + near_face->face;
  adq_contract (p->grid.kernels->contract, misses, hp_sampled_values (p, j),
                view, near_face->weights);
  /* Most faces hold nothing new, and this loop has no branch.  */
  const double usual = hp_usual_miss (p, j, adq_only (axis), 0);
  double beyond = 0;
#pragma omp simd reduction(+ : beyond)
  for (size_t l = 0; l < lines; l++)
    beyond += fabs (sampled[l] - misses[l]) <= usual ? 0.0 : 1.0;
  if (beyond == 0)
    return;
  const hp_mismatch worst
      = find_mismatch (p, j, near_face->face, lines, misses);
  if (!is_unexplained (p, j, adq_only (axis), worst))
    return;
  for (size_t l = 0; l < lines; l++)
    mean += p->grid.weights[axis][l] * misses[l];
  report (p, j, worst, mean * gap_of (p, axis));
}

/* In the plane, two sampled faces predict their corner to the product of the
   errors on the two axes, which leaves the bulk of a function little room to
   hide a front.  It needs all four faces.  */
static void
sharpen_corners (const hp_samples *p, size_t j, double expected[])
{
  for (size_t end = 0; end < 4; end++)
    if (p->near_face[end / 2][end % 2].face == 0)
      return;
  for (size_t c = 0; c < 4; c++)
    {
      const hp_face_point *near_face[2]
          = { &p->near_face[0][c / 2], &p->near_face[1][c % 2] };
      expected[c] = -expected[c];
      for (size_t k = 0; k < 2; k++)
        for (size_t i = 0; i < p->grid.view[1 - k].n; i++)
          expected[c] += near_face[1 - k]->weights[i]
                         * p->extra[j * p->room + near_face[k]->face + i];
    }
}

void
hp_check_boundary (hp_samples *p, size_t j)
{
  const size_t dim = p->grid.dim;
  const hp_estimate *estimate = hp_sampled_estimate (p, j);
  const double *vectors[GSL_ADQ_MAX_DIM][2];
  for (size_t k = 0; k < dim; k++)
    for (adq_side side = ADQ_LOW; side <= ADQ_HIGH; side++)
      {
        vectors[k][side] = p->near_face[k][side].weights;
        if (p->near_face[k][side].face != 0
            && estimate->diagnosis < HP_BAD_POINT)
          check_face (p, j, k, &p->near_face[k][side]);
      }
  hp_grid_corners (&p->grid, hp_sampled_values (p, j), vectors,
                   p->grid.spare[2]);
  if (dim == 2)
    sharpen_corners (p, j, p->grid.spare[2]);
  p->corner[j] = find_mismatch (p, j, p->first_corner, (size_t)1 << dim,
                                p->grid.spare[2]);
  double gaps = 1;
  for (size_t k = 0; k < dim; k++)
    gaps *= gap_of (p, k);
  if (estimate->diagnosis < HP_BAD_POINT
      && is_unexplained (p, j, UINT32_MAX, p->corner[j]))
    report (p, j, p->corner[j], p->corner[j].miss * gaps);
  p->corner[j].point -= p->first_corner;
}
