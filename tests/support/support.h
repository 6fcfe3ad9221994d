/* What the tests share: methods, random numbers, integrands and rule checks.
 */

#ifndef SUPPORT_H
#define SUPPORT_H

#include "tap.h"
#include <gsl_adq/gsl_adq.h>
#include <math.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#define COUNT(array) (sizeof (array) / sizeof *(array))

enum
{
  METHODS = 2,
  ROOMY_LIMIT = 1000000
};

extern const double ZEROS[GSL_ADQ_MAX_DIM], ONES[GSL_ADQ_MAX_DIM];

const char *method_name (size_t method);
gsl_adq_workspace *workspace_for (size_t method, size_t limit);

/* One sequence for each program, the same on every run.  */
double uniform (double lo, double hi);

gsl_adq_domain *unit_cube (size_t dim);

/* The unit cube as CUTS^dim equal boxes.  */
gsl_adq_domain *cube_mesh (size_t dim, size_t cuts);

typedef enum
{
  GRID_OF_BOXES,
  GRID_OF_SIMPLICES,   /* dim! in each box */
  GRID_OF_MULTILINEAR, /* with the inner vertices moved */
  GRID_KINDS
} grid_kind;

/* The cube from LO to HI on each axis, as CUTS^dim boxes of that kind.  */
gsl_adq_domain *grid_of (grid_kind kind, size_t dim, size_t cuts, double lo,
                         double hi);

/* Stores the vertices of an element of that grid from 0 to 1, in the order of
   nodal values, and counts them.  */
size_t grid_element (grid_kind kind, size_t dim, size_t cuts, size_t element,
                     double vertices[]);

/* The larger of two errors.  Unlike fmax, it keeps a NaN.  */
static inline double
worse (double a, double b)
{
  return isnan (a) || a > b ? a : b;
}

double distance (const double a[], const double b[], size_t dim);

/* height * exp (-sharpness * |x - centre|^2).  */
typedef struct
{
  double height, sharpness, centre[GSL_ADQ_MAX_DIM];
} peak;

double peak_value (double x[], size_t dim, void *params);
double peak_integral (const peak *p, size_t dim, const double xl[],
                      const double xu[]);

/* exp (-sharpness * |x - centre|), of the same parameters.  */
double cusp_value (double x[], size_t dim, void *params);

/* The paper's two functions on the unit cube.  */
extern peak paper_peaks[2];
extern const gsl_monte_function paper_functions[2];

double weight_sum (const gsl_adq_rule *r);

/* Whether the offsets ascend to the size, and all weights are positive.  */
bool rule_is_sound (const gsl_adq_rule *r);

bool same_bits (const double a[], const double b[], size_t n);
bool same_rules (const gsl_adq_rule *a, const gsl_adq_rule *b);

/* The sum of the weights of the last run's rule; NaN if it is not sound.  */
double covered_volume (const gsl_adq_workspace *w);

#endif
