/* A grid integrates to twice the degree to which it interpolates.  So a cell
   can seem converged while its corners are predicted far less well than the
   tolerance, and a faint front could cut one off unnoticed: the end of a
   spline's piece, say.  A line along an edge then reads the worst corner.  */

#ifndef HP_EDGES_H
#define HP_EDGES_H

#include "samples.h"

/* Clears the mask of the functions that need none.  False if the evaluator
   fails.  */
bool hp_check_edges (hp_samples *p);

#endif
