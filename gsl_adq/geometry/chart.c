#include "chart.h"

#include <gsl/gsl_heapsort.h>
#include <string.h>

void
adq_chart_init (adq_chart *chart, const gsl_adq_domain *D, size_t element,
                const adq_list *patches, adq_patch_id patch)
{
  adq_domain_element (D, element, &chart->element);
  chart->index = element;
  chart->depth = 0;
  chart->avoid = NULL;
  chart->avoid_count = 0;
  while (patch != ADQ_NO_PATCH)
    {
      chart->patch[chart->depth] = adq_list_at (patches, patch - 1);
      patch = chart->patch[chart->depth++]->parent;
    }
}

bool
adq_chart_is_affine (const adq_chart *chart)
{
  return chart->depth == 0
         && (chart->element.shape == ADQ_BOX
             || chart->element.shape == ADQ_PARALLELEPIPED);
}

double
adq_unbend (double y, double bend)
{
  if (bend == 0)
    return y;
  const double root = sqrt (3 * bend);
  const double s = 2 / root * sinh (asinh (1.5 * root * y) / 3);
  return s - (s + bend * s * s * s - y) / (1 + 3 * bend * s * s);
}

static bool
is_angular (const adq_patch *patch, size_t k)
{
  return k != patch->face && (patch->axes >> k & 1);
}

/* The barycentric coordinate of VERTEX at a point X of the unit simplex.  */
static double
barycentric (const double x[], size_t dim, size_t vertex)
{
  double rest = 1;
  for (size_t k = 0; vertex == 0 && k < dim; k++)
    rest -= x[k];
  return vertex == 0 ? rest : x[vertex - 1];
}

static double
invert_over_simplex_face (const adq_patch *patch, size_t dim, double u[])
{
  double apex[GSL_ADQ_MAX_DIM], base[GSL_ADQ_MAX_DIM], rest = 1;
  for (size_t k = 0; k < dim; k++)
    apex[k] = patch->axis[k].apex;
  const double radial = 1
                        - barycentric (u, dim, patch->face)
                              / barycentric (apex, dim, patch->face);
  if (!(radial > 0))
    return 0;
  for (size_t k = 0; k < dim; k++)
    base[k] = apex[k] + (u[k] - apex[k]) / radial;
  u[0] = radial;
  for (size_t k = 1; k < dim; k++)
    {
      const double share
          = barycentric (base, dim, k - 1 < patch->face ? k - 1 : k);
      const double onward = rest == 0 ? 0 : 1 - share / rest;
      u[k] = adq_unbend ((onward - patch->axis[k].foot) / patch->axis[k].reach,
                         patch->bend);
      rest -= share;
    }
  return 1;
}

double
adq_patch_invert (const adq_patch *patch, size_t dim, double u[])
{
  if (patch->kind == ADQ_OVER_SIMPLEX_FACE)
    return invert_over_simplex_face (patch, dim, u);
  const adq_patch_axis *axis = patch->axis;
  const double height = axis[patch->face].foot - axis[patch->face].apex;
  const double radial = (u[patch->face] - axis[patch->face].apex) / height;
  if (!(radial > 0))
    return 0;
  double jacobian = fabs (height);
  u[patch->face] = radial;
  for (size_t k = 0; k < dim; k++)
    if (is_angular (patch, k))
      {
        const double base = axis[k].apex + (u[k] - axis[k].apex) / radial;
        u[k] = adq_unbend ((base - axis[k].foot) / axis[k].reach, patch->bend);
        jacobian
            *= radial * axis[k].reach * (1 + 3 * patch->bend * u[k] * u[k]);
      }
  return jacobian;
}

/* Turns the DEGREE of each coordinate into that of its image, and returns the
   degree of the Jacobian.  */
static size_t
patch_degree (const adq_patch *patch, size_t dim, size_t degree[])
{
  const bool over_box = patch->kind == ADQ_OVER_BOX_FACE;
  const size_t bent = patch->bend == 0 ? 1 : 3;
  size_t total = 0;
  for (size_t k = 0; k < dim; k++)
    if (over_box ? is_angular (patch, k) : k > 0)
      {
        const size_t radial = over_box ? degree[patch->face] : 0;
        total += (bent - 1) * degree[k] + radial;
        degree[k] = bent * degree[k] + radial;
      }
  return total;
}

size_t
adq_chart_jacobian_degree (const adq_chart *chart, size_t axis, size_t degree)
{
  const size_t dim = chart->element.dim;
  size_t of[GSL_ADQ_MAX_DIM] = { 0 }, total = 0;
  of[axis] = degree;
  for (size_t level = 0; level < chart->depth; level++)
    total += patch_degree (chart->patch[level], dim, of);
  for (size_t k = 0; k < dim; k++)
    if (chart->element.shape == ADQ_SIMPLEX)
      total += (dim - 1 - k) * of[k];
    else if (chart->element.shape == ADQ_MULTILINEAR)
      total += (dim - 1) * of[k];
  return total;
}

static inline double
bent_point (double foot, double reach, double bend, double s, double *jacobian)
{
  const double bent = bend * s * s;
  *jacobian *= reach * (1 + 3 * bent);
  return foot + reach * s * (1 + bent);
}

