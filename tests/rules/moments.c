/* Rules for functions times polynomials, before and after compression.  */

#include "tests/support/support.h"
#include <gsl/gsl_sf_legendre.h>

enum
{
  DEGREE = 3,
  MOST_MOMENTS = 64,
  REFERENCE_ORDER = 96
};

/* Some functions on the unit cube, or on the unit simplex.  */
typedef struct
{
  size_t dim, nf;
  const gsl_monte_function *f;
  bool simplex;
} set;

static int
set_batch (const gsl_adq_batch *in, double values[], void *params)
{
  const set *s = params;
  for (size_t j = 0; j < s->nf; j++)
    for (size_t i = 0; i < in->n && in->active[j]; i++)
      {
        double x[3];
        for (size_t k = 0; k < s->dim; k++)
          x[k] = in->x[k * in->n + i];
        values[j * in->n + i] = GSL_MONTE_FN_EVAL (&s->f[j], x);
      }
  return 0;
}

/* Adds WEIGHT times each polynomial at X; on a simplex, those beyond the total
   degree stay zero.  */
static void
add_moments (const set *s, const double x[], double weight,
             long double moments[])
{
  double legendre[3][DEGREE + 1];
  for (size_t k = 0; k < s->dim; k++)
    gsl_sf_legendre_Pl_array (DEGREE, 2 * x[k] - 1, legendre[k]);
  for (size_t m = 0; m < (size_t)1 << 2 * s->dim; m++)
    {
      double term = weight;
      size_t total = 0;
      for (size_t k = 0; k < s->dim; k++)
        {
          term *= legendre[k][m >> 2 * k & 3];
          total += m >> 2 * k & 3;
        }
      moments[m] += s->simplex && total > DEGREE ? 0 : term;
    }
}

/* Function nf is the constant.  */
static void
rule_moments (const set *s, size_t j, const gsl_adq_rule *r,
              long double moments[])
{
  memset (moments, 0, MOST_MOMENTS * sizeof *moments);
  for (size_t i = 0; i < gsl_adq_rule_size (r); i++)
    {
      double x[3];
      memcpy (x, gsl_adq_rule_nodes (r) + i * s->dim, s->dim * sizeof *x);
      add_moments (s, x,
                   gsl_adq_rule_weights (r)[i]
                       * (j == s->nf ? 1 : GSL_MONTE_FN_EVAL (&s->f[j], x)),
                   moments);
    }
}

/* A Gaussian's moments are products of integrals along each axis.  */
static void
peak_moments (const set *s, size_t j, long double moments[])
{
  const peak *p = s->f[j].params;
  gsl_integration_glfixed_table *table
      = gsl_integration_glfixed_table_alloc (REFERENCE_ORDER);
  for (size_t m = 0; m < MOST_MOMENTS; m++)
    {
      moments[m] = p->height;
      for (size_t k = 0; k < 3; k++)
        {
          long double sum = 0;
          for (size_t i = 0; i < REFERENCE_ORDER; i++)
            {
              double x, weight;
              gsl_integration_glfixed_point (0, 1, i, &x, &weight, table);
              sum += weight
                     * gsl_sf_legendre_Pl ((int)(m >> 2 * k & 3), 2 * x - 1)
                     * exp (-p->sharpness * gsl_pow_2 (x - p->centre[k]));
            }
          moments[m] *= sum;
        }
    }
  gsl_integration_glfixed_table_free (table);
}

/* In the plane: fixed Gauss rules on the triangles from the function's centre
   to each edge, in the root of the radius.  */
