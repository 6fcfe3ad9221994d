/* A cell with several known points is cut between them until each part has
   one, which then becomes the apex of its pyramids.  */

#include "seed.h"

#include "children.h"
#include "gsl_adq/methods/hp/core/mesh/evaluator.h"
#include "pyramid.h"

/* A point further outside than this fraction of a cell's width does less harm
   to one plain grid than pyramids cost.  */
static constexpr double NEAR = 0.15;

/* Points closer than this fraction of their coordinates are one.  */
static constexpr double COINCIDENT = 0x1p-44;

/* A point on an infinite axis gets a cell this far round it, or this fraction
   of its distance from the origin.  */
static constexpr double FINITE_REACH = 1;
static constexpr double FINITE_FRACTION = 1e-3;

/* The geometry may be off by this fraction of the relative tolerance, or of
   the second figure, as an absolute one says nothing of that.  */
static constexpr double GEOMETRY_FRACTION = 1e-3;
static constexpr double FINEST_TOLERANCE = 1e-10;

/* An edge this much shorter at a point than in the middle has collapsed.  */
static constexpr double COLLAPSED = 1e-6;

enum
{
  GAP_BINS = 128
};

typedef struct
{
  uint32_t point;
  double u[];
} mark;

/* Followed by a cell.  */
typedef struct
{
  size_t first, count; /* its marks */
} pending;

typedef struct
{
  hp_seeder *seeder;
  hp_mesh *mesh;
  hp_cell *cell;                  /* the one in hand */
  double extent[GSL_ADQ_MAX_DIM]; /* of the element */
  bool is_curved;                 /* it is cut, or a region */
} seeding;

static mark *
mark_at (const seeding *s, size_t i)
{
  return adq_list_at (&s->seeder->marks, i);
}

static bool
push (const seeding *s, const hp_cell *cell, size_t first, size_t count)
{
  pending *entry = adq_list_grow (&s->seeder->stack, 1);
  if (entry == nullptr)
    return false;
  *entry = (pending){ first, count };
  memcpy (entry + 1, cell, s->mesh->new_cells.stride);
  return true;
}

static bool
keep_cell (const seeding *s)
{
  hp_cell *kept = adq_list_grow (&s->mesh->new_cells, 1);
  if (kept != nullptr)
    memcpy (kept, s->cell, s->mesh->new_cells.stride);
  return kept != nullptr;
}

/* Moves U into the spans, and says whether it was within REACH widths.  */
static bool
pull_inside (const adq_span span[], size_t dim, double reach, double u[])
{
  bool near = true;
  for (size_t k = 0; k < dim; k++)
    {
      const double inside = adq_clamp (u[k], span[k].lo, span[k].hi);
      near &= fabs (inside - u[k]) <= reach * adq_span_width (&span[k]);
      u[k] = inside;
    }
  return near;
}

static bool
add_mark (const seeding *s, uint32_t point, const double u[])
{
  mark *added = adq_list_grow (&s->seeder->marks, 1);
  if (added == nullptr)
    return false;
  added->point = point;
  memcpy (added->u, u, s->mesh->dim * sizeof *u);
  return true;
}

/* Whether U, which lies in the unit cube, is near the unit simplex.  */
static bool
near_simplex (const double u[], size_t dim)
{
  double sum = 0;
  for (size_t k = 0; k < dim; k++)
    sum += u[k];
  return sum <= 1 + NEAR;
}

/* Whether X is near the element.  If so, and it is no region, U is the nearest
   point within its reference bounds.  */
static bool
is_near (const adq_element *element, const double x[], double u[])
{
  adq_span whole[GSL_ADQ_MAX_DIM];
  if (element->shape == ADQ_REGION)
    return true;
  adq_whole_spans (element, 0, whole);
  adq_element_invert (element, x, u);
  return pull_inside (whole, element->dim, NEAR, u)
         && (element->shape != ADQ_SIMPLEX || near_simplex (u, element->dim));
}

