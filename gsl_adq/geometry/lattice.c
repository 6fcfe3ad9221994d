#include "lattice.h"
#include "gsl_adq/base/numeric.h"
#include <gsl/gsl_math.h>

enum
{
  D = ADQ_TOP_LATTICE_DIM,
  /* Enough from 1.5 in any dimension.  */
  NEWTON_STEPS = 12
};

/* The thinnest coverings by unit balls: the hexagonal lattice, and the
 * body-centred cubic one.  They are turned so that their projections on the
 * axes and diagonals have no wide gaps, and so meet thin strips too.  */
/* clang-format off */
static constexpr double BASIS[D][D][D] = {
  { { 1.9999 } },
  { { 1.6003, 0.6625 }, { 0.2264, 1.7172 } },
  { { 0.5529, 1.6565, -0.3876 }, { 0.4201, 0.2620, 1.7190 },
    { 1.3108, 0.6481, 0.5116 } }
};
/* clang-format on */

/* The cube's centre in that basis: no simple fractions, at which formulas
 * fail.  */
static constexpr double OFFSET[D] = { 0.3137, 0.1721, 0.4319 };

/* A point that is moved into the cube keeps this fraction of the radius from
 * its faces.  The lattice is finer by twice that, which is over sqrt 3 times.
 */
static constexpr double CLEARANCE = 0.02;

double
adq_ball_radius (size_t dim, double volume)
{
  return dim == 1   ? volume / 2
         : dim == 2 ? sqrt (volume / M_PI)
                    : cbrt (volume / (4 * M_PI / 3));
}

typedef struct
{
  size_t dim;
  double radius;   /* of the covering */
  double half;     /* the side of the cube of centres, halved */
  double furthest; /* from the middle, that a point may lie on any axis */
  adq_list *points;
  double rate[D]; /* points along a row, for each unit on an axis */
} covering;

/* X is measured from the middle of the cube.  */
static bool
add_if_near (const covering *c, const double x[])
{
  double square = 0;
  for (size_t k = 0; k < c->dim; k++)
    square += gsl_pow_2 (adq_max (0, fabs (x[k]) - c->half));
  if (square > c->radius * c->radius)
    return true;
  double *point = adq_list_grow (c->points, 1);
  for (size_t k = 0; point != nullptr && k < c->dim; k++)
    point[k] = 0.5 + adq_clamp (x[k], -c->furthest, c->furthest);
  return point != nullptr;
}

/* The points of the row through START along the first vector of the basis.  */
static bool
add_row (const covering *c, const double start[])
{
  const double *way = BASIS[c->dim - 1][0], reach = c->half + c->radius;
  double from = -INFINITY, to = INFINITY;
  for (size_t k = 0; k < c->dim; k++)
    {
      const double middle = -start[k] * c->rate[k],
                   spread = reach * fabs (c->rate[k]);
      from = adq_max (from, middle - spread);
      to = adq_min (to, middle + spread);
    }
  if (from > to)
    return true;
  for (long i = (long)ceil (from - OFFSET[0]); (double)i + OFFSET[0] <= to;
       i++)
    {
      double x[D];
      for (size_t k = 0; k < c->dim; k++)
        x[k] = start[k] + ((double)i + OFFSET[0]) * c->radius * way[k];
      if (!add_if_near (c, x))
        return false;
    }
  return true;
}

bool
adq_covering_lattice (size_t dim, double radius, double inset,
                      adq_list *points)
{
  covering c = { dim,
                 (1 - 2 * CLEARANCE) * radius,
                 adq_max (0, 0.5 - inset),
                 adq_max (0, 0.5 - CLEARANCE * radius),
                 points,
                 { 0 } };
  const double (*basis)[D] = BASIS[dim - 1];
  /* Rows and layers are at least this many radii apart.  */
  const double gap = 0.89;
  const long most
      = 1 + (long)((sqrt ((double)dim) * c.half / c.radius + 1) / gap),
      rows = dim > 1 ? most : 0, layers = dim > 2 ? most : 0;
  bool fine = true;
  for (size_t k = 0; k < dim; k++)
    c.rate[k] = 1 / (c.radius * basis[0][k]);
  for (long layer = -layers; layer <= layers; layer++)
    for (long row = -rows; fine && row <= rows; row++)
      {
        double start[D];
        for (size_t k = 0; k < dim; k++)
          start[k] = c.radius
                     * (((double)row + OFFSET[1]) * basis[1][k]
                        + ((double)layer + OFFSET[2]) * basis[2][k]);
        fine = add_row (&c, start);
      }
  return fine;
}

/* The powers of 1 / r, where r^(dim + 1) = r + 1.  */
void
adq_kronecker_steps (size_t dim, double step[])
{
  double root = 1.5;
  for (size_t i = 0; i < NEWTON_STEPS; i++)
    {
      const double power = gsl_pow_uint (root, (unsigned)dim);
      root -= (power * root - root - 1) / ((double)(dim + 1) * power - 1);
    }
  for (size_t k = 0; k < dim; k++)
    step[k] = (k == 0 ? 1 : step[k - 1]) / root;
}
