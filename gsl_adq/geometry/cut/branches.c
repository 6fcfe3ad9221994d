/* A branch is fitted in a small neighbourhood of a sample that no other
   explains, and then again on the samples that agree with it in ever larger
   ones.  It may hold only in a thin layer along a face, so the small one is
   also moved towards the corners.  */

#include "branches.h"

#include "quadric.h"

enum
{
  /* Neighbourhoods shrink by this factor, so many times.  */
  SHRINKAGE = 4,
  SIZES = 4,
  /* Seeds may fail so often in a row: scattered ones, and those that may lie
     on kinks.  */
  FIRST_FAILURES = 3,
  MOST_FAILURES = 16,
  /* Samples beside a seed on a kink, which become seeds themselves.  */
  NEW_SEEDS = 6
};

/* A fit is off by up to so many noises in the next larger neighbourhood.  */
static constexpr double EXTRAPOLATED = 256;

/* Another branch soon differs by more than so many.  If a sixth of the samples
   lie between, the function is smooth there, but of another kind.  */
static constexpr double DISTINCT = 1e4 * EXTRAPOLATED;
static constexpr double APART
    = 1e-3; /* of the largest value, if that is less */
static constexpr size_t BETWEEN_PARTS = 6;

/* This fraction of the samples may be left, in slivers of other branches.  */
static constexpr double UNEXPLAINED = 0.1;

/* But none that is below this fraction of the largest, and so near a surface.
 */
static constexpr double SMALL = 1.0 / 32;

static_assert ((ADQ_MODEL_DIM + 1) * (ADQ_MODEL_DIM + 2)
                   <= ADQ_SAMPLES_FOR_BRANCHES,
               "the scattered samples give a neighbourhood its points");

typedef struct
{
  adq_samples *s;
  double largest, zero; /* of the values; and what counts as none */
  double depth; /* of the rarer sign, over the largest; 0 unless it is small */
  double distinct; /* noises */
  size_t fitted;
  adq_quadric q, adopted[ADQ_MOST_BRANCHES]; /* in hand; and as those found */
  /* The samples that it is fitted to.  The first few stay.  */
  size_t count, fixed, which[ADQ_MOST_FITTED];
} search;

/* The samples from FIRST to END that agree take the places of the oldest.  */
static void
refit (search *f, size_t first, size_t end)
{
  size_t which[ADQ_MOST_FITTED], count = f->fixed;
  memcpy (which, f->which, count * sizeof *which);
  for (size_t i = end;
       i > first && count < (f->fixed + 2 * (size_t)ADQ_MOST_FITTED) / 3; i--)
    if (adq_quadric_fits (f->s, &f->q, adq_sample_at (f->s, i - 1),
                          EXTRAPOLATED))
      which[count++] = i - 1;
  if (count == f->fixed)
    return;
  for (size_t i = f->fixed; i < f->count && count < ADQ_MOST_FITTED; i++)
    which[count++] = f->which[i];
  if (adq_fit_quadric (f->s, which, count, &f->q))
    memcpy (f->which, which, (f->count = count) * sizeof *which);
}

static bool
drifts (const search *f, size_t first, size_t count)
{
  size_t between = 0;
  for (size_t i = first; i < first + count; i++)
    between
        += adq_quadric_fits (f->s, &f->q, adq_sample_at (f->s, i), f->distinct)
           && !adq_quadric_fits (f->s, &f->q, adq_sample_at (f->s, i),
                                 EXTRAPOLATED);
  return BETWEEN_PARTS * between >= count;
}

static bool
is_small (const search *f, const adq_sample *sample)
{
  return fabs (sample->value) < SMALL * f->largest
         && fabs (sample->value) > f->zero;
}

