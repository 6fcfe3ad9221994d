#include "evidence.h"
#include "gsl_adq/methods/hp/core/mesh/witness.h"
#include "not_finite.h"

enum
{
  /* Witnesses that are interpolated together.  The grid's three spare arrays
     hold their lines.  */
  BLOCK = 8
};

_Static_assert(BLOCK <= 3 * HP_LOWEST_ORDER, "a block fits");

/* The widest hole between nodes holds about so many nodes' shares.  */
static const double HOLE = 8;

/* Beside a face, a witness may only be on the far side of a cut that has just
   missed a jump.  It then stands for a layer so many times its own depth.  */
static const double LAYER = 4;

/* An interpolant at Gauss nodes is off by up to this many times the
 * coefficients that it lacks.  */
static const double REMAINDER_MARGIN = 6;

/* A witness within this fraction of a span from its end is on that face.  */
static const double ON_FACE = 1e-9;

typedef struct
{
  size_t count;
  hp_witness *witness[BLOCK];
  double place[GSL_ADQ_MAX_DIM][BLOCK]; /* in [-1, 1] */
  double stretch[BLOCK];
  double rounding[BLOCK]; /* as a fraction of the value */
  double volume[BLOCK];   /* that each stands for, as a fraction of the cell */
} block;

/* A sample on a face may belong to either side of a jump, so it is taken again
 * just inside.  */
static void
move_off_faces (hp_evaluator *ev, hp_witness *w)
{
  bool is_moved = false;
  if (w->function == HP_NONE || ev->allowance == 0 || ev->mesh->dim == 1)
    return;
  for (size_t k = 0; k < ev->mesh->dim; k++)
    {
      const adq_span *span = &ev->cell->span[k];
      const adq_side side
          = w->u[k] - span->lo < span->hi - w->u[k] ? ADQ_LOW : ADQ_HIGH;
      double stretch;
      if (!(fabs (w->u[k] - adq_span_end (span, side))
            < ON_FACE * adq_span_width (span))
          || !adq_span_is_plain (span) || hp_standoff (ev->cell, k, side) > 0)
        continue;
      w->u[k] = adq_span_point (span, side, HP_INSET, &stretch);
      is_moved = true;
    }
  if (!is_moved)
    return;
  w->value = hp_sample_point (ev, w->u, w->function);
  w->is_sought = false;
}

/* Adds W, unless it lies where the formula breaks down or on a face.  */
static void
add_to_block (hp_evaluator *ev, hp_witness *w, double points, block *b)
{
  double stretch = 1, depth = 1, rounding = 0;
  move_off_faces (ev, w);
  for (size_t k = 0; k < ev->mesh->dim; k++)
    {
      const adq_span *span = &ev->cell->span[k];
      const double below = w->u[k] - span->lo, above = span->hi - w->u[k];
      double s = below / (span->hi - span->lo), own = 1;
      if (!(below > hp_standoff (ev->cell, k, ADQ_LOW)
            && above > hp_standoff (ev->cell, k, ADQ_HIGH)))
        return;
      if (!adq_span_is_plain (span))
        {
          s = adq_span_fraction (span, w->u[k]);
          adq_span_point (span, ADQ_LOW, s, &own);
        }
      /* A function may be singular on a face.  */
      rounding += ev->resolution[k] * adq_span_width (span)
                  / adq_min (below, above);
      b->place[k][b->count] = 2 * s - 1;
      stretch *= own;
      depth = adq_min (depth, adq_min (s, 1 - s));
    }
  b->witness[b->count] = w;
  b->stretch[b->count] = stretch;
  b->rounding[b->count] = HP_MISS_ROUNDINGS * (rounding + DBL_EPSILON);
  b->volume[b->count]
      = adq_min (HOLE / points, w->is_sought ? LAYER * depth : 1);
  b->count += b->rounding[b->count] < 1 && isfinite (stretch);
}

