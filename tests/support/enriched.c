/* The set of functions, and the problem that holds it.  */

#include "enriched.h"

#include "enriched_mesh.h"
#include "radial.h"
#include "zeroed.h"
#include <gsl_adq/gsl_adq.h>
#include <math.h>
#include <stddef.h>
#include <stdlib.h>

enum
{
  PER_ATOM = ENRICHED_FUNCTIONS / ATOMS,
  FEWEST_CUTS = 4, /* so that halving an element parts its nuclei */
  MOST_CELLS = 1000000
};

/* Stores ATOM's functions at X, STRIDE apart.  */
static void
atom_values (const radial *u, const enriched_element *e, size_t atom,
             const double x[3], double values[], size_t stride)
{
  double psi = 0, g[3] = { 0 };
  for (size_t i = 0; i < e->images[atom]; i++)
    {
      const double *c = e->image[atom][i];
      const double d[3] = { x[0] - c[0], x[1] - c[1], x[2] - c[2] };
      const double square = d[0] * d[0] + d[1] * d[1] + d[2] * d[2];
      if (square >= RADIAL_CUTOFF * RADIAL_CUTOFF)
        continue;
      const double r = sqrt (square);
      const radial_sample s = radial_at (u, r);
      const double factor = r > 0 ? s.slope / r : 0;
      psi += s.value;
      for (size_t k = 0; k < 3; k++)
        g[k] += factor * d[k];
    }
  values[0] = psi;
  values[stride] = psi * psi;
  for (size_t k = 0; k < 3; k++)
    values[(2 + k) * stride] = g[k];
  values[5 * stride] = g[0] * g[0] + g[1] * g[1] + g[2] * g[2];
}

/* The functions share their work, so inactive ones are filled too.  */
static int
evaluate (const gsl_adq_batch *in, double values[], void *params)
{
  const enriched *p = params;
  const size_t n = in->n;
  for (size_t i = 0; i < n; i++)
    {
      const double x[3] = { in->x[i], in->x[n + i], in->x[2 * n + i] };
      for (size_t atom = 0; atom < ATOMS; atom++)
        atom_values (p->u, &p->element[in->element], atom, x,
                     &values[atom * PER_ATOM * n + i], n);
    }
  return 0;
}

enriched *
enriched_alloc (enriched_setup setup)
{
  if (setup.cuts < FEWEST_CUTS || setup.degree > ENRICHED_MAX_DEGREE
      || (setup.table != TABLE_NONE && setup.intervals == 0))
    abort ();
  enriched *p = zeroed (1, sizeof *p);
  p->setup = setup;
  p->f = (gsl_adq_batch_function){ evaluate, 3, ENRICHED_FUNCTIONS, p };
  p->elements = setup.cuts * setup.cuts * setup.cuts;
  p->u = radial_alloc (setup.table, setup.intervals);
  p->element = enriched_mesh (setup.cuts);
  p->domain = enriched_domain (p->element, setup.cuts);
  return p;
}

void
enriched_free (enriched *p)
{
  gsl_adq_domain_free (p->domain);
  free (p->element);
  free (p->u);
  free (p);
}

gsl_adq_workspace *
enriched_workspace (const enriched *p, const gsl_adq_type *method)
{
  gsl_adq_workspace *w = gsl_adq_workspace_alloc (MOST_CELLS);
  if (gsl_adq_set_method (w, method)
      || gsl_adq_set_scope (w, GSL_ADQ_EACH_ELEMENT)
      || gsl_adq_set_degree (w, p->setup.degree))
    abort ();
  return w;
}
