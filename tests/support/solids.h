/* Seeded sets in the unit square or cube as real codes have them: along the
   mesh's faces, nodal, noisy, or with edges.  Their integrals are known.  */

#ifndef SOLIDS_H
#define SOLIDS_H

#include "nodal.h"

typedef enum
{
  FACE_LINEAR, /* a plane at a tiny offset from faces of the mesh */
  FACE_CURVED, /* the same, from tanh or expm1 of the distance */
  NOISY_NODAL, /* a plane along faces, with noise at the vertices */
  NOISY_BATCH, /* the same, from a callback that interpolates */
  NODAL_FIELD, /* a wave, or noise alone */
  /* Shapes: each is one phi with kinks, or a solid of smooth level sets.  */
  ALIGNED_BOX,
  TURNED_BOX,
  DRILLED_BOX,
  THIN_SHELL,
  BALL_UNION,
  BALL_LENS,
  HALF_BALL,
  ABUTTING_BOXES, /* only as a solid */
  SOLID_KINDS
} solid_kind;

enum
{
  /* The kinds, with the shapes in each of their forms.  */
  SOLID_ROWS = SOLID_KINDS + ABUTTING_BOXES - ALIGNED_BOX,
  SOLID_LIMIT = 1000,
  MOST_SHAPE_SETS = 12
};

typedef enum
{
  BY_ONE,
  BY_SMOOTH,
  BY_FLUX /* on a surface */
} solid_weight;

typedef struct
{
  unsigned long seed;
  size_t row;
  solid_kind kind;
  size_t dim, cuts;
  grid_kind grid;
  solid_weight weight;
  bool is_surface, is_solid;
  /* expm1 and not tanh; noise and not a wave; a box's Euclidean distance; a
     solid's spheres by their squares; abutting boxes of one size.  */
  bool is_variant;
  size_t axis;             /* that a plane is a graph along */
  double normal[3], level; /* of a plane, before its offset */
  double offset[3];        /* from faces; the first is also the noise's size */
  double centre[3], turn[3][3], half[3];
  double radius[2]; /* of two balls; or of one, and half a shell's thickness */
  double apart;     /* the centres of two balls, along the first turned axis */
  double wave[3], epsrel;
} solid_case;

extern const char *const solid_names[SOLID_KINDS];

solid_case solid_draw (unsigned long seed);

/* A line of text, without its end, that says what was drawn.  */
void solid_describe (const solid_case *c, FILE *stream);

typedef struct
{
  int status;
  double exact, result;
  double miss[2]; /* the true error over the tolerance: result, and rule */
  size_t points, rule_size;
} solid_outcome;

/* W should have a limit of SOLID_LIMIT.  An unsound rule misses infinitely. */
solid_outcome solid_run (const solid_case *c, gsl_adq_workspace *w);

static inline bool
solid_is_right (const solid_outcome *o)
{
  return o->status == GSL_SUCCESS && o->miss[0] <= 1 && o->miss[1] <= 1;
}

/* The mesh, with the values of a plane or a field.  The caller frees it.  */
nodal_mesh solid_mesh (const solid_case *c);

/* What the callbacks of a domain point to.  */
typedef struct
{
  const solid_case *c;
  size_t index;
} solid_set;

/* The elements of M, cut as C says, keeping PART.  */
gsl_adq_domain *solid_domain (const solid_case *c, const nodal_mesh *m,
                              solid_set sets[MOST_SHAPE_SETS],
                              gsl_adq_part part);

/* The integrand, of a solid_case.  */
int solid_integrand (const gsl_adq_batch *in, double values[], void *params);

/* For shapes only.  */
void shape_coordinates (const solid_case *c, const double x[], double y[3]);
void shape_cut (const solid_case *c, solid_set sets[MOST_SHAPE_SETS],
                gsl_adq_domain *D, gsl_adq_part part);
double shape_measure (const solid_case *c, bool is_surface);

/* The smooth level sets of a shape.  PARAMS is a solid_set.  */
size_t shape_sets (const solid_case *c);
double shape_set_phi (double x[], size_t dim, void *params);

#endif
