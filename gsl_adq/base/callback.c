#include "callback.h"

#include "exceptions.h"
#include "numeric.h"

/* Points are copied this far ahead, because a function that loads two
   coordinates at once stalls if they have only just been stored.  */
enum
{
  COPIED_POINTS = 64
};

int
adq_call_batch (const gsl_adq_batch_function *f, const gsl_adq_batch *batch,
                double values[])
{
  adq_restore_environment ();
  const int status = f->f (batch, values, f->params);
  adq_hold_exceptions ();
  return status;
}

void
adq_call_each (const gsl_monte_function *f, const gsl_adq_batch *batch,
               double values[])
{
  const size_t n = batch->n, dim = f->dim;
  for (size_t first = 0; first < n; first += COPIED_POINTS)
    {
      const size_t count = adq_smaller (COPIED_POINTS, n - first);
      double x[COPIED_POINTS * GSL_ADQ_MAX_DIM];
      for (size_t k = 0; k < dim; k++)
        for (size_t i = 0; i < count; i++)
          x[i * dim + k] = batch->x[k * n + first + i];
      for (size_t i = 0; i < count; i++)
        values[first + i] = GSL_MONTE_FN_EVAL (f, x + i * dim);
    }
}
