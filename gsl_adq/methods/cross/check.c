#include "check.h"

#include <float.h>
#include <gsl/gsl_qrng.h>

/* Student's t for 32 replicates is beyond this once in a thousand.  */
static const double DEVIATIONS = 3.63;

/* Where rare points carry the sum, as much again may not have been seen.  */
static const double UNSEEN_TERMS = 2;

/* The roundings in a train's integral.  */
static const double ROUNDINGS = 8;

/* What a density was counts as so many of the largest terms.  */
static const double PRIOR_TERMS = 16;

typedef struct
{
  cross_place place[CROSS_BATCH / 4][GSL_ADQ_MAX_DIM];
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
                   const cross_train *train)
{
  if (!adq_job_got (p->job,
                    adq_reserve (&c->sobol, 1, sobol_of (c, p->dim).state_size)
                        && adq_reserve (&c->room, 1, sizeof (batch_room))))
    return false;
  gsl_qrng sobol = sobol_of (c, p->dim);
  gsl_qrng_init (&sobol);
  memset (c, 0, offsetof (cross_check, mass));
  c->train = train;
  c->base = train == NULL ? 0 : cross_train_integral (train, axes);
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
          const cross_density which = cross_choose (
              axes, scrambled (digits[p->dim], c->key[r][p->dim]));
          for (size_t k = 0; k < p->dim; k++)
            {
              room->place[first + r][k] = cross_draw (
                  &axes->axis[k], which, scrambled (digits[k], c->key[r][k]));
              cross_row (p, k)[first + r] = room->place[first + r][k].x;
            }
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

static cross_point
point_at (const cross_place place[], size_t dim)
{
  cross_point point = { { 0 } };
  for (size_t k = 0; k < dim; k++)
    point.u[k] = place[k].x;
  return point;
}

static void
take_point (cross_check *c, const cross_probe *p, const cross_axes *axes,
            const cross_place place[], double value)
{
  const size_t replicate = c->points++ % CROSS_REPLICATES;
  const double volume = 1 / cross_density_at (axes, place, (1U << p->dim) - 1);
  for (size_t k = 0; k < p->dim; k++)
    value *= place[k].stretch;
  const double term = value * volume;
  c->is_finite &= isfinite (term);
  if (!isfinite (term))
    return;
  if (fabs (term) > c->plain.largest)
    c->highest = point_at (place, p->dim);
  if (term != 0 && c->noted < CROSS_NOTED)
    c->note[c->noted++] = point_at (place, p->dim);
  add_term (&c->plain, replicate, term);
  for (size_t k = 0; k < p->dim; k++)
    c->mass[k][place[k].node] += fabs (term);
  if (c->train == NULL)
    return;
  const double miss
      = (value
         - cross_train_value (c->train, axes, p->job->sampler.kernels, place))
        * volume;
  add_term (&c->rest, replicate, miss);
  /* One from each half of the replicates.  */
  if (fabs (miss) > c->worst_miss[replicate % 2])
    {
      c->worst_miss[replicate % 2] = fabs (miss);
      c->worst[replicate % 2] = point_at (place, p->dim);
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
        take_point (c, p, axes, room->place[i], room->values[i]);
    }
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
  if (c->points == 0 || (with_train && c->train == NULL))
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
      cross_set_density (axis, CROSS_LEARNT, heights);
    }
}