static void
fan_moments (const set *s, size_t j, long double moments[])
{
  static const double square[][2]
      = { { 0, 0 }, { 1, 0 }, { 1, 1 }, { 0, 1 }, { 0, 0 } },
      triangle[][2] = { { 0, 0 }, { 1, 0 }, { 0, 1 }, { 0, 0 } };
  const double (*corner)[2] = s->simplex ? triangle : square,
               *c = ((const peak *)s->f[j].params)->centre;
  gsl_integration_glfixed_table *table
      = gsl_integration_glfixed_table_alloc (REFERENCE_ORDER);
  memset (moments, 0, MOST_MOMENTS * sizeof *moments);
  for (size_t side = 0; side < (s->simplex ? 3 : 4); side++)
    for (size_t i = 0; i < (size_t)REFERENCE_ORDER * REFERENCE_ORDER; i++)
      {
        const double *a = corner[side], *b = corner[side + 1];
        double root, along, weight[2], x[2];
        gsl_integration_glfixed_point (0, 1, i / REFERENCE_ORDER, &root,
                                       &weight[0], table);
        gsl_integration_glfixed_point (0, 1, i % REFERENCE_ORDER, &along,
                                       &weight[1], table);
        for (size_t k = 0; k < 2; k++)
          x[k] = c[k] + root * root * (a[k] + along * (b[k] - a[k]) - c[k]);
        const double area
            = (a[0] - c[0]) * (b[1] - c[1]) - (a[1] - c[1]) * (b[0] - c[0]);
        add_moments (s, x,
                     weight[0] * weight[1] * 2 * gsl_pow_3 (root) * area
                         * GSL_MONTE_FN_EVAL (&s->f[j], x),
                     moments);
      }
  gsl_integration_glfixed_table_free (table);
}

/* The largest difference, over the first moment of B.  */
static double
difference (const long double a[], const long double b[])
{
  double worst = 0;
  for (size_t m = 0; m < MOST_MOMENTS; m++)
    worst = worse (worst, (double)fabsl (a[m] - b[m]));
  return worst == 0 ? 0 : (double)(worst / fabsl (b[0]));
}

/* Compresses a copy of the last run's rule.  Returns the worst change in a
   moment, or infinity if it is not a sound rule of the promised size.  */
static double
compression_error (const gsl_adq_workspace *w, set *s, gsl_adq_rule **small)
{
  const gsl_adq_batch_function f = { set_batch, s->dim, s->nf, s };
  gsl_adq_rule *r = gsl_adq_rule_alloc (w);
  double worst = 0;
  *small = gsl_adq_rule_alloc (w);
  if (gsl_adq_rule_compress (*small, &f, DEGREE) != GSL_SUCCESS
      || !rule_is_sound (*small)
      || gsl_adq_rule_size (*small) > (s->nf + 1) << 2 * s->dim)
    worst = INFINITY;
  for (size_t j = 0; j <= s->nf; j++)
    {
      long double before[MOST_MOMENTS], after[MOST_MOMENTS];
      rule_moments (s, j, r, before);
      rule_moments (s, j, *small, after);
      worst = worse (worst, difference (after, before));
    }
  gsl_adq_rule_free (r);
  return worst;
}

typedef struct
{
  double miss, change;
} score;

static void
try_set (gsl_adq_workspace *w, set s, const gsl_adq_domain *D, double epsrel,
         score *worst)
{
  double y[2];
  if (gsl_adq_run_domain (s.f, s.nf, D, 0, epsrel, w, y, nullptr)
      != GSL_SUCCESS)
    worst->miss = INFINITY;
  gsl_adq_rule *rules[2] = { gsl_adq_rule_alloc (w) };
  worst->change = worse (worst->change, compression_error (w, &s, &rules[1]));
  for (size_t j = 0; j < s.nf; j++)
    {
      long double exact[MOST_MOMENTS], got[MOST_MOMENTS];
      (s.dim == 3 ? peak_moments : fan_moments) (&s, j, exact);
      for (size_t i = 0; i < 2; i++)
        {
          rule_moments (&s, j, rules[i], got);
          worst->miss = worse (worst->miss, difference (got, exact) / epsrel);
        }
    }
  gsl_adq_rule_free (rules[0]);
  gsl_adq_rule_free (rules[1]);
}

static double
power_value (double x[], size_t dim, void *params)
{
  const peak *p = params;
  return p->height * pow (distance (x, p->centre, dim), p->sharpness);
}

