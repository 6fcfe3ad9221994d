#include "look.h"

#include "quadric.h"
#include "series.h"

enum
{
  TOP_DIM = ADQ_MODEL_DIM,
  MOST_VERTICES = 1 << TOP_DIM,
  /* Samples off a survey's grid, which test a model.  */
  CHECKS = 8,
  /* A forecast of nodes is seldom too low, and may be this much too high.  */
  FORECAST_MARGIN = 3
};

/* By dimension, the most nodes on an axis that cost less than the roots of a
   volume, or the normals of a surface, would without a model.  */
static constexpr uint8_t MOST_NODES[2][TOP_DIM + 1]
    = { { 0, 0, 13, 9, 0, 0 }, { 0, 0, 17, 13, 0, 0 } };

/* A polynomial may be off by so many noises, as the accuracy allows.  */
static constexpr double FEWEST_NOISES = 2;
static constexpr double MOST_NOISES = 64;

/* Over steps of this fraction of an element, fourth differences are all noise.
 * It counts if it is so many times the rounding.  */
static constexpr double JITTER_STEP = 1e-7;
static constexpr double JITTER_MARGIN = 16;

/* An exponential magnifies rounding to this fraction of its value.  */
static constexpr double STEEP_ROUNDING = 1e-12;

/* A vertex is near zero below this fraction of the largest.  */
static constexpr double SHARED = 1e-4;

/* A twist of this fraction of a face's values is taken as none.  */
static constexpr double TWIST = 1e-11;

/* Neighbours must agree whether a surface lies on their common face, so that
   is judged by one threshold for the whole run.  It is this fraction of the
   first slope that is met times the size of the coordinates, which is well
   above rounding, or what the accuracy allows.  */
static constexpr double CONTACT = 0x1p-42;

static bool
is_affine (const adq_element *element)
{
  return element->shape != ADQ_MULTILINEAR && element->shape != ADQ_REGION;
}

/* As a nodal model orders them: u[k * count + v].  Returns the count.  */
static size_t
reference_vertices (const adq_element *element, double u[])
{
  const size_t count = adq_shape_vertices (element->shape, element->dim);
  for (size_t k = 0; k < element->dim; k++)
    for (size_t v = 0; v < count; v++)
      u[k * count + v] = adq_element_vertex (element, v, k);
  return count;
}

/* Likewise in space, and where the user gave them, with the user's own bits.
 */
static size_t
physical_vertices (const adq_element *element, double x[])
{
  const size_t dim = element->dim, count = reference_vertices (element, x);
  for (size_t k = 0; element->shape != ADQ_BOX && k < dim; k++)
    for (size_t v = 0; v < count; v++)
      {
        const bool is_given = element->shape != ADQ_PARALLELEPIPED;
        double *own = &x[k * count + v];
        *own = element->rows[(is_given ? v
                              : v == 0 ? 0
                                       : adq_first ((adq_set)v) + 1)
                                 * dim
                             + k];
        for (size_t rest = v & (v - 1); !is_given && rest != 0;
             rest &= rest - 1)
          *own += element->edges.column[adq_first ((adq_set)rest)][k];
      }
  return count;
}

static size_t
vertex_values (const adq_cut *c, size_t index, double values[])
{
  const adq_chart *chart = adq_cut_chart (c);
  const adq_element *element = &chart->element;
  const adq_level_set *set = adq_domain_level_set (c->domain, index);
  const size_t count = adq_shape_vertices (element->shape, element->dim);
  if (!set->is_nodal)
    {
      double x[TOP_DIM * MOST_VERTICES];
      physical_vertices (element, x);
      adq_level_values (set, chart->index, count, x, values,
                        chart->atlas.halt);
      return count;
    }
  const double *given = adq_domain_values (c->domain, set, chart->index),
               sign = set->part == GSL_ADQ_ABOVE ? -1 : 1;
  size_t reversed = 0;
  for (size_t k = 0; element->shape == ADQ_BOX && k < element->dim; k++)
    reversed |= (size_t)(element->rows[k] != element->lo[k]) << k;
  for (size_t v = 0; v < count; v++)
    values[v] = sign * (given[v ^ reversed] - set->level);
  return count;
}

/* Whether four values round a square could be a plane's.  Where the surface
   crosses it, that is judged by those alone, as a neighbour will.  */
