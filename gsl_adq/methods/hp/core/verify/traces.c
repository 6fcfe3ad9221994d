#include "traces.h"
#include "gsl_adq/methods/hp/core/mesh/summit.h"
#include "gsl_adq/methods/hp/core/mesh/witness.h"

/* Points for a whole domain that has shown nothing: in one, two and more
   dimensions.  */
static constexpr double POINTS_FOR_ZEROS[3] = { 2500, 15000, 50000 };

/* Features are commonly of order one, so a range this wide gets more.  */
static constexpr double WIDE_RANGE = 16;
static constexpr double WIDE_FACTOR = 10;

/* An infinite span is searched out to each of these times its scale in turn.
 */
static constexpr double REACH[] = { 1.5, 10, 80, 600 };

/* Fewer points than this many times a cell's grid would add little.  */
static constexpr double LEAST_GAIN = 8;

/* An ascent has found something new if it gains this factor.  */
static constexpr double REAL_ASCENT = 10;

/* Among more cells than this, the grids themselves are a search.  */
static constexpr double MOST_CELLS = 1000;

enum
{
  REACHES = sizeof REACH / sizeof *REACH
};

static bool
is_wide (const hp_mesh *mesh, size_t element)
{
  adq_element shape;
  double lo[GSL_ADQ_MAX_DIM], hi[GSL_ADQ_MAX_DIM];
  adq_domain_element (mesh->job->domain, mesh->first + element, &shape);
  adq_element_bounds (&shape, lo, hi);
  for (size_t k = 0; k < shape.dim; k++)
    if (hi[k] - lo[k] > WIDE_RANGE)
      return true;
  return false;
}

static double
points_for_zeros (const hp_mesh *mesh, const hp_cell *cell)
{
  const double points = POINTS_FOR_ZEROS[mesh->dim > 2 ? 2 : mesh->dim == 2]
                        * (is_wide (mesh, cell->element) ? WIDE_FACTOR : 1)
                        * cell->refine.share / (double)mesh->job->all_elements;
  return points < LEAST_GAIN * (double)hp_grid_points (mesh, cell)
                 && mesh->job->all_elements > 1
             ? 0
             : points;
}

size_t
hp_prepare_search (const hp_mesh *mesh, hp_cell *cell, const hp_tally totals[])
{
  size_t ascents = 0;
  bool any_zero = false, may = !cell->verify.is_searched
                               && cell->refine.stuck == ADQ_CONVERGED
                               && !cell->ends.overflows;
  for (size_t k = 0; k < mesh->dim; k++)
    may &= cell->span[k].spread != ADQ_FITTED;
  cell->verify.is_searched = true;
  for (size_t j = 0; may && j < mesh->nf; j++)
    {
      hp_estimate *estimate = hp_estimate_of (mesh, cell, j);
      const bool is_active = estimate->role == HP_ACTIVE
                             && !hp_is_lost (mesh, cell->element, j);
      double trace = 0;
      any_zero |= estimate->verify.is_zero
          = is_active && hp_is_identically_zero (&totals[j]);
      estimate->verify.is_faint
          = (estimate->verify.is_zero
             || (is_active && hp_is_unresolved (&totals[j])))
            && adq_max (totals[j].cells, (double)mesh->job->all_elements)
                   <= MOST_CELLS
            && hp_largest_witness (mesh, cell, j, &trace) != nullptr;
      ascents += estimate->verify.is_faint;
    }
  cell->verify.amount = any_zero ? (float)points_for_zeros (mesh, cell) : 0;
  return (size_t)cell->verify.amount
         + (ascents + (cell->verify.amount > 0)) * hp_climb_cost (mesh->dim);
}

/* Climbs from TOP.  Returns whether that has led to more than the function has
 * SHOWN.  */
static bool
follow (hp_evaluator *ev, size_t j, adq_summit top, double shown)
{
  hp_climb (ev, j, &top);
  double mass = fabs (top.value * ev->chart.element.scale);
  for (size_t k = 0; k < ev->mesh->dim; k++)
    mass *= M_SQRT2 * M_SQRTPI * top.spread[k];
  if (!(fabs (top.value) > REAL_ASCENT * shown && mass >= HP_UNDERFLOW))
    return false;
  hp_note_witness (ev, j, top.x, top.value);
  hp_add_unexplained (hp_estimate_of (ev->mesh, ev->cell, j), ev->mesh->dim,
                      top.x, adq_min (mass, DBL_MAX));
  return true;
}

/* Samples the Nth batch, and follows what it shows.  Clears the mask of the
 * functions that are found.  */
static bool
search_batch (hp_evaluator *ev, size_t batch, size_t n)
{
  const size_t reaches
      = hp_infinite_axes (ev->mesh, ev->cell) != 0 ? REACHES : 1,
      first = batch / reaches * HP_ALONG;
  bool is_left = false;
  hp_spread_places (ev, first, n, REACH[batch % reaches]);
  if (!hp_sample_places (ev, n, ev->mask))
    return false;
  for (size_t j = 0; j < ev->mesh->nf; j++)
    {
      const double *values = ev->values + j * HP_ALONG;
      size_t best = 0;
      adq_summit top;
      top.value = 0;
      for (size_t i = 0; ev->mask[j] && i < n; i++)
        if (fabs (values[i]) > fabs (top.value) && isfinite (values[i]))
          top.value = values[best = i];
      if (top.value != 0)
        {
          /* An ascent overwrites the places.  */
          hp_spread_places (ev, first, n, REACH[batch % reaches]);
          for (size_t k = 0; k < ev->mesh->dim; k++)
            top.x[k] = ev->places[k * HP_ALONG + best];
          ev->mask[j] = !follow (ev, j, top, 0);
        }
      is_left |= ev->mask[j];
    }
  return is_left;
}

void
hp_search_cell (hp_evaluator *ev, hp_cell *cell)
{
  const size_t points = (size_t)cell->verify.amount;
  bool is_left = false;
  for (size_t j = 0; j < ev->mesh->nf; j++)
    {
      const hp_estimate *estimate = hp_estimate_of (ev->mesh, cell, j);
      adq_summit top;
      top.value = 0;
      if (estimate->verify.is_faint)
        hp_start_of_ascent (ev, j, &top);
      const bool is_found
          = top.value != 0
            && follow (ev, j, top,
                       estimate->verify.is_zero ? 0 : fabs (top.value));
      is_left |= ev->mask[j] = estimate->verify.is_zero && !is_found;
    }
  for (size_t done = 0; is_left && done < points; done += HP_ALONG)
    is_left = search_batch (ev, done / HP_ALONG,
                            adq_smaller (HP_ALONG, points - done));
}
