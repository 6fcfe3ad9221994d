/* The paper's first study: how fast plain tensor Gauss rules converge at a
   cusp in the middle of [-1, 1]^n.  Prints the fitted rates; with the argument
   "curves", the errors instead.  */

#include <gsl/gsl_fit.h>
#include <gsl_adq/gsl_adq.h>
#include <string.h>

enum
{
  TOP_DIM = 6,
  TOP_ORDER = 80
};

static double
cone (double r)
{
  return 1 - r;
}
static double
decay (double r)
{
  return exp (-20 * r);
}

static const struct
{
  const char *name;
  double (*f) (double);
  size_t fit_from, fit_to; /* the orders at which the rate has settled */
  double exact[TOP_DIM];
} STUDY[] = {
  { "1 - r",
    cone,
    10,
    20,
    { 1, 0.9392171341431491, 0.3152643483595758, -1.950393899453777,
      -8.397012321160062, -24.86874140527026 } },
  { "exp(-20 r)",
    decay,
    60,
    80,
    { 0.09999999979388464, 0.01570796302709192, 0.003141592439925879,
      7.402201595529e-4, 1.97391958880e-4, 5.8136673756e-5 } },
};

/* The rule's sum, over one point of each set that reflections and permutations
   make alike: the indices never fall.  X and WEIGHT are its positive half.  */
static double
symmetric_sum (double (*f) (double), size_t dim, const double x[],
               const double weight[], size_t half)
{
  size_t index[TOP_DIM] = { 0 };
  long double sum = 0;
  for (;;)
    {
      double square = 0, share = 1, repeats = 0;
      for (size_t k = 0; k < dim; k++)
        {
          repeats = k > 0 && index[k] == index[k - 1] ? repeats + 1 : 1;
          square += x[index[k]] * x[index[k]];
          share *= 2 * weight[index[k]] * (double)(k + 1) / repeats;
        }
      sum += share * f (sqrt (square));
      size_t last = dim;
      while (last > 0 && index[last - 1] + 1 == half)
        last--;
      if (last == 0)
        return (double)sum;
      for (size_t k = last - 1, next = index[k] + 1; k < dim; k++)
        index[k] = next;
    }
}

/* Returns the error, and in *GAP the distance from the cusp to a node.  */
static double
error_at (size_t study, size_t dim, size_t order, double *gap)
{
  gsl_adq_domain *D = gsl_adq_domain_alloc (1);
  gsl_adq_domain_add_box (D, (double[]){ -1 }, (double[]){ 1 });
  gsl_adq_rule *line = gsl_adq_rule_alloc_tensor (D, order);
  const double *x = gsl_adq_rule_nodes (line) + order / 2,
               *weight = gsl_adq_rule_weights (line) + order / 2;
  const double sum = symmetric_sum (STUDY[study].f, dim, x, weight, order / 2);
  *gap = x[0] * sqrt ((double)dim);
  gsl_adq_rule_free (line);
  gsl_adq_domain_free (D);
  return fabs (sum / STUDY[study].exact[dim - 1] - 1);
}

static double
fitted_rate (size_t study, size_t dim)
{
  double log_gap[TOP_ORDER], log_error[TOP_ORDER], intercept, slope, unused[4];
  size_t count = 0;
  for (size_t order = STUDY[study].fit_from; order <= STUDY[study].fit_to;
       order += 2, count++)
    {
      log_error[count] = log (error_at (study, dim, order, &log_gap[count]));
      log_gap[count] = log (log_gap[count]);
    }
  gsl_fit_linear (log_gap, 1, log_error, 1, count, &intercept, &slope,
                  &unused[0], &unused[1], &unused[2], &unused[3]);
  return slope;
}

static void
print_curve (size_t study, size_t dim)
{
  printf ("# %s in %zu dimensions: order, gap, relative error\n",
          STUDY[study].name, dim);
  for (size_t order = 2; order <= TOP_ORDER; order += 2 + order / 16 * 2)
    {
      double gap;
      const double error = error_at (study, dim, order, &gap);
      printf ("%zu %.4g %.4g\n", order, gap, error);
    }
  printf ("\n\n");
}

int
main (int argc, char *argv[])
{
  if (argc > 1 && strcmp (argv[1], "curves") == 0)
    {
      for (size_t i = 0; i < 2 * (size_t)TOP_DIM; i++)
        print_curve (i / TOP_DIM, 1 + i % TOP_DIM);
      return 0;
    }
  printf ("# n %6s %11s %11s\n", "n + 1", STUDY[0].name, STUDY[1].name);
  for (size_t dim = 1; dim <= TOP_DIM; dim++)
    printf ("%3zu %6zu %11.2f %11.2f\n", dim, dim + 1, fitted_rate (0, dim),
            fitted_rate (1, dim));
  return 0;
}