static void
map_over_box_face (const adq_patch *patch, size_t dim, size_t n, double x[],
                   double jacobian[])
{
  double *radial = x + patch->face * n;
  for (size_t k = 0; k < dim; k++)
    if (is_angular (patch, k))
      {
        const double apex = patch->axis[k].apex, foot = patch->axis[k].foot,
                     reach = patch->axis[k].reach, bend = patch->bend;
        double *base = x + k * n;
#pragma omp simd
        for (size_t i = 0; i < n; i++)
          {
            const double point
                = bent_point (foot, reach, bend, base[i], &jacobian[i]);
            base[i] = apex + radial[i] * (point - apex);
            jacobian[i] *= radial[i];
          }
      }
  const double apex = patch->axis[patch->face].apex;
  const double height = patch->axis[patch->face].foot - apex;
  for (size_t i = 0; i < n; i++)
    {
      radial[i] = apex + radial[i] * height;
      jacobian[i] *= fabs (height);
    }
}

/* The base is itself a collapsed cube.  Vertex 0 is the origin.  */
static void
map_over_simplex_face (const double apex[], size_t face, size_t dim, size_t n,
                       double x[], double jacobian[])
{
  const double height = barycentric (apex, dim, face);
  for (size_t i = 0; i < n; i++)
    {
      double share[GSL_ADQ_MAX_DIM + 1] = { 0 }, rest = 1;
      const double radial = x[i];
      for (size_t m = 0; m < dim; m++)
        {
          const double onward = m + 1 < dim ? x[(m + 1) * n + i] : 0;
          share[m < face ? m : m + 1] = rest * (1 - onward);
          jacobian[i] *= m + 1 < dim ? radial * rest : height;
          rest *= onward;
        }
      for (size_t k = 0; k < dim; k++)
        x[k * n + i] = apex[k] + radial * (share[k + 1] - apex[k]);
    }
}

void
adq_chart_to_reference (const adq_chart *chart, size_t n, double x[],
                        double jacobian[])
{
  const size_t dim = chart->element.dim;
  double apex[GSL_ADQ_MAX_DIM] = { 0 };
  size_t face = 0;
  for (size_t level = 0; level < chart->depth; level++)
    {
      const adq_patch *patch = chart->patch[level];
      if (patch->kind == ADQ_OVER_BOX_FACE)
        {
          map_over_box_face (patch, dim, n, x, jacobian);
          continue;
        }
      face = patch->face;
      for (size_t k = 0; k < dim; k++)
        apex[k] = patch->axis[k].apex;
      for (size_t k = 1; k < dim; k++)
        for (size_t i = 0; i < n; i++)
          x[k * n + i] = bent_point (patch->axis[k].foot, patch->axis[k].reach,
                                     patch->bend, x[k * n + i], &jacobian[i]);
    }
  /* A simplex with no patch of its own is one pyramid from vertex 0.  */
  if (chart->element.shape == ADQ_SIMPLEX)
    map_over_simplex_face (apex, face, dim, n, x, jacobian);
}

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

void
adq_chart_avoid (adq_chart *chart, const adq_list *points)
{
  const size_t dim = chart->element.dim;
  double lo[GSL_ADQ_MAX_DIM], hi[GSL_ADQ_MAX_DIM];
  if (points->count == 0)
    return;
  adq_element_bounds (&chart->element, lo, hi);
  const size_t first
      = first_from (points->buffer.data, points->count, dim, lo[0]);
  chart->avoid = adq_list_at (points, first);
  chart->avoid_count
      = first_from (chart->avoid, points->count - first, dim, hi[0]);
}

static void
step_off_known_points (const adq_chart *chart, size_t n, double x[])
{
  const size_t dim = chart->element.dim, count = chart->avoid_count;
  for (size_t i = 0; i < n && count > 0; i++)
    for (size_t p
         = count == 1 ? 0 : first_from (chart->avoid, count, dim, x[i]);
         p < count && x[i] == chart->avoid[p * dim]; p++)
      {
        size_t same = 1;
        while (same < dim && x[same * n + i] == chart->avoid[p * dim + same])
          same++;
        if (same < dim)
          continue;
        double lo[GSL_ADQ_MAX_DIM], hi[GSL_ADQ_MAX_DIM];
        adq_element_bounds (&chart->element, lo, hi);
        x[i] = nextafter (x[i], x[i] - lo[0] > hi[0] - x[i] ? lo[0] : hi[0]);
      }
}

void
adq_chart_map (const adq_chart *chart, size_t n, double x[], double jacobian[])
{
  if (!adq_chart_is_affine (chart))
    adq_chart_to_reference (chart, n, x, jacobian);
  adq_element_map (&chart->element, n, x, jacobian);
  step_off_known_points (chart, n, x);
}

void
adq_chart_edges (const adq_chart *chart, const double u[], const double step[],
                 adq_matrix *edges)
{
  const size_t dim = chart->element.dim, n = 2 * dim;
  double x[2 * GSL_ADQ_MAX_DIM * GSL_ADQ_MAX_DIM],
      jacobian[2 * GSL_ADQ_MAX_DIM] = { 0 };
  for (size_t k = 0; k < dim; k++)
    {
      for (size_t i = 0; i < n; i++)
        x[k * n + i] = u[k];
      x[k * n + 2 * k] = u[k] - step[k];
      x[k * n + 2 * k + 1] = u[k] + step[k];
    }
  adq_chart_map (chart, n, x, jacobian);
  for (size_t a = 0; a < dim; a++)
    for (size_t k = 0; k < dim; k++)
      edges->column[a][k]
          = (x[k * n + 2 * a + 1] - x[k * n + 2 * a]) / (2 * step[a]);
}
