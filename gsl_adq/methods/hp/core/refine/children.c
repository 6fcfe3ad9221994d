#include "children.h"

#include "gsl_adq/methods/hp/core/estimate/difference.h"
#include "gsl_adq/methods/hp/core/mesh/invariants.h"
#include "pyramid.h"

enum
{
  /* A function that needs a higher order would burden all later cells.  */
  HIGHEST_RETIRED_ORDER = 8,
  /* Nested patches would ask for more to get the volume's last digits.  */
  HIGHEST_VOLUME_ORDER = 12
};

/* A function is faint if its magnitude is this fraction of the error that it
   may bank.  */
static constexpr double FAINT_FRACTION = 0.1;

/* A function is unresolved if its error is this fraction of its magnitude.  */
static constexpr double UNRESOLVED_FRACTION = 0.1;

/* If function J has converged enough to retire from CELL, sets the ORDERS that
   then serve it, and returns their error.  Otherwise returns infinity.  */
static double
retiring_error (const hp_mesh *mesh, const hp_cell *cell,
                const hp_goal goals[], size_t j, size_t orders[])
{
  const hp_estimate *estimate = hp_estimate_of (mesh, cell, j);
  const double allowed = goals[j].spare * cell->refine.share;
  if (mesh->nf == 1 || cell->verify.request != HP_NO_REQUEST
      || estimate->diagnosis != HP_EXPLAINED || estimate->is_unweighed
      || !(estimate->error < allowed))
    return INFINITY;
  double error = 0;
  for (size_t k = 0; k < mesh->dim; k++)
    {
      const size_t n = cell->span[k].order;
      orders[k] = hp_curve_order (&estimate->axis[k].curve, n,
                                  allowed / (double)mesh->dim);
      if (orders[k] > n
          || (orders[k] > HIGHEST_RETIRED_ORDER && mesh->dim > 1))
        return INFINITY;
      error += hp_curve_error (&estimate->axis[k].curve, n, orders[k]);
    }
  return adq_max (error, estimate->error);
}

static bool
is_same_span (const adq_span *a, const adq_span *b)
{
  return a->lo == b->lo && a->hi == b->hi && a->spread == b->spread
         && (adq_span_is_finite (a)
             || (a->octave == b->octave && a->centre == b->centre))
         && b->spread != ADQ_FITTED;
}

static bool
has_same_spans (const hp_mesh *mesh, const hp_cell *parent,
                const hp_cell *child)
{
  bool same = child->patch == parent->patch;
  for (size_t k = 0; k < mesh->dim; k++)
    same &= is_same_span (&parent->span[k], &child->span[k]);
  return same;
}

/* Whether an order that served on the parent serves on the child.  */
static bool
keeps_orders (const hp_mesh *mesh, const hp_cell *parent, const hp_cell *child)
{
  bool keeps = child->patch == parent->patch;
  for (size_t k = 0; k < mesh->dim; k++)
    {
      const adq_span *from = &parent->span[k], *to = &child->span[k];
      keeps &= is_same_span (from, to)
               || (adq_span_is_plain (from) && adq_span_is_plain (to));
    }
  return keeps;
}

/* Whether two nodes on each axis would do.  */
static bool
is_featureless (const hp_mesh *mesh, const hp_cell *cell,
                const hp_estimate *estimate)
{
  for (size_t k = 0; k < mesh->dim; k++)
    if (hp_curve_error (&estimate->axis[k].curve, cell->span[k].order,
                        adq_smaller (2, cell->span[k].order))
        > estimate->noise + DBL_MIN)
      return false;
  return true;
}

/* An infinite range has no resolution, so there a function that is small but
   unresolved may be the far tail of a peak.  */
static bool
may_be_tail (const hp_mesh *mesh, const hp_cell *cell,
             const hp_estimate *estimate)
{
  adq_element element;
  if (estimate->role != HP_ACTIVE
      || !(estimate->error > UNRESOLVED_FRACTION * estimate->magnitude))
    return false;
  adq_domain_element (mesh->job->domain, mesh->first + cell->element,
                      &element);
  return adq_element_is_infinite (&element);
}

/* Beside a front, a featureless function may be an indicator whose corner is
   yet to be found.  So may any in a collapsed piece, whose Jacobian hides
   corners.  */
static bool
may_retire (const hp_mesh *mesh, const hp_cell *parent, const hp_plan *plan,
            const hp_estimate *estimate)
{
  const adq_patch *patch
      = parent->patch == ADQ_NO_PATCH
            ? nullptr
            : adq_list_at (&mesh->job->leaves.patches, parent->patch - 1);
  return estimate->role != HP_ACTIVE
         || !(plan->is_division || plan->is_rough || parent->refine.is_rough)
         || !((patch != nullptr && patch->kind == ADQ_BETWEEN_PLANES)
              || is_featureless (mesh, parent, estimate));
}

/* Whether the samples have only brushed a feature of some function.  Those
   that seemed to be nothing there may have it too.  */
