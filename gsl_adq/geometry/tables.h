/* Constant tables for the orders that hp uses.  make_tables.c writes them at
   build time, so that no run pays to set them up.  */

#ifndef ADQ_TABLES_H
#define ADQ_TABLES_H

#include "gauss.h"

enum
{
  ADQ_TOP_ORDER = 48,
  ADQ_LINE_POINTS = 2 * ADQ_TOP_ORDER + 1
};

/* A line of order n has 2n + 1 points: the n Gauss nodes, at odd places,
   between the n + 1 Lobatto nodes.  */
typedef struct
{
  adq_gauss gauss;
  const double *line;             /* the 2n + 1 points */
  const double *line_barycentric; /* interpolation weights for them */
  const double *barycentric;      /* and for the Gauss nodes alone */
  /* [i * n + k]: Gauss sample i's part in Chebyshev coefficient k.  */
  const double *spectrum;
  const double
      *top[3]; /* the same for k = n - 1, n - 2 and n - 3, by sample */
  /* [i * n + j]: sample i's part at node j in the top third of the spectrum.
   */
  const double *ripple, *ripple_transposed;
  /* [i * (n + 1) + k]: the part in the line's coefficients 2k and 2k + 1 of
     the sum and of the difference of samples 2n - i and i, for i <= n.  */
  const double *line_even, *line_odd;
} adq_table;

/* Indexed by order, from 1.  */
extern const adq_table adq_tables[ADQ_TOP_ORDER + 1];

#endif
