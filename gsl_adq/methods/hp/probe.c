/* The error of a tensor grid, from a few of its lines.

   The grid shows how rough every line is.  On the roughest line of each axis,
   and on one far from it, further samples give the true error (line.h), and so
   the ratio of error to roughness.  Samples near the corners catch a front
   that clips the cell between the outer nodes and the faces.  */

#include "gsl_adq/base/numeric.h"
#include "measure.h"
#include "survey.h"
#include <float.h>

enum
{
  MOST_PROBES = 8
};

/* A line stands for a function's roughest if it has this part of its weight.
 */
static const double GOOD_ENOUGH_LINE = 0.2;

/* A line that decays faster than this has no trouble spot worth finding.  */
static const double FOCUS_DECAY = 0.02;

/* Corner samples lie this far inside, a hundredth of the way to the nodes.  */
static const double CORNER_INSET = 0x1p-13;

/* An interpolant of order n is off by up to n times its roughness near a
   corner.  Beyond this many times that, something has been missed.  */
static const double MISS_MARGIN = 2;

/* Rounding in an interpolant, as a multiple of that in its samples.  */
static const double MISS_ROUNDINGS = 64;

typedef struct
{
  size_t line, first; /* its number, and its place among the extra points */
  double through[GSL_ADQ_MAX_DIM], stretch;
} probe;

typedef struct
{
  hp_site *site;
  hp_cell *cell;
  hp_grid grid;
  double *values;
  hp_axis_survey *surveys; /* [j * dim + k] */
  hp_line line[GSL_ADQ_MAX_DIM];
  size_t probes[GSL_ADQ_MAX_DIM];
  probe probe[GSL_ADQ_MAX_DIM][MOST_PROBES];
  size_t count, room, first_corner; /* extra points */
  double *u, *stretch, *extra;
  double corner_weights[GSL_ADQ_MAX_DIM][2][ADQ_TOP_ORDER];
} prober;

static hp_figures *
figures_of (const prober *p, size_t j)
{
  return hp_figures_of (p->site->mesh, p->cell, j);
}

static double *
values_of (const prober *p, size_t j)
{
  return p->values + j * p->grid.grid.points;
}

static bool
is_fitted (const prober *p, size_t axis)
{
  return p->cell->span[axis].spread == ADQ_FITTED;
}

static void
screen_grid (prober *p, size_t j)
{
  const hp_grid *grid = &p->grid;
  double *values = values_of (p, j), u[GSL_ADQ_MAX_DIM];
  for (size_t k = 0; k < grid->dim; k++)
    for (adq_side side = ADQ_LOW; side <= ADQ_HIGH; side++)
      for (size_t l = 0; isinf (adq_span_end (&p->cell->span[k], side))
                         && l < grid->view[k].outer * grid->view[k].inner;
           l++)
        p->cell->overflows |= hp_forgive_overflow (
            values + hp_line_start (grid, k, l), grid->view[k].n,
            grid->view[k].inner, side);
  const size_t fault = adq_first_not_finite (values, grid->grid.points);
  if (fault == grid->grid.points)
    return;
  adq_grid_point (&grid->grid, fault, u);
  hp_note_fault (p->site, figures_of (p, j), j, u);
  for (size_t i = fault; i < grid->grid.points; i++)
    if (!isfinite (values[i]))
      values[i] = 0;
}

static void
survey_function (prober *p, size_t j)
{
  const hp_grid *grid = &p->grid;
  const double *values = values_of (p, j), *weights[GSL_ADQ_MAX_DIM];
  hp_figures *figures = figures_of (p, j);
  for (size_t k = 0; k < grid->dim; k++)
    weights[k] = grid->grid.axis[k].weights;
  double size = hp_grid_sum (grid, values, weights, true);
  if (!isfinite (size))
    {
      screen_grid (p, j);
      size = hp_grid_sum (grid, values, weights, true);
    }
  figures->magnitude = fabs (grid->grid.scale) * size;
  figures->value
      += grid->grid.scale * hp_grid_sum (grid, values, weights, false);
  p->site->mask[j] = figures->surprise == HP_NO_SURPRISE;
  /* A polynomial factor can undo any cancellation between lines.  */
  const bool cancels = p->site->mesh->job->settings.degree == 0;
  for (size_t k = 0; k < grid->dim; k++)
    p->surveys[j * grid->dim + k]
        = is_fitted (p, k) ? (hp_axis_survey){ 0 }
                           : hp_survey_axis (grid, values, k, cancels,
                                             p->cell->has_neighbours, figures);
  if (p->cell->has_neighbours)
    hp_survey_relief (grid, values, figures);
}

