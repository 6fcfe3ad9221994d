#include "point_index.h"

#include "gsl_adq/base/numeric.h"
#include <limits.h>
#include <string.h>

/* A range's middle point divides it, so the tree is this deep at most.  */
enum
{
  DEEPEST = CHAR_BIT * sizeof (size_t) + 1
};

typedef struct
{
  size_t first, end;
} range;

static double *
point_at (const adq_point_index *index, size_t i)
{
  return adq_list_at (&index->points, i);
}

static size_t
widest_axis (const adq_point_index *index, range r)
{
  size_t best = 0;
  double widest = 0;
  for (size_t k = 0; k < index->dim; k++)
    {
      double lo = INFINITY, hi = -INFINITY;
      for (size_t i = r.first; i < r.end; i++)
        {
          lo = adq_min (lo, point_at (index, i)[k]);
          hi = adq_max (hi, point_at (index, i)[k]);
        }
      if (hi - lo > widest)
        {
          widest = hi - lo;
          best = k;
        }
    }
  return best;
}

static void
swap_points (double a[], double b[], size_t dim)
{
  for (size_t k = 0; k < dim; k++)
    {
      const double kept = a[k];
      a[k] = b[k];
      b[k] = kept;
    }
}

/* Quickselect, three ways, since a lattice has many equal coordinates.  The
   pivot's place is scrambled, since it is also sorted.  */
static void
put_in_place (const adq_point_index *index, range r, size_t place, size_t axis)
{
  for (uint64_t scramble = place; r.end - r.first > 1;)
    {
      scramble = adq_scramble (scramble);
      const double pivot = point_at (
          index, r.first + (size_t)(scramble >> 33) % (r.end - r.first))[axis];
      range equal = r;
      for (size_t i = r.first; i < equal.end;)
        if (point_at (index, i)[axis] < pivot)
          swap_points (point_at (index, i++), point_at (index, equal.first++),
                       index->dim);
        else if (point_at (index, i)[axis] > pivot)
          swap_points (point_at (index, i), point_at (index, --equal.end),
                       index->dim);
        else
          i++;
      if (place < equal.first)
        r.end = equal.first;
      else if (place >= equal.end)
        r.first = equal.end;
      else
        return;
    }
}

bool
adq_point_index_build (adq_point_index *index, const gsl_adq_domain *D)
{
  const size_t count = D->points.count;
  index->dim = D->dim;
  adq_list_reset (&index->points, D->points.stride);
  if (count == 0)
    return true;
  if (!adq_reserve (&index->axes, count, 1)
      || adq_list_grow (&index->points, count) == nullptr)
    return false;
  memcpy (index->points.buffer.data, D->points.buffer.data,
          count * D->points.stride);
  range stack[DEEPEST] = { { 0, count } };
  for (size_t height = 1; height > 0;)
    for (range r = stack[--height]; r.first < r.end;)
      {
        const size_t middle = r.first + (r.end - r.first) / 2,
                     axis = widest_axis (index, r);
        put_in_place (index, r, middle, axis);
        ((unsigned char *)index->axes.data)[middle] = (unsigned char)axis;
        stack[height++] = (range){ middle + 1, r.end };
        r.end = middle;
      }
  return true;
}

static bool
lies_in (const double x[], const double lo[], const double hi[], size_t dim)
{
  for (size_t k = 0; k < dim; k++)
    if (x[k] < lo[k] || x[k] > hi[k])
      return false;
  return true;
}

static bool
precedes (const double a[], const double b[], size_t dim)
{
  size_t k = 0;
  while (k + 1 < dim && a[k] == b[k])
    k++;
  return a[k] < b[k];
}

/* Shell's sort, since the library sorts cannot be told the dimension.  */
static void
sort_points (double x[], size_t count, size_t dim)
{
  for (size_t gap = count / 2; gap > 0; gap = gap == 2 ? 1 : gap * 5 / 11)
    for (size_t i = gap; i < count; i++)
      for (double *b = x + i * dim;
           b >= x + gap * dim && precedes (b, b - gap * dim, dim);
           b -= gap * dim)
        swap_points (b, b - gap * dim, dim);
}

bool
adq_point_index_find (const adq_point_index *index, const double lo[],
                      const double hi[], adq_list *found)
{
  const size_t before = found->count;
  range stack[DEEPEST];
  stack[0] = (range){ 0, index->points.count };
  for (size_t height = 1; height > 0;)
    for (range r = stack[--height]; r.first < r.end;)
      {
        const size_t middle = r.first + (r.end - r.first) / 2;
        const size_t axis = ((const unsigned char *)index->axes.data)[middle];
        const double *x = point_at (index, middle);
        if (lies_in (x, lo, hi, index->dim))
          {
            double *copy = adq_list_grow (found, 1);
            if (copy == nullptr)
              return false;
            memcpy (copy, x, index->points.stride);
          }
        if (x[axis] <= hi[axis])
          stack[height++] = (range){ middle + 1, r.end };
        r.end = x[axis] >= lo[axis] ? middle : r.first;
      }
  if (found->count > before)
    sort_points (adq_list_at (found, before), found->count - before,
                 index->dim);
  return true;
}

void
adq_point_index_release (adq_point_index *index)
{
  adq_release (&index->points.buffer);
  adq_release (&index->axes);
}
