#include "survey.h"

#include "gsl_adq/base/numeric.h"
#include <float.h>

/* Errors of random sign add up as the root of their squares.  This many times
   that is allowed for.  */
static const double RANDOM_MARGIN = 1;

/* Mixes the top two coefficients so that neither symmetry nor a feature at an
   end cancels them.  */
static const double PARITY_MIX = 0.3;

static bool
weigh_lines (hp_site *site, hp_grid *grid)
{
  const size_t points = grid->grid.points;
  size_t total = 0, most = (size_t)1 << grid->dim;
  for (size_t k = 0, inner = 1; k < grid->dim; inner *= grid->grid.axis[k++].n)
    {
      adq_view *view = &grid->view[k];
      *view = (adq_view){ 1, grid->grid.axis[k].n, inner };
      for (size_t a = k + 1; a < grid->dim; a++)
        view->outer *= grid->grid.axis[a].n;
      total += view->outer * inner;
      most *= view->n == 1 ? 2 : 1;
    }
  /* Corners double an axis of one node.  */
  const size_t spare = points * (most >> grid->dim);
  double *next = hp_room (site, &site->scratch->work, total + 3 * spare);
  if (next == NULL)
    return false;
  for (size_t i = 0; i < 3; i++, next += spare)
    grid->spare[i] = next;
  for (size_t k = 0; k < grid->dim; k++)
    {
      size_t m = 1;
      next[0] = 1;
      for (size_t a = 0; a < grid->dim; a++)
        if (a != k)
          {
            adq_multiply_out (next, m, grid->grid.axis[a].weights,
                              grid->grid.axis[a].n);
            m *= grid->grid.axis[a].n;
          }
      grid->weights[k] = next;
      next += m;
    }
  return true;
}

double *
hp_grid_sample (hp_site *site, hp_grid *grid)
{
  const hp_mesh *mesh = site->mesh;
  const size_t points = hp_grid_points (mesh, site->cell);
  grid->dim = mesh->dim;
  grid->kernels = site->worker.sampler->kernels;
  grid->grid.chart = &site->chart;
  for (size_t k = 0; k < mesh->dim; k++)
    {
      const adq_span *span = &site->cell->span[k];
      grid->grid.axis[k]
          = adq_span_axis (span, &adq_tables[span->order].gauss,
                           &mesh->job->leaves.fits, &grid->store[k]);
    }
  double *values = hp_room (site, &site->scratch->grid, mesh->nf * points);
  if (values == NULL || !hp_spend (site, points)
      || !adq_sample_grid (site->worker, &grid->grid, site->mask, values)
      || !weigh_lines (site, grid))
    return NULL;
  return values;
}

double
hp_grid_sum (const hp_grid *grid, const double values[],
             const double *const vectors[], bool magnitudes)
{
  for (size_t k = grid->dim; k-- > 0;)
    {
      double *out = grid->spare[k % 2];
      const adq_view view = { 1, grid->view[k].n, grid->view[k].inner };
      adq_contract (magnitudes ? grid->kernels->contract_magnitudes
                               : grid->kernels->contract,
                    out, values, view, vectors[k]);
      values = out;
    }
  return *values;
}

double
hp_grid_mean (const hp_grid *grid, const double values[], bool magnitudes)
{
  const double *weights[GSL_ADQ_MAX_DIM];
  for (size_t k = 0; k < grid->dim; k++)
    weights[k] = grid->grid.axis[k].weights;
  return hp_grid_sum (grid, values, weights, magnitudes);
}

/* Bit k of a corner's number ends up as its side on axis dim - 1 - k.  */
void
hp_grid_corners (const hp_grid *grid, const double values[],
                 const double *vectors[][2], double corners[])
{
  for (size_t k = grid->dim, outer = 1; k-- > 0; outer *= 2)
    {
      double *out = k == 0 ? corners : grid->spare[k % 2];
      const adq_view view = { outer, grid->view[k].n, grid->view[k].inner };
      for (size_t side = 0; side < 2; side++)
        adq_contract (grid->kernels->contract, out + side * outer * view.inner,
                      values, view, vectors[k][side]);
      values = out;
    }
}

/* The range of an array's slice at PLACE on its middle axis.  */
static void
slice_range (const double x[], adq_view view, size_t place, double *least,
             double *most)
{
  x += place * view.inner;
  double lo = *x, hi = *x;
  for (size_t o = 0; o < view.outer; o++, x += view.n * view.inner)
    for (size_t i = 0; i < view.inner; i++)
      {
        lo = adq_min (lo, x[i]);
        hi = adq_max (hi, x[i]);
      }
  *least = lo;
  *most = hi;
}

static void
roughen_faces (const hp_grid *grid, const double roughness[], size_t axis,
               hp_figures *figures)
{
  for (size_t k = 0; k < grid->dim; k++)
    {
      if (k == axis)
        continue;
      adq_view view = { 1, grid->view[k].n, 1 };
      for (size_t a = 0; a < grid->dim; a++)
        if (a != axis && a != k)
          *(a < k ? &view.inner : &view.outer) *= grid->view[a].n;
      for (size_t side = 0; side < 2; side++)
        {
          double least, most;
          slice_range (roughness, view, side * (view.n - 1), &least, &most);
          if (hp_level_of (most) > figures->axis[k].rough[side])
            figures->axis[k].rough[side] = hp_level_of (most);
        }
    }
}

