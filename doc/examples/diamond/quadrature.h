/* One rule for each element, built once.  This is where gsl_adq comes in.  */

#ifndef QUADRATURE_H
#define QUADRATURE_H

#include "mesh.h"
#include <gsl_adq/gsl_adq.h>

/* The order of the tensor rule in the paper's plain runs.  */
enum
{
  PAPER_ORDER = 5
};

typedef enum
{
  HP_RULE,
  OCTREE_RULE,
  TENSOR_RULE
} rule_kind;

typedef struct
{
  const crystal *crystal;
  size_t m, threads;
  rule_kind kind;
  double tolerance;            /* absolute; adaptive rules only */
  size_t order, nucleus_order; /* tensor rules only */
  gsl_adq_workspace *w;        /* set by quadrature_build */
} quadrature;

/* Keeps the quadrature error within 5% of the enriched discretisation error.
 */
double default_tolerance (rule_kind kind, size_t m);

void quadrature_build (quadrature *q);
void quadrature_free (quadrature *q);

/* The caller frees it.  Safe to call from several threads.  */
gsl_adq_rule *quadrature_rule (const quadrature *q, size_t element);

#endif
