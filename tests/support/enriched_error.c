/* The true error of a rule, from nothing but its points and weights.  */

#include "enriched.h"
#include "enriched_mesh.h"
#include "enriched_sums.h"
#include "tests/support/support.h"
#include <gsl_adq/gsl_adq.h>
#include <math.h>
#include <stddef.h>
#include <string.h>

/* Reference coordinates as close as this differ only by rounding.  */
static constexpr double SAME = 2e-14;

/* Successive points on a line along AXIS.  They share the other two
   polynomials, which saves most of the work on a product rule.  */
typedef struct
{
  size_t axis;
  double xi[3], sums[MOST_TERMS][ENRICHED_FUNCTIONS];
} row;

static bool
on_row (const row *r, const double xi[3])
{
  for (size_t k = 0; k < 3; k++)
    if (k != r->axis && !(fabs (xi[k] - r->xi[k]) <= SAME))
      return false;
  return true;
}

/* The row from the point X towards NEXT.  */
static row
start_row (const enriched_element *e, const double x[3], const double next[3])
{
  row r = { 0 };
  double xi[3];
  element_coordinates (e, x, r.xi);
  element_coordinates (e, next, xi);
  while (r.axis < 2 && !on_row (&r, xi))
    r.axis++;
  return r;
}

/* Adds the point X to R, or returns false if it is off the row.  */
static bool
extend_row (const enriched *p, size_t element, const double x[3],
            double weight, row *r)
{
  const size_t terms = p->setup.degree + 1;
  double xi[3], values[ENRICHED_FUNCTIONS], legendre[MOST_TERMS];
  element_coordinates (&p->element[element], x, xi);
  if (!on_row (r, xi))
    return false;
  unsigned char active[ENRICHED_FUNCTIONS];
  memset (active, 1, sizeof active);
  const gsl_adq_batch batch = { 1, x, active, element, nullptr, nullptr };
  p->f.f (&batch, values, p->f.params);
  weighted_legendre (xi[r->axis], weight, terms, legendre);
  for (size_t i = 0; i < terms; i++)
    add_scaled (r->sums[i], legendre[i], values);
  return true;
}

static void
add_row (const enriched *p, const row *r, double moments[])
{
  const size_t terms = p->setup.degree + 1;
  const size_t b = (r->axis + 1) % 3, c = (r->axis + 2) % 3;
  const size_t stride[3] = { moment_stride (p, r->axis), moment_stride (p, b),
                             moment_stride (p, c) };
  double u[MOST_TERMS], v[MOST_TERMS];
  weighted_legendre (r->xi[b], 1, terms, u);
  weighted_legendre (r->xi[c], 1, terms, v);
  for (size_t i = 0; i < terms; i++)
    for (size_t j = 0; j < terms; j++)
      for (size_t k = 0; k < terms; k++)
        add_scaled (&moments[i * stride[0] + j * stride[1] + k * stride[2]],
                    u[j] * v[k], r->sums[i]);
}

static double
element_error (const enriched *p, const gsl_adq_rule *rule, size_t element,
               const double reference[])
{
  const double *x = gsl_adq_rule_nodes (rule);
  const double *weight = gsl_adq_rule_weights (rule);
  const size_t *offsets = gsl_adq_rule_offsets (rule);
  const size_t end = offsets[element + 1];
  double moments[MOST_MOMENTS] = { 0 };
  for (size_t i = offsets[element]; i < end;)
    {
      const size_t first = i, next = i + 1 < end ? i + 1 : i;
      row r = start_row (&p->element[element], &x[3 * i], &x[3 * next]);
      while (i < end && extend_row (p, element, &x[3 * i], weight[i], &r))
        i++;
      /* Only a point that is not finite is off its own row.  */
      if (i == first)
        return NAN;
      add_row (p, &r, moments);
    }
  return largest_difference (moments, reference, element_moments (p));
}

double
enriched_rule_error (const enriched *p, const gsl_adq_rule *r,
                     const double reference[])
{
  if (gsl_adq_rule_elements (r) != p->elements)
    return NAN;
  double error = 0;
  for (size_t e = 0; e < p->elements; e++)
    error = worse (
        error, element_error (p, r, e, &reference[e * element_moments (p)]));
  return error;
}

double
enriched_difference (const enriched *p, const double a[], const double b[])
{
  return largest_difference (a, b, p->elements * element_moments (p));
}
