/* hp's state between rounds, and the work of one batch.  */

#ifndef HP_BATCH_H
#define HP_BATCH_H

#include "budget.h"
#include "plan.h"
#include "seed.h"

/* A cell to refine, and its group.  */
typedef struct
{
  uint32_t cell, group;
} choice;

/* Trials that replace one cell, or start one element.  */
typedef struct
{
  uint32_t parent, group;
  size_t first, count;
} family;

/* The points that a trial may sample, and afterwards those it did not.  */
typedef struct
{
  size_t allowance;
  bool no_memory;
} ticket;

typedef struct
{
  hp_mesh mesh;
  hp_seeder seeder;
  size_t groups;
  adq_list chosen, plans, families, tickets;
  adq_buffer goals;   /* [group * nf + j] */
  adq_buffer tallies; /* [group * nf + j], then this process's own */
  adq_buffer done;    /* a byte for each group */
  hp_scratch own_scratch;
  adq_buffer other_scratch; /* hp_scratch for each further thread */
  adq_buffer audit_table;
  bool fan_out;
  bool settled; /* the last review found nothing to do here */
} hp;

static inline hp_goal *
goals_of (const hp *h, size_t group)
{
  return (hp_goal *)h->goals.data + group * h->mesh.nf;
}

size_t hp_batch_cells (const adq_job *job);

size_t hp_first_cost (const adq_job *job);

void hp_seed_block (hp *h);

/* Plans and refines the chosen cells from NEXT on, as many as make a batch. */
size_t hp_refine_batch (hp *h, size_t next);

/* Ends a round: starts afresh the elements in which breaks are found.  */
void hp_restart_at_breaks (hp *h);

#endif
