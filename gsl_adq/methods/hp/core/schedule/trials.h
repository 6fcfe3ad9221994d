/* The account of work, and the judging of what shortcuts propose.

   Pieces in their parent's chart cost what its halves would, so only their
   search can be lost. Pieces in new charts go on trial, and the parent is
   kept.  After work W, their error must be within what halving would have made
   of the parent's, E (W0 / W)^(2 / (dim - 1)).  If it is not, the parent
   returns, W is lost, and that shortcut is not asked again nearby.  */

#ifndef HP_TRIALS_H
#define HP_TRIALS_H

#include "state.h"

void hp_start_trials (hp *h);

/* Counts WORK on a cell, for its element and for each trial that it is part
   of.  */
void hp_charge (hp *h, const hp_cell *cell, double work);

/* The work of the first grids of the new cells from FIRST on.  */
double hp_first_work (const hp_mesh *mesh, size_t first);

/* The new cells from FIRST on are the plan's proposal.  */
void hp_open_trial (hp *h, const hp_plan *plan, size_t first);

/* Notes the functions that retire from PARENT, so that a trial can take them
   back.  */
void hp_bank_on_trial (hp *h, const hp_cell *parent, size_t group,
                       const hp_cell *child);

/* The trials of a cell that cannot be refined are judged at once.  */
void hp_note_stuck (hp *h, const hp_cell *cell);

/* Judges those whose work has doubled.  No cell may be chosen.  */
void hp_judge_trials (hp *h);

#endif
