/* Each level set divides the pieces that the one before has left.  Charts then
   nest, and are slow; so a box that many cross is first halved.  */

#include "cutter.h"

#include "divide.h"
#include "gsl_adq/base/numeric.h"

enum
{
  /* Halvings of each axis that may be spent on parting level sets.  */
  PARTING_SPLITS = 3,
  /* Surveys for an element, and more for each piece that it may have.  */
  SURVEYS = 20000,
  SURVEYS_PER_PIECE = 50,
  /* If the pieces do not fit, these many splits are tried, and then fewer.  */
  COARSE_SPLITS = 12
};

/* The level sets that cross a box, in the order in which they divide it.  */
typedef struct
{
  size_t count;
  adq_subject subject[GSL_ADQ_MAX_LEVEL_SETS];
} crossing;

typedef struct
{
  adq_divider divider;
  adq_list *pieces;
  size_t most;
  bool is_whole;
} cutting;

/* Takes what one level set keeps to the next.  */
typedef struct
{
  adq_sink sink;
  const crossing *sets;
  size_t done;
} relay;

static unsigned
signs_kept (const cutting *c, size_t source)
{
  if (source >= ADQ_FIRST_FRONT)
    return ADQ_NEGATIVE | ADQ_POSITIVE | ADQ_ZERO;
  const adq_level_set *set = adq_list_at (
      &c->divider.surveyor.chart->atlas.domain->level_sets, source);
  return set->part == GSL_ADQ_ON       ? ADQ_MIXED
         : set->part == GSL_ADQ_ACROSS ? ADQ_NEGATIVE | ADQ_POSITIVE | ADQ_ZERO
                                       : ADQ_NEGATIVE;
}

static void
keep_piece (cutting *c, adq_box piece)
{
  const size_t dim = c->divider.surveyor.chart->element.dim;
  size_t held = 0;
  while (held < dim && piece.axes >> held & 1)
    held++;
  if (c->pieces->count == c->most)
    {
      c->divider.state = ADQ_OUT_OF_PIECES;
      return;
    }
  if (held < dim && dim == 1)
    piece = (adq_box){ piece.patch, 1, { 0 }, { 1 } };
  else if (held < dim)
    {
      if (!adq_add_patch (&c->divider, piece.patch, ADQ_WITHOUT_AXIS, held))
        return;
      piece.patch = (adq_patch_id)c->divider.patches->count;
      for (size_t k = held; k + 1 < dim; k++)
        {
          piece.lo[k] = piece.lo[k + 1];
          piece.hi[k] = piece.hi[k + 1];
        }
    }
  adq_box *kept = adq_list_grow (c->pieces, 1);
  if (kept == nullptr)
    c->divider.state = ADQ_OUT_OF_MEMORY;
  else
    *kept = piece;
}

static void take_piece (adq_divider *d, const adq_sink *sink,
                        const adq_box *piece, adq_sign sign);

static void
divide_by_next (cutting *c, const crossing *sets, size_t done,
                const adq_box *box, const adq_survey *survey)
{
  if (done == sets->count)
    {
      keep_piece (c, *box);
      return;
    }
  const relay next = {
    { take_piece, signs_kept (c, sets->subject[done].source) }, sets, done + 1
  };
  adq_divide (&c->divider, sets->subject[done], box, survey, &next.sink);
}

static void
take_piece (adq_divider *d, const adq_sink *sink, const adq_box *piece,
            adq_sign sign)
{
  const relay *r = (const relay *)sink;
  (void)sign;
  divide_by_next ((cutting *)d, r->sets, r->done, piece, nullptr);
}

/* Drops the level sets that do not cross the box; false if one leaves it all
   out.  FIRST is the survey of the first that does.  */
static bool
sift (cutting *c, const adq_box *box, crossing *sets, adq_survey *first,
      const double **outlier)
{
  const size_t count = sets->count;
  sets->count = 0;
  *outlier = nullptr;
  for (size_t i = 0; i < count; i++)
    {
      const size_t source = sets->subject[i].source;
      const unsigned kept = signs_kept (c, source);
      adq_survey other, *survey = sets->count == 0 ? first : &other;
      const adq_sign sign
          = adq_find_sign (&c->divider.surveyor, sets->subject[i], box,
                           kept == ADQ_MIXED, survey);
      if (sign != ADQ_MIXED && (kept & sign) == 0)
        return false;
      if (sign != ADQ_MIXED)
        continue;
      sets->subject[sets->count++] = (adq_subject){ source, survey->noise };
      *outlier = survey->outlier != nullptr ? survey->outlier : *outlier;
    }
  return true;
}

