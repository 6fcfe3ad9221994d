/* The method of Mousavi, Pask and Sukumar.

   A cell is integrated with a low and a high Gauss order.  A function passes
   if the two differ by less than its tolerance, and is then dropped below that
   cell.  A cell on which any function fails goes on a stack, to be halved on
   every axis.

   The loop takes a wave of cells off the stack, samples all their children in
   parallel, and then judges them in a fixed order.  A cell keeps its own
   values until all its children are in, so a run may end after any wave.  */

#include "gsl_adq/base/numeric.h"
#include "gsl_adq/base/threads.h"
#include "job.h"
#include <float.h>
#include <string.h>

enum
{
  /* Cells times functions in a wave: work for many threads, little memory.  */
  WAVE_CELLS = 512,
  WAVE_VALUES = 1 << 16,
  /* A first cell has no siblings, so threads share it in pieces.  */
  FIRST_CELL_PIECES = 64,
  FIRST_CELL_CHUNK = 256
};

/* Two orders that differ by this many roundings of their terms agree.  */
static const double NOISE_ROUNDINGS = 8;

#define NOWHERE SIZE_MAX

/* An element's cells form a list in depth-first order.  */
typedef struct
{
  size_t element, next, depth;
  adq_span span[];
} cell;

/* A cell on the stack: for each function its value and difference, and then
   whether it failed.  */
typedef struct
{
  size_t cell;
  double figures[];
} failure;

/* One element of the block in hand.  */
typedef struct
{
  size_t head, cells, spent;
} tree;

/* One function on one such element.  */
typedef struct
{
  adq_sum value;
  double error, tolerance, magnitude;
} account;

typedef struct
{
  adq_job *job;
  adq_gauss gauss[2];
  adq_list gauss_cache[2];
  size_t first, count; /* the block of elements */
  adq_list trees, accounts, cells, stack;
  adq_list parents; /* the failures that this wave splits */
  adq_list trials;  /* cell: what this wave samples */
  size_t pieces;    /* tasks for each trial */
  adq_list sums;    /* by task: low, high and magnitude, then the bad points */
  adq_buffer masks; /* all functions, and then room for one alone */
  adq_buffer scratch; /* a value for each function */
  double worst;       /* the largest difference over its tolerance */
} octree;

static unsigned char *
failed_functions (const octree *o, failure *f)
{
  return (unsigned char *)(f->figures + 2 * o->job->nf);
}

static tree *
tree_of (const octree *o, size_t element)
{
  return adq_list_at (&o->trees, element - o->first);
}

static account *
accounts_of (const octree *o, size_t element)
{
  return adq_list_at (&o->accounts, element - o->first);
}

static const unsigned char *
active_functions (const octree *o, size_t trial)
{
  if (o->parents.count == 0)
    return o->masks.data;
  return failed_functions (o, adq_list_at (&o->parents, trial >> o->job->dim));
}

static size_t
cell_cost (const adq_job *job)
{
  return adq_count_add (adq_count_power (job->settings.low_order, job->dim),
                        adq_count_power (job->settings.high_order, job->dim));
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
      grid->axis[k] = adq_span_axis (&span, &o->gauss[which], NULL, NULL);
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
                                                         : NULL,
                     (size_t *)(sums + 3 * nf) + which * nf };
}