static double
line_roughness (const prober *p, size_t j, size_t axis, size_t line)
{
  const adq_view view = p->grid.view[axis];
  const double *first
      = values_of (p, j) + hp_line_start (&p->grid, axis, line);
  double top = 0, next = 0;
  for (size_t i = 0; i < view.n; i++)
    {
      top += adq_tables[view.n].top[0][i] * first[i * view.inner];
      next += adq_tables[view.n].top[1][i] * first[i * view.inner];
    }
  return fabs (top) + fabs (next);
}

static bool
is_covered (const prober *p, size_t j, size_t axis)
{
  const hp_axis_survey *survey = &p->surveys[j * p->grid.dim + axis];
  for (size_t i = 0; i < p->probes[axis]; i++)
    {
      const size_t line = p->probe[axis][i].line;
      if (line == survey->line
          || p->grid.weights[axis][line] * line_roughness (p, j, axis, line)
                 >= GOOD_ENOUGH_LINE * survey->leading)
        return true;
    }
  return false;
}

static void
add_probe (prober *p, size_t axis, size_t line)
{
  for (size_t i = 0; i < p->probes[axis]; i++)
    if (p->probe[axis][i].line == line)
      return;
  probe *added = &p->probe[axis][p->probes[axis]++];
  added->line = line;
  added->stretch = 1;
  for (size_t k = 0; k < p->grid.dim; k++)
    {
      const adq_axis *across = &p->grid.grid.axis[k];
      const size_t node = k == axis ? 0 : line % across->n;
      added->through[k] = across->centre + across->half * across->nodes[node];
      if (k == axis)
        continue;
      line /= across->n;
      if (across->stretch != NULL)
        added->stretch *= across->stretch[node];
    }
}

/* The TURNth line away from LINE.  Each axis takes the quarters in its own
   order, starting with the one opposite.  */
static size_t
distant_line (const prober *p, size_t axis, size_t line, size_t turn)
{
  size_t distant = 0, stride = 1;
  for (size_t k = 0, rank = 0; k < p->grid.dim; k++)
    if (k != axis)
      {
        const size_t n = p->grid.view[k].n;
        const bool high
            = (2 * (line % n) < n) != (turn != 0 && (turn + rank++) % 2 == 0);
        distant += stride * (high ? n - 1 - n / 4 : n / 4);
        stride *= n;
        line /= n;
      }
  return distant;
}

/* Functions take turns by roughness, relative to their size.  */
static void
choose_probes (prober *p, size_t axis)
{
  const size_t nf = p->site->mesh->nf,
               lines = p->grid.view[axis].outer * p->grid.view[axis].inner;
  const size_t distant = hp_most_probes (lines, 1) - 1,
               most = hp_most_probes (lines, nf);
  p->probes[axis] = 0;
  while (p->probes[axis] + distant < most)
    {
      const hp_axis_survey *neediest = NULL;
      for (size_t j = 0; j < nf; j++)
        {
          const hp_axis_survey *survey = &p->surveys[j * p->grid.dim + axis];
          if (p->site->mask[j]
              && (neediest == NULL || survey->roughness > neediest->roughness)
              && !is_covered (p, j, axis))
            neediest = survey;
        }
      if (neediest == NULL)
        break;
      add_probe (p, axis, neediest->line);
    }
  for (size_t turn = 0; turn < distant && p->probes[axis] > 0; turn++)
    add_probe (p, axis, distant_line (p, axis, p->probe[axis][0].line, turn));
}

/* Adds the points of a probe that are not Gauss nodes.  Only the first probe
   has rungs.  */
