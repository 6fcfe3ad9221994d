/* The default method: cells with a Gauss order on each axis, refined until the
   sum of their errors meets the tolerance and passes the gate.  The manual's
   page on development has a map.

   Cells are planned and sampled in parallel.  Everything that touches a budget
   or a list runs on the calling thread, in a fixed order, and a cell stays
   until all its children are in; so a run may end after any batch.  */

#include "schedule/batch.h"
#include "schedule/review.h"

static void
advance (void *state, adq_job *job)
{
  hp *h = state;
  if (!adq_job_got (job, hp_start_block (h, job)))
    return;
  hp_seed_block (h);
  while (hp_review (h))
    {
      hp_run_checks (h);
      hp_refine_chosen (h);
      hp_restart_at_breaks (h);
    }
  hp_finish_block (h);
}

static void
list_buffers (void *state, adq_buffer *buffers[])
{
  hp *h = state;
  adq_buffer *const own[] = { &h->mesh.elements.buffer,
                              &h->mesh.cells.buffer,
                              &h->mesh.new_cells.buffer,
                              &h->mesh.points.buffer,
                              &h->mesh.fronts.buffer,
                              &h->mesh.records,
                              &h->chosen.buffer,
                              &h->plans.buffer,
                              &h->siblings.buffer,
                              &h->allowances.buffer,
                              &h->goals,
                              &h->tallies,
                              &h->done,
                              &h->planning.buffer,
                              &h->gate.due.buffer,
                              &h->gate.table,
                              &h->own_scratch.along,
                              &h->own_scratch.grid,
                              &h->own_scratch.work,
                              &h->own_scratch.extras,
                              &h->own_scratch.frame,
                              NULL };
  memcpy (buffers, own, sizeof own);
}

static void
release (void *state)
{
  hp *h = state;
  hp_seeder_release (&h->seeder);
  for (size_t t = 0; t < h->other_scratch.bytes / sizeof (hp_scratch); t++)
    hp_scratch_release ((hp_scratch *)h->other_scratch.data + t);
  adq_release (&h->other_scratch);
}

static const gsl_adq_type hp_type
    = { sizeof (hp),       hp_first_cost, advance,
        hp_message_length, list_buffers,  release };

const gsl_adq_type *const gsl_adq_hp = &hp_type;
