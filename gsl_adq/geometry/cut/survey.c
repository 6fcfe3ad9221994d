/* Five Chebyshev points on each axis.  The top two coefficients stand for what
   the grid cannot see.  */

#include "survey.h"

#include "gsl_adq/base/numeric.h"
#include <float.h>

enum
{
  NODES = ADQ_SURVEY_NODES,
  FIRST_DOUBTFUL = 3
};

static constexpr double PLACES[NODES]
    = { 0, 0.5 - M_SQRT1_2 / 2, 0.5, 0.5 + M_SQRT1_2 / 2, 1 };

/* A cone between the nodes lies this many times those coefficients below the
   polynomial through them.  */
static constexpr double REMAINDER_MARGIN = 2;

/* A slope that keeps this fraction of its largest value cannot reach zero
   between the outermost nodes and the faces, nor for some way beyond.  */
static constexpr double STEADY = 0.25;

/* A value carries so many roundings of the point; and this many of its own
   last digit, which shows what has cancelled in it.  */
static constexpr double ROUNDINGS = 16;
static constexpr double LAST_DIGITS = 8;

/* A function whose slope, or last digit, is on the wrong side of this fraction
   of its range says nothing of its noise by it.  */
static constexpr double WELL_SCALED = 1e-6;

/* A plateau is looked for where a parabola would have risen this many noises,
   but no further than this fraction of the way to the centre.  */
static constexpr double PLATEAU_NOISES = 1000;
static constexpr double FURTHEST_PLATEAU = 0.02;

/* The slope at a face is taken over a step that rises about so many noises,
   and must keep this fraction of its column's mean.  */
static constexpr double END_NOISES = 1000;
static constexpr double END_SLOPE = 0.05;

/* Lengths below this fraction of an element say more of rounding than of
   shape.  */
static constexpr double NARROWEST = 0x1p-42;

/* Off centre, so that no symmetry makes a cut tangent to the level set.  */
static constexpr double MIDDLE = 0.49137;

/* The grid of a box, whose first axis varies fastest.  */
typedef struct
{
  size_t dim, count, points;
  size_t axis[GSL_ADQ_MAX_LEVEL_SET_DIM], stride[GSL_ADQ_MAX_LEVEL_SET_DIM];
  double *values, *spectrum, *x; /* x[k * points + i] */
} grid;

size_t
adq_survey_room (size_t dim)
{
  return (dim + 3) * adq_count_power (NODES, dim);
}

static grid
grid_of (const adq_surveyor *s, const adq_box *box)
{
  grid g = { .dim = s->chart->element.dim, .points = 1 };
  for (size_t k = 0; k < g.dim; k++)
    if (box->axes >> k & 1)
      {
        g.axis[g.count] = k;
        g.stride[g.count++] = g.points;
        g.points *= NODES;
      }
  g.values = s->room;
  g.spectrum = g.values + g.points;
  g.x = g.spectrum + g.points;
  return g;
}

static double
node_at (const adq_box *box, size_t k, size_t node)
{
  return node == NODES - 1
             ? box->hi[k]
             : box->lo[k] + PLACES[node] * (box->hi[k] - box->lo[k]);
}

static void
lay_nodes (const grid *g, const adq_box *box)
{
  for (size_t k = 0, stride = 1; k < g->dim; k++)
    {
      double *x = g->x + k * g->points;
      const size_t nodes = box->axes >> k & 1 ? NODES : 1;
      for (size_t node = 0; node < nodes; node++)
        {
          const double at = node_at (box, k, node);
          for (size_t i = 0; i < stride; i++)
            x[node * stride + i] = at;
        }
      stride *= nodes;
      for (size_t i = stride; i < g->points; i++)
        x[i] = x[i - stride];
    }
}

size_t
adq_survey_points (const adq_box *box)
{
  return adq_count_power (NODES, (size_t)__builtin_popcount (box->axes));
}