static bool
is_brushed (const hp_mesh *mesh, const hp_cell *cell, const hp_goal goals[])
{
  for (size_t j = 0; j < mesh->nf; j++)
    {
      const hp_estimate *estimate = hp_estimate_of (mesh, cell, j);
      if (estimate->role == HP_ACTIVE && estimate->error > goals[j].target
          && (estimate->diagnosis != HP_EXPLAINED
              || estimate->error > estimate->magnitude))
        return true;
    }
  return false;
}

static void
pass_functions (const hp_mesh *mesh, const hp_cell *parent,
                const hp_goal goals[], const hp_plan *plan, hp_cell *child)
{
  const bool keeps = keeps_orders (mesh, parent, child),
             is_raised = has_same_spans (mesh, parent, child),
             recalls = mesh->nf > 1 && is_brushed (mesh, parent, goals);
  for (size_t k = 0; k < mesh->dim; k++)
    child->refine.before[k] = is_raised ? (uint8_t)parent->span[k].order : 0;
  if (!keeps)
    memset (child->refine.least, 0, sizeof child->refine.least);
  memset (hp_estimate_of (mesh, child, 0), 0,
          mesh->nf * mesh->estimate_stride);
  for (size_t j = 0; j < mesh->nf; j++)
    {
      const hp_estimate *from = hp_estimate_of (mesh, parent, j);
      hp_estimate *to = hp_estimate_of (mesh, child, j);
      size_t orders[GSL_ADQ_MAX_DIM] = { 0 };
      to->role = from->role;
      to->given.tolerance = hp_level_of (goals[j].tolerance);
      to->given.noise_level = from->given.noise_level;
      to->given.wanted = hp_level_of (goals[j].target);
      to->was_faint = from->role != HP_ACTIVE
                          ? from->was_faint
                          : from->magnitude <= FAINT_FRACTION * goals[j].spare
                                                   * parent->refine.share;
      if (hp_is_lost (mesh, parent->element, j))
        to->role = HP_RETIRED;
      else if (recalls && to->was_faint)
        to->role = HP_ACTIVE;
      else if (from->role == HP_RETIRED
               || (!is_raised && may_retire (mesh, parent, plan, from)
                   && isfinite (
                       retiring_error (mesh, parent, goals, j, orders))
                   && !may_be_tail (mesh, parent, from)))
        {
          to->role = keeps ? HP_RETIRED : HP_MONITORED;
          for (size_t k = 0; keeps && k < mesh->dim; k++)
            child->refine.least[k]
                = (uint8_t)adq_larger (child->refine.least[k], orders[k]);
        }

      if (is_raised)
        hp_pass_moments (mesh->dim, from, to);
    }
}

void
hp_meet_least_orders (const hp_mesh *mesh, hp_cell *cell)
{
  adq_chart chart;
  hp_chart_of (mesh, cell, &chart);
  for (size_t k = 0; k < mesh->dim; k++)
    {
      adq_span *span = &cell->span[k];
      const size_t volume = adq_smaller (adq_volume_order (&chart, span, k),
                                         mesh->dim > 4 ? mesh->dim / 2 + 1
                                                       : HIGHEST_VOLUME_ORDER);
      if (span->spread != ADQ_FITTED)
        adq_span_set_order (
            span, adq_larger (adq_larger (span->order, HP_LOWEST_ORDER),
                              adq_larger (cell->refine.least[k], volume)));
    }
}

/* Gives CHILD the INDEXth combination of the plan's pieces.  */
static bool
take_pieces (hp_mesh *mesh, const hp_plan *plan, size_t index, hp_cell *child)
{
  for (size_t k = 0; k < mesh->dim; k++)
    {
      const hp_cuts *cuts = &plan->cuts[k];
      const size_t i = cuts->count == 1 ? 0 : index % cuts->count;
      const adq_set inner
          = (i > 0 ? adq_only (adq_end (k, ADQ_LOW)) : 0)
            | (i + 1 < cuts->count ? adq_only (adq_end (k, ADQ_HIGH)) : 0);
      index /= cuts->count;
      child->span[k] = cuts->piece[i];
      child->ends.apexes &= ~inner;
      child->ends.known &= ~inner;
      child->ends.unsafe &= ~inner;
      child->ends.faulty &= ~inner;
      child->refine.has_neighbours |= cuts->count > 1 && mesh->dim > 1;
      if (child->span[k].spread != ADQ_FITTED)
        continue;
      adq_list *fits = &mesh->job->leaves.fits;
      adq_fit *fit = fits->count < HP_NONE ? adq_list_grow (fits, 1) : nullptr;
      if (fit == nullptr)
        return false;
      memcpy (fit->nodes, plan->point, mesh->dim * sizeof *plan->point);
      child->span[k].fit = (uint32_t)(fits->count - 1);
    }
  return true;
}

