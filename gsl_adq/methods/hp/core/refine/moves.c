/* Each move returns its reason if it applies, and has then completed the plan.
 */

#include "moves.h"

#include "average.h"
#include "centre.h"
#include "confine.h"
#include "forecast.h"
#include "halve.h"
#include "hard_axes.h"
#include "one_grid.h"
#include "requests.h"
#include "shortcut.h"

/* Pieces mostly need a second try, so theirs must be this fraction of the one
   grid that would do.  */
static constexpr double FIRST_GRIDS_FRACTION = 0.6;

size_t
hp_plan_cost (size_t dim)
{
  return 1200 * dim;
}

/* A fault that lies on a face is never sampled again.  One that returns lies
   on a slanted line, which uneven halves are unlikely to sample.  */
static const char *
cut_through_fault (hp_planner *p)
{
  for (size_t j = 0; j < p->mesh->nf; j++)
    {
      const hp_estimate *estimate = hp_estimate_of (p->mesh, p->cell, j);
      if (estimate->diagnosis != HP_BAD_POINT
          || hp_is_lost (p->mesh, p->cell->element, j))
        continue;
      p->plan->at_fault = true;
      p->plan->is_local = p->mesh->dim > 1;
      p->plan->is_rough = p->plan->is_local && p->cell->refine.from_fault;
      if (p->plan->is_rough)
        hp_halve_longest (p, adq_only (p->mesh->dim) - 1, 0);
      for (size_t k = 0, cut = 0;
           !p->plan->is_rough && k < p->mesh->dim && cut < HP_MOST_HALVED; k++)
        if (hp_can_refine (p, k) && p->cell->span[k].spread != ADQ_FITTED)
          {
            hp_cut_at (&p->plan->cuts[k], estimate->axis[k].outlier,
                       p->fresh_order);
            cut++;
          }
      return "a value is not finite";
    }
  return nullptr;
}

static const char *
shorten_failing_tail (hp_planner *p)
{
  if (!p->cell->ends.overflows)
    return nullptr;
  hp_halve_longest (p, hp_infinite_axes (p->mesh, p->cell), 0);
  return "the formula overflows far out";
}

static const char *
match_neighbour (hp_planner *p)
{
  if (!hp_is_unexplained (p) || p->leading->diagnosis != HP_TOO_COARSE)
    return nullptr;
  p->plan->is_local = p->plan->is_rough = true;
  hp_halve_longest (p, p->leading->verify.coarse, 0);
  return "a finer neighbour sees more at their face";
}

/* Where the error falls fast enough.  The later moves keep these orders.  */
static const char *
raise_orders (hp_planner *p)
{
  p->plan->is_local = p->plan->is_rough = hp_is_unexplained (p);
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
  return p->needy != 0 && p->hard == 0 && !hp_is_unexplained (p)
             ? "the error falls with the order"
             : nullptr;
}

/* Of the first grids of the plan's pieces.  */
static double
points_of_cuts (const hp_planner *p)
{
  double points = 1;
  for (size_t k = 0; k < p->mesh->dim; k++)
    {
      size_t orders = 0;
      for (size_t i = 0; i < p->plan->cuts[k].count; i++)
        orders += p->plan->cuts[k].piece[i].order;
      points *= (double)orders;
    }
  return points;
}

/* Completes shortcut S's proposal, if it makes one that costs no more than
   MOST points.  */
static const char *
ask_shortcut (hp_planner *p, size_t s, double most)
{
  const size_t allowance = p->ev->allowance, dim = p->mesh->dim;
  const adq_set hard = p->hard;
  const hp_plan kept = *p->plan;
  adq_span before[GSL_ADQ_MAX_DIM];
  for (size_t k = 0; k < dim; k++)
    before[k] = p->plan->cuts[k].piece[0];
  p->looked = 0;
  const char *reason = p->mesh->shortcut[s]->plan (p);
  p->plan->searched[s] = (uint32_t)(allowance - p->ev->allowance - p->looked);
  if (reason == nullptr)
    return nullptr;
  hp_raise_or_halve (p);
  if (p->plan->pyramid_axes != 0 || p->plan->at_end
      || points_of_cuts (p) <= most)
    return reason;
  p->hard = hard;
  p->plan->is_local = kept.is_local;
  p->plan->is_rough = kept.is_rough;
  p->plan->peak = kept.peak;
  for (size_t k = 0; k < dim; k++)
    p->plan->cuts[k] = (hp_cuts){ 1, { before[k] } };
  return nullptr;
}

