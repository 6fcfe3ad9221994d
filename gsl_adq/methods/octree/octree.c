/* The method of Mousavi, Pask and Sukumar.

   A cell is integrated with a low and a high Gauss order.  A function passes
   if the two differ by less than its tolerance, and is then dropped below that
   cell.  A cell on which any function fails goes on a stack, to be halved on
   every axis.

   The loop takes a wave of cells off the stack, samples all their children in
   parallel, and then judges them in a fixed order.  A cell keeps its own
   values until all its children are in, so a run may end after any wave.  */

#include "gsl_adq/base/threads.h"
#include "judge.h"
#include <float.h>
#include <string.h>

enum
{
  /* Cells times functions in a wave: work for many threads, little memory.  */
  WAVE_CELLS = 512,
  WAVE_VALUES = 1 << 16
};

static size_t
cell_cost (const adq_job *job)
{
  return adq_count_add (adq_count_power (job->settings.low_order, job->dim),
                        adq_count_power (job->settings.high_order, job->dim));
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
          octree_give_up (o, f, ending);
          continue;
        }
      failure *parent = adq_list_grow (&o->parents, 1);
      if (!adq_job_got (job, parent != nullptr
                                 && adq_list_grow (&o->trials, children)
                                        != nullptr))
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
  adq_parallel_for (job->sampler.threads, trials * o->pieces,
                    octree_sample_piece, o);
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
      octree_judge (o, trial, index);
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
              && adq_list_grow (&o->trees, o->count) != nullptr
              && adq_list_grow (&o->accounts, o->count) != nullptr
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
          if (!adq_job_got (job, adq_leaves_add (&job->leaves, ADQ_NO_PATCH,
                                                 ADQ_NO_RECORD, c->span)
                                     != nullptr))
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
    octree_judge (o, trial, o->cells.count++);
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
    octree_give_up (o, adq_list_at (&o->parents, i), ADQ_STOPPED);
  for (size_t i = 0; i < o->stack.count; i++)
    octree_give_up (o, adq_list_at (&o->stack, i), ADQ_STOPPED);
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
                              nullptr };
  memcpy (buffers, own, sizeof own);
}

static const gsl_adq_type octree_type
    = { sizeof (octree), cell_cost, advance, nullptr, list_buffers, nullptr };

const gsl_adq_type *const gsl_adq_octree = &octree_type;
