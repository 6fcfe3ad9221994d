/* Caratheodory's theorem, made constructive.  */

#ifndef ADQ_CARATHEODORY_H
#define ADQ_CARATHEODORY_H

#include <stddef.h>

/* The doubles of work space for a matrix of that shape.  */
static inline size_t
adq_caratheodory_work (size_t rows, size_t columns)
{
  return (columns - rows + 2) * columns;
}

/* Finds FACTORS >= 0, at most ROWS of them not zero, such that A FACTORS is
   the sum of A's columns.  A is ROWS by COLUMNS > ROWS, by rows, and is
   destroyed.  Its rank and the scale of its rows do not matter.  */
void adq_caratheodory (double a[], size_t rows, size_t columns,
                       double factors[], double work[]);

#endif
