/* The method for many dimensions.  A tensor train stands in for the function,
   and is integrated exactly; randomised quasi-Monte Carlo integrates what it
   leaves.  Each element and function is taken in turn.

   One tolerance for a mesh takes passes: a rough one finds the totals, and the
   next shares out their tolerance.  */

#include "solver.h"

enum
{
  MOST_PASSES = 5,
  /* A function leaves each later one this part of an even share of the cap. */
  WITHHELD_PARTS = 4
};

static constexpr double ROUGH_EPSREL = 0.05;

/* The shares sum to this fraction, since the total may yet move.  */
static constexpr double SHARED_FRACTION = 0.8;

typedef struct
{
  double value, error, size; /* the last is the sum of the elements' sizes */
} total;

typedef struct
{
  cross_solver solver;
  adq_buffer spent;  /* size_t, by element */
  adq_buffer totals; /* by function */
} cross;

static size_t
first_cost (const adq_job *job)
{
  return job->nf * CROSS_PILOT;
}

static size_t
message_length (const adq_job *job)
{
  return job->settings.scope == GSL_ADQ_WHOLE_DOMAIN ? 3 * job->nf + 1 : 0;
}

/* Whether each element has a tolerance of its own.  */
static bool
is_alone (const adq_job *job)
{
  return job->settings.scope == GSL_ADQ_EACH_ELEMENT || job->all_elements == 1;
}

static void
solve (cross *c, adq_job *job, size_t element, size_t j, size_t pass,
       double epsabs, double epsrel)
{
  cross_solver *s = &c->solver;
  s->probe.random = (uint64_t)pass << 48;
  if (!adq_job_got (job, cross_probe_open (&s->probe, job, element, j,
                                           (size_t *)c->spent.data + element)))
    return;
  const double scale = s->probe.chart.element.scale;
  s->probe.prepaid = pass == 0 ? CROSS_PILOT : 0;
  const size_t spent = *s->probe.spent,
               cap = spent + adq_job_affordable (job, spent);
  s->probe.withheld = cap / job->nf / WITHHELD_PARTS * (job->nf - 1 - j);
  s->epsabs = epsabs / fabs (scale);
  s->epsrel = epsrel;
  s->is_rough = pass == 0 && !is_alone (job);
  const adq_ending ending = cross_solve (s);
  adq_job_end (job, element, ending);
  if (pass == 0
      || fabs (scale) * s->best.error < adq_job_errors (job, element)[j]
      || ending == ADQ_CONVERGED)
    {
      adq_job_values (job, element)[j]
          = ending == ADQ_NOT_FINITE ? NAN : scale * s->best.value;
      adq_job_errors (job, element)[j]
          = ending == ADQ_NOT_FINITE ? INFINITY : fabs (scale) * s->best.error;
    }
}

static bool
is_empty (const adq_job *job, size_t element)
{
  adq_element shape;
  adq_job_element (job, element, &shape);
  return shape.empty;
}

static void
first_pass (cross *c, adq_job *job, size_t element)
{
  const bool alone = is_alone (job);
  const bool empty = is_empty (job, element);
  for (size_t j = 0; j < job->nf; j++)
    {
      adq_job_values (job, element)[j] = 0;
      adq_job_errors (job, element)[j] = empty ? 0 : INFINITY;
      if (!empty && adq_job_halted (job))
        adq_job_end (job, element, ADQ_STOPPED);
      else if (!empty)
        solve (c, job, element, j, 0,
               job->epsabs / (alone ? 1 : (double)job->all_elements),
               alone ? job->epsrel : ROUGH_EPSREL);
    }
}

