#include "test_lines.h"

#include "gsl_adq/methods/hp/core/estimate/ripple.h"
#include "not_finite.h"
#include "outlier.h"
#include <float.h>

/* A line stands for a function's roughest if it has this fraction of its
   weight.  */
static constexpr double GOOD_ENOUGH_LINE = 0.2;

/* A line that decays faster than this has no trouble spot worth finding.  */
static constexpr double FOCUS_DECAY = 0.02;

/* Nor has one with less than this fraction of the error that is wanted.  */
static constexpr double FOCUS_FRACTION = 0.5;

/* The roughest line is so partly by the luck of its phase.  */
static constexpr double LEADER_MARGIN = 2;

/* A spectrum that decays by no more than this is a break's; beside a front,
   less evidence will do.  */
static constexpr double BREAK_DECAY = 0.15;
static constexpr double DECAY_BESIDE_FRONT = 0.04;

/* A line that is this many times rougher than its error owes that to the bulk
   of the function.  */
static constexpr double UNDER_BULK = 10;

/* Among so few lines, two test lines are never far from any.  */
enum
{
  FEW_LINES = 5
};

size_t
hp_most_test_lines (size_t lines, size_t nf)
{
  const size_t usual = lines > FEW_LINES ? 3 : 2;
  return adq_smaller (lines, usual + adq_smaller (nf - 1, 4));
}

static double
line_roughness (const hp_samples *p, size_t j, size_t axis, size_t line)
{
  const adq_view view = p->grid.view[axis];
  const double *first
      = hp_sampled_values (p, j) + hp_line_start (&p->grid, axis, line);
  double top = 0, next = 0;
  for (size_t i = 0; i < view.n; i++)
    {
      top += adq_tables[view.n].top[0][i] * first[i * view.inner];
      next += adq_tables[view.n].top[1][i] * first[i * view.inner];
    }
  return fabs (top) + fabs (next);
}

static bool
is_covered (const hp_samples *p, size_t j, size_t axis)
{
  const hp_roughness *rough = &p->roughness[j * p->grid.dim + axis];
  for (size_t i = 0; i < p->test_lines[axis]; i++)
    {
      const size_t line = p->test_line[axis][i].line;
      if (line == rough->line
          || p->grid.weights[axis][line] * line_roughness (p, j, axis, line)
                 >= GOOD_ENOUGH_LINE * rough->leading)
        return true;
    }
  return false;
}

static void
add_test_line (hp_samples *p, size_t axis, size_t line)
{
  for (size_t i = 0; i < p->test_lines[axis]; i++)
    if (p->test_line[axis][i].line == line)
      return;
  hp_test_line *added = &p->test_line[axis][p->test_lines[axis]++];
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
      if (across->stretch != nullptr)
        added->stretch *= across->stretch[node];
    }
}

/* The middle line of the quarter that is opposite LINE.  */
static size_t
distant_line (const hp_samples *p, size_t axis, size_t line)
{
  size_t distant = 0, stride = 1;
  for (size_t k = 0; k < p->grid.dim; k++)
    if (k != axis)
      {
        const size_t n = p->grid.view[k].n;
        distant += stride * (2 * (line % n) < n ? n - 1 - n / 4 : n / 4);
        stride *= n;
        line /= n;
      }
  return distant;
}

/* Functions take turns by roughness.  */
static void
choose_test_lines (hp_samples *p, size_t axis)
{
  const size_t nf = p->ev->mesh->nf,
               lines = p->grid.view[axis].outer * p->grid.view[axis].inner;
  const size_t distant = adq_larger (hp_most_test_lines (lines, 1), 2) - 2,
               most = hp_most_test_lines (lines, nf);
  const hp_roughness *rippled = nullptr;
  p->test_lines[axis] = 0;
  for (size_t j = 0; j < nf; j++)
    if (p->ev->mask[j]
        && (rippled == nullptr
            || p->roughness[j * p->grid.dim + axis].ripple > rippled->ripple))
      rippled = &p->roughness[j * p->grid.dim + axis];
  while (p->test_lines[axis] == 0 || p->test_lines[axis] + distant + 1 < most)
    {
      const hp_roughness *neediest = nullptr;
      for (size_t j = 0; j < nf; j++)
        {
          const hp_roughness *rough = &p->roughness[j * p->grid.dim + axis];
          if (p->ev->mask[j]
              && (neediest == nullptr || rough->mean > neediest->mean)
              && !is_covered (p, j, axis))
            neediest = rough;
        }
      if (neediest == nullptr)
        break;
      add_test_line (p, axis, neediest->line);
    }
  if (rippled != nullptr && rippled->ripple > 0)
    add_test_line (p, axis, rippled->suspect);
  if (p->test_lines[axis] > 0 && (distant > 0 || p->test_lines[axis] == 1))
    add_test_line (p, axis,
                   distant_line (p, axis, p->test_line[axis][0].line));
}

