#include "mesh.h"

enum
{
  CORNERS = 8
};

/* A node's place on each axis, in thirds of the element.  */
static void
node_thirds (size_t node, size_t thirds[3])
{
  const size_t along = node < CORNERS ? 0 : node / CORNERS - 1;
  for (size_t k = 0; k < 3; k++)
    thirds[(along + k) % 3] = 3 * (node >> k & 1);
  if (node >= CORNERS)
    thirds[along] = 1 + (node & 1);
}

static void
element_place (size_t m, size_t element, double place[3])
{
  for (size_t k = 0; k < 3; k++, element /= m)
    place[k] = (double)(element % m);
}

void
element_vertices (size_t m, size_t element, double rows[4][3])
{
  for (size_t row = 0; row < 4; row++)
    {
      double lattice[3];
      element_place (m, element, lattice);
      for (size_t k = 0; k < 3; k++)
        lattice[k] = (lattice[k] + (row == k + 1)) / (double)m;
      to_cartesian (lattice, rows[row]);
    }
}

region
element_region (size_t m, size_t element)
{
  region ball = { .radius = CELL_RADIUS / (double)m };
  double lattice[3];
  element_place (m, element, lattice);
  for (size_t k = 0; k < 3; k++)
    lattice[k] = (lattice[k] + 0.5) / (double)m;
  to_cartesian (lattice, ball.centre);
  return ball;
}

bool
element_holds_nucleus (size_t m, size_t element)
{
  bool first = true, second = true;
  for (size_t k = 0; k < 3; k++, element /= m)
    {
      const size_t i = element % m;
      first = first && (i == 0 || i == m - 1);
      second = second && 4 * i <= m && m <= 4 * (i + 1);
    }
  return first || second;
}

/* Each function is a product of a factor for each axis, and at a corner of a
   fourth.  SLOPE is with respect to XI, in [-1, 1]^3.  */
static double
reference_shape (size_t node, const double xi[3], double slope[3])
{
  size_t thirds[3];
  double factor[3], derivative[3];
  node_thirds (node, thirds);
  for (size_t k = 0; k < 3; k++)
    {
      const double c = (2 * (double)thirds[k] - 3) / 3, t = xi[k];
      const bool at_end = thirds[k] % 3 == 0;
      factor[k] = at_end ? 1 + c * t : 9 * (1 - t * t) * (1 + 9 * c * t);
      derivative[k] = at_end ? c : 9 * (9 * c - 2 * t - 27 * c * t * t);
    }
  const bool corner = node < CORNERS;
  const double bowl
      = corner ? 9 * (xi[0] * xi[0] + xi[1] * xi[1] + xi[2] * xi[2]) - 19 : 1;
  const double product = factor[0] * factor[1] * factor[2];
  for (size_t k = 0; k < 3; k++)
    slope[k]
        = (derivative[k] * factor[(k + 1) % 3] * factor[(k + 2) % 3] * bowl
           + (corner ? 18 * xi[k] * product : 0))
          / 64;
  return product * bowl / 64;
}

void
shape_functions (size_t m, size_t element, const double x[3],
                 double value[NODES], double gradient[NODES][3])
{
  double xi[3], place[3];
  to_lattice (x, xi);
  element_place (m, element, place);
  for (size_t k = 0; k < 3; k++)
    xi[k] = 2 * ((double)m * xi[k] - place[k]) - 1;
  for (size_t node = 0; node < NODES; node++)
    {
      double slope[3];
      value[node] = reference_shape (node, xi, slope);
      for (size_t k = 0; k < 3; k++)
        slope[k] *= 2 * (double)m;
      /* The map to lattice coordinates is its own transpose.  */
      to_lattice (slope, gradient[node]);
    }
}

size_t
node_unknown (size_t m, size_t element, size_t node, size_t offset[3])
{
  size_t thirds[3], vertex = 0, slot = 0;
  node_thirds (node, thirds);
  for (size_t k = 0, stride = 1; k < 3; k++, stride *= m, element /= m)
    {
      vertex += stride * ((element % m + thirds[k] / 3) % m);
      slot += thirds[k] % 3 == 0 ? 0 : 2 * k + thirds[k];
      if (offset != nullptr)
        offset[k] = thirds[k] / 3;
    }
  return vertex * SLOTS + slot;
}
