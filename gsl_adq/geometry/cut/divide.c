/* Where a function rises steadily along an axis, its level set is a graph over
   the other axes (Saye, SIAM J. Sci. Comput. 37, 2015).  The graph exists
   where the function is negative on the lower face and not on the upper.  So
   the base is divided by those two, in the same way and one dimension down.
   A box with no such axis is halved.  */

#include "divide.h"

#include "gsl_adq/base/numeric.h"

/* Halving a smooth function makes it steady in fewer splits for each axis than
   this.  After them it need only be monotone, as across a kink.  */
static constexpr size_t PATIENCE = 2;

/* A model is only as accurate as its whole element's values.  After so many
   splits for each axis, the feature is too small for that.  */
static constexpr size_t MODEL_SPLITS = 4;

/* A box that still has no steady axis may be parted at a ridge after these. */
static constexpr size_t RIDGE_SPLITS = 2;

/* Noise hides the tip of a cusp from a box that rises by fewer noises than
   this, so it counts as left out, though it keeps what it finds.  */
static constexpr double TIP_NOISES = 1000;

/* A surface is a graph only along an axis that has this fraction of the range.
   On any other it may run along the columns, and be lost in their noise.  */
static constexpr double LEAST_RISE = 1.0 / 32;

/* A root takes about so many values.  Charts within charts multiply them, and
   beyond the last figure a run would seem to hang.  */
static constexpr float STEADY_VALUES = 3.5F;
static constexpr float ROUGH_VALUES = 8;
static constexpr float FLAT_VALUES = 2;
static constexpr float MOST_VALUES = 1e5F;

/* A learnt front need not be followed, and is given up sooner.  */
static constexpr float MOST_FOR_FRONT = 1000;

typedef struct
{
  adq_subject subject;
  bool is_boundary; /* and not its trace on a face */
  size_t splits, tries;
  double part; /* of the element, by volume */
} task;

/* A box of columns, while its base is divided.  */
typedef struct
{
  adq_sink sink;
  const adq_sink *next;
  const adq_box *box;
  task on_faces;
  size_t axis;
  adq_graph graph;
} columns;

static void divide (adq_divider *d, task t, const adq_box *box,
                    const adq_survey *known, const adq_sink *sink);

bool
adq_is_dividing (const adq_divider *d)
{
  return d->state == ADQ_DIVIDING
         && adq_halt_code (d->surveyor.chart->atlas.halt) == 0;
}

adq_patch *
adq_add_patch (adq_divider *d, adq_patch_id parent, adq_patch_kind kind,
               size_t face)
{
  adq_patch *patch = d->patches->count < UINT32_MAX
                         ? adq_list_grow (d->patches, 1)
                         : nullptr;
  if (patch == nullptr)
    {
      d->state = ADQ_OUT_OF_MEMORY;
      return nullptr;
    }
  memset (patch, 0, d->patches->stride);
  patch->parent = parent;
  patch->kind = kind;
  patch->face = (unsigned)face;
  return patch;
}

static const adq_patch *
patch_at (const adq_divider *d, adq_patch_id id)
{
  return adq_chart_patch (d->surveyor.chart, id);
}

static bool
add_graph (adq_divider *d, const columns *c, adq_patch_kind kind,
           adq_sign sign)
{
  adq_patch *patch = adq_add_patch (d, c->box->patch, kind, c->axis);
  if (patch == nullptr)
    return false;
  patch->axes = c->box->axes & ~(1U << c->axis);
  patch->graph = c->graph;
  patch->graph.is_negative = sign == ADQ_NEGATIVE;
  for (size_t k = 0; k < d->surveyor.chart->element.dim; k++)
    patch->axis[k]
        = (adq_patch_axis){ .lo = c->box->lo[k], .hi = c->box->hi[k] };
  return true;
}