static void
add_line_points (prober *p, const hp_line *line, probe *q, bool rungs)
{
  const size_t ends = line->n + 1,
               count = rungs ? line->count - line->n : ends;
  q->first = p->count;
  for (size_t k = 0; k < p->grid.dim; k++)
    for (size_t i = 0; k != line->axis && i < count; i++)
      p->u[k * p->room + q->first + i] = q->through[k];
  for (size_t i = 0; i < count; i++)
    {
      const size_t from = i < ends ? 2 * i : line->n + i;
      p->u[line->axis * p->room + q->first + i] = line->x[from];
      p->stretch[q->first + i] = q->stretch * line->stretch[from];
    }
  p->count += count;
}

/* At an end that cannot be sampled, the corner falls back on the outer node.
 */
static double
place_corner (prober *p, size_t k, adq_side side, double *stretch)
{
  const adq_axis *axis = &p->grid.grid.axis[k];
  const adq_span *span = &p->cell->span[k];
  double *weights = p->corner_weights[k][side];
  if (is_fitted (p, k) || p->line[k].open[side] || p->line[k].infinite[side]
      || span->spread != ADQ_EVEN
      || hp_has (p->cell->faulty, hp_end (k, side)))
    {
      const size_t node
          = p->line[k].infinite[side] ? axis->n / 2 : side * (axis->n - 1);
      memset (weights, 0, axis->n * sizeof *weights);
      weights[node] = 1;
      *stretch = axis->stretch == NULL ? 1 : axis->stretch[node];
      return axis->centre + axis->half * axis->nodes[node];
    }
  const double inset = adq_max (CORNER_INSET, p->line[k].nudge[side]);
  hp_interpolation (adq_tables[axis->n].gauss.nodes,
                    adq_tables[axis->n].barycentric, axis->n,
                    side == ADQ_LOW ? 2 * inset - 1 : 1 - 2 * inset, weights);
  return adq_span_point (span, side, inset, stretch);
}

static void
add_corners (prober *p)
{
  const size_t dim = p->grid.dim, corners = (size_t)1 << dim;
  p->first_corner = p->count;
  if (dim == 1)
    return;
  for (size_t c = 0; c < corners; c++)
    p->stretch[p->count + c] = 1;
  for (size_t k = 0; k < dim; k++)
    {
      double stretch[2];
      const double x[2] = { place_corner (p, k, ADQ_LOW, &stretch[0]),
                            place_corner (p, k, ADQ_HIGH, &stretch[1]) };
      for (size_t c = 0; c < corners; c++)
        {
          p->u[k * p->room + p->count + c] = x[c >> (dim - 1 - k) & 1];
          p->stretch[p->count + c] *= stretch[c >> (dim - 1 - k) & 1];
        }
    }
  p->count += corners;
}

static bool
sample_extras (prober *p)
{
  for (size_t k = 0; k < p->grid.dim; k++)
    {
      p->probes[k] = 0;
      p->line[k].infinite[ADQ_LOW] = p->line[k].infinite[ADQ_HIGH] = false;
      if (is_fitted (p, k))
        continue;
      choose_probes (p, k);
      if (p->probes[k] == 0)
        return true;
      hp_line_lay (&p->line[k], p->site, k, &p->cell->span[k],
                   p->probe[k][0].through);
      for (size_t i = 0; i < p->probes[k]; i++)
        add_line_points (p, &p->line[k], &p->probe[k][i], i == 0);
    }
  add_corners (p);
  const adq_points points = { p->count, p->room, p->u, p->stretch };
  return hp_spend (p->site, p->count)
         && adq_sample_points (p->site->worker, &p->site->chart, &points,
                               p->site->mask, p->extra);
}

static void
gather_line (const prober *p, size_t j, const hp_line *line, const probe *q,
             double g[])
{
  const double *nodes
      = values_of (p, j) + hp_line_start (&p->grid, line->axis, q->line);
  const double *extra = p->extra + j * p->room + q->first;
  for (size_t i = 0; i < line->n; i++)
    {
      g[2 * i] = extra[i];
      g[2 * i + 1] = nodes[i * p->grid.view[line->axis].inner];
    }
  for (size_t i = 2 * line->n; i < line->count; i++)
    g[i] = extra[i - line->n];
}

/* The largest error that any one line has implied so far.  */
typedef struct
{
  double error;
  hp_figures *witness; /* where that line's witness is kept */
} worst_line;

