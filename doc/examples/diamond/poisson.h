/* Solves the periodic Poisson equation, with and without the enrichments.  */

#ifndef POISSON_H
#define POISSON_H

#include "assembly.h"

typedef struct
{
  size_t points;
  double net_charge;         /* zero, but for quadrature and truncation */
  double plain, enriched;    /* rho's energy in its own potential, per atom */
  double coefficient[ATOMS]; /* of the enrichments */
} solution;

solution solve_poisson (size_t m, const element_integrals integrals[]);

/* Builds Q's rules, integrates with them and solves.  */
solution solve_with (quadrature q);

#endif
