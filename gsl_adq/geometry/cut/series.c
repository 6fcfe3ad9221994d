#include "series.h"

enum
{
  MOST_NODES = ADQ_MODEL_DEGREE + 1,
  /* More cost more than any function that they could stand for.  */
  MOST_TERMS = 600
};

/* A coefficient below this fraction of the tolerance is dropped.  */
static constexpr double DROPPED = 1.0 / 64;

typedef double matrix[MOST_NODES][MOST_NODES];

typedef struct
{
  size_t dim, nodes, points;
  double tolerance;
  double *c, *spare; /* the first axis varies fastest */
} series;

/* -cos (pi i / (nodes - 1)), for I up to twice round.  */
static void
find_places (size_t nodes, double place[])
{
  const size_t m = nodes - 1;
  for (size_t i = 0; 2 * i <= m; i++)
    place[m - i]
        = -(place[i] = 2 * i == m ? 0 : -cos (M_PI * (double)i / (double)m));
  for (size_t i = 1; i < m; i++)
    place[m + i] = place[m - i];
}

/* From values to the coefficients of Chebyshev's polynomials.  */
static void
find_transform (size_t nodes, matrix t)
{
  const size_t m = nodes - 1;
  double place[2 * MOST_NODES] = {};
  find_places (nodes, place);
  for (size_t j = 0; j <= m; j++)
    {
      const double factor
          = (j % 2 == 0 ? -2 : 2) / (double)(j % m == 0 ? 2 * m : m);
      for (size_t i = 0, angle = 0; i <= m; i++)
        {
          t[j][i] = factor * place[angle] / (i == 0 || i == m ? 2 : 1);
          angle += angle + j < 2 * m ? j : j - 2 * m;
        }
    }
}

/* From those to the coefficients of powers.  */
static void
find_powers (size_t nodes, matrix t)
{
  for (size_t j = 0; j < nodes; j++)
    for (size_t p = 0; p < nodes; p++)
      t[p][j]
          = j < 2 ? p == j : (p > 0 ? 2 * t[p - 1][j - 1] : 0) - t[p][j - 2];
}

/* Applies T along the slowest axis and makes that the fastest, for each axis
   in turn.  */
static void
apply (series *s, const matrix t)
{
  const size_t n = s->nodes, m = s->points / n;
  for (size_t a = 0; a < s->dim; a++)
    {
      double *sum = s->spare + s->points;
      for (size_t j = 0; j < n; j++)
        {
          memset (sum, 0, m * sizeof *sum);
          for (size_t i = 0; i < n; i++)
            if (t[j][i] != 0)
              {
                const double factor = t[j][i], *row = s->c + i * m;
#pragma omp simd
                for (size_t l = 0; l < m; l++)
                  sum[l] += factor * row[l];
              }
          for (size_t l = 0; l < m; l++)
            s->spare[l * n + j] = sum[l];
        }
      memcpy (s->c, s->spare, s->points * sizeof *s->c);
    }
}

static void
step (const series *s, uint8_t power[])
{
  for (size_t k = 0; k < s->dim && ++power[k] == s->nodes; k++)
    power[k] = 0;
}

/* Drops what is noise, and sums the SIZES of the rest by total degree.  */
static void
trim (const series *s, double tolerance, double sizes[MOST_NODES])
{
  uint8_t power[ADQ_MODEL_DIM] = {};
  for (size_t i = 0; i < s->points; i++, step (s, power))
    {
      size_t total = 0;
      if (fabs (s->c[i]) <= DROPPED * tolerance)
        {
          s->c[i] = 0;
          continue;
        }
      for (size_t k = 0; k < s->dim; k++)
        total += power[k];
      sizes[adq_smaller (total, MOST_NODES - 1)] += fabs (s->c[i]);
    }
}

