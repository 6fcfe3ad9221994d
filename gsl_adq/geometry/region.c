#include "region.h"

#include "gsl_adq/base/exceptions.h"
#include "span.h"
#include <float.h>

enum
{
  /* Points that show how far a region extends.  */
  PROBES = 64,
  /* Next to an end, rounding can make a formula such as sqrt (1 - x x) fail.
     The point is then drawn inward, by each of these powers of two in turn. */
  FIRST_INSET = -50,
  INSET_STEP = 4,
  LAST_INSET = -26
};

/* No symmetry of a region is likely to single out this place on an axis.  */
static constexpr double INNER_PLACE = 0.4142;

/* So near an end, a square root outweighs a smooth part to within this.  */
static constexpr double NEAR_END = 0x1p-24;
static constexpr double ROOT_TOLERANCE = 0.05;

static const adq_verdict NOT_A_NUMBER
    = { GSL_EBADFUNC, "a limit of the region is NaN" },
    OVERFLOWS
    = { GSL_EBADFUNC, "the distance between two limits of the region "
                      "overflows; use infinite limits" };

/* The range of axis K after X; in *SIGN, -1 if it is reversed.  After a halt
   it is empty.  */
static adq_span
ask (const gsl_adq_limits *limits, size_t k, const double x[], double *sign,
     adq_halt *halt)
{
  double lower = NAN, upper = NAN;
  *sign = 1;
  if (adq_halt_code (halt) != 0)
    return adq_even_span (0, 0, 0);
  adq_restore_environment ();
  const int status = limits->f (k, x, &lower, &upper, limits->params);
  adq_hold_exceptions ();
  if (status == 0 && isfinite (lower) && isfinite (upper)
      && isinf (upper - lower))
    adq_halt_for (halt, OVERFLOWS);
  adq_halt_for (halt, (adq_verdict){ status, nullptr });
  if (adq_halt_code (halt) != 0 || (lower == upper && isinf (lower)))
    return adq_even_span (0, 0, 0);
  if (isnan (lower) || isnan (upper))
    return adq_even_span (NAN, NAN, 0);
  *sign = lower > upper ? -1 : 1;
  return adq_even_span (adq_min (lower, upper), adq_max (lower, upper), 0);
}

static adq_span
reference_for (const adq_span *range)
{
  return adq_even_span (isinf (range->lo) ? -INFINITY : 0,
                        isinf (range->hi)   ? INFINITY
                        : isinf (range->lo) ? 0
                                            : 1,
                        0);
}

static bool
are_alike (const adq_span *a, const adq_span *b)
{
  return !isinf (a->lo) == !isinf (b->lo) && !isinf (a->hi) == !isinf (b->hi);
}

static double
strictly_inside (const adq_span *range, double x)
{
  if (x > range->lo && x < range->hi)
    return x;
  return x >= range->hi ? nextafter (range->hi, range->lo)
                        : nextafter (range->lo, range->hi);
}

/* Takes U from REFERENCE to RANGE, and multiplies *JACOBIAN.  */
static double
carry (const adq_span *reference, const adq_span *range, double u,
       double *jacobian)
{
  if (are_alike (reference, range) && adq_span_is_finite (range))
    {
      const double width = range->hi - range->lo;
      *jacobian *= width;
      return u < 0.5 ? range->lo + u * width : range->hi - (1 - u) * width;
    }
  if (are_alike (reference, range))
    return u
           + (isfinite (range->lo)   ? range->lo
              : isfinite (range->hi) ? range->hi
                                     : 0);
  /* A limit is infinite for only some of the earlier coordinates.  */
  const double s = adq_clamp (adq_span_fraction (reference, u), DBL_EPSILON,
                              1 - DBL_EPSILON);
  double from, to;
  adq_span_point (reference, ADQ_LOW, s, &from);
  const double x = adq_span_point (range, ADQ_LOW, s, &to);
  *jacobian *= to * adq_span_width (range) / from;
  return x;
}

static double
drawn_inward (const adq_span *span, double u, double part)
{
  const double inset = part * adq_span_width (span);
  return part == 0 ? u : adq_clamp (u, span->lo + inset, span->hi - inset);
}

