#include "search.h"

#include "gsl_adq/methods/hp/core/estimate/estimate.h"
#include "gsl_adq/methods/hp/core/refine/requests.h"

/* A sweep is full from this many digits on.  Each digit fewer leaves this
 * fraction of it.  */
static constexpr double FULL_DIGITS = 6;
static constexpr double PER_DIGIT = 0.858;

/* Once an interval has shown a peak, all of it is sampled finely enough to
   touch one several hundred times narrower, up to a bound for the domain.  */
static constexpr double SWEEP_DENSITY = 32;
static constexpr double MOST_SWEEP_POINTS = 900;

/* A peak that only a sweep would find holds less than this fraction of the
   whole.  */
static constexpr double LOOSEST_SWEEP = 5e-3;

/* A cell that has this fraction of the points it should is not sampled
   again.  */
static constexpr double DENSE_ENOUGH = 0.8;

/* An infinite interval is swept out to here, at this many points for each
   factor of e.  */
static constexpr double SWEEP_REACH = 2000;
static constexpr double SWEEP_POINTS_PER_E = 20;

/* Quiet elements may cost this fraction of what the fronts have.  On a mesh
   too fine for that, a bulge is a negligible part of the whole.  */
static constexpr double QUIET_FRACTION = 0.5;

static double
effort (const adq_job *job)
{
  return pow (PER_DIGIT, adq_max (0, FULL_DIGITS - hp_digits (job)));
}

/* How much of its element an interval is; roughly, on a curve.  */
static double
part_of (const hp_cell *cell, const adq_element *element)
{
  return cell->patch != ADQ_NO_PATCH ? cell->refine.share
                                     : adq_span_width (&cell->span[0])
                                           / (element->hi[0] - element->lo[0]);
}

void
hp_note_peak (const hp_mesh *mesh, const hp_cell *cell, double width)
{
  if (width == 0 || mesh->dim > 1)
    return;
  adq_element element;
  adq_domain_element (mesh->job->domain, mesh->first + cell->element,
                      &element);
  const float peak = (float)adq_max (1 / MOST_SWEEP_POINTS,
                                     width * part_of (cell, &element));
  float *finest = &hp_element_at (mesh, cell->element)->finest_peak;
  if (*finest == 0 || peak < *finest)
    *finest = peak;
}

/* How many points an interval's cell should have.  */
static double
sweep_points (const hp_mesh *mesh, const hp_cell *cell)
{
  const adq_span *span = &cell->span[0];
  adq_element element;
  adq_domain_element (mesh->job->domain, mesh->first + cell->element,
                      &element);
  if (span->spread == ADQ_FITTED || cell->ends.overflows
      || mesh->job->epsrel > LOOSEST_SWEEP)
    return 0;
  if (!adq_element_is_infinite (&element))
    {
      const double peak = hp_element_at (mesh, cell->element)->finest_peak;
      return peak == 0 ? 0
                       : effort (mesh->job)
                             * adq_min (MOST_SWEEP_POINTS
                                            / (double)mesh->job->all_elements,
                                        SWEEP_DENSITY / peak)
                             * part_of (cell, &element);
    }
  const double origin = isfinite (element.lo[0])   ? element.lo[0]
                        : isfinite (element.hi[0]) ? element.hi[0]
                                                   : 0;
  const double near
      = 1 + adq_max (0, adq_max (span->lo - origin, origin - span->hi));
  if (near > SWEEP_REACH)
    return 0;
  return SWEEP_POINTS_PER_E * adq_min (span->hi - span->lo, 4 * SWEEP_REACH)
         / sqrt (near
                 * (near + adq_min (span->hi - span->lo, 4 * SWEEP_REACH)));
}

bool
hp_request_sweep (const hp_mesh *mesh, size_t element)
{
  bool any = false;
  if (mesh->dim > 1 || (mesh->nf == 1 && hp_is_lost (mesh, element, 0)))
    return false;
  for (hp_cell *cell = hp_first_cell (mesh, element); cell != nullptr;
       cell = hp_next_cell (mesh, cell))
    {
      const double points = sweep_points (mesh, cell);
      if (cell->refine.stuck != ADQ_CONVERGED
          || !(DENSE_ENOUGH * points > 2 * cell->span[0].order + 1))
        continue;
      cell->verify.request = HP_SAMPLE_DENSELY;
      cell->verify.amount = (float)points;
      any = true;
    }
  return any;
}

static bool
is_quiet (const hp_mesh *mesh, size_t element)
{
  const hp_cell *cell = hp_first_cell (mesh, element);
  if (hp_element_at (mesh, element)->cells != 1 || cell->refine.is_rough
      || cell->refine.stuck != ADQ_CONVERGED
      || hp_infinite_axes (mesh, cell) != 0)
    return false;
  for (size_t j = 0; j < mesh->nf; j++)
    {
      const hp_estimate *estimate = hp_estimate_of (mesh, cell, j);
      if (estimate->role == HP_ACTIVE && estimate->error <= estimate->noise
          && !hp_is_lost (mesh, element, j))
        return true;
    }
  return false;
}

static bool
holds_front (const hp_mesh *mesh, size_t element)
{
  const hp_cell *cell = hp_first_cell (mesh, element);
  while (cell != nullptr && !cell->refine.is_rough)
    cell = hp_next_cell (mesh, cell);
  return cell != nullptr && hp_element_at (mesh, element)->cells > 1;
}

bool
hp_request_faces (const hp_mesh *mesh, hp_group group)
{
  const size_t end = group.first + group.count;
  double on_fronts = 0, cost = 0;
  for (size_t e = group.first; group.count > 1 && e < end; e++)
    if (holds_front (mesh, e))
      on_fronts += (double)hp_element_at (mesh, e)->spent;
  for (size_t e = group.first; on_fronts > 0 && e < end; e++)
    if (is_quiet (mesh, e))
      cost += 2 * (double)hp_grid_points (mesh, hp_first_cell (mesh, e));
  if (cost == 0 || cost > QUIET_FRACTION * on_fronts)
    return false;
  for (size_t e = group.first; e < end; e++)
    if (is_quiet (mesh, e))
      hp_first_cell (mesh, e)->verify.request = HP_SAMPLE_FACES;
  return true;
}
