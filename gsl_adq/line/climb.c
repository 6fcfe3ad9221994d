#include "climb.h"
#include "gsl_adq/base/numeric.h"
#include <float.h>
#include <math.h>
#include <string.h>

enum
{
  /* Enough to change a step by 1e20, and then to converge.  */
  MOST_ROUNDS = 48,
  /* Newton's step is tried whole, and in ever smaller fractions.  */
  TRIALS = 5
};

/* Round a summit, the logarithm should fall by this much over a step.  */
static constexpr double LEAST_DROP = 0.1;
static constexpr double MOST_DROP = 3;

/* A step that does not suit changes by this factor.  */
static constexpr double RESCALING = 4;

/* A round that gains less than this in the logarithm is the last.  */
static constexpr double LEAST_GAIN = 0.05;

typedef struct
{
  const adq_objective *f;
  adq_summit *top;
  double centre[GSL_ADQ_MAX_DIM], step[GSL_ADQ_MAX_DIM];
  double middle, side[GSL_ADQ_MAX_DIM][2]; /* logarithms on the stencil */
  bool has_shrunk[GSL_ADQ_MAX_DIM];        /* since the last gain */
  bool at_face[GSL_ADQ_MAX_DIM]; /* so the centre is not the best point */
  size_t n;
  double x[GSL_ADQ_MAX_DIM * ADQ_CLIMB_POINTS], logs[ADQ_CLIMB_POINTS];
} ascent;

/* Puts N points at the centre.  */
static void
lay_points (ascent *a, size_t n)
{
  a->n = n;
  for (size_t k = 0; k < a->f->dim; k++)
    for (size_t i = 0; i < n; i++)
      a->x[k * n + i] = a->centre[k];
}

/* What is not finite counts as zero.  */
static bool
sample_logs (ascent *a)
{
  if (!a->f->sample (a->f->context, a->n, a->x, a->logs))
    return false;
  for (size_t i = 0; i < a->n; i++)
    {
      const double value = isfinite (a->logs[i]) ? a->logs[i] : 0;
      a->logs[i] = value == 0 ? -INFINITY : log (fabs (value));
      if (!(fabs (value) > fabs (a->top->value)))
        continue;
      a->top->value = value;
      for (size_t k = 0; k < a->f->dim; k++)
        a->top->x[k] = a->x[k * a->n + i];
    }
  return true;
}

/* The nearest place to X that is so many STEPS inside the box.  */
static double
inside (const ascent *a, size_t k, double x, double steps)
{
  return adq_clamp (x, a->f->lo[k] + steps * a->step[k],
                    a->f->hi[k] - steps * a->step[k]);
}

static double
longest_step (const ascent *a, size_t k)
{
  return adq_min (a->f->hi[k] / 4 - a->f->lo[k] / 4, sqrt (DBL_MAX));
}

static bool
sample_stencil (ascent *a)
{
  const size_t dim = a->f->dim, n = 2 * dim + 1;
  for (size_t k = 0; k < dim; k++)
    {
      a->step[k] = adq_min (a->step[k], longest_step (a, k));
      a->centre[k] = inside (a, k, a->top->x[k], 1.0625);
      a->at_face[k] = a->centre[k] != a->top->x[k];
    }
  lay_points (a, n);
  for (size_t k = 0; k < dim; k++)
    {
      a->x[k * n + 2 * k] -= a->step[k];
      a->x[k * n + 2 * k + 1] += a->step[k];
    }
  if (!sample_logs (a))
    return false;
  memcpy (a->side, a->logs, 2 * dim * sizeof *a->logs);
  a->middle = a->logs[2 * dim];
  return true;
}

