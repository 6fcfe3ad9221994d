#include "budget.h"

#include <float.h>

enum
{
  /* Errors are counted in bins of half an octave, down from the largest.  */
  BINS = 48,
  LEVELS_PER_BIN = HP_LEVELS_PER_OCTAVE / 2
};

/* The cells that are left alone may use this fraction of the tolerance.  */
static constexpr double LEFT_ALONE = 0.8;

/* One round refines the cells within this fraction of the worst.  What they
   find may change what the others need.  */
static constexpr double ROUND_DEPTH = 1.0 / 32;

/* Functions that retire may use this fraction of their tolerance.  */
static constexpr double RETIRING = 0.1;

/* An error above this fraction of the magnitude means that the samples have
   only brushed whatever is there.  */
static constexpr double UNRESOLVED = 0.02;

/* A round may plan on the samples that are left over this, and a grid is taken
 * to gain so many digits for each first order in its own.  */
static constexpr double LATER_ROUNDS = 4;
static constexpr double DIGITS_PER_FIRST_ORDER = 3;

static bool
has_fault (const hp_mesh *mesh, const hp_cell *cell, size_t j)
{
  return hp_estimate_of (mesh, cell, j)->diagnosis == HP_BAD_POINT;
}

/* The fourth root, roughly.  */
static double
claim_of (double error)
{
  return error > 0
             ? hp_value_of (
                   (hp_level)((hp_level_of (error) + 3 * hp_level_of (1)) / 4))
             : 0;
}

/* Errors of random sign add as the root of their squares, unless the cells'
   second grids show that their signs agree.  */
double
hp_cancelled_error (const hp_mesh *mesh, size_t element, size_t j)
{
  double sum = 0, largest = DBL_MIN, squares = 0, shift = 0;
  if ((double)hp_element_at (mesh, element)->cells <= 2)
    return 0;
  for (const hp_cell *cell = hp_first_cell (mesh, element); cell != nullptr;
       cell = hp_next_cell (mesh, cell))
    {
      const hp_estimate *estimate = hp_estimate_of (mesh, cell, j);
      if (!estimate->scattered || cell->refine.stuck != ADQ_CONVERGED)
        continue;
      if (estimate->error > largest)
        {
          squares *= gsl_pow_2 (largest / estimate->error);
          largest = estimate->error;
        }
      sum += estimate->error;
      shift += estimate->verify.shift;
      squares += (estimate->error / largest) * (estimate->error / largest);
    }
  return adq_max (0, sum - adq_max (fabs (shift), largest * sqrt (squares)));
}

/* A record that met the tolerance, and was yet refined, has been refuted.  */
static void
keep_record (hp_record *record, const adq_job *job, double value, double error)
{
  if (error < record->error
      || fabs (value - record->value) > error + record->error
      || record->error <= adq_job_tolerance (job, record->value))
    *record = (hp_record){ value, error };
}

static void
tally_element (const hp_mesh *mesh, size_t element, size_t j, hp_tally *tally)
{
  const double cancelled = hp_cancelled_error (mesh, element, j);
  double value = adq_job_values (mesh->job, mesh->first + element)[j],
         floor = adq_job_errors (mesh->job, mesh->first + element)[j],
         error = -cancelled, stuck = 0;
  tally->magnitude += fabs (value);
  for (const hp_cell *cell = hp_first_cell (mesh, element); cell != nullptr;
       cell = hp_next_cell (mesh, cell))
    {
      const hp_estimate *estimate = hp_estimate_of (mesh, cell, j);
      const bool faulty = estimate->diagnosis == HP_BAD_POINT;
      value += estimate->value;
      floor += estimate->noise;
      tally->magnitude += estimate->magnitude;
      tally->cells++;
      tally->points += (double)hp_grid_points (mesh, cell);
      if (cell->refine.stuck != ADQ_CONVERGED)
        {
          stuck += faulty ? INFINITY : estimate->error;
          continue;
        }
      error += estimate->error;
      tally->claim += claim_of (estimate->error);
      tally->forced += faulty || cell->verify.request != HP_NO_REQUEST;
    }
  tally->elements += hp_element_at (mesh, element)->head != HP_NONE;
  tally->value += value;
  tally->error += error;
  tally->cancelled += cancelled;
  tally->floor += floor;
  tally->stuck += stuck;
  keep_record (hp_record_of (mesh, element, j), mesh->job, value,
               error + floor + stuck);
}

