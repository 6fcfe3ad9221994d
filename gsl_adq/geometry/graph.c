#include "graph.h"

#include "gsl_adq/base/numeric.h"
#include <float.h>

enum
{
  /* Points among which equal columns are found, and twice as many slots.  */
  STRETCH = 512,
  SLOT_BITS = 10,
  EMPTY = UINT16_MAX
};

/* A sample within this many noises of the graph has its side checked.  */
static constexpr double DOUBTFUL = 8;

/* A column that lacks room for a margin of so many noises still counts.  */
static constexpr double WIDE_MARGIN = 16;

/* The distinct columns of a stretch of points.  A grid has few.  */
typedef struct
{
  size_t count;
  uint16_t first_point[STRETCH], of_point[STRETCH];
} column_list;

static inline bool
is_same_column (const double *const rows[], size_t count, size_t i, size_t j)
{
  bool same = true;
  for (size_t r = 0; r < count; r++)
    same &= rows[r][i] == rows[r][j];
  return same;
}

/* COUNT is a constant, so that its loops unroll.  In a grid, a column goes on
   with the point a fixed STEP later.  */
[[gnu::always_inline]] static inline void
match_columns (const double *const rows[], size_t count, size_t n, size_t step,
               column_list *list)
{
  size_t bits = 4, columns = 0;
  uint16_t slots[1 << SLOT_BITS];
  while ((size_t)1 << bits < 2 * n)
    bits++;
  memset (slots, 0xFF, sizeof *slots << bits);
  for (size_t i = 0; i < n; i++)
    {
      if (i >= step && is_same_column (rows, count, i, i - step))
        {
          list->of_point[i] = list->of_point[i - step];
          continue;
        }
      uint64_t hash = 0, word;
      for (size_t r = 0; r < count; r++)
        {
          memcpy (&word, rows[r] + i, sizeof word);
          hash = adq_scramble (hash ^ word);
        }
      size_t slot = (size_t)(hash >> (64 - bits));
      while (
          slots[slot] != EMPTY
          && !is_same_column (rows, count, i, list->first_point[slots[slot]]))
        slot = (slot + 1) & ((1U << bits) - 1);
      if (slots[slot] == EMPTY)
        {
          list->first_point[columns] = (uint16_t)i;
          slots[slot] = (uint16_t)columns++;
        }
      list->of_point[i] = slots[slot];
    }
  list->count = columns;
}

static void
list_columns (const adq_patch *patch, size_t dim, const double x[],
              size_t stride, size_t n, column_list *list)
{
  const double *rows[GSL_ADQ_MAX_LEVEL_SET_DIM] = {},
               *along = x + patch->face * stride;
  size_t count = 0, step = 1;
  for (size_t k = 0; k < dim; k++)
    if (patch->axes >> k & 1)
      rows[count++] = x + k * stride;
  while (step < n && along[step] == along[0])
    step++;
  step = step < n ? step : 1;
  if (count == 1)
    match_columns (rows, 1, n, step, list);
  else if (count == 2)
    match_columns (rows, 2, n, step, list);
  else
    match_columns (rows, count, n, step, list);
}

static bool
is_on_side (const adq_patch *patch, double value)
{
  return patch->graph.is_negative ? value < -patch->graph.margin
                                  : value > patch->graph.margin;
}

/* Moves point I away from ROOT, towards END, until the level set's own sign
   agrees that it is on that side.  False if it never does, and its column is
   too thin to matter.  */
static bool
keep_to_side (const adq_patch *patch, const adq_field *field,
              const adq_mapped *points, size_t i, double root, double end)
{
  static const uint8_t first = 0;
  static const uint16_t only = 0;
  const adq_columns column = { patch, points->x + i, points->n, 1, &only };
  double *x = &points->x[patch->face * points->n + i], value;
  const double start = *x, least = patch->graph.margin / patch->graph.rise
                                   * (patch->axis[patch->face].hi
                                      - patch->axis[patch->face].lo);
  for (;;)
    {
      adq_field_on_columns (field, &column, 1, &first, x, &value);
      if (is_on_side (patch, value))
        return true;
      const double distance = 2 * fabs (*x - root)
                              + DBL_EPSILON * adq_max (fabs (root), fabs (end))
                              + least;
      if (!(distance < fabs (end - root)))
        {
          *x = start;
          return patch->graph.margin > WIDE_MARGIN * patch->graph.noise;
        }
      *x = end < root ? root - distance : root + distance;
    }
}

static void
stretch_columns (const adq_patch *patch, const adq_field *field,
                 const adq_mapped *points, size_t first, size_t count,
                 const column_list *list, const double roots[],
                 const float location_error[])
{
  const bool up_to = patch->kind == ADQ_UP_TO_GRAPH;
  const double lo = patch->axis[patch->face].lo,
               hi = patch->axis[patch->face].hi;
  const bool checks = points->are_samples && patch->graph.is_boundary;
  double *x = points->x + patch->face * points->n + first,
         *jacobian = points->jacobian + first;
  for (size_t i = 0; i < count; i++)
    {
      const double root = roots[list->of_point[i]], from = up_to ? lo : root,
                   length = (up_to ? root : hi) - from;
      x[i] = adq_min (from + x[i] * length, hi);
      jacobian[i] *= length;
      if (checks
          && fabs (x[i] - root)
                 <= DOUBTFUL * location_error[list->of_point[i]] * (hi - lo)
          && jacobian[i] != 0
          && !keep_to_side (patch, field, points, first + i, root,
                            up_to ? lo : hi))
        jacobian[i] = 0;
    }
}