static bool
is_flat_square (double a, double b, double c, double d, double noise)
{
  const int negatives = (a < 0) + (b < 0) + (c < 0) + (d < 0);
  const double size = fabs (a) + fabs (b) + fabs (c) + fabs (d);
  return fabs ((a - b) + (c - d))
         <= (negatives % 4 == 0 ? noise : adq_min (noise, TWIST * size));
}

static bool
is_plane (const double v[], size_t count, double noise)
{
  bool flat = true;
  for (size_t a = 1; a < count; a *= 2)
    for (size_t b = 2 * a; b < count; b *= 2)
      for (size_t i = 0; i < count; i++)
        flat &= (i & (a | b)) != 0
                || is_flat_square (v[i], v[i + a], v[i + a + b], v[i + b],
                                   noise);
  return flat;
}

static adq_model *
add_nodal (adq_cut *c, size_t set, const double values[], size_t count,
           size_t *source)
{
  adq_model *model = adq_add_model (&c->leaves->models, count, source);
  if (!adq_cut_got (c, model != nullptr))
    return nullptr;
  model->set = (uint32_t)set;
  model->is_nodal = true;
  for (size_t v = 0; v < count; v++)
    model->term[v].coefficient = values[v];
  return model;
}

/* Values within SNAP of zero become zero.  */
static void
finish_nodal (const adq_element *element, adq_model *model, double noise,
              double snap)
{
  double v[MOST_VERTICES];
  for (size_t i = 0; i < model->terms; i++)
    {
      double *value = &model->term[i].coefficient;
      v[i] = *value = fabs (*value) <= snap ? 0 : *value;
    }
  model->noise = noise;
  model->is_linear = is_affine (element)
                     && (element->shape == ADQ_SIMPLEX
                         || is_plane (v, model->terms, noise));
}

static void
adopt_model (adq_cut *c, adq_crossing *x, size_t source)
{
  const adq_model *model = adq_model_at (&c->leaves->models, source);
  x->subject.source = source;
  x->subject.noise = model->noise;
  x->is_linear = model->is_linear;
  x->is_settled = true;
}

/* The sign of a function whose values have that range.  Zero is on the
   positive side, so a surface belongs to the negative one.  A solid's may
   belong to either, and a branch may end another.  */
static adq_sign
sign_of_range (const adq_crossing *x, double least, double most, double noise)
{
  const bool positive = most > noise;
  const bool negative = least < -noise;
  if (!negative && !positive)
    return ADQ_ZERO;
  if (negative ? positive || (x->is_surface && most >= -noise)
               : x->is_surface
                     && (x->part == GSL_ADQ_ACROSS || x->role == ADQ_BRANCH)
                     && least <= noise)
    return ADQ_MIXED;
  return negative ? ADQ_NEGATIVE : ADQ_POSITIVE;
}

/* A linear or multilinear function has its extremes at the corners.  */
static adq_sign
sign_at_corners (const adq_cut *c, const adq_crossing *x,
                 const adq_model *model, const adq_box *box)
{
  const adq_chart *chart = adq_cut_chart (c);
  const size_t dim = adq_smaller (chart->element.dim, TOP_DIM),
               count = (size_t)1 << dim;
  double u[TOP_DIM * MOST_VERTICES], values[MOST_VERTICES], least = INFINITY,
                                                            most = -INFINITY;
  for (size_t k = 0; k < dim; k++)
    for (size_t v = 0; v < count; v++)
      u[k * count + v] = v >> k & 1 ? box->hi[k] : box->lo[k];
  adq_chart_lift (chart, box->patch, count, u, values);
  adq_model_values (model, &chart->element, count, u, values);
  for (size_t v = 0; v < count; v++)
    {
      least = adq_min (least, values[v]);
      most = adq_max (most, values[v]);
    }
  return sign_of_range (
      x, least, most,
      model->is_nodal ? 0 : adq_max (x->subject.noise, x->subject.contact));
}

static bool
read_survey (adq_cut *c, adq_crossing *x, const adq_box *box,
             adq_survey *survey, adq_sign *sign)
{
  *sign = adq_read_sign (&c->divider.surveyor, x->subject, box, x->is_surface,
                         survey);
  x->subject.noise = survey->noise;
  if (*sign != ADQ_POSITIVE
      || sign_of_range (x, survey->least, survey->most,
                        adq_max (survey->noise, x->subject.contact))
             != ADQ_MIXED)
    return *sign == ADQ_MIXED;
  *sign = ADQ_MIXED;
  return false;
}

