/* The cell cut into m^3 cubic serendipity elements, with periodic unknowns. */

#ifndef MESH_H
#define MESH_H

#include "crystal.h"

enum
{
  NODES = 32,
  /* A vertex owns itself and two nodes on each edge that leaves it.  */
  SLOTS = 7
};

static inline size_t
cube_of (size_t m)
{
  return m * m * m;
}

/* The rows that gsl_adq_domain_add_parallelepiped takes.  */
void element_vertices (size_t m, size_t element, double rows[4][3]);

region element_region (size_t m, size_t element);

bool element_holds_nucleus (size_t m, size_t element);

/* The shape functions at X, and their gradients.  */
void shape_functions (size_t m, size_t element, const double x[3],
                      double value[NODES], double gradient[NODES][3]);

/* A node's unknown is vertex * SLOTS + slot.  OFFSET, unless NULL, says which
   corner of the element that vertex is.  */
size_t node_unknown (size_t m, size_t element, size_t node, size_t offset[3]);

#endif