/* Of the pyramids that fill a simplex from a vertex, takes the one whose last
   axis, which alone has parallel columns, crosses the level set best.  */
static void
orient_simplex (cutting *c, size_t source, adq_box *box)
{
  adq_surveyor *s = &c->divider.surveyor;
  const size_t dim = s->chart->element.dim;
  /* The last three vertices, as corners of the cube.  */
  double u[3 * GSL_ADQ_MAX_LEVEL_SET_DIM], value[3];
  for (size_t k = 0; k < dim; k++)
    for (size_t i = 0; i < 3; i++)
      u[3 * k + i] = k + 2 < dim + i;
  adq_chart_level (s->chart, ADQ_NO_PATCH, source, 3, u, value);
  const double rise[3]
      = { fabs (value[2] - value[1]), fabs (value[2] - value[0]),
          fabs (value[1] - value[0]) };
  const size_t apex = rise[0] >= adq_max (rise[1], rise[2]) ? 0
                      : rise[1] >= rise[2]                  ? dim - 1
                                                            : dim;
  adq_patch *patch
      = adq_add_patch (&c->divider, ADQ_NO_PATCH, ADQ_OVER_SIMPLEX_FACE, apex);
  if (patch == nullptr)
    return;
  patch->axes = box->axes;
  for (size_t k = 0; k < dim; k++)
    patch->axis[k] = (adq_patch_axis){ .apex = k + 1 == apex, .reach = 1 };
  box->patch = s->root = (adq_patch_id)c->divider.patches->count;
}

/* NOLINTBEGIN(misc-no-recursion): the splits bound the depth.  */
static void
cut_box (cutting *c, const adq_box *box, crossing sets, size_t splits)
{
  const size_t dim = c->divider.surveyor.chart->element.dim;
  const double *outlier;
  adq_survey first;
  adq_box halves[2];
  if (!adq_is_dividing (&c->divider)
      || !sift (c, box, &sets, &first, &outlier))
    return;
  c->is_whole = splits == 0 && sets.count == 0;
  if (outlier != nullptr)
    adq_split_at_mark (box, outlier, halves);
  else if (sets.count > adq_larger (dim, 2) && splits < PARTING_SPLITS * dim
           && splits < c->divider.most_splits)
    adq_split_box (box, splits % dim, NAN, halves);
  else
    {
      divide_by_next (c, &sets, 0, box, &first);
      return;
    }
  cut_box (c, &halves[0], sets, splits + 1);
  cut_box (c, &halves[1], sets, splits + 1);
}
/* NOLINTEND(misc-no-recursion) */

/* A surface first, which spares the others a dimension; then those that leave
   something out.  */
static crossing
all_sets (const cutting *c)
{
  static const unsigned ORDER[]
      = { ADQ_MIXED, ADQ_NEGATIVE, ADQ_NEGATIVE | ADQ_POSITIVE | ADQ_ZERO };
  const size_t count
      = c->divider.surveyor.chart->atlas.domain->level_sets.count;
  crossing sets = { 0 };
  for (size_t turn = 0; turn < sizeof ORDER / sizeof *ORDER; turn++)
    for (size_t source = 0; source < count; source++)
      if (signs_kept (c, source) == ORDER[turn])
        sets.subject[sets.count++].source = source;
  return sets;
}

static void
mark_points (adq_surveyor *s, double marks[])
{
  adq_chart root = *s->chart;
  const size_t dim = root.element.dim;
  adq_chart_enter (&root, s->root);
  for (size_t i = 0; i < s->mark_count; i++)
    {
      double u[GSL_ADQ_MAX_DIM];
      adq_chart_invert (&root, root.avoid.points + i * dim, u);
      memcpy (marks + i * dim, u, dim * sizeof *u);
    }
}

