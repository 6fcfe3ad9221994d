/* Charts within charts are slow, so a box that many functions cross is first
   halved.  So is one in which the branches of a level set are hard to find. */

#include "boxes.h"

#include "arrange.h"
#include "branches.h"
#include "look.h"
#include "solid.h"

enum
{
  /* Halvings of each axis that may be spent on parting functions.  */
  PARTING_SPLITS = 3,
  /* Searches for branches in one element.  */
  BRANCH_SEARCHES = 400,
  /* Planes cost little, but a polytope has room for only so many.  */
  MOST_PLANES = 12
};

/* A box, and the functions that cross it, which end the cutter's list.  */
typedef struct
{
  adq_box box;
  size_t splits, first;
  double part; /* of the element */
  const double *outlier;
  size_t bent_axis; /* halving it would help most to find branches */
  bool has_survey;  /* of the first */
  adq_survey survey;
} task;

adq_cut_progress
adq_progress_of (const adq_cut *c)
{
  return (adq_cut_progress){ c->cutter->pieces.count,
                             c->divider.patches->count,
                             c->leaves->models.count, c->leaves->cubes.count,
                             c->divider.lost };
}

void
adq_return_to (adq_cut *c, adq_cut_progress s)
{
  c->cutter->pieces.count = s.pieces;
  c->divider.patches->count = s.patches;
  c->leaves->models.count = s.models;
  c->leaves->cubes.count = s.cubes;
  c->divider.lost = s.lost;
}

static adq_crossing *
crossing_at (const adq_cut *c, size_t i)
{
  return adq_list_at (&c->cutter->crossings, i);
}

static bool
push (adq_cut *c, adq_crossing x)
{
  adq_crossing *added = adq_list_grow (&c->cutter->crossings, 1);
  if (added != nullptr)
    *added = x;
  return adq_cut_got (c, added != nullptr);
}

/* Lists X for the task if it crosses the box.  False if it leaves it all out.
 */
static bool
sift (adq_cut *c, task *t, adq_crossing x)
{
  const bool is_first = c->cutter->crossings.count == t->first,
             is_new = t->splits == 0 && x.subject.source < ADQ_FIRST_MODEL
                      && c->divider.surveyor.root == ADQ_NO_PATCH;
  const size_t models = is_new ? c->leaves->models.count : 0;
  adq_survey other, *survey = is_first ? &t->survey : &other;
  adq_sign sign = ADQ_MIXED;
  const bool has_survey = x.role != ADQ_BRANCHED
                          && (is_new ? adq_look_at_element : adq_look_at_box) (
                              c, &x, &t->box, survey, &sign);
  if (sign != ADQ_MIXED)
    {
      if (is_new)
        c->leaves->models.count = models;
      adq_note_sign (c, &x, sign);
      return (adq_signs_kept (&x) & sign) != 0;
    }
  t->has_survey |= is_first && has_survey;
  if (has_survey && survey->outlier != nullptr)
    t->outlier = survey->outlier;
  return push (c, x);
}

/* Whether a level set agrees with its MODEL where a search finds that to have
   the sign that the samples lack.  It does not beyond a thin wall.  */
static bool
holds_beyond (adq_cut *c, const task *t, adq_subject set, size_t model)
{
  adq_surveyor *s = &c->divider.surveyor;
  adq_subject own = set;
  adq_survey survey;
  own.source = model;
  s->witness[0] = NAN;
  adq_find_sign (s, own, &t->box, false, &survey);
  if (isnan (s->witness[0]))
    return true;
  double u[ADQ_MODEL_DIM], value, foreseen;
  memcpy (u, s->witness, sizeof u);
  adq_chart_level (s->chart, t->box.patch, model, 1, u, &foreseen);
  adq_chart_level (s->chart, t->box.patch, set.source, 1, s->witness, &value);
  return fabs (value - foreseen) <= fabs (foreseen) / 2 + set.noise;
}

/* Lists the branches that cross the box, of the level set at that PLACE in the
 * list, and then the set to judge their pieces.  If none are found, it lists
 * the set alone.  */
