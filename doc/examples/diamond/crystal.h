/* Diamond as a sum of spherical atoms, and the fields that the solver needs.

   A smooth charge within RC of each nucleus is moved from it to the electrons.
   That leaves a neutral density rho, whose periodic potential is the finite
   elements' unknown.  The enrichment psi of each of the cell's two atoms is
   the lattice sum of one atom's share of that potential, tapered to zero.  */

#ifndef CRYSTAL_H
#define CRYSTAL_H

#include "atom.h"
#include <gsl/gsl_math.h>

#define LATTICE_CONSTANT 6.75
#define CELL_VOLUME                                                           \
  (LATTICE_CONSTANT * LATTICE_CONSTANT * LATTICE_CONSTANT / 4)
#define CELL_RADIUS (LATTICE_CONSTANT * M_SQRT3 / 2)
/* Half the distance between neighbours, so that the spheres do not overlap. */
#define LARGEST_RC 1.461417869
#define DEFAULT_RC 1.4

enum
{
  ATOMS = 2,
  FIELDS_CHUNK = 128
};

typedef struct
{
  double x[3];
  int atom; /* which of the cell's it is an image of */
} site;

typedef struct
{
  double c[4];
} cubic;

typedef struct
{
  const atom *atom;
  double rc;
  bool tapered;
  double range; /* of an enrichment */
  size_t count;
  site *sites; /* all within the atom's reach of the cell */
  /* The density, and the potential and field of the neutral atom, further out
     than any RC, in pieces of even length.  */
  cubic *density, *potential, *field;
} crystal;

typedef struct
{
  double rho;
  double psi[ATOMS];
  double slope[ATOMS]; /* the sum of the images' radial derivatives */
  double gradient[ATOMS][3];
} fields;

crystal crystal_make (const atom *a, double rc, bool tapered);
void crystal_free (crystal *c);

/* From lattice coordinates, in which the cell is the unit cube.  */
void to_cartesian (const double lattice[3], double x[3]);
void to_lattice (const double x[3], double lattice[3]);

/* A ball that holds an element.  */
typedef struct
{
  double centre[3], radius;
} region;

/* The fields at N <= FIELDS_CHUNK points in WHERE, coordinate k of point i
   being x[i * POINT_STRIDE + k * AXIS_STRIDE].  The density includes the atoms
   that are within REACH of that region, so it is smooth across it.  */
void crystal_fields (const crystal *c, const region *where, double reach,
                     size_t n, const double x[], size_t point_stride,
                     size_t axis_stride, fields out[]);

/* The energy of an atom that needs no finite elements.  */
double local_energy (const crystal *c);

#endif
