#include "model.h"

#include "gsl_adq/base/wide.h"

enum
{
  /* Points that are taken through each step together.  */
  BLOCK = 8,
  NEWTON_STEPS = 12
};

/* On a steady function, a step of Newton's this short leaves only rounding. */
static constexpr double LAST_STEP = 1e-8;

/* A nodal value carries so many roundings of the point.  */
static constexpr double NODAL_ROUNDINGS = 8;

/* Each coordinate's powers, at a block of points.  */
typedef double power_table[ADQ_MODEL_DIM][ADQ_MODEL_DEGREE + 1][BLOCK];

adq_model *
adq_add_model (adq_list *models, size_t terms, size_t *source)
{
  const size_t size = adq_model_size (terms);
  *source = ADQ_FIRST_MODEL + models->count;
  adq_model *model
      = *source + size < ADQ_NEGATED ? adq_list_grow (models, size) : nullptr;
  if (model == nullptr)
    return nullptr;
  memset (model, 0, size * sizeof (adq_term));
  model->terms = (uint16_t)terms;
  return model;
}

bool
adq_differentiate_model (adq_list *models, size_t axis, size_t *source)
{
  const size_t original = *source,
               terms = adq_model_at (models, original)->terms;
  adq_model *slope = adq_add_model (models, terms, source);
  if (slope == nullptr)
    return false;
  memcpy (slope, adq_model_at (models, original),
          sizeof *slope + terms * sizeof *slope->term);
  slope->is_branch = true;
  for (adq_term *t = slope->term; t < slope->term + terms; t++)
    {
      t->coefficient *= t->power[axis];
      if (t->power[axis] > 0)
        t->power[axis]--;
    }
  return true;
}

double
adq_nodal_rounding (const adq_element *element)
{
  double roundings = 1;
  for (size_t k = 0; element->shape == ADQ_BOX && k < element->dim; k++)
    roundings = adq_max (roundings, adq_max (-element->lo[k], element->hi[k])
                                        / (element->hi[k] - element->lo[k]));
  return NODAL_ROUNDINGS * DBL_EPSILON * roundings + element->margin;
}

/* Along the axes in SLOPES it takes the difference, and not the mean.  */
ADQ_IN_PLACE double
interpolate (const adq_model *model, const adq_element *element, size_t dim,
             size_t n, const double u[], unsigned slopes)
{
  double v[1 << ADQ_MODEL_DIM];
  for (size_t i = 0; i < (size_t)1 << dim; i++)
    v[i] = model->term[i].coefficient;
#pragma GCC unroll 3
  for (size_t k = dim; k-- > 0;)
    {
      const double width = element->hi[k] - element->lo[k],
                   t = (u[k * n] - element->lo[k]) / width;
      for (size_t i = 0, half = (size_t)1 << k; i < half; i++)
        /* NOLINTBEGIN(clang-analyzer-core.Undefined*): K is below DIM.  */
        v[i] = slopes >> k & 1 ? (v[half + i] - v[i]) / width
                               : (1 - t) * v[i] + t * v[half + i];
      /* NOLINTEND(clang-analyzer-core.Undefined*) */
    }
  return v[0];
}

static void
nodal_values (const adq_model *model, const adq_element *element, size_t n,
              const double u[], double values[])
{
  for (size_t i = 0; i < n; i++)
    if (element->shape != ADQ_SIMPLEX)
      values[i]
          = element->dim == 3
                ? interpolate (model, element, 3, n, u + i, 0)
                : interpolate (model, element, element->dim, n, u + i, 0);
    else
      {
        double rest = 1, sum = 0;
        for (size_t k = 0; k < element->dim; k++)
          {
            rest -= u[k * n + i];
            sum += u[k * n + i] * model->term[k + 1].coefficient;
          }
        values[i] = sum + rest * model->term[0].coefficient;
      }
}

ADQ_IN_PLACE void
fill_powers (const adq_model *model, const double z[BLOCK],
             double powers[][BLOCK])
{
  for (size_t i = 0; i < BLOCK; i++)
    powers[0][i] = 1;
  for (size_t p = 1; p <= model->degree; p++)
    for (size_t i = 0; i < BLOCK; i++)
      powers[p][i] = powers[p - 1][i] * z[i];
}

/* A short block repeats its last point.  */
ADQ_IN_PLACE void
tabulate (const adq_model *model, size_t dim, size_t n, size_t first,
          const double u[], power_table powers)
{
  for (size_t k = 0; k < dim; k++)
    {
      double z[BLOCK];
      for (size_t i = 0; i < BLOCK; i++)
        z[i] = (u[k * n + adq_smaller (first + i, n - 1)] - model->origin[k])
               * model->scale[k];
      fill_powers (model, z, powers[k]);
    }
}

/* The sum of the terms, with FACTORS for each axis's powers.  DIM is a
   constant, so that the sums stay in registers.  */
