/* The only caller of a run's integrand: cell -> nodes -> batch call -> sums.

   The way in which points are cut into batches never depends on the number of
   threads, so neither does any bit of a result.  */

#ifndef ADQ_SAMPLER_H
#define ADQ_SAMPLER_H

#include "grid.h"

typedef struct
{
  gsl_adq_batch_function f;
  const adq_kernels *kernels;
  size_t threads, chunk_points;
  bool on_surface;

  adq_buffer lanes; /* a counter and scratch space for each thread */
  size_t lane_bytes;
  adq_halt halt; /* by a callback, or a fault of the geometry */
} adq_sampler;

/* Who samples: the owner of one lane, or, if FAN_OUT, of them all.  */
typedef struct
{
  adq_sampler *sampler;
  size_t lane;
  bool fan_out;
} adq_worker;

/* The most points in one batch of NF functions.  */
size_t adq_chunk_points (size_t nf);

/* False if there is no memory.  */
bool adq_sampler_start (adq_sampler *sampler, const gsl_adq_batch_function *f,
                        size_t threads, const gsl_adq_domain *D);

size_t adq_sampler_neval (const adq_sampler *sampler);

static inline int
adq_sampler_stopped (const adq_sampler *sampler)
{
  return adq_halt_code (&sampler->halt);
}

/* The calls below write only the ACTIVE functions, and return false once the
   run has been stopped.  */

typedef struct
{
  double *integral;  /* of each function */
  double *magnitude; /* of its absolute value; may be NULL */
  size_t *bad;       /* set to a point at which it is not finite, if any */
} adq_sums;

/* Adds one chunk's part to SUMS.  */
bool adq_sample_sums (adq_worker worker, const adq_grid *grid, size_t chunk,
                      const unsigned char active[], adq_sums sums);

/* Divides the grid, and stores function j times the varying part of the
   weights in values[j * points + i].  */
bool adq_sample_grid (adq_worker worker, adq_grid *grid,
                      const unsigned char active[], double values[]);

/* Scattered points in chart coordinates, u[k * stride + i].  */
typedef struct
{
  size_t count, stride;
  const double *u;
  const double *stretch; /* a further factor for each value */
  size_t value_stride;
} adq_points;

/* Likewise, into values[j * value_stride + i].  */
bool adq_sample_points (adq_worker worker, const adq_chart *chart,
                        const adq_points *points, const unsigned char active[],
                        double values[]);

#endif