bool
adq_look_at_box (adq_cut *c, adq_crossing *x, const adq_box *box,
                 adq_survey *survey, adq_sign *sign)
{
  const adq_model *model
      = adq_model_at (adq_cut_chart (c)->atlas.models, x->subject.source);
  if (model != nullptr && (model->is_nodal || model->is_linear))
    {
      *sign = sign_at_corners (c, x, model, box);
      return false;
    }
  adq_take_survey (&c->divider.surveyor, x->subject, box, survey);
  return read_survey (c, x, box, survey, sign);
}

static adq_sign
sign_of_nodal (const adq_crossing *x, const adq_model *model)
{
  double least = INFINITY, most = -INFINITY;
  for (size_t v = 0; v < model->terms; v++)
    {
      least = adq_min (least, model->term[v].coefficient);
      most = adq_max (most, model->term[v].coefficient);
    }
  return sign_of_range (x, least, most, 0);
}

/* A surface is cut by the very bits of the values, which neighbours share.  */
static adq_sign
look_at_nodal (adq_cut *c, adq_crossing *x)
{
  const adq_element *element = &adq_cut_chart (c)->element;
  double values[MOST_VERTICES], size = 0;
  size_t source;
  const size_t count = vertex_values (c, x->set, values);
  adq_model *model = add_nodal (c, x->set, values, count, &source);
  if (model == nullptr)
    return ADQ_POSITIVE;
  if (sign_of_nodal (x, model) != ADQ_MIXED)
    return sign_of_nodal (x, model);
  for (size_t v = 0; v < count; v++)
    size = adq_max (size, fabs (values[v]));
  const double noise = adq_nodal_rounding (element) * size;
  finish_nodal (element, model, noise, x->is_surface ? 0 : noise);
  adopt_model (c, x, source);
  return sign_of_nodal (x, model);
}

/* ADQ_MIXED unless it is further from zero at the vertices and the centre than
   it varies among them.  */
static adq_sign
glance (const adq_cut *c, const adq_crossing *x)
{
  const adq_chart *chart = adq_cut_chart (c);
  double values[MOST_VERTICES + 1];
  adq_level_values (adq_domain_level_set (c->domain, x->set), chart->index,
                    c->glance_count, c->glance, values, chart->atlas.halt);
  double least = values[0], most = least;
  for (size_t i = 1; i < c->glance_count; i++)
    {
      least = adq_min (least, values[i]);
      most = adq_max (most, values[i]);
    }
  return least > most - least   ? ADQ_POSITIVE
         : -most > most - least ? ADQ_NEGATIVE
                                : ADQ_MIXED;
}

void
adq_prepare_look (adq_cut *c)
{
  const adq_element *element = &adq_cut_chart (c)->element;
  double x[TOP_DIM * MOST_VERTICES];
  c->glance_count = 0;
  if (c->domain->level_sets.count <= ADQ_FEW_SETS
      || element->shape == ADQ_REGION)
    return;
  const size_t count = physical_vertices (element, x);
  c->glance_count = count + 1;
  for (size_t k = 0; k < element->dim; k++)
    {
      double *row = c->glance + k * (count + 1);
      row[count] = 0;
      for (size_t v = 0; v < count; v++)
        row[count] += (row[v] = x[k * count + v]) / (double)count;
    }
}

static double
find_contact (adq_cut *c, size_t set, double range)
{
  const gsl_adq_domain *D = c->domain;
  adq_list *contacts = &c->leaves->contacts;
  /* The last entry is the size of the coordinates.  */
  if (contacts->count == 0)
    {
      const size_t count = D->level_sets.count;
      double *all = adq_list_grow (contacts, count + 1);
      if (!adq_cut_got (c, all != nullptr))
        return 0;
      memset (all, 0, (count + 1) * sizeof *all);
      for (size_t i = 0; i < D->rows.count * D->dim; i++)
        all[count] = adq_max (all[count],
                              fabs (((const double *)D->rows.buffer.data)[i]));
    }
  double *contact = contacts->buffer.data;
  if (contact[set] == 0)
    {
      double lo[GSL_ADQ_MAX_DIM], hi[GSL_ADQ_MAX_DIM];
      adq_element_bounds (&adq_cut_chart (c)->element, lo, hi);
      for (size_t k = 0; k < D->dim; k++)
        hi[k] -= lo[k];
      contact[set] = range
                     * adq_max (c->cutter->accuracy,
                                CONTACT * contact[D->level_sets.count]
                                    / adq_norm (hi, D->dim));
    }
  return adq_min (contact[set], ADQ_WIDEST_CONTACT * range);
}