void
adq_lay_survey (const adq_surveyor *s, const adq_box *box, double u[])
{
  grid g = grid_of (s, box);
  g.x = u;
  lay_nodes (&g, box);
}

void
adq_survey_node (const adq_box *box, size_t i, double u[])
{
  memcpy (u, box->lo, sizeof box->lo);
  for (size_t k = 0; k < GSL_ADQ_MAX_LEVEL_SET_DIM; k++)
    if (box->axes >> k & 1)
      {
        u[k] = node_at (box, k, i % NODES);
        i /= NODES;
      }
}

bool
adq_is_inner_node (const adq_box *box, size_t i)
{
  bool inner = true;
  for (unsigned rest = box->axes; rest != 0; rest &= rest - 1, i /= NODES)
    inner &= i % NODES > 0 && i % NODES < NODES - 1;
  return inner;
}

static void
transform (const grid *g)
{
  memcpy (g->spectrum, g->values, g->points * sizeof *g->values);
  for (size_t a = 0; a < g->count; a++)
    for (size_t m = g->stride[a], first = 0; first < g->points;
         first += NODES * m)
      for (double *v = g->spectrum + first; v < g->spectrum + first + m; v++)
        {
          const double ends = (v[4 * m] + v[0]) / 4,
                       inner = (v[3 * m] + v[m]) / 4, centre = v[2 * m] / 4,
                       across = (v[4 * m] - v[0]) / 4,
                       within = M_SQRT1_2 / 2 * (v[3 * m] - v[m]);
          v[0] = ends / 2 + centre + inner;
          v[m] = across + within;
          v[2 * m] = ends - 2 * centre;
          v[3 * m] = across - within;
          v[4 * m] = ends / 2 + centre - inner;
        }
}

/* Steps to the next node, or degree, of the grid.  */
static void
step (const grid *g, size_t digit[])
{
  for (size_t a = 0; a < g->count && ++digit[a] == NODES; a++)
    digit[a] = 0;
}

/* Sets the bounds and the bends, and returns the remainder.  */
static double
read_spectrum (const grid *g, adq_survey *survey)
{
  size_t degree[GSL_ADQ_MAX_LEVEL_SET_DIM] = { 0 };
  double swing = 0, remainder = 0;
  memset (survey->bend, 0, sizeof survey->bend);
  for (size_t i = 1; i < g->points; i++)
    {
      const double size = fabs (g->spectrum[i]);
      size_t total = 0, top = 0;
      step (g, degree);
      if (size <= survey->noise / ROUNDINGS)
        continue;
      for (size_t a = 0; a < g->count; a++)
        {
          total += degree[a];
          top = adq_larger (top, degree[a]);
        }
      swing += size;
      remainder += top >= FIRST_DOUBTFUL ? REMAINDER_MARGIN * size : 0;
      for (size_t a = 0; total > 1 && a < g->count; a++)
        survey->bend[g->axis[a]] += (double)degree[a] * size;
    }
  survey->lower = g->spectrum[0] - swing - remainder;
  survey->upper = g->spectrum[0] + swing + remainder;
  return remainder;
}

/* The physical step from node I to node J.  */
static double
step_length (const grid *g, size_t i, size_t j, double way[])
{
  for (size_t k = 0; k < g->dim; k++)
    way[k] = g->x[k * g->points + j] - g->x[k * g->points + i];
  return adq_norm (way, g->dim);
}

/* The finest last digit of the values.  If they are all short, as floats are,
   sets *COARSEST to that of a value of that SIZE.  */
static double
last_digit (const grid *g, double size, double *coarsest)
{
  double digit = INFINITY, relative = INFINITY;
  for (size_t i = 1; i < g->points; i += 1 + g->points / 20 * 2)
    {
      uint64_t bits;
      double shorter;
      memcpy (&bits, &g->values[i], sizeof bits);
      bits &= bits << 12 == 0 ? 0 : bits - 1;
      memcpy (&shorter, &bits, sizeof bits);
      if (g->values[i] != 0)
        {
          digit = adq_min (digit, fabs (g->values[i] - shorter));
          relative = adq_min (relative, fabs (1 - shorter / g->values[i]));
        }
    }
  *coarsest = relative > FLT_EPSILON / 4 && relative < 4 * FLT_EPSILON
                  ? relative * size
                  : 0;
  return digit;
}