/* Copies the patches that BASE has within OUTER, to lie within the last.  */
static bool
nest_patches (adq_divider *d, adq_patch_id base, adq_patch_id outer)
{
  while (outer != base)
    {
      adq_patch_id next = base;
      while (patch_at (d, next)->parent != outer)
        next = patch_at (d, next)->parent;
      const adq_patch_id parent = (adq_patch_id)d->patches->count;
      adq_patch *copy = adq_add_patch (d, parent, ADQ_UP_TO_GRAPH, 0);
      if (copy == nullptr)
        return false;
      memcpy (copy, patch_at (d, outer = next), d->patches->stride);
      copy->parent = parent;
    }
  return true;
}

static void
pass_on (adq_divider *d, const adq_sink *sink, const adq_box *piece,
         adq_sign sign)
{
  if ((sink->wanted & sign) != 0 && adq_is_dividing (d))
    sink->take (d, sink, piece, sign);
}

/* The columns over BASE, from LO to HI.  */
static void
pass_columns (adq_divider *d, const columns *c, const adq_box *base, double lo,
              double hi, adq_sign sign)
{
  adq_box piece = *base;
  piece.axes |= 1U << c->axis;
  piece.lo[c->axis] = lo;
  piece.hi[c->axis] = hi;
  pass_on (d, c->next, &piece, sign);
}

/* A learnt front is given up at once.  */
static void
leave_out (adq_divider *d, size_t source, double part)
{
  d->lost += part > ADQ_NEGLIGIBLE || d->finest > 0 ? part : 0;
  if (source >= ADQ_FIRST_FRONT && d->lost > 0)
    d->state = ADQ_OUT_OF_PIECES;
}

/* Gives BASE a patch of that kind on the columns' axis, outside its own. False
   if the part with SIGN is not wanted or too costly, or there is no memory. */
static bool
raise_base (adq_divider *d, const columns *c, adq_patch_kind kind,
            adq_sign sign, adq_box *base)
{
  if ((c->next->wanted & sign) == 0 || !add_graph (d, c, kind, sign)
      || !nest_patches (d, base->patch, c->box->patch))
    return false;
  base->patch = (adq_patch_id)d->patches->count;
  if (adq_placing_cost (d->patches, base->patch)
      <= (c->graph.source < ADQ_FIRST_FRONT ? MOST_VALUES : MOST_FOR_FRONT))
    return true;
  leave_out (d, c->graph.source, c->on_faces.part);
  return false;
}

/* Where the base was divided, its edge is on the level set.  */
static void
pass_whole (adq_divider *d, const columns *c, adq_box base, adq_sign sign)
{
  bool is_divided = base.patch != c->box->patch;
  for (size_t k = 0; k < GSL_ADQ_MAX_LEVEL_SET_DIM; k++)
    is_divided
        |= base.axes >> k & 1
           && (base.lo[k] != c->box->lo[k] || base.hi[k] != c->box->hi[k]);
  if (!is_divided || !c->graph.is_boundary
      || raise_base (d, c, ADQ_BESIDE_GRAPH, sign, &base))
    pass_columns (d, c, &base, c->box->lo[c->axis], c->box->hi[c->axis], sign);
}

/* The side of the graph over BASE that has SIGN.  */
static void
pass_side (adq_divider *d, const columns *c, adq_box base, adq_sign sign)
{
  if (raise_base (d, c,
                  (sign == ADQ_NEGATIVE) == c->graph.rising ? ADQ_UP_TO_GRAPH
                                                            : ADQ_FROM_GRAPH,
                  sign, &base))
    pass_columns (d, c, &base, 0, 1, sign);
}

/* On a line within a face the graph is a point, and needs no patch.  */
static void
split_line (adq_divider *d, const columns *c, const adq_box *base)
{
  const adq_chart *chart = d->surveyor.chart;
  double u[GSL_ADQ_MAX_LEVEL_SET_DIM] = { 0 }, spare = 0;
  if (!add_graph (d, c, ADQ_ON_GRAPH, ADQ_MIXED))
    return;
  adq_chart_step (chart, adq_list_at (d->patches, --d->patches->count),
                  chart->element.dim,
                  &(adq_mapped){ 1, u, &spare, nullptr, false });
  const double lo = c->box->lo[c->axis], hi = c->box->hi[c->axis],
               root = u[c->axis];
  if (root > lo)
    pass_columns (d, c, base, lo, root,
                  c->graph.rising ? ADQ_NEGATIVE : ADQ_POSITIVE);
  if (root < hi)
    pass_columns (d, c, base, root, hi,
                  c->graph.rising ? ADQ_POSITIVE : ADQ_NEGATIVE);
}

