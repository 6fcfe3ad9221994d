#include "degree.h"

#include "gsl_adq/line/spectrum.h"

/* Multiplies Q by the steepest polynomial of degree P in the coordinate XI,
   which runs over [0, 1]: Chebyshev's, shifted to where it is steepest.  */
static void
multiply_by_steepest (double q[], const double xi[], size_t count, size_t p)
{
  double top = xi[0];
  for (size_t i = 0; i < count; i++)
    top = adq_max (top, xi[i]);
  for (size_t i = 0; i < count; i++)
    {
      const double x = 1 - 2 * (top - xi[i]);
      double below = x, value = 1;
      for (size_t k = 0; k < p; k++)
        {
          const double next = 2 * x * value - below;
          below = value;
          value = next;
        }
      q[i] *= value;
    }
}

static void
bound_on_line (const hp_evaluator *ev, const adq_along *line,
               const double through[], double rounding, double envelope[])
{
  const adq_element *element = &ev->chart.element;
  const size_t count = line->count;
  double xi[GSL_ADQ_MAX_DIM * ADQ_LINE_POINTS], q[ADQ_LINE_POINTS] = { 0 },
                                                spectrum[ADQ_LINE_POINTS + 1];
  for (size_t k = 0; k < ev->mesh->dim; k++)
    for (size_t i = 0; i < count; i++)
      xi[k * count + i] = k == line->axis ? line->x[i] : through[k];
  const double *lo = element->lo, *hi = element->hi;
  /* A region's polynomials are in the physical coordinates.  */
  if (element->shape == ADQ_REGION)
    {
      lo = element->rows + ADQ_EXTENT_ROW * element->dim;
      hi = lo + element->dim;
      adq_chart_locate (&ev->chart, ev->chart.patch, count, xi, q);
    }
  else
    adq_chart_to_reference (&ev->chart, count, xi, q);
  for (size_t i = 0; i < count; i++)
    q[i] = 1;
  for (size_t k = 0; k < element->dim; k++)
    {
      const double width = hi[k] - lo[k];
      if (isinf (width) || width == 0)
        continue;
      for (size_t i = 0; i < count; i++)
        xi[k * count + i] = (xi[k * count + i] - lo[k]) / width;
      multiply_by_steepest (q, xi + k * count, count,
                            ev->mesh->job->settings.degree);
    }
  adq_transform (ev->worker.sampler->kernels, count / 2, q, spectrum);
  /* The nudged ends and the rounding of XI leave a floor under the spectrum.
   */
  const double slope = 2 * gsl_pow_2 ((double)ev->mesh->job->settings.degree)
                       * (double)element->dim;
  adq_find_envelope (spectrum, count, slope * rounding, envelope);
}

/* A pyramid's ray may run along an axis, where a product of polynomials has
   only one factor's degree.  The ray furthest from the perpendicular has them
   all.  */
void
hp_bound_polynomials (const hp_evaluator *ev, const adq_along *line,
                      double rounding, hp_polynomials *polynomials)
{
  const size_t count = line->count;
  bound_on_line (ev, line, line->through, rounding, polynomials->bound);
  if (ev->chart.patch != ADQ_NO_PATCH || ev->chart.is_curved)
    {
      double outermost[GSL_ADQ_MAX_DIM] = { 0 }, envelope[ADQ_LINE_POINTS];
      for (size_t k = 0; k < ev->mesh->dim; k++)
        {
          const adq_span *span = &ev->cell->span[k];
          outermost[k] = !adq_span_is_finite (span)          ? line->through[k]
                         : fabs (span->lo) > fabs (span->hi) ? span->lo
                                                             : span->hi;
        }
      bound_on_line (ev, line, outermost, rounding, envelope);
      for (size_t i = 0; i < count; i++)
        polynomials->bound[i] = adq_max (polynomials->bound[i], envelope[i]);
    }
  while (polynomials->degree + 1 < count
         && polynomials->bound[polynomials->degree + 1] > 0)
    polynomials->degree++;
}

void
hp_allow_for_polynomials (const hp_polynomials *polynomials, size_t count,
                          double envelope[])
{
  for (size_t k = count; k-- > 1;)
    for (size_t i = 1; i <= polynomials->degree && i <= k; i++)
      envelope[k]
          = adq_max (envelope[k], polynomials->bound[i] * envelope[k - i]
                                      * (i == k ? 1 : 0.5));
}