/* What the rounding of the point does to the value at node I.  Sets *STEEPEST
   to the largest change to a next node.  */
static double
rounding_at (const adq_surveyor *s, const grid *g, size_t i, double *steepest)
{
  const adq_element *element = &s->chart->element;
  double way[GSL_ADQ_MAX_LEVEL_SET_DIM], noise = 0;
  const double shortest
      = element->shape == ADQ_BOX
            ? 0
            : WELL_SCALED * step_length (g, 0, g->points - 1, way);
  /* Only a box is mapped to its very faces.  */
  double inset = 0;
  for (size_t a = 0; element->margin > 0 && a < g->dim; a++)
    inset += 2 * element->margin * adq_norm (element->edges.column[a], g->dim);
  *steepest = 0;
  for (size_t a = 0; a < g->count; a++)
    {
      const size_t j = i / g->stride[a] % NODES == NODES - 1
                           ? i - g->stride[a]
                           : i + g->stride[a];
      const double length = step_length (g, i, j, way),
                   change = fabs (g->values[j] - g->values[i]);
      double size = length;
      if (!(length > shortest))
        continue;
      for (size_t k = 0; k < g->dim; k++)
        size += fabs (way[k] / length * g->x[k * g->points + i]);
      noise += change * ((ROUNDINGS * DBL_EPSILON * size + inset) / length);
      *steepest = adq_max (*steepest, change);
    }
  return noise;
}

/* The function a PART of the way from node I to the centre.  */
static double
value_inward (const adq_surveyor *s, size_t source, const grid *g,
              const adq_box *box, size_t i, double part)
{
  double u[GSL_ADQ_MAX_LEVEL_SET_DIM], value;
  memcpy (u, box->lo, sizeof u);
  for (size_t a = 0; a < g->count; a++)
    {
      const size_t k = g->axis[a];
      u[k] = node_at (box, k, i / g->stride[a] % NODES);
      u[k] += part * (node_at (box, k, NODES / 2) - u[k]);
    }
  adq_chart_level (s->chart, box->patch, source, 1, u, &value);
  return value;
}

/* The noise is that of the steepest part, unless values below that hold still
   when the point moves, as those of an exponential do.  */
static double
find_noise (const adq_surveyor *s, adq_subject subject, const grid *g,
            const adq_box *box, double range)
{
  size_t nearest = 0, furthest = 0, doubtful = g->points;
  double near_step, far_step, coarsest;
  for (size_t i = 1; i < g->points; i++)
    {
      nearest = fabs (g->values[i]) < fabs (g->values[nearest]) ? i : nearest;
      furthest
          = fabs (g->values[i]) > fabs (g->values[furthest]) ? i : furthest;
    }
  const double near = rounding_at (s, g, nearest, &near_step),
               far = adq_max (rounding_at (s, g, furthest, &far_step),
                              rounding_at (s, g, g->points / 2, &far_step)),
               digit = last_digit (g, fabs (g->values[furthest]), &coarsest),
               cancelled = digit < adq_max (WELL_SCALED * range, subject.noise)
                               ? LAST_DIGITS * digit
                               : 0;
  if (near_step >= WELL_SCALED * range)
    return adq_max (near_step >= sqrt (WELL_SCALED) * range
                        ? adq_max (cancelled, 4 * coarsest)
                        : cancelled,
                    adq_clamp (far, near, near / sqrt (WELL_SCALED)));
  for (size_t i = 0; i < g->points; i++)
    if (g->values[i] != 0 && fabs (g->values[i]) <= far
        && (doubtful == g->points
            || fabs (g->values[i]) > fabs (g->values[doubtful])))
      doubtful = i;
  return doubtful < g->points
                 && fabs (value_inward (s, subject.source, g, box, doubtful,
                                        sqrt (WELL_SCALED))
                          - g->values[doubtful])
                        < fabs (g->values[doubtful]) / 2
             ? 0
             : adq_max (cancelled, far);
}

