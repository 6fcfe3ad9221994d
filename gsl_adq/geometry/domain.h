/* The list of elements and known points behind gsl_adq_domain.  */

#ifndef ADQ_DOMAIN_H
#define ADQ_DOMAIN_H

#include "element.h"
#include "gsl_adq/base/buffer.h"
#include "level_set.h"

struct gsl_adq_domain
{
  size_t dim;
  adq_list entries;      /* an element's shape, and where its rows start */
  adq_list rows;         /* dim numbers each */
  adq_list points;       /* dim numbers each */
  adq_list level_sets;   /* adq_level_set */
  adq_list nodal_values; /* double, of the level sets */
  adq_list
      first_vertices;  /* size_t: of each element, among one set's values */
  gsl_adq_solid solid; /* its function is NULL if there is none */
  gsl_adq_part solid_part;
  adq_list limits; /* gsl_adq_limits, of the regions */
};

/* Empties a zeroed or used domain, and keeps its memory.  */
void adq_domain_reset (gsl_adq_domain *D, size_t dim);
void adq_domain_release (gsl_adq_domain *D);

/* Why these rows make no element, or NULL if they do.  */
const char *adq_element_flaw (adq_shape shape, size_t dim,
                              const double rows[]);

/* Whether doubles can hold the volume of an element that has no flaw.  A
   stored rule may have one for which they cannot.  */
bool adq_volume_is_in_range (adq_shape shape, size_t dim, const double rows[]);

/* Adds an element that has no flaw; false if there is no memory.  */
bool adq_domain_append (gsl_adq_domain *D, adq_shape shape,
                        const double rows[]);

/* Makes TO hold COUNT elements of FROM, from FIRST on, and nothing else.  */
bool adq_domain_copy (gsl_adq_domain *to, const gsl_adq_domain *from,
                      size_t first, size_t count);

bool adq_domain_append_region (gsl_adq_domain *D,
                               const gsl_adq_limits *limits);

/* Makes TO the same as FROM, with its points in order.  */
bool adq_domain_clone (gsl_adq_domain *to, const gsl_adq_domain *from);

/* Asks each region's limits for its reference box, which until then is the
   unit cube.  */
void adq_domain_frame_regions (gsl_adq_domain *D, adq_halt *halt);

/* The vertices of all the elements, counted once for each; SIZE_MAX if one is
   a region.  */
size_t adq_domain_vertices (const gsl_adq_domain *D);

/* Copies a nodal SET's values, and notes in it where they are.  False if there
   is no memory.  */
bool adq_domain_keep_values (gsl_adq_domain *D, adq_level_set *set,
                             const double values[]);

static inline const adq_level_set *
adq_domain_level_set (const gsl_adq_domain *D, size_t index)
{
  return adq_list_at (&D->level_sets, index);
}

/* Those of a nodal set at the vertices of an element, as they were given.  */
static inline const double *
adq_domain_values (const gsl_adq_domain *D, const adq_level_set *set,
                   size_t element)
{
  return adq_list_at (&D->nodal_values, set->first_value
                                            + *(const size_t *)adq_list_at (
                                                &D->first_vertices, element));
}

/* Whether the solid, or any level set, has that part.  */
bool adq_domain_has_part (const gsl_adq_domain *D, gsl_adq_part part);

/* Whether a level set leaves out some of each element.  */
bool adq_domain_is_trimmed (const gsl_adq_domain *D);

/* Refuses level sets on elements that cannot take them.  Regions have been
   framed.  */
adq_verdict adq_check_level_sets (const gsl_adq_domain *D);

/* The axes of a cell.  A surface has one fewer, but even a point has one.  */
size_t adq_domain_cell_dim (const gsl_adq_domain *D);

/* An element as it was added.  */
const double *adq_domain_rows (const gsl_adq_domain *D, size_t index,
                               adq_shape *shape);

/* ELEMENT is good until the domain changes.  */
void adq_domain_element (const gsl_adq_domain *D, size_t index,
                         adq_element *element);

bool adq_domain_is_infinite (const gsl_adq_domain *D);

static inline size_t
adq_domain_size (const gsl_adq_domain *D)
{
  return D->entries.count;
}

/* The sum of adq_element_volume.  */
double adq_domain_volume (const gsl_adq_domain *D);

#endif
