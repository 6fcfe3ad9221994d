/* Muller's parabola through the last three values, kept within a bracket.  It
   takes three values on a plane, and four on a quadric.  */

#include "roots.h"

#include "gsl_adq/base/numeric.h"
#include <float.h>

enum
{
  /* From then on every other step halves the bracket, which bounds them.  */
  FREE_STEPS = 7,
  MOST_STEPS = FREE_STEPS + 2 * DBL_MANT_DIG + 4
};

/* A last correction within this fraction of the noise needs no check.  */
static constexpr double NOISE_FRACTION = 0.25;

typedef struct
{
  double negative, positive; /* the bracket */
  double x[3], f[2];         /* the latest first */
  double secant;             /* through the last two */
} search;

void
adq_field_on_columns (const adq_field *field, const adq_columns *columns,
                      size_t count, const uint8_t column[],
                      const double height[], double values[])
{
  const adq_patch *patch = columns->patch;
  double u[2 * ADQ_COLUMNS * GSL_ADQ_MAX_LEVEL_SET_DIM];
  for (size_t k = 0; k < field->dim; k++)
    if (k == patch->face)
      memcpy (u + k * count, height, count * sizeof *u);
    else if (patch->axes >> k & 1)
      for (size_t i = 0; i < count; i++)
        u[k * count + i]
            = columns->u[k * columns->stride + columns->which[column[i]]];
    else
      for (size_t i = 0; i < count; i++)
        u[k * count + i] = patch->axis[k].lo;
  field->values (field->context, count, u, values);
}

/* Takes in the value F at X, and returns the step from there to the parabola's
 * nearer root.  */
static double
correction (search *s, double x, double f)
{
  s->x[2] = s->x[1];
  s->x[1] = s->x[0];
  s->x[0] = x;
  s->f[1] = s->f[0];
  s->f[0] = f;
  const double gap = s->x[0] - s->x[1], secant = (s->f[0] - s->f[1]) / gap,
               bend = (secant - s->secant) / (s->x[0] - s->x[2]),
               inverse = 1 / (secant + bend * gap),
               newton = -s->f[0] * inverse;
  s->secant = secant;
  return 2 * newton
         / (1 + sqrt (adq_max (0, 1 + 4 * newton * (bend * inverse))));
}

/* Takes the CHANGE from the latest point.  Returns whether the search goes on,
 *at the new X; if not, that is the root.  */
static bool
advance (search *s, double *x, double change, double tolerance, bool rough,
         size_t step)
{
  double *const bracket[] = { &s->positive, &s->negative };
  *bracket[s->f[0] < 0] = *x;
  const double lo = adq_min (s->negative, s->positive),
               hi = adq_max (s->negative, s->positive);
  const bool settled = fabs (change) <= tolerance,
             narrow = hi - lo <= 2 * tolerance || step == MOST_STEPS;
  if (narrow || (settled && !rough))
    {
      *x = adq_clamp (*x + change, lo, hi);
      return false;
    }
  /* A rough function's root is believed only once it is bracketed.  */
  *x += !settled ? change : *x == lo ? tolerance : -tolerance;
  if (!(*x > lo && *x < hi) || (step >= FREE_STEPS && step % 2 == 1))
    *x = lo + (hi - lo) / 2;
  return true;
}

/* Returns whether the root lies between the ends, and sets *X to a guess at it
   if so, and otherwise to it.  */
static bool
begin (search *s, double negative, double positive, double low, double high,
       double *x)
{
  *s = (search){ negative,
                 positive,
                 { negative, positive },
                 { low, high },
                 (low - high) / (negative - positive) };
  *x = low >= 0 ? negative : positive;
  if (low >= 0 || high < 0)
    return false;
  *x = -low < high ? negative + (positive - negative) * (low / (low - high))
                   : positive + (negative - positive) * (high / (high - low));
  if (*x == negative || *x == positive)
    *x = negative + (positive - negative) / 2;
  return true;
}

void
adq_find_roots (const adq_field *field, const adq_columns *columns,
                double roots[], float location_error[])
{
  const adq_patch *patch = columns->patch;
  const adq_graph *graph = &patch->graph;
  if (field->roots != nullptr
      && field->roots (field->context, columns, roots, location_error))
    return;
  const double lo
      = patch->axis[patch->face].lo,
      hi = patch->axis[patch->face].hi, negative = graph->rising ? lo : hi,
      positive = graph->rising ? hi : lo,
      rounding = DBL_EPSILON * adq_max (fabs (lo), fabs (hi)),
      slack = graph->rough
                  ? 0
                  : NOISE_FRACTION * (hi - lo)
                        * (graph->margin > 0
                               ? graph->noise / (graph->noise + graph->margin)
                               : 1);
  const size_t n = columns->n;
  search searches[ADQ_COLUMNS];
  uint8_t column[2 * ADQ_COLUMNS] = { 0 };
  double height[2 * ADQ_COLUMNS] = { 0 }, values[2 * ADQ_COLUMNS];
  for (size_t i = 0; i < n; i++)
    {
      column[i] = column[n + i] = (uint8_t)i;
      height[i] = negative;
      height[n + i] = positive;
    }
  adq_field_on_columns (field, columns, 2 * n, column, height, values);
  size_t open = 0;
  for (size_t i = 0; i < n; i++)
    {
      location_error[i] = (float)adq_min (
          (graph->noise + graph->margin) / fabs (values[n + i] - values[i]),
          1);
      if (begin (&searches[i], negative, positive, values[i], values[n + i],
                 &roots[i]))
        column[open++] = (uint8_t)i;
    }
  for (size_t step = 0; open > 0; step++)
    {
      const size_t count = open;
      for (size_t i = 0; i < count; i++)
        height[i] = roots[column[i]];
      adq_field_on_columns (field, columns, count, column, height, values);
      /* With no branch among them, the columns' divisions overlap.  */
      for (size_t i = 0; i < count; i++)
        values[i] = correction (&searches[column[i]], height[i], values[i]);
      open = 0;
      for (size_t i = 0; i < count; i++)
        if (advance (&searches[column[i]], &roots[column[i]], values[i],
                     rounding + slack * location_error[column[i]],
                     graph->rough, step))
          column[open++] = column[i];
    }
}
