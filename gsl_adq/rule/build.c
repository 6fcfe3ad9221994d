/* From cells to points and weights.  */

#include "gsl_adq/geometry/cut/cutter.h"
#include "gsl_adq/geometry/sides.h"
#include "gsl_adq/rule/tiling.h"
#include "gsl_adq/sampler/grid.h"
#include "rule.h"

enum
{
  /* A chunk is laid out on the stack.  */
  CHUNK_COORDINATES = 512,
  /* A tensor rule has no limit on cells to bound its pieces.  */
  MOST_PIECES = 100000
};

/* A callback may jump out, so a scope holds all this.  */
typedef struct
{
  gsl_adq_rule *r;
  adq_list gauss_cache;
  adq_halt halt;
  adq_leaves own_leaves;
  adq_cutter cutter;
  adq_tiling tiling;
  adq_selection selection;
  const adq_volume_tolerance *tolerance; /* NULL if the orders are given */
} builder;

static void
release_builder (void *memory)
{
  builder *b = memory;
  gsl_adq_rule_free (b->r);
  adq_release (&b->gauss_cache.buffer);
  adq_leaves_release (&b->own_leaves);
  adq_cutter_release (&b->cutter);
  adq_tiling_release (&b->tiling);
}

static size_t
most_points (const adq_list *cells, size_t dim, size_t first, size_t end)
{
  size_t total = 0;
  for (size_t i = first; i < end; i++)
    {
      const adq_leaf *leaf = adq_list_at (cells, i);
      size_t points = 1;
      for (size_t k = 0; k < dim; k++)
        points = adq_count_times (points, leaf->span[k].order);
      total = adq_count_add (total, points);
    }
  return total;
}

static adq_verdict
make_room (gsl_adq_rule *r, size_t more)
{
  const size_t size = adq_count_add (r->size, more),
               bytes = r->domain.dim * sizeof (double);
  if (size > GSL_ADQ_MAX_RULE_SIZE)
    return adq_invalid (
        "the rule would have more than GSL_ADQ_MAX_RULE_SIZE points");
  return adq_reserve (&r->nodes, size, bytes)
                 && adq_reserve (&r->weights, size, sizeof (double))
                 && (!r->is_surface || adq_reserve (&r->normals, size, bytes))
                 && (!r->has_sides
                     || adq_reserve (&r->point_sides, size,
                                     sizeof (adq_record_id)))
             ? ADQ_FINE
             : ADQ_NO_MEMORY_FOR_RULE;
}

/* Gives the N points that follow the rule's last their sides.  The rule has a
   table of its own, so that one element's does not hold a whole mesh's.  */
static bool
find_sides (gsl_adq_rule *r, const adq_chart *chart, size_t n,
            const double x[])
{
  const adq_open_points points
      = { chart->atlas.domain, chart->index,
          adq_record_at (chart->atlas.sides, chart->sides), n, x };
  adq_record_id *ids = (adq_record_id *)r->point_sides.data + r->size;
  if (!adq_has_open_side (points.domain, points.sides))
    {
      const adq_record_id id = adq_records_find (&r->sides, points.sides);
      for (size_t i = 0; i < n; i++)
        ids[i] = id;
      return id != ADQ_NO_RECORD;
    }
  double values[CHUNK_COORDINATES / 2];
  uint64_t patterns[CHUNK_COORDINATES / 2];
  unsigned char below[GSL_ADQ_MAX_LEVEL_SETS];
  adq_find_open_sides (&points, values, patterns, chart->atlas.halt);
  for (size_t i = 0; i < n; i++)
    {
      adq_close_sides (&points, patterns[i], below);
      if ((ids[i] = adq_records_find (&r->sides, below)) == ADQ_NO_RECORD)
        return false;
    }
  return true;
}

/* False if there is no memory.  */
static bool
append_chunk (gsl_adq_rule *r, const adq_grid *grid, const adq_chunk *chunk)
{
  const size_t dim = r->domain.dim, n = chunk->points;
  double x[CHUNK_COORDINATES], normal[CHUNK_COORDINATES];
  double *weights = (double *)r->weights.data + r->size;
  adq_record_id *sides = r->point_sides.data;
  const size_t first = r->size;
  adq_grid_lay_weighted (grid, chunk, x, normal, weights);
  if (r->has_sides && !find_sides (r, grid->chart, n, x))
    return false;
  for (size_t i = 0; i < n; i++)
    {
      const double weight = weights[i];
      if (weight == 0 && grid->chart->is_curved)
        continue;
      for (size_t k = 0; k < dim; k++)
        ((double *)r->nodes.data)[r->size * dim + k] = x[k * n + i];
      for (size_t k = 0; r->is_surface && k < dim; k++)
        ((double *)r->normals.data)[r->size * dim + k] = normal[k * n + i];
      if (r->has_sides)
        sides[r->size] = sides[first + i];
      ((double *)r->weights.data)[r->size++] = weight;
    }
  return true;
}

