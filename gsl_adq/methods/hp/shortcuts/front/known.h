/* The fronts that have been learnt in a block of elements.  */

#ifndef HP_KNOWN_H
#define HP_KNOWN_H

#include "gsl_adq/geometry/cut/cutter.h"
#include "gsl_adq/methods/hp/core/refine/shortcut.h"
#include "trace.h"

/* A place in the list, from 1.  An element's memo is its latest front, and a
   cell's is the latest that it has been tested against.  */
typedef uint32_t hp_front_id;

typedef struct
{
  size_t first, levels;       /* among the leaves' fronts */
  adq_box box;                /* the cell in which it was learnt */
  double centre;              /* the level of the front itself */
  double spot[ADQ_FRONT_DIM]; /* a physical point of it */
  double tolerance;           /* a cut so near a kink is as good as on it */
  hp_front_id id, next;
  bool is_jump, is_sharp;
  bool is_exact;     /* so it holds beyond that cell */
  bool is_plane;     /* and exact */
  bool is_shared;    /* with all elements */
  bool is_passed_on; /* to the cells beside that one */
} hp_front;

typedef struct
{
  adq_list known;     /* hp_front */
  hp_front_id shared; /* the latest of those */
  size_t shared_count;
  adq_cutter cutter;
  adq_list polytopes; /* that are yet to be clipped */
  adq_buffer planes;  /* that may clip them */
} hp_fronts;

void hp_forget_fronts (hp_fronts *fronts);
void hp_release_fronts (hp_fronts *fronts);

/* NULL for 0.  A front is good until another is kept.  */
static inline hp_front *
hp_front_at (const hp_fronts *fronts, hp_front_id id)
{
  return id == 0 ? nullptr : adq_list_at (&fronts->known, id - 1);
}

/* Those that hold in an element: its own, and then the shared ones.  */
static inline hp_front *
hp_first_front (const hp_fronts *fronts, const hp_mesh *mesh, size_t element)
{
  const hp_front_id own = hp_element_at (mesh, element)->memo;
  return hp_front_at (fronts, own != 0 ? own : fronts->shared);
}

static inline hp_front *
hp_next_front (const hp_fronts *fronts, const hp_front *front)
{
  return hp_front_at (fronts, front->next != 0 || front->is_shared
                                  ? front->next
                                  : fronts->shared);
}

static inline const adq_front *
hp_surface_of (const hp_mesh *mesh, const hp_front *front, size_t level)
{
  return adq_list_at (&mesh->job->leaves.fronts, front->first + level);
}

/* The front that has been TRACED in CELL: an exact one that it coincides with,
   or else a new one.  NULL if there is no memory.  */
hp_front *hp_keep_front (hp_fronts *fronts, const hp_mesh *mesh,
                         const hp_cell *cell, const hp_traced *traced);

/* The work of surveying it once on a box in CELL's chart.  */
double hp_survey_work (const hp_mesh *mesh, const hp_cell *cell,
                       const hp_front *front);

/* Whether it crosses a BOX in one of the charts of CELL's element; false once
 * the job is halted.  It may report progress.  */
bool hp_front_crosses (hp_fronts *fronts, hp_mesh *mesh, const hp_cell *cell,
                       const hp_front *front, const adq_box *box);

#endif
