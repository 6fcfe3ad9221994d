/* A branch is fitted in a small neighbourhood of a sample that no other
   explains, and then again on all the samples that agree with it in ever
   larger ones.  */

#include "branches.h"

#include "quadric.h"

enum
{
  /* Neighbourhoods shrink by this factor, so many times.  */
  SHRINKAGE = 4,
  SIZES = 4,
  /* A seed may lie on a kink.  This many in a row do not.  */
  MOST_FAILURES = 12,
  FIRST_FAILURES = 3
};

/* A fit is off by up to so many noises in the next larger neighbourhood.  */
static constexpr double EXTRAPOLATED = 256;

/* This fraction of the samples may be left, in slivers of other branches.  */
static constexpr double UNEXPLAINED = 0.1;

static_assert ((ADQ_MODEL_DIM + 1) * (ADQ_MODEL_DIM + 2)
                   <= ADQ_SAMPLES_FOR_BRANCHES,
               "the scattered samples give a neighbourhood its points");

/* The latest samples are the most widely spread.  */
static void
refit (const adq_samples *s, size_t first, size_t end, size_t which[],
       size_t *count, adq_quadric *q)
{
  const size_t room = (ADQ_MOST_FITTED - *count) / 2;
  size_t added = 0;
  for (size_t i = end; i > first && added < room; i--)
    if (adq_quadric_fits (s, q, adq_sample_at (s, i - 1), EXTRAPOLATED))
      which[*count + added++] = i - 1;
  if (added > 0 && adq_fit_quadric (s, which, *count + added, q))
    *count += added;
}

static adq_branching
grow (adq_samples *s, size_t seed, adq_quadric *q)
{
  const size_t known = s->list.count,
               n = adq_quadric_samples (s->chart->element.dim);
  size_t which[ADQ_MOST_FITTED] = { seed }, count = n + 1, size = 0;
  double fraction = 1;
  for (size_t i = 0; i < n; i++)
    which[i + 1] = known + i;
  do
    {
      s->list.count = known;
      if (size++ == SIZES)
        return ADQ_BRANCHES_UNKNOWN;
      if (!adq_sample_near (s, seed, fraction /= SHRINKAGE, n))
        return ADQ_BRANCHES_FAILED;
    }
  while (!adq_fit_quadric (s, which, count, q));
  while (--size > 0)
    {
      if (!adq_sample_near (s, seed, fraction *= SHRINKAGE, n))
        return ADQ_BRANCHES_FAILED;
      refit (s, s->list.count - n, s->list.count, which, &count, q);
    }
  refit (s, 0, known, which, &count, q);
  s->list.count = known;
  return ADQ_BRANCHES_FOUND;
}

/* Scattered samples come first, as nodes often lie on kinks.  SIZE_MAX if
   there is none.  */
static size_t
next_seed (const adq_samples *s)
{
  for (size_t i = s->list.count; i-- > 0;)
    if (!adq_sample_at (s, i)->is_explained && !adq_sample_at (s, i)->is_tried)
      return i;
  return SIZE_MAX;
}

/* Returns how many samples it is the first to explain.  */
static size_t
explain (adq_samples *s, const adq_quadric *q)
{
  size_t count = 0;
  for (size_t i = 0; i < s->list.count; i++)
    {
      adq_sample *sample = adq_sample_at (s, i);
      if (!sample->is_explained)
        count += sample->is_explained
            = adq_quadric_fits (s, q, sample, EXTRAPOLATED);
    }
  return count;
}

adq_branching
adq_find_branches (adq_samples *s, adq_list *models, adq_branches *found)
{
  size_t left = s->list.count, fitted = 0, failures = 0;
  found->count = 0;
  for (size_t seed;
       (seed = next_seed (s)) != SIZE_MAX
       && failures < (seed < s->nodes ? MOST_FAILURES : FIRST_FAILURES);)
    {
      adq_quadric q;
      adq_sample_at (s, seed)->is_tried = true;
      const adq_branching outcome = grow (s, seed, &q);
      if (outcome == ADQ_BRANCHES_FAILED)
        return outcome;
      failures = outcome == ADQ_BRANCHES_FOUND ? 0 : failures + 1;
      if (failures > 0)
        continue;
      if (fitted++ == ADQ_MOST_BRANCHES)
        return ADQ_BRANCHES_CROWDED;
      left -= explain (s, &q);
      if (q.a == 0)
        continue;
      adq_model *model
          = adq_add_quadric (s, &q, models, &found->source[found->count++]);
      if (model == nullptr)
        return ADQ_BRANCHES_FAILED;
      model->is_branch = true;
    }
  if (fitted == 1 && left == 0 && found->count == 1)
    adq_model_at (models, found->source[0])->is_branch = false;
  return (double)left > UNEXPLAINED * (double)s->list.count
             ? ADQ_BRANCHES_UNKNOWN
             : ADQ_BRANCHES_FOUND;
}