static bool
append_leaf (builder *b, const adq_leaves *leaves, size_t element,
             const adq_leaf *leaf)
{
  adq_chart chart;
  adq_axis_store store[GSL_ADQ_MAX_DIM];
  adq_grid grid;
  const adq_selection *wanted = &b->selection;
  if (wanted->side != GSL_ADQ_ACROSS
      && adq_record_at (&leaves->sides, leaf->sides)[wanted->level_set]
             != (wanted->side == GSL_ADQ_BELOW))
    return true;
  adq_chart_init (&chart, adq_leaves_atlas (leaves, &b->halt), element,
                  leaf->patch);
  chart.sides = leaf->sides;
  chart.avoid = adq_points_to_avoid (&chart.element, &leaves->domain.points);
  grid.chart = &chart;
  for (size_t k = 0; k < leaves->dim; k++)
    {
      adq_gauss gauss;
      if (!adq_gauss_of_order (leaf->span[k].order, &b->gauss_cache, &gauss))
        return false;
      grid.axis[k]
          = adq_span_axis (&leaf->span[k], &gauss, &leaves->fits, &store[k]);
    }
  adq_grid_divide (&grid,
                   CHUNK_COORDINATES / adq_larger (2, leaves->domain.dim));
  for (size_t i = 0; i < grid.chunks && adq_halt_code (&b->halt) == 0; i++)
    {
      adq_chunk chunk;
      adq_grid_chunk (&grid, i, &chunk);
      if (!append_chunk (b->r, &grid, &chunk))
        return false;
    }
  return true;
}

/* A region's place is taken by a box that holds its points, from FIRST on.  */
static bool
append_element (gsl_adq_rule *r, const gsl_adq_domain *D, size_t element,
                size_t first)
{
  const size_t dim = D->dim;
  adq_shape shape;
  const double *rows = adq_domain_rows (D, element, &shape);
  if (shape != ADQ_REGION)
    return adq_domain_append (&r->domain, shape, rows);
  double box[2 * GSL_ADQ_MAX_DIM];
  memcpy (box, rows + ADQ_EXTENT_ROW * dim, 2 * dim * sizeof *box);
  for (size_t i = first * dim; i < r->size * dim; i++)
    {
      const double x = gsl_adq_rule_nodes (r)[i];
      box[i % dim] = adq_min (box[i % dim], nextafter (x, -INFINITY));
      box[dim + i % dim]
          = adq_max (box[dim + i % dim], nextafter (x, INFINITY));
    }
  return adq_domain_append (&r->domain, ADQ_BOX, box);
}

static adq_verdict
fill_element (builder *b, const adq_leaves *leaves, size_t element)
{
  const size_t before = b->r->size;
  const adq_list *cells = &leaves->cells;
  size_t first = adq_leaves_start_of (leaves, element),
         end = adq_leaves_start_of (leaves, element + 1);
  if (b->tolerance != nullptr)
    {
      if (!adq_tile (&b->tiling, leaves, element, *b->tolerance, &b->halt))
        return ADQ_NO_MEMORY_FOR_RULE;
      cells = &b->tiling.cells;
      first = 0;
      end = cells->count;
    }
  const adq_verdict verdict
      = make_room (b->r, most_points (cells, leaves->dim, first, end));
  if (verdict.code != GSL_SUCCESS)
    return verdict;
  for (size_t i = first; i < end; i++)
    if (!append_leaf (b, leaves, element, adq_list_at (cells, i)))
      return ADQ_NO_MEMORY_FOR_RULE;
  return append_element (b->r, &leaves->domain, element, before)
             ? ADQ_FINE
             : ADQ_NO_MEMORY_FOR_RULE;
}

static adq_verdict
fill (builder *b, const adq_leaves *leaves)
{
  const size_t first = b->selection.first, count = b->selection.count;
  gsl_adq_rule *r = b->r = adq_rule_new (leaves->domain.dim);
  if (r == nullptr
      || !adq_reserve_zeroed (&r->offsets, count + 1, sizeof (size_t)))
    return ADQ_NO_MEMORY_FOR_RULE;
  r->first_element = first;
  r->is_surface = adq_domain_has_part (&leaves->domain, GSL_ADQ_ON);
  adq_records_reset (&r->sides, leaves->sides.records.stride);
  r->has_sides = leaves->sides.records.count > 0;
  adq_verdict verdict = make_room (
      r, most_points (&leaves->cells, leaves->dim,
                      adq_leaves_start_of (leaves, first),
                      adq_leaves_start_of (leaves, first + count)));
  for (size_t e = first; verdict.code == GSL_SUCCESS && e < first + count; e++)
    {
      verdict = fill_element (b, leaves, e);
      ((size_t *)r->offsets.data)[e - first + 1] = r->size;
    }
  return verdict.code == GSL_SUCCESS ? adq_halt_verdict (&b->halt) : verdict;
}

