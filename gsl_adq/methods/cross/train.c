/* A sweep samples, for each axis in turn, every pivot before it, times every
   node on it, times some points after it.  Elimination with full pivoting
   finds that block's rank and the next pivots.  Rows and columns are scaled so
   that its norm is the deviation of one sample of the integral.  */

#include "train.h"

#include "gsl_adq/line/spectrum.h"
#include <float.h>
#include <gsl/gsl_cblas.h>

enum
{
  /* A core has at most so many entries, and a block twice as many.  */
  LARGEST_CORE = 1 << 19,
  /* Fresh columns, beyond a part of the rank that depends on the bond.  */
  FEWEST_FRESH = 3,
  MOST_FRESH = FEWEST_FRESH + CROSS_TOP_RANK / 2,
  MOST_COLUMNS = CROSS_TOP_RANK + MOST_FRESH + CROSS_MOST_GUIDES,
  /* A bond that leaves no more columns than this unused is full.  */
  SPARE_COLUMNS = 1
};

static constexpr double FULL_GROWTH = 0.8;
static constexpr double SETTLED_GROWTH = 0.25;

/* Elimination leaves about so many roundings of the block's norm.  */
static constexpr double ROUNDINGS = 8;

/* The samples for one core: [column][left pivot][node].  */
typedef struct
{
  const cross_axis *axis;
  size_t k;
  unsigned later; /* the axes after it */
  const cross_bond *left;
  size_t rows, columns;
  const cross_point *column[MOST_COLUMNS];
  double column_scale[MOST_COLUMNS];
  double *values, *row_scale;
} block;

typedef struct
{
  cross_point fresh[CROSS_MOST_GUIDES + MOST_FRESH];
  cross_bond start, made;
  block block;
} sweep_room;

void
cross_train_reset (cross_train *t)
{
  t->sweeps = 0;
  for (size_t k = 0; k < GSL_ADQ_MAX_DIM; k++)
    {
      t->bond[k].rank = 0;
      t->bond[k].is_full = false;
    }
}

void
cross_train_release (cross_train *t)
{
  for (size_t k = 0; k < GSL_ADQ_MAX_DIM; k++)
    adq_release (&t->core[k]);
  adq_release (&t->block);
  adq_release (&t->work);
}

static size_t
fresh_columns (const cross_bond *bond)
{
  return adq_smaller (
      MOST_FRESH, FEWEST_FRESH
                      + (size_t)((bond->is_full ? FULL_GROWTH : SETTLED_GROWTH)
                                 * (double)bond->rank));
}

/* The highest rank at the bond before axis K.  */
static size_t
top_rank (const cross_axes *axes, size_t k)
{
  const size_t nodes
      = adq_larger (axes->axis[k - 1].nodes, axes->axis[k].nodes);
  return adq_smaller (CROSS_TOP_RANK,
                      (size_t)sqrt ((double)LARGEST_CORE / (double)nodes));
}

static void
choose_columns (block *b, const cross_probe *p, const cross_axes *axes,
                const cross_bond *old, const cross_point fresh[],
                size_t guides)
{
  const size_t count = guides + fresh_columns (old);
  for (b->columns = 0; b->columns < old->rank; b->columns++)
    {
      b->column[b->columns] = &old->pivot[b->columns];
      b->column_scale[b->columns] = old->size[b->columns];
    }
  for (size_t i = 0; i < count; i++)
    {
      b->column[b->columns] = &fresh[i];
      b->column_scale[b->columns++]
          = cross_volume_at (axes, p, &fresh[i], b->later)
            / sqrt ((double)count);
    }
}

static void
sample_block (cross_probe *p, const block *b)
{
  const size_t n = b->axis->nodes, total = b->rows * b->columns,
               lines = CROSS_BATCH / n;
  for (size_t first = 0; first < total; first += lines * n)
    {
      const size_t count = adq_smaller (lines * n, total - first);
      for (size_t at = 0; at < count; at += n)
        for (size_t k = 0; k < p->dim; k++)
          {
            const size_t line = (first + at) / n;
            double *row = cross_row (p, k) + at;
            const double u = b->later >> k & 1
                                 ? b->column[line / b->left->rank]->u[k]
                                 : b->left->pivot[line % b->left->rank].u[k];
            for (size_t i = 0; i < n; i++)
              row[i] = k == b->k ? b->axis->x[i] : u;
          }
      cross_sample (p, count, b->values + first);
    }
  /* The check will find out whether such points matter.  */
  for (size_t i = 0; i < total; i++)
    b->values[i] = isfinite (b->values[i]) ? b->values[i] : 0;
}

/* Scales the block, to a largest entry near 1, and returns what that took out.
   The axis learns its density on the way.  */
