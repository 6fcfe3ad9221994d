/* Each move returns whether it applies, and if so has completed the plan.  */

#include "moves.h"

#include "average.h"
#include "confine.h"
#include "cut_axis.h"
#include "cut_end.h"
#include "gsl_adq/methods/hp/features/point.h"
#include "halve.h"
#include "requests.h"
#include <float.h>

enum
{
  MOST_CHILDREN = 64,
  /* So many functions with features of their own are better kept apart.  */
  SEVERAL_FUNCTIONS = 3,
  /* Refinements to wait after a search has found no point.  */
  POINT_DELAY = 3
};

/* Outliers this part of a span apart belong to different features.  */
static const double FAR_APART = 0.3;

/* An error this many times that of the axes is not theirs; and this many
   times, leaves them no say.  */
static const double UNEXPLAINED = 2, OVERRIDING = 100;

size_t
hp_plan_cost (size_t dim)
{
  return 1200 * dim;
}

static const hp_axis_estimate *
needy_axis (const hp_planner *p, size_t k)
{
  return &hp_estimate_of (p->mesh, p->cell, p->need[k].function)->axis[k];
}

static bool
is_unexplained (const hp_planner *p)
{
  return p->leading->diagnosis != HP_EXPLAINED
         && p->leading->error > UNEXPLAINED * p->on_axes;
}

static bool
has_several (adq_set axes)
{
  return (axes & (axes - 1)) != 0;
}

/* A fault that lies on a face is never sampled again.  One that returns lies
   on a slanted line, which uneven halves are unlikely to sample.  */
static bool
cut_through_fault (hp_planner *p)
{
  for (size_t j = 0; j < p->mesh->nf; j++)
    {
      const hp_estimate *estimate = hp_estimate_of (p->mesh, p->cell, j);
      if (estimate->diagnosis != HP_BAD_POINT
          || hp_is_lost (p->mesh, p->cell->element, j))
        continue;
      p->plan->at_fault = true;
      p->plan->has_front = p->cell->refine.from_fault && p->mesh->dim > 1;
      if (p->plan->has_front)
        hp_halve_longest (p, adq_only (p->mesh->dim) - 1, 0);
      for (size_t k = 0, cut = 0;
           !p->plan->has_front && k < p->mesh->dim && cut < HP_MOST_HALVED;
           k++)
        if (hp_can_refine (p, k) && p->cell->span[k].spread != ADQ_FITTED)
          {
            hp_cut_at (&p->plan->cuts[k], estimate->axis[k].outlier,
                       p->fresh_order);
            cut++;
          }
      return true;
    }
  return false;
}

static bool
shorten_failing_tail (hp_planner *p)
{
  if (p->cell->ends.overflows)
    hp_halve_longest (p, hp_infinite_axes (p->mesh, p->cell), 0);
  return p->cell->ends.overflows;
}

static bool
match_neighbour (hp_planner *p)
{
  if (!is_unexplained (p) || p->leading->diagnosis != HP_TOO_COARSE)
    return false;
  p->plan->has_front = true;
  hp_halve_longest (p, p->leading->verify.coarse, 0);
  return true;
}

/* Where the error falls fast enough.  The later moves keep these orders.  */
static bool
raise_orders (hp_planner *p)
{
  p->plan->has_front = is_unexplained (p);
  for (size_t k = 0; k < p->mesh->dim; k++)
    {
      p->need[k] = hp_find_need (p->mesh, p->cell, p->goals, k);
      if (!(p->need[k].excess > 1) || !hp_can_refine (p, k))
        continue;
      p->needy |= adq_only (k);
      if (p->need[k].hard)
        p->hard |= adq_only (k);
      else if (p->cell->span[k].spread != ADQ_FITTED)
        adq_span_set_order (&p->plan->cuts[k].piece[0], p->need[k].order);
    }
  return p->needy != 0 && p->hard == 0 && !is_unexplained (p);
}

/* Where several have their trouble far from the leader's, cuts that suit one
   would burden the rest.  */
