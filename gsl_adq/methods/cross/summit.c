#include "summit.h"

#include "gsl_adq/line/climb.h"

enum
{
  /* A climb may spend so many rounds of samples on finding its widths.  */
  IDLE_ROUNDS = 4
};

/* The first guess at a width, as a fraction of the axis.  */
static constexpr double FIRST_WIDTH = 0.01;

/* A smaller gain in the logarithm is no progress.  */
static constexpr double LEAST_GAIN = 0.05;

/* Within this drop of a known summit, in the logarithm, a climb has arrived.
 */
static constexpr double ARRIVAL = 2;

/* Differences over this fraction of a width resolve a ratio of a hundred
   between the principal deviations.  */
static constexpr double STEP = 0.02;

/* A fit is tested so many deviations out, where the function's drop must be
   within this factor of the density's.  */
static constexpr double TEST_DEVIATIONS = 1.5;
static constexpr double MISFIT = 4;

typedef struct
{
  cross_probe *probe;
  const cross_normal *known;
  size_t count;
  adq_summit top;
  double reached; /* the logarithm at the last gain */
  size_t idle;    /* samples since then */
} climber;

static cross_point
top_of (const climber *c)
{
  cross_point point;
  memcpy (point.u, c->top.x, sizeof point.u);
  return point;
}

static bool
has_arrived (const climber *c)
{
  const cross_point top = top_of (c);
  for (size_t i = 0; i < c->count; i++)
    if (cross_drop (&c->known[i], c->probe->dim, &top) < ARRIVAL)
      return true;
  return false;
}

static bool
sample_for_climb (void *context, size_t n, const double x[], double values[])
{
  climber *c = context;
  const size_t dim = c->probe->dim;
  const double height = log (fabs (c->top.value));
  if (height > c->reached + LEAST_GAIN)
    {
      c->reached = height;
      c->idle = 0;
    }
  if (has_arrived (c) || c->idle > IDLE_ROUNDS * (dim + 2) * (dim + 2))
    return false;
  c->idle += n;
  for (size_t k = 0; k < dim; k++)
    memcpy (cross_row (c->probe, k), x + k * n, n * sizeof *x);
  cross_sample (c->probe, n, values);
  return !cross_is_over (c->probe);
}

/* Lays top + OFFSET and top - OFFSET as pair I.  False if one is outside.  */
static bool
lay_pair (const cross_probe *p, const cross_point *top, const double offset[],
          size_t i)
{
  bool is_inside = true;
  for (size_t k = 0; k < p->dim; k++)
    {
      cross_row (p, k)[2 * i] = top->u[k] + offset[k];
      cross_row (p, k)[2 * i + 1] = top->u[k] - offset[k];
      is_inside &= top->u[k] - fabs (offset[k]) > p->whole[k].lo
                   && top->u[k] + fabs (offset[k]) < p->whole[k].hi;
    }
  return is_inside;
}

/* The second difference of -log |f| over pair I.  */
static double
bend (const double values[], size_t i, double top)
{
  return -log (fabs (values[2 * i] / top))
         - log (fabs (values[2 * i + 1] / top));
}

static bool
fit_curvature (const climber *c, cross_normal *fit)
{
  cross_probe *p = c->probe;
  double values[GSL_ADQ_MAX_DIM * (GSL_ADQ_MAX_DIM + 1)];
  size_t pairs = 0;
  for (size_t k = 0; k < p->dim; k++)
    for (size_t l = k + 1; l-- > 0;)
      {
        double offset[GSL_ADQ_MAX_DIM] = { 0 };
        offset[k] = STEP * c->top.width[k];
        offset[l] = STEP * c->top.width[l];
        if (!lay_pair (p, &fit->top, offset, pairs++))
          return false;
      }
  cross_sample (p, 2 * pairs, values);
  adq_matrix *m = &fit->root;
  for (size_t k = 0, i = 0; k < p->dim; k++)
    {
      m->column[k][k] = bend (values, i++, c->top.value);
      for (size_t l = k; l-- > 0;)
        m->column[l][k] = (bend (values, i++, c->top.value) - m->column[k][k]
                           - m->column[l][l])
                          / 2;
    }
  if (!cross_factorise (m, p->dim))
    return false;
  for (size_t i = 0; i < p->dim; i++)
    for (size_t k = 0; k < p->dim; k++)
      m->column[i][k] /= STEP * c->top.width[k];
  return true;
}

/* The function must fall on both sides.  A direction that soon leaves the
   element is tested nearer in.  */
static bool
fit_holds (const climber *c, const cross_normal *fit)
{
  cross_probe *p = c->probe;
  double values[2 * GSL_ADQ_MAX_DIM], reach[GSL_ADQ_MAX_DIM] = { 0 };
  for (size_t i = 0; i < p->dim; i++)
    for (reach[i] = TEST_DEVIATIONS;; reach[i] /= 2)
      {
        double offset[GSL_ADQ_MAX_DIM] = { 0 };
        offset[i] = reach[i];
        cross_solve_upper (&fit->root, p->dim, offset);
        if (lay_pair (p, &fit->top, offset, i))
          break;
        if (reach[i] < STEP)
          return false;
      }
  cross_sample (p, 2 * p->dim, values);
  for (size_t i = 0; i < p->dim; i++)
    {
      const double ratio
          = bend (values, i, c->top.value) / gsl_pow_2 (reach[i]);
      if (!(ratio < MISFIT && ratio > 1 / MISFIT)
          || !(adq_max (fabs (values[2 * i]), fabs (values[2 * i + 1]))
               < fabs (c->top.value)))
        return false;
    }
  return true;
}

cross_summit_kind
cross_climb (cross_probe *p, const cross_record *start,
             const cross_normal known[], size_t count, cross_normal *found)
{
  climber c = { p, known, count, { .value = start->value }, -INFINITY, 0 };
  double lo[GSL_ADQ_MAX_DIM], hi[GSL_ADQ_MAX_DIM];
  for (size_t k = 0; k < p->dim; k++)
    {
      lo[k] = p->whole[k].lo;
      hi[k] = p->whole[k].hi;
      c.top.x[k] = start->point.u[k];
      c.top.width[k] = FIRST_WIDTH * adq_span_width (&p->whole[k]);
    }
  adq_climb (&(adq_objective){ p->dim, lo, hi, sample_for_climb, &c }, &c.top);
  found->top = top_of (&c);
  found->log_height = log (fabs (c.top.value));
  cross_keep (p, (cross_record){ found->top, c.top.value });
  if (has_arrived (&c) || c.top.value == start->value)
    return CROSS_NO_SUMMIT;
  if (fit_curvature (&c, found) && fit_holds (&c, found))
    return CROSS_NORMAL_SUMMIT;
  found->root = (adq_matrix){ { { 0 } } };
  for (size_t k = 0; k < p->dim; k++)
    found->root.column[k][k] = 1 / c.top.width[k];
  return fit_holds (&c, found) ? CROSS_ROUGH_SUMMIT : CROSS_NO_SUMMIT;
}
