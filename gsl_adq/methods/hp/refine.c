#include "refine.h"

#include "gsl_adq/base/numeric.h"
#include "pyramid.h"

enum
{
  /* A function that needs a higher order would burden all later cells.  */
  HIGHEST_SLEEPING_ORDER = 8,
  /* What a narrow peak adds to the radial order.  */
  STEEP_ORDERS = 10,
  /* Nested patches would ask for more to get the volume's last digits.  */
  HIGHEST_VOLUME_ORDER = 12
};

/* A witness this close to a cut may belong to the other side of a jump.  */
static const double ON_THE_CUT = 1e-9;

/* If function J can retire from CELL, sets the ORDERS that then serve it, and
   returns their error.  Otherwise returns infinity.  */
static double
retiring_error (const hp_mesh *mesh, const hp_cell *cell,
                const hp_goal goals[], size_t j, size_t orders[])
{
  const hp_figures *figures = hp_figures_of (mesh, cell, j);
  const double allowed = goals[j].spare * cell->share;
  if (mesh->nf == 1 || cell->needs_faces || figures->surprise != HP_NO_SURPRISE
      || !(figures->error < allowed))
    return INFINITY;
  double error = 0;
  for (size_t k = 0; k < mesh->dim; k++)
    {
      const size_t n = cell->span[k].order;
      orders[k] = hp_curve_order (&figures->axis[k].curve, n,
                                  allowed / (double)mesh->dim);
      if (orders[k] > n
          || (orders[k] > HIGHEST_SLEEPING_ORDER && mesh->dim > 1))
        return INFINITY;
      error += hp_curve_error (&figures->axis[k].curve, n, orders[k]);
    }
  return adq_max (error, figures->error);
}

/* Whether an order that served on the parent serves on the child.  */
static bool
keeps_orders (const hp_mesh *mesh, const hp_cell *parent, const hp_cell *child)
{
  bool keeps = child->patch == parent->patch;
  for (size_t k = 0; k < mesh->dim; k++)
    {
      const adq_span *from = &parent->span[k], *to = &child->span[k];
      const bool same = from->lo == to->lo && from->hi == to->hi
                        && from->spread == to->spread
                        && to->spread != ADQ_FITTED;
      keeps &= same || (adq_span_is_plain (from) && adq_span_is_plain (to));
    }
  return keeps;
}

static void
pass_witness (const hp_mesh *mesh, const hp_cell *parent, const hp_cell *child,
              const hp_figures *from, hp_figures *to)
{
  double u[GSL_ADQ_MAX_DIM], jacobian = 1;
  for (size_t k = 0; k < mesh->dim; k++)
    u[k] = from->axis[k].witness;
  if (child->patch != parent->patch)
    jacobian = adq_patch_invert (
        adq_list_at (&mesh->job->leaves.patches, child->patch - 1), mesh->dim,
        u);
  to->has_witness = jacobian > 0;
  to->witness_value = from->witness_value * jacobian;
  for (size_t k = 0; k < mesh->dim; k++)
    {
      const adq_span *span = &child->span[k];
      const double gap = ON_THE_CUT * adq_span_width (span);
      to->has_witness
          &= u[k] > span->lo + gap + hp_standoff (child, k, ADQ_LOW)
             && u[k] < span->hi - gap - hp_standoff (child, k, ADQ_HIGH);
      to->axis[k].witness = u[k];
    }
}

static void
pass_functions (const hp_mesh *mesh, const hp_cell *parent,
                const hp_goal goals[], hp_cell *child)
{
  const bool keeps = keeps_orders (mesh, parent, child);
  if (!keeps)
    memset (child->least, 0, sizeof child->least);
  memset (hp_figures_of (mesh, child, 0), 0, mesh->nf * mesh->figures_stride);
  for (size_t j = 0; j < mesh->nf; j++)
    {
      const hp_figures *from = hp_figures_of (mesh, parent, j);
      hp_figures *to = hp_figures_of (mesh, child, j);
      size_t orders[GSL_ADQ_MAX_DIM] = { 0 };
      to->role = from->role;
      to->tolerance = hp_level_of (goals[j].tolerance);
      to->noise_level = from->noise_level;
      to->wanted = hp_level_of (goals[j].target);
      if (hp_is_lost (mesh, parent->element, j))
        to->role = HP_ASLEEP;
      else if (from->role == HP_ASLEEP
               || isfinite (retiring_error (mesh, parent, goals, j, orders)))
        {
          to->role = keeps ? HP_ASLEEP : HP_WATCHED;
          for (size_t k = 0; keeps && k < mesh->dim; k++)
            child->least[k] = (uint8_t)adq_larger (child->least[k], orders[k]);
        }
      else if (from->has_witness && from->role == HP_LIVE)
        pass_witness (mesh, parent, child, from, to);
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
      const size_t volume = adq_smaller (hp_volume_order (&chart, span, k),
                                         mesh->dim > 4 ? mesh->dim / 2 + 1
                                                       : HIGHEST_VOLUME_ORDER);
      if (span->spread != ADQ_FITTED)
        adq_span_set_order (
            span, adq_larger (adq_larger (span->order, HP_LOWEST_ORDER),
                              adq_larger (cell->least[k], volume)));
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
      const hp_set inner
          = (i > 0 ? hp_only (hp_end (k, ADQ_LOW)) : 0)
            | (i + 1 < cuts->count ? hp_only (hp_end (k, ADQ_HIGH)) : 0);
      index /= cuts->count;
      child->span[k] = cuts->piece[i];
      child->apexes &= ~inner;
      child->unsafe &= ~inner;
      child->faulty &= ~inner;
      child->has_neighbours |= cuts->count > 1 && mesh->dim > 1;
      if (child->span[k].spread != ADQ_FITTED)
        continue;
      adq_list *fits = &mesh->job->leaves.fits;
      adq_fit *fit = fits->count < HP_NONE ? adq_list_grow (fits, 1) : NULL;
      if (fit == NULL)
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
      hp_cell *child = adq_list_grow (&mesh->trials, 1);
      if (child == NULL)
        return false;
      memcpy (child, parent, mesh->figures_offset);
      child->unsafe |= plan->unsafe;
      if (plan->standoff > child->standoff)
        child->standoff = plan->standoff;
      child->beside_front
          |= plan->has_front && mesh->dim > 1 && mesh->dim <= HP_TOP_FACE_DIM;
      child->trimmed = count == 1 && (parent->trimmed || plan->trimmed);
      if (!take_pieces (mesh, plan, i, child))
        return false;
    }
  return true;
}

