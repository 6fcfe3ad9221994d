/* Prints the C source of the tables that kronrod.h describes.  GSL does not
   export its nodes and weights, so they are read off its rules.  */

#include "gsl_adq/geometry/gauss.h"
#include "kronrod.h"
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

typedef struct
{
  size_t count, lit; /* the function is 1 on sample LIT alone */
  double x[DROPIN_MOST_NODES], weight[DROPIN_MOST_NODES];
} samples;

static double
record (double x, void *params)
{
  samples *s = params;
  s->x[s->count] = x;
  return s->count++ == s->lit;
}

static samples
read_off (gsl_integration_rule *rule)
{
  samples s = { 0 };
  const gsl_function f = { record, &s };
  do
    {
      double unused[3];
      s.count = 0;
      rule (&f, -1, 1, &s.weight[s.lit], &unused[0], &unused[1], &unused[2]);
    }
  while (++s.lit < s.count);
  return s;
}

static double
gauss_weight (size_t order, double x)
{
  double nodes[DROPIN_MOST_NODES], weights[DROPIN_MOST_NODES];
  adq_gauss_compute (order, nodes, weights);
  for (size_t i = 0; i < order; i++)
    if (fabs (nodes[i] - x) < 1e-12)
      return 2 * weights[i];
  return 0;
}

static long double
mean_product (const samples *s, const long double p[], const long double q[])
{
  long double sum = 0;
  for (size_t i = 0; i < s->count; i++)
    sum += s->weight[i] / 2 * p[i] * q[i];
  return sum;
}

/* BASIS[k] is the polynomial of degree k at the nodes; they are orthonormal in
   the rule's own mean.  */
static void
orthonormalise (const samples *s, long double basis[][DROPIN_MOST_NODES])
{
  for (size_t k = 0; k < s->count; k++)
    {
      for (size_t i = 0; i < s->count; i++)
        basis[k][i] = k == 0 ? 1 : s->x[i] * basis[k - 1][i];
      for (size_t m = 0; m < k; m++)
        {
          const long double part = mean_product (s, basis[k], basis[m]);
          for (size_t i = 0; i < s->count; i++)
            basis[k][i] -= part * basis[m][i];
        }
      const long double norm = sqrtl (mean_product (s, basis[k], basis[k]));
      for (size_t i = 0; i < s->count; i++)
        basis[k][i] /= norm;
    }
}

/* The Lagrange polynomial of node I, at X.  */
static long double
cardinal (const samples *s, size_t i, long double x)
{
  long double value = 1;
  for (size_t j = 0; j < s->count; j++)
    if (j != i)
      value *= (x - s->x[j]) / ((long double)s->x[i] - s->x[j]);
  return value;
}

static void
print_rule (gsl_integration_rule *rule)
{
  static long double basis[DROPIN_MOST_NODES][DROPIN_MOST_NODES];
  const samples s = read_off (rule);
  const size_t pairs = s.count / 2, step = 2 * ((s.count + 15) / 16);
  size_t outermost = 0;
  double spacing = 1;
  orthonormalise (&s, basis);
  /* GSL samples the centre, then each pair's negative and positive node.  */
  for (size_t p = 1; p <= pairs; p++)
    {
      outermost = s.x[2 * p] > s.x[2 * outermost] ? p : outermost;
      spacing = fmin (spacing, s.x[2 * p] / 2);
    }
  printf ("{%zu, %zu, %a, (const dropin_pair[]){\n", pairs, outermost,
          spacing);
  for (size_t i = 0; i < s.count; i += 2)
    {
      printf ("{%a, %a, %a", s.x[i], s.weight[i],
              gauss_weight (pairs, s.x[i]));
      for (size_t odd = 0; odd < 2; odd++)
        {
          printf (",\n{");
          for (size_t band = 0; band < DROPIN_BANDS; band++)
            printf ("%a, ",
                    (double)(s.weight[i] / 2
                             * basis[2 * pairs - band * step - odd][i]));
          printf ("%a}", (double)(cardinal (&s, i, 1)
                                  + (odd ? -1 : 1) * cardinal (&s, i, -1))
                             / 2);
        }
      printf ("},\n");
    }
  printf ("}},\n");
}

int
main (void)
{
  gsl_integration_rule *const rules[DROPIN_RULES]
      = { gsl_integration_qk15, gsl_integration_qk21, gsl_integration_qk31,
          gsl_integration_qk41, gsl_integration_qk51, gsl_integration_qk61 };
  printf ("#include \"gsl_adq/dropin/kronrod.h\"\n"
          "const dropin_rule dropin_rules[] = {\n");
  for (size_t i = 0; i < DROPIN_RULES; i++)
    print_rule (rules[i]);
  printf ("};\n");
  return fflush (stdout) == 0 && !ferror (stdout) ? EXIT_SUCCESS
                                                  : EXIT_FAILURE;
}