/* The lower face is negative over BASE, and the upper has SIGN.  A surface
   that lies along a face belongs to the box on its negative side.  */
static void
take_upper (adq_divider *d, const adq_sink *sink, const adq_box *base,
            adq_sign sign)
{
  const columns *c = (const columns *)sink;
  adq_box surface = *base;
  if (sign != ADQ_NEGATIVE
      && raise_base (d, c, ADQ_ON_GRAPH, ADQ_MIXED, &surface))
    pass_on (d, c->next, &surface, ADQ_MIXED);
  if (sign == ADQ_NEGATIVE || (sign == ADQ_ZERO && !c->graph.rough))
    pass_whole (d, c, *base, ADQ_NEGATIVE);
  else if (base->axes == 0 && !c->graph.is_boundary)
    split_line (d, c, base);
  else
    {
      pass_side (d, c, *base, ADQ_NEGATIVE);
      pass_side (d, c, *base, ADQ_POSITIVE);
    }
}

static void
divide_face (adq_divider *d, const columns *c, const adq_box *base, bool upper)
{
  adq_box face = *base;
  adq_hold_axis (
      &face, c->axis,
      (upper == c->graph.rising ? c->box->hi : c->box->lo)[c->axis]);
  divide (d, c->on_faces, &face, nullptr, &c->sink);
}

static void
take_lower (adq_divider *d, const adq_sink *sink, const adq_box *base,
            adq_sign sign)
{
  columns c = *(const columns *)sink;
  if (sign != ADQ_NEGATIVE)
    {
      pass_whole (d, &c, *base, ADQ_POSITIVE);
      return;
    }
  c.sink = (adq_sink){ take_upper, ADQ_POSITIVE | ADQ_ZERO
                                       | (c.next->wanted & ADQ_NEGATIVE) };
  divide_face (d, &c, base, true);
}

/* NULL for a user's level set.  */
static const adq_front *
front_of (const adq_divider *d, size_t source)
{
  return source < ADQ_FIRST_FRONT
             ? nullptr
             : adq_list_at (d->surveyor.chart->atlas.fronts,
                            source - ADQ_FIRST_FRONT);
}

/* NOLINTBEGIN(misc-no-recursion): splits and dimensions bound the depth.  */

/* The values that a root takes in PATCH, if one with no patch takes that many.
   A learnt FRONT is so cheap that the ends of its bracket count too, and the
   map of each patch.  */
static float
root_cost (const adq_divider *d, const adq_front *front, adq_patch_id patch,
           float values)
{
  float each = adq_placing_cost (d->patches, patch);
  if (front == nullptr)
    return values * (1 + each);
  for (; patch != ADQ_NO_PATCH;
       patch
       = ((const adq_patch *)adq_list_at (d->patches, patch - 1))->parent)
    each++;
  return (values + 2) * (adq_front_cost (front) + each);
}

static void
divide_columns (adq_divider *d, task t, const adq_box *box,
                const adq_survey *survey, size_t axis, const adq_sink *sink)
{
  const adq_front *front = front_of (d, t.subject.source);
  const bool rough = axis != survey->steady_axis,
             is_flat = front != nullptr && front->degree == 1;
  const double rise = fabs (survey->rise[axis]);
  adq_box face = *box;
  const columns c = {
    { take_lower,
      ADQ_NEGATIVE
          | (sink->wanted & ADQ_POSITIVE ? ADQ_POSITIVE | ADQ_ZERO : 0) },
    sink,
    box,
    { { t.subject.source,
        adq_max (survey->noise, sink->wanted == ADQ_MIXED
                                    ? adq_contact (t.subject, survey)
                                    : 0),
        0, t.subject.jitter },
      false,
      t.splits,
      0,
      t.part },
    axis,
    { .frame = box->patch,
      .source = (uint32_t)t.subject.source,
      .rise = rise,
      .noise = survey->noise,
      .margin = front == nullptr ? 0 : (float)front->margin,
      .cost = root_cost (d, front, box->patch,
                         rough     ? ROUGH_VALUES
                         : is_flat ? FLAT_VALUES
                                   : STEADY_VALUES),

      .rising = survey->rise[axis] == rise,
      .rough = rough,
      .is_boundary = t.is_boundary }
  };
  adq_hold_axis (&face, axis, (c.graph.rising ? box->lo : box->hi)[axis]);
  divide (d, c.on_faces, &face, nullptr, &c.sink);
}

