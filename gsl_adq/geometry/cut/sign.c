/* The search for a value of the other sign is by branch and bound.  It takes
   in turn the box with the lowest bound, which finds what is large, and the
   one with the lowest value, which finds what is thin.  */

#include "sign.h"

#include "gsl_adq/base/numeric.h"

enum
{
  OPEN_BOXES = 32,
  /* For each axis: enough to halve it down to rounding, in both orders.  */
  SURVEYS_PER_AXIS = 256,
  BRIEF_VALUES = 600 /* in about half of its surveys */
};

typedef struct
{
  adq_box box;
  double bound, value; /* the lowest, with the usual sign made positive */
  size_t steady_axis, axis_to_halve;
  bool rising;
} open_box;

typedef struct
{
  adq_surveyor *surveyor;
  adq_subject subject;
  double sign;
  bool is_brief; /* and takes zeros as no sign */
  size_t count;
  open_box open[OPEN_BOXES];
} search;

/* Returns whether the box has shown the other sign.  */
static bool
consider (search *s, const adq_box *box, adq_survey *survey, bool has_slopes)
{
  survey->noise = s->is_brief ? s->subject.noise : survey->noise;
  const double bound = s->sign > 0 ? survey->lower : -survey->upper,
               value = s->sign > 0 ? survey->least : -survey->most;
  for (size_t i = 0; value < -survey->noise && i < adq_survey_points (box);
       i++)
    if (s->sign * s->surveyor->room[i] == value)
      adq_survey_node (box, i, s->surveyor->witness);
  if (value < -survey->noise || survey->outlier != nullptr)
    return true;
  if (!has_slopes && !s->is_brief && s->sign < 0 && survey->touches
      && adq_has_plateau (s->surveyor, s->subject, box, survey))
    return true;
  if (bound >= -survey->noise)
    return false;
  if (!has_slopes)
    adq_find_slopes (s->surveyor, s->subject.source, box, survey);
  const size_t axis = survey->steady_axis;
  const open_box found
      = { *box,
          bound,
          value,
          axis,
          adq_axis_to_halve (s->surveyor, box, survey),
          axis != ADQ_NO_AXIS && s->sign * survey->rise[axis] > 0 };
  size_t place = s->count;
  if (place == OPEN_BOXES)
    {
      place = 0;
      for (size_t i = 1; i < OPEN_BOXES; i++)
        place = s->open[i].value > s->open[place].value ? i : place;
    }
  else
    s->count++;
  s->open[place] = found;
  return false;
}

static open_box
take_next (search *s, bool by_bound)
{
  size_t best = 0;
  for (size_t i = 1; i < s->count; i++)
    if (by_bound ? s->open[i].bound < s->open[best].bound
                 : s->open[i].value <= s->open[best].value)
      best = i;
  const open_box next = s->open[best];
  s->open[best] = s->open[--s->count];
  return next;
}

static bool
finds_other_sign (adq_surveyor *surveyor, adq_subject subject,
                  const adq_box *box, adq_survey *first, double sign,
                  bool is_brief)
{
  search s;
  size_t left = 0;
  s.is_brief = is_brief;
  s.surveyor = surveyor;
  s.subject = subject;
  s.sign = sign;
  s.count = 0;
  for (size_t k = 0; k < GSL_ADQ_MAX_LEVEL_SET_DIM; k++)
    left += box->axes >> k & 1 ? SURVEYS_PER_AXIS / 2 : 0;
  left = is_brief ? BRIEF_VALUES / adq_survey_points (box) : left;
  bool found = consider (&s, box, first, !is_brief);
  for (; !found && s.count > 0 && left > 0; left--)
    {
      const open_box d = take_next (&s, left % 2 == 0);
      adq_box parts[2] = { d.box };
      size_t count = 0;
      /* A steady function is lowest on a face.  */
      if (d.steady_axis != ADQ_NO_AXIS)
        adq_hold_axis (&parts[count++], d.steady_axis,
                       (d.rising ? d.box.lo : d.box.hi)[d.steady_axis]);
      else if (d.axis_to_halve != ADQ_NO_AXIS)
        {
          adq_split_box (&d.box, d.axis_to_halve, NAN, parts);
          count = 2;
        }
      for (size_t i = 0; i < count && !found; i++)
        {
          adq_survey survey;
          adq_take_survey (surveyor, subject, &parts[i], &survey);
          found = consider (&s, &parts[i], &survey, false);
        }
    }
  return found;
}

bool
adq_hides_other_sign (adq_surveyor *s, adq_subject subject, const adq_box *box,
                      adq_survey *survey)
{
  return finds_other_sign (s, subject, box, survey,
                           survey->most > -survey->least ? 1 : -1, true);
}

adq_sign
adq_read_sign (adq_surveyor *s, adq_subject subject, const adq_box *box,
               bool zeros_count, adq_survey *survey)
{
  const double noise = survey->is_exact ? 0 : survey->noise;
  const bool positive = survey->most > noise;
  const bool negative = survey->least < -noise;
  if (!negative && !positive)
    return ADQ_ZERO;
  const adq_sign sign = negative ? ADQ_NEGATIVE : ADQ_POSITIVE;
  const bool mixed = (negative && positive) || survey->outlier != nullptr
                     || (negative && zeros_count
                         && survey->most >= -adq_max (
                                noise, adq_contact (subject, survey)));
  const bool touches = negative && survey->touches;
  if (!mixed
      && (survey->is_exact
          || (!touches
              && (negative ? survey->upper <= noise
                           : survey->lower >= -noise))))
    return sign;
  adq_find_slopes (s, subject.source, box, survey);
  subject.noise = survey->noise;
  return mixed || (touches && adq_has_plateau (s, subject, box, survey))
                 || finds_other_sign (s, subject, box, survey,
                                      negative ? -1 : 1, false)
             ? ADQ_MIXED
             : sign;
}

adq_sign
adq_find_sign (adq_surveyor *s, adq_subject subject, const adq_box *box,
               bool zeros_count, adq_survey *survey)
{
  adq_take_survey (s, subject, box, survey);
  return adq_read_sign (s, subject, box, zeros_count, survey);
}