static bool
separate_functions (hp_planner *p)
{
  size_t elsewhere = 0;
  if (p->mesh->nf <= SEVERAL_FUNCTIONS || p->mesh->dim == 1
      || p->cell->ends.apexes != 0)
    return false;
  for (size_t j = 0; j < p->mesh->nf; j++)
    {
      const hp_estimate *estimate = hp_estimate_of (p->mesh, p->cell, j);
      bool far = false;
      for (size_t k = 0; k < p->mesh->dim && estimate->has_outlier
                         && estimate->error > p->goals[j].target;
           k++)
        far |= adq_has (p->hard, k)
               && fabs (estimate->axis[k].outlier
                        - p->leading->axis[k].outlier)
                      > FAR_APART * adq_span_width (&p->cell->span[k]);
      elsewhere += far;
    }
  if (elsewhere >= SEVERAL_FUNCTIONS)
    hp_halve_longest (p, p->needy, 0);
  return elsewhere >= SEVERAL_FUNCTIONS;
}

/* The axes that pyramids could span.  */
static adq_set
free_axes (const hp_planner *p)
{
  adq_set axes = 0;
  for (size_t k = 0; k < p->mesh->dim; k++)
    {
      const adq_span *span = &p->cell->span[k];
      if (span->spread == ADQ_FITTED || !adq_span_is_finite (span))
        return 0;
      axes |= adq_span_is_plain (span) && hp_can_refine (p, k) ? adq_only (k)
                                                               : 0;
    }
  return axes;
}

static bool
surround_point (hp_planner *p)
{
  adq_set axes = free_axes (p);
  const bool on_several_axes = has_several (p->hard)
                               || (p->hard != 0 && has_several (p->needy)
                                   && p->ev->chart.pyramids == 0);
  if (!(on_several_axes || is_unexplained (p)) || !has_several (axes)
      || p->cell->refine.point_delay > 0
      || p->ev->chart.pyramids >= ADQ_DEEPEST_PYRAMID)
    return false;
  const adq_function f = hp_function_of (p->ev, p->leader);
  hp_point_scales scales
      = { .negligible
          = p->goals[p->leader].target / fabs (p->ev->chart.element.scale) };
  scales.near_front
      = p->cell->refine.beside_front || p->leading->diagnosis == HP_TOO_COARSE;
  hp_edges (&p->ev->chart, p->cell->span, p->plan->point, scales.length, NULL);
  if (hp_locate_point (&f, &scales, p->plan->point, &axes))
    p->plan->pyramid_axes = axes;
  else
    p->plan->point_delay = POINT_DELAY;
  return p->plan->pyramid_axes != 0;
}

static bool
halve_blindly (hp_planner *p)
{
  const bool applies = is_unexplained (p)
                           ? p->hard == 0 || p->mesh->dim == 1
                                 || p->leading->error > OVERRIDING * p->on_axes
                           : p->needy == 0 && p->leading->verify.refuted;
  if (applies)
    hp_halve_longest (p, adq_only (p->mesh->dim) - 1, 0);
  return applies;
}

static bool
halve_slanted_front (hp_planner *p)
{
  size_t count = 0;
  for (size_t k = 0; k < p->mesh->dim; k++)
    if (adq_has (p->hard, k))
      {
        const hp_axis_estimate *estimate = needy_axis (p, k);
        if (estimate->coherence > (p->cell->refine.beside_front
                                       ? HP_FULL_COHERENCE
                                       : HP_LOW_COHERENCE)
            || (estimate->spread >= HP_WIDE_SPREAD
                && !p->cell->refine.beside_front)
            || !adq_span_is_plain (&p->cell->span[k])
            || (!p->cell->refine.beside_front
                && p->cell->span[k].order < hp_first_order (p->mesh->job)))
          return false;
        count++;
      }
  if (count < (p->cell->refine.beside_front ? 1 : 2))
    return false;
  hp_halve_across_front (p, p->needy);
  return true;
}

static void
cut_axis (const hp_planner *p, size_t k)
{
  const size_t j = p->need[k].function;
  const hp_axis_estimate *estimate = needy_axis (p, k);
  double through[GSL_ADQ_MAX_DIM];
  hp_worst_line (p, j, k, through);
  const hp_hard_axis hard
      = { p->ev,
          { hp_function_of (p->ev, j), k, through },
          &p->cell->span[k],
          estimate,
          hp_axis_target (p->mesh, &p->goals[j])
              / adq_max (DBL_MIN, hp_value_of (estimate->scale)),
          p->fresh_order,
          p->plan,
          &p->plan->cuts[k] };
  if (hard.span->spread == ADQ_FITTED)
    hp_deepen (&hard);
  else
    hp_cut_axis (&hard);
  if (hard.cuts->piece[0].spread == ADQ_FITTED
      || hard.cuts->piece[hard.cuts->count - 1].spread == ADQ_FITTED)
    memcpy (p->plan->point, through, p->mesh->dim * sizeof *through);
}

