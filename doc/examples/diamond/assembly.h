/* Every integral of the weak form over an element, by that element's rule.  */

#ifndef ASSEMBLY_H
#define ASSEMBLY_H

#include "quadrature.h"

/* The nodal functions, then the two enrichments.  */
enum
{
  BASIS = NODES + ATOMS
};

typedef struct
{
  size_t points;
  double charge;                 /* of rho */
  double load[BASIS];            /* of each basis function times rho */
  double mass[BASIS];            /* of each alone */
  double coupling[ATOMS][BASIS]; /* of its gradient dot an enrichment's */
} element_integrals;

typedef enum
{
  ALL_ELEMENTS,
  NUCLEAR_ELEMENTS,
  OTHER_ELEMENTS
} selection;

/* Sets the entries of INTEGRALS for WHICH elements.  */
void integrate_elements (const quadrature *q, selection which,
                         element_integrals integrals[]);

/* The nodal stiffness matrix, which is the same polynomial on every element.
 */
void nodal_stiffness (size_t m, double stiffness[NODES][NODES]);

#endif