static void
attempt (cutting *c, double marks[])
{
  adq_surveyor *s = &c->divider.surveyor;
  const adq_element *element = &s->chart->element;
  adq_box whole = { .axes = (1U << element->dim) - 1 };
  crossing sets = all_sets (c);
  memcpy (whole.lo, element->lo, element->dim * sizeof *whole.lo);
  memcpy (whole.hi, element->hi, element->dim * sizeof *whole.hi);
  s->root = ADQ_NO_PATCH;
  s->surveys_left
      = adq_count_add (SURVEYS, adq_count_times (SURVEYS_PER_PIECE, c->most));
  c->pieces->count = 0;
  c->divider.state = ADQ_DIVIDING;
  if (element->shape == ADQ_SIMPLEX)
    orient_simplex (c, sets.subject[0].source, &whole);
  if (s->mark_count > 0)
    mark_points (s, marks);
  cut_box (c, &whole, sets, 0);
}

adq_cutting
adq_cut_element (adq_cutter *cutter, const adq_chart *chart, adq_list *patches,
                 size_t most)
{
  const size_t dim = chart->element.dim, first = patches->count,
               marks = chart->avoid.count * dim;
  adq_list_reset (&cutter->pieces, sizeof (adq_box));
  if (!adq_reserve (&cutter->room, marks + adq_survey_room (dim),
                    sizeof (double)))
    return ADQ_CUT_FAILED;
  double *room = cutter->room.data;
  cutting c
      = { { { chart, ADQ_NO_PATCH, room, chart->avoid.count, room + marks, 0 },
            patches,
            SIZE_MAX,
            ADQ_DIVIDING },
          &cutter->pieces,
          adq_larger (most, 1),
          false };
  attempt (&c, room);
  const bool fits = c.divider.state != ADQ_OUT_OF_PIECES;
  for (size_t splits = COARSE_SPLITS;
       splits > 0 && c.divider.state == ADQ_OUT_OF_PIECES; splits /= 2)
    {
      patches->count = first;
      c.divider.most_splits = splits;
      attempt (&c, room);
    }
  const bool failed = c.divider.state == ADQ_OUT_OF_MEMORY
                      || adq_halt_code (chart->atlas.halt) != 0;
  if (failed || c.is_whole || cutter->pieces.count == 0)
    patches->count = first;
  return failed       ? ADQ_CUT_FAILED
         : c.is_whole ? ADQ_LEFT_WHOLE
         : fits       ? ADQ_CUT
                      : ADQ_CUT_IN_PART;
}

adq_cutting
adq_cut_by_fronts (adq_cutter *cutter, const adq_chart *chart,
                   adq_list *patches, const adq_box *box, size_t first,
                   size_t count, size_t most)
{
  const size_t first_patch = patches->count;
  adq_halt halt;
  adq_chart own = *chart;
  crossing sets = { .count = count };
  adq_halt_clear (own.atlas.halt = &halt);
  adq_list_reset (&cutter->pieces, sizeof (adq_box));
  if (!adq_reserve (&cutter->room, adq_survey_room (chart->element.dim),
                    sizeof (double)))
    return ADQ_CUT_FAILED;
  for (size_t i = 0; i < count; i++)
    {
      const adq_front *front = adq_list_at (chart->atlas.fronts, first + i);
      sets.subject[i]
          = (adq_subject){ ADQ_FIRST_FRONT + first + i, 4 * front->noise };
    }
  cutting c = { { { &own, ADQ_NO_ROOT, nullptr, 0, cutter->room.data,
                    SURVEYS_PER_PIECE * most },
                  patches,
                  SIZE_MAX,
                  ADQ_DIVIDING },
                &cutter->pieces,
                most,
                false };
  const size_t surveys = c.divider.surveyor.surveys_left;
  cut_box (&c, box, sets, 0);
  cutter->surveys += surveys - c.divider.surveyor.surveys_left;
  /* Only the user's own functions can end the run.  */
  const adq_verdict verdict = adq_halt_verdict (&halt);
  if (verdict.code != GSL_ESING || verdict.reason == nullptr)
    adq_halt_for (chart->atlas.halt, verdict);
  const adq_cutting outcome
      = c.divider.state == ADQ_OUT_OF_MEMORY ? ADQ_CUT_FAILED
        : c.divider.state != ADQ_DIVIDING || verdict.code != 0
            ? ADQ_CUT_IN_PART
        : c.is_whole || cutter->pieces.count < 2 ? ADQ_LEFT_WHOLE
                                                 : ADQ_CUT;
  patches->count = outcome == ADQ_CUT ? patches->count : first_patch;
  return outcome;
}

void
adq_cutter_release (adq_cutter *cutter)
{
  adq_release (&cutter->pieces.buffer);
  adq_release (&cutter->room);
}
