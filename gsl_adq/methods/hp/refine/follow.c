#include "follow.h"

#include "gsl_adq/methods/hp/estimate/line.h"
#include "look_ahead.h"
#include <float.h>

enum
{
  SHORTEST_LOOK = 12,
  MOST_LINES = 2,
  /* Each cut within a cut multiplies the time that a sample takes.  */
  MOST_NESTED_CUTS = 6
};

/* A front's misplacement may cost an element's spare error; or this part of
   the tolerance, while the size of the integral is in doubt.  */
static const double UNSETTLED_PART = 0.03;

/* A function may be this many times its mean where it jumps.  */
static const double PEAK_OVER_MEAN = 8;

/* A break that may be misplaced by this much is not worth following.  */
static const double MOST_SLACK = 1e-3;

/* In a set, every function pays for the pieces and cuts them again at its own
   breaks.  Past two dimensions, that is dearer than halving at a smooth front
   wider than this part of the element.  */
static const double WIDEST_IN_SET = 0.002;

size_t
hp_learning_cost (size_t dim)
{
  return dim == 2 ? 6000 : 18000;
}

static size_t
nested_cuts (const hp_mesh *mesh, const hp_cell *cell)
{
  size_t count = 0;
  for (adq_patch_id id = cell->patch; id != ADQ_NO_PATCH;)
    {
      const adq_patch *patch
          = adq_list_at (&mesh->job->leaves.patches, id - 1);
      count += adq_is_graph (patch);
      id = adq_is_graph (patch) ? patch->graph.frame : patch->parent;
    }
  return count;
}

bool
hp_may_follow (const hp_mesh *mesh, const hp_cell *cell)
{
  bool may = mesh->dim > 1 && mesh->dim <= ADQ_FRONT_DIM
             && mesh->dim == mesh->job->domain->dim && !cell->ends.overflows;
  for (size_t k = 0; may && k < mesh->dim; k++)
    may = adq_span_is_finite (&cell->span[k])
          && cell->span[k].spread != ADQ_FITTED;
  return may && nested_cuts (mesh, cell) < MOST_NESTED_CUTS;
}

typedef struct
{
  hp_evaluator *ev;
  size_t function;
} source;

static void
to_chart (const hp_evaluator *ev, size_t n, const double w[], double u[])
{
  for (size_t k = 0; k < ev->mesh->dim; k++)
    for (size_t i = 0; i < n; i++)
      u[k * n + i] = ev->cell->span[k].lo
                     + adq_clamp (w[k * n + i], 0, 1)
                           * adq_span_width (&ev->cell->span[k]);
}

static void
locate (void *context, size_t n, double w[])
{
  const hp_evaluator *ev = ((const source *)context)->ev;
  double spare[HP_VOLUME_POINTS];
  to_chart (ev, n, w, w);
  adq_chart_locate (&ev->chart, ev->chart.patch, n, w, spare);
}

static bool
sample (void *context, size_t n, const double w[], double values[])
{
  const source *s = context;
  hp_evaluator *ev = s->ev;
  double u[ADQ_FRONT_DIM * HP_VOLUME_POINTS], stretch[HP_VOLUME_POINTS];
  for (size_t i = 0; i < n; i++)
    stretch[i] = 1;
  if (!adq_chart_is_affine (&ev->chart))
    {
      to_chart (ev, n, w, u);
      adq_chart_map (&ev->chart, &(adq_mapped){ n, u, stretch, NULL, false });
      for (size_t i = 0; i < n; i++)
        stretch[i] = stretch[i] == 0 ? 0 : 1 / stretch[i];
    }
  to_chart (ev, n, w, u);
  ev->only_one[s->function] = 1;
  const bool sampled
      = hp_spend (ev, n)
        && adq_sample_points (ev->worker, &ev->chart,
                              &(adq_points){ n, n, u, stretch, HP_ALONG },
                              ev->only_one, ev->values);
  ev->only_one[s->function] = 0;
  memcpy (values, ev->values + s->function * HP_ALONG, n * sizeof *values);
  return sampled;
}

