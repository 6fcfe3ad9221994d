#include "chart.h"

#include "cube.h"
#include "gsl_adq/base/numeric.h"
#include "normals.h"
#include "region.h"
#include "slab.h"

/* A slope below this fraction of its column's belongs to the far side of a
   kink, or to a cusp, which is within rounding of the point.  */
static constexpr double LEAST_SLOPE = 1e-3;

void
adq_chart_enter (adq_chart *chart, adq_patch_id patch)
{
  chart->patch = patch;
  chart->dim = chart->element.dim;
  chart->pyramids = 0;
  chart->is_curved = chart->element.shape == ADQ_REGION;
  chart->has_roots = chart->is_curved;
  chart->is_surface = chart->cuts_pyramid = chart->has_cube = false;
  bool has_graph = false;
  while (patch != ADQ_NO_PATCH)
    {
      const adq_patch *p = adq_chart_patch (chart, patch);
      has_graph |= adq_is_graph (p);
      chart->cuts_pyramid |= has_graph && p->kind == ADQ_OVER_BOX_FACE;
      chart->pyramids += adq_is_pyramid (p);
      chart->is_curved |= !adq_is_pyramid (p);
      chart->has_roots |= adq_is_graph (p) || p->kind == ADQ_BESIDE_GRAPH;
      chart->has_cube |= adq_is_cube (p);
      chart->is_surface
          |= p->kind == ADQ_ON_GRAPH || p->kind == ADQ_CUBE_ON_PLANE;
      chart->dim -= p->kind == ADQ_WITHOUT_AXIS;
      patch = p->parent;
    }
}

void
adq_chart_init (adq_chart *chart, adq_atlas atlas, size_t element,
                adq_patch_id patch)
{
  adq_domain_element (atlas.domain, element, &chart->element);
  chart->atlas = atlas;
  chart->index = element;
  chart->sides = ADQ_NO_RECORD;
  chart->avoid = (adq_avoided){ nullptr, 0 };
  adq_chart_enter (chart, patch);
}

size_t
adq_chart_jacobian_degree (const adq_chart *chart, size_t axis, size_t degree)
{
  const size_t dim = chart->dim;
  size_t of[GSL_ADQ_MAX_DIM] = { 0 }, total = 0;
  if (chart->has_roots)
    return 0;
  of[axis] = degree;
  for (adq_patch_id id = chart->patch; id != ADQ_NO_PATCH;
       id = adq_chart_patch (chart, id)->parent)
    {
      const adq_patch *patch = adq_chart_patch (chart, id);
      /* A cube's own is at most DIM - 1 on each axis, and its element's 0.  */
      for (size_t k = 0; adq_is_cube (patch) && k < dim; k++)
        total += (dim - 1) * of[k];
      if (adq_is_cube (patch))
        return total;
      if (patch->kind != ADQ_WITHOUT_AXIS)
        total += adq_is_pyramid (patch) ? adq_pyramid_degree (patch, dim, of)
                                        : adq_slab_degree (patch, dim, of);
    }
  for (size_t k = 0; k < dim; k++)
    if (chart->element.shape == ADQ_SIMPLEX)
      total += (dim - 1 - k) * of[k];
    else if (chart->element.shape == ADQ_MULTILINEAR)
      total += (dim - 1) * of[k];
  return total;
}

static void map_element (const adq_chart *chart, size_t n, double x[],
                         double jacobian[]);

static double
sign_of (size_t source)
{
  return source < ADQ_FIRST_FRONT && (source & ADQ_NEGATED) != 0 ? -1 : 1;
}

static const adq_level_set *
set_of (const adq_chart *chart, size_t source)
{
  const adq_model *model = adq_model_at (chart->atlas.models, source);
  return adq_domain_level_set (
      chart->atlas.domain,
      model != nullptr ? model->set : source & ~(size_t)ADQ_NEGATED);
}