void
hp_take_tallies (const hp_mesh *mesh, hp_group group, hp_tally tallies[])
{
  for (size_t j = 0; j < mesh->nf; j++)
    tallies[j] = (hp_tally){ 0 };
  for (size_t e = group.first; e < group.first + group.count; e++)
    for (size_t j = 0; j < mesh->nf; j++)
      if (!hp_is_lost (mesh, e, j))
        tally_element (mesh, e, j, &tallies[j]);
}

bool
hp_is_identically_zero (const hp_tally *total)
{
  return total->cells > 0 && total->magnitude < HP_UNDERFLOW;
}

bool
hp_is_unresolved (const hp_tally *total)
{
  return total->cells > 0 && total->error >= UNRESOLVED * total->magnitude;
}

typedef struct
{
  double largest;
  double sum[BINS];
  uint32_t count[BINS];
} histogram;

/* With no bins yet, finds the largest error; then fills them.  */
static void
count_errors (const hp_mesh *mesh, hp_group group, size_t j, histogram *h,
              bool binning)
{
  for (size_t e = group.first; e < group.first + group.count; e++)
    for (const hp_cell *cell
         = hp_is_lost (mesh, e, j) ? nullptr : hp_first_cell (mesh, e);
         cell != nullptr; cell = hp_next_cell (mesh, cell))
      {
        const double error = cell->refine.stuck == ADQ_CONVERGED
                                 ? hp_estimate_of (mesh, cell, j)->error
                                 : 0;
        h->largest = adq_max (h->largest, error);
        if (!binning || error == 0)
          continue;
        const size_t bin = adq_smaller (
            BINS - 1, (size_t)(hp_level_of (h->largest) - hp_level_of (error))
                          / LEVELS_PER_BIN);
        h->sum[bin] += error;
        h->count[bin]++;
      }
}

/* Under a cap, a plan that aims at a distant tolerance would spend it all on
 * the first cells.  So one round aims no lower than this fraction of the
 * error.  */
static double
affordable_gain (const hp_mesh *mesh, hp_group group, double cells)
{
  const double points
      = (double)adq_job_affordable (
            mesh->job,
            group.count == 1 ? hp_element_at (mesh, group.first)->spent : 0)
        / (LATER_ROUNDS * cells);
  return pow (10, -DIGITS_PER_FIRST_ORDER * pow (points, 1 / (double)mesh->dim)
                      / (double)hp_first_order (mesh->job));
}

/* Leaves alone the smallest errors that fit in ROOM; the rest share what is
   left of it.  */
static void
divide_room (const hp_mesh *mesh, hp_group group, size_t j, double room,
             hp_goal *goal)
{
  histogram h = { 0 };
  count_errors (mesh, group, j, &h, false);
  count_errors (mesh, group, j, &h, true);
  size_t bins = BINS;
  double left = 0, refined = 0;
  while (bins > 1 && left + h.sum[bins - 1] <= LEFT_ALONE * room)
    left += h.sum[--bins];
  for (size_t bin = 0; bin < bins; bin++)
    refined += h.count[bin];
  const int lowest = hp_level_of (h.largest) + 1 - (int)bins * LEVELS_PER_BIN;
  goal->target = adq_max (DBL_MIN, (room - left) / refined);
  goal->threshold = adq_max (ROUND_DEPTH * h.largest,
                             lowest > 0 ? hp_value_of ((hp_level)lowest) : 0);
  goal->target = adq_max (goal->target,
                          h.largest * affordable_gain (mesh, group, refined));
  /* A cell that already meets the target has nothing to plan for.  */
  goal->threshold
      = adq_min (h.largest, adq_max (goal->threshold, goal->target));
  goal->target = adq_min (goal->target, goal->threshold);
}