static adq_branching
push_branches (adq_cut *c, task *t, size_t place)
{
  adq_crossing *set = crossing_at (c, place), x = *set;
  adq_surveyor *surveyor = &c->divider.surveyor;
  adq_list *models = &c->leaves->models;
  const size_t first = models->count;
  adq_samples *samples = &c->cutter->samples;
  adq_branches found = {};
  adq_survey survey;
  adq_take_survey (surveyor, x.subject, &t->box, &survey);
  const bool is_started
      = adq_start_samples (samples, surveyor, x.set, survey.noise, &t->box,
                           ADQ_SAMPLES_FOR_BRANCHES);
  const size_t axis = adq_axis_to_halve (surveyor, &t->box, &survey);
  t->bent_axis = t->bent_axis == ADQ_NO_AXIS ? axis : t->bent_axis;
  c->searches++;
  /* A sliver that is too thin to matter needs no branches.  */
  const double contact = x.is_surface
                             ? x.subject.contact
                             : (survey.most - survey.least)
                                   * adq_min (c->cutter->accuracy / t->part,
                                              ADQ_WIDEST_CONTACT);
  /* If the survey has only one sign, a search has found the other.  */
  surveyor->witness[0] = NAN;
  if (adq_max (survey.least, -survey.most) >= -survey.noise)
    adq_read_sign (surveyor, x.subject, &t->box, false, &survey);
  adq_branching outcome
      = is_started
                && (isnan (surveyor->witness[0])
                    || adq_sample_point (samples, t->box.patch,
                                         surveyor->witness))
            ? adq_find_branches (samples, x.is_surface ? 0 : contact, models,
                                 &found)
            : ADQ_BRANCHES_FAILED;
  adq_cut_got (c, outcome != ADQ_BRANCHES_FAILED);
  /* One branch shows that there may be others, in a smaller box.  */
  set->is_kinked |= found.count > 0;
  if (outcome == ADQ_BRANCHES_UNKNOWN && set->is_kinked
      && t->splits < PARTING_SPLITS * adq_cut_chart (c)->element.dim)
    outcome = ADQ_BRANCHES_CROWDED;
  x.is_settled = outcome == ADQ_BRANCHES_UNKNOWN;
  const size_t listed = c->cutter->crossings.count;
  x.subject.noise = survey.noise;
  if (outcome == ADQ_BRANCHES_FOUND && found.count == 1
      && !adq_model_at (models, found.source[0])->is_branch
      && !holds_beyond (c, t, x.subject, found.source[0]))
    outcome = ADQ_BRANCHES_CROWDED;
  if (outcome != ADQ_BRANCHES_FOUND)
    models->count = first;
  else if (found.count == 1
           && !adq_model_at (models, found.source[0])->is_branch)
    {
      x.subject.source = found.source[0];
      x.is_linear = adq_model_at (models, found.source[0])->is_linear;
      x.is_settled = true;
    }
  else
    {
      adq_crossing branch = x;
      branch.role = ADQ_BRANCH;
      branch.is_settled = true;
      for (size_t i = 0; i < found.count; i++)
        {
          branch.subject.source = found.source[i];
          branch.is_linear = adq_model_at (models, found.source[i])->is_linear;
          sift (c, t, branch);
        }
      /* If it changes sign and no branch does, it jumps.  */
      if (c->cutter->crossings.count == listed && x.is_surface
          && adq_min (-survey.least, survey.most) > survey.noise + contact)
        {
          outcome = ADQ_BRANCHES_UNKNOWN;
          x.is_settled = true;
        }
      else
        {
          x.role = ADQ_BRANCHED;
          x.range = survey.most - survey.least;
          x.first_plane = found.source[0];
          x.planes = found.are_planes ? found.count : 0;
          x.subject.contact = contact;
        }
    }
  push (c, x);
  return outcome;
}

static bool
may_branch (const adq_cut *c, const adq_crossing *x)
{
  return x->role == ADQ_WHOLE_SET && !x->is_settled
         && c->searches < BRANCH_SEARCHES;
}

