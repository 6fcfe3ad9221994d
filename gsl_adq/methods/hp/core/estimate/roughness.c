#include "roughness.h"

#include <float.h>

/* Mixes the top two coefficients so that neither symmetry nor a feature at an
   end cancels them.  */
static constexpr double PARITY_MIX = 0.3;

/* Errors of one sign sum to this many times the root of their squares, if more
   than two lines have them.  */
static constexpr double ALIGNED_RATIO = 1.5;

/* The range of an array's slice at PLACE on its middle axis.  */
static void
slice_range (const double x[], adq_view view, size_t place, double *least,
             double *most)
{
  x += place * view.inner;
  double lo = *x, hi = *x;
  for (size_t o = 0; o < view.outer; o++, x += view.n * view.inner)
    for (size_t i = 0; i < view.inner; i++)
      {
        lo = adq_min (lo, x[i]);
        hi = adq_max (hi, x[i]);
      }
  *least = lo;
  *most = hi;
}

static void
roughen_faces (const hp_grid *grid, const double roughness[], size_t axis,
               hp_estimate *estimate)
{
  for (size_t k = 0; k < grid->dim; k++)
    {
      if (k == axis)
        continue;
      adq_view view = { 1, grid->view[k].n, 1 };
      for (size_t a = 0; a < grid->dim; a++)
        if (a != axis && a != k)
          *(a < k ? &view.inner : &view.outer) *= grid->view[a].n;
      for (size_t side = 0; side < 2; side++)
        {
          double least, most;
          slice_range (roughness, view, side * (view.n - 1), &least, &most);
          if (hp_level_of (most) > estimate->axis[k].rough[side])
            estimate->axis[k].rough[side] = hp_level_of (most);
        }
    }
}

void
hp_find_relief (const hp_grid *grid, const double values[],
                hp_estimate *estimate)
{
  for (size_t k = 0; k < grid->dim; k++)
    for (size_t side = 0; side < 2; side++)
      {
        double least, most;
        slice_range (values, grid->view[k], side * (grid->view[k].n - 1),
                     &least, &most);
        estimate->axis[k].relief[side] = hp_level_of (most - least);
      }
}

/* FIELD has a value for each line along AXIS.  Destroys it and SPARE.  */
static void
find_suspect (const hp_grid *grid, size_t axis, double field[], double spare[],
              hp_roughness *rough)
{
  const size_t lines = grid->view[axis].outer * grid->view[axis].inner;
  for (size_t k = 0, inner = 1; k < grid->dim; k++)
    if (k != axis)
      {
        const size_t n = grid->view[k].n;
        double *const filtered = spare;
        hp_high_pass (grid->kernels,
                      (adq_view){ lines / (n * inner), n, inner }, field,
                      filtered);
        inner *= n;
        spare = field;
        field = filtered;
      }
  for (size_t l = 0; l < lines; l++)
    if (fabs (field[l]) > rough->ripple)
      {
        rough->ripple = fabs (field[l]);
        rough->suspect = l;
      }
}

/* The errors of lines may add up in two ways that the sum of the FIELD does
 * not show.  A front may run along another axis, so that only whole rows of
 * lines are independent.  Or it may pass one node further on each line, as a
 * diagonal does: the top coefficients then alternate, while the errors, at
 * twice the degree, agree.  Returns the largest such sum, times UNIT.  */
static double
correlated_sum (const hp_grid *grid, size_t axis, const double field[],
                double unit)
{
  const size_t lines = grid->view[axis].outer * grid->view[axis].inner;
  const double *weights = grid->weights[axis];
  double largest = 0;
  for (size_t k = 0, inner = 1; k < grid->dim; k++)
    if (k != axis)
      {
        const size_t n = grid->view[k].n;
        double squares = 0, alternating = 0;
        for (size_t first = 0; first < lines; first += n * inner)
          for (size_t l = first; l < first + inner; l++)
            {
              double sum[2] = { 0, 0 };
              for (size_t i = 0; i < n; i++)
                sum[i % 2] += weights[l + i * inner] * field[l + i * inner];
              squares += gsl_pow_2 (unit * (sum[0] + sum[1]));
              alternating += unit * (sum[0] - sum[1]);
            }
        largest
            = adq_max (largest, adq_max (sqrt (squares), fabs (alternating)));
        inner *= n;
      }
  return largest;
}

hp_roughness
hp_find_roughness (const hp_grid *grid, const double values[], size_t axis,
                   bool faces, hp_estimate *estimate)
{
  const adq_view view = grid->view[axis];
  const size_t lines = view.outer * view.inner;
  const double *weights = grid->weights[axis];
  double *top = grid->spare[0], *next = grid->spare[1];
  adq_contract (grid->kernels->contract, top, values, view,
                adq_tables[view.n].top[0]);
  adq_contract (grid->kernels->contract, next, values, view,
                adq_tables[view.n].top[1]);
  hp_roughness rough = { .line = lines / 2, .suspect = lines / 2 };
  double *field = grid->spare[2];
  double top_mean = 0, next_mean = 0, mean = 0, squares = 0;
  double roughest = 0, leading = 0;
#pragma omp simd reduction(+ : top_mean, next_mean, mean)                     \
    reduction(max : roughest, leading)
  for (size_t l = 0; l < lines; l++)
    {
      top_mean += weights[l] * top[l];
      next_mean += weights[l] * next[l];
      field[l] = top[l] + PARITY_MIX * next[l];
      top[l] = fabs (top[l]) + fabs (next[l]);
      next[l] = weights[l] * top[l];
      mean += next[l];
      roughest = adq_max (roughest, top[l]);
      leading = adq_max (leading, next[l]);
    }
  rough.roughest = roughest;
  rough.leading = leading;
  if (rough.leading < DBL_MIN)
    return rough;
  const double unit = 1 / rough.leading;

#pragma omp simd reduction(+ : squares)
  for (size_t l = 0; l < lines; l++)
    squares += (unit * next[l]) * (unit * next[l]);
  for (rough.line = lines - 1; rough.line > 0 && next[rough.line] != leading;)
    rough.line--;
  const double coherent = fabs (top_mean) + fabs (next_mean);
  /* Errors of random sign add up as the root of their squares.  */
  rough.independent = leading * sqrt (squares);
  rough.cancelled = adq_min (mean, adq_max (coherent, rough.independent));
  rough.mean = mean;
  estimate->axis[axis].coherence
      = (uint8_t)(UINT8_MAX * adq_min (1, coherent / mean));
  estimate->axis[axis].is_aligned
      = estimate->axis[axis].coherence >= HP_FULL_COHERENCE
        && coherent > ALIGNED_RATIO * rough.independent;
  if (rough.cancelled < mean / 2)
    rough.cancelled
        = adq_clamp (correlated_sum (grid, axis, field, unit) * leading,
                     rough.cancelled, mean);
  if (faces)
    roughen_faces (grid, top, axis, estimate);
  find_suspect (grid, axis, field, top, &rough);
  return rough;
}