/* A field that is given element by element may round differently on each side
   of a face.  So near zero, a vertex keeps the value that it first had.  */
static void
share_small_values (adq_cut *c, adq_model *model)
{
  const adq_element *element = &adq_cut_chart (c)->element;
  adq_leaves *leaves = c->leaves;
  double x[TOP_DIM * MOST_VERTICES], size = 0;
  const size_t count = physical_vertices (element, x);
  for (size_t v = 0; v < count; v++)
    size = adq_max (size, fabs (model->term[v].coefficient));
  for (size_t v = 0; v < count; v++)
    {
      double key[TOP_DIM + 1] = { model->set },
                           *value = &model->term[v].coefficient;
      if (!(fabs (*value) < SHARED * size))
        continue;
      for (size_t k = 0; k < element->dim; k++)
        key[k + 1] = x[k * count + v] + 0.0;
      const adq_record_id id = adq_records_find (&leaves->vertices, key);
      const bool is_new = id > leaves->vertex_values.count;
      if (!adq_cut_got (c, id != ADQ_NO_RECORD
                               && (!is_new
                                   || adq_list_grow (&leaves->vertex_values, 1)
                                          != nullptr)))
        return;
      double *first = adq_list_at (&leaves->vertex_values, id - 1);
      if (is_new)
        *first = *value;
      /* A field that truly jumps is left as it is.  */
      if (fabs (*first - *value) <= c->cutter->samples.noise)
        *value = *first;
    }
}

static bool
try_nodal (adq_cut *c, adq_crossing *x, size_t *source)
{
  const adq_samples *s = &c->cutter->samples;
  const size_t first = c->leaves->models.count;
  double values[MOST_VERTICES];
  const size_t count = vertex_values (c, x->set, values);
  adq_model *model = add_nodal (c, x->set, values, count, source);
  if (model == nullptr
      || !adq_model_fits (s, model, s->nodes, CHECKS, s->noise)
      || !adq_model_fits (s, model, 0, s->nodes, s->noise))
    {
      c->leaves->models.count = first;
      return false;
    }
  if (x->is_surface)
    share_small_values (c, model);
  finish_nodal (&s->chart->element, model, s->noise,
                x->is_surface ? x->subject.contact : s->noise);
  x->subject.contact = model->is_linear ? x->subject.contact : 0;
  return true;
}

static bool
try_quadric (adq_cut *c, size_t *source)
{
  /* Steps of this many nodes go along no line of the grid.  */
  enum
  {
    STRIDE = 1237
  };
  const adq_samples *s = &c->cutter->samples;
  const size_t count = adq_smaller (
      s->nodes, adq_quadric_samples (s->chart->element.dim) + CHECKS);
  size_t which[ADQ_MOST_FITTED];
  adq_quadric q;
  for (size_t i = 0; i < count + CHECKS; i++)
    which[i] = i < CHECKS ? s->nodes + i : i * STRIDE % s->nodes;
  bool fits = adq_fit_quadric (s, which, count + CHECKS, &q) && q.a != 0;
  for (size_t i = 0; fits && i < s->nodes; i++)
    fits = adq_quadric_fits (s, &q, adq_sample_at (s, i), 2);
  return fits
         && adq_cut_got (c, adq_add_quadric (s, &q, &c->leaves->models, source)
                                != nullptr);
}

static bool
is_modelled (adq_cut *c, adq_modelling outcome)
{
  return adq_cut_got (c, outcome != ADQ_NO_MEMORY_FOR_MODEL)
         && outcome == ADQ_MODELLED;
}

/* The cheapest first.  New nodes are spent only on a set that surely crosses.
 */
static bool
find_model (adq_cut *c, adq_crossing *x, const adq_survey *survey,
            size_t *source)
{
  adq_samples *s = &c->cutter->samples;
  adq_list *models = &c->leaves->models;
  const adq_element *element = &adq_cut_chart (c)->element;
  const bool is_cube = element->shape != ADQ_SIMPLEX;
  const size_t most = MOST_NODES[x->is_surface][element->dim];
  const double range = survey->most - survey->least,
               nearest = adq_min (-survey->least, survey->most);
  /* A surface along a face needs every digit, to agree with the neighbour.  */
  const double tolerance
      = s->noise
        * (nearest > ADQ_WIDEST_CONTACT * range
               ? adq_clamp (c->cutter->accuracy * range / s->noise,
                            FEWEST_NOISES, MOST_NOISES)
               : FEWEST_NOISES);
  size_t nodes = SIZE_MAX;
  return try_nodal (c, x, source)
         || (is_cube
             && is_modelled (c, adq_interpolate_survey (s, tolerance, models,
                                                        source, &nodes)))
         || try_quadric (c, source)
         || (most > 0 && c->cutter->accuracy > 0
             && nodes <= most + FORECAST_MARGIN
             && ((survey->least < 0 && survey->most > 0)
                 || c->divider.ridges != nullptr)
             && is_modelled (
                 c, adq_interpolate_afresh (
                        s, tolerance,
                        adq_smaller (adq_larger (nodes, ADQ_SURVEY_NODES + 1),
                                     most),
                        models, source)));
}

