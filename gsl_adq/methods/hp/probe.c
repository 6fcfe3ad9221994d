/* The error of a tensor grid, from a few of its lines.

   The grid shows how rough every line is.  On the roughest line of each axis,
   and on one far from it, further samples give the true error (line.h), and so
   the ratio of error to roughness.  */

#include "gsl_adq/base/numeric.h"
#include "prober.h"
#include <float.h>

/* A line stands for a function's roughest if it has this part of its weight.
 */
static const double GOOD_ENOUGH_LINE = 0.2;

/* A line that decays faster than this has no trouble spot worth finding.  */
static const double FOCUS_DECAY = 0.02;

/* The roughest line is so partly by the luck of its phase.  */
static const double LEADER_MARGIN = 2;

static void
screen_grid (hp_prober *p, size_t j)
{
  const hp_grid *grid = &p->grid;
  double *values = hp_probed_values (p, j), u[GSL_ADQ_MAX_DIM];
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
  for (size_t i = fault; i < grid->grid.points; i++)
    if (!isfinite (values[i]))
      values[i] = 0;
  hp_note_fault (p->site, hp_probed_figures (p, j), j, u,
                 fabs (grid->grid.scale) * hp_grid_mean (grid, values, true));
}

static void
survey_function (hp_prober *p, size_t j)
{
  const hp_grid *grid = &p->grid;
  const double *values = hp_probed_values (p, j);
  hp_figures *figures = hp_probed_figures (p, j);
  double size = hp_grid_mean (grid, values, true);
  if (!isfinite (size))
    {
      screen_grid (p, j);
      size = hp_grid_mean (grid, values, true);
    }
  figures->magnitude = fabs (grid->grid.scale) * size;
  figures->value += grid->grid.scale * hp_grid_mean (grid, values, false);
  p->site->mask[j] = figures->surprise == HP_NO_SURPRISE;
  /* Errors cancel along a front, unless a polynomial factor undoes that.  On a
     smooth function the signs of the top coefficients promise nothing.  */
  const bool cancels
      = p->cell->beside_front && p->site->mesh->job->settings.degree == 0;
  for (size_t k = 0; k < grid->dim; k++)
    p->surveys[j * grid->dim + k]
        = hp_is_fitted (p, k)
              ? (hp_axis_survey){ 0 }
              : hp_survey_axis (grid, values, k, cancels,
                                p->cell->has_neighbours, figures);
  if (p->cell->has_neighbours)
    hp_survey_relief (grid, values, figures);
}

static double
line_roughness (const hp_prober *p, size_t j, size_t axis, size_t line)
{
  const adq_view view = p->grid.view[axis];
  const double *first
      = hp_probed_values (p, j) + hp_line_start (&p->grid, axis, line);
  double top = 0, next = 0;
  for (size_t i = 0; i < view.n; i++)
    {
      top += adq_tables[view.n].top[0][i] * first[i * view.inner];
      next += adq_tables[view.n].top[1][i] * first[i * view.inner];
    }
  return fabs (top) + fabs (next);
}

