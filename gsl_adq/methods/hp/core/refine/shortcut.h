/* All that the core knows of a shortcut.  A shortcut only proposes pieces that
   tile a cell.  The core samples and judges them as it does any cells, and
   bounds what a search or a proposal may lose; see schedule/trials.h.  */

#ifndef HP_SHORTCUT_H
#define HP_SHORTCUT_H

#include "gsl_adq/methods/hp/core/mesh/budget.h"
#include "planner.h"

/* A cell that a shortcut may divide in charts of its own.  */
typedef struct
{
  hp_mesh *mesh;
  hp_cell *cell;
  const hp_plan *plan; /* what is done otherwise */
  const hp_goal *goals;
  hp_evaluator *ev; /* its allowance bounds the search */
  double most_work; /* that the search, and the first grids of its pieces, may
                       take */
  size_t most_pieces;
  /* Set by the shortcut.  */
  double work;     /* that it has done beside sampling, in samples */
  bool is_crossed; /* by a feature that it knows of, but cannot cut along */
} hp_division;

/* Any of the calls may be NULL.  Those that propose return their reason, or
   NULL if they have nothing.  */
struct hp_shortcut
{
  gsl_adq_shortcut flag;
  const char *name;
  /* By dimension, the last for any more: about the samples that a search and
     its pieces take.  It is not asked where the core expects to take fewer. */
  size_t cost[4];
  /* The refinements to wait after a search that has found nothing.  */
  uint8_t delay;
  /* Proposes cuts or pyramids in the plan, on any thread.  The core goes on to
     plan for the axes that it leaves in p->hard.  */
  const char *(*plan) (hp_planner *p);
  /* Appends new cells, on the calling thread and in a fixed order.  */
  const char *(*divide) (void *state, hp_division *d);
  /* At the gate, makes requests of an element's cells that what it has learnt
     elsewhere may cross; without credit, only where nothing else could show
     it.  Returns whether there are any.  */
  bool (*inspect) (void *state, hp_mesh *mesh, size_t element,
                   bool has_credit);
};

/* Whether shortcut S has lost little enough on an element to be asked.  */
bool hp_has_credit (const hp_mesh *mesh, size_t element, size_t s);

/* Whether it is to be asked about the cell of that PLAN.  */
bool hp_may_ask (const hp_mesh *mesh, const hp_plan *plan, size_t s);

#endif