ADQ_IN_PLACE void
sum_terms (const adq_model *model, size_t dim,
           double (*const factors[])[BLOCK], size_t count, double sums[])
{
  double sum[BLOCK] = {};
  for (const adq_term *t = model->term; t < model->term + model->terms; t++)
    {
      const double *factor[ADQ_MODEL_DIM];
      for (size_t k = 0; k < dim; k++)
        factor[k] = factors[k][t->power[k]];
#pragma omp simd
      for (size_t i = 0; i < BLOCK; i++)
        {
          double product = t->coefficient;
          for (size_t k = 0; k < dim; k++)
            product *= factor[k][i];
          sum[i] += product;
        }
    }
  for (size_t i = 0; i < count; i++)
    sums[i] = sum[i];
}

ADQ_IN_PLACE void
sum_in_dimension (const adq_model *model, size_t dim,
                  double (*const factors[])[BLOCK], size_t count,
                  double sums[])
{
  if (dim == 2)
    sum_terms (model, 2, factors, count, sums);
  else if (dim == 3)
    sum_terms (model, 3, factors, count, sums);
  else
    sum_terms (model, dim, factors, count, sums);
}

/* Its values, or its gradient.  */
ADQ_IN_PLACE void
evaluate (const adq_model *model, size_t dim, size_t n, const double u[],
          bool is_gradient, double result[])
{
  for (size_t first = 0; first < n; first += BLOCK)
    {
      power_table powers;
      tabulate (model, dim, n, first, u, powers);
      for (size_t k = 0; k < (is_gradient ? dim : 1); k++)
        {
          double slopes[ADQ_MODEL_DEGREE + 1][BLOCK];
          double (*factors[])[BLOCK]
              = { powers[0], powers[1], powers[2], powers[3], powers[4] };
          if (is_gradient)
            {
              memset (slopes[0], 0, sizeof slopes[0]);
              for (size_t p = 1; p <= model->degree; p++)
                for (size_t i = 0; i < BLOCK; i++)
                  slopes[p][i]
                      = (double)p * model->scale[k] * powers[k][p - 1][i];
              factors[k] = slopes;
            }
          sum_in_dimension (model, dim, factors,
                            adq_smaller (BLOCK, n - first),
                            result + k * n + first);
        }
    }
}

ADQ_WIDE void
evaluate_wide (const adq_model *model, size_t dim, size_t n, const double u[],
               bool is_gradient, double result[])
{
  evaluate (model, dim, n, u, is_gradient, result);
}

static void
evaluate_plain (const adq_model *model, size_t dim, size_t n, const double u[],
                bool is_gradient, double result[])
{
  evaluate (model, dim, n, u, is_gradient, result);
}

void
adq_model_values (const adq_model *model, const adq_element *element, size_t n,
                  const double u[], double values[])
{
  if (model->is_nodal)
    nodal_values (model, element, n, u, values);
  else
    (ADQ_IS_WIDE ? evaluate_wide : evaluate_plain) (model, element->dim, n, u,
                                                    false, values);
}

void
adq_model_gradients (const adq_model *model, const adq_element *element,
                     size_t n, const double u[], double gradient[])
{
  if (!model->is_nodal)
    (ADQ_IS_WIDE ? evaluate_wide : evaluate_plain) (model, element->dim, n, u,
                                                    true, gradient);
  for (size_t k = 0; model->is_nodal && k < element->dim; k++)
    for (size_t i = 0; i < n; i++)
      gradient[k * n + i]
          = element->shape == ADQ_SIMPLEX
                ? model->term[k + 1].coefficient - model->term[0].coefficient
                : interpolate (model, element, element->dim, n, u + i,
                               1U << k);
}

/* The polynomial along each of a block of columns, as c[power][i].  */
ADQ_IN_PLACE void
restrict_to_columns (const adq_model *model, size_t dim,
                     const adq_columns *columns, size_t first,
                     double c[restrict][BLOCK])
{
  const adq_patch *patch = columns->patch;
  const size_t face = patch->face;
  power_table powers;
  for (size_t a = 0; a + 1 < dim; a++)
    {
      const size_t k = a + (a >= face);
      double z[BLOCK];
      for (size_t i = 0; i < BLOCK; i++)
        z[i] = ((patch->axes >> k & 1
                     ? columns->u[k * columns->stride
                                  + columns->which[adq_smaller (
                                      first + i, columns->n - 1)]]
                     : patch->axis[k].lo)
                - model->origin[k])
               * model->scale[k];
      fill_powers (model, z, powers[a]);
    }
  memset (c, 0, 3 * sizeof *c);
  if (model->degree > 2)
    memset (c + 3, 0, (model->degree - 2U) * sizeof *c);
  for (const adq_term *t = model->term; t < model->term + model->terms; t++)
    {
      const double *factor[ADQ_MODEL_DIM], coefficient = t->coefficient;
      double *sum = c[t->power[face]];
      for (size_t a = 0; a + 1 < dim; a++)
        factor[a] = powers[a][t->power[a + (a >= face)]];
#pragma omp simd
      for (size_t i = 0; i < BLOCK; i++)
        {
          double product = coefficient;
          for (size_t a = 0; a + 1 < dim; a++)
            product *= factor[a][i];
          sum[i] += product;
        }
    }
}

