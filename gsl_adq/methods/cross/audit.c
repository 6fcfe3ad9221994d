/* With r the residual and q the check's density, both in logits, a point would
   add |r| / (n q) to the check.  From a witness, a walk ascends |r| / (n q +
   q0), where q0 is the height of a bump of unit scale; that is about the mass
   which the check may have missed there.  Then a bump is fitted, and its
   points measure that mass.  The walk takes no derivatives, since the mass of
   a rare event lies along a cliff.  */

#include "audit.h"

enum
{
  /* An audit follows so many witnesses in vain, or more until it has added
     this fraction to the samples.  */
  LEAST_FRUITLESS = 2,
  AUDIT_FRACTION = 12,
  /* And so many once it has found something, since faults come together.  */
  WARY_FRUITLESS = 6,
  MOST_WITNESSES = 96,
  MOST_PASSES = 12,
  /* The points on the way towards the middle.  */
  TRIALS = 6,
  /* A reach is bisected so often, over so many octaves below the longest.  */
  BISECTIONS = 6,
  OCTAVES = 24,
  MEASURING_POINTS = 64
};

/* The error of a check is at least twice its largest term.  So it has met no
   term above this fraction of what is allowed.  */
static constexpr double MET_FRACTION = 0.5;

/* A step may lower the residual per informed point by this factor.  Any more,
   and the walk has left its feature for the noise round it.  */
static constexpr double FADING = 8;

/* On the way to the middle, each point goes this fraction as far as the last.
 */
static constexpr double SHORTENING = 0.6;

/* In units; on a finite axis that is nearly two deviations of a normal.  */
static constexpr double LONGEST_STEP = 3.5;

/* A pass fails if it raises the mass by less than the first factor.  The
   second shows that the witness lay deep.  */
static constexpr double LEAST_RISE = 1.5;
static constexpr double GREAT_RISE = 100;

/* A walk seldom raises a witness's score by more than this factor.  */
static constexpr double PROMISE = 100;

/* Of the error that is allowed, a region matters if it holds this fraction,
   and all of them need densities if they hold that.  */
static constexpr double SMALL_FRACTION = 0.05;
static constexpr double LARGE_FRACTION = 0.5;

/* A bump's scale is the distance at which the residual has fallen by
   exp (-DROP), over DROP.  That is exact for an exponential tail.  */
static constexpr double DROP = 4;
static constexpr double LONGEST_REACH = 8;

typedef struct
{
  const cross_claim *claim;
  cross_peaks *peaks;
  size_t found; /* regions, which follow the last of the peaks */
  double unit[GSL_ADQ_MAX_DIM], unit_height;
  /* The top of the walk that promised most, of those where the train knows
     nothing and the bump held little.  */
  cross_record stranger;
  double promised;
} auditor;

/* Per unit of the logits.  */
typedef struct
{
  cross_logits at;
  double value;         /* of the function itself, per unit of the chart */
  double own, residual; /* the function, and what the train leaves of it */
  double informed;      /* the mixture without its blind bumps */
  double sight;         /* n q */
  double counted; /* the density of the regions that have been measured */
} reading;

void
cross_rank_witness (const cross_site *site, double residual,
                    double score[CROSS_RANKINGS])
{
  /* The eighth root puts the shallowest of equal residuals first.  */
  score[0] = fabs (residual) / site->density;
  score[1] = fabs (residual) / site->informed
             * sqrt (sqrt (sqrt (site->informed / site->density)));
}

static double
residual_at (const cross_claim *c, const cross_site *site, double value)
{
  const double residual
      = value * site->stretch
        - (c->train == nullptr
               ? 0
               : cross_train_value (c->train, c->axes,
                                    c->probe->job->sampler.kernels,
                                    site->place));
  return isfinite (residual) ? residual : 0;
}

static double
counted_at (const auditor *a, const cross_logits *at)
{
  const cross_probe *p = a->claim->probe;
  double sum = 0;
  for (size_t i = 0; i < a->found; i++)
    sum += cross_bump_density (&a->peaks->peak[a->peaks->count + i].bump,
                               p->dim, at, cross_all_axes (p));
  return MEASURING_POINTS * sum;
}

static reading
read_record (const auditor *a, const cross_record *record)
{
  const cross_claim *c = a->claim;
  const cross_site site = cross_site_at (c->axes, c->probe, &record->point,
                                         cross_all_axes (c->probe));
  return (reading){ site.logits,
                    record->value,
                    record->value * site.stretch / site.slope,
                    residual_at (c, &site, record->value) / site.slope,
                    site.informed / site.slope,
                    c->points * site.density / site.slope,
                    counted_at (a, &site.logits) };
}