/* Returns whether any of the task's functions need not cut it.  */
static bool
drop_needless (adq_cut *c, task *t, adq_passage p)
{
  adq_list *crossings = &c->cutter->crossings;
  if (!adq_leave_open (&p))
    return false;
  crossings->count = t->first;
  for (adq_set rest = p.undone; rest != 0; rest &= rest - 1)
    *crossing_at (c, crossings->count++) = p.crossing[adq_first (rest)];
  t->has_survey = false;
  return true;
}

/* NOLINTBEGIN(misc-no-recursion): the splits bound the depth.  */

static void cut_box (adq_cut *c, task *t);

/* Does the task of a part of its box.  */
static void
cut_part (adq_cut *c, const task *whole, const adq_box *box, size_t splits,
          double part)
{
  adq_list *crossings = &c->cutter->crossings;
  task t = {
    .box = *box, .splits = splits, .first = crossings->count, .part = part
  };
  bool is_kept = adq_is_dividing (&c->divider);
  for (size_t i = whole->first; is_kept && i < t.first; i++)
    is_kept = sift (c, &t, *crossing_at (c, i));
  if (is_kept)
    cut_box (c, &t);
  crossings->count = t.first;
}

static void
halve (adq_cut *c, const task *t, size_t axis)
{
  adq_box halves[2];
  c->divider.smallest = adq_min (c->divider.smallest, t->part);
  if (t->outlier != nullptr)
    adq_split_at_mark (&t->box, t->outlier, halves);
  else
    adq_split_box (&t->box, axis, NAN, halves);
  for (size_t i = 0; i < 2; i++)
    cut_part (c, t, &halves[i], t->splits + 1, t->part / 2);
}

/* Tries the task with branches for each level set that may have them, and
   halves it if they are not borne out.  */
static void
cut_by_branches (adq_cut *c, task *t)
{
  adq_list *crossings = &c->cutter->crossings;
  const adq_cut_progress before = adq_progress_of (c);
  task own = { .box = t->box,
               .splits = t->splits,
               .first = crossings->count,
               .part = t->part,
               .bent_axis = ADQ_NO_AXIS };
  bool is_done = true, has_branches = false;
  for (size_t i = t->first; is_done && i < own.first; i++)
    if (!may_branch (c, crossing_at (c, i)))
      is_done = push (c, *crossing_at (c, i));
    else
      {
        const adq_branching outcome = push_branches (c, &own, i);
        crossing_at (c, i)->is_settled = outcome == ADQ_BRANCHES_UNKNOWN;
        has_branches |= outcome == ADQ_BRANCHES_FOUND;
        is_done
            = outcome == ADQ_BRANCHES_FOUND || outcome == ADQ_BRANCHES_UNKNOWN;
      }
  if (!has_branches)
    crossings->count = own.first;
  if (is_done)
    cut_box (c, has_branches ? &own : t);
  crossings->count = own.first;
  if (c->divider.state == ADQ_REFUTED && has_branches)
    {
      c->divider.state = ADQ_DIVIDING;
      is_done = false;
    }
  if (!is_done)
    adq_return_to (c, before);
  /* With no axis to halve, the level sets must do as they are.  */
  const bool is_last = own.bent_axis == ADQ_NO_AXIS;
  for (size_t i = t->first; is_last && i < own.first; i++)
    crossing_at (c, i)->is_settled = true;
  if (!is_done && is_last)
    cut_box (c, t);
  else if (!is_done)
    halve (c, t, own.bent_axis);
}

