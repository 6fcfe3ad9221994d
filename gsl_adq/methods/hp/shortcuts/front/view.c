#include "view.h"
#include "gsl_adq/methods/hp/core/mesh/witness.h"

#include <float.h>

/* A front's misplacement may cost an element's spare error; or this fraction
   of the tolerance, while the size of the integral is uncertain.  */
static constexpr double UNSETTLED_FRACTION = 0.03;

/* A function may be this many times its mean where it jumps.  */
static constexpr double PEAK_OVER_MEAN = 8;

/* A break that may be misplaced by this much is not worth following.  */
static constexpr double LOOSEST_LOCATION = 1e-3;

void
hp_view_to_chart (const hp_view *view, size_t n, const double w[], double u[])
{
  for (size_t k = 0; k < view->volume.dim; k++)
    for (size_t i = 0; i < n; i++)
      u[k * n + i]
          = view->lo[k] + adq_clamp (w[k * n + i], 0, 1) * view->width[k];
}

static void
spend (void *context, double work)
{
  ((const hp_view *)context)->division->work += work;
}

static void
locate (void *context, size_t n, double w[])
{
  const hp_view *view = context;
  double spare[HP_VOLUME_POINTS];
  spend (context, (double)n * (view->sample_work - 1));
  hp_view_to_chart (view, n, w, w);
  adq_chart_locate (&view->chart, view->chart.patch, n, w, spare);
}

/* A front crosses few of the cells, so each has a share by area.  */
static double
allowed_error (const hp_division *d, size_t j)
{
  const hp_goal *goal = &d->goals[j];
  return (goal->spare > 0 ? goal->spare : UNSETTLED_FRACTION * goal->tolerance)
         * pow (d->cell->refine.share, 1 - 1 / (double)d->mesh->dim);
}

/* The factor of function J.  Each counts by its tolerance, and no two alike,
   so that their breaks do not cancel.  */
static double
factor_of (const hp_view *view, size_t j)
{
  const hp_division *d = view->division;
  if (j == d->plan->leader)
    return 1;
  const hp_estimate *estimate = hp_estimate_of (d->mesh, d->cell, j);
  if (!view->is_mixture || estimate->role != HP_ACTIVE
      || hp_is_lost (d->mesh, d->cell->element, j)
      || !(d->goals[j].tolerance > 0))
    return 0;
  return (1 + fmod (M_SQRT2 * (double)(j + 1), 1))
         * d->goals[d->plan->leader].tolerance / d->goals[j].tolerance;
}

/* Shows the evaluator the N samples that it has just taken at U, in the view's
 * chart.  */
static void
observe (const hp_view *view, size_t n, double u[], double stretch[])
{
  hp_evaluator *ev = view->division->ev;
  for (size_t i = 0; view->chart.patch != ev->chart.patch && i < n; i++)
    {
      double own[GSL_ADQ_MAX_DIM];
      for (size_t k = 0; k < ev->mesh->dim; k++)
        own[k] = u[k * n + i];
      stretch[i] = adq_chart_find (&ev->chart, ADQ_NO_PATCH, own) ? 1 : NAN;
      for (size_t k = 0; k < ev->mesh->dim; k++)
        u[k * n + i] = own[k];
      stretch[i] /= adq_chart_ascend (&ev->chart, ADQ_NO_PATCH, own);
    }
  for (size_t j = 0; ev->extremes != nullptr && j < ev->mesh->nf; j++)
    if (ev->mask[j])
      hp_observe (ev, j, &(adq_points){ n, n, u, stretch, HP_ALONG },
                  ev->values + j * HP_ALONG);
}