/* Only a box is mapped to its very faces.  */
static void
to_physical (const adq_chart *chart, size_t n, double x[])
{
  enum
  {
    BLOCK = 128
  };
  double u[ADQ_MODEL_DIM * BLOCK], spare[BLOCK];
  const size_t dim = chart->element.dim;
  for (size_t first = 0; chart->element.shape != ADQ_BOX && first < n;
       first += BLOCK)
    {
      const size_t count = adq_smaller (BLOCK, n - first);
      for (size_t k = 0; k < dim; k++)
        memcpy (u + k * count, x + k * n + first, count * sizeof *x);
      memset (spare, 0, count * sizeof *spare);
      map_element (chart, count, u, spare);
      for (size_t k = 0; k < dim; k++)
        memcpy (x + k * n + first, u + k * count, count * sizeof *x);
    }
}

void
adq_reference_level (const adq_chart *chart, size_t source, size_t n,
                     double x[], double values[])
{
  const adq_model *model = adq_model_at (chart->atlas.models, source);
  if (model != nullptr && !model->is_physical)
    {
      adq_model_values (model, &chart->element, n, x, values);
      to_physical (chart, n, x);
    }
  else
    {
      if (chart->element.shape != ADQ_BOX)
        map_element (chart, n, x, memset (values, 0, n * sizeof *values));
      if (model != nullptr)
        adq_model_values (model, &chart->element, n, x, values);
      else if (source >= ADQ_FIRST_FRONT)
        adq_front_values (
            adq_list_at (chart->atlas.fronts, source - ADQ_FIRST_FRONT), n, x,
            values);
      else
        adq_level_values (set_of (chart, source), chart->index, n, x, values,
                          chart->atlas.halt);
    }
  for (size_t i = 0; sign_of (source) < 0 && i < n; i++)
    values[i] = -values[i];
}

/* A graph's level set, in its frame.  */
typedef struct
{
  const adq_chart *chart;
  const adq_graph *graph;
} framed;

static void
framed_values (const void *context, size_t n, double u[], double values[])
{
  const framed *f = context;
  const adq_chart *chart = f->chart;
  const size_t source = f->graph->source;
  const adq_model *model = adq_model_at (chart->atlas.models, source);
  adq_chart_lift (chart, f->graph->frame, n, u, values);
  if (model != nullptr && !model->is_physical && sign_of (source) > 0)
    adq_model_values (model, &chart->element, n, u, values);
  else
    adq_reference_level (chart, source, n, u, values);
}

static bool
framed_roots (const void *context, const adq_columns *columns, double roots[],
              float location_error[])
{
  const framed *f = context;
  const adq_element *element = &f->chart->element;
  const adq_model *model
      = adq_model_at (f->chart->atlas.models, f->graph->source);
  return model != nullptr && !model->is_nodal && !model->is_physical
         && !f->graph->rough && f->graph->frame == ADQ_NO_PATCH
         && element->shape != ADQ_SIMPLEX
         && adq_model_roots (model, sign_of (f->graph->source), element->dim,
                             columns, roots, location_error);
}

/* The user's own function has the last word on a sample's side, unless the
   model is only a branch of it.  */
static void
sampled_values (const void *context, size_t n, double u[], double values[])
{
  const framed *f = context;
  const adq_chart *chart = f->chart;
  size_t source = f->graph->source;
  const adq_model *model = adq_model_at (chart->atlas.models, source);
  if (model != nullptr && !model->is_branch
      && !set_of (chart, source)->is_nodal)
    source = model->set | (source & ADQ_NEGATED);
  adq_chart_lift (chart, f->graph->frame, n, u, values);
  if (chart->element.shape == ADQ_BOX)
    adq_element_map (&chart->element, n, u, values);
  adq_reference_level (chart, source, n, u, values);
}

static adq_surface_measure measure_surface;

static void
insert_axis (size_t axis, size_t dim, const adq_mapped *points)
{
  double *row = points->x + axis * points->n;
  memmove (row + points->n, row, (dim - axis) * points->n * sizeof *row);
  memset (row, 0, points->n * sizeof *row);
}

