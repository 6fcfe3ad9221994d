/* Prints the C source of the tables that tables.h describes.  */

#include "tables.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

/* The midpoint of two Gauss nodes is a close guess at the Lobatto node.  */
enum
{
  NEWTON_STEPS = 10
};

static double
lobatto_node (size_t n, long double x)
{
  for (int step = 0; step < NEWTON_STEPS; step++)
    {
      long double slope;
      const long double value = adq_legendre (n, x, &slope);
      x -= slope * (1 - x * x)
           / (2 * x * slope - (long double)(n * (n + 1)) * value);
    }
  return (double)x;
}

/* The Lagrange polynomial of point I, at X.  */
static long double
cardinal (const double points[], size_t count, size_t i, long double x)
{
  long double value = 1;
  for (size_t j = 0; j < count; j++)
    if (j != i)
      value *= (x - points[j]) / ((long double)points[i] - points[j]);
  return value;
}

/* Its Chebyshev coefficients, by a cosine transform of its exact values.  */
static void
cardinal_spectrum (const double points[], size_t count, size_t i,
                   double spectrum[])
{
  long double sum[ADQ_LINE_POINTS] = { 0 };
  for (size_t j = 0; j < count; j++)
    {
      const long double x
          = cosl (acosl (-1) * ((long double)j + 0.5L) / (long double)count);
      const long double value = cardinal (points, count, i, x);
      long double below = x, chebyshev = 1;
      for (size_t k = 0; k < count; k++)
        {
          sum[k] += value * chebyshev;
          const long double next = 2 * x * chebyshev - below;
          below = chebyshev;
          chebyshev = next;
        }
    }
  for (size_t k = 0; k < count; k++)
    spectrum[k] = (double)((k == 0 ? 1 : 2) * sum[k] / (long double)count);
}

static void
print_array (const double values[], size_t count)
{
  printf ("(const double[]){");
  for (size_t i = 0; i < count; i++)
    printf ("%a,%s", values[i], i % 4 == 3 ? "\n" : "");
  printf ("},\n");
}

static void
print_barycentric (const double points[], size_t count)
{
  double weights[ADQ_LINE_POINTS];
  for (size_t i = 0; i < count; i++)
    {
      long double product = (long double)count;
      for (size_t j = 0; j < count; j++)
        if (j != i)
          product *= 2 * ((long double)points[i] - points[j]);
      weights[i] = (double)(1 / product);
    }
  print_array (weights, count);
}

/* In the orthonormal Legendre basis the filter is a projector; with each row
   scaled to unit length, a spike gives its largest output on its own node.  */
static void
print_ripple (const double nodes[], const double weights[], size_t n)
{
  double ripple[ADQ_TOP_ORDER * ADQ_TOP_ORDER] = { 0 },
                                length[ADQ_TOP_ORDER] = { 0 };
  for (size_t k = n < 3 ? 0 : n - 2 - n / 4; k < n; k++)
    {
      double mode[ADQ_TOP_ORDER];
      long double unused;
      for (size_t i = 0; i < n; i++)
        mode[i] = sqrt ((double)(2 * k + 1))
                  * (double)adq_legendre (k, nodes[i], &unused);
      for (size_t j = 0; j < n; j++)
        {
          length[j] += mode[j] * mode[j];
          for (size_t i = 0; i < n; i++)
            ripple[i * n + j] += weights[i] * mode[i] * mode[j];
        }
    }
  for (size_t i = 0; i < n * n; i++)
    ripple[i] *= sqrt ((double)n / 3 / length[i % n]);
  print_array (ripple, n * n);
  double transposed[ADQ_TOP_ORDER * ADQ_TOP_ORDER];
  for (size_t i = 0; i < n * n; i++)
    transposed[i] = ripple[i % n * n + i / n];
  print_array (transposed, n * n);
}

static void
print_gauss_spectrum (const double nodes[], size_t n)
{
  double spectrum[ADQ_TOP_ORDER * ADQ_TOP_ORDER], top[ADQ_TOP_ORDER];
  for (size_t i = 0; i < n; i++)
    cardinal_spectrum (nodes, n, i, spectrum + i * n);
  print_array (spectrum, n * n);
  printf ("{");
  for (size_t back = 1; back <= 3; back++)
    {
      for (size_t i = 0; i < n; i++)
        top[i] = back < n ? spectrum[i * n + n - back] : 0;
      print_array (top, n);
    }
  printf ("},\n");
}

static void
print_line_spectrum (const double line[], size_t n)
{
  double folded[2][(ADQ_TOP_ORDER + 1) * (ADQ_TOP_ORDER + 1)];
  for (size_t i = 0; i <= n; i++)
    {
      double spectrum[ADQ_LINE_POINTS + 1] = { 0 };
      cardinal_spectrum (line, 2 * n + 1, 2 * n - i, spectrum);
      /* The middle sample is added to itself.  */
      for (size_t k = 0; k < 2 * n + 2; k++)
        folded[k % 2][i * (n + 1) + k / 2]
            = i == n ? spectrum[k] / 2 : spectrum[k];
    }
  print_array (folded[0], (n + 1) * (n + 1));
  print_array (folded[1], (n + 1) * (n + 1));
}

static void
print_table (size_t n)
{
  double nodes[ADQ_TOP_ORDER], weights[ADQ_TOP_ORDER], line[ADQ_LINE_POINTS];
  adq_gauss_compute (n, nodes, weights);
  line[0] = -1;
  line[2 * n] = 1;
  for (size_t i = 0; i < n; i++)
    line[2 * i + 1] = nodes[i];
  for (size_t i = 1; i < n; i++)
    line[2 * i] = lobatto_node (n, (nodes[i - 1] + nodes[i]) / 2);
  printf ("{{%zu,\n", n);
  print_array (nodes, n);
  print_array (weights, n);
  printf ("},\n");
  print_array (line, 2 * n + 1);
  print_barycentric (line, 2 * n + 1);
  print_barycentric (nodes, n);
  print_gauss_spectrum (nodes, n);
  print_ripple (nodes, weights, n);
  print_line_spectrum (line, n);
  printf ("},\n");
}

int
main (void)
{
  printf ("#include \"gsl_adq/geometry/tables.h\"\n"
          "const adq_table adq_tables[] = {{.line = 0},\n");
  for (size_t n = 1; n <= ADQ_TOP_ORDER; n++)
    print_table (n);
  printf ("};\n");
  return fflush (stdout) == 0 && !ferror (stdout) ? EXIT_SUCCESS
                                                  : EXIT_FAILURE;
}
