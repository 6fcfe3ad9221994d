#include "entry.h"

#include "gsl_adq/base/numeric.h"
#include <stdlib.h>
#include <string.h>

static const adq_verdict NO_MEMORY
    = { GSL_ENOMEM, "out of memory for the domain" };

static adq_verdict
check_dimension (size_t dim)
{
  return dim >= 1 && dim <= GSL_ADQ_MAX_DIM
             ? ADQ_FINE
             : adq_invalid ("dimension must be from 1 to GSL_ADQ_MAX_DIM");
}

gsl_adq_domain *
gsl_adq_domain_alloc (size_t dim)
{
  if (ADQ_REPORT (check_dimension (dim)) != GSL_SUCCESS)
    return nullptr;
  gsl_adq_domain *D = calloc (1, sizeof *D);
  if (D == nullptr)
    ADQ_ERROR_NULL (NO_MEMORY.reason, NO_MEMORY.code);
  adq_domain_reset (D, dim);
  return D;
}

void
gsl_adq_domain_free (gsl_adq_domain *D)
{
  if (D != nullptr)
    adq_domain_release (D);
  free (D);
}

void
gsl_adq_domain_clear (gsl_adq_domain *D)
{
  if (D != nullptr)
    adq_domain_reset (D, D->dim);
}

size_t
gsl_adq_domain_size (const gsl_adq_domain *D)
{
  return D == nullptr ? 0 : adq_domain_size (D);
}

static adq_verdict
add_element (gsl_adq_domain *D, adq_shape shape, const double rows[])
{
  if (D == nullptr || rows == nullptr)
    return adq_invalid ("the domain or the array of vertices is NULL");
  adq_hold_exceptions ();
  const char *flaw = adq_element_flaw (shape, D->dim, rows);
  if (flaw != nullptr)
    return adq_invalid (flaw);
  if (!adq_volume_is_in_range (shape, D->dim, rows))
    return adq_invalid ("the element's volume overflows or underflows; "
                        "rescale the coordinates");
  return adq_domain_append (D, shape, rows) ? ADQ_FINE : NO_MEMORY;
}

static adq_verdict
add_box (gsl_adq_domain *D, const double xl[], const double xu[])
{
  if (D == nullptr || xl == nullptr || xu == nullptr)
    return adq_invalid ("the domain or an array of limits is NULL");
  double rows[2 * GSL_ADQ_MAX_DIM];
  memcpy (rows, xl, D->dim * sizeof *xl);
  memcpy (rows + D->dim, xu, D->dim * sizeof *xu);
  return add_element (D, ADQ_BOX, rows);
}

adq_verdict
adq_set_box (gsl_adq_domain *D, size_t dim, const double xl[],
             const double xu[])
{
  const adq_verdict verdict = check_dimension (dim);
  if (verdict.code != GSL_SUCCESS)
    return verdict;
  adq_domain_reset (D, dim);
  return add_box (D, xl, xu);
}

int
gsl_adq_domain_add_box (gsl_adq_domain *D, const double xl[],
                        const double xu[])
{
  return ADQ_REPORT (add_box (D, xl, xu));
}

int
gsl_adq_domain_add_parallelepiped (gsl_adq_domain *D, const double vertices[])
{
  return ADQ_REPORT (add_element (D, ADQ_PARALLELEPIPED, vertices));
}

int
gsl_adq_domain_add_simplex (gsl_adq_domain *D, const double vertices[])
{
  return ADQ_REPORT (add_element (D, ADQ_SIMPLEX, vertices));
}

int
gsl_adq_domain_add_multilinear (gsl_adq_domain *D, const double vertices[])
{
  return ADQ_REPORT (add_element (D, ADQ_MULTILINEAR, vertices));
}

int
gsl_adq_domain_add_point (gsl_adq_domain *D, const double x[])
{
  if (D == nullptr || x == nullptr)
    ADQ_ERROR ("the domain or the point is NULL", GSL_EINVAL);
  adq_hold_exceptions ();
  const bool finite = adq_first_not_finite (x, D->dim) == D->dim;
  adq_restore_environment ();
  if (!finite)
    ADQ_ERROR ("a coordinate of the point is NaN or infinite", GSL_EINVAL);
  double *copy = adq_list_grow (&D->points, 1);
  if (copy == nullptr)
    return ADQ_REPORT (NO_MEMORY);
  memcpy (copy, x, D->points.stride);
  return GSL_SUCCESS;
}

int
gsl_adq_domain_add_region (gsl_adq_domain *D, const gsl_adq_limits *limits)
{
  if (D == nullptr || limits == nullptr || limits->f == nullptr)
    ADQ_ERROR ("the domain or the function of the limits is NULL", GSL_EINVAL);
  return ADQ_REPORT (adq_domain_append_region (D, limits) ? ADQ_FINE
                                                          : NO_MEMORY);
}