/* Adds function J's error along AXIS.  False if it has a fault.  */
static bool
read_axis (prober *p, size_t j, size_t axis, worst_line *worst)
{
  const hp_axis_survey *survey = &p->surveys[j * p->grid.dim + axis];
  const double volume = fabs (p->grid.grid.scale);
  hp_figures *figures = figures_of (p, j);
  hp_line *line = &p->line[axis];
  const size_t n = line->n, with_rungs = line->count;
  double errors[ADQ_TOP_ORDER + 1], g[ADQ_LINE_POINTS + HP_RUNGS], noise = 0;
  memset (errors, 0, (n + 1) * sizeof *errors);
  for (size_t i = 0; i < p->probes[axis]; i++)
    {
      const probe *q = &p->probe[axis][i];
      hp_reading reading;
      gather_line (p, j, line, q, g);
      const bool readable
          = hp_screen_line (p->site, p->cell, line, q->through, j, g);
      if (readable)
        hp_line_read (line, p->grid.kernels, g, &reading);
      line->count
          = i + 1 < p->probes[axis] && readable ? 2 * n + 1 : with_rungs;
      if (!readable)
        return false;
      /* A rough line stands for its share of the roughness; a smooth one, on
         which any error is news, for the whole cell.  */
      const double own = line_roughness (p, j, axis, q->line);
      const double scale
          = volume
            * (own > survey->roughness
                       && own > reading.errors[n] * GOOD_ENOUGH_LINE
                   ? survey->roughness / own
                   : 1);
      const double error = scale * reading.errors[n];
      if (i == 0 || error > errors[n])
        {
          figures->axis[axis].line = (uint32_t)q->line;
          figures->axis[axis].scale = hp_level_of (scale * q->stretch);
          figures->axis[axis].spread = 0;
          if (reading.decay > FOCUS_DECAY)
            hp_find_focus (&reading, n, &figures->axis[axis]);
        }
      if (worst->witness != NULL && error > worst->error)
        {
          worst->error = error;
          hp_choose_witness (line, &reading, g, q->through, q->stretch,
                             p->grid.dim, worst->witness);
        }
      for (size_t m = 1; m <= n; m++)
        errors[m] = adq_max (errors[m], scale * reading.errors[m]);
      if (i == 0 && reading.size > 0)
        noise = reading.noise
                * adq_min (volume, figures->magnitude / reading.size);
    }
  if (p->site->mesh->nf > 1 && !is_covered (p, j, axis))
    {
      figures->axis[axis].line = (uint32_t)survey->line;
      for (size_t m = 1; m <= n; m++)
        errors[m] = adq_max (errors[m], volume * survey->roughness
                                            - MISS_ROUNDINGS * DBL_EPSILON
                                                  * figures->magnitude);
    }
  hp_grid_profile (&p->grid, values_of (p, j), axis, g);
  hp_read_profile (line, p->grid.kernels, g, volume, errors);
  figures->axis[axis].curve = hp_curve_make (errors, n);
  figures->error += errors[n];
  figures->noise += noise;
  return true;
}

/* How far the grid's interpolant may be from function J anywhere.  */
static double
usual_miss (const prober *p, size_t j, double size)
{
  double miss = 0, rounding = DBL_EPSILON;
  for (size_t k = 0; k < p->grid.dim; k++)
    {
      miss += MISS_MARGIN * (double)p->grid.view[k].n
              * p->surveys[j * p->grid.dim + k].roughest;
      rounding += p->site->resolution[k];
    }
  return miss
         + MISS_ROUNDINGS * rounding
               * (size
                  + figures_of (p, j)->magnitude / fabs (p->grid.grid.scale));
}

/* The error that the inherited witness implies: a spike of a node's volume. */
static double
witness_error (const prober *p, size_t j)
{
  const hp_figures *figures = figures_of (p, j);
  double weights[GSL_ADQ_MAX_DIM][ADQ_TOP_ORDER],
      value = figures->witness_value;
  const double *vectors[GSL_ADQ_MAX_DIM];
  for (size_t k = 0; k < p->grid.dim; k++)
    {
      if (is_fitted (p, k))
        return 0;
      const adq_table *table = &adq_tables[p->grid.view[k].n];
      hp_interpolation (
          table->gauss.nodes, table->barycentric, table->gauss.order,
          hp_witness_place (p->cell, figures, k, &value), weights[k]);
      vectors[k] = weights[k];
    }
  const double miss = fabs (
      value - hp_grid_sum (&p->grid, values_of (p, j), vectors, false));
  return miss > usual_miss (p, j, fabs (value))
             ? miss * fabs (p->grid.grid.scale) / (double)p->grid.grid.points
             : 0;
}

