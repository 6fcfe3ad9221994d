#include "atom.h"

#include <gsl/gsl_math.h>

/* Twice the exponents of nodeless Slater orbitals.  */
static constexpr double DECAY[ORBITALS] = { 11.3454, 3.2166, 3.1358 };

/* These lose 1e-11 and 2e-8 of an electron from each atom.  */
static constexpr double SLATER_REACH = 12;
static constexpr double LDA_REACH = 16;

atom
atom_make (atom_kind kind)
{
  atom a = { .kind = kind,
             .reach = kind == SLATER_ATOM ? SLATER_REACH : LDA_REACH };
  if (kind == LDA_ATOM)
    solve_lda_atom (&a);
  return a;
}

void
atom_free (atom *a)
{
  gsl_spline_free (a->density);
  gsl_spline_free (a->potential);
  gsl_spline_free (a->field_over_r);
}

/* The terms of e^x from x^k / k! on, over x^2.  For small x the difference
   would cancel, so they are summed.  */
static double
exponential_tail (int k, double x, double exp_minus_x)
{
  double term = 1, sum = 0;
  if (x >= 1)
    {
      for (int j = 0; j < k; term *= x / ++j)
        sum += term;
      return (1 / exp_minus_x - sum) / (x * x);
    }
  term = 0.5;
  for (int j = 2; j < k || term > GSL_DBL_EPSILON * sum; j++)
    {
      sum += j < k ? 0 : term;
      term *= x / (j + 1);
    }
  return sum;
}

static atom_values
slater_at (double r)
{
  atom_values v = { 0, 0, 0 };
  for (int i = 0; i < ORBITALS; i++)
    {
      const double b = DECAY[i], x = b * r, e = exp (-x);
      v.density += b * b * b * e / (4 * M_PI) * (i == 0 ? 1 : x * x / 12);
      v.field += 2 * b * b * e * exponential_tail (i == 0 ? 3 : 5, x, e);
      v.potential
          += b * e * (i == 0 ? 1 + x : (1 + x * (1 + x * (0.5 + x / 6))) / 2);
    }
  v.potential += r * v.field;
  return v;
}

atom_values
atom_at (const atom *a, double r)
{
  if (a->kind == SLATER_ATOM)
    return slater_at (r);
  const double x = fmax (log (r), a->density->x[0]);
  if (x >= a->density->x[a->density->size - 1])
    return (atom_values){ 0, NUCLEAR_CHARGE / r, NUCLEAR_CHARGE / (r * r) };
  gsl_interp_accel place = { 0, 0, 0 };
  return (atom_values){ gsl_spline_eval (a->density, x, &place),
                        gsl_spline_eval (a->potential, x, &place),
                        r * gsl_spline_eval (a->field_over_r, x, &place) };
}