/* The factor by which the step on axis K should change.  Sets its width.  */
static double
rescaling (ascent *a, size_t k)
{
  const double *side = a->side[k],
               highest = adq_max (a->middle, adq_max (side[0], side[1])),
               lowest = adq_min (a->middle, adq_min (side[0], side[1]));
  const bool is_top = highest == a->middle || a->at_face[k];
  const double drop = isinf (lowest) ? INFINITY
                      : is_top       ? highest - lowest
                                     : a->middle - (side[0] + side[1]) / 2;
  a->top->spread[k] = a->top->width[k]
      = a->step[k] / sqrt (2 * adq_clamp (drop, LEAST_DROP, MOST_DROP));
  if (drop > MOST_DROP && (is_top || isinf (drop)))
    {
      a->has_shrunk[k] = true;
      return isinf (drop)
                 ? 1 / RESCALING
                 : adq_max (1 / sqrt (drop), 1 / (RESCALING * RESCALING));
    }
  return drop < LEAST_DROP && !a->has_shrunk[k]
                 && a->step[k] < longest_step (a, k)
             ? RESCALING
             : 1;
}

/* The second differences of -log |f|, in units of the steps.  */
static bool
find_curvature (ascent *a, adq_matrix *curvature)
{
  const size_t dim = a->f->dim, n = dim * (dim - 1);
  lay_points (a, n);
  for (size_t k = 0, i = 0; k < dim; k++)
    for (size_t l = 0; l < k; l++, i += 2)
      {
        a->x[k * n + i] -= a->step[k];
        a->x[l * n + i] -= a->step[l];
        a->x[k * n + i + 1] += a->step[k];
        a->x[l * n + i + 1] += a->step[l];
      }
  if (n > 0 && !sample_logs (a))
    return false;
  for (size_t k = 0, i = 0; k < dim; k++)
    {
      const double own = 2 * a->middle - a->side[k][0] - a->side[k][1];
      curvature->column[k][k] = own;
      for (size_t l = 0; l < k; l++, i += 2)
        {
          const double both = 2 * a->middle - a->logs[i] - a->logs[i + 1];
          curvature->column[k][l] = curvature->column[l][k]
              = isfinite (both) ? (both - own - curvature->column[l][l]) / 2
                                : 0;
        }
    }
  return true;
}

static bool
take_newton_step (ascent *a)
{
  const size_t dim = a->f->dim;
  adq_matrix curvature;
  double way[GSL_ADQ_MAX_DIM];
  if (adq_first_not_finite (a->logs, 2 * dim + 1) <= 2 * dim)
    return true;
  if (!find_curvature (a, &curvature))
    return false;
  for (size_t k = 0; k < dim; k++)
    {
      double inverse[GSL_ADQ_MAX_DIM] = { 0 };
      inverse[k] = 1;
      if (adq_solve (&curvature, dim, inverse) > 0 && inverse[k] > 0
          && curvature.column[k][k] > LEAST_DROP)
        a->top->spread[k]
            = adq_max (a->top->width[k], a->step[k] * sqrt (inverse[k]));
      way[k] = (a->side[k][1] - a->side[k][0]) / 2;
    }
  if (adq_solve (&curvature, dim, way) == 0
      || adq_first_not_finite (way, dim) < dim)
    return true;
  lay_points (a, TRIALS);
  for (size_t k = 0; k < dim; k++)
    for (size_t i = 0; i < TRIALS; i++)
      a->x[k * TRIALS + i] = inside (
          a, k, a->centre[k] + ldexp (way[k] * a->step[k], -(int)i), 0.0625);
  return adq_first_not_finite (a->x, dim * TRIALS) < dim * TRIALS
         || sample_logs (a);
}

bool
adq_climb (const adq_objective *f, adq_summit *top)
{
  ascent a = { .f = f, .top = top };
  memcpy (a.step, top->width, sizeof a.step);
  for (size_t round = 0; round < MOST_ROUNDS; round++)
    {
      const double before = log (fabs (top->value));
      double factor[GSL_ADQ_MAX_DIM];
      bool suits = true;
      if (!sample_stencil (&a))
        return false;
      for (size_t k = 0; k < f->dim; k++)
        suits &= (factor[k] = rescaling (&a, k)) == 1;
      if (!take_newton_step (&a))
        return false;
      const bool has_gained = log (fabs (top->value)) > before + LEAST_GAIN;
      if (suits && !has_gained)
        return true;
      for (size_t k = 0; k < f->dim; k++)
        {
          a.step[k] *= factor[k];
          a.has_shrunk[k] &= !has_gained;
        }
    }
  return false;
}
