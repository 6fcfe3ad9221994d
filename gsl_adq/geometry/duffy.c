#include "duffy.h"

#include <gsl_adq/gsl_adq.h>
#include <math.h>

double
adq_unbend (double y, double bend)
{
  if (bend == 0)
    return y;
  /* Cardano's root, and one step of Newton for the digits that it cancels.  */
  const double root = sqrt (3 * bend), z = fabs (1.5 * root * y),
               c = cbrt (z + sqrt (z * z + 1));
  const double s = copysign ((c - 1 / c) / root, y);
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
  double apex[GSL_ADQ_MAX_DIM] = {}, base[GSL_ADQ_MAX_DIM] = {}, rest = 1;
  const size_t face = patch == nullptr ? 0 : patch->face;
  for (size_t k = 0; k < dim; k++)
    apex[k] = patch == nullptr ? 0 : patch->axis[k].apex;
  const double radial
      = 1 - barycentric (u, dim, face) / barycentric (apex, dim, face);
  if (!(radial > 0))
    return 0;
  for (size_t k = 0; k < dim; k++)
    base[k] = apex[k] + (u[k] - apex[k]) / radial;
  u[0] = radial;
  for (size_t k = 1; k < dim; k++)
    {
      const double share = barycentric (base, dim, k - 1 < face ? k - 1 : k);
      const double onward = rest == 0 ? 0 : 1 - share / rest;
      u[k] = patch == nullptr ? onward
                              : adq_unbend ((onward - patch->axis[k].foot)
                                                / patch->axis[k].reach,
                                            patch->bend);
      rest -= share;
    }
  return 1;
}

double
adq_pyramid_invert (const adq_patch *patch, size_t dim, double u[])
{
  if (patch == nullptr || patch->kind == ADQ_OVER_SIMPLEX_FACE)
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

bool
adq_pyramid_may_hold (const adq_patch *patch, size_t dim,
                      const adq_span span[], const double u[])
{
  const adq_patch_axis *axis = patch->axis;
  const double radial = (u[patch->face] - axis[patch->face].apex)
                        / (axis[patch->face].foot - axis[patch->face].apex);
  bool holds
      = radial >= span[patch->face].lo && radial <= span[patch->face].hi;
  for (size_t k = 0; holds && k < dim; k++)
    if (is_angular (patch, k))
      {
        const double lo = span[k].lo, hi = span[k].hi,
                     way = u[k] - axis[k].apex
                           - radial * (axis[k].foot - axis[k].apex),
                     unit = radial * axis[k].reach;
        holds = way >= unit * lo * (1 + patch->bend * lo * lo)
                && way <= unit * hi * (1 + patch->bend * hi * hi);
      }
  return holds;
}

size_t
adq_pyramid_degree (const adq_patch *patch, size_t dim, size_t degree[])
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
adq_pyramid_map (const adq_patch *patch, size_t dim, size_t n, double x[],
                 double jacobian[])
{
  double apex[GSL_ADQ_MAX_DIM] = { 0 };
  if (patch != nullptr && patch->kind == ADQ_OVER_BOX_FACE)
    {
      map_over_box_face (patch, dim, n, x, jacobian);
      return;
    }
  for (size_t k = 0; patch != nullptr && k < dim; k++)
    {
      apex[k] = patch->axis[k].apex;
      for (size_t i = 0; k > 0 && i < n; i++)
        x[k * n + i] = bent_point (patch->axis[k].foot, patch->axis[k].reach,
                                   patch->bend, x[k * n + i], &jacobian[i]);
    }
  map_over_simplex_face (apex, patch == nullptr ? 0 : patch->face, dim, n, x,
                         jacobian);
}
