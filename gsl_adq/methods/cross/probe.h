/* One function on one element, and the samples that it may still take.  */

#ifndef CROSS_PROBE_H
#define CROSS_PROBE_H

#include "gsl_adq/methods/job.h"

/* A point in the element's chart.  */
typedef struct
{
  double u[GSL_ADQ_MAX_DIM];
} cross_point;

enum
{
  /* The most points in one request.  */
  CROSS_BATCH = 2048
};

typedef struct
{
  adq_job *job;
  size_t dim, function;
  adq_chart chart;
  adq_span whole[GSL_ADQ_MAX_DIM];
  size_t *spent;  /* the element's account */
  size_t prepaid; /* points that cost nothing */
  size_t taken;
  bool is_spent; /* a request has been refused */
  uint64_t random;
  adq_buffer room;
} cross_probe;

/* False if there is no memory.  */
bool cross_probe_open (cross_probe *p, adq_job *job, size_t element,
                       size_t function, size_t *spent);

/* Whether it can sample no more, for any reason.  */
static inline bool
cross_is_over (const cross_probe *p)
{
  return p->is_spent || adq_job_halted (p->job);
}

/* The row of coordinate K of the next request.  */
static inline double *
cross_row (const cross_probe *p, size_t k)
{
  return (double *)p->room.data + k * CROSS_BATCH;
}

/* The function, times the Jacobian, at the first N points of the rows.  Once
   it is over, they are zeros.  */
void cross_sample (cross_probe *p, size_t n, double values[]);

/* Likewise at X[i] on the line through THROUGH along AXIS.  */
void cross_sample_line (cross_probe *p, const cross_point *through,
                        size_t axis, size_t n, const double x[],
                        double values[]);

/* The next of a sequence that is the same on every run.  */
uint64_t cross_random_bits (cross_probe *p);

/* Strictly between 0 and 1.  */
double cross_random (cross_probe *p);

#endif
