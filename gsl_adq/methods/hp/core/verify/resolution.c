#include "resolution.h"
#include "gsl_adq/geometry/duffy.h"
#include "gsl_adq/geometry/lattice.h"
#include "gsl_adq/methods/hp/core/mesh/progress.h"
#include "gsl_adq/methods/hp/core/mesh/witness.h"
#include "gsl_adq/methods/hp/core/refine/inherit.h"

/* By dimension: the most points in a lone element's lattice, times the
 * fraction.  */
static constexpr double DENSITY[ADQ_TOP_LATTICE_DIM + 1]
    = { 0, 1.06, 1.36, 1.7 };

/* The pieces of an element, at any order, leave no hole with this radius.  */
static constexpr double WIDEST_HOLE_IN_PIECES = 0.45;

/* The values of a block's witnesses take at most a gigabyte.  */
static constexpr double MOST_VALUES = 0x1p27;

/* Keeps the shares of a regular mesh off the steps of a level.  */
static constexpr double SHARE_MARGIN = 1.0001;

static double
density_of (const adq_job *job)
{
  return DENSITY[adq_smaller (job->dim, ADQ_TOP_LATTICE_DIM)];
}

size_t
hp_prepaid_lattice (const adq_job *job)
{
  return job->all_elements > 1 || job->settings.resolution == 0
             ? 0
             : (size_t)(density_of (job)
                        / adq_max (job->settings.resolution,
                                   ADQ_DEFAULT_RESOLUTION));
}

/* In few bits, which the order of a sum over processes does not change.
 * Regions are not yet framed when that is taken, so a share may be overrated.
 */
static double
share_of (const adq_job *job, const adq_element *element)
{
  const double share = adq_element_volume (element) / job->all_volume;
  if (!isnormal (share))
    return 1 / (double)job->all_elements;
  return adq_min (
      1, hp_value_of ((hp_level)(hp_level_of (SHARE_MARGIN * share) + 1)));
}

/* The radius of the widest hole in the grids of the new cells from FIRST on.
 */
static double
widest_hole (const hp_mesh *mesh, const adq_element *element, size_t first)
{
  double widest = 0;
  for (size_t i = first; i < mesh->new_cells.count; i++)
    {
      const hp_cell *cell = adq_list_at (&mesh->new_cells, i);
      double square = 0;
      for (size_t k = 0; k < mesh->dim; k++)
        {
          const adq_span *span = &cell->span[k];
          if (cell->patch != ADQ_NO_PATCH || !adq_span_is_plain (span))
            return WIDEST_HOLE_IN_PIECES;
          const double *middle
              = adq_tables[span->order].gauss.nodes + span->order / 2;
          square += gsl_pow_2 (
              (middle[0] - middle[-1]) / 4
              * ((span->hi - span->lo) / (element->hi[k] - element->lo[k])));
        }
      widest = adq_max (widest, square);
    }
  return sqrt (widest);
}

static double
fraction_of (const adq_job *job, const adq_element *element)
{
  return job->settings.resolution / share_of (job, element);
}

static bool
has_covering (const adq_job *job, const adq_element *element)
{
  return job->dim <= ADQ_TOP_LATTICE_DIM && job->dim == element->dim
         && !adq_element_is_infinite (element);
}

/* Whether the grids of the new cells from FIRST on meet every ball by
 * themselves.  */
static bool
is_dense (const hp_mesh *mesh, const adq_element *element, size_t first)
{
  return has_covering (mesh->job, element)
         && widest_hole (mesh, element, first) <= adq_ball_radius (
                mesh->dim, fraction_of (mesh->job, element));
}

/* Puts COUNT pending witnesses, whose places are unset, at the head of a LIST.
 * Returns the first of them, which follow each other in memory; or NULL.  */
static hp_witness *
add_pending (hp_mesh *mesh, size_t count, uint32_t *list)
{
  const size_t first = mesh->witnesses.count,
               values = mesh->witness_values.count;
  if (!adq_job_got (
          mesh->job,
          first + count < HP_NONE
              && adq_list_grow (&mesh->witnesses, count) != nullptr
              && adq_list_grow (&mesh->witness_values, count * mesh->nf)
                     != nullptr))
    return nullptr;
  for (size_t i = 0; i < count; i++)
    {
      *(hp_witness *)adq_list_at (&mesh->witnesses, first + i)
          = (hp_witness){ .next = *list,
                          .function = HP_NONE,
                          .is_pending = true,
                          .first_value = values + i * mesh->nf };
      *list = (uint32_t)(first + i);
    }
  return adq_list_at (&mesh->witnesses, first);
}

/* Whether a simplex's chart starts from its own coordinates, and not from
 * those of a cube.  */
static bool
starts_in_simplex (const adq_chart *chart)
{
  adq_patch_id id = chart->patch;
  while (id != ADQ_NO_PATCH
         && !adq_maps_to_simplex (adq_chart_patch (chart, id)))
    id = adq_chart_patch (chart, id)->parent;
  return id != ADQ_NO_PATCH && chart->element.shape == ADQ_SIMPLEX;
}

