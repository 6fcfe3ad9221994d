#include "gsl_adq/methods/hp/core/estimate/ripple.h"

enum
{
  /* So many coefficients give the height of a tail, and so many its shape.  */
  TOP_COEFFICIENTS = 4,
  SHORTEST_TAIL = 6,
  /* The end of the bulk and a weak kink can make one as long, which matters
     where no degree gives a margin.  */
  SURE_TAIL = 8,
  /* A polynomial carries the bulk into the tail by about its degree over this.
   */
  DEGREES_PER_COEFFICIENT = 4
};

/* A tail goes back to where a coefficient is this many times the top ones.  */
static constexpr double TAIL_HEIGHT = 6;

/* The tails of an aligned feature have a larger cosine than this.  */
static constexpr double ALIGNED_COSINE = 0.97;

/* Away from a lone feature, lines have less than this fraction of its error.
 */
static constexpr double COMPARABLE = 0.15;
static constexpr double COMPARABLE_WITH_DEGREE = 0.01;

/* The root of the squares is taken so many times; see hp_degree_gives_margin.
 */
static constexpr double RIPPLE_MARGIN = 1.2;
static constexpr double MARGIN_WITH_DEGREE = 0.4;

/* Sets TAIL from N + 1 on to the coefficients of the function times 1 + x or 1
   - x, which vanishes at an open end, where the value is only a guess.
   Returns the first from which they are about as large as the TOP ones.  */
static size_t
find_tail (const hp_reading *reading, size_t n, double tail[], double *top)
{
  const double *c = reading->spectrum,
               below = reading->open[ADQ_LOW] - reading->open[ADQ_HIGH];
  size_t k = 2 * n;
  *top = DBL_MIN;
  for (; k > n; k--)
    {
      tail[k] = c[k] * (k == 2 * n && below != 0 ? 2 : 1) + below * c[k - 1];
      if (k + TOP_COEFFICIENTS > 2 * n)
        *top = adq_max (*top, fabs (tail[k]));
      else if (!(fabs (tail[k]) < TAIL_HEIGHT * *top))
        break;
    }
  return k + 1;
}

size_t
hp_ripple_order (const hp_reading *a, const hp_reading *b, size_t n)
{
  double tails[2][ADQ_LINE_POINTS], top[2], product = 0, squares[2] = { 0, 0 };
  if (n < SHORTEST_TAIL - 1 || !(a->errors[n] > 0 && b->errors[n] > 0))
    return SIZE_MAX;
  const size_t first = adq_larger (find_tail (a, n, tails[0], &top[0]),
                                   find_tail (b, n, tails[1], &top[1]));
  if (first + (a->degree > 1 ? SHORTEST_TAIL : SURE_TAIL) > 2 * n + 1)
    return SIZE_MAX;
  /* The weights keep out what is left of the bulk.  */
  for (size_t k = first; k <= 2 * n; k++)
    {
      const double weight = (double)(k - first + 1),
                   x = weight * (tails[0][k] / top[0]),
                   y = weight * (tails[1][k] / top[1]);
      product += x * y;
      squares[0] += x * x;
      squares[1] += y * y;
    }

  return fabs (product) < ALIGNED_COSINE * sqrt (squares[0] * squares[1])
             ? (first
                + adq_larger (SHORTEST_TAIL,
                              TOP_COEFFICIENTS
                                  + a->degree / DEGREES_PER_COEFFICIENT))
                   / 2
             : SIZE_MAX;
}

double
hp_ripple_discount (const adq_job *job, double fraction)
{
  return adq_min (1, fraction
                         * (hp_degree_gives_margin (job) ? MARGIN_WITH_DEGREE
                                                         : RIPPLE_MARGIN));
}

/* Two lines may both be near a weak singular point, so without that margin
 * three are needed.  */
bool
hp_shows_ripple (const adq_job *job, size_t count, const double errors[],
                 double worst)
{
  const bool has_margin = hp_degree_gives_margin (job);
  size_t lines = 0;
  for (size_t i = 0; i < count; i++)
    lines += errors[i]
             > (has_margin ? COMPARABLE_WITH_DEGREE : COMPARABLE) * worst;
  return lines >= (has_margin ? 2 : 3);
}
