/* Ridders's extrapolation of differences over ever shorter steps.  Each goes
   one way, towards a far part of the element, so none leaves it.  */

#include "normals.h"

#include "gsl_adq/base/numeric.h"

/* The first step, as a fraction of the way, and the ratio of the steps.
   Neither is likely to match a period of the function.  */
static constexpr double FIRST_STEP = 0.83;
static constexpr double STEP_RATIO = 0.43;

/* A slope is settled when it moves by less than this fraction of the noise
   over the step.  */
static constexpr double NOISE_FRACTION = 0.125;

/* An earlier slope is kept if it is this much steadier, and within this many
   such moves.  */
static constexpr double CONSISTENT = 100;

/* A step gains at most about this factor on the last.  */
static constexpr double LAST_MARGIN = 100;

enum
{
  MOST_STEPS = 36, /* down to 1e-13 of the element */
  HIGHEST_ORDER = 8,
  POINTS = ADQ_COLUMNS * GSL_ADQ_MAX_LEVEL_SET_DIM
};

typedef struct
{
  double row[HIGHEST_ORDER + 1]; /* the last of Neville's table */
  double slope, error;           /* the steadiest so far */
  double last;                   /* the best of the last step */
} table;

/* Returns whether the slope is settled.  */
static bool
extrapolate (table *t, size_t step, double quotient, double noise)
{
  double best = quotient, least = INFINITY, shrink = 1;
  const size_t orders = adq_smaller (step, HIGHEST_ORDER);
  for (size_t order = 0; order < orders; order++)
    {
      const double above = t->row[order];
      t->row[order] = quotient;
      shrink *= STEP_RATIO;
      quotient += (quotient - above) * (shrink / (1 - shrink));
      if (fabs (quotient - above) < least)
        {
          least = fabs (quotient - above);
          best = quotient;
        }
    }
  t->row[orders] = quotient;
  /* One order may stand still by luck, where its error has an extreme.  */
  least = step > 2 ? adq_max (least, fabs (best - t->last) / LAST_MARGIN)
                   : least;
  t->last = best;
  const bool settled = least <= noise;
  /* Near a kink, only the shortest steps keep to one side.  */
  if (step == 0 || least + noise < t->error
      || (settled
          && (fabs (best - t->slope) > CONSISTENT * noise
              || CONSISTENT * t->error > noise)))
    {
      t->slope = best;
      t->error = least + noise;
    }
  return settled;
}

/* Moves TARGET from U to the Ath of the points towards which U is differenced:
   on a far face, or a vertex other than the nearest.  */
static void
choose_target (const adq_element *element, size_t a, size_t stride,
               const double u[], double target[])
{
  const size_t dim = element->dim;
  if (element->shape != ADQ_SIMPLEX)
    {
      target[a * stride]
          = u[a * stride] - element->lo[a] > element->hi[a] - u[a * stride]
                ? element->lo[a]
                : element->hi[a];
      return;
    }
  double origin = 1;
  size_t nearest = 0;
  for (size_t k = 0; k < dim; k++)
    {
      origin -= u[k * stride];
      nearest = u[k * stride] > u[nearest * stride] ? k : nearest;
    }
  for (size_t k = 0; k < dim; k++)
    target[k * stride] = k == a && (a != nearest || origin > u[a * stride]);
}

static void
to_physical (const adq_element *element, size_t n, double x[])
{
  double unused[ADQ_COLUMNS] = { 0 };
  if (element->shape != ADQ_BOX)
    adq_element_map (element, n, x, unused);
}

/* The slope at each X along the whole of its WAY.  */
static void
find_slopes (const adq_surface *s, size_t n, const double x[],
             const double values[], const double way[], double noise,
             double slopes[])
{
  const size_t dim = s->element->dim;
  table tables[ADQ_COLUMNS];
  uint8_t open[ADQ_COLUMNS];
  double y[POINTS], there[ADQ_COLUMNS], t = FIRST_STEP;
  for (size_t i = 0; i < n; i++)
    open[i] = (uint8_t)i;
  for (size_t step = 0, count = n; count > 0 && step < MOST_STEPS; step++)
    {
      for (size_t k = 0; k < dim; k++)
        for (size_t i = 0; i < count; i++)
          y[k * count + i] = x[k * n + open[i]] + t * way[k * n + open[i]];
      adq_level_values (s->set, s->index, count, y, there, s->halt);
      size_t left = 0;
      for (size_t i = 0; i < count; i++)
        {
          const size_t p = open[i];
          if (!extrapolate (&tables[p], step, (there[i] - values[p]) / t,
                            NOISE_FRACTION * noise / t))
            open[left++] = (uint8_t)p;
          slopes[p] = tables[p].slope;
        }
      count = left;
      t *= STEP_RATIO;
    }
}

void
adq_find_gradients (const adq_surface *s, size_t n, const double reference[],
                    double noise, double gradient[])
{
  const size_t dim = s->element->dim;
  double x[POINTS], values[ADQ_COLUMNS],
      ways[GSL_ADQ_MAX_LEVEL_SET_DIM][POINTS];
  memcpy (x, reference, dim * n * sizeof *x);
  to_physical (s->element, n, x);
  adq_level_values (s->set, s->index, n, x, values, s->halt);
  for (size_t a = 0; a < dim; a++)
    {
      memcpy (ways[a], reference, dim * n * sizeof *x);
      for (size_t i = 0; i < n; i++)
        choose_target (s->element, a, n, reference + i, ways[a] + i);
      to_physical (s->element, n, ways[a]);
      for (size_t i = 0; i < dim * n; i++)
        ways[a][i] -= x[i];
      find_slopes (s, n, x, values, ways[a], noise, gradient + a * n);
    }
  for (size_t i = 0; i < n; i++)
    {
      adq_matrix directions;
      double slopes[GSL_ADQ_MAX_LEVEL_SET_DIM];
      if (s->element->shape == ADQ_BOX)
        {
          for (size_t a = 0; a < dim; a++)
            gradient[a * n + i] /= ways[a][a * n + i];
          continue;
        }
      for (size_t a = 0; a < dim; a++)
        {
          slopes[a] = gradient[a * n + i];
          for (size_t k = 0; k < dim; k++)
            directions.column[k][a] = ways[a][k * n + i];
        }
      const bool solved = adq_solve (&directions, dim, slopes) != 0;
      for (size_t k = 0; k < dim; k++)
        gradient[k * n + i] = solved ? slopes[k] : 0;
    }
}
