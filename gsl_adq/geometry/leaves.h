/* The finished cells of a domain: what a method hands to the rule builder.  */

#ifndef ADQ_LEAVES_H
#define ADQ_LEAVES_H

#include "chart.h"
#include "span.h"

/* At any tolerance, the weights of an element sum to its volume within this
 * fraction.  */
static constexpr double ADQ_LOOSEST_VOLUME = 1e-6;

typedef struct
{
  adq_patch_id patch;
  adq_record_id sides;
  adq_span span[]; /* one for each axis */
} adq_leaf;

typedef struct
{
  gsl_adq_domain domain;
  size_t dim; /* of a cell */
  adq_list patches, fits, fronts, models, cubes;
  adq_records
      sides; /* a byte for each level set: whether cells are below it */
  /* What neighbours must agree on; see cut/look.c.  */
  adq_list contacts;    /* double, by level set */
  adq_records vertices; /* a level set's number, and coordinates */
  adq_list vertex_values;
  adq_list cells;  /* adq_leaf, element by element */
  adq_list starts; /* size_t: each element's first cell, and then the count */
} adq_leaves;

/* Copies D, with its points in order, and leaves it with no cells yet.  */
bool adq_leaves_start (adq_leaves *leaves, const gsl_adq_domain *D);
void adq_leaves_release (adq_leaves *leaves);

/* Adds a cell to the element being filled; NULL if there is no memory.  */
adq_leaf *adq_leaves_add (adq_leaves *leaves, adq_patch_id patch,
                          adq_record_id sides, const adq_span span[]);

/* Closes that element and moves on to the next.  */
void adq_leaves_next_element (adq_leaves *leaves);

/* Gives the next element one cell, unless it is empty, and closes it.  */
bool adq_leaves_add_whole (adq_leaves *leaves, size_t order,
                           adq_record_id sides);

/* The spans of a whole element.  */
void adq_whole_spans (const adq_element *element, size_t order,
                      adq_span span[]);

static inline adq_atlas
adq_leaves_atlas (const adq_leaves *leaves, adq_halt *halt)
{
  return (adq_atlas){ &leaves->domain, &leaves->patches, &leaves->fronts, halt,
                      &leaves->models, &leaves->cubes,   &leaves->sides };
}

static inline size_t
adq_leaves_start_of (const adq_leaves *leaves, size_t element)
{
  return *(const size_t *)adq_list_at (&leaves->starts, element);
}

static inline size_t
adq_leaves_elements_done (const adq_leaves *leaves)
{
  return leaves->starts.count - 1;
}

#endif
