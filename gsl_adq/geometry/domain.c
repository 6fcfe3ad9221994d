#include "domain.h"

#include "gsl_adq/base/numeric.h"
#include "multilinear.h"
#include "span.h"
#include <float.h>
#include <string.h>

/* An entry is first row * SHAPES + shape: one word, as meshes are large.  */
enum
{
  SHAPES = ADQ_MULTILINEAR + 1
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
}

void
adq_domain_release (gsl_adq_domain *D)
{
  adq_release (&D->entries.buffer);
  adq_release (&D->rows.buffer);
  adq_release (&D->points.buffer);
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
      return NULL;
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
  return NULL;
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
  size_t *entry = copy == NULL ? NULL : adq_list_grow (&D->entries, 1);
  if (entry == NULL)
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

void
adq_domain_element (const gsl_adq_domain *D, size_t index,
                    adq_element *element)
{
  adq_shape shape;
  const double *rows = adq_domain_rows (D, index, &shape);
  adq_element_init (element, shape, D->dim, rows);
}

bool
adq_domain_is_infinite (const gsl_adq_domain *D)
{
  const size_t count = D->rows.count * D->dim;
  return adq_first_not_finite (D->rows.buffer.data, count) < count;
}
