#include "samples.h"

enum
{
  BLOCK = 32
};

/* The fractional parts of the roots of primes.  */
static constexpr double STEPS[ADQ_MODEL_DIM]
    = { 0.41421356237309515, 0.7320508075688772, 0.2360679774997898,
        0.6457513110645907, 0.3166247903554 };

static void
set_places (adq_samples *s, size_t first, size_t n, const double u[])
{
  for (size_t i = 0; i < n; i++)
    {
      adq_sample *sample = adq_sample_at (s, first + i);
      *sample = (adq_sample){};
      for (size_t k = 0; k < s->chart->element.dim; k++)
        sample->z[k] = sample->u[k] = u[k * n + i];
    }
}

static void
set_physical (adq_samples *s, size_t first, size_t n, const double x[])
{
  for (size_t i = 0; s->is_physical && i < n; i++)
    for (size_t k = 0; k < s->chart->element.dim; k++)
      adq_sample_at (s, first + i)->z[k] = x[k * n + i];
}

/* Takes N samples at U, which becomes physical, into places from FIRST on.  */
static void
take (adq_samples *s, size_t first, size_t n, double u[], double values[])
{
  set_places (s, first, n, u);
  adq_reference_level (s->chart, s->set, n, u, values);
  set_physical (s, first, n, u);
  for (size_t i = 0; i < n; i++)
    adq_sample_at (s, first + i)->value = values[i];
}

static void
scale_from (adq_samples *s, size_t first)
{
  for (size_t i = first; i < s->list.count; i++)
    for (size_t k = 0; k < s->chart->element.dim; k++)
      {
        double *z = &adq_sample_at (s, i)->z[k];
        *z = (*z - s->origin[k]) * s->scale[k];
      }
}

/* So that the nodes lie from -1 to 1.  */
static void
choose_scales (adq_samples *s)
{
  for (size_t k = 0; k < s->chart->element.dim; k++)
    {
      double lo = INFINITY, hi = -INFINITY;
      for (size_t i = 0; i < s->nodes; i++)
        {
          lo = adq_min (lo, adq_sample_at (s, i)->z[k]);
          hi = adq_max (hi, adq_sample_at (s, i)->z[k]);
        }
      s->origin[k] = lo / 2 + hi / 2;
      s->scale[k] = 2 / (hi - lo);
    }
}

bool
adq_start_samples (adq_samples *s, const adq_surveyor *surveyor, size_t set,
                   double noise, const adq_box *box, size_t scattered)
{
  const adq_chart *chart = s->chart = surveyor->chart;
  const size_t dim = chart->element.dim,
               n = s->nodes = adq_survey_points (box),
               most = adq_larger (n, scattered);
  s->set = set;
  s->noise = noise;
  s->is_physical = chart->element.shape == ADQ_MULTILINEAR;
  adq_list_reset (&s->list, sizeof (adq_sample));
  if (adq_list_grow (&s->list, n + scattered) == nullptr
      || !adq_reserve (&s->work, (dim + 1) * most, sizeof (double)))
    return false;
  double *u = s->work.data, *spare = u + dim * most;
  adq_lay_survey (surveyor, box, u);
  adq_chart_lift (chart, box->patch, n, u, spare);
  set_places (s, 0, n, u);
  if (s->is_physical)
    adq_element_map (&chart->element, n, u,
                     memset (spare, 0, n * sizeof *spare));
  set_physical (s, 0, n, u);
  for (size_t i = 0; i < n; i++)
    adq_sample_at (s, i)->value = surveyor->room[i];
  for (size_t k = 0; k < dim; k++)
    for (size_t i = 0; i < scattered; i++)
      {
        /* A quadratic sequence, since a linear one lies on a few planes.  */
        const double t = (double)((i + 1) * (i + 2)) / 2 * STEPS[k];
        u[k * scattered + i]
            = box->lo[k] + (t - (double)(size_t)t) * (box->hi[k] - box->lo[k]);
      }
  adq_chart_lift (chart, box->patch, scattered, u, spare);
  take (s, n, scattered, u, spare);
  choose_scales (s);
  scale_from (s, 0);
  return true;
}

bool
adq_sample_point (adq_samples *s, adq_patch_id patch, const double u[])
{
  double x[ADQ_MODEL_DIM], value;
  if (adq_list_grow (&s->list, 1) == nullptr)
    return false;
  memcpy (x, u, sizeof x);
  adq_chart_lift (s->chart, patch, 1, x, &value);
  take (s, s->list.count - 1, 1, x, &value);
  scale_from (s, s->list.count - 1);
  return true;
}

static const adq_sample *
corner_at (const adq_samples *s, size_t corner)
{
  size_t node = 0;
  for (size_t k = s->chart->element.dim; k-- > 0;)
    node
        = ADQ_SURVEY_NODES * node + (corner >> k & 1) * (ADQ_SURVEY_NODES - 1);
  return adq_sample_at (s, node);
}

bool
adq_sample_near (adq_samples *s, size_t centre, double fraction, double along,
                 size_t count)
{
  const size_t dim = s->chart->element.dim, first = s->list.count;
  if (adq_list_grow (&s->list, count) == nullptr)
    return false;
  double *u = s->work.data;
  const double *from = adq_sample_at (s, centre)->u;
  for (size_t i = 0; i < count; i++)
    {
      const double *to = adq_sample_at (s, s->nodes + i)->u,
                   *corner = corner_at (s, i)->u;
      for (size_t k = 0; k < dim; k++)
        u[k * count + i]
            = from[k]
              + (fraction * (to[k] - from[k]) + along * (corner[k] - from[k]));
    }
  take (s, first, count, u, u + dim * count);
  scale_from (s, first);
  return true;
}

bool
adq_model_fits (const adq_samples *s, const adq_model *model, size_t first,
                size_t count, double tolerance)
{
  bool fits = true;
  for (size_t end = first + count, n; fits && first < end; first += n)
    {
      double u[ADQ_MODEL_DIM * BLOCK], values[BLOCK];
      n = adq_smaller (BLOCK, end - first);
      for (size_t k = 0; k < s->chart->element.dim; k++)
        for (size_t i = 0; i < n; i++)
          u[k * n + i] = adq_sample_at (s, first + i)->u[k];
      adq_model_values (model, &s->chart->element, n, u, values);
      for (size_t i = 0; i < n; i++)
        fits &= fabs (values[i] - adq_sample_at (s, first + i)->value)
                <= tolerance;
    }
  return fits;
}

adq_model *
adq_start_model (const adq_samples *s, adq_list *models, size_t terms,
                 size_t *source)
{
  adq_model *model = adq_add_model (models, terms, source);
  if (model == nullptr)
    return nullptr;
  model->set = (uint32_t)s->set;
  model->noise = s->noise;
  model->is_physical = s->is_physical;
  memcpy (model->origin, s->origin, sizeof model->origin);
  memcpy (model->scale, s->scale, sizeof model->scale);
  return model;
}
