/* Enriched finite elements for diamond, as real codes have them: the radial
   functions come from tables, whose knots leave a ripple in every element.

   For each of the two atoms, psi is the lattice sum of the u of radial.h.  The
   functions are psi, psi^2, the three parts of grad psi, and |grad psi|^2.
   Whatever runs out of memory ends the program.  */

#ifndef ENRICHED_H
#define ENRICHED_H

#include "radial.h"
#include <gsl_adq/gsl_adq.h>
#include <stddef.h>

enum
{
  ENRICHED_FUNCTIONS = 12,
  ENRICHED_MAX_DEGREE = 6
};

typedef struct
{
  size_t cuts, degree; /* the primitive cell has cuts^3 elements, from 4^3 */
  table_kind table;
  size_t intervals;
} enriched_setup;

typedef struct
{
  enriched_setup setup;
  gsl_adq_batch_function f;
  gsl_adq_domain *domain; /* with the nuclei as known points */
  size_t elements;
  radial *u;
  struct enriched_element *element;
} enriched;

enriched *enriched_alloc (enriched_setup setup);
void enriched_free (enriched *p);

/* A workspace with P's degree, whose tolerance holds for each element.  */
gsl_adq_workspace *enriched_workspace (const enriched *p,
                                       const gsl_adq_type *method);

/* A moment is the integral over one element of one function times
   P_i P_j P_k, Legendre polynomials of its three reference coordinates, with
   each of i, j and k up to the degree.  */
typedef struct
{
  double *moments; /* the caller frees them */
  size_t samples, rule_size;
  double change; /* the worst difference among an element's last rules */
  bool converged;
} enriched_moments;

/* The plain peer.  Each element climbs through Gauss orders until two in a row
   agree to EPSABS / 2, and the lower of the two is its rule.  */
enriched_moments enriched_ladder (const enriched *p, double epsabs);

/* The two references have different orders, so each checks the other.  */
typedef enum
{
  REFERENCE_FIRST,
  REFERENCE_SECOND
} reference_kind;

/* Moments that can judge a rule at EPSABS.  They owe nothing to gsl_adq.  */
enriched_moments enriched_reference (const enriched *p, double epsabs,
                                     reference_kind kind);

/* The worst difference between two sets of moments; NaN if any is.  */
double enriched_difference (const enriched *p, const double a[],
                            const double b[]);

/* The worst error in a moment by the rule R of P's domain; NaN if any is, or
   if R is NULL.  */
double enriched_rule_error (const enriched *p, const gsl_adq_rule *r,
                            const double reference[]);

#endif
