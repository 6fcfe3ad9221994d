/* The nodal stiffness matrix is the same at every vertex of a periodic mesh,
   so a Fourier transform turns it into one 7 by 7 matrix for each wave.  The
   two enrichments then come in through their Schur complement.  */

/* After <complex.h>, GSL 2.7's inline functions compile only with this.  */
#define GSL_COMPLEX_LEGACY

#include "poisson.h"

#include "common.h"
#include <complex.h>
#include <gsl/gsl_fft_complex.h>
#include <gsl/gsl_linalg.h>

/* The nodal right-hand sides: each enrichment's coupling, then the load.  */
enum
{
  LOAD = ATOMS,
  SIDES
};

typedef struct
{
  size_t m, unknowns;
  double complex *nodal; /* [side * unknowns + unknown] */
  /* Inner products of the sides, through the inverse of the nodal matrix.  */
  double product[SIDES][SIDES];
  double enrichment[SIDES][ATOMS]; /* the enrichments' rows of each side */
} equations;

/* A uniform background takes off the net charge, so that there is a solution.
 */
static void
gather (equations *s, const element_integrals integrals[], double net_charge)
{
  for (size_t e = 0; e < cube_of (s->m); e++)
    for (size_t b = 0; b < BASIS; b++)
      for (size_t side = 0; side < SIDES; side++)
        {
          const double term = side == LOAD ? integrals[e].load[b]
                                                 - net_charge / CELL_VOLUME
                                                       * integrals[e].mass[b]
                                           : integrals[e].coupling[side][b];
          if (b < NODES)
            s->nodal[side * s->unknowns + node_unknown (s->m, e, b, nullptr)]
                += term;
          else
            s->enrichment[side][b - NODES] += term;
        }
}

static void
transform (const equations *s)
{
  const size_t m = s->m;
  gsl_fft_complex_wavetable *table = gsl_fft_complex_wavetable_alloc (m);
  gsl_fft_complex_workspace *work = gsl_fft_complex_workspace_alloc (m);
  for (size_t stride = SLOTS, axis = 0; axis < 3; axis++, stride *= m)
    for (size_t block = 0; block < SIDES * s->unknowns; block += stride * m)
      for (size_t i = 0; i < stride; i++)
        gsl_fft_complex_forward ((double *)(s->nodal + block + i), stride, m,
                                 table, work);
  gsl_fft_complex_wavetable_free (table);
  gsl_fft_complex_workspace_free (work);
}

static void
wave_matrix (size_t m, size_t wave, double stiffness[NODES][NODES],
             double complex matrix[SLOTS][SLOTS])
{
  double complex phase[NODES];
  size_t slot[NODES];
  for (size_t node = 0; node < NODES; node++)
    {
      size_t offset[3], turns = 0;
      slot[node] = node_unknown (m, 0, node, offset) % SLOTS;
      for (size_t k = 0, rest = wave; k < 3; k++, rest /= m)
        turns += offset[k] * (rest % m);
      phase[node] = cexp (2 * M_PI * I * (double)turns / (double)m);
    }
  /* A constant costs no energy.  Ones fix it, and change nothing else.  */
  for (size_t i = 0; i < (size_t)SLOTS * SLOTS; i++)
    matrix[i / SLOTS][i % SLOTS] = wave == 0;
  for (size_t a = 0; a < NODES; a++)
    for (size_t b = 0; b < NODES; b++)
      matrix[slot[a]][slot[b]] += conj (phase[a]) * stiffness[a][b] * phase[b];
}

static void
add_wave (equations *s, size_t wave, double stiffness[NODES][NODES])
{
  double complex matrix[SLOTS][SLOTS], solved[SLOTS];
  wave_matrix (s->m, wave, stiffness, matrix);
  gsl_matrix_complex_view factor
      = gsl_matrix_complex_view_array ((double *)matrix, SLOTS, SLOTS);
  gsl_vector_complex_view x
      = gsl_vector_complex_view_array ((double *)solved, SLOTS);
  gsl_linalg_complex_cholesky_decomp (&factor.matrix);
  for (size_t side = 0; side < SIDES; side++)
    {
      for (size_t i = 0; i < SLOTS; i++)
        solved[i] = s->nodal[side * s->unknowns + wave * SLOTS + i];
      gsl_linalg_complex_cholesky_svx (&factor.matrix, &x.vector);
      for (size_t other = 0; other < SIDES; other++)
        for (size_t i = 0; i < SLOTS; i++)
          s->product[side][other]
              += creal (conj (s->nodal[other * s->unknowns + wave * SLOTS + i])
                        * solved[i])
                 / (double)cube_of (s->m);
    }
}

solution
solve_poisson (size_t m, const element_integrals integrals[])
{
  solution out = { 0 };
  equations s = { .m = m, .unknowns = SLOTS * cube_of (m) };
  double stiffness[NODES][NODES], schur[ATOMS][ATOMS], rest[ATOMS];
  for (size_t e = 0; e < cube_of (m); e++)
    {
      out.points += integrals[e].points;
      out.net_charge += integrals[e].charge;
    }
  s.nodal = allocate (SIDES * s.unknowns, sizeof *s.nodal);
  gather (&s, integrals, out.net_charge);
  transform (&s);
  nodal_stiffness (m, stiffness);
  for (size_t wave = 0; wave < cube_of (m); wave++)
    add_wave (&s, wave, stiffness);
  free (s.nodal);

  for (size_t a = 0; a < ATOMS; a++)
    {
      rest[a] = s.enrichment[LOAD][a] - s.product[LOAD][a];
      for (size_t b = 0; b < ATOMS; b++)
        schur[a][b] = s.enrichment[a][b] - s.product[a][b];
    }
  const double determinant
      = schur[0][0] * schur[1][1] - schur[0][1] * schur[1][0];
  out.enriched = out.plain = M_PI * s.product[LOAD][LOAD];
  for (size_t a = 0; a < ATOMS; a++)
    {
      out.coefficient[a]
          = 4 * M_PI
            * (schur[1 - a][1 - a] * rest[a] - schur[a][1 - a] * rest[1 - a])
            / determinant;
      out.enriched += out.coefficient[a] * rest[a] / 4;
    }
  return out;
}

solution
solve_with (quadrature q)
{
  element_integrals *integrals = allocate (cube_of (q.m), sizeof *integrals);
  quadrature_build (&q);
  integrate_elements (&q, ALL_ELEMENTS, integrals);
  quadrature_free (&q);
  const solution s = solve_poisson (q.m, integrals);
  free (integrals);
  return s;
}