/* A front crosses few of the cells, so each has a share by area.  */
static double
allowed_error (const hp_mesh *mesh, const hp_cell *cell, const hp_goal *goal)
{
  return (goal->spare > 0 ? goal->spare : UNSETTLED_PART * goal->tolerance)
         * pow (cell->refine.share, 1 - 1 / (double)mesh->dim);
}

static hp_volume
volume_of (source *s, const hp_goal goals[])
{
  const hp_evaluator *ev = s->ev;
  const hp_mesh *mesh = ev->mesh;
  hp_volume v
      = { mesh->dim, sample, locate, s, DBL_EPSILON, 0, MOST_SLACK, 0 };
  double u[GSL_ADQ_MAX_DIM], jacobian = 1;
  hp_inner_point (ev, 0.5, u);

  adq_chart_map (&ev->chart, &(adq_mapped){ 1, u, &jacobian, NULL, false });
  v.negligible = allowed_error (mesh, ev->cell, &goals[s->function])
                 / fabs (jacobian * hp_cell_scale (ev));
  double lo[GSL_ADQ_MAX_DIM], hi[GSL_ADQ_MAX_DIM];
  adq_element_bounds (&ev->chart.element, lo, hi);
  for (size_t k = 0; k < mesh->dim; k++)
    {
      v.resolution = adq_max (v.resolution, ev->resolution[k]);
      v.element_size = adq_max (v.element_size,
                                isfinite (hi[k] - lo[k]) ? hi[k] - lo[k] : 1);
    }

  for (size_t j = 0; j < mesh->nf; j++)
    {
      const double magnitude = hp_estimate_of (mesh, ev->cell, j)->magnitude;
      if (j != s->function && magnitude > 0
          && !hp_is_lost (mesh, ev->cell->element, j))
        v.most_slack
            = adq_min (v.most_slack, allowed_error (mesh, ev->cell, &goals[j])
                                         / (PEAK_OVER_MEAN * magnitude));
    }
  return v;
}

/* Sets RAY to the function's worst line on AXIS, and finds a front on it.  */
static hp_crossing
cross_worst_line (source *s, const hp_volume *v, size_t axis, hp_ray *ray)
{
  hp_evaluator *ev = s->ev;
  const adq_span *span = ev->cell->span;
  const hp_planner p = { .mesh = ev->mesh, .cell = (hp_cell *)ev->cell };
  double through[GSL_ADQ_MAX_DIM];
  hp_worst_line (&p, s->function, axis, through);
  for (size_t k = 0; k < v->dim; k++)
    {
      ray->way[k] = k == axis;
      ray->from[k]
          = k == axis ? 0
                      : (through[k] - span[k].lo) / adq_span_width (&span[k]);
    }
  /* The spectrum shows a break that is far below the bulk of the function.  */
  const hp_hard_axis hard
      = { .ev = ev,
          .track = { hp_function_of (ev, s->function), axis, through },
          .target = DBL_MIN };
  const size_t order = adq_smaller (
      ADQ_TOP_ORDER,
      adq_larger (SHORTEST_LOOK, 3 * (size_t)span[axis].order / 2));
  double window[2], stretch;
  hp_focus_window (hp_look_ahead (&hard, span[axis], order).estimate.focus,
                   order, window);
  const bool at_end = window[0] == 0 || window[1] == 1;
  for (size_t i = 0; i < 2; i++)
    window[i] = (adq_span_point (&span[axis], ADQ_LOW, window[i], &stretch)
                 - span[axis].lo)
                / adq_span_width (&span[axis]);
  hp_crossing c = hp_find_crossing (v, ray, window[0], window[1]);
  if (c.profile == HP_NO_FRONT && at_end)
    c = hp_find_wedge (v, ray, window[0] + window[1] > 1);
  return c.profile == HP_NO_FRONT && at_end ? hp_find_crossing (v, ray, 0, 1)
                                            : c;
}