static size_t
monotone_axis (task t, const adq_box *box, const adq_survey *survey)
{
  size_t best = ADQ_NO_AXIS, axes = 0;
  for (size_t k = 0; k < GSL_ADQ_MAX_LEVEL_SET_DIM; k++)
    {
      axes += box->axes >> k & 1;
      if (survey->monotone_axes >> k & 1
          && (best == ADQ_NO_AXIS
              || fabs (survey->rise[k]) > fabs (survey->rise[best])))
        best = k;
    }

  return survey->straddles && t.tries >= PATIENCE * axes ? best : ADQ_NO_AXIS;
}

static size_t
choose_axis (task t, const adq_box *box, const adq_survey *survey,
             bool is_surface)
{
  const size_t steady = survey->steady_axis;
  if (survey->outlier != nullptr)
    return ADQ_NO_AXIS;
  if (!is_surface)
    return steady != ADQ_NO_AXIS ? steady : monotone_axis (t, box, survey);
  return steady != ADQ_NO_AXIS
                 && fabs (survey->rise[steady])
                        >= LEAST_RISE * (survey->most - survey->least)
             ? steady
             : ADQ_NO_AXIS;
}

/* The fraction of the element's measure that is lost with the box.  A surface
   in a thin one may yet be large.  */
static double
measure_of (const adq_divider *d, task t, const adq_box *box, bool is_surface)
{
  const adq_element *element = &d->surveyor.chart->element;
  double thinnest = 1;
  for (size_t k = 0; is_surface && k < element->dim; k++)
    thinnest = adq_min (
        thinnest, (box->hi[k] - box->lo[k])
                      / adq_whole_width (d->surveyor.chart, box->patch, k));
  return t.part / thinnest;
}

void
adq_split_at_mark (const adq_box *box, const double mark[], adq_box halves[2])
{
  size_t axis = 0;
  while (mark[axis] == box->lo[axis] || mark[axis] == box->hi[axis])
    axis++;
  adq_split_box (box, axis, mark[axis], halves);
}

/* Goes back to the level set itself, or for nodal values to their rounding.  A
   branch has none to go back to, so its box must be smaller.  */
static void
drop_model (adq_divider *d, task *t, const adq_box *box)
{
  const adq_model *model
      = adq_model_at (d->surveyor.chart->atlas.models, t->subject.source);
  /* A nodal model's traces on faces are what neighbours agree on.  */
  if (model != nullptr && t->is_boundary
      && adq_domain_level_set (d->surveyor.chart->atlas.domain, model->set)
             ->is_nodal)
    t->subject.jitter = model->noise;
  if (model == nullptr || model->is_linear
      || (model->is_nodal && !t->is_boundary)
      || adq_domain_level_set (d->surveyor.chart->atlas.domain, model->set)
             ->is_nodal)
    return;
  if (!model->is_branch)
    t->subject.source = model->set | (t->subject.source & ADQ_NEGATED);
  else if (t->is_boundary && box->patch == d->surveyor.root)
    d->state = ADQ_REFUTED;
}

/* A task that waits for the two sides of a ridge.  */
typedef struct
{
  adq_sink sink;
  const adq_sink *next;
  task waiting;
} ridge;

static void
take_flank (adq_divider *d, const adq_sink *sink, const adq_box *flank,
            adq_sign)
{
  const ridge *r = (const ridge *)sink;
  /* A surface is measured on straight columns: those of the outermost graph.
   */
  for (adq_patch_id id = flank->patch;
       r->next->wanted == ADQ_MIXED && id != d->surveyor.root;
       id = patch_at (d, id)->parent)
    d->surveyor.barred_axes = ~(1U << patch_at (d, id)->face);
  divide (d, r->waiting, flank, nullptr, r->next);
  d->surveyor.barred_axes = 0;
}

