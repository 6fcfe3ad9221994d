#include "front.h"

#include "bulges.h"
#include "curved.h"
#include "flat.h"
#include "learn.h"

/* By dimension: about the samples that learning a front and its pieces take.
 */
static constexpr size_t LEARNING_COST[ADQ_FRONT_DIM + 1]
    = { 0, 0, 1500, 4000, 10000 };

/* A cell with this fraction of its wanted error shows the front that crosses
   it.  */
static constexpr double SHOWN_FRACTION = 1.0 / 64;

/* Up to so many digits, the cap of a curved jump that a grid misses is seldom
 * worth its pieces.  */
static constexpr double LOOSE_DIGITS = 3.5;

static bool
may_follow (const hp_mesh *mesh, const hp_cell *cell)
{
  bool may = mesh->dim > 1 && mesh->dim <= ADQ_FRONT_DIM
             && mesh->dim == mesh->job->domain->dim && !cell->ends.overflows;
  for (size_t k = 0; may && k < mesh->dim; k++)
    may = adq_span_is_finite (&cell->span[k])
          && cell->span[k].spread != ADQ_FITTED;
  return may;
}

/* Notes the outcome, and returns whether there are pieces.  */
static bool
is_cut (hp_division *d, adq_cutting outcome)
{
  adq_job_got (d->mesh->job, outcome != ADQ_CUT_FAILED);
  d->is_crossed |= outcome == ADQ_CUT_IN_PART;
  return outcome == ADQ_CUT;
}

static const char *
cut_along (hp_fronts *fronts, hp_division *d, const hp_front *front)
{
  fronts->cutter.surveys = 0;
  const adq_cutting outcome = hp_add_curved_pieces (
      d->mesh, &fronts->cutter, d->cell, front, d->most_pieces);
  d->work += (double)fronts->cutter.surveys
             * hp_survey_work (d->mesh, d->cell, front);
  return is_cut (d, outcome) ? "a curved front" : nullptr;
}

static const char *
clip (hp_fronts *fronts, hp_division *d, hp_front_id learnt, bool has_corner)
{
  return is_cut (d, hp_add_flat_pieces (fronts, d, learnt, has_corner))
             ? "flat fronts"
             : nullptr;
}

/* The earliest exact front that the cell has yet to be tested against.  */
static const hp_front *
next_pending (const hp_fronts *fronts, const hp_mesh *mesh,
              const hp_cell *cell)
{
  const hp_front *earliest = nullptr;
  for (const hp_front *front = hp_first_front (fronts, mesh, cell->element);
       front != nullptr; front = hp_next_front (fronts, front))
    if (front->is_exact && front->id > cell->memo
        && (earliest == nullptr || front->id < earliest->id))
      earliest = front;
  return earliest;
}

/* An exact front holds beyond the cell in which it was learnt.  */
static const char *
cut_by_known (hp_fronts *fronts, hp_division *d)
{
  const bool is_flat = hp_is_flat (d->mesh, d->cell);
  const size_t first = d->mesh->new_cells.count;
  const char *reason = is_flat ? clip (fronts, d, 0, false) : nullptr;
  for (const hp_front *front;
       reason == nullptr
       && (front = next_pending (fronts, d->mesh, d->cell)) != nullptr;)
    {
      reason = is_flat && front->is_plane ? nullptr
                                          : cut_along (fronts, d, front);
      /* Its halves may do better, unless they are only made for this.  */
      if (d->is_crossed && d->cell->verify.request == HP_NO_REQUEST)
        break;
      for (size_t i = first; reason != nullptr && i < d->mesh->new_cells.count;
           i++)
        ((hp_cell *)adq_list_at (&d->mesh->new_cells, i))->memo = front->id;
      /* The core may yet refuse the pieces, and halve the cell.  */
      if (reason == nullptr || d->cell->verify.request != HP_NO_REQUEST)
        d->cell->memo = front->id;
    }
  return reason;
}

