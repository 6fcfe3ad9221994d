#include "keep.h"

#include "solid.h"

/* On a piece that its branches bound, a level set is zero within so many
   noises.  */
static constexpr double ZERO_NOISES = 16;

/* Both signs, by so many times that, refute them.  */
static constexpr double MISFIT = 16;

/* So do zeros in the midst of a piece, or where no branch ends it, if it also
   has values of so many times that; or, if it is noisy, of this fraction of
   its range.  */
static constexpr double CLEARLY = 1e4;
static constexpr double FAINT = 1e-6;

/* A plane that was not found may matter below this fraction of the range.  */
static constexpr double NEARBY = 0.125;

/* The sides of a surface are tried this fraction of the way to a vertex.  */
static constexpr double STEP_OFF = 1e-5;

static double
value_at (const adq_cut *c, size_t source, const double u[])
{
  double x[ADQ_MODEL_DIM], value;
  memcpy (x, u, sizeof x);
  adq_reference_level (adq_cut_chart (c), source, 1, x, &value);
  return value;
}

static void
find_centre (const adq_cut *c, const adq_box *piece, double centre[])
{
  double spare;
  for (size_t k = 0; k < ADQ_MODEL_DIM; k++)
    centre[k] = piece->lo[k] / 2 + piece->hi[k] / 2;
  adq_chart_lift (adq_cut_chart (c), piece->patch, 1, centre, &spare);
}

/* Whether a small VALUE at the centre of a piece of surface is another
   branch's, and not the error of the piece's own.  */
static bool
is_of_branch (const adq_passage *p, size_t set, const adq_box *piece,
              double value)
{
  double centre[ADQ_MODEL_DIM];
  find_centre (p->cut, piece, centre);
  const adq_crossing *own = &p->crossing[p->surface];
  const double error
      = own->set != set
            ? value
            : value_at (p->cut, own->subject.source, centre) - value;
  for (const adq_crossing *x = p->crossing; x < p->crossing + p->count; x++)
    if (x->role == ADQ_BRANCH && x->set == set
        && fabs (value_at (p->cut, x->subject.source, centre) - value)
               < fabs (error) / 2)
      return true;
  return false;
}

/* Whether the level set's zero at a node of the latest survey is one of its
   branches', other than the piece's surface.  */
static bool
is_on_branch (const adq_passage *p, size_t set, const adq_box *piece,
              size_t node, double zero)
{
  double u[ADQ_MODEL_DIM], spare;
  adq_survey_node (piece, node, u);
  adq_chart_lift (adq_cut_chart (p->cut), piece->patch, 1, u, &spare);
  for (size_t i = 0; i < p->count; i++)
    if (i != p->surface && p->crossing[i].role == ADQ_BRANCH
        && p->crossing[i].set == set
        && fabs (value_at (p->cut, p->crossing[i].subject.source, u)) <= zero)
      return true;
  return false;
}

/* Whether the level set leaves a face on which it is ZERO with the sign that
   the piece's MIDDLE lacks, as in a wall whose far side was not found.  */
static bool
has_thin_wall (const adq_cut *c, const adq_crossing *x, const adq_box *piece,
               double middle, double zero)
{
  const adq_chart *chart = adq_cut_chart (c);
  const size_t dim = chart->element.dim, n = 2 * dim;
  const double step = adq_min (MISFIT * zero / fabs (middle), STEP_OFF);
  double u[2 * ADQ_MODEL_DIM * ADQ_MODEL_DIM], values[2 * ADQ_MODEL_DIM];
  for (size_t k = 0; k < dim; k++)
    for (size_t i = 0; i < n; i++)
      u[k * n + i] = piece->lo[k]
                     + (piece->hi[k] - piece->lo[k])
                           * (i / 2 != k   ? 0.5
                              : i % 2 == 0 ? step
                                           : 1 - step);
  adq_chart_level (chart, piece->patch, x->subject.source, n, u, values);
  bool is_found = false;
  for (size_t i = 0; i < n; i++)
    is_found |= values[i] * copysign (1, middle) < -zero;
  return is_found;
}

/* Whether a value of the latest survey is near zero, and further than CLEAR
   from all of the planes that seemed to make up the level set.  */
