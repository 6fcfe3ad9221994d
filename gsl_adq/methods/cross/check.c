#include "check.h"

#include <float.h>
#include <gsl/gsl_qrng.h>

/* Student's t for 32 replicates is beyond this once in a thousand.  */
static constexpr double DEVIATIONS = 3.63;

/* Where rare points carry the sum, as much again may not have been seen.  */
static constexpr double UNSEEN_TERMS = 2;

/* The roundings in a train's integral.  */
static constexpr double ROUNDINGS = 8;

/* What a density was counts as so many of the largest terms.  */
static constexpr double PRIOR_TERMS = 16;

/* A sum is concentrated if it is less than so many of its largest term.  */
static constexpr double FEW_POINTS = 8;

/* A mean term below this fraction of the largest leaves a bump much to gain.
 */
static constexpr double RARE_FRACTION = 0.1;

/* Beyond this logit, 1e-6 from a face, formulas such as x^2 / (1 - cos x) may
   fail on a sliver that is too thin to matter.  */
static constexpr double SLIVER_DEPTH = 13.8;

/* Beyond this logit, 55 units out, a normal density underflows.  A point comes
   back by this factor in its logits.  */
static constexpr double FAR_DEPTH = 4;
static constexpr double RETREAT = 0.85;

enum
{
  /* A survey's first points all go on record, and then its first traces.  */
  RECORDED = 512,
  /* After those, a check records so many that no summit explains.  */
  MOST_UNEXPLAINED = 16
};

typedef struct
{
  cross_site site[CROSS_BATCH / 4];
  bool has_weight[CROSS_BATCH / 4];
  double values[CROSS_BATCH / 4];
} batch_room;

/* GSL's allocator would call the error handler.  */
static gsl_qrng
sobol_of (const cross_check *c, size_t dim)
{
  return (gsl_qrng){ gsl_qrng_sobol, (unsigned)dim + 1,
                     gsl_qrng_sobol->state_size ((unsigned)dim + 1),
                     c->sobol.data };
}

bool
cross_check_start (cross_check *c, cross_probe *p, const cross_axes *axes,
                   const cross_train *train, const cross_peaks *peaks)
{
  if (!adq_job_got (p->job,
                    adq_reserve (&c->sobol, 1, sobol_of (c, p->dim).state_size)
                        && adq_reserve (&c->room, 1, sizeof (batch_room))))
    return false;
  gsl_qrng sobol = sobol_of (c, p->dim);
  gsl_qrng_init (&sobol);
  memset (c, 0, offsetof (cross_check, mass));
  c->train = train;
  c->peaks = peaks;
  c->base = train == nullptr ? 0 : cross_train_integral (train, axes);
  c->is_finite = true;
  for (size_t k = 0; k <= p->dim; k++)
    for (size_t r = 0; r < CROSS_REPLICATES; r++)
      c->key[r][k] = cross_random_bits (p);
  for (size_t k = 0; k < p->dim; k++)
    memset (c->mass[k], 0, axes->axis[k].nodes * sizeof **c->mass);
  return true;
}

void
cross_check_release (cross_check *c)
{
  adq_release (&c->sobol);
  adq_release (&c->room);
}

static uint64_t
reversed (uint64_t x)
{
  x = (x >> 1 & 0x5555555555555555U) | (x & 0x5555555555555555U) << 1;
  x = (x >> 2 & 0x3333333333333333U) | (x & 0x3333333333333333U) << 2;
  x = (x >> 4 & 0x0F0F0F0F0F0F0F0FU) | (x & 0x0F0F0F0F0F0F0F0FU) << 4;
  x = (x >> 8 & 0x00FF00FF00FF00FFU) | (x & 0x00FF00FF00FF00FFU) << 8;
  x = (x >> 16 & 0x0000FFFF0000FFFFU) | (x & 0x0000FFFF0000FFFFU) << 16;
  return x >> 32 | x << 32;
}

/* Owen's scrambling flips each digit by a hash of those before it.  Sums, and
   products with an even number, carry only upward; so they do that to the
   reversed digits.  */
static double
scrambled (uint64_t digits, uint64_t key)
{
  digits += key;
  digits ^= digits * 0x9E3779B97F4A7C16U;
  digits *= adq_scramble (key) >> 8 | 1;
  digits ^= digits * 0xD1342543DE82EF96U;
  digits += key >> 32;
  digits ^= digits * 0xAF251AF3B0F025B6U;
  return ((double)(int64_t)(reversed (digits) >> 12) + 0.5) * 0x1p-52;
}