/* Shrinks *FRACTION until a neighbourhood of that size fits.  */
static adq_branching
fit_locally (search *f, size_t seed, double *fraction)
{
  adq_samples *s = f->s;
  const size_t known = s->list.count,
               n = adq_quadric_samples (s->chart->element.dim);
  f->count = f->fixed = n + 1;
  for (size_t i = 0; i <= n; i++)
    f->which[i] = i < n ? known + i : seed;
  for (size_t size = 0; size < SIZES; size++)
    {
      if (!adq_sample_near (s, seed, *fraction /= SHRINKAGE, 0, n))
        return ADQ_BRANCHES_FAILED;
      if (adq_fit_quadric (s, f->which, f->count, &f->q))
        return ADQ_BRANCHES_FOUND;
      s->list.count = known;
    }
  return ADQ_BRANCHES_UNKNOWN;
}

static adq_branching
grow (search *f, size_t seed, double first)
{
  adq_samples *s = f->s;
  const size_t known = s->list.count,
               n = adq_quadric_samples (s->chart->element.dim);
  /* In a thin layer, the other branches are close by.  */
  const bool is_wide = first == 1;
  const adq_branching outcome = fit_locally (f, seed, &first);
  if (outcome != ADQ_BRANCHES_FOUND)
    return outcome;
  bool is_branch = true;
  for (double fraction = first;
       is_branch && (fraction *= SHRINKAGE) < 1 - first;)
    {
      if (!adq_sample_near (s, seed, first, fraction, n)
          || !adq_sample_near (s, seed, fraction, 0, n))
        return ADQ_BRANCHES_FAILED;
      is_branch = !is_wide || !drifts (f, s->list.count - n, n);
      refit (f, s->list.count - 2 * n, s->list.count);
    }
  is_branch = is_branch
              && !(is_wide && drifts (f, s->nodes, ADQ_SAMPLES_FOR_BRANCHES));
  refit (f, 0, known);
  s->list.count = known;
  return is_branch ? ADQ_BRANCHES_FOUND : ADQ_BRANCHES_UNKNOWN;
}

static bool
is_scattered (const adq_samples *s, size_t i)
{
  return i >= s->nodes && i < s->nodes + ADQ_SAMPLES_FOR_BRANCHES;
}

/* Scattered samples come first, as nodes often lie on kinks, and from the
   inside out; and then the latest.  SIZE_MAX if there is none.  */
static size_t
next_seed (const adq_samples *s)
{
  size_t latest = SIZE_MAX, lowest = SIZE_MAX;
  for (size_t i = 0; i < s->list.count; i++)
    if (!adq_sample_at (s, i)->is_explained && !adq_sample_at (s, i)->is_tried)
      {
        if (!is_scattered (s, i))
          latest = i;
        else if (lowest == SIZE_MAX
                 || adq_sample_at (s, i)->value
                        < adq_sample_at (s, lowest)->value)
          lowest = i;
      }
  return lowest != SIZE_MAX ? lowest : latest;
}

static void
explain (search *f)
{
  for (size_t i = 0; i < f->s->list.count; i++)
    {
      adq_sample *sample = adq_sample_at (f->s, i);
      const bool fits = adq_quadric_fits (f->s, &f->q, sample, EXTRAPOLATED);
      sample->is_explained |= fits;
      sample->has_surface |= fits && f->q.a != 0;
    }
}

/* Beyond the edge in which two branches meet, a distance is to that edge.  It
   is no quadric if the edge is curved, but it has no zeros either.  */
static bool
is_beyond_edge (const search *f, const adq_sample *sample,
                const adq_branches *found)
{
  size_t behind = 0;
  for (size_t i = 0; i < found->count; i++)
    {
      double u[ADQ_MODEL_DIM], value;
      memcpy (u, sample->u, sizeof u);
      adq_reference_level (f->s->chart, found->source[i], 1, u, &value);
      behind += value / sample->value > 0 && value / sample->value < 2;
    }
  return behind >= 2;
}

static adq_branching
verdict_of (const search *f, const adq_branches *found, size_t *left)
{
  bool is_near = false;
  *left = 0;
  for (size_t i = 0; i < f->s->list.count; i++)
    {
      const adq_sample *sample = adq_sample_at (f->s, i);
      if (sample->is_explained || sample->is_near_seed
          || is_beyond_edge (f, sample, found))
        continue;
      ++*left;
      is_near |= is_small (f, sample);
    }
  return (double)*left > UNEXPLAINED * (double)f->s->list.count
             ? ADQ_BRANCHES_UNKNOWN
         : is_near ? ADQ_BRANCHES_CROWDED
                   : ADQ_BRANCHES_FOUND;
}

