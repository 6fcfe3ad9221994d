/* Householder's factorisation gives COLUMNS - ROWS orthonormal vectors that A
   sends to zero, to within the rounding of each row, even if A has more.  A
   step along one takes a factor to zero; a reflection of the others then makes
   them leave that factor alone, and keeps them orthonormal.  */

#include "caratheodory.h"

#include "gsl_adq/base/numeric.h"
#include <float.h>
#include <gsl/gsl_blas.h>
#include <gsl/gsl_linalg.h>

/* Applies I - TAU V V' to each row of M.  */
static void
reflect_rows (gsl_matrix *m, double tau, const gsl_vector *v, double work[])
{
  gsl_vector_view along = gsl_vector_view_array (work, m->size1);
  gsl_blas_dgemv (CblasNoTrans, 1, m, v, 0, &along.vector);
  gsl_blas_dger (-tau, &along.vector, v, m);
}

/* Scaling each row to one keeps the norms from overflow and underflow.  */
static void
equilibrate (double a[], size_t rows, size_t columns)
{
  for (double *row = a; row < a + rows * columns; row += columns)
    {
      const double largest = fabs (row[cblas_idamax ((int)columns, row, 1)]);
      for (size_t c = 0; c < columns && largest > 0; c++)
        row[c] = fabs (row[c]) < largest * DBL_EPSILON * DBL_EPSILON
                     ? 0
                     : row[c] / largest;
    }
}

static void
find_null_vectors (gsl_matrix *a, gsl_matrix *null, double tau[],
                   double work[])
{
  const size_t rows = a->size1, columns = a->size2;
  for (size_t i = 0; i < rows; i++)
    {
      gsl_vector_view v = gsl_matrix_subrow (a, i, i, columns - i);
      /* What is left of a row that depends on those above is rounding.  */
      tau[i] = gsl_blas_dnrm2 (&v.vector) > DBL_EPSILON
                   ? gsl_linalg_householder_transform (&v.vector)
                   : 0;
      gsl_vector_set (&v.vector, 0, 1);
      if (i + 1 == rows || tau[i] == 0)
        continue;
      gsl_matrix_view below
          = gsl_matrix_submatrix (a, i + 1, i, rows - i - 1, columns - i);
      reflect_rows (&below.matrix, tau[i], &v.vector, work);
    }
  gsl_matrix_set_zero (null);
  for (size_t i = 0; i < null->size1; i++)
    gsl_matrix_set (null, i, rows + i, 1);
  for (size_t i = rows; i-- > 0;)
    {
      gsl_vector_view v = gsl_matrix_subrow (a, i, i, columns - i);
      gsl_matrix_view right
          = gsl_matrix_submatrix (null, 0, i, null->size1, columns - i);
      if (tau[i] != 0)
        reflect_rows (&right.matrix, tau[i], &v.vector, work);
    }
}

/* Takes the shorter of the two steps along DIRECTION that zero a factor, and
   returns which.  */
static size_t
step_to_zero (double factors[], const double direction[], size_t columns)
{
  size_t best = 0;
  double step = INFINITY;
  for (size_t c = 0; c < columns; c++)
    if (direction[c] != 0 && factors[c] < fabs (step * direction[c]))
      {
        step = factors[c] / direction[c];
        best = c;
      }
  for (size_t c = 0; c < columns; c++)
    factors[c] = adq_max (0, factors[c] - step * direction[c]);
  factors[best] = 0;
  return best;
}

/* Mixes the rows of NULL so that only the first has anything in COLUMN.  */
static void
confine (gsl_matrix *null, size_t column, double spare[], double work[])
{
  gsl_vector_view entries = gsl_matrix_column (null, column);
  gsl_vector_view v = gsl_vector_view_array (spare, null->size1),
                  along = gsl_vector_view_array (work, null->size2);
  gsl_vector_memcpy (&v.vector, &entries.vector);
  const double tau = gsl_linalg_householder_transform (&v.vector);
  spare[0] = 1;
  gsl_blas_dgemv (CblasTrans, 1, null, &v.vector, 0, &along.vector);
  gsl_blas_dger (-tau, &v.vector, &along.vector, null);
  gsl_vector_set_zero (&entries.vector);
}

void
adq_caratheodory (double a[], size_t rows, size_t columns, double factors[],
                  double work[])
{
  const size_t surplus = columns - rows;
  double *spare = work + columns, *vectors = work + 2 * columns;
  gsl_matrix_view matrix = gsl_matrix_view_array (a, rows, columns),
                  null = gsl_matrix_view_array (vectors, surplus, columns);
  equilibrate (a, rows, columns);
  find_null_vectors (&matrix.matrix, &null.matrix, spare, work);
  for (size_t c = 0; c < columns; c++)
    factors[c] = 1;
  for (size_t i = 0; i < surplus; i++)
    {
      null = gsl_matrix_view_array (vectors + i * columns, surplus - i,
                                    columns);
      confine (&null.matrix, step_to_zero (factors, null.matrix.data, columns),
               spare, work);
    }
}