ADQ_IN_PLACE void
horner (const double c[][BLOCK], size_t degree, const double z[BLOCK],
        double value[restrict BLOCK], double slope[restrict BLOCK])
{
  for (size_t i = 0; i < BLOCK; i++)
    {
      value[i] = c[degree][i];
      slope[i] = 0;
    }
  for (size_t p = degree; p-- > 0;)
    for (size_t i = 0; i < BLOCK; i++)
      {
        slope[i] = slope[i] * z[i] + value[i];
        value[i] = value[i] * z[i] + c[p][i];
      }
}

/* Newton's method from Z, kept between LO and HI.  */
ADQ_IN_PLACE bool
converge (const double c[][BLOCK], size_t degree, double lo, double hi,
          double z[BLOCK])
{
  for (size_t step = 0; step < NEWTON_STEPS; step++)
    {
      double value[BLOCK], slope[BLOCK], moved = 0;
      horner (c, degree, z, value, slope);
#pragma omp simd reduction(+ : moved)
      for (size_t i = 0; i < BLOCK; i++)
        {
          const double next = adq_clamp (z[i] - value[i] / slope[i], lo, hi);
          moved += fabs (next - z[i]);
          z[i] = next;
        }
      if (moved <= LAST_STEP * (hi - lo))
        return true;
    }
  return false;
}

ADQ_IN_PLACE bool
find_roots (const adq_model *model, double sign, size_t dim,
            const adq_columns *columns, double roots[], float location_error[])
{
  const adq_patch *patch = columns->patch;
  const adq_patch_axis ends = patch->axis[patch->face];
  const double origin = model->origin[patch->face],
               scale = model->scale[patch->face], unit = 1 / scale,
               lo = (ends.lo - origin) * scale,
               hi = (ends.hi - origin) * scale,
               rising = patch->graph.rising ? sign : -sign;
  double middle[BLOCK];
  for (size_t i = 0; i < BLOCK; i++)
    middle[i] = lo / 2 + hi / 2;
  for (size_t first = 0; first < columns->n; first += BLOCK)
    {
      double c[ADQ_MODEL_DEGREE + 1][BLOCK], z[BLOCK], low[BLOCK], high[BLOCK],
          inverse[BLOCK];
      if (dim == 3)
        restrict_to_columns (model, 3, columns, first, c);
      else
        restrict_to_columns (model, dim, columns, first, c);
      for (size_t i = 0; i < BLOCK; i++)
        low[i] = high[i] = c[model->degree][i];
      for (size_t p = model->degree; p-- > 0;)
        for (size_t i = 0; i < BLOCK; i++)
          {
            low[i] = low[i] * lo + c[p][i];
            high[i] = high[i] * hi + c[p][i];
          }
      /* The parabola through those and the middle is exact for a quadric.  */
      horner (c, model->degree, middle, z, inverse);
#pragma omp simd
      for (size_t i = 0; i < BLOCK; i++)
        {
          inverse[i] = 2 / (high[i] - low[i]);
          const double value = z[i] * inverse[i],
                       bend = (low[i] + high[i]) / 2 * inverse[i] - value,
                       step = -2 * value
                              / (1 + sqrt (adq_max (1 - 4 * value * bend, 0)));
          z[i] = adq_clamp (middle[i] + step * (hi - lo) / 2, lo, hi);
        }
      if (model->degree > 2 && !converge (c, model->degree, lo, hi, z))
        return false;
      for (size_t i = 0; i < adq_smaller (BLOCK, columns->n - first); i++)
        {
          roots[first + i]
              = rising * low[i] >= 0 ? ends.lo
                : rising * high[i] <= 0
                    ? ends.hi
                    : adq_clamp (origin + z[i] * unit, ends.lo, ends.hi);
          location_error[first + i]
              = (float)adq_min (patch->graph.noise * fabs (inverse[i]) / 2, 1);
        }
    }
  return true;
}

ADQ_WIDE bool
find_roots_wide (const adq_model *model, double sign, size_t dim,
                 const adq_columns *columns, double roots[],
                 float location_error[])
{
  return find_roots (model, sign, dim, columns, roots, location_error);
}

bool
adq_model_roots (const adq_model *model, double sign, size_t dim,
                 const adq_columns *columns, double roots[],
                 float location_error[])
{
  return ADQ_IS_WIDE
             ? find_roots_wide (model, sign, dim, columns, roots,
                                location_error)
             : find_roots (model, sign, dim, columns, roots, location_error);
}