/* Returns whether any element has failed, on any process.  */
static bool
sum_totals (adq_job *job, total totals[])
{
  double failed = 0;
  memset (totals, 0, job->nf * sizeof *totals);
  for (size_t e = 0; e < adq_domain_size (job->domain); e++)
    {
      failed += adq_job_ending (job, e) != ADQ_CONVERGED;
      for (size_t j = 0; j < job->nf; j++)
        {
          totals[j].value += adq_job_values (job, e)[j];
          totals[j].error += adq_job_errors (job, e)[j];
          totals[j].size += fabs (adq_job_values (job, e)[j])
                            + adq_job_errors (job, e)[j];
        }
    }
  if (!job->in_rounds)
    return failed > 0;
  double *message = job->message.buffer.data;
  memcpy (message, totals, job->nf * sizeof *totals);
  message[3 * job->nf] = failed;
  adq_job_exchange (job);
  memcpy (totals, message, job->nf * sizeof *totals);
  return message[3 * job->nf] > 0;
}

/* Half of the tolerance goes evenly, and half by size.  */
static void
later_pass (cross *c, adq_job *job, size_t j, size_t pass, const total *t)
{
  const double tolerance
      = SHARED_FRACTION
        * adq_job_tolerance (job, adq_max (fabs (t->value) - t->error,
                                           t->error * ROUGH_EPSREL));
  for (size_t e = 0;
       e < adq_domain_size (job->domain) && !adq_job_halted (job); e++)
    {
      const double error
          = adq_job_errors (job, e)[j],
          share = tolerance / 2
                  * (1 / (double)job->all_elements
                     + (fabs (adq_job_values (job, e)[j]) + error) / t->size);
      if (error > share && adq_job_ending (job, e) == ADQ_CONVERGED)
        solve (c, job, e, j, pass, share, 0);
    }
}

/* Every process of a team takes the same turns.  */
static void
meet_shared_tolerance (cross *c, adq_job *job)
{
  total *totals = c->totals.data;
  for (size_t pass = 1;; pass++)
    {
      const bool shared = job->in_rounds, failed = sum_totals (job, totals);
      bool meets = true;
      for (size_t j = 0; j < job->nf; j++)
        meets &= totals[j].error <= adq_job_tolerance (job, totals[j].value);
      const bool halted = shared ? job->abandoned : adq_job_halted (job);
      for (size_t e = 0; !meets && (halted || (pass == MOST_PASSES && !failed))
                         && e < adq_domain_size (job->domain);
           e++)
        adq_job_end (job, e, halted ? ADQ_STOPPED : ADQ_ROUND_OFF);
      if (meets || halted || pass == MOST_PASSES)
        break;
      for (size_t j = 0; j < job->nf; j++)
        if (totals[j].error > adq_job_tolerance (job, totals[j].value)
            && isfinite (totals[j].size))
          later_pass (c, job, j, pass, &totals[j]);
    }
  job->in_rounds = false;
}

static void
advance (void *state, adq_job *job)
{
  cross *c = state;
  const size_t elements = adq_domain_size (job->domain);
  const bool whole = job->settings.scope == GSL_ADQ_WHOLE_DOMAIN;
  if (!adq_job_got (job,
                    adq_reserve (&c->spent, elements, sizeof (size_t))
                        && adq_reserve (&c->totals, job->nf, sizeof (total))))
    return;
  memset (c->spent.data, 0, elements * sizeof (size_t));
  for (size_t e = 0; e < elements; e++)
    {
      first_pass (c, job, e);
      if (!whole)
        adq_leaves_next_element (&job->leaves);
    }
  if (whole)
    meet_shared_tolerance (c, job);
  for (size_t e = 0; whole && e < elements; e++)
    adq_leaves_next_element (&job->leaves);
}

static void
list_buffers (void *state, adq_buffer *buffers[])
{
  cross *c = state;
  buffers[0] = &c->spent;
  buffers[1] = &c->totals;
  buffers[2] = nullptr;
}

static void
release (void *state)
{
  cross_solver_release (&((cross *)state)->solver);
}

static const gsl_adq_type cross_type
    = { sizeof (cross), first_cost,   advance,
        message_length, list_buffers, release };

const gsl_adq_type *const gsl_adq_cross = &cross_type;