static void
cut_box (adq_cut *c, task *t)
{
  const size_t dim = adq_cut_chart (c)->element.dim,
               count = c->cutter->crossings.count - t->first;
  const bool fits = count <= ADQ_MOST_CROSSINGS;
  size_t planes = 0, curved = 0;
  bool branches = false;
  for (size_t i = t->first; i < t->first + count; i++)
    {
      const adq_crossing *x = crossing_at (c, i);
      planes += x->is_linear;
      curved += !x->is_linear && x->role != ADQ_BRANCHED;
      branches |= may_branch (c, x);
    }
  const adq_passage p = { .cut = c,
                          .crossing = crossing_at (c, t->first),
                          .count = count,
                          .part = t->part,
                          .undone = fits ? adq_only (count) - 1 : 0,
                          .surface = count };
  if (!adq_is_dividing (&c->divider) || (fits && !adq_solid_may_keep (&p)))
    return;
  if (fits && drop_needless (c, t, p))
    {
      cut_box (c, t);
      return;
    }
  c->is_whole = t->splits == 0 && planes + curved == 0;
  if (!fits && t->part <= adq_max (c->divider.finest, ADQ_NEGLIGIBLE))
    c->divider.lost
        += c->has_surface ? pow (t->part, 1 - 1 / (double)dim) : t->part;
  else if (!fits || t->outlier != nullptr
           || ((curved > adq_larger (dim, 2) || planes > MOST_PLANES)
               && t->splits < PARTING_SPLITS * dim
               && t->part > c->divider.finest))
    halve (c, t, t->splits % dim);
  else if (branches)
    cut_by_branches (c, t);
  else
    adq_arrange (p, &t->box, t->has_survey ? &t->survey : nullptr);
}

/* NOLINTEND(misc-no-recursion) */

/* Of the pyramids that fill a simplex from a vertex, takes the one whose last
   axis, which alone has parallel columns, crosses the function best.  */
static void
orient_simplex (adq_cut *c, size_t source, adq_box *box)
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

/* The marks start the cutter's room.  */
static void
mark_points (const adq_cut *c)
{
  const adq_surveyor *s = &c->divider.surveyor;
  if (s->mark_count == 0)
    return;
  adq_chart root = *s->chart;
  const size_t dim = root.element.dim;
  adq_chart_enter (&root, s->root);
  for (size_t i = 0; i < s->mark_count; i++)
    {
      double u[GSL_ADQ_MAX_DIM];
      adq_chart_invert (&root, root.avoid.points + i * dim, u);
      memcpy ((double *)c->cutter->room.data + i * dim, u, dim * sizeof *u);
    }
}

void
adq_cut_whole_element (adq_cut *c)
{
  adq_surveyor *s = &c->divider.surveyor;
  const adq_element *element = &s->chart->element;
  const gsl_adq_domain *D = c->domain;
  task t = { .box = { .axes = adq_only (element->dim) - 1 }, .part = 1 };
  memcpy (t.box.lo, element->lo, element->dim * sizeof *t.box.lo);
  memcpy (t.box.hi, element->hi, element->dim * sizeof *t.box.hi);
  s->root = ADQ_NO_PATCH;
  c->divider.state = ADQ_DIVIDING;
  c->is_whole = false;
  c->searches = 0;
  adq_list_reset (&c->cutter->crossings, sizeof (adq_crossing));
  mark_points (c);
  for (size_t i = 0; i < D->level_sets.count; i++)
    {
      const gsl_adq_part part = adq_domain_level_set (D, i)->part;
      const bool is_surface
          = part == GSL_ADQ_ON
            || (part == GSL_ADQ_ACROSS && D->solid_part == GSL_ADQ_ON);
      if (!sift (c, &t,
                 (adq_crossing){ .subject = { .source = i },
                                 .set = i,
                                 .part = part,
                                 .is_surface = is_surface }))
        return;
    }
  size_t curved = 0;
  while (curved < c->cutter->crossings.count
         && crossing_at (c, curved)->is_linear)
    curved++;
  if (element->shape != ADQ_SIMPLEX || curved == c->cutter->crossings.count)
    {
      cut_box (c, &t);
      return;
    }
  orient_simplex (c, crossing_at (c, curved)->subject.source, &t.box);
  mark_points (c);
  cut_part (c, &t, &t.box, 0, 1);
}

void
adq_cut_at_fronts (adq_cut *c, const adq_box *box, size_t first, size_t count)
{
  for (size_t i = first; i < first + count; i++)
    {
      const adq_front *front
          = adq_list_at (adq_cut_chart (c)->atlas.fronts, i);
      push (c, (adq_crossing){
                   .subject = { ADQ_FIRST_FRONT + i, 4 * front->noise, 0, 0 },
                   .part = GSL_ADQ_ACROSS,
                   .is_settled = true });
    }
  cut_part (c, &(task){}, box, 0, 1);
}