void
adq_chart_step (const adq_chart *chart, const adq_patch *patch, size_t dim,
                const adq_mapped *points)
{
  if (adq_is_pyramid (patch))
    adq_pyramid_map (patch, dim, points->n, points->x, points->jacobian);
  else if (patch->kind == ADQ_WITHOUT_AXIS)
    insert_axis (patch->face, dim, points);
  else if (patch->kind == ADQ_BETWEEN_PLANES)
    adq_slab_map (patch, dim, points);
  else if (adq_is_cube (patch))
    adq_cube_map (patch, adq_list_at (chart->atlas.cubes, patch->cube.first),
                  dim, points);
  else
    {
      const framed f = { chart, &patch->graph };
      adq_graph_map (patch,
                     &(adq_fields){ { framed_values, &f, dim, framed_roots },
                                    { sampled_values, &f, dim, nullptr } },
                     measure_surface, points);
    }
}

/* From the DIM coordinates of PATCH to the reference ones.  */
static void
walk (const adq_chart *chart, adq_patch_id id, size_t dim,
      const adq_mapped *points)
{
  bool in_cube = chart->element.shape == ADQ_SIMPLEX;
  for (const adq_patch *patch; id != ADQ_NO_PATCH; id = patch->parent)
    {
      patch = adq_chart_patch (chart, id);
      in_cube &= !adq_maps_to_simplex (patch);
      adq_chart_step (chart, patch, dim, points);
      dim += patch->kind == ADQ_WITHOUT_AXIS;
    }
  if (in_cube)
    adq_pyramid_map (nullptr, dim, points->n, points->x, points->jacobian);
}

static size_t
dim_of (const adq_chart *chart, adq_patch_id id)
{
  size_t dim = chart->element.dim;
  for (; id != ADQ_NO_PATCH; id = adq_chart_patch (chart, id)->parent)
    dim -= adq_chart_patch (chart, id)->kind == ADQ_WITHOUT_AXIS;
  return dim;
}

double
adq_whole_width (const adq_chart *chart, adq_patch_id id, size_t axis)
{
  for (const adq_patch *patch; id != ADQ_NO_PATCH; id = patch->parent)
    {
      patch = adq_chart_patch (chart, id);
      if (adq_is_pyramid (patch) || adq_is_cube (patch)
          || ((adq_is_graph (patch) || patch->kind == ADQ_BETWEEN_PLANES)
              && patch->face == axis))
        return 1;
      axis += patch->kind == ADQ_WITHOUT_AXIS && axis >= patch->face;
    }
  return chart->element.hi[axis] - chart->element.lo[axis];
}

static void
map_element (const adq_chart *chart, size_t n, double x[], double jacobian[])
{
  if (chart->element.shape == ADQ_REGION)
    adq_region_map (&chart->element, n, x, jacobian, chart->atlas.halt);
  else
    adq_element_map (&chart->element, n, x, jacobian);
}

void
adq_chart_to_reference (const adq_chart *chart, size_t n, double x[],
                        double spare[])
{
  memset (spare, 0, n * sizeof *spare);
  walk (chart, chart->patch, chart->dim,
        &(adq_mapped){ n, x, spare, nullptr, false });
}

void
adq_chart_lift (const adq_chart *chart, adq_patch_id patch, size_t n,
                double x[], double spare[])
{
  if (patch == ADQ_NO_PATCH && chart->element.shape != ADQ_SIMPLEX)
    return;
  memset (spare, 0, n * sizeof *spare);
  walk (chart, patch, dim_of (chart, patch),
        &(adq_mapped){ n, x, spare, nullptr, false });
}

void
adq_chart_locate (const adq_chart *chart, adq_patch_id patch, size_t n,
                  double x[], double spare[])
{
  adq_chart_lift (chart, patch, n, x, spare);
  if (chart->element.shape != ADQ_BOX)
    map_element (chart, n, x, memset (spare, 0, n * sizeof *spare));
}

