/* The default method: cells with a Gauss order on each axis, refined until the
   sum of their errors meets the tolerance and passes the gate.  core/ is a
   whole method, and only this file names the shortcuts.  The manual's page on
   development has a map.

   Cells are planned and sampled in parallel.  Everything that touches a budget
   or a list runs on the calling thread, in a fixed order, and a cell stays
   until all its children are in; so a run may end after any batch.  */

#include "gsl_adq/methods/hp/core/schedule/batch.h"
#include "gsl_adq/methods/hp/core/schedule/refining.h"
#include "gsl_adq/methods/hp/core/schedule/review.h"
#include "gsl_adq/methods/hp/shortcuts/break/break.h"
#include "gsl_adq/methods/hp/shortcuts/front/front.h"
#include "gsl_adq/methods/hp/shortcuts/point/point.h"

/* In order of preference.  */
static const hp_shortcut *const SHORTCUTS[HP_MOST_SHORTCUTS]
    = { &hp_point_shortcut, &hp_break_shortcut, &hp_front_shortcut };

typedef struct
{
  hp core;
  hp_fronts fronts;
} method;

static void
choose_shortcuts (method *m, unsigned wanted)
{
  hp_mesh *mesh = &m->core.mesh;
  mesh->shortcuts = 0;
  for (size_t s = 0; s < HP_MOST_SHORTCUTS; s++)
    if ((wanted & SHORTCUTS[s]->flag) != 0)
      mesh->shortcut[mesh->shortcuts++] = SHORTCUTS[s];
  mesh->shortcut_state = &m->fronts;
  hp_forget_fronts (&m->fronts);
}

static void
advance (void *state, adq_job *job)
{
  hp *h = &((method *)state)->core;
  if (!adq_job_got (job, hp_start_block (h, job)))
    return;

  choose_shortcuts (state, job->settings.shortcuts);
  hp_seed_block (h);
  while (hp_review (h))
    {
      hp_run_checks (h);
      hp_refine_chosen (h);
    }
  hp_finish_block (h);
}

static void
list_buffers (void *state, adq_buffer *buffers[])
{
  hp *h = &((method *)state)->core;
  adq_buffer *const own[] = { &h->mesh.elements.buffer,
                              &h->mesh.cells.buffer,
                              &h->mesh.new_cells.buffer,
                              &h->mesh.points.buffer,
                              &h->trials.buffer,
                              &h->due_trials.buffer,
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
                              &h->own_scratch.extremes,
                              &h->own_scratch.notes.buffer,
                              &h->mesh.witnesses.buffer,
                              &h->mesh.lattice.buffer,
                              &h->mesh.witness_values.buffer,
                              nullptr };
  memcpy (buffers, own, sizeof own);
}

static void
release (void *state)
{
  hp *h = &((method *)state)->core;
  hp_release_fronts (&((method *)state)->fronts);
  hp_seeder_release (&h->seeder);
  for (size_t t = 0; t < h->other_scratch.bytes / sizeof (hp_scratch); t++)
    hp_scratch_release ((hp_scratch *)h->other_scratch.data + t);
  adq_release (&h->other_scratch);
}

static const gsl_adq_type hp_type
    = { sizeof (method),   hp_first_cost, advance,
        hp_message_length, list_buffers,  release };

const gsl_adq_type *const gsl_adq_hp = &hp_type;