/* Near a surface, branches may be as narrow as the value is small.  A seed
   that lies on a kink there leaves its neighbours as seeds.  */
static adq_branching
try_seed (search *f, size_t seed)
{
  adq_samples *s = f->s;
  const adq_sample own = *adq_sample_at (s, seed);
  const size_t known = s->list.count;
  const double size = is_scattered (s, seed) ? 0
                      : is_small (f, &own)   ? fabs (own.value) / f->largest
                                             : f->depth;
  adq_sample_at (s, seed)->is_tried = true;
  adq_branching outcome = grow (f, seed, 1);
  if (outcome == ADQ_BRANCHES_UNKNOWN && size > 0)
    outcome = grow (f, seed, size);
  if (outcome == ADQ_BRANCHES_UNKNOWN && size > 0 && is_small (f, &own)
      && !own.is_near_seed
      && !adq_sample_near (s, seed, size / 2, 0, NEW_SEEDS))
    return ADQ_BRANCHES_FAILED;
  for (size_t i = known; i < s->list.count; i++)
    adq_sample_at (s, i)->is_near_seed = true;
  return outcome;
}

/* A second fit of one branch would count its surface twice.  */
static bool
is_repeated (const search *f, const adq_list *models,
             const adq_branches *found)
{
  for (size_t i = 0; i < found->count; i++)
    {
      const adq_model *model = adq_model_at (models, found->source[i]);
      double gap = 0;
      for (size_t m = 0; m < adq_larger (model->terms, f->q.terms); m++)
        gap += fabs ((m < model->terms ? model->term[m].coefficient : 0)
                     - f->q.coefficient[m]);
      if (gap <= f->distinct * f->s->noise)
        return true;
    }
  return false;
}

static adq_branching
adopt (search *f, adq_list *models, adq_branches *found)
{
  if (f->fitted++ == ADQ_MOST_BRANCHES)
    return ADQ_BRANCHES_CROWDED;
  explain (f);
  if (f->q.a == 0 || is_repeated (f, models, found))
    return ADQ_BRANCHES_FOUND;
  f->adopted[found->count] = f->q;
  adq_model *model
      = adq_add_quadric (f->s, &f->q, models, &found->source[found->count++]);
  if (model == nullptr)
    return ADQ_BRANCHES_FAILED;
  model->is_branch = true;
  return ADQ_BRANCHES_FOUND;
}

/* Beside a solid's edge, its distance hides that of a face, but in a layer as
   thin as the box is deep in the solid.  Such a layer lies along one of the
   box's own faces, the one on which node I has that STRIDE and END.  */
static adq_branching
search_layer (search *f, size_t stride, size_t end, adq_list *models,
              adq_branches *found)
{
  const adq_samples *s = f->s;
  size_t seed = SIZE_MAX, agreed = 0;
  for (size_t i = 0; i < s->nodes; i++)
    if (i / stride % ADQ_SURVEY_NODES == end
        && !adq_sample_at (s, i)->has_surface
        && fabs (adq_sample_at (s, i)->value) > SMALL * f->largest
        && (seed == SIZE_MAX
            || fabs (adq_sample_at (s, i)->value)
                   < fabs (adq_sample_at (s, seed)->value)))
      seed = i;
  const adq_branching outcome
      = seed == SIZE_MAX ? ADQ_BRANCHES_UNKNOWN : grow (f, seed, f->depth);
  for (size_t i = 0; outcome == ADQ_BRANCHES_FOUND && i < s->nodes; i++)
    agreed
        += adq_sample_at (s, i)->value != adq_sample_at (s, seed)->value
           && adq_quadric_fits (s, &f->q, adq_sample_at (s, i), EXTRAPOLATED);
  return outcome == ADQ_BRANCHES_FAILED ? outcome
         : agreed > 0 && f->q.a != 0    ? adopt (f, models, found)
                                        : ADQ_BRANCHES_FOUND;
}