static double
interpolate (const grid *g, const adq_box *box, const double u[])
{
  double basis[GSL_ADQ_MAX_LEVEL_SET_DIM][NODES], sum = 0;
  size_t degree[GSL_ADQ_MAX_LEVEL_SET_DIM] = { 0 };
  for (size_t a = 0; a < g->count; a++)
    {
      const size_t k = g->axis[a];
      basis[a][0] = 1;
      basis[a][1] = 2 * ((u[k] - box->lo[k]) / (box->hi[k] - box->lo[k])) - 1;
      for (size_t n = 2; n < NODES; n++)
        basis[a][n] = 2 * basis[a][1] * basis[a][n - 1] - basis[a][n - 2];
    }
  for (size_t i = 0; i < g->points; i++, step (g, degree))
    {
      double term = g->spectrum[i];
      for (size_t a = 0; a < g->count; a++)
        term *= basis[a][degree[a]];
      sum += term;
    }
  return sum;
}

static void
consult_marks (const adq_surveyor *s, adq_subject subject, const grid *g,
               const adq_box *box, double remainder, adq_survey *survey)
{
  for (size_t m = 0; m < s->mark_count; m++)
    {
      const double *mark = s->marks + m * g->dim;
      double u[GSL_ADQ_MAX_LEVEL_SET_DIM], value;
      bool inside = true, is_vertex = true;
      for (size_t k = 0; k < g->dim; k++)
        {
          u[k] = mark[k];
          inside &= u[k] >= box->lo[k] && u[k] <= box->hi[k];
          is_vertex &= u[k] == box->lo[k] || u[k] == box->hi[k];
        }
      if (!inside || is_vertex)
        continue;
      const double foreseen = interpolate (g, box, u);
      adq_chart_level (s->chart, box->patch, subject.source, 1, u, &value);
      survey->least = adq_min (survey->least, value);
      survey->most = adq_max (survey->most, value);
      if (fabs (value - foreseen)
          > remainder + (double)g->points * survey->noise)
        survey->outlier = mark;
    }
}

void
adq_take_survey (adq_surveyor *s, adq_subject subject, const adq_box *box,
                 adq_survey *survey)
{
  const grid g = grid_of (s, box);
  s->surveys_left -= s->surveys_left > 0;
  lay_nodes (&g, box);
  adq_chart_level (s->chart, box->patch, subject.source, g.points, g.x,
                   g.values);
  double least = g.values[0], most = least, smallest = fabs (least);
  for (size_t i = 1; i < g.points; i++)
    {
      least = adq_min (least, g.values[i]);
      most = adq_max (most, g.values[i]);
      smallest = adq_min (smallest, fabs (g.values[i]));
    }
  const bool is_plain = box->patch == s->root && g.count == g.dim;
  *survey = (adq_survey){ .least = least, .most = most };
  const adq_model *model
      = adq_model_at (s->chart->atlas.models, subject.source);
  survey->is_exact = model != nullptr && model->is_nodal
                     && box->patch == ADQ_NO_PATCH && subject.jitter == 0;
  /* A face's rounding is then that of its own values, however small.  */
  if (survey->is_exact)
    survey->noise
        = adq_nodal_rounding (&s->chart->element) * adq_max (-least, most);
  else
    survey->noise
        = is_plain && model == nullptr
              ? adq_max (subject.jitter,
                         find_noise (s, subject, &g, box, most - least))
              : subject.noise;
  survey->touches = smallest <= survey->noise;
  transform (&g);
  const double remainder = read_spectrum (&g, survey);
  if (is_plain && model == nullptr)
    consult_marks (s, subject, &g, box, remainder, survey);
}