static const char *
divide (void *state, hp_division *d)
{
  hp_fronts *fronts = state;
  const hp_cell *cell = d->cell;
  const bool is_request = cell->verify.request == HP_ASK_SHORTCUTS,
             knows_fronts
             = hp_first_front (fronts, d->mesh, cell->element) != nullptr;
  /* Near other fronts, trouble at a face may be one that hugs it.  */
  if (!may_follow (d->mesh, cell)
      || !(is_request || d->plan->is_local || cell->refine.is_rough
           || knows_fronts))
    return nullptr;
  if (is_request && cell->verify.subject != 0)
    return cut_along (fronts, d, hp_front_at (fronts, cell->verify.subject));
  const char *reason = knows_fronts ? cut_by_known (fronts, d) : nullptr;
  hp_traced traced;
  if (reason != nullptr || is_request || d->is_crossed
      || d->ev->allowance < LEARNING_COST[d->mesh->dim]
      || !hp_learn_front (d, &traced))
    return reason;
  const hp_front *front = hp_keep_front (fronts, d->mesh, cell, &traced);
  if (front == nullptr)
    return nullptr;
  return front->is_plane && hp_is_flat (d->mesh, cell)
             ? clip (fronts, d, front->id, traced.has_corner)
             : cut_along (fronts, d, front);
}

/* Whether a front could cross the cell without having counted in its error. */
static bool
may_hide_front (const hp_mesh *mesh, const hp_cell *cell)
{
  for (size_t j = 0; j < mesh->nf; j++)
    {
      const hp_estimate *estimate = hp_estimate_of (mesh, cell, j);
      if (estimate->scattered
          && estimate->error
                 > SHOWN_FRACTION * hp_value_of (estimate->given.wanted))
        return false;
    }
  return cell->refine.stuck == ADQ_CONVERGED && may_follow (mesh, cell);
}

static void
request_exact (hp_fronts *fronts, hp_mesh *mesh, bool has_credit,
               hp_cell *cell)
{
  const adq_box box = hp_box_of (mesh, cell);
  for (const hp_front *front;
       (front = next_pending (fronts, mesh, cell)) != nullptr;
       cell->memo = front->id)
    if ((has_credit
         || (front->is_jump
             && (front->is_plane || hp_digits (mesh->job) > LOOSE_DIGITS)))
        && hp_front_crosses (fronts, mesh, cell, front, &box))
      {
        cell->verify.request = HP_ASK_SHORTCUTS;
        cell->verify.subject = 0;
        return;
      }
}

static bool
inspect (void *state, hp_mesh *mesh, size_t element, bool has_credit)
{
  hp_fronts *fronts = state;
  bool any = false;
  if (hp_first_front (fronts, mesh, element) == nullptr)
    return false;
  for (hp_front *front = hp_first_front (fronts, mesh, element);
       front != nullptr; front = hp_next_front (fronts, front))
    if (!front->is_passed_on)
      {
        front->is_passed_on = true;
        for (hp_cell *cell = hp_first_cell (mesh, element); cell != nullptr;
             cell = hp_next_cell (mesh, cell))
          front->is_passed_on
              &= !(may_hide_front (mesh, cell)
                   && hp_request_bulge (fronts, mesh, cell, front));
      }
  for (hp_cell *cell = hp_first_cell (mesh, element); cell != nullptr;
       cell = hp_next_cell (mesh, cell))
    {
      if (cell->verify.request == HP_NO_REQUEST && may_hide_front (mesh, cell))
        request_exact (fronts, mesh, has_credit, cell);
      any |= cell->verify.request != HP_NO_REQUEST;
    }
  return any;
}

const hp_shortcut hp_front_shortcut = { .flag = GSL_ADQ_FOLLOW_FRONTS,
                                        .name = "front",
                                        .divide = divide,
                                        .inspect = inspect };
