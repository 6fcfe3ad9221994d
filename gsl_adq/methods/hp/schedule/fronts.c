#include "fronts.h"

#include "gsl_adq/methods/hp/refine/children.h"
#include "gsl_adq/methods/hp/refine/follow.h"
#include "gsl_adq/methods/hp/refine/pieces.h"
#include "siblings.h"

enum
{
  /* So many exact fronts are carried into the other elements of a group.  */
  MOST_SHARED = 8
};

/* Attempts that come to nothing may take this part of an element's samples. */
static const double MOST_WASTE = 0.3;

/* Those at a sharp front count this much, as halving it is the dearer.  */
static const float SHARP_WASTE = 0.25F;

/* Bands about one centre are the same if their widths are within this factor.
 */
static const double SAME_BAND = 1.5;

/* Returns ADQ_CUT if the cell's pieces are booked.  */
static adq_cutting
cut_cell (hp *h, uint32_t index, size_t group, const hp_front *front)
{
  hp_mesh *mesh = &h->mesh;
  const hp_cell *cell = hp_cell_at (mesh, index);
  hp_element *element = hp_element_at (mesh, cell->element);
  const size_t first = mesh->new_cells.count;
  if (!hp_may_follow (mesh, cell) || cell->refine.stuck != ADQ_CONVERGED)
    return ADQ_CUT_IN_PART;
  const adq_cutting outcome
      = hp_add_front_pieces (mesh, &h->seeder.cutter, cell, front,
                             1 + mesh->job->settings.limit - element->cells);
  if (!adq_job_got (mesh->job, outcome != ADQ_CUT_FAILED)
      || outcome != ADQ_CUT)
    return outcome;
  hp_start_front_pieces (mesh, cell, hp_goals_of (h, group), first);
  if (hp_book_siblings (h, index, group, first, 0) != ADQ_CONVERGED)
    return ADQ_CUT_IN_PART;
  element->is_refined = true;
  return ADQ_CUT;
}

/* Cuts the other cells of an element; if the front IS_OLD, only those that owe
 * it. */
static void
spread (hp *h, size_t element, const hp_plan *plan, const hp_front *front,
        bool is_old)
{
  hp_mesh *mesh = &h->mesh;
  for (uint32_t i = hp_element_at (mesh, element)->head;
       i != HP_NONE && !adq_job_halted (mesh->job);
       i = hp_cell_at (mesh, i)->next)
    {
      hp_cell *cell = hp_cell_at (mesh, i);
      if (i != plan->cell
          && (!is_old || cell->refine.owed_cuts == HP_OWED_CUTS)
          && cut_cell (h, i, plan->goals, front) == ADQ_CUT_IN_PART)
        cell->refine.owed_cuts = HP_OWED_CUTS - 1;
    }
}

/* Lists the surface once for each level.  */
static hp_front *
keep (hp_mesh *mesh, const hp_cell *cell, const hp_traced *traced)
{
  adq_list *surfaces = &mesh->job->leaves.fronts;
  adq_front *kept = surfaces->count < HP_NONE / 2
                        ? adq_list_grow (surfaces, traced->levels)
                        : NULL;
  hp_front *front = kept == NULL ? NULL : adq_list_grow (&mesh->fronts, 1);
  if (!adq_job_got (mesh->job, front != NULL))
    return NULL;
  *front = (hp_front){ surfaces->count - traced->levels,
                       traced->levels,
                       cell->element,
                       hp_box_of (mesh, cell),
                       traced->surface.level,
                       traced->is_jump,
                       traced->is_exact,
                       false,
                       traced->is_exact };
  for (size_t i = 0; i < traced->levels; i++)
    {
      kept[i] = traced->surface;
      kept[i].level = traced->level[i];
    }
  return front;
}