static double
scale_block (const block *b, cross_axis *axis)
{
  const size_t n = axis->nodes;
  double heights[CROSS_MOST_NODES] = { 0 }, unit = DBL_MIN;
  for (size_t j = 0; j < b->columns; j++)
    for (size_t a = 0; a < b->left->rank; a++)
      for (size_t i = 0; i < n; i++)
        unit = adq_max (unit, fabs (b->values[j * b->rows + a * n + i]
                                    *= b->column_scale[j] * b->left->size[a]
                                       * axis->stretch[i]));
  for (size_t first = 0; first < b->rows * b->columns; first += n)
    for (size_t i = 0; i < n; i++)
      heights[i] += gsl_pow_2 (b->values[first + i] /= unit);
  for (size_t i = 0; i < n; i++)
    heights[i] = sqrt (heights[i]);
  cross_set_density (axis, heights);
  for (size_t i = 0; i < n; i++)
    heights[i] = axis->weight[i] / sqrt (cross_chance (axis, CROSS_LEARNT, i));
  for (size_t first = 0; first < b->rows * b->columns; first += n)
    for (size_t i = 0; i < n; i++)
      b->values[first + i] *= heights[i];
  for (size_t row = 0; row < b->rows; row++)
    b->row_scale[row] = b->left->size[row / n] * heights[row % n];
  return unit;
}

static double
sum_of_squares (const double x[], size_t n)
{
  double sum = 0;
#pragma omp simd reduction(+ : sum)
  for (size_t i = 0; i < n; i++)
    sum += x[i] * x[i];
  return sum;
}

/* Leaves in the first columns the factor L, whose column c is 1 in row
   PIVOT[c] and 0 in those before.  Each pivot is the largest entry of the
   largest column. Returns the rank.  */
static size_t
eliminate (const block *b, double absolute, double relative, size_t most,
           size_t pivot[])
{
  const size_t rows = b->rows;
  double allowed = 0;
  for (size_t rank = 0;; rank++)
    {
      double left = 0, largest = 0;
      size_t best = rank;
      for (size_t j = rank; j < b->columns; j++)
        {
          const double squares = sum_of_squares (b->values + j * rows, rows);
          left += squares;
          best = squares > largest ? j : best;
          largest = adq_max (largest, squares);
        }
      if (rank == 0)
        allowed
            = adq_max (absolute, adq_max (relative, ROUNDINGS * DBL_EPSILON)
                                     * sqrt (left));
      if (rank == most || largest == 0 || (rank > 0 && sqrt (left) <= allowed))
        return rank;
      double *column = b->values + rank * rows;
      cblas_dswap ((int)rows, column, 1, b->values + best * rows, 1);
      pivot[rank] = cblas_idamax ((int)rows, column, 1);
      cblas_dscal ((int)rows, 1 / column[pivot[rank]], column, 1);
      for (size_t j = rank + 1; j < b->columns; j++)
        {
          double *other = b->values + j * rows;
          const double factor = other[pivot[rank]];
#pragma omp simd
          for (size_t i = 0; i < rows; i++)
            other[i] -= factor * column[i];
        }
    }
}

/* Turns L into the cardinal functions of the pivots, and those into the core.
 */
static void
make_core (const block *b, const size_t pivot[], cross_bond *made,
           double core[])
{
  const size_t rows = b->rows, n = b->axis->nodes, rank = made->rank;
  for (size_t c = rank; c-- > 0;)
    {
      double *column = b->values + c * rows;
      for (size_t later = c + 1; later < rank; later++)
        cblas_daxpy ((int)rows, -column[pivot[later]],
                     b->values + later * rows, 1, column, 1);
    }
  for (size_t c = 0; c < rank; c++)
    {
      const double *column = b->values + c * rows,
                   scale
                   = b->row_scale[pivot[c]] * b->axis->stretch[pivot[c] % n];
      made->pivot[c] = b->left->pivot[pivot[c] / n];
      made->pivot[c].u[b->k] = b->axis->x[pivot[c] % n];
      made->size[c] = scale * sqrt (sum_of_squares (column, rows));
      for (size_t row = 0; row < rows; row++)
        core[row * rank + c] = column[row] * (scale / b->row_scale[row]);
    }
}

static bool
make_room (cross_train *t, cross_probe *p, block *b, size_t step)
{
  b->rows = b->left->rank * b->axis->nodes;
  if (!adq_job_got (
          p->job,
          adq_reserve (&t->block, b->rows, (b->columns + 1) * sizeof (double))
              && adq_reserve (&t->core[step], b->rows,
                              adq_smaller (b->columns, CROSS_TOP_RANK)
                                  * sizeof (double))))
    return false;
  b->row_scale = t->block.data;
  b->values = b->row_scale + b->rows;
  return true;
}