/* Fills LENGTHS, at the first node of each step along axis A, in any unit.  */
static void
measure_steps (const adq_surveyor *s, const adq_box *box, const grid *g,
               size_t a, double lengths[])
{
  const size_t m = g->stride[a], steps = g->points - m;
  const adq_shape shape = s->chart->element.shape;
  double unit = DBL_MIN;
  if (box->patch == ADQ_NO_PATCH
      && (shape == ADQ_BOX || shape == ADQ_PARALLELEPIPED))
    {
      for (size_t node = 0; node + 1 < NODES; node++)
        for (size_t i = node * m; i < (node + 1) * m; i++)
          lengths[i] = PLACES[node + 1] - PLACES[node];
      for (size_t i = NODES * m; i < steps; i++)
        lengths[i] = lengths[i - NODES * m];
      return;
    }
  for (const double *x = g->x; x < g->x + g->dim * g->points; x += g->points)
    for (size_t i = 0; i < steps; i++)
      unit = adq_max (unit, fabs (x[i + m] - x[i]));
  memset (lengths, 0, steps * sizeof *lengths);
  for (const double *x = g->x; x < g->x + g->dim * g->points; x += g->points)
    for (size_t i = 0; i < steps; i++)
      lengths[i] += gsl_pow_2 ((x[i + m] - x[i]) * (1 / unit));
  for (size_t i = 0; i < steps; i++)
    lengths[i] = sqrt (lengths[i]);
}

static double
largest_rise (const grid *g, size_t m)
{
  double rise = 0;
  for (size_t first = 0; first < g->points; first += NODES * m)
    for (const double *v = g->values + first; v < g->values + first + m; v++)
      rise = fabs (v[4 * m] - v[0]) > fabs (rise) ? v[4 * m] - v[0] : rise;
  return rise;
}

/* The least slope along the axis of stride M, over the largest.  Noise has the
   benefit of the doubt.  */
static double
steadiness (const grid *g, size_t m, double sign, double noise,
            const double lengths[])
{
  double least = INFINITY, most = DBL_MIN;
  for (size_t first = 0; first < g->points; first += NODES * m)
    for (size_t i = first; i < first + (NODES - 1) * m; i++)
      {
        const double change = sign * (g->values[i + m] - g->values[i]),
                     scale = 1 / (lengths[i] + DBL_EPSILON);
        least = adq_min (least, (change + noise) * scale);
        most = adq_max (most, (change - noise) * scale);
      }
  return least / most;
}

static bool
straddles (const grid *g, const adq_box *box, double noise)
{
  bool seen[2] = { false, false };
  for (size_t i = 0; i < g->points; i++)
    seen[g->values[i] < -noise] |= adq_is_inner_node (box, i);
  return seen[0] && seen[1];
}

/* The least slope at either end of the columns along axis A, over their mean.
   A kink beyond the outermost step of the grid shows only there.  */
static double
end_steadiness (const adq_surveyor *s, size_t source, const grid *g,
                const adq_box *box, size_t a, const adq_survey *survey)
{
  const size_t k = g->axis[a], m = g->stride[a];
  const double sign
      = survey->rise[k] > 0 ? 1 : -1,
      part = adq_clamp (END_NOISES * survey->noise / fabs (survey->rise[k]),
                        END_NOISES * NARROWEST, PLACES[1]);
  double least = INFINITY;
  for (size_t end = 0; end < 2; end++)
    {
      adq_box face = *box;
      adq_hold_axis (&face, k,
                     box->lo[k]
                         + (end == 0 ? part : 1 - part)
                               * (box->hi[k] - box->lo[k]));
      grid inset = grid_of (s, &face);
      inset.x = g->spectrum;
      double *values = g->x + g->dim * g->points;
      lay_nodes (&inset, &face);
      adq_chart_level (s->chart, box->patch, source, inset.points, inset.x,
                       values);
      for (size_t first = 0; first < g->points; first += NODES * m)
        for (const double *v = g->values + first; v < g->values + first + m;
             v++)
          {
            const double change
                = end == 0 ? *values++ - v[0] : v[4 * m] - *values++;
            least = adq_min (least,
                             (sign * change + survey->noise)
                                 / (part * fabs (v[4 * m] - v[0]) + DBL_MIN));
          }
    }
  return least;
}

