/* Cut-off k falls from 1 to 0 between the distances 2^k and 2^(k+1).  The band
   between two of them is a finite integral, and the sum of the bands tends to
   its limit as a sum of geometric sequences.  */

#include "waves.h"

#include "audit.h"
#include "epsilon.h"
#include "gsl_adq/base/exceptions.h"
#include "quadpack.h"
#include <float.h>

enum
{
  /* A singular end leaves one panel unresolved; waves leave many.  */
  WAVING_PANELS = 3,
  MOST_BANDS = 60
};

/* erfc falls below rounding over this distance either side of 0.  */
static constexpr double CUT_OFF_REACH = 6;

/* Parts of the tolerance, for each band and for the extrapolation.  The table
   magnifies the errors of its terms.  */
static constexpr double BAND_FRACTION = 1e-3;
static constexpr double LIMIT_FRACTION = 0.3;

/* Waves that lose less than this in an octave have no sum.  */
static constexpr double DYING_DOWN = 0.85;

/* Far out, the height is compared with its trend at steps of this ratio, and
   may be off by this factor.  */
static constexpr double FAR_STEP = 8;
static constexpr double FAR_FACTOR = 4;

typedef struct
{
  dropin_integrand *f;
  double unit; /* the outer cut-off starts here */
  bool is_first;
} band;

static double
cut_off (double distance, double unit)
{
  return erfc (CUT_OFF_REACH * (2 * distance / unit - 3)) / 2;
}

static double
value_at (dropin_integrand *f, double distance)
{
  const double x
      = f->origin + (f->map == DROPIN_DOWNWARD ? -distance : distance);
  double y;
  dropin_evaluate (f, 1, &x, &y);
  return y;
}

static double
in_band (double distance, void *params)
{
  const band *b = params;
  adq_hold_exceptions ();
  return value_at (b->f, distance)
         * (cut_off (distance, b->unit)
            - (b->is_first ? 0 : cut_off (distance, b->unit / 2)));
}

/* False if the band cannot be integrated within the request's limit.  */
static bool
integrate_band (dropin_partition *p, band *b, double tolerance, double *value)
{
  dropin_request *whole = p->request, part = *whole;
  const gsl_function f = { in_band, b };
  const double ends[] = { b->is_first ? 0 : b->unit / 2, 2 * b->unit };
  part.f = (dropin_integrand)DROPIN_INTEGRAND_OF (&f);
  part.routine = b->is_first ? DROPIN_QAGS : DROPIN_QAG;
  part.rule = dropin_rule_of (GSL_INTEG_GAUSS61);
  part.points = ends;
  part.epsabs = tolerance;
  part.epsrel = 100 * DBL_EPSILON;
  bool fine = dropin_partition_start (p, &part, p->scope);
  if (fine)
    {
      const dropin_answer first = dropin_quadpack (p);
      const dropin_review review = dropin_audit (p, &first);
      *value = review.value;
      fine = review.finding != DROPIN_UNSETTLED;
    }
  p->request = whole;
  return fine;
}

/* The mean magnitude over an octave, from a few uneven samples.  */
static double
height_at (dropin_integrand *f, double distance)
{
  const dropin_rule *rule = dropin_rule_of (GSL_INTEG_GAUSS61);
  double sum = 0;
  for (size_t i = 1; i <= rule->pairs; i++)
    sum += fabs (value_at (f, distance * (1 + rule->pair[i].x)));
  return sum / (double)rule->pairs;
}

/* Whether the waves go on dying down as they have, for as long as they matter.
 */
static bool
keeps_its_trend (dropin_integrand *f, double distance, double tolerance)
{
  double height = height_at (f, distance),
         fall = height / height_at (f, distance / FAR_STEP);
  for (size_t i = 0; i < MOST_BANDS / 4 && height * distance > tolerance; i++)
    {
      distance *= FAR_STEP;
      const double next = height_at (f, distance),
                   residual = next / height / fall;
      if (!(residual < FAR_FACTOR && residual > 1 / FAR_FACTOR))
        return false;
      fall *= sqrt (residual);
      height = next;
    }
  return fall < gsl_pow_3 (DYING_DOWN);
}

bool
dropin_has_waving_tail (const dropin_partition *p)
{
  size_t unresolved = 0;
  for (size_t i = 0; i < p->count; i++)
    unresolved += dropin_is_unresolved (&p->panel[i]);
  return p->request->f.map != DROPIN_UNMAPPED && unresolved >= WAVING_PANELS
         && !dropin_is_smooth (&p->panel[0]);
}

dropin_answer
dropin_sum_waves (dropin_partition *p, double estimate)
{
  dropin_request *r = p->request;
  dropin_epsilon table = { 0 };
  band b = { &r->f, 1, true };
  double sum = 0, before = 0, value;
  for (size_t k = 0;
       k < MOST_BANDS
       && integrate_band (
           p, &b, BAND_FRACTION * dropin_tolerance (r, estimate), &value);
       k++)
    {
      sum += value;
      const dropin_limit limit = dropin_extrapolate (&table, sum);
      const double tolerance = dropin_tolerance (r, limit.value);
      /* The table sums a divergent series too.  */
      const bool converges = fabs (value) < DYING_DOWN * fabs (before)
                             || fabs (value) < LIMIT_FRACTION * tolerance;
      if (limit.error <= LIMIT_FRACTION * tolerance && converges
          && table.limits > 0)
        {
          if (dropin_tolerance (r, estimate)
                  > 1 / LIMIT_FRACTION / LIMIT_FRACTION * tolerance
              || !keeps_its_trend (&r->f, b.unit, tolerance))
            break;
          return (dropin_answer){ ADQ_FINE, limit.value,
                                  limit.error / LIMIT_FRACTION };
        }
      before = value;
      b = (band){ &r->f, 2 * b.unit, false };
    }
  return (dropin_answer){ { GSL_EMAXITER, nullptr }, 0, INFINITY };
}