static bool
is_angle (const adq_element *region, size_t k)
{
  return region->rows[ADQ_ROOTS_ROW * region->dim + k] != 0;
}

/* The range of axis K after X, as ask gives it.  */
static adq_span
range_of (const adq_element *region, size_t k, const double x[], double *sign,
          adq_halt *halt)
{
  const double *extent = region->rows + ADQ_EXTENT_ROW * region->dim;
  *sign = 1;
  return k == 0 ? adq_even_span (extent[0], extent[region->dim], 0)
                : ask (region->limits, k, x, sign, halt);
}

/* Maps U, drawn inward by INSET.  False if a limit is NaN.  */
static bool
try_point (const adq_element *region, const double u[], double inset,
           double x[], double *jacobian, adq_halt *halt)
{
  memset (x, 0, region->dim * sizeof *x);
  *jacobian = 1;
  for (size_t k = 0; k < region->dim; k++)
    {
      double sign, at = u[k];
      const adq_span range = range_of (region, k, x, &sign, halt),
                     reference
                     = adq_even_span (region->lo[k], region->hi[k], 0);
      if (isnan (range.lo))
        return false;
      if (is_angle (region, k))
        {
          *jacobian *= M_PI_2 * sin (M_PI * adq_min (at, 1 - at));
          at = gsl_pow_2 (sin (M_PI_2 * at));
        }
      at = drawn_inward (&reference, at, inset);
      x[k] = strictly_inside (&range,
                              k == 0 && !is_angle (region, 0)
                                  ? at
                                  : carry (&reference, &range, at, jacobian));
      *jacobian *= x[k] > range.lo && x[k] < range.hi ? sign : 0;
    }
  return true;
}

/* Returns the Jacobian.  */
static double
map_point (const adq_element *region, const double u[], double x[],
           adq_halt *halt)
{
  double jacobian;
  if (try_point (region, u, 0, x, &jacobian, halt))
    return jacobian;
  for (int inset = FIRST_INSET; inset <= LAST_INSET; inset += INSET_STEP)
    if (try_point (region, u, ldexp (1, inset), x, &jacobian, halt))
      return jacobian;
  adq_halt_for (halt, NOT_A_NUMBER);
  return 0;
}

void
adq_region_map (const adq_element *region, size_t n, double x[],
                double jacobian[], adq_halt *halt)
{
  for (size_t i = 0; i < n; i++)
    {
      double u[GSL_ADQ_MAX_DIM] = { 0 }, point[GSL_ADQ_MAX_DIM];
      for (size_t k = 0; k < region->dim; k++)
        u[k] = x[k * n + i];
      jacobian[i] *= map_point (region, u, point, halt);
      for (size_t k = 0; k < region->dim; k++)
        x[k * n + i] = point[k];
    }
}

void
adq_region_invert (const adq_element *region, const double x[], double u[],
                   adq_halt *halt)
{
  double near[GSL_ADQ_MAX_DIM] = { 0 };
  const double inset = ldexp (1, FIRST_INSET + INSET_STEP);
  for (size_t k = 0; k < region->dim; k++)
    {
      double sign, unused = 1;
      const adq_span reference
          = adq_even_span (region->lo[k], region->hi[k], 0),
          range = range_of (region, k, near, &sign, halt);
      if (!(range.hi > range.lo))
        {
          u[k] = adq_span_point (&reference, ADQ_LOW, 0.5, &unused);
          near[k] = isnan (range.lo) ? x[k] : range.lo;
          continue;
        }
      const double inside = adq_clamp (x[k], range.lo, range.hi);
      near[k] = drawn_inward (&range, inside, inset);
      if (is_angle (region, k))
        u[k] = asin (sqrt (adq_span_fraction (&range, inside))) / M_PI_2;
      else if (k == 0)
        u[k] = inside;
      else if (are_alike (&reference, &range) && !adq_span_is_finite (&range))
        u[k] = inside - carry (&reference, &range, 0, &unused);
      else
        u[k] = adq_span_point (&reference, ADQ_LOW,
                               adq_span_fraction (&range, inside), &unused);
    }
}