static bool
sample (void *context, size_t n, const double w[], double values[])
{
  const hp_view *view = context;
  hp_evaluator *ev = view->division->ev;
  const size_t nf = ev->mesh->nf;
  double u[ADQ_FRONT_DIM * HP_VOLUME_POINTS], stretch[HP_VOLUME_POINTS];
  for (size_t i = 0; i < n; i++)
    stretch[i] = 1;
  if (!adq_chart_is_affine (&view->chart))
    {
      hp_view_to_chart (view, n, w, u);
      adq_chart_map (&view->chart,
                     &(adq_mapped){ n, u, stretch, nullptr, false });
      for (size_t i = 0; i < n; i++)
        stretch[i] = stretch[i] == 0 ? 0 : 1 / stretch[i];
    }
  hp_view_to_chart (view, n, w, u);
  for (size_t j = 0; j < nf; j++)
    ev->mask[j] = factor_of (view, j) != 0;
  if (view->division->work > view->division->most_work || !hp_spend (ev, n)
      || !adq_sample_points (ev->worker, &view->chart,
                             &(adq_points){ n, n, u, stretch, HP_ALONG },
                             ev->mask, ev->values))
    return false;
  observe (view, n, u, stretch);
  memset (values, 0, n * sizeof *values);
  for (size_t j = 0; j < nf; j++)
    {
      const double factor = ev->mask[j] ? factor_of (view, j) : 0;
      for (size_t i = 0; factor != 0 && i < n; i++)
        values[i] += factor * ev->values[j * HP_ALONG + i];
    }
  return true;
}

/* MEASURE turns a mean over the view into an integral.  */
static void
set_volume (hp_view *view, double measure, double resolution)
{
  const hp_division *d = view->division;
  const hp_mesh *mesh = d->mesh;
  hp_volume *v = &view->volume;
  double lo[GSL_ADQ_MAX_DIM], hi[GSL_ADQ_MAX_DIM];
  view->sample_work = view->is_mixture ? 1 : hp_sample_work (mesh, d->cell);
  *v = (hp_volume){ mesh->dim,
                    sample,
                    spend,
                    locate,
                    view,
                    adq_max (DBL_EPSILON, resolution),
                    allowed_error (d, d->plan->leader) / fabs (measure),
                    LOOSEST_LOCATION,
                    0,
                    view->is_mixture };
  adq_element_bounds (&view->chart.element, lo, hi);
  for (size_t k = 0; k < mesh->dim; k++)
    v->element_size = adq_max (v->element_size,
                               isfinite (hi[k] - lo[k]) ? hi[k] - lo[k] : 1);
  for (size_t j = 0; j < mesh->nf; j++)
    {
      const double magnitude = hp_estimate_of (mesh, d->cell, j)->magnitude;
      if (j != d->plan->leader && magnitude > 0
          && !hp_is_lost (mesh, d->cell->element, j))
        v->loosest = adq_min (v->loosest, allowed_error (d, j)
                                              / (PEAK_OVER_MEAN * magnitude));
    }
}

void
hp_view_cell (hp_view *view, hp_division *d)
{
  double u[GSL_ADQ_MAX_DIM], jacobian = 1, resolution = 0;
  *view = (hp_view){ .division = d, .chart = d->ev->chart };
  for (size_t k = 0; k < d->mesh->dim; k++)
    {
      view->lo[k] = d->cell->span[k].lo;
      view->width[k] = adq_span_width (&d->cell->span[k]);
      resolution = adq_max (resolution, d->ev->resolution[k]);
    }
  hp_inner_point (d->ev, 0.5, u);
  adq_chart_map (&view->chart,
                 &(adq_mapped){ 1, u, &jacobian, nullptr, false });
  set_volume (view, jacobian * hp_cell_scale (d->ev), resolution);
}

void
hp_view_box (hp_view *view, hp_division *d, const double lo[],
             const double width[])
{
  *view
      = (hp_view){ .division = d, .chart = d->ev->chart, .is_mixture = true };
  adq_chart_enter (&view->chart, ADQ_NO_PATCH);
  double measure = view->chart.element.scale, resolution = 0;
  for (size_t k = 0; k < d->mesh->dim; k++)
    {
      view->lo[k] = lo[k];
      measure *= view->width[k] = width[k];
      resolution = adq_max (resolution,
                            (DBL_EPSILON * adq_max (-lo[k], lo[k] + width[k])
                             + view->chart.element.margin / 4)
                                / width[k]);
    }
  set_volume (view, measure, resolution);
}

hp_spots *
hp_view_spots (const hp_view *view)
{
  hp_evaluator *ev = view->division->ev;
  hp_spots *spots = (hp_spots *)hp_room (ev, &ev->scratch->grid,
                                         sizeof *spots / sizeof (double) + 1
                                             + HP_FIT_ROOM);
  if (spots != nullptr)
    {
      spots->room = (double *)(spots + 1);
      spots->count = 0;
    }
  return spots;
}
