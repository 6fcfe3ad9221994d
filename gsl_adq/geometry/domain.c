#include "domain.h"

#include "gsl_adq/base/numeric.h"
#include "known_points.h"
#include "multilinear.h"
#include "region.h"
#include "span.h"
#include <float.h>
#include <string.h>

/* An entry is first row * SHAPES + shape: one word, as meshes are large.  */
enum
{
  SHAPES = ADQ_REGION + 1
};

const double *
adq_domain_rows (const gsl_adq_domain *D, size_t index, adq_shape *shape)
{
  const size_t entry = *(const size_t *)adq_list_at (&D->entries, index);
  *shape = (adq_shape)(entry % SHAPES);
  return adq_list_at (&D->rows, entry / SHAPES);
}

void
adq_domain_reset (gsl_adq_domain *D, size_t dim)
{
  D->dim = dim;
  adq_list_reset (&D->entries, sizeof (size_t));
  adq_list_reset (&D->rows, dim * sizeof (double));
  adq_list_reset (&D->points, dim * sizeof (double));
  adq_list_reset (&D->level_sets, sizeof (adq_level_set));
  adq_list_reset (&D->nodal_values, sizeof (double));
  adq_list_reset (&D->first_vertices, sizeof (size_t));
  D->solid = (gsl_adq_solid){};
  D->solid_part = GSL_ADQ_ACROSS;
  adq_list_reset (&D->limits, sizeof (gsl_adq_limits));
}

void
adq_domain_release (gsl_adq_domain *D)
{
  adq_release (&D->entries.buffer);
  adq_release (&D->rows.buffer);
  adq_release (&D->points.buffer);
  adq_release (&D->level_sets.buffer);
  adq_release (&D->nodal_values.buffer);
  adq_release (&D->first_vertices.buffer);
  adq_release (&D->limits.buffer);
}

const char *
adq_element_flaw (adq_shape shape, size_t dim, const double rows[])
{
  if (shape == ADQ_MULTILINEAR && dim > GSL_ADQ_MAX_MULTILINEAR_DIM)
    return "dimension of a multilinear element exceeds "
           "GSL_ADQ_MAX_MULTILINEAR_DIM";
  const size_t count = adq_shape_rows (shape, dim) * dim;
  if (shape == ADQ_BOX)
    {
      for (size_t i = 0; i < count; i++)
        if (isnan (rows[i]))
          return "a limit of integration is NaN";
      for (size_t k = 0; k < dim; k++)
        if (isfinite (rows[k]) && isfinite (rows[dim + k])
            && isinf (rows[dim + k] - rows[k]))
          return "the distance between two limits overflows; use infinite "
                 "limits";
      return nullptr;
    }
  if (adq_first_not_finite (rows, count) < count)
    return "a vertex is NaN or infinite";
  adq_element element;
  adq_element_init (&element, shape, dim, rows);
  if (!isfinite (dim == 1 ? rows[1] - rows[0]
                          : adq_determinant (&element.edges, dim)))
    return "the element's volume overflows";
  if (shape == ADQ_MULTILINEAR && adq_multilinear_is_tangled (rows, dim))
    return "the element is tangled: its Jacobian changes sign (check the "
           "order of the vertices)";
  return nullptr;
}

bool
adq_volume_is_in_range (adq_shape shape, size_t dim, const double rows[])
{
  adq_element element;
  adq_element_init (&element, shape, dim, rows);
  if (dim == 1
      || (shape == ADQ_BOX
              ? element.empty
              : fabs (adq_determinant (&element.edges, dim)) >= DBL_MIN))
    return true;
  double volume = 1;
  for (size_t a = 0; a < dim; a++)
    if (shape == ADQ_BOX)
      {
        const adq_span side = adq_even_span (element.lo[a], element.hi[a], 0);
        volume *= adq_span_width (&side);
        if (!(volume >= DBL_MIN && volume <= DBL_MAX))
          return false;
      }
    else
      {
        double *edge = element.edges.column[a], longest = DBL_TRUE_MIN;
        for (size_t k = 0; k < dim; k++)
          longest = adq_max (longest, fabs (edge[k]));
        for (size_t k = 0; k < dim; k++)
          edge[k] /= longest;
      }
  /* A flat element has no volume at any scale.  */
  return shape == ADQ_BOX
         || fabs (adq_determinant (&element.edges, dim))
                <= (double)dim * DBL_EPSILON;
}

