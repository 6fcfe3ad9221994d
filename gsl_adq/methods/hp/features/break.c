/* Nine samples hold five fourth differences.  The five samples under the
   largest are kept, and four more go between them.  On a smooth function the
   difference then falls sixteenfold; on a break it falls more slowly, or not
   at all, and the search goes on down to the last bit.  */

#include "break.h"

#include "gsl_adq/base/small_matrix.h"
#include <string.h>

enum
{
  WINDOW = 5,
  SAMPLES = 2 * WINDOW - 1,
  /* More than the bits of a double, and of a window's width in its span.  */
  MOST_LEVELS = 70,
  /* After so many levels a feature that still touches an end belongs to it. */
  END_LEVELS = 5,
  /* After so many, one that is not smooth is tried on a second line.  */
  CHECK_LEVEL = 5
};

/* A fall by this over two levels, of a possible 256, is smooth.  */
static const double SMOOTH_FALL = 110;

/* The second line is this part of each span away.  */
static const double CHECK_OFFSET = 0.04;

/* What that line must show of a smooth feature, and of a break.  */
static const double SAME_SHAPE = 0.99, STILL_THERE = 0.03;

/* An end is sampled this far inside.  */
static const double END_INSET = 0x1p-42;

/* On a plain span positions are coordinates, so that the search can reach
   every double.  On others they are fractions.  */
typedef struct
{
  const hp_track *track;
  const adq_span *span;
  bool plain;
  double at[SAMPLES], g[SAMPLES];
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
  double x[SAMPLES], stretch[SAMPLES];
  for (size_t i = 0; i < count; i++)
    x[i] = coordinate (s, s->at[first + i * step], &stretch[i]);
  const hp_along along = { through, s->track->axis, count, x, stretch };
  const double *g = hp_values (&s->track->f, &along);
  for (size_t i = 0; g != NULL && i < count; i++)
    s->g[first + i * step] = g[i];
  return g != NULL;
}

/* The fourth difference of five samples, however they are spaced.  */
static double
fourth_difference (const double at[], const double g[])
{
  const double unit = (WINDOW - 1) / (at[WINDOW - 1] - at[0]);
  double sum = 0;
  for (size_t i = 0; i < WINDOW; i++)
    {
      double product = 1;
      for (size_t k = 0; k < WINDOW; k++)
        product *= k == i ? 1 : (at[i] - at[k]) * unit;
      sum += (g[i] - g[WINDOW / 2]) / product;
    }
  return 24 * fabs (sum);
}

/* Moves the roughest window to the even places, and returns its difference.
   Neighbours count too, which keeps a break away from a window's edge.  */
static double
keep_roughest (search *s)
{
  double difference[WINDOW + 2] = { 0 }, top = -1, at[WINDOW], g[WINDOW];
  size_t best = 0;
  for (size_t i = 0; i < WINDOW; i++)
    difference[i + 1] = fourth_difference (s->at + i, s->g + i);
  for (size_t i = 0; i < WINDOW; i++)
    {
      const double score
          = 3 * difference[i + 1] + difference[i] + difference[i + 2];
      if (score > top)
        {
          top = score;
          best = i;
        }
    }
  memcpy (at, s->at + best, sizeof at);
  memcpy (g, s->g + best, sizeof g);
  for (size_t i = 0; i < WINDOW; i++)
    {
      s->at[2 * i] = at[i];
      s->g[2 * i] = g[i];
    }
  return top / 3;
}

/* Sets the odd places; false if the doubles run out.  */
static bool
halve_steps (search *s)
{
  bool distinct = true;
  for (size_t i = 1; i < SAMPLES; i += 2)
    {
      s->at[i] = s->at[i - 1] + (s->at[i + 1] - s->at[i - 1]) / 2;
      distinct
          = distinct && s->at[i] > s->at[i - 1] && s->at[i] < s->at[i + 1];
    }
  return distinct;
}

/* The cosine between the second differences of two windows.  */
static double
likeness (const double own[], size_t stride, const double other[])
{
  double bends[2][WINDOW - 2], product = 0;
  for (size_t i = 0; i < WINDOW - 2; i++)
    {
      bends[0][i] = own[i * stride] - 2 * own[(i + 1) * stride]
                    + own[(i + 2) * stride];
      bends[1][i] = other[i] - 2 * other[i + 1] + other[i + 2];
    }
  const double sizes[2]
      = { adq_norm (bends[0], WINDOW - 2), adq_norm (bends[1], WINDOW - 2) };
  for (size_t i = 0; i < WINDOW - 2; i++)
    product += bends[0][i] / sizes[0] * (bends[1][i] / sizes[1]);
  return fabs (product);
}

/* Whether a nearby line has the same feature in the window: the same shape if
   it is SMOOTH, and otherwise about as much of the DIFFERENCE.  */
