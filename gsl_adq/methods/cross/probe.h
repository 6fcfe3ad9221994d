/* One function on one element: the samples that it may still take, and those
   that any answer must account for.  */

#ifndef CROSS_PROBE_H
#define CROSS_PROBE_H

#include "gsl_adq/methods/job.h"
#include "normal.h"

enum
{
  /* The most points in one request.  */
  CROSS_BATCH = 2048,
  /* Requests take turns among so many places for their largest sample.  */
  CROSS_LARGEST = 128
};

typedef struct
{
  cross_point point;
  double value;
} cross_record;

/* The coordinates y of one of several normal densities.  In them the function
   is weighted by that density's fraction of their sum.  */
typedef struct
{
  const cross_normal *normals; /* NULL for the chart's own coordinates */
  size_t count, own;
} cross_frame;

typedef struct
{
  adq_job *job;
  size_t dim, function;
  adq_chart chart;
  cross_frame frame;
  adq_span box[GSL_ADQ_MAX_DIM];   /* of the chart */
  adq_span whole[GSL_ADQ_MAX_DIM]; /* of the frame */
  /* The largest |logit| towards each end that doubles resolve.  */
  double depth[GSL_ADQ_MAX_DIM][2];
  size_t *spent;   /* the element's account */
  size_t prepaid;  /* points that cost nothing */
  size_t reserved; /* for later frames */
  size_t withheld; /* for later functions */
  size_t taken, requests;
  bool is_spent; /* a request has been refused */
  uint64_t random;
  adq_buffer room;
  /* Of cross_record: CROSS_LARGEST of those, and then what was kept.  A place
     that is still empty has the value NaN.  */
  adq_list records;
} cross_probe;

/* False if there is no memory.  */
bool cross_probe_open (cross_probe *p, adq_job *job, size_t element,
                       size_t function, size_t *spent);

/* Starts afresh in FRAME, with the list RECORDS from the chart.  */
void cross_enter_frame (cross_probe *p, cross_frame frame,
                        const adq_list *records);

/* Whether it can sample no more, for any reason.  */
static inline bool
cross_is_over (const cross_probe *p)
{
  return p->is_spent || adq_job_halted (p->job);
}

size_t cross_points_left (const cross_probe *p);

static inline unsigned
cross_all_axes (const cross_probe *p)
{
  return (1U << p->dim) - 1;
}

static inline size_t
cross_infinite_ends (const cross_probe *p, size_t k)
{
  return (size_t)!isfinite (p->whole[k].lo)
         + (size_t)!isfinite (p->whole[k].hi);
}

bool cross_is_beside_face (const cross_probe *p, const cross_point *at);

/* The row of coordinate K of the next request.  */
static inline double *
cross_row (const cross_probe *p, size_t k)
{
  return (double *)p->room.data + k * CROSS_BATCH;
}

/* Point I of the rows.  */
cross_point cross_get_point (const cross_probe *p, size_t i);
void cross_put_point (const cross_probe *p, size_t i,
                      const cross_point *point);

/* The function, times the Jacobian, at the first N points of the rows.  Once
   it is over, they are zeros.  */
void cross_sample (cross_probe *p, size_t n, double values[]);

/* Likewise at X[i] on the line through THROUGH along AXIS.  */
void cross_sample_line (cross_probe *p, const cross_point *through,
                        size_t axis, size_t n, const double x[],
                        double values[]);

/* Adds a sample to the records, if it is finite.  */
void cross_keep (cross_probe *p, cross_record record);

/* The next of a sequence that is the same on every run.  */
uint64_t cross_random_bits (cross_probe *p);

/* Strictly between 0 and 1.  */
double cross_random (cross_probe *p);

#endif
