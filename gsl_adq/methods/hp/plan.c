/* In order of preference: raise the orders that fall short by a little; put
   pyramids round a singular point; halve across a slanted front; or study each
   hard axis on its worst line.  */

#include "planner.h"

#include "explore.h"
#include "gsl_adq/base/numeric.h"
#include "measure.h"
#include <float.h>

enum
{
  MOST_CHILDREN = 64,
  /* So many functions with features of their own make a crowd.  */
  CROWD = 3,
  /* A function that needs more than this order has peaks.  */
  PEAKED_ORDER = 19,
  /* Refinements to wait after a search has found no point.  */
  PATIENCE = 3
};

/* A forecast from the cell's own lines is believed this far, by dimension one
   or more, if the error fell by this many octaves over a third of the orders.
 */
static const double EASY_REACH[2] = { 3, 1.8 }, EASY_FALL = 3;

/* Beside a front the alternative is to halve, so a lesser fall will do.  */
static const double FRONT_FALL = 2;

/* A grid that just misses is wasted, so the aim is this part of the target. */
static const double AIM = 0.5;

/* An order is lowered only to where its error is this part of the target.  */
static const double TRIM_MARGIN = 0.1;

/* Exploring halves the axes that are at least this part of the longest.  */
static const double EXPLORED_ASPECT = 0.2;

/* Witnesses this part of a span apart belong to different features.  */
static const double FAR_APART = 0.3;

/* In the plane, a point makes less than this part of the lines rough.  A lone
   peak makes this many rough, across each axis.  */
static const double THIN_CROWD = 0.43, LONE_LINES = 1.4;

/* An error that does not fall with the order is noise if this part of it shows
   in two windows.  In wide ones a table's knots count too.  */
static const double NOISE_PART = 0.1, NOISE_PLACE = 0.3, WIDE_WINDOW = 0.05,
                    SMOOTH_GROWTH = 25, NARROW_WINDOW = 1e-3;

/* Noise above this part of a function's size is a feature.  */
static const double LOUDEST_NOISE = 0.1;

/* Averaging gains a factor for its square in samples, so no more than this. */
static const double MOST_AVERAGED = 16;

/* From cell to cell, the error that noise leaves varies this much.  */
static const double NOISE_SCATTER = 4;

size_t
hp_plan_cost (size_t dim)
{
  return 1200 * dim;
}

static double
axis_target (const hp_mesh *mesh, const hp_goal *goal)
{
  return AIM * goal->target / (double)mesh->dim;
}

hp_need
hp_find_need (const hp_mesh *mesh, const hp_cell *cell, const hp_goal goals[],
              size_t k)
{
  const size_t n = cell->span[k].order;
  hp_need found = { 0, 0, 0, false };
  for (size_t j = 0; j < mesh->nf; j++)
    {
      const hp_figures *figures = hp_figures_of (mesh, cell, j);
      const hp_curve *curve = &figures->axis[k].curve;
      if (figures->role == HP_ASLEEP || isinf (goals[j].target))
        continue;
      const double target = axis_target (mesh, &goals[j]),
                   excess = hp_value_of (curve->last) / target;
      const size_t order = hp_curve_order (
          curve, n, excess > 1 ? target : TRIM_MARGIN * target);
      const bool easy
          = order <= ADQ_TOP_ORDER
            && (double)order <= EASY_REACH[mesh->dim > 1] * (double)n + 1
            && hp_curve_fall (curve, n)
                   >= (cell->beside_front ? FRONT_FALL : EASY_FALL);
      const bool hard = excess > 1 && !easy;
      if (hard > found.hard || (hard == found.hard && excess > found.excess))
        {
          found.function = j;
          found.excess = excess;
          found.hard = hard;
        }
      /* A line needs an order to spare to show that a polynomial has ended. */
      found.order = adq_larger (
          found.order, excess > 1 ? order : adq_smaller (order + 1, n));
    }
  return found;
}