static bool
shows_nearby (const search *s, bool smooth, double difference)
{
  const hp_function *f = &s->track->f;
  /* Along a ray, what is smooth round the apex lies at another fraction of the
     next ray, and a cut near it serves both.  */
  if (f->dim == 1
      || (smooth && hp_has (f->apexes, hp_end (s->track->axis, ADQ_LOW))))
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
  for (size_t i = 0; i < WINDOW; i++)
    other.at[i] = s->at[2 * i];
  if (!sample (&other, through, 0, 1, WINDOW))
    return false;
  return smooth ? likeness (s->g, 2, other.g) > SAME_SHAPE
                : !(fourth_difference (other.at, other.g)
                    < STILL_THERE * difference);
}

static hp_feature
found (const search *s, hp_finding finding, double at)
{
  double stretch;
  const double width = s->plain ? s->span->hi - s->span->lo : 1;
  const double place = s->plain ? (at - s->span->lo) / width : at;
  return (hp_feature){ finding, coordinate (s, at, &stretch), place,
                       (s->at[SAMPLES - 1] - s->at[0]) / width,
                       place < 0.5 ? ADQ_LOW : ADQ_HIGH };
}

/* Of the last few doubles, the one that stands out from the window's ends.  */
static double
sharpest (const search *s)
{
  size_t best = WINDOW - 1;
  for (size_t i = 2; i < SAMPLES - 1; i += 2)
    if (fabs (2 * s->g[i] - s->g[i - 2] - s->g[i + 2])
        > fabs (2 * s->g[best] - s->g[best - 2] - s->g[best + 2]))
      best = i;
  return s->at[best];
}

static bool
start (search *s, double from, double to, double ends[])
{
  for (adq_side side = ADQ_LOW; side <= ADQ_HIGH; side++)
    {
      const double rounding
          = 4 * hp_rounding_at (&s->track->f, s->track->axis, s->span, side)
            / adq_span_width (s->span);
      const double inset = isinf (rounding)
                               ? END_INSET
                               : adq_clamp (rounding, END_INSET, 1e-3);
      const double wanted = adq_max (inset, side == ADQ_LOW ? from : 1 - to);
      double stretch, *at = &s->at[side == ADQ_LOW ? 0 : SAMPLES - 1];
      *at = s->plain ? adq_span_point (s->span, side, wanted, &stretch)
            : side == ADQ_LOW ? wanted
                              : 1 - wanted;
      ends[side] = wanted == inset ? *at : NAN;
    }
  for (size_t i = 1; i < SAMPLES - 1; i++)
    s->at[i] = s->at[0]
               + (s->at[SAMPLES - 1] - s->at[0]) * (double)i / (SAMPLES - 1);
  return sample (s, s->track->through, 0, 1, SAMPLES);
}

hp_feature
hp_locate_on_line (const hp_track *track, double from, double to,
                   double negligible)
{
  const adq_span *span = &track->f.span[track->axis];
  search s = { track, span, adq_span_is_plain (span), { 0 }, { 0 } };
  double ends[2], before[2] = { 0, 0 };
  bool sampled = start (&s, from, to, ends);
  for (int level = 0; sampled; level++)
    {
      const size_t fault = adq_first_not_finite (s.g, SAMPLES);
      /* On an infinite span a fault is more likely overflow than a pole.  */
      if (fault < SAMPLES && !adq_span_is_finite (span))
        break;
      if (fault < SAMPLES)
        return found (&s,
                      s.at[fault] == ends[ADQ_LOW]
                              || s.at[fault] == ends[ADQ_HIGH]
                          ? HP_AT_END
                          : HP_BREAK,
                      s.at[fault]);
      const double difference = keep_roughest (&s), middle = s.at[WINDOW - 1];
      const bool at_end
          = s.at[0] == ends[ADQ_LOW] || s.at[SAMPLES - 1] == ends[ADQ_HIGH];
      if (level >= 2 && SMOOTH_FALL * difference <= before[1])
        return found (
            &s, shows_nearby (&s, true, difference) ? HP_SMOOTH : HP_SLANTED,
            middle);
      if (at_end && level >= END_LEVELS)
        return found (&s, HP_AT_END, middle);
      if (level > 0 && level % CHECK_LEVEL == 0 && level <= 2 * CHECK_LEVEL
          && !shows_nearby (&s, false, difference))
        return found (&s, HP_SLANTED, middle);
      if (level >= CHECK_LEVEL && s.plain && s.at[0] < 0
          && s.at[SAMPLES - 1] > 0
          && (difference < negligible || level > 6 * CHECK_LEVEL))
        return found (&s, HP_BREAK, 0);
      if (level >= CHECK_LEVEL && difference < negligible)
        return found (&s, HP_BREAK, middle);
      if (!halve_steps (&s) || level == MOST_LEVELS)
        return found (&s, HP_BREAK, sharpest (&s));
      before[1] = before[0];
      before[0] = difference;
      sampled = sample (&s, track->through, 1, 2, WINDOW - 1);
    }
  return found (&s, HP_NOT_FOUND, s.at[WINDOW - 1]);
}
