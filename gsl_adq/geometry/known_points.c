#include "known_points.h"

#include <gsl/gsl_heapsort.h>

static int
by_first_coordinate (const void *a, const void *b)
{
  return (*(const double *)a > *(const double *)b)
         - (*(const double *)a < *(const double *)b);
}

void
adq_sort_points (double points[], size_t count, size_t dim)
{
  gsl_heapsort (points, count, dim * sizeof *points, by_first_coordinate);
}

/* The first of the sorted points whose first coordinate is X or more.  */
static size_t
first_from (const double points[], size_t count, size_t dim, double x)
{
  size_t first = 0;
  while (first < count)
    {
      const size_t middle = first + (count - first) / 2;
      if (points[middle * dim] < x)
        first = middle + 1;
      else
        count = middle;
    }
  return first;
}

adq_avoided
adq_points_to_avoid (const adq_element *element, const adq_list *points)
{
  const size_t dim = element->dim;
  double lo[GSL_ADQ_MAX_DIM], hi[GSL_ADQ_MAX_DIM];
  if (points->count == 0)
    return (adq_avoided){ nullptr, 0 };
  adq_element_bounds (element, lo, hi);
  const size_t first
      = first_from (points->buffer.data, points->count, dim, lo[0]);
  const double *from = adq_list_at (points, first);
  return (adq_avoided){ from,
                        first_from (from, points->count - first, dim, hi[0]) };
}

void
adq_step_off_points (const adq_element *element, adq_avoided avoid, size_t n,
                     double x[])
{
  const size_t dim = element->dim, count = avoid.count;
  for (size_t i = 0; i < n && count > 0; i++)
    for (size_t p
         = count == 1 ? 0 : first_from (avoid.points, count, dim, x[i]);
         p < count && x[i] == avoid.points[p * dim]; p++)
      {
        size_t same = 1;
        while (same < dim && x[same * n + i] == avoid.points[p * dim + same])
          same++;
        if (same < dim)
          continue;
        double lo[GSL_ADQ_MAX_DIM], hi[GSL_ADQ_MAX_DIM];
        adq_element_bounds (element, lo, hi);
        x[i] = nextafter (x[i], x[i] - lo[0] > hi[0] - x[i] ? lo[0] : hi[0]);
      }
}
