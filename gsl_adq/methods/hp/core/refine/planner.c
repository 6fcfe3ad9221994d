#include "planner.h"
#include "gsl_adq/methods/hp/core/estimate/degree.h"

/* A span whose rounding is more than this fraction of it cannot be
   refined.  */
static constexpr double COARSEST_ROUNDING = 0x1p-12;

/* A smooth function's forecast is believed this far beyond the order sampled,
   in one dimension and in more.  */
static constexpr double EASY_REACH[2] = { 3, 1.8 };

/* Beside a front the alternative is to halve, so a lesser fall will do.  */
static constexpr double FRONT_FALL = 2;

/* A grid that just misses is wasted, so the aim is this fraction of the
   target.  */
static constexpr double AIM = 0.5;

/* The allowance for a degree is itself a margin.  */
static constexpr double AIM_WITH_DEGREE = 0.8;

/* An error this many times that of the axes is not theirs; and this many
   times, leaves them no say.  */
static constexpr double UNEXPLAINED = 2;
static constexpr double OVERRIDING = 100;

bool
hp_can_refine (const hp_planner *p, size_t k)
{
  return p->ev->resolution[k] < COARSEST_ROUNDING;
}

double
hp_aim (const adq_job *job)
{
  return hp_degree_gives_margin (job) ? AIM_WITH_DEGREE : AIM;
}

double
hp_axis_target (const hp_mesh *mesh, const hp_goal *goal)
{
  return hp_aim (mesh->job) * goal->target / (double)mesh->dim;
}

hp_need
hp_find_need (const hp_mesh *mesh, const hp_cell *cell, const hp_goal goals[],
              size_t k)
{
  const size_t n = cell->span[k].order;
  hp_need found = { 0, 0, 0, false };
  for (size_t j = 0; j < mesh->nf; j++)
    {
      const hp_estimate *estimate = hp_estimate_of (mesh, cell, j);
      const hp_curve *curve = &estimate->axis[k].curve;
      if (estimate->role == HP_RETIRED || isinf (goals[j].target))
        continue;
      const double target = hp_axis_target (mesh, &goals[j]),
                   excess = hp_value_of (curve->last) / target;
      const size_t order = excess > 1 ? hp_curve_order (curve, n, target) : n;
      const bool easy
          = !estimate->axis[k].has_ripple && order <= ADQ_TOP_ORDER
            && (double)order <= EASY_REACH[mesh->dim > 1] * (double)n + 1
            && hp_curve_fall (curve, n)
                   >= (cell->refine.is_rough ? FRONT_FALL : HP_SMOOTH_FALL);
      const bool hard = excess > 1 && !easy;
      if (hard > found.hard || (hard == found.hard && excess > found.excess))
        {
          found.function = j;
          found.excess = excess;
          found.hard = hard;
        }
      found.order = adq_larger (found.order, hard ? n : order);
    }
  return found;
}

void
hp_worst_line (const hp_planner *p, size_t j, size_t axis, double through[])
{
  const hp_estimate *estimate = hp_estimate_of (p->mesh, p->cell, j);
  size_t line = estimate->axis[axis].line;
  const bool on_grid
      = line != HP_NONE && p->cell->span[axis].spread != ADQ_FITTED;
  for (size_t k = 0; k < p->mesh->dim; k++)
    {
      through[k] = estimate->axis[k].outlier;
      if (k == axis || !on_grid)
        continue;
      const adq_span *span = &p->cell->span[k];
      adq_axis_store store;
      const adq_axis across
          = adq_span_axis (span, &adq_tables[span->order].gauss,
                           &p->mesh->job->leaves.fits, &store);
      through[k] = across.centre + across.half * across.nodes[line % across.n];
      line /= across.n;
    }
}

void
hp_keep_spans (const hp_mesh *mesh, const hp_cell *cell, hp_plan *plan)
{
  plan->pyramid_axes = 0;
  for (size_t k = 0; k < mesh->dim; k++)
    {
      plan->cuts[k].count = 1;
      plan->cuts[k].piece[0] = cell->span[k];
    }
}

bool
hp_is_unexplained (const hp_planner *p)
{
  return p->leading->diagnosis != HP_EXPLAINED
         && p->leading->error > UNEXPLAINED * p->on_axes;
}

bool
hp_is_slanted (const hp_planner *p)
{
  const bool is_rough = p->cell->refine.is_rough;
  size_t count = 0;
  for (size_t k = 0; k < p->mesh->dim; k++)
    if (adq_has (p->hard, k))
      {
        const hp_axis_estimate *estimate = hp_needy_axis (p, k);
        if (estimate->coherence
                > (is_rough ? HP_FULL_COHERENCE : HP_LOW_COHERENCE)
            || !adq_span_is_plain (&p->cell->span[k])
            || (!is_rough
                && (estimate->spread >= HP_WIDE_SPREAD
                    || p->cell->span[k].order
                           < hp_first_order (p->mesh->job))))
          return false;
        count++;
      }
  return count >= (is_rough ? 1 : 2);
}

size_t
hp_hardest_axis (const hp_planner *p)
{
  size_t worst = 0;
  for (size_t k = 0; k < p->mesh->dim; k++)
    if (adq_has (p->hard, k)
        && (!adq_has (p->hard, worst)
            || p->need[k].excess > p->need[worst].excess))
      worst = k;
  return worst;
}

bool
hp_has_room_to_cut (const hp_planner *p)
{
  size_t children = 1;
  for (size_t k = 0; k < p->mesh->dim; k++)
    children *= p->plan->cuts[k].count;
  return children <= HP_MOST_PIECES;
}

bool
hp_lines_miss_error (const hp_planner *p)
{
  return hp_is_unexplained (p)
             ? p->hard == 0 || p->mesh->dim == 1
                   || p->leading->error > OVERRIDING * p->on_axes
             : p->needy == 0;
}