/* Adds the points of a test line that are not Gauss nodes.  Only the first
   test line has rungs.  */
static void
add_line_points (hp_samples *p, const hp_line *line, hp_test_line *q,
                 bool rungs)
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

bool
hp_add_test_lines (hp_samples *p)
{
  for (size_t k = 0; k < p->grid.dim; k++)
    {
      p->test_lines[k] = 0;
      if (hp_is_fitted (p, k))
        continue;
      choose_test_lines (p, k);
      if (p->test_lines[k] == 0)
        return false;
      hp_line_lay (&p->line[k], p->ev, k, &p->cell->span[k],
                   p->test_line[k][0].through);
      for (size_t i = 0; i < p->test_lines[k]; i++)
        add_line_points (p, &p->line[k], &p->test_line[k][i], i == 0);
    }
  return true;
}

static void
gather_line (const hp_samples *p, size_t j, const hp_line *line,
             const hp_test_line *q, double g[])
{
  const double *nodes = hp_sampled_values (p, j)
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

static bool
shows_break (const hp_samples *p, const hp_reading *reading)
{
  return reading->decay
         >= (p->cell->refine.is_rough ? DECAY_BESIDE_FRONT : BREAK_DECAY);
}

/* The roughness that counts towards the error of a line with that READING.
   Errors cancel along a break, unless a polynomial factor undoes that.  On a
   smooth function the signs of the top coefficients promise nothing.  */
static double
counted_roughness (const hp_samples *p, const hp_roughness *rough,
                   const hp_reading *reading)
{
  const bool is_break = shows_break (p, reading),
             is_rough = p->cell->refine.is_rough;
  if (p->ev->mesh->job->settings.degree > 0)
    return (is_break || is_rough ? 1 : LEADER_MARGIN) * rough->mean;
  /* A singular point converges as slowly, so the margin goes only at a front
   * that is known to be one.  */
  return (is_break && is_rough ? 1 : LEADER_MARGIN)
         * (is_break ? rough->cancelled : rough->mean);
}

/* One axis, while its test lines are read.  */
typedef struct
{
  size_t function, axis;
  hp_roughness *rough;
  hp_reading first; /* of the roughest line */
  bool may_ripple;
  size_t ripple_order;
  double errors[ADQ_TOP_ORDER + 1];  /* of the cell, by order */
  double unlike[HP_MOST_TEST_LINES]; /* see hp_shows_ripple */
} axis_reading;

/* Takes in the READING of test line I, and returns the cell's error by it.  */
static double
add_reading (const hp_samples *p, axis_reading *a, size_t i,
             const hp_reading *reading)
{
  const hp_test_line *q = &p->test_line[a->axis][i];
  hp_axis_estimate *axis
      = &hp_sampled_estimate (p, a->function)->axis[a->axis];
  const size_t n = p->line[a->axis].n;
  /* A rough line stands for its share of the roughness; a smooth one, on which
     any error is unexpected, for the whole cell.  */
  const double own
      = line_roughness (p, a->function, a->axis, q->line),
      counted = counted_roughness (p, a->rough, reading),
      scale = fabs (p->grid.grid.scale)
              * (own > counted && own > reading->errors[n] * GOOD_ENOUGH_LINE
                     ? counted / own
                     : 1),
      error = scale * reading->errors[n];
  const bool is_under_bulk
      = own * reading->open_factor > UNDER_BULK * reading->errors[n];
  double remainder = 0;
  for (size_t k = n; k <= 2 * n; k++)
    remainder += fabs (reading->spectrum[k]);
  a->rough->remainder = adq_max (a->rough->remainder,
                                 reading->open_factor * remainder
                                     * (i > 0     ? 1
                                        : own > 0 ? a->rough->roughest / own
                                                  : INFINITY));
  if (i == 0 || error > a->errors[n])
    {
      axis->line = (uint32_t)q->line;
      axis->scale = hp_level_of (scale * q->stretch);
      axis->shows_break = shows_break (p, reading);
      axis->independent
          = hp_level_of (counted > 0 ? (is_under_bulk ? a->rough->independent
                                                      : a->rough->cancelled)
                                           / (counted * reading->open_factor)
                                     : 1);
    }
  if (i == 0)
    {
      /* Otherwise the signs of the grid's own coefficients have been used.  */
      a->may_ripple = error > 0
                      && (is_under_bulk || reading->open_factor > 1
                          || (p->ev->mesh->job->settings.degree > 0
                              && !axis->is_aligned));
      if (reading->decay > FOCUS_DECAY
          && error * (double)p->grid.dim
                 > FOCUS_FRACTION * hp_wanted_error (p, a->function))
        hp_find_focus (reading, n, axis);
    }
  const size_t order = i == 0 ? 1
                       : a->may_ripple
                           ? hp_ripple_order (&a->first, reading, n)
                           : SIZE_MAX;
  a->unlike[i] = order <= n ? error : 0;
  a->ripple_order = adq_larger (a->ripple_order, order <= n ? order : 1);
  for (size_t m = 1; m <= n; m++)
    a->errors[m] = adq_max (a->errors[m], scale * reading->errors[m]);
  return error;
}

static void
finish_axis (const hp_samples *p, axis_reading *a)
{
  const adq_job *job = p->ev->mesh->job;
  hp_estimate *estimate = hp_sampled_estimate (p, a->function);
  hp_axis_estimate *axis = &estimate->axis[a->axis];
  const size_t n = p->line[a->axis].n;
  axis->has_ripple
      = hp_shows_ripple (job, p->test_lines[a->axis], a->unlike, a->errors[n]);
  for (size_t m = a->ripple_order; axis->has_ripple && m <= n; m++)
    a->errors[m] *= hp_ripple_discount (job, hp_value_of (axis->independent));
  /* In a set, the test lines may all have gone to other functions.  */
  if (job->nf > 1 && !is_covered (p, a->function, a->axis))
    {
      const double error
          = fabs (p->grid.grid.scale)
                * (p->cell->refine.is_rough ? a->rough->cancelled
                                            : a->rough->mean)
            - HP_MISS_ROUNDINGS * DBL_EPSILON * estimate->magnitude;
      axis->line = (uint32_t)a->rough->line;
      a->rough->remainder = INFINITY;
      for (size_t m = 1; m <= n; m++)
        a->errors[m] = adq_max (a->errors[m], error);
    }
  axis->curve = hp_curve_make (a->errors, n);
  estimate->error += a->errors[n];
}

/* Adds function J's error along AXIS.  False if it has a fault.  *WORST is the
 * largest error that any one line has implied.  */
static bool
read_axis (hp_samples *p, size_t j, size_t axis, double *worst)
{
  hp_estimate *estimate = hp_sampled_estimate (p, j);
  hp_line *line = &p->line[axis];
  const size_t n = line->n, with_rungs = line->count;
  double g[ADQ_LINE_POINTS + HP_RUNGS];
  axis_reading a;
  hp_reading later;
  a.function = j;
  a.axis = axis;
  a.rough = &p->roughness[j * p->grid.dim + axis];
  a.may_ripple = false;
  a.ripple_order = 1;
  memset (a.errors, 0, (n + 1) * sizeof *a.errors);
  for (size_t i = 0; i < p->test_lines[axis]; i++)
    {
      const hp_test_line *q = &p->test_line[axis][i];
      hp_reading *reading = i == 0 ? &a.first : &later;
      gather_line (p, j, line, q, g);
      const bool readable
          = hp_screen_line (p->ev, p->cell, line, q->through, j, g);
      if (readable)
        hp_line_read (line, p->grid.kernels, g, reading);
      line->count
          = i + 1 < p->test_lines[axis] && readable ? 2 * n + 1 : with_rungs;
      if (!readable)
        return false;
      const double error = add_reading (p, &a, i, reading);
      hp_note_line (p->ev,
                    &(hp_sampled_line){ j, line, q->through, g, q->stretch },
                    reading, error > *worst ? estimate : nullptr);
      *worst = adq_max (*worst, error);
      if (i == 0 && reading->size > 0)
        estimate->noise += reading->noise
                           * adq_min (fabs (p->grid.grid.scale),
                                      estimate->magnitude / reading->size);
    }
  finish_axis (p, &a);
  return true;
}

bool
hp_read_test_lines (hp_samples *p, size_t j)
{
  double worst = -1;
  for (size_t k = 0; k < p->grid.dim; k++)
    if (!hp_is_fitted (p, k) && !read_axis (p, j, k, &worst))
      return false;
  return true;
}