static void
degree_three (void)
{
  static const double triangle[] = { 0, 0, 1, 0, 0, 1 },
                      powers[] = { -1, -0.5, 0, 0.5, 1, 2 };
  gsl_adq_workspace *w = gsl_adq_workspace_alloc (ROOMY_LIMIT);
  gsl_adq_domain *D = unit_cube (3);
  score paper = { 0, 0 }, plane[2] = { { 0, 0 }, { 0, 0 } };
  gsl_adq_set_degree (w, DEGREE);
  for (int digits = 4; digits <= 8; digits += 2)
    try_set (w, (set){ 3, 2, paper_functions, false }, D, pow (10, -digits),
             &paper);
  gsl_adq_domain_free (D);
  for (size_t trial = 0; trial < 36; trial++)
    {
      const bool simplex = trial / 6 % 2;
      peak p[2] = {
        { 1, powers[trial % 6], { uniform (0.1, 0.45), uniform (0.1, 0.45) } }
      };
      p[1] = p[0];
      p[1].sharpness = uniform (0.1, 20);
      const gsl_monte_function f[]
          = { { power_value, 2, &p[0] }, { cusp_value, 2, &p[1] } };
      D = simplex ? gsl_adq_domain_alloc (2) : unit_cube (2);
      if (simplex)
        gsl_adq_domain_add_simplex (D, triangle);
      if (trial < 24)
        gsl_adq_domain_add_point (D, p[0].centre);
      try_set (w, (set){ 2, trial < 12 ? 1 : 2, f, simplex }, D,
               pow (10, uniform (-10, -4)), &plane[simplex]);
      gsl_adq_domain_free (D);
    }
  /* In the root of the radius these are polynomials on every ray, so the rays
     differ only in what the moments' polynomials do along them.  */
  for (size_t trial = 0; trial < 24; trial++)
    {
      peak tip = { 1, trial % 2 == 0 ? -0.5 : 0.5, { 0 } };
      for (size_t k = 0; k < 2; k++)
        tip.centre[k] = uniform (0.1, 0.45);
      D = unit_cube (2);
      gsl_adq_domain_add_point (D, tip.centre);
      try_set (
          w,
          (set){ 2, 1, &(gsl_monte_function){ power_value, 2, &tip }, false },
          D, 1e-9, &plane[0]);
      gsl_adq_domain_free (D);
    }
  const score *scores[] = { &paper, &plane[0], &plane[1] };
  const char *const names[]
      = { "the paper's peaks", "cusps and poles on a square",
          "and on a triangle" };
  for (size_t i = 0; i < COUNT (names); i++)
    tap_ok (scores[i]->miss <= 1 && scores[i]->change <= 1e-11,
            "%s: moments within %.2g of the tolerance; compression moves them "
            "by %.1e",
            names[i], scores[i]->miss, scores[i]->change);
  gsl_adq_workspace_free (w);
}

static int
failing_batch (const gsl_adq_batch *in, double values[], void *params)
{
  for (size_t i = 0; i < in->n; i++)
    values[i] = in->element == 1 ? NAN : in->x[i];
  return in->element == 1 ? *(const int *)params : 0;
}

