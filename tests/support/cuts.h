/* Seeded curved sets within the cube from -1 to 1, with exact integrals.  */

#ifndef CUTS_H
#define CUTS_H

#include "support.h"

typedef enum
{
  ELLIPSE,
  ELLIPSOID,
  TORUS,
  GYROID,
  PLANE,
  LENS, /* what two discs or balls share; its surface is the first one's cap */
  CUT_KINDS
} cut_kind;

typedef struct
{
  cut_kind kind;
  size_t dim, cuts;
  grid_kind grid;
  bool is_surface;
  bool is_distance; /* phi grows as a distance does, not as its square */
  bool is_weighted; /* by a wave, or on a surface by a flux */
  double centre[3], other[3], size[3], turn[3][3], wave[3];
  double epsrel;
} cut_case;

extern const char *const cut_names[CUT_KINDS];

cut_case cut_draw (unsigned long seed);

/* PARAMS is a cut_case, with its kept part where this is negative.  */
double cut_phi (double x[], size_t dim, void *params);

typedef struct
{
  int status;
  double miss[2]; /* the true error over the tolerance: result, and rule */
  size_t points, rule_size;
  size_t
      strays; /* samples outside the set, and weights that are not positive */
  size_t on_rim; /* strays within rounding of two surfaces, which may be */
} cut_outcome;

cut_outcome cut_run (cut_case *c, gsl_adq_workspace *w);

#endif
