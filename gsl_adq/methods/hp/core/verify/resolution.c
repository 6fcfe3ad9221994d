#include "resolution.h"
#include "gsl_adq/geometry/duffy.h"
#include "gsl_adq/geometry/lattice.h"
#include "gsl_adq/methods/hp/core/mesh/progress.h"
#include "gsl_adq/methods/hp/core/mesh/witness.h"
#include "gsl_adq/methods/hp/core/refine/inherit.h"

/* By dimension: the most points in a lone element's lattice, times the
 * fraction.  */
static const double DENSITY[ADQ_TOP_LATTICE_DIM + 1] = { 0, 1.06, 1.36, 1.7 };

/* The pieces of an element, at any order, leave no hole with this radius.  */
static const double WIDEST_HOLE_IN_PIECES = 0.45;

/* The values of a block's witnesses take at most a gigabyte.  */
static const double MOST_VALUES = 0x1p27;

/* Keeps the shares of a regular mesh off the steps of a level.  */
static const double SHARE_MARGIN = 1.0001;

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

/* The radius of the widest hole in the element's first grid.  */
static double
widest_hole (const hp_mesh *mesh, size_t first)
{
  const hp_cell *cell = adq_list_at (&mesh->new_cells, first);
  double square = 0;
  if (mesh->new_cells.count > first + 1 || cell->patch != ADQ_NO_PATCH)
    return WIDEST_HOLE_IN_PIECES;
  for (size_t k = 0; k < mesh->dim; k++)
    {
      const adq_gauss *gauss = &adq_tables[cell->span[k].order].gauss;
      square += gsl_pow_2 (
          (gauss->nodes[gauss->order / 2] - gauss->nodes[gauss->order / 2 - 1])
          / 4);
    }
  return sqrt (square);
}

/* Samples the N points in the evaluator's places.  */
static adq_ending
add_witnesses (hp_mesh *mesh, hp_evaluator *ev, hp_cell *cell, size_t n,
               size_t *prepaid)
{
  const size_t unpaid = n - adq_smaller (n, *prepaid),
               first = mesh->witness_values.count;
  *prepaid -= n - unpaid;
  if (!adq_job_spend (mesh->job, &hp_element_at (mesh, cell->element)->spent,
                      unpaid))
    return ADQ_EVALUATION_CAP;
  memset (ev->mask, 1, mesh->nf);
  double *values = adq_list_grow (&mesh->witness_values, n * mesh->nf);
  if (!adq_job_got (mesh->job, values != NULL)
      || !hp_sample_places (ev, n, ev->mask))
    return ADQ_STOPPED;
  for (size_t i = 0; i < n; i++)
    {
      hp_witness *w = hp_add_witness (mesh, cell);
      if (w == NULL)
        return ADQ_STOPPED;
      w->function = HP_NONE;
      w->is_sought = false;
      w->first_value = first + i * mesh->nf;
      for (size_t k = 0; k < mesh->dim; k++)
        w->u[k] = ev->places[k * HP_ALONG + i];
      for (size_t j = 0; j < mesh->nf; j++)
        values[i * mesh->nf + j] = ev->values[j * HP_ALONG + i];
    }
  mesh->unreported += (double)n * hp_sample_work (mesh, cell);
  hp_report_if_due (mesh);
  return ADQ_CONVERGED;
}

/* Whether a simplex's chart starts from its own coordinates, and not from
 * those of a cube.  */
static bool
starts_in_simplex (const adq_chart *chart)
{
  adq_patch_id id = chart->patch;
  while (id != ADQ_NO_PATCH
         && adq_chart_patch (chart, id)->kind != ADQ_OVER_SIMPLEX_FACE)
    id = adq_chart_patch (chart, id)->parent;
  return id != ADQ_NO_PATCH;
}

/* Samples those of the LATTICE's points that lie in the cell, and removes
 * them.  */
