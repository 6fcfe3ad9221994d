/* Seeded integrands of the kinds that users write.  Their exact values come
   from closed forms, clipping or GSL's quadrature, never from gsl_adq.  */

#ifndef USERS_H
#define USERS_H

#include <gsl_adq/gsl_adq.h>
#include <stddef.h>

enum
{
  USER_KINDS = 57,
  USER_MAX_DIM = 4,
  USER_MAX_FUNCTIONS = 12,
  USER_MAX_DATA = 1728
};

typedef struct user_shape user_shape;

/* One function of the coordinates u = (x - origin) / unit.  If the range is
   finite, u[k] runs from 0 to side[k].  Each shape has its own use for the
   fields from COUNT on.  */
typedef struct
{
  const user_shape *shape;
  size_t dim, index; /* INDEX is its place in its set.  */
  double side[USER_MAX_DIM];
  size_t count, axis;
  double level, power;
  double centre[USER_MAX_DIM], slope[USER_MAX_DIM], phase[USER_MAX_DIM];
  double frame[USER_MAX_DIM][USER_MAX_DIM];
  double data[USER_MAX_DATA];
} user_function;

/* NF functions on a box, whose limits may be infinite.  epsabs is 0.  */
typedef struct
{
  const char *name;
  size_t dim, nf;
  double lower[USER_MAX_DIM], upper[USER_MAX_DIM];
  double epsrel, exact[USER_MAX_FUNCTIONS];
  double origin[USER_MAX_DIM], unit[USER_MAX_DIM];
  user_function functions[];
} user_problem;

const char *user_kind_name (size_t kind);

/* USER_KINDS if no kind has that name.  */
size_t user_kind_named (const char *name);

/* The caller frees the problem with free.  Aborts if memory runs out.  */
user_problem *user_problem_make (unsigned long seed, size_t kind);

/* Function J of P as a problem of its own, which the caller frees too.  */
user_problem *user_problem_member (const user_problem *p, size_t j);

/* Stores the values of all the functions at X.  */
void user_problem_values (const user_problem *p, const double x[],
                          double values[]);

/* The same as a batch function.  PARAMS is a user_problem.  */
int user_batch (const gsl_adq_batch *in, double values[], void *params);

#endif
