/* hp's state between rounds.  */

#ifndef HP_STATE_H
#define HP_STATE_H

#include "gsl_adq/methods/hp/core/mesh/evaluator.h"
#include "gsl_adq/methods/hp/core/refine/plan.h"
#include "gsl_adq/methods/hp/core/refine/seed.h"
#include "gsl_adq/methods/hp/core/verify/gate.h"

/* A cell to refine, and its group.  */
typedef struct
{
  uint32_t cell, group;
} hp_choice;

/* New cells that replace one cell, or start one element.  */
typedef struct
{
  uint32_t parent, group;
  size_t first, count;
} hp_siblings;

/* The points that a task may sample, and afterwards those it did not.  */
typedef struct
{
  size_t allowance;
  bool no_memory;
  size_t taken;
  size_t thread, first_note, notes; /* where its witnesses are */
} hp_allowance;

typedef struct
{
  hp_mesh mesh;
  hp_seeder seeder;
  hp_gate gate;
  size_t groups;

  adq_list chosen, plans, siblings;
  adq_list trials,
      due_trials; /* see trials.h; and uint32_t, those to be judged */

  adq_list allowances,
      planning;       /* hp_allowance: of new cells or checks; of plans */
  adq_buffer goals;   /* [group * nf + j] */
  adq_buffer tallies; /* [group * nf + j], then this process's own */
  adq_buffer done;    /* a byte for each group */
  hp_scratch own_scratch;
  adq_buffer other_scratch; /* hp_scratch for each further thread */
  bool settled;             /* the last review found nothing to do here */

} hp;

static inline hp_goal *
hp_goals_of (const hp *h, size_t group)
{
  return (hp_goal *)h->goals.data + group * h->mesh.nf;
}

/* The points that a cell's element has sampled.  */
static inline size_t *
hp_spent_on (const hp *h, const hp_cell *cell)
{
  return &hp_element_at (&h->mesh, cell->element)->spent;
}

#endif
