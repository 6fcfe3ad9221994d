/* Least squares by modified Gram-Schmidt.  The columns go from simple to
   general, so one pass gives the residual of each kind of function.  */

#include "quadric.h"

enum
{
  COLUMNS = ADQ_QUADRIC_TERMS + 2
};

/* A quadratic form whose second invariant is below this fraction of its first
   is the square of a plane; so it is within so many noises.  */
static constexpr double RANK_ONE = 1e-6;
static constexpr double RANK_NOISES = 1e4;

/* A residual is measured in phi, by a slope of at least this much.  */
static constexpr double LEAST_SLOPE = 0.1;

/* Below this slope, a square hides the side of a surface that a value is on.
 */
static constexpr double LEAST_DISTANCE = 1e-4;

typedef struct
{
  size_t rows, terms;
  /* The terms; then phi and phi^2, in units of UNIT.  */
  double column[COLUMNS][ADQ_MOST_FITTED], r[COLUMNS][COLUMNS];
  double unit;
} equations;

static size_t
terms_at (size_t dim, const double z[], double terms[])
{
  size_t m = 0;
  terms[m++] = 1;
  for (size_t k = 0; k < dim; k++)
    terms[m++] = z[k];
  for (size_t k = 0; k < dim; k++)
    for (size_t l = 0; l <= k; l++)
      terms[m++] = z[k] * z[l];
  return m;
}

static double
dot (const double a[], const double b[], size_t n)
{
  double sum = 0;
#pragma omp simd reduction(+ : sum)
  for (size_t i = 0; i < n; i++)
    sum += a[i] * b[i];
  return sum;
}

/* Takes column J out of all the later ones.  */
static void
eliminate (equations *e, size_t j)
{
  const double square = dot (e->column[j], e->column[j], e->rows);
  for (size_t l = j + 1; l < e->terms + 2; l++)
    {
      const double factor = e->r[j][l]
          = square > 0 ? dot (e->column[j], e->column[l], e->rows) / square
                       : 0;
      for (size_t i = 0; i < e->rows; i++)
        e->column[l][i] -= factor * e->column[j][i];
    }
}

bool
adq_quadric_fits (const adq_samples *s, const adq_quadric *q,
                  const adq_sample *sample, double noises)
{
  double terms[ADQ_QUADRIC_TERMS];
  terms_at (s->chart->element.dim, sample->z, terms);
  const double phi = sample->value, slope = q->a + 2 * q->b * phi,
               miss = dot (q->coefficient, terms, q->terms)
                      - phi * (q->a + q->b * phi);
  /* Beyond a slope of zero lies the other root of the equation.  */
  return (q->a == 0 || slope > -LEAST_SLOPE)
         && fabs (miss)
                <= noises * s->noise * adq_max (fabs (slope), LEAST_SLOPE)
         && (q->a != 0 || fabs (slope) > LEAST_DISTANCE);
}

/* Sets the first TERMS coefficients for those A and B, and tests them.  */
static bool
solve (const adq_samples *s, const size_t which[], const equations *e,
       size_t terms, double a, double b, adq_quadric *q)
{
  *q = (adq_quadric){ .terms = terms, .a = a, .b = b / e->unit };
  for (size_t j = terms; j-- > 0;)
    {
      double sum
          = e->unit * (a * e->r[j][e->terms] + b * e->r[j][e->terms + 1]);
      for (size_t l = j + 1; l < terms; l++)
        sum -= e->r[j][l] * q->coefficient[l];
      q->coefficient[j] = sum;
    }
  for (size_t i = 0; i < e->rows; i++)
    if (!adq_quadric_fits (s, q, adq_sample_at (s, which[i]), 1))
      return false;
  return true;
}

/* The size of a plane is better taken as two planes.  */
static bool
is_square_of_plane (const adq_quadric *q, size_t dim, double unit,
                    double noise)
{
  const double *c = q->coefficient + dim + 1;
  double trace = 0, square = 0;
  for (size_t k = 0; k < dim; k++)
    for (size_t l = 0; l <= k; l++, c++)
      {
        trace += l == k ? *c / unit : 0;
        square += gsl_pow_2 (*c / unit) / (l == k ? 1 : 2);
      }
  return !(fabs (trace * trace - square)
           > adq_max (RANK_ONE, RANK_NOISES * noise / unit) * square);
}

static bool
fit_simplest (const adq_samples *s, const size_t which[], equations *e,
              adq_quadric *q)
{
  const size_t dim = s->chart->element.dim;
  for (size_t j = 0; j < e->terms; j++)
    {
      eliminate (e, j);
      if ((j == dim || j + 1 == e->terms)
          && solve (s, which, e, j + 1, 1, 0, q))
        return true;
    }
  const double *phi = e->column[e->terms], *square = e->column[e->terms + 1];
  return (solve (s, which, e, e->terms, 0, 1, q)
          || solve (
              s, which, e, e->terms, 1,
              -dot (phi, square, e->rows) / dot (square, square, e->rows), q))
         && !is_square_of_plane (q, dim, e->unit, s->noise);
}

bool
adq_fit_quadric (const adq_samples *s, const size_t which[], size_t count,
                 adq_quadric *q)
{
  equations e;
  adq_quadric found;
  e.rows = count;
  e.terms = 0;
  e.unit = DBL_MIN;
  for (size_t i = 0; i < count; i++)
    e.unit = adq_max (e.unit, fabs (adq_sample_at (s, which[i])->value));
  for (size_t i = 0; i < count; i++)
    {
      const adq_sample *sample = adq_sample_at (s, which[i]);
      double terms[ADQ_QUADRIC_TERMS];
      e.terms = terms_at (s->chart->element.dim, sample->z, terms);
      for (size_t j = 0; j < e.terms; j++)
        e.column[j][i] = terms[j];
      e.column[e.terms][i] = sample->value / e.unit;
      e.column[e.terms + 1][i] = gsl_pow_2 (e.column[e.terms][i]);
    }
  if (!fit_simplest (s, which, &e, &found))
    return false;
  *q = found;
  return true;
}

adq_model *
adq_add_quadric (const adq_samples *s, const adq_quadric *q, adq_list *models,
                 size_t *source)
{
  const size_t dim = s->chart->element.dim;
  adq_model *model = adq_start_model (s, models, q->terms, source);
  if (model == nullptr)
    return nullptr;
  model->degree = q->terms > dim + 1 ? 2 : 1;
  model->is_linear = model->degree == 1 && !s->is_physical;
  for (size_t m = 0; m < q->terms; m++)
    model->term[m].coefficient = q->coefficient[m];
  for (size_t k = 0, m = dim + 1; k < dim; k++)
    {
      model->term[k + 1].power[k] = 1;
      for (size_t l = 0; l <= k && m < q->terms; l++, m++)
        {
          model->term[m].power[k]++;
          model->term[m].power[l]++;
        }
    }
  return model;
}
