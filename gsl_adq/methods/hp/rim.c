/* Gauss nodes stop short of the faces, and a front can hide in the gap.  A
   plane that cuts a cell always cuts off a corner, so the corners are sampled.
   A curved front can bulge through a face, so near one the faces are too.  */

#include "gsl_adq/base/numeric.h"
#include "prober.h"
#include <float.h>
#include <gsl/gsl_sf_gamma.h>

/* These samples lie this far inside, a hundredth of the way to the nodes.  A
   singularity on the boundary then stays within reason.  */
static const double INSET = 0x1p-13;

/* An interpolant of order n is off by up to n times its roughness at the rim.
   Beyond this many times that, something has been missed.  */
static const double MISS_MARGIN = 1;

/* Returns false at an end that cannot be sampled, and falls back on a node. */
static bool
place_brink (hp_prober *p, size_t k, adq_side side)
{
  const adq_axis *axis = &p->grid.grid.axis[k];
  const adq_span *span = &p->cell->span[k];
  const adq_table *table = &adq_tables[axis->n];
  hp_brink *brink = &p->brink[k][side];
  const bool infinite = isinf (adq_span_end (span, side));
  brink->face = 0;
  if (hp_is_fitted (p, k) || infinite || p->line[k].open[side]
      || (span->spread != ADQ_EVEN && span->side == side)
      || hp_has (p->cell->faulty, hp_end (k, side)))
    {
      const size_t node = infinite ? axis->n / 2 : side * (axis->n - 1);
      memset (brink->weights, 0, axis->n * sizeof *brink->weights);
      brink->weights[node] = 1;
      brink->stretch = axis->stretch == NULL ? 1 : axis->stretch[node];
      brink->x = axis->centre + axis->half * axis->nodes[node];
      return false;
    }
  const double inset = adq_max (INSET, p->line[k].nudge[side]);
  hp_interpolation (table->gauss.nodes, table->barycentric, axis->n,
                    side == ADQ_LOW ? 2 * inset - 1 : 1 - 2 * inset,
                    brink->weights);
  brink->x = adq_span_point (span, side, inset, &brink->stretch);
  return true;
}

/* One point for each line along AXIS.  */
static void
add_face (hp_prober *p, size_t axis, hp_brink *brink)
{
  const adq_kernels *kernels = p->grid.kernels;
  double *stretch = p->stretch + p->count;
  size_t m = 1;
  stretch[0] = brink->stretch;
  for (size_t k = 0; k < p->grid.dim; k++)
    p->u[k * p->room + p->count]
        = k == axis ? brink->x : p->grid.grid.axis[k].centre;
  for (size_t a = 0; a < p->grid.dim; a++)
    {
      const adq_axis *across = &p->grid.grid.axis[a];
      if (a == axis)
        continue;
      for (size_t k = 0; k < p->grid.dim; k++)
        kernels->expand (p->u + k * p->room + p->count, m,
                         k == a ? across->half : 0, across->nodes, across->n);
      if (across->stretch != NULL)
        adq_multiply_out (stretch, m, across->stretch, across->n);
      else
        kernels->expand (stretch, m, 0, across->nodes, across->n);
      m *= across->n;
    }
  brink->face = p->count;
  p->count += m;
}

void
hp_add_rim (hp_prober *p)
{
  const size_t dim = p->grid.dim, corners = (size_t)1 << dim, first = p->count;
  p->first_corner = first;
  p->count += corners;
  for (size_t c = 0; c < corners; c++)
    p->stretch[first + c] = 1;
  for (size_t k = 0; k < dim; k++)
    {
      for (adq_side side = ADQ_LOW; side <= ADQ_HIGH; side++)
        if (place_brink (p, k, side) && p->cell->beside_front)
          add_face (p, k, &p->brink[k][side]);
      for (size_t c = 0; c < corners; c++)
        {
          const hp_brink *brink = &p->brink[k][c >> (dim - 1 - k) & 1];
          p->u[k * p->room + first + c] = brink->x;
          p->stretch[first + c] *= brink->stretch;
        }
    }
}