/* A front that shows only at a corner lies in half the gap beside a face.  */
static void
check_corners (prober *p, size_t j)
{
  const size_t dim = p->grid.dim;
  const double *sampled = p->extra + j * p->room + p->first_corner;
  hp_figures *figures = figures_of (p, j);
  double *expected = p->grid.spare[2], u[GSL_ADQ_MAX_DIM], largest = 0,
         gap = 0;
  size_t worst = 0;
  hp_grid_corners (&p->grid, values_of (p, j), p->corner_weights, expected);
  for (size_t c = 0; c < (size_t)1 << dim; c++)
    {
      const double miss
          = isfinite (sampled[c]) ? fabs (sampled[c] - expected[c]) : INFINITY;
      if (miss > largest)
        {
          largest = miss;
          worst = c;
        }
    }
  if (isfinite (largest)
      && largest <= usual_miss (p, j, fabs (sampled[worst])))
    return;
  for (size_t k = 0; k < dim; k++)
    {
      u[k] = p->u[k * p->room + p->first_corner + worst];
      if (!is_fitted (p, k))
        gap = adq_max (gap,
                       (1 + adq_tables[p->grid.view[k].n].gauss.nodes[0]) / 4);
    }
  if (isinf (largest))
    {
      if (!p->cell->overflows)
        hp_note_fault (p->site, figures, j, u);
      return;
    }
  const double error = largest * gap * fabs (p->grid.grid.scale);
  if (error > figures->error)
    {
      figures->surprise = HP_UNSEEN;
      figures->has_witness = true;
      figures->witness_value
          = sampled[worst] / p->stretch[p->first_corner + worst];
      for (size_t k = 0; k < dim; k++)
        figures->axis[k].witness = u[k];
    }
  figures->error += error;
}

static void
read_function (prober *p, size_t j)
{
  hp_figures *figures = figures_of (p, j);
  figures->error = figures->has_witness ? witness_error (p, j) : 0;
  worst_line worst = { -1, figures };
  const bool unseen = figures->error > 0;
  if (unseen)
    worst.witness = NULL;
  for (size_t k = 0; k < p->grid.dim; k++)
    if (!is_fitted (p, k) && !read_axis (p, j, k, &worst))
      return;
  if (unseen)
    figures->surprise = HP_UNSEEN;
  if (p->grid.dim > 1)
    check_corners (p, j);
}

bool
hp_measure_grid (hp_site *site, hp_cell *cell)
{
  const size_t dim = site->mesh->dim, nf = site->mesh->nf;
  const size_t survey_size
      = nf * dim * (sizeof (hp_axis_survey) / sizeof (double) + 1);
  prober p;
  p.site = site;
  p.cell = cell;
  p.count = 0;
  p.room = (size_t)1 << dim;
  p.values = hp_grid_sample (site, &p.grid);
  for (size_t k = 0; p.values != NULL && k < dim; k++)
    p.room += hp_most_probes (p.grid.view[k].outer * p.grid.view[k].inner, nf)
                  * (p.grid.view[k].n + 1)
              + HP_RUNGS;
  p.u = hp_room (site, &site->scratch->probes,
                 (dim + 1 + nf) * p.room + survey_size);
  if (p.values == NULL || p.u == NULL)
    return false;
  p.stretch = p.u + dim * p.room;
  p.extra = p.stretch + p.room;
  p.surveys = (hp_axis_survey *)(p.extra + nf * p.room);
  for (size_t j = 0; j < nf; j++)
    if (site->mask[j])
      survey_function (&p, j);
  if (!sample_extras (&p))
    return false;
  for (size_t j = 0; j < nf; j++)
    if (site->mask[j])
      read_function (&p, j);
  return true;
}
