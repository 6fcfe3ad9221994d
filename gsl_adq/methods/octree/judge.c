/* Samples a cell with both orders, and decides which functions pass.  */

#include "judge.h"

#include <float.h>
#include <string.h>

/* Two orders that differ by this many roundings of their terms agree.  */
static constexpr double NOISE_ROUNDINGS = 8;

static const unsigned char *
active_functions (const octree *o, size_t trial)
{
  if (o->parents.count == 0)
    return o->masks.data;
  return failed_functions (o, adq_list_at (&o->parents, trial >> o->job->dim));
}

/* WHICH is 0 for the low order and 1 for the high.  */
static void
lay_grid (const octree *o, const cell *c, const adq_chart *chart, size_t which,
          adq_grid *grid)
{
  const size_t longest = o->job->sampler.chunk_points;
  grid->chart = chart;
  for (size_t k = 0; k < o->job->dim; k++)
    {
      const adq_span span = adq_even_span (c->span[k].lo, c->span[k].hi,
                                           o->gauss[which].order);
      grid->axis[k]
          = adq_span_axis (&span, &o->gauss[which], nullptr, nullptr);
    }
  adq_grid_divide (
      grid, c->depth == 0 ? adq_smaller (longest, FIRST_CELL_CHUNK) : longest);
}

static adq_sums
sums_of (const octree *o, size_t task, size_t which)
{
  const size_t nf = o->job->nf;
  double *sums = adq_list_at (&o->sums, task);
  return (adq_sums){ sums + which * nf,
                     which == 1 && o->parents.count == 0 ? sums + 2 * nf
                                                         : nullptr,
                     (size_t *)(sums + 3 * nf) + which * nf };
}

void
octree_sample_piece (void *context, size_t task, size_t thread)
{
  const octree *o = context;
  const size_t trial = task / o->pieces, piece = task % o->pieces;
  const cell *c = adq_list_at (&o->trials, trial);
  const adq_worker worker = { &o->job->sampler, thread, false };
  const unsigned char *active = active_functions (o, trial);
  adq_chart chart;
  adq_chart_init (&chart, adq_job_atlas (o->job), c->element, ADQ_NO_PATCH);
  chart.avoid = adq_points_to_avoid (&chart.element, &o->job->domain->points);
  memset (adq_list_at (&o->sums, task), 0, 3 * o->job->nf * sizeof (double));
  for (size_t which = 0; which < 2; which++)
    {
      const adq_sums sums = sums_of (o, task, which);
      for (size_t j = 0; j < o->job->nf; j++)
        sums.bad[j] = NOWHERE;
      adq_grid grid;
      lay_grid (o, c, &chart, which, &grid);
      for (size_t chunk = piece; chunk < grid.chunks; chunk += o->pieces)
        if (!adq_sample_sums (worker, &grid, chunk, active, sums))
          return;
    }
}

/* Whether function J, which is not finite at point BAD of a grid, is so on
   more than that point.  */
static bool
is_bad_function (const octree *o, const cell *c, size_t which, size_t bad,
                 size_t j)
{
  adq_job *job = o->job;
  if (!adq_job_spend (job, &tree_of (o, c->element)->spent, 1))
    return true;
  adq_chart chart;
  adq_grid grid;
  double u[GSL_ADQ_MAX_DIM], beside[GSL_ADQ_MAX_DIM],
      stretch = 1, *values = o->scratch.data;
  adq_chart_init (&chart, adq_job_atlas (job), c->element, ADQ_NO_PATCH);
  lay_grid (o, c, &chart, which, &grid);
  adq_grid_point (&grid, bad, u);
  adq_step_off_fault (c->span, job->dim, u, beside);
  unsigned char *only_j = (unsigned char *)o->masks.data + job->nf;
  only_j[j] = 1;
  const bool extent
      = adq_sample_points ((adq_worker){ &job->sampler, 0, false }, &chart,
                           &(adq_points){ 1, 1, beside, &stretch, 1 }, only_j,
                           values)
        && !isfinite (values[j]);
  only_j[j] = 0;
  return extent;
}

/* Gathers the pieces of function J on a trial.  Returns whether it fails.  */
static bool
judge_function (octree *o, size_t trial, size_t j, double *value,
                double *difference)
{
  adq_job *job = o->job;
  const cell *c = adq_list_at (&o->trials, trial);
  account *a = accounts_of (o, c->element) + j;
  double sum[2] = { 0, 0 };
  bool bad = false;
  for (size_t which = 0; which < 2; which++)
    for (size_t piece = 0, checked = 0; piece < o->pieces; piece++)
      {
        const adq_sums sums = sums_of (o, trial * o->pieces + piece, which);
        sum[which] += sums.integral[j];
        if (sums.magnitude != nullptr && isfinite (sums.magnitude[j]))
          a->magnitude += sums.magnitude[j];
        if (sums.bad[j] != NOWHERE && !bad && checked++ == 0)
          bad = is_bad_function (o, c, which, sums.bad[j], j);
      }
  if (c->depth == 0)
    a->tolerance = adq_job_tolerance (job, isfinite (sum[1])   ? sum[1]
                                           : isfinite (sum[0]) ? sum[0]
                                                               : 0);
  *value = sum[0];
  *difference = fabs (sum[1] - sum[0]);
  if (!isfinite (*difference))
    {
      *difference = INFINITY;
      if (bad)
        adq_job_end (job, c->element, ADQ_NOT_FINITE);
      return !bad;
    }
  if (*difference > 0)
    o->worst = adq_max (o->worst, *difference / a->tolerance);
  if (*difference < a->tolerance
      || (*difference == 0 && a->magnitude == 0 && sum[0] == 0))
    return false;
  const double typical = ldexp (a->magnitude, -(int)(c->depth * job->dim));
  if (*difference
      > NOISE_ROUNDINGS * DBL_EPSILON * adq_max (typical, fabs (sum[1])))
    return true;
  adq_job_end (job, c->element, ADQ_ROUND_OFF);
  return false;
}

static void
settle (account *a, double value, double difference)
{
  adq_sum_add (&a->value, value);
  a->error += difference;
}

void
octree_judge (octree *o, size_t trial, size_t index)
{
  const size_t nf = o->job->nf;
  const cell *c = adq_list_at (&o->trials, trial);
  const unsigned char *active = active_functions (o, trial);
  failure *f = adq_list_at (&o->stack, o->stack.count);
  unsigned char *failed = failed_functions (o, f);
  bool any = false;
  f->cell = index;
  for (size_t j = 0; j < nf; j++)
    {
      failed[j] = active[j]
                  && judge_function (o, trial, j, &f->figures[j],
                                     &f->figures[nf + j]);
      if (failed[j])
        any = true;
      else if (active[j])
        settle (accounts_of (o, c->element) + j, f->figures[j],
                f->figures[nf + j]);
    }
  o->stack.count += any;
  memcpy (adq_list_at (&o->cells, index), c, o->cells.stride);
}

void
octree_give_up (const octree *o, failure *f, adq_ending ending)
{
  const size_t nf = o->job->nf;
  const cell *c = adq_list_at (&o->cells, f->cell);
  for (size_t j = 0; j < nf; j++)
    if (failed_functions (o, f)[j])
      settle (accounts_of (o, c->element) + j, f->figures[j],
              f->figures[nf + j]);
  adq_job_end (o->job, c->element, ending);
}