static bool
shows_new_plane (const adq_cut *c, const adq_crossing *x, const adq_box *piece,
                 double clear)
{
  const adq_chart *chart = adq_cut_chart (c);
  const size_t size = adq_model_size (chart->element.dim + 1);
  for (size_t i = 0; x->planes > 0 && i < adq_survey_points (piece); i++)
    {
      const double value = c->divider.surveyor.room[i];
      double u[ADQ_MODEL_DIM], spare;
      bool is_new = fabs (value) < NEARBY * x->range;
      if (!is_new)
        continue;
      adq_survey_node (piece, i, u);
      adq_chart_lift (chart, piece->patch, 1, u, &spare);
      for (size_t b = 0; is_new && b < x->planes; b++)
        is_new = fabs (value_at (c, x->first_plane + b * size, u) - value)
                 > clear;
      if (is_new)
        return true;
    }
  return false;
}

/* The sign of a level set on a piece that its branches have cut.  */
static adq_sign
judge (const adq_passage *p, const adq_crossing *x, const adq_box *piece)
{
  adq_divider *d = &p->cut->divider;
  adq_survey survey;
  adq_take_survey (&d->surveyor, x->subject, piece, &survey);
  const size_t points = adq_survey_points (piece);
  const double rounding = ZERO_NOISES * x->subject.noise,
               zero = rounding + 2 * x->subject.contact,
               clear = adq_clamp (FAINT * x->range, MISFIT * rounding,
                                  CLEARLY * rounding)
                       + MISFIT * x->subject.contact,
               size = adq_max (-survey.least, survey.most),
               middle = d->surveyor.room[points / 2];
  const bool is_own
      = p->surface < p->count && p->crossing[p->surface].set == x->set;
  bool is_refuted
      = adq_min (-survey.least, survey.most) > MISFIT * rounding + zero;
  for (size_t i = 0; size > clear && i < points; i++)
    is_refuted
        = is_refuted
          || (fabs (d->surveyor.room[i]) <= (is_own ? zero : rounding)
              && (adq_is_inner_node (piece, i)
                  || (is_own
                      && !is_on_branch (p, x->set, piece, i, MISFIT * zero))));
  if (!is_refuted && p->surface == p->count && size > clear)
    {
      adq_subject subject = x->subject;
      subject.noise = MISFIT * rounding + zero;
      is_refuted
          = shows_new_plane (p->cut, x, piece, clear)
            || adq_hides_other_sign (&d->surveyor, subject, piece, &survey)
            || has_thin_wall (p->cut, x, piece, middle, subject.noise);
    }
  if (is_refuted && d->state == ADQ_DIVIDING)
    d->state = ADQ_REFUTED;
  if (fabs (middle) <= rounding
      || (p->surface < p->count && (size <= clear || fabs (middle) <= zero)
          && !is_of_branch (p, x->set, piece, middle)))
    return ADQ_ZERO;
  return middle < 0 ? ADQ_NEGATIVE : ADQ_POSITIVE;
}

/* Points just off a piece of surface, on its own side and on the other.
   Returns whether the element reaches the other.  */
static bool
step_off (const adq_passage *p, const adq_box *piece,
          double off[2][ADQ_MODEL_DIM])
{
  const adq_chart *chart = adq_cut_chart (p->cut);
  const adq_element *element = &chart->element;
  double centre[ADQ_MODEL_DIM], least = INFINITY, most = -INFINITY;
  find_centre (p->cut, piece, centre);
  for (size_t v = 0; v < adq_shape_vertices (element->shape, element->dim);
       v++)
    {
      double u[ADQ_MODEL_DIM] = {};
      for (size_t k = 0; k < element->dim; k++)
        u[k] = centre[k]
               + STEP_OFF * (adq_element_vertex (element, v, k) - centre[k]);
      const double value = value_at (p->cut, adq_surface_source (p), u);
      if (value < least)
        memcpy (off[0], u, sizeof u);
      if (value > most)
        memcpy (off[1], u, sizeof u);
      least = adq_min (least, value);
      most = adq_max (most, value);
    }
  return most > ZERO_NOISES * p->crossing[p->surface].subject.noise;
}