/* Whether the cell has been cut along the front at C already.  */
static bool
is_known (const hp_evaluator *ev, const hp_ray *ray, const hp_crossing *c)
{
  const double reach = 3 * c->width + 64 * c->blur;
  if (c->profile == HP_SHARP
      && adq_min (c->at, 1 - c->at) < adq_max (reach, c->slack))
    return true;
  for (adq_patch_id id = ev->chart.patch; id != ADQ_NO_PATCH;
       id = adq_chart_patch (&ev->chart, id)->parent)
    {
      const adq_patch *patch = adq_chart_patch (&ev->chart, id);
      double u[2 * ADQ_FRONT_DIM], values[2];
      if (!adq_is_graph (patch) && patch->kind != ADQ_BESIDE_GRAPH)
        continue;
      for (size_t k = 0; k < ev->mesh->dim; k++)
        for (size_t i = 0; i < 2; i++)
          u[2 * k + i]
              = ray->from[k]
                + ray->way[k]
                      * (c->at + (double)i * (c->at < 0.5 ? 1e-3 : -1e-3));
      to_chart (ev, 2, u, u);
      adq_chart_level (&ev->chart, ev->chart.patch, patch->graph.source, 2, u,
                       values);
      if (fabs (values[0]) <= 1e3 * fabs (values[1] - values[0]) * reach
                                  + 2 * patch->graph.margin)
        return true;
    }
  return false;
}

static bool
is_better_halved (source *s, const hp_volume *v, const hp_ray *ray,
                  const hp_crossing *c)
{
  double x[2 * ADQ_FRONT_DIM] = { 0 }, square = 0;
  if (s->ev->mesh->nf == 1 || v->dim == 2 || c->profile == HP_SHARP)
    return false;
  for (size_t k = 0; k < v->dim; k++)
    for (size_t i = 0; i < 2; i++)
      x[2 * k + i] = ray->from[k]
                     + ray->way[k] * (c->at + ((double)i - 0.5) * c->width);
  locate (s, 2, x);
  for (size_t k = 0; k < v->dim; k++)
    square += gsl_pow_2 (x[2 * k + 1] - x[2 * k]);
  return sqrt (square) > WIDEST_IN_SET * v->element_size;
}

bool
hp_learn_front (hp_evaluator *ev, size_t j, const hp_goal goals[],
                hp_traced *traced)
{
  const hp_estimate *estimate = hp_estimate_of (ev->mesh, ev->cell, j);
  source s = { ev, j };
  const hp_volume v = volume_of (&s, goals);
  hp_spots *spots = (hp_spots *)hp_room (ev, &ev->scratch->grid,
                                         sizeof *spots / sizeof (double) + 1
                                             + HP_FIT_ROOM);
  if (spots == NULL)
    return false;
  spots->room = (double *)(spots + 1);
  /* A line may only graze the front, so a second axis is tried.  */
  for (adq_set tried = 0, turn = 0; turn < MOST_LINES; turn++)
    {
      size_t axis = v.dim;
      hp_ray ray = { { 0 }, { 0 } };
      for (size_t k = 0; k < v.dim; k++)
        if (!adq_has (tried, k)
            && (axis == v.dim
                || estimate->axis[k].curve.last
                       > estimate->axis[axis].curve.last))
          axis = k;
      tried |= adq_only (axis);
      spots->count = 0;
      const hp_crossing first = cross_worst_line (&s, &v, axis, &ray);
      if (first.profile == HP_NO_FRONT || is_known (ev, &ray, &first)
          || is_better_halved (&s, &v, &ray, &first))
        return false;
      if (hp_trace_front (&v, &ray, &first, spots, traced))
        return true;
      if (spots->count >= v.dim)
        return false;
    }
  return false;
}
