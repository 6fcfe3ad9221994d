/* The octree method's state, and its test of one cell.  */

#ifndef OCTREE_JUDGE_H
#define OCTREE_JUDGE_H

#include "gsl_adq/base/numeric.h"
#include "gsl_adq/methods/job.h"

enum
{
  /* A first cell has no siblings, so threads share it in pieces.  */
  FIRST_CELL_PIECES = 64,
  FIRST_CELL_CHUNK = 256
};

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

static inline unsigned char *
failed_functions (const octree *o, failure *f)
{
  return (unsigned char *)(f->figures + 2 * o->job->nf);
}

static inline tree *
tree_of (const octree *o, size_t element)
{
  return adq_list_at (&o->trees, element - o->first);
}

static inline account *
accounts_of (const octree *o, size_t element)
{
  return adq_list_at (&o->accounts, element - o->first);
}

void octree_sample_piece (void *context, size_t task, size_t thread);

/* Settles the functions that pass on a trial, which becomes cell INDEX, and
   stacks the cell if any fail.  */
void octree_judge (octree *o, size_t trial, size_t index);

/* Accepts a failed cell as it is.  */
void octree_give_up (const octree *o, failure *f, adq_ending ending);

#endif
