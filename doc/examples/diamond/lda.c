/* The self-consistent atom: not relativistic, not spin-polarised, with Slater
   exchange and the correlation of Vosko, Wilk and Nusair (their fit 5).

   On a grid that is even in x = log r, y = u / sqrt (r) obeys y'' = F y, with
   F = (l + 1/2)^2 + 2 r^2 (V - energy).  Numerov's method makes that a
   tridiagonal matrix, whose negative pivots count the levels below.  */

#include "atom.h"
#include "common.h"
#include <gsl/gsl_linalg.h>
#include <gsl/gsl_math.h>

enum
{
  GRID = 4000,
  BISECTIONS = 44,
  INVERSE_ITERATIONS = 3,
  MOST_CYCLES = 200
};

static constexpr double INNER_RADIUS = 1e-7;
static constexpr double OUTER_RADIUS = 50;
static constexpr double DEEPEST_LEVEL = -20;

/* On the density-weighted square of the change in the potential.  */
static constexpr double SELF_CONSISTENT = 1e-19;

static const struct
{
  int l;
  size_t nodes;
} ORBITAL[ORBITALS] = { { 0, 0 }, { 0, 1 }, { 1, 0 } };

typedef struct
{
  double step, x[GRID], r[GRID];
  double potential[GRID], density[GRID], hartree[GRID], charge[GRID];
  double numerov[GRID], diagonal[GRID], minus_ones[GRID], wave[GRID],
      right[GRID];
} radial;

/* Returns how many rows there are before the solution has died away.  */
static size_t
set_matrix (radial *g, int l, double energy)
{
  size_t i = 0;
  for (; i < GRID; i++)
    {
      const double f = gsl_pow_2 (l + 0.5)
                       + 2 * g->r[i] * g->r[i] * (g->potential[i] - energy);
      const double small = g->step * g->step * f / 12;
      g->numerov[i] = 1 - small;
      if (g->r[i] > 1 && g->numerov[i] < 0.5)
        break;
      g->diagonal[i] = 2 + 12 * small / g->numerov[i];
    }
  g->diagonal[0] -= exp (-(l + 0.5) * g->step);
  return i;
}

static size_t
levels_below (radial *g, int l, double energy)
{
  const size_t rows = set_matrix (g, l, energy);
  size_t count = 0;
  double pivot = INFINITY;
  for (size_t i = 0; i < rows; i++)
    {
      pivot = g->diagonal[i] - 1 / pivot;
      count += pivot < 0;
    }
  return count;
}

/* Adds an orbital's two electrons to the density, and returns its energy.  */
static double
occupy (radial *g, int l, size_t nodes)
{
  double lo = DEEPEST_LEVEL, hi = 0, norm = 0;
  for (int i = 0; i < BISECTIONS; i++)
    {
      const double middle = (lo + hi) / 2;
      *(levels_below (g, l, middle) > nodes ? &hi : &lo) = middle;
    }
  /* Just off the level, the matrix is nearly but not exactly singular.  */
  const size_t rows = set_matrix (g, l, lo - 1e-9);
  gsl_vector_view diagonal = gsl_vector_view_array (g->diagonal, rows),
                  beside = gsl_vector_view_array (g->minus_ones, rows - 1);
  gsl_vector_view right = gsl_vector_view_array (g->right, rows),
                  wave = gsl_vector_view_array (g->wave, rows);
  gsl_vector_set_all (&wave.vector, 1);
  for (int pass = 0; pass < INVERSE_ITERATIONS; pass++)
    {
      for (size_t i = 0; i < rows; i++)
        g->right[i] = g->r[i] * g->r[i] * g->wave[i];
      gsl_linalg_solve_symm_tridiag (&diagonal.vector, &beside.vector,
                                     &right.vector, &wave.vector);
    }
  for (size_t i = 0; i < rows; i++)
    norm += g->step * gsl_pow_2 (g->r[i] * g->wave[i] / g->numerov[i]);
  for (size_t i = 0; i < rows; i++)
    g->density[i] += 2 * gsl_pow_2 (g->wave[i] / g->numerov[i])
                     / (norm * 4 * M_PI * g->r[i]);
  return (lo + hi) / 2;
}

/* The integral of 4 pi r^POWER n over the step from point I, to fourth order.
 */
