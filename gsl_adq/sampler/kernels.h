/* The hot loops.  kernels.c is compiled once for each instruction set.  */

#ifndef ADQ_KERNELS_H
#define ADQ_KERNELS_H

#include <stddef.h>

enum { ADQ_LONGEST_FILTER = 48 };

/* An array seen as [outer][n][inner], for work along its middle axis.  */
typedef struct
{
  size_t outer, n, inner;
} adq_view;

typedef struct
{
  /* x[j * m + i] = x[i] + slope * nodes[j], for j < n and i < m.  */
  void (*expand) (double x[], size_t m, double slope, const double nodes[],
                  size_t n);
  /* out[o][i] = the sum over j of weights[j] * in[o][j][i].  */
  void (*contract) (double *restrict out, const double *restrict in,
                    adq_view view, const double *restrict weights);
  /* The same, of the magnitudes of IN.  */
  void (*contract_magnitudes) (double *restrict out, const double *restrict in,
                               adq_view view, const double *restrict weights);
  /* out[j * rows + r] = the sum over i < n of in[r * n + i] * matrix[i * n + j].  */
  void (*filter) (double *restrict out, const double *restrict in, size_t rows, size_t n, const double *restrict matrix);
} adq_kernels;

extern const adq_kernels adq_kernels_portable;

/* The fastest set that this processor runs.  */
const adq_kernels *adq_best_kernels (void);

#endif