void
hp_survey_relief (const hp_grid *grid, const double values[],
                  hp_figures *figures)
{
  for (size_t k = 0; k < grid->dim; k++)
    for (size_t side = 0; side < 2; side++)
      {
        double least, most;
        slice_range (values, grid->view[k], side * (grid->view[k].n - 1),
                     &least, &most);
        figures->axis[k].relief[side] = hp_level_of (most - least);
      }
}

/* A lower coefficient has more of the smooth bulk and no more of a faint
   feature, so taking out of FIELD what resembles it uncovers that feature.  */
static void
remove_bulk (const hp_grid *grid, const double values[], size_t axis,
             double field[], double bulk[])
{
  const adq_view view = grid->view[axis];
  const size_t lines = view.outer * view.inner;
  adq_contract (grid->kernels->contract, bulk, values, view,
                adq_tables[view.n].top[2]);
  double largest = DBL_MIN, along = 0, square = DBL_MIN;
  for (size_t l = 0; l < lines; l++)
    largest = adq_max (largest, fabs (bulk[l]));
  for (size_t l = 0; l < lines; l++)
    {
      bulk[l] /= largest;
      along += bulk[l] * field[l];
      square += bulk[l] * bulk[l];
    }
  for (size_t l = 0; l < lines; l++)
    field[l] -= along / square * bulk[l];
}

/* FIELD has a value for each line along AXIS.  Destroys it and SPARE.  */
static void
find_suspect (const hp_grid *grid, size_t axis, double field[], double spare[],
              hp_axis_survey *survey)
{
  const size_t lines = grid->view[axis].outer * grid->view[axis].inner;
  for (size_t k = 0, inner = 1; k < grid->dim; k++)
    if (k != axis)
      {
        const size_t n = grid->view[k].n;
        double *const filtered = spare;
        if (inner == 1)
          grid->kernels->multiply (filtered, field, adq_tables[n].ripple,
                                   lines / n, n, n);
        for (size_t first = 0; inner > 1 && first < lines; first += n * inner)
          grid->kernels->multiply (filtered + first,
                                   adq_tables[n].ripple_transposed,
                                   field + first, n, n, inner);
        inner *= n;
        spare = field;
        field = filtered;
      }
  for (size_t l = 0; l < lines; l++)
    if (fabs (field[l]) > survey->ripple)
      {
        survey->ripple = fabs (field[l]);
        survey->suspect = l;
      }
}

hp_axis_survey
hp_survey_axis (const hp_grid *grid, const double values[], size_t axis,
                bool cancels, bool faces, hp_figures *figures)
{
  const adq_view view = grid->view[axis];
  const size_t lines = view.outer * view.inner;
  const double *weights = grid->weights[axis];
  double *top = grid->spare[0], *next = grid->spare[1];
  adq_contract (grid->kernels->contract, top, values, view,
                adq_tables[view.n].top[0]);
  adq_contract (grid->kernels->contract, next, values, view,
                adq_tables[view.n].top[1]);
  hp_axis_survey survey = { 0, 0, 0, lines / 2, 0, lines / 2 };
  double *field = grid->spare[2];
  double top_mean = 0, next_mean = 0, mean = 0, squares = 0;
  for (size_t l = 0; l < lines; l++)
    {
      top_mean += weights[l] * top[l];
      next_mean += weights[l] * next[l];
      field[l] = top[l] + PARITY_MIX * next[l];
      top[l] = fabs (top[l]) + fabs (next[l]);
      next[l] = weights[l] * top[l];
      mean += next[l];
      survey.roughest = adq_max (survey.roughest, top[l]);
      survey.leading = adq_max (survey.leading, next[l]);
    }
  if (survey.leading < DBL_MIN)
    return survey;
  const double unit = 1 / survey.leading;
  for (size_t l = 0; l < lines; l++)
    {
      squares += (unit * next[l]) * (unit * next[l]);
      if (next[l] == survey.leading)
        survey.line = l;
    }
  const double coherent = fabs (top_mean) + fabs (next_mean);
  survey.roughness
      = cancels
            ? adq_min (mean, adq_max (coherent, RANDOM_MARGIN * survey.leading
                                                    * sqrt (squares)))
            : mean;
  figures->axis[axis].crowd
      = (uint8_t)adq_min (UINT8_MAX, HP_CROWD_UNIT * mean * unit);
  figures->axis[axis].coherence
      = (uint8_t)(UINT8_MAX * adq_min (1, coherent / mean));
  if (faces)
    roughen_faces (grid, top, axis, figures);
  if (grid->dim == 2)
    remove_bulk (grid, values, axis, field, next);
  find_suspect (grid, axis, field, top, &survey);
  return survey;
}

void
hp_grid_profile (const hp_grid *grid, const double values[], size_t axis,
                 double profile[])
{
  size_t outer = 1;
  for (size_t k = grid->dim, turn = 0; k-- > 0;)
    if (k == axis)
      outer = grid->view[k].n;
    else
      {
        double *out = grid->spare[turn++ % 2];
        adq_contract (
            grid->kernels->contract, out, values,
            (adq_view){ outer, grid->view[k].n, grid->view[k].inner },
            grid->grid.axis[k].weights);
        values = out;
      }
  memcpy (profile, values, outer * sizeof *profile);
}