void
adq_chart_level (const adq_chart *chart, adq_patch_id patch, size_t source,
                 size_t n, double x[], double values[])
{
  adq_chart_lift (chart, patch, n, x, values);
  adq_reference_level (chart, source, n, x, values);
}

void
adq_chart_map (const adq_chart *chart, const adq_mapped *points)
{
  if (!adq_chart_is_affine (chart))
    walk (chart, chart->patch, chart->dim, points);
  map_element (chart, points->n, points->x, points->jacobian);
  if (chart->avoid.count > 0)
    adq_step_off_points (&chart->element, chart->avoid, points->n, points->x);
}

/* The derivative of the physical point along the columns through U, over
   SHRINK.  That is the factor by which a simplex's columns have collapsed,
   which a difference would lose to rounding.  */
static void
find_tangents (const adq_chart *chart, const adq_patch *patch, size_t n,
               const double u[], double tangent[], double shrink[])
{
  const adq_element *element = &chart->element;
  const size_t axis = patch->face, dim = element->dim;
  double low[ADQ_COLUMNS * GSL_ADQ_MAX_LEVEL_SET_DIM], spare[ADQ_COLUMNS];
  const bool is_nested
      = patch->graph.frame != ADQ_NO_PATCH
        && adq_is_graph (adq_chart_patch (chart, patch->graph.frame));
  const double lo = is_nested ? 0 : element->lo[axis],
               hi = is_nested ? 1 : element->hi[axis];
  if (element->shape == ADQ_BOX && !is_nested)
    {
      memset (tangent, 0, dim * n * sizeof *u);
      for (size_t i = 0; i < n; i++)
        tangent[axis * n + i] = shrink[i] = 1;
      return;
    }
  memcpy (low, u, dim * n * sizeof *u);
  for (size_t i = 0; i < n; i++)
    {
      shrink[i] = 1 / (hi - lo);
      for (size_t k = 0; k < adq_smaller (axis, dim)
                         && element->shape == ADQ_SIMPLEX && !is_nested;
           k++)
        {
          shrink[i] *= u[k * n + i];
          low[k * n + i] = 1;
        }
      low[axis * n + i] = lo;
    }
  memcpy (tangent, low, dim * n * sizeof *u);
  for (size_t i = 0; i < n; i++)
    tangent[axis * n + i] = hi;
  adq_chart_locate (chart, patch->graph.frame, n, low, spare);
  adq_chart_locate (chart, patch->graph.frame, n, tangent, spare);
  for (size_t i = 0; i < dim * n; i++)
    tangent[i] -= low[i];
}

/* The physical gradients of a graph's source at N points in reference
   coordinates, which it destroys.  */
static void
find_gradients (const adq_chart *chart, const adq_graph *graph, size_t n,
                double u[], double gradient[])
{
  const adq_element *element = &chart->element;
  const adq_model *model = adq_model_at (chart->atlas.models, graph->source);
  if (model == nullptr)
    adq_find_gradients (&(adq_surface){ set_of (chart, graph->source), element,
                                        chart->index, chart->atlas.halt },
                        n, u, graph->noise, gradient);
  else
    {
      if (model->is_physical)
        to_physical (chart, n, u);
      adq_model_gradients (model, element, n, u, gradient);
      if (!model->is_physical)
        adq_element_gradients (element, n, u, gradient);
    }
  for (size_t i = 0; sign_of (graph->source) < 0 && i < element->dim * n; i++)
    gradient[i] = -gradient[i];
}

