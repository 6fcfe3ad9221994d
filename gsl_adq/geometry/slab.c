#include "slab.h"

#include "gsl_adq/base/numeric.h"

enum
{
  /* Points that are taken through each step together.  */
  BLOCK = 64
};

static void
find_bounds (const adq_patch *patch, size_t dim, const double x[],
             size_t stride, size_t n, double lo[], double hi[])
{
  for (size_t i = 0; i < n; i++)
    {
      lo[i] = patch->axis[patch->face].lo;
      hi[i] = patch->axis[patch->face].hi;
    }
  for (size_t k = 0; k < dim; k++)
    if (patch->axes >> k & 1)
      {
        const adq_patch_axis slope = patch->axis[k];
        for (size_t i = 0; i < n; i++)
          {
            lo[i] += slope.lo * x[k * stride + i];
            hi[i] += slope.hi * x[k * stride + i];
          }
      }
}

void
adq_slab_map (const adq_patch *patch, size_t dim, const adq_mapped *points)
{
  const double below = points->are_samples ? patch->margin[ADQ_LOW] : 0,
               above = points->are_samples ? patch->margin[ADQ_HIGH] : 0;
  for (size_t first = 0; first < points->n; first += BLOCK)
    {
      const size_t n = adq_smaller (BLOCK, points->n - first);
      double lo[BLOCK], hi[BLOCK],
          *x = points->x + patch->face * points->n + first,
          *jacobian = points->jacobian + first;
      find_bounds (patch, dim, points->x + first, points->n, n, lo, hi);
      for (size_t i = 0; i < n; i++)
        {
          const double height = hi[i] - lo[i];
          /* This form is exact at both ends.  */
          x[i] = (1 - x[i]) * lo[i] + x[i] * hi[i];
          jacobian[i] *= height > below + above ? height : 0;
        }
      for (size_t i = 0; below + above > 0 && i < n; i++)
        x[i] = adq_clamp (x[i], lo[i] + below, hi[i] - above);
    }
}

bool
adq_slab_invert (const adq_patch *patch, size_t dim, double u[])
{
  const double lo = adq_slab_bound (patch, dim, ADQ_LOW, u, 1),
               hi = adq_slab_bound (patch, dim, ADQ_HIGH, u, 1);
  return adq_invert_between (lo, hi, &u[patch->face]);
}

size_t
adq_slab_degree (const adq_patch *patch, size_t dim, size_t of[])
{
  size_t degree = 0;
  for (size_t k = 0; k < dim; k++)
    if (patch->axes >> k & 1)
      degree = adq_larger (degree, of[k]);
  of[patch->face] += degree;
  return degree;
}