hp_goal
hp_set_goal (const hp_mesh *mesh, hp_group group, size_t j,
             const hp_tally *own, const hp_tally *total)
{
  const double tolerance = adq_job_tolerance (mesh->job, total->value);
  /* If the tolerance is out of reach, the rest is still made as good as it
     would have been, or as round-off allows; in a lone element, only as good
     as its stuck cells make worth while.  */
  const double fixed = total->floor + total->stuck;
  const double room
      = fixed < tolerance
            ? tolerance - fixed
            : adq_max (adq_max (total->floor, tolerance / 2),
                       total->elements == 1 && isfinite (total->stuck)
                           ? total->stuck / 4
                           : 0);
  const bool settled = !hp_is_unresolved (total)
                       && !hp_is_identically_zero (total)
                       && (total->error < fabs (total->value) / 2
                           || mesh->job->epsabs >= tolerance);
  hp_goal goal
      = { INFINITY, adq_max (DBL_MIN, room / adq_max (1, total->cells)),
          settled ? RETIRING * tolerance / adq_max (1, total->elements) : 0,
          tolerance };
  if (total->cells == 0)
    goal.target = INFINITY;
  else if (total->error > room)
    {
      const double share = room * (own->claim / total->claim);
      goal.threshold = DBL_MAX;
      if (own->error > share)
        divide_room (mesh, group, j, share * (1 + own->cancelled / own->error),
                     &goal);
    }
  return goal;
}

bool
hp_needs_refining (const hp_mesh *mesh, const hp_cell *cell,
                   const hp_goal goals[])
{
  if (cell->refine.stuck != ADQ_CONVERGED)
    return false;
  for (size_t j = 0; j < mesh->nf; j++)
    if ((hp_estimate_of (mesh, cell, j)->error >= goals[j].threshold
         || has_fault (mesh, cell, j))
        && !hp_is_lost (mesh, cell->element, j))
      return true;
  return cell->verify.request != HP_NO_REQUEST;
}

double
hp_spare_tolerance (const adq_job *job, const hp_tally *total)
{
  return adq_job_tolerance (job, total->value) - total->error - total->floor
         - total->stuck;
}

double
hp_error_ratio (const adq_job *job, const hp_tally *total)
{
  const double error = total->error + total->floor + total->stuck;
  return error == 0 ? 0 : error / adq_job_tolerance (job, total->value);
}

void
hp_assign_endings (const hp_mesh *mesh, hp_group group,
                   const hp_tally totals[])
{
  for (size_t j = 0; j < mesh->nf; j++)
    {
      const hp_tally *total = &totals[j];
      if (hp_error_ratio (mesh->job, total) <= 1 && total->forced == 0)
        continue;
      /* An element is to blame if it has more than its part of the excess.  */
      const double part = adq_job_tolerance (mesh->job, total->value) / 4;
      for (size_t e = group.first; e < group.first + group.count; e++)
        {
          hp_tally own = { 0 };
          if (hp_is_lost (mesh, e, j))
            continue;
          tally_element (mesh, e, j, &own);
          if (adq_job_halted (mesh->job))
            adq_job_end (mesh->job, mesh->first + e, ADQ_STOPPED);
          if (isnan (own.error))
            adq_job_end (mesh->job, mesh->first + e, ADQ_NOT_FINITE);
          if (own.floor > part / total->elements)
            adq_job_end (mesh->job, mesh->first + e,
                         hp_element_at (mesh, e)->doubt > 0
                             ? hp_element_at (mesh, e)->doubt_ending
                             : ADQ_ROUND_OFF);
          for (const hp_cell *cell = hp_first_cell (mesh, e);
               cell != nullptr && total->stuck > total->floor / 2;
               cell = hp_next_cell (mesh, cell))
            if (has_fault (mesh, cell, j)
                || hp_estimate_of (mesh, cell, j)->error > part / total->cells)
              adq_job_end (mesh->job, mesh->first + e, cell->refine.stuck);
        }
    }
}
