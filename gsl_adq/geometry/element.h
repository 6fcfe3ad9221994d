/* One element, and the map to it from its reference coordinates.

   A box is its own reference, which keeps the full resolution of doubles at
   both ends of each axis.  A simplex has the unit simplex; the other shapes
   have the unit cube.  */

#ifndef ADQ_ELEMENT_H
#define ADQ_ELEMENT_H

#include "gsl_adq/base/small_matrix.h"

/* The numbers are part of the file format.  */
typedef enum
{
  ADQ_BOX = 0,
  ADQ_PARALLELEPIPED = 1,
  ADQ_SIMPLEX = 2,
  ADQ_MULTILINEAR = 3,
  ADQ_REGION = 4 /* a rule has a box in its place */
} adq_shape;

/* A region's rows are those of its reference box; those of a box that holds
   it, exactly on axis 0 and else roughly; one that marks the axes with
   square-root ends; and one whose first entry is the place of its limits in a
   list.  */
enum
{
  ADQ_EXTENT_ROW = 2,
  ADQ_ROOTS_ROW = 4,
  ADQ_LIMITS_ROW = 5
};

typedef struct
{
  adq_shape shape;
  size_t dim;
  const double *rows; /* as the user gave them; a box has xl, then xu */
  const gsl_adq_limits *limits;                    /* of a region */
  double lo[GSL_ADQ_MAX_DIM], hi[GSL_ADQ_MAX_DIM]; /* reference bounds */
  adq_matrix
      edges;     /* the Jacobian, at the centre if it varies; not of a box */
  double scale;  /* the constant, signed factor of every weight */
  double margin; /* reference distance that rounding cannot cross */
  bool empty;    /* it has no volume */
} adq_element;

size_t adq_shape_rows (adq_shape shape, size_t dim);

static inline size_t
adq_shape_vertices (adq_shape shape, size_t dim)
{
  return shape == ADQ_SIMPLEX ? dim + 1 : (size_t)1 << dim;
}

/* ROWS must outlive the element.  */
void adq_element_init (adq_element *element, adq_shape shape, size_t dim,
                       const double rows[]);

/* Reference coordinate K of a vertex, in the order of nodal values.  */
static inline double
adq_element_vertex (const adq_element *element, size_t vertex, size_t k)
{
  return (element->shape == ADQ_SIMPLEX ? vertex == k + 1 : vertex >> k & 1)
             ? element->hi[k]
             : element->lo[k];
}

/* The next two are not for a region.
   Maps N points, x[k * n + i], from reference to physical coordinates, kept
   strictly inside.  Multiplies JACOBIAN by the part that varies.  */
void adq_element_map (const adq_element *element, size_t n, double x[],
                      double jacobian[]);

/* The reference coordinates of X; beyond the bounds if X is outside.  */
void adq_element_invert (const adq_element *element, const double x[],
                         double reference[]);

/* Turns gradient[k * n + i], with respect to the reference coordinates at the
   points u[k * n + i], into the physical one.  */
void adq_element_gradients (const adq_element *element, size_t n,
                            const double u[], double gradient[]);

/* A box that holds the element; the smallest, but for a region.  */
void adq_element_bounds (const adq_element *element, double lo[], double hi[]);

bool adq_element_is_infinite (const adq_element *element);

/* Before any cut; a region counts as its frame.  */
double adq_element_volume (const adq_element *element);

#endif