/* The box that a few points of the region span.  */
static void
find_extent (const adq_element *region, double lo[], double hi[],
             adq_halt *halt)
{
  const size_t dim = region->dim;
  uint64_t state = 0;
  for (size_t k = 1; k < dim; k++)
    hi[k] = -(lo[k] = INFINITY);
  for (size_t probe = 0; probe < PROBES; probe++)
    {
      double u[GSL_ADQ_MAX_DIM] = { 0 }, x[GSL_ADQ_MAX_DIM], unused;
      for (size_t k = 0; k < dim; k++)
        {
          const adq_span span
              = adq_even_span (region->lo[k], region->hi[k], 0);
          state = adq_scramble (state + probe);
          const double angle = ldexp ((double)(state >> 48) + 0.5, -16);
          u[k] = adq_span_point (&span, ADQ_LOW, (1 - cos (M_PI * angle)) / 2,
                                 &unused);
        }
      map_point (region, u, x, halt);
      for (size_t k = 1; k < dim; k++)
        {
          lo[k] = isinf (region->lo[k]) ? -INFINITY : adq_min (lo[k], x[k]);
          hi[k] = isinf (region->hi[k]) ? INFINITY : adq_max (hi[k], x[k]);
        }
    }
}

/* Whether a later coordinate moves as the square root of the distance to that
   end of AXIS: twice as far, over a step that is four times as long.  */
static bool
has_root_end (const adq_element *region, size_t axis, adq_side side,
              adq_halt *halt)
{
  double u[GSL_ADQ_MAX_DIM] = { 0 }, x[3][GSL_ADQ_MAX_DIM], unused;
  if (isinf (region->hi[axis] - region->lo[axis]))
    return false;
  for (int i = 0; i < 3; i++)
    {
      for (size_t k = 0; k < region->dim; k++)
        {
          const adq_span span
              = adq_even_span (region->lo[k], region->hi[k], 0);
          u[k] = k == axis
                     ? adq_span_point (&span, side, ldexp (NEAR_END, 2 * i),
                                       &unused)
                     : adq_span_point (&span, ADQ_LOW, INNER_PLACE, &unused);
        }
      map_point (region, u, x[i], halt);
    }
  for (size_t k = axis + 1; k < region->dim; k++)
    if (fabs ((x[2][k] - x[1][k]) / (x[1][k] - x[0][k]) - 2) < ROOT_TOLERANCE)
      return true;
  return false;
}

void
adq_region_frame (const gsl_adq_limits *limits, size_t dim, double rows[],
                  adq_halt *halt)
{
  double x[GSL_ADQ_MAX_DIM] = { 0 };
  for (size_t k = 0; k < dim; k++)
    {
      double sign, unused;
      adq_span range = ask (limits, k, x, &sign, halt);
      if (isnan (range.lo))
        {
          adq_halt_for (halt, NOT_A_NUMBER);
          range = adq_even_span (0, 1, 0);
        }
      const adq_span reference = k == 0 ? range : reference_for (&range);
      const bool reversed = k == 0 && sign < 0;
      rows[k] = reversed ? reference.hi : reference.lo;
      rows[dim + k] = reversed ? reference.lo : reference.hi;
      rows[ADQ_EXTENT_ROW * dim + k] = k == 0 ? range.lo : 0;
      rows[(ADQ_EXTENT_ROW + 1) * dim + k] = k == 0 ? range.hi : 1;
      x[k] = adq_span_point (&range, ADQ_LOW, INNER_PLACE, &unused);
      if (k == 0 && range.lo == range.hi)
        return;
    }
  adq_element region;
  adq_element_init (&region, ADQ_REGION, dim, rows);
  region.limits = limits;
  find_extent (&region, rows + ADQ_EXTENT_ROW * dim,
               rows + (ADQ_EXTENT_ROW + 1) * dim, halt);
  /* Axis 0 comes last, since its reference changes.  */
  for (size_t k = dim - 1; k-- > 0;)
    rows[ADQ_ROOTS_ROW * dim + k]
        = has_root_end (&region, k, ADQ_LOW, halt)
          || has_root_end (&region, k, ADQ_HIGH, halt);
  if (is_angle (&region, 0))
    {
      rows[0] = region.scale < 0;
      rows[dim] = region.scale > 0;
    }
}
