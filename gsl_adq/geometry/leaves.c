#include "leaves.h"

#include <string.h>

bool
adq_leaves_start (adq_leaves *leaves, const gsl_adq_domain *D)
{
  const size_t elements = adq_domain_size (D);
  adq_list_reset (&leaves->patches, adq_patch_stride (D->dim));
  adq_list_reset (&leaves->fits, sizeof (adq_fit));
  adq_list_reset (&leaves->fronts, sizeof (adq_front));
  adq_list_reset (&leaves->models, sizeof (adq_term));
  adq_list_reset (&leaves->cubes, sizeof (double));
  adq_list_reset (&leaves->contacts, sizeof (double));
  adq_records_reset (&leaves->vertices, (D->dim + 1) * sizeof (double));
  adq_list_reset (&leaves->vertex_values, sizeof (double));
  adq_records_reset (&leaves->sides, D->level_sets.count);
  leaves->dim = adq_domain_cell_dim (D);
  adq_list_reset (&leaves->cells,
                  sizeof (adq_leaf) + leaves->dim * sizeof (adq_span));
  adq_list_reset (&leaves->starts, sizeof (size_t));
  if (!adq_domain_clone (&leaves->domain, D)
      || !adq_reserve (&leaves->starts.buffer, elements + 1, sizeof (size_t)))
    return false;
  adq_leaves_next_element (leaves);
  return true;
}

void
adq_leaves_release (adq_leaves *leaves)
{
  adq_domain_release (&leaves->domain);
  adq_release (&leaves->patches.buffer);
  adq_release (&leaves->fits.buffer);
  adq_release (&leaves->fronts.buffer);
  adq_release (&leaves->models.buffer);
  adq_release (&leaves->cubes.buffer);
  adq_release (&leaves->contacts.buffer);
  adq_records_release (&leaves->vertices);
  adq_release (&leaves->vertex_values.buffer);
  adq_records_release (&leaves->sides);
  adq_release (&leaves->cells.buffer);
  adq_release (&leaves->starts.buffer);
}

adq_leaf *
adq_leaves_add (adq_leaves *leaves, adq_patch_id patch, adq_record_id sides,
                const adq_span span[])
{
  adq_leaf *leaf = adq_list_grow (&leaves->cells, 1);
  if (leaf != nullptr)
    {
      leaf->patch = patch;
      leaf->sides = sides;
      memcpy (leaf->span, span, leaves->dim * sizeof *span);
    }
  return leaf;
}

void
adq_leaves_next_element (adq_leaves *leaves)
{
  *(size_t *)adq_list_at (&leaves->starts, leaves->starts.count++)
      = leaves->cells.count;
}

void
adq_whole_spans (const adq_element *element, size_t order, adq_span span[])
{
  for (size_t k = 0; k < element->dim; k++)
    span[k] = adq_even_span (element->lo[k], element->hi[k], order);
}

bool
adq_leaves_add_whole (adq_leaves *leaves, size_t order, adq_record_id sides)
{
  adq_element element;
  adq_span span[GSL_ADQ_MAX_DIM];
  adq_domain_element (&leaves->domain, adq_leaves_elements_done (leaves),
                      &element);
  adq_whole_spans (&element, order, span);
  if (!element.empty
      && adq_leaves_add (leaves, ADQ_NO_PATCH, sides, span) == nullptr)
    return false;
  adq_leaves_next_element (leaves);
  return true;
}
