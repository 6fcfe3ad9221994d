/* A spherical, neutral carbon atom.  Units are the bohr and the hartree.  */

#ifndef ATOM_H
#define ATOM_H

#include <gsl/gsl_spline.h>

#define NUCLEAR_CHARGE 6.0

enum
{
  ORBITALS = 3
}; /* 1s, 2s and 2p, with two electrons each */

typedef enum
{
  SLATER_ATOM,
  LDA_ATOM
} atom_kind;

typedef struct
{
  double density;   /* of electrons, n */
  double potential; /* theirs, V_H */
  double field;     /* -V_H', the charge within r over r^2 */
} atom_values;

typedef struct
{
  atom_kind kind;
  double reach; /* beyond which its density may be left out of a sum */
  /* The LDA atom only.  Its tables are in log r.  */
  gsl_spline *density, *potential, *field_over_r;
  double total_energy, hartree_energy, eigenvalue[ORBITALS];
} atom;

atom atom_make (atom_kind kind);
void atom_free (atom *a);

/* Safe to call from several threads.  */
atom_values atom_at (const atom *a, double r);

/* Solves the Kohn-Sham equations, and fills the LDA atom's fields.  */
void solve_lda_atom (atom *a);

#endif
