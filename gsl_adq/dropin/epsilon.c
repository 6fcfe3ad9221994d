/* Wynn's cross rule gives an entry from four neighbours:
   1 / (east - centre) = 1 / (centre - west) + 1 / (south - centre)
                         - 1 / (centre - north).  */

#include "epsilon.h"

#include "gsl_adq/base/numeric.h"
#include <float.h>
#include <string.h>

/* A step of more than the entry over this is irregular, and ends a diagonal.
 */
static constexpr double IRREGULAR = 1e-4;

static constexpr double LEAST_ERROR = 5 * DBL_EPSILON;

static bool
coincide (double a, double b)
{
  return fabs (a - b) <= DBL_EPSILON * adq_max (fabs (a), fabs (b));
}

/* Fills NEWEST from its first entry on.  Returns true if a column has settled
   to the last bit; and otherwise may shorten the table.  */
static bool
fill_diagonal (dropin_epsilon *table, double newest[], dropin_limit *best)
{
  const double *centres = table->diagonal[0], *older = table->diagonal[1];
  for (size_t column = 0; 2 * column + 3 <= table->terms; column++)
    {
      const double south = newest[column], centre = centres[column],
                   north = older[column],
                   west = column == 0 ? DBL_MAX : older[column - 1],
                   change = fabs (south - centre) + fabs (centre - north);
      if (coincide (south, centre) && coincide (centre, north))
        {
          *best = (dropin_limit){ south, change };
          return true;
        }
      const double inverse = (1 / (centre - west) + 1 / (south - centre))
                             - 1 / (centre - north);
      if (coincide (centre, west) || coincide (south, centre)
          || coincide (centre, north) || fabs (inverse * centre) <= IRREGULAR)
        {
          table->terms = 2 * column + 1;
          break;
        }
      const double east = newest[column + 1] = centre + 1 / inverse,
                   error = change + fabs (east - south);
      if (error <= best->error)
        *best = (dropin_limit){ east, error };
    }
  return false;
}

/* The error is the distance to the last three limits.  */
static double
compare_with_earlier (dropin_epsilon *table, double limit)
{
  double error = 0;
  for (size_t i = 0; i < DROPIN_KEPT_LIMITS; i++)
    error = table->limits < DROPIN_KEPT_LIMITS
                ? DBL_MAX
                : error
                      + fabs (limit
                              - table->limit[(table->limits + 2 - i)
                                             % DROPIN_KEPT_LIMITS]);
  table->limit[table->limits++ % DROPIN_KEPT_LIMITS] = limit;
  return error;
}

dropin_limit
dropin_extrapolate (dropin_epsilon *table, double term)
{
  double newest[DROPIN_MOST_TERMS / 2 + 1] = { term };
  dropin_limit best = { term, DBL_MAX };
  if (++table->terms >= 3 && !fill_diagonal (table, newest, &best))
    best.error = compare_with_earlier (table, best.value);
  best.error = adq_max (best.error, LEAST_ERROR * fabs (best.value));
  table->terms = adq_smaller (table->terms, DROPIN_MOST_TERMS - 1);
  memcpy (table->diagonal[1], table->diagonal[0], sizeof newest);
  memcpy (table->diagonal[0], newest, sizeof newest);
  return best;
}