static const char *
ask_shortcuts (hp_planner *p)
{
  hp_plan *plan = p->plan;
  hp_forecast_one_grid (p);
  hp_forecast_work (p);
  for (size_t s = 0; s < p->mesh->shortcuts; s++)
    {
      const hp_shortcut *shortcut = p->mesh->shortcut[s];
      if (shortcut->plan == nullptr || !hp_may_ask (p->mesh, plan, s))
        continue;
      const char *reason
          = ask_shortcut (p, s, FIRST_GRIDS_FRACTION * p->one_grid.points);
      if (reason != nullptr)
        {
          plan->proposer = (uint8_t)s;
          return reason;
        }
      plan->delay[s] = plan->searched[s] > 0 ? shortcut->delay : 0;
    }
  return nullptr;
}

static const char *
halve_unexplained (hp_planner *p)
{
  if (!hp_lines_miss_error (p))
    return nullptr;
  hp_halve_longest (p, adq_only (p->mesh->dim) - 1, 0);
  return "no line shows where the error is";
}

static const char *
halve_slanted (hp_planner *p)
{
  if (!hp_is_slanted (p))
    return nullptr;
  p->plan->is_local
      = hp_needy_axis (p, hp_hardest_axis (p))->spread < HP_WIDE_SPREAD
        || p->cell->refine.is_rough;
  p->plan->is_rough = true;
  hp_halve_at_features (p, p->needy);
  return "the lines' errors differ in sign";
}

/* In order of preference.  The last always applies.  */
static const char *(*const MOVES[]) (hp_planner *)
    = { cut_through_fault,    hp_grant_request,  hp_centre_on_peak,
        shorten_failing_tail, match_neighbour,   hp_average_noise,
        raise_orders,         hp_accept_noise,   ask_shortcuts,
        hp_raise_by_a_step,   halve_unexplained, halve_slanted,
        hp_raise_or_halve };

static bool
makes_progress (const hp_mesh *mesh, const hp_cell *cell, const hp_plan *plan)
{
  bool progress = plan->pyramid_axes != 0 || plan->unsafe != 0
                  || plan->is_noise || cell->verify.request == HP_SAMPLE_FACES
                  || cell->verify.request == HP_WEIGH_WITNESSES;
  for (size_t k = 0; k < mesh->dim; k++)
    {
      const adq_span *piece = &plan->cuts[k].piece[0];
      progress |= plan->cuts[k].count > 1 || piece->order > cell->span[k].order
                  || piece->spread != cell->span[k].spread
                  || (plan->is_centred
                      && (piece->octave != cell->span[k].octave
                          || piece->centre != cell->span[k].centre));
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
  p->plan->leader = (uint32_t)p->leader;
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
                   .one_grid.points = INFINITY,
                   .fresh_order = hp_fresh_order (mesh->job) };
  hp_keep_spans (mesh, cell, plan);
  plan->proposer = HP_BY_CORE;
  for (size_t s = 0; s < mesh->shortcuts; s++)
    plan->delay[s]
        = (uint8_t)(cell->refine.delay[s] - (cell->refine.delay[s] > 0));
  find_leader (&p);
  for (size_t move = 0; (plan->reason = MOVES[move](&p)) == nullptr; move++)
    continue;
  /* The moves may have sampled longer lines.  */
  hp_forecast_work (&p);
  if (plan->pyramid_axes == 0)
    hp_keep_grids_small (mesh, plan, HP_MOST_HALVED, SIZE_MAX);
  plan->stuck
      = makes_progress (mesh, cell, plan) ? ADQ_CONVERGED : ADQ_CELL_TOO_SMALL;
}
