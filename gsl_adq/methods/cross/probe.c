#include "probe.h"

#include <float.h>

/* Bumps keep this many roundings from a finite end, and within this logit,
   which is 1e-14 of the axis.  */
static constexpr double ROUNDINGS = 16;
static constexpr double FINITE_DEPTH = 32;

/* Towards an infinite end, this logit is 1e7 units.  */
static constexpr double INFINITE_DEPTH = 16;

/* Within this fraction of the axis, a point is beside a face.  */
static constexpr double BESIDE = 0.02;

/* After the rows come a frame's points in the chart, a row of ones, the
   frame's weights, and the sampler's values.  */
static double *
ones_of (const cross_probe *p)
{
  return cross_row (p, 2 * p->dim);
}

static double *
weights_of (const cross_probe *p)
{
  return cross_row (p, 2 * p->dim + 1);
}

static double *
values_of (const cross_probe *p)
{
  return cross_row (p, 2 * p->dim + 2);
}

static size_t
longest_call (const cross_probe *p)
{
  return adq_smaller (CROSS_BATCH, 4 * adq_chunk_points (p->job->nf));
}

static unsigned char *
mask_of (const cross_probe *p)
{
  return (unsigned char *)(values_of (p) + p->job->nf * longest_call (p));
}

static void
set_depths (cross_probe *p)
{
  for (size_t k = 0; k < p->dim; k++)
    for (adq_side side = ADQ_LOW; side <= ADQ_HIGH; side++)
      {
        const double end = adq_span_end (&p->whole[k], side),
                     rounding
                     = DBL_EPSILON * fabs (end) + p->chart.element.margin;
        p->depth[k][side] = isinf (end)
                                ? INFINITE_DEPTH
                                : adq_clamp (log (adq_span_width (&p->whole[k])
                                                  / (ROUNDINGS * rounding)),
                                             0, FINITE_DEPTH);
      }
}

static bool
forget_records (cross_probe *p)
{
  adq_list_reset (&p->records, sizeof (cross_record));
  cross_record *largest = adq_list_grow (&p->records, CROSS_LARGEST);
  for (size_t i = 0; largest != nullptr && i < CROSS_LARGEST; i++)
    largest[i] = (cross_record){ .value = NAN };
  return largest != nullptr;
}

bool
cross_probe_open (cross_probe *p, adq_job *job, size_t element,
                  size_t function, size_t *spent)
{
  *p = (cross_probe){ .job = job,
                      .dim = job->dim,
                      .function = function,
                      .spent = spent,
                      .random = p->random,
                      .room = p->room,
                      .records = p->records };
  adq_chart_init (&p->chart, adq_job_atlas (job), element, ADQ_NO_PATCH);
  p->chart.avoid
      = adq_points_to_avoid (&p->chart.element, &job->domain->points);
  adq_whole_spans (&p->chart.element, ADQ_TOP_ORDER / 4, p->box);
  memcpy (p->whole, p->box, sizeof p->whole);
  set_depths (p);
  if (!forget_records (p)
      || !adq_reserve (&p->room,
                       (2 * p->dim + 2) * CROSS_BATCH
                           + job->nf * (longest_call (p) + 1),
                       sizeof (double)))
    return false;
  for (size_t i = 0; i < CROSS_BATCH; i++)
    ones_of (p)[i] = 1;
  memset (mask_of (p), 0, job->nf);
  mask_of (p)[function] = 1;
  return true;
}

/* What the function at U, in the chart, is multiplied by in the frame.  */
static double
frame_weight (const cross_probe *p, const cross_point *u)
{
  const cross_frame *f = &p->frame;
  const cross_normal *own = &f->normals[f->own];
  const double level = own->log_height - cross_drop (own, p->dim, u);
  double sum = 1;
  for (const cross_normal *n = f->normals; n < f->normals + f->count; n++)
    if (n != own)
      sum += exp (n->log_height - cross_drop (n, p->dim, u) - level);
  for (size_t k = 0; k < p->dim; k++)
    sum *= own->root.column[k][k];
  return 1 / sum;
}

void
cross_enter_frame (cross_probe *p, cross_frame frame, const adq_list *records)
{
  p->frame = frame;
  p->is_spent = false;
  p->taken = p->reserved = 0;
  for (size_t k = 0; k < p->dim; k++)
    p->whole[k] = adq_even_span (-INFINITY, INFINITY, p->box[k].order);
  set_depths (p);
  adq_job_got (p->job, forget_records (p));
  for (size_t i = 0; i < records->count; i++)
    {
      const cross_record *old = adq_list_at (records, i);
      const cross_record record
          = { cross_whiten (&frame.normals[frame.own], p->dim, old->point),
              old->value * frame_weight (p, &old->point) };
      if (record.value != 0)
        cross_keep (p, record);
    }
}

