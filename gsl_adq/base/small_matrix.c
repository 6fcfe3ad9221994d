#include "small_matrix.h"

#include "numeric.h"
#include <float.h>

double
adq_solve (const adq_matrix *m, size_t n, double b[])
{
  double row[GSL_ADQ_MAX_DIM][GSL_ADQ_MAX_DIM + 1];
  for (size_t i = 0; i < n; i++)
    {
      for (size_t j = 0; j < n; j++)
        row[i][j] = m->column[j][i];
      row[i][n] = b[i];
    }
  double determinant = 1;
  for (size_t j = 0; j < n; j++)
    {
      size_t pivot = j;
      for (size_t i = j + 1; i < n; i++)
        if (fabs (row[i][j]) > fabs (row[pivot][j]))
          pivot = i;
      if (row[pivot][j] == 0)
        return 0;
      determinant *= pivot == j ? row[j][j] : -row[pivot][j];
      for (size_t k = j; k <= n; k++)
        {
          const double kept = row[j][k];
          row[j][k] = row[pivot][k];
          row[pivot][k] = kept;
        }
      for (size_t i = j + 1; i < n; i++)
        {
          const double factor = row[i][j] / row[j][j];
          for (size_t k = j + 1; k <= n; k++)
            row[i][k] -= factor * row[j][k];
        }
    }
  for (size_t j = n; j-- > 0;)
    {
      b[j] = row[j][n];
      for (size_t k = j + 1; k < n; k++)
        b[j] -= row[j][k] * b[k];
      b[j] /= row[j][j];
    }
  return determinant;
}

double
adq_determinant (const adq_matrix *m, size_t n)
{
  const double *a = m->column[0], *b = m->column[1], *c = m->column[2];
  if (n == 2)
    return a[0] * b[1] - a[1] * b[0];
  if (n == 3)
    return a[0] * (b[1] * c[2] - b[2] * c[1])
           - a[1] * (b[0] * c[2] - b[2] * c[0])
           + a[2] * (b[0] * c[1] - b[1] * c[0]);
  double unused[GSL_ADQ_MAX_DIM] = { 0 };
  return adq_solve (m, n, unused);
}

double
adq_norm (const double x[], size_t n)
{
  double largest = 0, sum = 0;
  for (size_t k = 0; k < n; k++)
    sum += x[k] * x[k];
  if (sum > DBL_MIN / DBL_EPSILON && sum <= DBL_MAX)
    return sqrt (sum);
  sum = 0;
  for (size_t k = 0; k < n; k++)
    largest = adq_max (largest, fabs (x[k]));
  if (largest == 0 || isinf (largest))
    return largest;
  for (size_t k = 0; k < n; k++)
    sum += (x[k] / largest) * (x[k] / largest);
  return largest * sqrt (sum);
}