/* How far the interpolant along AXES may be from function J.  */
static double
usual_miss (const hp_prober *p, size_t j, hp_set axes, double size)
{
  double miss = 0, rounding = DBL_EPSILON;
  for (size_t k = 0; k < p->grid.dim; k++)
    {
      if (hp_has (axes, k))
        miss += MISS_MARGIN * (double)p->grid.view[k].n
                * p->surveys[j * p->grid.dim + k].roughest;
      rounding += p->site->resolution[k];
    }
  /* Towards a corner, the extrapolation on each further axis magnifies it.  */
  for (size_t k = 2; axes == UINT32_MAX && p->grid.dim > 3 && k < p->grid.dim;
       k++)
    miss *= sqrt (2 * (double)p->grid.view[k].n);
  return miss
         + HP_MISS_ROUNDINGS * rounding
               * (size
                  + hp_probed_figures (p, j)->magnitude
                        / fabs (p->grid.grid.scale));
}

/* It is taken for a spike with the volume of a node.  */
double
hp_witness_error (const hp_prober *p, size_t j)
{
  const hp_figures *figures = hp_probed_figures (p, j);
  double weights[GSL_ADQ_MAX_DIM][ADQ_TOP_ORDER],
      value = figures->witness_value;
  const double *vectors[GSL_ADQ_MAX_DIM];
  for (size_t k = 0; k < p->grid.dim; k++)
    {
      if (hp_is_fitted (p, k))
        return 0;
      const adq_table *table = &adq_tables[p->grid.view[k].n];
      hp_interpolation (
          table->gauss.nodes, table->barycentric, table->gauss.order,
          hp_witness_place (p->cell, figures, k, &value), weights[k]);
      vectors[k] = weights[k];
    }
  const double miss = fabs (
      value - hp_grid_sum (&p->grid, hp_probed_values (p, j), vectors, false));
  return miss > usual_miss (p, j, UINT32_MAX, fabs (value))
             ? miss * fabs (p->grid.grid.scale) / (double)p->grid.grid.points
             : 0;
}

/* The extra point that is furthest from what the grid predicts.  */
typedef struct
{
  size_t point;
  double miss; /* infinite if its value is not finite */
} outlier;

static outlier
find_outlier (const hp_prober *p, size_t j, size_t first, size_t count,
              double expected[])
{
  const double *sampled = p->extra + j * p->room + first;
  outlier worst = { first, 0 };
  for (size_t i = 0; i < count; i++)
    {
      expected[i] = fabs (sampled[i] - expected[i]);
      if (!(expected[i] <= worst.miss))
        worst = (outlier){ first + i,
                           isfinite (expected[i]) ? expected[i] : INFINITY };
    }
  return worst;
}

static bool
is_news (const hp_prober *p, size_t j, hp_set axes, outlier o)
{
  return isinf (o.miss)
         || o.miss > usual_miss (p, j, axes,
                                 fabs (p->extra[j * p->room + o.point]));
}

static double
gap_of (const hp_prober *p, size_t axis)
{
  return (1 + adq_tables[p->grid.view[axis].n].gauss.nodes[0]) / 2;
}

/* PART is the error as a mean over the cell.  */
static void
report (const hp_prober *p, size_t j, outlier o, double part)
{
  hp_figures *figures = hp_probed_figures (p, j);
  const double error = part * fabs (p->grid.grid.scale);
  double u[GSL_ADQ_MAX_DIM];
  for (size_t k = 0; k < p->grid.dim; k++)
    u[k] = p->u[k * p->room + o.point];
  if (isinf (o.miss))
    {
      if (!p->cell->overflows)
        hp_note_fault (p->site, figures, j, u, figures->magnitude);
      return;
    }
  if (error > figures->error)
    {
      figures->surprise = HP_UNSEEN;
      figures->has_witness = true;
      figures->witness_value
          = p->extra[j * p->room + o.point] / p->stretch[o.point];
      for (size_t k = 0; k < p->grid.dim; k++)
        figures->axis[k].witness = u[k];
    }
  figures->error += error;
}