/* Area is volume times the gradient's length over the slope along a column. */
static void
measure_surface (const void *context, const adq_patch *patch, size_t n,
                 const double u[], double factor[], double normal[])
{
  const adq_chart *chart = ((const framed *)context)->chart;
  const size_t dim = chart->element.dim;
  double x[ADQ_COLUMNS * GSL_ADQ_MAX_LEVEL_SET_DIM],
      shrink[ADQ_COLUMNS] = { 0 };
  const adq_patch_axis *axis = &patch->axis[patch->face];
  const double least_slope
      = chart->element.shape == ADQ_MULTILINEAR
            ? 0
            : LEAST_SLOPE * patch->graph.rise / (axis->hi - axis->lo);
  memcpy (x, u, dim * n * sizeof *u);
  walk (chart, patch->graph.frame, dim,
        &(adq_mapped){ n, x, shrink, nullptr, false });
  find_gradients (chart, &patch->graph, n, x, normal);
  find_tangents (chart, patch, n, u, x, shrink);
  for (size_t i = 0; i < n; i++)
    {
      double gradient[GSL_ADQ_MAX_LEVEL_SET_DIM], slope = 0;
      for (size_t k = 0; k < dim; k++)
        slope += (gradient[k] = normal[k * n + i]) * x[k * n + i];
      const double length = adq_norm (gradient, dim), inverse = 1 / length;
      const double ratio = length / fabs (slope * shrink[i]);
      factor[i] = fabs (slope) > least_slope && isfinite (ratio) ? ratio : 0;
      for (size_t k = 0; k < dim; k++)
        normal[k * n + i] = isfinite (length) && isfinite (inverse)
                                ? gradient[k] * inverse
                                : k == 0;
    }
}

void
adq_chart_edges (const adq_chart *chart, const double u[], const double step[],
                 adq_matrix *edges)
{
  const size_t dim = chart->dim, n = 2 * dim;
  double x[2 * GSL_ADQ_MAX_DIM * GSL_ADQ_MAX_DIM] = { 0 },
                                 spare[2 * GSL_ADQ_MAX_DIM];
  for (size_t k = 0; k < dim; k++)
    {
      for (size_t i = 0; i < n; i++)
        x[k * n + i] = u[k];
      x[k * n + 2 * k] = u[k] - step[k];
      x[k * n + 2 * k + 1] = u[k] + step[k];
    }
  adq_chart_locate (chart, chart->patch, n, x, spare);
  for (size_t a = 0; a < dim; a++)
    for (size_t k = 0; k < chart->element.dim; k++)
      edges->column[a][k]
          = (x[k * n + 2 * a + 1] - x[k * n + 2 * a]) / (2 * step[a]);
}

/* Takes U from the unit simplex into the cube of its pyramid.  Returns whether
 * it lay in that.  */
static bool
invert_collapse (const adq_patch *patch, size_t dim, double u[])
{
  const bool at_apex = adq_pyramid_invert (patch, dim, u) == 0;
  bool inside = !at_apex;
  for (size_t k = 0; k < dim; k++)
    {
      /* A bent axis has its own range.  */
      const bool is_bent = k > 0 && patch != nullptr && patch->bend != 0;
      inside &= is_bent || (u[k] >= 0 && u[k] <= 1);
      u[k] = at_apex   ? (k == 0 ? 0 : 0.5)
             : is_bent ? u[k]
                       : adq_clamp (u[k], 0, 1);
    }
  return inside;
}

static bool descend (const adq_chart *chart, adq_patch_id outer, bool strict,
                     double u[]);

void
adq_chart_invert (const adq_chart *chart, const double x[], double u[])
{
  const adq_element *element = &chart->element;
  const size_t dim = element->dim;
  if (element->shape == ADQ_REGION)
    adq_region_invert (element, x, u, chart->atlas.halt);
  else
    adq_element_invert (element, x, u);
  for (size_t k = 0; k < dim && element->shape != ADQ_SIMPLEX; k++)
    u[k] = adq_clamp (u[k], element->lo[k], element->hi[k]);
  if (element->shape == ADQ_SIMPLEX && chart->patch == ADQ_NO_PATCH)
    invert_collapse (nullptr, dim, u);
  descend (chart, ADQ_NO_PATCH, false, u);
}

