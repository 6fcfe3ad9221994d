/* Shares out the elements of a domain that every process has.  Two very small
   Gauss rules on each element tell roughly how hard it is.  The hardest are
   dealt first, each to the process that has least.  */

#include "driver.h"

#include "gsl_adq/base/numeric.h"
#include "gsl_adq/geometry/point_index.h"
#include <float.h>
#include <stdlib.h>
#include <string.h>

enum
{
  PILOT_LOW = 2,
  PILOT_HIGH = 3
};

/* An element needs about this order, and this much more for each digit by
   which the pilot misses its tolerance.  Convergence is also slower, up to
   fourfold, as the pilot's relative error nears one.  */
static constexpr double BASE_ORDER = 3;
static constexpr double ORDER_PER_DIGIT = 0.5;
static constexpr double SLOWEST = 4;

typedef struct
{
  double cost;
  size_t index;
} load;

static int
costliest_first (const void *left, const void *right)
{
  const load *a = left, *b = right;
  if (a->cost != b->cost)
    return a->cost < b->cost ? 1 : -1;
  /* Equal ones come in no pattern, which a mesh's own could match.  */
  const uint64_t p = adq_scramble (adq_scramble (a->index)),
                 q = adq_scramble (adq_scramble (b->index));
  return (p > q) - (p < q);
}

static double
element_cost (const adq_job *job, gsl_adq_scope scope, size_t element,
              const double totals[])
{
  double order = BASE_ORDER;
  for (size_t j = 0; j < job->nf; j++)
    {
      const double value = adq_job_values (job, element)[j],
                   error = adq_job_errors (job, element)[j];
      const double tolerance = adq_job_tolerance (
          job, scope == GSL_ADQ_WHOLE_DOMAIN ? totals[j] : value);
      if (!(error > tolerance))
        continue;
      const double digits = adq_min (DBL_DIG, log10 (error / tolerance)),
                   gained = log10 (adq_max (1, fabs (value) / error));
      order = adq_max (order,
                       BASE_ORDER
                           + ORDER_PER_DIGIT * digits
                                 * adq_max (1, SLOWEST / (1 + gained / 2)));
    }
  return gsl_pow_uint (order, (unsigned)job->dim);
}

/* Each known point brings two pyramids for each axis.  */
static bool
weigh_elements (const adq_job *job, gsl_adq_scope scope, const double totals[],
                load loads[])
{
  adq_point_index index = { 0 };
  adq_list found = { .stride = job->domain->points.stride };
  bool fine = adq_point_index_build (&index, job->domain);
  for (size_t e = 0; fine && e < adq_domain_size (job->domain); e++)
    {
      adq_element element;
      double lo[GSL_ADQ_MAX_DIM], hi[GSL_ADQ_MAX_DIM];
      adq_domain_element (job->domain, e, &element);
      adq_element_bounds (&element, lo, hi);
      found.count = 0;
      fine = adq_point_index_find (&index, lo, hi, &found);
      loads[e]
          = (load){ element_cost (job, scope, e, totals)
                        * adq_max (1, (double)(2 * job->dim * found.count)),
                    e };
    }
  adq_point_index_release (&index);
  adq_release (&found.buffer);
  return fine;
}

/* HEAP holds the processes, with the least loaded on top.  */
static void
deal (const load elements[], size_t count, load heap[], size_t processes,
      int owner[])
{
  for (size_t p = 0; p < processes; p++)
    heap[p] = (load){ 0, p };
  for (size_t i = 0; i < count; i++)
    {
      const load taker = { heap[0].cost + elements[i].cost, heap[0].index };
      size_t at = 0;
      owner[elements[i].index] = (int)taker.index;
      for (size_t child; (child = 2 * at + 1) < processes; at = child)
        {
          child += child + 1 < processes
                   && heap[child + 1].cost < heap[child].cost;
          if (heap[child].cost >= taker.cost)
            break;
          heap[at] = heap[child];
        }
      heap[at] = taker;
    }
}

/* Runs the pilot on every PROCESSESth element.  It is not meant to converge,
   and the real run will meet whatever is wrong with the integrand.  It cannot
   follow a curved boundary, so such elements count as equal.  */