/* Keeps the known points that are near the element, and marks them.  */
static bool
find_points (const seeding *s, const adq_element *element, hp_element *own)
{
  adq_list *points = &s->mesh->points;
  double lo[GSL_ADQ_MAX_DIM], hi[GSL_ADQ_MAX_DIM], u[GSL_ADQ_MAX_DIM] = { 0 };
  adq_element_bounds (element, lo, hi);
  for (size_t k = 0; k < element->dim; k++)
    {
      const adq_span side = adq_even_span (lo[k], hi[k], 0);
      lo[k] -= NEAR * adq_span_width (&side);
      hi[k] += NEAR * adq_span_width (&side);
    }
  const size_t first = points->count;
  if (!adq_point_index_find (&s->seeder->index, lo, hi, points)
      || points->count >= HP_NONE)
    return false;
  const size_t end = points->count;
  points->count = first;
  if (end > first)
    adq_sort_points (adq_list_at (points, first), end - first, element->dim);
  for (size_t i = first; i < end; i++)
    {
      if (!is_near (element, adq_list_at (points, i), u))
        continue;
      memmove (adq_list_at (points, points->count), adq_list_at (points, i),
               points->stride);
      if (!add_mark (s, (uint32_t)points->count++, u))
        return false;
    }
  own->first_point = (uint32_t)first;
  own->points = (uint32_t)(points->count - first);
  return true;
}

/* Stacks the two sides of a cut at X, each with its marks.  */
static bool
cut (const seeding *s, pending entry, size_t axis, double x)
{
  size_t below = 0;
  for (size_t i = 0; i < entry.count; i++)
    if (mark_at (s, entry.first + i)->u[axis] < x)
      {
        unsigned char *a = (unsigned char *)mark_at (s, entry.first + i),
                      *b = (unsigned char *)mark_at (s, entry.first + below++);
        for (size_t byte = 0; byte < s->seeder->marks.stride; byte++)
          {
            const unsigned char kept = a[byte];
            a[byte] = b[byte];
            b[byte] = kept;
          }
      }
  adq_span *span = &s->cell->span[axis];
  const adq_span whole = *span;
  const adq_set apexes = s->cell->ends.apexes, known = s->cell->ends.known,
                at_point = s->mesh->dim == 1 ? ~(adq_set)0 : 0;
  s->cell->refine.has_neighbours = s->mesh->dim > 1;
  span->lo = x;
  s->cell->ends.known = known | (at_point & adq_only (adq_end (0, ADQ_LOW)));
  s->cell->ends.apexes = apexes & ~adq_only (adq_end (axis, ADQ_LOW));
  if (!push (s, s->cell, entry.first + below, entry.count - below))
    return false;
  *span = whole;
  span->hi = x;
  s->cell->ends.known = known | (at_point & adq_only (adq_end (0, ADQ_HIGH)));
  s->cell->ends.apexes = apexes & ~adq_only (adq_end (axis, ADQ_HIGH));
  return push (s, s->cell, entry.first, below);
}

/* The widest gap between the marks on AXIS that reaches into the middle half
   of their range, as its two ends.  Sorting them into bins finds it.  */
static void
widest_gap (const seeding *s, pending entry, size_t axis, double gap[2])
{
  double lo = INFINITY, hi = -INFINITY, least[GAP_BINS], most[GAP_BINS];
  for (size_t i = entry.first; i < entry.first + entry.count; i++)
    {
      lo = adq_min (lo, mark_at (s, i)->u[axis]);
      hi = adq_max (hi, mark_at (s, i)->u[axis]);
    }
  gap[0] = gap[1] = lo;
  if (!(hi - lo > COINCIDENT * adq_max (fabs (lo), fabs (hi))))
    return;
  const size_t bins = adq_smaller (GAP_BINS, 2 * entry.count);
  for (size_t b = 0; b < bins; b++)
    most[b] = -(least[b] = INFINITY);
  for (size_t i = entry.first; i < entry.first + entry.count; i++)
    {
      const double u = mark_at (s, i)->u[axis];
      const size_t b = adq_smaller (
          bins - 1,
          (size_t)((u / 2 - lo / 2) / (hi / 2 - lo / 2) * (double)bins));
      least[b] = adq_min (least[b], u);
      most[b] = adq_max (most[b], u);
    }
  for (size_t b = 1, below = 0; b < bins && 4 * below < 3 * bins; b++)
    if (isfinite (least[b]))
      {
        if (4 * b >= bins && least[b] - most[below] > gap[1] - gap[0])
          {
            gap[0] = most[below];
            gap[1] = least[b];
          }
        below = b;
      }
}

static double
reach_at (double u)
{
  return adq_max (FINITE_REACH, FINITE_FRACTION * fabs (u));
}

/* Finds a cut between the marks, or else between them and infinity.  It keeps
   far from them, since what lies round one may be narrow, and would be lost
   across the cut.  */
