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

/* The ENVELOPE of the product of the steepest polynomials in so many ROWS of
   coordinates.  */
static void
bound_product (const hp_evaluator *ev, const double xi[], size_t rows,
               size_t count, double rounding, double envelope[])
{
  const size_t degree = ev->mesh->job->settings.degree;
  double q[ADQ_LINE_POINTS], spectrum[ADQ_LINE_POINTS + 1];
  for (size_t i = 0; i < count; i++)
    q[i] = 1;
  for (size_t k = 0; k < rows; k++)
    multiply_by_steepest (q, xi + k * count, count, degree);
  adq_transform (ev->worker.sampler->kernels, count / 2, q, spectrum);
  /* The nudged ends and the rounding of XI leave a floor under the spectrum.
   */
  const double slope
      = 2 * gsl_pow_2 ((double)degree) * (double)ev->chart.element.dim;
  adq_find_envelope (spectrum, count, slope * rounding, envelope);
}

static void
bound_on_line (const hp_evaluator *ev, const adq_along *line,
               const double through[], double rounding, double envelope[])
{
  const adq_element *element = &ev->chart.element;
  const size_t count = line->count;
  double xi[GSL_ADQ_MAX_DIM * ADQ_LINE_POINTS], q[ADQ_LINE_POINTS] = { 0 };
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
  for (size_t k = 0; k < element->dim; k++)
    for (size_t i = 0; i < count; i++)
      xi[k * count + i] = isinf (hi[k] - lo[k]) || hi[k] == lo[k]
                              ? 0
                              : (xi[k * count + i] - lo[k]) / (hi[k] - lo[k]);
  if (element->shape != ADQ_SIMPLEX)
    {
      bound_product (ev, xi, element->dim, count, rounding, envelope);
      return;
    }
  /* On a simplex the degree is the total.  The steepest is then in the sum of
     the coordinates' changes; on a curve, one alone may bend more.  */
  double sum[ADQ_LINE_POINTS] = {}, own[ADQ_LINE_POINTS];
  for (const double *x = xi; x < xi + element->dim * count; x += count)
    for (size_t i = 0; i < count; i++)
      sum[i] += x[count - 1] > x[0] ? x[i] : -x[i];
  bound_product (ev, sum, 1, count, rounding, envelope);
  for (size_t k = 0; ev->chart.has_roots && k < element->dim; k++)
    {
      bound_product (ev, xi + k * count, 1, count, rounding, own);
      for (size_t i = 0; i < count; i++)
        envelope[i] = adq_max (envelope[i], own[i]);
    }
}

/* A pyramid's ray may run along an axis, where a product of polynomials has
   only one factor's degree.  The ray furthest from the perpendicular has them
   all.  A graph may bend most on either side.  */
void
hp_bound_polynomials (const hp_evaluator *ev, const adq_along *line,
                      double rounding, hp_polynomials *polynomials)
{
  const size_t count = line->count;
  bound_on_line (ev, line, line->through, rounding, polynomials->bound);
  for (size_t turn = 0;
       turn < (ev->chart.has_roots ? 2U : ev->chart.patch != ADQ_NO_PATCH);
       turn++)
    {
      double outermost[GSL_ADQ_MAX_DIM] = { 0 }, envelope[ADQ_LINE_POINTS];
      for (size_t k = 0; k < ev->mesh->dim; k++)
        {
          const adq_span *span = &ev->cell->span[k];
          outermost[k] = !adq_span_is_finite (span) ? line->through[k]
                         : (fabs (span->lo) > fabs (span->hi)) == (turn == 0)
                             ? span->lo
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