static adq_ending
sample_covering (hp_mesh *mesh, hp_evaluator *ev, hp_cell *cell,
                 size_t *prepaid)
{
  const adq_element *element = &ev->chart.element;
  const bool in_simplex = starts_in_simplex (&ev->chart);
  adq_list *lattice = &mesh->lattice;
  adq_ending ending = ADQ_CONVERGED;
  for (size_t i = lattice->count, n = 0; i-- > 0 && ending == ADQ_CONVERGED;)
    {
      double *point = adq_list_at (lattice, i), u[GSL_ADQ_MAX_DIM],
             jacobian = 1;
      for (size_t k = 0; k < mesh->dim; k++)
        u[k] = (1 - point[k]) * element->lo[k] + point[k] * element->hi[k];
      if (in_simplex)
        adq_pyramid_map (NULL, mesh->dim, 1, u, &jacobian);
      if (hp_find_in_cell (&ev->chart, cell, ADQ_NO_PATCH, u))
        {
          const double *last = adq_list_at (lattice, --lattice->count);
          for (size_t k = 0; k < mesh->dim; k++)
            {
              ev->places[k * HP_ALONG + n] = u[k];
              point[k] = last[k];
            }
          n++;
        }
      if (n == HP_ALONG || (i == 0 && n > 0))
        {
          ending = add_witnesses (mesh, ev, cell, n, prepaid);
          n = 0;
        }
    }
  return ending;
}

static adq_ending
sample_evenly (hp_mesh *mesh, hp_evaluator *ev, hp_cell *cell, size_t count,
               size_t *prepaid)
{
  adq_ending ending = ADQ_CONVERGED;
  for (size_t done = 0; done < count && ending == ADQ_CONVERGED;
       done += HP_ALONG)
    {
      const size_t n = adq_smaller (HP_ALONG, count - done);
      hp_spread_places (ev, done, n, 0);
      ending = add_witnesses (mesh, ev, cell, n, prepaid);
    }
  return ending;
}

adq_ending
hp_sample_lattice (hp_mesh *mesh, size_t first, hp_scratch *scratch)
{
  adq_job *job = mesh->job;
  adq_element element;
  if (job->settings.resolution == 0)
    return ADQ_CONVERGED;
  adq_domain_element (
      job->domain,
      mesh->first
          + ((hp_cell *)adq_list_at (&mesh->new_cells, first))->element,
      &element);
  const double fraction = job->settings.resolution / share_of (job, &element),
               points = density_of (job) / fraction;
  const bool covers = job->dim <= ADQ_TOP_LATTICE_DIM
                      && job->dim == element.dim
                      && !adq_element_is_infinite (&element);
  const double radius = covers ? adq_ball_radius (job->dim, fraction) : 0;
  if (covers
          ? radius >= widest_hole (mesh, first)
          : points < (double)adq_count_power (hp_first_order (job), job->dim))
    return ADQ_CONVERGED;
  size_t prepaid = hp_prepaid_lattice (job);
  adq_list_reset (&mesh->lattice, mesh->dim * sizeof (double));
  if (points / 2 > (double)adq_count_add (job->evals_left, prepaid))
    return ADQ_EVALUATION_CAP;
  /* A ball may straddle elements, but not the domain's boundary.  */
  if (!adq_job_got (
          job,
          (double)mesh->witness_values.count + points * (double)mesh->nf
                  <= MOST_VALUES
              && (!covers
                  || adq_covering_lattice (mesh->dim, radius,
                                           job->all_elements == 1 ? radius : 0,
                                           &mesh->lattice))))
    return ADQ_STOPPED;
  adq_ending ending = ADQ_CONVERGED;
  for (size_t i = first; i < mesh->new_cells.count && ending == ADQ_CONVERGED;
       i++)
    {
      hp_cell *cell = adq_list_at (&mesh->new_cells, i);
      hp_evaluator ev;
      if (!adq_job_got (
              job, hp_evaluator_open (&ev, mesh, cell, scratch,
                                      (adq_worker){ &job->sampler, 0, true },
                                      SIZE_MAX)))
        return ADQ_STOPPED;
      ending = covers ? sample_covering (mesh, &ev, cell, &prepaid)
                      : sample_evenly (mesh, &ev, cell,
                                       (size_t)(points * cell->refine.share),
                                       &prepaid);
    }
  return ending;
}