static bool
find_cut (const seeding *s, pending entry, size_t *axis, double *x)
{
  double widest = 0;
  for (size_t k = 0; k < s->mesh->dim && entry.count > 1; k++)
    {
      double gap[2];
      widest_gap (s, entry, k, gap);
      const double width = (gap[1] - gap[0]) / s->extent[k];
      if (width > widest)
        {
          widest = width;
          *axis = k;
          *x = adq_max (gap[0] / 2 + gap[1] / 2, nextafter (gap[0], INFINITY));
        }
    }
  for (size_t k = 0; widest == 0 && k < s->mesh->dim; k++)
    {
      const adq_span *span = &s->cell->span[k];
      const double u = mark_at (s, entry.first)->u[k], reach = reach_at (u);
      if (adq_span_is_finite (span))
        continue;
      *axis = k;
      *x = isinf (span->lo) ? u - reach : u + reach;
      return isfinite (*x);
    }
  return widest > 0;
}

/* An interval is cut at its points, the one nearest the middle first.  */
static bool
divide_interval (const seeding *s, pending entry)
{
  const adq_span *span = &s->cell->span[0];
  const mark *best = nullptr;
  double nearest = INFINITY;
  s->cell->point = mark_at (s, entry.first)->point;
  for (size_t i = entry.first; i < entry.first + entry.count; i++)
    {
      const mark *m = mark_at (s, i);
      const double gap = fabs (adq_span_fraction (span, m->u[0]) - 0.5);
      for (adq_side side = ADQ_LOW; side <= ADQ_HIGH; side++)
        s->cell->ends.known |= m->u[0] == adq_span_end (span, side)
                                   ? adq_only (adq_end (0, side))
                                   : 0;
      if (m->u[0] > span->lo && m->u[0] < span->hi && !(gap >= nearest))
        {
          nearest = gap;
          best = m;
        }
    }
  return best == nullptr ? keep_cell (s) : cut (s, entry, 0, best->u[0]);
}

/* The physical distance between the ends of the line through U on AXIS.  */
static double
edge_length (const adq_chart *chart, const adq_span span[], const double u[],
             size_t axis)
{
  double x[2 * GSL_ADQ_MAX_DIM], way[GSL_ADQ_MAX_DIM], spare[2];
  for (size_t k = 0; k < chart->dim; k++)
    {
      x[2 * k] = k == axis ? span[k].lo : u[k];
      x[2 * k + 1] = k == axis ? span[k].hi : u[k];
    }
  adq_chart_locate (chart, chart->patch, 2, x, spare);
  for (size_t k = 0; k < chart->element.dim; k++)
    way[k] = x[2 * k + 1] - x[2 * k];
  return adq_norm (way, chart->element.dim);
}

/* The axes of the cell that have not collapsed at U.  Along the others the
   chart is a pyramid already.  */
static adq_set
open_axes (const seeding *s, const double u[])
{
  const size_t dim = s->mesh->dim;
  adq_set axes = adq_only (dim) - 1;
  adq_chart chart;
  hp_chart_of (s->mesh, s->cell, &chart);
  for (size_t a = 0; a < dim && s->is_curved; a++)
    {
      double centre[GSL_ADQ_MAX_DIM];
      for (size_t k = 0; k < dim; k++)
        centre[k] = s->cell->span[k].lo / 2 + s->cell->span[k].hi / 2;
      if (edge_length (&chart, s->cell->span, u, a)
          <= COLLAPSED * edge_length (&chart, s->cell->span, centre, a))
        axes &= ~adq_only (a);
    }
  return axes;
}

static bool
surround (const seeding *s, const mark *m)
{
  if (s->cell->patch == ADQ_NO_PATCH)
    s->cell->point = m->point;
  for (size_t k = 0; k < s->mesh->dim; k++)
    if (!adq_span_is_finite (&s->cell->span[k]))
      return keep_cell (s);
  const adq_set axes = open_axes (s, m->u);
  return axes == 0 ? keep_cell (s)
                   : hp_add_pyramids (s->mesh, s->cell, m->u, axes);
}

