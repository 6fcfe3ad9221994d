/* Seeded rare events, options and narrow likelihoods in five to ten
   dimensions, with their exact values.  */

#ifndef RARE_H
#define RARE_H

#include <gsl/gsl_rng.h>
#include <gsl_adq/gsl_adq.h>

typedef struct rare_problem rare_problem;

typedef enum
{
  RARE_CUBE,         /* the formula, on the unit cube */
  RARE_SPACE,        /* the formula, on all space */
  RARE_NORMALS_CUBE, /* of normals, by their inverse distribution function */
  RARE_NORMALS_SPACE /* of normals, times their density */
} rare_setting;

typedef struct
{
  const char *name;
  rare_setting setting;
  int digits; /* the most that it is asked for */
  double (*value) (const double z[], const rare_problem *p);
  /* Draws the parameters, and returns the integral.  */
  double (*draw) (rare_problem *p, gsl_rng *rng);
} rare_family;

/* A density of y = ROOT (x - centre), which has the determinant HEIGHT.  */
typedef struct
{
  double centre[GSL_ADQ_MAX_DIM], root[GSL_ADQ_MAX_DIM][GSL_ADQ_MAX_DIM];
  double height;
} rare_mode;

enum
{
  RARE_MOST_MODES = 3,
  RARE_EVENTS = 12,
  RARE_OPTIONS = 7,
  RARE_LIKELIHOODS = 6,
  RARE_FAMILIES = RARE_EVENTS + RARE_OPTIONS + RARE_LIKELIHOODS
};

struct rare_problem
{
  const rare_family *family;
  size_t dim, count; /* of the axes or modes that take part */
  double a[GSL_ADQ_MAX_DIM], b[GSL_ADQ_MAX_DIM], level;
  rare_mode mode[RARE_MOST_MODES];
  double exact;
};

extern const rare_family rare_events[RARE_EVENTS], rare_options[RARE_OPTIONS],
    rare_likelihoods[RARE_LIKELIHOODS];

/* Those three lists as one.  */
const rare_family *rare_family_at (size_t i);

rare_problem rare_draw (const rare_family *f, size_t dim, unsigned long seed);

/* The integral of F (t, P), which is smooth, from LO to HI.  */
double rare_integral (double (*f) (double, void *), rare_problem *p, double lo,
                      double hi);

typedef struct
{
  int status;
  double value, abserr;
  size_t points;
  bool saw_nothing; /* every sample was zero */
  double seconds;   /* of processor time, outside the integrand */
} rare_outcome;

/* By gsl_adq_cross, with a CAP on the points unless that is 0.  */
rare_outcome rare_run (const rare_problem *p, double epsrel, size_t cap);

#endif