bool
cross_sweep (cross_train *t, cross_probe *p, cross_axes *axes,
             const cross_aim *aim)
{
  const size_t dim = p->dim;
  const bool forward = t->sweeps++ % 2 == 0;
  if (!adq_job_got (p->job, adq_reserve (&t->work, 1, sizeof (sweep_room))))
    return false;
  sweep_room *room = t->work.data;
  block *b = &room->block;
  for (size_t i = 0; i < aim->guides + MOST_FRESH; i++)
    room->fresh[i]
        = i < aim->guides ? aim->guide[i] : cross_draw_point (axes, p);
  room->start.rank = t->rank[0] = 1;
  room->start.size[0] = 1;
  room->start.pivot[0] = room->fresh[0];
  b->left = &room->start;
  b->later = (1U << dim) - 1;
  for (size_t step = 0; step < dim; step++)
    {
      const size_t k = b->k = t->axis[step] = forward ? step : dim - 1 - step,
                   next = step + 1 == dim ? 0 : k + forward;
      size_t pivot[CROSS_TOP_RANK];
      b->axis = &axes->axis[k];
      b->later &= ~(1U << k);
      b->columns = 1;
      b->column_scale[0] = 1;
      if (next > 0)
        choose_columns (b, p, axes, &t->bond[next], room->fresh, aim->guides);
      if (!make_room (t, p, b, step))
        return false;
      sample_block (p, b);
      for (size_t row = 0; next == 0 && row < b->rows; row++)
        ((double *)t->core[step].data)[row]
            = b->values[row] * b->axis->stretch[row % b->axis->nodes];
      const double unit = scale_block (b, &axes->axis[k]);
      t->rank[step + 1] = room->made.rank
          = next == 0 ? 1
                      : eliminate (b, aim->absolute / unit, aim->relative,
                                   top_rank (axes, next), pivot);
      if (cross_is_over (p) || room->made.rank == 0)
        return false;
      if (next == 0)
        break;
      room->made.is_full
          = room->made.rank + SPARE_COLUMNS + aim->guides / 2 >= b->columns
            || room->made.rank == top_rank (axes, next);
      make_core (b, pivot, &room->made, t->core[step].data);
      t->bond[next] = room->made;
      b->left = &t->bond[next];
    }
  return true;
}

double
cross_sweep_cost (const cross_train *t, const cross_axes *axes)
{
  double cost = 0;
  for (size_t k = 1; k < axes->dim; k++)
    cost += (double)axes->axis[k].nodes
            * gsl_pow_2 (
                (double)(t->bond[k].rank + fresh_columns (&t->bond[k])));
  return cost;
}

bool
cross_can_grow (const cross_train *t, const cross_axes *axes)
{
  for (size_t k = 1; k < axes->dim; k++)
    if (t->bond[k].is_full && t->bond[k].rank < top_rank (axes, k))
      return true;
  return false;
}

double
cross_train_integral (const cross_train *t, const cross_axes *axes)
{
  double left[CROSS_TOP_RANK] = { 1 };
  for (size_t step = 0; step < axes->dim; step++)
    {
      const cross_axis *axis = &axes->axis[t->axis[step]];
      const double *core = t->core[step].data;
      double right[CROSS_TOP_RANK] = { 0 };
      for (size_t a = 0; a < t->rank[step]; a++)
        for (size_t i = 0; i < axis->nodes; i++, core += t->rank[step + 1])
          cblas_daxpy ((int)t->rank[step + 1], left[a] * axis->weight[i], core,
                       1, right, 1);
      memcpy (left, right, sizeof left);
    }
  return left[0];
}

double
cross_train_value (const cross_train *t, const cross_axes *axes,
                   const adq_kernels *kernels, const cross_place place[])
{
  double left[CROSS_TOP_RANK] = { 1 }, part[CROSS_TOP_RANK];
  for (size_t step = 0; step < axes->dim; step++)
    {
      const cross_axis *axis = &axes->axis[t->axis[step]];
      const cross_place *at = &place[t->axis[step]];
      const size_t panel = axis->panel_of[at->node],
                   n = axis->panel[panel].order, rank = t->rank[step + 1];
      const double *core = (const double *)t->core[step].data
                           + axis->first_node[panel] * rank;
      double basis[ADQ_TOP_ORDER], right[CROSS_TOP_RANK];
      adq_interpolation (adq_tables[n].gauss.nodes, adq_tables[n].barycentric,
                         n, 2 * at->s - 1, basis);
      memset (right, 0, rank * sizeof *right);
      for (size_t a = 0; a < t->rank[step]; a++, core += axis->nodes * rank)
        {
          kernels->contract (part, core, 1, n, rank, basis);
          for (size_t c = 0; c < rank; c++)
            right[c] += left[a] * part[c];
        }
      memcpy (left, right, rank * sizeof *left);
    }
  return left[0];
}

double
cross_value_cost (const cross_train *t, const cross_axes *axes)
{
  double cost = 0;
  for (size_t step = 0; step < axes->dim; step++)
    {
      const cross_axis *axis = &axes->axis[t->axis[step]];
      cost += (double)(t->rank[step] * t->rank[step + 1] * axis->nodes)
              / (double)axis->panels;
    }
  return cost;
}