/* A simplex is cut at its first point; the others go to those pyramids.  */
static bool
start_simplex (const seeding *s)
{
  hp_mesh *mesh = s->mesh;
  const size_t first = mesh->new_cells.count, marks = s->seeder->marks.count;
  if (!hp_add_simplex_pyramids (mesh, s->cell, mark_at (s, 0)->u))
    return false;
  for (size_t i = first; i < mesh->new_cells.count; i++)
    {
      const hp_cell *pyramid = adq_list_at (&mesh->new_cells, i);
      const size_t from = s->seeder->marks.count;
      for (size_t m = 1; m < marks; m++)
        {
          double u[GSL_ADQ_MAX_DIM];
          memcpy (u, mark_at (s, m)->u, mesh->dim * sizeof *u);
          if (adq_pyramid_invert (
                  adq_list_at (&mesh->job->leaves.patches, pyramid->patch - 1),
                  mesh->dim, u)
                  > 0
              && u[0] > COINCIDENT
              && pull_inside (pyramid->span, mesh->dim, NEAR, u)
              && !add_mark (s, mark_at (s, m)->point, u))
            return false;
        }
      if (!push (s, pyramid, from, s->seeder->marks.count - from))
        return false;
    }
  mesh->new_cells.count = first;
  return true;
}

/* Marks the known points that are physically near the cell in hand, which is
   curved, and stacks it.  */
static bool
start_curved (const seeding *s)
{
  const hp_element *own = hp_element_at (s->mesh, s->cell->element);
  const size_t from = s->seeder->marks.count, dim = s->mesh->dim;
  adq_chart chart;
  hp_chart_of (s->mesh, s->cell, &chart);
  for (uint32_t i = own->first_point; i < own->first_point + own->points; i++)
    {
      const double *point = adq_list_at (&s->mesh->points, i);
      double u[GSL_ADQ_MAX_DIM], x[GSL_ADQ_MAX_DIM], length[GSL_ADQ_MAX_DIM],
          spare, size = 0;
      adq_chart_invert (&chart, point, u);
      pull_inside (s->cell->span, dim, 0, u);
      hp_edges (&chart, s->cell->span, u, length, nullptr);
      for (size_t k = 0; k < dim; k++)
        size = adq_max (size, length[k] * adq_span_width (&s->cell->span[k]));
      memcpy (x, u, sizeof x);
      adq_chart_locate (&chart, chart.patch, 1, x, &spare);
      for (size_t k = 0; k < chart.element.dim; k++)
        x[k] -= point[k];
      if (adq_norm (x, chart.element.dim) <= NEAR * size
          && !add_mark (s, i, u))
        return false;
    }
  return push (s, s->cell, from, s->seeder->marks.count - from);
}

/* Stacks the pieces, or with no SEARCH keeps them.  */
static bool
start_pieces (seeding *s, bool search)
{
  const adq_list *pieces = &s->seeder->cutter.pieces;
  bool fine = true;
  for (size_t i = 0; fine && i < pieces->count; i++)
    {
      const adq_box *piece = adq_list_at (pieces, i);
      s->cell->patch = piece->patch;
      s->cell->sides = adq_piece_sides (&s->seeder->cutter, i);
      for (size_t k = 0; k < s->mesh->dim; k++)
        s->cell->span[k] = adq_even_span (piece->lo[k], piece->hi[k],
                                          hp_first_order (s->mesh->job));
      fine = search ? start_curved (s) : keep_cell (s);
    }
  return fine;
}

/* False if there is no memory.  */
static bool
cut_by_level_sets (const seeding *s, hp_element *own)
{
  adq_job *job = s->mesh->job;
  const size_t affordable
      = 1 + adq_job_affordable (job, own->spent) / s->seeder->piece_cost;
  adq_cutter *cutter = &s->seeder->cutter;
  adq_chart chart;
  hp_chart_of (s->mesh, s->cell, &chart);
  cutter->accuracy
      = GEOMETRY_FRACTION * adq_max (job->epsrel, FINEST_TOLERANCE);
  const adq_cutting outcome
      = adq_cut_element (cutter, &chart, &job->leaves,
                         adq_smaller (job->settings.limit, affordable));
  own->is_cut = outcome != ADQ_LEFT_WHOLE;
  if (outcome == ADQ_CUT_FAILED)
    cutter->pieces.count = 0;
  s->cell->sides = cutter->whole_sides;
  own->doubt = (float)adq_min (cutter->doubt, 1);
  own->doubt_ending = !cutter->is_coarse ? ADQ_SINGULAR_LEVEL_SET
                      : affordable < job->settings.limit ? ADQ_EVALUATION_CAP
                                                         : ADQ_TOO_MANY_PIECES;
  if (outcome == ADQ_CUT_IN_PART)
    {
      own->is_incomplete = true;
      adq_job_end (job, chart.index, own->doubt_ending);
    }
  return outcome != ADQ_CUT_FAILED || adq_job_halted (job);
}