bool
adq_domain_append (gsl_adq_domain *D, adq_shape shape, const double rows[])
{
  const size_t first = D->rows.count, count = adq_shape_rows (shape, D->dim);
  double *copy = adq_list_grow (&D->rows, count);
  size_t *entry = copy == nullptr ? nullptr : adq_list_grow (&D->entries, 1);
  if (entry == nullptr)
    {
      D->rows.count = first;
      return false;
    }
  memcpy (copy, rows, count * D->rows.stride);
  *entry = first * SHAPES + shape;
  return true;
}

bool
adq_domain_copy (gsl_adq_domain *to, const gsl_adq_domain *from, size_t first,
                 size_t count)
{
  adq_domain_reset (to, from->dim);
  for (size_t e = first; e < first + count; e++)
    {
      adq_shape shape;
      const double *rows = adq_domain_rows (from, e, &shape);
      if (!adq_domain_append (to, shape, rows))
        return false;
    }
  return true;
}

bool
adq_domain_append_region (gsl_adq_domain *D, const gsl_adq_limits *limits)
{
  double rows[(ADQ_LIMITS_ROW + 1) * GSL_ADQ_MAX_DIM] = { 0 };
  for (size_t k = 0; k < D->dim; k++)
    rows[D->dim + k] = rows[(ADQ_EXTENT_ROW + 1) * D->dim + k] = 1;
  rows[ADQ_LIMITS_ROW * D->dim] = (double)D->limits.count;
  if (!adq_reserve (&D->limits.buffer, D->limits.count + 1, sizeof *limits)
      || !adq_domain_append (D, ADQ_REGION, rows))
    return false;
  *(gsl_adq_limits *)adq_list_at (&D->limits, D->limits.count++) = *limits;
  return true;
}

static bool
copy_list (adq_list *to, const adq_list *from)
{
  if (from->count == 0)
    return true;
  if (adq_list_grow (to, from->count) == nullptr)
    return false;
  memcpy (to->buffer.data, from->buffer.data, from->count * from->stride);
  return true;
}

bool
adq_domain_clone (gsl_adq_domain *to, const gsl_adq_domain *from)
{
  adq_domain_reset (to, from->dim);
  if (!copy_list (&to->entries, &from->entries)
      || !copy_list (&to->rows, &from->rows)
      || !copy_list (&to->points, &from->points)
      || !copy_list (&to->level_sets, &from->level_sets)
      || !copy_list (&to->nodal_values, &from->nodal_values)
      || !copy_list (&to->first_vertices, &from->first_vertices)
      || !copy_list (&to->limits, &from->limits))
    return false;
  to->solid = from->solid;
  to->solid_part = from->solid_part;
  if (to->points.count > 1)
    adq_sort_points (to->points.buffer.data, to->points.count, to->dim);
  return true;
}

static const gsl_adq_limits *
limits_of (const gsl_adq_domain *D, const double rows[])
{
  return adq_list_at (&D->limits, (size_t)rows[ADQ_LIMITS_ROW * D->dim]);
}

void
adq_domain_frame_regions (gsl_adq_domain *D, adq_halt *halt)
{
  for (size_t e = 0; D->limits.count > 0 && e < adq_domain_size (D); e++)
    {
      const size_t entry = *(const size_t *)adq_list_at (&D->entries, e);
      double *rows = adq_list_at (&D->rows, entry / SHAPES);
      if (entry % SHAPES == ADQ_REGION)
        adq_region_frame (limits_of (D, rows), D->dim, rows, halt);
    }
}

