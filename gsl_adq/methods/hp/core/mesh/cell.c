#include "cell.h"

#include "gsl_adq/base/numeric.h"
#include "witness.h"

/* By dimension.  Lower orders see too little to trust; beyond four dimensions
   higher ones cost too much.  */
static const uint8_t FIRST_ORDER[GSL_ADQ_MAX_DIM + 1]
    = { 0, 10, 8, 6, 5, 4, 4, 3, 3, 3, 3 };

/* In a grid and its test lines, about so many samples share a root.  */
static constexpr double SAMPLES_PER_COLUMN = 3;

/* Guesses at orders use the digits asked for, within these bounds.  */
static constexpr double FEWEST_DIGITS = 3;
static constexpr double MOST_DIGITS = 13;

bool
hp_mesh_start (hp_mesh *mesh, adq_job *job, size_t first, size_t count)
{
  mesh->job = job;
  mesh->dim = job->dim;
  mesh->nf = job->nf;
  mesh->first = first;
  mesh->count = count;
  mesh->estimates_offset = sizeof (hp_cell) + job->dim * sizeof (adq_span);
  mesh->estimate_stride
      = sizeof (hp_estimate) + job->dim * sizeof (hp_axis_estimate);
  adq_list_reset (&mesh->cells,
                  mesh->estimates_offset + job->nf * mesh->estimate_stride);
  adq_list_reset (&mesh->new_cells, mesh->cells.stride);
  adq_list_reset (&mesh->points, job->domain->dim * sizeof (double));

  adq_list_reset (&mesh->elements, sizeof (hp_element));
  adq_list_reset (&mesh->witnesses, hp_witness_size (job->dim));
  adq_list_reset (&mesh->witness_values, sizeof (double));
  if (count >= HP_NONE || adq_list_grow (&mesh->elements, count) == nullptr
      || !adq_reserve (&mesh->records, count, job->nf * sizeof (hp_record)))
    return false;
  for (size_t i = 0; i < count * job->nf; i++)
    *hp_record_of (mesh, 0, i) = (hp_record){ 0, INFINITY };
  for (size_t e = 0; e < count; e++)
    *hp_element_at (mesh, e) = (hp_element){ .head = HP_NONE };
  memset (adq_job_values (job, first), 0, count * job->nf * sizeof (double));
  memset (adq_job_errors (job, first), 0, count * job->nf * sizeof (double));
  return true;
}

void
hp_chart_of (const hp_mesh *mesh, const hp_cell *cell, adq_chart *chart)
{
  const hp_element *element = hp_element_at (mesh, cell->element);
  adq_chart_init (chart, adq_job_atlas (mesh->job),
                  mesh->first + cell->element, cell->patch);
  chart->sides = cell->sides;
  if (element->points == 0)
    return;
  const bool all = cell->point == HP_NONE;
  chart->avoid.points
      = adq_list_at (&mesh->points, all ? element->first_point : cell->point);
  chart->avoid.count = all ? element->points : 1;
}

adq_box
hp_box_of (const hp_mesh *mesh, const hp_cell *cell)
{
  adq_box box = { cell->patch, adq_only (mesh->dim) - 1, { 0 }, { 0 } };
  for (size_t k = 0; k < mesh->dim; k++)
    {
      box.lo[k] = cell->span[k].lo;
      box.hi[k] = cell->span[k].hi;
    }
  return box;
}

size_t
hp_grid_points (const hp_mesh *mesh, const hp_cell *cell)
{
  size_t points = 1;
  for (size_t k = 0; k < mesh->dim; k++)
    points *= cell->span[k].order;
  return points;
}

adq_set
hp_infinite_axes (const hp_mesh *mesh, const hp_cell *cell)
{
  adq_set axes = 0;
  for (size_t k = 0; k < mesh->dim; k++)
    axes |= adq_span_is_finite (&cell->span[k]) ? 0 : adq_only (k);
  return axes;
}

/* Those orders leave room for a degree of 3.  */
size_t
hp_first_order (const adq_job *job)
{
  return FIRST_ORDER[job->dim]
         + (job->dim <= 4 && job->settings.degree > 2
                ? job->settings.degree / 2 - 1
                : 0);
}

double
hp_digits (const adq_job *job)
{
  const double octaves
      = (double)(hp_level_of (1)
                 - hp_level_of (job->epsrel > 0 ? job->epsrel : job->epsabs))
        / HP_LEVELS_PER_OCTAVE;
  return adq_clamp (octaves * M_LN2 / M_LN10, FEWEST_DIGITS, MOST_DIGITS);
}

size_t
hp_fresh_order (const adq_job *job)
{
  return job->dim == 1 ? 4 + (size_t)hp_digits (job)
                       : hp_first_order (job) + (job->dim == 3 ? 2 : 0);
}

double
hp_sample_work (const hp_mesh *mesh, const hp_cell *cell)
{
  const adq_list *patches = &mesh->job->leaves.patches;
  adq_patch_id frame = HP_NONE;
  double values = 0;
  for (adq_patch_id id = cell->patch; id != ADQ_NO_PATCH;)
    {
      const adq_patch *patch = adq_list_at (patches, id - 1);
      id = patch->parent;
      if (!adq_is_graph (patch))
        continue;
      /* Only the latest level set's roots are shared along a grid's lines.  */
      frame = frame == HP_NONE ? patch->graph.frame : frame;
      values += patch->graph.cost
                / (patch->graph.frame == frame ? SAMPLES_PER_COLUMN : 1);
    }
  return 1 + values / HP_VALUES_PER_SAMPLE;
}

void
hp_add_unexplained (hp_estimate *estimate, size_t dim, const double u[],
                    double error)
{
  for (size_t k = 0; error > estimate->error && k < dim; k++)
    {
      estimate->diagnosis = HP_UNEXPLAINED;
      estimate->axis[k].outlier = u[k];
    }
  estimate->error += error;
}
