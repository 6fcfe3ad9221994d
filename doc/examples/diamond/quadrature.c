#include "quadrature.h"

#include "common.h"

enum
{
  MOST_CELLS = 1000000,
  OCTREE_FUNCTIONS = 11,
  HP_FUNCTIONS = 7,
  /* The nodal part of the potential is smooth, and its cubic terms are tiny.
   */
  HP_DEGREE = 2
};

/* By mesh: the paper's tolerance, and the enriched energy's own error.  */
static const struct
{
  double m, printed, error;
} KNOWN[] = {
  { 1, 9.8e-3, 7.8e-3 },  { 2, 6.8e-3, 5.0e-3 },  { 3, 3.3e-3, 2.0e-3 },
  { 4, 2.2e-3, 1.2e-3 },  { 5, 1.1e-3, 4.7e-4 },  { 6, 4.9e-4, 1.8e-4 },
  { 7, 3.0e-4, 9.8e-5 },  { 8, 1.7e-4, 6.5e-5 },  { 12, 2.2e-5, 1.1e-5 },
  { 16, 4.3e-6, 2.1e-6 }, { 20, 1.1e-6, 4.8e-7 }, { 24, 3.0e-7, 1.5e-7 },
  { 32, 4.7e-8, 2.3e-8 },
};

/* These factors were found by trial.  hp's tolerance bounds the sum of the
   elements' errors, of which nearly all cancels in the energy; less does among
   the few elements of the two coarsest meshes.  */
static constexpr double OCTREE_FACTOR = 1e-3;
static constexpr double HP_FACTOR = 20;
static constexpr double COARSE_HP_FACTOR = 9;

double
default_tolerance (rule_kind kind, size_t m)
{
  size_t i = 1;
  while (i + 1 < sizeof KNOWN / sizeof *KNOWN && KNOWN[i].m < (double)m)
    i++;
  const double beyond
      = log ((double)m / KNOWN[i].m) / log (KNOWN[i].m / KNOWN[i - 1].m);
  if (kind == OCTREE_RULE)
    return OCTREE_FACTOR * KNOWN[i].printed
           * pow (KNOWN[i].printed / KNOWN[i - 1].printed, beyond);
  return (m <= 2 ? COARSE_HP_FACTOR : HP_FACTOR) * KNOWN[i].error
         * pow (KNOWN[i].error / KNOWN[i - 1].error, beyond);
}

/* The paper's set: rho, and five functions of each atom's enrichment.  */
static void
octree_functions (const fields *f, double out[], size_t stride)
{
  out[0] = f->rho;
  for (size_t a = 0; a < ATOMS; a++)
    {
      const double psi = f->psi[a], slope = f->slope[a],
                   five[]
                   = { psi, psi * psi, slope, slope * slope, psi * slope };
      for (size_t j = 0; j < 5; j++)
        out[(1 + 5 * a + j) * stride] = five[j];
    }
}

/* The nodal part of the potential is about this large.  */
static constexpr double NODAL_WEIGHT = 0.1;

/* The errors at the nuclei all have one sign, while the others cancel.  The
   square of the density asks for more there.  */
static constexpr double CORE_WEIGHT = 0.3;

/* The terms of the energy.  The two enrichments enter it with nearly equal
   coefficients, so their sum stands for both.  */
static void
hp_functions (const fields *f, double out[], size_t stride)
{
  double square = 0;
  for (size_t k = 0; k < 3; k++)
    {
      const double gradient = f->gradient[0][k] + f->gradient[1][k];
      out[k * stride] = NODAL_WEIGHT * gradient / (4 * M_PI);
      square += gradient * gradient;
    }
  out[3 * stride] = square / (8 * M_PI);
  out[4 * stride] = NODAL_WEIGHT * f->rho;
  out[5 * stride] = f->rho * (f->psi[0] + f->psi[1]);
  out[6 * stride] = CORE_WEIGHT * f->rho * f->rho;
}

/* Atoms beyond the enrichment's range add only a smooth trace to the density,
   so they need not shape the rule.  */
static int
integrand (const gsl_adq_batch *in, double values[], void *params)
{
  const quadrature *q = params;
  const region where = element_region (q->m, in->element);
  for (size_t first = 0; first < in->n; first += FIELDS_CHUNK)
    {
      const size_t n = GSL_MIN (FIELDS_CHUNK, in->n - first);
      fields f[FIELDS_CHUNK];
      crystal_fields (q->crystal, &where, q->crystal->range, n, in->x + first,
                      1, in->n, f);
      for (size_t i = 0; i < n; i++)
        (q->kind == HP_RULE ? hp_functions : octree_functions) (
            &f[i], values + first + i, in->n);
    }
  return 0;
}

/* hp first visits every element, and then brings its error down.  */
static int
report (const gsl_adq_progress *p, void *params)
{
  const double seen
      = (double)GSL_MIN (p->cells, p->elements) / (double)p->elements;
  const bool by_element = ((const quadrature *)params)->kind == OCTREE_RULE;
  show_progress (
      "rules",
      by_element ? (double)p->elements_done / (double)p->elements
                 : 0.6 * seen + 0.39 / (1 + log10 (fmax (1, p->error_ratio))));
  return 0;
}

static gsl_adq_domain *
make_domain (size_t m, size_t first, size_t count)
{
  gsl_adq_domain *D = gsl_adq_domain_alloc (3);
  for (size_t e = first; e < first + count; e++)
    {
      double rows[4][3];
      element_vertices (m, e, rows);
      gsl_adq_domain_add_parallelepiped (D, &rows[0][0]);
    }
  return D;
}

void
quadrature_build (quadrature *q)
{
  q->w = nullptr;
  if (q->kind == TENSOR_RULE)
    return;
  gsl_adq_domain *D = make_domain (q->m, 0, cube_of (q->m));
  for (size_t i = 0; i < q->crystal->count; i++)
    gsl_adq_domain_add_point (D, q->crystal->sites[i].x);
  const gsl_adq_batch_function f
      = { integrand, 3, q->kind == HP_RULE ? HP_FUNCTIONS : OCTREE_FUNCTIONS,
          q };
  double integrals[OCTREE_FUNCTIONS];
  q->w = gsl_adq_workspace_alloc (MOST_CELLS);
  gsl_adq_set_method (q->w, q->kind == HP_RULE ? gsl_adq_hp : gsl_adq_octree);
  gsl_adq_set_degree (q->w, HP_DEGREE);
  gsl_adq_set_threads (q->w, q->threads);
  gsl_adq_set_progress (q->w, report, q);
  gsl_adq_run_batch (&f, D, q->tolerance, 0, q->w, integrals, nullptr);
  show_progress ("rules", 1);
  gsl_adq_domain_free (D);
}

void
quadrature_free (quadrature *q)
{
  gsl_adq_workspace_free (q->w);
}

gsl_adq_rule *
quadrature_rule (const quadrature *q, size_t element)
{
  if (q->kind != TENSOR_RULE)
    return gsl_adq_rule_alloc_element (q->w, element);
  gsl_adq_domain *D = make_domain (q->m, element, 1);
  gsl_adq_rule *r = gsl_adq_rule_alloc_tensor (
      D, element_holds_nucleus (q->m, element) ? q->nucleus_order : q->order);
  gsl_adq_domain_free (D);
  return r;
}