static size_t
vertices_of (const gsl_adq_domain *D, size_t element)
{
  adq_shape shape;
  adq_domain_rows (D, element, &shape);
  return shape == ADQ_REGION ? SIZE_MAX : adq_shape_vertices (shape, D->dim);
}

size_t
adq_domain_vertices (const gsl_adq_domain *D)
{
  size_t count = 0;
  for (size_t e = 0; e < adq_domain_size (D); e++)
    count = adq_count_add (count, vertices_of (D, e));
  return count;
}

bool
adq_domain_keep_values (gsl_adq_domain *D, adq_level_set *set,
                        const double values[])
{
  const size_t elements = adq_domain_size (D);
  if (!adq_reserve (&D->first_vertices.buffer, elements, sizeof (size_t))
      || !adq_reserve (&D->nodal_values.buffer,
                       D->nodal_values.count + set->values, sizeof (double)))
    return false;
  D->first_vertices.count = elements;
  for (size_t e = 0, first = 0; e < elements; first += vertices_of (D, e++))
    *(size_t *)adq_list_at (&D->first_vertices, e) = first;
  set->first_value = D->nodal_values.count;
  memcpy (adq_list_at (&D->nodal_values, set->first_value), values,
          set->values * sizeof *values);
  D->nodal_values.count += set->values;
  return true;
}

bool
adq_domain_has_part (const gsl_adq_domain *D, gsl_adq_part part)
{
  for (size_t i = 0; i < D->level_sets.count; i++)
    if (adq_domain_level_set (D, i)->part == part)
      return true;
  return D->solid.f != nullptr && D->solid_part == part;
}

bool
adq_domain_is_trimmed (const gsl_adq_domain *D)
{
  return adq_domain_has_part (D, GSL_ADQ_BELOW)
         || adq_domain_has_part (D, GSL_ADQ_ABOVE)
         || adq_domain_has_part (D, GSL_ADQ_ON);
}

adq_verdict
adq_check_level_sets (const gsl_adq_domain *D)
{
  if (D->level_sets.count > 0 && adq_domain_is_infinite (D))
    return adq_invalid (
        "a level set cannot cut an element with infinite limits");
  if (D->dim > 1 && D->limits.count > 0 && adq_domain_has_part (D, GSL_ADQ_ON))
    return adq_invalid ("a surface cannot be taken within a region");
  if (D->solid.f != nullptr && D->level_sets.count == 0)
    return adq_invalid ("the domain has a solid, but no level set");
  const size_t vertices
      = D->nodal_values.count > 0 ? adq_domain_vertices (D) : 0;
  for (size_t i = 0; i < D->level_sets.count; i++)
    if (adq_domain_level_set (D, i)->is_nodal
        && adq_domain_level_set (D, i)->values != vertices)
      return adq_invalid (
          "an element was added after a nodal level set, which "
          "has no values for it");
  return ADQ_FINE;
}

size_t
adq_domain_cell_dim (const gsl_adq_domain *D)
{
  return D->dim - (D->dim > 1 && adq_domain_has_part (D, GSL_ADQ_ON));
}

void
adq_domain_element (const gsl_adq_domain *D, size_t index,
                    adq_element *element)
{
  adq_shape shape;
  const double *rows = adq_domain_rows (D, index, &shape);
  adq_element_init (element, shape, D->dim, rows);
  if (shape == ADQ_REGION)
    element->limits = limits_of (D, rows);
}

bool
adq_domain_is_infinite (const gsl_adq_domain *D)
{
  const size_t count = D->rows.count * D->dim;
  return adq_first_not_finite (D->rows.buffer.data, count) < count;
}

double
adq_domain_volume (const gsl_adq_domain *D)
{
  double volume = 0;
  for (size_t e = 0; e < adq_domain_size (D); e++)
    {
      adq_element element;
      adq_domain_element (D, e, &element);
      volume += adq_element_volume (&element);
    }
  return volume;
}
