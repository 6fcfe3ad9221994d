/* From samples on a line to coefficients, and to values in between.  */

#ifndef ADQ_SPECTRUM_H
#define ADQ_SPECTRUM_H

#include "gsl_adq/geometry/span.h"
#include "gsl_adq/sampler/kernels.h"

/* WEIGHTS that give the interpolant at X in [-1, 1] from values at NODES.  */
void adq_interpolation (const double nodes[], const double barycentric[],
                        size_t count, double x, double weights[]);

/* The Chebyshev coefficients of the 2 N + 1 samples G.  */
void adq_transform (const adq_kernels *kernels, size_t n, const double g[],
                    double spectrum[]);

/* ENVELOPE[k] is the largest coefficient from k on, if that is above NOISE. */
void adq_find_envelope (const double spectrum[], size_t count, double noise,
                        double envelope[]);

#endif