static adq_modelling
make_model (const adq_samples *samples, series *s, adq_list *models,
            size_t *source, double sizes[MOST_NODES])
{
  const adq_element *element = &samples->chart->element;
  const size_t first = models->count;
  size_t terms = 0, found;
  matrix t;
  find_transform (s->nodes, t);
  apply (s, t);
  trim (s, s->tolerance, sizes);
  find_powers (s->nodes, t);
  apply (s, t);
  for (size_t i = 0; i < s->points; i++)
    terms += s->c[i] != 0;
  if (terms > MOST_TERMS)
    return ADQ_NOT_MODELLED;
  adq_model *model = adq_start_model (samples, models, terms, &found);
  if (model == nullptr)
    return ADQ_NO_MEMORY_FOR_MODEL;
  model->is_physical = false;
  model->noise = s->tolerance;
  for (size_t k = 0; k < s->dim; k++)
    {
      model->origin[k] = element->lo[k] / 2 + element->hi[k] / 2;
      model->scale[k] = 2 / (element->hi[k] - element->lo[k]);
    }
  adq_term term = {}, *next = model->term;
  for (size_t i = 0; i < s->points; i++, step (s, term.power))
    if ((term.coefficient = s->c[i]) != 0)
      {
        *next++ = term;
        for (size_t k = 0; k < s->dim; k++)
          model->degree = (uint8_t)adq_larger (model->degree, term.power[k]);
      }
  if (!adq_model_fits (samples, model, samples->nodes,
                       samples->list.count - samples->nodes, model->noise))
    {
      models->count = first;
      return ADQ_NOT_MODELLED;
    }
  *source = found;
  return ADQ_MODELLED;
}

/* Its C is followed by room for the points, or for SPARE.  */
static bool
start_series (adq_samples *samples, size_t nodes, double tolerance, series *s)
{
  const size_t dim = samples->chart->element.dim,
               points = adq_count_power (nodes, dim);
  if (!adq_reserve (&samples->work, (dim + 2) * points, sizeof (double)))
    return false;
  double *c = samples->work.data;
  *s = (series){ dim, nodes, points, tolerance, c, c + points };
  return true;
}

adq_modelling
adq_interpolate_survey (adq_samples *samples, double tolerance,
                        adq_list *models, size_t *source, size_t *nodes)
{
  double sizes[MOST_NODES] = {};
  series s;
  if (!start_series (samples, ADQ_SURVEY_NODES, samples->noise, &s))
    return ADQ_NO_MEMORY_FOR_MODEL;
  for (size_t i = 0; i < s.points; i++)
    s.c[i] = adq_sample_at (samples, i)->value;
  const adq_modelling outcome
      = make_model (samples, &s, models, source, sizes);
  /* Odd and even degrees may differ, so they are taken in pairs.  */
  const double rate = sqrt ((sizes[3] + sizes[4]) / (sizes[1] + sizes[2]));
  double size = adq_max (sizes[4], rate * sizes[3]);
  for (*nodes = ADQ_SURVEY_NODES - 1;
       !(size <= tolerance) && *nodes < 2 * (size_t)MOST_NODES; ++*nodes)
    size *= rate;
  return outcome;
}

adq_modelling
adq_interpolate_afresh (adq_samples *samples, double tolerance, size_t nodes,
                        adq_list *models, size_t *source)
{
  const adq_element *element = &samples->chart->element;
  double place[2 * MOST_NODES] = {}, sizes[MOST_NODES] = {};
  series s;
  if (!start_series (samples, nodes, tolerance, &s))
    return ADQ_NO_MEMORY_FOR_MODEL;
  find_places (nodes, place);
  for (size_t k = 0, stride = 1; k < s.dim; k++, stride *= nodes)
    for (double *u = s.spare + k * s.points, *end = u + s.points; u < end;)
      for (size_t j = 0; j < nodes; j++)
        for (size_t i = 0; i < stride; i++)
          *u++ = (1 - place[j]) / 2 * element->lo[k]
                 + (1 + place[j]) / 2 * element->hi[k];
  adq_reference_level (samples->chart, samples->set, s.points, s.spare, s.c);
  return make_model (samples, &s, models, source, sizes);
}