static void
lay_points (cross_check *c, const cross_probe *p, const cross_axes *axes,
            size_t count, batch_room *room)
{
  const gsl_qrng sobol = sobol_of (c, p->dim);
  for (size_t first = 0; first < count; first += CROSS_REPLICATES)
    {
      double q[GSL_ADQ_MAX_DIM + 1] = { 0 };
      uint64_t digits[GSL_ADQ_MAX_DIM + 1];
      /* GSL leaves out the origin, which the net needs.  */
      if (c->points + first > 0)
        gsl_qrng_get (&sobol, q);
      for (size_t k = 0; k <= p->dim; k++)
        digits[k] = reversed ((uint64_t)(q[k] * 0x1p63) << 1);
      for (size_t r = 0; r < CROSS_REPLICATES; r++)
        {
          cross_place *place = room->site[first + r].place;
          for (size_t k = 0; k <= p->dim; k++)
            q[k] = scrambled (digits[k], c->key[r][k]);
          room->has_weight[first + r] = cross_draw_places (axes, p, q, place);
          for (size_t k = 0; k < p->dim; k++)
            cross_row (p, k)[first + r] = place[k].x;
        }
    }
}

static void
add_term (cross_series *series, size_t replicate, double term)
{
  adq_sum_add (&series->sum[replicate], term);
  series->largest = adq_max (series->largest, fabs (term));
  series->absolute += fabs (term);
}

static bool
is_in_sliver (const cross_probe *p, const cross_site *site)
{
  for (size_t k = 0; k < p->dim; k++)
    {
      const double t = site->logits.t[k];
      if (fabs (t) > SLIVER_DEPTH
          && isfinite (t < 0 ? p->whole[k].lo : p->whole[k].hi))
        return true;
    }
  return false;
}

/* Whether its logits on the infinite axes average over twice their scale.  */
static bool
is_far_out (const cross_probe *p, const cross_logits *at)
{
  double square = 0;
  for (size_t k = 0; k < p->dim; k++)
    if (cross_infinite_ends (p, k) > 0)
      square += gsl_pow_2 (at->t[k] / (2 * cross_unit_scale (p, k)));
  return square > (double)p->dim;
}

/* Far out, a formula such as exp (x) exp (-x^2) gives infinity times zero.  It
   has underflowed if it is zero where it is first finite, on the way in.  */
static bool
has_underflowed (cross_probe *p, cross_logits at)
{
  double value = NAN;
  for (bool is_far = true; is_far && !isfinite (value);)
    {
      is_far = false;
      for (size_t k = 0; k < p->dim; k++)
        if (fabs (at.t[k]) > FAR_DEPTH
            && isinf (at.t[k] < 0 ? p->whole[k].lo : p->whole[k].hi))
          {
            at.t[k] *= RETREAT;
            is_far = true;
          }
      const cross_point point = cross_point_at (p, &at);
      cross_put_point (p, 0, &point);
      if (is_far)
        cross_sample (p, 1, &value);
    }
  return value == 0;
}

static void
note_evidence (cross_check *c, cross_probe *p, const cross_site *site,
               const cross_record *record, double residual)
{
  const size_t turn = c->points % CROSS_WITNESSES;
  double score[CROSS_RANKINGS];
  if (c->is_survey
      && (c->points <= RECORDED
          || (record->value != 0 && c->traces < RECORDED)))
    {
      cross_keep (p, *record);
      return;
    }
  if (c->unexplained < MOST_UNEXPLAINED && c->peaks->summits > 0
      && cross_is_unexplained (c->peaks, p->dim, record))
    {
      c->unexplained++;
      cross_keep (p, *record);
    }
  cross_rank_witness (site, residual, score);
  for (size_t i = 0; i < CROSS_RANKINGS; i++)
    if (score[i] > c->score[turn][i])
      {
        c->score[turn][i] = score[i];
        c->witness[turn][i] = *record;
      }
}

void
cross_record_witnesses (cross_check *c, cross_probe *p)
{
  for (size_t turn = 0; turn < CROSS_WITNESSES; turn++)
    for (size_t i = 0; i < CROSS_RANKINGS; i++)
      if (c->score[turn][i] > 0)
        cross_keep (p, c->witness[turn][i]);
  memset (c->score, 0, sizeof c->score);
}