static bool
add_pieces (hp_mesh *mesh, const hp_cell *parent, const hp_plan *plan)
{
  size_t count = 1;
  for (size_t k = 0; k < mesh->dim; k++)
    count *= plan->cuts[k].count;
  for (size_t i = 0; i < count; i++)
    {
      hp_cell *child = adq_list_grow (&mesh->new_cells, 1);
      if (child == nullptr)
        return false;
      memcpy (child, parent, mesh->estimates_offset);
      child->ends.unsafe |= plan->unsafe;
      if (plan->standoff > child->ends.standoff)
        child->ends.standoff = plan->standoff;
      child->refine.is_rough
          |= plan->is_rough && mesh->dim > 1 && mesh->dim <= HP_TOP_FACE_DIM;
      if (!take_pieces (mesh, plan, i, child))
        return false;
    }
  return true;
}

/* A cell whose functions are all lost is never sampled, so no rule can be
   fitted to it.  */
static void
drop_idle_fits (const hp_mesh *mesh, hp_cell *child)
{
  for (size_t j = 0; j < mesh->nf; j++)
    if (hp_estimate_of (mesh, child, j)->role != HP_RETIRED)
      return;
  for (size_t k = 0; k < mesh->dim; k++)
    if (child->span[k].spread == ADQ_FITTED)
      child->span[k].spread = ADQ_EVEN;
}

void
hp_start_children (hp_mesh *mesh, const hp_plan *plan, const hp_goal goals[],
                   size_t first)
{
  const hp_cell *parent = hp_cell_at (mesh, plan->cell);
  for (size_t i = first; i < mesh->new_cells.count; i++)
    {
      hp_cell *child = adq_list_at (&mesh->new_cells, i);
      memcpy (child->refine.delay, plan->delay, sizeof plan->delay);
      child->refine.from_fault = plan->at_fault;
      child->refine.is_centred |= plan->is_centred;
      child->refine.from_search = parent->verify.request != HP_NO_REQUEST;
      child->refine.share
          = parent->refine.share / (float)(mesh->new_cells.count - first);
      child->ends.overflows = false;
      memset (&child->verify, 0, sizeof child->verify);
      pass_functions (mesh, parent, goals, plan, child);
      drop_idle_fits (mesh, child);
      hp_meet_least_orders (mesh, child);
    }
  hp_assert_tiling (mesh, parent, first);
}

bool
hp_add_children (hp_mesh *mesh, const hp_plan *plan, const hp_goal goals[])
{
  const hp_cell *parent = hp_cell_at (mesh, plan->cell);
  const size_t first = mesh->new_cells.count;
  if (!(plan->pyramid_axes != 0
            ? hp_add_pyramids (mesh, parent, plan->point, plan->pyramid_axes)
            : add_pieces (mesh, parent, plan)))
    return false;
  hp_start_children (mesh, plan, goals, first);
  return true;
}

void
hp_bank_retired (const hp_mesh *mesh, const hp_cell *parent,
                 const hp_goal goals[], const hp_cell *child, double values[],
                 double errors[])
{
  for (size_t j = 0; j < mesh->nf; j++)
    {
      const hp_estimate *estimate = hp_estimate_of (mesh, parent, j);
      size_t orders[GSL_ADQ_MAX_DIM];
      if (estimate->role == HP_RETIRED
          || hp_estimate_of (mesh, child, j)->role == HP_ACTIVE)
        continue;
      const double error = retiring_error (mesh, parent, goals, j, orders);
      values[j] += estimate->value;
      errors[j] += estimate->noise + (isfinite (error) ? error : 0);
    }
}

static void
note_not_integrable (const hp_mesh *mesh, const hp_cell *cell)
{
  for (size_t j = 0; j < mesh->nf; j++)
    {
      const hp_estimate *estimate = hp_estimate_of (mesh, cell, j);
      if (estimate->diagnosis != HP_NOT_INTEGRABLE)
        continue;
      adq_job_errors (mesh->job, mesh->first + cell->element)[j] = INFINITY;
      adq_job_end (mesh->job, mesh->first + cell->element,
                   isnan (estimate->value) ? ADQ_NOT_FINITE : ADQ_DIVERGENT);
    }
}

void
hp_adopt (hp_mesh *mesh, uint32_t parent, const hp_goal goals[], size_t first,
          size_t count)
{
  const hp_cell *eldest = adq_list_at (&mesh->new_cells, first);
  hp_element *element = hp_element_at (mesh, eldest->element);
  uint32_t next = HP_NONE;

  if (parent != HP_NONE)
    {
      hp_bank_retired (
          mesh, hp_cell_at (mesh, parent), goals, eldest,
          adq_job_values (mesh->job, mesh->first + eldest->element),
          adq_job_errors (mesh->job, mesh->first + eldest->element));
      next = hp_cell_at (mesh, parent)->next;
    }
  for (size_t i = count; i-- > 0;)
    {
      const uint32_t place = i == 0 && parent != HP_NONE
                                 ? parent
                                 : (uint32_t)mesh->cells.count++;
      hp_cell *cell = hp_cell_at (mesh, place);
      memcpy (cell, adq_list_at (&mesh->new_cells, first + i),
              mesh->cells.stride);
      cell->next = next;
      next = place;
      note_not_integrable (mesh, cell);
    }
  if (parent == HP_NONE)
    element->head = next;
}