static const hp_axis_figures *
needy_figures (const hp_planner *p, size_t k)
{
  return &hp_figures_of (p->mesh, p->cell, p->need[k].function)->axis[k];
}

/* A point on function J's worst line along AXIS.  */
static void
worst_line (const hp_planner *p, size_t j, size_t axis, double through[])
{
  const hp_figures *figures = hp_figures_of (p->mesh, p->cell, j);
  size_t line = figures->axis[axis].line;
  const bool on_grid
      = line != HP_NONE && p->cell->span[axis].spread != ADQ_FITTED;
  for (size_t k = 0; k < p->mesh->dim; k++)
    {
      through[k] = figures->axis[k].witness;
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

/* Pyramids from the point that is nearest to a neighbour's apex.  */
static void
follow_news (const hp_planner *p)
{
  const adq_patch *patch
      = adq_list_at (&p->mesh->job->leaves.patches, p->cell->news - 1);
  p->plan->pyramid_axes = patch->axes;
  for (size_t k = 0; k < p->mesh->dim; k++)
    p->plan->point[k] = adq_clamp (patch->axis[k].apex, p->cell->span[k].lo,
                                   p->cell->span[k].hi);
}

/* Whether a function is rough on only a line or two of each axis.  Beyond the
   plane, pyramids suit such a peak better than any tensor grid.  */
static bool
is_lone (const hp_planner *p, const hp_figures *figures)
{
  const double most
      = HP_CROWD_UNIT * gsl_pow_uint (LONE_LINES, (unsigned)p->mesh->dim - 1);
  for (size_t k = 0; k < p->mesh->dim; k++)
    if (figures->axis[k].coherence < HP_FULL_COHERENCE
        || figures->axis[k].crowd > most)
      return false;
  return !p->cell->beside_front && p->cell->patch == ADQ_NO_PATCH
         && p->mesh->dim > 2;
}

/* Whether several functions have their trouble far from the leader's, so that
   cuts which suit one would burden the rest.  */
static bool
is_crowded (const hp_planner *p)
{
  const hp_figures *leader = hp_figures_of (p->mesh, p->cell, p->leader);
  size_t elsewhere = 0;
  for (size_t j = 0; j < p->mesh->nf && p->mesh->nf > CROWD; j++)
    {
      const hp_figures *figures = hp_figures_of (p->mesh, p->cell, j);
      bool far = false;
      for (size_t k = 0; k < p->mesh->dim && figures->has_witness
                         && figures->error > p->goals[j].target;
           k++)
        far |= p->need[k].hard
               && fabs (figures->axis[k].witness - leader->axis[k].witness)
                      > FAR_APART * adq_span_width (&p->cell->span[k]);
      elsewhere += far;
    }
  return elsewhere >= CROWD && p->cell->apexes == 0;
}

static bool
try_pyramids (const hp_planner *p, bool from_witness)
{
  const size_t dim = p->mesh->dim;
  hp_set axes = hp_only (dim) - 1;
  const hp_figures *figures = hp_figures_of (p->mesh, p->cell, p->leader);
  size_t count = 0;
  if (p->cell->patience > 0 || p->site->chart.depth == ADQ_DEEPEST_PATCH)
    return false;
  for (size_t k = 0; k < dim; k++)
    {
      if (p->cell->span[k].spread == ADQ_FITTED
          || !adq_span_is_finite (&p->cell->span[k]))
        return false;
      if (!adq_span_is_plain (&p->cell->span[k]) || !hp_can_refine (p, k))
        axes &= ~hp_only (k);
      if (!from_witness && dim == 2
          && figures->axis[k].crowd
                 > THIN_CROWD * HP_CROWD_UNIT * p->cell->span[1 - k].order)
        return false;
      count += hp_has (axes, k);
      p->plan->point[k] = figures->axis[k].witness;
    }
  if (count < 2)
    return false;
  p->plan->patience = PATIENCE;
  p->plan->steep = count == dim && is_lone (p, figures);
  if (!hp_locate_point (p->site, p->leader, p->goals[p->leader].target,
                        p->plan->steep, p->plan->point, &axes))
    return false;
  p->plan->pyramid_axes = axes;
  return true;
}

static bool
looks_slanted (const hp_planner *p, hp_set hard)
{
  size_t count = 0;
  for (size_t k = 0; k < p->mesh->dim; k++)
    if (hp_has (hard, k))
      {
        const hp_axis_figures *figures = needy_figures (p, k);
        if (figures->coherence > (p->cell->beside_front ? HP_FULL_COHERENCE
                                                        : HP_LOW_COHERENCE)
            || (figures->spread >= HP_WIDE_SPREAD && !p->cell->beside_front)
            || !adq_span_is_plain (&p->cell->span[k])
            || (!p->cell->beside_front
                && p->cell->span[k].order < hp_first_order (p->mesh->job)))
          return false;
        count++;
      }
  return count >= (p->cell->beside_front ? 1 : 2);
}

/* A smooth function's share of a window falls much faster with its width.  */
static bool
shows_noise (const hp_track *track, double window, double level)
{
  double size;
  for (adq_side side = ADQ_LOW; side <= ADQ_HIGH; side++)
    {
      const double noise
          = hp_noise_near (track, side, NOISE_PLACE, window, &size);
      if (!(noise > level && isfinite (noise))
          || hp_noise_near (track, side, NOISE_PLACE, 3 * window, &size)
                 > SMOOTH_GROWTH * noise)
        return false;
    }
  return true;
}

/* An error that turns out to be the integrand's own noise is averaged out if
   it is near the target, and is otherwise final.  */
static bool
is_noise (const hp_planner *p)
{
  hp_figures *figures = hp_figures_of (p->mesh, p->cell, p->leader);
  size_t k = 0;
  for (size_t a = 1; a < p->mesh->dim; a++)
    k = figures->axis[a].curve.last > figures->axis[k].curve.last ? a : k;
  const hp_axis_figures *axis = &figures->axis[k];
  const double averaged
      = figures->error * hp_noise_discount (p->mesh, p->cell, figures);
  if (figures->is_noisy || figures->role != HP_LIVE
      || p->cell->span[k].spread == ADQ_FITTED
      || averaged > LOUDEST_NOISE * figures->magnitude
      || hp_curve_fall (&axis->curve, p->cell->span[k].order) >= EASY_FALL)
    return false;
  double through[GSL_ADQ_MAX_DIM];
  worst_line (p, p->leader, k, through);
  const hp_track track = { p->site, p->leader, k, through };
  const bool is_near = averaged < MOST_AVERAGED
                                      * adq_max (p->goals[p->leader].target,
                                                 p->mesh->job->epsrel
                                                     * fabs (figures->value));
  const double level = NOISE_PART * figures->error / (double)p->mesh->dim
                       / hp_value_of (axis->scale);
  if (!shows_noise (&track, NARROW_WINDOW, level)
      && !(is_near && shows_noise (&track, WIDE_WINDOW, level)))
    return false;
  if (is_near)
    {
      figures->noise_level
          = hp_level_of (NOISE_SCATTER * figures->error / figures->magnitude);
      hp_discount_noise (p->mesh, p->cell, figures);
    }
  else
    {
      figures->noise += averaged;
      figures->error = 0;
    }
  return p->plan->is_noise = true;
}

/* Doubles the samples.  */
static void
average_noise (const hp_planner *p)
{
  const size_t dim = p->mesh->dim;
  const hp_figures *figures = hp_figures_of (p->mesh, p->cell, p->leader);
  for (size_t k = 0; k < dim; k++)
    {
      const size_t order = p->cell->span[k].order;
      if (p->cell->span[k].spread == ADQ_FITTED || !hp_can_refine (p, k)
          || 2 * (double)dim * hp_value_of (figures->axis[k].curve.last)
                 < figures->error)
        continue;
      if (2 * order <= ADQ_TOP_ORDER / adq_smaller (dim, 3))
        adq_span_set_order (&p->plan->cuts[k].piece[0], 2 * order);
      else
        hp_halve (&p->plan->cuts[k], order);
    }
}

static void
study_axis (const hp_planner *p, size_t k)
{
  const size_t j = p->need[k].function;
  const hp_axis_figures *figures = needy_figures (p, k);
  double through[GSL_ADQ_MAX_DIM];
  worst_line (p, j, k, through);
  const hp_study study
      = { { p->site, j, k, through },
          &p->cell->span[k],
          figures,
          axis_target (p->mesh, &p->goals[j])
              / adq_max (DBL_MIN, hp_value_of (figures->scale)),
          p->fresh_order,
          p->plan,
          &p->plan->cuts[k] };
  if (study.span->spread == ADQ_FITTED)
    hp_deepen (&study);
  else
    hp_study_axis (&study);
  if (study.cuts->piece[0].spread == ADQ_FITTED
      || study.cuts->piece[study.cuts->count - 1].spread == ADQ_FITTED)
    memcpy (p->plan->point, through, p->mesh->dim * sizeof *through);
}

/* Worst first, while the number of children allows.  */
static void
study_axes (const hp_planner *p, hp_set hard)
{
  for (size_t children = 1;
       hard != 0 && children * HP_MOST_PIECES <= MOST_CHILDREN;)
    {
      size_t worst = 0;
      for (size_t k = 0; k < p->mesh->dim; k++)
        if (hp_has (hard, k)
            && (!hp_has (hard, worst)
                || p->need[k].excess > p->need[worst].excess))
          worst = k;
      hard &= ~hp_only (worst);
      study_axis (p, worst);
      children *= p->plan->cuts[worst].count;
    }
}

/* Sets the order of each easy axis.  Returns the hard ones.
 */
static hp_set
set_easy_orders (hp_planner *p, hp_set *needy)
{
  hp_set hard = 0;
  *needy = 0;
  for (size_t k = 0; k < p->mesh->dim; k++)
    {
      p->need[k] = hp_find_need (p->mesh, p->cell, p->goals, k);
      if (p->need[k].excess > 1 && hp_can_refine (p, k))
        *(p->need[k].hard ? &hard : needy) |= hp_only (k);
    }
  /* Lines can miss a slanted front, so a rough cell keeps its orders.  */
  const bool may_trim
      = hard == 0 && !p->cell->trimmed && !p->cell->beside_front;
  for (size_t k = 0; k < p->mesh->dim; k++)
    {
      adq_span *span = &p->plan->cuts[k].piece[0];
      if (span->spread == ADQ_FITTED
          || !(hp_has (*needy, k) || (may_trim && p->need[k].excess <= 1)))
        continue;
      p->plan->trimmed |= p->need[k].order < span->order;
      adq_span_set_order (
          span, adq_larger (p->need[k].order,
                            adq_smaller (span->order, HP_LOWEST_ORDER + 1)));
    }
  *needy |= hard;
  return hard;
}

static void
plan_for_errors (hp_planner *p)
{
  const hp_figures *leader = hp_figures_of (p->mesh, p->cell, p->leader);
  const hp_set all = hp_only (p->mesh->dim) - 1;
  double on_axes = 0;
  for (size_t k = 0; k < p->mesh->dim; k++)
    {
      on_axes += hp_value_of (leader->axis[k].curve.last);
      p->plan->point[k] = leader->axis[k].witness;
    }
  const bool surprised
      = leader->surprise != HP_NO_SURPRISE && leader->error > 2 * on_axes;
  p->plan->has_front = surprised;
  if (surprised && leader->surprise == HP_OUTGROWN)
    {
      hp_halve_longest (p, leader->coarse, 0);
      return;
    }
  if (leader->is_noisy)
    {
      average_noise (p);
      return;
    }
  hp_set needy;
  const hp_set hard = set_easy_orders (p, &needy);
  if (hard != 0 && is_noise (p))
    return;
  if (hard != 0 && p->mesh->dim > 1 && is_crowded (p))
    {
      hp_halve_longest (p, needy, 0);
      return;
    }
  const bool several = (hard & (hard - 1)) != 0
                       || (hard != 0 && p->cell->patch == ADQ_NO_PATCH);
  if ((surprised || several) && (surprised || (needy & (needy - 1)) != 0)
      && try_pyramids (p, surprised))
    return;

  if (surprised
      && (hard == 0 || p->mesh->dim == 1 || leader->error > 100 * on_axes))
    hp_halve_longest (p, all, 0);
  else if (looks_slanted (p, hard))
    hp_halve_across_front (p, needy);
  else
    study_axes (p, hard);
}

static bool
makes_progress (const hp_mesh *mesh, const hp_cell *cell, const hp_plan *plan)
{
  bool progress = plan->pyramid_axes != 0 || plan->unsafe != 0
                  || plan->is_noise || cell->needs_faces;
  for (size_t k = 0; k < mesh->dim; k++)
    {
      const adq_span *piece = &plan->cuts[k].piece[0];
      progress |= plan->cuts[k].count > 1 || piece->order > cell->span[k].order
                  || piece->spread != cell->span[k].spread;
    }
  return progress;
}

void
hp_make_plan (hp_site *site, hp_cell *cell, const hp_goal goals[],
              hp_plan *plan)
{
  const hp_mesh *mesh = site->mesh;
  hp_planner p = { site, mesh, cell,      goals,
                   plan, 0,    { { 0 } }, hp_fresh_order (mesh->job) };
  const hp_figures *faulty = NULL;
  double worst = 0;
  hp_keep_spans (mesh, cell, plan);
  plan->patience = cell->patience > 0 ? (uint8_t)(cell->patience - 1) : 0;
  for (size_t j = 0; j < mesh->nf; j++)
    {
      const hp_figures *figures = hp_figures_of (mesh, cell, j);
      if (figures->surprise == HP_BAD_POINT
          && !hp_is_lost (mesh, cell->element, j))
        faulty = figures;
      if (figures->error / goals[j].target > worst)
        {
          worst = figures->error / goals[j].target;
          p.leader = j;
        }
    }
  if (faulty != NULL)
    hp_cut_through_fault (&p, faulty);
  else if (cell->needs_faces)
    plan->has_front = true;
  else if (cell->to_explore && cell->news != ADQ_NO_PATCH)
    follow_news (&p);
  else if (cell->to_explore && mesh->dim == 1)
    hp_plan_sweep (mesh, cell, plan->cuts);
  else if (cell->to_explore && hp_infinite_axes (mesh, cell) != 0)
    hp_plan_core (mesh, cell, plan->cuts);
  else if (cell->to_explore)
    hp_halve_longest (&p, hp_only (mesh->dim) - 1, EXPLORED_ASPECT);
  else if (cell->overflows)
    hp_halve_longest (&p, hp_infinite_axes (mesh, cell), 0);
  else
    plan_for_errors (&p);
  const size_t order = plan->cuts[0].piece[0].order;
  if (plan->cuts[0].count == 1
      && hp_figures_of (mesh, cell, p.leader)->noise_level == 0
      && order > adq_larger (PEAKED_ORDER, cell->span[0].order)
      && adq_span_is_plain (&plan->cuts[0].piece[0]))
    plan->peak = 1 / (float)order;
  if (plan->pyramid_axes == 0)
    hp_keep_grids_small (mesh, plan, HP_MOST_HALVED, SIZE_MAX);
  plan->stuck
      = makes_progress (mesh, cell, plan) ? ADQ_CONVERGED : ADQ_CELL_TOO_SMALL;
}
