/* The list of elements and known points behind gsl_adq_domain.  */

#ifndef ADQ_DOMAIN_H
#define ADQ_DOMAIN_H

#include "element.h"
#include "gsl_adq/base/buffer.h"

struct gsl_adq_domain
{
  size_t dim;
  adq_list entries; /* an element's shape, and where its rows start */
  adq_list rows;    /* dim numbers each */
  adq_list points;  /* dim numbers each */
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

/* Makes TO hold COUNT elements of FROM, from FIRST on, and no points.  */
bool adq_domain_copy (gsl_adq_domain *to, const gsl_adq_domain *from,
                      size_t first, size_t count);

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

#endif