/* Raises the survey's noise if the fourth differences at a few close points
   show much more than rounding.  Returns whether they do.  */
static bool
find_jitter (const adq_cut *c, adq_crossing *x, adq_survey *survey)
{
  enum
  {
    POINTS = 8,
    ORDER = 4
  };
  const adq_samples *s = &c->cutter->samples;
  size_t least = s->nodes;
  for (size_t i = least; i < s->nodes + CHECKS; i++)
    if (fabs (adq_sample_at (s, i)->value)
        < fabs (adq_sample_at (s, least)->value))
      least = i;
  const double *from = adq_sample_at (s, least)->u,
               *to = adq_sample_at (s, s->nodes + (least == s->nodes))->u;
  double u[TOP_DIM * POINTS], v[POINTS], most = 0;
  for (size_t k = 0; k < s->chart->element.dim; k++)
    for (size_t i = 0; i < POINTS; i++)
      u[k * POINTS + i]
          = from[k] + JITTER_STEP * (double)i * (to[k] - from[k]);
  adq_reference_level (s->chart, x->set, POINTS, u, v);
  const double rounding
      = adq_max (survey->noise, STEEP_ROUNDING * fabs (v[0]));
  for (size_t order = 1; order <= ORDER; order++)
    for (size_t i = 0; i + order < POINTS; i++)
      {
        v[i] = v[i + 1] - v[i];
        most = order == ORDER ? adq_max (most, fabs (v[i])) : 0;
      }
  if (!(most > JITTER_MARGIN * rounding))
    return false;
  c->cutter->samples.noise = survey->noise = x->subject.jitter = 2 * most;
  return true;
}

bool
adq_look_at_element (adq_cut *c, adq_crossing *x, const adq_box *whole,
                     adq_survey *survey, adq_sign *sign)
{
  adq_surveyor *surveyor = &c->divider.surveyor;
  size_t source;
  if (adq_domain_level_set (c->domain, x->set)->is_nodal)
    {
      *sign = look_at_nodal (c, x);
      return false;
    }
  if (c->glance_count > 0 && surveyor->mark_count == 0
      && (*sign = glance (c, x)) != ADQ_MIXED)
    return false;
  adq_take_survey (surveyor, x->subject, whole, survey);
  const double range = survey->most - survey->least,
               near = adq_max (survey->noise, ADQ_WIDEST_CONTACT * range);
  bool is_hidden = false;
  x->is_settled = surveyor->chart->element.shape == ADQ_REGION;
  if (adq_max (survey->least, -survey->most) > near)
    {
      if (!read_survey (c, x, whole, survey, sign))
        return false;
      is_hidden = true;
      /* The search that found the other sign has used the survey's room.  */
      adq_take_survey (surveyor, x->subject, whole, survey);
    }
  if (x->is_surface)
    x->subject.contact = find_contact (c, x->set, range);
  /* Samples of one sign cannot vouch for a model on the other side, but a
   * ridge must have one.  */
  const bool may_model = !is_hidden || c->divider.ridges != nullptr;
  if (x->is_settled || survey->outlier != nullptr || !(range > survey->noise)
      || !adq_cut_got (c, adq_start_samples (&c->cutter->samples, surveyor,
                                             x->set, survey->noise, whole,
                                             CHECKS))
      || !((may_model && find_model (c, x, survey, &source))
           || (find_jitter (c, x, survey) && may_model
               && find_model (c, x, survey, &source))))
    return read_survey (c, x, whole, survey, sign);
  adopt_model (c, x, source);
  const adq_model *model = adq_model_at (&c->leaves->models, source);
  if (model->is_nodal)
    {
      *sign = sign_of_nodal (x, model);
      return false;
    }
  survey->noise = model->noise;
  return model->is_linear ? adq_look_at_box (c, x, whole, survey, sign)
                          : read_survey (c, x, whole, survey, sign);
}