static bool
is_covered (const hp_prober *p, size_t j, size_t axis)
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
add_probe (hp_prober *p, size_t axis, size_t line)
{
  for (size_t i = 0; i < p->probes[axis]; i++)
    if (p->probe[axis][i].line == line)
      return;
  hp_probe *added = &p->probe[axis][p->probes[axis]++];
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
distant_line (const hp_prober *p, size_t axis, size_t line, size_t turn)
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

/* Functions take turns by roughness.  */
static void
choose_probes (hp_prober *p, size_t axis)
{
  const size_t nf = p->site->mesh->nf,
               lines = p->grid.view[axis].outer * p->grid.view[axis].inner;
  const size_t distant = adq_larger (hp_most_probes (lines, 1), 2) - 2,
               most = hp_most_probes (lines, nf);
  const hp_axis_survey *rippled = NULL;
  p->probes[axis] = 0;
  for (size_t j = 0; j < nf; j++)
    if (p->site->mask[j]
        && (rippled == NULL
            || p->surveys[j * p->grid.dim + axis].ripple > rippled->ripple))
      rippled = &p->surveys[j * p->grid.dim + axis];
  while (p->probes[axis] == 0 || p->probes[axis] + distant + 1 < most)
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
  if (rippled != NULL && rippled->ripple > 0)
    add_probe (p, axis, rippled->suspect);
  const size_t turns = adq_larger (distant, p->probes[axis] == 1 && lines > 1);
  for (size_t turn = 0; turn < turns && p->probes[axis] > 0; turn++)
    add_probe (p, axis, distant_line (p, axis, p->probe[axis][0].line, turn));
}

/* Adds the points of a probe that are not Gauss nodes.  Only the first probe
   has rungs.  */
static void
add_line_points (hp_prober *p, const hp_line *line, hp_probe *q, bool rungs)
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

static bool
probe_grid (hp_prober *p)
{
  for (size_t k = 0; k < p->grid.dim; k++)
    {
      p->probes[k] = 0;

      if (hp_is_fitted (p, k))
        continue;
      choose_probes (p, k);
      if (p->probes[k] == 0)
        return true;
      hp_line_lay (&p->line[k], p->site, k, &p->cell->span[k],
                   p->probe[k][0].through);
      for (size_t i = 0; i < p->probes[k]; i++)
        add_line_points (p, &p->line[k], &p->probe[k][i], i == 0);
    }
  if (p->grid.dim > 1)
    hp_add_rim (p);
  return hp_sample_extras (p);
}

static void
gather_line (const hp_prober *p, size_t j, const hp_line *line,
             const hp_probe *q, double g[])
{
  const double *nodes = hp_probed_values (p, j)
                        + hp_line_start (&p->grid, line->axis, q->line);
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
read_axis (hp_prober *p, size_t j, size_t axis, worst_line *worst)
{
  const hp_axis_survey *survey = &p->surveys[j * p->grid.dim + axis];
  const double volume = fabs (p->grid.grid.scale);
  hp_figures *figures = hp_probed_figures (p, j);
  hp_line *line = &p->line[axis];
  const size_t n = line->n, with_rungs = line->count;
  double errors[ADQ_TOP_ORDER + 1], g[ADQ_LINE_POINTS + HP_RUNGS], noise = 0;
  memset (errors, 0, (n + 1) * sizeof *errors);
  for (size_t i = 0; i < p->probes[axis]; i++)
    {
      const hp_probe *q = &p->probe[axis][i];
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
                   ? adq_min (1, (p->cell->beside_front ? 1 : LEADER_MARGIN)
                                     * survey->roughness / own)
                   : 1);
      const double error = scale * reading.errors[n];
      if (i == 0 || error > errors[n])
        {
          figures->axis[axis].line = (uint32_t)q->line;
          figures->axis[axis].scale = hp_level_of (scale * q->stretch);

          if (reading.decay > FOCUS_DECAY && i == 0 && !p->cell->beside_front)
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
                                            - HP_MISS_ROUNDINGS * DBL_EPSILON
                                                  * figures->magnitude);
    }
  hp_grid_profile (&p->grid, hp_probed_values (p, j), axis, g);
  hp_read_profile (line, p->grid.kernels, g, volume, errors);
  figures->axis[axis].curve = hp_curve_make (errors, n);
  figures->error += errors[n];
  figures->noise += noise;
  return true;
}

static void
read_function (hp_prober *p, size_t j)
{
  hp_figures *figures = hp_probed_figures (p, j);
  figures->error = figures->has_witness ? hp_witness_error (p, j) : 0;
  p->corner_miss[j] = 0;
  worst_line worst = { -1, figures };
  const bool unseen = figures->error > 0;
  if (unseen)
    worst.witness = NULL;
  for (size_t k = 0; k < p->grid.dim; k++)
    if (!hp_is_fitted (p, k) && !read_axis (p, j, k, &worst))
      return;
  if (unseen)
    figures->surprise = HP_UNSEEN;
  if (p->grid.dim > 1)
    hp_check_rim (p, j);
}

bool
hp_measure_grid (hp_site *site, hp_cell *cell)
{
  const size_t dim = site->mesh->dim, nf = site->mesh->nf;
  const size_t survey_size
      = nf * dim * (sizeof (hp_axis_survey) / sizeof (double) + 1);
  hp_prober *p = (hp_prober *)hp_room (site, &site->scratch->prober,
                                       sizeof *p / sizeof (double) + 1);
  if (p == NULL)
    return false;
  p->site = site;
  p->cell = cell;
  p->count = 0;
  p->room = (size_t)1 << dim;
  p->values = hp_grid_sample (site, &p->grid);
  for (size_t k = 0; p->values != NULL && k < dim; k++)
    {
      const adq_view view = p->grid.view[k];
      const size_t lines = view.outer * view.inner;
      p->room += hp_most_probes (lines, nf) * (view.n + 1) + HP_RUNGS
                 + (cell->beside_front ? 2 * lines : 0);
    }
  for (size_t k = 0; p->values != NULL && k < dim; k++)
    p->room = adq_larger (p->room, (2 * p->grid.view[k].n + 1) << (dim - 1));
  p->u = hp_room (site, &site->scratch->probes,
                  (dim + 1 + nf) * p->room + nf + survey_size);
  if (p->values == NULL || p->u == NULL)
    return false;
  p->stretch = p->u + dim * p->room;
  p->extra = p->stretch + p->room;
  p->corner_miss = p->extra + nf * p->room;
  p->surveys = (hp_axis_survey *)(p->corner_miss + nf);
  for (size_t j = 0; j < nf; j++)
    if (site->mask[j])
      survey_function (p, j);
  if (!probe_grid (p))
    return false;
  for (size_t j = 0; j < nf; j++)
    if (site->mask[j])
      read_function (p, j);
  return dim == 1 || (hp_check_edges (p) && hp_check_second_grid (p));
}
