#include "probe.h"

/* After the coordinates come a row of ones, and the sampler's values.  */
static double *
values_of (const cross_probe *p)
{
  return cross_row (p, p->dim + 1);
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

bool
cross_probe_open (cross_probe *p, adq_job *job, size_t element,
                  size_t function, size_t *spent)
{
  *p = (cross_probe){ .job = job,
                      .dim = job->dim,
                      .function = function,
                      .spent = spent,
                      .random = p->random,
                      .room = p->room };
  adq_chart_init (&p->chart, adq_job_atlas (job), element, ADQ_NO_PATCH);
  p->chart.avoid
      = adq_points_to_avoid (&p->chart.element, &job->domain->points);
  adq_whole_spans (&p->chart.element, ADQ_TOP_ORDER / 4, p->whole);
  if (!adq_reserve (&p->room,
                    (p->dim + 1) * CROSS_BATCH
                        + job->nf * (longest_call (p) + 1),
                    sizeof (double)))
    return false;
  for (size_t i = 0; i < CROSS_BATCH; i++)
    cross_row (p, p->dim)[i] = 1;
  memset (mask_of (p), 0, job->nf);
  mask_of (p)[function] = 1;
  return true;
}

static void
sample_part (const cross_probe *p, size_t first, size_t n, double values[])
{
  adq_points points = { n, CROSS_BATCH, cross_row (p, 0) + first,
                        cross_row (p, p->dim), longest_call (p) };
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
  p->is_spent = p->is_spent || !adq_job_spend (p->job, p->spent, n - free);
  if (cross_is_over (p))
    return;
  p->prepaid -= free;
  p->taken += n;
  for (size_t first = 0; first < n; first += longest_call (p))
    sample_part (p, first, adq_smaller (longest_call (p), n - first), values);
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