size_t
cross_points_left (const cross_probe *p)
{
  const size_t left = adq_job_affordable (p->job, *p->spent);
  return left - adq_smaller (left, p->reserved + p->withheld);
}

bool
cross_is_beside_face (const cross_probe *p, const cross_point *at)
{
  for (size_t k = 0; k < p->dim; k++)
    if (adq_min (at->u[k] - p->whole[k].lo, p->whole[k].hi - at->u[k])
        < BESIDE * adq_span_width (&p->whole[k]))
      return true;
  return false;
}

cross_point
cross_get_point (const cross_probe *p, size_t i)
{
  cross_point point = { { 0 } };
  for (size_t k = 0; k < p->dim; k++)
    point.u[k] = cross_row (p, k)[i];
  return point;
}

void
cross_put_point (const cross_probe *p, size_t i, const cross_point *point)
{
  for (size_t k = 0; k < p->dim; k++)
    cross_row (p, k)[i] = point->u[k];
}

/* A point outside the element has no weight, and the top stands in for it.  */
static void
map_to_chart (const cross_probe *p, size_t n)
{
  const cross_normal *own = &p->frame.normals[p->frame.own];
  for (size_t i = 0; i < n; i++)
    {
      const cross_point u = cross_colour (own, p->dim, cross_get_point (p, i));
      bool is_inside = true;
      for (size_t k = 0; k < p->dim; k++)
        is_inside &= u.u[k] > p->box[k].lo && u.u[k] < p->box[k].hi;
      weights_of (p)[i] = is_inside ? frame_weight (p, &u) : 0;
      for (size_t k = 0; k < p->dim; k++)
        cross_row (p, p->dim + k)[i] = is_inside ? u.u[k] : own->top.u[k];
    }
}

static void
note_largest (cross_probe *p, size_t n, const double values[])
{
  cross_record *record
      = adq_list_at (&p->records, p->requests++ % CROSS_LARGEST);
  size_t best = n;
  double largest = isnan (record->value) ? 0 : fabs (record->value);
  for (size_t i = 0; i < n; i++)
    if (fabs (values[i]) > largest && isfinite (values[i]))
      {
        largest = fabs (values[i]);
        best = i;
      }
  if (best < n)
    *record = (cross_record){ cross_get_point (p, best), values[best] };
}

static void
sample_part (const cross_probe *p, size_t first, size_t n, double values[])
{
  adq_points points
      = { n, CROSS_BATCH,
          cross_row (p, p->frame.normals == nullptr ? 0 : p->dim) + first,
          ones_of (p), longest_call (p) };
  if (adq_sample_points ((adq_worker){ &p->job->sampler, 0, true }, &p->chart,
                         &points, mask_of (p), values_of (p)))
    memcpy (values + first, values_of (p) + p->function * longest_call (p),
            n * sizeof *values);
}

void
cross_sample (cross_probe *p, size_t n, double values[])
{
  const size_t free = adq_smaller (n, p->prepaid);
  memset (values, 0, n * sizeof *values);
  p->is_spent = p->is_spent || n - free > cross_points_left (p)
                || !adq_job_spend (p->job, p->spent, n - free);
  if (cross_is_over (p))
    return;
  p->prepaid -= free;
  p->taken += n;
  if (p->frame.normals != nullptr)
    map_to_chart (p, n);
  for (size_t first = 0; first < n; first += longest_call (p))
    sample_part (p, first, adq_smaller (longest_call (p), n - first), values);
  for (size_t i = 0; p->frame.normals != nullptr && i < n; i++)
    values[i] *= weights_of (p)[i];
  note_largest (p, n, values);
}

void
cross_sample_line (cross_probe *p, const cross_point *through, size_t axis,
                   size_t n, const double x[], double values[])
{
  for (size_t k = 0; k < p->dim; k++)
    for (size_t i = 0; i < n; i++)
      cross_row (p, k)[i] = k == axis ? x[i] : through->u[k];
  cross_sample (p, n, values);
}

void
cross_keep (cross_probe *p, cross_record record)
{
  if (!isfinite (record.value))
    return;
  cross_record *place = adq_list_grow (&p->records, 1);
  if (adq_job_got (p->job, place != nullptr))
    *place = record;
}

uint64_t
cross_random_bits (cross_probe *p)
{
  const uint64_t bits
      = adq_scramble (adq_scramble (adq_scramble (++p->random)));
  return bits ^ bits >> 32;
}

double
cross_random (cross_probe *p)
{
  return ldexp ((double)(cross_random_bits (p) >> 12) + 0.5, -52);
}
