/* Least squares with few, positive unknowns.  GSL has no such solver.  */

#ifndef ADQ_NONNEGATIVE_H
#define ADQ_NONNEGATIVE_H

#include <stddef.h>

enum
{
  ADQ_MOST_CHOSEN = 12
};

typedef struct
{
  size_t count;
  size_t column[ADQ_MOST_CHOSEN];
  double weight[ADQ_MOST_CHOSEN];
} adq_choice;

/* Chooses columns of A, a[column * rows + row], whose positive combination is
   as near to B as it can find, stopping within ENOUGH.  WORK holds
   (ADQ_MOST_CHOSEN + 2) * ROWS doubles.  */
adq_choice adq_nonnegative_fit (const double a[], size_t rows, size_t columns,
                                const double b[], double enough,
                                double work[]);

#endif
