/* Gauss-Legendre rules on [-1, 1].  */

#ifndef ADQ_GAUSS_H
#define ADQ_GAUSS_H

#include <stddef.h>

/* Nodes ascend.  Weights sum to 1, so a rule gives a mean.  */
typedef struct
{
  size_t order;
  const double *nodes, *weights;
} adq_gauss;

/* Fills NODES and WEIGHTS, each ORDER long, correct to rounding.  */
void adq_gauss_compute (size_t order, double nodes[], double weights[]);

/* P_n(x), and its derivative for |x| < 1.  */
long double adq_legendre (size_t n, long double x, long double *derivative);

#endif
