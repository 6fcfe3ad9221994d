/* Where a function changes sign on each of many parallel segments.  */

#ifndef ADQ_ROOTS_H
#define ADQ_ROOTS_H

#include "patch.h"
#include <gsl_adq/gsl_adq.h>

enum
{
  /* Segments that are searched together.  Their state is on the stack.  */
  ADQ_COLUMNS = 48
};

typedef struct adq_columns adq_columns;

/* A function of a chart's coordinates, at up to 2 ADQ_COLUMNS points.  */
typedef struct
{
  /* It may destroy the points, u[k * n + i].  */
  void (*values) (const void *context, size_t n, double u[], double values[]);
  const void *context;
  size_t dim;
  /* A quicker adq_find_roots, which may decline; or NULL.  */
  bool (*roots) (const void *context, const adq_columns *columns,
                 double roots[], float location_error[]);
} adq_field;

/* The N columns of a graph's patch through the points u[k * stride +
   which[i]].  */
struct adq_columns
{
  const adq_patch *patch;
  const double *u;
  size_t stride, n;
  const uint16_t *which;
};

/* The field at height[i] on column[i], for each i below COUNT.  */
void adq_field_on_columns (const adq_field *field, const adq_columns *columns,
                           size_t count, const uint8_t column[],
                           const double height[], double values[]);

/* The height of the graph on each column.  Where the sign does not change,
   that is the end beyond which it would.  LOCATION_ERROR is how far noise and
   margin could move it, as a fraction of the column.  */
void adq_find_roots (const adq_field *field, const adq_columns *columns,
                     double roots[], float location_error[]);

#endif
