/* Each set of kernels against sums in long double, and the Gauss tables
   against the moments that define them.  */

#include "gsl_adq/sampler/kernels.h"
#include "gsl_adq/geometry/tables.h"
#include "tests/support/support.h"

enum
{
  LONGEST = 37,
  ORDERS = 9,
  OUTER = 6,
  GUARD = 777
};

static bool
expands (const adq_kernels *kernels, size_t m, size_t n)
{
  double x[LONGEST * ORDERS + 1], base[LONGEST], nodes[ORDERS];
  for (size_t i = 0; i < m; i++)
    x[i] = base[i] = uniform (-1, 1);
  for (size_t j = 0; j < n; j++)
    nodes[j] = uniform (-1, 1);
  x[m * n] = GUARD;
  kernels->expand (x, m, 0.3, nodes, n);
  bool right = x[m * n] == GUARD;
  for (size_t j = 0; j < n; j++)
    for (size_t i = 0; i < m; i++)
      right
          = right && fabs (x[j * m + i] - (base[i] + 0.3 * nodes[j])) < 1e-15;
  return right;
}

static bool
contracts (const adq_kernels *kernels, adq_view view, bool magnitudes)
{
  double in[OUTER * ORDERS * LONGEST] = { 0 }, out[OUTER * LONGEST + 1],
                             weights[ORDERS];
  for (size_t i = 0; i < view.outer * view.n * view.inner; i++)
    in[i] = uniform (-1, 1);
  for (size_t j = 0; j < view.n; j++)
    weights[j] = uniform (0, 1);
  out[view.outer * view.inner] = GUARD;
  adq_contract (magnitudes ? kernels->contract_magnitudes : kernels->contract,
                out, in, view, weights);
  bool right = out[view.outer * view.inner] == GUARD;
  for (size_t o = 0; o < view.outer; o++)
    for (size_t i = 0; i < view.inner; i++)
      {
        long double sum = 0;
        for (size_t j = 0; j < view.n; j++)
          {
            const double term = in[(o * view.n + j) * view.inner + i];
            sum += (long double)weights[j] * (magnitudes ? fabs (term) : term);
          }
        right = right && fabsl (out[o * view.inner + i] - sum) < 1e-14;
      }
  return right;
}

static bool
multiplies (const adq_kernels *kernels, size_t rows, size_t n, size_t columns)
{
  double a[OUTER * ORDERS] = { 0 }, b[ORDERS * LONGEST] = { 0 },
                   out[OUTER * LONGEST + 1];
  for (size_t i = 0; i < rows * n; i++)
    a[i] = uniform (-1, 1);
  for (size_t i = 0; i < n * columns; i++)
    b[i] = uniform (-1, 1);
  out[rows * columns] = GUARD;
  kernels->multiply (out, a, b, rows, n, columns);
  bool right = out[rows * columns] == GUARD;
  for (size_t i = 0; i < rows * columns; i++)
    {
      long double sum = 0;
      for (size_t j = 0; j < n; j++)
        sum += (long double)a[i / columns * n + j]
               * b[j * columns + i % columns];
      right = right && fabsl (out[i] - sum) < 1e-14;
    }
  return right;
}

static void
check_kernels (const adq_kernels *kernels, const char *name)
{
  bool expand = true, contract = true;
  for (size_t m = 1; m <= LONGEST; m++)
    for (size_t n = 1; n <= ORDERS; n++)
      {
        expand = expands (kernels, m, n) && expand;
        for (size_t outer = 1; outer <= OUTER; outer++)
          contract
              = contracts (kernels, (adq_view){ outer, n, m }, (outer + n) % 2)
                && multiplies (kernels, outer, n, m) && contract;
      }
  tap_ok (expand, "%s kernels lay out nodes", name);
  tap_ok (contract, "%s kernels sum and multiply", name);
}

static double
worst_moment (size_t order)
{
  static double nodes[GSL_ADQ_MAX_ORDER], weights[GSL_ADQ_MAX_ORDER];
  double worst = 0;
  adq_gauss_compute (order, nodes, weights);
  for (unsigned degree = 0; degree < 2 * order; degree += 2 + degree / 8 * 2)
    {
      long double mean = 0;
      for (size_t i = 0; i < order; i++)
        mean += weights[i] * powl (nodes[i], degree);
      worst = worse (worst, (double)fabsl (mean - 1.0L / (degree + 1)));
    }
  return worst;
}

int
main (void)
{
  tap_start ();
  check_kernels (&adq_kernels_portable, "portable");
  if (adq_best_kernels () == &adq_kernels_portable)
    tap_skip ("AVX2 kernels", "not in this build or on this processor");
  else
    check_kernels (adq_best_kernels (), "AVX2");
  double worst = 0;
  for (size_t order = 1; order <= GSL_ADQ_MAX_ORDER;
       order += 1 + order / 70 * 100)
    worst = worse (worst, worst_moment (order));
  tap_near (worst, 0, 4e-16,
            "Gauss rules integrate their monomials to rounding");
  return tap_done ();
}