static void
lay_covering (hp_mesh *mesh, const adq_element *element, size_t first)
{
  const size_t start = mesh->witnesses.count;
  uint32_t list = HP_NONE;
  adq_chart chart;
  hp_chart_of (mesh, adq_list_at (&mesh->new_cells, first), &chart);
  const bool in_simplex = starts_in_simplex (&chart);
  if (add_pending (mesh, mesh->lattice.count, &list) == nullptr)
    return;
  for (size_t i = 0; i < mesh->lattice.count; i++)
    {
      const double *point = adq_list_at (&mesh->lattice, i);
      double *u = ((hp_witness *)adq_list_at (&mesh->witnesses, start + i))->u,
             jacobian = 1;
      for (size_t k = 0; k < mesh->dim; k++)
        u[k] = (1 - point[k]) * element->lo[k] + point[k] * element->hi[k];
      if (in_simplex)
        adq_pyramid_map (nullptr, mesh->dim, 1, u, &jacobian);
    }
  hp_hand_out (mesh, list, ADQ_NO_PATCH, first);
}

static void
lay_evenly (hp_mesh *mesh, hp_cell *cell, size_t count, hp_scratch *scratch)
{
  const size_t start = mesh->witnesses.count;
  hp_evaluator ev;
  if (count == 0 || add_pending (mesh, count, &cell->witnesses) == nullptr
      || !adq_job_got (
          mesh->job,
          hp_evaluator_open (&ev, mesh, cell, scratch,
                             (adq_worker){ &mesh->job->sampler, 0, true }, 0)))
    return;
  for (size_t i = 0; i < count; i++)
    {
      if (i % HP_ALONG == 0)
        hp_spread_places (&ev, i, adq_smaller (HP_ALONG, count - i), 0);
      for (size_t k = 0; k < mesh->dim; k++)
        ((hp_witness *)adq_list_at (&mesh->witnesses, start + i))->u[k]
            = ev.places[k * HP_ALONG + i % HP_ALONG];
    }
}

adq_ending
hp_lay_lattice (hp_mesh *mesh, size_t first, hp_scratch *scratch)
{
  adq_job *job = mesh->job;
  const size_t index
      = ((hp_cell *)adq_list_at (&mesh->new_cells, first))->element,
      prepaid = hp_prepaid_lattice (job);
  adq_element element;
  if (job->settings.resolution == 0)
    return ADQ_CONVERGED;
  adq_domain_element (job->domain, mesh->first + index, &element);
  const double fraction = fraction_of (job, &element),
               points = density_of (job) / fraction;
  const bool covers = has_covering (job, &element);
  if (covers
          ? is_dense (mesh, &element, first)
          : points < (double)adq_count_power (hp_first_order (job), job->dim))
    return ADQ_CONVERGED;
  if (points / 2 > (double)adq_count_add (job->evals_left, prepaid))
    return ADQ_EVALUATION_CAP;
  /* A ball may straddle elements, but not the domain's boundary.  */
  const double radius = covers ? adq_ball_radius (job->dim, fraction) : 0;
  adq_list_reset (&mesh->lattice, mesh->dim * sizeof (double));
  if (!adq_job_got (
          job,
          (double)mesh->witness_values.count + points * (double)mesh->nf
                  <= MOST_VALUES
              && (!covers
                  || adq_covering_lattice (mesh->dim, radius,
                                           job->all_elements == 1 ? radius : 0,
                                           &mesh->lattice))))
    return ADQ_STOPPED;
  const size_t count = covers ? mesh->lattice.count : (size_t)points;
  if (!adq_job_spend (job, &hp_element_at (mesh, index)->spent,
                      count - adq_smaller (count, prepaid)))
    return ADQ_EVALUATION_CAP;
  if (covers)
    lay_covering (mesh, &element, first);
  for (size_t i = first; !covers && i < mesh->new_cells.count; i++)
    {
      hp_cell *cell = adq_list_at (&mesh->new_cells, i);
      lay_evenly (mesh, cell, (size_t)(points * cell->refine.share), scratch);
    }
  return ADQ_CONVERGED;
}

void
hp_drop_needless_lattice (hp_mesh *mesh, hp_cell *parent, size_t first)
{
  adq_element element;
  if (parent->refine.share < 1 || parent->witnesses == HP_NONE
      || mesh->job->settings.resolution == 0)
    return;
  adq_domain_element (mesh->job->domain, mesh->first + parent->element,
                      &element);
  if (!is_dense (mesh, &element, first))
    return;
  hp_witness *w;
  for (uint32_t *link = &parent->witnesses;
       (w = hp_witness_at (mesh, *link)) != nullptr;)
    if (w->is_pending)
      *link = w->next;
    else
      link = &w->next;
}