static void
compression (void)
{
  gsl_adq_workspace *w = workspace_for (0, ROOMY_LIMIT);
  gsl_adq_rule *small;
  double y[2];
  set s = { 3, 2, paper_functions, false };
  gsl_adq_run_box (paper_functions, 2, ZEROS, ONES, 1e-6, 0, w, y, nullptr);
  const double change = compression_error (w, &s, &small);
  tap_ok (change <= 1e-11,
          "the paper's 8875 points become %zu; the moments move by %.1e",
          gsl_adq_rule_size (small), change);
  gsl_adq_rule_free (small);

  peak p[] = { { 0, 1, { 0 } },
               { 1e-200, 30, { 0.2, 0.9 } },
               { 1e200, 300, { 0.6, 0.1 } },
               { 3, 2, { 0 } },
               { 1, 0, { 0 } } };
  const gsl_monte_function awkward[]
      = { { peak_value, 2, &p[0] },  { cusp_value, 2, &p[1] },
          { peak_value, 2, &p[2] },  { peak_value, 2, &p[2] },
          { power_value, 2, &p[3] }, { peak_value, 2, &p[4] } };
  s = (set){ 2, COUNT (awkward), awkward, false };
  gsl_adq_run_box (awkward + 1, 2, ZEROS, ONES, 0, 1e-12, w, y, nullptr);
  tap_near (compression_error (w, &s, &small), 0, 1e-11,
            "zero, repeated, polynomial, tiny and huge functions");
  gsl_adq_rule_free (small);
  gsl_adq_workspace_free (w);

  gsl_adq_domain *D = cube_mesh (2, 2);
  gsl_adq_rule *r = gsl_adq_rule_alloc_tensor (D, 90),
               *original = gsl_adq_rule_alloc_tensor (D, 90);
  int stop = 0;
  gsl_adq_batch_function f = { failing_batch, 2, 1, &stop };
  tap_status (gsl_adq_rule_compress (r, &f, 1), GSL_EBADFUNC, "NaN",
              "NaN is refused");
  stop = 77;
  tap_status (gsl_adq_rule_compress (r, &f, 1), stop, nullptr,
              "a callback can stop it");
  tap_status (gsl_adq_rule_compress (r, &f, GSL_ADQ_MAX_DEGREE + 1),
              GSL_EINVAL, "degree", "the degree has a limit");
  f.nf = 10;
  tap_status (gsl_adq_rule_compress (r, &f, GSL_ADQ_MAX_DEGREE), GSL_EINVAL,
              "GSL_ADQ_MAX_MOMENTS", "and so have the moments");
  tap_ok (same_rules (r, original),
          "and after all those the rule is as it was");
  f = (gsl_adq_batch_function){ set_batch, 2, 1, &s };
  s.nf = 1;
  tap_ok (gsl_adq_rule_compress (r, &f, 0) == GSL_SUCCESS && rule_is_sound (r)
              && gsl_adq_rule_offsets (r)[1] <= 2 && gsl_adq_rule_size (r) <= 8
              && fabs (weight_sum (r) - 1) < 1e-14,
          "each element is compressed by itself");
  gsl_adq_rule_free (r);
  gsl_adq_rule_free (original);
  gsl_adq_domain_free (D);
}

static int
far_bell (const gsl_adq_batch *in, double values[], void *params)
{
  const unsigned power = *(const unsigned *)params;
  for (size_t i = 0; i < in->n; i++)
    values[i] = gsl_pow_uint (in->x[i], power)
                * exp (-gsl_pow_2 (in->x[i] - 1) - in->x[in->n + i]);
  return 0;
}

static void
on_infinite_axes (void)
{
  static const double moments[] = { M_SQRTPI, M_SQRTPI, 1.5 * M_SQRTPI };
  unsigned power = 0;
  const gsl_adq_batch_function f = { far_bell, 2, 1, &power };
  gsl_adq_domain *D = gsl_adq_domain_alloc (2);
  gsl_adq_workspace *w = gsl_adq_workspace_alloc (1000);
  double before[COUNT (moments)], after, change = 0;
  gsl_adq_domain_add_box (D, (const double[]){ -INFINITY, 0 },
                          (const double[]){ INFINITY, INFINITY });
  gsl_adq_run_batch (&f, D, 0, 1e-10, w, &after, nullptr);
  gsl_adq_rule *r = gsl_adq_rule_alloc (w);
  for (power = 0; power < COUNT (moments); power++)
    gsl_adq_rule_apply_batch (r, &f, &before[power]);
  power = 0;
  const int status = gsl_adq_rule_compress (r, &f, 2);
  for (power = 0; power < COUNT (moments); power++)
    {
      gsl_adq_rule_apply_batch (r, &f, &after);
      change
          = worse (change, worse (fabs (after / before[power] - 1),
                                  1e-5 * fabs (after / moments[power] - 1)));
    }
  tap_ok (status == GSL_SUCCESS && gsl_adq_rule_size (r) <= 18
              && change < 1e-11,
          "compression keeps the moments on infinite axes too");
  gsl_adq_rule_free (r);
  gsl_adq_workspace_free (w);
  gsl_adq_domain_free (D);
}

int
main (void)
{
  tap_start ();
  degree_three ();
  compression ();
  on_infinite_axes ();
  return tap_done ();
}