/* Fills the block from W on, and returns the next.  */
static hp_witness *
fill_block (hp_evaluator *ev, hp_witness *w, double points, block *b)
{
  for (b->count = 0; w != NULL && b->count < BLOCK;
       w = hp_witness_at (ev->mesh, w->next))
    if (w->function == HP_NONE || ev->mask[w->function])
      add_to_block (ev, w, points, b);
  for (size_t k = 0; k < ev->mesh->dim; k++)
    for (size_t m = b->count; m < BLOCK; m++)
      b->place[k][m] = 0;
  return w;
}

/* Lagrange's polynomials, basis[i * BLOCK + m], as products, which need no
 * care at a node.  */
static void
find_basis (const double nodes[], const double barycentric[], size_t n,
            const double *restrict place, double *restrict basis)
{
  double product[BLOCK], sum[BLOCK];
  for (size_t m = 0; m < BLOCK; m++)
    product[m] = 1;
  for (size_t i = 0; i < n; i++)
#pragma omp simd
    for (size_t m = 0; m < BLOCK; m++)
      {
        basis[i * BLOCK + m] = barycentric[i] * product[m];
        product[m] *= place[m] - nodes[i];
      }
  for (size_t m = 0; m < BLOCK; m++)
    {
      product[m] = 1;
      sum[m] = 0;
    }
  for (size_t i = n; i-- > 0;)
#pragma omp simd
    for (size_t m = 0; m < BLOCK; m++)
      {
        sum[m] += basis[i * BLOCK + m] *= product[m];
        product[m] *= place[m] - nodes[i];
      }
  for (size_t m = 0; m < BLOCK; m++)
    sum[m] = 1 / sum[m];
  for (size_t i = 0; i < n; i++)
#pragma omp simd
    for (size_t m = 0; m < BLOCK; m++)
      basis[i * BLOCK + m] *= sum[m];
}

static const double *
interpolate (const hp_grid *grid, const double values[],
             double basis[][ADQ_TOP_ORDER * BLOCK])
{
  double *partial = grid->spare[0];
  grid->kernels->multiply (partial, values, basis[0], grid->view[0].outer,
                           grid->view[0].n, BLOCK);
  for (size_t k = 1; k < grid->dim; k++)
    for (size_t o = 0, n = grid->view[k].n; o < grid->view[k].outer; o++)
      {
        double sum[BLOCK] = { 0 };
        for (size_t i = 0; i < n; i++)
#pragma omp simd
          for (size_t m = 0; m < BLOCK; m++)
            sum[m]
                += partial[(o * n + i) * BLOCK + m] * basis[k][i * BLOCK + m];
        memcpy (partial + o * BLOCK, sum, sizeof sum);
      }
  return partial;
}

/* Compares function J's witnesses with the EXPECTED values.  Each may be off
 * by USUAL, and by ROUNDING times its size.  */
static void
compare (hp_evaluator *ev, const block *b, size_t j, const double expected[],
         double usual, hp_contradiction *worst)
{
  for (size_t m = 0; m < b->count; m++)
    {
      if (!hp_is_about (b->witness[m], j))
        continue;
      const double value
          = *hp_witness_value (ev->mesh, b->witness[m], j) * b->stretch[m],
          miss = fabs (value - expected[m]);
      /* Far out, formulas overflow.  */
      const double mean = !isfinite (value)
                              ? (hp_infinite_axes (ev->mesh, ev->cell) == 0
                                         && b->witness[m]->function == HP_NONE
                                     ? INFINITY
                                     : 0)
                          : miss > usual + b->rounding[m] * fabs (value)
                              ? miss * b->volume[m]
                              : 0;
      if (mean > worst->mean)
        *worst = (hp_contradiction){ mean, b->witness[m]->u };
    }
}