static adq_verdict
check_part (const gsl_adq_domain *D, gsl_adq_part part)
{
  if ((unsigned)part > GSL_ADQ_ON)
    return adq_invalid ("the part is not a gsl_adq_part");
  if (part == GSL_ADQ_ON && adq_domain_has_part (D, GSL_ADQ_ON))
    return adq_invalid (
        "the domain already has a level set or solid with GSL_ADQ_ON");
  return ADQ_FINE;
}

/* VALUES is NULL unless the set is nodal.  */
static adq_verdict
add_level_set (gsl_adq_domain *D, adq_level_set *set, size_t dim,
               const double values[])
{
  adq_hold_exceptions ();
  if (D == nullptr
      || (set->scalar.f == nullptr && set->batch.f == nullptr
          && !set->is_nodal))
    return adq_invalid ("the domain or the level set's function is NULL");
  if (dim != D->dim)
    return adq_invalid ("the level set's dimension differs from the domain's");
  if (dim > GSL_ADQ_MAX_LEVEL_SET_DIM)
    return adq_invalid (
        "dimension of a level set exceeds GSL_ADQ_MAX_LEVEL_SET_DIM");
  if (set->batch.f != nullptr && set->batch.nf != 1)
    return adq_invalid ("a level set has one function, so nf must be 1");
  if (!isfinite (set->level))
    return adq_invalid ("the level is NaN or infinite");
  const adq_verdict verdict = check_part (D, set->part);
  if (verdict.code != GSL_SUCCESS)
    return verdict;
  if (D->level_sets.count == GSL_ADQ_MAX_LEVEL_SETS)
    return adq_invalid (
        "the number of level sets exceeds GSL_ADQ_MAX_LEVEL_SETS");
  if (!adq_reserve (&D->level_sets.buffer, D->level_sets.count + 1,
                    sizeof *set)
      || (set->is_nodal && !adq_domain_keep_values (D, set, values)))
    return NO_MEMORY;
  *(adq_level_set *)adq_list_at (&D->level_sets, D->level_sets.count++) = *set;
  return ADQ_FINE;
}

int
gsl_adq_domain_add_level_set (gsl_adq_domain *D, const gsl_monte_function *phi,
                              double level, gsl_adq_part part)
{
  adq_level_set set = { .level = level, .part = part };
  if (phi != nullptr)
    set.scalar = *phi;
  return ADQ_REPORT (add_level_set (D, &set, set.scalar.dim, nullptr));
}

int
gsl_adq_domain_add_level_set_batch (gsl_adq_domain *D,
                                    const gsl_adq_batch_function *phi,
                                    double level, gsl_adq_part part)
{
  adq_level_set set = { .level = level, .part = part };
  if (phi != nullptr)
    set.batch = *phi;
  return ADQ_REPORT (add_level_set (D, &set, set.batch.dim, nullptr));
}

static adq_verdict
add_nodal (gsl_adq_domain *D, const double values[], double level,
           gsl_adq_part part)
{
  if (D == nullptr || values == nullptr)
    return adq_invalid ("the domain or the array of nodal values is NULL");
  adq_level_set set = { .is_nodal = true,
                        .values = adq_domain_vertices (D),
                        .level = level,
                        .part = part };
  if (set.values == 0)
    return adq_invalid ("the domain has no elements yet for nodal values");
  if (set.values == SIZE_MAX)
    return adq_invalid ("a region has no vertices for nodal values");
  adq_hold_exceptions ();
  for (size_t i = 0; isfinite (level) && i < set.values; i++)
    if (!isfinite (values[i] - level))
      return adq_invalid ("a nodal value is NaN or infinite");
  return add_level_set (D, &set, D->dim, values);
}

int
gsl_adq_domain_add_level_set_nodal (gsl_adq_domain *D, const double values[],
                                    double level, gsl_adq_part part)
{
  return ADQ_REPORT (add_nodal (D, values, level, part));
}

int
gsl_adq_domain_set_solid (gsl_adq_domain *D, const gsl_adq_solid *solid,
                          gsl_adq_part part)
{
  if (D == nullptr || (solid != nullptr && solid->f == nullptr))
    ADQ_ERROR ("the domain or the solid's function is NULL", GSL_EINVAL);
  gsl_adq_domain without = *D;
  without.solid.f = nullptr;
  const adq_verdict verdict
      = solid == nullptr ? ADQ_FINE : check_part (&without, part);
  if (verdict.code == GSL_SUCCESS)
    {
      D->solid = solid == nullptr ? (gsl_adq_solid){} : *solid;
      D->solid_part = solid == nullptr ? GSL_ADQ_ACROSS : part;
    }
  return ADQ_REPORT (verdict);
}