/* Boxes would have to be as small as a slanted cusp or wall is thin.  But its
   middle is where the derivative across it vanishes, and in the charts on
   either side of that they can be long.  Returns whether it did the task.  */
static bool
part_at_ridge (adq_divider *d, task t, const adq_box *box, size_t axis,
               const adq_sink *sink)
{
  if (d->ridges == nullptr || !t.is_boundary || box->patch != d->surveyor.root
      || t.splits != RIDGE_SPLITS * d->surveyor.chart->element.dim)
    return false;
  const adq_model *model = adq_model_at (d->ridges, t.subject.source);
  if (model == nullptr || model->is_nodal || model->is_linear)
    return false;
  task slope
      = { { t.subject.source, t.subject.noise, 0, 0 }, false, 0, 0, t.part };
  t.splits++;
  const ridge r
      = { { take_flank, ADQ_NEGATIVE | ADQ_ZERO | ADQ_POSITIVE }, sink, t };
  if (adq_differentiate_model (d->ridges, axis, &slope.subject.source))
    divide (d, slope, box, nullptr, &r.sink);
  else
    d->state = ADQ_OUT_OF_MEMORY;
  return true;
}

static void
divide (adq_divider *d, task t, const adq_box *box, const adq_survey *known,
        const adq_sink *sink)
{
  const bool is_surface = sink->wanted == ADQ_MIXED;
  adq_survey survey;
  if (d->surveyor.surveys_left == 0 && d->state == ADQ_DIVIDING)
    d->state = ADQ_OUT_OF_PIECES;
  if (!adq_is_dividing (d))
    return;
  const adq_sign sign = known != nullptr
                            ? ADQ_MIXED
                            : adq_find_sign (&d->surveyor, t.subject, box,
                                             is_surface, &survey);
  if (sign == ADQ_ZERO && is_surface && t.splits > 0)
    leave_out (d, t.subject.source, measure_of (d, t, box, true));
  if (sign != ADQ_MIXED)
    {
      pass_on (d, sink, box, sign);
      return;
    }
  if (known != nullptr)
    survey = *known;
  const size_t axis = choose_axis (t, box, &survey, is_surface);
  if (axis != ADQ_NO_AXIS)
    {
      if (is_surface
          && (d->ridges != nullptr
              || t.splits >= MODEL_SPLITS * d->surveyor.chart->element.dim)
          && survey.touches
          && fabs (survey.rise[axis]) < TIP_NOISES * survey.noise)
        leave_out (d, t.subject.source, measure_of (d, t, box, true));
      divide_columns (d, t, box, &survey, axis, sink);
      return;
    }
  const size_t halved = adq_axis_to_halve (&d->surveyor, box, &survey);
  adq_box halves[2];
  const double measure = measure_of (d, t, box, is_surface);
  if (measure <= d->finest
      || (survey.outlier == nullptr && halved == ADQ_NO_AXIS))
    {
      leave_out (d, t.subject.source, measure);
      return;
    }
  d->smallest = adq_min (d->smallest, measure);
  if (survey.outlier != nullptr)
    adq_split_at_mark (box, survey.outlier, halves);
  else if (part_at_ridge (d, t, box, halved, sink))
    return;
  else
    adq_split_box (box, halved, NAN, halves);
  if (++t.splits == MODEL_SPLITS * d->surveyor.chart->element.dim)
    drop_model (d, &t, box);
  t.tries += survey.monotone_axes != 0;
  t.part /= 2;
  divide (d, t, &halves[0], nullptr, sink);
  divide (d, t, &halves[1], nullptr, sink);
}

/* NOLINTEND(misc-no-recursion) */

void
adq_divide (adq_divider *d, adq_subject subject, const adq_box *box,
            double part, const adq_survey *survey, const adq_sink *sink)
{
  divide (d, (task){ subject, true, 0, 0, part }, box, survey, sink);
}
