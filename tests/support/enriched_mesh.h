/* The elements of diamond's primitive cell.  Reference coordinates XI run from
   0 to 1 along the lattice vectors (a/2) (0, 1, 1), (a/2) (1, 0, 1) and
   (a/2) (1, 1, 0), with a = 6.75 bohr.  */

#ifndef ENRICHED_MESH_H
#define ENRICHED_MESH_H

#include <gsl_adq/gsl_adq.h>
#include <stddef.h>

enum
{
  ATOMS = 2,
  MOST_IMAGES = 125, /* all that are searched */
  MOST_NUCLEI = 9    /* the cell's corners, and the second atom */
};

typedef struct enriched_element
{
  double origin[3], step; /* step = a / (2 cuts) */
  size_t nuclei, images[ATOMS];
  double nucleus[MOST_NUCLEI][3];      /* XI of those in its closure */
  double image[ATOMS][MOST_IMAGES][3]; /* x of those that may reach it */
} enriched_element;

/* The CUTS^3 elements, which the caller frees.  */
enriched_element *enriched_mesh (size_t cuts);

/* Those elements in order, with their nuclei as known points.  */
gsl_adq_domain *enriched_domain (const enriched_element mesh[], size_t cuts);

static inline void
element_point (const enriched_element *e, const double xi[3], double x[3])
{
  const double sum = xi[0] + xi[1] + xi[2];
  for (size_t k = 0; k < 3; k++)
    x[k] = e->origin[k] + e->step * (sum - xi[k]);
}

/* The inverse of element_point.  */
static inline void
element_coordinates (const enriched_element *e, const double x[3],
                     double xi[3])
{
  double sum = 0;
  for (size_t k = 0; k < 3; k++)
    sum += x[k] - e->origin[k];
  for (size_t k = 0; k < 3; k++)
    xi[k] = (sum / 2 - (x[k] - e->origin[k])) / e->step;
}

static inline double
element_volume (const enriched_element *e)
{
  return 2 * e->step * e->step * e->step;
}

#endif