/* Measures the surface on COLUMNS, which start at place FIRST of the list, for
   the points from OFFSET on that lie on them.  */
static void
weigh_surface (const adq_field *field, adq_surface_measure *measure,
               const adq_columns *columns, const double roots[],
               const adq_mapped *points, size_t offset, size_t count,
               const column_list *list, size_t first)
{
  const size_t n = columns->n;
  double u[ADQ_COLUMNS * GSL_ADQ_MAX_LEVEL_SET_DIM], factor[ADQ_COLUMNS],
      normal[ADQ_COLUMNS * GSL_ADQ_MAX_LEVEL_SET_DIM];
  for (size_t k = 0; k < field->dim; k++)
    for (size_t i = 0; i < n; i++)
      u[k * n + i] = k == columns->patch->face
                         ? roots[i]
                         : columns->u[k * columns->stride + columns->which[i]];
  measure (field->context, columns->patch, n, u, factor, normal);
  for (size_t i = 0; i < count; i++)
    {
      const size_t c = list->of_point[i] - first;
      if (c >= n)
        continue;
      points->jacobian[offset + i] *= factor[c];
      for (size_t k = 0; points->normal != nullptr && k < field->dim; k++)
        points->normal[k * points->n + offset + i] = normal[k * n + c];
    }
}

static void
keep_beside (const adq_patch *patch, const adq_fields *fields,
             const adq_mapped *points)
{
  const adq_field *field = &fields->closed;
  const double doubt
      = (patch->graph.is_negative ? DOUBTFUL : -DOUBTFUL) * patch->graph.noise;
  const adq_patch_axis *axis = &patch->axis[patch->face];
  const bool below = patch->graph.rising == patch->graph.is_negative;
  for (size_t first = 0; points->are_samples && first < points->n;
       first += ADQ_COLUMNS)
    {
      const size_t n = adq_smaller (ADQ_COLUMNS, points->n - first);
      double u[ADQ_COLUMNS * GSL_ADQ_MAX_LEVEL_SET_DIM], values[ADQ_COLUMNS];
      for (size_t k = 0; k < field->dim; k++)
        memcpy (u + k * n, points->x + k * points->n + first, n * sizeof *u);
      field->values (field->context, n, u, values);
      for (size_t i = 0; i < n; i++)
        if (!is_on_side (patch, values[i] + doubt)
            && points->jacobian[first + i] != 0
            && !keep_to_side (patch, &fields->sampled, points, first + i,
                              below ? axis->hi : axis->lo,
                              below ? axis->lo : axis->hi))
          points->jacobian[first + i] = 0;
    }
}

void
adq_graph_map (const adq_patch *patch, const adq_fields *fields,
               adq_surface_measure *measure, const adq_mapped *points)
{
  const adq_field *field = &fields->closed;
  if (patch->kind == ADQ_BESIDE_GRAPH)
    {
      keep_beside (patch, fields, points);
      return;
    }
  for (size_t offset = 0; offset < points->n; offset += STRETCH)
    {
      const size_t count = adq_smaller (STRETCH, points->n - offset);
      column_list list;
      double roots[STRETCH];
      float location_error[STRETCH];
      list_columns (patch, field->dim, points->x + offset, points->n, count,
                    &list);
      for (size_t first = 0; first < list.count; first += ADQ_COLUMNS)
        {
          const adq_columns columns
              = { patch, points->x + offset, points->n,
                  adq_smaller (ADQ_COLUMNS, list.count - first),
                  list.first_point + first };
          adq_find_roots (field, &columns, roots + first,
                          location_error + first);
          if (patch->kind == ADQ_ON_GRAPH && points->are_samples)
            weigh_surface (field, measure, &columns, roots + first, points,
                           offset, count, &list, first);
        }
      if (patch->kind != ADQ_ON_GRAPH)
        stretch_columns (patch, &fields->sampled, points, offset, count, &list,
                         roots, location_error);
      else
        for (size_t i = 0; i < count; i++)
          points->x[patch->face * points->n + offset + i]
              = roots[list.of_point[i]];
    }
}

bool
adq_graph_invert (const adq_patch *patch, const adq_field *field, double u[])
{
  static const uint16_t only = 0;
  const size_t axis = patch->face;
  double root;
  float location_error;
  for (size_t k = 0; k < field->dim; k++)
    if (patch->axes >> k & 1)
      u[k] = adq_clamp (u[k], patch->axis[k].lo, patch->axis[k].hi);
  if (patch->kind == ADQ_BESIDE_GRAPH)
    {
      u[axis]
          = adq_clamp (u[axis], patch->axis[axis].lo, patch->axis[axis].hi);
      return true;
    }
  adq_find_roots (field, &(adq_columns){ patch, u, 1, 1, &only }, &root,
                  &location_error);
  const double from
      = patch->kind == ADQ_UP_TO_GRAPH ? patch->axis[axis].lo : root,
      to = patch->kind == ADQ_FROM_GRAPH ? patch->axis[axis].hi : root;
  return adq_invert_between (from, to, &u[axis]);
}