static adq_verdict
run_pilot (adq_driver *driver, const adq_sharing *s, unsigned char owned[],
           double totals[])
{
  gsl_adq_team team = *s->team;
  team.owned = owned;
  for (size_t e = 0; e < adq_domain_size (s->domain); e++)
    {
      adq_element element;
      adq_domain_element (s->domain, e, &element);
      owned[e] = e % s->processes == s->process
                 && !adq_element_is_infinite (&element)
                 && element.limits == nullptr
                 && s->domain->level_sets.count == 0;
    }
  const adq_settings pilot = { .method = gsl_adq_octree,
                               .limit = 1,
                               .low_order = PILOT_LOW,
                               .high_order = PILOT_HIGH,
                               .threads = driver->settings.threads,
                               .scope = driver->settings.scope };
  const adq_verdict verdict
      = adq_team_run (driver, &pilot, s->f, s->domain, &team, s->epsabs,
                      s->epsrel, totals, nullptr);
  const bool sampled = driver->has_results
                       && adq_sampler_stopped (&driver->job.sampler) == 0
                       && verdict.code != GSL_EFAILED;
  driver->has_results = false;
  return sampled ? ADQ_FINE : verdict;
}

/* It ignores the order of the points, and fits in a double.  */
static double
fingerprint (const gsl_adq_domain *D)
{
  const adq_list *lists[] = { &D->rows, &D->points };
  uint64_t sum = 0, hash = 0;
  for (size_t l = 0; l < 2; l++)
    for (size_t i = 0; i < lists[l]->count; i++)
      {
        hash = lists[l] == &D->rows ? hash : 0;
        for (size_t k = 0; k < D->dim; k++)
          {
            const double x
                = ((const double *)adq_list_at (lists[l], i))[k] + 0.0;
            uint64_t bits;
            memcpy (&bits, &x, sizeof bits);
            hash = adq_scramble (adq_scramble (hash + 1) ^ bits);
          }
        sum += hash;
      }
  sum += adq_scramble (D->level_sets.count) + D->solid_part;
  return (double)(sum >> (64 - DBL_MANT_DIG));
}

/* Processes that dealt differently would count elements twice or never.  */
static adq_verdict
agree_on_domain (const adq_sharing *s)
{
  const double own = fingerprint (s->domain);
  double range[] = { own, -own, (double)s->processes, -(double)s->processes };
  if (!adq_team_reduce (s->team, range, 4, GSL_ADQ_MAX))
    return ADQ_BROKEN_TEAM;
  return range[0] == -range[1] && range[2] == -range[3]
             ? ADQ_FINE
             : adq_invalid (
                   "the processes differ in the elements or known points of "
                   "their shared domain, or in their number");
}

adq_verdict
adq_share_out (adq_driver *driver, adq_verdict checks, const adq_sharing *s,
               int owner[], const unsigned char **owned)
{
  static const adq_verdict no_memory
      = { GSL_ENOMEM, "out of memory while sharing out the elements" };
  if (checks.code != GSL_SUCCESS)
    return adq_team_agree (s->team, checks, nullptr);
  const size_t count = adq_domain_size (s->domain);
  /* Each element has a load, an owner and a mark.  */
  if (!adq_reserve (&driver->sharing, count + s->processes + s->f->nf,
                    sizeof (load) + sizeof (int) + 1))
    return adq_team_agree (s->team, no_memory, nullptr);
  load *loads = driver->sharing.data;
  double *totals = (double *)(loads + count + s->processes);
  int *dealt = (int *)(totals + s->f->nf);
  unsigned char *marks = (unsigned char *)(dealt + count);
  adq_verdict verdict = run_pilot (driver, s, marks, totals);
  if (verdict.code == GSL_SUCCESS)
    verdict = agree_on_domain (s);
  if (verdict.code != GSL_SUCCESS)
    return verdict;
  const bool weighed
      = weigh_elements (&driver->job, driver->settings.scope, totals, loads);
  verdict = adq_team_agree (s->team, weighed ? ADQ_FINE : no_memory, nullptr);
  if (verdict.code != GSL_SUCCESS)
    return verdict;
  qsort (loads, count, sizeof *loads, costliest_first);
  deal (loads, count, loads + count, s->processes, dealt);
  for (size_t e = 0; e < count; e++)
    {
      marks[e] = (size_t)dealt[e] == s->process;
      if (owner != nullptr)
        owner[e] = dealt[e];
    }
  *owned = marks;
  return ADQ_FINE;
}