void
adq_find_slopes (const adq_surveyor *s, size_t source, const adq_box *box,
                 adq_survey *survey)
{
  const grid g = grid_of (s, box);
  unsigned untried
      = ((1U << g.count) - 1) & ~(g.count == g.dim ? s->barred_axes : 0);
  survey->steady_axis = ADQ_NO_AXIS;
  survey->monotone_axes = 0;
  for (size_t a = 0; a < g.count; a++)
    survey->rise[g.axis[a]] = largest_rise (&g, g.stride[a]);
  /* The axis that rises most leaves the fewest pieces.  */
  while (untried != 0)
    {
      size_t best = g.count;
      for (size_t a = 0; a < g.count; a++)
        if (untried >> a & 1
            && (best == g.count
                || fabs (survey->rise[g.axis[a]])
                       > fabs (survey->rise[g.axis[best]])))
          best = a;
      const double rise = survey->rise[g.axis[best]];
      if (!(fabs (rise) > survey->noise))
        break;
      untried &= ~(1U << best);
      measure_steps (s, box, &g, best, g.spectrum);
      const double within = steadiness (&g, g.stride[best], rise > 0 ? 1 : -1,
                                        survey->noise, g.spectrum),
                   at_ends = within < 0 ? -1
                                        : end_steadiness (s, source, &g, box,
                                                          best, survey);
      survey->monotone_axes |= at_ends >= 0 ? 1U << g.axis[best] : 0;
      if (within >= STEADY && at_ends >= END_SLOPE)
        {
          survey->steady_axis = g.axis[best];
          return;
        }
    }
  survey->straddles = straddles (&g, box, survey->noise);
}

bool
adq_has_plateau (const adq_surveyor *s, adq_subject subject,
                 const adq_box *box, const adq_survey *survey)
{
  const grid g = grid_of (s, box);
  const double part
      = adq_max (WELL_SCALED, sqrt (PLATEAU_NOISES * survey->noise
                                    / (survey->most - survey->least)));
  for (size_t i = 0; i < g.points && part <= FURTHEST_PLATEAU; i++)
    if (fabs (g.values[i]) <= survey->noise
        && fabs (value_inward (s, subject.source, &g, box, i, part))
               <= survey->noise)
      return true;
  return false;
}

size_t
adq_axis_to_halve (const adq_surveyor *s, const adq_box *box,
                   const adq_survey *survey)
{
  const adq_element *element = &s->chart->element;
  size_t best = ADQ_NO_AXIS;
  double most = 0, stuck = 0;
  for (size_t k = 0; k < element->dim; k++)
    {
      const double width
          = box->hi[k] - box->lo[k],
          whole = adq_whole_width (s->chart, box->patch, k),
          rounding
          = DBL_EPSILON * adq_max (fabs (box->lo[k]), fabs (box->hi[k]))
            + element->margin;
      /* A product of two axes bends both alike, and the wider should go.  */
      const double gain = survey->bend[k] * sqrt (sqrt (width / whole));
      if (!(width > NARROWEST * whole && width > NODES * ROUNDINGS * rounding))
        stuck = adq_max (stuck, gain);
      else if (gain > most)
        {
          most = gain;
          best = k;
        }
    }
  /* Halving the others would not help.  */
  return stuck > ROUNDINGS * most ? ADQ_NO_AXIS : best;
}

void
adq_split_box (const adq_box *box, size_t axis, double x, adq_box halves[2])
{
  halves[0] = halves[1] = *box;
  halves[0].hi[axis] = halves[1].lo[axis]
      = isnan (x) ? box->lo[axis] + MIDDLE * (box->hi[axis] - box->lo[axis])
                  : x;
}