double
adq_chart_ascend (const adq_chart *chart, adq_patch_id outer, double u[])
{
  double jacobian = 1;
  for (adq_patch_id id = chart->patch; id != outer;
       id = adq_chart_patch (chart, id)->parent)
    adq_chart_step (chart, adq_chart_patch (chart, id), chart->dim,
                    &(adq_mapped){ 1, u, &jacobian, nullptr, false });
  return jacobian;
}

/* Undoes one patch, whose image has DIM coordinates.  Returns whether U was
 * within it.  */
static bool
undo_patch (const adq_chart *chart, const adq_patch *patch, size_t dim,
            double u[])
{
  const size_t face = patch->face;
  if (patch->kind == ADQ_OVER_BOX_FACE)
    return adq_pyramid_invert (patch, dim, u) > 0;
  if (adq_is_pyramid (patch))
    return invert_collapse (patch, dim, u);
  if (patch->kind == ADQ_WITHOUT_AXIS)
    {
      memmove (u + face, u + face + 1, (dim - 1 - face) * sizeof *u);
      return true;
    }
  if (patch->kind == ADQ_BETWEEN_PLANES)
    return adq_slab_invert (patch, dim, u);
  if (adq_is_cube (patch))
    return adq_cube_invert (
        patch, adq_list_at (chart->atlas.cubes, patch->cube.first), dim, u);
  return adq_graph_invert (patch,
                           &(adq_field){ framed_values,
                                         &(framed){ chart, &patch->graph },
                                         dim, framed_roots },
                           u);
}

/* Whether U is in the box that a graph divides.  */
static bool
is_in_box (const adq_patch *patch, size_t dim, const double u[])
{
  bool inside = true;
  for (size_t k = 0; k < dim; k++)
    inside &= !(k == patch->face || (patch->axes >> k & 1))
              || (u[k] >= patch->axis[k].lo && u[k] <= patch->axis[k].hi);
  return inside;
}

/* If STRICT, it stops at the first patch that U is not within.  */
static bool
descend (const adq_chart *chart, adq_patch_id outer, bool strict, double u[])
{
  size_t dim = dim_of (chart, outer);
  /* Each time, the outermost patch that is yet to be undone.  */
  for (adq_patch_id done = outer; done != chart->patch;)
    {
      adq_patch_id next = chart->patch;
      while (adq_chart_patch (chart, next)->parent != done)
        next = adq_chart_patch (chart, next)->parent;
      const adq_patch *patch = adq_chart_patch (chart, done = next);
      if (strict && (adq_is_graph (patch) || patch->kind == ADQ_BESIDE_GRAPH)
          && !is_in_box (patch, dim, u))
        return false;
      if (!undo_patch (chart, patch, dim, u) && strict)
        return false;
      dim -= patch->kind == ADQ_WITHOUT_AXIS;
    }
  return true;
}

bool
adq_chart_find (const adq_chart *chart, adq_patch_id outer, double u[])
{
  return descend (chart, outer, true, u);
}

adq_patch_id
adq_common_patch (const adq_list *patches, adq_patch_id a, adq_patch_id b)
{
  /* A patch comes later in the list than its parent.  */
  while (a != b)
    {
      adq_patch_id *later = a > b ? &a : &b;
      *later = ((const adq_patch *)adq_list_at (patches, *later - 1))->parent;
    }
  return a;
}

float
adq_placing_cost (const adq_list *patches, adq_patch_id id)
{
  float cost = 0;
  for (const adq_patch *patch; id != ADQ_NO_PATCH; id = patch->parent)
    {
      patch = adq_list_at (patches, id - 1);
      cost += adq_is_graph (patch) ? patch->graph.cost : 0;
    }
  return cost;
}

size_t
adq_volume_order (const adq_chart *chart, const adq_span *span, size_t axis)
{
  const size_t degree = span->spread == ADQ_SQUARED   ? 2
                        : span->spread == ADQ_QUARTIC ? 4
                                                      : 1;
  return 1
         + (degree - 1 + adq_chart_jacobian_degree (chart, axis, degree)) / 2;
}
