#include "gauss.h"

#include <gsl/gsl_integration.h>
#include <gsl/gsl_math.h>

/* From Tricomi's first guess, Newton's method needs at most five.  */
enum
{
  NEWTON_STEPS = 6
};

long double
adq_legendre (size_t n, long double x, long double *derivative)
{
  long double below = 0, value = 1;
  for (size_t k = 1; k <= n; k++)
    {
      const long double next = ((long double)(2 * k - 1) * x * value
                                - (long double)(k - 1) * below)
                               / (long double)k;
      below = value;
      value = next;
    }
  *derivative = (long double)n * (below - x * value) / ((1 - x) * (1 + x));
  return value;
}

/* GSL holds these orders as correctly rounded static tables.  For the others
   it allocates, and its weights are off by up to 2e-10.  */
static bool
gsl_has_table (size_t order)
{
  static const size_t large[] = { 32, 64, 96, 100, 128, 256, 512, 1024 };
  for (size_t i = 0; i < sizeof large / sizeof *large; i++)
    if (order == large[i])
      return true;
  return order >= 2 && order <= 20;
}

static void
copy_from_gsl (size_t order, double nodes[], double weights[])
{
  gsl_integration_glfixed_table *table
      = gsl_integration_glfixed_table_alloc (order);
  for (size_t i = 0; i < order; i++)
    {
      gsl_integration_glfixed_point (-1, 1, i, &nodes[i], &weights[i], table);
      weights[i] /= 2;
    }
  gsl_integration_glfixed_table_free (table);
}

void
adq_gauss_compute (size_t order, double nodes[], double weights[])
{
  if (gsl_has_table (order))
    {
      copy_from_gsl (order, nodes, weights);
      return;
    }
  for (size_t i = 0; 2 * i < order; i++)
    {
      long double x
          = 2 * i + 1 == order
                ? 0
                : cos (M_PI * ((double)i + 0.75) / ((double)order + 0.5));
      long double slope = 1;
      for (int step = 0; step < NEWTON_STEPS; step++)
        {
          const long double value = adq_legendre (order, x, &slope);
          x -= value / slope;
        }
      nodes[i] = (double)-x;
      nodes[order - 1 - i] = (double)x;
      weights[i] = weights[order - 1 - i]
          = (double)(1 / ((1 - x) * (1 + x) * slope * slope));
    }
}