static void
steepen (const hp_mesh *mesh, hp_cell *pyramid)
{
  const adq_patch *patch
      = adq_list_at (&mesh->job->leaves.patches, pyramid->patch - 1);
  adq_span *radial = &pyramid->span[patch->face];
  adq_span_set_order (
      radial,
      adq_smaller (ADQ_TOP_ORDER, radial->order + (size_t)STEEP_ORDERS));
}

bool
hp_add_children (hp_mesh *mesh, const hp_plan *plan, const hp_goal goals[])
{
  const hp_cell *parent = hp_cell_at (mesh, plan->cell);
  const size_t first = mesh->trials.count;
  if (!(plan->pyramid_axes != 0
            ? hp_add_pyramids (mesh, parent, plan->point, plan->pyramid_axes)
            : add_pieces (mesh, parent, plan)))
    return false;
  for (size_t i = first; i < mesh->trials.count; i++)
    {
      hp_cell *child = adq_list_at (&mesh->trials, i);
      child->share = parent->share / (float)(mesh->trials.count - first);
      child->patience = plan->pyramid_axes != 0 ? 0 : plan->patience;
      child->news = i > first || parent->to_explore ? ADQ_NO_PATCH
                    : plan->pyramid_axes != 0 && parent->has_neighbours
                        ? child->patch
                        : parent->news;
      if (plan->pyramid_axes != 0 && plan->steep)
        steepen (mesh, child);
      child->swept = parent->to_explore;
      child->to_explore = child->needs_faces = child->audited
          = child->overflows = false;
      pass_functions (mesh, parent, goals, child);
      hp_meet_least_orders (mesh, child);
    }
  return true;
}

/* Moves to the element's account the functions that the children have lost. */
static void
bank_retired (const hp_mesh *mesh, const hp_cell *parent,
              const hp_goal goals[], const hp_cell *child)
{
  double *values = adq_job_values (mesh->job, mesh->first + parent->element);
  double *errors = adq_job_errors (mesh->job, mesh->first + parent->element);
  for (size_t j = 0; j < mesh->nf; j++)
    {
      const hp_figures *figures = hp_figures_of (mesh, parent, j);
      size_t orders[GSL_ADQ_MAX_DIM];
      if (figures->role == HP_ASLEEP
          || hp_figures_of (mesh, child, j)->role == HP_LIVE)
        continue;
      const double error = retiring_error (mesh, parent, goals, j, orders);
      values[j] += figures->value;
      errors[j] += figures->noise + (isfinite (error) ? error : 0);
    }
}

static void
empty_bank (const hp_mesh *mesh, size_t element)
{
  for (size_t j = 0; j < mesh->nf; j++)
    {
      adq_job_values (mesh->job, mesh->first + element)[j] = 0;
      if (!hp_is_lost (mesh, element, j))
        adq_job_errors (mesh->job, mesh->first + element)[j] = 0;
    }
}

static void
note_hopeless (const hp_mesh *mesh, const hp_cell *cell)
{
  for (size_t j = 0; j < mesh->nf; j++)
    {
      const hp_figures *figures = hp_figures_of (mesh, cell, j);
      if (figures->surprise != HP_HOPELESS)
        continue;
      adq_job_errors (mesh->job, mesh->first + cell->element)[j] = INFINITY;
      adq_job_end (mesh->job, mesh->first + cell->element,
                   isnan (figures->value) ? ADQ_NOT_FINITE : ADQ_DIVERGENT);
    }
}

void
hp_adopt (hp_mesh *mesh, uint32_t parent, const hp_goal goals[], size_t first,
          size_t count)
{
  const hp_cell *eldest = adq_list_at (&mesh->trials, first);
  hp_element *element = hp_element_at (mesh, eldest->element);
  uint32_t next = HP_NONE;
  if (parent == HP_NONE && element->head != HP_NONE)
    empty_bank (mesh, eldest->element);
  if (parent != HP_NONE)
    {
      bank_retired (mesh, hp_cell_at (mesh, parent), goals, eldest);
      next = hp_cell_at (mesh, parent)->next;
    }
  for (size_t i = count; i-- > 0;)
    {
      const uint32_t place = i == 0 && parent != HP_NONE
                                 ? parent
                                 : (uint32_t)mesh->cells.count++;
      hp_cell *cell = hp_cell_at (mesh, place);
      memcpy (cell, adq_list_at (&mesh->trials, first + i),
              mesh->cells.stride);
      cell->next = next;
      next = place;
      note_hopeless (mesh, cell);
    }
  if (parent == HP_NONE)
    element->head = next;
}