/* Samples at the logits of N readings, and completes them.  */
static void
take_readings (const auditor *a, size_t n, reading r[])
{
  cross_probe *p = a->claim->probe;
  double values[MEASURING_POINTS];
  for (size_t i = 0; i < n; i++)
    {
      const cross_point point = cross_point_at (p, &r[i].at);
      cross_put_point (p, i, &point);
    }
  cross_sample (p, n, values);
  for (size_t i = 0; i < n; i++)
    r[i] = read_record (
        a, &(cross_record){ cross_get_point (p, i),
                            cross_is_over (p) ? NAN : values[i] });
}

static double
unseen_mass (const auditor *a, const reading *r)
{
  return fabs (r->residual) / (r->sight + r->counted + a->unit_height);
}

static void
take_best (const auditor *a, size_t n, reading trial[], reading *best)
{
  take_readings (a, n, trial);
  for (size_t i = 0; i < n; i++)
    if (unseen_mass (a, &trial[i]) > unseen_mass (a, best)
        && FADING * fabs (trial[i].residual) / trial[i].informed
               > fabs (best->residual) / best->informed)
      *best = trial[i];
}

/* Each axis moves towards its middle.  Or it moves either way, and all pay for
   that by moving inwards, which follows a slanted cliff.  */
static void
step_along_axes (const auditor *a, reading *best)
{
  cross_probe *p = a->claim->probe;
  for (size_t k = 0; k < p->dim; k++)
    {
      reading trial[4] = { *best, *best, *best, *best };
      const double step = LONGEST_STEP * cross_random (p),
                   price = step * (1 + cross_random (p));
      double length = price;
      for (size_t l = 0; l < p->dim; l++)
        length += fabs (best->at.t[l]) / a->unit[l];
      for (size_t l = 0; l < p->dim; l++)
        trial[2].at.t[l] = trial[3].at.t[l] *= 1 - price / length;
      trial[0].at.t[k] *= cross_random (p) / 2;
      trial[1].at.t[k] *= (1 + cross_random (p)) / 2;
      trial[2].at.t[k] += step * a->unit[k];
      trial[3].at.t[k] -= step * a->unit[k];
      take_best (a, 4, trial, best);
    }
}

/* All axes move towards the middle, by ever less.  */
static void
step_inwards (const auditor *a, reading *best)
{
  reading trial[TRIALS];
  for (size_t i = 0; i < TRIALS; i++)
    for (size_t k = 0; k < a->claim->probe->dim; k++)
      trial[i].at.t[k] = best->at.t[k] * (1 - pow (SHORTENING, (double)i + 1));
  take_best (a, TRIALS, trial, best);
}

/* Cliffs make steps fail by chance, so after a great rise one pass may fail.
 */
static void
walk (const auditor *a, reading *best)
{
  for (size_t pass = 0, credit = 1; pass < MOST_PASSES && credit > 0; pass++)
    {
      const double before = unseen_mass (a, best);
      step_inwards (a, best);
      step_along_axes (a, best);
      credit = unseen_mass (a, best) > GREAT_RISE * before   ? 2
               : unseen_mass (a, best) > LEAST_RISE * before ? credit
                                                             : credit - 1;
    }
}

/* One side of an axis may be a cliff, so the longer reach counts.  */
static void
fit_bump (const auditor *a, const reading *top, cross_bump *bump)
{
  const size_t dim = a->claim->probe->dim;
  double octave[GSL_ADQ_MAX_DIM], scale[GSL_ADQ_MAX_DIM], step = OCTAVES / 2.0;
  for (size_t k = 0; k < dim; k++)
    octave[k] = -step;
  for (size_t i = 0; i < BISECTIONS; i++)
    {
      reading r[2 * GSL_ADQ_MAX_DIM];
      for (size_t j = 0; j < 2 * dim; j++)
        {
          r[j] = *top;
          r[j].at.t[j / 2] += (j % 2 == 0 ? LONGEST_REACH : -LONGEST_REACH)
                              * exp2 (octave[j / 2]);
        }
      take_readings (a, 2 * dim, r);
      step /= 2;
      for (size_t k = 0; k < dim; k++)
        octave[k]
            += adq_max (fabs (r[2 * k].residual), fabs (r[2 * k + 1].residual))
                       > exp (-DROP) * fabs (top->residual)
                   ? step
                   : -step;
    }
  for (size_t k = 0; k < dim; k++)
    scale[k] = LONGEST_REACH * exp2 (octave[k]) / DROP;
  cross_diagonal_bump (bump, dim, &top->at, scale);
}

/* The mass under PEAK's bump that the check expects less than one point in, or
   whose terms it has not met.  Its typical point is where the residual is
   largest.  */
