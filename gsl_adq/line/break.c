#include "break.h"

#include "gsl_adq/base/small_matrix.h"
#include "zoom.h"

enum
{
  /* After so many levels a feature that still touches an end belongs to it. */
  END_LEVELS = 5,
  /* After so many, one that is not smooth is tried on a second line.  */
  CHECK_LEVEL = 5
};

/* The second line is this fraction of each span away.  */
static constexpr double CHECK_OFFSET = 0.04;

/* What that line must show of a smooth feature, and of a break.  */
static constexpr double SAME_SHAPE = 0.99;
static constexpr double STILL_THERE = 0.03;

/* An end is sampled this far inside.  */
static constexpr double END_INSET = 0x1p-42;

/* On a plain span positions are coordinates, so that the search can reach
   every double.  On others they are fractions.  */
typedef struct
{
  const adq_track *track;
  const adq_span *span;
  bool plain;
  adq_zoom z;
} search;

static double
coordinate (const search *s, double at, double *stretch)
{
  *stretch = 1;
  return s->plain ? at : adq_span_point (s->span, ADQ_LOW, at, stretch);
}

/* Samples COUNT positions, STEP apart in the arrays from FIRST on.  */
static bool
sample (search *s, const double through[], size_t first, size_t step,
        size_t count)
{
  double x[ADQ_ZOOM_SAMPLES], stretch[ADQ_ZOOM_SAMPLES];
  for (size_t i = 0; i < count; i++)
    x[i] = coordinate (s, s->z.at[first + i * step], &stretch[i]);
  const adq_along along = { through, s->track->axis, count, x, stretch };
  const double *g = adq_values (&s->track->f, &along);
  for (size_t i = 0; g != nullptr && i < count; i++)
    s->z.g[first + i * step] = g[i];
  return g != nullptr;
}

/* The cosine between the second differences of two windows.  */
static double
likeness (const double own[], size_t stride, const double other[])
{
  double bends[2][ADQ_WINDOW - 2], product = 0;
  for (size_t i = 0; i < ADQ_WINDOW - 2; i++)
    {
      bends[0][i] = own[i * stride] - 2 * own[(i + 1) * stride]
                    + own[(i + 2) * stride];
      bends[1][i] = other[i] - 2 * other[i + 1] + other[i + 2];
    }
  const double sizes[2] = { adq_norm (bends[0], ADQ_WINDOW - 2),
                            adq_norm (bends[1], ADQ_WINDOW - 2) };
  for (size_t i = 0; i < ADQ_WINDOW - 2; i++)
    product += bends[0][i] / sizes[0] * (bends[1][i] / sizes[1]);
  return fabs (product);
}

/* Whether a nearby line has the same feature in the window: the same shape if
   it is SMOOTH, and otherwise about as much of the DIFFERENCE.  */
static bool
shows_nearby (const search *s, bool smooth, double difference)
{
  const adq_function *f = &s->track->f;
  /* Along a ray, what is smooth round the apex lies at another fraction of the
     next ray, and a cut near it serves both.  */
  if (f->dim == 1
      || (smooth && adq_has (f->apexes, adq_end (s->track->axis, ADQ_LOW))))
    return true;
  search other = *s;
  double through[GSL_ADQ_MAX_DIM], stretch;
  for (size_t k = 0; k < f->dim; k++)
    {
      const double place
          = adq_span_fraction (&f->span[k], s->track->through[k]),
          offset = CHECK_OFFSET * sqrt ((double)k + 1);
      through[k] = adq_span_point (
          &f->span[k], ADQ_LOW, place < 0.5 ? place + offset : place - offset,
          &stretch);
    }
  for (size_t i = 0; i < ADQ_WINDOW; i++)
    other.z.at[i] = s->z.at[2 * i];
  if (!sample (&other, through, 0, 1, ADQ_WINDOW))
    return false;
  return smooth ? likeness (s->z.g, 2, other.z.g) > SAME_SHAPE
                : !(adq_fourth_difference (other.z.at, other.z.g)
                    < STILL_THERE * difference);
}

static adq_feature
found (const search *s, adq_finding finding, double at)
{
  double stretch;
  const double width = s->plain ? s->span->hi - s->span->lo : 1;
  const double place = s->plain ? (at - s->span->lo) / width : at;
  return (adq_feature){ finding, coordinate (s, at, &stretch), place,
                        (s->z.at[ADQ_ZOOM_SAMPLES - 1] - s->z.at[0]) / width,
                        place < 0.5 ? ADQ_LOW : ADQ_HIGH };
}

