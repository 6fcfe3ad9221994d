/* Nodal fields on grids of the unit square or cube, and integrals over their
   parts that owe nothing to the library.  */

#ifndef NODAL_H
#define NODAL_H

#include "support.h"

enum
{
  MOST_CORNERS = 8,
  NO_AXIS = 3,
  MOST_SPLIT_POINTS = 12
};

/* In two dimensions the third coordinate is 0.  */
typedef struct
{
  grid_kind grid;
  size_t dim, cuts, elements, corners;
  double (*vertices)[3]; /* at [element * corners + corner] */
  double *values;        /* likewise; 0 at first */
} nodal_mesh;

/* As grid_of, but the faces across FLAT_AXIS stay flat, unless it is NO_AXIS.
 */
nodal_mesh nodal_alloc (grid_kind grid, size_t dim, size_t cuts,
                        size_t flat_axis);
void nodal_free (nodal_mesh *m);

void nodal_add_element (const nodal_mesh *m, size_t element,
                        gsl_adq_domain *D);

/* The elements, with no level set.  */
gsl_adq_domain *nodal_domain (const nodal_mesh *m);

/* From -1 to 1, and the same whenever SEED and the bits of X are.  */
double vertex_noise (const double x[3], unsigned long seed);

/* The field at a point of an element.  */
typedef struct
{
  double x[3], phi;
  double slope[3];   /* of phi, in reference coordinates */
  double dual[3][3]; /* the gradient of each reference coordinate */
  double jacobian;   /* its size */
} nodal_point;

nodal_point nodal_at (const nodal_mesh *m, size_t element,
                      const double reference[3]);

/* A level set that interpolates as a user's would.  PARAMS is a nodal_mesh. */
int nodal_batch (const gsl_adq_batch *in, double values[], void *params);

/* At most quadratic in X.  NORMAL is NULL in a volume.  */
typedef struct
{
  double (*f) (const double x[3], const double normal[], const void *params);
  const void *params;
} nodal_integrand;

/* Over an element's part where the field is negative, or that part's surface.
   It is quicker if given an AXIS that the surface is a graph along.  */
double nodal_integral (const nodal_mesh *m, size_t element, bool is_surface,
                       size_t axis, nodal_integrand f);

/* The textbook rule of degree 2 for where PHI is negative in a simplex: up to
   three simplices, with dim + 1 points each.  Returns the number of points. */
size_t split_rule (size_t dim, const double vertices[][3], const double phi[],
                   double x[MOST_SPLIT_POINTS][3],
                   double weights[MOST_SPLIT_POINTS]);

static inline double
dot3 (const double a[3], const double b[3])
{
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

static inline void
cross3 (const double a[3], const double b[3], double product[3])
{
  product[0] = a[1] * b[2] - a[2] * b[1];
  product[1] = a[2] * b[0] - a[0] * b[2];
  product[2] = a[0] * b[1] - a[1] * b[0];
}

/* Point I of N, from an array of a batch.  */
static inline void
batch_point (const double array[], size_t dim, size_t n, size_t i, double x[3])
{
  for (size_t k = 0; k < 3; k++)
    x[k] = k < dim ? array[k * n + i] : 0;
}

#endif
