/* Seeded families of integrands on the unit cube, with their exact values.  */

#ifndef FAMILIES_H
#define FAMILIES_H

#include <gsl/gsl_rng.h>
#include <gsl_adq/gsl_adq.h>

typedef struct problem problem;

typedef struct
{
  const char *name;
  double (*value) (const double x[], const problem *p);
  /* Draws what is particular to the family, and returns the integral.  */
  double (*draw) (problem *p, gsl_rng *rng);
  bool has_point; /* c is a cusp or a singularity */
} family;

struct problem
{
  const family *family;
  size_t dim;
  double a[GSL_ADQ_MAX_DIM], c[GSL_ADQ_MAX_DIM], other[GSL_ADQ_MAX_DIM];
  double s, t; /* a sharpness, and a radius or a height */
  double exact;
};

/* The headline ratios cover the first ten; the last six of those twelve follow
   Genz.  The further families check that the method is not fitted to them.  */
enum
{
  RATED_FAMILIES = 10,
  MAIN_FAMILIES = 12,
  FURTHER_FAMILIES = 20,
  HIGH_FAMILIES = 16,
  FRONT_FAMILIES = 12,
  /* The first so many have only planes and spheres.  */
  QUADRIC_FRONTS = 9
};

extern const family main_families[MAIN_FAMILIES],
    further_families[FURTHER_FAMILIES];

/* Slanted and curved fronts in 2 and 3 dimensions; the flat ones in 4 too.
   Those on the diagonal are for 2.  */
extern const family front_families[FRONT_FAMILIES], diagonal_families[2];

/* The imaginary part of a cubic lattice's Green's function, at energy 0.5 + i
   ETA.  */
problem green_problem (size_t dim, double eta);

/* For many dimensions.  Each has the tightest epsrel that it is asked for.  */
typedef struct
{
  const family *family;
  bool is_low_rank; /* by construction */
  double epsrel;
} high_family;

extern const high_family high_families[HIGH_FAMILIES];

problem draw_problem (const family *f, size_t dim, unsigned long seed);

/* PARAMS is a problem.  */
int problem_batch (const gsl_adq_batch *in, double values[], void *params);

/* The unit cube, with the problem's point if HINT and it has one.  */
gsl_adq_domain *problem_domain (const problem *p, bool hint);

#endif