static double
shell (const radial *g, size_t i, unsigned power)
{
  static const double weight[] = { -1, 13, 13, -1 };
  double sum = 0;
  for (size_t k = 0; k < 4; k++)
    {
      const size_t at = GSL_MIN (GSL_MAX (i + k, 1) - 1, GRID - 1);
      sum += weight[k] * gsl_pow_uint (g->r[at], power + 1) * g->density[at];
    }
  return 4 * M_PI * g->step * sum / 24;
}

static void
find_hartree (radial *g)
{
  double outside = 0;
  g->charge[0] = 4 * M_PI / 3 * gsl_pow_3 (g->r[0]) * g->density[0];
  for (size_t i = 1; i < GRID; i++)
    g->charge[i] = g->charge[i - 1] + shell (g, i - 1, 2);
  for (size_t i = GRID; i-- > 0;)
    {
      outside += i + 1 < GRID ? shell (g, i, 1) : 0;
      g->hartree[i] = g->charge[i] / g->r[i] + outside;
    }
}

typedef struct
{
  double energy, potential;
} exchange_correlation;

static exchange_correlation
local_density (double n)
{
  static const double a = 0.0310907, b = 3.72744, c = 12.9352, y0 = -0.10498;
  if (n < 1e-100)
    return (exchange_correlation){ 0, 0 };
  const double exchange = -0.75 * cbrt (3 * n / M_PI),
               y = sqrt (cbrt (3 / (4 * M_PI * n)));
  const double big_x = y * y + b * y + c, q = sqrt (4 * c - b * b),
               angle = atan (q / (2 * y + b));
  const double correlation = a
                             * (log (y * y / big_x) + 2 * b * angle / q
                                - b * y0 / (y0 * y0 + b * y0 + c)
                                      * (log (gsl_pow_2 (y - y0) / big_x)
                                         + 2 * (b + 2 * y0) * angle / q));
  return (exchange_correlation){ exchange + correlation,
                                 4 * exchange / 3 + correlation
                                     - a / 3 * (c * (y - y0) - b * y0 * y)
                                           / ((y - y0) * big_x) };
}

/* One cycle, mixing half and half.  Returns how far from consistent it was. */
static double
cycle (radial *g, atom *a)
{
  double change = 0;
  a->total_energy = a->hartree_energy = 0;
  for (size_t i = 0; i < GRID; i++)
    g->density[i] = 0;
  for (size_t o = 0; o < ORBITALS; o++)
    {
      a->eigenvalue[o] = occupy (g, ORBITAL[o].l, ORBITAL[o].nodes);
      a->total_energy += 2 * a->eigenvalue[o];
    }
  find_hartree (g);
  for (size_t i = 0; i < GRID; i++)
    {
      const double electrons
          = 4 * M_PI * g->step * gsl_pow_3 (g->r[i]) * g->density[i],
          nuclear = -NUCLEAR_CHARGE / g->r[i];
      const exchange_correlation xc = local_density (g->density[i]);
      const double shift
          = nuclear + g->hartree[i] + xc.potential - g->potential[i];
      a->hartree_energy += electrons * g->hartree[i] / 2;
      a->total_energy
          += electrons
             * (nuclear - g->potential[i] + g->hartree[i] / 2 + xc.energy);
      change += electrons * shift * shift;
      g->potential[i] += shift / 2;
    }
  return change;
}

static gsl_spline *
tabulate (const radial *g, const double values[])
{
  gsl_spline *spline = gsl_spline_alloc (gsl_interp_cspline, GRID);
  gsl_spline_init (spline, g->x, values, GRID);
  return spline;
}

void
solve_lda_atom (atom *a)
{
  radial *g = allocate (1, sizeof *g);
  g->step = log (OUTER_RADIUS / INNER_RADIUS) / (GRID - 1);
  for (size_t i = 0; i < GRID; i++)
    {
      g->x[i] = log (INNER_RADIUS) + g->step * (double)i;
      g->r[i] = exp (g->x[i]);
      g->potential[i] = -(2 + 4 * exp (-1.5 * g->r[i])) / g->r[i];
      g->minus_ones[i] = -1;
    }
  for (int cycles = 0; cycle (g, a) > SELF_CONSISTENT; cycles++)
    if (cycles == MOST_CYCLES)
      fail ("the LDA atom did not become self-consistent");
  for (size_t i = 0; i < GRID; i++)
    g->charge[i] /= gsl_pow_3 (g->r[i]);
  a->density = tabulate (g, g->density);
  a->potential = tabulate (g, g->hartree);
  a->field_over_r = tabulate (g, g->charge);
  free (g);
}