/* Where functions coincide on a surface, one alone must have the piece.  */
static bool
has_surface (adq_passage *p, const adq_box *piece)
{
  adq_cut *c = p->cut;
  const adq_crossing *own = &p->crossing[p->surface];
  const double sign = p->is_negated ? -1 : 1;
  double off[2][ADQ_MODEL_DIM] = {};
  adq_set negative = p->is_negated ? 0 : p->coincident, sets = 0, branches = 0;
  size_t own_set = p->surface;
  for (adq_set rest = p->coincident; rest != 0; rest &= rest - 1)
    {
      const size_t i = adq_first (rest);
      const adq_crossing *x = &p->crossing[i];
      sets |= x->role != ADQ_BRANCH ? adq_only (i) : 0;
      branches
          |= x->role == ADQ_BRANCH && x->set == own->set ? adq_only (i) : 0;
      own_set = x->role == ADQ_BRANCHED && x->set == own->set ? i : own_set;
    }
  const bool is_shared
      = ((sets & (sets - 1)) | (branches & (branches - 1))) != 0,
      has_other_side
      = (is_shared || own->role == ADQ_BRANCH) && step_off (p, piece, off);
  /* A plateau of zeros has a surface only where it falls.  */
  if (own->role == ADQ_BRANCH && value_at (c, own->set, off[0]) == 0)
    return false;
  if (is_shared)
    {
      negative = 0;
      for (adq_set rest = p->coincident; rest != 0; rest &= rest - 1)
        if (value_at (c, p->crossing[adq_first (rest)].subject.source, off[0])
            < 0)
          negative |= adq_only (adq_first (rest));
      const adq_set alike = p->is_negated ? ~negative : negative;
      if (own->role == ADQ_BRANCH
          && ((branches & alike & (adq_only (p->surface) - 1)) != 0
              || !adq_has (alike, own_set)
              || (has_other_side
                  && sign * value_at (c, own->set, off[1]) < 0)))
        return false;
    }
  p->coincident = sets;
  const bool is_kept = c->domain->solid_part == GSL_ADQ_ON
                           ? adq_bounds_solid (p, negative)
                           : adq_solid_may_keep (p);
  for (; sets != 0; sets &= sets - 1)
    adq_note_sign (c, &p->crossing[adq_first (sets)], ADQ_ZERO);
  return is_kept;
}

/* A surface's chart lacks the axis that it holds.  */
static bool
drop_held_axis (adq_cut *c, adq_box *piece)
{
  const size_t dim = adq_cut_chart (c)->element.dim,
               held = adq_first (~piece->axes);
  if (held < dim && dim == 1)
    *piece = (adq_box){ piece->patch, 1, { 0 }, { 1 } };
  else if (held < dim)
    {
      if (!adq_add_patch (&c->divider, piece->patch, ADQ_WITHOUT_AXIS, held))
        return false;
      piece->patch = (adq_patch_id)c->divider.patches->count;
      for (size_t k = held; k + 1 < dim; k++)
        {
          piece->lo[k] = piece->lo[k + 1];
          piece->hi[k] = piece->hi[k + 1];
        }
    }
  return true;
}

static void
keep (adq_cut *c, adq_box piece)
{
  adq_cutter *cutter = c->cutter;
  if (cutter->pieces.count == c->most)
    c->divider.state = ADQ_OUT_OF_PIECES;
  if (!adq_is_dividing (&c->divider) || !drop_held_axis (c, &piece))
    return;
  if (c->leaves != nullptr)
    {
      cutter->sides.count = cutter->pieces.count;
      adq_record_id *sides = adq_list_grow (&cutter->sides, 1);
      if (!adq_cut_got (c, sides != nullptr
                               && (*sides = adq_records_find (
                                       &c->leaves->sides, c->below))
                                      != ADQ_NO_RECORD))
        return;
    }
  adq_box *kept = adq_list_grow (&cutter->pieces, 1);
  if (adq_cut_got (c, kept != nullptr))
    *kept = piece;
}

void
adq_finish_piece (adq_passage p, const adq_box *piece)
{
  const bool is_surface = p.surface < p.count;
  for (; p.undone != 0; p.undone &= p.undone - 1)
    {
      const size_t i = adq_first (p.undone);
      const adq_crossing *x = &p.crossing[i];
      const adq_sign sign = judge (&p, x, piece);
      if (is_surface && x->set == p.crossing[p.surface].set
              ? sign != ADQ_ZERO
              : (adq_signs_kept (x) & sign) == 0)
        return;
      adq_note_sign (p.cut, x, sign);
      p.coincident |= sign == ADQ_ZERO ? adq_only (i) : 0;
    }
  if (is_surface ? has_surface (&p, piece)
                 : !p.is_trial && adq_solid_may_keep (&p))
    keep (p.cut, *piece);
}