/* Worst first, while the number of children allows.  */
static bool
cut_hard_axes (hp_planner *p)
{
  adq_set hard = p->hard;
  for (size_t children = 1;
       hard != 0 && children * HP_MOST_PIECES <= MOST_CHILDREN;)
    {
      size_t worst = 0;
      for (size_t k = 0; k < p->mesh->dim; k++)
        if (adq_has (hard, k)
            && (!adq_has (hard, worst)
                || p->need[k].excess > p->need[worst].excess))
          worst = k;
      hard &= ~adq_only (worst);
      cut_axis (p, worst);
      children *= p->plan->cuts[worst].count;
    }
  return true;
}

/* In order of preference.  The last always applies.  */
static bool (*const MOVES[]) (hp_planner *) = {
  cut_through_fault,    /* a value is not finite */
  hp_grant_request,     /* verify/ wants more samples */
  shorten_failing_tail, /* the formula overflows far out */
  match_neighbour,      /* a finer cell sees more at their face */
  hp_average_noise,     /* the error is known to be noise */
  raise_orders,         /* the function is smooth */
  hp_accept_noise,      /* the error turns out to be noise */
  separate_functions,   /* a set has features far apart */
  surround_point,       /* pyramids make a singular point smooth */
  halve_blindly,        /* no line shows where the error is */
  halve_slanted_front,  /* no cut can follow the feature */
  cut_hard_axes         /* a break, a peak or an end on each worst line */
};

static bool
makes_progress (const hp_mesh *mesh, const hp_cell *cell, const hp_plan *plan)
{
  bool progress = plan->pyramid_axes != 0 || plan->unsafe != 0
                  || plan->is_noise || cell->verify.request == HP_SAMPLE_FACES;
  for (size_t k = 0; k < mesh->dim; k++)
    {
      const adq_span *piece = &plan->cuts[k].piece[0];
      progress |= plan->cuts[k].count > 1 || piece->order > cell->span[k].order
                  || piece->spread != cell->span[k].spread;
    }
  return progress;
}

static void
find_leader (hp_planner *p)
{
  double worst = 0;
  for (size_t j = 0; j < p->mesh->nf; j++)
    {
      const double excess
          = hp_estimate_of (p->mesh, p->cell, j)->error / p->goals[j].target;
      if (excess > worst)
        {
          worst = excess;
          p->leader = j;
        }
    }
  p->leading = hp_estimate_of (p->mesh, p->cell, p->leader);
  for (size_t k = 0; k < p->mesh->dim; k++)
    {
      p->on_axes += hp_value_of (p->leading->axis[k].curve.last);
      p->plan->point[k] = p->leading->axis[k].outlier;
    }
}

void
hp_make_plan (hp_evaluator *ev, hp_cell *cell, const hp_goal goals[],
              hp_plan *plan)
{
  const hp_mesh *mesh = ev->mesh;
  hp_planner p = { .ev = ev,
                   .mesh = mesh,
                   .cell = cell,
                   .goals = goals,
                   .plan = plan,
                   .fresh_order = hp_fresh_order (mesh->job) };
  hp_keep_spans (mesh, cell, plan);
  plan->point_delay = cell->refine.point_delay > 0
                          ? (uint8_t)(cell->refine.point_delay - 1)
                          : 0;
  find_leader (&p);
  plan->leader = (uint32_t)p.leader;
  for (size_t move = 0; !MOVES[move](&p); move++)
    continue;
  if (plan->pyramid_axes == 0)
    hp_keep_grids_small (mesh, plan, HP_MOST_HALVED, SIZE_MAX);
  plan->stuck
      = makes_progress (mesh, cell, plan) ? ADQ_CONVERGED : ADQ_CELL_TOO_SMALL;
}
