/* Near an end, powers and logarithms become sums of geometric sequences on
   the ladder, which Wynn's epsilon algorithm sums exactly.  */

#include "series.h"

#include "gsl_adq/base/numeric.h"
#include <float.h>
#include <string.h>

enum
{
  /* Enough for a power times a squared logarithm, and two more powers.  */
  MOST_SEQUENCES = 6,
  /* So many successive estimates must agree.  */
  AGREEING = 4
};

/* Terms that shrink by less than this have no sum that doubles can find.  */
static constexpr double DIVERGENT_RATIO = 1 - 1e-6;

/* A change that grows this much in one rung is a break, not a transition.  */
static constexpr double ABRUPT = 4.5;

/* Powers and logarithms move the ratio by less than this fraction in one
   rung.  */
static constexpr double TURBULENT = 0.05;

/* The central differences of odd order in the Gauss-Encke formula, which turns
   the trapezoid rule into the integral.  */
static constexpr double ENCKE[ADQ_RUNGS_OUTSIDE] = { 1.0 / 12,
                                                     -11.0 / 720,
                                                     191.0 / 60480,
                                                     -2497.0 / 3628800,
                                                     14797.0 / 95800320,
                                                     -3.53402801422808e-05,
                                                     8.194710819373243e-06,
                                                     -1.9190052312641385e-06,
                                                     4.5279935951372896e-07,
                                                     -1.0748306203697551e-07 };

/* On powers the terms die fast.  On anything else the last few stay large.  */
static adq_series
junction (const double g[])
{
  enum
  {
    MIDDLE = ADQ_RUNGS_OUTSIDE
  };
  double difference[2 * MIDDLE + 1];
  adq_series edge = { -g[MIDDLE] / 2, 0, false };
  memcpy (difference, g, sizeof difference);
  for (size_t k = 0; k < MIDDLE; k++)
    {
      const double *middle = difference + MIDDLE - k;
      const double term = ENCKE[k] * (middle[1] - middle[-1]) / 2;
      edge.sum += term;
      edge.error = edge.error / 3 + 4 * fabs (term);
      for (size_t i = 0; i < 2 * (MIDDLE - k) - 1; i++)
        difference[i] += difference[i + 2] - 2 * difference[i + 1];
      if (k < MIDDLE / 2)
        edge.error = 0;
    }
  return edge;
}

/* Where the last regime starts.  The ratio of successive terms settles within
   one; if it starts to move faster, as where a singularity turns out to be
   rounded off, what came before says nothing about the end.  Nor is a sum over
   rungs the integral across such a change, which adds to *ERROR.  */
static size_t
last_regime (const double g[], const double noise[], size_t count,
             double *error)
{
  size_t start = 0;
  double before = INFINITY;
  for (size_t i = 2; i < count; i++)
    {
      const double ratio = g[i] / g[i - 1],
                   change = fabs (ratio - g[i - 1] / g[i - 2]);
      if (!(change <= before + fabs (ratio) * noise[i]))
        {
          const double miss = change < 1 ? change * fabs (g[i - 1])
                                         : fabs (g[i - 1]) + fabs (g[i]);
          *error += miss
                    * (change < ABRUPT * before ? adq_min (1, change * change)
                                                : 1);
          start = i - 1;
        }
      if (change > TURBULENT * fabs (ratio) && noise[i] < TURBULENT)
        *error += fabs (g[i - 1]) * adq_min (1, change * change);
      before = change;
    }
  return start;
}

/* The best-agreed entry in the epsilon table of the partial sums of G.  */
static adq_series
extrapolate (const double g[], size_t count)
{
  double older[ADQ_LADDER_RUNGS + 1] = { 0 },
                                  newer[ADQ_LADDER_RUNGS + 1] = { 0 };
  adq_series best = { 0, INFINITY, false };
  for (size_t i = 0; i < count; i++)
    newer[i + 1] = newer[i] + g[i];
  for (size_t column = 1;
       column <= 2 * (size_t)MOST_SEQUENCES && column + AGREEING <= count + 1;
       column++)
    {
      const size_t length = count + 1 - column;
      for (size_t i = 0; i < length; i++)
        {
          const double next
              = older[i + 1]
                + 1 / (column == 1 ? g[i] : newer[i + 1] - newer[i]);
          older[i] = newer[i];
          newer[i] = next;
        }
      older[length] = newer[length];
      for (size_t i = 0; column % 2 == 0 && i + AGREEING <= length; i++)
        {
          double error = 0;
          for (size_t k = 1; k < AGREEING; k++)
            error += fabs (newer[i + k] - newer[i + k - 1]);
          if (error < best.error)
            best = (adq_series){ newer[i + AGREEING / 2], error, false };
        }
    }
  return best;
}

bool
adq_ladder_is_spent (const double g[], size_t count)
{
  double largest = 0;
  for (size_t i = ADQ_RUNGS_OUTSIDE; i < count; i++)
    largest = adq_max (largest, fabs (g[i]));
  return fabs (g[count - 1]) + fabs (g[count - 2])
         <= 1e3 * DBL_EPSILON * largest;
}

static adq_series
sum_series (const double g[], const double noise[], size_t count, size_t start)
{
  /* The deepest rungs may be too noisy to give a ratio.  */
  size_t last = count - 1;
  while (last > start + 2 && noise[last] > (1 - DIVERGENT_RATIO) / 2)
    last--;
  const double ratio = g[last] == 0 ? 0 : fabs (g[last] / g[last - 1]);
  double head = 0, all = 0, scale = DBL_MIN;
  for (size_t i = 0; i < count; i++)
    {
      head += i < start ? g[i] : 0;
      all += g[i];
      scale = adq_max (scale, fabs (g[i]));
    }
  /* A jump on the last rung is no divergence.  */
  const double earlier = g[last - adq_smaller (last, AGREEING)];
  if (ratio > DIVERGENT_RATIO)
    return (adq_series){ all, scale * (double)count,
                         start + 2 * (size_t)AGREEING < count && earlier != 0
                             && fabs (g[last]) > fabs (earlier) / 2 };
  adq_series plain
      = { all, 2 * (fabs (g[count - 1]) + fabs (g[count - 2])) / (1 - ratio),
          false };
  double scaled[ADQ_LADDER_RUNGS];
  for (size_t i = start; i < count; i++)
    scaled[i - start] = g[i] / scale;
  /* Estimates that creep, as for 1 / (x log^2 x), have far yet to go.  */
  const adq_series fitted = extrapolate (scaled, count - start);
  const double error = scale * fitted.error / (1 - ratio);
  return error < plain.error
             ? (adq_series){ head + scale * fitted.sum, error, false }
             : plain;
}

adq_series
adq_ladder_integral (const double g[], const double noise[], size_t count)
{
  adq_series edge = junction (g);
  /* The rungs just outside show whether the first ones inside are regular.  */
  enum
  {
    LEAD = 3,
    FIRST = ADQ_RUNGS_OUTSIDE - LEAD
  };
  const size_t start
      = last_regime (g + FIRST, noise + FIRST, count - FIRST, &edge.error);
  const adq_series rest = sum_series (
      g + ADQ_RUNGS_OUTSIDE, noise + ADQ_RUNGS_OUTSIDE,
      count - ADQ_RUNGS_OUTSIDE, start - adq_smaller (start, LEAD));
  return (adq_series){ edge.sum + rest.sum, edge.error + rest.error,
                       rest.diverges };
}
