/* Seeded families of the integrands that real programs give GSL, with their
   exact values.  They are coded as naively as such programs code them.  */

#ifndef FIELD_H
#define FIELD_H

#include "routines.h"
#include <gsl/gsl_rng.h>
#include <gsl/gsl_spline.h>

typedef struct field_case field_case;

typedef enum
{
  FINITE_RANGE, /* qag with each key, qags, qagp and cquad */
  HALF_LINE,    /* from 0: qagiu, and qagil on its mirror image */
  WHOLE_LINE
} field_range;

typedef struct
{
  const char *name;
  field_range range;
  double (*value) (double x, field_case *c);
  /* Draws the parameters and the limits, and returns the integral.  */
  double (*draw) (field_case *c, gsl_rng *rng);
} field_family;

struct field_case
{
  const field_family *family;
  interval_call call;
  double s, t, exact;
  gsl_spline *table;
  /* The run under way.  */
  library by;
  size_t calls;
  bool inner_failed;
};

extern const field_family field_families[];
extern const size_t field_family_count;

/* Every routine and key of a family at every tolerance comes once in so many
   successive seeds.  */
enum
{
  FIELD_CYCLE = 90
};

field_case field_draw (const field_family *family, unsigned long seed);
void field_release (field_case *c);

typedef struct
{
  int status;  /* a failure too if the error handler was called on the way */
  double miss; /* the true error over the tolerance */
  size_t calls;
  bool aborts; /* the integrand itself called the handler */
} field_outcome;

field_outcome field_run (field_case *c, library by);

static inline bool
field_is_right (field_outcome o)
{
  return o.status == GSL_SUCCESS && o.miss <= 1;
}

/* In [-1, 1], and the same for the same X.  */
double hash_noise (double x);

#endif
