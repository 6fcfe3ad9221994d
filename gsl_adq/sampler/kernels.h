/* The hot loops.  kernels.c is compiled once for each instruction set.  */

#ifndef ADQ_KERNELS_H
#define ADQ_KERNELS_H

#include <stddef.h>

/* An array seen as [outer][n][inner], for work along its middle axis.  */
typedef struct
{
  size_t outer, n, inner;
} adq_view;

/* The view comes as three words, which stay in registers.  */
typedef void adq_contraction (double *restrict out, const double *restrict in,
                              size_t outer, size_t n, size_t inner,
                              const double *restrict weights);

/* The points that are interpolated together.  */
enum
{
  ADQ_PLACES = 8
};

typedef struct
{ /* x[j * m + i] = x[i] + slope * nodes[j], for j < n and i < m.  */
  void (*expand) (double x[], size_t m, double slope, const double nodes[],
                  size_t n);
  /* out[o][i] = the sum over j of weights[j] * in[o][j][i].  */
  adq_contraction *contract;
  /* The same, of the magnitudes of IN.  */
  adq_contraction *contract_magnitudes;
  /* The product of A, ROWS by N, and B, N by COLUMNS, all by rows.  */
  void (*multiply) (double *restrict out, const double *restrict a,
                    const double *restrict b, size_t rows, size_t n,
                    size_t columns);
  /* basis[i][m] = Lagrange's polynomial of node i at place[m].  */
  void (*lagrange) (double *restrict basis, const double nodes[],
                    const double barycentric[], size_t n,
                    const double *restrict place);
  /* out[o][m] = the sum over j of basis[j][m] * in[o][j][m].  OUT may be IN.
   */
  void (*contract_places) (double *out, const double *in, size_t outer,
                           size_t n, const double *restrict basis);
} adq_kernels;

static inline void
adq_contract (adq_contraction *kernel, double *restrict out,
              const double *restrict in, adq_view view,
              const double *restrict weights)
{
  kernel (out, in, view.outer, view.n, view.inner, weights);
}

extern const adq_kernels adq_kernels_portable;

/* The fastest set that this processor runs.  */
const adq_kernels *adq_best_kernels (void);

#endif
