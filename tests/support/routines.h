/* GSL's routines, their stand-ins and gsl_adq_run behind one call.  */

#ifndef ROUTINES_H
#define ROUTINES_H

#include <gsl_adq/gsl_adq.h>

typedef enum
{
  QAG,
  QAGS,
  QAGP,
  CQUAD,
  QAGIU,
  QAGIL,
  QAGI,
  ROUTINES
} routine;

extern const char *const routine_names[ROUTINES];

typedef enum
{
  BY_GSL,
  BY_STAND_IN,
  BY_HP,
  LIBRARIES
} library;

/* A routine for an infinite range ignores the limits that it does not take. */
typedef struct
{
  routine routine;
  int key;
  double a, b, epsabs, epsrel;
  size_t limit;
} interval_call;

/* Each makes a workspace of its own, so they may nest.  */
int integrate_by (library by, const interval_call *call, gsl_function f,
                  double *result, double *abserr);

/* The same in the workspaces given.  BY is not BY_HP.  */
int integrate_in (library by, const interval_call *call, gsl_function f,
                  gsl_integration_workspace *w,
                  gsl_integration_cquad_workspace *cquad, double *result,
                  double *abserr);

#endif
