#include "finish.h"

#include "progress.h"

/* A run that gives up has errors that no second grid has tested.  */
static constexpr double UNCHECKED_MARGIN = 3;

static bool
was_cut_short (const hp_mesh *mesh, size_t element)
{
  const adq_ending ending = adq_job_ending (mesh->job, mesh->first + element);
  return (ending == ADQ_CELL_LIMIT || ending == ADQ_EVALUATION_CAP)
         && !mesh->job->settings.wants_cells;
}

static void
sum_element (const hp_mesh *mesh, size_t element)
{
  for (size_t j = 0; j < mesh->nf; j++)
    {
      double *value = &adq_job_values (mesh->job, mesh->first + element)[j];
      double *error = &adq_job_errors (mesh->job, mesh->first + element)[j];
      adq_sum sum = { *value, 0 };
      double unchecked = 0;
      for (const hp_cell *cell = hp_first_cell (mesh, element);
           cell != nullptr; cell = hp_next_cell (mesh, cell))
        {
          const hp_estimate *estimate = hp_estimate_of (mesh, cell, j);
          adq_sum_add (&sum, estimate->value);
          if (cell->verify.check < HP_CHECKED && !cell->ends.overflows)
            unchecked += estimate->error;
          *error += estimate->diagnosis >= HP_BAD_POINT
                        ? INFINITY
                        : estimate->error + estimate->noise;
        }
      *value = adq_sum_value (sum);
      *error -= isfinite (*error) ? hp_cancelled_error (mesh, element, j) : 0;
      /* A cell's children may need more rounds than there were to better it.
       */
      const hp_record *record = hp_record_of (mesh, element, j);
      if (was_cut_short (mesh, element) && record->error < *error / 2)
        *value = record->value;
      *error += (UNCHECKED_MARGIN - 1) * unchecked;
      if (hp_element_at (mesh, element)->is_incomplete)
        *error = INFINITY;
    }
}

static bool
keep_result (const hp_mesh *mesh, const hp_cell *cell)
{
  const hp_estimate *estimate = hp_estimate_of (mesh, cell, 0);
  double *kept = adq_list_grow (&mesh->job->cell_results, 1);
  if (kept == nullptr)
    return false;
  kept[0] = estimate->value;
  kept[1] = estimate->error + estimate->noise;
  return true;
}

/* Whether the cell's second grid can be its rule.  It can while the SHIFTS of
   all that are so stay within this process's SHARE of the spare tolerance.  */
static bool
takes_second_grid (const hp_mesh *mesh, const hp_cell *cell,
                   const hp_tally totals[], double share, double shifts[])
{
  if (cell->verify.check != HP_CHECKED_BY_RULE
      || mesh->job->settings.wants_cells)
    return false;
  for (size_t j = 0; j < mesh->nf; j++)
    {
      const double shift = hp_estimate_of (mesh, cell, j)->verify.shift;
      if (shift != 0
          && !(fabs (shifts[j] + shift)
               <= share * hp_spare_tolerance (mesh->job, &totals[j])))
        return false;
    }
  for (size_t j = 0; j < mesh->nf; j++)
    shifts[j] += hp_estimate_of (mesh, cell, j)->verify.shift;
  return true;
}

static double
share_of (const hp_mesh *mesh, hp_group group, const hp_tally totals[])
{
  double own = 0, all = 0;
  for (size_t e = group.first; e < group.first + group.count; e++)
    own += hp_element_at (mesh, e)->cells;
  for (size_t j = 0; j < mesh->nf; j++)
    all = adq_max (all, totals[j].cells);
  return own < all ? own / all : 1;
}

bool
hp_finish (hp_mesh *mesh, hp_group group, const hp_tally totals[],
           double shifts[])
{
  adq_job *job = mesh->job;
  const double share = share_of (mesh, group, totals);
  memset (shifts, 0, mesh->nf * sizeof *shifts);
  for (size_t e = group.first; e < group.first + group.count; e++)
    {
      if (hp_element_at (mesh, e)->head == HP_NONE && adq_job_halted (job))
        {
          adq_job_skip_element (job);
          continue;
        }
      const bool converged
          = adq_job_ending (job, mesh->first + e) == ADQ_CONVERGED;
      for (const hp_cell *cell = hp_first_cell (mesh, e); cell != nullptr;
           cell = hp_next_cell (mesh, cell))
        {
          if (cell->ends.overflows && converged && !job->settings.wants_cells)
            continue;
          if (cell->verify.check == HP_UNCHECKED && adq_job_halted (job))
            adq_job_end (job, mesh->first + e, ADQ_STOPPED);
          adq_leaf *leaf = adq_leaves_add (&job->leaves, cell->patch,
                                           cell->sides, cell->span);
          if (leaf == nullptr
              || (job->settings.wants_cells && !keep_result (mesh, cell)))
            return false;
          if (converged
              && takes_second_grid (mesh, cell, totals, share, shifts))
            for (size_t k = 0; k < mesh->dim; k++)
              adq_span_set_order (&leaf->span[k], cell->verify.order[k]);
        }
      sum_element (mesh, e);
      adq_leaves_next_element (&job->leaves);
      hp_count_visits (mesh, hp_element_at (mesh, e)->cells);
    }
  return !job->out_of_memory;
}