static void
sample_piece (void *context, size_t task, size_t thread)
{
  const octree *o = context;
  const size_t trial = task / o->pieces, piece = task % o->pieces;
  const cell *c = adq_list_at (&o->trials, trial);
  const adq_worker worker = { &o->job->sampler, thread, false };
  const unsigned char *active = active_functions (o, trial);
  adq_chart chart;
  adq_chart_init (&chart, o->job->domain, c->element, NULL, ADQ_NO_PATCH);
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
  double u[GSL_ADQ_MAX_DIM];
  adq_chart_init (&chart, job->domain, c->element, NULL, ADQ_NO_PATCH);
  lay_grid (o, c, &chart, which, &grid);
  adq_grid_point (&grid, bad, u);
  unsigned char *only_j = (unsigned char *)o->masks.data + job->nf;
  only_j[j] = 1;
  const bool extent
      = adq_fault_has_extent ((adq_worker){ &job->sampler, 0, false }, &chart,
                              c->span, u, j, only_j, o->scratch.data);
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
        if (sums.magnitude != NULL && isfinite (sums.magnitude[j]))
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

/* Settles the functions that pass on a trial, which becomes cell INDEX, and
   stacks the cell if any fail.  */
static void
judge (octree *o, size_t trial, size_t index)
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

/* Accepts a failed cell as it is.  */
static void
give_up (const octree *o, failure *f, adq_ending ending)
{
  const size_t nf = o->job->nf;
  const cell *c = adq_list_at (&o->cells, f->cell);
  for (size_t j = 0; j < nf; j++)
    if (failed_functions (o, f)[j])
      settle (accounts_of (o, c->element) + j, f->figures[j],
              f->figures[nf + j]);
  adq_job_end (o->job, c->element, ending);
}

/* Whether the children's nodes would be distinct doubles inside them.  */
static bool
can_halve (const octree *o, const cell *c)
{
  const double gap = (1 + o->gauss[1].nodes[0]) / 4;
  adq_element element;
  adq_domain_element (o->job->domain, c->element, &element);
  for (size_t k = 0; k < o->job->dim; k++)
    {
      const double lo = c->span[k].lo, hi = c->span[k].hi;
      if (gap * (hi - lo)
          <= element.margin + DBL_MIN
                 + DBL_EPSILON * adq_max (fabs (lo), fabs (hi)))
        return false;
    }
  return true;
}

/* Books the cells and points that splitting C takes, or says why not.  */
static adq_ending
book_split (const octree *o, const cell *c)
{
  adq_job *job = o->job;
  tree *t = tree_of (o, c->element);
  const size_t children = (size_t)1 << job->dim;
  if (children - 1 > job->settings.limit - t->cells)
    return ADQ_CELL_LIMIT;
  if (!can_halve (o, c))
    return ADQ_CELL_TOO_SMALL;
  if (!adq_job_spend (job, &t->spent,
                      adq_count_times (children, cell_cost (job))))
    return ADQ_EVALUATION_CAP;
  t->cells += children - 1;
  return ADQ_CONVERGED;
}

static void
halve (const octree *o, const cell *parent, size_t corner, cell *child)
{
  memcpy (child, parent, o->cells.stride);
  child->depth++;
  for (size_t k = 0; k < o->job->dim; k++)
    {
      adq_span *span = &child->span[k];
      *(corner >> k & 1 ? &span->lo : &span->hi)
          = span->lo + (span->hi - span->lo) / 2;
    }
}

static size_t
wave_size (const adq_job *job, size_t pieces)
{
  return adq_larger (
      1, adq_smaller (WAVE_CELLS, WAVE_VALUES / (job->nf * pieces)));
}

static void
plan_wave (octree *o)
{
  adq_job *job = o->job;
  const size_t children = (size_t)1 << job->dim;
  o->parents.count = o->trials.count = 0;
  o->pieces = 1;
  while (o->stack.count > 0 && o->trials.count < wave_size (job, 1))
    {
      failure *f = adq_list_at (&o->stack, --o->stack.count);
      const cell *c = adq_list_at (&o->cells, f->cell);
      const adq_ending ending = book_split (o, c);
      if (ending != ADQ_CONVERGED)
        {
          give_up (o, f, ending);
          continue;
        }
      failure *parent = adq_list_grow (&o->parents, 1);
      if (!adq_job_got (job,
                        parent != NULL
                            && adq_list_grow (&o->trials, children) != NULL))
        return;
      memcpy (parent, f, o->stack.stride);
      for (size_t i = 0; i < children; i++)
        halve (o, c, i,
               adq_list_at (&o->trials, o->trials.count - children + i));
    }
}

/* Samples the trials and makes room for all that judging them can add.  */
static bool
sample_wave (octree *o)
{
  adq_job *job = o->job;
  const size_t trials = o->trials.count;
  if (!adq_job_got (
          job,
          adq_reserve (&o->sums.buffer, trials * o->pieces, o->sums.stride)
              && adq_reserve (&o->stack.buffer, o->stack.count + trials + 1,
                              o->stack.stride)
              && adq_reserve (&o->cells.buffer, o->cells.count + trials,
                              o->cells.stride)))
    return false;
  adq_parallel_for (job->sampler.threads, trials * o->pieces, sample_piece, o);
  o->worst = 0;
  return !adq_job_halted (job);
}

/* A first child takes its parent's place in the list.  */
static void
adopt_children (octree *o)
{
  const size_t children = (size_t)1 << o->job->dim;
  for (size_t trial = 0; trial < o->trials.count; trial++)
    {
      const failure *parent = adq_list_at (&o->parents, trial / children);
      const size_t index
          = trial % children == 0 ? parent->cell : o->cells.count++;
      if ((trial + 1) % children != 0)
        ((cell *)adq_list_at (&o->trials, trial))->next = o->cells.count;
      judge (o, trial, index);
    }
  o->parents.count = 0;
}

static size_t
first_cell_pieces (const adq_job *job)
{
  const size_t points = adq_count_power (job->settings.high_order, job->dim);
  return adq_smaller (FIRST_CELL_PIECES, 1 + (points - 1) / FIRST_CELL_CHUNK);
}

static bool
start_block (octree *o, adq_job *job)
{
  const size_t nf = job->nf;
  o->job = job;
  o->pieces = first_cell_pieces (job);
  o->first = adq_leaves_elements_done (&job->leaves);
  o->count = adq_smaller (adq_domain_size (job->domain) - o->first,
                          wave_size (job, o->pieces));
  adq_list_reset (&o->trees, sizeof (tree));
  adq_list_reset (&o->accounts, nf * sizeof (account));
  adq_list_reset (&o->cells, sizeof (cell) + job->dim * sizeof (adq_span));
  adq_list_reset (&o->trials, o->cells.stride);
  adq_list_reset (&o->stack,
                  sizeof (failure)
                      + (2 * nf + 1 + nf / sizeof (double)) * sizeof (double));
  adq_list_reset (&o->parents, o->stack.stride);
  adq_list_reset (&o->sums, nf * (3 * sizeof (double) + 2 * sizeof (size_t)));
  if (!adq_job_got (
          job,
          adq_gauss_of_order (job->settings.low_order, &o->gauss_cache[0],
                              &o->gauss[0])
              && adq_gauss_of_order (job->settings.high_order,
                                     &o->gauss_cache[1], &o->gauss[1])
              && adq_list_grow (&o->trees, o->count) != NULL
              && adq_list_grow (&o->accounts, o->count) != NULL
              && adq_reserve (&o->trials.buffer, o->count, o->trials.stride)
              && adq_reserve (&o->masks, 2, nf)
              && adq_reserve (&o->scratch, nf, sizeof (double))))
    return false;
  memset (o->accounts.buffer.data, 0, o->count * o->accounts.stride);
  memset (o->masks.data, 1, nf);
  memset ((unsigned char *)o->masks.data + nf, 0, nf);
  for (size_t e = o->first; e < o->first + o->count; e++)
    {
      adq_element element;
      adq_job_element (job, e, &element);
      *tree_of (o, e)
          = (tree){ element.empty ? NOWHERE : o->trials.count, 1, 0 };
      if (element.empty)
        continue;
      cell *c = adq_list_at (&o->trials, o->trials.count++);
      *c = (cell){ e, NOWHERE, 0 };
      adq_whole_spans (&element, job->settings.low_order, c->span);
    }
  return true;
}

static void
finish_block (const octree *o)
{
  adq_job *job = o->job;
  for (size_t e = o->first; e < o->first + o->count; e++)
    {
      for (size_t j = 0; j < job->nf; j++)
        {
          adq_job_values (job, e)[j]
              = adq_sum_value (accounts_of (o, e)[j].value);
          adq_job_errors (job, e)[j] = accounts_of (o, e)[j].error;
        }
      for (size_t i = tree_of (o, e)->head; i != NOWHERE;)
        {
          const cell *c = adq_list_at (&o->cells, i);
          if (!adq_job_got (
                  job, adq_leaves_add (&job->leaves, ADQ_NO_PATCH, c->span)
                           != NULL))
            return;
          i = c->next;
        }
      adq_leaves_next_element (&job->leaves);
    }
}

static void
advance (void *state, adq_job *job)
{
  octree *o = state;
  if (!start_block (o, job) || !sample_wave (o))
    return;
  for (size_t trial = 0; trial < o->trials.count; trial++)
    judge (o, trial, o->cells.count++);
  while (o->stack.count > 0 && !adq_job_halted (job))
    {
      adq_job_report (job, o->cells.count, o->worst);
      plan_wave (o);
      if (!adq_job_halted (job) && sample_wave (o))
        adopt_children (o);
    }
  if (job->out_of_memory)
    return;
  for (size_t i = 0; i < o->parents.count; i++)
    give_up (o, adq_list_at (&o->parents, i), ADQ_STOPPED);
  for (size_t i = 0; i < o->stack.count; i++)
    give_up (o, adq_list_at (&o->stack, i), ADQ_STOPPED);
  finish_block (o);
  adq_job_report (job, 0, o->worst);
}

static void
list_buffers (void *state, adq_buffer *buffers[])
{
  octree *o = state;
  adq_buffer *const own[] = { &o->gauss_cache[0].buffer,
                              &o->gauss_cache[1].buffer,
                              &o->trees.buffer,
                              &o->accounts.buffer,
                              &o->cells.buffer,
                              &o->stack.buffer,
                              &o->parents.buffer,
                              &o->trials.buffer,
                              &o->sums.buffer,
                              &o->masks,
                              &o->scratch,
                              NULL };
  memcpy (buffers, own, sizeof own);
}

static const gsl_adq_type octree_type
    = { sizeof (octree), cell_cost, advance, NULL, list_buffers, NULL };

const gsl_adq_type *const gsl_adq_octree = &octree_type;