/* An infinite axis is scaled and centred as if the origin were at the point M.
 */
static void
centre_on (const seeding *s, const mark *m)
{
  for (size_t k = 0; k < s->mesh->dim; k++)
    {
      adq_span *span = &s->cell->span[k];
      if (adq_span_is_finite (span))
        continue;
      adq_span_set_scale (span, reach_at (m->u[k]));
      span->centre = fabs (m->u[k]) < FLT_MAX ? (float)m->u[k] : 0;
    }
}

/* Empties the stack.  */
static bool
divide_among_points (const seeding *s)
{
  adq_list *stack = &s->seeder->stack;
  bool fine = true;
  while (fine && stack->count > 0)
    {
      const pending *top = adq_list_at (stack, --stack->count);
      const pending entry = *top;
      size_t axis = 0;
      double x = 0;
      memcpy (s->cell, top + 1, s->mesh->new_cells.stride);
      if (entry.count > 0 && s->mesh->dim > 1)
        centre_on (s, mark_at (s, entry.first));
      if (entry.count == 0)
        fine = keep_cell (s);
      else if (s->mesh->dim == 1)
        fine = divide_interval (s, entry);
      else if (find_cut (s, entry, &axis, &x))
        fine = cut (s, entry, axis, x);
      else
        fine = surround (s, mark_at (s, entry.first));
    }
  return fine;
}

/* The cell in hand is the whole element.  */
static bool
divide_element (seeding *s, const adq_element *element, bool plain)
{
  hp_element *own = hp_element_at (s->mesh, s->cell->element);
  if (!plain && s->seeder->index.points.count > 0
      && !find_points (s, element, own))
    return false;
  if (s->mesh->job->domain->level_sets.count > 0 && !own->is_cut
      && !cut_by_level_sets (s, own))
    return false;
  const size_t marks = s->seeder->marks.count;
  s->is_curved = own->is_cut || element->shape == ADQ_REGION;
  if (own->is_cut)
    return start_pieces (s, marks > 0) && divide_among_points (s);
  if (marks == 0)
    return keep_cell (s);
  return (s->is_curved                    ? start_curved (s)
          : element->shape == ADQ_SIMPLEX ? start_simplex (s)
                                          : push (s, s->cell, 0, marks))
         && divide_among_points (s);
}

bool
hp_seed (hp_seeder *seeder, hp_mesh *mesh, size_t element, bool plain)
{
  adq_element shape;
  adq_job_element (mesh->job, mesh->first + element, &shape);
  if (shape.empty)
    return true;
  const size_t first = mesh->new_cells.count;
  const bool search = mesh->job->domain->level_sets.count > 0
                      || (!plain && seeder->index.points.count > 0);
  if (search && !adq_reserve (&seeder->cell, 1, mesh->new_cells.stride))
    return false;
  seeding s = { .seeder = seeder,
                .mesh = mesh,
                .cell = search ? seeder->cell.data
                               : adq_list_grow (&mesh->new_cells, 1) };
  if (s.cell == nullptr)
    return false;
  memset (s.cell, 0, mesh->new_cells.stride);
  s.cell->element = (uint32_t)element;
  s.cell->point = s.cell->trial = s.cell->witnesses = HP_NONE;
  for (size_t k = 0; k < mesh->dim; k++)
    {
      s.cell->span[k] = adq_even_span (shape.lo[k], shape.hi[k],
                                       hp_first_order (mesh->job));
      s.extent[k] = adq_span_width (&s.cell->span[k]);
    }
  adq_list_reset (&seeder->marks, sizeof (mark) + mesh->dim * sizeof (double));
  adq_list_reset (&seeder->stack, sizeof (pending) + mesh->new_cells.stride);
  if (search && !divide_element (&s, &shape, plain))
    return false;
  for (size_t i = first; i < mesh->new_cells.count; i++)
    {
      hp_cell *cell = adq_list_at (&mesh->new_cells, i);
      cell->refine.share = 1 / (float)(mesh->new_cells.count - first);
      if (cell->patch != ADQ_NO_PATCH || shape.shape == ADQ_SIMPLEX)
        hp_meet_least_orders (mesh, cell);
    }
  return true;
}

void
hp_seeder_release (hp_seeder *seeder)
{
  adq_point_index_release (&seeder->index);
  adq_release (&seeder->marks.buffer);
  adq_release (&seeder->stack.buffer);
  adq_release (&seeder->cell);
  adq_cutter_release (&seeder->cutter);
}
