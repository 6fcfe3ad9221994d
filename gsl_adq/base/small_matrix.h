/* Linear algebra of one element's Jacobian.  GSL's factorisations allocate
   and call the error handler, which the sampling threads must not do.  */

#ifndef ADQ_SMALL_MATRIX_H
#define ADQ_SMALL_MATRIX_H

#include <gsl_adq/gsl_adq.h>

/* column[a][k] is coordinate k of the image of axis a.  */
typedef struct
{
  double column[GSL_ADQ_MAX_DIM][GSL_ADQ_MAX_DIM];
} adq_matrix;

double adq_determinant (const adq_matrix *m, size_t n);

/* Replaces B by the solution of M x = B and returns the determinant.  If that
   is zero, B is meaningless.  */
double adq_solve (const adq_matrix *m, size_t n, double b[]);

/* Euclid's norm, safe from overflow.  */
double adq_norm (const double x[], size_t n);

#endif