/* Whether branch B explains a sample that no other does.  If not, it is a
   Taylor polynomial of one of them, and would share its surface.  */
static bool
is_needed (const search *f, size_t count, size_t b)
{
  for (size_t i = 0; i < f->s->list.count; i++)
    {
      const adq_sample *sample = adq_sample_at (f->s, i);
      bool is_alone
          = adq_quadric_fits (f->s, &f->adopted[b], sample, EXTRAPOLATED);
      for (size_t j = 0; is_alone && j < count; j++)
        is_alone = j == b
                   || !adq_quadric_fits (f->s, &f->adopted[j], sample,
                                         EXTRAPOLATED);
      if (is_alone)
        return true;
    }
  return false;
}

static void
drop_needless (search *f, adq_branches *found)
{
  for (size_t b = found->count; b-- > 0;)
    if (f->adopted[b].terms > f->s->chart->element.dim + 1
        && !is_needed (f, found->count, b))
      {
        f->adopted[b] = f->adopted[--found->count];
        found->source[b] = found->source[found->count];
      }
}

adq_branching
adq_find_branches (adq_samples *s, double contact, adq_list *models,
                   adq_branches *found)
{
  search f = { .s = s, .zero = adq_max (EXTRAPOLATED * s->noise, contact) };
  adq_branching outcome = ADQ_BRANCHES_FOUND;
  double least = 0, most = 0;
  size_t left, failures = 0;
  for (size_t i = 0; i < s->list.count; i++)
    {
      least = adq_min (least, adq_sample_at (s, i)->value);
      most = adq_max (most, adq_sample_at (s, i)->value);
    }
  f.largest = adq_max (-least, most);
  f.distinct
      = adq_clamp (APART * f.largest / s->noise, EXTRAPOLATED, DISTINCT);
  if (is_small (&f, &(adq_sample){ .value = adq_min (-least, most) }))
    f.depth = adq_min (-least, most) / f.largest;
  found->count = 0;
  /* With no scale for its noise, no fit can be judged.  */
  if (s->noise == 0)
    return ADQ_BRANCHES_UNKNOWN;
  for (size_t seed; outcome == ADQ_BRANCHES_FOUND && failures < MOST_FAILURES
                    && (seed = next_seed (s)) != SIZE_MAX;)
    {
      outcome = try_seed (&f, seed);
      if (outcome == ADQ_BRANCHES_FOUND)
        {
          failures = 0;
          outcome = adopt (&f, models, found);
        }
      else if (outcome == ADQ_BRANCHES_UNKNOWN)
        {
          failures += is_scattered (s, seed)
                          ? MOST_FAILURES / FIRST_FAILURES + 1
                          : 1;
          outcome = ADQ_BRANCHES_FOUND;
        }
    }
  const bool has_edge = f.fitted > found->count && f.depth > 0;
  for (size_t stride = 1; has_edge && stride < s->nodes;
       stride *= ADQ_SURVEY_NODES)
    for (size_t end = 0;
         outcome == ADQ_BRANCHES_FOUND && end < ADQ_SURVEY_NODES;
         end += ADQ_SURVEY_NODES - 1)
      outcome = search_layer (&f, stride, end, models, found);
  if (outcome != ADQ_BRANCHES_FOUND)
    return outcome;
  drop_needless (&f, found);
  outcome = verdict_of (&f, found, &left);
  /* What is everywhere so close to a branch is smooth.  */
  bool is_close = true;
  for (size_t i = 0; outcome == ADQ_BRANCHES_UNKNOWN && i < s->list.count; i++)
    is_close = is_close
               && adq_quadric_fits (s, &f.q, adq_sample_at (s, i), f.distinct);
  if (outcome == ADQ_BRANCHES_UNKNOWN && is_close)
    found->count = 0;
  found->are_planes = left == 0 && f.fitted == found->count;
  for (size_t b = 0; b < found->count; b++)
    found->are_planes &= f.adopted[b].terms == s->chart->element.dim + 1;
  if (f.fitted == 1 && left == 0 && found->count == 1)
    adq_model_at (models, found->source[0])->is_branch = false;
  return outcome;
}