static void
check_face (const hp_prober *p, size_t j, size_t axis, const hp_brink *brink)
{
  const adq_view view = p->grid.view[axis];
  const size_t lines = view.outer * view.inner;
  double *misses = p->grid.spare[2], mean = 0;
  const double *sampled = p->extra + j * p->room + brink->face;
  adq_contract (p->grid.kernels->contract, misses, hp_probed_values (p, j),
                view, brink->weights);
  /* Most faces hold no news, and this loop has no branch.  */
  const double usual = usual_miss (p, j, hp_only (axis), 0);
  double beyond = 0;
#pragma omp simd reduction(+ : beyond)
  for (size_t l = 0; l < lines; l++)
    beyond += fabs (sampled[l] - misses[l]) <= usual ? 0.0 : 1.0;
  if (beyond == 0)
    return;
  const outlier worst = find_outlier (p, j, brink->face, lines, misses);
  if (!is_news (p, j, hp_only (axis), worst))
    return;
  for (size_t l = 0; l < lines; l++)
    mean += p->grid.weights[axis][l] * misses[l];
  report (p, j, worst, mean * gap_of (p, axis));
}

/* In the plane, two sampled faces predict their corner to the product of the
   errors on the two axes, which leaves the bulk of a function little room to
   hide a front.  Returns false if a face is missing.  */
static bool
sharpen_corners (const hp_prober *p, size_t j, double expected[])
{
  for (size_t end = 0; end < 4; end++)
    if (p->brink[end / 2][end % 2].face == 0)
      return false;
  for (size_t c = 0; c < 4; c++)
    {
      const hp_brink *brink[2] = { &p->brink[0][c / 2], &p->brink[1][c % 2] };
      expected[c] = -expected[c];
      for (size_t k = 0; k < 2; k++)
        for (size_t i = 0; i < p->grid.view[1 - k].n; i++)
          expected[c] += brink[1 - k]->weights[i]
                         * p->extra[j * p->room + brink[k]->face + i];
    }
  return true;
}

static double
ripple_miss (const hp_prober *p, size_t j)
{
  return MISS_MARGIN * (double)p->grid.grid.points
         * adq_min (p->surveys[2 * j].ripple, p->surveys[2 * j + 1].ripple);
}

void
hp_check_rim (hp_prober *p, size_t j)
{
  const size_t dim = p->grid.dim;
  const hp_figures *figures = hp_probed_figures (p, j);
  const double *vectors[GSL_ADQ_MAX_DIM][2];
  double gap = 0;
  for (size_t k = 0; k < dim; k++)
    for (adq_side side = ADQ_LOW; side <= ADQ_HIGH; side++)
      {
        vectors[k][side] = p->brink[k][side].weights;
        if (!hp_is_fitted (p, k))
          gap = adq_max (gap, gap_of (p, k));
        if (p->brink[k][side].face != 0 && figures->surprise < HP_BAD_POINT)
          check_face (p, j, k, &p->brink[k][side]);
      }
  hp_grid_corners (&p->grid, hp_probed_values (p, j), vectors,
                   p->grid.spare[2]);
  const bool sharp = dim == 2 && sharpen_corners (p, j, p->grid.spare[2]);
  const outlier worst = find_outlier (p, j, p->first_corner, (size_t)1 << dim,
                                      p->grid.spare[2]);
  p->corner_miss[j] = worst.miss;
  /* What shows only at a corner fills at most a simplex in the gap beside a
     face, or if the faces were sampled, along an edge.  */
  if (figures->surprise < HP_BAD_POINT
      && (is_news (p, j, UINT32_MAX, worst)
          || (sharp && is_news (p, j, 0, worst)
              && worst.miss > ripple_miss (p, j))))
    report (p, j, worst,
            worst.miss * gap * (p->cell->beside_front ? 4 * gap : 1)
                / gsl_sf_fact ((unsigned)dim));
}
