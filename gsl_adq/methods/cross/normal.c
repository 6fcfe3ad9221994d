#include "normal.h"

#include <gsl/gsl_math.h>

void
cross_multiply_upper (const adq_matrix *root, size_t dim, double x[])
{
  for (size_t i = 0; i < dim; i++)
    {
      double sum = 0;
      for (size_t k = i; k < dim; k++)
        sum += root->column[i][k] * x[k];
      x[i] = sum;
    }
}

void
cross_solve_upper (const adq_matrix *root, size_t dim, double x[])
{
  for (size_t i = dim; i-- > 0;)
    {
      for (size_t k = i + 1; k < dim; k++)
        x[i] -= root->column[i][k] * x[k];
      x[i] /= root->column[i][i];
    }
}

bool
cross_factorise (adq_matrix *m, size_t dim)
{
  for (size_t i = 0; i < dim; i++)
    {
      double *row = m->column[i];
      for (size_t j = 0; j < i; j++)
        {
          row[j] = 0;
          for (size_t k = i; k < dim; k++)
            row[k] -= m->column[j][i] * m->column[j][k];
        }
      if (!(row[i] > 0 && isfinite (row[i])))
        return false;
      const double pivot = sqrt (row[i]);
      for (size_t k = i; k < dim; k++)
        row[k] /= pivot;
    }
  return true;
}

cross_point
cross_whiten (const cross_normal *n, size_t dim, cross_point u)
{
  for (size_t k = 0; k < dim; k++)
    u.u[k] -= n->top.u[k];
  cross_multiply_upper (&n->root, dim, u.u);
  return u;
}

cross_point
cross_colour (const cross_normal *n, size_t dim, cross_point y)
{
  cross_solve_upper (&n->root, dim, y.u);
  for (size_t k = 0; k < dim; k++)
    y.u[k] += n->top.u[k];
  return y;
}

double
cross_drop (const cross_normal *n, size_t dim, const cross_point *u)
{
  const cross_point y = cross_whiten (n, dim, *u);
  double sum = 0;
  for (size_t k = 0; k < dim; k++)
    sum += y.u[k] * y.u[k];
  return sum / 2;
}

double
cross_log_mass (const cross_normal *n, size_t dim)
{
  double sum = n->log_height;
  for (size_t k = 0; k < dim; k++)
    sum += log (M_SQRT2 * M_SQRTPI / n->root.column[k][k]);
  return sum;
}

void
cross_spreads (const cross_normal *n, size_t dim, double spread[])
{
  for (size_t k = 0; k < dim; k++)
    spread[k] = 0;
  for (size_t i = 0; i < dim; i++)
    {
      double column[GSL_ADQ_MAX_DIM] = { 0 };
      column[i] = 1;
      cross_solve_upper (&n->root, dim, column);
      for (size_t k = 0; k < dim; k++)
        spread[k] = hypot (spread[k], column[k]);
    }
}