/* If the lines call for refinement in any case, they know better how.  */
static void
raise_error (hp_evaluator *ev, size_t j, hp_contradiction worst, double wanted)
{
  hp_estimate *estimate = hp_estimate_of (ev->mesh, ev->cell, j);
  const double error = worst.mean * fabs (hp_cell_scale (ev));
  if (worst.mean == 0 || estimate->diagnosis >= HP_BAD_POINT)
    return;
  if (isinf (worst.mean))
    hp_note_fault (ev, estimate, j, worst.u, estimate->magnitude);
  else if (estimate->error > HP_NEARLY_DONE * wanted)
    estimate->error += error;
  else
    hp_add_unexplained (estimate, ev->mesh->dim, worst.u, error);
}

static double
interpolation_error (const hp_samples *p, size_t j)
{
  double error = hp_usual_miss (p, j, 0, 0);
  for (size_t k = 0; k < p->grid.dim; k++)
    {
      const hp_roughness *rough = &p->roughness[j * p->grid.dim + k];
      error += adq_min ((double)p->grid.view[k].n * rough->roughest,
                        REMAINDER_MARGIN * rough->remainder);
    }
  return error;
}

void
hp_weigh_evidence (hp_samples *p)
{
  hp_evaluator *ev = p->ev;
  const hp_grid *grid = &p->grid;

  hp_witness *next = hp_witness_at (ev->mesh, p->cell->witnesses);
  for (size_t k = 0; k < grid->dim; k++)
    if (next == NULL || hp_is_fitted (p, k))
      return;
  memset (p->contradiction, 0, ev->mesh->nf * sizeof *p->contradiction);
  while (next != NULL)
    {
      double basis[GSL_ADQ_MAX_DIM][ADQ_TOP_ORDER * BLOCK];
      size_t first = SIZE_MAX, end = 0;
      block b;
      next = fill_block (ev, next, (double)grid->grid.points, &b);
      for (size_t k = 0; k < grid->dim; k++)
        {
          const adq_table *table = &adq_tables[grid->view[k].n];
          find_basis (table->gauss.nodes, table->barycentric,
                      table->gauss.order, b.place[k], basis[k]);
        }
      for (size_t m = 0; m < b.count; m++)
        {
          const size_t j = b.witness[m]->function;
          first = adq_smaller (first, j == HP_NONE ? 0 : j);
          end = adq_larger (end, j == HP_NONE ? ev->mesh->nf : j + 1);
        }
      for (size_t j = first; j < end; j++)
        {
          bool is_wanted = false;
          for (size_t m = 0; m < b.count; m++)
            is_wanted |= hp_is_about (b.witness[m], j);
          if (is_wanted && ev->mask[j])
            compare (ev, &b, j,
                     interpolate (grid, hp_sampled_values (p, j), basis),
                     interpolation_error (p, j), &p->contradiction[j]);
        }
    }
  for (size_t j = 0; j < ev->mesh->nf; j++)
    raise_error (ev, j, p->contradiction[j], hp_wanted_error (p, j));
}

void
hp_weigh_on_interval (hp_evaluator *ev, size_t j, const hp_line *line,
                      const hp_reading *reading, const double g[])
{
  const adq_table *table = &adq_tables[line->n];
  const size_t count = 2 * line->n + 1;
  hp_contradiction worst = { 0, NULL };
  for (hp_witness *next = hp_witness_at (ev->mesh, ev->cell->witnesses);
       next != NULL;)
    {
      double basis[ADQ_LINE_POINTS * BLOCK], expected[BLOCK];
      block b;
      next = fill_block (ev, next, (double)count, &b);
      find_basis (table->line, table->line_barycentric, count, b.place[0],
                  basis);
      adq_contract (ev->worker.sampler->kernels->contract, expected, basis,
                    (adq_view){ 1, count, BLOCK }, g);
      compare (ev, &b, j, expected,
               (double)count
                   * (reading->errors[line->n] + reading->noise
                      + DBL_EPSILON * reading->size),
               &worst);
    }
  raise_error (ev, j, worst, INFINITY);
}
