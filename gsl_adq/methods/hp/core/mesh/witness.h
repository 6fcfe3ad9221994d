/* Samples that outlive their grid or search.

   The law of evidence: a cell may not pass while a sample that was taken in
   it, by whomever, contradicts its interpolant by enough to matter.  Samples
   that agree with their own neighbours can contradict nothing that those do
   not, so only the ones that stand out are kept.  They are handed down from
   cell to cell, and estimate/evidence.h tests every new grid against them.  */

#ifndef HP_WITNESS_H
#define HP_WITNESS_H

#include "evaluator.h"

/* A value is the function's times the Jacobian of the cell's chart.  */
typedef struct
{
  uint32_t next;     /* in its cell */
  uint32_t function; /* or HP_NONE for all of them */
  bool is_pending;   /* a point of the lattice that is yet to be sampled */
  bool is_sought;    /* by a finder, which closes in on where cuts will be */
  union
  {
    double value;
    size_t first_value; /* for all, in the mesh's witness_values */
  };
  double u[];
} hp_witness;

static inline size_t
hp_witness_size (size_t dim)
{
  return sizeof (hp_witness) + dim * sizeof (double);
}

/* NULL for HP_NONE.  */
static inline hp_witness *
hp_witness_at (const hp_mesh *mesh, uint32_t index)
{
  return index == HP_NONE ? nullptr : adq_list_at (&mesh->witnesses, index);
}

static inline bool
hp_is_about (const hp_witness *w, size_t j)
{
  return w->function == j || (w->function == HP_NONE && !w->is_pending);
}

static inline double *
hp_witness_value (const hp_mesh *mesh, hp_witness *w, size_t j)
{
  return w->function == HP_NONE
             ? adq_list_at (&mesh->witness_values, w->first_value + j)
             : &w->value;
}

/* Adds a witness to the notes of the evaluator's thread.  NULL if there is no
 * memory.  */
hp_witness *hp_note_witness (hp_evaluator *ev, size_t j, const double u[],
                             double value);

/* From now on the evaluator notes the highest, the lowest and the most
   prominent of each function's samples.  */
void hp_watch (hp_evaluator *ev);

/* Shows it the VALUES of function J at POINTS, which include their stretch. */
void hp_observe (hp_evaluator *ev, size_t j, const adq_points *points,
                 const double values[]);

/* Samples the pending witnesses of the evaluator's cell, which have been paid
 * for.  It overwrites the evaluator's places and values.  False if the
 * evaluator fails.  */
bool hp_sample_pending (hp_evaluator *ev);

/* The cell's witness of function J that is largest in size, and its *VALUE; or
 * NULL.  */
const hp_witness *hp_largest_witness (const hp_mesh *mesh, const hp_cell *cell,
                                      size_t j, double *value);

/* These two are for the calling thread.  The first adds a witness to a cell,
   for the caller to fill; NULL, and the job is halted, if there is no memory.
 */
hp_witness *hp_add_witness (hp_mesh *mesh, hp_cell *cell);
void hp_keep_notes (hp_mesh *mesh, hp_cell *cell, const adq_list *notes,
                    size_t first, size_t count);

#endif