static adq_verdict
add_pieces (builder *b, size_t element, size_t order)
{
  adq_leaves *leaves = &b->own_leaves;
  adq_chart chart;
  adq_chart_init (&chart, adq_leaves_atlas (leaves, &b->halt), element,
                  ADQ_NO_PATCH);
  chart.avoid = adq_points_to_avoid (&chart.element, &leaves->domain.points);
  const adq_cutting outcome
      = leaves->domain.level_sets.count == 0 || chart.element.empty
            ? ADQ_LEFT_WHOLE
            : adq_cut_element (&b->cutter, &chart, leaves, MOST_PIECES);
  if (outcome == ADQ_LEFT_WHOLE)
    return adq_leaves_add_whole (leaves, order, b->cutter.whole_sides)
               ? ADQ_FINE
               : ADQ_NO_MEMORY_FOR_RULE;
  if (outcome == ADQ_CUT_IN_PART)
    return (adq_verdict){
      GSL_EMAXITER, "the level sets cut an element into over 100,000 pieces"
    };
  if (outcome == ADQ_CUT && b->cutter.doubt > ADQ_LOOSEST_VOLUME)
    return (adq_verdict){ GSL_ESING, ADQ_SINGULAR_REASON };
  if (outcome == ADQ_CUT_FAILED)
    return adq_halt_code (&b->halt) != 0 ? adq_halt_verdict (&b->halt)
                                         : ADQ_NO_MEMORY_FOR_RULE;
  for (size_t i = 0; i < b->cutter.pieces.count; i++)
    {
      const adq_box *piece = adq_list_at (&b->cutter.pieces, i);
      adq_span span[GSL_ADQ_MAX_LEVEL_SET_DIM];
      for (size_t k = 0; k < leaves->dim; k++)
        span[k] = adq_even_span (piece->lo[k], piece->hi[k], order);
      if (adq_leaves_add (leaves, piece->patch,
                          adq_piece_sides (&b->cutter, i), span)
          == nullptr)
        return ADQ_NO_MEMORY_FOR_RULE;
    }
  adq_leaves_next_element (leaves);
  return ADQ_FINE;
}

static adq_verdict
lay_tensors (builder *b, const gsl_adq_domain *D, size_t order)
{
  gsl_adq_domain *copy = &b->own_leaves.domain;
  if (!adq_leaves_start (&b->own_leaves, D))
    return ADQ_NO_MEMORY_FOR_RULE;
  adq_domain_frame_regions (copy, &b->halt);
  if (adq_domain_is_infinite (copy))
    return adq_invalid ("a tensor rule does not take infinite limits");
  adq_halt_for (&b->halt, adq_check_level_sets (copy));
  adq_verdict verdict = adq_halt_verdict (&b->halt);
  for (size_t e = 0; verdict.code == GSL_SUCCESS && e < adq_domain_size (D);
       e++)
    verdict = add_pieces (b, e, order);
  return verdict;
}

/* With no LEAVES, the rule is that of D at ORDER.  */
static adq_verdict
build (const adq_leaves *leaves, adq_selection selection,
       const adq_volume_tolerance *tolerance, const gsl_adq_domain *D,
       size_t order, gsl_adq_rule **r)
{
  ADQ_SCOPE (scope);
  builder *b = adq_scope_take (&scope, sizeof *b, release_builder);
  *r = nullptr;
  if (b == nullptr)
    return ADQ_NO_MEMORY_FOR_RULE;
  memset (b, 0, sizeof *b);
  adq_halt_clear (&b->halt);
  b->tolerance = tolerance;
  b->selection = selection;
  adq_verdict verdict
      = leaves == nullptr ? lay_tensors (b, D, order) : ADQ_FINE;
  if (verdict.code == GSL_SUCCESS)
    verdict = fill (b, leaves == nullptr ? &b->own_leaves : leaves);
  if (verdict.code == GSL_SUCCESS)
    {
      *r = b->r;
      b->r = nullptr;
    }
  adq_scope_close (&scope);
  return verdict;
}

adq_verdict
adq_rule_build (const adq_leaves *leaves, adq_selection selection,
                adq_volume_tolerance tolerance, gsl_adq_rule **r)
{
  return build (leaves, selection, &tolerance, nullptr, 0, r);
}

adq_verdict
adq_rule_build_tensor (const gsl_adq_domain *D, size_t order, gsl_adq_rule **r)
{
  return build (nullptr,
                (adq_selection){ 0, adq_domain_size (D), GSL_ADQ_ACROSS, 0 },
                nullptr, D, order, r);
}