static double
measure (const auditor *a, const reading *top, cross_peak *peak)
{
  cross_probe *p = a->claim->probe;
  reading r[MEASURING_POINTS];
  double sum = 0, largest = 0;
  for (size_t i = 0; i < MEASURING_POINTS; i++)
    {
      double q[GSL_ADQ_MAX_DIM];
      for (size_t k = 0; k < p->dim; k++)
        q[k] = cross_random (p);
      r[i].at = cross_bump_draw (&peak->bump, p->dim, q);
    }
  take_readings (a, MEASURING_POINTS, r);
  peak->typical = cross_point_at (p, &top->at);
  for (size_t i = 0; i < MEASURING_POINTS; i++)
    {
      const double density = cross_bump_density (&peak->bump, p->dim, &r[i].at,
                                                 cross_all_axes (p));
      const bool is_unseen
          = density > r[i].sight
            || fabs (r[i].residual)
                   > MET_FRACTION * a->claim->allowed * r[i].sight;
      if (!is_unseen || !(density > r[i].counted))
        continue;
      sum += fabs (r[i].residual) / density;
      if (fabs (r[i].residual) > largest)
        {
          largest = fabs (r[i].residual);
          peak->typical = cross_point_at (p, &r[i].at);
        }
    }
  return sum / MEASURING_POINTS;
}

/* Returns the mass that the witness leads to, or 0 if that is small.  */
static double
follow (auditor *a, const cross_record *witness, double small)
{
  reading top = read_record (a, witness);
  cross_peak peak;
  walk (a, &top);
  if (!(unseen_mass (a, &top) > small))
    return 0;
  fit_bump (a, &top, &peak.bump);
  const double mass = measure (a, &top, &peak);
  /* What could not be measured is still not explained.  */
  if (cross_is_over (a->claim->probe))
    return unseen_mass (a, &top);
  if (mass < small && fabs (top.residual) > fabs (top.own) / 2
      && unseen_mass (a, &top) > a->promised)
    {
      a->promised = unseen_mass (a, &top);
      a->stranger = (cross_record){ cross_point_at (a->claim->probe, &top.at),
                                    top.value };
    }
  if (!(mass > small))
    return 0;
  if (a->peaks->count + a->found < CROSS_MOST_PEAKS)
    a->peaks->peak[a->peaks->count + a->found++] = peak;
  return mass;
}

static void
score_records (const cross_claim *c, double score[][CROSS_RANKINGS])
{
  const cross_probe *p = c->probe;
  for (size_t i = 0; i < p->records.count; i++)
    {
      const cross_record *record = adq_list_at (&p->records, i);
      memset (score[i], 0, sizeof score[i]);
      if (isnan (record->value))
        continue;
      const cross_site site
          = cross_site_at (c->axes, p, &record->point, cross_all_axes (p));
      cross_rank_witness (&site, residual_at (c, &site, record->value),
                          score[i]);
    }
}

/* Takes the best by RANKING off both lists; COUNT if none is above LEAST.  */
static size_t
next_witness (double score[][CROSS_RANKINGS], size_t count, size_t ranking,
              double least)
{
  size_t best = count;
  for (size_t i = 0; i < count; i++)
    if (score[i][ranking] > least)
      {
        least = score[i][ranking];
        best = i;
      }
  /* A sample may be on record twice.  */
  for (size_t i = 0; best < count && i < count; i++)
    if (score[i][ranking] == least)
      memset (score[i], 0, sizeof score[i]);
  return best;
}

double
cross_audit (const cross_claim *claim, cross_peaks *peaks, adq_buffer *scores)
{
  cross_probe *p = claim->probe;
  const size_t count = p->records.count,
               enough = p->taken + p->taken / AUDIT_FRACTION;
  auditor a = { .claim = claim, .peaks = peaks, .unit_height = 1 };
  double hidden = 0;
  if (!adq_job_got (p->job, adq_reserve (scores, count,
                                         CROSS_RANKINGS * sizeof (double))))
    return 0;
  for (size_t k = 0; k < p->dim; k++)
    {
      a.unit[k] = cross_unit_scale (p, k);
      a.unit_height /= 4 * a.unit[k];
    }
  score_records (claim, scores->data);
  for (size_t turn = 0, fruitless = 0;
       turn < MOST_WITNESSES
       && (fruitless < (hidden > 0 ? WARY_FRUITLESS : LEAST_FRUITLESS)
           || p->taken < enough)
       && !cross_is_over (p);
       turn++)
    {
      const double small = SMALL_FRACTION * claim->allowed;
      const size_t i
          = next_witness (scores->data, count, turn % CROSS_RANKINGS,
                          claim->points * claim->allowed / PROMISE);
      const double mass
          = i < count ? follow (&a, adq_list_at (&p->records, i), small) : 0;
      hidden += mass;
      fruitless = mass > 0 ? 0 : fruitless + 1;
    }
  if (hidden > LARGE_FRACTION * claim->allowed)
    peaks->count += a.found;
  /* A bump along the axes misses most of a thin, slanted peak.  */
  if (a.promised > claim->allowed
      && cross_climb_from (p, a.stranger, LARGE_FRACTION * claim->allowed,
                           peaks))
    return INFINITY;
  return hidden;
}