static bool
start (search *s, double from, double to, double ends[])
{
  for (adq_side side = ADQ_LOW; side <= ADQ_HIGH; side++)
    {
      const double rounding
          = 4 * adq_rounding_at (&s->track->f, s->track->axis, s->span, side)
            / adq_span_width (s->span);
      const double inset = isinf (rounding)
                               ? END_INSET
                               : adq_clamp (rounding, END_INSET, 1e-3);
      const double wanted = adq_max (inset, side == ADQ_LOW ? from : 1 - to);
      double stretch,
          *at = &s->z.at[side == ADQ_LOW ? 0 : ADQ_ZOOM_SAMPLES - 1];
      *at = s->plain ? adq_span_point (s->span, side, wanted, &stretch)
            : side == ADQ_LOW ? wanted
                              : 1 - wanted;
      ends[side] = wanted == inset ? *at : NAN;
    }
  for (size_t i = 1; i < ADQ_ZOOM_SAMPLES - 1; i++)
    s->z.at[i] = s->z.at[0]
                 + (s->z.at[ADQ_ZOOM_SAMPLES - 1] - s->z.at[0]) * (double)i
                       / (ADQ_ZOOM_SAMPLES - 1);
  return sample (s, s->track->through, 0, 1, ADQ_ZOOM_SAMPLES);
}

adq_feature
adq_locate_on_line (const adq_track *track, double from, double to,
                    double negligible)
{
  const adq_span *span = &track->f.span[track->axis];
  search s = { track, span, adq_span_is_plain (span), { { 0 }, { 0 } } };
  double ends[2], before[2] = { 0, 0 };
  bool sampled = start (&s, from, to, ends);
  for (int level = 0; sampled; level++)
    {
      const size_t fault = adq_first_not_finite (s.z.g, ADQ_ZOOM_SAMPLES);
      /* On an infinite span a fault is more likely overflow than a pole.  */
      if (fault < ADQ_ZOOM_SAMPLES && !adq_span_is_finite (span))
        break;
      if (fault < ADQ_ZOOM_SAMPLES)
        return found (&s,
                      s.z.at[fault] == ends[ADQ_LOW]
                              || s.z.at[fault] == ends[ADQ_HIGH]
                          ? ADQ_AT_END
                          : ADQ_BREAK,
                      s.z.at[fault]);
      const double difference = adq_keep_roughest (&s.z),
                   middle = s.z.at[ADQ_WINDOW - 1];
      const bool at_end = s.z.at[0] == ends[ADQ_LOW]
                          || s.z.at[ADQ_ZOOM_SAMPLES - 1] == ends[ADQ_HIGH];
      /* A search among roundings would end at a break that is not there.  */
      if (level == 0 && difference < negligible && !at_end && track->f.dim > 1)
        break;
      if (level >= 2 && ADQ_SMOOTH_ZOOM * difference <= before[1])
        return found (
            &s, shows_nearby (&s, true, difference) ? ADQ_SMOOTH : ADQ_SLANTED,
            middle);
      if (at_end && level >= END_LEVELS)
        return found (&s, ADQ_AT_END, middle);
      if (level > 0 && level % CHECK_LEVEL == 0 && level <= 2 * CHECK_LEVEL
          && !shows_nearby (&s, false, difference))
        return found (&s, ADQ_SLANTED, middle);
      if (level >= CHECK_LEVEL && s.plain && s.z.at[0] < 0
          && s.z.at[ADQ_ZOOM_SAMPLES - 1] > 0
          && (difference < negligible || level > 6 * CHECK_LEVEL))
        return found (&s, ADQ_BREAK, 0);
      if (level >= CHECK_LEVEL && difference < negligible)
        return found (&s, ADQ_BREAK, middle);
      if (!adq_halve_steps (&s.z) || level == ADQ_MOST_LEVELS)
        return found (&s, ADQ_BREAK, adq_sharpest (&s.z));
      before[1] = before[0];
      before[0] = difference;
      sampled = sample (&s, track->through, 1, 2, ADQ_WINDOW - 1);
    }
  return found (&s, ADQ_NOT_FOUND, s.z.at[ADQ_WINDOW - 1]);
}
