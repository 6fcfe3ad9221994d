#include "spectrum.h"

void
adq_transform (const adq_kernels *kernels, size_t n, const double g[],
               double spectrum[])
{
  double sums[ADQ_TOP_ORDER + 1], differences[ADQ_TOP_ORDER + 1],
      even[ADQ_TOP_ORDER + 1], odd[ADQ_TOP_ORDER + 1];
  /* Taking off the middle value keeps a large mean out of the rounding.  */
  for (size_t i = 0; i <= n; i++)
    {
      sums[i] = (g[2 * n - i] - g[n]) + (g[i] - g[n]);
      differences[i] = g[2 * n - i] - g[i];
    }
  const adq_view view = { 1, n + 1, n + 1 };
  adq_contract (kernels->contract, even, adq_tables[n].line_even, view, sums);
  adq_contract (kernels->contract, odd, adq_tables[n].line_odd, view,
                differences);
  for (size_t k = 0; k <= n; k++)
    {
      spectrum[2 * k] = even[k];
      spectrum[2 * k + 1] = odd[k];
    }
  spectrum[0] += g[n];
}

void
adq_find_envelope (const double spectrum[], size_t count, double noise,
                   double envelope[])
{
  /* Two at a time, as each maximum must wait for the one before.  */
  double largest = 0;
  size_t k = count;
  for (; k >= 2; k -= 2)
    {
      const double last = fabs (spectrum[k - 1]);
      envelope[k - 1] = adq_max (largest, last);
      largest = adq_max (largest, adq_max (last, fabs (spectrum[k - 2])));
      envelope[k - 2] = largest;
    }
  if (k == 1)
    envelope[0] = adq_max (largest, fabs (spectrum[0]));
  for (k = count; k > 0 && !(envelope[k - 1] > noise); k--)
    envelope[k - 1] = 0;
}

void
adq_interpolation (const double nodes[], const double barycentric[],
                   size_t count, double x, double weights[])
{
  double sum = 0;
  /* On a node, a tiny distance gives it all the weight.  */
  for (size_t i = 0; i < count; i++)
    weights[i] = barycentric[i] / ((x - nodes[i]) + 0x1p-200);
  for (size_t i = 0; i < count; i++)
    sum += weights[i];
  sum = 1 / sum;
  for (size_t i = 0; i < count; i++)
    weights[i] *= sum;
}