/* A second surface so near the first would cut its pieces into slivers.  */
static const hp_front *
find_twin (const hp *h, size_t element, const hp_traced *traced)
{
  const hp_mesh *mesh = &h->mesh;
  for (size_t i = 0; i < mesh->fronts.count; i++)
    {
      const hp_front *front = adq_list_at (&mesh->fronts, i);
      if (!hp_holds_in (front, element) || front->levels != traced->levels)
        continue;
      adq_front surface = *(const adq_front *)adq_list_at (
          &mesh->job->leaves.fronts, front->first);
      const double band
          = front->levels > 1 ? surface.level - front->centre : 0,
          own
          = traced->levels > 1 ? traced->level[0] - traced->surface.level : 0;
      surface.level = front->centre;
      if (fabs (band) <= SAME_BAND * fabs (own)
          && fabs (own) <= SAME_BAND * fabs (band)
          && hp_passes_through (&surface, traced->spots))
        return front;
    }
  return NULL;
}

static bool
learn (hp *h, const hp_plan *plan, hp_traced *traced)
{
  hp_mesh *mesh = &h->mesh;
  const hp_cell *cell = hp_cell_at (mesh, plan->cell);
  size_t *spent = hp_spent_on (h, cell);
  const size_t allowance
      = adq_smaller (hp_learning_cost (mesh->dim),
                     adq_job_affordable (mesh->job, *spent) / 2);
  hp_evaluator ev;
  const bool found
      = hp_evaluator_open (&ev, mesh, cell, &h->own_scratch,
                           (adq_worker){ &mesh->job->sampler, 0, true },
                           allowance)
        && hp_learn_front (&ev, plan->leader, hp_goals_of (h, plan->goals),
                           traced);
  adq_job_spend (mesh->job, spent, allowance - ev.allowance);
  return adq_job_got (mesh->job, !ev.no_memory) && found;
}

/* Returns whether the plan's own cell is cut.  */
static bool
follow (hp *h, const hp_plan *plan, const hp_traced *traced)
{
  hp_mesh *mesh = &h->mesh;
  const hp_cell *cell = hp_cell_at (mesh, plan->cell);
  const size_t e = cell->element;
  const hp_front *twin = find_twin (h, e, traced);
  if (twin != NULL)
    {
      spread (h, e, plan, twin, true);
      return cut_cell (h, plan->cell, plan->goals, twin) == ADQ_CUT;
    }
  hp_front *front = keep (mesh, cell, traced);
  if (front == NULL)
    return false;
  if (cut_cell (h, plan->cell, plan->goals, front) != ADQ_CUT)
    {
      mesh->job->leaves.fronts.count = front->first;
      mesh->fronts.count--;
      return false;
    }
  front->is_shared = front->is_exact
                     && mesh->job->settings.scope == GSL_ADQ_WHOLE_DOMAIN
                     && h->shared_fronts++ < MOST_SHARED;
  for (size_t other = front->is_shared ? 0 : e;
       front->is_exact && other < (front->is_shared ? mesh->count : e + 1);
       other++)
    {
      spread (h, other, plan, front, false);
      if (mesh->new_cells.count >= hp_batch_cells (mesh->job))
        hp_estimate_new_cells (h);
    }
  return true;
}

/* Near other fronts, trouble at a face may be one that hugs it.  */
static bool
meets_front (const hp_mesh *mesh, const hp_cell *cell, const hp_plan *plan)
{
  return cell->verify.request == HP_CUT_BY_FRONT
         || (cell->verify.request == HP_NO_REQUEST
             && (plan->has_front
                 || (plan->at_end
                     && (cell->refine.beside_front
                         || mesh->fronts.count > 0))));
}

void
hp_follow_front (hp *h, const hp_plan *plan)
{
  hp_mesh *mesh = &h->mesh;
  const hp_cell *cell = hp_cell_at (mesh, plan->cell);
  hp_element *element = hp_element_at (mesh, cell->element);
  const size_t before = element->spent;
  hp_traced traced = { .is_sharp = false };
  if (!cell->refine.is_chosen || !hp_may_follow (mesh, cell)
      || !meets_front (mesh, cell, plan))
    return;
  if (cell->verify.request == HP_CUT_BY_FRONT)
    cut_cell (h, plan->cell, plan->goals,
              adq_list_at (&mesh->fronts, cell->verify.front));
  else if (element->wasted <= MOST_WASTE * (double)before
           && !(learn (h, plan, &traced) && follow (h, plan, &traced)))
    element->wasted += (float)(element->spent - before)
                       * (traced.is_sharp ? SHARP_WASTE : 1);
  hp_estimate_new_cells (h);
}