static void
take_point (cross_check *c, cross_probe *p, const cross_axes *axes,
            cross_site *site, bool has_weight, double value)
{
  const size_t replicate = c->points++ % CROSS_REPLICATES;
  const cross_record record = { cross_point_of (site->place, p->dim), value };
  double part[CROSS_MOST_PARTS];
  /* Most points of a search are zeros, which need no weight.  */
  if (value == 0 && c->train == nullptr && c->points > RECORDED)
    return;
  cross_weigh (axes, p, cross_all_axes (p), site, part);
  c->zeros += value == 0 && !is_far_out (p, &site->logits);
  value *= site->stretch;
  const double volume = has_weight ? 1 / site->density : 0,
               term = value * volume;
  if (!isfinite (term))
    {
      c->is_finite
          &= !isfinite (record.value)
             && (is_in_sliver (p, site) || has_underflowed (p, site->logits));
      return;
    }
  const double residual
      = value
        - (c->train == nullptr
               ? 0
               : cross_train_value (c->train, axes, p->job->sampler.kernels,
                                    site->place));
  note_evidence (c, p, site, &record, residual);
  if (value != 0 && c->traces++ == 0)
    c->first = c->highest = record.point;
  if (fabs (term) > c->plain.largest)
    c->highest = record.point;
  add_term (&c->plain, replicate, term);
  for (size_t k = 0; k < p->dim; k++)
    c->mass[k][site->place[k].node] += fabs (term);
  for (size_t i = 0; i < axes->parts; i++)
    c->part_mass[i] += fabs (term) * (part[i] * volume);
  /* The peaks between them learn all of the function, and not just what the
     learnt density leaves.  */
  double taught = DBL_MIN;
  for (size_t i = CROSS_FIRST_PEAK; i < axes->parts; i++)
    taught += part[i];
  for (size_t i = CROSS_FIRST_PEAK; c->is_lesson && i < axes->parts; i++)
    cross_add_moments (&c->moments[i - CROSS_FIRST_PEAK],
                       &axes->bump[i - CROSS_FIRST_BLIND], p->dim,
                       &site->logits, fabs (term) * (part[i] / taught));
  if (c->train == nullptr)
    return;
  const double miss = residual * volume;
  add_term (&c->rest, replicate, miss);
  /* One from each half of the replicates.  */
  if (fabs (miss) > c->worst_miss[replicate % 2])
    {
      c->worst_miss[replicate % 2] = fabs (miss);
      c->worst[replicate % 2] = record.point;
    }
}

void
cross_check_extend (cross_check *c, cross_probe *p, const cross_axes *axes,
                    size_t points)
{
  batch_room *room = c->room.data;
  while (c->points < points && c->is_finite)
    {
      const size_t count = adq_smaller (CROSS_BATCH / 4, points - c->points);
      lay_points (c, p, axes, count, room);
      cross_sample (p, count, room->values);
      if (cross_is_over (p))
        return;
      for (size_t i = 0; i < count; i++)
        take_point (c, p, axes, &room->site[i], room->has_weight[i],
                    room->values[i]);
    }
}

bool
cross_is_rare (const cross_check *c)
{
  return c->plain.absolute
         < RARE_FRACTION * (double)c->points * c->plain.largest;
}

bool
cross_is_concentrated (const cross_check *c)
{
  return c->plain.absolute <= FEW_POINTS * c->plain.largest;
}

bool
cross_has_few_misses (const cross_check *c)
{
  return c->train != nullptr && c->rest.absolute < FEW_POINTS * c->rest.largest
         && FEW_POINTS * c->rest.absolute < c->plain.absolute;
}

double
cross_magnitude (const cross_check *c)
{
  return c->plain.absolute / (double)adq_larger (c->points, 1);
}

cross_result
cross_check_result (const cross_check *c, bool with_train)
{
  const cross_series *series = with_train ? &c->rest : &c->plain;
  const double n = (double)c->points;
  double means[CROSS_REPLICATES], mean = 0, deviation = 0;
  if (c->points == 0 || (with_train && c->train == nullptr))
    return (cross_result){ 0, INFINITY };
  for (size_t r = 0; r < CROSS_REPLICATES; r++)
    mean += (means[r] = adq_sum_value (series->sum[r]) / n * CROSS_REPLICATES)
            / CROSS_REPLICATES;
  for (size_t r = 0; r < CROSS_REPLICATES; r++)
    deviation = hypot (deviation, means[r] - mean);
  const double error
      = hypot (DEVIATIONS * deviation
                   / sqrt (CROSS_REPLICATES * (CROSS_REPLICATES - 1)),
               UNSEEN_TERMS * series->largest / n)
        + ROUNDINGS * DBL_EPSILON * cross_magnitude (c);
  return (cross_result){ (with_train ? c->base : 0) + mean,
                         isnan (error) ? INFINITY : error };
}

void
cross_learn_densities (const cross_check *c, cross_axes *axes)
{
  cross_reshare (axes, c->part_mass);
  for (size_t i = CROSS_FIRST_PEAK; i < axes->parts; i++)
    cross_match_moments (&axes->bump[i - CROSS_FIRST_BLIND], axes->dim,
                         &c->moments[i - CROSS_FIRST_PEAK]);
  for (size_t k = 0; k < axes->dim; k++)
    {
      cross_axis *axis = &axes->axis[k];
      double heights[CROSS_MOST_NODES] = { 0 };
      /* A node that had few points keeps more of what it had.  */
      for (size_t i = 0; i < axis->nodes; i++)
        heights[i] = (c->mass[k][i]
                      + PRIOR_TERMS * c->plain.largest
                            * cross_chance (axis, CROSS_LEARNT, i))
                     / axis->weight[i];
      /* Ragged weights would spoil the nets.  */
      double before = heights[0];
      for (size_t i = 0; i + 1 < axis->nodes && axis->panels == 1; i++)
        {
          const double own = heights[i];
          heights[i] = (before + 2 * own + heights[i + 1]) / 4;
          before = own;
        }
      cross_set_density (axis, heights);
    }
}
