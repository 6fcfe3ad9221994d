#include "enriched_mesh.h"

#include "radial.h"
#include "zeroed.h"
#include <gsl_adq/gsl_adq.h>
#include <math.h>
#include <stddef.h>
#include <stdlib.h>
#include <string.h>

static constexpr double LATTICE_CONSTANT = 6.75;

/* The atoms are at 0 and at this, in every lattice coordinate.  */
static constexpr double SECOND_ATOM = 0.25;

static void
cartesian (const double lattice[3], double x[3])
{
  const double sum = lattice[0] + lattice[1] + lattice[2];
  for (size_t k = 0; k < 3; k++)
    x[k] = LATTICE_CONSTANT / 2 * (sum - lattice[k]);
}

/* Takes note of an image of ATOM at XI.  No vertex is farther from the centre
   than sqrt(3) steps.  */
static void
add_image (enriched_element *e, size_t atom, const double xi[3])
{
  double x[3], square = 0;
  bool inside = true;
  element_point (e, xi, x);
  for (size_t k = 0; k < 3; k++)
    {
      const double d = x[k] - (e->origin[k] + e->step);
      square += d * d;
      inside = inside && xi[k] >= 0 && xi[k] <= 1;
    }
  if (sqrt (square) < RADIAL_CUTOFF + sqrt (3) * e->step)
    memcpy (e->image[atom][e->images[atom]++], x, sizeof x);
  if (inside)
    memcpy (e->nucleus[e->nuclei++], xi, sizeof x);
}

/* Lattice planes are 3.9 apart, so shifts from -2 to 2 pass the cutoff.  XI is
   a multiple of 1/4, and so exact.  */
static void
find_images (enriched_element *e, size_t cuts, const size_t index[3])
{
  for (size_t atom = 0; atom < ATOMS; atom++)
    for (size_t i = 0; i < MOST_IMAGES; i++)
      {
        const size_t shift[3] = { i % 5, i / 5 % 5, i / 25 };
        double xi[3];
        for (size_t k = 0; k < 3; k++)
          xi[k] = ((double)shift[k] - 2 + (double)atom * SECOND_ATOM)
                      * (double)cuts
                  - (double)index[k];
        add_image (e, atom, xi);
      }
}

enriched_element *
enriched_mesh (size_t cuts)
{
  const size_t elements = cuts * cuts * cuts;
  enriched_element *mesh = zeroed (elements, sizeof *mesh);
  for (size_t i = 0; i < elements; i++)
    {
      const size_t index[3] = { i % cuts, i / cuts % cuts, i / cuts / cuts };
      double lattice[3];
      for (size_t k = 0; k < 3; k++)
        lattice[k] = (double)index[k] / (double)cuts;
      cartesian (lattice, mesh[i].origin);
      mesh[i].step = LATTICE_CONSTANT / 2 / (double)cuts;
      find_images (&mesh[i], cuts, index);
    }
  return mesh;
}

gsl_adq_domain *
enriched_domain (const enriched_element mesh[], size_t cuts)
{
  static const double VERTICES[4][3]
      = { { 0, 0, 0 }, { 1, 0, 0 }, { 0, 1, 0 }, { 0, 0, 1 } };
  gsl_adq_domain *domain = gsl_adq_domain_alloc (3);
  for (size_t i = 0; i < cuts * cuts * cuts; i++)
    {
      double x[4 * 3];
      for (size_t v = 0; v < 4; v++)
        element_point (&mesh[i], VERTICES[v], &x[3 * v]);
      if (gsl_adq_domain_add_parallelepiped (domain, x))
        abort ();
    }
  for (size_t i = 0; i < MOST_NUCLEI; i++)
    {
      double lattice[3], x[3];
      for (size_t k = 0; k < 3; k++)
        lattice[k] = i < 8 ? (double)(i >> k & 1) : SECOND_ATOM;
      cartesian (lattice, x);
      if (gsl_adq_domain_add_point (domain, x))
        abort ();
    }
  return domain;
}
