#include "assembly.h"

#include "common.h"

enum
{
  /* Elements between two updates of the progress bar.  */
  BATCH = 256,
  EXACT_STIFFNESS_ORDER = 4
};

static double
dot (const double a[3], const double b[3])
{
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

static void
add_point (size_t m, size_t element, const double x[3], double weight,
           const fields *f, element_integrals *sums)
{
  double value[BASIS], gradient[BASIS][3];
  shape_functions (m, element, x, value, gradient);
  for (size_t a = 0; a < ATOMS; a++)
    {
      value[NODES + a] = f->psi[a];
      for (size_t k = 0; k < 3; k++)
        gradient[NODES + a][k] = f->gradient[a][k];
    }
  sums->charge += weight * f->rho;
  for (size_t b = 0; b < BASIS; b++)
    {
      sums->load[b] += weight * value[b] * f->rho;
      sums->mass[b] += weight * value[b];
      for (size_t a = 0; a < ATOMS; a++)
        sums->coupling[a][b] += weight * dot (gradient[b], f->gradient[a]);
    }
}

static element_integrals
integrate_element (const quadrature *q, size_t element)
{
  gsl_adq_rule *r = quadrature_rule (q, element);
  const double *nodes = gsl_adq_rule_nodes (r),
               *weights = gsl_adq_rule_weights (r);
  const region where = element_region (q->m, element);
  element_integrals sums = { .points = gsl_adq_rule_size (r) };
  for (size_t first = 0; first < sums.points; first += FIELDS_CHUNK)
    {
      const size_t n = GSL_MIN (FIELDS_CHUNK, sums.points - first);
      fields f[FIELDS_CHUNK];
      crystal_fields (q->crystal, &where, q->crystal->atom->reach, n,
                      nodes + 3 * first, 3, 1, f);
      for (size_t i = 0; i < n; i++)
        add_point (q->m, element, nodes + 3 * (first + i), weights[first + i],
                   &f[i], &sums);
    }
  gsl_adq_rule_free (r);
  return sums;
}

void
integrate_elements (const quadrature *q, selection which,
                    element_integrals integrals[])
{
  const size_t elements = cube_of (q->m),
               batch = which == NUCLEAR_ELEMENTS ? elements : BATCH;
  for (size_t first = 0; first < elements; first += batch)
    {
      const size_t end = GSL_MIN (elements, first + batch);
      show_progress ("assembly", (double)first / (double)elements);
#pragma omp parallel for schedule(dynamic) num_threads((int)q->threads)
      for (size_t e = first; e < end; e++)
        if (which == ALL_ELEMENTS
            || (which == NUCLEAR_ELEMENTS) == element_holds_nucleus (q->m, e))
          integrals[e] = integrate_element (q, e);
    }
  show_progress ("assembly", 1);
}

void
nodal_stiffness (size_t m, double stiffness[NODES][NODES])
{
  const quadrature exact = { .m = m,
                             .kind = TENSOR_RULE,
                             .order = EXACT_STIFFNESS_ORDER,
                             .nucleus_order = EXACT_STIFFNESS_ORDER };
  gsl_adq_rule *r = quadrature_rule (&exact, 0);
  for (size_t i = 0; i < gsl_adq_rule_size (r); i++)
    {
      double value[NODES], gradient[NODES][3];
      shape_functions (m, 0, gsl_adq_rule_nodes (r) + 3 * i, value, gradient);
      for (size_t a = 0; a < NODES; a++)
        for (size_t b = 0; b < NODES; b++)
          stiffness[a][b]
              = (i == 0 ? 0 : stiffness[a][b])
                + gsl_adq_rule_weights (r)[i] * dot (gradient[a], gradient[b]);
    }
  gsl_adq_rule_free (r);
}
