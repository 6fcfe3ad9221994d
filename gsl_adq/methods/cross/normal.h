/* A normal density that stands in for a peak, as in Laplace's method.  */

#ifndef CROSS_NORMAL_H
#define CROSS_NORMAL_H

#include "gsl_adq/base/small_matrix.h"

/* A point in the element's chart, or in a frame.  */
typedef struct
{
  double u[GSL_ADQ_MAX_DIM];
} cross_point;

/* log |f| = log_height - |y|^2 / 2, where y = ROOT (u - top).  */
typedef struct
{
  cross_point top;
  adq_matrix root; /* upper triangular; column[i] is row i */
  double log_height;
} cross_normal;

/* These replace X by ROOT X, and by the solution of ROOT y = X.  */
void cross_multiply_upper (const adq_matrix *root, size_t dim, double x[]);
void cross_solve_upper (const adq_matrix *root, size_t dim, double x[]);

/* Replaces a symmetric M by Cholesky's upper triangle.  False unless it is
   positive definite.  */
bool cross_factorise (adq_matrix *m, size_t dim);

/* From u to y, and back.  */
cross_point cross_whiten (const cross_normal *n, size_t dim, cross_point u);
cross_point cross_colour (const cross_normal *n, size_t dim, cross_point y);

/* |y|^2 / 2.  */
double cross_drop (const cross_normal *n, size_t dim, const cross_point *u);

/* The logarithm of its integral.  */
double cross_log_mass (const cross_normal *n, size_t dim);

/* The deviation of each marginal.  */
void cross_spreads (const cross_normal *n, size_t dim, double spread[]);

#endif
