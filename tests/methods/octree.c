/* The octree method against the authors' own listing, run in Octave.  */

#include "tests/support/support.h"

static void
two_peaks (gsl_adq_workspace *w)
{
  static const struct
  {
    double epsabs;
    size_t points;
    double sums[2];
  } rows[] = {
    { 1e-2, 1000, { 0.006800962359655764, 0.2057354212235736 } },
    { 1e-4, 4500, { 0.006961393641809282, 0.1969090360340002 } },
    { 1e-6, 8875, { 0.006961393641809282, 0.1968565094469898 } },
    { 1e-8, 24625, { 0.006960406067509229, 0.1968558722840628 } },
    { 1e-10, 57000, { 0.006960409977027802, 0.1968558743078085 } },
  };
  for (size_t i = 0; i < COUNT (rows); i++)
    {
      double result[2], sums[2];
      const int status
          = gsl_adq_run_box (paper_functions, 2, ZEROS, ONES, rows[i].epsabs,
                             0, w, result, nullptr);
      gsl_adq_rule *r = gsl_adq_rule_alloc (w);
      tap_ok (status == GSL_SUCCESS && gsl_adq_rule_size (r) == rows[i].points
                  && w->size * 125 == rows[i].points,
              "%zu points at %g", rows[i].points, rows[i].epsabs);
      tap_ok (w->neval == (125 + 512) * ((8 * w->size - 1) / 7),
              "each cell of the tree is sampled once");
      gsl_adq_rule_apply (r, paper_functions, 2, sums);
      for (size_t j = 0; j < 2; j++)
        tap_near (sums[j], rows[i].sums[j], 1e-12 * rows[i].sums[j],
                  "the rule's sum of f%zu", j + 1);
      gsl_adq_rule_free (r);
    }
}

static void
parallelogram (gsl_adq_workspace *w)
{
  static const double hands[2][6]
      = { { 0, 0, 1, 0.25, 0.5, 1 }, { 0, 0, 0.5, 1, 1, 0.25 } };
  peak cusp = { 1, 20, { 0.3, 0.4 } };
  const gsl_monte_function f = { cusp_value, 2, &cusp };
  for (size_t hand = 0; hand < 2; hand++)
    {
      double result, sum;
      gsl_adq_domain *D = gsl_adq_domain_alloc (2);
      gsl_adq_domain_add_parallelepiped (D, hands[hand]);
      gsl_adq_run_domain (&f, 1, D, 1e-9, 0, w, &result, nullptr);
      gsl_adq_domain_free (D);
      gsl_adq_rule *r = gsl_adq_rule_alloc (w);
      gsl_adq_rule_apply (r, &f, 1, &sum);
      tap_ok (gsl_adq_rule_size (r) == 1600 && rule_is_sound (r),
              "1600 positive weights on the %s-handed parallelogram",
              hand == 0 ? "right" : "left");
      tap_near (sum, 0.01372908316119326, 1e-14, "the rule's sum");
      tap_near (result, 0.01372908316119326, 1e-14, "the result");
      gsl_adq_rule_free (r);
    }
}

/* Counts calls, and spoils x, which is the integrand's to spoil.  */
static double
counted_one (double x[], size_t dim, void *params)
{
  memset (x, 0, dim * sizeof *x);
  ++*(size_t *)params;
  return 1;
}

static void
active_set_and_order (gsl_adq_workspace *w)
{
  size_t calls = 0;
  double result[2];
  const gsl_monte_function f[]
      = { { counted_one, 3, &calls }, paper_functions[1] };
  gsl_adq_run_box (f, 2, ZEROS, ONES, 1e-6, 0, w, result, nullptr);
  tap_ok (calls == 125 + 512 && w->size > 8,
          "a function that passes is not sampled again");
  tap_near (result[1], 0.1968565094469898, 1e-6,
            "and cannot spoil the next one's x");

  gsl_adq_run_box (paper_functions, 2, ZEROS, ONES, 1e-2, 0, w, result,
                   nullptr);
  gsl_adq_rule *r = gsl_adq_rule_alloc (w);
  const double *x = gsl_adq_rule_nodes (r);
  bool ordered = x[3] > x[0] && x[4] == x[1] && x[5] == x[2];
  for (size_t child = 0; child < 8; child++)
    for (size_t k = 0; k < 3; k++)
      ordered = ordered && (x[child * 125 * 3 + k] > 0.5) == (child >> k & 1);
  tap_ok (ordered,
          "the first axis varies fastest, among points and among cells");
  gsl_adq_rule_free (r);
}

static double
monomial (double x, void *params)
{
  return gsl_pow_uint (x, *(const unsigned *)params);
}

static void
orders (gsl_adq_workspace *w)
{
  for (unsigned low = 1; low < 200; low += 1 + low / 3)
    {
      unsigned degree = 2 * low - 1;
      const gsl_function f = { monomial, &degree };
      double result;
      gsl_adq_set_orders (w, low, low + 2);
      gsl_adq_run (&f, 1, 0, 1, 1e-13, 0, w, &result, nullptr);
      tap_ok (w->neval == 2 * low + 2
                  && fabs (result * (degree + 1) - 1) < 1e-13,
              "order %u is exact for degree %u", low, degree);
    }
}

int
main (void)
{
  tap_start ();
  gsl_adq_workspace *w = workspace_for (0, ROOMY_LIMIT);
  two_peaks (w);
  parallelogram (w);
  active_set_and_order (w);
  orders (w);
  gsl_adq_workspace_free (w);
  return tap_done ();
}
